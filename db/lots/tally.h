/* Running totals of each lot, so that storing a unit takes no longer in a large lot than in a small
 * one. They are not records: all can be worked out again from the chained tables. */
#pragma once

#include "db/lots/store.h"

/* A query for each unit of lot ?1 with its first_passed, last_passed and first_clean, which are
 * NULL where it has no such standing verdict. */
#define QC_UNIT_STANDINGS                                                                          \
    "SELECT serial, "                                                                              \
    "(SELECT verdict = 'pass' FROM results WHERE entry = first_test) AS first_passed, "            \
    "(SELECT verdict = 'pass' FROM results WHERE entry = last_test) AS last_passed, "              \
    "(SELECT verdict = 'pass' FROM results WHERE entry = first_look) AS first_clean "              \
    "FROM (SELECT serial, min(entry) FILTER (WHERE kind = 'test') AS first_test, "                 \
    "max(entry) FILTER (WHERE kind = 'test') AS last_test, "                                       \
    "min(entry) FILTER (WHERE kind = 'cosmetic') AS first_look "                                   \
    "FROM standing_results WHERE lot_id = ?1 GROUP BY serial)"

/* As qc_db_standing(), of the results before @entry. */
gboolean qc_db_standing_before(QcDb *db, const char *lot_id, const char *serial, gint64 entry,
                               QcStanding *standing, GError **error) QC_MUST_CHECK;

gboolean qc_tally_add_result(QcDb *db, const char *lot_id, const QcRecord *record, GError **error)
    QC_MUST_CHECK;
gboolean qc_tally_add_void(QcDb *db, const char *lot_id, GError **error) QC_MUST_CHECK;
/* Takes the unit out of the totals as it stood @before, and puts it in as it stands now. */
gboolean qc_tally_move_unit(QcDb *db, const char *lot_id, const char *serial,
                            const QcStanding *before, GError **error) QC_MUST_CHECK;

/* Both count the lot afresh. */
gboolean qc_tally_rebuild(QcDb *db, const char *lot_id, GError **error) QC_MUST_CHECK;
gboolean qc_tally_audit(QcDb *db, const char *lot_id, gboolean *agrees, GError **error)
    QC_MUST_CHECK;

/* SQL: whether the result `r` has a measurement that was not run. */
#define QC_HAS_UNJUDGED_LIMITS                                                                     \
    "EXISTS (SELECT 1 FROM measurements m WHERE m.entry = r.entry AND m.result = 'not_run')"
