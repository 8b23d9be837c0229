#include "db/outbox/outbox.h"

#include <glib/gi18n.h>

#include "db/core/statement.h"
#include "db/outbox/outbox_queue.h"

#define SELECT_MESSAGES                                                                            \
    "SELECT number, key, kind, format, lot, serial, simulated, state, attempts, event_us,"         \
    " tried_us, status, answer, destination FROM outbox "
#define UNDELIVERED "state IN ('waiting', 'parked')"
#define CHOSEN                                                                                     \
    " ?1 & CASE state WHEN 'waiting' THEN 1 WHEN 'parked' THEN 2 WHEN 'delivered' THEN 4"          \
    " ELSE 8 END AND (?2 IS NULL OR lot = ?2) "
#define WAIT_AGAIN "UPDATE outbox SET state = 'waiting', due_us = 0, round = 0 WHERE"
#define BATCH 256
/* A unit's message that keeps failing holds back its lot's verdict for this many attempts. */
#define PATIENCE 10

static const char *const state_names[] = { "waiting", "parked", "delivered", "dismissed", NULL };

const char *qc_message_state_name(QcMessageState state)
{
    return state_names[state];
}

void qc_message_free(QcMessage *message)
{
    g_free(message->key);
    g_free(message->kind);
    g_free(message->format);
    g_free(message->lot);
    g_free(message->serial);
    g_free(message->answer);
    g_free(message->destination);
    g_free(message);
}

static GPtrArray *read_messages(QcStatement *rows, GError **error)
{
    g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func((GDestroyNotify)qc_message_free);
    while (qc_statement_next(rows)) {
        QcMessage *message = g_new0(QcMessage, 1);
        message->number = qc_statement_int(rows, 0);
        message->key = qc_statement_dup(rows, 1);
        message->kind = qc_statement_dup(rows, 2);
        message->format = qc_statement_dup(rows, 3);
        message->lot = qc_statement_dup(rows, 4);
        message->serial = qc_statement_dup(rows, 5);
        message->simulated = qc_statement_int(rows, 6) != 0;
        message->state = qc_statement_word(rows, 7, state_names);
        message->attempts = (guint)qc_statement_int(rows, 8);
        message->event_us = qc_statement_int(rows, 9);
        message->tried_us = qc_statement_int(rows, 10);
        message->status = (int)qc_statement_int(rows, 11);
        message->answer = qc_statement_dup(rows, 12);
        message->destination = qc_statement_dup(rows, 13);
        g_ptr_array_add(messages, message);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&messages) : NULL;
}

gboolean qc_db_outbox_insert(QcDb *db, const QcNewMessage *message, GError **error)
{
    return qc_db_run(
               db, error,
               "INSERT INTO outbox (key, entry, kind, format, lot_id, lot, serial, simulated, "
               "event_us, carries_through, addressee) SELECT ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, address "
               "FROM outbox_route",
               message->key, message->entry, message->kind, message->format, message->lot_id,
               message->lot, message->serial, message->simulated, message->event_us,
               message->carries_through) &&
           qc_db_run(db, error, "INSERT INTO outbox_bodies VALUES (?, ?)", qc_db_last_rowid(db),
                     message->body);
}

gboolean qc_db_outbox_count(QcDb *db, QcOutboxCounts *counts, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db, "SELECT sum(state = 'waiting'), sum(state = 'waiting' AND simulated),"
                        " sum(state = 'parked'), min(event_us) FILTER (WHERE state = 'waiting')"
                        " FROM outbox INDEXED BY outbox_undelivered WHERE " UNDELIVERED);
    if (qc_statement_next(row))
        *counts = (QcOutboxCounts){ .waiting = (guint)qc_statement_int(row, 0),
                                    .simulated = (guint)qc_statement_int(row, 1),
                                    .parked = (guint)qc_statement_int(row, 2),
                                    .oldest_us = qc_statement_int(row, 3) };
    return qc_statement_check(row, error);
}

GPtrArray *qc_db_outbox_list(QcDb *db, guint states, const char *lot, gint64 before, guint limit,
                             GError **error)
{
#define PAGE CHOSEN "AND number < ?3 ORDER BY number DESC LIMIT ?4"
    const char *sql = states & ~QC_MESSAGES_UNDELIVERED ? SELECT_MESSAGES "WHERE" PAGE
                                                        : SELECT_MESSAGES
                          "INDEXED BY outbox_undelivered WHERE " UNDELIVERED " AND" PAGE;
    g_autoptr(QcStatement) rows =
        qc_db_query(db, sql, states, lot, before ? before : G_MAXINT64, (gint64)limit);
    return read_messages(rows, error);
}

QcMessage *qc_db_outbox_find(QcDb *db, const char *number_or_key, GError **error)
{
    gint64 number = 0;
    g_autoptr(QcStatement) rows =
        g_ascii_string_to_signed(number_or_key, 10, 1, G_MAXINT64, &number, NULL)
            ? qc_db_query(db, SELECT_MESSAGES "WHERE number = ?", number)
            : qc_db_query(db, SELECT_MESSAGES "WHERE key = lower(?) LIMIT 1", number_or_key);
    g_autoptr(GPtrArray) messages = read_messages(rows, error);
    if (messages && messages->len == 0)
        qc_fail(error, QC_ERROR_NOT_FOUND, _("the outbox has no message \"%s\""), number_or_key);
    return messages && messages->len > 0 ? g_ptr_array_steal_index(messages, 0) : NULL;
}

GBytes *qc_db_outbox_body(QcDb *db, gint64 number, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db, "SELECT body FROM outbox_bodies WHERE number = ?", number);
    if (qc_statement_next(row))
        return qc_statement_bytes(row, 0);
    if (qc_statement_check(row, error))
        qc_fail(error, QC_ERROR_STORAGE, "message %" G_GINT64_FORMAT " has no body", number);
    return NULL;
}

gboolean qc_db_outbox_resend(QcDb *db, gint64 number, GError **error)
{
    return qc_db_run(db, error, WAIT_AGAIN " number = ?", number) &&
           (qc_db_changes(db) > 0 ||
            qc_fail(error, QC_ERROR_NOT_FOUND, _("the outbox has no such message")));
}

gboolean qc_db_outbox_resend_all(QcDb *db, guint states, const char *lot, guint *count,
                                 GError **error)
{
    if (!qc_db_run(db, error, WAIT_AGAIN CHOSEN, states, lot))
        return FALSE;
    if (count)
        *count = (guint)qc_db_changes(db);
    return TRUE;
}

gboolean qc_db_outbox_dismiss(QcDb *db, gint64 number, const char *who, const char *reason,
                              GError **error)
{
    return qc_db_run(db, error,
                     "UPDATE outbox SET state = 'dismissed', answer = 'Dismissed by ' || ? || ': '"
                     " || ? || coalesce(' (' || answer || ')', '')"
                     " WHERE number = ? AND " UNDELIVERED,
                     who, reason, number) &&
           (qc_db_changes(db) > 0 ||
            qc_fail(error, QC_ERROR_REFUSED, _("that message is neither waiting nor parked")));
}

static gboolean is_result(const QcMessage *message)
{
    return g_str_equal(message->kind, "unit") || g_str_equal(message->kind, "cosmetic");
}

GPtrArray *qc_db_outbox_next(QcDb *db, gint64 round, gint64 now_us, gboolean simulated_too,
                             GError **error)
{
    static const char sql[] = SELECT_MESSAGES
        "this INDEXED BY outbox_due"
        " WHERE state = 'waiting' AND round != ?1 AND (?2 OR NOT simulated)"
        " AND (?3 = 0 OR due_us <= ?3 OR due_us > ?3 + ?4)"
        " AND (kind IN ('unit', 'cosmetic') OR NOT EXISTS ("
        "  SELECT 1 FROM outbox ahead INDEXED BY outbox_ahead"
        "  WHERE ahead.state = 'waiting' AND ahead.due_us > 0 AND ahead.lot_id = this.lot_id"
        "  AND ahead.entry <= this.entry AND ahead.simulated = this.simulated"
        "  AND (ahead.entry < this.entry OR ahead.number < this.number)"
        "  AND (this.lot_id != '' OR ahead.serial = this.serial)"
        "  AND (ahead.attempts < ?5 OR ahead.serial = this.serial)))"
        " ORDER BY due_us, entry, number LIMIT ?6";
    g_autoptr(QcStatement) rows =
        qc_db_query(db, sql, round, simulated_too, now_us, QC_LONGEST_WAIT_US, PATIENCE, BATCH);
    GPtrArray *messages = read_messages(rows, error);
    /* Whether a verdict or a void may go is known only once those before it are marked. */
    for (guint i = 1; messages && i < messages->len; i++)
        if (!is_result(messages->pdata[i]))
            g_ptr_array_set_size(messages, (int)i);
    return messages;
}

gboolean qc_db_outbox_mark(QcDb *db, const QcMessage *message, gint64 round, gint64 due_us,
                           GError **error)
{
    return qc_db_run(db, error,
                     "UPDATE outbox SET state = ?, attempts = ?, tried_us = ?, status = ?,"
                     " answer = ?, round = ?, due_us = ?, destination = ? WHERE number = ? AND "
                     "state = 'waiting'",
                     state_names[message->state], message->attempts, message->tried_us,
                     message->status, message->answer, round, due_us, message->destination,
                     message->number) &&
           qc_db_run(db, error,
                     "INSERT OR REPLACE INTO outbox_detours SELECT number, addressee FROM outbox "
                     "WHERE number = ? AND state IN ('delivered', 'parked') "
                     "AND addressee IS NOT destination",
                     message->number);
}

gboolean qc_db_outbox_address(QcDb *db, const char *address, gboolean replace, GError **error)
{
    gint64 differs = 0;
    return qc_db_get_int(db, &differs, error,
                         "SELECT address IS NULL OR (?2 AND address <> ?1) FROM outbox_route",
                         address, replace) &&
           (!differs || qc_db_run(db, error, "UPDATE outbox_route SET address = ?", address));
}

#define OWED                                                                                       \
    "SELECT d.number FROM outbox_detours d CROSS JOIN outbox o USING (number) "                    \
    "WHERE (d.addressee = ?1 OR (?2 AND d.addressee IS NULL)) AND destination <> ?1 "              \
    "AND state IN ('delivered', 'parked')"

gboolean qc_db_outbox_reclaim(QcDb *db, const char *address, gboolean is_own, GError **error)
{
    gint64 first = 0;
    if (!qc_db_get_int(db, &first, error, OWED " LIMIT 1", address, is_own))
        return FALSE;
    if (!first || !qc_db_check_writable(db, NULL))
        return TRUE;
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    return transaction &&
           qc_db_run(db, error,
                     "UPDATE outbox SET state = 'waiting', due_us = 0, round = 0, addressee = ?1 "
                     "WHERE number IN (" OWED ")",
                     address, is_own) &&
           qc_db_run(
               db, error,
               "DELETE FROM outbox_detours WHERE "
               "(SELECT state FROM outbox o WHERE o.number = outbox_detours.number) = 'waiting'") &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_db_outbox_next_due(QcDb *db, gint64 now_us, gint64 *due_us, GError **error)
{
    return qc_db_get_int(db, due_us, error,
                         "SELECT min(due_us) FROM outbox WHERE state = 'waiting' AND due_us > ?",
                         now_us);
}

void qc_route_clear(QcRoute *route)
{
    g_free(route->problem);
    g_free(route->remedy);
    *route = (QcRoute){ 0 };
}

gboolean qc_db_outbox_load_route(QcDb *db, QcRoute *route, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db, "SELECT paused, failures, due_us, problem, cure FROM outbox_route");
    qc_route_clear(route);
    if (qc_statement_next(row))
        *route = (QcRoute){ .paused = qc_statement_int(row, 0) != 0,
                            .failures = (guint)qc_statement_int(row, 1),
                            .due_us = qc_statement_int(row, 2),
                            .problem = qc_statement_dup(row, 3),
                            .remedy = qc_statement_dup(row, 4) };
    return qc_statement_check(row, error);
}

gboolean qc_db_outbox_save_route(QcDb *db, const QcRoute *route, GError **error)
{
    return qc_db_run(db, error,
                     "UPDATE outbox_route SET paused = ?, failures = ?, due_us = ?, problem = ?,"
                     " cure = ?",
                     route->paused, route->failures, route->due_us, route->problem, route->remedy);
}
