#include "db/lots/plant_figures.h"

#include "db/core/statement.h"
#include "db/lots/shared.h"

/* The index is by socket, so each socket's latest are found first. */
gboolean qc_db_station_yield(QcDb *db, const char *station, gboolean simulated, guint most,
                             guint *tested, guint *passed, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "WITH RECURSIVE sockets (number) AS (SELECT min(socket) FROM results WHERE kind = 'test' "
        "AND station = ?1 UNION ALL SELECT (SELECT min(socket) FROM results WHERE kind = 'test' "
        "AND station = ?1 AND socket > number) FROM sockets WHERE number NOT NULL), "
        "latest AS (SELECT r.entry, serial, lot_id, verdict, simulated FROM sockets CROSS JOIN "
        "results r WHERE r.entry IN (SELECT entry FROM results WHERE kind = 'test' AND station = "
        "?1 "
        "AND socket = number ORDER BY time_us DESC LIMIT ?3) ORDER BY time_us DESC LIMIT ?3) "
        "SELECT count(*), count(*) FILTER (WHERE verdict = 'pass') FROM latest r WHERE simulated = "
        "?2 AND verdict IN ('pass', 'fail') AND NOT EXISTS (SELECT 1 FROM results s INDEXED BY "
        "results_by_serial WHERE s.serial = r.serial AND s.lot_id IS r.lot_id AND s.kind = 'test' "
        "AND s.verdict IN ('pass', 'fail') AND s.entry < r.entry AND NOT EXISTS (SELECT 1 FROM "
        "valid_voids WHERE result_id = s.id)) AND NOT EXISTS (SELECT 1 FROM results s CROSS JOIN "
        "valid_voids ON result_id = s.id WHERE s.entry = r.entry)",
        station, !!simulated, most);
    gboolean read = qc_statement_next(row);
    *tested = read ? (guint)qc_statement_int(row, 0) : 0;
    *passed = read ? (guint)qc_statement_int(row, 1) : 0;
    return qc_statement_check(row, error);
}

#define IN_USE(l)                                                                                  \
    " AND " l ".id NOT IN (SELECT id FROM duplicate_lots) AND NOT EXISTS (SELECT 1 FROM "          \
    "cancelled_lots WHERE id = " l ".id) AND " QC_HAS_ARRIVED(l) " "
#define NAMES(state, condition)                                                                    \
    "SELECT DISTINCT name FROM lot_tallies t CROSS JOIN lots l ON l.id = t.lot_id WHERE state = "  \
    "'" state "'" IN_USE("l") "AND " condition " ORDER BY name"

GPtrArray *qc_db_lots_in_conflict(QcDb *db, QcLotConflict conflict, GError **error)
{
    /* clang-format off */
    static const char *const queries[] = {
        [QC_LOTS_OVERTURNED] = NAMES("rejected",
            "EXISTS (SELECT 1 FROM lot_events WHERE kind = 'closed' AND detail = 'accepted' AND "
            "lot_id IN (SELECT l.id UNION ALL SELECT id FROM duplicate_lots WHERE lead_id = l.id)) "
            "AND NOT EXISTS (SELECT 1 FROM lot_events WHERE lot_id = l.id AND kind = 'decided' AND "
            "id NOT IN (SELECT id FROM held_records))"),
        [QC_LOTS_OPENED_TWICE] = NAMES("open", "l.id IN (SELECT lead_id FROM duplicate_lots)"),
        [QC_LOTS_NAME_SHARED] = NAMES("open",
            "EXISTS (SELECT 1 FROM lots o WHERE o.name = l.name AND o.id <> l.id" IN_USE("o") ")"),
    };
    /* clang-format on */
    g_autoptr(QcStatement) rows = qc_db_query(db, queries[conflict]);
    return qc_statement_strings(rows, error);
}
