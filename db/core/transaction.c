#include <glib/gi18n.h>

#include "db/core/backup.h"
#include "db/core/connection.h"

struct QcTransaction {
    QcDb *db;
    gboolean outermost, writes, ended;
};

/* The open files may hold the last copy of verdicts that have been shown. */
static char *rescue(QcDb *db)
{
    g_autofree char *copy = qc_file_watch_rescue_path(db->watch);
    if (qc_file_watch_lost_only_log(db->watch) &&
        sqlite3_wal_checkpoint_v2(db->handle, NULL, SQLITE_CHECKPOINT_FULL, NULL, NULL) ==
            SQLITE_OK)
        return g_strdup(_("Its records are safe. Start the program again"));
    if (g_file_test(copy, G_FILE_TEST_EXISTS) || qc_db_write_copy(db, copy, NULL, NULL))
        return g_strdup_printf(_("Its records were saved as %s. End the program, and put that "
                                 "file in its place"),
                               copy);
    return g_strdup(_("End the program, and put the file or its latest backup back"));
}

static gboolean check_in_place(QcDb *db, GError **error)
{
    const char *lost = db->watch && db->depth == 0 ? qc_file_watch_lost(db->watch) : NULL;
    if (!lost)
        return TRUE;
    g_autofree char *remedy = rescue(db);
    return qc_fail(error, QC_ERROR_STORAGE,
                   _("%s was deleted, moved or replaced while in use, so nothing more can be "
                     "stored. %s"),
                   lost, remedy);
}

gboolean qc_db_check_writable(QcDb *db, GError **error)
{
    if (sqlite3_db_readonly(db->handle, "main"))
        return qc_fail(error, QC_ERROR_STORAGE,
                       _("%s is read-only; check that you may write to the file and to its folder"),
                       db->path);
    return check_in_place(db, error);
}

static QcTransaction *begin(QcDb *db, gboolean writes, GError **error)
{
    gboolean outermost = db->depth == 0;
    const char *sql = !outermost ? "SAVEPOINT inner_work" : writes ? "BEGIN IMMEDIATE" : "BEGIN";
    if ((outermost || writes) && !qc_db_run(db, error, sql))
        return NULL;
    if (outermost)
        db->reading = !writes;
    db->depth++;
    QcTransaction *transaction = g_new(QcTransaction, 1);
    *transaction = (QcTransaction){ db, outermost, writes, FALSE };
    return transaction;
}

QcTransaction *qc_db_begin(QcDb *db, GError **error)
{
    if (db->depth > 0 && db->reading) {
        qc_fail(error, QC_ERROR_STORAGE, "%s: a write was started inside a read", db->path);
        return NULL;
    }
    return qc_db_check_writable(db, error) ? begin(db, TRUE, error) : NULL;
}

QcTransaction *qc_db_begin_read(QcDb *db, GError **error)
{
    return begin(db, FALSE, error);
}

gboolean qc_transaction_commit(QcTransaction *transaction, GError **error)
{
    g_return_val_if_fail(!transaction->ended, FALSE);
    const char *sql = transaction->outermost ? "COMMIT" : "RELEASE inner_work";
    if ((transaction->outermost || transaction->writes) && !qc_db_run(transaction->db, error, sql))
        return FALSE;
    transaction->ended = TRUE;
    transaction->db->depth--;
    return !transaction->writes || check_in_place(transaction->db, error);
}

static void roll_back(QcTransaction *transaction)
{
    sqlite3 *handle = transaction->db->handle;
    if (sqlite3_get_autocommit(handle) || (!transaction->outermost && !transaction->writes))
        return;
    /* If the inner work cannot be undone alone, none of the outer may be committed. */
    if (transaction->outermost || sqlite3_exec(handle, "ROLLBACK TO inner_work; RELEASE inner_work",
                                               NULL, NULL, NULL) != SQLITE_OK)
        sqlite3_exec(handle, "ROLLBACK", NULL, NULL, NULL);
}

void qc_transaction_free(QcTransaction *transaction)
{
    if (transaction && !transaction->ended) {
        roll_back(transaction);
        transaction->db->depth--;
    }
    g_free(transaction);
}
