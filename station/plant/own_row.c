#include "station/plant/own_row.h"

#include "common/phrase.h"
#include "db/outbox/outbox.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_store.h"

static gboolean add_socket_blocks(QcStation *station, guint socket, GStrv modules,
                                  GPtrArray *blocks, GError **error)
{
    QcMeterCalibration meters;
    if (!qc_meter_calibration_load(station, socket, &meters, error))
        return FALSE;
    if (qc_meter_calibration_has_expired(&meters))
        g_ptr_array_add(blocks, qc_phrase("the meter calibration of socket %u has expired: an "
                                          "engineer must renew it",
                                          socket));
    for (char **module = modules; *module; module++) {
        g_autoptr(GError) refusal = NULL;
        if (qc_golden_require(station, socket, *module, &refusal))
            continue;
        g_autofree char *why = qc_error_phrase(refusal);
        g_ptr_array_add(blocks, qc_phrase_join(*module, ": ", why));
    }
    return TRUE;
}

QcPlantStation *qc_plant_own_row(QcStation *station, GError **error)
{
    const QcSettings *settings = qc_station_settings(station);
    QcDb *db = qc_station_db(station);
    g_auto(GStrv) modules = qc_profile_list();
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func(g_free);
    QcOutboxCounts queue;
    for (guint socket = 1; socket <= settings->socket_count; socket++)
        if (!add_socket_blocks(station, socket, modules, blocks, error))
            return NULL;
    if (!qc_db_outbox_count(db, &queue, error))
        return NULL;
    g_ptr_array_add(blocks, NULL);
    QcPlantStation row = { .key = qc_db_plant_key(db, settings->name),
                           .name = g_strdup(settings->name),
                           .software = g_strdup(QC_VERSION),
                           .is_this = TRUE,
                           .simulated = settings->simulated,
                           .blocks = (GStrv)g_ptr_array_steal(blocks, NULL),
                           .mes_waiting = queue.waiting,
                           .mes_parked = queue.parked };
    return g_memdup2(&row, sizeof row);
}
