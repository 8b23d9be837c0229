/* The station's main job for one unit: check that it may be tested, test it, store it, show it. */
#pragma once

#include "station/sockets/socket.h"

/* @lot may be NULL. A request with no serial gets the lot's next number. The record that comes back
 * is on disk, whatever its verdict. NULL means a refusal, or that it could not be stored. */
QcRecord *qc_test_unit(QcStation *station, QcSocket *socket, const char *lot,
                       const QcRequest *request, GError **error);
