#include "common/text.h"
#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

enum { LONGEST_TEXT = 200 };

typedef struct {
    QcPackingList *list;
    QcFaults *faults;
    QcLayout layout;
    QcNotation notation;
    QcDateOrder date_order;
    char separator;
    char *supplier;     /* for rows that name none */
    GHashTable *by_lot; /* name as compared -> QcPackingEntry */
    guint lot_rows;
} Reader;

static void delivery_free(QcPackingEntry *delivery)
{
    g_free(delivery->lot);
    g_free(delivery->part);
    g_free(delivery->supplier);
    g_free(delivery->date);
    g_free(delivery);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPackingEntry, delivery_free)

void qc_packing_list_free(QcPackingList *list)
{
    if (!list)
        return;
    g_ptr_array_unref(list->deliveries);
    g_ptr_array_unref(list->notes);
    g_free(list->guessed_encoding);
    g_free(list->name);
    g_free(list);
}

G_GNUC_PRINTF(2, 3) static void note(Reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(reader->list->notes, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static const QcCell *cell_of(const Reader *reader, const QcRow *row, QcPackingColumn column)
{
    return qc_row_cell(row, reader->layout.columns[column]);
}

static const QcRow *heading_row(const Reader *reader)
{
    return reader->layout.sheet->rows->pdata[reader->layout.heading];
}

/* Codes are folded, since a scanner types them in ASCII; a company's name keeps its punctuation. */
static char *tidy_text(const char *text, QcPackingColumn column)
{
    g_autofree char *source = column == QC_COLUMN_SUPPLIER ? g_strdup(text) : qc_text_fold(text);
    g_autoptr(GString) out = g_string_new(NULL);
    for (const char *p = source; *p; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        if (column != QC_COLUMN_SUPPLIER && c >= 0x2010 && c <= 0x2014)
            g_string_append_c(out, '-');
        else if (c == 0x2018 || c == 0x2019) /* or one supplier would get two histories */
            g_string_append_c(out, '\'');
        else if (!g_unichar_isspace(c))
            g_string_append_unichar(out, c);
        else if (out->len > 0 && out->str[out->len - 1] != ' ')
            g_string_append_c(out, ' ');
    }
    /* An apostrophe in front is how a spreadsheet is told to keep leading zeros. */
    gsize skip = out->str[0] == '\'' && g_ascii_isdigit(out->str[1]);
    return g_utf8_normalize(out->str + skip, -1, G_NORMALIZE_NFC);
}

static const char *damage_of(const QcCell *cell)
{
    if (cell->kind == QC_CELL_DATE ||
        (cell->kind == QC_CELL_NUMBER && fabs(cell->number) >= 1e15) ||
        (strchr(cell->text, '+') &&
         g_regex_match_simple("^[0-9]([.,][0-9]+)?[eE]\\+[0-9]+$", cell->text, 0, 0)))
        return _("was turned into a date or a rounded number by a spreadsheet; format the column "
                 "as text and type it again");
    if (g_utf8_strlen(cell->text, -1) > LONGEST_TEXT)
        return _("is longer than 200 characters");
    for (const char *p = cell->text; *p; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        if (c == 0xFFFD || (g_unichar_iscntrl(c) && !g_unichar_isspace(c)))
            return _("holds an unreadable character");
    }
    return NULL;
}

/* FALSE, with a fault, if the cell is empty or holds a spreadsheet's error. */
static gboolean check_filled(Reader *reader, const QcRow *row, QcPackingColumn column)
{
    static const char *const errors[] = { "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", NULL };
    const QcCell *cell = cell_of(reader, row, column);
    if (*cell->text && cell->kind != QC_CELL_ERROR && !g_strv_contains(errors, cell->text))
        return TRUE;
    g_autofree char *shown = qc_text_excerpt(cell->text);
    if (*cell->text)
        qc_faults_add(reader->faults, row->line, _("the cell for the %s holds %s"),
                      _(qc_column_names[column]), shown);
    else if (column == QC_COLUMN_SUPPLIER)
        qc_faults_add(reader->faults, row->line,
                      _("the supplier is missing; fill it in, or give --supplier"));
    else
        qc_faults_add(reader->faults, row->line, _("the %s is missing"),
                      _(qc_column_names[column]));
    return FALSE;
}

static char *read_text(Reader *reader, const QcRow *row, QcPackingColumn column)
{
    const QcCell *cell = cell_of(reader, row, column);
    if (column == QC_COLUMN_SUPPLIER && !*cell->text && reader->supplier)
        return g_strdup(reader->supplier);
    if (!check_filled(reader, row, column))
        return NULL;
    const char *damage = damage_of(cell);
    if (!damage)
        return tidy_text(cell->text, column);
    g_autofree char *shown = qc_text_excerpt(cell->text);
    qc_faults_add(reader->faults, row->line, "%s \"%s\" %s", _(qc_column_names[column]), shown,
                  damage);
    return NULL;
}

static guint read_quantity(Reader *reader, const QcRow *row)
{
    g_autoptr(GError) cause = NULL;
    guint quantity = 0;
    const char *unit = cell_of(reader, row, QC_COLUMN_UNIT)->text;
    if (check_filled(reader, row, QC_COLUMN_QUANTITY) &&
        !qc_packing_quantity(cell_of(reader, row, QC_COLUMN_QUANTITY), &reader->notation, &quantity,
                             &cause))
        qc_faults_add(reader->faults, row->line, "%s %s", _("quantity"), cause->message);
    if (*unit && !qc_packing_means_pieces(unit)) {
        g_autofree char *shown = qc_text_excerpt(unit);
        qc_faults_add(reader->faults, row->line, _("the unit is \"%s\"; give the quantity in pcs"),
                      shown);
    }
    return quantity;
}

static char *read_date(Reader *reader, const QcRow *row)
{
    g_autoptr(GError) cause = NULL;
    gboolean ambiguous = FALSE;
    const char *text = cell_of(reader, row, QC_COLUMN_DATE)->text;
    if (!*text || g_str_equal(text, "-") || g_str_equal(text, "/") ||
        g_ascii_strcasecmp(text, "n/a") == 0 || !check_filled(reader, row, QC_COLUMN_DATE))
        return NULL;
    char *date = qc_date_parse(text, reader->date_order, &ambiguous, &cause);
    if (!date)
        qc_faults_add(reader->faults, row->line, "%s %s%s", _("date"), cause->message,
                      ambiguous ? _("; say which with --date-order") : "");
    return date;
}

/* A separator inside an unquoted value, as in 1,200, pushes the later cells to the right. */
static gboolean is_shifted(const Reader *reader, const QcRow *row)
{
    const QcRow *heading = heading_row(reader);
    int next = reader->layout.columns[QC_COLUMN_QUANTITY] + 1;
    const char *after = qc_row_cell(row, next)->text;
    if (!reader->separator)
        return FALSE;
    for (guint i = heading->cells->len; i < row->cells->len; i++)
        if (*qc_row_cell(row, (int)i)->text)
            return TRUE;
    return reader->separator == ',' && strlen(after) == 3 && strspn(after, "0123456789") == 3 &&
           strlen(cell_of(reader, row, QC_COLUMN_QUANTITY)->text) <= 3 &&
           (row->cells->len != heading->cells->len || !*qc_row_cell(heading, next)->text);
}

static gboolean same_name(const char *a, const char *b)
{
    g_autofree char *first = qc_text_name(a);
    g_autofree char *second = qc_text_name(b);
    return g_str_equal(first, second);
}

char *qc_packing_difference(const QcPackingEntry *first, const QcPackingEntry *second)
{
    if (!same_name(first->part, second->part))
        return g_strdup_printf(_("part %s, not %s"), first->part, second->part);
    if (first->quantity != second->quantity)
        return g_strdup_printf(_("quantity %u, not %u"), first->quantity, second->quantity);
    if (!same_name(first->supplier, second->supplier))
        return g_strdup_printf(_("supplier \"%s\", not \"%s\""), first->supplier, second->supplier);
    if (first->date && second->date && !g_str_equal(first->date, second->date))
        return g_strdup_printf(_("date %s, not %s"), first->date, second->date);
    return NULL;
}

static void check_repeat(Reader *reader, const QcPackingEntry *first, const QcPackingEntry *second)
{
    g_autofree char *difference = qc_packing_difference(first, second);
    if (difference)
        qc_faults_add(reader->faults, second->line, _("lot %s is also on line %u, with %s"),
                      second->lot, first->line, difference);
    else
        note(reader, _("Line %u repeats lot %s of line %u; it counts once."), second->line,
             second->lot, first->line);
}

static void read_delivery(Reader *reader, const QcRow *row)
{
    if (is_shifted(reader, row)) {
        qc_faults_add(reader->faults, row->line,
                      _("the cells do not line up with the headings; put a value that holds the "
                        "separator in double quotes"));
        return;
    }
    guint faults_before = reader->faults->len;
    g_autoptr(QcPackingEntry) delivery = g_new0(QcPackingEntry, 1);
    delivery->line = row->line;
    delivery->lot = read_text(reader, row, QC_COLUMN_LOT);
    delivery->part = read_text(reader, row, QC_COLUMN_PART);
    delivery->quantity = read_quantity(reader, row);
    delivery->supplier = read_text(reader, row, QC_COLUMN_SUPPLIER);
    delivery->date = read_date(reader, row);
    if (reader->faults->len > faults_before)
        return;
    g_autofree char *key = qc_text_name(delivery->lot);
    const QcPackingEntry *first = g_hash_table_lookup(reader->by_lot, key);
    if (first) {
        check_repeat(reader, first, delivery);
        return;
    }
    if (row->hidden)
        note(reader, _("Row %u is hidden in the sheet and was read all the same."), row->line);
    g_hash_table_insert(reader->by_lot, g_steal_pointer(&key), delivery);
    g_ptr_array_add(reader->list->deliveries, g_steal_pointer(&delivery));
}

/* "Checked by: ..." or "# draft", as against a lot whose other cells are missing. */
static gboolean is_remark(const char *text)
{
    g_autofree char *folded = qc_text_fold(text);
    gsize word = strcspn(folded, " :");
    return folded[0] == '#' || strspn(folded, "-=_*` ") == strlen(folded) ||
           strchr(folded, ':') == folded + word ||
           (folded[word] && (!strpbrk(folded, "0123456789") || strchr(folded, ':')));
}

/* A total, a remark or the headings of a second page. */
static gboolean is_furniture(const Reader *reader, const QcRow *row)
{
    const char *first = NULL;
    gboolean has_part = *cell_of(reader, row, QC_COLUMN_PART)->text != '\0';
    gboolean has_quantity = *cell_of(reader, row, QC_COLUMN_QUANTITY)->text != '\0';
    guint filled = 0, repeated = 0;
    for (int i = 0; i < (int)row->cells->len; i++) {
        const char *text = qc_row_cell(row, i)->text;
        first = first || !*text ? first : text;
        filled += *text != '\0';
        repeated += *text && g_str_equal(text, qc_row_cell(heading_row(reader), i)->text);
    }
    if (!first || (repeated == filled && filled >= 3))
        return TRUE;
    if (has_part && has_quantity && *cell_of(reader, row, QC_COLUMN_LOT)->text)
        return FALSE;
    return qc_packing_means_total(first) ||
           ((filled == 1 || (!has_part && !has_quantity)) && is_remark(first));
}

/* One date such as 25/04/2026 shows how the others are written, unless another contradicts it. */
static QcDateOrder find_date_order(Reader *reader)
{
    const GPtrArray *rows = reader->layout.sheet->rows;
    QcDateOrder found = QC_DATE_ORDER_UNKNOWN;
    guint line = 0;
    for (guint i = reader->layout.heading + 1; i < rows->len; i++) {
        const QcRow *row = rows->pdata[i];
        QcDateOrder order = qc_date_proves_order(cell_of(reader, row, QC_COLUMN_DATE)->text);
        if (order && found && order != found) {
            qc_faults_add(reader->faults, row->line,
                          _("the date is written in another order than that on line %u"), line);
            return QC_DATE_ORDER_UNKNOWN;
        }
        if (order && !found) {
            found = order;
            line = row->line;
        }
    }
    if (found)
        note(reader, _("Dates are read in the order that line %u shows."), line);
    return found;
}

/* Delivery notes often name their one supplier above the table: "Supplier: NAME". */
static char *supplier_in_title(Reader *reader)
{
    for (guint i = 0; i < reader->layout.heading; i++) {
        const QcRow *row = reader->layout.sheet->rows->pdata[i];
        for (int column = 0; column < (int)row->cells->len; column++) {
            g_autoptr(GString) text = g_string_new(qc_row_cell(row, column)->text);
            g_string_replace(text, "：", ":", 1);
            g_auto(GStrv) halves = g_strsplit(text->str, ":", 2);
            if (g_strv_length(halves) < 2 || qc_packing_heading(halves[0]) != QC_COLUMN_SUPPLIER)
                continue;
            QcCell name = *halves[1] ? (QcCell){ halves[1] } : *qc_row_cell(row, column + 1);
            if (!*name.text || name.kind != QC_CELL_TEXT || damage_of(&name))
                continue;
            note(reader, _("The supplier is taken from line %u."), row->line);
            return tidy_text(name.text, QC_COLUMN_SUPPLIER);
        }
    }
    return NULL;
}

static gboolean choose_supplier(Reader *reader, const char *given, GError **error)
{
    gboolean has_column = reader->layout.columns[QC_COLUMN_SUPPLIER] >= 0;
    g_autofree char *valid = g_utf8_make_valid(given ? given : "", -1);
    if (*g_strstrip(valid))
        reader->supplier = tidy_text(valid, QC_COLUMN_SUPPLIER);
    else if (!has_column)
        reader->supplier = supplier_in_title(reader);
    return has_column || reader->supplier ||
           qc_fail(error, QC_ERROR_INPUT,
                   _("%s:%u: no column is headed as the supplier; add one, or give --supplier"),
                   reader->list->name, heading_row(reader)->line);
}

static gboolean read_rows(Reader *reader, GError **error)
{
    const GPtrArray *rows = reader->layout.sheet->rows;
    for (guint i = reader->layout.heading + 1; i < rows->len; i++) {
        const QcRow *row = rows->pdata[i];
        if (is_furniture(reader, row))
            note(reader, _("Line %u is a total, a remark or a heading, and was left out."),
                 row->line);
        else if (++reader->lot_rows <= QC_PACKING_LIMIT_LOTS)
            read_delivery(reader, row);
        else
            return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: the list is past the limit of %d rows"),
                           reader->list->name, row->line, QC_PACKING_LIMIT_LOTS);
    }
    return reader->lot_rows > 0 ||
           qc_fail(error, QC_ERROR_INPUT, _("%s:%u: there are no lots under the headings"),
                   reader->list->name, heading_row(reader)->line);
}

QcPackingList *qc_packing_list_read(const char *name, GBytes *contents,
                                    const QcImportOptions *options, QcFaults *faults,
                                    GError **error)
{
    static const QcImportOptions defaults = { 0 };
    options = options ? options : &defaults;
    QcTableOptions sheet_options = { options->encoding, options->sheet, qc_packing_is_heading };
    g_autoptr(QcWorkbook) book = qc_workbook_read(name, contents, &sheet_options, error);
    g_autoptr(GHashTable) by_lot = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = { .faults = faults, .by_lot = by_lot };
    if (!book || !qc_packing_find_layout(book, &reader.layout, error))
        return NULL;

    g_autoptr(QcPackingList) list = reader.list = g_new0(QcPackingList, 1);
    list->name = g_strdup(name);
    list->deliveries = g_ptr_array_new_with_free_func((GDestroyNotify)delivery_free);
    list->notes = g_ptr_array_new_with_free_func(g_free);
    list->guessed_encoding = g_strdup(book->guessed_encoding);
    if (list->guessed_encoding)
        note(&reader, _("The file was read as %s by best guess; --encoding overrides that."),
             list->guessed_encoding);
    reader.separator = book->separator;
    reader.notation = qc_packing_notation(&reader.layout, book->separator);
    reader.date_order = options->date_order ? options->date_order : reader.layout.date_order;
    if (!reader.date_order)
        reader.date_order = find_date_order(&reader);
    gboolean done = choose_supplier(&reader, options->supplier, error) && read_rows(&reader, error);
    g_free(reader.supplier);
    return done ? g_steal_pointer(&list) : NULL;
}

QcPackingList *qc_packing_list_parse(const char *name, GBytes *contents,
                                     const QcImportOptions *options, GError **error)
{
    g_autoptr(GArray) faults = qc_faults_new();
    g_autoptr(QcPackingList) list = qc_packing_list_read(name, contents, options, faults, error);
    return list && qc_faults_check(faults, list, error) ? g_steal_pointer(&list) : NULL;
}
