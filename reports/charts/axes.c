#include "reports/charts/axes.h"

#include "reports/text/wording.h"

#include <glib/gi18n.h>
#include <math.h>

static double round_step(double rough)
{
    double decade = pow(10, floor(log10(rough))), digits = rough / decade;
    return decade * (digits < 1.5 ? 1 : digits < 3.2 ? 2 : digits < 7.1 ? 5 : 10);
}

QcChartAxis qc_axis_for_unit(double from, double to, guint ticks, const char *unit)
{
    if (!isfinite(to - from)) {
        from = 0;
        to = 1;
    }
    double size = fmax(fabs(from), fabs(to));
    if (to - from <= size * 1e-9) {
        double pad = size > 0 ? size * 0.05 : 1;
        from -= pad;
        to += pad;
    }
    QcChartAxis axis = { from, to, round_step((to - from) / MAX(ticks, 2)), 1, "" };
    const char *prefix = "";
    if (g_str_equal(unit, "A") && size > 0 && size < 1) {
        axis.scale = size < 1e-3 ? 1e-6 : 1e-3;
        prefix = size < 1e-3 ? "µ" : "m";
    }
    g_snprintf(axis.title, sizeof axis.title, "%s%s", prefix,
               g_str_equal(unit, "cd/m2") ? "cd/m²" : unit);
    return axis;
}

QcChartAxis qc_axis_for_counts(double greatest, guint ticks, const char *title)
{
    QcChartAxis axis = qc_axis_for_unit(0, fmax(greatest, 1), ticks, title);
    axis.step = fmax(axis.step, 1);
    qc_axis_round(&axis);
    return axis;
}

void qc_axis_round(QcChartAxis *axis)
{
    axis->from = floor(axis->from / axis->step + 1e-9) * axis->step;
    axis->to = ceil(axis->to / axis->step - 1e-9) * axis->step;
}

static guint tick_count(const QcChartAxis *axis)
{
    if (axis->step <= 0)
        return 0;
    return floor(axis->to / axis->step + 1e-6) - ceil(axis->from / axis->step - 1e-6) + 1;
}

static double tick_value(const QcChartAxis *axis, guint index)
{
    return (ceil(axis->from / axis->step - 1e-6) + index) * axis->step;
}

static QcWords tick_text(const QcChartAxis *axis, guint index)
{
    double decimals = -floor(log10(axis->step / axis->scale) + 1e-6);
    return qc_fixed(tick_value(axis, index) / axis->scale, (int)CLAMP(decimals, 0, 12));
}

static double widest_tick(const QcCanvas *canvas, const QcChartAxis *axis)
{
    double widest = 0;
    for (guint i = 0; i < tick_count(axis); i++) {
        g_autoptr(PangoLayout) layout =
            qc_canvas_layout(canvas, (QcFont){ 0 }, 0, tick_text(axis, i).text);
        widest = fmax(widest, qc_layout_width(layout));
    }
    return widest;
}

double qc_hairline(const QcCanvas *canvas)
{
    return canvas->font_size / 13;
}

static void draw_y_axis(const QcPlot *plot, QcBox box)
{
    const QcCanvas *canvas = plot->canvas;
    double em = canvas->font_size;
    QcFont font = { .colour = &canvas->palette->muted, .align = PANGO_ALIGN_RIGHT };
    for (guint i = 0; i < tick_count(&plot->y); i++) {
        double value = tick_value(&plot->y, i);
        qc_plot_level(plot, (QcPen){ &canvas->palette->grid, qc_hairline(canvas) }, value, NULL);
        qc_canvas_label(canvas, font, plot->area.x - 0.5 * em, qc_plot_y(plot, value),
                        tick_text(&plot->y, i).text);
    }
    font.align = PANGO_ALIGN_LEFT;
    qc_canvas_label(canvas, font, box.x, box.y + 0.6 * em, plot->y.title);
}

static void draw_x_axis(const QcPlot *plot, QcBox box)
{
    const QcCanvas *canvas = plot->canvas;
    QcBox area = plot->area;
    double em = canvas->font_size, base = area.y + area.height;
    QcFont font = { .colour = &canvas->palette->muted, .align = PANGO_ALIGN_CENTER };
    QcPen pen = { font.colour, qc_hairline(canvas) };
    double half_label = widest_tick(canvas, &plot->x) / 2, free_from = box.x;
    qc_canvas_line(canvas, pen, area.x, base, area.x + area.width, base);
    for (guint i = 0; i < tick_count(&plot->x); i++) {
        double x = qc_plot_x(plot, tick_value(&plot->x, i));
        qc_canvas_line(canvas, pen, x, base, x, base + 0.35 * em);
        if (x - half_label < free_from || x + half_label > box.x + box.width)
            continue;
        qc_canvas_label(canvas, font, x, base + 1.1 * em, tick_text(&plot->x, i).text);
        free_from = x + half_label + em / 2;
    }
    qc_canvas_label(canvas, font, area.x + area.width / 2, base + 2.4 * em, plot->x.title);
}

QcPlot qc_plot_begin(const QcCanvas *canvas, QcBox box, QcChartAxis x, QcChartAxis y,
                     double right_margin)
{
    double em = canvas->font_size;
    double left = fmax(widest_tick(canvas, &y), 2.4 * em) + 0.6 * em;
    double top = 2 * em, bottom = (x.title[0] ? 3.2 : 1.9) * em;
    QcBox area = { box.x + left, box.y + top, fmax(box.width - left - right_margin, 1),
                   fmax(box.height - top - bottom, 1) };
    QcPlot plot = { canvas, area, x, y };
    draw_y_axis(&plot, box);
    draw_x_axis(&plot, box);
    return plot;
}

static double share_of_axis(const QcChartAxis *axis, double value)
{
    return fmin(fmax((value - axis->from) / (axis->to - axis->from), 0), 1);
}

double qc_plot_x(const QcPlot *plot, double value)
{
    return plot->area.x + plot->area.width * share_of_axis(&plot->x, value);
}

double qc_plot_y(const QcPlot *plot, double value)
{
    return plot->area.y + plot->area.height * (1 - share_of_axis(&plot->y, value));
}

void qc_plot_level(const QcPlot *plot, QcPen pen, double value, const char *name)
{
    if (isnan(value))
        return;
    double y = qc_plot_y(plot, value), right = plot->area.x + plot->area.width;
    qc_canvas_line(plot->canvas, pen, plot->area.x, y, right, y);
    if (name)
        qc_canvas_label(plot->canvas, (QcFont){ .colour = pen.colour },
                        right + 0.4 * plot->canvas->font_size, y, name);
}

void qc_plot_empty(const QcCanvas *canvas, QcBox box)
{
    QcFont font = { .colour = &canvas->palette->muted, .align = PANGO_ALIGN_CENTER };
    qc_canvas_label(canvas, font, box.x + box.width / 2, box.y + box.height / 2,
                    _("Nothing to show"));
}
