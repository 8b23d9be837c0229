#include "db/print_jobs.h"

#include "db/core/statement.h"

#define UNFINISHED "state IN ('waiting', 'sent', 'failed')"

const char *const qc_print_kind_names[] = { "lot", "unit", NULL };
const char *const qc_print_state_names[] = { "waiting", "sent",      "failed",
                                             "printed", "cancelled", NULL };

gboolean qc_db_print_add(QcDb *db, const QcPrintJob *job, guint copies, GError **error)
{
    gint64 waiting = 0;
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    /* One that is in a program's hand may have been drawn from an older state. */
    if (!transaction || !qc_db_get_int(db, &waiting, error,
                                       "SELECT count(*) FROM print_jobs WHERE " UNFINISHED
                                       " AND state = 'waiting' AND claimed_us = 0 AND subject = ?",
                                       job->subject))
        return FALSE;
    for (; waiting < copies; waiting++)
        if (!qc_db_insert(db, error, "print_jobs", "kind, subject, name, state, who, time_us",
                          qc_print_kind_names[job->kind], job->subject, job->name,
                          qc_print_state_names[QC_PRINT_WAITING], job->who, g_get_real_time()))
            return FALSE;
    return qc_transaction_commit(transaction, error);
}

static void free_job(gpointer data)
{
    QcPrintJob *job = data;
    g_free(job->subject);
    g_free(job->name);
    g_free(job->problem);
    g_free(job->who);
    g_free(job);
}

GPtrArray *qc_db_print_unfinished(QcDb *db, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT id, kind, subject, name, state, problem, printer_job, who, time_us "
                        "FROM print_jobs WHERE " UNFINISHED " ORDER BY id");
    g_autoptr(GPtrArray) jobs = g_ptr_array_new_with_free_func(free_job);
    while (qc_statement_next(rows)) {
        QcPrintJob *job = g_new(QcPrintJob, 1);
        *job = (QcPrintJob){ .id = qc_statement_int(rows, 0),
                             .kind = qc_statement_word(rows, 1, qc_print_kind_names),
                             .subject = qc_statement_dup(rows, 2),
                             .name = qc_statement_dup(rows, 3),
                             .state = qc_statement_word(rows, 4, qc_print_state_names),
                             .problem = qc_statement_dup(rows, 5),
                             .printer_job = (int)qc_statement_int(rows, 6),
                             .who = qc_statement_dup(rows, 7),
                             .time_us = qc_statement_int(rows, 8) };
        g_ptr_array_add(jobs, job);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&jobs) : NULL;
}

gboolean qc_db_print_last_id(QcDb *db, gint64 *id, GError **error)
{
    return qc_db_get_int(db, id, error, "SELECT max(id) FROM print_jobs");
}

gboolean qc_db_print_claim(QcDb *db, const QcPrintJob *job, gboolean *claimed, GError **error)
{
    gint64 found = 0;
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    gboolean done = transaction &&
                    qc_db_get_int(db, &found, error,
                                  "UPDATE print_jobs SET claimed_us = ?1 WHERE id = ?2 AND "
                                  "state = ?3 AND abs(?1 - claimed_us) > 60000000 RETURNING 1",
                                  g_get_real_time(), job->id, qc_print_state_names[job->state]) &&
                    qc_transaction_commit(transaction, error);
    *claimed = done && found;
    return done;
}

gboolean qc_db_print_update(QcDb *db, const QcPrintJob *job, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    return transaction &&
           qc_db_run(db, error,
                     "UPDATE print_jobs SET state = ?, problem = ?, printer_job = ?, "
                     "claimed_us = 0 WHERE id = ? AND state <> 'cancelled'",
                     qc_print_state_names[job->state], job->problem, job->printer_job, job->id) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_db_print_move(QcDb *db, gint64 id, QcPrintState to, guint *count, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    if (!transaction ||
        !qc_db_run(db, error,
                   "UPDATE print_jobs SET state = ?1, problem = NULL WHERE " UNFINISHED
                   " AND ?2 IN (0, id) AND (?1 = 'cancelled' OR state = 'failed')",
                   qc_print_state_names[to], id))
        return FALSE;
    *count = (guint)qc_db_changes(db);
    return qc_transaction_commit(transaction, error);
}
