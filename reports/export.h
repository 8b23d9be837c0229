/* Writes a lot's report to a file, in any format. */
#pragma once

#include <gio/gio.h>

#include "reports/pdf/company.h"

typedef struct QcDb QcDb;

typedef struct {
    const char *name;   /* as --format takes it */
    const char *suffix; /* of its files: ".pdf", "-label.zpl" */
    const char *title;  /* for a menu; pass it through _() */
} QcExportFormat;

/* Ends with a NULL name. */
extern const QcExportFormat qc_export_formats[];

/* An unknown name is an error that lists the known ones. */
const QcExportFormat *qc_export_format_find(const char *name, GError **error);
/* A file name, safe on any system, for the lot named @lot. */
char *qc_export_file_name(const char *lot, const QcExportFormat *format);

/* The same for the scorecard of @supplier, or of all for NULL. */
char *qc_export_scorecard_name(const char *supplier, const char *suffix);

/* Any member may be NULL or 0. */
typedef struct {
    const QcCompany *company;
    guint dots_per_mm; /* of the printer that a ZPL label is for */
    GCancellable *stop;
} QcExportOptions;

/* Reads one snapshot of the lot named @lot. The file at @path appears whole or stays as it was.
 * Blocks. PDFs and labels are in the user's language, and the rest is English. */
gboolean qc_export_lot(QcDb *db, const char *lot, const char *format, const char *path,
                       const QcExportOptions *options, GError **error) QC_MUST_CHECK;
