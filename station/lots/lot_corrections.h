/* Taking a mistyped lot back, until one of its units has a verdict. Nothing is erased: the lot
 * stays on the record as cancelled, and a correction opens another in its place. */
#pragma once

#include "station/lots/lots.h"

/* Frees the lot's name. @reason may be NULL. Returns the cancelled lot. */
QcLot *qc_lot_cancel(QcStation *station, const char *name, const char *reason, GError **error);
/* What @changes leaves zero or NULL stays as it was; "" empties a text. Returns the new lot. */
QcLot *qc_lot_correct(QcStation *station, const char *name, const QcLotRequest *changes,
                      const char *reason, GError **error);
