#include "db/core/db.h"

#include <glib/gi18n.h>

#include "common/files/folder.h"
#include "db/chain/chain.h"
#include "db/chain/merge.h"
#include "db/core/backup.h"
#include "db/core/connection.h"
#include "db/core/migrate.h"
#include "db/core/share.h"

static int keep_records_unchanged(void *data, int action, const char *table, const char *column,
                                  const char *database, const char *trigger)
{
    gboolean changes =
        (action == SQLITE_UPDATE && !g_str_equal(column, "entry")) || action == SQLITE_DELETE;
    return changes && qc_chain_covers(table) ? SQLITE_DENY : SQLITE_OK;
}

/* Changing the journal mode does not call the busy handler in every case. */
static gboolean make_durable(QcDb *db, GError **error)
{
    gint64 deadline_us = g_get_monotonic_time() + db->patience_ms * G_TIME_SPAN_MILLISECOND;
    while (sqlite3_exec(db->handle, "PRAGMA journal_mode = WAL", NULL, NULL, NULL) != SQLITE_OK) {
        if (sqlite3_errcode(db->handle) != SQLITE_BUSY || g_get_monotonic_time() > deadline_us)
            return qc_db_fail(db, error);
        g_usleep(g_random_int_range(200, 2000));
    }
    return qc_db_script(db, "PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216",
                        error);
}

static gboolean make_folder(const char *path, GError **error)
{
    if (!*path || g_file_test(path, G_FILE_TEST_IS_DIR))
        return qc_fail(error, QC_ERROR_INPUT, _("the database must be a file, and \"%s\" is not"),
                       path);
    g_autofree char *folder = g_path_get_dirname(path);
    int fault = qc_folder_make(folder, 0777);
    return fault == 0 || qc_fail(error, QC_ERROR_STORAGE, "%s: %s", folder, g_strerror(fault));
}

/* An older file that may not be changed is read through a migrated copy in the temporary folder. */
static QcDb *open_migrated_copy(QcDb *original, const char *const *scripts, GError **error)
{
    g_autoptr(QcDb) copy = qc_db_connect_scratch(original, error);
    return copy && qc_db_copy_pages(original, copy, NULL, error) &&
                   qc_db_migrate(copy, scripts, qc_db_merge_revisit, error) &&
                   qc_db_script(copy, "PRAGMA query_only = ON", error)
               ? g_steal_pointer(&copy)
               : NULL;
}

QcDb *qc_db_open_with(const char *path, const char *const *scripts, GError **error)
{
    if (!qc_file_watch_check_path(path, error) || !make_folder(path, error) ||
        !qc_share_claim(path, error))
        return NULL;
    gboolean had_log = qc_db_log_has_content(path);
    g_autoptr(QcDb) db = qc_db_connect(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
    if (!db)
        return NULL;
    guint version = 0;
    guint latest = g_strv_length((char **)scripts);
    if (!qc_db_read_version(db, latest, &version, error)) {
        /* Closing would fold the log into a file that is not ours to change. */
        sqlite3_db_config(db->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, had_log, NULL);
        return NULL;
    }
    gboolean read_only = sqlite3_db_readonly(db->handle, "main");
    if (read_only && version > 0 && version < latest)
        return open_migrated_copy(db, scripts, error);
    if (!read_only && !make_durable(db, error))
        return NULL;
    if (version < latest && !qc_db_migrate(db, scripts, qc_db_merge_revisit, error))
        return NULL;
    /* A read opens the log, so that it can be watched too. */
    if (!qc_db_read_version(db, latest, &version, error))
        return NULL;
    if (!read_only)
        db->watch = qc_file_watch_new(path, sqlite3_db_filename(db->handle, "main"));
    qc_folder_sync_if_fat(db->path); /* the journal of the change to WAL mode must stay away */
    sqlite3_set_authorizer(db->handle, keep_records_unchanged, NULL);
    return g_steal_pointer(&db);
}

QcDb *qc_db_open(const char *path, GError **error)
{
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    return qc_db_open_with(path, (const char *const *)scripts, error);
}

/* Of any version up to @latest. */
static QcDb *open_as_it_is(const char *path, guint latest, guint *version, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        qc_fail(error, QC_ERROR_NOT_FOUND, _("there is no database at %s"), path);
        return NULL;
    }
    /* Only a connection that may write removes the -wal and -shm files when it closes. */
    int flags = qc_db_log_has_content(path) ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    g_autoptr(QcDb) db = qc_share_may_read(path, error) ? qc_db_connect(path, flags, error) : NULL;
    if (!db || !qc_db_read_version(db, latest, version, error) ||
        !qc_db_script(db, "PRAGMA query_only = ON", error))
        return NULL;
    if (*version > 0)
        return g_steal_pointer(&db);
    qc_fail(error, QC_ERROR_INPUT, _("%s is not an oledqc database"), path);
    return NULL;
}

QcDb *qc_db_open_read_only(const char *path, GError **error)
{
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    guint version = 0;
    g_autoptr(QcDb) db = open_as_it_is(path, g_strv_length(scripts), &version, error);
    if (db && version < g_strv_length(scripts))
        return open_migrated_copy(db, (const char *const *)scripts, error);
    return g_steal_pointer(&db);
}

gboolean qc_db_backup(const char *path, const char *target, GError **error)
{
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    guint version = 0;
    g_autoptr(QcDb) db = open_as_it_is(path, g_strv_length(scripts), &version, error);
    return db && qc_db_write_copy(db, target, NULL, error);
}
