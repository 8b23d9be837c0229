/* The station's main job for one unit: check that it may be tested, test it, store it, show it. */
#pragma once

#include "station/lots/lot_units.h"
#include "station/sockets/socket.h"

/* An entry with no serial gets the lot's next number; the request's own serial is not used. The
 * record that comes back is on disk, whatever its verdict. NULL means a refusal, or that it could
 * not be stored. */
QcRecord *qc_test_unit(QcStation *station, QcSocket *socket, const QcUnitEntry *entry,
                       const QcRequest *request, GError **error);

/* Makes the record of a unit that has passed every check before power. */
typedef QcRecord *(*QcTester)(gpointer data, const QcRequest *request, GError **error);
/* The same with no socket: every rule of the lot and its recipe, around @tester. */
QcRecord *qc_inspect_unit(QcStation *station, const QcUnitEntry *entry, const QcRequest *request,
                          QcTester tester, gpointer data, GError **error);
