/* A row's quantity. "1.200" can only be twelve hundred pieces, but "810.000" may be 810 with
 * three decimals, as stock systems print it; the rest of the column decides. */
#include "common/quantity.h"
#include "common/text.h"
#include "station/import/packing_list_private.h"
#include "station/lots/lots.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

enum { POINT, COMMA };

/* The folded text without a trailing "pcs". */
static char *bare_number(const char *text)
{
    char *folded = qc_text_fold(text);
    char *end = folded + strspn(folded, "0123456789.,' ");
    if (g_unichar_isalpha(g_utf8_get_char(end)) && qc_packing_means_pieces(end))
        *end = '\0';
    return g_strchomp(folded);
}

static void weigh(QcNotation *notation, const char *number)
{
    guint64 value = 0;
    if (!qc_count_parse(number, &value, NULL))
        return;
    const char *doubtful = qc_doubtful_mark(number);
    for (int kind = POINT; kind <= COMMA; kind++) {
        const char *mark = strrchr(number, ".,"[kind]);
        if (mark && mark == doubtful)
            notation->marks_thousands[kind] |= value % 1000 != 0;
        else if (mark && mark == strchr(number, *mark) && !strpbrk(mark + 1, ".,"))
            notation->marks_decimals[kind] = TRUE;
        else if (!doubtful) /* a column printed with three decimals would show them here too */
            notation->marks_thousands[kind] = TRUE;
    }
}

QcNotation qc_packing_notation(const QcLayout *layout, char separator)
{
    QcNotation notation = { 0 };
    /* Spreadsheets write semicolons exactly where the comma is the decimal mark. */
    notation.marks_thousands[separator == ';' ? POINT : COMMA] = TRUE;
    for (guint i = layout->heading + 1; i < layout->sheet->rows->len; i++) {
        const QcCell *cell =
            qc_row_cell(layout->sheet->rows->pdata[i], layout->columns[QC_COLUMN_QUANTITY]);
        g_autofree char *number = bare_number(cell->text);
        if (cell->kind == QC_CELL_TEXT)
            weigh(&notation, number);
    }
    return notation;
}

/* "1.810E+03" shows every digit of its number, so none was rounded away; "1.8E+03" does not. */
static gboolean read_full_exponent(const char *number, double *value)
{
    g_auto(GStrv) parts = g_regex_split_simple("^([0-9])[.,]([0-9]{1,20})E\\+([0-9]{1,2})$", number,
                                               G_REGEX_CASELESS, 0);
    if (g_strv_length(parts) < 4 || strlen(parts[2]) < g_ascii_strtoull(parts[3], NULL, 10))
        return FALSE;
    g_autofree char *plain = g_strconcat(parts[1], ".", parts[2], "e", parts[3], NULL);
    *value = g_ascii_strtod(plain, NULL);
    return TRUE;
}

static gboolean read_text(const char *text, const QcNotation *notation, double *value,
                          GError **error)
{
    g_autofree char *number = bare_number(text);
    guint64 count = 0;
    if (strstr(number, "E+") || strstr(number, "e+"))
        return read_full_exponent(number, value) ||
               qc_fail(error, QC_ERROR_INPUT,
                       _("\"%s\" has an exponent and may have been rounded; write out its digits"),
                       number);
    if (!qc_count_parse(number, &count, error))
        return FALSE;
    *value = (double)count;
    const char *mark = qc_doubtful_mark(number);
    int kind = mark && *mark == ',' ? COMMA : POINT;
    if (!mark || (notation->marks_thousands[kind] && !notation->marks_decimals[kind]))
        return TRUE;
    return qc_fail(error, QC_ERROR_INPUT,
                   _("\"%s\" is ambiguous: the mark may stand for decimals or thousands; write the "
                     "number without it"),
                   number);
}

gboolean qc_packing_quantity(const QcCell *cell, const QcNotation *notation, guint least,
                             guint *quantity, GError **error)
{
    double value = cell->number;
    if (cell->kind != QC_CELL_NUMBER && !read_text(cell->text, notation, &value, error))
        return FALSE;
    if (value != floor(value) || value < least || value > QC_MAX_LOT_SIZE)
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a whole number from 1 to %d"),
                       cell->text, QC_MAX_LOT_SIZE);
    *quantity = (guint)value;
    return TRUE;
}
