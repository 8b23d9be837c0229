/* qc_ini_edit(): one key changed, the rest of the user's file left as it was. */
#include "common/ini/ini_private.h"

#include <glib/gi18n.h>
#include <string.h>

static void append_entry(GString *out, const char *key, const char *value, gboolean quoted,
                         const char *comment)
{
    const char *quote = quoted ? "\"" : "";
    g_string_append_printf(out, "%s = %s%s%s%s%s\n", key, quote, value, quote, comment ? "  " : "",
                           comment ? comment : "");
}

static char *rewrite(const QcIni *ini, const char *section, const char *key, const char *value,
                     gboolean quoted)
{
    const QcIniSection *found = qc_ini_find_section(ini, section);
    const QcIniEntry *entry = qc_ini_find_entry(ini, section, key);
    GString *out = g_string_new(NULL);
    g_autofree char *copy = g_strdup(ini->text);
    guint number = 1;
    for (char *rest = copy; rest && *rest; number++) {
        const char *line = strsep(&rest, "\n");
        if (!entry || number < entry->line || number > entry->last_line)
            g_string_append_printf(out, "%s\n", line);
        if (value && found && number == (entry ? entry->line : found->last_line))
            append_entry(out, key, value, quoted, entry ? entry->comment : NULL);
    }
    if (value && !found) {
        g_string_append_printf(out, "%s[%s]\n", out->len > 0 ? "\n" : "", section);
        append_entry(out, key, value, quoted, NULL);
    }
    return g_string_free(out, FALSE);
}

static gboolean reads_back(const char *text, const QcIniCode *code, const char *section,
                           const char *key, const char *value)
{
    g_autoptr(QcIni) ini = qc_ini_parse_with_code("", text, code, NULL);
    return ini && g_strcmp0(qc_ini_get(ini, section, key), value) == 0;
}

char *qc_ini_edit(const QcIni *ini, const char *section, const char *key, const char *value,
                  GError **error)
{
    g_autofree char *words = g_strconcat(section, " ", key, " ", value, NULL);
    if (g_utf8_validate(words, -1, NULL) && !strpbrk(words, "\r\n")) {
        for (int quoted = FALSE; quoted <= TRUE; quoted++) {
            g_autofree char *text = rewrite(ini, section, key, value, quoted);
            if (reads_back(text, ini->code, section, key, value))
                return g_steal_pointer(&text);
        }
    }
    qc_ini_fail(ini, NULL, NULL, error,
                _("%s: this value cannot be written as one line of the file"), key);
    return NULL;
}
