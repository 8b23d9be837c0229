#include "tests_seq/profile/limit_text.h"

#include "common/quantity.h"
#include "common/text.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define NO_LIMIT ((QcLimit){ NAN, NAN, NAN })

typedef struct {
    const QcIni *ini;
    const char *unit;
    QcLimit limit, warning; /* a bare `warn` waits in warning.typ */
} Reader;

static const char *unit_in(const char *amount)
{
    return amount + strspn(amount, "+-0123456789., ");
}

/* A number with no unit takes that of @last, the final amount of its range. Where that has none
 * either, only volts are assumed: no other prefix is ever meant. */
static gboolean read_amount(const Reader *reader, const char *amount, const char *last,
                            double *value, GError **error)
{
    const char *unit = *unit_in(last) || !g_str_equal(reader->unit, "V") ? unit_in(last) : "V";
    g_autofree char *whole = g_strjoin(" ", amount, *unit_in(amount) ? "" : unit, NULL);
    return qc_ini_parse_quantity(reader->ini, g_strstrip(whole), reader->unit, value, error);
}

/* 0.29 - 0.04 must be the 0.25 that a person would have written. */
static double as_decimal(double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.12g", value), NULL);
}

static gboolean read_tolerance(Reader *reader, char **amounts, GError **error)
{
    gboolean relative = g_str_has_suffix(amounts[1], "%") && !g_str_equal(reader->unit, "%");
    double middle = 0, side = 0;
    if (!read_amount(reader, amounts[0], amounts[relative ? 0 : 1], &middle, error) ||
        !(relative ? qc_ini_parse_quantity(reader->ini, amounts[1], "%", &side, error)
                   : read_amount(reader, amounts[1], amounts[0], &side, error)))
        return FALSE;
    side = relative ? fabs(middle) * side / 100 : side;
    reader->limit = (QcLimit){ as_decimal(middle - side), middle, as_decimal(middle + side) };
    return TRUE;
}

static gboolean read_in_order(Reader *reader, char **amounts, GError **error)
{
    guint count = g_strv_length(amounts);
    double *values[] = { &reader->limit.min, count == 3 ? &reader->limit.typ : &reader->limit.max,
                         &reader->limit.max };
    for (guint i = 0; i < count; i++)
        if (!g_regex_match_simple("^[-–—](\\s|$)", amounts[i], 0, 0) &&
            !read_amount(reader, amounts[i], amounts[count - 1], values[i], error))
            return FALSE;
    return TRUE;
}

/* What stands before the first of the words min, typ, max and warn. */
static gboolean read_range(Reader *reader, const char *text, GError **error)
{
    g_auto(GStrv) around = g_regex_split_simple("\\s*(?:±|\\+/-|\\+-)\\s*", text, 0, 0);
    g_auto(GStrv) columns = g_regex_split_simple("\\s*/(?!m)\\s*", text, 0, 0);
    g_auto(GStrv) ends = g_regex_split_simple(
        "\\s*(?:~|〜|…|\\.\\.\\.?|\\bto\\b)\\s*|(?<=[^\\s~eEo.])\\s*[-–—]\\s*(?=[+\\d])", text, 0,
        0);
    if (g_strv_length(around) == 2)
        return read_tolerance(reader, around, error);
    if (g_strv_length(columns) == 3)
        return read_in_order(reader, columns, error);
    if (g_strv_length(ends) == 2)
        return read_in_order(reader, ends, error);
    g_autofree char *shown = qc_text_excerpt(text);
    return qc_fail(
        error, QC_ERROR_INPUT,
        _("\"%s\" does not say which limit it is: put min, typ or max before each value"), shown);
}

static double *place_of(Reader *reader, const char *word)
{
    g_autofree char *name = qc_text_name(word);
    QcLimit *limit = g_str_has_prefix(name, "warn") ? &reader->warning : &reader->limit;
    if (strstr(name, "min") || strchr(name, '>') || strstr(name, "≥"))
        return &limit->min;
    if (strstr(name, "max") || strchr(name, '<') || strstr(name, "≤"))
        return &limit->max;
    return &limit->typ;
}

/* The words split the list, not the commas: those may be decimal ones. */
static gboolean read_words(Reader *reader, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "[,;\\s]*((?:\\bwarn\\s*)?(?:\\b(?:min|max)(?![a-z])|[<>]=?|[≤≥])|\\b(?:typ|warn)(?![a-z]))"
        "[.:]?",
        text, G_REGEX_CASELESS, 0);
    if ((!parts[0] || *parts[0]) && !read_range(reader, parts[0] ? parts[0] : "", error))
        return FALSE;
    for (char **part = parts + 1; parts[0] && *part; part += 2) {
        double *value = place_of(reader, *part);
        if (!isnan(*value))
            return qc_fail(error, QC_ERROR_INPUT, _("%s is given twice"), *part);
        if (!part[1] || !*g_strstrip(part[1]))
            return qc_fail(error, QC_ERROR_INPUT, _("%s has no value"), *part);
        if (!qc_ini_parse_quantity(reader->ini, part[1], reader->unit, value, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean place_bare_warning(Reader *reader, GError **error)
{
    QcLimit *warning = &reader->warning;
    double value = warning->typ;
    if (isnan(value))
        return TRUE;
    gboolean current = g_str_equal(reader->unit, "A"), light = g_str_equal(reader->unit, "cd/m2");
    gboolean ceiling = current || value > reader->limit.typ;
    if (!ceiling && !light && !(value < reader->limit.typ))
        return qc_fail(error, QC_ERROR_INPUT, _("write warn min or warn max"));
    double *side = ceiling ? &warning->max : &warning->min;
    if (!isnan(*side))
        return qc_fail(error, QC_ERROR_INPUT, _("warn is given twice"));
    *side = value;
    warning->typ = NAN;
    return TRUE;
}

static gboolean check_order(const Reader *reader, GError **error)
{
    const QcLimit *limit = &reader->limit, *warning = &reader->warning;
    if (limit->min > limit->max || warning->min > warning->max)
        return qc_fail(error, QC_ERROR_INPUT, _("min is above max"));
    if (qc_limit_is_passed(limit, limit->typ))
        return qc_fail(error, QC_ERROR_INPUT, _("typ is outside min to max"));
    if (qc_limit_is_passed(limit, warning->min) || qc_limit_is_passed(limit, warning->max))
        return qc_fail(error, QC_ERROR_INPUT, _("warn is outside min to max, where a unit fails"));
    if (warning->min < 0 || warning->max < 0)
        return qc_fail(error, QC_ERROR_INPUT, _("warn cannot be negative"));
    return TRUE;
}

gboolean qc_profile_read_warned_limit(QcIni *ini, const char *section, const char *key,
                                      const char *unit, QcLimit *limit, QcLimit *warning,
                                      GError **error)
{
    const char *text = qc_ini_get(ini, section, key);
    Reader reader = { ini, unit, NO_LIMIT, NO_LIMIT };
    g_autoptr(GError) cause = NULL;
    if (!text)
        return TRUE;
    if (!read_words(&reader, text, &cause) || !place_bare_warning(&reader, &cause) ||
        !check_order(&reader, &cause))
        return qc_ini_fail(ini, section, key, error, "%s: %s", key, cause->message);
    if (!warning && qc_limit_has_figure(&reader.warning))
        return qc_ini_fail(ini, section, key, error, _("%s takes no warn"), key);
    *limit = reader.limit;
    if (warning)
        *warning = reader.warning;
    return TRUE;
}

gboolean qc_profile_read_limit(QcIni *ini, const char *section, const char *key, const char *unit,
                               QcLimit *limit, GError **error)
{
    return qc_profile_read_warned_limit(ini, section, key, unit, limit, NULL, error);
}

gboolean qc_limit_has_figure(const QcLimit *limit)
{
    return !isnan(limit->min) || !isnan(limit->typ) || !isnan(limit->max);
}

gboolean qc_limit_is_passed(const QcLimit *limit, double value)
{
    return value < limit->min || value > limit->max;
}

char *qc_limit_write(const QcLimit *limit, const char *unit)
{
    static const char *const words[] = { "min", "typ", "max" };
    const double values[] = { limit->min, limit->typ, limit->max };
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(values); i++) {
        g_autofree char *amount = qc_quantity_format(values[i], unit);
        if (!isnan(values[i]))
            g_string_append_printf(text, "%s%s %s", text->len ? ", " : "", words[i], amount);
    }
    return g_string_free(text, FALSE);
}
