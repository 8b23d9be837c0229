#include "db/chain/chain.h"
#include "db/lots/store.h"
#include "db/lots/tally.h"
#include "db/results/result_rows.h"

gboolean qc_db_result_add(QcDb *db, const QcStoredRecord *result, GError **error)
{
    const QcRecord *record = result->record;
    gboolean tallied = result->lot_id && !result->late;
    QcStanding before = { 0 };
    gint64 entry = 0;
    if (tallied && !qc_db_standing(db, result->lot_id, record->serial, &before, error))
        return FALSE;
    if (!qc_chain_next_entry(db, &entry, error) ||
        !qc_result_rows_write(db, entry, result, error) ||
        !qc_chain_seal(db, "results", entry, record->id, record->serial, error))
        return FALSE;
    return !tallied || (qc_tally_add_result(db, result->lot_id, record, error) &&
                        qc_tally_move_unit(db, result->lot_id, record->serial, &before, error));
}

gboolean qc_db_void_add(QcDb *db, const char *id, const QcStoredRecord *result, const char *reason,
                        gboolean late, const QcStamp *stamp, GError **error)
{
    const QcRecord *record = result->record;
    QcStanding before = { 0 };
    gint64 entry = 0;
    if (!qc_db_standing(db, result->lot_id, record->serial, &before, error) ||
        !qc_chain_next_entry(db, &entry, error) ||
        !qc_db_insert(db, error, "voids",
                      "entry, id, result_id, late, reason, station, who, time_us, utc_offset_s",
                      entry, id, record->id, !!late, reason, QC_STAMP_VALUES(stamp)) ||
        !qc_chain_seal(db, "voids", entry, id, record->serial, error))
        return FALSE;
    return !result->lot_id ||
           (qc_tally_add_void(db, result->lot_id, error) &&
            qc_tally_move_unit(db, result->lot_id, record->serial, &before, error));
}

gboolean qc_db_failure_run(QcDb *db, const char *lot_id, guint limit, guint *run, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT verdict = 'fail' FROM standing_results WHERE lot_id = ?1 AND kind = 'test' AND "
        "entry > (SELECT coalesce(max(entry), 0) FROM lot_events WHERE lot_id = ?1 "
        "         AND kind = 'resumed' AND detail = 'stopped') ORDER BY entry DESC",
        lot_id);
    *run = 0;
    while (*run < limit && qc_statement_next(rows) && qc_statement_int(rows, 0))
        ++*run;
    return qc_statement_check(rows, error);
}

GPtrArray *qc_db_good_serials(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT serial FROM (" QC_UNIT_STANDINGS
                    ") WHERE last_passed AND serial NOT IN (SELECT serial FROM standing_results "
                    "WHERE lot_id = ?1 AND kind = 'cosmetic' AND verdict = 'fail') "
                    "ORDER BY serial",
                    lot_id);
    return qc_statement_strings(rows, error);
}

char *qc_db_take_serial(QcDb *db, const char *prefix, GError **error)
{
    for (;;) {
        gint64 number = 0;
        gint64 used = 0;
        if (!qc_db_get_int(db, &number, error,
                           "INSERT INTO serial_counters VALUES (?, 1) "
                           "ON CONFLICT DO UPDATE SET last = last + 1 RETURNING last",
                           prefix))
            return NULL;
        g_autofree char *serial = g_strdup_printf("%s-%04" G_GINT64_FORMAT, prefix, number);
        if (!qc_db_get_int(db, &used, error, "SELECT 1 FROM results WHERE serial = ? LIMIT 1",
                           serial))
            return NULL;
        if (!used)
            return g_steal_pointer(&serial);
    }
}
