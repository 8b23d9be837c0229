#include "station/inspection/inspect_unit.h"

#include "station/lots/lot_units.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_store.h"

#include <glib/gi18n.h>

static gboolean require_trust(QcStation *station, guint socket, const char *module, GError **error)
{
    QcMeterCalibration meters;
    if (!qc_meter_calibration_load(station, socket, &meters, error))
        return FALSE;
    if (qc_meter_calibration_has_expired(&meters))
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("the meter calibration of socket %u has expired: an engineer must renew it"), socket);
    return qc_golden_require(station, socket, module, error);
}

QcRecord *qc_test_unit(QcStation *station, QcSocket *socket, const char *lot,
                       const QcRequest *request, GError **error)
{
    const char *module = request->profile->id;
    guint number = qc_socket_number(socket);
    if (!qc_unit_check(station, lot, request->serial, module, NULL, error) ||
        !require_trust(station, number, module, error))
        return NULL;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, request, error);
    if (!record)
        return NULL;
    if (!record->serial)
        record->serial = qc_unit_next_serial(station, lot, error);
    if (!record->serial || !qc_unit_store(station, lot, record, NULL, error)) {
        qc_socket_show_verdict(socket, QC_VERDICT_ERROR);
        return NULL;
    }
    qc_socket_show_verdict(socket, record->verdict);
    return g_steal_pointer(&record);
}
