/* The label printer: [printer] in the station file. */
#pragma once

#include "common/ini/ini.h"

typedef enum { QC_LABELS_PDF, QC_LABELS_ZPL } QcLabelFormat;

typedef struct {
    char *address; /* ipp://, ipps:// or the name of a CUPS queue; NULL if there is no printer */
    QcLabelFormat format;
    guint dots_per_mm;
    /* Printed without being asked for: */
    gboolean print_lots; /* a box label at a verdict, a decision, a pause or a stop */
    gboolean print_tags; /* a tag for each failed test or cosmetic check */
} QcPrinterSettings;

QcPrinterSettings *qc_printer_settings_read(QcIni *ini, GError **error);
void qc_printer_settings_free(QcPrinterSettings *printer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPrinterSettings, qc_printer_settings_free)
