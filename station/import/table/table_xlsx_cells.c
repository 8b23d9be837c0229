/* Reads a workbook's shared strings and the cells of one sheet. */
#include "common/text.h"
#include "station/import/table/table_xlsx.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

typedef struct {
    QcXlsx *xlsx;
    QcSheet *sheet;
    GString *value, *buffer;
    gboolean in_phonetic; /* a reading aid above the text, which is no part of it */
    guint line, column, style;
    char type[12];
    gboolean hidden, in_cell, has_formula, has_value;
    QcRow *row; /* made at the row's first cell that is not empty */
} Cells;

/* Characters that XML cannot hold are stored as _x000D_. */
static void append_unescaped(GString *out, const char *text)
{
    for (; *text; text++) {
        guint digits = 0;
        while (text[0] == '_' && text[1] == 'x' && digits < 4 && g_ascii_isxdigit(text[2 + digits]))
            digits++;
        gunichar c = digits == 4 && text[6] == '_' ? g_ascii_strtoull(text + 2, NULL, 16) : 0;
        if (c != 0 && g_unichar_validate(c)) {
            g_string_append_unichar(out, c);
            text += 6;
        } else {
            g_string_append_c(out, *text);
        }
    }
}

static void collect_text(Cells *cells, const char *name, const char *text)
{
    if (g_str_equal(name, "rPh"))
        cells->in_phonetic = FALSE;
    else if (g_str_equal(name, "t") && !cells->in_phonetic)
        append_unescaped(cells->value, text);
}

static gboolean on_string(gpointer data, const char *name, QcXmlElement *element, GError **error)
{
    ((Cells *)data)->in_phonetic |= g_str_equal(name, "rPh");
    return TRUE;
}

static gboolean on_string_end(gpointer data, const char *name, const char *text, GError **error)
{
    Cells *cells = data;
    QcXlsx *xlsx = cells->xlsx;
    collect_text(cells, name, text);
    if (!g_str_equal(name, "si"))
        return TRUE;
    g_autofree char *trimmed = qc_text_trim(cells->value->str);
    g_ptr_array_add(xlsx->strings, g_string_chunk_insert(xlsx->book->strings, trimmed));
    g_string_truncate(cells->value, 0);
    return xlsx->strings->len <= QC_TABLE_LIMIT_CELLS ||
           qc_fail(error, QC_ERROR_INPUT, _("%s: the workbook is past the limit of %d cells"),
                   xlsx->book->name, QC_TABLE_LIMIT_CELLS);
}

gboolean qc_xlsx_read_strings(QcXlsx *xlsx, const char *part, GError **error)
{
    static const QcXmlHandler handler = { on_string, on_string_end };
    g_autoptr(GString) value = g_string_new(NULL);
    Cells cells = { xlsx, .value = value };
    return qc_xml_archive_read(xlsx->archive, part, &handler, &cells, error);
}

/* Reads "C12" as column 2 and line 12, and returns what follows it. */
static const char *read_reference(const char *text, guint *column, guint *line)
{
    guint letters = 0;
    char *end = NULL;
    for (guint i = 0; i < 4 && g_ascii_isupper(*text); i++)
        letters = letters * 26 + (*text++ - 'A' + 1);
    *column = letters - 1;
    guint64 number = g_ascii_strtoull(text, &end, 10);
    *line = MIN(number, G_MAXINT);
    return end;
}

static guint first_row_from(const QcSheet *sheet, guint line)
{
    guint low = 0, high = sheet->rows->len;
    while (low < high) {
        guint middle = (low + high) / 2;
        if (((const QcRow *)sheet->rows->pdata[middle])->line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A supplier or date merged down over several rows belongs to each. */
static gboolean fill_merged(Cells *cells, const char *range, GError **error)
{
    guint column, top, last_column, bottom;
    const char *rest = read_reference(range, &column, &top);
    QcRow **rows = (QcRow **)cells->sheet->rows->pdata;
    guint count = cells->sheet->rows->len, first = first_row_from(cells->sheet, top);
    if (*rest != ':' || first == count || rows[first]->line != top ||
        column >= QC_TABLE_LIMIT_COLUMNS)
        return TRUE;
    read_reference(rest + 1, &last_column, &bottom);
    QcCell cell = *qc_row_cell(rows[first], (int)column);
    for (guint i = first + 1; *cell.text && i < count && rows[i]->line <= bottom; i++)
        if (!qc_row_set(cells->xlsx->book, rows[i], column, cell, error))
            return FALSE;
    return TRUE;
}

static void begin_cell(Cells *cells, QcXmlElement *element)
{
    const char *reference = qc_xml_attribute(element, "r");
    const char *style = qc_xml_attribute(element, "s");
    guint line;
    if (*reference)
        read_reference(reference, &cells->column, &line);
    cells->style = *style ? qc_xlsx_index(style) : 0;
    g_strlcpy(cells->type, qc_xml_attribute(element, "t"), sizeof cells->type);
    g_string_truncate(cells->value, 0);
    cells->in_cell = TRUE;
    cells->has_formula = cells->has_value = FALSE;
}

static gboolean on_cell(gpointer data, const char *name, QcXmlElement *element, GError **error)
{
    Cells *cells = data;
    if (g_str_equal(name, "c")) {
        begin_cell(cells, element);
    } else if (g_str_equal(name, "row")) {
        guint line = qc_xlsx_index(qc_xml_attribute(element, "r"));
        const char *hidden = qc_xml_attribute(element, "hidden");
        cells->line = line == G_MAXUINT ? cells->line + 1 : line;
        cells->hidden = g_str_equal(hidden, "1") || g_str_equal(hidden, "true");
        cells->column = 0;
        cells->row = NULL;
    } else if (g_str_equal(name, "mergeCell")) {
        return fill_merged(cells, qc_xml_attribute(element, "ref"), error);
    }
    cells->has_formula |= g_str_equal(name, "f");
    return on_string(data, name, element, error);
}

static QcCell number_cell(Cells *cells)
{
    const GPtrArray *formats = cells->xlsx->formats;
    char *end = NULL;
    double number = g_ascii_strtod(cells->value->str, &end);
    if (*end || !isfinite(number))
        return (QcCell){ cells->value->str, QC_CELL_ERROR };
    return qc_xlsx_number_cell(number,
                               cells->style < formats->len ? formats->pdata[cells->style] : "",
                               cells->xlsx->book->from_1904, cells->buffer);
}

static QcCell make_cell(Cells *cells)
{
    const char *value = g_strstrip(cells->value->str), *type = cells->type;
    if (cells->has_formula && !*value && !(cells->has_value && g_str_equal(type, "str")))
        return (QcCell){ "a formula that was never calculated", QC_CELL_ERROR };
    if (!*value)
        return (QcCell){ "" };
    if (g_str_equal(type, "s")) {
        guint index = qc_xlsx_index(value);
        if (index >= cells->xlsx->strings->len)
            return (QcCell){ "a text that the workbook has lost", QC_CELL_ERROR };
        return (QcCell){ cells->xlsx->strings->pdata[index] };
    }
    if (g_str_equal(type, "b"))
        return (QcCell){ *value == '0' ? "FALSE" : "TRUE" };
    if (g_str_equal(type, "e"))
        return (QcCell){ value, QC_CELL_ERROR };
    return !*type || g_str_equal(type, "n") ? number_cell(cells) : (QcCell){ value };
}

static gboolean end_cell(Cells *cells, GError **error)
{
    QcCell cell = make_cell(cells);
    guint column = cells->column++;
    cells->in_cell = FALSE;
    if (!*cell.text)
        return TRUE;
    if (!cells->row)
        cells->row = qc_sheet_add_row(cells->xlsx->book, cells->sheet, cells->line, error);
    if (!cells->row)
        return FALSE;
    cells->row->hidden = cells->hidden;
    return qc_row_set(cells->xlsx->book, cells->row, column, cell, error);
}

static gboolean on_cell_end(gpointer data, const char *name, const char *text, GError **error)
{
    Cells *cells = data;
    if (!cells->in_cell)
        return TRUE;
    if (g_str_equal(name, "c"))
        return end_cell(cells, error);
    if (g_str_equal(name, "v")) {
        append_unescaped(cells->value, text);
        cells->has_value = TRUE;
    }
    collect_text(cells, name, text);
    return TRUE;
}

gboolean qc_xlsx_read_cells(QcXlsx *xlsx, const char *part, QcSheet *sheet, GError **error)
{
    static const QcXmlHandler handler = { on_cell, on_cell_end };
    g_autoptr(GString) value = g_string_new(NULL);
    g_autoptr(GString) buffer = g_string_new(NULL);
    Cells cells = { xlsx, sheet, value, buffer };
    return qc_xml_archive_read(xlsx->archive, part, &handler, &cells, error);
}

guint qc_xlsx_index(const char *text)
{
    guint64 value = 0;
    return g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, &value, NULL) ? (guint)value
                                                                           : G_MAXUINT;
}
