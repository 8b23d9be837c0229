/* The axes that the charts share. */
#pragma once

#include "reports/charts/canvas.h"

typedef struct {
    double from, to; /* in the data's units */
    double step;     /* between ticks; 0 for none */
    double scale;    /* ticks show value / scale */
    char title[64];
} QcChartAxis;

/* Covers @from to @to with about @ticks round ticks, and titles itself with @unit under a fitting
 * prefix. An empty or unknown range is widened. */
QcChartAxis qc_axis_for_unit(double from, double to, guint ticks, const char *unit);
/* From 0 to @greatest, with whole ticks. */
QcChartAxis qc_axis_for_counts(double greatest, guint ticks, const char *title);
/* Moves both ends out to the next tick. */
void qc_axis_round(QcChartAxis *axis);

typedef struct {
    const QcCanvas *canvas;
    QcBox area; /* inside the axes */
    QcChartAxis x, y;
} QcPlot;

/* Draws grid, ticks and titles. Leaves a line of text free above the area, and @right_margin. */
QcPlot qc_plot_begin(const QcCanvas *canvas, QcBox box, QcChartAxis x, QcChartAxis y,
                     double right_margin);
/* Values off the axis land on its end. */
double qc_plot_x(const QcPlot *plot, double value);
double qc_plot_y(const QcPlot *plot, double value);
/* A line across the plot, named in the right margin unless @name is NULL. NAN draws nothing. */
void qc_plot_level(const QcPlot *plot, QcPen pen, double value, const char *name);

/* The width of a thin line that suits the canvas's text. */
double qc_hairline(const QcCanvas *canvas);
/* Says in the middle of @box that there is nothing to draw. */
void qc_plot_empty(const QcCanvas *canvas, QcBox box);
