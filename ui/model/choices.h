/* The bus, supply and sequence last chosen for each module on this computer. */
#pragma once

#include "station/inspection/lot_details.h"

/* On a worker. Takes @profile, which may be NULL after a failure that has set @error. */
QcRecipe *qc_choices_recipe(QcProfile *profile, GError **error);
/* On a worker. @what is "bus", "supply" or "sequence". */
gboolean qc_choices_keep(const char *module, const char *what, const char *value, GError **error);

/* Loads a lot with those choices on the database worker. @details is borrowed, and NULL after an
 * error. */
typedef void (*QcLotFetched)(gpointer owner, QcLotDetails *details, const GError *error);
void qc_lot_details_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner);
