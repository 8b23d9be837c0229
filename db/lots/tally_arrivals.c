#include "db/lots/tally_arrivals.h"

#include "db/chain/order.h"
#include "db/lots/tally.h"
#include "db/results/result_rows.h"

/* Adding one result costs about as much as counting this many afresh. */
#define ADDING_COSTS "8"

/* The open lots that got only a few results, and neither a closing nor a void. */
#define GROWING_LOTS                                                                               \
    "SELECT lot_id FROM (SELECT +lot_id AS lot_id, count(*) AS arrived FROM results WHERE entry "  \
    ">= "                                                                                          \
    "?1 GROUP BY 1) CROSS JOIN lot_tallies t USING (lot_id) WHERE state = 'open' AND verdicts >= " \
    "arrived * " ADDING_COSTS " AND NOT EXISTS (SELECT 1 FROM lot_events WHERE lot_id = t.lot_id " \
    "AND kind = 'closed') AND lot_id NOT IN (" QC_LOTS_WITH_NEW_VOIDS ")"

struct QcArrivals {
    GHashTable *lots; /* id to a table from each serial that arrived to its QcStanding before */
};

void qc_tally_arrivals_free(QcArrivals *arrivals)
{
    g_hash_table_unref(arrivals->lots);
    g_free(arrivals);
}

static gboolean add_results(QcDb *db, const char *lot_id, gint64 first_entry, GHashTable *units,
                            GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT entry FROM results WHERE lot_id = ? AND entry >= ? AND NOT late",
                    lot_id, first_entry);
    while (qc_statement_next(rows)) {
        g_autoptr(QcStoredRecord) result =
            qc_result_rows_read(db, qc_statement_int(rows, 0), 0, error);
        QcStanding before = { 0 };
        if (!result || !qc_tally_add_result(db, lot_id, result->record, error) ||
            !qc_db_standing_before(db, lot_id, result->record->serial, first_entry, &before, error))
            return FALSE;
        g_hash_table_insert(units, g_strdup(result->record->serial),
                            g_memdup2(&before, sizeof before));
    }
    return qc_statement_check(rows, error);
}

QcArrivals *qc_tally_arrivals_begin(QcDb *db, gint64 first_entry, GError **error)
{
    g_autoptr(QcArrivals) arrivals = g_new(QcArrivals, 1);
    arrivals->lots =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_hash_table_unref);
    g_autoptr(QcStatement) rows = qc_db_query(db, GROWING_LOTS, first_entry);
    g_autoptr(GPtrArray) ids = qc_statement_strings(rows, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        GHashTable *units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
        g_hash_table_insert(arrivals->lots, g_strdup(ids->pdata[i]), units);
        if (!add_results(db, ids->pdata[i], first_entry, units, error))
            return NULL;
    }
    return ids ? g_steal_pointer(&arrivals) : NULL;
}

static gboolean move_units(QcDb *db, const char *lot_id, GHashTable *units, GError **error)
{
    GHashTableIter each;
    gpointer serial = NULL, before = NULL;
    for (g_hash_table_iter_init(&each, units); g_hash_table_iter_next(&each, &serial, &before);) {
        if (!qc_tally_move_unit(db, lot_id, serial, before, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_tally_arrivals_end(QcDb *db, const QcArrivals *arrivals, const GPtrArray *lot_ids,
                               GError **error)
{
    for (guint i = 0; i < lot_ids->len; i++) {
        const char *id = lot_ids->pdata[i];
        GHashTable *units = arrivals ? g_hash_table_lookup(arrivals->lots, id) : NULL;
        if (!(units ? move_units(db, id, units, error) : qc_tally_rebuild(db, id, error)))
            return FALSE;
    }
    return TRUE;
}
