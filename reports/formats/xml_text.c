#include "reports/formats/xml_text.h"

static const char *append_special(GString *out, const char *at)
{
    gunichar letter = g_utf8_get_char_validated(at, -1);
    gboolean broken = letter > 0x10ffff;
    if (letter == '<')
        g_string_append(out, "&lt;");
    else if (letter == '>')
        g_string_append(out, "&gt;");
    else if (letter == '&')
        g_string_append(out, "&amp;");
    else if (letter == '\t' || letter == '\n' || letter == '\r')
        g_string_append_printf(out, "&#%u;", letter);
    else if (broken || letter < ' ' || letter == 0xfffe || letter == 0xffff)
        g_string_append_unichar(out, 0xfffd);
    else
        g_string_append_unichar(out, letter);
    return broken ? at + 1 : g_utf8_next_char(at);
}

void qc_xml_append_text(GString *out, const char *text)
{
    while (*text) {
        const char *run = text;
        while (*text >= ' ' && *text <= '~' && *text != '<' && *text != '>' && *text != '&')
            text++;
        g_string_append_len(out, run, text - run);
        if (*text)
            text = append_special(out, text);
    }
}
