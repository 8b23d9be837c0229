/* The rows behind process statistics: each unit's first standing verdict. Retests, errors, aborts
 * and voided results are left out, and so are outgoing and resubmitted lots, whose units were
 * counted before, unless such a lot is asked for. */
#pragma once

#include "db/core/db.h"

/* NULL and 0 match anything. Names match whole, in any ASCII letter case. */
typedef struct {
    gboolean simulated; /* simulated and real results never mix */
    const char *lot_id, *module, *supplier, *station;
    guint socket;
    const char *since, *until; /* YYYY-MM-DD in the testing station's own time, both included */
    guint last;                /* only this many of the newest units */
} QcStatsFilter;

/* Strings in these rows hold during the call only, and are "" where nothing is stored. */
typedef struct {
    const char *id, *module, *supply, *lot_id, *lot, *supplier, *station;
    guint socket;
    gint64 time_us;
    int utc_offset_s;
    gboolean cosmetic, passed, visual_only;
    const char *serial;
} QcStatsUnit;

typedef struct {
    const char *name, *step, *unit;
    double value, min, max;
    gboolean failed;
} QcStatsReading;

typedef struct {
    const char *kind_name;
    gboolean minor;
    int x, y; /* -1 where it does not apply */
} QcStatsDefect;

/* Each unit is followed by its readings and defects. unit() may set @error and return FALSE. */
typedef struct {
    gboolean (*unit)(gpointer data, const QcStatsUnit *unit, GError **error);
    void (*reading)(gpointer data, const QcStatsUnit *unit, const QcStatsReading *reading);
    void (*defect)(gpointer data, const QcStatsUnit *unit, const QcStatsDefect *defect);
    gpointer data;
} QcStatsVisitor;

/* Visits the matches, oldest first. Sets @cut_short if `last` left older ones out. */
gboolean qc_db_stats_visit(QcDb *db, const QcStatsFilter *filter, const QcStatsVisitor *visitor,
                           gboolean *cut_short, GError **error) QC_MUST_CHECK;
