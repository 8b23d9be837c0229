#include "station/sockets/meter_calibration.h"

#include <glib/gi18n.h>
#include <math.h>

#include "station/sockets/socket_documents.h"

#define MOST_GAIN_ERROR 0.1

static gint64 expiry_from_now(const QcStation *station)
{
    return g_get_real_time() +
           (gint64)(qc_station_settings(station)->meter_expiry_s * G_USEC_PER_SEC);
}

static gboolean begin_calibration(QcStation *station, QcSocket *socket,
                                  QcMeterCalibration *calibration, GError **error)
{
    guint number = qc_socket_number(socket);
    if (!qc_station_settings(station)->sockets[number - 1].wiring.has_meters)
        return qc_fail(error, QC_ERROR_REFUSED, _("the starter bench has no meters"));
    return qc_station_allows(station, QC_MAY_SET_UP, error) &&
           qc_meter_calibration_load(station, number, calibration, error);
}

gboolean qc_meters_calibrate_zero(QcStation *station, QcSocket *socket, GError **error)
{
    QcMeterCalibration calibration;
    if (!begin_calibration(station, socket, &calibration, error))
        return FALSE;
    QcFixture *fixture =
        qc_socket_check_current(socket, station, error) ? qc_socket_fixture(socket, error) : NULL;
    if (!fixture || !qc_fixture_zero_meters(fixture, calibration.zero_v, error))
        return FALSE;
    calibration.zero_expires_us = expiry_from_now(station);
    return qc_meter_calibration_save(station, qc_socket_number(socket), &calibration, error);
}

gboolean qc_meters_calibrate_gain(QcStation *station, QcSocket *socket, const QcRequest *request,
                                  const double reference_a[QC_METER_COUNT], GError **error)
{
    static const QcFigure read_by[QC_METER_PUMP] = { QC_FIGURE_IDD, QC_FIGURE_IBAT, QC_FIGURE_ICC,
                                                     QC_FIGURE_IBAT_SLEEP, QC_FIGURE_ICC_SLEEP };
    const char *lit = qc_carrier_figure_name(QC_CARRIER_LIT);
    QcMeterCalibration calibration;
    if (!begin_calibration(station, socket, &calibration, error))
        return FALSE;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, request, error);
    if (!record || !qc_record_require_verdict(record, error))
        return FALSE;
    for (guint meter = 0; meter < QC_METER_PUMP; meter++) {
        if (isnan(reference_a[meter]))
            continue;
        gboolean one_rail = meter == QC_METER_VDD && qc_record_find_measurement(record, lit);
        const char *name = one_rail ? lit : qc_figure_name(read_by[meter]);
        const QcMeasurement *read = qc_record_find_measurement(record, name);
        if (!read || read->result == QC_OUTCOME_NOT_RUN)
            return qc_fail(error, QC_ERROR_INPUT, _("this test does not read %s"), name);
        calibration.gain[meter] *= reference_a[meter] / read->value;
        calibration.gain_expires_us[meter] = expiry_from_now(station);
        if (!(fabs(calibration.gain[meter] - 1) <= MOST_GAIN_ERROR))
            return qc_fail(
                error, QC_ERROR_REFUSED,
                _("%s reads %g A against the reference's %g A, which is too far for a gain "
                  "error: check the shunt's value and the reference"),
                name, read->value, reference_a[meter]);
    }
    return qc_meter_calibration_save(station, qc_socket_number(socket), &calibration, error);
}
