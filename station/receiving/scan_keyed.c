/* The labels of LCSC and TME, which name each field by a key. */
#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
    const char *key;
    QcScanField field;
} Key;

static const Key lcsc_keys[] = {
    { "pm", QC_SCAN_PART },
    { "pc", QC_SCAN_SELLER_PART },
    { "mc", QC_SCAN_CUSTOMER_PART },
    { "qty", QC_SCAN_QUANTITY },
    { "on", QC_SCAN_SELLER_ORDER },
    { "pbn", QC_SCAN_PACKING_LIST },
    { NULL },
};

static const Key tme_keys[] = {
    { "MPN", QC_SCAN_PART },  { "PN", QC_SCAN_SELLER_PART },  { "QTY", QC_SCAN_QUANTITY },
    { "CPO", QC_SCAN_ORDER }, { "PO", QC_SCAN_SELLER_ORDER }, { NULL },
};

/* Splits @text where @between matches, and each pair at its first colon. */
static gboolean read_pairs(QcScan *scan, const char *text, const char *between, const Key *keys,
                           GError **error)
{
    g_auto(GStrv) pairs = g_regex_split_simple(between, text, 0, 0);
    for (char **pair = pairs; *pair; pair++) {
        g_auto(GStrv) halves = g_strsplit(*pair, ":", 2);
        for (const Key *key = keys; key->key && g_strv_length(halves) == 2; key++)
            if (g_ascii_strcasecmp(g_strstrip(halves[0]), key->key) == 0 &&
                !qc_scan_set(scan, key->field, halves[1], error))
                return FALSE;
    }
    scan->box = g_strdup(text);
    return TRUE;
}

gboolean qc_scan_read_lcsc(QcScan *scan, GError **error)
{
    if (!g_regex_match_simple("^.{0,3}\\{(.*,)? *(pbn|on|pc|pm|qty) *:", scan->text,
                              G_REGEX_CASELESS, 0))
        return TRUE;
    const char *start = strchr(scan->text, '{') + 1, *end = strrchr(start, '}');
    if (!end)
        return qc_fail(error, QC_ERROR_INPUT, _("the label's end is lost; scan it again"));
    g_autofree char *inside = g_strndup(start, end - start);
    scan->format = QC_SCAN_LCSC;
    /* A part number may hold a comma. */
    return read_pairs(scan, inside, ",(?= *[A-Za-z_]+ *:)", lcsc_keys, error);
}

/* The Data Matrix: ECIA's identifiers between spaces, and "MPN" before the maker's number. */
static gboolean read_tme_matrix(QcScan *scan, GError **error)
{
    g_auto(GStrv) words = g_strsplit(scan->text, " ", -1);
    for (char **word = words; *word; word++) {
        gboolean done = g_str_has_prefix(*word, "1PMPN")
                            ? qc_scan_set(scan, QC_SCAN_PART, *word + strlen("1PMPN"), error)
                            : qc_scan_set_identified(scan, *word, error);
        if (!done)
            return FALSE;
    }
    scan->box = g_strdup(scan->text);
    return TRUE;
}

gboolean qc_scan_read_tme(QcScan *scan, GError **error)
{
    const char *text = scan->text + (scan->text[0] == '*');
    gboolean is_matrix = g_regex_match_simple("^P.+1PMPN|^1PMPN.* Q[0-9]", text, 0, 0);
    if (!is_matrix && !g_regex_match_simple("^(?=.*QTY:).*PN:", text, G_REGEX_CASELESS, 0))
        return TRUE;
    if (!strchr(text, ' '))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the label cannot be split safely, as its spaces are lost; set the "
                         "scanner to send them"));
    scan->format = QC_SCAN_TME;
    return is_matrix ? read_tme_matrix(scan, error)
                     : read_pairs(scan, text, " +(?=[A-Za-z]+:|(?i:RoHS)\\b)", tme_keys, error);
}
