/* The plant as this station last saw it, for `plant status` and the app. Reads only the station's
 * own database. Sentences are translated. */
#pragma once

#include "db/plant/plant_state.h"
#include "station/plant_rules/trust.h"

/* A station's yield is taken over this many of its latest tests. */
#define QC_YIELD_TESTS 500

/* Sets @warning, or NULL, if the station has not been level with its hub for `stale_after`. */
gboolean qc_plant_stale_warning(QcStation *station, char **warning, GError **error) QC_MUST_CHECK;

typedef struct {
    const QcPlantStation *row;
    char *blocks;         /* as one text, or "" */
    gboolean silent;      /* for `stale_after`, when this station last saw the hub */
    guint tested, passed; /* first verdicts */
} QcStationFigures;

/* Something that a person should look at. */
typedef struct {
    /* "overturned", "opened_twice", "name_shared", "same_station_name", "same_revision" or "held"
     */
    const char *kind;
    char *subject; /* a lot's name, a station's, a module, or "" */
    char *text;
    gboolean is_about_lot;
} QcPlantConflict;

/* QcPlantConflict: the accepted lots that are now rejected, and wait for a decision. */
GArray *qc_plant_overturned(QcStation *station, GError **error);

typedef struct {
    QcPlantStatus status;
    char *stale;        /* the warning, or NULL */
    GArray *stations;   /* QcStationFigures */
    GArray *conflicts;  /* QcPlantConflict */
    GPtrArray *rosters; /* QcRoster */
    GPtrArray *rows;    /* owns the stations' rows */
} QcPlantOverview;

QcPlantOverview *qc_plant_overview(QcStation *station, GError **error);
void qc_plant_overview_free(QcPlantOverview *overview);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPlantOverview, qc_plant_overview_free)

/* "97.5 % of 200", or "-" before its first unit. */
char *qc_station_yield_text(const QcStationFigures *figures);
/* "trusted, and trusts this station", and so on. */
const char *qc_roster_standing(const QcRoster *roster);
/* To the minute on this computer's clock, or "never" for 0. */
char *qc_plant_time_text(gint64 time_us);
