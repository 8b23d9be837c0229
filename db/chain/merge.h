/* Joining other databases' records to this one's. The outcome depends only on which records are
 * present, and not on the order or the batches in which they came. Accounts and the MES queue are
 * not records, and stay where they are.
 *
 * Inside one transaction: begin, add records and the texts that they name, and
 * finish. station/db_admin.h does that, and brings the severities up to date. */
#pragma once

#include "db/core/db.h"

/* GBytes: the hashed bytes of up to @limit records of the chain @origin that follow its first
 * @after. */
GPtrArray *qc_db_chain_export(QcDb *db, const char *origin, gint64 after, guint limit,
                              GError **error);
gboolean qc_db_merge_begin(QcDb *db, gint64 *first_entry, GError **error) QC_MUST_CHECK;
gboolean qc_db_merge_text(QcDb *db, const char *text, GError **error) QC_MUST_CHECK;
/* Adds the record with those bytes, unless it is there. Each chain's records must come in order;
 * chains may come in any. Refuses a gap, a fork, and bytes that are no record. */
gboolean qc_db_merge_record(QcDb *db, GBytes *bytes, gboolean *added, GError **error) QC_MUST_CHECK;
/* Puts the records from @first_entry on in their order, holds those that the roles here would
 * refuse, and counts their lots afresh. */
gboolean qc_db_merge_finish(QcDb *db, gint64 first_entry, GError **error) QC_MUST_CHECK;

/* All of that for the records of @source, inside the read in which it passed qc_db_verify(). */
gboolean qc_db_merge(QcDb *db, QcDb *source, guint64 *added, GError **error) QC_MUST_CHECK;

/* Orders and counts a lot afresh, after this database has closed it a second time. */
gboolean qc_db_merge_lot(QcDb *db, const char *lot_id, GError **error) QC_MUST_CHECK;

/* The names of the closed lots that have a second closing, or results that theirs did not see. */
GPtrArray *qc_db_disputed_lots(QcDb *db, GError **error);

/* After a migration: applies these rules to lots that an older version merged by its own. */
gboolean qc_db_merge_revisit(QcDb *db, GError **error) QC_MUST_CHECK;
