/* Fills a scan's fields, whatever format they came in. */
#include "common/text.h"
#include "station/lots/lots.h"
#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>

static gboolean says_none(const char *value)
{
    static const char *const words[] = { "", "-", "n/t", "n/a", "null", "none", NULL };
    g_autofree char *lower = g_ascii_strdown(value, -1);
    return g_strv_contains(words, lower);
}

static gboolean read_quantity(QcScan *scan, const char *value, GError **error)
{
    guint64 count = 0;
    g_autofree char *shown = qc_text_excerpt(value);
    if (!g_ascii_string_to_unsigned(value, 10, 1, QC_MAX_LOT_SIZE, &count, NULL))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the label's quantity \"%s\" is not a whole number from 1 to %d"), shown,
                       QC_MAX_LOT_SIZE);
    scan->quantity = (guint)count;
    return TRUE;
}

gboolean qc_scan_set(QcScan *scan, QcScanField field, const char *value, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(value));
    const char *earlier = scan->fields[field];
    if (says_none(trimmed) || !g_strcmp0(earlier, trimmed))
        return TRUE;
    if (earlier && (field == QC_SCAN_PART || field == QC_SCAN_LOT || field == QC_SCAN_QUANTITY)) {
        g_autofree char *first = qc_text_excerpt(earlier);
        g_autofree char *second = qc_text_excerpt(trimmed);
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the label gives both \"%s\" and \"%s\" for one field; scan one label at "
                         "a time, or type the lot in"),
                       first, second);
    }
    if (field == QC_SCAN_QUANTITY && !read_quantity(scan, trimmed, error))
        return FALSE;
    if (!earlier)
        scan->fields[field] = g_steal_pointer(&trimmed);
    return TRUE;
}

gboolean qc_scan_refuse_unsplit(const char *evidence, GError **error)
{
    g_autofree char *shown = qc_text_excerpt(evidence);
    return qc_fail(error, QC_ERROR_INPUT,
                   _("the label cannot be split safely, as its fields run together in \"%s\"; set "
                     "the scanner to send the GS separator, as Ctrl+] or F8"),
                   shown);
}
