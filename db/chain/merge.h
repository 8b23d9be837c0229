/* Joining another database's records to this one's. */
#pragma once

#include "db/core/db.h"

/* Inside a transaction of @db, and the read of @source in which it passed qc_db_verify(). Adds the
 * records that @db lacks, each with its link, so that every chain still verifies. Accounts and the
 * MES queue are not records, and stay where they are. Refuses a chain that has forked. */
gboolean qc_db_merge(QcDb *db, QcDb *source, guint64 *added, GError **error) QC_MUST_CHECK;
