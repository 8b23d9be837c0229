/* Approving the merged records that are held (db/chain/held.h). Each takes the role that making
 * it here would have taken. */
#pragma once

#include "db/chain/held.h"
#include "station/station.h"

/* QcHeldRecord, oldest first. */
GPtrArray *qc_approvals_waiting(QcStation *station, GError **error);
/* Lets the records with @ids (NULL-terminated; the first 8 characters will do) take effect. */
gboolean qc_approve_records(QcStation *station, const char *const *ids, const char *reason,
                            GError **error) QC_MUST_CHECK;
/* Approves the held records of the station @name that take the user's role, and from now on all
 * that its accounts do in that role. */
gboolean qc_approve_station(QcStation *station, const char *name, const char *reason,
                            GError **error) QC_MUST_CHECK;
