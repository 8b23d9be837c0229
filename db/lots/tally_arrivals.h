/* Brings the totals of lots up to date after a merge. A few results that join a long open lot are
 * added to its totals, so that a pull holds the write lock no longer for a large lot than for a
 * small one. Any other lot is counted afresh. */
#pragma once

#include "db/core/db.h"

typedef struct QcArrivals QcArrivals;

/* Before the records from @first_entry on are put in their order. */
QcArrivals *qc_tally_arrivals_begin(QcDb *db, gint64 first_entry, GError **error);
/* After that, with the ids of all the lots that they belong to. With @arrivals NULL, each is
 * counted afresh. */
gboolean qc_tally_arrivals_end(QcDb *db, const QcArrivals *arrivals, const GPtrArray *lot_ids,
                               GError **error) QC_MUST_CHECK;
void qc_tally_arrivals_free(QcArrivals *arrivals);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcArrivals, qc_tally_arrivals_free)
