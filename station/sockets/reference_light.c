#include "station/sockets/reference_light.h"

#include <glib/gi18n.h>

#define POLL_NS (20 * QC_MS)

typedef struct {
    QcColorimeter *colorimeter;
    const QcLiveHost *host;
    QcSpotReading colour;
} Reading;

static gboolean pass_time(gpointer data, GError **error)
{
    const QcLiveHost *host = ((const Reading *)data)->host;
    return host->wait_until(host->data, qc_clock_now_ns(host->clock) + POLL_NS, error);
}

static gboolean read_lit(gpointer data, const QcLiveHost *host, QcCamera *camera, gint64 scan_ns,
                         GError **error)
{
    Reading *reading = data;
    reading->host = host;
    return qc_colorimeter_read(reading->colorimeter, pass_time, reading, &reading->colour, error);
}

gboolean qc_station_read_reference_light(QcStation *station, QcSocket *socket,
                                         const QcRequest *request, QcLight *light, GError **error)
{
    Reading reading = { qc_socket_colorimeter(socket) };
    if (!reading.colorimeter)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("--luminance is required, as the station file has no [colorimeter]"));
    if (!qc_station_allows(station, QC_MAY_SET_UP, error) ||
        !qc_socket_with_lit_module(socket, request, read_lit, &reading, error))
        return FALSE;
    *light = (QcLight){ reading.colour.cd_m2, reading.colour.cie_x, reading.colour.cie_y };
    return TRUE;
}
