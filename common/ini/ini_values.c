/* The typed getters of ini.h, and the search for names that nobody asked for. */
#include "common/ini/ini_private.h"
#include "common/quantity.h"
#include "common/text.h"

#include <glib/gi18n.h>

gboolean qc_ini_fail(const QcIni *ini, const char *section, const char *key, GError **error,
                     const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const QcIniSection *found = section ? qc_ini_find_section(ini, section) : NULL;
    const QcIniEntry *entry = found ? qc_ini_find_entry(ini, section, key) : NULL;
    guint line = found ? found->line : 1;
    return qc_fail(error, QC_ERROR_INPUT, "%s:%u: %s", ini->name, entry ? entry->line : line,
                   cause);
}

const char *qc_ini_get(QcIni *ini, const char *section, const char *key)
{
    g_autofree char *name = qc_text_name(section);
    GHashTable *keys = g_hash_table_lookup(ini->asked, name);
    if (!keys) {
        keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        g_hash_table_insert(ini->asked, g_steal_pointer(&name), keys);
    }
    if (key)
        g_hash_table_add(keys, qc_text_name(key));
    const QcIniEntry *entry = qc_ini_find_entry(ini, section, key);
    return entry ? entry->value : NULL;
}

char *qc_ini_dup(QcIni *ini, const char *section, const char *key)
{
    const char *text = qc_ini_get(ini, section, key);
    return text && *text ? g_strdup(text) : NULL;
}

char *qc_ini_get_code(QcIni *ini, const char *section, const char *key, guint *line)
{
    const char *value = qc_ini_get(ini, section, key);
    const QcIniEntry *entry = qc_ini_find_entry(ini, section, key);
    if (entry)
        *line = entry->line;
    return g_strdup(entry && entry->code ? entry->code->str : value);
}

/* Reads @text with the doubtful @mark in it replaced by @with. */
static gboolean read_as(const char *text, const char *mark, const char *with, const char *unit,
                        double *value, GError **error)
{
    g_autofree char *plain = g_strdup_printf("%.*s%s%s", (int)(mark - text), text, with, mark + 1);
    return qc_quantity_parse(plain, unit, value, error);
}

gboolean qc_ini_parse_quantity(const QcIni *ini, const char *text, const char *unit, double *value,
                               GError **error)
{
    const char *mark = qc_doubtful_mark(text);
    if (!mark || ini->comma_votes <= 0)
        return qc_quantity_parse(text, unit, value, error);
    if (*mark == ',')
        return read_as(text, mark, ".", unit, value, error);
    int head = (int)(mark - text);
    return qc_fail(
        error, QC_ERROR_INPUT,
        _("\"%.*s\" is ambiguous in a file with decimal commas; write %.*s,%.3s or %.*s%.3s"),
        head + 4, text, head, text, mark + 1, head, text, mark + 1);
}

/* "910,000 ohm" is clear where 910 ohm is out of range and the file's decimal mark is the other. */
static gboolean read_as_thousands(const QcIni *ini, const char *text, const char *unit, double min,
                                  double max, double *value)
{
    const char *mark = qc_doubtful_mark(text);
    return mark && (*mark == '.') == (ini->comma_votes > 0) &&
           read_as(text, mark, ".", unit, value, NULL) && *value < min &&
           read_as(text, mark, "", unit, value, NULL) && *value >= min && *value <= max;
}

gboolean qc_ini_get_quantity(QcIni *ini, const char *section, const char *key, const char *unit,
                             double min, double max, double *value, GError **error)
{
    const char *text = qc_ini_get(ini, section, key);
    g_autoptr(GError) cause = NULL;
    double number = 0;
    if (!text)
        return TRUE;
    if (!read_as_thousands(ini, text, unit, min, max, &number) &&
        !qc_ini_parse_quantity(ini, text, unit, &number, &cause))
        return qc_ini_fail(ini, section, key, error, "%s: %s", key, cause->message);
    if (number < min || number > max) {
        g_autofree char *low = qc_quantity_format(min, unit);
        g_autofree char *high = qc_quantity_format(max, unit);
        return qc_ini_fail(ini, section, key, error, _("%s: %s is outside the range %s to %s"), key,
                           text, low, high);
    }
    *value = number;
    return TRUE;
}

gboolean qc_ini_get_uint(QcIni *ini, const char *section, const char *key, guint min, guint max,
                         guint *value, GError **error)
{
    const char *text = qc_ini_get(ini, section, key);
    guint64 number = 0;
    if (!text)
        return TRUE;
    gboolean sound = g_ascii_strncasecmp(text, "0x", 2) == 0
                         ? g_ascii_string_to_unsigned(text + 2, 16, 0, G_MAXUINT64, &number, NULL)
                         : qc_count_parse(text, &number, NULL);
    if (!sound || number < min || number > max) {
        g_autofree char *shown = qc_text_excerpt(text);
        return qc_ini_fail(ini, section, key, error,
                           _("%s: \"%s\" is not a whole number from %u to %u"), key, shown, min,
                           max);
    }
    *value = (guint)number;
    return TRUE;
}

static gboolean find_choice(const char *text, const char *const *choices, guint *index)
{
    g_autofree char *wanted = qc_text_name(text);
    for (guint i = 0; choices[i]; i++) {
        g_autofree char *choice = qc_text_name(choices[i]);
        if (g_str_equal(wanted, choice)) {
            *index = i;
            return TRUE;
        }
    }
    return FALSE;
}

gboolean qc_ini_get_bool(QcIni *ini, const char *section, const char *key, gboolean *value,
                         GError **error)
{
    static const char *const words[] = {
        "no", "yes", "false", "true", "off", "on", "0", "1", NULL
    };
    const char *text = qc_ini_get(ini, section, key);
    guint index = 0;
    if (!text)
        return TRUE;
    if (!find_choice(text, words, &index)) {
        g_autofree char *shown = qc_text_excerpt(text);
        return qc_ini_fail(ini, section, key, error, _("%s: \"%s\" is neither yes nor no"), key,
                           shown);
    }
    *value = index % 2 == 1;
    return TRUE;
}

gboolean qc_ini_get_choice(QcIni *ini, const char *section, const char *key,
                           const char *const *choices, guint *value, GError **error)
{
    const char *text = qc_ini_get(ini, section, key);
    if (!text || find_choice(text, choices, value))
        return TRUE;
    g_autofree char *shown = qc_text_excerpt(text);
    g_autofree char *list = g_strjoinv(", ", (char **)choices);
    return qc_ini_fail(ini, section, key, error, _("%s: \"%s\" is not one of %s"), key, shown,
                       list);
}

static gboolean was_asked(const QcIni *ini, const char *section, const char *key)
{
    g_autofree char *name = qc_text_name(section);
    GHashTable *keys = g_hash_table_lookup(ini->asked, name);
    return keys && g_hash_table_contains(keys, key);
}

/* pitch_y is no slip for pitch_x. */
static gboolean are_siblings(const char *a, const char *b)
{
    gsize size = strlen(a);
    return size > 2 && strlen(b) == size && a[size - 2] == '_' && strncmp(a, b, size - 1) == 0;
}

gboolean qc_ini_require(QcIni *ini, const char *section, const char *key, GError **error)
{
    const char *text = qc_ini_get(ini, section, key);
    if (text)
        return *text || qc_ini_fail(ini, section, key, error, _("%s has no value"), key);
    if (!qc_ini_has(ini, section, NULL))
        return qc_ini_fail(ini, section, NULL, error,
                           _("the section [%s] with the key %s is missing"), section, key);
    const char *slip = qc_text_nearest(key, qc_ini_keys(ini, section));
    if (slip && !was_asked(ini, section, slip) && !are_siblings(key, slip))
        return qc_ini_fail(ini, section, slip, error,
                           _("[%s] lacks the key %s; is \"%s\" a slip for it?"), section, key,
                           slip);
    return qc_ini_fail(ini, section, NULL, error, _("[%s] lacks the key %s"), section, key);
}

static int compare_names(const void *a, const void *b)
{
    return g_strcmp0(*(const char *const *)a, *(const char *const *)b);
}

static char *hint_for(const char *name, GHashTable *known)
{
    guint count = 0;
    g_autofree const char **names = (const char **)g_hash_table_get_keys_as_array(known, &count);
    qsort(names, count, sizeof *names, compare_names);
    const char *nearest = qc_text_nearest(name, names);
    if (nearest)
        return g_strdup_printf(_("; did you mean \"%s\"?"), nearest);
    g_autofree char *list = g_strjoinv(", ", (char **)names);
    return count > 0 ? g_strconcat(_("; known here: "), list, NULL) : g_strdup("");
}

gboolean qc_ini_check_unknown(const QcIni *ini, GError **error)
{
    for (const char *const *section = qc_ini_sections(ini); *section; section++) {
        GHashTable *known = g_hash_table_lookup(ini->asked, *section);
        g_autofree char *heading = qc_text_excerpt(*section);
        if (!known) {
            g_autofree char *hint = hint_for(*section, ini->asked);
            return qc_ini_fail(ini, *section, NULL, error, _("unknown section [%s]%s"), heading,
                               hint);
        }
        for (const char *const *key = qc_ini_keys(ini, *section); *key; key++) {
            if (g_hash_table_contains(known, *key))
                continue;
            g_autofree char *shown = qc_text_excerpt(*key);
            g_autofree char *hint = hint_for(*key, known);
            return qc_ini_fail(ini, *section, *key, error, _("unknown key \"%s\" in [%s]%s"), shown,
                               heading, hint);
        }
    }
    return TRUE;
}
