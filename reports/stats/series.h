/* What the units of a lot or a period add up to: readings, defect counts and defect places. */
#pragma once

#include "reports/stats/control_chart.h"
#include "reports/stats/statistics.h"

/* One measurement of one module in one condition, in the order of testing. */
typedef struct {
    char *module, *supply, *step, *name, *unit;
    double min, max; /* NAN: none. A changed limit starts a new series */
    GArray *values;  /* double, all finite */
    guint failed;    /* readings judged as failed, those over range included */
    /* Set by qc_series_finish(). */
    QcCapability capability;
    QcControlChart control;
} QcSeries;

QcSeries *qc_series_new(const char *module, const char *supply, const char *step, const char *name,
                        const char *unit, double min, double max);
void qc_series_add(QcSeries *series, double value, gboolean failed);
void qc_series_finish(QcSeries *series);
void qc_series_free(QcSeries *series);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSeries, qc_series_free)

/* A bar of a Pareto chart. */
typedef struct {
    char *name;
    guint count;
    gboolean minor;
} QcTally;

/* An array of QcTally that owns the names. */
GArray *qc_tallies_new(void);
void qc_tallies_add(GArray *tallies, const char *name, gboolean minor);
/* The most frequent first. */
void qc_tallies_sort(GArray *tallies);

/* Where on the glass of one module defects were found. */
typedef struct {
    char *module;
    guint width, height;
    guint *pixels;         /* width * height counts, row by row */
    guint *rows, *columns; /* counts of whole faulty lines */
    guint total;
} QcDefectMap;

QcDefectMap *qc_defect_map_new(const char *module, guint width, guint height);
/* -1 in @x makes it a row, in @y a column. A place off the glass, or none, is left out. */
void qc_defect_map_add(QcDefectMap *map, int x, int y);
void qc_defect_map_free(QcDefectMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcDefectMap, qc_defect_map_free)

/* The units of one day, lot, socket or supplier. */
typedef struct {
    char *name;
    guint tested, passed;
} QcYield;
