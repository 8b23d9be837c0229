/* Grounds for trusting a socket: meter calibration, the golden unit, and wear. */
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

/* Tests the seated module and keeps its readings as the reference. Engineers only. */
QcRecord *qc_golden_enrol(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error);
/* Tests the seated golden unit. Each reading's limits are the band around its reference, so a
 * verdict other than "pass" blocks the socket. */
QcRecord *qc_golden_check(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error);
/* Refuses while a golden check of @module is due or has drifted. With none enrolled, all is well.
 */
gboolean qc_golden_require(QcStation *station, guint socket, const char *module, GError **error)
    QC_MUST_CHECK;

/* Tests since the last service; a warning is due past the settings' service_insertions. */
gboolean qc_socket_count_insertions(QcStation *station, guint socket, guint64 *count,
                                    GError **error) QC_MUST_CHECK;
gboolean qc_socket_record_service(QcStation *station, guint socket, const char *note,
                                  GError **error) QC_MUST_CHECK;
/* What to tell the operator once a service is due; else NULL. */
char *qc_socket_service_warning(QcStation *station, guint socket);
