#include "station/sockets/meter_store.h"

#include "common/phrase.h"
#include "common/stored_time.h"
#include "station/sockets/socket_documents.h"

#define KIND "meter_calibration"

/* The meters belong to the fixture, so another one in the same socket starts uncalibrated. */
static const char *bridge_of(const QcStation *station, guint socket)
{
    return qc_station_settings(station)->sockets[socket - 1].wiring.serial;
}

gboolean qc_meter_calibration_load(QcStation *station, guint socket,
                                   QcMeterCalibration *calibration, GError **error)
{
    g_autoptr(JsonObject) body = NULL;
    if (!qc_socket_document_read(station, KIND, socket, bridge_of(station, socket), &body, NULL,
                                 error))
        return FALSE;
    calibration->zero_expires_us = (gint64)qc_json_get_number(body, "zero_expires_us", 0);
    for (guint meter = 0; meter < QC_METER_PUMP; meter++) {
        JsonObject *entry = qc_json_get_object(body, qc_meter_names[meter]);
        calibration->zero_v[meter] = qc_json_get_number(entry, "zero_v", 0);
        calibration->gain[meter] = qc_json_get_number(entry, "gain", 1);
        calibration->gain_expires_us[meter] =
            (gint64)qc_json_get_number(entry, "gain_expires_us", 0);
    }
    return TRUE;
}

gboolean qc_meter_calibration_time(QcStation *station, guint socket, gint64 *time_us,
                                   GError **error)
{
    g_autoptr(JsonObject) body = NULL;
    *time_us = 0;
    return qc_socket_document_read(station, KIND, socket, bridge_of(station, socket), &body,
                                   time_us, error);
}

void qc_meter_calibration_write_json(const QcMeterCalibration *calibration, QcJson *json)
{
    qc_json_int(json, "zero_expires_us", calibration->zero_expires_us);
    for (guint meter = 0; meter < QC_METER_PUMP; meter++) {
        qc_json_begin_object(json, qc_meter_names[meter]);
        qc_json_number(json, "zero_v", calibration->zero_v[meter]);
        qc_json_number(json, "gain", calibration->gain[meter]);
        qc_json_int(json, "gain_expires_us", calibration->gain_expires_us[meter]);
        qc_json_end_object(json);
    }
}

gboolean qc_meter_calibration_save(QcStation *station, guint socket,
                                   const QcMeterCalibration *calibration, GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_meter_calibration_write_json(calibration, &json);
    qc_json_end_object(&json);
    return qc_socket_document_add(station, KIND, socket, bridge_of(station, socket), body->str,
                                  error);
}

gint64 qc_meter_calibration_expiry_us(const QcMeterCalibration *calibration)
{
    gint64 first_us = calibration->zero_expires_us;
    for (guint meter = 0; meter < QC_METER_PUMP; meter++) {
        gint64 each_us = calibration->gain_expires_us[meter];
        if (each_us && (!first_us || each_us < first_us))
            first_us = each_us;
    }
    return first_us;
}

gboolean qc_meter_calibration_has_expired(const QcMeterCalibration *calibration)
{
    gint64 expiry_us = qc_meter_calibration_expiry_us(calibration);
    return expiry_us && g_get_real_time() >= expiry_us;
}

char *qc_meter_calibration_phrase(const QcMeterCalibration *calibration)
{
    gint64 expiry_us = qc_meter_calibration_expiry_us(calibration);
    if (!expiry_us)
        return qc_phrase("meters zeroed, gain not calibrated");
    g_autofree char *day = qc_time_local_day(expiry_us);
    if (qc_meter_calibration_has_expired(calibration))
        return qc_phrase("meter calibration expired %s", day);
    g_autoptr(GString) gains = g_string_new(NULL);
    for (guint meter = 0; meter < QC_METER_PUMP; meter++)
        if (calibration->gain_expires_us[meter])
            g_string_append_printf(gains, " %s", qc_meter_names[meter]);
    return gains->len
               ? qc_phrase("meters calibrated (zero; gain of%s), valid until %s", gains->str, day)
               : qc_phrase("meters calibrated (zero only), valid until %s", day);
}

char *qc_meter_calibration_describe(const QcMeterCalibration *calibration)
{
    g_autofree char *phrase = qc_meter_calibration_phrase(calibration);
    return qc_phrase_text(phrase);
}
