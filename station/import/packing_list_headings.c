/* What the headings of packing lists mean, in the words of suppliers, distributors and ERPs. */
#include "station/import/packing_list_private.h"

#include <string.h>

enum { LONGEST_HEADING = 80 };

#define REFERENCE(name) (QC_COLUMN_REFERENCE + QC_REFERENCE_##name)
#define NO "(no|nr|num|number|id|code|ref|reference)"
#define QTY "(qty|qnty|quantity|quantities|pcs|pieces|units|数量|數量|menge|qté|quantité|cantidad)"
#define BOX "(ctn|carton|box|boxe|case|package|pkg|pack|reel|tray|bag|karton|箱)s?"
#define MAKER "(mfr|mfg|mfgr|manuf|manufacture|manufacturer|maker|hersteller|制造商|厂家)s?"
#define SELLER "(supplier|vendor|lieferanten|供应商|供應商)s?"
#define LOT "(lot|batch|charge|批号|批號|批次)"
#define DATE_CODE "(datecode|d/?c|周期|生产周期|生產週期)"
/* @word and a quantity in either order, with anything else between and around. */
#define QTY_WITH(word) "(?=.*(" word ")).*" QTY ".*"
#define NOT_WHAT_CAME                                                                              \
    QTY_WITH("price|cost|amount|weight|kg|min|reject|return|cancel|damage|stock|"                  \
             "onhand|avail|prev|already|todate|cumul|sample|std|standard|kpcs|1000|qtyk$|不良")

/* Each is held against the whole heading in small letters, without blanks or punctuation other
 * than the slash, and with "no" for "#". The first that fits decides. */
static const struct {
    QcHeading meaning;
    const char *pattern;
} rules[] = {
    { { QC_COLUMN_LOT },
      "lot" NO "?|lot/?batch(no)?|批号|批號|批次号|批次號|" DATE_CODE "/?lot" NO "?|lot" NO
      "?/?" DATE_CODE },
    { { QC_COLUMN_LOT, 1 },
      "batch" NO "?|batch/?lot" NO "?|批次|生产批号|生产批次|来料批号|los(nr|"
      "nummer)?|charge|chargen(nr|nummer)|lote|nolot|n(o|uméro)?delot|"
      "(production|trace|lotserial)(lot|batch|code)" NO "?|lot/serial" NO "?" },
    { { REFERENCE(SUPPLIER_LOT) }, "(" SELLER "|" MAKER ")" LOT NO "?" },
    { { REFERENCE(DATE_CODE) }, DATE_CODE "(yyww)?" },
    { { REFERENCE(ORDER) },
      "(cust|customer|your|buyers?)?(p/?o|purchaseorder|purchasingdoc(ument)?"
      ")" NO "?|(cust|customer|your)order" NO "?|采购订单号?|采购单号|客户订单号"
      "?|bestell(ung|nr|nummer)" },
    { { REFERENCE(ORDER), 1 }, "order" NO "?|订单号?|訂單號?|订单编号|auftrag(snr|snummer)?" },
    { { REFERENCE(ORDER), 2 }, "(salesorder|s/?o)" NO "?" },
    { { REFERENCE(ORDER), 3 }, "(web|online)order" NO "?" },
    { { REFERENCE(RECEIPT) },
      "(goods)?receipt" NO "?|grn" NO "?|gr" NO "|mat(erial)?doc(ument)?|"
      "入库单号|收货单号|wareneingang" },
    { { REFERENCE(RECEIPT), 1 },
      "(deliverynote|packing(list|slip)|packslip|asn)" NO "?|(delivery|"
      "shipment|d/?n)" NO "|送货单号|lieferschein(nr|nummer)?" },
    { { REFERENCE(RECEIPT), 2 }, "invoice" NO "?|发票号" },
    { { REFERENCE(WORK_ORDER) }, "(work|production|shop)order" NO "?|w/?o" NO "?|工单号?" },

    { { QC_COLUMN_PART }, MAKER "((part|p/?n|product|model|teile)(" NO "|nummer)?|no|型号)|mpn" },
    { { QC_COLUMN_PART, 1 },
      "part" NO "?|p/?n|module(id)?|型号|型號|产品型号|规格型号|型号规格|"
      "teile(nummer|nr)" },
    { { QC_COLUMN_PART, 2 },
      "model(no|number)?|料号|料號|物料编[码号]|物料号|品号|artikel(nummer|"
      "nr)|item(code|number|id)|product" NO "|material" NO "|référence" },
    { { QC_COLUMN_PART, 3 },
      ".+(part" NO "?|p/n|item" NO "|料号)|(cust|customer|our|your)(pn|no)|"
      "(mouser|lcsc|digikey|farnell|newark|rs|tme|stock)(no|pn)|ordercode|"
      "gtin|ean|tmesymbol" },
    { { QC_COLUMN_PART, 4 }, "item(no)?|product|material|article|artikel|sku|type|品名" },

    { { QC_COLUMN_SUPPLIER },
      "(supplier|vendor)(name)?|nameof(supplier|vendor)|供应商(名称)?|"
      "供應商|供货商|lieferant|fournisseur|proveedor" },
    { { QC_COLUMN_SUPPLIER, 1 },
      "厂商|廠商|供方|供货单位|(supplier|vendor)" NO "|seller|shipper|"
      "distributor" },
    { { QC_COLUMN_SUPPLIER, QC_RANK_MAKER }, MAKER "(name)?" },

    { { QC_COLUMN_DATE },
      "(delivery|received|receipt|arrival|receiving|gr)date|date(of)?(delivered|"
      "delivery|received|receipt)|(到货|送货|交货|收货|来料|入库)日期|lieferdatum" },
    { { QC_COLUMN_DATE, 1 }, "date|日期|datum|fecha|postingdate|pstngdate|buchungsdatum" },
    { { QC_COLUMN_DATE, 2 },
      "(ship|shipping|shipment|shipped|dispatch)date|dateshipped|发货日期|"
      "出货日期" },
    { { QC_COLUMN_UNIT },
      "unit|uom|u/m|单位|單位|einheit|(base|order)?unitof(entry|measure)|eun|bun" },
    { { QC_COLUMN_MOVEMENT }, "movementtype|mvt|bewegungsart|移动类型" },

    { { QC_COLUMN_PER_CARTON }, QTY "(pcs)?(/|per|in|ineach|je|pro)" BOX "|每箱.*|装箱数量?" },
    { { QC_COLUMN_CARTONS },
      "(total|ttl)?(ctns|cartons|boxes|cases|packages|pkgs|kartons)|(no|"
      "number|qty)of" BOX "|(total|ttl|qty|quantity)" BOX "|" BOX "count|箱数" },
    { { QC_COLUMN_CARTON },
      "c/?no|(ctn|carton|box|case|karton|reel|pallet)s?(" NO "|nos)?|(package|"
      "pkg|pack|bag|tray)" NO "|箱号|箱號|sscc|handlingunit" },
    { { QC_COLUMN_BACKORDER },
      "(qty|quantity)?(on)?(back?order(ed|s)?|b/?o|outstanding|remaining|"
      "balance|tofollow)(qty|quantity)?|open" QTY "|" QTY "open|未交数量|"
      "欠数|restmenge|rückstand" },
    { { QC_COLUMN_COUNT }, NOT_WHAT_CAME },
    { { QC_COLUMN_QUANTITY, QC_COUNT_UNCLEAR }, QTY_WITH("toship|tobe|todeliver|toreceive|not") },
    { { QC_COLUMN_QUANTITY, QC_COUNT_RECEIVED, .or_date = TRUE },
      "received|delivered|rcvd|geliefert" },
    { { QC_COLUMN_QUANTITY, QC_COUNT_SHIPPED, .or_date = TRUE },
      "shipped|ship|dispatched|despatched|supplied|sent|thisshipment|thisdelivery|实发|livré" },
    { { QC_COLUMN_QUANTITY, QC_COUNT_RECEIVED },
      QTY_WITH("receiv|rcvd|recd|deliver|liefer|livr|实收|到货|入库|收货") },
    { { QC_COLUMN_QUANTITY, QC_COUNT_SHIPPED },
      QTY_WITH(
          "ship|shp|d[ie]spatch|supplied|sent|packed|picked|actual|送货|发货|出货|实发|expéd") },
    { { QC_COLUMN_QUANTITY, QC_COUNT_ORDERED },
      "ordered|bestellt|" QTY_WITH("ord|^p/?o|requested|required|bestell|command|订单|订购|采购") },
    { { QC_COLUMN_QUANTITY, QC_COUNT_TOTAL },
      "(total|ttl|gesamt|总|總|合计)" QTY "|" QTY "total|总数" },
    { { QC_COLUMN_QUANTITY, QC_COUNT_PLAIN },
      "qty|qnty|quantity|(qty|quantity)in(une|unitofentry)|lot(size|qty)|数量|數量|批量|menge|"
      "anzahl|stückzahl|quantité|qté|cantidad" },
    { { QC_COLUMN_QUANTITY, QC_COUNT_VAGUE }, "size|pcs|pieces|units|count" },
};

static const char pieces[] =
    "^(pcs?|pce|pieces?|ea|each|units?|nos|个|個|片|件|只|块|st|stk|stück)$";
static const char totals[] =
    "^((sub|grand|page|lot)?(totals?|ttl)(qty|quantity|pcs)?|sum|合计|合計|"
    "总计|總計|小计|(zwischen|gesamt)?summe|gesamt)$";

static const struct {
    const char *word;
    QcDateOrder order;
} date_hints[] = {
    { "ddmmyyyy", QC_DATE_ORDER_DMY }, { "ddmmyy", QC_DATE_ORDER_DMY },
    { "mmddyyyy", QC_DATE_ORDER_MDY }, { "mmddyy", QC_DATE_ORDER_MDY },
    { "yyyymmdd", QC_DATE_ORDER_YMD }, { "yymmdd", QC_DATE_ORDER_YMD },
};

char *qc_packing_heading_key(const char *text)
{
    if (strnlen(text, LONGEST_HEADING) == LONGEST_HEADING)
        return g_strdup("");
    g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE);
    GString *out = g_string_new(NULL);
    for (const char *p = composed; p && *p; p = g_utf8_next_char(p)) {
        if (*p == '#' && p != composed)
            g_string_append(out, "no");
        else if (*p == '/' || g_unichar_isalnum(g_utf8_get_char(p)))
            g_string_append_unichar(out, g_unichar_tolower(g_utf8_get_char(p)));
    }
    return g_string_free(out, FALSE);
}

/* One expression, in which the group that matches numbers the rule. Lives as long as the process.
 */
static gpointer compile_rules(gpointer unused)
{
    g_autoptr(GString) all = g_string_new("^(?:");
    for (gsize i = 0; i < G_N_ELEMENTS(rules); i++)
        g_string_append_printf(all, "%s(?<r%zu>%s)", i ? "|" : "", i, rules[i].pattern);
    return g_regex_new(g_string_append(all, ")$")->str, G_REGEX_NO_AUTO_CAPTURE | G_REGEX_OPTIMIZE,
                       0, NULL);
}

static QcHeading match_word(const char *word)
{
    static GOnce once = G_ONCE_INIT;
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(g_once(&once, compile_rules, NULL), word, 0, &match))
        return (QcHeading){ QC_COLUMN_COUNT };
    return rules[g_match_info_get_match_count(match) - 2].meaning;
}

/* A heading may go on with its translation, "pcs" or a date's pattern. Nothing else may follow:
 * "Qty (kpcs)" and "Date code" are other things. */
static gboolean may_follow(QcHeading *heading, const char *rest)
{
    g_autoptr(GString) plain = g_string_new(rest);
    g_string_replace(plain, "/", "", 0);
    for (gsize i = 0; i < G_N_ELEMENTS(date_hints); i++) {
        if ((heading->column == QC_COLUMN_DATE || heading->or_date) &&
            g_str_equal(plain->str, date_hints[i].word)) {
            *heading = (QcHeading){ QC_COLUMN_DATE, heading->rank, date_hints[i].order };
            return TRUE;
        }
    }
    return match_word(rest + (*rest == '/')).column == heading->column ||
           ((heading->column == QC_COLUMN_QUANTITY || heading->column == QC_COLUMN_PER_CARTON) &&
            qc_packing_means_pieces(plain->str));
}

QcHeading qc_packing_heading(const char *text)
{
    g_autofree char *word = qc_packing_heading_key(text);
    QcHeading heading = match_word(word);
    for (char *rest = word; heading.column == QC_COLUMN_COUNT && *rest;) {
        rest = g_utf8_next_char(rest);
        g_autofree char *first = g_strndup(word, rest - word);
        QcHeading trial = match_word(first);
        if (trial.column != QC_COLUMN_COUNT && may_follow(&trial, rest))
            heading = trial;
    }
    if (heading.column == QC_COLUMN_COUNT && (strstr(word, "qty") || strstr(word, "quantity")) &&
        !g_regex_match_simple(NOT_WHAT_CAME, word, 0, 0))
        return (QcHeading){ QC_COLUMN_QUANTITY, QC_COUNT_UNCLEAR };
    return heading;
}

gboolean qc_packing_is_heading(const char *text)
{
    /* A row that was not split may hold "qty" too, and no heading has a digit. */
    if (strpbrk(text, ",;\t|0123456789"))
        return FALSE;
    QcHeading heading = qc_packing_heading(text);
    return heading.column != QC_COLUMN_COUNT && heading.rank != QC_COUNT_UNCLEAR;
}

gboolean qc_packing_means_pieces(const char *text)
{
    g_autofree char *word = qc_packing_heading_key(text);
    return g_regex_match_simple(pieces, word, 0, 0);
}

gboolean qc_packing_means_total(const char *text)
{
    g_autofree char *word = qc_packing_heading_key(text);
    return g_regex_match_simple(totals, word, 0, 0) || g_str_has_prefix(word, "合计total");
}
