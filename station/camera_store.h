/* Keeps each camera's set-up and calibration, by station, socket, module and supply. */
#pragma once

#include "tests_seq/optics/calibration.h"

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
    char *words; /* for the record: "camera calibrated 2026-01-05, valid until 2026-04-05" */
} QcCameraStatus;

/* @socket counts from 1. */
QcCameraStatus *qc_station_camera_status(QcStation *station, guint socket, const QcProfile *profile,
                                         QcSupply supply, GError **error);
void qc_camera_status_free(QcCameraStatus *status);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCameraStatus, qc_camera_status_free)

gboolean qc_station_camera_save(QcStation *station, guint socket, const QcProfile *profile,
                                QcSupply supply, const QcCameraCalibration *calibration,
                                GError **error) QC_MUST_CHECK;
