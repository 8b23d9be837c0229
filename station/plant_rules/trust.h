/* Trusting the accounts of a plant's other stations (db/chain/trust.h). */
#pragma once

#include "db/chain/trust.h"
#include "station/station.h"

/* QcRoster. */
GPtrArray *qc_plant_rosters(QcStation *station, GError **error);
/* Gives or withdraws trust, for all of @names (NULL-terminated) or none. Each is a station's name,
 * or the first 8 or more characters of its roster. Takes a supervisor and a reason. */
gboolean qc_plant_trust(QcStation *station, const char *const *names, gboolean trusted,
                        const char *reason, GError **error) QC_MUST_CHECK;
