#include "station/records.h"

#include "db/lots/shared.h"
#include "reports/export.h"

/* A failure to read shows again in whatever is read next. */
gboolean qc_station_shows_simulated(QcStation *station)
{
    const QcSettings *settings = qc_station_settings(station);
    QcDb *db = qc_station_db(station);
    gboolean usual = settings->simulated, in_plant = FALSE, has_usual = TRUE, has_other = FALSE;
    if (settings->has_bench &&
        !(usual && qc_db_plant_member(db, &in_plant, NULL, NULL) && in_plant))
        return usual;
    gboolean only_other = qc_db_holds_records(db, usual, &has_usual, NULL) && !has_usual &&
                          qc_db_holds_records(db, !usual, &has_other, NULL) && has_other;
    return only_other ? !usual : usual;
}

QcLot *qc_lot_load(QcStation *station, const char *name_or_id, GError **error)
{
    return qc_db_lot_load(qc_station_db(station), name_or_id, error);
}

GPtrArray *qc_search_lots(QcStation *station, const QcSearch *search, gint64 *cursor, guint limit,
                          GError **error)
{
    return qc_db_search_lots(qc_station_db(station), search, cursor, limit, error);
}

gboolean qc_lot_each_result(QcStation *station, const QcLot *lot, QcLoad load, QcResultFunc visit,
                            gpointer data, GError **error)
{
    return qc_db_lot_each_result(qc_station_db(station), lot, load, visit, data, error);
}

QcStoredRecord *qc_result_load(QcStation *station, const char *id, QcLoad load, GError **error)
{
    return qc_db_result_load(qc_station_db(station), id, load, error);
}

GPtrArray *qc_search_results(QcStation *station, const QcSearch *search, gint64 *cursor,
                             guint limit, GError **error)
{
    return qc_db_search_results(qc_station_db(station), search, cursor, limit, error);
}

GPtrArray *qc_results_of_serial(QcStation *station, const char *serial, QcLoad load, GError **error)
{
    return qc_db_results_of_serial(qc_station_db(station), serial, NULL, load, error);
}

gboolean qc_lot_export(QcStation *station, const char *lot, const char *format, const char *path,
                       GCancellable *stop, GError **error)
{
    const QcSettings *settings = qc_station_settings(station);
    QcExportOptions options = { settings->company, settings->printer->dots_per_mm, stop };
    return qc_export_lot(qc_station_db(station), lot, format, path, &options, error);
}

GPtrArray *qc_lots_of_results(QcStation *station, const GPtrArray *results, GError **error)
{
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func((GDestroyNotify)qc_lot_free);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < results->len; i++) {
        const QcStoredRecord *result = results->pdata[i];
        if (!result->lot_id || !g_hash_table_add(seen, result->lot_id))
            continue;
        QcLot *lot = NULL;
        if (!qc_db_lot_load_if_here(qc_station_db(station), result->lot_id, &lot, error))
            return NULL;
        if (lot)
            g_ptr_array_add(lots, lot);
    }
    return g_steal_pointer(&lots);
}
