/* The recipe that is pinned to a lot, and departures from it. With accounts a departure takes a
 * supervisor, once for each lot; without, anybody may. Either way it is recorded, and is a caveat.
 */
#pragma once

#include "db/lots/lot.h"
#include "station/recipes/departures.h"
#include "station/recipes/revisions.h"

/* The profile as it was when the lot was opened. Borrowed for good. */
const QcProfile *qc_lot_profile(QcStation *station, const QcLot *lot, GError **error);
/* What the lot's units are tested with: the pinned recipe, or the last deviation that replaced it.
 */
QcRecipe *qc_lot_recipe(QcStation *station, const QcLot *lot, GError **error);
/* Has the rest of an open lot tested with the sequence, bus and supply of @recipe. @reason may be
 * NULL. */
gboolean qc_lot_deviate(QcStation *station, const char *name, const QcRecipe *recipe,
                        const char *reason, GError **error) QC_MUST_CHECK;

/* For station/ itself, inside a transaction. A @reason may be NULL. */

/* Pins @pinned to a lot that has just been stored, to be tested with @used. @departures holds those
 * of its sampling plan, and gets the rest. Those that were allowed for the lot that it has
 * @corrected (or NULL) stay allowed, in the name of whoever allowed them. */
gboolean qc_lot_pin_recipe(QcStation *station, const QcLot *lot, const QcLot *corrected,
                           const QcRevision *pinned, const QcRecipe *used, QcDepartures *departures,
                           const char *reason, GError **error) QC_MUST_CHECK;
/* Refuses or records each departure of the station's settings. */
gboolean qc_lot_admit_settings(QcStation *station, const QcLot *lot, GError **error) QC_MUST_CHECK;

typedef struct {
    char *deviation; /* as in QcRecord */
    gboolean unreviewed;
} QcRecipeStanding;

/* The same for one unit's check by @used, which may lack its sequence. Outside a lot (@lot NULL) it
 * is held against the module's recipe, and an engineer may depart from that too. */
gboolean qc_lot_admit_recipe(QcStation *station, const QcLot *lot, const QcRecipe *used,
                             const char *reason, QcRecipeStanding *standing, GError **error)
    QC_MUST_CHECK;
