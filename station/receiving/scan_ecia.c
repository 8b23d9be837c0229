/* ECIA EIGP 114 labels (ISO/IEC 15434, format 06), and the linear codes that hold one field. */
#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS "0123456789"
#define UNUSED QC_SCAN_FIELD_COUNT

static const struct {
    const char *identifier;
    QcScanField field;
} identifiers[] = {
    { "1P", QC_SCAN_PART },          { "P", QC_SCAN_CUSTOMER_PART }, { "30P", QC_SCAN_SELLER_PART },
    { "3P", QC_SCAN_SELLER_PART },   { "1T", QC_SCAN_LOT },          { "Q", QC_SCAN_QUANTITY },
    { "K", QC_SCAN_ORDER },          { "1K", QC_SCAN_SELLER_ORDER }, { "10K", QC_SCAN_INVOICE },
    { "11K", QC_SCAN_PACKING_LIST }, { "9D", QC_SCAN_DATE_CODE },    { "10D", QC_SCAN_DATE_CODE },
    { "S", QC_SCAN_SERIAL },         { "3S", QC_SCAN_PACKAGE },      { "4S", QC_SCAN_PACKAGE },
    { "5S", QC_SCAN_PACKAGE },
};

/* Up to three digits and a capital letter; 0 if @field does not start so. */
static gsize identifier_length(const char *field)
{
    gsize digits = strspn(field, DIGITS);
    return digits <= 3 && g_ascii_isupper(field[digits]) ? digits + 1 : 0;
}

static QcScanField field_of(const char *field)
{
    for (gsize i = 0; i < G_N_ELEMENTS(identifiers); i++)
        if (g_str_has_prefix(field, identifiers[i].identifier))
            return identifiers[i].field;
    return UNUSED;
}

gboolean qc_scan_set_identified(QcScan *scan, const char *field, GError **error)
{
    QcScanField which = field_of(field);
    return which == UNUSED || qc_scan_set(scan, which, field + identifier_length(field), error);
}

/* A printable separator may also stand inside a value. Two such values are known: "N/T" and a
 * carton count. Otherwise what follows it must be a field that labels are known to hold. */
static gboolean restore_separator(GString *body, const char *separator, GError **error)
{
    static const char passed_over[] = "^(4K|14K|6D|13Q|1V|4L|2P|33P|7Q|1[1-5]Z|20Z|E[a-z0-9]?$)";
    g_auto(GStrv) pieces = g_strsplit(body->str, separator, -1);
    g_string_truncate(body, 0);
    for (char **piece = pieces; *piece; piece++) {
        const char *before = piece == pieces ? "" : piece[-1];
        gboolean goes_on = (g_str_equal(*piece, "T") && g_str_has_suffix(before, "N")) ||
                           (g_str_has_prefix(before, "13Q") && !(*piece)[strspn(*piece, DIGITS)]);
        gboolean may_be_in_value = strpbrk(separator, "/-.,_+:#* ") != NULL;
        if (!goes_on && may_be_in_value && **piece && field_of(*piece) == UNUSED &&
            !g_regex_match_simple(passed_over, *piece, 0, 0)) {
            g_autofree char *both = g_strconcat(before, separator, *piece, NULL);
            return qc_scan_refuse_unsplit(both, error);
        }
        g_string_append_printf(body, "%s%s", goes_on ? separator : "\x1D", *piece);
    }
    return TRUE;
}

/* The closing RS and EOT, where the scanner sent @record_separator for RS. */
static void cut_trailer(GString *body, const char *record_separator)
{
    static const char *const endings[] = { "^D", "d", "D", "\x04", "" };
    for (gsize i = 0; *record_separator && i < G_N_ELEMENTS(endings); i++) {
        g_autofree char *trailer = g_strconcat(record_separator, endings[i], NULL);
        /* Ctrl+6 without its Ctrl is a digit, and only the "d" after it tells it from data. */
        if (g_str_has_suffix(body->str, trailer) && (*record_separator != '6' || *endings[i])) {
            g_string_truncate(body, body->len - strlen(trailer));
            return;
        }
    }
}

static gboolean read_fields(QcScan *scan, const char *body, GError **error)
{
    g_auto(GStrv) fields = g_strsplit_set(body, "\x1D\x1E\x04", -1);
    g_autoptr(GString) whole = g_string_new(NULL);
    for (char **field = fields; *field; field++) {
        if (!**field || g_str_equal(*field, "06"))
            continue;
        if (g_ascii_islower((*field)[strspn(*field, DIGITS)]) && !whole->len)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("the label came in small letters; turn Caps Lock off and scan again"));
        if (!qc_scan_set_identified(scan, *field, error))
            return FALSE;
        g_string_append_printf(whole, "%s\x1D", *field);
    }
    scan->format = QC_SCAN_ECIA;
    scan->box = g_string_free(g_steal_pointer(&whole), FALSE);
    return TRUE;
}

gboolean qc_scan_read_ecia(QcScan *scan, GError **error)
{
    /* A scanner's prefix, the header, whatever came for RS, "06", and whatever came for GS. */
    g_autoptr(GRegex) header =
        g_regex_new("^.{0,3}\\[\\)>([^0-9A-Za-z]{0,3}|6|0?030)06([^0-9A-Za-z]{0,3})(.*)$",
                    G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(header, scan->text, 0, &match)) {
        if (g_regex_match_simple("^.{0,3}\\[\\)>", scan->text, 0, 0))
            return qc_fail(error, QC_ERROR_INPUT,
                           _("the label is not of format 06, or its start is lost; scan it again"));
        gboolean headless = strchr(scan->text, QC_SCAN_GS) && field_of(scan->text) != UNUSED;
        return !headless || read_fields(scan, scan->text, error);
    }
    g_autofree char *record_separator = g_match_info_fetch(match, 1);
    g_autofree char *separator = g_match_info_fetch(match, 2);
    g_autofree char *rest = g_match_info_fetch(match, 3);
    g_autoptr(GString) body = g_string_new(rest);
    if (!*separator)
        return qc_scan_refuse_unsplit(rest, error);
    cut_trailer(body, record_separator);
    return (*separator == QC_SCAN_GS || restore_separator(body, separator, error)) &&
           read_fields(scan, body->str, error);
}

gboolean qc_scan_read_single_field(QcScan *scan, GError **error)
{
    static const char sure[] = "^((1P|30P|1T|[345]S|1K|1[01]K).+|Q[0-9]{1,8}|(9|10)D[0-9]{4})$";
    if (!g_regex_match_simple(sure, scan->text, 0, 0)) {
        scan->doubtful = g_regex_match_simple("^[PKS].", scan->text, 0, 0);
        if (!scan->doubtful)
            return qc_scan_set(scan, QC_SCAN_LOT, scan->text, error);
    }
    return qc_scan_set_identified(scan, scan->text, error);
}
