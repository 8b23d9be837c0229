/* Setting a socket's camera up. Each call powers the seated module, blocks until it is off again,
 * and uses the request's profile, bus, supply, stop and observer. */
#pragma once

#include "station/sockets/camera_store.h"
#include "station/sockets/socket.h"
#include "tests_seq/optics/capture/live_view.h"

/* These two need an engineer and a good module, and store their result. A new set-up ends the
 * calibration, which held only for the old one. */
gboolean qc_station_camera_set_up(QcStation *station, QcSocket *socket, const QcRequest *request,
                                  GError **error) QC_MUST_CHECK;
/* @reference is a meter's reading of the seated module; its x and y may both be NAN. */
gboolean qc_station_camera_calibrate(QcStation *station, QcSocket *socket, const QcRequest *request,
                                     const QcLight *reference, GError **error) QC_MUST_CHECK;

/* What to aim for in the live view. */
#define QC_VIEW_LEAST_LEVEL 0.2
#define QC_VIEW_MOST_LEVEL 0.6
#define QC_VIEW_MOST_CLIPPED 0.001
#define QC_VIEW_LEAST_PITCH 5

/* The live view, until @on_view returns FALSE or the request's stop is cancelled, which is no
 * error. Stores nothing. */
gboolean qc_station_camera_view(QcStation *station, QcSocket *socket, const QcRequest *request,
                                QcViewFunc on_view, gpointer data, GError **error) QC_MUST_CHECK;
