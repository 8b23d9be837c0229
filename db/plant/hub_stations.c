/* What the stations tell each other of themselves. */
#include "db/plant/hub.h"

static gboolean publish(QcHub *hub, const QcPlantStation *own, GError **error)
{
    g_autofree char *name = g_utf8_make_valid(own->name, -1);
    g_autofree char *blocks = g_strjoinv("\n", own->blocks);
    g_autofree char *waiting = g_strdup_printf("%u", own->mes_waiting);
    g_autofree char *parked = g_strdup_printf("%u", own->mes_parked);
    return qc_hub_query(hub,
                        "INSERT INTO oledqc.contacts (key, name, software, simulated, blocks, "
                        "mes_waiting, mes_parked) VALUES ($1, $2, $3, $4, $5, $6, $7)",
                        QC_HUB_VALUES(own->key, name, own->software,
                                      own->simulated ? "true" : "false", blocks, waiting, parked),
                        NULL, error);
}

GPtrArray *qc_hub_meet(QcHub *hub, const QcPlantStation *own, GError **error)
{
    g_auto(QcHubRows) rows = { 0 };
    if (!publish(hub, own, error) ||
        !qc_hub_query(hub,
                      "SELECT key, name, software, simulated, (extract(epoch FROM time) * "
                      "1000000)::bigint, blocks, mes_waiting, mes_parked FROM oledqc.last_contacts",
                      QC_HUB_VALUES(), &rows, error))
        return NULL;
    GPtrArray *stations = g_ptr_array_new_with_free_func((GDestroyNotify)qc_plant_station_free);
    for (guint i = 0; i < rows.count; i++) {
        QcPlantStation station = { .key = g_strdup(qc_hub_text(&rows, i, 0)),
                                   .name = g_strdup(qc_hub_text(&rows, i, 1)),
                                   .software = g_strdup(qc_hub_text(&rows, i, 2)),
                                   .is_this = g_str_equal(qc_hub_text(&rows, i, 0), own->key),
                                   .simulated = qc_hub_int(&rows, i, 3) != 0,
                                   .contact_us = qc_hub_int(&rows, i, 4),
                                   .blocks = g_strsplit(qc_hub_text(&rows, i, 5), "\n", -1),
                                   .mes_waiting = (guint)qc_hub_int(&rows, i, 6),
                                   .mes_parked = (guint)qc_hub_int(&rows, i, 7) };
        g_ptr_array_add(stations, g_memdup2(&station, sizeof station));
    }
    return stations;
}
