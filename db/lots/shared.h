/* Lots in a plant, where several stations work on one. station/plant_rules/ applies the rules.
 *
 * Lots of one name, supplier, module and mode were opened apart, and are one lot. Its lead is the
 * first rejected, or else the first accepted, or else the one with the most verdicts. The others
 * are its duplicates. */
#pragma once

#include "db/lots/lot.h"

/* A failure is stored as `drawn` if it counts in its sample then. One that counts without that
 * mark, as after a void, gets this document, whose subject is the result's id. */
#define QC_DRAWN_DOCUMENT "drawn_failure"

/* Whether the database has ever synced with a plant, and the entry up to which it is settled. */
gboolean qc_db_plant_member(QcDb *db, gboolean *member, gint64 *settled_through, GError **error)
    QC_MUST_CHECK;
/* Makes it a member. */
gboolean qc_db_plant_mark_settled(QcDb *db, gint64 through, GError **error) QC_MUST_CHECK;

/* The ids of the lots that have a record after that entry. */
GPtrArray *qc_db_lots_changed(QcDb *db, gint64 after, GError **error);
/* Whether anything after that entry can change the plan of a waiting lot. */
gboolean qc_db_plans_may_change(QcDb *db, gint64 after, gboolean *may, GError **error)
    QC_MUST_CHECK;
/* Finds the lead among the lot and its namesakes afresh, and returns their ids, the lead first.
 * If there are several, their supplier's history must then be worked out again. */
GPtrArray *qc_db_choose_lead(QcDb *db, const char *lot_id, GError **error);
/* Whether it is accepted, and has a duplicate, a lead, or a failure that its closing may not have
 * counted. */
gboolean qc_db_acceptance_in_doubt(QcDb *db, const char *lot_id, gboolean *in_doubt, GError **error)
    QC_MUST_CHECK;
/* Whether a failure of @serial, stored now, would count in that class's sample. */
gboolean qc_db_failure_would_count(QcDb *db, const QcLot *lot, guint class_index,
                                   const char *serial, gboolean *counts, GError **error)
    QC_MUST_CHECK;
/* The ids of the open lots in which a unit has failed. */
GPtrArray *qc_db_lots_open_with_failures(QcDb *db, GError **error);
/* The ids of the lot's standing failures that are marked as drawn in neither way. */
GPtrArray *qc_db_undrawn_failures(QcDb *db, const char *lot_id, GError **error);
/* Sets @name to that of a lot whose rows in `duplicate_lots` do not follow from the records, or to
 * NULL. It holds only while all is settled. */
gboolean qc_db_duplicates_audit(QcDb *db, char **name, GError **error) QC_MUST_CHECK;
/* "STATION" or "STATION, LOT" if the last verdict of a test of that serial is another station's
 * failure; else "". @module may be NULL. */
char *qc_db_failure_elsewhere(QcDb *db, const char *serial, const char *module, GError **error);
/* Whether its lots and its newest result hold any of that kind. */
gboolean qc_db_holds_records(QcDb *db, gboolean simulated, gboolean *holds, GError **error)
    QC_MUST_CHECK;
/* Four letters or digits that tell this database from the plant's others. */
char *qc_db_station_tag(QcDb *db);

/* For the files of db/. */

/* Sets in_plant, access, duplicate_of and also_opened_at, once the header is loaded. */
gboolean qc_shared_load(QcDb *db, QcLot *lot, GError **error) QC_MUST_CHECK;

/* SQL: the lot of that alias has its plan and its recipe. A pull that breaks off can leave another
 * station's lot without them, and until they come it is no lot here. Schema 1 pinned no recipe. */
#define QC_HAS_ARRIVED(l)                                                                          \
    "(SELECT own OR EXISTS (SELECT 1 FROM timely_lot_events WHERE lot_id = " l ".id AND kind = "   \
    "'planned') AND (order_us IS NULL OR EXISTS (SELECT 1 FROM documents d WHERE d.kind = "        \
    "'lot_recipe' AND d.subject = " l                                                              \
    ".id)) FROM links JOIN chains USING (chain) WHERE entry = " l ".entry) IS NOT 0"
/* The same for the row t of lot_tallies. */
#define QC_TALLY_HAS_ARRIVED                                                                       \
    "EXISTS (SELECT 1 FROM lots l WHERE l.id = t.lot_id AND " QC_HAS_ARRIVED("l") ")"

/* SQL: the failure f has a QC_DRAWN_DOCUMENT. */
#define QC_DRAWN_LATER                                                                             \
    "EXISTS (SELECT 1 FROM documents d WHERE d.kind = '" QC_DRAWN_DOCUMENT "' AND subject = f.id)"

/* SQL: the lot ?1 and its duplicates. */
#define QC_LOT_AND_DUPLICATES                                                                      \
    "(SELECT ?1 UNION ALL SELECT id FROM duplicate_lots WHERE lead_id = ?1)"

/* SQL: the entry of the plans that hold for lot ?1. In a plant, a station may have replanned it
 * without knowing that another had begun: the plan at its first verdict holds, unless by that plan
 * inspection was discontinued. */
#define QC_PLANNED "FROM timely_lot_events WHERE lot_id = ?1 AND kind = 'planned'"
#define QC_PLAN_IN_FORCE                                                                           \
    "coalesce((SELECT (SELECT begun FROM (SELECT max(entry) AS begun " QC_PLANNED " AND entry < "  \
    "(SELECT entry FROM results WHERE lot_id = ?1 AND +verdict IN ('pass', 'fail') AND NOT late "  \
    "ORDER BY entry LIMIT 1)) WHERE NOT EXISTS (SELECT 1 FROM lot_plans WHERE entry = begun AND "  \
    "severity = 'discontinued')) FROM plant_member), (SELECT max(entry) " QC_PLANNED "))"
