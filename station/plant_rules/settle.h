/* What a station of a plant does about the records that have come from the others.
 * docs/reference/plant-rules.md has the rules. */
#pragma once

#include "station/station.h"

/* Call after each pull, once it has brought all that it can. It takes up who trusts whom, joins
 * lots that were opened twice, rejects an accepted lot that the others' failures overturn, takes
 * this station's acceptance back from the MES, and replans the waiting lots. Checks no role. It may
 * store records, so push afterwards. */
gboolean qc_plant_settle(QcStation *station, GError **error) QC_MUST_CHECK;
/* Call before each pull. The first call makes the database one of a plant, so that its rules hold
 * also if that pull breaks off, and marks the failures that count in its open lots: those that
 * version 0.1.0 stored, or that a merge let into a sample. */
gboolean qc_plant_join(QcStation *station, GError **error) QC_MUST_CHECK;
