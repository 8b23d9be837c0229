#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>
#include <string.h>

const char *const qc_scan_format_names[] = { "plain", "ecia", "gs1", "lcsc", "tme", NULL };

void qc_scan_free(QcScan *scan)
{
    if (!scan)
        return;
    for (QcScanField field = 0; field < QC_SCAN_FIELD_COUNT; field++)
        g_free(scan->fields[field]);
    g_free(scan->text);
    g_free(scan->box);
    g_free(scan);
}

/* Cuts off a symbology mark, such as "]d2", and says whether it stands for GS1. */
static gboolean cut_mark(char *text)
{
    const char *mark = text + (text[0] == '*');
    if (mark[0] != ']' || !g_ascii_isalpha(mark[1]) || !g_ascii_isdigit(mark[2]))
        return FALSE;
    gboolean is_gs1 = g_regex_match_simple("^\\](C1|d2|Q3|e0|J1)", mark, 0, 0);
    memmove(text, mark + 3, strlen(mark + 3) + 1);
    return is_gs1;
}

static gboolean read_label(QcScan *scan, gboolean marked_gs1, GError **error)
{
    static QcScanReader *const readers[] = { qc_scan_read_ecia, qc_scan_read_lcsc,
                                             qc_scan_read_tme };
    for (gsize i = 0; i < G_N_ELEMENTS(readers) && !scan->format; i++)
        if (!readers[i](scan, error))
            return FALSE;
    if (!scan->format && !qc_scan_read_gs1(scan, marked_gs1, error))
        return FALSE;
    if (scan->format)
        return TRUE;
    if (strpbrk(scan->text, "\x1D\x1E"))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the label is of no known format, or its start is lost; scan it again, "
                         "or type the lot in"));
    return qc_scan_read_single_field(scan, error);
}

/* A box without a number of its own is known by all that its label says. */
static void name_box(QcScan *scan)
{
    g_autofree char *content = g_steal_pointer(&scan->box);
    const char *package = scan->fields[QC_SCAN_PACKAGE];
    if (content && package)
        scan->box = g_strdup(package);
    else if (content)
        scan->box = g_compute_checksum_for_string(G_CHECKSUM_SHA256, content, -1);
}

QcScan *qc_scan_parse(const char *text, GError **error)
{
    if (strnlen(text, QC_SCAN_LIMIT_BYTES + 1) > QC_SCAN_LIMIT_BYTES ||
        !g_utf8_validate(text, -1, NULL)) {
        qc_fail(error, QC_ERROR_INPUT, _("a scan is UTF-8 text of at most %d bytes"),
                QC_SCAN_LIMIT_BYTES);
        return NULL;
    }
    g_autoptr(QcScan) scan = g_new0(QcScan, 1);
    scan->text = qc_scan_restore_keys(text);
    gboolean marked_gs1 = cut_mark(scan->text);
    if (!*scan->text) {
        qc_fail(error, QC_ERROR_INPUT, _("the scan is empty"));
        return NULL;
    }
    if (!qc_scan_check_keyboard(scan->text, error) || !read_label(scan, marked_gs1, error))
        return NULL;
    name_box(scan);
    return g_steal_pointer(&scan);
}

gboolean qc_scan_is_bare(const char *text)
{
    g_autoptr(QcScan) scan = qc_scan_parse(text, NULL);
    return scan && scan->format == QC_SCAN_PLAIN &&
           (scan->doubtful || !g_strcmp0(scan->fields[QC_SCAN_LOT], scan->text));
}

static const char *either(const QcScan *scan, QcScanField first, QcScanField second)
{
    return scan->fields[first] ? scan->fields[first] : scan->fields[second];
}

const char *qc_scan_order(const QcScan *scan)
{
    return either(scan, QC_SCAN_ORDER, QC_SCAN_SELLER_ORDER);
}

const char *qc_scan_receipt(const QcScan *scan)
{
    return either(scan, QC_SCAN_INVOICE, QC_SCAN_PACKING_LIST);
}

const char **qc_scan_part_numbers(const QcScan *scan)
{
    const char **numbers = g_new0(const char *, QC_SCAN_GTIN + 2), **next = numbers;
    for (QcScanField field = QC_SCAN_PART; field <= QC_SCAN_GTIN; field++)
        if (scan->fields[field])
            *next++ = scan->fields[field];
    return numbers;
}
