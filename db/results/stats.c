#include "db/results/stats.h"

#include "common/stored_time.h"
#include "db/core/statement.h"

#define DAY_S G_GINT64_CONSTANT(86400)

/* @way picks the index: one lot, or back in time. The unary plus keeps the search for an earlier
 * verdict on the index of serials. */
#define MATCHING(way)                                                                              \
    "SELECT r.entry, r.kind = 'test' FROM standing_results r LEFT JOIN lots l ON l.id = r.lot_id " \
    "WHERE " way " AND r.simulated = ?1"                                                           \
    " AND (?2 IS NOT NULL OR (l.mode IS NOT 'outgoing' AND l.resubmits_id IS NULL))"               \
    " AND (?3 IS NULL OR r.module = ?3 COLLATE NOCASE)"                                            \
    " AND (?4 IS NULL OR l.supplier = ?4 COLLATE NOCASE)"                                          \
    " AND (?5 IS NULL OR r.station = ?5 COLLATE NOCASE) AND (?6 = 0 OR r.socket = ?6)"             \
    " AND r.time_us / 1000000 + r.utc_offset_s BETWEEN ?7 AND ?8"                                  \
    " AND NOT EXISTS (SELECT 1 FROM standing_results e WHERE e.serial = r.serial"                  \
    "  AND e.lot_id IS r.lot_id AND +e.kind = r.kind AND e.module = r.module"                      \
    "  AND e.simulated = r.simulated AND +e.entry < r.entry) "                                     \
    "ORDER BY r.time_us DESC, r.entry DESC"

static const char *matching_sql(const QcStatsFilter *filter)
{
    if (filter->lot_id)
        return MATCHING("r.lot_id = ?2");
    return MATCHING("r.time_us BETWEEN (?7 - 86400) * 1000000 AND (?8 + 86400) * 1000000");
}

static gboolean parse_day(const char *text, gint64 *start_s, GError **error)
{
    gint64 start_us = *start_s * G_USEC_PER_SEC;
    if (text && !qc_time_of_date(text, &start_us))
        return qc_fail(error, QC_ERROR_INPUT, "\"%s\" is not a date; write it as 2026-03-31", text);
    *start_s = start_us / G_USEC_PER_SEC;
    return TRUE;
}

/* Newest first. */
static gboolean find_entries(QcDb *db, const QcStatsFilter *filter, GArray *entries,
                             gboolean *cut_short, GError **error)
{
    gint64 since_s = -DAY_S, until_s = 3000000 * DAY_S;
    if (!parse_day(filter->since, &since_s, error) || !parse_day(filter->until, &until_s, error))
        return FALSE;
    if (since_s > until_s)
        return qc_fail(error, QC_ERROR_INPUT, "the period ends before it starts");

    g_autoptr(QcStatement) rows = qc_db_query(
        db, matching_sql(filter), filter->simulated != FALSE, filter->lot_id, filter->module,
        filter->supplier, filter->station, filter->socket, since_s, until_s + DAY_S - 1);
    guint tests = 0;
    *cut_short = FALSE;
    while (qc_statement_next(rows)) {
        gint64 entry = qc_statement_int(rows, 0);
        tests += qc_statement_int(rows, 1);
        if (filter->last && tests > filter->last) {
            *cut_short = TRUE;
            break;
        }
        g_array_append_val(entries, entry);
    }
    return qc_statement_check(rows, error);
}

static const char *text_or_empty(QcStatement *row, int column)
{
    const char *text = qc_statement_text(row, column);
    return text ? text : "";
}

static gboolean visit_readings(QcDb *db, gint64 entry, const QcStatsUnit *unit,
                               const QcStatsVisitor *visitor, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT name, step, unit, value, min, max, result = 'fail' FROM measurements "
                    "WHERE entry = ? AND result <> 'not_run' ORDER BY position",
                    entry);
    while (qc_statement_next(rows)) {
        QcStatsReading reading = {
            .name = text_or_empty(rows, 0),
            .step = text_or_empty(rows, 1),
            .unit = text_or_empty(rows, 2),
            .value = qc_statement_double(rows, 3),
            .min = qc_statement_double(rows, 4),
            .max = qc_statement_double(rows, 5),
            .failed = qc_statement_int(rows, 6) != 0,
        };
        visitor->reading(visitor->data, unit, &reading);
    }
    return qc_statement_check(rows, error);
}

static gboolean visit_defects(QcDb *db, gint64 entry, const QcStatsUnit *unit,
                              const QcStatsVisitor *visitor, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT class, severity = 'minor', coalesce(x, -1), coalesce(y, -1) "
                    "FROM defects WHERE entry = ? ORDER BY position",
                    entry);
    while (qc_statement_next(rows)) {
        QcStatsDefect defect = { text_or_empty(rows, 0), qc_statement_int(rows, 1) != 0,
                                 (int)qc_statement_int(rows, 2), (int)qc_statement_int(rows, 3) };
        visitor->defect(visitor->data, unit, &defect);
    }
    return qc_statement_check(rows, error);
}

static gboolean visit_entry(QcDb *db, gint64 entry, const QcStatsVisitor *visitor, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT r.id, r.module, r.supply, r.lot_id, l.name, l.supplier, r.station, r.socket,"
        " r.time_us, r.utc_offset_s, r.kind = 'cosmetic', r.verdict = 'pass', r.visual_only,"
        " r.serial FROM results r LEFT JOIN lots l ON l.id = r.lot_id WHERE r.entry = ?",
        entry);
    if (!qc_statement_next(row))
        return qc_statement_check(row, error);
    QcStatsUnit unit = {
        .id = text_or_empty(row, 0),
        .module = text_or_empty(row, 1),
        .supply = text_or_empty(row, 2),
        .lot_id = text_or_empty(row, 3),
        .lot = text_or_empty(row, 4),
        .supplier = text_or_empty(row, 5),
        .station = text_or_empty(row, 6),
        .socket = (guint)qc_statement_int(row, 7),
        .time_us = qc_statement_int(row, 8),
        .utc_offset_s = (int)qc_statement_int(row, 9),
        .cosmetic = qc_statement_int(row, 10) != 0,
        .passed = qc_statement_int(row, 11) != 0,
        .visual_only = qc_statement_int(row, 12) != 0,
        .serial = text_or_empty(row, 13),
    };
    return visitor->unit(visitor->data, &unit, error) &&
           visit_readings(db, entry, &unit, visitor, error) &&
           (unit.passed || visit_defects(db, entry, &unit, visitor, error));
}

gboolean qc_db_stats_visit(QcDb *db, const QcStatsFilter *filter, const QcStatsVisitor *visitor,
                           gboolean *cut_short, GError **error)
{
    g_autoptr(QcTransaction) snapshot = qc_db_begin_read(db, error);
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(gint64));
    if (!snapshot || !find_entries(db, filter, entries, cut_short, error))
        return FALSE;
    for (guint i = entries->len; i-- > 0;)
        if (!visit_entry(db, g_array_index(entries, gint64, i), visitor, error))
            return FALSE;
    return TRUE;
}
