/* libxlsxwriter made safe to rely on: rows go to disk as they are written, text stays text, numbers
 * ignore the locale, and a full disk is noticed. One thread, which speaks English from creation to
 * freeing. */
#pragma once

#include <xlsxwriter.h>

#include "reports/formats/lot_facts.h"
#include "reports/formats/writer.h"

typedef enum { QC_STYLE_PLAIN, QC_STYLE_HEADING, QC_STYLE_ALARM, QC_STYLE_LEFT } QcCellStyle;

typedef struct QcXlsxWriter QcXlsxWriter;

QcXlsxWriter *qc_xlsx_writer_new(GError **error);
void qc_xlsx_writer_free(QcXlsxWriter *book);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcXlsxWriter, qc_xlsx_writer_free)

/* The workbook owns the sheet. Each printed page names the @caveats. */
lxw_worksheet *qc_xlsx_writer_add_sheet(QcXlsxWriter *book, const char *name, QcCaveats caveats,
                                        GError **error);
/* A cell of the first row that holds @key, for programs, and shows @heading by its number format.
 */
void qc_xlsx_writer_put_heading(QcXlsxWriter *book, lxw_worksheet *sheet, guint column,
                                const char *key, const char *heading);
/* Each sheet's rows must come in order. A fault is kept for qc_xlsx_writer_finish(). */
void qc_xlsx_writer_put(QcXlsxWriter *book, lxw_worksheet *sheet, guint row, guint column,
                        const QcValue *value, QcCellStyle style);
gboolean qc_xlsx_writer_finish(QcXlsxWriter *book, QcSink *sink, GError **error) QC_MUST_CHECK;
