/* The charts of one measurement: histogram, individuals and moving range. */
#include "reports/charts/chart.h"

#include "reports/charts/axes.h"
#include "reports/text/wording.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_BINS 80
#define MOST_POINTS 200

typedef struct {
    double start, width;
    guint count, tallest;
    guint inside[MOST_BINS], outside[MOST_BINS]; /* the limits */
    guint off_scale;
} Bins;

static gboolean out_of_limits(const QcSeries *series, double value)
{
    return value < series->min || value > series->max;
}

/* Holds the limits and the readings, but not one so far off that it would flatten the rest. */
static QcChartAxis histogram_axis(const QcSeries *series, guint ticks)
{
    const double *values = (const double *)series->values->data;
    double low = qc_sample_quantile(values, series->values->len, 0.1);
    double high = qc_sample_quantile(values, series->values->len, 0.9);
    low = fmin(low, fmin(series->min, series->max));
    high = fmax(high, fmax(series->min, series->max));
    double reach = high > low ? 2 * (high - low) : INFINITY;
    low = fmin(low, fmax(series->capability.least, low - reach));
    high = fmax(high, fmin(series->capability.greatest, high + reach));
    double pad = 0.08 * (high - low);
    return qc_axis_for_unit(low >= 0 ? fmax(low - pad, 0) : low - pad, high + pad, ticks,
                            series->unit);
}

static Bins fill_bins(const QcSeries *series, const QcChartAxis *axis)
{
    const double *values = (const double *)series->values->data;
    guint count = series->values->len;
    double span = axis->to - axis->from;
    double quartiles =
        qc_sample_quantile(values, count, 0.75) - qc_sample_quantile(values, count, 0.25);
    double wanted = span / (2 * quartiles / cbrt(count)); /* Freedman and Diaconis */

    Bins bins = { .start = axis->from, .count = (guint)fmax(fmin(wanted, MOST_BINS), 12) };
    bins.width = span / bins.count;
    for (guint i = 0; i < count; i++) {
        double place = floor((values[i] - bins.start) / bins.width);
        guint bin = (guint)CLAMP(place, 0, bins.count - 1);
        bins.off_scale += values[i] < axis->from || values[i] > axis->to;
        (out_of_limits(series, values[i]) ? bins.outside : bins.inside)[bin]++;
        bins.tallest = MAX(bins.tallest, bins.inside[bin] + bins.outside[bin]);
    }
    return bins;
}

/* Returns the top. One unit among thousands still shows. */
static double draw_bar(const QcPlot *plot, QcBox bar, guint count, const QcColour *colour)
{
    if (count == 0)
        return bar.y;
    bar.height = fmax(plot->area.height * count / plot->y.to, plot->canvas->font_size / 4);
    bar.y -= bar.height;
    qc_canvas_fill(plot->canvas, colour, 1, bar);
    return bar.y;
}

static void draw_limit(const QcPlot *plot, double limit, gboolean upper)
{
    if (isnan(limit))
        return;
    const QcCanvas *canvas = plot->canvas;
    const QcColour *red = &canvas->palette->bad;
    QcBox area = plot->area;
    double x = qc_plot_x(plot, limit), edge = upper ? area.x + area.width : area.x;
    qc_canvas_fill(canvas, red, 0.07, (QcBox){ x, area.y, edge - x, area.height });
    qc_canvas_line(canvas, (QcPen){ red, 1.6 * qc_hairline(canvas), TRUE }, x, area.y, x,
                   area.y + area.height);
}

static PangoLayout *limit_name(const QcPlot *plot, const char *word, double limit)
{
    QcWords name = qc_words("%s %s", word, qc_amount(limit / plot->x.scale, "").text);
    return qc_canvas_layout(plot->canvas, (QcFont){ 0 }, 0, isnan(limit) ? "" : name.text);
}

/* Each is centred over its line, but kept over the plot and clear of the other. */
static void name_limits(const QcPlot *plot, double min, double max)
{
    const QcCanvas *canvas = plot->canvas;
    g_autoptr(PangoLayout) low = limit_name(plot, _("min"), min);
    g_autoptr(PangoLayout) high = limit_name(plot, _("max"), max);
    double left = plot->area.x, right = left + plot->area.width;
    double low_width = isnan(min) ? 0 : qc_layout_width(low) + canvas->font_size;
    double high_width = qc_layout_width(high);
    double high_x = fmin(qc_plot_x(plot, max) - high_width / 2, right - high_width);
    high_x = fmax(high_x, left + low_width);
    double low_x = fmin(qc_plot_x(plot, min) - qc_layout_width(low) / 2, high_x - low_width);
    double middle = plot->area.y - 0.7 * canvas->font_size;
    qc_canvas_show(canvas, low, &canvas->palette->bad, fmax(low_x, left),
                   middle - qc_layout_height(low) / 2);
    qc_canvas_show(canvas, high, &canvas->palette->bad, high_x,
                   middle - qc_layout_height(high) / 2);
}

void qc_chart_histogram(const QcCanvas *canvas, QcBox box, const QcSeries *series)
{
    if (series->values->len == 0) {
        qc_plot_empty(canvas, box);
        return;
    }
    QcChartAxis x = histogram_axis(series, box.width / (7 * canvas->font_size));
    Bins bins = fill_bins(series, &x);
    if (bins.off_scale) {
        g_autofree char *title = g_strdup_printf(
            "%s   (%s %u)", x.title, _("off the scale, in the end bars:"), bins.off_scale);
        g_strlcpy(x.title, title, sizeof x.title);
    }
    if (!x.title[0])
        g_strlcpy(x.title, " ", sizeof x.title); /* level with the charts beside it */
    QcChartAxis y = qc_axis_for_counts(bins.tallest, 3, _("units"));
    QcPlot plot = qc_plot_begin(canvas, box, x, y, canvas->font_size);
    draw_limit(&plot, series->min, FALSE);
    draw_limit(&plot, series->max, TRUE);
    name_limits(&plot, series->min, series->max);

    double pitch = plot.area.width / bins.count;
    for (guint i = 0; i < bins.count; i++) {
        QcBox bar = { plot.area.x + (i + 0.06) * pitch, qc_plot_y(&plot, 0), 0.88 * pitch };
        bar.y = draw_bar(&plot, bar, bins.inside[i], &canvas->palette->data);
        draw_bar(&plot, bar, bins.outside[i], &canvas->palette->bad);
    }
}

/* One of the two control charts. */
typedef struct {
    guint first, count; /* places in the series */
    double points[MOST_POINTS];
    double centre, lower, upper;
    guint8 alarms, warnings; /* QcRule bits */
} Trace;

static Trace latest_readings(const QcSeries *series, guint earliest)
{
    guint total = series->values->len;
    guint count = total > earliest ? MIN(total - earliest, MOST_POINTS) : 0;
    return (Trace){ .first = total - count, .count = count };
}

/* Follows the points only so far past the control limits that these stay apart. */
static QcChartAxis trace_axis(const Trace *trace, const char *unit, guint ticks)
{
    double low = isnan(trace->lower) ? 0 : trace->lower, high = trace->upper;
    double reach = high > low ? 1.5 * (high - low) : INFINITY;
    double bottom = fmin(low - reach, qc_sample_quantile(trace->points, trace->count, 0.03));
    double top = fmax(high + reach, qc_sample_quantile(trace->points, trace->count, 0.97));
    for (guint i = 0; i < trace->count; i++) {
        low = fmin(low, fmax(trace->points[i], bottom));
        high = fmax(high, fmin(trace->points[i], top));
    }
    double pad = 0.06 * (high - low);
    return qc_axis_for_unit(low == 0 ? 0 : low - pad, high + pad, ticks, unit);
}

static void draw_points(const QcPlot *plot, const QcSeries *series, const Trace *trace)
{
    const QcCanvas *canvas = plot->canvas;
    const QcPalette *palette = canvas->palette;
    cairo_new_path(canvas->cr);
    for (guint i = 0; i < trace->count; i++)
        cairo_line_to(canvas->cr, qc_plot_x(plot, trace->first + i + 1),
                      qc_plot_y(plot, trace->points[i]));
    qc_canvas_stroke(canvas, (QcPen){ &palette->data, qc_hairline(canvas) });

    for (guint i = 0; i < trace->count; i++) {
        guint8 signals = series->control.signals[trace->first + i];
        double x = qc_plot_x(plot, trace->first + i + 1), y = qc_plot_y(plot, trace->points[i]);
        double size = canvas->font_size / 4;
        if (signals & trace->alarms)
            qc_canvas_fill(canvas, &palette->bad, 1,
                           (QcBox){ x - size, y - size, 2 * size, 2 * size });
        else if (signals & trace->warnings)
            qc_canvas_dot(canvas, &palette->warning, x, y, size);
        else
            qc_canvas_dot(canvas, &palette->data, x, y, size / 2);
    }
}

/* Returns the area inside the axes. */
static QcBox draw_trace(const QcCanvas *canvas, QcBox box, const QcSeries *series,
                        const Trace *trace)
{
    if (trace->count == 0) {
        qc_plot_empty(canvas, box);
        return box;
    }
    double em = canvas->font_size, thin = 1.3 * qc_hairline(canvas);
    QcChartAxis x = qc_axis_for_unit(trace->first + 0.5, trace->first + trace->count + 0.5,
                                     box.width / (8 * em), "");
    x.step = fmax(x.step, 1);
    QcChartAxis y = trace_axis(trace, series->unit, box.height / (3 * em));
    QcPlot plot = qc_plot_begin(canvas, box, x, y, 3.2 * em);

    gboolean apart = qc_plot_y(&plot, trace->centre) - qc_plot_y(&plot, trace->upper) > em / 2;
    QcPen control = { &canvas->palette->warning, thin, TRUE };
    qc_plot_level(&plot, (QcPen){ &canvas->palette->muted, thin }, trace->centre, NULL);
    qc_plot_level(&plot, control, trace->upper, "UCL");
    qc_plot_level(&plot, control, trace->lower, apart ? "LCL" : NULL);
    double limits[] = { series->min, series->max };
    for (guint i = 0; i < 2 && !isnan(trace->lower); i++)
        if (limits[i] > y.from && limits[i] < y.to)
            qc_plot_level(&plot, (QcPen){ &canvas->palette->bad, thin }, limits[i],
                          i ? _("max") : _("min"));
    draw_points(&plot, series, trace);
    return plot.area;
}

static Trace individuals(const QcSeries *series)
{
    Trace trace = latest_readings(series, 0);
    for (guint i = 0; i < trace.count; i++)
        trace.points[i] = g_array_index(series->values, double, trace.first + i);
    trace.centre = series->control.centre;
    trace.lower = series->control.lower;
    trace.upper = series->control.upper;
    trace.alarms = QC_RULE_BEYOND_LIMITS;
    trace.warnings = QC_RULE_ONE_SIDE | QC_RULE_TREND | QC_RULE_TWO_OF_THREE | QC_RULE_FOUR_OF_FIVE;
    return trace;
}

static Trace moving_ranges(const QcSeries *series)
{
    Trace trace = latest_readings(series, 1);
    for (guint i = 0; i < trace.count; i++) {
        const double *value = &g_array_index(series->values, double, trace.first + i);
        trace.points[i] = fabs(value[0] - value[-1]);
    }
    trace.centre = series->control.mean_range;
    trace.lower = NAN;
    trace.upper = series->control.range_upper;
    trace.alarms = QC_RULE_RANGE;
    return trace;
}

void qc_chart_individuals(const QcCanvas *canvas, QcBox box, const QcSeries *series)
{
    Trace trace = individuals(series);
    draw_trace(canvas, box, series, &trace);
}

void qc_chart_moving_range(const QcCanvas *canvas, QcBox box, const QcSeries *series)
{
    Trace trace = moving_ranges(series);
    draw_trace(canvas, box, series, &trace);
}

QcChartPoints qc_chart_points(const QcCanvas *canvas, QcBox box, const QcSeries *series,
                              gboolean ranges)
{
    Trace trace = ranges ? moving_ranges(series) : individuals(series);
    cairo_save(canvas->cr);
    cairo_new_path(canvas->cr);
    cairo_clip(canvas->cr); /* to nothing */
    QcBox area = draw_trace(canvas, box, series, &trace);
    cairo_restore(canvas->cr);
    return (QcChartPoints){ trace.first, trace.count, area };
}
