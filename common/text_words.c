/* The part of text.h that tidies and compares words. */
#include "common/text.h"

#include <string.h>

enum { EXCERPT_CHARS = 60, LONGEST_NAME = 64 };

/* The joiners U+200C and U+200D are left alone: some scripts spell with them. */
static gboolean is_invisible(gunichar c)
{
    return c == 0xFEFF || c == 0x2060 || c == 0xAD || c == 0x200B || c == 0x200E || c == 0x200F ||
           (c >= 0x202A && c <= 0x202E);
}

char *qc_text_trim(const char *utf8)
{
    const char *start = NULL, *end = NULL;
    for (const char *p = utf8; *p; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        if (g_unichar_isspace(c) || is_invisible(c))
            continue;
        start = start ? start : p;
        end = g_utf8_next_char(p);
    }
    return start ? g_strndup(start, end - start) : g_strdup("");
}

char *qc_text_fold(const char *utf8)
{
    GString *out = g_string_new(NULL);
    for (const char *p = utf8; *p; p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        if (c >= 0xFF01 && c <= 0xFF5E)
            g_string_append_c(out, (char)(c - 0xFEE0));
        else if (c == 0x2212)
            g_string_append_c(out, '-');
        else if (g_unichar_isspace(c))
            g_string_append_c(out, ' ');
        else if (!is_invisible(c))
            g_string_append_unichar(out, c);
    }
    return g_strstrip(g_string_free(out, FALSE));
}

char *qc_text_name(const char *utf8)
{
    g_autofree char *folded = qc_text_fold(utf8);
    GString *out = g_string_new(NULL);
    for (const char *p = folded; *p; p = g_utf8_next_char(p))
        if (p[0] != ' ' || p[1] != ' ')
            g_string_append_unichar(out, g_unichar_tolower(g_utf8_get_char(p)));
    return g_string_free(out, FALSE);
}

char *qc_text_excerpt(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, (gssize)strnlen(text, 8 * EXCERPT_CHARS));
    GString *out = g_string_new(NULL);
    const char *p = valid;
    for (guint count = 0; *p && count < EXCERPT_CHARS; count++, p = g_utf8_next_char(p)) {
        gunichar c = g_utf8_get_char(p);
        g_string_append_unichar(out, g_unichar_iscntrl(c) ? ' ' : c);
    }
    if (*p)
        g_string_append(out, "...");
    return g_string_free(out, FALSE);
}

/* Edits between two words; swapping two neighbours counts as one. */
static guint edit_distance(const char *a, const char *b)
{
    gsize rows = strlen(a), columns = strlen(b);
    if (rows > LONGEST_NAME || columns > LONGEST_NAME)
        return G_MAXUINT;
    guint cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (gsize i = 0; i <= rows; i++) {
        for (gsize j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            guint best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[rows][columns];
}

const char *qc_text_nearest(const char *word, const char *const *names)
{
    g_autofree char *wanted = qc_text_name(word);
    const char *nearest = NULL;
    guint best = CLAMP(strlen(wanted) / 3, 1, 4) + 1;
    for (; *names; names++) {
        g_autofree char *name = qc_text_name(*names);
        guint distance = edit_distance(wanted, name);
        if (distance < best) {
            best = distance;
            nearest = *names;
        }
    }
    return nearest;
}
