/* Putting a unit's cosmetic check right while its lot is open. */
#pragma once

#include "station/lots/lot_units.h"

/* Voids the unit's latest check and stores one with @findings in its place, or does neither.
 * Whoever passed a unit may amend that check; any other check takes a supervisor. */
QcStoredRecord *qc_unit_amend_cosmetic(QcStation *station, const char *lot, const char *serial,
                                       const char *const *findings, GError **error);
