/* A lot and all that the screens show with it, read in one go. */
#pragma once

#include "station/lots/lot_picks.h"
#include "station/lots/lot_switching.h"
#include "ui/model/recipe.h"

typedef struct {
    QcLot *lot;
    QcRecipe *recipe;
    GArray *picks;                /* QcPick */
    QcSwitchingStatus *switching; /* NULL where the lot has no history */
    GStrv sequences;              /* the names to choose from */
    /* QcStoredRecord: the latest tests without a cosmetic check. The lot run takes them out. */
    GPtrArray *unchecked;
} QcLotDetails;

/* On a worker. */
QcLotDetails *qc_lot_details_load(QcStation *station, const char *name_or_id, GError **error);
QcLotDetails *qc_lot_details_ref(QcLotDetails *file);
void qc_lot_details_unref(QcLotDetails *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotDetails, qc_lot_details_unref)

/* Loads it on the database worker. @file is borrowed, and NULL after an error. */
typedef void (*QcLotFetched)(gpointer owner, QcLotDetails *file, const GError *error);
void qc_lot_details_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner);
