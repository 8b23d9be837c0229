#include "tests_seq/datasheet/search.h"

GRegex *qc_search_regex(const char *pattern)
{
    static GMutex lock;
    static GHashTable *compiled;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!compiled)
        compiled = g_hash_table_new(NULL, NULL);
    GRegex *regex = g_hash_table_lookup(compiled, pattern);
    if (!regex) {
        regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_RAW | G_REGEX_NEWLINE_LF, 0, NULL);
        g_hash_table_insert(compiled, (gpointer)pattern, regex);
    }
    return regex;
}

gboolean qc_search(const char *text, const char *pattern)
{
    return g_regex_match(qc_search_regex(pattern), text, 0, NULL);
}

char *qc_search_group(const char *text, const char *pattern, int group)
{
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(qc_search_regex(pattern), text, 0, &match)
               ? g_match_info_fetch(match, group)
               : NULL;
}

char *qc_search_replace(const char *text, const char *pattern, const char *with)
{
    return g_regex_replace(qc_search_regex(pattern), text, -1, 0, with, 0, NULL) ?: g_strdup("");
}

char *qc_search_tidy(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *tidy = g_string_new(NULL);
    guint count = 0;
    for (const char *p = valid; *p && count < 200; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p) == 0xF06D ? 0xB5 : g_utf8_get_char(p);
        gboolean blank = g_unichar_isspace(c) || !g_unichar_isprint(c);
        if (blank && (tidy->len == 0 || tidy->str[tidy->len - 1] == ' '))
            continue;
        g_string_append_unichar(tidy, blank ? ' ' : c);
        count++;
    }
    return g_strchomp(g_string_free(tidy, FALSE));
}
