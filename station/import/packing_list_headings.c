/* Finds the heading row of a delivery list, and which column is which. */
#include "common/text.h"
#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>
#include <string.h>

enum { RANKS = 3, LONGEST_HEADING = 60 };

const char *const qc_column_names[] = { N_("lot"),      N_("part"), N_("quantity"),
                                        N_("supplier"), N_("date"), N_("unit") };

/* Letters and digits only. Where a list has two headings for one thing, the earlier rank wins. */
static const char *const headings[QC_COLUMN_COUNT][RANKS] = {
    [QC_COLUMN_LOT] = { " lot lotno lotnr lotnum lotnumber lotid lotcode lotbatch lotbatchno "
                        "批号 批號 批次号 批次號 ",
                        " batch batchno batchnr batchnumber batchid batchcode batchlot 批次 "
                        "生产批号 生产批次 来料批号 los losnr losnummer charge chargennr "
                        "chargennummer lote nolot ndelot ",
                        " supplierlot supplierlotno vendorlot vendorlotno 供应商批号 " },
    [QC_COLUMN_PART] = { " part partno partnr partnum partnumber partid partcode pn mpn mfrpn "
                         "mfrpartnumber manufacturerpartnumber module moduleid 型号 型號 产品型号 "
                         "规格型号 型号规格 teilenummer teilenr ",
                         " model modelno modelnumber 料号 料號 物料编码 物料号 品号 artikelnummer "
                         "artikelnr itemcode itemnumber productcode materialnumber référence ",
                         " item itemno product material article artikel sku type 品名 " },
    [QC_COLUMN_QUANTITY] = { " qtyreceived receivedqty quantityreceived qtydelivered deliveredqty "
                             "quantitydelivered 实收数量 到货数量 liefermenge ",
                             " qty quantity lotsize lotqty qtyshipped shippedqty quantityshipped "
                             "数量 數量 批量 送货数量 menge anzahl stückzahl quantité qté "
                             "cantidad ",
                             " size pcs pieces units count " },
    [QC_COLUMN_SUPPLIER] = { " supplier suppliername vendor vendorname 供应商 供應商 供应商名称 "
                             "供货商 lieferant fournisseur proveedor ",
                             " 厂商 廠商 供方 供货单位 suppliercode vendorcode ",
                             " manufacturer maker mfr 制造商 厂家 hersteller " },
    [QC_COLUMN_DATE] = { " deliverydate datedelivered delivered received receiveddate datereceived "
                         "receiptdate arrivaldate 到货日期 送货日期 交货日期 收货日期 来料日期 "
                         "lieferdatum ",
                         " date 日期 datum fecha ", " shipdate shippingdate 发货日期 出货日期 " },
    [QC_COLUMN_UNIT] = { " unit uom 单位 單位 einheit ", "", "" },
};

static const char pieces[] = " pcs pc pce piece pieces ea each unit units 个 個 片 件 只 块 "
                             "st stk stück ";
static const char totals[] = " total totals sum subtotal grandtotal 合计 合計 总计 總計 小计 "
                             "summe gesamt ";

static const struct {
    const char *word;
    QcDateOrder order;
} date_hints[] = {
    { "ddmmyyyy", QC_DATE_ORDER_DMY }, { "ddmmyy", QC_DATE_ORDER_DMY },
    { "mmddyyyy", QC_DATE_ORDER_MDY }, { "mmddyy", QC_DATE_ORDER_MDY },
    { "yyyymmdd", QC_DATE_ORDER_YMD }, { "yymmdd", QC_DATE_ORDER_YMD },
};

typedef struct {
    QcPackingColumn column;
    guint rank;
    QcDateOrder date_order;
} Match;

static char *squeeze(const char *text)
{
    if (strnlen(text, LONGEST_HEADING) == LONGEST_HEADING)
        return g_strdup("");
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *out = g_string_new(NULL);
    for (const char *p = composed; p && *p; p = g_utf8_next_char(p))
        if (g_unichar_isalnum(g_utf8_get_char(p)))
            g_string_append_unichar(out, g_unichar_tolower(g_utf8_get_char(p)));
    return g_string_free(out, FALSE);
}

static gboolean lists(const char *list, const char *word)
{
    gsize size = strlen(word);
    for (const char *p = list; size > 0 && (p = strstr(p, word)); p++)
        if (p[-1] == ' ' && p[size] == ' ')
            return TRUE;
    return FALSE;
}

/* From each heading to 1 + its place in the table above. Lives as long as the process. */
static gpointer index_headings(gpointer unused)
{
    GHashTable *index = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint place = 0; place < QC_COLUMN_COUNT * RANKS; place++) {
        g_auto(GStrv) words = g_strsplit(headings[place / RANKS][place % RANKS], " ", -1);
        for (char **word = words; *word; word++)
            if (**word)
                g_hash_table_insert(index, g_strdup(*word), GUINT_TO_POINTER(place + 1));
    }
    return index;
}

static Match match_word(const char *word)
{
    static GOnce once = G_ONCE_INIT;
    guint found = GPOINTER_TO_UINT(g_hash_table_lookup(g_once(&once, index_headings, NULL), word));
    return found ? (Match){ (found - 1) / RANKS, (found - 1) % RANKS } : (Match){ QC_COLUMN_COUNT };
}

/* A heading may go on with its translation, "pcs" or a date's pattern. Nothing else may follow:
 * "Qty (kpcs)" and "Date code" are other things. */
static gboolean may_follow(Match *match, const char *rest)
{
    for (gsize i = 0; match->column == QC_COLUMN_DATE && i < G_N_ELEMENTS(date_hints); i++) {
        if (g_str_equal(rest, date_hints[i].word)) {
            match->date_order = date_hints[i].order;
            return TRUE;
        }
    }
    return match_word(rest).column == match->column ||
           (match->column == QC_COLUMN_QUANTITY && lists(pieces, rest));
}

static Match match_heading(const char *text)
{
    g_autofree char *word = squeeze(text);
    Match match = match_word(word);
    for (char *rest = word; match.column == QC_COLUMN_COUNT && *rest;) {
        rest = g_utf8_next_char(rest);
        g_autofree char *first = g_strndup(word, rest - word);
        Match trial = match_word(first);
        if (trial.column != QC_COLUMN_COUNT && may_follow(&trial, rest))
            match = trial;
    }
    return match;
}

QcPackingColumn qc_packing_heading(const char *text)
{
    return match_heading(text).column;
}

gboolean qc_packing_is_heading(const char *text)
{
    return qc_packing_heading(text) != QC_COLUMN_COUNT;
}

gboolean qc_packing_means_pieces(const char *text)
{
    g_autofree char *word = squeeze(text);
    return lists(pieces, word);
}

gboolean qc_packing_means_total(const char *text)
{
    g_autofree char *word = squeeze(text);
    return lists(totals, word);
}

typedef struct {
    QcLayout layout;
    int rivals[QC_COLUMN_COUNT]; /* a second column with an equal claim, or -1 */
    guint required;              /* how many of lot, part and quantity it has */
} Candidate;

static Candidate read_headings(const QcSheet *sheet, guint index)
{
    const QcRow *row = sheet->rows->pdata[index];
    Candidate found = { .layout = { sheet, index } };
    guint ranks[QC_COLUMN_COUNT];
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        found.layout.columns[column] = found.rivals[column] = -1;
        ranks[column] = RANKS;
    }
    for (int i = 0; i < (int)row->cells->len; i++) {
        Match match = match_heading(qc_row_cell(row, i)->text);
        if (match.column == QC_COLUMN_COUNT || match.rank > ranks[match.column])
            continue;
        found.rivals[match.column] =
            match.rank == ranks[match.column] ? found.layout.columns[match.column] : -1;
        found.layout.columns[match.column] = i;
        ranks[match.column] = match.rank;
        if (match.column == QC_COLUMN_DATE)
            found.layout.date_order = match.date_order;
    }
    for (QcPackingColumn column = 0; column <= QC_COLUMN_QUANTITY; column++)
        found.required += found.layout.columns[column] >= 0;
    return found;
}

static Candidate best_row(const QcSheet *sheet)
{
    Candidate best = { 0 };
    for (guint i = 0; i < MIN(sheet->rows->len, QC_TABLE_HEADING_ROWS) && best.required < 3; i++) {
        Candidate candidate = read_headings(sheet, i);
        if (candidate.required > best.required)
            best = candidate;
    }
    return best;
}

static gboolean check_candidate(const QcWorkbook *book, const Candidate *found, GError **error)
{
    static const char *const examples[] = { "Lot No.", "Part Number", "Qty" };
    const QcRow *row = found->layout.sheet->rows->pdata[found->layout.heading];
    g_autofree char *advice =
        book->guessed_encoding
            ? g_strdup_printf(_(" (read as %s by best guess; --encoding overrides that)"),
                              book->guessed_encoding)
            : g_strdup("");
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        if (column <= QC_COLUMN_QUANTITY && found->layout.columns[column] < 0)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s:%u: no column is headed as the %s; call it \"%s\"%s"), book->name,
                           row->line, _(qc_column_names[column]), examples[column], advice);
        if (found->rivals[column] >= 0)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s:%u: columns %d and %d are both headed as the %s; rename one"),
                           book->name, row->line, found->rivals[column] + 1,
                           found->layout.columns[column] + 1, _(qc_column_names[column]));
    }
    return TRUE;
}

gboolean qc_packing_find_layout(const QcWorkbook *book, QcLayout *layout, GError **error)
{
    Candidate best = { 0 };
    for (guint i = 0; i < book->sheets->len; i++) {
        Candidate candidate = best_row(book->sheets->pdata[i]);
        if (candidate.required == 3 && best.required == 3)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s: the sheets \"%s\" and \"%s\" both hold a list; choose one with "
                             "--sheet"),
                           book->name, best.layout.sheet->name, candidate.layout.sheet->name);
        if (candidate.required > best.required)
            best = candidate;
    }
    if (best.required == 0)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("%s:1: found no heading row such as \"Lot No., Part Number, Qty, "
                         "Supplier\" in the first %d rows%s%s"),
                       book->name, QC_TABLE_HEADING_ROWS,
                       book->guessed_encoding ? _("; the encoding was guessed to be ") : "",
                       book->guessed_encoding ? book->guessed_encoding : "");
    *layout = best.layout;
    return check_candidate(book, &best, error);
}
