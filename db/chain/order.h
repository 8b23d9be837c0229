/* One order of records, whatever the order of their arrival.
 *
 * Queries go by `entry`: a unit's first verdict, a lot's sample, the latest document. So after a
 * merge, records that are read together and stand out of order get new entries, which are not
 * hashed. They go by their links' `order_us`, by which no record comes before one that its station
 * already had. In a closed lot, all that the closing rested on comes first, then the closing, then
 * the rest. Of several closings a rejection stands, and otherwise the first. */
#pragma once

#include "db/core/db.h"

/* SQL: the lots in which a void, or a result that has one, has an entry from ?1 on. */
#define QC_LOTS_WITH_NEW_VOIDS                                                                     \
    "SELECT +lot_id FROM voids v CROSS JOIN results r ON r.id = result_id WHERE v.entry >= ?1 "    \
    "AND +lot_id NOT NULL UNION ALL SELECT +lot_id FROM results r CROSS JOIN voids ON result_id "  \
    "= r.id WHERE r.entry >= ?1 AND +lot_id NOT NULL"

/* Orders each group that has a record from @first_entry on. @source, where they came from, may be
 * NULL; it shows what a closing of schema 1 rested on. Returns the ids of the lots among them. */
GPtrArray *qc_order_arrivals(QcDb *db, QcDb *source, gint64 first_entry, GError **error);
gboolean qc_order_lot(QcDb *db, const char *lot_id, GError **error) QC_MUST_CHECK;
/* Sets @misplaced to the entry of a record that stands out of order, or to 0. */
gboolean qc_order_audit(QcDb *db, gint64 *misplaced, GError **error) QC_MUST_CHECK;

/* Stores with the lot's closing at @entry what it rests on. One that overturns an earlier closing
 * rests on the same records as that did, so it makes no difference who stores it, or when. */
gboolean qc_order_write_basis(QcDb *db, const char *lot_id, gint64 entry, GError **error)
    QC_MUST_CHECK;
