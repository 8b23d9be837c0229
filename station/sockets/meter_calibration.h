/* Calibrating a socket's meters. */
#pragma once

#include "station/sockets/meter_store.h"
#include "station/sockets/socket.h"

/* Measures every meter's zero with the rails off, and stores it with an expiry. Engineers only. */
gboolean qc_meters_calibrate_zero(QcStation *station, QcSocket *socket, GError **error)
    QC_MUST_CHECK;
/* Tests the seated module, whose currents are known from a reference instrument, and corrects the
 * gain of each meter for which @reference_a is not NAN. Engineers only. */
gboolean qc_meters_calibrate_gain(QcStation *station, QcSocket *socket, const QcRequest *request,
                                  const double reference_a[QC_METER_COUNT], GError **error)
    QC_MUST_CHECK;
