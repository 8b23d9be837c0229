/* A cairo PDF surface on a file that appears whole or not at all. */
#pragma once

#include "common/error.h"

#include <cairo.h>

typedef struct QcPdfFile QcPdfFile;

/* Sizes are in points. With @path NULL it stays in memory. */
QcPdfFile *qc_pdf_file_new(const char *path, const char *title, double width, double height,
                           GError **error);
/* Borrowed. */
cairo_t *qc_pdf_file_context(const QcPdfFile *file);
gboolean qc_pdf_file_commit(QcPdfFile *file, GError **error) QC_MUST_CHECK;
/* Of one in memory, once committed. */
GBytes *qc_pdf_file_bytes(const QcPdfFile *file);
void qc_pdf_file_free(QcPdfFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPdfFile, qc_pdf_file_free)
