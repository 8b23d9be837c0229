/* The charts of the reports and the app. Each fills @box with its plot, axes and labels, and has no
 * title. Any amount of data will do, none included. About 30 by 12 font sizes is a good box. */
#pragma once

#include "reports/charts/canvas.h"
#include "reports/stats/series.h"

/* The readings against their limits. */
void qc_chart_histogram(const QcCanvas *canvas, QcBox box, const QcSeries *series);
/* The I and MR charts of the latest 200 readings, with broken rules marked. */
void qc_chart_individuals(const QcCanvas *canvas, QcBox box, const QcSeries *series);
void qc_chart_moving_range(const QcCanvas *canvas, QcBox box, const QcSeries *series);
/* Where a control chart has put its points. */
typedef struct {
    guint first, count; /* places in the series */
    QcBox area;         /* each point is in the middle of an equal share of its width */
} QcChartPoints;
/* Of qc_chart_individuals(), or of qc_chart_moving_range() if @ranges. Draws nothing. */
QcChartPoints qc_chart_points(const QcCanvas *canvas, QcBox box, const QcSeries *series,
                              gboolean ranges);
/* Sorted QcTally, a bar each with its running share. What does not fit is summed as "Other". */
void qc_chart_pareto(const QcCanvas *canvas, QcBox box, const GArray *tallies);
/* QcYield, a bar each, split into passed and failed: the last ones, as many as fit. */
void qc_chart_yield(const QcCanvas *canvas, QcBox box, const GArray *yields);
void qc_chart_defect_map(const QcCanvas *canvas, QcBox box, const QcDefectMap *map);

typedef struct {
    const char *name;    /* for the legend, or NULL */
    const double *x, *y; /* a NAN in y leaves a gap */
    guint count;
    gboolean dots;
} QcCurve;

typedef struct {
    const QcCurve *curves;
    guint count;
    const char *x_title, *y_title;
    const char *const *x_names; /* NULL, or a name for each of x = 0, 1, ...; NULL-terminated */
    double y_from, y_to;        /* the axis covers at least this; both 0 to follow the data */
    double limit;               /* a level to mark, if it has a name */
    const char *limit_name;
} QcLineChart;
void qc_chart_lines(const QcCanvas *canvas, QcBox box, const QcLineChart *chart);
