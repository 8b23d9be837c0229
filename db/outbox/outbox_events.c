/* Finds the stored events that have no message yet, and those behind a message. */
#include "db/outbox/outbox_queue.h"

#include "db/core/statement.h"

#define UNQUEUED " NOT EXISTS (SELECT 1 FROM outbox WHERE outbox.entry = event.entry) "
#define RESULTS "SELECT 0, entry, id, id FROM results event WHERE" UNQUEUED
#define VOIDS "SELECT 1, entry, id, result_id FROM valid_voids event WHERE" UNQUEUED
#define LOT_EVENTS                                                                                 \
    "SELECT 2, entry, id, lot_id FROM lot_events event"                                            \
    " WHERE kind IN ('closed', 'decided') AND id NOT IN (SELECT id FROM held_records) AND"         \
    " (kind = 'decided' OR EXISTS (SELECT 1 FROM timely_lot_events WHERE entry = event.entry))"    \
    " AND EXISTS (SELECT 1 FROM lots WHERE id = lot_id) AND" UNQUEUED
/* In a plant each station sends what was done there, or the MES would hear all from all. */
#define ALONE "NOT EXISTS (SELECT 1 FROM plant_member)"
#define OURS                                                                                       \
    "AND (" ALONE " OR (SELECT own FROM links JOIN chains USING (chain) WHERE entry = "            \
    "event.entry)) "
#define IN_RANGE "AND entry > ?1 AND entry <= ?2 " OURS
/* That is for the station that told of the acceptance to send. */
#define NO_OVERTURNING                                                                             \
    "AND (" ALONE " OR detail <> 'rejected' OR reason IS NULL OR NOT EXISTS (SELECT 1 FROM "       \
    "lot_events WHERE lot_id = event.lot_id AND kind = 'closed' AND detail = 'accepted')) "

static void free_event(QcOutboxEvent *event)
{
    g_free(event->id);
    g_free(event->subject_id);
    g_free(event);
}

static GPtrArray *read_events(QcStatement *rows, GError **error)
{
    g_autoptr(GPtrArray) events = g_ptr_array_new_with_free_func((GDestroyNotify)free_event);
    while (qc_statement_next(rows)) {
        QcOutboxEvent *event = g_new0(QcOutboxEvent, 1);
        event->table = (QcEventTable)qc_statement_int(rows, 0);
        event->entry = qc_statement_int(rows, 1);
        event->id = qc_statement_dup(rows, 2);
        event->subject_id = qc_statement_dup(rows, 3);
        g_ptr_array_add(events, event);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&events) : NULL;
}

GPtrArray *qc_db_outbox_unqueued_by_id(QcDb *db, QcEventTable table, const char *id, GError **error)
{
    static const char *const queries[] = {
        [QC_EVENT_RESULT] = RESULTS "AND id = ?1",
        [QC_EVENT_VOID] = VOIDS "AND id = ?1",
        [QC_EVENT_LOT] = LOT_EVENTS "AND (id = ?1 OR (lot_id = ?1 AND kind = 'closed'))",
    };
    g_autoptr(QcStatement) rows = qc_db_query(db, queries[table], id);
    return read_events(rows, error);
}

GPtrArray *qc_db_outbox_unqueued_between(QcDb *db, gint64 after, gint64 through, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    RESULTS IN_RANGE "UNION ALL " VOIDS IN_RANGE
                                     "UNION ALL " LOT_EVENTS IN_RANGE NO_OVERTURNING "ORDER BY 2",
                    after, through);
    return read_events(rows, error);
}

GPtrArray *qc_db_outbox_unqueued_results(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, RESULTS "AND lot_id = ? " OURS "ORDER BY entry", lot_id);
    return read_events(rows, error);
}

GPtrArray *qc_db_outbox_event_of(QcDb *db, gint64 number, gboolean *has_results, GError **error)
{
#define ITS_ENTRY " WHERE entry = (SELECT entry FROM outbox WHERE number = ?1)"
    gint64 through = 0;
    if (!qc_db_get_int(db, &through, error, "SELECT carries_through FROM outbox WHERE number = ?",
                       number))
        return NULL;
    *has_results = through > 0;
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT 0, entry, id, id FROM results" ITS_ENTRY
                    " UNION ALL SELECT 1, entry, id, result_id FROM voids" ITS_ENTRY
                    " UNION ALL SELECT 2, entry, id, lot_id FROM lot_events" ITS_ENTRY,
                    number);
    return read_events(rows, error);
}

gboolean qc_db_outbox_test_before(QcDb *db, gint64 entry, QcRecord **test, gboolean *same_recipe,
                                  GError **error)
{
    /* Socket by socket, so that the index serves however many tests other stations have. */
    static const char sql[] =
        "WITH RECURSIVE this AS (SELECT * FROM results WHERE entry = ?1),"
        " sockets (number) AS (SELECT 0 UNION ALL SELECT (SELECT min(socket) FROM results"
        "  WHERE kind = 'test' AND station = this.station AND socket > number)"
        "  FROM sockets, this WHERE number NOT NULL)"
        " SELECT last.verdict, last.cause, last.time_us, last.bench_ms,"
        "  (last.lot_id, last.module, last.profile_hash, last.sequence_hash)"
        "  IS (this.lot_id, this.module, this.profile_hash, this.sequence_hash)"
        " FROM this CROSS JOIN results last WHERE last.entry = (SELECT max(("
        "  SELECT entry FROM results INDEXED BY results_by_socket"
        "  WHERE kind = 'test' AND station = this.station AND socket = number AND entry < ?1"
        "  AND time_us <= this.time_us + iif(number = this.socket, 0, 1000 * ifnull(this.bench_ms, "
        "0))"
        "  ORDER BY time_us DESC LIMIT 1)) FROM sockets)";
    g_autoptr(QcStatement) row = qc_db_query(db, sql, entry);
    if (qc_statement_next(row)) {
        g_autofree char *verdict = qc_statement_dup(row, 0);
        *test = qc_record_new();
        qc_verdict_parse(verdict, &(*test)->verdict);
        (*test)->cause = qc_statement_dup(row, 1);
        (*test)->time_us = qc_statement_int(row, 2);
        (*test)->bench_ms = qc_statement_double(row, 3);
        *same_recipe = qc_statement_int(row, 4) != 0;
    }
    return qc_statement_check(row, error);
}

char *qc_db_outbox_last_acceptance(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT id FROM lot_events WHERE detail = 'accepted' AND entry = (SELECT entry FROM outbox "
        "WHERE kind = 'lot' AND lot_id = ?1 ORDER BY number DESC LIMIT 1) AND (SELECT state FROM "
        "lot_tallies WHERE lot_id = ?1) = 'rejected'",
        lot_id);
    g_autofree char *id = qc_statement_next(row) ? qc_statement_dup(row, 0) : g_strdup("");
    return qc_statement_check(row, error) ? g_steal_pointer(&id) : NULL;
}

gboolean qc_db_outbox_last_entry(QcDb *db, gint64 *entry, GError **error)
{
    return qc_db_get_int(db, entry, error, "SELECT max(entry) FROM links");
}

gboolean qc_db_outbox_lot_carries(QcDb *db, const char *lot_id, gint64 *through, GError **error)
{
    return qc_db_get_int(db, through, error,
                         "SELECT coalesce(max(carries_through), -1) FROM outbox"
                         " WHERE kind = 'lot' AND lot_id = ?",
                         lot_id);
}

gboolean qc_db_outbox_load_cursor(QcDb *db, gint64 *entry, GError **error)
{
    return qc_db_get_int(db, entry, error, "SELECT backfilled_through FROM outbox_route");
}

gboolean qc_db_outbox_save_cursor(QcDb *db, gint64 entry, GError **error)
{
    return qc_db_run(db, error, "UPDATE outbox_route SET backfilled_through = ?", entry);
}
