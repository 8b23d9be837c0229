#include "db/core/backup.h"

#include <glib/gi18n.h>

#include "common/files/output_file.h"
#include "db/core/connection.h"

#define PAGES_AT_A_TIME 4096

static gboolean step_through(QcDb *from, QcDb *to, QcDbProgress progress, GError **error)
{
    sqlite3_backup *backup = sqlite3_backup_init(to->handle, "main", from->handle, "main");
    if (!backup)
        return qc_db_fail(to, error);
    int step = SQLITE_OK;
    while ((step = sqlite3_backup_step(backup, PAGES_AT_A_TIME)) == SQLITE_OK) {
        if (progress)
            progress(from->path, 1 - (double)sqlite3_backup_remaining(backup) /
                                         sqlite3_backup_pagecount(backup));
    }
    if (sqlite3_backup_finish(backup) != SQLITE_OK)
        return qc_db_fail(to, error);
    return step == SQLITE_DONE ||
           qc_fail(error, QC_ERROR_STORAGE, "%s: %s", from->path, sqlite3_errstr(step));
}

gboolean qc_db_copy_pages(QcDb *from, QcDb *to, QcDbProgress progress, GError **error)
{
    /* An open read keeps one view, or each write by another would start the copy again. */
    g_autoptr(QcStatement) view = qc_db_query(from, "SELECT count(*) FROM sqlite_schema");
    qc_statement_next(view);
    return qc_statement_check(view, error) &&
           qc_db_script(to, "PRAGMA journal_mode = MEMORY", error) &&
           step_through(from, to, progress, error);
}

/* A restored backup starts a new chain, since the old one may have grown in the meantime and been
 * merged elsewhere. Without a log, the copy is one file that can be read on any medium. */
static gboolean fill_copy(QcDb *source, const char *path, QcDbProgress progress, GError **error)
{
    g_autoptr(QcDb) copy = qc_db_connect(path, SQLITE_OPEN_READWRITE, error);
    if (!copy || !qc_db_copy_pages(source, copy, progress, error))
        return FALSE;
    qc_db_free(copy);
    copy = qc_db_connect(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, error);
    return copy &&
           qc_db_script(copy, "PRAGMA journal_mode = DELETE; UPDATE chains SET home = NULL", error);
}

gboolean qc_db_write_copy(QcDb *source, const char *path, QcDbProgress progress, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return qc_fail(error, QC_ERROR_REFUSED, _("%s exists; a backup never replaces a file"),
                       path);
    g_autoptr(QcOutputFile) file = qc_output_file_new(path, error);
    return file && fill_copy(source, qc_output_file_temporary_path(file), progress, error) &&
           qc_output_file_commit(file, error);
}
