/* The reading that a camera is calibrated to, taken by the station's colorimeter. */
#pragma once

#include "station/sockets/socket.h"
#include "tests_seq/optics/capture/calibration.h"

/* Powers the seated module with every pixel lit, reads it and powers down. Needs an engineer. */
gboolean qc_station_read_reference_light(QcStation *station, QcSocket *socket,
                                         const QcRequest *request, QcLight *light, GError **error)
    QC_MUST_CHECK;
