/* libxlsxwriter made safe to rely on: rows go to disk as they are written, text stays text, numbers
 * ignore the locale, and a full disk is noticed. One thread, from creation to freeing. */
#pragma once

#include <xlsxwriter.h>

#include "reports/formats/lot_facts.h"
#include "reports/formats/writer.h"

typedef enum { QC_STYLE_PLAIN, QC_STYLE_HEADING, QC_STYLE_ALARM, QC_STYLE_LEFT } QcCellStyle;

typedef struct QcSpreadsheet QcSpreadsheet;

QcSpreadsheet *qc_spreadsheet_new(GError **error);
void qc_spreadsheet_free(QcSpreadsheet *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSpreadsheet, qc_spreadsheet_free)

/* The workbook owns the sheet. */
lxw_worksheet *qc_spreadsheet_add_sheet(QcSpreadsheet *book, const char *name, GError **error);
/* Each sheet's rows must come in order. A fault is kept for qc_spreadsheet_finish(). */
void qc_spreadsheet_put(QcSpreadsheet *book, lxw_worksheet *sheet, guint row, guint column,
                        const QcValue *value, QcCellStyle style);
gboolean qc_spreadsheet_finish(QcSpreadsheet *book, QcSink *sink, GError **error) QC_MUST_CHECK;
