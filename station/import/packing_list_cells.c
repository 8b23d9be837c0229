/* The values of a packing list's cells, and those that its title gives for every row. */
#include "common/text.h"
#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

enum { LONGEST_TEXT = 200 };

const QcRow *qc_packing_heading_row(const QcListReader *reader)
{
    return reader->layout.sheet->rows->pdata[reader->layout.heading];
}

const QcCell *qc_packing_cell(const QcListReader *reader, const QcRow *row, QcPackingColumn column)
{
    return qc_row_cell(row, reader->layout.columns[column]);
}

gboolean qc_packing_is_blank(const QcCell *cell)
{
    static const char *const words[] = { "", "-", "--", "/", "n/a", "n/t", NULL };
    g_autofree char *lower = g_ascii_strdown(cell->text, -1);
    return g_strv_contains(words, lower);
}

/* Codes are folded, since a scanner types them in ASCII; a company's name keeps its punctuation. */
char *qc_packing_tidy(const char *text, QcPackingColumn column)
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
static gboolean check_filled(QcListReader *reader, const QcRow *row, QcPackingColumn column)
{
    static const char *const errors[] = { "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", NULL };
    const QcCell *cell = qc_packing_cell(reader, row, column);
    gboolean blank = qc_packing_is_blank(cell);
    if (!blank && cell->kind != QC_CELL_ERROR && !g_strv_contains(errors, cell->text))
        return TRUE;
    g_autofree char *shown = qc_text_excerpt(cell->text);
    if (!blank)
        qc_faults_add(reader->faults, row->line, _("the cell for the %s holds %s"),
                      qc_column_title(column), shown);
    else if (column == QC_COLUMN_SUPPLIER)
        qc_faults_add(reader->faults, row->line,
                      _("the supplier is missing; fill it in, or give --supplier"));
    else
        qc_faults_add(reader->faults, row->line, _("the %s is missing"), qc_column_title(column));
    return FALSE;
}

char *qc_packing_text(QcListReader *reader, const QcRow *row, QcPackingColumn column,
                      gboolean required)
{
    const QcCell *cell = qc_packing_cell(reader, row, column);
    if (qc_packing_is_blank(cell) && (reader->defaults[column] || !required))
        return g_strdup(reader->defaults[column]);
    const char *damage = damage_of(cell);
    if (!required && (damage || cell->text[0] == '#')) {
        qc_packing_note(reader->list, _("Line %u: \"%s\" cannot be read, and was left empty."),
                        row->line,
                        qc_packing_cell(reader, qc_packing_heading_row(reader), column)->text);
        return NULL;
    }
    if (!check_filled(reader, row, column))
        return NULL;
    if (!damage)
        return qc_packing_tidy(cell->text, column);
    g_autofree char *shown = qc_text_excerpt(cell->text);
    qc_faults_add(reader->faults, row->line, "%s \"%s\" %s", qc_column_title(column), shown,
                  damage);
    return NULL;
}

gboolean qc_packing_count(QcListReader *reader, const QcRow *row, QcPackingColumn column,
                          guint least, guint *count)
{
    g_autoptr(GError) cause = NULL;
    if (!check_filled(reader, row, column))
        return FALSE;
    if (qc_packing_quantity(qc_packing_cell(reader, row, column), &reader->notation, least, count,
                            &cause))
        return TRUE;
    qc_faults_add(reader->faults, row->line, "%s %s", qc_column_title(column), cause->message);
    return FALSE;
}

/* A date whose cell has lost its format shows the spreadsheet's count of days: 2000 to 2099. */
static char *date_of_day_number(const QcListReader *reader, const char *text)
{
    enum { DAY_ZERO = 693594, FROM_1904 = 1462 }; /* 1899-12-30 as GDate counts */
    if (!g_regex_match_simple("^[0-9]{5}([.,][0-9]+)?$", text, 0, 0))
        return NULL;
    guint32 day = (guint32)g_ascii_strtoull(text, NULL, 10) + (reader->from_1904 ? FROM_1904 : 0);
    GDate date = { 0 };
    g_date_set_julian(&date, DAY_ZERO + day);
    int year = g_date_get_year(&date);
    return year < 2000 || year > 2099
               ? NULL
               : g_strdup_printf("%d-%02d-%02d", year, g_date_get_month(&date),
                                 g_date_get_day(&date));
}

char *qc_packing_date(QcListReader *reader, const QcRow *row)
{
    g_autoptr(GError) cause = NULL;
    gboolean ambiguous = FALSE;
    const QcCell *cell = qc_packing_cell(reader, row, QC_COLUMN_DATE);
    if (qc_packing_is_blank(cell))
        return g_strdup(reader->defaults[QC_COLUMN_DATE]);
    if (!check_filled(reader, row, QC_COLUMN_DATE))
        return NULL;
    char *date = date_of_day_number(reader, cell->text);
    if (!date && !(date = qc_date_parse(cell->text, reader->date_order, &ambiguous, &cause)))
        qc_faults_add(reader->faults, row->line, "%s %s%s", _("date"), cause->message,
                      ambiguous ? _("; say which with --date-order") : "");
    return date;
}

/* One date such as 25/04/2026 shows how the others are written, unless another contradicts it. */
static QcDateOrder find_date_order(QcListReader *reader)
{
    const GPtrArray *rows = reader->layout.sheet->rows;
    QcDateOrder found = QC_DATE_ORDER_UNKNOWN;
    guint line = 0;
    for (guint i = reader->layout.heading + 1; i < rows->len; i++) {
        const QcRow *row = rows->pdata[i];
        QcDateOrder order =
            qc_date_proves_order(qc_packing_cell(reader, row, QC_COLUMN_DATE)->text);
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
        qc_packing_note(reader->list, _("Dates are read in the order that line %u shows."), line);
    return found;
}

static void take_from_title(QcListReader *reader, const QcRow *row, int place)
{
    g_autoptr(GString) text = g_string_new(qc_row_cell(row, place)->text);
    g_string_replace(text, "：", ":", 1);
    g_auto(GStrv) halves = g_strsplit(text->str, ":", 2);
    if (g_strv_length(halves) < 2)
        return;
    QcPackingColumn column = qc_packing_heading(halves[0]).column;
    QcCell value = *g_strstrip(halves[1]) ? (QcCell){ halves[1] } : *qc_row_cell(row, place + 1);
    gboolean is_date = column == QC_COLUMN_DATE;
    if (column == QC_COLUMN_COUNT || reader->defaults[column] || qc_packing_is_blank(&value) ||
        !(is_date || column == QC_COLUMN_SUPPLIER || column >= QC_COLUMN_REFERENCE) ||
        (!is_date && damage_of(&value)))
        return;
    /* A bare "Date:" is as often the day on which the list was printed. */
    if (is_date && qc_packing_heading(halves[0]).rank == 1)
        return;
    reader->defaults[column] = is_date ? qc_date_parse(value.text, reader->date_order, NULL, NULL)
                                       : qc_packing_tidy(value.text, column);
    if (reader->defaults[column] && reader->layout.columns[column] < 0)
        qc_packing_note(reader->list, _("\"%s\" is taken from line %u for every row."), halves[0],
                        row->line);
}

static void take_from_flag(QcListReader *reader, QcPackingColumn column, const char *given)
{
    g_autofree char *valid = g_utf8_make_valid(given ? given : "", -1);
    if (*g_strstrip(valid))
        reader->defaults[column] = qc_packing_tidy(valid, column);
}

gboolean qc_packing_read_title(QcListReader *reader, GError **error)
{
    const QcImportOptions *options = reader->options;
    QcLayout *layout = &reader->layout;
    reader->date_order = options->date_order ? options->date_order : layout->date_order;
    if (!reader->date_order)
        reader->date_order = find_date_order(reader);
    if (options->delivered && !(reader->defaults[QC_COLUMN_DATE] = qc_date_parse(
                                    options->delivered, options->date_order, NULL, error)))
        return FALSE;
    take_from_flag(reader, QC_COLUMN_SUPPLIER, options->supplier);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        take_from_flag(reader, QC_COLUMN_REFERENCE + which, options->references[which]);
    /* Lists often name their one supplier or order above the table: "Supplier: NAME". */
    for (guint i = 0; i < layout->heading; i++) {
        const QcRow *row = layout->sheet->rows->pdata[i];
        for (int place = 0; place < (int)row->cells->len; place++)
            take_from_title(reader, row, place);
    }
    if (reader->defaults[QC_COLUMN_SUPPLIER] && layout->ranks[QC_COLUMN_SUPPLIER] == QC_RANK_MAKER)
        layout->columns[QC_COLUMN_SUPPLIER] = -1;
    return layout->columns[QC_COLUMN_SUPPLIER] >= 0 || reader->defaults[QC_COLUMN_SUPPLIER] ||
           qc_fail(error, QC_ERROR_INPUT,
                   _("%s:%u: no column is headed as the supplier; add one, or give --supplier"),
                   reader->list->name, qc_packing_heading_row(reader)->line);
}
