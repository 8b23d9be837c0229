/* Which units to take from a lot. The list follows from the lot's stored seed, and a larger sample
 * only adds to its end. */
#pragma once

#include "station/lots/lots.h"

typedef struct {
    guint unit;                /* from 1, in packing order */
    guint box, tray, position; /* from 1; 0 where the packing is not known */
    char *serial;              /* outgoing samples only */
    gboolean major, minor;     /* whether it is in that class's sample */
} QcPick;

/* QcPick in the order drawn, which is the order to inspect in. Empty for a production lot. */
GArray *qc_lot_picks(QcStation *station, const QcLot *lot, GError **error);
