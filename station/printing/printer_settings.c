#include "station/printing/printer_settings.h"

#include "station/printing/ipp.h"

#include <glib/gi18n.h>

#define SECTION "printer"

static const char *const format_names[] = { "pdf", "zpl", NULL };

QcPrinterSettings *qc_printer_settings_read(QcIni *ini, GError **error)
{
    static const char *const resolutions[] = { "203", "300", NULL };
    g_autoptr(QcPrinterSettings) printer = g_new0(QcPrinterSettings, 1);
    const char *address = qc_ini_get(ini, SECTION, "address");
    guint format = QC_LABELS_PDF, resolution = 0;
    if (!qc_ini_get_choice(ini, SECTION, "format", format_names, &format, error) ||
        !qc_ini_get_choice(ini, SECTION, "dpi", resolutions, &resolution, error) ||
        !qc_ini_get_bool(ini, SECTION, "print_lots", &printer->print_lots, error) ||
        !qc_ini_get_bool(ini, SECTION, "print_tags", &printer->print_tags, error))
        return NULL;
    printer->address = address && *address ? g_strdup(address) : NULL;
    printer->format = format;
    printer->dots_per_mm = resolution ? 12 : 8;
    if (printer->address ? qc_ipp_is_address(address)
                         : !printer->print_lots && !printer->print_tags)
        return g_steal_pointer(&printer);
    qc_ini_fail(ini, SECTION, "address", error,
                _("the printer's address is ipp://HOST/ipp/print, the same with ipps, or the name "
                  "of a CUPS queue"));
    return NULL;
}

void qc_printer_settings_free(QcPrinterSettings *printer)
{
    g_free(printer->address);
    g_free(printer);
}
