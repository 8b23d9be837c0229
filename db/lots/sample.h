/* Which results make up a lot's sample, for the files of db/. The sample of a class is the first
 * units to get a standing verdict of its kind: tests for Major, cosmetic checks for Minor. */
#pragma once

#include "db/lots/lot.h"

/* Sets the counts of a sampled lot whose plans are loaded. Reads no further than the samples. */
gboolean qc_sample_count(QcDb *db, QcLot *lot, GError **error) QC_MUST_CHECK;
/* The entry of the result that completed the class's sample; G_MAXINT64 while it is not full. */
gboolean qc_sample_end(QcDb *db, const char *lot_id, guint class_index, gint64 *entry,
                       GError **error) QC_MUST_CHECK;
