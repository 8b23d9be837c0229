#include "tests/model/world.h"

#include "station/accounts/accounts.h"
#include "station/db_admin.h"
#include "tests/support/lot_rig.h"

#include <glib/gstdio.h>

const char *const model_sequences[MODEL_SEQUENCES] = { "default", "line-scan", "margins" };

static const char *const station_files[] = { "[lots]\nstop_after = 0\n",
                                             "[lots]\nstop_after = 0\n[rails]\nvdd = 3.0 V\n" };

/* Hashing a PIN is slow on purpose, so each role signs in once, and every world starts from a copy.
 */
static struct {
    char *folder, *empty[2]; /* without accounts, and with */
    QcStation *signed_in[3];
} common;

static void remove_folder(const char *path, const char *prefix)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *inside = g_build_filename(path, name, NULL);
        if (g_str_has_prefix(name, prefix) && g_remove(inside) != 0)
            remove_folder(inside, "");
    }
    if (!*prefix)
        g_rmdir(path);
}

static void clean_up(void)
{
    for (guint role = 0; role < G_N_ELEMENTS(common.signed_in); role++)
        qc_station_free(common.signed_in[role]);
    remove_folder(common.folder, "");
}

static void make_empty_stations(void)
{
    /* In memory where that can be had, as every action waits for its sync. */
    common.folder =
        g_mkdtemp(g_build_filename(g_access("/dev/shm", W_OK) == 0 ? "/dev/shm" : g_get_tmp_dir(),
                                   "oledqc-model-XXXXXX", NULL));
    g_assert_cmpint(atexit(clean_up), ==, 0);
    g_autofree char *path = g_build_filename(common.folder, "first.db", NULL);
    g_autoptr(QcStation) station = qc_rig_station_at(path, station_files[0]);
    for (guint accounts = 0; accounts < 2; accounts++) {
        g_autofree char *copy = g_strdup_printf("%s/empty-%u.db", common.folder, accounts);
        static const QcRole order[] = { QC_ROLE_SUPERVISOR, QC_ROLE_ENGINEER, QC_ROLE_OPERATOR };
        for (guint i = 0; accounts && i < G_N_ELEMENTS(order); i++)
            qc_assert_works(
                qc_account_add(station, qc_role_names[order[i]], order[i], NULL, "2468", &error));
        qc_assert_works(common.empty[accounts] = qc_admin_backup(path, copy, &error));
    }
    for (guint role = 0; role < G_N_ELEMENTS(common.signed_in); role++) {
        common.signed_in[role] = qc_rig_station_at(path, station_files[0]);
        qc_assert_works(
            qc_station_sign_in(common.signed_in[role], qc_role_names[role], "2468", &error));
    }
}

char *world_new_path(World *world)
{
    return g_strdup_printf("%s/site-%u.db", common.folder, world->files++);
}

void site_start(Site *site)
{
    qc_station_free(site->station);
    site->station = qc_rig_station_at(site->path, station_files[site->settings]);
}

void site_sign_in(Site *site, QcRole role)
{
    if (site->has_accounts)
        qc_station_copy_user(site->station, common.signed_in[role]);
}

World *world_new(guint accounts)
{
    World *world = g_new0(World, 1);
    if (!common.folder)
        make_empty_stations();
    for (guint i = 0; i < G_N_ELEMENTS(world->sites); i++) {
        Site *site = &world->sites[i];
        g_autofree char *bytes = NULL;
        gsize size = 0;
        site->has_accounts = accounts >> i & 1;
        site->path = world_new_path(world);
        site->revision_count = 1;
        g_assert_true(g_file_get_contents(common.empty[site->has_accounts], &bytes, &size, NULL));
        g_assert_true(g_file_set_contents(site->path, bytes, (gssize)size, NULL));
        site_start(site);
    }
    return world;
}

void world_free(World *world)
{
    for (guint i = 0; i < G_N_ELEMENTS(world->sites); i++) {
        qc_station_free(world->sites[i].station);
        g_free(world->sites[i].path);
    }
    remove_folder(common.folder, "site-");
    g_free(world->problem);
    g_free(world);
}

gboolean world_require(World *world, gboolean holds, const char *format, ...)
{
    if (holds || world->problem)
        return holds;
    va_list arguments;
    va_start(arguments, format);
    world->problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return FALSE;
}
