#include "db/lots/switching.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"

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
           qc_db_get_int(
               db, &last_us, error,
               "SELECT max(order_us) FROM switching_events WHERE history = ? AND class = ?",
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

gboolean qc_db_switch_each(QcDb *db, const char *history, guint class_index, gboolean newest_first,
                           gboolean (*visit)(const QcSwitchEvent *event, gpointer data),
                           gpointer data, GError **error)
{
    g_autofree char *sql = g_strconcat(
        "SELECT kind, severity, lot, inspected, defectives, who, "
        "reason FROM switching_events WHERE history = ? AND class = ? ",
        newest_first ? "ORDER BY order_us DESC, id DESC" : "ORDER BY order_us, id", NULL);
    g_autoptr(QcStatement) rows = qc_db_query(db, sql, history, qc_grade_names[class_index]);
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
                                 QcSwitchState *state, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT severity, nullif(reason, ''), accepted_run, rejections, "
        "nullif(last_rejected, '') FROM switching_states WHERE history = ? AND class = ?",
        history, qc_grade_names[class_index]);
    if (qc_statement_next(row)) {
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

GPtrArray *qc_db_histories(QcDb *db, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT DISTINCT history FROM lots WHERE " SAMPLED " ORDER BY history");
    return qc_statement_strings(rows, error);
}

QcLot *qc_db_history_last_lot(QcDb *db, const char *history, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db, "SELECT id FROM lots WHERE history = ? AND " SAMPLED " ORDER BY entry DESC LIMIT 1",
        history);
    if (qc_statement_next(row))
        return qc_db_lot_load(db, qc_statement_text(row, 0), error);
    if (qc_statement_check(row, error))
        qc_fail(error, QC_ERROR_NOT_FOUND, _("no sampled lot has that supplier and module"));
    return NULL;
}
