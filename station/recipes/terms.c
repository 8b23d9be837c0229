#include "station/recipes/terms.h"

#define DIGEST_DIGITS 16
#define NAMED_KEYS 6

static int compare_keys(gconstpointer left, gconstpointer right, gpointer unused)
{
    return strcmp(left, right);
}

QcTerms *qc_terms_new(void)
{
    return g_tree_new_full(compare_keys, NULL, g_free, g_free);
}

void qc_terms_set(QcTerms *terms, const char *key, const char *value)
{
    if (value)
        g_tree_replace(terms, g_strdup(key), g_strdup(value));
    else
        g_tree_remove(terms, key);
}

static char *with_single_spaces(const char *text)
{
    GString *single = g_string_new(NULL);
    for (; *text; text++)
        if (!g_ascii_isspace(*text) || !g_ascii_isspace(text[1]))
            g_string_append_c(single, g_ascii_isspace(*text) ? ' ' : *text);
    return g_string_free(single, FALSE);
}

void qc_terms_add_section(QcTerms *terms, const char *prefix, QcIni *ini, const char *section)
{
    if (!qc_ini_has(ini, section, NULL))
        return;
    for (const char *const *key = qc_ini_keys(ini, section); *key; key++)
        g_tree_replace(terms, g_strconcat(prefix, section, ".", *key, NULL),
                       with_single_spaces(qc_ini_get(ini, section, *key)));
}

static gboolean add_to_checksum(gpointer key, gpointer value, gpointer checksum)
{
    g_checksum_update(checksum, key, (gssize)strlen(key) + 1);
    g_checksum_update(checksum, value, (gssize)strlen(value) + 1);
    return FALSE;
}

char *qc_terms_digest(QcTerms *terms)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_tree_foreach(terms, add_to_checksum, checksum);
    return g_strndup(g_checksum_get_string(checksum), DIGEST_DIGITS);
}

static void clear_difference(gpointer data)
{
    QcDifference *difference = data;
    g_free(difference->key);
    g_free(difference->was);
    g_free(difference->now);
}

GArray *qc_terms_compare(QcTerms *was, QcTerms *now)
{
    GArray *differences = g_array_new(FALSE, FALSE, sizeof(QcDifference));
    g_array_set_clear_func(differences, clear_difference);
    GTreeNode *old = g_tree_node_first(was), *new = g_tree_node_first(now);
    while (old || new) {
        int order = !old ? 1 : !new ? -1 : strcmp(g_tree_node_key(old), g_tree_node_key(new));
        const char *key = g_tree_node_key(order <= 0 ? old : new);
        const char *before = g_tree_lookup(was, key), *after = g_tree_lookup(now, key);
        if (g_strcmp0(before, after) != 0) {
            QcDifference difference = { g_strdup(key), g_strdup(before), g_strdup(after) };
            g_array_append_val(differences, difference);
        }
        old = order <= 0 ? g_tree_node_next(old) : old;
        new = order >= 0 ? g_tree_node_next(new) : new;
    }
    return differences;
}

char *qc_differences_name(const GArray *differences, gsize skip)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(differences->len, NAMED_KEYS); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "",
                               g_array_index(differences, QcDifference, i).key + skip);
    g_string_append(text, differences->len > NAMED_KEYS ? ", ..." : "");
    return g_string_free(text, FALSE);
}
