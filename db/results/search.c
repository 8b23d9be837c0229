#include "db/results/search.h"

#include "db/lots/shared.h"
#include "db/results/result_rows.h"
#include "db/results/search_filter.h"

static gboolean has_serial(const QcSearch *search)
{
    return search->serial && *search->serial;
}

GPtrArray *qc_db_search_lots(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                             GError **error)
{
    g_autoptr(QcTransaction) view = qc_db_begin_read(db, error);
    if (!view)
        return NULL;
    g_auto(QcSearchFilter) filter = qc_search_filter(db, search, *cursor, *cursor, TRUE);
    g_autoptr(GString) sql = g_string_new(NULL);
    g_string_printf(sql,
                    "SELECT entry FROM lots l WHERE entry < ?8%s%s "
                    "AND %s (EXISTS (SELECT 1 FROM cancelled_lots WHERE id = l.id) OR "
                    "l.id IN (SELECT id FROM duplicate_lots)) AND " QC_HAS_ARRIVED("l"),
                    filter.narrowing->str, filter.conditions->str, search->cancelled ? "" : "NOT");
    if (has_serial(search))
        g_string_append(sql, " AND l.id IN (SELECT lot_id FROM results WHERE serial = ?4)");
    g_string_append(sql, " ORDER BY entry DESC LIMIT ?9");
    g_autoptr(QcStatement) rows = qc_search_filter_run(&filter, sql->str, limit);
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func((GDestroyNotify)qc_lot_free);
    while (qc_statement_next(rows)) {
        QcLot *lot = qc_db_lot_at(db, qc_statement_int(rows, 0), error);
        if (!lot)
            return NULL;
        g_ptr_array_add(lots, lot);
        *cursor = qc_statement_int(rows, 0);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&lots) : NULL;
}

/* Each search walks the index that narrows it most, in that index's order, from the cursor's row.
 * A unary + keeps SQLite from choosing another. */
#define CURSOR(column) "(SELECT " column " FROM results WHERE entry = ?7)"
#define IN_PERIOD " AND +r.time_us >= ?5 AND +r.time_us < ?6"
#define SERIAL_END "serial < ?4 || char(1114111)"
#define RESULTS_OF_LOTS "lots l CROSS JOIN results r INDEXED BY results_by_lot ON lot_id = l.id"
#define RESULTS_BY_SERIAL "results r INDEXED BY results_by_serial LEFT JOIN lots l ON l.id = lot_id"
#define QUICK_TO_SORT 20000

/* Whether the lots that match hold fewer results than there are with such a serial. */
static gboolean lots_narrow_more(const QcSearchFilter *filter)
{
    if (filter->narrowing->len == 0)
        return FALSE;
    gint64 held = qc_search_filter_ask(filter, 1,
                                       "SELECT sum(verdicts + errors) FROM lots l CROSS JOIN "
                                       "lot_tallies ON lot_id = l.id WHERE 1%s%s LIMIT ?9",
                                       filter->narrowing->str, filter->conditions->str);
    return held < QUICK_TO_SORT &&
           qc_search_filter_ask(filter, (guint)held + 1,
                                "SELECT count(*) FROM (SELECT 1 FROM results WHERE serial >= ?4 "
                                "AND " SERIAL_END " LIMIT ?9)") > held;
}

static const char *walk_serials(GString *sql, const QcSearchFilter *filter, gboolean resumed)
{
    if (lots_narrow_more(filter))
        g_string_append_printf(sql, RESULTS_OF_LOTS "%s", filter->narrowing->str);
    else
        g_string_append(sql, RESULTS_BY_SERIAL);
    g_string_append(sql, " WHERE " SERIAL_END IN_PERIOD);
    g_string_append(sql, resumed ? " AND serial >= " CURSOR("serial") " AND (serial > " CURSOR(
                                       "serial") " OR r.entry > ?7)"
                                 : " AND serial >= ?4");
    return "serial, r.entry";
}

static const char *walk_lots(GString *sql, const QcSearchFilter *filter, gboolean resumed)
{
    g_string_append_printf(sql, RESULTS_OF_LOTS " WHERE l.entry < ?8%s" IN_PERIOD,
                           filter->narrowing->str);
    if (resumed)
        g_string_append(sql, " AND r.entry < iif(l.id = " CURSOR("lot_id") ", ?7, 1 << 62)");
    return "l.entry DESC, r.entry DESC";
}

static const char *walk_times(GString *sql, gboolean resumed)
{
    g_string_append(sql, "results r INDEXED BY results_by_time WHERE time_us >= ?5");
    g_string_append(sql, resumed ? " AND time_us <= " CURSOR("time_us") " AND (time_us < " CURSOR(
                                       "time_us") " OR entry < ?7)"
                                 : " AND time_us < ?6");
    return "time_us DESC, entry DESC";
}

static GPtrArray *read_page(QcDb *db, QcStatement *entries, gboolean brief, gint64 *cursor,
                            GError **error)
{
    g_autoptr(GPtrArray) page =
        g_ptr_array_new_with_free_func((GDestroyNotify)qc_stored_record_free);
    while (qc_statement_next(entries)) {
        gint64 entry = qc_statement_int(entries, 0);
        QcStoredRecord *result = brief ? qc_result_rows_read_brief(db, entry, error)
                                       : qc_result_rows_read(db, entry, 0, error);
        if (!result)
            return NULL;
        g_ptr_array_add(page, result);
        *cursor = result->entry;
    }
    return qc_statement_check(entries, error) ? g_steal_pointer(&page) : NULL;
}

GPtrArray *qc_db_search_results(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                                GError **error)
{
    g_autoptr(QcTransaction) view = qc_db_begin_read(db, error);
    gboolean resumed = *cursor != 0;
    gint64 lots_before = 0;
    if (!view || (resumed && !has_serial(search) &&
                  !qc_db_get_int(db, &lots_before, error,
                                 "SELECT l.entry + 1 FROM results r JOIN lots l ON l.id = lot_id "
                                 "WHERE r.entry = ?",
                                 *cursor)))
        return NULL;
    g_auto(QcSearchFilter) filter = qc_search_filter(db, search, *cursor, lots_before, FALSE);
    g_autoptr(GString) sql = g_string_new("SELECT r.entry FROM ");
    const char *order = has_serial(search)       ? walk_serials(sql, &filter, resumed)
                        : filter.conditions->len ? walk_lots(sql, &filter, resumed)
                                                 : walk_times(sql, resumed);
    g_string_append_printf(sql, "%s%s ORDER BY %s LIMIT ?9", filter.conditions->str,
                           search->failed_only ? " AND +r.verdict = 'fail'" : "", order);
    g_autoptr(QcStatement) entries = qc_search_filter_run(&filter, sql->str, limit);
    return read_page(db, entries, !search->lot_id, cursor, error);
}
