/* The bus and supply last chosen for each module on this computer, for recipes that leave them
 * open. */
#pragma once

#include "station/inspection/lot_details.h"

/* On a worker. Takes @recipe, which is not shared yet and may be NULL. */
QcRecipe *qc_choices_apply(QcRecipe *recipe);
/* On a worker. @what is "bus" or "supply". */
gboolean qc_choices_keep(const char *module, const char *what, const char *value, GError **error);

/* Loads a lot with those choices on the database worker. @details is borrowed, and NULL after an
 * error. */
typedef void (*QcLotFetched)(gpointer owner, QcLotDetails *details, const GError *error);
void qc_lot_details_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner);
