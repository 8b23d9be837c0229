/* What a plant's records say of its stations, and of the lots on which they disagreed. */
#pragma once

#include "db/core/db.h"

/* Of the first verdicts among the station's latest @most tests. */
gboolean qc_db_station_yield(QcDb *db, const char *station, gboolean simulated, guint most,
                             guint *tested, guint *passed, GError **error) QC_MUST_CHECK;

typedef enum {
    QC_LOTS_OVERTURNED,   /* accepted at one station, now rejected, and with no decision yet */
    QC_LOTS_OPENED_TWICE, /* still open */
    QC_LOTS_NAME_SHARED,  /* open, while a lot that is not the same has that name too */
} QcLotConflict;

/* Their names, sorted. */
GPtrArray *qc_db_lots_in_conflict(QcDb *db, QcLotConflict conflict, GError **error);
