/* A lot and all that a lot run and the screens need with it, read in one go. */
#pragma once

#include "station/lots/lot_picks.h"
#include "station/recipes/recipe.h"
#include "station/suppliers/lot_switching.h"

typedef struct {
    QcLot *lot;
    QcRecipe *recipe;
    GArray *picks;                /* QcPick */
    QcSwitchingStatus *switching; /* NULL where the lot has no history */
    GStrv sequences;              /* the names to choose from */
    /* QcStoredRecord, newest first: tests of units that lack their cosmetic check, and unresolved
     * ones that are still in a socket. The lot run takes them out. */
    GPtrArray *unfinished;
    gint64 last_entries[QC_MAX_SOCKETS]; /* of each socket's latest test */
} QcLotDetails;

/* References @recipe; NULL for the lot's own. */
QcLotDetails *qc_lot_details_load(QcStation *station, const char *name_or_id, QcRecipe *recipe,
                                  GError **error);
QcLotDetails *qc_lot_details_ref(QcLotDetails *details);
void qc_lot_details_unref(QcLotDetails *details);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotDetails, qc_lot_details_unref)
