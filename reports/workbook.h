/* libxlsxwriter made safe to rely on: rows go to disk as they are written, text stays text, numbers
 * ignore the locale, and a full disk is noticed. One thread, from creation to freeing. */
#pragma once

#include <xlsxwriter.h>

#include "reports/data_report.h"
#include "reports/lot_facts.h"

typedef enum { QC_STYLE_PLAIN, QC_STYLE_HEADING, QC_STYLE_ALARM, QC_STYLE_LEFT } QcCellStyle;

typedef struct QcWorkbook QcWorkbook;

QcWorkbook *qc_workbook_new(GError **error);
void qc_workbook_free(QcWorkbook *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcWorkbook, qc_workbook_free)

/* The workbook owns the sheet. */
lxw_worksheet *qc_workbook_add_sheet(QcWorkbook *book, const char *name, GError **error);
/* Each sheet's rows must come in order. A fault is kept for qc_workbook_finish(). */
void qc_workbook_put(QcWorkbook *book, lxw_worksheet *sheet, guint row, guint column,
                     const QcValue *value, QcCellStyle style);
gboolean qc_workbook_finish(QcWorkbook *book, QcSink *sink, GError **error) QC_MUST_CHECK;
