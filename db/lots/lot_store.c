#include "db/chain/chain.h"
#include "db/chain/order.h"
#include "db/lots/shared.h"
#include "db/lots/store.h"

gboolean qc_db_lot_add(QcDb *db, const QcLot *lot, const char *profile_text, GError **error)
{
    const char letter[] = { lot->code_letter, '\0' };
    g_autoptr(GBytes) profile_hash = NULL;
    gint64 entry = 0;
    return qc_db_store_text(db, profile_text, &profile_hash, error) &&
           qc_chain_next_entry(db, &entry, error) &&
           qc_db_insert(
               db, error, "lots",
               "entry, id, name, module, supplier, history, size, mode, simulated, level, "
               "code_letter, common_letter, seed, stop_after, delivered, warranty_months, note, "
               "resubmits_id, source_id, profile_hash, min_celsius, max_celsius, "
               "min_humidity_percent, max_humidity_percent, station, who, time_us, utc_offset_s, "
               "code, corrects_id, site_plan, site_table",
               entry, lot->id, lot->name, lot->module, lot->supplier, lot->history, lot->size,
               qc_lot_mode_names[lot->mode], !!lot->simulated, lot->level, letter,
               !!lot->common_letter, (gint64)lot->seed, lot->stop_after, lot->delivered,
               lot->warranty_months, lot->note, lot->resubmits_id, lot->source_id, profile_hash,
               lot->allowed_celsius.min, lot->allowed_celsius.max,
               lot->allowed_humidity_percent.min, lot->allowed_humidity_percent.max,
               QC_STAMP_VALUES(&lot->opened), lot->code, lot->corrects_id, lot->site_plan,
               lot->site_table) &&
           qc_db_references_write(db, entry, lot->references, lot->boxes, error) &&
           qc_chain_seal(db, "lots", entry, lot->id, lot->name, error) &&
           qc_db_insert(db, error, "lot_tallies", "lot_id, history, partial_passes", lot->id,
                        lot->history, 0);
}

static gboolean write_plans(QcDb *db, gint64 entry, const QcLot *lot, GError **error)
{
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &lot->classes[i].plan;
        const char letter[] = { plan->letter, '\0' };
        if (!qc_db_insert(
                db, error, "lot_plans",
                "entry, position, aql, severity, reason, plan_letter, sample_size, accept, reject",
                entry, i, plan->aql, qc_severity_names[plan->severity], lot->classes[i].reason,
                letter, plan->sample_size, plan->accept, plan->reject))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_db_lot_add_event(QcDb *db, const QcLot *lot, const QcLotEvent *event, GError **error)
{
    const char *kind = qc_lot_event_names[event->kind];
    g_autofree char *subject = g_strconcat(lot->name, " ", kind, NULL);
    gint64 entry = 0;
    return qc_chain_next_entry(db, &entry, error) &&
           qc_db_insert(
               db, error, "lot_events",
               "entry, id, lot_id, kind, detail, reason, room_celsius, room_humidity_percent, "
               "room_out_of_range, station, who, time_us, utc_offset_s",
               entry, event->id, lot->id, kind, event->detail, event->reason, event->room_celsius,
               event->room_humidity_percent, !!event->room_out_of_range,
               QC_STAMP_VALUES(&event->stamp)) &&
           (event->kind != QC_LOT_EVENT_PLANNED || write_plans(db, entry, lot, error)) &&
           (event->kind != QC_LOT_EVENT_CLOSED ||
            qc_order_write_basis(db, lot->id, entry, error)) &&
           qc_chain_seal(db, "lot_events", entry, event->id, subject, error) &&
           (event->kind != QC_LOT_EVENT_CLOSED ||
            qc_db_run(db, error, "UPDATE lot_tallies SET state = ? WHERE lot_id = ?", event->detail,
                      lot->id));
}

gboolean qc_db_lot_name_taken(QcDb *db, const char *name, gboolean *taken, GError **error)
{
    gint64 count = 0;
    gboolean read =
        qc_db_get_int(db, &count, error,
                      "SELECT count(*) FROM lots l WHERE id = ?1 OR name = ?1 AND NOT EXISTS "
                      "(SELECT 1 FROM cancelled_lots WHERE id = l.id) AND " QC_HAS_ARRIVED("l"),
                      name);
    *taken = count > 0;
    return read;
}

char *qc_db_lot_history(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(db, "SELECT history FROM lots WHERE id = ?", lot_id);
    g_autofree char *history = qc_statement_next(row) ? qc_statement_dup(row, 0) : g_strdup("");
    return qc_statement_check(row, error) ? g_steal_pointer(&history) : NULL;
}

#define IN_HISTORIES " AND history >= ?1 AND history < ?1 || char(1114111) "

GPtrArray *qc_db_waiting_lots(QcDb *db, const char *history, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT lot_id FROM lot_tallies t WHERE state = 'open' AND verdicts = 0" IN_HISTORIES
        "AND NOT EXISTS (SELECT 1 FROM cancelled_lots WHERE id = t.lot_id) "
        "AND " QC_TALLY_HAS_ARRIVED " UNION ALL "
        "SELECT lot_id FROM plant_member CROSS JOIN lot_tallies t WHERE state = 'open' "
        "AND verdicts > 0" IN_HISTORIES "AND EXISTS (SELECT 1 FROM lot_plans WHERE severity = "
        "'discontinued' AND entry = (SELECT max(entry) FROM lot_events WHERE lot_id = t.lot_id "
        "AND kind = 'planned')) AND " QC_TALLY_HAS_ARRIVED,
        history);
    return qc_statement_strings(rows, error);
}
