#include "common/json_writer.h"

#include "common/number.h"

#include <math.h>
#include <string.h>

/* JSON allows DEL and U+0080 to U+009F as they are, but a terminal would act on them. */
static gboolean needs_escape(const char *text)
{
    guchar byte = (guchar)*text;
    return byte < ' ' || byte == '"' || byte == '\\' || byte == 0x7f ||
           (byte == 0xc2 && (guchar)text[1] < 0xa0);
}

static void append_escaped(GString *out, const char *text)
{
    g_autofree char *mended = NULL;
    if (!g_utf8_validate(text, -1, NULL))
        text = mended = g_utf8_make_valid(text, -1);
    g_string_append_c(out, '"');
    while (*text) {
        const char *run = text;
        while (!needs_escape(text))
            text++;
        g_string_append_len(out, run, text - run);
        if (!*text)
            break;
        if (*text == '\n')
            g_string_append(out, "\\n");
        else if (*text == '"' || *text == '\\')
            g_string_append_printf(out, "\\%c", *text);
        else
            g_string_append_printf(out, "\\u%04x", g_utf8_get_char(text));
        text = g_utf8_next_char(text);
    }
    g_string_append_c(out, '"');
}

static void break_line(QcJson *json)
{
    if (!json->pretty)
        return;
    g_string_append_c(json->out, '\n');
    for (guint level = 0; level < json->depth; level++)
        g_string_append_len(json->out, "  ", 2);
}

static void begin_value(QcJson *json, const char *key)
{
    if (json->follows_value && json->depth > 0)
        g_string_append_c(json->out, ',');
    if (json->depth > 0)
        break_line(json);
    if (key) {
        append_escaped(json->out, key);
        g_string_append_len(json->out, ": ", json->pretty ? 2 : 1);
    }
    json->follows_value = TRUE;
}

static void open_container(QcJson *json, const char *key, char bracket)
{
    begin_value(json, key);
    g_string_append_c(json->out, bracket);
    json->depth++;
    json->follows_value = FALSE;
}

static void close_container(QcJson *json, char bracket)
{
    json->depth--;
    if (json->follows_value)
        break_line(json);
    g_string_append_c(json->out, bracket);
    json->follows_value = TRUE;
}

void qc_json_begin_object(QcJson *json, const char *key)
{
    open_container(json, key, '{');
}

void qc_json_end_object(QcJson *json)
{
    close_container(json, '}');
}

void qc_json_begin_array(QcJson *json, const char *key)
{
    open_container(json, key, '[');
}

void qc_json_end_array(QcJson *json)
{
    close_container(json, ']');
}

void qc_json_null(QcJson *json, const char *key)
{
    begin_value(json, key);
    g_string_append_len(json->out, "null", 4);
}

void qc_json_string(QcJson *json, const char *key, const char *value)
{
    if (!value) {
        qc_json_null(json, key);
        return;
    }
    begin_value(json, key);
    append_escaped(json->out, value);
}

void qc_json_number(QcJson *json, const char *key, double value)
{
    if (!isfinite(value)) {
        qc_json_null(json, key);
        return;
    }
    char text[QC_NUMBER_SIZE];
    begin_value(json, key);
    g_string_append_len(json->out, text, (gssize)qc_number_format(value, text));
}

void qc_json_int(QcJson *json, const char *key, gint64 value)
{
    qc_json_number(json, key, (double)value);
}

void qc_json_bool(QcJson *json, const char *key, gboolean value)
{
    begin_value(json, key);
    g_string_append(json->out, value ? "true" : "false");
}
