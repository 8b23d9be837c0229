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
    /* QcStoredRecord: the latest tests without a cosmetic check. The floor takes them out. */
    GPtrArray *unchecked;
} QcLotFile;

/* On a worker. */
QcLotFile *qc_lot_file_load(QcStation *station, const char *name_or_id, GError **error);
QcLotFile *qc_lot_file_ref(QcLotFile *file);
void qc_lot_file_unref(QcLotFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLotFile, qc_lot_file_unref)

/* Loads it at the desk. @file is borrowed, and NULL after an error. */
typedef void (*QcLotFetched)(gpointer owner, QcLotFile *file, const GError *error);
void qc_lot_file_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner);
