#include "common/quantity.h"

#include "common/text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_TEXT = 100 };

typedef struct {
    const char *unit;
    const char *spelling; /* lower case */
    gboolean prefixed;
    guint factor;
} Spelling;

static const Spelling spellings[] = {
    { "A", "a", TRUE, 1 },          { "V", "v", TRUE, 1 },          { "ohm", "ohm", TRUE, 1 },
    { "ohm", "ohms", TRUE, 1 },     { "ohm", "ω", TRUE, 1 },        { "s", "s", TRUE, 1 },
    { "s", "sec", TRUE, 1 },        { "s", "min", FALSE, 60 },      { "s", "h", FALSE, 3600 },
    { "s", "d", FALSE, 86400 },     { "s", "second", FALSE, 1 },    { "s", "seconds", FALSE, 1 },
    { "s", "minute", FALSE, 60 },   { "s", "minutes", FALSE, 60 },  { "s", "hour", FALSE, 3600 },
    { "s", "hours", FALSE, 3600 },  { "s", "day", FALSE, 86400 },   { "s", "days", FALSE, 86400 },
    { "Hz", "hz", TRUE, 1 },        { "m", "m", TRUE, 1 },          { "cd/m2", "cd/m2", FALSE, 1 },
    { "cd/m2", "cd/m²", FALSE, 1 }, { "cd/m2", "cd/㎡", FALSE, 1 }, { "cd/m2", "nit", FALSE, 1 },
    { "cd/m2", "nits", FALSE, 1 },  { "degC", "degc", FALSE, 1 },   { "degC", "°c", FALSE, 1 },
    { "degC", "℃", FALSE, 1 },      { "degC", "c", FALSE, 1 },      { "%", "%", FALSE, 1 },
    { "", "", FALSE, 1 },
};

static const struct {
    const char *text; /* lower case */
    int exponent;
} prefixes[] = {
    { "", 0 },   { "p", -12 }, { "n", -9 }, { "u", -6 }, { "µ", -6 },
    { "μ", -6 }, { "m", -3 },  { "c", -2 }, { "k", 3 },  { "g", 9 },
};

/* Letter case may have been lost, so an M means what makes sense on a test bench. Only resistances
 * come in both milli and mega. */
static gboolean m_is_mega(const char *written, const char *unit)
{
    if (g_str_equal(unit, "Hz"))
        return !g_str_equal(written, "mHz");
    return g_str_equal(unit, "ohm") && written[0] == 'M';
}

static const Spelling *match_unit(const char *written, const char *unit, int *exponent)
{
    g_autofree char *lower = qc_text_name(written);
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        if (!g_str_equal(spellings[i].unit, unit))
            continue;
        for (gsize j = 0; j < (spellings[i].prefixed ? G_N_ELEMENTS(prefixes) : 1); j++) {
            if (!g_str_has_prefix(lower, prefixes[j].text) ||
                !g_str_equal(lower + strlen(prefixes[j].text), spellings[i].spelling))
                continue;
            gboolean mega = prefixes[j].exponent == -3 && m_is_mega(written, unit);
            *exponent = mega ? 6 : prefixes[j].exponent;
            return &spellings[i];
        }
    }
    return NULL;
}

/* Digits and the marks between them; the span ends with a digit. */
static gsize digits_span(const char *text)
{
    gsize length = 0;
    while (g_ascii_isdigit(text[length]) ||
           (text[length] && strchr(".,' ", text[length]) && g_ascii_isdigit(text[length + 1])))
        length++;
    return length;
}

/* "1,200" or "12.345.678": one kind of mark, with three digits after each. */
static gboolean is_grouped(const char *digits, gsize length)
{
    gsize first = MIN(strspn(digits, "0123456789"), length);
    if (first == 0 || first > 3 || first == length || digits[0] == '0' || (length - first) % 4)
        return FALSE;
    for (gsize i = first; i < length; i++)
        if ((i - first) % 4 == 0 ? digits[i] != digits[first] : !g_ascii_isdigit(digits[i]))
            return FALSE;
    return TRUE;
}

static gsize count_marks(const char *digits, gsize length)
{
    gsize marks = 0;
    for (gsize i = 0; i < length; i++)
        marks += !g_ascii_isdigit(digits[i]);
    return marks;
}

const char *qc_doubtful_mark(const char *text)
{
    const char *digits = text + (text[0] == '-' || text[0] == '+');
    gsize length = digits_span(digits);
    if (!is_grouped(digits, length) || count_marks(digits, length) != 1)
        return NULL;
    return strchr(".,", digits[length - 4]) ? digits + length - 4 : NULL;
}

/* Appends the number as C writes it. With @whole, "1.200" is grouped rather than decimal. */
static gboolean append_plain(GString *out, const char *digits, gsize length, gboolean whole)
{
    gsize point = length;
    if (!is_grouped(digits, length) || (!whole && count_marks(digits, length) == 1))
        for (gsize i = 0; i < length; i++)
            if (digits[i] == '.' || digits[i] == ',')
                point = i;
    if (length == 0 || (count_marks(digits, point) > 0 && !is_grouped(digits, point)))
        return FALSE;
    if (point < length &&
        (memchr(digits, digits[point], point) || count_marks(digits + point, length - point) > 1))
        return FALSE;
    for (gsize i = 0; i < length; i++)
        if (i == point || g_ascii_isdigit(digits[i]))
            g_string_append_c(out, i == point ? '.' : digits[i]);
    return TRUE;
}

static char *fold(const char *text)
{
    if (strnlen(text, LONGEST_TEXT + 1) > LONGEST_TEXT || !g_utf8_validate(text, -1, NULL))
        return g_strdup("");
    g_autofree char *folded = qc_text_fold(text);
    GString *out = g_string_new(folded);
    g_string_replace(out, "’", "'", 0);
    return g_string_free(out, FALSE);
}

static const char *read_exponent(const char *text, int *exponent)
{
    char *end = NULL;
    if (g_ascii_tolower(text[0]) != 'e' ||
        !g_ascii_isdigit(text[text[1] == '-' || text[1] == '+' ? 2 : 1]))
        return text;
    gint64 written = g_ascii_strtoll(text + 1, &end, 10);
    *exponent = (int)CLAMP(written, -9999, 9999);
    return end;
}

static gboolean fail_unit(const char *shown, const char *written, const char *unit, GError **error)
{
    if (!*unit)
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a plain number"), shown);
    if (!*written)
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" needs a unit, as in \"%s %s\""), shown,
                       shown, unit);
    return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" has the wrong unit: expected a value in %s"),
                   shown, unit);
}

static gboolean fail_ambiguous(const char *shown, const char *digits, GError **error)
{
    int head = (int)strcspn(digits, ",");
    const char *tail = digits + head + 1;
    return qc_fail(error, QC_ERROR_INPUT,
                   _("\"%s\" is ambiguous: the comma may mark decimals or thousands; "
                     "write %.*s.%.3s or %.*s%.3s"),
                   shown, head, digits, tail, head, digits, tail);
}

gboolean qc_quantity_parse(const char *text, const char *unit, double *value, GError **error)
{
    g_autofree char *folded = fold(text);
    g_autofree char *shown = qc_text_excerpt(text);
    g_autoptr(GString) number = g_string_new(folded[0] == '-' ? "-" : "");
    const char *digits = folded + (folded[0] == '-' || folded[0] == '+');
    gsize length = digits_span(digits);
    if (!append_plain(number, digits, length, FALSE))
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a number"), shown);
    const char *mark = qc_doubtful_mark(folded);
    if (mark && *mark == ',')
        return fail_ambiguous(shown, digits, error);

    int exponent = 0, prefix = 0;
    const char *written = read_exponent(digits + length, &exponent);
    written += strspn(written, " ");
    const Spelling *spelling = match_unit(written, unit, &prefix);
    if (!spelling)
        return fail_unit(shown, written, unit, error);
    if (g_str_has_prefix(written, "MOHM"))
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is ambiguous: write mohm or Mohm"), shown);

    /* The prefix joins the exponent, so the value is rounded once. */
    g_string_append_printf(number, "e%d", exponent + prefix);
    double result = g_ascii_strtod(number->str, NULL) * spelling->factor;
    if (!isfinite(result))
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is too large"), shown);
    *value = result;
    return TRUE;
}

gboolean qc_count_parse(const char *text, guint64 *value, GError **error)
{
    g_autofree char *folded = fold(text);
    g_autofree char *shown = qc_text_excerpt(text);
    g_autoptr(GString) number = g_string_new(NULL);
    gsize length = digits_span(folded);
    gboolean sound = !folded[length] && append_plain(number, folded, length, TRUE);
    const char *point = strchr(number->str, '.');
    if (!sound || point == number->str || (point && point[1 + strspn(point + 1, "0")]))
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not a whole number"), shown);
    if (point)
        g_string_truncate(number, point - number->str);
    if (!g_ascii_string_to_unsigned(number->str, 10, 0, G_MAXUINT64, value, NULL))
        return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is too large"), shown);
    return TRUE;
}

static gboolean takes_prefix(const char *unit)
{
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++)
        if (spellings[i].prefixed && g_str_equal(spellings[i].unit, unit))
            return TRUE;
    return FALSE;
}

char *qc_quantity_format(double value, const char *unit)
{
    static const char *const names[] = { "p", "n", "u", "m", "", "k", "M", "G" };
    enum { NO_PREFIX = 4 };
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    int step = 0;
    if (isnan(value))
        return g_strdup("-");
    unit = unit ? unit : "";
    /* Rounding comes first, so that 999.96 mA becomes 1 A. */
    double rounded = g_ascii_strtod(g_ascii_formatd(digits, sizeof digits, "%.3e", value), NULL);
    if (isfinite(rounded) && rounded != 0 && takes_prefix(unit)) {
        gboolean large_prefixes = g_str_equal(unit, "Hz") || g_str_equal(unit, "ohm");
        step = (int)floor((double)g_ascii_strtoll(strchr(digits, 'e') + 1, NULL, 10) / 3);
        step = CLAMP(step, -NO_PREFIX, large_prefixes ? 3 : 0);
    }
    g_ascii_formatd(digits, sizeof digits, "%.9g", rounded == 0 ? 0 : rounded / pow(1000, step));
    return g_strconcat(digits, *unit ? " " : "", names[NO_PREFIX + step], unit, NULL);
}
