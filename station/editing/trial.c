#include "station/editing/trial.h"

#include <glib/gstdio.h>

static QcRecipe *draft(QcStation *station, const QcRecipeChoice *choice, GError **error)
{
    return qc_station_allows(station, QC_MAY_SET_UP, error)
               ? qc_recipe_draft(station, choice, error)
               : NULL;
}

static QcRecord *test(QcStation *station, QcSocket *socket, const QcRecipe *recipe,
                      const QcRequest *bare, GError **error)
{
    QcRequest request = qc_recipe_request(recipe);
    request.serial = "TRIAL";
    request.stop = bare->stop;
    if (qc_socket_virtual_bench(socket) &&
        !qc_socket_seat_virtual(socket, &request, 1, NULL, error))
        return NULL;
    return qc_socket_test(socket, station, &request, error);
}

QcRecord *qc_trial_on_socket(QcStation *station, QcSocket *socket, const QcRecipeChoice *choice,
                             const QcRequest *bare, GError **error)
{
    g_autoptr(QcRecipe) recipe = draft(station, choice, error);
    return recipe ? test(station, socket, recipe, bare, error) : NULL;
}

/* A database of its own keeps a real bench's calibrations away from the virtual one. */
static QcRecord *test_in(const char *folder, const QcRecipe *recipe, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "trial.db", NULL);
    g_autoptr(QcSettings) settings = qc_settings_parse("trial", "", error);
    g_autoptr(QcStation) station = settings ? qc_station_open(settings, path, error) : NULL;
    g_autoptr(QcSocket) socket = station ? qc_socket_new(settings, 1, FALSE) : NULL;
    return socket ? test(station, socket, recipe, &(QcRequest){ 0 }, error) : NULL;
}

static void remove_folder(const char *folder)
{
    g_autoptr(GDir) directory = g_dir_open(folder, 0, NULL);
    for (const char *name = NULL; directory && (name = g_dir_read_name(directory));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_remove(path);
    }
    g_rmdir(folder);
}

QcRecord *qc_trial_virtual(QcStation *station, const QcRecipeChoice *choice, GError **error)
{
    g_autoptr(QcRecipe) recipe = draft(station, choice, error);
    g_autofree char *folder = recipe ? g_dir_make_tmp("oledqc-trial-XXXXXX", error) : NULL;
    if (!folder)
        return NULL;
    QcRecord *record = test_in(folder, recipe, error);
    remove_folder(folder);
    return record;
}
