#include "common/phrase.h"

#include "common/json_writer.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>

/* A stored phrase may come from another station's file, so it is bounded and never reaches
 * printf. */
enum { MOST_BYTES = 4096, MOST_DEPTH = 16, MOST_WIDTH = 64 };

typedef struct {
    guint position; /* from 1, as in "%2$s"; 0 for the next in turn */
    gboolean zeros, sign, wide;
    int width, precision;
    char letter;
} Conversion;

static int read_digits(const char **cursor)
{
    int value = 0;
    for (; g_ascii_isdigit(**cursor); ++*cursor)
        value = MIN(value * 10 + (**cursor - '0'), MOST_BYTES);
    return value;
}

/* Moves @cursor from a percent sign to what follows its conversion. */
static Conversion read_conversion(const char **cursor)
{
    Conversion conversion = { .precision = -1 };
    const char *start = *cursor + 1, *p = start;
    guint position = read_digits(&p);
    conversion.position = *p == '$' ? position : 0;
    for (p = *p == '$' ? p + 1 : start; *p && strchr("0+-# ", *p); p++) {
        conversion.zeros |= *p == '0';
        conversion.sign |= *p == '+';
    }
    conversion.width = read_digits(&p);
    if (*p == '.') {
        p++;
        conversion.precision = read_digits(&p);
    }
    for (; *p && strchr("hlzjt", *p); p++)
        conversion.wide |= *p == 'l' ? sizeof(long) == 8 || p[1] == 'l'
                                     : *p == 'j' || (*p != 'h' && sizeof(gsize) == 8);
    conversion.letter = *p;
    *cursor = *p ? p + 1 : p;
    return conversion;
}

static gboolean is_one_of(const Conversion *conversion, const char *letters)
{
    return conversion->letter && strchr(letters, conversion->letter);
}

/* NULL for plain text. */
static JsonNode *parse(const char *phrase)
{
    gboolean likely = g_str_has_prefix(phrase, "[\"") && g_str_has_suffix(phrase, "]");
    return likely && strlen(phrase) <= MOST_BYTES ? json_from_string(phrase, NULL) : NULL;
}

static void write_text(QcJson *json, const char *text, int most_bytes)
{
    g_autoptr(JsonNode) inner = text && most_bytes < 0 ? parse(text) : NULL;
    g_autofree char *part = text && most_bytes >= 0 ? g_strndup(text, most_bytes) : NULL;
    if (inner)
        g_string_append_printf(json->out, ",%s", text);
    else
        qc_json_string(json, NULL, part ? part : text);
}

static gboolean write_whole(QcJson *json, gint64 value, gboolean is_signed)
{
    qc_json_int(json, NULL, value);
    return fabs((double)value) < 9e15 && (is_signed || value >= 0);
}

/* FALSE at what a phrase cannot hold, such as "%*d" or a number of 17 digits. */
static gboolean write_figures(QcJson *json, const char *format, va_list arguments)
{
    gboolean held = TRUE;
    while (held && (format = strchr(format, '%'))) {
        Conversion next = read_conversion(&format);
        gboolean is_signed = is_one_of(&next, "di");
        if (next.position || !is_one_of(&next, "%sdiuxXfge"))
            return FALSE;
        if (next.letter == 's') {
            write_text(json, va_arg(arguments, const char *), next.precision);
        } else if (is_one_of(&next, "fge")) {
            qc_json_number(json, NULL, va_arg(arguments, double));
        } else if (next.letter != '%' && next.wide) {
            held = write_whole(json, va_arg(arguments, gint64), is_signed);
        } else if (next.letter != '%') {
            int value = va_arg(arguments, int);
            qc_json_int(json, NULL, is_signed ? (gint64)value : (gint64)(guint)value);
        }
    }
    return held;
}

char *qc_phrase_valist(const char *format, va_list arguments)
{
    if (!strchr(format, '%') || g_str_equal(format, "%s"))
        return g_strdup_vprintf(format, arguments);
    g_autoptr(GString) out = g_string_new(NULL);
    QcJson json = { out };
    va_list copy;
    va_copy(copy, arguments);
    qc_json_begin_array(&json, NULL);
    qc_json_string(&json, NULL, format);
    gboolean whole = write_figures(&json, format, copy);
    qc_json_end_array(&json);
    va_end(copy);
    return whole && out->len <= MOST_BYTES ? g_strdup(out->str)
                                           : g_strdup_vprintf(format, arguments);
}

char *qc_phrase(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *phrase = qc_phrase_valist(format, arguments);
    va_end(arguments);
    return phrase;
}

/* A plain sentence in the form that is translated inside another. */
static char *as_term(const char *phrase)
{
    g_autoptr(JsonNode) parsed = parse(phrase);
    if (parsed || strchr(phrase, '%'))
        return g_strdup(phrase);
    QcJson json = { g_string_new("[") };
    qc_json_string(&json, NULL, phrase);
    return g_string_free(g_string_append_c(json.out, ']'), FALSE);
}

char *qc_phrase_join(const char *first, const char *separator, const char *second)
{
    if (!first)
        return g_strdup(second);
    static const char format[] = "%s%s%s";
    g_autofree char *one = as_term(first), *other = as_term(second);
    return qc_phrase(format, one, separator, other);
}

static void append_number(GString *out, const Conversion *conversion, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE], format[16];
    gint64 whole = fabs(value) < 9e18 ? (gint64)value : 0;
    g_snprintf(format, sizeof format, "%%.%d%c",
               conversion->precision < 0 ? 6 : MIN(conversion->precision, 17), conversion->letter);
    if (is_one_of(conversion, "fge"))
        g_ascii_formatd(text, sizeof text, format, value);
    else if (is_one_of(conversion, "xX"))
        g_snprintf(text, sizeof text,
                   conversion->letter == 'x' ? "%" G_GINT64_MODIFIER "x"
                                             : "%" G_GINT64_MODIFIER "X",
                   whole);
    else
        g_snprintf(text, sizeof text, "%" G_GINT64_FORMAT, whole);
    g_string_append(out, conversion->sign && value >= 0 ? "+" : "");
    for (int length = (int)strlen(text); length < MIN(conversion->width, MOST_WIDTH); length++)
        g_string_append_c(out, conversion->zeros ? '0' : ' ');
    g_string_append(out, text);
}

static const char *look_up(const char *english, gboolean translated)
{
    return translated && *english ? _(english) : english;
}

/* NOLINTNEXTLINE(misc-no-recursion): bounded by MOST_DEPTH */
static void append_phrase(GString *out, JsonArray *parts, gboolean translated, guint depth)
{
    guint count = json_array_get_length(parts), turn = 0;
    JsonNode *code = count > 0 && depth < MOST_DEPTH ? json_array_get_element(parts, 0) : NULL;
    if (!code || json_node_get_value_type(code) != G_TYPE_STRING)
        return;
    for (const char *p = look_up(json_node_get_string(code), translated); *p;) {
        if (*p != '%' || p[1] == '%') {
            g_string_append_c(out, *p);
            p += *p == '%' ? 2 : 1;
            continue;
        }
        Conversion conversion = read_conversion(&p);
        guint index = conversion.position ? conversion.position : ++turn;
        JsonNode *figure = index < count ? json_array_get_element(parts, index) : NULL;
        GType type = figure ? json_node_get_value_type(figure) : G_TYPE_INVALID;
        if (type == JSON_TYPE_ARRAY)
            append_phrase(out, json_node_get_array(figure), translated, depth + 1);
        else if (type == G_TYPE_STRING)
            g_string_append(out, json_node_get_string(figure));
        else if (type == G_TYPE_INT64 || type == G_TYPE_DOUBLE)
            append_number(out, &conversion, json_node_get_double(figure));
        else
            g_string_append_c(out, '-');
    }
}

static char *word(const char *phrase, gboolean translated)
{
    g_autoptr(JsonNode) parsed = phrase ? parse(phrase) : NULL;
    if (!parsed)
        return phrase ? g_strdup(look_up(phrase, translated)) : NULL;
    GString *out = g_string_new(NULL);
    append_phrase(out, json_node_get_array(parsed), translated, 0);
    return g_string_free(out, FALSE);
}

char *qc_phrase_text(const char *phrase)
{
    return word(phrase, TRUE);
}

char *qc_phrase_english(const char *phrase)
{
    return word(phrase, FALSE);
}

void qc_phrase_keep(const char *phrase, char **english, char **kept)
{
    char *sentence = qc_phrase_english(phrase);
    char *copy = g_strcmp0(sentence, phrase) != 0 ? g_strdup(phrase) : NULL;
    g_free(*english);
    g_free(*kept);
    *english = sentence;
    *kept = copy;
}

char *qc_phrase_show(const char *english, const char *kept)
{
    return qc_phrase_text(kept ? kept : english);
}
