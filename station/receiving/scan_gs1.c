/* GS1 labels: GS1-128, DataMatrix and QR, and the bracketed form that is printed under them. */
#include "station/receiving/scan_private.h"

#include <glib/gi18n.h>
#include <string.h>

#define DIGITS "0123456789"
/* GS, and the printable characters that GS1 allows in no value, so that each can stand for it. */
#define SEPARATORS "\x1D\x1E\x04#$@[\\]^`{|}~"

/* An application identifier's first two digits fix its length, and for some that of the value. */
typedef struct {
    int from, to;
    gsize digits, fixed_length;
} Prefix;

static const Prefix prefixes[] = {
    { 0, 0, 2, 18 },  { 1, 3, 2, 14 }, { 4, 4, 2, 16 }, { 10, 10, 2 },     { 11, 19, 2, 6 },
    { 20, 20, 2, 2 }, { 21, 22, 2 },   { 23, 25, 3 },   { 30, 30, 2 },     { 31, 36, 4, 6 },
    { 37, 37, 2 },    { 39, 39, 4 },   { 40, 40, 3 },   { 41, 41, 3, 13 }, { 42, 42, 3 },
    { 43, 43, 4 },    { 70, 70, 4 },   { 71, 71, 3 },   { 72, 72, 4 },     { 80, 82, 4 },
    { 90, 99, 2 },
};

static const struct {
    const char *identifier;
    QcScanField field;
    gsize longest;
} used[] = {
    { "00", QC_SCAN_PACKAGE, 18 },  { "01", QC_SCAN_GTIN, 14 },
    { "02", QC_SCAN_GTIN, 14 },     { "10", QC_SCAN_LOT, 20 },
    { "11", QC_SCAN_DATE_CODE, 6 }, { "21", QC_SCAN_SERIAL, 20 },
    { "30", QC_SCAN_QUANTITY, 8 },  { "37", QC_SCAN_QUANTITY, 8 },
    { "240", QC_SCAN_PART, 30 },    { "241", QC_SCAN_CUSTOMER_PART, 30 },
    { "400", QC_SCAN_ORDER, 30 },
};

static const Prefix *prefix_of(const char *field)
{
    gsize digits = strspn(field, DIGITS);
    int number = digits >= 2 ? (field[0] - '0') * 10 + field[1] - '0' : -1;
    for (gsize i = 0; i < G_N_ELEMENTS(prefixes); i++)
        if (number >= prefixes[i].from && number <= prefixes[i].to && digits >= prefixes[i].digits)
            return &prefixes[i];
    return NULL;
}

static gboolean check_digit_holds(const char *number, gsize length)
{
    int sum = 0;
    for (gsize i = 0; i < length; i++)
        sum += (number[length - 1 - i] - '0') * (i % 2 ? 3 : 1);
    return sum % 10 == 0;
}

/* Without the scanner's mark, a label shows by its GS or by a sound item or container number. */
static gboolean looks_like_gs1(const char *text)
{
    const Prefix *first = prefix_of(text);
    if (first && strchr(text, QC_SCAN_GS))
        return TRUE;
    return first && first->to <= 3 && strspn(text, DIGITS) >= 2 + first->fixed_length &&
           check_digit_holds(text + 2, first->fixed_length);
}

static gboolean set_field(QcScan *scan, const char *identifier, const char *value, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(used); i++) {
        if (!g_str_equal(identifier, used[i].identifier))
            continue;
        if (strlen(value) > used[i].longest ||
            (used[i].field == QC_SCAN_QUANTITY && value[strspn(value, DIGITS)]))
            return qc_scan_refuse_unsplit(value, error);
        return qc_scan_set(scan, used[i].field, value, error);
    }
    return TRUE;
}

/* Where no separator came at all, the last field may have swallowed those after it. */
static gboolean hides_another_field(const QcScan *scan, const char *identifier, const char *value)
{
    if (g_str_equal(identifier, "30") || g_str_equal(identifier, "37"))
        return !scan->fields[QC_SCAN_LOT] && g_regex_match_simple("^[0-9]+10[0-9]{3}", value, 0, 0);
    return !scan->quantity && g_regex_match_simple("^.{2,}3[07]0*[1-9][0-9]{0,7}$", value, 0, 0);
}

static gboolean read_fields(QcScan *scan, const char *text, GString *whole, GError **error)
{
    gboolean has_separators = strpbrk(text, SEPARATORS) != NULL;
    for (const char *p = text; *(p += strspn(p, SEPARATORS));) {
        const Prefix *prefix = prefix_of(p);
        if (!prefix || strspn(p + prefix->digits, DIGITS) < prefix->fixed_length)
            return qc_scan_refuse_unsplit(p, error);
        g_autofree char *identifier = g_strndup(p, prefix->digits);
        p += prefix->digits;
        gsize length = prefix->fixed_length ? prefix->fixed_length : strcspn(p, SEPARATORS);
        g_autofree char *value = g_strndup(p, length);
        if (!has_separators && !prefix->fixed_length &&
            hides_another_field(scan, identifier, value))
            return qc_scan_refuse_unsplit(value, error);
        if (!set_field(scan, identifier, value, error))
            return FALSE;
        g_string_append_printf(whole, "(%s)%s", identifier, value);
        p += length;
    }
    return TRUE;
}

gboolean qc_scan_read_gs1(QcScan *scan, gboolean marked, GError **error)
{
    g_autoptr(GRegex) bracket = g_regex_new(" *\\(([0-9]{2,4})\\) *", 0, 0, NULL);
    g_autofree char *text = g_regex_replace(bracket, scan->text, -1, 0, "\x1D\\1", 0, NULL);
    const char *start = text + (*text == '*');
    if (!marked && !(*start == QC_SCAN_GS && prefix_of(start + 1)) &&
        !looks_like_gs1(scan->text + (*text == '*')))
        return TRUE;
    g_autoptr(GString) whole = g_string_new(NULL);
    if (!read_fields(scan, start, whole, error))
        return FALSE;
    scan->format = QC_SCAN_GS1;
    scan->box = g_string_free(g_steal_pointer(&whole), FALSE);
    return TRUE;
}
