#include "db/core/connection.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "common/files/folder.h"

#define ROOM_FOR_A_LOG 65536
#define DEFAULT_PATIENCE_MS 10000

gboolean qc_db_fail(QcDb *db, GError **error)
{
    const char *cause = sqlite3_errmsg(db->handle);
    const char *remedy = NULL;
    switch (sqlite3_errcode(db->handle) & 0xff) {
    case SQLITE_NOTADB:
        return qc_fail(error, QC_ERROR_INPUT, _("%s is not an oledqc database"), db->path);
    case SQLITE_BUSY:
        remedy = _("close the other program that is writing to it, and try again");
        break;
    case SQLITE_FULL:
        remedy = _("free some disk space, and try again");
        break;
    case SQLITE_IOERR:
        remedy = _("check that the disk is neither full nor failing");
        break;
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        remedy = _("check that you may write to the file and to its folder");
        break;
    case SQLITE_CORRUPT:
        return qc_fail_because(error, QC_ERROR_STORAGE, QC_DB_DAMAGE, "%s: %s; %s", db->path, cause,
                               _("keep the file, and go on from a backup"));
    case SQLITE_NOMEM:
    case SQLITE_PROTOCOL:
        return qc_fail(error, QC_ERROR_STORAGE, "%s: %s", db->path, cause);
    default:
        return qc_fail_because(error, QC_ERROR_STORAGE, QC_DB_DAMAGE, "%s: %s", db->path, cause);
    }
    return qc_fail(error, QC_ERROR_STORAGE, "%s: %s; %s", db->path, cause, remedy);
}

gboolean qc_db_error_is_damage(const GError *error)
{
    return g_strcmp0(qc_error_cause(error), QC_DB_DAMAGE) == 0;
}

gboolean qc_db_script(QcDb *db, const char *sql, GError **error)
{
    return sqlite3_exec(db->handle, sql, NULL, NULL, NULL) == SQLITE_OK || qc_db_fail(db, error);
}

/* SQLite's own handler backs off to 100 ms, at which a busy neighbour can starve a socket. */
static int wait_for_lock(void *data, int attempt)
{
    QcDb *db = data;
    gint64 now_us = g_get_monotonic_time();
    if (attempt == 0)
        db->busy_since_us = now_us;
    if (now_us - db->busy_since_us >= db->patience_ms * G_TIME_SPAN_MILLISECOND)
        return 0;
    g_usleep(g_random_int_range(200, 2000));
    return 1;
}

static void finalize(gpointer statement)
{
    sqlite3_finalize(statement);
}

gboolean qc_db_log_has_content(const char *path)
{
    g_autofree char *log = g_strconcat(path, "-wal", NULL);
    GStatBuf status;
    return g_stat(log, &status) == 0 && status.st_size > 0;
}

/* A database in WAL mode cannot be read without making files beside it, unless SQLite is told that
 * nobody will change it. */
static gboolean has_no_room_for_log(const char *path, int flags)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *index = g_strconcat(path, "-shm", NULL);
    struct statvfs disk;
    GStatBuf status;
    gboolean read_only = access(folder, W_OK) != 0 && access(path, W_OK) != 0;
    gboolean full = !(flags & SQLITE_OPEN_CREATE) && statvfs(folder, &disk) == 0 &&
                    disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize < ROOM_FOR_A_LOG &&
                    (g_stat(index, &status) != 0 || status.st_size < 4096);
    return (read_only || full) && g_stat(path, &status) == 0 && status.st_size > 0 &&
           !qc_db_log_has_content(path);
}

static void distrust_schema(QcDb *db)
{
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(db->handle, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
}

QcDb *qc_db_connect(const char *path, int flags, GError **error)
{
    g_autoptr(QcDb) db = g_new0(QcDb, 1);
    g_autofree char *folder = g_get_current_dir();
    db->path = g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(folder, path, NULL);
    db->compiled = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, finalize);
    db->patience_ms = DEFAULT_PATIENCE_MS;
    g_autofree char *escaped = g_uri_escape_string(db->path, NULL, FALSE);
    g_autofree char *uri = g_strconcat(
        "file:", escaped, has_no_room_for_log(db->path, flags) ? "?immutable=1" : "", NULL);
    if (sqlite3_open_v2(uri, &db->handle, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL)) {
        qc_db_fail(db, error);
        return NULL;
    }
    db->home = g_strconcat(g_get_host_name(), ":", sqlite3_db_filename(db->handle, "main"), NULL);
    sqlite3_busy_handler(db->handle, wait_for_lock, db);
    distrust_schema(db);
    return g_steal_pointer(&db);
}

QcDb *qc_db_connect_scratch(const QcDb *original, GError **error)
{
    QcDb *db = qc_db_connect(original->path, SQLITE_OPEN_READONLY, error);
    if (db) {
        sqlite3_close(db->handle);
        sqlite3_open_v2("", &db->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
        distrust_schema(db);
        db->is_copy = TRUE;
    }
    return db;
}

void qc_db_free(QcDb *db)
{
    if (!db)
        return;
    qc_file_watch_free(db->watch);
    g_hash_table_unref(db->compiled);
    sqlite3_close(db->handle);
    qc_folder_sync_if_fat(db->path);
    g_free(db->path);
    g_free(db->home);
    g_free(db);
}

const char *qc_db_path(const QcDb *db)
{
    return db->path;
}

gboolean qc_db_use_small_cache(QcDb *db, GError **error)
{
    return qc_db_script(db, "PRAGMA cache_size = -256", error);
}

void qc_db_set_patience(QcDb *db, guint milliseconds)
{
    db->patience_ms = milliseconds;
}
