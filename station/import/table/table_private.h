/* What the readers behind table.h share. */
#pragma once

#include "station/import/table/table.h"

gboolean qc_csv_read(QcWorkbook *book, GBytes *contents, const QcTableOptions *options,
                     GError **error) QC_MUST_CHECK;
gboolean qc_xlsx_read(QcWorkbook *book, GBytes *contents, const QcTableOptions *options,
                      GError **error) QC_MUST_CHECK;

QcWorkbook *qc_workbook_new(const char *name);
QcSheet *qc_workbook_add_sheet(QcWorkbook *book, const char *name);
/* Adds an empty row, within the limit of rows. */
QcRow *qc_sheet_add_row(QcWorkbook *book, QcSheet *sheet, guint line, GError **error);
/* Stores @cell, with a trimmed copy of its text, within the limits of columns and cells. */
gboolean qc_row_set(QcWorkbook *book, QcRow *row, guint column, QcCell cell, GError **error)
    QC_MUST_CHECK;

/* The cell that shows @number under a workbook's number @format. Its text lies in @buffer. */
QcCell qc_xlsx_number_cell(double number, const char *format, gboolean from_1904, GString *buffer);
/* A format that shows as much as we need of the one with this built-in @id. */
const char *qc_xlsx_builtin_format(guint id);
