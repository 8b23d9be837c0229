/* The golden unit: a known module, whose readings show each shift that a socket has not drifted. */
#pragma once

#include "station/sockets/socket.h"

/* Tests the seated module and keeps its readings as the reference. Engineers only. */
QcRecord *qc_golden_enrol(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error);
/* Tests the seated golden unit by the recipe that it was enrolled with. Each reading's limits are
 * the band around its reference, so a verdict other than "pass" blocks the socket. */
QcRecord *qc_golden_check(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error);
/* Refuses while a golden check of @module is due or has drifted. With none enrolled, all is well.
 */
gboolean qc_golden_require(QcStation *station, guint socket, const char *module, GError **error)
    QC_MUST_CHECK;
