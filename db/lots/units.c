#include "db/lots/units.h"

#include "db/core/statement.h"
#include "db/lots/shared.h"
#include "db/lots/store.h"
#include "tests_seq/record/causes.h"

/* In a larger lot, counting the units that have had only a cosmetic check would slow each test. */
#define COUNTED_EXACTLY 10000

#define STANDING(kind)                                                                             \
    "FROM standing_results s WHERE s.serial = r.serial AND s.lot_id = r.lot_id AND s.kind = "      \
    "'" kind "' "

/* Each says "<> 'pass'", so that SQLite can use the partial index. */
#define NOT_PASSED                                                                                 \
    "FROM results r INDEXED BY results_not_passed WHERE lot_id = ?1 AND verdict <> 'pass' AND "    \
    "EXISTS (SELECT 1 FROM timely_results WHERE entry = r.entry) "
#define UNVOIDED "EXISTS (SELECT 1 FROM unvoided_results WHERE entry = r.entry)"

#define SUSPECT_COLUMNS                                                                            \
    "id, serial, cause, verdict = 'fail' OR EXISTS (SELECT 1 FROM defects WHERE entry = r.entry) " \
    "OR EXISTS (SELECT 1 FROM measurements WHERE entry = r.entry AND result = 'fail')"

enum { ID, SERIAL, CAUSE, FOUND_FAULTY, VOIDED, FIRST_VERDICT, DRAWN, BLEMISHED };

/* With @skip_judged it leaves out the units that have a verdict, at a fraction of what asking the
 * views costs. That holds only while the lot has no closing and no void. */
static QcStatement *tests_without_verdict(QcDb *db, const char *lot_id, gboolean skip_judged)
{
    /* clang-format off */
    return qc_db_query(db,
        "SELECT " SUSPECT_COLUMNS ", NOT " UNVOIDED ", "
        "(SELECT verdict " STANDING("test") "ORDER BY entry LIMIT 1), drawn, "
        "EXISTS (SELECT 1 " STANDING("cosmetic") "AND verdict = 'fail') "
        "FROM results r INDEXED BY results_not_passed WHERE lot_id = ?1 AND verdict <> 'pass' "
        "AND kind = 'test' AND verdict IN ('error', 'aborted') AND CASE WHEN ?2 THEN NOT late AND "
        "NOT EXISTS (SELECT 1 FROM results s INDEXED BY results_by_serial WHERE s.serial = r.serial "
        " AND s.lot_id = ?1 AND s.entry <> r.entry AND s.kind = 'test' AND NOT s.late "
        " AND s.verdict IN ('pass', 'fail')) "
        "ELSE EXISTS (SELECT 1 FROM timely_results WHERE entry = r.entry) END ORDER BY time_us, id",
        lot_id, skip_judged);
    /* clang-format on */
}

/* Skips the tests that a fault of the station alone explains. */
static gboolean next_suspect(QcStatement *rows)
{
    while (qc_statement_next(rows))
        if (qc_statement_int(rows, FOUND_FAULTY) ||
            qc_cause_is_confirmable(qc_statement_text(rows, CAUSE)))
            return TRUE;
    return FALSE;
}

/* FALSE if it is there already. */
static gboolean add_once(GPtrArray *serials, const char *serial)
{
    if (g_ptr_array_find_with_equal_func(serials, serial, g_str_equal, NULL))
        return FALSE;
    g_ptr_array_add(serials, g_strdup(serial));
    return TRUE;
}

/* @doubtful counts both kinds, but for those that a cosmetic check has condemned anyway. */
static gboolean load_unresolved(QcDb *db, QcLot *lot, guint *doubtful, GError **error)
{
    g_autoptr(QcStatement) rows =
        tests_without_verdict(db, lot->id, lot->state == QC_LOT_OPEN && lot->voids == 0);
    while (next_suspect(rows)) {
        const char *serial = qc_statement_text(rows, SERIAL);
        if (!qc_statement_is_null(rows, FIRST_VERDICT))
            continue;
        *doubtful += add_once(lot->set_aside, serial) && !qc_statement_int(rows, BLEMISHED);
        if (!qc_statement_int(rows, VOIDED))
            add_once(lot->unresolved, serial);
    }
    for (guint i = lot->set_aside->len; i-- > 0;)
        if (qc_lot_is_unresolved(lot, lot->set_aside->pdata[i]))
            g_ptr_array_remove_index(lot->set_aside, i);
    return qc_statement_check(rows, error);
}

/* The units with a failed cosmetic check that last passed their test, and that have had none. The
 * totals rule out both where each verdict is its unit's first, and they hold no Minor defective. */
static gboolean count_blemished(QcDb *db, const QcLot *lot, gint64 *passed, gint64 *untested,
                                GError **error)
{
    gint64 none = 0;
    if (!qc_db_get_int(db, &none, error,
                       "SELECT cosmetic_failures = 0 AND verdicts = units + cosmetic_units FROM "
                       "lot_tallies WHERE lot_id = ?",
                       lot->id))
        return FALSE;
    if (none)
        return TRUE;
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT count(*) FILTER (WHERE last = 'pass'), count(*) FILTER (WHERE last IS NULL) FROM "
        "(SELECT (SELECT verdict " STANDING(
            "test") "ORDER BY entry DESC LIMIT 1) AS last " NOT_PASSED
                    "AND kind = 'cosmetic' AND verdict = 'fail' AND " UNVOIDED " GROUP BY serial)",
        lot->id);
    if (qc_statement_next(row)) {
        *passed = qc_statement_int(row, 0);
        *untested = qc_statement_int(row, 1);
    }
    return qc_statement_check(row, error);
}

static gboolean count_released(QcDb *db, QcLot *lot, guint doubtful, GError **error)
{
    gint64 blemished_passes = 0, blemished_untested = 0;
    if (!count_blemished(db, lot, &blemished_passes, &blemished_untested, error))
        return FALSE;
    gint64 good = lot->final_passes - blemished_passes;
    gint64 untested = (gint64)lot->size - lot->units - blemished_untested;
    /* A sample speaks for the units that were not drawn; production speaks for none. */
    gint64 usable =
        lot->mode == QC_MODE_PRODUCTION ? good : good + untested - CLAMP(untested, 0, doubtful);
    lot->good = (guint)good;
    lot->released = qc_lot_is_usable(lot) ? (guint)CLAMP(usable, 0, lot->size) : 0;
    return TRUE;
}

/* The units that failed or went unresolved in a duplicate, or unseen by the closing. */
static gboolean load_failed_elsewhere(QcDb *db, QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT " SUSPECT_COLUMNS " FROM plant_faults r WHERE lot_id IN (SELECT ?1 WHERE ?2 UNION "
        "ALL SELECT id FROM duplicate_lots WHERE lead_id = ?1) AND (lot_id <> ?1 OR NOT EXISTS "
        "(SELECT 1 FROM timely_results WHERE entry = r.entry)) AND (verdict = 'fail' OR NOT EXISTS "
        "(SELECT 1 FROM results s WHERE s.serial = r.serial AND s.lot_id IN (?1, r.lot_id) AND "
        "+s.kind = 'test' AND +s.verdict IN ('pass', 'fail'))) ORDER BY serial",
        lot->id, lot->state != QC_LOT_OPEN);
    while (next_suspect(rows)) {
        const char *serial = qc_statement_text(rows, SERIAL);
        QcStanding here = { 0 };
        if (!qc_db_standing(db, lot->id, serial, &here, error))
            return FALSE;
        gboolean known =
            (here.tested && !here.last_passed) || here.blemished ||
            qc_lot_is_unresolved(lot, serial) ||
            g_ptr_array_find_with_equal_func(lot->set_aside, serial, g_str_equal, NULL);
        if (!known && add_once(lot->failed_elsewhere, serial) && lot->released > 0)
            lot->released -= here.tested || lot->mode != QC_MODE_PRODUCTION;
    }
    return qc_statement_check(rows, error);
}

gboolean qc_units_load(QcDb *db, QcLot *lot, GError **error)
{
    guint doubtful = 0;
    lot->unresolved = g_ptr_array_new_with_free_func(g_free);
    lot->set_aside = g_ptr_array_new_with_free_func(g_free);
    lot->failed_elsewhere = g_ptr_array_new_with_free_func(g_free);
    return (lot->errors == 0 || load_unresolved(db, lot, &doubtful, error)) &&
           ((lot->state == QC_LOT_OPEN && lot->units < lot->size) ||
            count_released(db, lot, doubtful, error)) &&
           (!lot->in_plant || load_failed_elsewhere(db, lot, error));
}

GPtrArray *qc_units_failed_when_resolved(QcDb *db, const char *lot_id, GError **error)
{
    g_autoptr(GPtrArray) serials = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QcStatement) rows = tests_without_verdict(db, lot_id, FALSE);
    while (next_suspect(rows))
        if (qc_statement_int(rows, DRAWN) && !qc_statement_int(rows, VOIDED) &&
            !g_strcmp0(qc_statement_text(rows, FIRST_VERDICT), "fail"))
            add_once(serials, qc_statement_text(rows, SERIAL));
    return qc_statement_check(rows, error) ? g_steal_pointer(&serials) : NULL;
}

GPtrArray *qc_db_unresolved_tests(QcDb *db, const QcLot *lot, const char *serial, GError **error)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QcStatement) rows = tests_without_verdict(db, lot->id, FALSE);
    while (next_suspect(rows))
        if (!qc_statement_int(rows, VOIDED) && g_str_equal(qc_statement_text(rows, SERIAL), serial))
            g_ptr_array_add(ids, qc_statement_dup(rows, ID));
    return qc_statement_check(rows, error) ? g_steal_pointer(&ids) : NULL;
}

gboolean qc_db_lot_is_full(QcDb *db, const QcLot *lot, guint more, gboolean *full, GError **error)
{
    gint64 checked = 0, only_checked = 0, taken = (gint64)lot->units + lot->unresolved->len + more;
    if (!qc_db_get_int(db, &checked, error,
                       "SELECT cosmetic_units FROM lot_tallies WHERE lot_id = ?", lot->id))
        return FALSE;
    *full = MAX(taken, checked) >= lot->size;
    if (*full || taken + checked < lot->size || checked > COUNTED_EXACTLY)
        return TRUE;
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT DISTINCT serial FROM standing_results r WHERE lot_id = ? AND kind = 'cosmetic' "
        "AND NOT EXISTS (SELECT 1 " STANDING("test") ")",
        lot->id);
    while (qc_statement_next(rows))
        only_checked += !qc_lot_is_unresolved(lot, qc_statement_text(rows, 0));
    *full = taken + only_checked >= lot->size;
    return qc_statement_check(rows, error);
}
