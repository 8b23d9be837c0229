#include "common/ini/ini_private.h"
#include "common/quantity.h"
#include "common/text.h"

#include <glib/gi18n.h>
#include <string.h>

enum { LIMIT_LINES = 20000, LIMIT_VALUE_BYTES = 65536, TITLE_LINES = 5 };

typedef struct {
    QcIni *ini;
    guint line, titles, first_title;
    QcIniSection *section;
    QcIniEntry *entry;   /* the one that an indented line would continue */
    gboolean in_comment; /* pasted code has opened one */
    guint code_line;     /* the last line that its text has taken */
} Parser;

static void entry_free(gpointer data)
{
    QcIniEntry *entry = data;
    g_free(entry->value);
    g_free(entry->comment);
    if (entry->code)
        g_string_free(entry->code, TRUE);
    g_free(entry);
}

static void section_free(gpointer data)
{
    QcIniSection *section = data;
    g_hash_table_unref(section->entries);
    g_ptr_array_unref(section->keys);
    g_free(section);
}

void qc_ini_free(QcIni *ini)
{
    if (!ini)
        return;
    g_hash_table_unref(ini->asked);
    g_hash_table_unref(ini->sections);
    g_ptr_array_unref(ini->names);
    g_free(ini->guessed_encoding);
    g_free(ini->text);
    g_free(ini->name);
    g_free(ini);
}

static gboolean fail_line(const Parser *parser, const char *text, const char *cause, GError **error)
{
    g_autofree char *shown = qc_text_excerpt(text);
    return qc_fail(error, QC_ERROR_INPUT, "%s:%u: \"%s\" %s", parser->ini->name, parser->line,
                   shown, cause);
}

static gboolean fail_repeat(const Parser *parser, const char *name, guint first, GError **error)
{
    g_autofree char *cause = g_strdup_printf(_("is repeated; it first stands on line %u"), first);
    return fail_line(parser, name, cause, error);
}

/* Cuts a trailing comment off @text and returns it. */
static const char *cut_comment(char *text)
{
    for (char *p = text; *p; p = g_utf8_next_char(p)) {
        if (g_unichar_isspace(g_utf8_get_char(p)) && *g_utf8_next_char(p) == '#') {
            const char *comment = g_utf8_next_char(p);
            *p = '\0';
            return comment;
        }
    }
    return NULL;
}

/* Chinese prose keeps its own punctuation; anywhere else a full-width form is a slip of the input
 * method. */
static char *plain_value(const char *text)
{
    g_autofree char *folded = qc_text_fold(text);
    for (const char *p = folded; *p; p = g_utf8_next_char(p))
        if (g_unichar_iswide(g_utf8_get_char(p)) && g_unichar_isalpha(g_utf8_get_char(p)))
            return qc_text_trim(text);
    return g_steal_pointer(&folded);
}

static void read_value(QcIniEntry *entry, char *text)
{
    g_autofree char *trimmed = qc_text_trim(text);
    for (const char *p = trimmed + 1; trimmed[0] == '"' && (p = strchr(p, '"')); p++) {
        const char *rest = p + 1 + strspn(p + 1, " \t");
        if (!*rest || (*rest == '#' && rest > p + 1)) {
            entry->value = g_strndup(trimmed + 1, p - trimmed - 1);
            entry->comment = *rest ? g_strdup(rest) : NULL;
            return;
        }
    }
    entry->comment = g_strdup(cut_comment(text));
    entry->value = plain_value(text);
}

static gboolean read_section(Parser *parser, char *folded, GError **error)
{
    char *close = strchr(folded, ']');
    const char *rest = close ? close + 1 + strspn(close + 1, " ") : NULL;
    if (!rest || (*rest && *rest != '#' && *rest != ';'))
        return fail_line(parser, folded, _("is not a section heading such as [name]"), error);
    *close = '\0';
    g_autofree char *name = qc_text_name(folded + 1);
    if (!*name)
        return fail_line(parser, "[]", _("has no name"), error);
    const QcIniSection *earlier = g_hash_table_lookup(parser->ini->sections, name);
    if (earlier)
        return fail_repeat(parser, name, earlier->line, error);

    QcIniSection *section = g_new0(QcIniSection, 1);
    section->line = section->last_line = parser->line;
    section->keys = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    section->entries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, entry_free);
    g_hash_table_insert(parser->ini->sections, name, section);
    g_ptr_array_add(parser->ini->names, g_steal_pointer(&name));
    parser->section = section;
    parser->entry = NULL;
    return TRUE;
}

/* The key of a `key = value` line, with @value set to what follows the sign; else NULL. */
static char *split_key(char *line, char **value)
{
    char *sign = line;
    while (*sign && *sign != '=' && g_utf8_get_char(sign) != 0xFF1D)
        sign = g_utf8_next_char(sign);
    if (!*sign)
        return NULL;
    g_autofree char *written = g_strndup(line, sign - line);
    g_autofree char *key = qc_text_name(written);
    if (!*key || strpbrk(key, "#,\"<>?"))
        return NULL;
    *value = g_utf8_next_char(sign);
    return g_steal_pointer(&key);
}

/* 1 for each "0,28" or "2,8 V" in @value and -1 for each "2.8 V". Lists such as "10,20" and
 * doubtful numbers such as "1,650 V" say nothing. */
static int count_comma_votes(const char *value)
{
    int votes = 0;
    for (const char *word = value; *word; word += strspn(word, " ")) {
        const char *mark = word + strspn(word, "0123456789");
        if (mark > word && (*mark == ',' || *mark == '.') && g_ascii_isdigit(mark[1]) &&
            !qc_doubtful_mark(word)) {
            const char *rest = mark + 1 + strspn(mark + 1, "0123456789");
            gboolean has_unit = *rest == ' ' && g_unichar_isalpha(g_utf8_get_char(rest + 1));
            if (has_unit || (word[0] == '0' && mark == word + 1 && !*rest))
                votes += *mark == ',' ? 1 : -1;
        }
        word += strcspn(word, " ");
    }
    return votes;
}

static gboolean starts_line_comment(const char *text)
{
    return g_str_has_prefix(text, "//") || g_str_has_prefix(text, "# ");
}

static void add_code(Parser *parser, const char *line)
{
    GString *code = parser->entry->code;
    for (; parser->code_line < parser->line; parser->code_line++)
        g_string_append_c(code, '\n');
    g_string_append(code, line);
    for (const char *p = line; *p && (parser->in_comment || !starts_line_comment(p)); p++)
        if (g_str_has_prefix(p, parser->in_comment ? "*/" : "/*")) {
            parser->in_comment = !parser->in_comment;
            p++;
        }
}

/* A statement such as `RES = 1;` or `list = [` is not taken for a key. */
static gboolean continues_code(const Parser *parser, const char *folded)
{
    if (!parser->entry || !parser->entry->code)
        return FALSE;
    if (g_regex_match_simple("^\\[ *[A-Za-z][\\w ]+\\]", folded, 0, 0))
        return FALSE;
    if (parser->in_comment || !g_regex_match_simple("^\\w[\\w ]*=", folded, 0, 0))
        return TRUE;
    return !g_regex_match_simple(parser->ini->code->own_lines, folded, G_REGEX_CASELESS, 0) &&
           g_regex_match_simple("^[^#]*(?:[;({\\[]|//)", folded, 0, 0);
}

static gboolean add_entry(Parser *parser, const char *key, char *value, GError **error)
{
    if (!parser->section)
        return fail_line(parser, key, _("stands above the first [section]"), error);
    const QcIniEntry *earlier = g_hash_table_lookup(parser->section->entries, key);
    if (earlier)
        return fail_repeat(parser, key, earlier->line, error);
    char *name = g_strdup(key);
    parser->entry = g_new0(QcIniEntry, 1);
    parser->entry->line = parser->line;
    if (parser->ini->code && g_str_equal(key, parser->ini->code->key)) {
        parser->entry->code = g_string_new(NULL);
        parser->code_line = parser->line;
        parser->in_comment = FALSE;
        add_code(parser, value);
    }
    read_value(parser->entry, value);
    parser->ini->comma_votes += count_comma_votes(parser->entry->value);
    g_ptr_array_add(parser->section->keys, name);
    g_hash_table_insert(parser->section->entries, name, parser->entry);
    return TRUE;
}

static void continue_entry(QcIniEntry *entry, char *line)
{
    cut_comment(line);
    g_autofree char *more = plain_value(line);
    g_autofree char *before = entry->value;
    entry->value = g_strconcat(before, *before ? " " : "", more, NULL);
}

static gboolean read_line(Parser *parser, char *line, GError **error)
{
    g_autofree char *folded = qc_text_fold(line);
    gboolean code = continues_code(parser, folded);
    /* Of the lines that start with #, only the preprocessor's belong to the code. */
    gboolean directive = code && g_regex_match_simple("^#(?:define|if|el[is]|endif)", folded, 0, 0);
    if (!*folded || (*folded == '#' && !directive) || *folded == ';')
        return TRUE;
    if (*folded == '[' && !code)
        return read_section(parser, folded, error);

    char *value = NULL;
    g_autofree char *key = code ? NULL : split_key(line, &value);
    if (code) {
        add_code(parser, line);
        continue_entry(parser->entry, line);
    } else if (key) {
        if (!add_entry(parser, key, value, error))
            return FALSE;
    } else if (parser->entry && g_unichar_isspace(g_utf8_get_char(line))) {
        continue_entry(parser->entry, line);
    } else if (!parser->section && parser->titles++ < TITLE_LINES) {
        parser->first_title = parser->first_title ? parser->first_title : parser->line;
        return TRUE;
    } else {
        return fail_line(parser, folded, _("is neither a [section] nor key = value"), error);
    }
    parser->entry->last_line = parser->section->last_line = parser->line;
    if (strlen(parser->entry->value) > LIMIT_VALUE_BYTES)
        return fail_line(parser, folded, _("makes a value longer than the limit of 64 KiB"), error);
    return TRUE;
}

static gboolean read_lines(QcIni *ini, GError **error)
{
    Parser parser = { .ini = ini };
    g_autofree char *copy = g_strdup(ini->text);
    for (char *rest = copy; rest && *rest;) {
        if (++parser.line > LIMIT_LINES)
            return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: the limit is %d lines"), ini->name,
                           parser.line, LIMIT_LINES);
        if (!read_line(&parser, strsep(&rest, "\n"), error))
            return FALSE;
    }
    /* Otherwise any short text would pass as a file that leaves everything at its default. */
    if (parser.titles > 0 && !parser.section)
        return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: the file has text but no [section]"),
                       ini->name, parser.first_title);
    return TRUE;
}

QcIni *qc_ini_parse_with_code(const char *name, const char *utf8, const QcIniCode *code,
                              GError **error)
{
    if (strlen(utf8) > QC_INI_LIMIT_BYTES || !g_utf8_validate(utf8, -1, NULL)) {
        qc_fail(error, QC_ERROR_INPUT, _("%s:1: this is not UTF-8 text of at most 1 MiB"), name);
        return NULL;
    }
    g_autoptr(QcIni) ini = g_new0(QcIni, 1);
    ini->code = code;
    ini->name = g_strdup(name);
    ini->text = g_strdup(utf8);
    ini->names = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    ini->sections = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, section_free);
    ini->asked =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    return read_lines(ini, error) ? g_steal_pointer(&ini) : NULL;
}

QcIni *qc_ini_load_with_code(const char *path, const char *encoding, const QcIniCode *code,
                             GError **error)
{
    g_autoptr(QcText) text = qc_text_load(path, QC_INI_LIMIT_BYTES, encoding, error);
    QcIni *ini = text ? qc_ini_parse_with_code(path, text->utf8, code, error) : NULL;
    if (ini && text->guessed)
        ini->guessed_encoding = g_strdup(text->encoding);
    return ini;
}

QcIni *qc_ini_parse(const char *name, const char *utf8, GError **error)
{
    return qc_ini_parse_with_code(name, utf8, NULL, error);
}

QcIni *qc_ini_load(const char *path, const char *encoding, GError **error)
{
    return qc_ini_load_with_code(path, encoding, NULL, error);
}

const char *qc_ini_name(const QcIni *ini)
{
    return ini->name;
}

const char *qc_ini_text(const QcIni *ini)
{
    return ini->text;
}

const char *qc_ini_guessed_encoding(const QcIni *ini)
{
    return ini->guessed_encoding;
}

QcIniSection *qc_ini_find_section(const QcIni *ini, const char *section)
{
    g_autofree char *name = qc_text_name(section);
    return g_hash_table_lookup(ini->sections, name);
}

QcIniEntry *qc_ini_find_entry(const QcIni *ini, const char *section, const char *key)
{
    const QcIniSection *found = qc_ini_find_section(ini, section);
    if (!found || !key)
        return NULL;
    g_autofree char *name = qc_text_name(key);
    return g_hash_table_lookup(found->entries, name);
}

static const char *const *as_names(const GPtrArray *names)
{
    static const char *const none[] = { NULL };
    return names && names->len > 0 ? (const char *const *)names->pdata : none;
}

const char *const *qc_ini_sections(const QcIni *ini)
{
    return as_names(ini->names);
}

const char *const *qc_ini_keys(const QcIni *ini, const char *section)
{
    const QcIniSection *found = qc_ini_find_section(ini, section);
    return as_names(found ? found->keys : NULL);
}

gboolean qc_ini_has(const QcIni *ini, const char *section, const char *key)
{
    if (!key)
        return qc_ini_find_section(ini, section) != NULL;
    return qc_ini_find_entry(ini, section, key) != NULL;
}
