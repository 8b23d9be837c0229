#include "db/lots/shared.h"

#include "db/chain/chain.h"
#include "db/chain/trust.h"
#include "db/core/connection.h"
#include "db/lots/store.h"

gboolean qc_db_plant_member(QcDb *db, gboolean *member, gint64 *settled_through, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(db, "SELECT settled_through FROM plant_member");
    *member = qc_statement_next(row);
    if (settled_through)
        *settled_through = *member ? qc_statement_int(row, 0) : 0;
    return qc_statement_check(row, error);
}

gboolean qc_db_plant_mark_settled(QcDb *db, gint64 through, GError **error)
{
    return qc_db_run(db, error, "REPLACE INTO plant_member (rowid, settled_through) VALUES (1, ?)",
                     through);
}

#define CHANGED                                                                                    \
    "SELECT +lot_id FROM lot_events WHERE entry > ?1 UNION SELECT +lot_id FROM results WHERE "     \
    "entry > ?1 UNION SELECT +lot_id FROM documents d CROSS JOIN results r ON r.id = subject "     \
    "WHERE d.entry > ?1 AND +d.kind = '" QC_DRAWN_DOCUMENT                                         \
    "' UNION SELECT +subject FROM documents WHERE entry > ?1 AND +kind = 'lot_recipe'"

GPtrArray *qc_db_lots_changed(QcDb *db, gint64 after, GError **error)
{
    g_autoptr(QcStatement) rows =
        after == 0 ? qc_db_query(db, "SELECT id FROM lots ORDER BY entry")
                   : qc_db_query(db, "SELECT id FROM lots WHERE id IN (" CHANGED ") ORDER BY entry",
                                 after);
    return qc_statement_strings(rows, error);
}

gboolean qc_db_plans_may_change(QcDb *db, gint64 after, gboolean *may, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(
        db, &found, error,
        "SELECT EXISTS (SELECT 1 FROM switching_events WHERE entry > ?1) OR EXISTS (SELECT 1 FROM "
        "documents WHERE entry > ?1 AND +kind IN ('lot_recipe', 'supplier_names'))",
        after);
    *may = found != 0;
    return read;
}

/* A station with accounts joins its lots only with those of stations that it trusts. Lots of
 * schema 1 are from before there were plants. */
/* clang-format off */
#define NAMESAKES "FROM lots this CROSS JOIN lots l INDEXED BY lots_by_name ON l.name = this.name " \
    "AND l.history = this.history "
#define ONE_LOT                                                                                    \
    "SELECT l.id " NAMESAKES "CROSS JOIN lot_tallies t ON t.lot_id = l.id "                        \
    "CROSS JOIN links k ON k.entry = l.entry WHERE this.id = ?1 AND k.order_us NOT NULL "          \
    "AND NOT EXISTS (SELECT 1 FROM cancelled_lots WHERE id = l.id) "                               \
    "AND " QC_HAS_ARRIVED("l") " "                                                                 \
    "AND (" QC_OWN_ROSTER " IS NULL OR " QC_LOT_ROSTER("l.id") " IN "                              \
    " (SELECT roster FROM trusted_rosters UNION ALL SELECT " QC_OWN_ROSTER ")) "                   \
    "ORDER BY state = 'rejected' DESC, state = 'accepted' DESC, iif(state = 'open', -verdicts, "   \
    " (SELECT order_us FROM links WHERE entry = (SELECT min(entry) FROM lot_events "               \
    "  WHERE lot_id = l.id AND kind = 'closed'))), l.entry"
/* clang-format on */

GPtrArray *qc_db_choose_lead(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) all =
        qc_db_query(db, "SELECT l.id " NAMESAKES "WHERE this.id = ?", lot_id);
    g_autoptr(GPtrArray) namesakes = qc_statement_strings(all, error);
    if (!namesakes || namesakes->len < 2)
        return g_steal_pointer(&namesakes);
    g_autoptr(QcStatement) rows = qc_db_query(db, ONE_LOT, lot_id);
    g_autoptr(GPtrArray) joined = qc_statement_strings(rows, error);
    for (guint i = 0; joined && i < namesakes->len; i++) {
        if (!qc_db_run(db, error, "DELETE FROM duplicate_lots WHERE id = ?",
                       (char *)namesakes->pdata[i]))
            return NULL;
    }
    for (guint i = 1; joined && i < joined->len; i++) {
        if (!qc_db_run(db, error, "INSERT INTO duplicate_lots SELECT ?, ? FROM plant_member",
                       (char *)joined->pdata[i], (char *)joined->pdata[0]))
            return NULL;
    }
    for (guint i = 0; joined && i < namesakes->len; i++) {
        if (!g_ptr_array_find_with_equal_func(joined, namesakes->pdata[i], g_str_equal, NULL))
            g_ptr_array_add(joined, g_strdup(namesakes->pdata[i]));
    }
    return g_steal_pointer(&joined);
}

/* Of those that are one lot, one at most goes on, and a lead is a namesake that does. Lots that
 * were joined before this station had accounts stay so, though ONE_LOT no longer says it. */
static gboolean audit_lot(QcDb *db, const char *lot_id, gboolean *agrees, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(
        db, &found, error,
        "WITH duplicates AS (SELECT id FROM duplicate_lots) SELECT (SELECT count(*) FROM (" ONE_LOT
        ") WHERE id NOT IN duplicates) < 2 AND NOT EXISTS (SELECT 1 FROM duplicate_lots WHERE id = "
        "?1 AND (lead_id IN duplicates OR lead_id NOT IN (SELECT l.id " NAMESAKES
        "WHERE this.id = ?1)))",
        lot_id);
    *agrees = found != 0;
    return read;
}

gboolean qc_db_duplicates_audit(QcDb *db, char **name, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT this.id, this.name FROM lots this WHERE this.id IN (SELECT id FROM "
            "duplicate_lots) OR EXISTS (SELECT 1 FROM lots l WHERE l.name = this.name AND "
            "l.id <> this.id)");
    *name = NULL;
    while (!*name && qc_statement_next(rows)) {
        gboolean agrees = FALSE;
        if (!audit_lot(db, qc_statement_text(rows, 0), &agrees, error))
            return FALSE;
        *name = agrees ? NULL : qc_statement_dup(rows, 1);
    }
    return qc_statement_check(rows, error);
}

gboolean qc_db_acceptance_in_doubt(QcDb *db, const char *lot_id, gboolean *in_doubt, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(
        db, &found, error,
        "SELECT 1 FROM lot_tallies t WHERE lot_id = ?1 AND state = 'accepted' AND (EXISTS (SELECT "
        "1 "
        "FROM duplicate_lots WHERE id = ?1 OR lead_id = ?1) OR EXISTS (SELECT 1 FROM plant_faults "
        "f WHERE lot_id = ?1 AND (" QC_DRAWN_LATER " OR drawn AND NOT EXISTS (SELECT 1 FROM "
        "timely_results WHERE entry = f.entry)))) AND " QC_TALLY_HAS_ARRIVED,
        lot_id);
    *in_doubt = found != 0;
    return read;
}

gboolean qc_db_failure_would_count(QcDb *db, const QcLot *lot, guint class_index,
                                   const char *serial, gboolean *counts, GError **error)
{
    const QcLotClass *class = &lot->classes[class_index];
    gboolean is_test = class_index == QC_DEFECT_MAJOR;
    QcStanding standing = { 0 };
    gint64 drawn_before = 0;
    if (!qc_db_standing(db, lot->id, serial, &standing, error) ||
        (is_test && qc_lot_is_unresolved(lot, serial) &&
         !qc_db_get_int(db, &drawn_before, error,
                        "SELECT 1 FROM unvoided_results WHERE serial = ? AND lot_id = ? AND drawn",
                        serial, lot->id)))
        return FALSE;
    *counts = lot->mode != QC_MODE_PRODUCTION && !(is_test ? standing.tested : standing.seen) &&
              (class->inspected < class->plan.sample_size || drawn_before);
    return TRUE;
}

GPtrArray *qc_db_lots_open_with_failures(QcDb *db, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT lot_id FROM lot_tallies t WHERE state = 'open' AND (first_passes < units OR "
            "cosmetic_failures > 0) AND " QC_TALLY_HAS_ARRIVED);
    return qc_statement_strings(rows, error);
}

GPtrArray *qc_db_undrawn_failures(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT id FROM standing_results f WHERE lot_id = ? AND verdict = 'fail' AND drawn IS NOT "
        "1 AND NOT " QC_DRAWN_LATER " ORDER BY entry",
        lot_id);
    return qc_statement_strings(rows, error);
}

char *qc_db_failure_elsewhere(QcDb *db, const char *serial, const char *module, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT iif(verdict = 'fail' AND NOT own, r.station || coalesce(', ' || (SELECT name FROM "
        "lots WHERE id = lot_id), ''), '') FROM plant_member CROSS JOIN results r INDEXED BY "
        "results_by_serial CROSS JOIN links USING (entry) CROSS JOIN chains USING (chain) WHERE "
        "serial = ?1 AND r.kind = 'test' AND verdict IN ('pass', 'fail') AND (?2 IS NULL OR module "
        "= ?2 COLLATE NOCASE) AND r.id NOT IN (SELECT result_id FROM valid_voids WHERE result_id = "
        "r.id) ORDER BY order_us DESC, entry DESC LIMIT 1",
        serial, module);
    g_autofree char *place = qc_statement_next(row) ? qc_statement_dup(row, 0) : g_strdup("");
    return qc_statement_check(row, error) ? g_steal_pointer(&place) : NULL;
}

gboolean qc_db_holds_records(QcDb *db, gboolean simulated, gboolean *holds, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(db, &found, error,
                                  "SELECT ?1 IS (SELECT simulated FROM results ORDER BY entry DESC "
                                  "LIMIT 1) OR EXISTS (SELECT 1 FROM lots WHERE simulated = ?1)",
                                  !!simulated);
    *holds = found != 0;
    return read;
}

char *qc_db_station_tag(QcDb *db)
{
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, db->home, -1);
    return g_ascii_strup(digest, 4);
}

static gboolean load_access(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT theirs IS ours OR theirs IN (SELECT roster FROM trusted_rosters WHERE mutual), "
        "theirs IS NULL OR ours IS NULL FROM (SELECT " QC_LOT_ROSTER(
            "?") " AS theirs, " QC_OWN_ROSTER " AS ours)",
        lot->id);
    if (qc_statement_next(row))
        lot->access = qc_statement_int(row, 0)   ? QC_ACCESS_HERE
                      : qc_statement_int(row, 1) ? QC_ACCESS_NEEDS_ACCOUNTS
                                                 : QC_ACCESS_NEEDS_TRUST;
    return qc_statement_check(row, error);
}

gboolean qc_shared_load(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT (SELECT lead_id FROM duplicate_lots WHERE id = ?1), (SELECT group_concat(station, "
        "', ') FROM (SELECT station FROM lots WHERE id IN (SELECT id FROM duplicate_lots WHERE "
        "lead_id = ?1 UNION ALL SELECT lead_id FROM duplicate_lots WHERE id = ?1) ORDER BY "
        "station))"
        " FROM plant_member",
        lot->id);
    lot->in_plant = qc_statement_next(row);
    lot->access = lot->merged ? QC_ACCESS_NEEDS_PLANT : QC_ACCESS_HERE;
    if (lot->in_plant) {
        lot->duplicate_of = qc_statement_dup(row, 0);
        lot->also_opened_at = qc_statement_dup(row, 1);
    }
    return qc_statement_check(row, error) &&
           (!lot->in_plant || !lot->merged || load_access(db, lot, error));
}
