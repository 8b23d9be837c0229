#include "db/core/db.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <unistd.h>

#include "db/chain/chain.h"
#include "db/core/connection.h"
#include "db/core/migrate.h"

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
        remedy = _("keep the file, and go on from a backup");
        break;
    default:
        return qc_fail(error, QC_ERROR_STORAGE, "%s: %s", db->path, cause);
    }
    return qc_fail(error, QC_ERROR_STORAGE, "%s: %s; %s", db->path, cause, remedy);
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

static int keep_records_unchanged(void *data, int action, const char *table, const char *column,
                                  const char *database, const char *trigger)
{
    gboolean changes = action == SQLITE_UPDATE || action == SQLITE_DELETE;
    return changes && qc_chain_covers(table) ? SQLITE_DENY : SQLITE_OK;
}

static void finalize(gpointer statement)
{
    sqlite3_finalize(statement);
}

static gboolean log_has_content(const char *path)
{
    g_autofree char *log = g_strconcat(path, "-wal", NULL);
    GStatBuf status;
    return g_stat(log, &status) == 0 && status.st_size > 0;
}

/* A database in WAL mode cannot be read without making files beside it, unless SQLite is told that
 * nobody will change it. */
static gboolean lies_on_read_only_medium(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return access(folder, W_OK) != 0 && access(path, F_OK) == 0 && access(path, W_OK) != 0 &&
           !log_has_content(path);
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
        "file:", escaped, lies_on_read_only_medium(db->path) ? "?immutable=1" : "", NULL);
    if (sqlite3_open_v2(uri, &db->handle, flags | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL)) {
        qc_db_fail(db, error);
        return NULL;
    }
    db->home = g_strconcat(g_get_host_name(), ":", sqlite3_db_filename(db->handle, "main"), NULL);
    sqlite3_busy_handler(db->handle, wait_for_lock, db);
    distrust_schema(db);
    return g_steal_pointer(&db);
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
    return g_mkdir_with_parents(folder, 0777) == 0 ||
           qc_fail(error, QC_ERROR_STORAGE, "%s: %s", folder, g_strerror(errno));
}

/* An older file that may not be changed is read through a migrated copy in the temporary folder. */
static QcDb *open_migrated_copy(QcDb *original, const char *const *scripts, GError **error)
{
    g_autoptr(QcDb) copy = qc_db_connect(original->path, SQLITE_OPEN_READONLY, error);
    if (!copy)
        return NULL;
    sqlite3_close(copy->handle);
    sqlite3_open_v2("", &copy->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    distrust_schema(copy);
    copy->is_copy = TRUE;
    return qc_db_copy_pages(original, copy, error) && qc_db_migrate(copy, scripts, error) &&
                   qc_db_script(copy, "PRAGMA query_only = ON", error)
               ? g_steal_pointer(&copy)
               : NULL;
}

QcDb *qc_db_open_with(const char *path, const char *const *scripts, GError **error)
{
    if (!make_folder(path, error))
        return NULL;
    gboolean had_log = log_has_content(path);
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
    if (version < latest && !qc_db_migrate(db, scripts, error))
        return NULL;
    sqlite3_set_authorizer(db->handle, keep_records_unchanged, NULL);
    return g_steal_pointer(&db);
}

QcDb *qc_db_open(const char *path, GError **error)
{
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    return qc_db_open_with(path, (const char *const *)scripts, error);
}

QcDb *qc_db_open_read_only(const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        qc_fail(error, QC_ERROR_NOT_FOUND, _("there is no database at %s"), path);
        return NULL;
    }
    /* Only a connection that may write removes the -wal and -shm files when it closes. */
    int flags = log_has_content(path) ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
    g_autoptr(QcDb) db = qc_db_connect(path, flags, error);
    g_auto(GStrv) scripts = qc_db_schema_scripts();
    guint version = 0;
    if (!db || !qc_db_read_version(db, g_strv_length(scripts), &version, error) ||
        !qc_db_script(db, "PRAGMA query_only = ON", error))
        return NULL;
    if (version == 0) {
        qc_fail(error, QC_ERROR_INPUT, _("%s is not an oledqc database"), path);
        return NULL;
    }
    if (version < g_strv_length(scripts))
        return open_migrated_copy(db, (const char *const *)scripts, error);
    return g_steal_pointer(&db);
}

void qc_db_free(QcDb *db)
{
    if (!db)
        return;
    g_hash_table_unref(db->compiled);
    sqlite3_close(db->handle);
    g_free(db->path);
    g_free(db->home);
    g_free(db);
}

const char *qc_db_path(const QcDb *db)
{
    return db->path;
}

void qc_db_set_patience(QcDb *db, guint milliseconds)
{
    db->patience_ms = milliseconds;
}

gboolean qc_db_check_writable(QcDb *db, GError **error)
{
    return !sqlite3_db_readonly(db->handle, "main") ||
           qc_fail(error, QC_ERROR_STORAGE,
                   _("%s is read-only; check that you may write to the file and to its folder"),
                   db->path);
}
