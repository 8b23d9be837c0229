#include "station/settings_save.h"

#include "common/files/folder.h"
#include "common/files/output_file.h"
#include "station/recipes/settings_pin.h"

#include <glib/gi18n.h>

/* @before gets the settings as they were, if they were sound. */
static QcSettings *load_changed(const char *path, const GArray *changes, QcSettings **before,
                                GError **error)
{
    g_autoptr(QcIni) ini = g_file_test(path, G_FILE_TEST_EXISTS) ? qc_ini_load(path, NULL, error)
                                                                 : qc_ini_parse(path, "", error);
    *before = ini ? qc_settings_parse(path, qc_ini_text(ini), NULL) : NULL;
    for (guint i = 0; ini && i < changes->len; i++) {
        const QcSettingChange *change = &g_array_index(changes, QcSettingChange, i);
        g_autofree char *text =
            qc_ini_edit(ini, change->section, change->key, change->value, error);
        qc_ini_free(ini);
        ini = text ? qc_ini_parse(path, text, error) : NULL;
    }
    return ini ? qc_settings_parse(path, qc_ini_text(ini), error) : NULL;
}

static gboolean check_same_bench(const QcSettings *one, const QcSettings *other, GError **error)
{
    return (one->simulated == other->simulated && one->has_bench == other->has_bench &&
            one->socket_count == other->socket_count &&
            g_strcmp0(one->db_path, other->db_path) == 0) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("The station file now describes another bench. Start the app again first."));
}

static char *path_of(QcStation *station)
{
    const char *path = qc_station_settings(station)->path;
    return path ? g_strdup(path) : qc_settings_default_path();
}

/* Takes @changed, which is NULL after a failure to read it. */
static QcSettings *store(QcStation *station, QcSettings *changed, QcSettings *before,
                         GError **error)
{
    g_autoptr(QcSettings) saved = changed;
    g_autofree char *path = path_of(station), *folder = g_path_get_dirname(path);
    if (!saved || !qc_station_allows(station, QC_MAY_SET_UP, error) ||
        !check_same_bench(saved, qc_station_settings(station), error))
        return NULL;
    qc_folder_make(folder, 0700);
    saved->path = g_strdup(path);
    const char *text = qc_ini_text(saved->ini);
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    return transaction && qc_settings_renew_pin(station, saved, before, NULL, error) &&
                   qc_output_file_save(path, text, strlen(text), error) &&
                   qc_transaction_commit(transaction, error)
               ? g_steal_pointer(&saved)
               : NULL;
}

QcSettings *qc_settings_save(QcStation *station, const GArray *changes, GError **error)
{
    g_autofree char *path = path_of(station);
    g_autoptr(QcSettings) before = NULL;
    QcSettings *changed = load_changed(path, changes, &before, error);
    return store(station, changed, before, error);
}

QcSettings *qc_settings_save_text(QcStation *station, const char *text, GError **error)
{
    g_autofree char *path = path_of(station);
    g_autoptr(QcIni) ini = qc_ini_load(path, NULL, NULL);
    g_autoptr(QcSettings) before = qc_settings_parse(path, ini ? qc_ini_text(ini) : "", NULL);
    return store(station, qc_settings_parse(path, text, error), before, error);
}
