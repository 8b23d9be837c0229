#include "station/editing/edited_file.h"

#include "common/files/folder.h"
#include "common/files/output_file.h"
#include "common/text.h"
#include "station/recipes/choice.h"
#include "station/recipes/revisions.h"
#include "station/settings_save.h"
#include "tests_seq/datasheet/draft.h"
#include "tests_seq/profile/draft_state.h"
#include "tests_seq/profile/profile_ini.h"
#include "tests_seq/profile/search_path.h"

#include <glib/gi18n.h>

static const char *const folders[] = { "modules", "sequences" };

/* A file that the user has already keeps its own spelling. */
static char *users_path(QcEditedKind kind, const char *name)
{
    g_autofree char *folder = qc_catalogue_user_folder(folders[kind]);
    char *path = qc_catalogue_user_file(folders[kind], name);
    return path ? path : g_strdup_printf("%s/%s.ini", folder, name);
}

/* Of a file that the user does not have yet. */
static char *first_text(QcStation *station, const QcEditedFile *file, GError **error)
{
    if (file->kind == QC_EDITED_STATION)
        return g_strdup("[station]\n");
    if (file->kind == QC_EDITED_SEQUENCE) {
        g_autoptr(QcIni) ini =
            qc_catalogue_open(folders[file->kind], file->name, NULL, NULL, error);
        return ini ? g_strdup(qc_ini_text(ini)) : NULL;
    }
    const QcProfile *profile = qc_recipe_profile(station, file->name, error);
    return profile ? g_strdup(profile->text) : NULL;
}

static char *text_on_disk(const char *path, GError **error)
{
    g_autoptr(QcText) text = qc_text_load(path, QC_INI_LIMIT_BYTES, NULL, error);
    return text ? g_strdup(text->utf8) : NULL;
}

static QcEditedFile *new_file(QcStation *station, QcEditedKind kind, const char *name,
                              GError **error)
{
    if (kind != QC_EDITED_STATION && (!*name || *name == '.' || strchr(name, '/'))) {
        qc_fail(error, QC_ERROR_INPUT, _("a name has no slash, and does not start with a dot"));
        return NULL;
    }
    const char *station_path = qc_station_settings(station)->path;
    QcEditedFile *file = g_new0(QcEditedFile, 1);
    file->kind = kind;
    file->name = g_strdup(name);
    file->path = kind != QC_EDITED_STATION ? users_path(kind, name)
                 : station_path            ? g_strdup(station_path)
                                           : qc_settings_default_path();
    file->on_disk = g_file_test(file->path, G_FILE_TEST_EXISTS);
    return file;
}

QcEditedFile *qc_edited_open(QcStation *station, QcEditedKind kind, const char *name,
                             GError **error)
{
    g_autoptr(QcEditedFile) file = new_file(station, kind, name, error);
    if (!file)
        return NULL;
    file->opened =
        file->on_disk ? text_on_disk(file->path, error) : first_text(station, file, error);
    file->text = g_strdup(file->opened);
    return file->text ? g_steal_pointer(&file) : NULL;
}

QcEditedFile *qc_edited_draft(QcStation *station, const char *id, const char *datasheet_path,
                              GError **error)
{
    g_auto(GStrv) modules = qc_recipe_modules(station, error);
    for (char **module = modules; module && *module; module++) {
        if (g_ascii_strcasecmp(*module, id) == 0) {
            qc_fail(error, QC_ERROR_REFUSED, _("%s has a profile already"), *module);
            return NULL;
        }
    }
    g_autoptr(QcDatasheet) sheet = modules ? qc_datasheet_load(datasheet_path, NULL, error) : NULL;
    g_autofree char *text = sheet ? qc_datasheet_draft(sheet, id, error) : NULL;
    g_autoptr(QcEditedFile) file = text ? new_file(station, QC_EDITED_PROFILE, id, error) : NULL;
    if (!file)
        return NULL;
    file->text = g_steal_pointer(&text);
    return qc_edited_save(station, file, NULL, error) ? g_steal_pointer(&file) : NULL;
}

QcEditedFile *qc_edited_copy(const QcEditedFile *file)
{
    QcEditedFile copy = { file->kind,           g_strdup(file->name),
                          g_strdup(file->path), g_strdup(file->opened),
                          g_strdup(file->text), file->on_disk };
    return g_memdup2(&copy, sizeof copy);
}

void qc_edited_free(QcEditedFile *file)
{
    g_free(file->name);
    g_free(file->path);
    g_free(file->opened);
    g_free(file->text);
    g_free(file);
}

static gboolean refuse_draft(QcIni *ini, GError **error)
{
    g_autoptr(GArray) tasks = qc_draft_tasks(ini);
    const QcDraftTask *first = &g_array_index(tasks, QcDraftTask, 0);
    g_autofree char *text =
        g_strjoin(" ", _("This draft powers no module until each figure is confirmed."),
                  g_str_equal(first->section, "draft") ? NULL : first->words, NULL);
    return qc_fail(error, QC_ERROR_REFUSED, "%s", text);
}

static gboolean check_profile(const QcEditedFile *file, const char *name, GError **error)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse(name, file->text, error);
    if (!ini)
        return FALSE;
    if (qc_draft_is_unconfirmed(ini))
        return refuse_draft(ini, error);
    g_autoptr(QcProfile) profile = qc_profile_read(ini, error);
    return profile &&
           (g_ascii_strcasecmp(profile->id, file->name) == 0 ||
            qc_ini_fail(ini, "module", "id", error, _("the id must stay %s"), file->name));
}

static gboolean check_text(const QcEditedFile *file, const char *name, GError **error)
{
    if (file->kind == QC_EDITED_PROFILE)
        return check_profile(file, name, error);
    if (file->kind == QC_EDITED_SEQUENCE) {
        g_autoptr(QcSequence) sequence = qc_sequence_parse(name, file->text, error);
        return sequence != NULL;
    }
    g_autoptr(QcSettings) settings = qc_settings_parse(name, file->text, error);
    return settings != NULL;
}

gboolean qc_edited_check(const QcEditedFile *file, guint *line, GError **error)
{
    g_autoptr(GError) cause = NULL;
    *line = 0;
    if (check_text(file, file->path, &cause))
        return TRUE;
    if (g_str_has_prefix(cause->message, file->path) && cause->message[strlen(file->path)] == ':')
        *line = (guint)g_ascii_strtoull(cause->message + strlen(file->path) + 1, NULL, 10);
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

static gboolean check_unchanged(const QcEditedFile *file, GError **error)
{
    if (!g_file_test(file->path, G_FILE_TEST_EXISTS))
        return TRUE;
    g_autofree char *now = text_on_disk(file->path, error);
    return now && ((file->on_disk && g_str_equal(now, file->opened)) ||
                   qc_fail(error, QC_ERROR_REFUSED,
                           _("%s has been changed elsewhere, and is left as it is"), file->path));
}

static gboolean is_draft(const QcEditedFile *file)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse(file->path, file->text, NULL);
    return file->kind == QC_EDITED_PROFILE && ini && qc_draft_is_unconfirmed(ini);
}

static gboolean store(QcStation *station, const QcEditedFile *file, QcSettings **settings,
                      GError **error)
{
    if (file->kind == QC_EDITED_STATION)
        return (*settings = qc_settings_save_text(station, file->text, error)) != NULL;
    g_autofree char *folder = g_path_get_dirname(file->path);
    qc_folder_make(folder, 0777);
    return qc_output_file_save(file->path, file->text, strlen(file->text), error);
}

gboolean qc_edited_save(QcStation *station, QcEditedFile *file, QcSettings **settings,
                        GError **error)
{
    if (!qc_station_allows(station, QC_MAY_SET_UP, error) ||
        !(is_draft(file) || check_text(file, file->path, error)) || !check_unchanged(file, error) ||
        !store(station, file, settings, error))
        return FALSE;
    g_free(file->opened);
    file->opened = g_strdup(file->text);
    file->on_disk = TRUE;
    return TRUE;
}
