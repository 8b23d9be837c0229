#include "common/text.h"
#include "station/import/table/table_private.h"

#include <glib/gi18n.h>
#include <string.h>

static void row_free(gpointer data)
{
    QcRow *row = data;
    g_array_unref(row->cells);
    g_free(row);
}

static void sheet_free(gpointer data)
{
    QcSheet *sheet = data;
    g_ptr_array_unref(sheet->rows);
    g_free(sheet->name);
    g_free(sheet);
}

QcWorkbook *qc_workbook_new(const char *name)
{
    QcWorkbook *book = g_new0(QcWorkbook, 1);
    book->name = g_strdup(name);
    book->sheets = g_ptr_array_new_with_free_func(sheet_free);
    book->strings = g_string_chunk_new(16384);
    return book;
}

void qc_workbook_free(QcWorkbook *book)
{
    if (!book)
        return;
    g_ptr_array_unref(book->sheets);
    g_string_chunk_free(book->strings);
    g_free(book->guessed_encoding);
    g_free(book->name);
    g_free(book);
}

QcSheet *qc_workbook_add_sheet(QcWorkbook *book, const char *name)
{
    QcSheet *sheet = g_new0(QcSheet, 1);
    sheet->name = g_strdup(name);
    sheet->rows = g_ptr_array_new_with_free_func(row_free);
    g_ptr_array_add(book->sheets, sheet);
    return sheet;
}

static gboolean fail_limit(const QcWorkbook *book, guint line, guint limit, const char *what,
                           GError **error)
{
    return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: the table is past the limit of %u %s"),
                   book->name, line, limit, what);
}

QcRow *qc_sheet_add_row(QcWorkbook *book, QcSheet *sheet, guint line, GError **error)
{
    if (sheet->rows->len >= QC_TABLE_LIMIT_ROWS) {
        fail_limit(book, line, QC_TABLE_LIMIT_ROWS, _("rows"), error);
        return NULL;
    }
    QcRow *row = g_new0(QcRow, 1);
    row->line = line;
    row->cells = g_array_new(FALSE, TRUE, sizeof(QcCell));
    g_ptr_array_add(sheet->rows, row);
    return row;
}

gboolean qc_row_set(QcWorkbook *book, QcRow *row, guint column, QcCell cell, GError **error)
{
    if (column >= QC_TABLE_LIMIT_COLUMNS)
        return fail_limit(book, row->line, QC_TABLE_LIMIT_COLUMNS, _("columns"), error);
    gsize size = strnlen(cell.text, QC_TABLE_LIMIT_CELL_BYTES + 1);
    if (size > QC_TABLE_LIMIT_CELL_BYTES)
        return fail_limit(book, row->line, QC_TABLE_LIMIT_CELL_BYTES, _("bytes in a cell"), error);
    /* A workbook can name one long string a million times, so long texts count as several cells. */
    book->cell_count += (column < row->cells->len ? 1 : column + 1 - row->cells->len) + size / 64;
    if (book->cell_count > QC_TABLE_LIMIT_CELLS)
        return fail_limit(book, row->line, QC_TABLE_LIMIT_CELLS, _("cells"), error);
    if (column >= row->cells->len)
        g_array_set_size(row->cells, column + 1);
    g_autofree char *trimmed = qc_text_trim(cell.text);
    cell.text = g_string_chunk_insert(book->strings, trimmed);
    g_array_index(row->cells, QcCell, column) = cell;
    return TRUE;
}

const QcCell *qc_row_cell(const QcRow *row, int column)
{
    static const QcCell empty = { .text = "" };
    if (column < 0 || (guint)column >= row->cells->len)
        return &empty;
    const QcCell *cell = &g_array_index(row->cells, QcCell, column);
    return cell->text ? cell : &empty;
}
