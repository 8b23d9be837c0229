#include "db/core/connection.h"

struct QcTransaction {
    QcDb *db;
    gboolean outermost, writes, ended;
};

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
    return TRUE;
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
