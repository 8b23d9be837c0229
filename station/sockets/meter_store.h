/* Keeps each socket's meter calibration. */
#pragma once

#include "station/station.h"

/* Of the meters that have a shunt. Times are since 1970 in UTC, and 0 where none was made. */
typedef struct {
    double zero_v[QC_METER_PUMP], gain[QC_METER_PUMP];
    gint64 zero_expires_us, gain_expires_us[QC_METER_PUMP];
} QcMeterCalibration;

/* With none stored: no offset, unit gain and no expiry. */
gboolean qc_meter_calibration_load(QcStation *station, guint socket,
                                   QcMeterCalibration *calibration, GError **error) QC_MUST_CHECK;
gboolean qc_meter_calibration_save(QcStation *station, guint socket,
                                   const QcMeterCalibration *calibration, GError **error)
    QC_MUST_CHECK;
/* When a part of it was last made; 0 if none was. */
gboolean qc_meter_calibration_time(QcStation *station, guint socket, gint64 *time_us,
                                   GError **error) QC_MUST_CHECK;
/* When its first part runs out; 0 if there is none. */
gint64 qc_meter_calibration_expiry_us(const QcMeterCalibration *calibration);
gboolean qc_meter_calibration_has_expired(const QcMeterCalibration *calibration);
/* "meters calibrated, valid until 2027-01-05" */
char *qc_meter_calibration_describe(const QcMeterCalibration *calibration);
/* The same as a phrase, for a record. */
char *qc_meter_calibration_phrase(const QcMeterCalibration *calibration);
void qc_meter_calibration_write_json(const QcMeterCalibration *calibration, QcJson *json);
