/* A lot and all that a lot run and the screens need with it, read in one go. */
#pragma once

#include "station/lots/lot_picks.h"
#include "station/lots/lot_switching.h"
#include "station/recipes/recipe.h"

typedef struct {
    QcLot *lot;
    QcRecipe *recipe;
    GArray *picks;                /* QcPick */
    QcSwitchingStatus *switching; /* NULL where the lot has no history */
    GStrv sequences;              /* the names to choose from */
    /* QcStoredRecord: the latest tests without a cosmetic check. The lot run takes them out. */
    GPtrArray *unchecked;
} QcLotDetails;

/* References @recipe. */
QcLotDetails *qc_lot_details_load(QcStation *station, const char *name_or_id, QcRecipe *recipe,
                                  GError **error);
QcLotDetails *qc_lot_details_ref(QcLotDetails *details);
void qc_lot_details_unref(QcLotDetails *details);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotDetails, qc_lot_details_unref)
