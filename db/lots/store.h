/* Writing lots and results, and the look-ups that their rules need. The rules themselves are in
 * station/, which calls these inside a transaction. */
#pragma once

#include "db/results/results.h"

/* Stores the lot's own fields; a `planned` event must follow. */
gboolean qc_db_lot_add(QcDb *db, const QcLot *lot, const char *profile_text, GError **error)
    QC_MUST_CHECK;
/* A `planned` event also stores the plans of @lot. */
gboolean qc_db_lot_add_event(QcDb *db, const QcLot *lot, const QcLotEvent *event, GError **error)
    QC_MUST_CHECK;
gboolean qc_db_lot_name_taken(QcDb *db, const char *name, gboolean *taken, GError **error)
    QC_MUST_CHECK;
/* "" if there is no such lot. */
char *qc_db_lot_history(QcDb *db, const char *lot_id, GError **error);
/* The ids of the open lots that have no verdict yet, in the histories that start with @history; and
 * in a plant, of those that one station began while another had found inspection discontinued. */
GPtrArray *qc_db_waiting_lots(QcDb *db, const char *history, GError **error);

/* Stores the record, kind, lot_id, late and findings of @result. */
gboolean qc_db_result_add(QcDb *db, const QcStoredRecord *result, GError **error) QC_MUST_CHECK;
/* @late: the lot is closed, and keeps its counts. */
gboolean qc_db_void_add(QcDb *db, const char *id, const QcStoredRecord *result, const char *reason,
                        gboolean late, const QcStamp *stamp, GError **error) QC_MUST_CHECK;

/* A unit's standing verdicts in one lot. */
typedef struct {
    gboolean tested, first_passed, last_passed;
    gboolean seen, first_seen_clean; /* its cosmetic check */
    gboolean blemished;              /* that or a later one found a defect */
} QcStanding;

/* @lot_id NULL: among the tests outside any lot. */
gboolean qc_db_standing(QcDb *db, const char *lot_id, const char *serial, QcStanding *standing,
                        GError **error) QC_MUST_CHECK;
/* How many of the lot's latest tests have failed in a row since it was last stopped, up to
 * @limit. */
gboolean qc_db_failure_run(QcDb *db, const char *lot_id, guint limit, guint *run, GError **error)
    QC_MUST_CHECK;
/* The serials whose last test passed and whose cosmetic checks, if any, were clean; sorted. */
GPtrArray *qc_db_good_serials(QcDb *db, const char *lot_id, GError **error);
/* PREFIX-0001, or the next such serial that was neither given out nor stored before. */
char *qc_db_take_serial(QcDb *db, const char *prefix, GError **error);
