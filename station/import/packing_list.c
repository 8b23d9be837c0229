/* Goes through the rows of a packing list. */
#include "common/text.h"
#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>
#include <string.h>

#define SUPPLIER_LOT (QC_COLUMN_REFERENCE + QC_REFERENCE_SUPPLIER_LOT)

static void entry_free(QcPackingEntry *entry)
{
    if (!entry)
        return;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        g_free(entry->references[which]);
    g_free(entry->lot);
    g_free(entry->part);
    g_free(entry->supplier);
    g_free(entry->date);
    g_free(entry);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPackingEntry, entry_free)

static void line_clear(gpointer line)
{
    entry_free(((QcPackingLine *)line)->entry);
}

QcPackingList *qc_packing_list_new(const char *name)
{
    QcPackingList *list = g_new0(QcPackingList, 1);
    list->name = g_strdup(name);
    list->deliveries = g_ptr_array_new_with_free_func((GDestroyNotify)entry_free);
    list->notes = g_ptr_array_new_with_free_func(g_free);
    list->left_out = g_ptr_array_new_with_free_func(g_free);
    return list;
}

void qc_packing_list_free(QcPackingList *list)
{
    if (!list)
        return;
    g_ptr_array_unref(list->deliveries);
    g_ptr_array_unref(list->notes);
    g_ptr_array_unref(list->left_out);
    g_strfreev(list->headings);
    g_strfreev(list->examples);
    g_free(list->guessed_encoding);
    g_free(list->problem);
    g_free(list->name);
    g_free(list);
}

/* A separator inside an unquoted value, as in 1,200, pushes the later cells to the right. */
static gboolean is_shifted(const QcListReader *reader, const QcRow *row)
{
    const QcRow *heading = qc_packing_heading_row(reader);
    int next = reader->layout.columns[QC_COLUMN_QUANTITY] + 1;
    const char *after = qc_row_cell(row, next)->text;
    if (!reader->separator)
        return FALSE;
    for (guint i = heading->cells->len; i < row->cells->len; i++)
        if (*qc_row_cell(row, (int)i)->text)
            return TRUE;
    return reader->separator == ',' && strlen(after) == 3 && strspn(after, "0123456789") == 3 &&
           strlen(qc_packing_cell(reader, row, QC_COLUMN_QUANTITY)->text) <= 3 &&
           (row->cells->len != heading->cells->len || !*qc_row_cell(heading, next)->text);
}

static gboolean has(const QcListReader *reader, const QcRow *row, QcPackingColumn column)
{
    return !qc_packing_is_blank(qc_packing_cell(reader, row, column));
}

/* Every part number of the row, the best first. NULL-terminated. */
static GPtrArray *part_numbers(const QcListReader *reader, const QcRow *row)
{
    GPtrArray *numbers = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (guint i = 0; i < QC_MOST_PART_COLUMNS; i++) {
        const QcCell *cell = qc_row_cell(row, reader->layout.parts[i]);
        if (!qc_packing_is_blank(cell))
            g_ptr_array_add(numbers, qc_packing_tidy(cell->text, QC_COLUMN_PART));
    }
    return numbers;
}

static void note_unknown(QcListReader *reader, const QcRow *row, const char *part)
{
    g_autofree char *shown = qc_text_excerpt(part);
    if (reader->options->only_known)
        qc_packing_note(reader->list, _("Line %u was left out: part \"%s\" has no profile."),
                        row->line, shown);
    if (!g_ptr_array_find_with_equal_func(reader->list->left_out, shown, g_str_equal, NULL))
        g_ptr_array_add(reader->list->left_out, g_steal_pointer(&shown));
}

/* NULL where the row has a fault or is left out. */
static char *read_part(QcListReader *reader, const QcRow *row)
{
    g_autoptr(GPtrArray) numbers = part_numbers(reader, row);
    if (numbers->len == 0 || !reader->find_module)
        return qc_packing_text(reader, row, QC_COLUMN_PART, TRUE);
    g_autoptr(GError) cause = NULL;
    char *module = reader->find_module(reader->data, (const char *const *)numbers->pdata, &cause);
    gboolean unknown = g_error_matches(cause, QC_ERROR, QC_ERROR_NOT_FOUND);
    if (unknown)
        note_unknown(reader, row, numbers->pdata[0]);
    if (cause && !(unknown && reader->options->only_known))
        qc_faults_add(reader->faults, row->line, "%s%s", cause->message,
                      unknown && reader->list->left_out->len == 1 && !reader->is_preview
                          ? _(". --part NUMBER=MODULE names its module, and --only-known "
                              "leaves it out")
                          : "");
    return module;
}

/* A list without lot codes names its lots from its papers. One that has them must give each. */
static char *read_name(QcListReader *reader, const QcRow *row, QcPackingEntry *entry)
{
    static const QcReference sources[] = { QC_REFERENCE_SUPPLIER_LOT, QC_REFERENCE_ORDER,
                                           QC_REFERENCE_RECEIPT, QC_REFERENCE_DATE_CODE };
    if (has(reader, row, QC_COLUMN_LOT) ||
        g_hash_table_contains(reader->coded_parts, entry->part)) {
        char *code = qc_packing_text(reader, row, QC_COLUMN_LOT, TRUE);
        g_hash_table_add(reader->coded_parts, g_strdup(entry->part));
        if (!entry->references[QC_REFERENCE_SUPPLIER_LOT])
            entry->references[QC_REFERENCE_SUPPLIER_LOT] = g_strdup(code);
        return code;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++)
        if (entry->references[sources[i]])
            return g_strdup(entry->references[sources[i]]);
    qc_faults_add(reader->faults, row->line,
                  _("the lot is missing, and there is no order to name it from; give --order, or "
                    "--column lot=HEADING"));
    return NULL;
}

/* @named is the row that names the part and the lot: this one, or one of an earlier carton. */
static void read_line(QcListReader *reader, const QcRow *named, QcPackingLine *line)
{
    const QcRow *row = line->row;
    guint faults_before = reader->faults->len;
    g_autoptr(QcPackingEntry) entry = g_new0(QcPackingEntry, 1);
    entry->line = row->line;
    entry->part = read_part(reader, named);
    if (!entry->part) {
        line->unread = reader->layout.columns[QC_COLUMN_CARTONS] >= 0 ||
                       !qc_packing_quantity(qc_packing_cell(reader, row, QC_COLUMN_QUANTITY),
                                            &reader->notation, 0, &line->quantity, NULL);
        return;
    }
    gboolean came = qc_packing_read_amount(reader, line);
    if (!came && reader->faults->len == faults_before)
        return;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++) {
        QcPackingColumn column = QC_COLUMN_REFERENCE + which;
        entry->references[which] =
            qc_packing_text(reader, has(reader, row, column) ? row : named, column, FALSE);
    }
    entry->lot = read_name(reader, has(reader, row, QC_COLUMN_LOT) ? row : named, entry);
    entry->supplier = qc_packing_text(reader, has(reader, row, QC_COLUMN_SUPPLIER) ? row : named,
                                      QC_COLUMN_SUPPLIER, TRUE);
    entry->date = qc_packing_date(reader, has(reader, row, QC_COLUMN_DATE) ? row : named);
    line->unread = reader->faults->len > faults_before;
    if (row->hidden)
        qc_packing_note(reader->list, _("Row %u is hidden in the sheet and was read all the same."),
                        row->line);
    if (!line->unread)
        line->entry = g_steal_pointer(&entry);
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

typedef enum { ROW_GOODS, ROW_TOTAL, ROW_OTHER } RowKind;

/* The others are remarks and the headings of a second page. */
static RowKind kind_of(const QcListReader *reader, const QcRow *row)
{
    const char *first = NULL;
    gboolean has_part = has(reader, row, QC_COLUMN_PART), says_total = FALSE;
    gboolean has_quantity = has(reader, row, QC_COLUMN_QUANTITY);
    guint filled = 0, repeated = 0;
    for (int i = 0; i < (int)row->cells->len; i++) {
        const char *text = qc_row_cell(row, i)->text;
        first = first || !*text ? first : text;
        filled += *text != '\0';
        repeated +=
            *text && g_str_equal(text, qc_row_cell(qc_packing_heading_row(reader), i)->text);
    }
    if (!first || (repeated == filled && filled >= 2))
        return ROW_OTHER;
    if (has_part && has_quantity && has(reader, row, QC_COLUMN_LOT))
        return ROW_GOODS;
    for (int i = 0; i < (int)row->cells->len && !says_total; i++)
        says_total = qc_packing_means_total(qc_row_cell(row, i)->text);
    if (says_total)
        return ROW_TOTAL;
    return (filled == 1 || (!has_part && !has_quantity)) && is_remark(first) ? ROW_OTHER
                                                                             : ROW_GOODS;
}

/* A further carton of the row above, under cells that were merged or left blank. */
static gboolean continues(const QcListReader *reader, const QcRow *row)
{
    g_autoptr(GPtrArray) numbers = part_numbers(reader, row);
    return numbers->len == 0 &&
           g_regex_match_simple("^[A-Za-z#]{0,4}[0-9]+([-~/][A-Za-z#]{0,4}[0-9]+)?#?$",
                                qc_packing_cell(reader, row, QC_COLUMN_CARTON)->text, 0, 0);
}

/* A row that names no goods and holds the sum of those above is their total, though it does not say
 * so. With a carton's number it might be either. */
static RowKind kind_of_unnamed(QcListReader *reader, const QcRow *row, const GArray *lines)
{
    guint quantity = 0, count = 0;
    guint64 sum = 0;
    if (has(reader, row, QC_COLUMN_PART) || has(reader, row, QC_COLUMN_LOT) ||
        !qc_packing_quantity(qc_packing_cell(reader, row, QC_COLUMN_QUANTITY), &reader->notation, 1,
                             &quantity, NULL))
        return ROW_GOODS;
    for (guint i = 0; i < lines->len && sum <= quantity; i++) {
        const QcPackingLine *line = &g_array_index(lines, QcPackingLine, i);
        sum += line->is_total ? 0 : line->quantity;
        count += !line->is_total;
    }
    if (sum != quantity || (count < 2 && continues(reader, row)))
        return ROW_GOODS;
    if (continues(reader, row))
        qc_faults_add(reader->faults, row->line,
                      _("%u may be a further carton, or the total of those above; write the part "
                        "or \"Total\" in this row"),
                      quantity);
    return ROW_TOTAL;
}

static gboolean read_rows(QcListReader *reader, GArray *lines, GError **error)
{
    const GPtrArray *rows = reader->layout.sheet->rows;
    const QcRow *named = NULL;
    guint goods = 0;
    for (guint i = reader->layout.heading + 1; i < rows->len; i++) {
        const QcRow *row = rows->pdata[i];
        RowKind kind = kind_of(reader, row);
        kind = kind == ROW_GOODS ? kind_of_unnamed(reader, row, lines) : kind;
        QcPackingLine line = { row, .cartons = 1, .is_total = kind == ROW_TOTAL };
        if (kind != ROW_GOODS) {
            qc_packing_note(reader->list,
                            _("Line %u is a total, a remark or a heading, and was left out."),
                            row->line);
            if (!line.is_total ||
                !qc_packing_quantity(qc_packing_cell(reader, row, QC_COLUMN_QUANTITY),
                                     &reader->notation, 1, &line.quantity, NULL))
                continue;
        } else if (++goods > QC_PACKING_LIMIT_LOTS) {
            return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: the list is past the limit of %d rows"),
                           reader->list->name, row->line, QC_PACKING_LIMIT_LOTS);
        } else if ((line.unread = is_shifted(reader, row))) {
            qc_faults_add(reader->faults, row->line,
                          _("the cells do not line up with the headings; put a value that holds "
                            "the separator in double quotes"));
        } else {
            named = named && continues(reader, row) ? named : row;
            read_line(reader, named, &line);
        }
        g_array_append_val(lines, line);
    }
    return goods > 0 ||
           qc_fail(error, QC_ERROR_INPUT, _("%s:%u: there are no lots under the headings"),
                   reader->list->name, qc_packing_heading_row(reader)->line);
}

static void describe_columns(QcListReader *reader)
{
    const QcLayout *layout = &reader->layout;
    QcPackingList *list = reader->list;
    if (!layout->sheet)
        return;
    const GPtrArray *rows = layout->sheet->rows;
    list->headings = qc_packing_row_texts(rows->pdata[layout->heading]);
    list->examples = qc_packing_row_texts(rows->pdata[MIN(layout->heading + 1, rows->len - 1)]);
    memcpy(list->columns, layout->columns, sizeof list->columns);
    if (layout->remembered)
        qc_packing_note(list, _("The columns are read as they were chosen for an earlier list."));
    if (layout->ranks[QC_COLUMN_QUANTITY] == QC_COUNT_ORDERED &&
        layout->columns[QC_COLUMN_PER_CARTON] < 0)
        qc_packing_note(list, _("The list gives only \"%s\"; check that as many came."),
                        list->headings[layout->columns[QC_COLUMN_QUANTITY]]);
}

gboolean qc_packing_list_read(QcListReader *reader, GBytes *contents, GError **error)
{
    const QcImportOptions *options = reader->options;
    QcPackingList *list = reader->list;
    QcTableOptions table = { options->encoding, options->sheet, qc_packing_is_heading };
    g_autoptr(QcWorkbook) book = qc_workbook_read(list->name, contents, &table, error);
    if (!book)
        return FALSE;
    list->guessed_encoding = g_strdup(book->guessed_encoding);
    if (list->guessed_encoding)
        qc_packing_note(list,
                        _("The file was read as %s by best guess; --encoding overrides that."),
                        list->guessed_encoding);
    reader->separator = book->separator;
    reader->from_1904 = book->from_1904;
    g_autoptr(GHashTable) coded_parts =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(QcPackingLine));
    g_array_set_clear_func(lines, line_clear);
    reader->coded_parts = coded_parts;
    gboolean done =
        qc_packing_find_layout(book, options, reader->choices, &reader->layout, error) &&
        qc_packing_read_title(reader, error);
    describe_columns(reader);
    if (done)
        reader->notation = qc_packing_notation(&reader->layout, book->separator);
    if ((done = done && read_rows(reader, lines, error)))
        qc_packing_add_up(reader, lines);
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++)
        g_free(reader->defaults[column]);
    return done;
}

QcPackingList *qc_packing_list_parse(const char *name, GBytes *contents,
                                     const QcImportOptions *options, GError **error)
{
    g_autoptr(GArray) faults = qc_faults_new();
    g_autoptr(QcPackingList) list = qc_packing_list_new(name);
    QcListReader reader = { list, faults, options ? options : &(QcImportOptions){ 0 } };
    return qc_packing_list_read(&reader, contents, error) && qc_faults_check(faults, list, error)
               ? g_steal_pointer(&list)
               : NULL;
}
