#include "station/sockets/bench_trust.h"

#include "db/results/results.h"
#include "station/sockets/socket_documents.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_GAIN_ERROR 0.1
#define LEAST_DRIFT_A                                                                              \
    0.3e-6 /* a sleep current is too small for a share of it to stand above noise */

static gint64 expiry_from_now(const QcStation *station)
{
    return g_get_real_time() +
           (gint64)(qc_station_settings(station)->meter_expiry_s * G_USEC_PER_SEC);
}

static gboolean begin_calibration(QcStation *station, QcSocket *socket,
                                  QcMeterCalibration *calibration, GError **error)
{
    guint number = qc_socket_number(socket);
    if (!qc_station_settings(station)->sockets[number - 1].wiring.full)
        return qc_fail(error, QC_ERROR_REFUSED, _("the starter bench has no meters"));
    return qc_station_allows(station, QC_MAY_SET_UP, error) &&
           qc_meter_calibration_load(station, number, calibration, error);
}

gboolean qc_meters_calibrate_zero(QcStation *station, QcSocket *socket, GError **error)
{
    QcMeterCalibration calibration;
    if (!begin_calibration(station, socket, &calibration, error))
        return FALSE;
    QcFixture *fixture = qc_socket_fixture(socket, error);
    if (!fixture || !qc_fixture_zero_meters(fixture, error))
        return FALSE;
    for (guint meter = 0; meter < QC_METER_PUMP; meter++)
        calibration.zero_v[meter] = qc_instruments_zero_v(qc_fixture_instruments(fixture), meter);
    calibration.zero_expires_us = expiry_from_now(station);
    return qc_meter_calibration_save(station, qc_socket_number(socket), &calibration, error);
}

static gboolean require_verdict(const QcRecord *record, GError **error)
{
    return !record->cause ||
           qc_fail(error,
                   record->verdict == QC_VERDICT_ABORTED ? QC_ERROR_ABORTED : QC_ERROR_STATION,
                   "%s", record->message);
}

gboolean qc_meters_calibrate_gain(QcStation *station, QcSocket *socket, const QcRequest *request,
                                  const double reference_a[QC_METER_COUNT], GError **error)
{
    static const QcFigure read_by[QC_METER_PUMP] = { QC_FIGURE_IDD, QC_FIGURE_IBAT, QC_FIGURE_ICC,
                                                     QC_FIGURE_IBAT_SLEEP, QC_FIGURE_ICC_SLEEP };
    QcMeterCalibration calibration;
    if (!begin_calibration(station, socket, &calibration, error))
        return FALSE;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, request, error);
    if (!record || !require_verdict(record, error))
        return FALSE;
    for (guint meter = 0; meter < QC_METER_PUMP; meter++) {
        if (isnan(reference_a[meter]))
            continue;
        const char *name = qc_figure_name(read_by[meter]);
        const QcMeasurement *read = qc_record_find_measurement(record, name);
        if (!read)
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

static gboolean store_golden(QcStation *station, const char *kind, const QcRecord *record,
                             GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_record_write_json(record, &json);
    qc_json_begin_object(&json, "readings");
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        if (each == qc_record_find_measurement(record, each->name))
            qc_json_number(&json, each->name, each->value);
    }
    qc_json_end_object(&json);
    qc_json_end_object(&json);
    return qc_socket_document_add(station, kind, record->socket, record->module, body->str, error);
}

QcRecord *qc_golden_enrol(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error)
{
    if (!qc_station_allows(station, QC_MAY_SET_UP, error))
        return NULL;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, request, error);
    /* Enrolment is this shift's check too. */
    if (record && record->verdict == QC_VERDICT_PASS &&
        !(store_golden(station, "golden_unit", record, error) &&
          store_golden(station, "golden_check", record, error)))
        return NULL;
    return g_steal_pointer(&record);
}

static void judge_drift(QcRecord *record, JsonObject *readings, double drift)
{
    g_autoptr(GList) names = json_object_get_members(readings);
    for (GList *name = names; name; name = name->next) {
        double reference = qc_json_object_number(readings, name->data, NAN);
        QcMeasurement *read = (QcMeasurement *)qc_record_find_measurement(record, name->data);
        if (isnan(reference) || (read && read->result == QC_OUTCOME_FAIL))
            continue;
        if (read) {
            double band =
                fmax(drift * fabs(reference), g_str_equal(read->unit, "A") ? LEAST_DRIFT_A : 0);
            read->min = reference - band;
            read->max = reference + band;
            read->marginal = FALSE;
            read->result =
                fabs(read->value - reference) <= band ? QC_OUTCOME_PASS : QC_OUTCOME_FAIL;
        }
        if (read && read->result == QC_OUTCOME_PASS)
            continue;
        g_autofree char *detail =
            g_strdup_printf("%s has moved from its reference of %g", (char *)name->data, reference);
        qc_defects_add(record->defects, "drift", -1, -1, detail);
        record->verdict = QC_VERDICT_FAIL;
    }
    record->marginal = FALSE;
}

static const char *text_of(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);
    const char *text = node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_string(node) : NULL;
    return text ? text : "";
}

static guint index_of(const char *const *names, const char *name)
{
    guint index = 0;
    while (names[index + 1] && !g_str_equal(names[index], name))
        index++;
    return index;
}

QcRecord *qc_golden_check(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error)
{
    guint number = qc_socket_number(socket);
    g_autoptr(JsonObject) golden = NULL;
    if (!qc_station_allows(station, QC_MAY_TEST, error) ||
        !qc_socket_document_read(station, "golden_unit", number, request->profile->id, &golden,
                                 NULL, error))
        return NULL;
    if (!golden) {
        qc_fail(error, QC_ERROR_REFUSED, _("socket %u has no golden unit of %s"), number,
                request->profile->id);
        return NULL;
    }
    /* The reference holds only as it was taken. */
    QcRequest same = *request;
    same.serial = text_of(golden, "serial");
    same.bus = index_of(qc_bus_names, text_of(golden, "bus"));
    same.supply = index_of(qc_supply_names, text_of(golden, "supply"));
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, &same, error);
    if (!record || record->cause)
        return g_steal_pointer(&record);
    judge_drift(record, json_object_get_object_member(golden, "readings"),
                qc_station_settings(station)->golden_drift);
    return store_golden(station, "golden_check", record, error) ? g_steal_pointer(&record) : NULL;
}

gboolean qc_golden_require(QcStation *station, guint socket, const char *module, GError **error)
{
    g_autoptr(JsonObject) check = NULL;
    gint64 time_us = 0;
    if (!qc_socket_document_read(station, "golden_check", socket, module, &check, &time_us, error))
        return FALSE;
    if (!check)
        return TRUE;
    if (!g_str_equal(text_of(check, "verdict"), "pass"))
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("socket %u is blocked, as its golden unit has drifted: clean the contacts and "
              "check the golden unit again, or call an engineer"),
            socket);
    /* A check from the future means that the clock was set back, and proves nothing. */
    double age_s = (double)(g_get_real_time() - time_us) / G_USEC_PER_SEC;
    return (age_s > -60 && age_s <= qc_station_settings(station)->golden_period_s) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("socket %u needs this shift's golden-unit check: seat the golden unit %s and "
                     "check it"),
                   socket, text_of(check, "serial"));
}

gboolean qc_socket_count_insertions(QcStation *station, guint socket, guint64 *count,
                                    GError **error)
{
    g_autoptr(JsonObject) service = NULL;
    gint64 since_us = 0;
    return qc_socket_document_read(station, "socket_service", socket, NULL, &service, &since_us,
                                   error) &&
           qc_db_count_tests(qc_station_db(station), qc_station_settings(station)->name, socket,
                             since_us, count, error);
}

gboolean qc_socket_record_service(QcStation *station, guint socket, const char *note,
                                  GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "note", note);
    qc_json_end_object(&json);
    return qc_station_allows(station, QC_MAY_SET_UP, error) &&
           qc_socket_document_add(station, "socket_service", socket, NULL, body->str, error);
}

char *qc_socket_service_warning(QcStation *station, guint socket)
{
    guint64 count = 0;
    if (!qc_socket_count_insertions(station, socket, &count, NULL) ||
        count < qc_station_settings(station)->service_insertions)
        return NULL;
    return g_strdup_printf(_("Socket %u has had %u insertions and is due for service."), socket,
                           (guint)count);
}
