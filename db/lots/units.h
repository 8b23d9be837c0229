/* A lot's units one by one: which are unresolved, which may be used, and which serials it has. */
#pragma once

#include "db/lots/lot.h"

/* The ids of the tests that keep @serial unresolved. */
GPtrArray *qc_db_unresolved_tests(QcDb *db, const QcLot *lot, const char *serial, GError **error);

/* Whether any result of the lot that is not voided has exactly this serial. */
gboolean qc_db_lot_has_serial(QcDb *db, const char *lot_id, const char *serial, gboolean *has,
                              GError **error) QC_MUST_CHECK;
/* Sets @like to such a serial that differs from @serial only in letter case, full-width forms or
 * zeros before a number, or to NULL. Its cost does not grow with the lot. */
gboolean qc_db_near_serial(QcDb *db, const char *lot_id, const char *serial, char **like,
                           GError **error) QC_MUST_CHECK;
/* Whether its units with a verdict, its unresolved ones and @more make up its size. */
gboolean qc_db_lot_is_full(QcDb *db, const QcLot *lot, guint more, gboolean *full, GError **error)
    QC_MUST_CHECK;

/* For the files of db/. */

/* Sets unresolved, set_aside, failed_elsewhere, good and released, once the totals and the events
 * are loaded. */
gboolean qc_units_load(QcDb *db, QcLot *lot, GError **error) QC_MUST_CHECK;
/* The units that were drawn for the Major sample, went unresolved, and then failed. Others may have
 * filled the sample meanwhile, but each of these counts in the place of a good one. */
GPtrArray *qc_units_failed_when_resolved(QcDb *db, const char *lot_id, GError **error);
