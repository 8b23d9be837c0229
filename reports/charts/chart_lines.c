/* Curves against a shared pair of axes. */
#include "reports/charts/chart.h"

#include "reports/charts/axes.h"
#include "reports/stats/statistics.h"

#include <math.h>

static QcPen curve_pen(const QcCanvas *canvas, guint index)
{
    const QcPalette *palette = canvas->palette;
    const QcColour *colours[] = { &palette->data, &palette->warning, &palette->good, &palette->ink,
                                  &palette->bad };
    /* Dashes tell neighbours apart on a black-and-white printer. */
    return (QcPen){ colours[index % G_N_ELEMENTS(colours)], 2 * qc_hairline(canvas), index % 2 };
}

static void draw_curve(const QcPlot *plot, const QcCurve *curve, QcPen pen)
{
    const QcCanvas *canvas = plot->canvas;
    cairo_new_path(canvas->cr);
    for (guint i = 0; i < curve->count; i++) {
        if (isnan(curve->y[i]))
            cairo_new_sub_path(canvas->cr);
        else
            cairo_line_to(canvas->cr, qc_plot_x(plot, curve->x[i]), qc_plot_y(plot, curve->y[i]));
    }
    qc_canvas_stroke(canvas, pen);
    for (guint i = 0; curve->dots && i < curve->count; i++)
        if (!isnan(curve->y[i]))
            qc_canvas_dot(canvas, pen.colour, qc_plot_x(plot, curve->x[i]),
                          qc_plot_y(plot, curve->y[i]), canvas->font_size / 4);
}

static void draw_legend(const QcPlot *plot, const QcLineChart *chart)
{
    const QcCanvas *canvas = plot->canvas;
    double em = canvas->font_size, x = plot->area.x + plot->area.width, y = plot->area.y - 1.4 * em;
    double room = fmax(0.65 * plot->area.width / chart->count - 3 * em, 2 * em);
    for (guint i = chart->count; i-- > 0;) {
        if (!chart->curves[i].name)
            continue;
        g_autoptr(PangoLayout) layout =
            qc_canvas_layout(canvas, (QcFont){ .max_lines = 1 }, room, chart->curves[i].name);
        x -= qc_layout_width(layout);
        qc_canvas_show(canvas, layout, NULL, x, y - qc_layout_height(layout) / 2);
        qc_canvas_line(canvas, curve_pen(canvas, i), x - 2.1 * em, y, x - 0.4 * em, y);
        x -= 3 * em;
    }
}

static void draw_x_names(const QcPlot *plot, const char *const *names)
{
    double pitch = qc_plot_x(plot, 0.5) - qc_plot_x(plot, -0.5);
    QcFont font = { .colour = &plot->canvas->palette->muted,
                    .align = PANGO_ALIGN_CENTER,
                    .max_lines = 1 };
    for (guint i = 0; names[i]; i++)
        qc_canvas_text(plot->canvas, font, qc_plot_x(plot, i) - pitch / 2,
                       plot->area.y + plot->area.height + 0.4 * plot->canvas->font_size, pitch,
                       names[i]);
}

void qc_chart_lines(const QcCanvas *canvas, QcBox box, const QcLineChart *chart)
{
    QcMoments xs = { 0 }, ys = { 0 };
    for (const QcCurve *curve = chart->curves; curve < chart->curves + chart->count; curve++) {
        for (guint i = 0; i < curve->count; i++) {
            if (isfinite(curve->y[i])) {
                qc_moments_add(&xs, curve->x[i]);
                qc_moments_add(&ys, curve->y[i]);
            }
        }
    }
    if (xs.count == 0) {
        qc_plot_empty(canvas, box);
        return;
    }
    if (chart->y_to > chart->y_from) {
        qc_moments_add(&ys, chart->y_from);
        qc_moments_add(&ys, chart->y_to);
    }
    double em = canvas->font_size;
    QcChartAxis x = qc_axis_for_unit(xs.least, xs.greatest, box.width / (6 * em), chart->x_title);
    QcChartAxis y =
        qc_axis_for_unit(ys.least, ys.greatest, box.height / (3.5 * em), chart->y_title);
    qc_axis_round(&y);
    if (chart->x_names) {
        x.from = -0.5;
        x.to = g_strv_length((GStrv)chart->x_names) - 0.5;
        x.step = 0;
    }

    QcPlot plot = qc_plot_begin(canvas, box, x, y, (chart->limit_name ? 6.5 : 1) * em);
    if (chart->x_names)
        draw_x_names(&plot, chart->x_names);
    if (chart->limit_name && chart->limit >= y.from && chart->limit <= y.to)
        qc_plot_level(&plot, (QcPen){ &canvas->palette->bad, 1.3 * qc_hairline(canvas), TRUE },
                      chart->limit, chart->limit_name);
    for (guint i = 0; i < chart->count; i++)
        draw_curve(&plot, &chart->curves[i], curve_pen(canvas, i));
    draw_legend(&plot, chart);
}
