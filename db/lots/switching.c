#include "db/lots/switching.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"
#include "db/lots/shared.h"

static const char *const kind_names[] = { "accepted", "gap", "rejected", "order", NULL };

void qc_switch_state_clear(QcSwitchState *state)
{
    g_free(state->reason);
    g_free(state->last_rejected);
    *state = (QcSwitchState){ 0 };
}

gboolean qc_db_switch_add(QcDb *db, const char *history, guint class_index,
                          const QcSwitchEvent *event, const QcStamp *stamp, GError **error)
{
    const char *kind_name = qc_grade_names[class_index];
    g_autofree char *id = g_uuid_string_random();
    gint64 entry = 0;
    gint64 last_us = 0;
    return qc_chain_next_entry(db, &entry, error) &&
           qc_db_get_int(db, &last_us, error,
                         "SELECT max(coalesce(max(order_us), 0), coalesce(" QC_LATEST_ORDER ", 0)) "
                         "FROM switching_events WHERE history = ? AND class = ?",
                         history, kind_name) &&
           qc_db_insert(db, error, "switching_events",
                        "entry, id, history, class, order_us, kind, severity, lot, inspected, "
                        "defectives, reason, station, who, time_us, utc_offset_s",
                        entry, id, history, kind_name, MAX(stamp->time_us, last_us + 1),
                        kind_names[event->kind], qc_severity_names[event->severity], event->lot,
                        event->inspected, event->defectives, event->reason,
                        QC_STAMP_VALUES(stamp)) &&
           qc_chain_seal(db, "switching_events", entry, id,
                         event->lot ? event->lot : qc_severity_names[event->severity], error);
}

/* A lot's events follow its closing in their chain. Where the lot was closed more than once, only
 * those of the closing that stands count, and those of a duplicate never do. */
#define COUNTS                                                                                     \
    "iif(s.kind = 'order', s.id NOT IN (SELECT id FROM held_records), NOT EXISTS ("                \
    "SELECT 1 FROM links l CROSS JOIN links c ON c.chain = l.chain "                               \
    "AND c.position BETWEEN l.position - 2 AND l.position - 1 AND c.subject = s.lot || ' closed' " \
    "WHERE l.entry = s.entry AND NOT EXISTS (SELECT 1 FROM timely_lot_events WHERE entry = "       \
    "c.entry AND lot_id NOT IN (SELECT id FROM duplicate_lots))))"

static char *json_list(const char *const *texts)
{
    QcJson json = { g_string_new(NULL) };
    qc_json_begin_array(&json, NULL);
    for (; *texts; texts++)
        qc_json_string(&json, NULL, *texts);
    qc_json_end_array(&json);
    return g_string_free(json.out, FALSE);
}

gboolean qc_db_switch_each(QcDb *db, const char *const *histories, guint class_index,
                           gboolean newest_first,
                           gboolean (*visit)(const QcSwitchEvent *event, gpointer data),
                           gpointer data, GError **error)
{
    /* One history is read from its index without sorting. */
    gboolean one = histories[0] && !histories[1];
    g_autofree char *list = one ? g_strdup(histories[0]) : json_list(histories);
    g_autofree char *sql = g_strconcat(
        "SELECT kind, severity, lot, inspected, defectives, who, reason FROM switching_events s "
        "WHERE history ",
        one ? "= ?" : "IN (SELECT value FROM json_each(?))", " AND class = ? AND " COUNTS,
        newest_first ? " ORDER BY order_us DESC, id DESC" : " ORDER BY order_us, id", NULL);
    g_autoptr(QcStatement) rows = qc_db_query(db, sql, list, qc_grade_names[class_index]);
    while (qc_statement_next(rows)) {
        QcSwitchEvent event = { .kind = qc_statement_word(rows, 0, kind_names),
                                .severity = qc_statement_word(rows, 1, qc_severity_names),
                                .lot = qc_statement_text(rows, 2),
                                .inspected = (guint)qc_statement_int(rows, 3),
                                .defectives = (guint)qc_statement_int(rows, 4),
                                .who = qc_statement_text(rows, 5),
                                .reason = qc_statement_text(rows, 6) };
        if (!visit(&event, data))
            break;
    }
    return qc_statement_check(rows, error);
}

gboolean qc_db_switch_state_load(QcDb *db, const char *history, guint class_index,
                                 QcSwitchState *state, gboolean *stale, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT severity, nullif(reason, ''), accepted_run, rejections, "
        "nullif(last_rejected, '') FROM switching_states WHERE history = ? AND class = ?",
        history, qc_grade_names[class_index]);
    gboolean stored = qc_statement_next(row);
    *stale = stored && !*qc_statement_text(row, 0);
    if (stored && !*stale) {
        qc_switch_state_clear(state);
        *state = (QcSwitchState){ .severity = qc_statement_word(row, 0, qc_severity_names),
                                  .reason = qc_statement_dup(row, 1),
                                  .accepted_run = (guint)qc_statement_int(row, 2),
                                  .rejections = (guint)qc_statement_int(row, 3),
                                  .last_rejected = qc_statement_dup(row, 4) };
    }
    return qc_statement_check(row, error);
}

gboolean qc_db_switch_state_save(QcDb *db, const char *history, guint class_index,
                                 const QcSwitchState *state, GError **error)
{
    return qc_db_run(db, error,
                     "INSERT OR REPLACE INTO switching_states "
                     "VALUES (?, ?, ?, coalesce(?, ''), ?, ?, coalesce(?, ''))",
                     history, qc_grade_names[class_index], qc_severity_names[state->severity],
                     state->reason, state->accepted_run, state->rejections, state->last_rejected);
}

#define SAMPLED "mode != 'production' AND resubmits_id IS NULL"

/* It steps from one history to the next in the index, and so does not read every lot. */
GPtrArray *qc_db_histories(QcDb *db, const char *prefix, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "WITH RECURSIVE found (history) AS (SELECT min(history) FROM lots WHERE history >= ?1 "
        "UNION ALL SELECT (SELECT min(history) FROM lots WHERE history > found.history) FROM found "
        "WHERE substr(history, 1, length(?1)) = ?1) "
        "SELECT history FROM found WHERE substr(history, 1, length(?1)) = ?1",
        prefix);
    return qc_statement_strings(rows, error);
}

GPtrArray *qc_db_histories_changed(QcDb *db, gint64 first_entry, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT +history FROM switching_events WHERE entry >= ?1 UNION SELECT +history FROM "
        "lot_events e CROSS JOIN lots ON lots.id = lot_id WHERE e.entry >= ?1 AND +kind = 'closed'",
        first_entry);
    return qc_statement_strings(rows, error);
}

gboolean qc_db_history_last_lot(QcDb *db, const char *const *histories, QcLot **lot, GError **error)
{
    g_autofree char *list = json_list(histories);
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT id FROM lots WHERE entry = (SELECT max((SELECT entry FROM lots WHERE "
        "history = value "
        "AND " SAMPLED
        " AND " QC_HAS_ARRIVED("lots") " "
                                       "ORDER BY entry DESC LIMIT 1)) FROM json_each(?))",
        list);
    *lot = NULL;
    if (!qc_statement_next(row))
        return qc_statement_check(row, error);
    *lot = qc_db_lot_load(db, qc_statement_text(row, 0), error);
    return *lot != NULL;
}

GPtrArray *qc_db_troubled_lots(QcDb *db, const char *module, gboolean simulated, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT id FROM lot_tallies CROSS JOIN lots ON id = lot_id WHERE (state = 'rejected' "
        "OR (state = 'open' AND (first_passes < units OR cosmetic_failures > 0 OR errors > 0))) "
        "AND module = ? COLLATE NOCASE AND simulated = ? AND mode != 'production' "
        "AND " QC_HAS_ARRIVED("lots") " ORDER BY entry DESC LIMIT 200",
        module, !!simulated);
    return qc_statement_strings(rows, error);
}

GPtrArray *qc_db_samples_of(QcDb *db, const char *source_id, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT id FROM lots WHERE source_id = ? AND " QC_HAS_ARRIVED("lots") " ORDER BY entry",
        source_id);
    return qc_statement_strings(rows, error);
}

GPtrArray *qc_db_supplier_names(QcDb *db, gboolean simulated, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT DISTINCT supplier FROM lots WHERE supplier <> '' AND simulated = ? ORDER BY 1",
        !!simulated);
    return qc_statement_strings(rows, error);
}
