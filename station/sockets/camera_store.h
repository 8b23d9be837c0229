/* Keeps each camera's set-up and calibration, by station, socket, module and supply. Another
 * source in the station file is another camera. */
#pragma once

#include "tests_seq/optics/capture/calibration.h"

typedef struct QcStation QcStation;

typedef enum {
    QC_CAMERA_STATE_ABSENT,
    QC_CAMERA_STATE_NOT_SET_UP,
    QC_CAMERA_STATE_SET_UP,
    QC_CAMERA_STATE_EXPIRED,
    QC_CAMERA_STATE_CALIBRATED,
} QcCameraState;

typedef struct {
    QcCameraState state;
    /* For QcLiveRequest. NULL before set-up; not photometric once expired. */
    QcCameraCalibration *calibration;
    char *words; /* the state as a phrase: see common/phrase.h */
} QcCameraStatus;

/* @socket counts from 1. */
QcCameraStatus *qc_station_camera_status(QcStation *station, guint socket, const QcProfile *profile,
                                         QcSupply supply, GError **error);
void qc_camera_status_free(QcCameraStatus *status);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCameraStatus, qc_camera_status_free)

/* "absent", "not_set_up", "set_up", "expired" or "calibrated". */
const char *qc_camera_state_name(QcCameraState state);

/* What the virtual bench comes with: its camera's own figures, at a gain that suits the module's
 * datasheet. It never expires, and a stored set-up or calibration takes its place. @settings may be
 * NULL, for the standard model. */
QcCameraCalibration *qc_camera_virtual_calibration(const QcCameraSettings *settings,
                                                   const QcProfile *profile, QcSupply supply);

/* Checks no role. */
gboolean qc_station_camera_save(QcStation *station, guint socket, const QcProfile *profile,
                                QcSupply supply, const QcCameraCalibration *calibration,
                                GError **error) QC_MUST_CHECK;
