#include "db/results/search.h"

#include "db/results/result_rows.h"

static const char *given(const char *text)
{
    return text && *text ? text : NULL;
}

/* Both searches bind the same parameters, and leave out of their SQL the ones not given. */
static QcStatement *run(QcDb *db, const char *sql, const QcSearch *search, gint64 cursor,
                        guint limit)
{
    return qc_db_query(
        db, sql, given(search->lot), given(search->lot_id), given(search->supplier),
        given(search->serial), search->from_us, search->until_us ? search->until_us : G_MAXINT64,
        cursor ? cursor : G_MAXINT64, !!search->open_only, (int)MIN(limit, G_MAXINT));
}

/* The entries of the lots that may have @text in their name or references; and in their supplier.
 */
#define BY_NAME(text)                                                                              \
    "SELECT entry FROM lot_name_parts CROSS JOIN lots ON id = lot_id WHERE part BETWEEN "          \
    "substr(lower(" text "), 1, 8) AND substr(lower(" text "), 1, 8) || char(1114111)"
#define BY_SUPPLIER(text)                                                                          \
    "WITH RECURSIVE names (known) AS (SELECT min(supplier) FROM lots UNION ALL SELECT (SELECT "    \
    "min(supplier) FROM lots WHERE supplier > known) FROM names WHERE known NOT NULL) "            \
    "SELECT entry FROM names CROSS JOIN lots ON supplier = known WHERE instr(lower(known), "       \
    "lower(" text "))"
#define COUNT_UP_TO_MANY(rows) "SELECT count(*) FROM (" rows " LIMIT " G_STRINGIFY(MANY) ")"
/* With this many matches, going back from the newest lot soon fills a page. */
#define MANY 200

/* A failure here shows again in the search itself. */
static gboolean are_few(QcDb *db, const char *sql, const char *text)
{
    gint64 count = 0;
    return given(text) && qc_db_get_int(db, &count, NULL, sql, text) && count < MANY;
}

static void filter_lots(QcDb *db, GString *sql, const QcSearch *search, gboolean starts_at_lots)
{
    if (starts_at_lots && are_few(db, COUNT_UP_TO_MANY(BY_NAME("?1")), search->lot))
        g_string_append(sql, " AND l.entry IN (" BY_NAME("?1") ")");
    else if (starts_at_lots && are_few(db, COUNT_UP_TO_MANY(BY_SUPPLIER("?1")), search->supplier))
        g_string_append(sql, " AND l.entry IN (" BY_SUPPLIER("?3") ")");
    if (given(search->lot))
        g_string_append(
            sql, " AND (instr(lower(l.name), lower(?1)) OR EXISTS (SELECT 1 FROM "
                 "lot_references WHERE entry = l.entry AND instr(lower(value), lower(?1))))");
    if (given(search->lot_id))
        g_string_append(sql, " AND l.id = ?2");
    if (given(search->supplier))
        g_string_append(sql, " AND instr(lower(l.supplier), lower(?3))");
}

GPtrArray *qc_db_search_lots(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                             GError **error)
{
    g_autoptr(GString) sql = g_string_new(
        "SELECT id, entry FROM lots l WHERE entry < ?7 AND time_us >= ?5 AND time_us < ?6 "
        "AND EXISTS (SELECT 1 FROM lot_events WHERE lot_id = l.id) "
        "AND (NOT ?8 OR (SELECT state FROM lot_tallies WHERE lot_id = l.id) = 'open')");
    filter_lots(db, sql, search, TRUE);
    g_string_append_printf(sql, " AND %s EXISTS (SELECT 1 FROM cancelled_lots WHERE id = l.id)",
                           search->cancelled ? "" : "NOT");
    if (given(search->serial))
        g_string_append(sql, " AND l.id IN (SELECT lot_id FROM results WHERE serial = ?4)");
    g_string_append(sql, " ORDER BY entry DESC LIMIT ?9");
    g_autoptr(QcStatement) rows = run(db, sql->str, search, *cursor, limit);
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func((GDestroyNotify)qc_lot_free);
    while (qc_statement_next(rows)) {
        QcLot *lot = qc_db_lot_load(db, qc_statement_text(rows, 0), error);
        if (!lot)
            return NULL;
        g_ptr_array_add(lots, lot);
        *cursor = qc_statement_int(rows, 1);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&lots) : NULL;
}

/* Each search walks the index that narrows it most, in that index's order, from the cursor's row.
 * A unary + keeps SQLite from choosing another. */
#define CURSOR(column) "(SELECT " column " FROM results WHERE entry = ?7)"
#define IN_PERIOD " AND +r.time_us >= ?5 AND +r.time_us < ?6"

static const char *walk_serials(GString *sql, gboolean resumed)
{
    g_string_append(sql, "results r INDEXED BY results_by_serial LEFT JOIN lots l ON l.id = lot_id "
                         "WHERE serial < ?4 || char(1114111)" IN_PERIOD);
    g_string_append(sql, resumed ? " AND serial >= " CURSOR("serial") " AND (serial > " CURSOR(
                                       "serial") " OR r.entry > ?7)"
                                 : " AND serial >= ?4");
    return "serial, r.entry";
}

static const char *walk_lots(GString *sql, gboolean resumed)
{
    g_string_append(sql, "lots l CROSS JOIN results r INDEXED BY results_by_lot ON lot_id = l.id "
                         "WHERE 1" IN_PERIOD);
    if (resumed)
        g_string_append(
            sql, " AND l.entry <= (SELECT entry FROM lots WHERE id = " CURSOR(
                     "lot_id") ")"
                               " AND r.entry < iif(l.id = " CURSOR("lot_id") ", ?7, 1 << 62)");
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

GPtrArray *qc_db_search_results(QcDb *db, const QcSearch *search, gint64 *cursor, guint limit,
                                GError **error)
{
    gboolean by_lot = given(search->lot) || given(search->lot_id) || given(search->supplier);
    g_autoptr(GString) sql = g_string_new("SELECT r.entry FROM ");
    const char *order = given(search->serial) ? walk_serials(sql, *cursor != 0)
                        : by_lot              ? walk_lots(sql, *cursor != 0)
                                              : walk_times(sql, *cursor != 0);
    filter_lots(db, sql, search, !given(search->serial));
    if (search->failed_only)
        g_string_append(sql, " AND +r.verdict = 'fail'");
    g_string_append_printf(sql, " ORDER BY %s LIMIT ?9", order);
    g_autoptr(QcStatement) entries = run(db, sql->str, search, *cursor, limit);
    GPtrArray *results = qc_db_results_at(db, entries, 0, error);
    if (results && results->len > 0)
        *cursor = ((const QcStoredRecord *)results->pdata[results->len - 1])->entry;
    return results;
}
