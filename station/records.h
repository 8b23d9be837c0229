/* Reading lots and results, for the programs. Each call is as its namesake in db/. */
#pragma once

#include "db/results/search.h"
#include "station/station.h"

/* Whether statistics, scorecards and suppliers are of the simulated records, or of the real ones.
 * It goes by the bench. An office computer, or a virtual bench in a plant, that holds only the
 * other kind shows those. */
gboolean qc_station_shows_simulated(QcStation *station);

QcLot *qc_lot_load(QcStation *station, const char *name_or_id, GError **error);
GPtrArray *qc_search_lots(QcStation *station, const QcSearch *search, gint64 *cursor, guint limit,
                          GError **error);
gboolean qc_lot_each_result(QcStation *station, const QcLot *lot, QcLoad load, QcResultFunc visit,
                            gpointer data, GError **error) QC_MUST_CHECK;

QcStoredRecord *qc_result_load(QcStation *station, const char *id, QcLoad load, GError **error);
GPtrArray *qc_search_results(QcStation *station, const QcSearch *search, gint64 *cursor,
                             guint limit, GError **error);
/* In any lot or none. */
GPtrArray *qc_results_of_serial(QcStation *station, const char *serial, QcLoad load,
                                GError **error);

/* As qc_export_lot(), with the station's company and printer. */
gboolean qc_lot_export(QcStation *station, const char *lot, const char *format, const char *path,
                       GCancellable *stop, GError **error) QC_MUST_CHECK;
/* QcLot of each of those QcStoredRecord, once; without a lot that has not arrived from the hub. */
GPtrArray *qc_lots_of_results(QcStation *station, const GPtrArray *results, GError **error);
