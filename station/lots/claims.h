/* Which units of a lot are being tested at this moment, by any thread or program on this database.
 * A claim is a lock of the kernel's on a file beside the database, so a crash leaves none behind.
 * Take, count and tidy claims only inside a transaction, whose lock keeps them in step with the
 * stored results. Where the file system has no locks, nothing is ever claimed. */
#pragma once

#include "db/lots/lot.h"

typedef struct QcClaim QcClaim;

/* Refuses a serial that is claimed already, in any letter case. @is_new: the lot has no such unit
 * yet. */
QcClaim *qc_claim_take(QcDb *db, const QcLot *lot, const char *serial, gboolean is_new,
                       GError **error);
void qc_claim_release(QcClaim *claim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcClaim, qc_claim_release)

guint qc_claims_count_new(QcDb *db, const QcLot *lot);
/* Refuses while any unit of the lot is being tested. */
gboolean qc_claims_check_none(QcDb *db, const QcLot *lot, GError **error) QC_MUST_CHECK;
/* Removes the file if nothing is claimed. */
void qc_claims_tidy(QcDb *db);
