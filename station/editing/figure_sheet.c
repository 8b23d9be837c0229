#include "station/editing/figure_sheet.h"

#include "tests_seq/profile/draft_state.h"
#include "tests_seq/profile/profile_ini.h"

#include <glib/gi18n.h>

/* Holds the place of pasted code, which qc_ini_edit() cannot write. */
#define CODE_MARK "pasted-code-goes-here"
/* The row of a section that a draft has as a comment. */
#define OFFERED "offered"

static void figure_free(gpointer data)
{
    QcSheetFigure *figure = data;
    g_free(figure->section);
    g_free(figure->key);
    g_free(figure->value);
    g_free(figure->note);
    g_free(figure->written);
    g_free(figure);
}

static QcSheetFigure *find(const QcFigureSheet *sheet, const char *section, const char *key)
{
    for (guint i = 0; i < sheet->figures->len; i++) {
        QcSheetFigure *figure = sheet->figures->pdata[i];
        if (g_str_equal(figure->section, section) && g_str_equal(figure->key, key))
            return figure;
    }
    return NULL;
}

/* What a draft has from us, and not from the datasheet. */
static gboolean is_ours(const char *section, const char *key)
{
    return g_str_equal(section, "draft") || g_str_equal(section, "timing") ||
           g_str_has_prefix(section, "bus ") || g_str_equal(key, "id");
}

/* A draft names a key once for each line of the datasheet that it is in doubt about. */
static void add_figure(QcFigureSheet *sheet, QcIni *ini, const char *section, const char *key,
                       const char *note)
{
    QcSheetFigure *figure = find(sheet, section, key);
    if (figure) {
        g_autofree char *before = figure->note;
        figure->note = g_strstrip(g_strjoin("\n", before, note, NULL));
        return;
    }
    guint line = 0;
    char *value = qc_ini_get_code(ini, section, key, &line);
    figure = g_new0(QcSheetFigure, 1);
    *figure =
        (QcSheetFigure){ g_strdup(section), g_strdup(key), value ? g_strstrip(value) : g_strdup(""),
                         g_strstrip(g_strdup(note)), .is_code = g_str_equal(key, "init") };
    g_ptr_array_add(sheet->figures, figure);
}

static char *folded_group(const GMatchInfo *match, int group)
{
    g_autofree char *text = g_match_info_fetch(match, group);
    return g_ascii_strdown(text ? g_strstrip(text) : "", -1);
}

static void read_figures(QcFigureSheet *sheet, QcIni *ini)
{
    g_autoptr(GRegex) shape =
        g_regex_new("^\\s*(?:(?:# )?\\[([A-Za-z][\\w -]*)\\]|(# )?(\\w+) *=(.*))", 0, 0, NULL);
    g_auto(GStrv) lines = g_strsplit(sheet->text, "\n", -1);
    g_autoptr(GString) note = g_string_new(NULL);
    g_autofree char *section = g_strdup("");
    for (char **line = lines; *line; line++) {
        g_autoptr(GMatchInfo) match = NULL;
        if (!g_regex_match(shape, *line, 0, &match) && **line == '#') {
            g_string_append_printf(note, "%s\n", g_strstrip(*line + 1));
            continue;
        }
        if (g_match_info_matches(match)) {
            g_autofree char *heading = folded_group(match, 1), *key = folded_group(match, 3);
            gboolean gap = **line == '#';
            const char *remark = gap ? strstr(*line, "(to fill in") : strstr(*line, "# ours");
            g_string_append(note, !remark ? "" : gap ? remark : remark + 2);
            if (*heading && (!gap || sheet->confirming)) {
                if (gap)
                    add_figure(sheet, ini, heading, OFFERED,
                               _("Type yes if the module has this bus."));
                g_free(section);
                section = g_steal_pointer(&heading);
            } else if (*key && (gap ? sheet->confirming : qc_ini_has(ini, section, key)) &&
                       !(qc_ini_has(ini, "draft", NULL) && is_ours(section, key))) {
                add_figure(sheet, ini, section, key, note->str);
            }
        }
        g_string_truncate(note, 0);
    }
}

QcFigureSheet *qc_figure_sheet_new(const char *text)
{
    QcFigureSheet *sheet = g_new0(QcFigureSheet, 1);
    g_autoptr(QcIni) ini = qc_profile_ini_parse("", text, NULL);
    *sheet = (QcFigureSheet){ g_strdup(text), g_ptr_array_new_with_free_func(figure_free),
                              ini && qc_draft_is_unconfirmed(ini) };
    if (ini)
        read_figures(sheet, ini);
    return sheet;
}

void qc_figure_sheet_free(QcFigureSheet *sheet)
{
    g_free(sheet->text);
    qc_ini_free(sheet->edited);
    g_ptr_array_unref(sheet->figures);
    g_free(sheet);
}

void qc_sheet_figure_set(QcSheetFigure *figure, const char *value)
{
    g_autofree char *plain = g_strstrip(g_strdup(value));
    if (g_str_equal(plain, figure->value))
        return;
    g_free(figure->value);
    figure->value = g_steal_pointer(&plain);
    g_clear_pointer(&figure->written, g_free);
    figure->changed = TRUE;
    figure->confirmed = FALSE;
}

static gboolean edit(QcFigureSheet *sheet, GString *text, const char *section, const char *key,
                     const char *value, GError **error)
{
    QcIni *ini = sheet->edited;
    if (!ini || !g_str_equal(qc_ini_name(ini), key) || !g_str_equal(qc_ini_text(ini), text->str)) {
        qc_ini_free(ini);
        ini = sheet->edited = qc_profile_ini_parse(key, text->str, error);
    }
    g_autofree char *edited = ini ? qc_ini_edit(ini, section, key, value, error) : NULL;
    if (edited)
        g_string_assign(text, edited);
    return edited != NULL;
}

static void uncomment_section(GString *text, const char *section)
{
    g_autofree char *heading = g_strdup_printf("\n# [%s]\n", section);
    for (const char *end = strstr(text->str, heading); end && g_str_has_prefix(end, "\n# ");
         end = strchr(end + 1, '\n'))
        g_string_erase(text, end + 1 - text->str, 2);
}

static gboolean has_gaps(const char *text)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse("", text, NULL);
    g_autoptr(GArray) tasks = ini ? qc_draft_tasks(ini) : NULL;
    return !tasks ||
           (tasks->len > 0 && !g_str_equal(g_array_index(tasks, QcDraftTask, 0).section, "draft"));
}

static gboolean write_figure(QcFigureSheet *sheet, GString *text, const QcSheetFigure *figure,
                             GError **error)
{
    if (g_str_equal(figure->key, OFFERED)) {
        if (g_ascii_strcasecmp(figure->value, "yes") == 0)
            uncomment_section(text, figure->section);
        return TRUE;
    }
    const char *value = !*figure->value ? NULL : figure->is_code ? CODE_MARK : figure->value;
    if (!edit(sheet, text, figure->section, figure->key, value, error))
        return FALSE;
    if (value && figure->is_code)
        g_string_replace(text, CODE_MARK, figure->value, 1);
    return TRUE;
}

static void forget_written(QcFigureSheet *sheet, guint from)
{
    for (guint i = from; i < sheet->figures->len; i++)
        g_clear_pointer(&((QcSheetFigure *)sheet->figures->pdata[i])->written, g_free);
}

char *qc_figure_sheet_text(QcFigureSheet *sheet, GError **error)
{
    g_autoptr(GString) text = g_string_new(sheet->text);
    gboolean confirmed = sheet->confirming;
    for (guint i = 0; i < sheet->figures->len; i++) {
        QcSheetFigure *figure = sheet->figures->pdata[i];
        confirmed &= figure->confirmed || !*figure->value;
        if (figure->written) {
            g_string_assign(text, figure->written);
        } else if (figure->changed) {
            forget_written(sheet, i);
            if (!write_figure(sheet, text, figure, error))
                return NULL;
            figure->written = g_strdup(text->str);
        }
    }
    if (confirmed && !has_gaps(text->str) &&
        !(edit(sheet, text, "draft", "absolute_maxima", "confirmed", error) &&
          edit(sheet, text, "draft", "rails", "confirmed", error)))
        return NULL;
    return g_string_free(g_steal_pointer(&text), FALSE);
}
