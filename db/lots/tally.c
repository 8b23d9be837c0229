#include "db/lots/tally.h"

#include "db/core/statement.h"
#include "tests_seq/record/caveats.h"

/* The row that lot ?1 should have in lot_tallies. */
#define RECOUNT                                                                                    \
    "SELECT id, history, coalesce((SELECT detail FROM lot_events WHERE lot_id = ?1 "               \
    "AND kind = 'closed' ORDER BY entry LIMIT 1), 'open'), "                                       \
    "by_unit.*, verdicts, errors, "                                                                \
    "(SELECT count(DISTINCT r.id) FROM results r JOIN valid_voids ON result_id = r.id WHERE "      \
    "lot_id = ?1), "                                                                               \
    "visual_tests, room_flags, coldest, warmest, driest, dampest, "                                \
    "(SELECT count(*) FROM timely_results r WHERE lot_id = ?1 AND verdict = 'pass' "               \
    " AND NOT visual_only AND " QC_HAS_UNJUDGED_LIMITS "), offline_tests FROM lots, "              \
    "(SELECT count(first_passed), count(nullif(first_passed, 0)), count(nullif(last_passed, 0)), " \
    " count(first_clean), count(*) FILTER (WHERE first_clean = 0 AND first_passed IS NOT 0) "      \
    " FROM (" QC_UNIT_STANDINGS ")) AS by_unit, "                                                  \
    "(SELECT count(*) FILTER (WHERE verdict IN ('pass', 'fail')) AS verdicts, "                    \
    " count(*) FILTER (WHERE verdict NOT IN ('pass', 'fail')) AS errors, "                         \
    " count(*) FILTER (WHERE visual_only AND verdict IN ('pass', 'fail')) AS visual_tests, "       \
    " count(offline) FILTER (WHERE verdict IN ('pass', 'fail')) AS offline_tests, "                \
    " count(*) FILTER (WHERE room_out_of_range) AS room_flags, "                                   \
    " min(room_celsius) AS coldest, max(room_celsius) AS warmest, "                                \
    " min(room_humidity_percent) AS driest, max(room_humidity_percent) AS dampest "                \
    " FROM timely_results WHERE lot_id = ?1) WHERE id = ?1"

gboolean qc_db_standing(QcDb *db, const char *lot_id, const char *serial, QcStanding *standing,
                        GError **error)
{
    return qc_db_standing_before(db, lot_id, serial, G_MAXINT64, standing, error);
}

gboolean qc_db_standing_before(QcDb *db, const char *lot_id, const char *serial, gint64 entry,
                               QcStanding *standing, GError **error)
{
#define PASSED                                                                                     \
    "(SELECT verdict = 'pass' FROM standing_results WHERE serial = ?1 AND lot_id IS ?2 AND "       \
    "+entry < ?3 "
    g_autoptr(QcStatement) row =
        qc_db_query(db,
                    "SELECT " PASSED "AND kind = 'test' ORDER BY entry LIMIT 1), " PASSED
                    "AND kind = 'test' ORDER BY entry DESC LIMIT 1), " PASSED
                    "AND kind = 'cosmetic' ORDER BY entry LIMIT 1), " PASSED
                    "AND kind = 'cosmetic' AND verdict = 'fail' LIMIT 1)",
                    serial, lot_id, entry);
#undef PASSED
    *standing = (QcStanding){ 0 };
    if (qc_statement_next(row))
        *standing = (QcStanding){ .tested = !qc_statement_is_null(row, 0),
                                  .first_passed = qc_statement_int(row, 0) != 0,
                                  .last_passed = qc_statement_int(row, 1) != 0,
                                  .seen = !qc_statement_is_null(row, 2),
                                  .first_seen_clean = qc_statement_int(row, 2) != 0,
                                  .blemished = !qc_statement_is_null(row, 3) };
    return qc_statement_check(row, error);
}

gboolean qc_tally_add_result(QcDb *db, const char *lot_id, const QcRecord *record, GError **error)
{
    gboolean judged = record->verdict == QC_VERDICT_PASS || record->verdict == QC_VERDICT_FAIL;
    return qc_db_run(
        db, error,
        "UPDATE lot_tallies SET verdicts = verdicts + ?2, errors = errors + 1 - ?2, "
        "visual_tests = visual_tests + ?3, room_flags = room_flags + ?4, "
        "offline_tests = offline_tests + ?8, "
        "partial_passes = partial_passes + ?7, "
        "min_celsius = coalesce(min(min_celsius, ?5), min_celsius, ?5), "
        "max_celsius = coalesce(max(max_celsius, ?5), max_celsius, ?5), "
        "min_humidity_percent = coalesce(min(min_humidity_percent, ?6), min_humidity_percent, ?6), "
        "max_humidity_percent = coalesce(max(max_humidity_percent, ?6), max_humidity_percent, ?6) "
        "WHERE lot_id = ?1",
        lot_id, judged, judged && record->visual_only, !!record->room_out_of_range,
        record->room_celsius, record->room_humidity_percent,
        (qc_record_caveats(record) & QC_CAVEAT_CHECKED_IN_PART) != 0, judged && record->offline);
}

gboolean qc_tally_add_void(QcDb *db, const char *lot_id, GError **error)
{
    return qc_db_run(db, error, "UPDATE lot_tallies SET voids = voids + 1 WHERE lot_id = ?",
                     lot_id);
}

static int is_minor_defective(const QcStanding *unit)
{
    return unit->seen && !unit->first_seen_clean && (!unit->tested || unit->first_passed);
}

gboolean qc_tally_move_unit(QcDb *db, const char *lot_id, const char *serial,
                            const QcStanding *before, GError **error)
{
    QcStanding now = { 0 };
    return qc_db_standing(db, lot_id, serial, &now, error) &&
           qc_db_run(db, error,
                     "UPDATE lot_tallies SET units = units + ?, first_passes = first_passes + ?, "
                     "final_passes = final_passes + ?, cosmetic_units = cosmetic_units + ?, "
                     "cosmetic_failures = cosmetic_failures + ? WHERE lot_id = ?",
                     now.tested - before->tested, now.first_passed - before->first_passed,
                     now.last_passed - before->last_passed, now.seen - before->seen,
                     is_minor_defective(&now) - is_minor_defective(before), lot_id);
}

gboolean qc_tally_rebuild(QcDb *db, const char *lot_id, GError **error)
{
    return qc_db_run(db, error, "INSERT OR REPLACE INTO lot_tallies " RECOUNT, lot_id);
}

gboolean qc_tally_audit(QcDb *db, const char *lot_id, gboolean *agrees, GError **error)
{
    g_autoptr(QcStatement) difference =
        qc_db_query(db, RECOUNT " EXCEPT SELECT * FROM lot_tallies WHERE lot_id = ?1", lot_id);
    *agrees = !qc_statement_next(difference);
    return qc_statement_check(difference, error);
}
