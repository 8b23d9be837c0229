#include <glib/gi18n.h>

#include "common/output_file.h"
#include "db/core/connection.h"

gboolean qc_db_copy_pages(QcDb *from, QcDb *to, GError **error)
{
    if (!qc_db_script(to, "PRAGMA journal_mode = MEMORY", error))
        return FALSE;
    sqlite3_backup *backup = sqlite3_backup_init(to->handle, "main", from->handle, "main");
    if (!backup)
        return qc_db_fail(to, error);
    int step = sqlite3_backup_step(backup, -1);
    if (sqlite3_backup_finish(backup) != SQLITE_OK)
        return qc_db_fail(to, error);
    return step == SQLITE_DONE ||
           qc_fail(error, QC_ERROR_STORAGE, "%s: %s", from->path, sqlite3_errstr(step));
}

/* A restored backup starts a new chain, since the old one may have grown in the meantime and been
 * merged elsewhere. Without a log, the copy is one file that can be read on any medium. */
static gboolean write_copy(QcDb *source, const char *path, GError **error)
{
    g_autoptr(QcDb) copy = qc_db_connect(path, SQLITE_OPEN_READWRITE, error);
    if (!copy || !qc_db_copy_pages(source, copy, error))
        return FALSE;
    qc_db_free(copy);
    copy = qc_db_connect(path, SQLITE_OPEN_READWRITE, error);
    return copy &&
           qc_db_script(copy, "PRAGMA journal_mode = DELETE; UPDATE chains SET home = NULL", error);
}

gboolean qc_db_backup(QcDb *db, const char *path, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return qc_fail(error, QC_ERROR_REFUSED, _("%s exists; a backup never replaces a file"),
                       path);
    /* A connection of its own, as @db may hold the write lock for a migration. */
    g_autoptr(QcDb) source = qc_db_connect(db->path, SQLITE_OPEN_READONLY, error);
    g_autoptr(QcOutputFile) file = source ? qc_output_file_new(path, error) : NULL;
    return file && write_copy(source, qc_output_file_temporary_path(file), error) &&
           qc_output_file_commit(file, error);
}
