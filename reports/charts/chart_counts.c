/* The charts of counts: Pareto, yield and the defect map. */
#include "reports/charts/chart.h"

#include "reports/charts/axes.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

#define ROW_EM 1.9

/* Horizontal bars, a name on the left of each and a figure on its right. */
typedef struct {
    const QcCanvas *canvas;
    QcBox box;
    guint capacity;
    double bar_x, bar_width;
} Rows;

static Rows lay_out_rows(const QcCanvas *canvas, QcBox box, double figure_em)
{
    double em = canvas->font_size, names = fmin(0.44 * box.width, 20 * em);
    return (Rows){ canvas, box, (guint)fmax(box.height / (ROW_EM * em) + 1e-6, 1), box.x + names,
                   fmax(box.width - names - figure_em * em, 1) };
}

static double row_middle(const Rows *rows, guint row)
{
    return rows->box.y + (row + 0.5) * ROW_EM * rows->canvas->font_size;
}

static void draw_row_text(const Rows *rows, guint row, const char *name, const char *figure)
{
    const QcCanvas *canvas = rows->canvas;
    double y = row_middle(rows, row);
    g_autoptr(PangoLayout) layout =
        qc_canvas_layout(canvas, (QcFont){ .max_lines = 1 },
                         rows->bar_x - rows->box.x - canvas->font_size / 2, name);
    qc_canvas_show(canvas, layout, NULL, rows->box.x, y - qc_layout_height(layout) / 2);
    qc_canvas_label(canvas, (QcFont){ .align = PANGO_ALIGN_RIGHT }, rows->box.x + rows->box.width,
                    y, figure);
}

static void draw_row_bar(const Rows *rows, guint row, double from, double to,
                         const QcColour *colour)
{
    double height = 1.2 * rows->canvas->font_size;
    qc_canvas_fill(rows->canvas, colour, 1,
                   (QcBox){ rows->bar_x + from * rows->bar_width,
                            row_middle(rows, row) - height / 2, (to - from) * rows->bar_width,
                            height });
}

static void draw_running_share(const Rows *rows, const GArray *tallies, guint shown, double total)
{
    const QcCanvas *canvas = rows->canvas;
    double sum = 0, last_x = 0;
    for (guint i = 0; i < shown; i++) {
        sum = i + 1 < shown ? sum + g_array_index(tallies, QcTally, i).count : total;
        double x = rows->bar_x + rows->bar_width * sum / total;
        if (i > 0)
            qc_canvas_line(canvas, (QcPen){ NULL, qc_hairline(canvas) }, last_x,
                           row_middle(rows, i - 1), x, row_middle(rows, i));
        qc_canvas_dot(canvas, NULL, x, row_middle(rows, i), canvas->font_size / 5);
        last_x = x;
    }
}

void qc_chart_pareto(const QcCanvas *canvas, QcBox box, const GArray *tallies)
{
    if (tallies->len == 0) {
        qc_plot_empty(canvas, box);
        return;
    }
    Rows rows = lay_out_rows(canvas, box, 9);
    guint shown = MIN(tallies->len, rows.capacity), total = 0, sum = 0;
    for (guint i = 0; i < tallies->len; i++)
        total += g_array_index(tallies, QcTally, i).count;

    for (guint i = 0; i < shown; i++) {
        const QcTally *tally = &g_array_index(tallies, QcTally, i);
        gboolean rest = i + 1 == shown && shown < tallies->len;
        guint count = rest ? total - sum : tally->count;
        sum += count;
        g_autofree char *name = rest ? g_strdup(_("Other"))
                                     : g_strdup_printf("%s (%s)", qc_key_title(tally->name).text,
                                                       tally->minor ? _("Minor") : _("Major"));
        g_autofree char *figure =
            g_strdup_printf("%u   Σ %s", count, qc_percent((double)sum / total).text);
        draw_row_text(&rows, i, name, figure);
        draw_row_bar(&rows, i, 0, 1, &canvas->palette->panel);
        draw_row_bar(&rows, i, 0, (double)count / total,
                     rest           ? &canvas->palette->muted
                     : tally->minor ? &canvas->palette->warning
                                    : &canvas->palette->bad);
    }
    draw_running_share(&rows, tallies, shown, total);
}

void qc_chart_yield(const QcCanvas *canvas, QcBox box, const GArray *yields)
{
    if (yields->len == 0) {
        qc_plot_empty(canvas, box);
        return;
    }
    Rows rows = lay_out_rows(canvas, box, 10.5);
    guint shown = MIN(yields->len, rows.capacity);
    for (guint i = 0; i < shown; i++) {
        const QcYield *yield = &g_array_index(yields, QcYield, yields->len - shown + i);
        double share = yield->tested ? (double)yield->passed / yield->tested : 0;
        g_autofree char *figure =
            g_strdup_printf("%s  n=%u", qc_percent(share).text, yield->tested);
        draw_row_text(&rows, i, yield->name, figure);
        draw_row_bar(&rows, i, 0, share, &canvas->palette->data);
        draw_row_bar(&rows, i, share, 1, &canvas->palette->bad);
    }
}

static guint greatest_count(const guint *counts, gsize size, guint greatest)
{
    for (gsize i = 0; i < size; i++)
        greatest = MAX(greatest, counts[i]);
    return greatest;
}

static void draw_mark(const QcCanvas *canvas, const QcColour *colour, guint count, guint greatest,
                      QcBox box)
{
    if (count)
        qc_canvas_fill(canvas, colour, 0.35 + 0.65 * count / greatest, box);
}

static void draw_map_marks(const QcCanvas *canvas, QcBox glass, const QcDefectMap *map)
{
    const QcPalette *palette = canvas->palette;
    guint most = greatest_count(map->pixels, (gsize)map->width * map->height, 1);
    most = greatest_count(map->rows, map->height, greatest_count(map->columns, map->width, most));
    double pitch = glass.width / map->width, dot = fmax(pitch, canvas->font_size / 2);
    for (guint y = 0; y < map->height; y++)
        draw_mark(canvas, &palette->warning, map->rows[y], most,
                  (QcBox){ glass.x, glass.y + y * pitch, glass.width, pitch });
    for (guint x = 0; x < map->width; x++)
        draw_mark(canvas, &palette->warning, map->columns[x], most,
                  (QcBox){ glass.x + x * pitch, glass.y, pitch, glass.height });
    for (guint y = 0; y < map->height; y++)
        for (guint x = 0; x < map->width; x++)
            draw_mark(canvas, &palette->bad, map->pixels[y * map->width + x], most,
                      (QcBox){ glass.x + (x + 0.5) * pitch - dot / 2,
                               glass.y + (y + 0.5) * pitch - dot / 2, dot, dot });
}

void qc_chart_defect_map(const QcCanvas *canvas, QcBox box, const QcDefectMap *map)
{
    double em = canvas->font_size;
    double pitch = fmin((box.width - 4 * em) / map->width, (box.height - 2.5 * em) / map->height);
    if (!(pitch > 0 && isfinite(pitch)))
        return;
    QcBox glass = { box.x + 2.5 * em, box.y + 1.8 * em, pitch * map->width, pitch * map->height };
    qc_canvas_fill(canvas, &canvas->palette->panel, 1, glass);
    cairo_rectangle(canvas->cr, glass.x, glass.y, glass.width, glass.height);
    qc_canvas_stroke(canvas, (QcPen){ &canvas->palette->muted, qc_hairline(canvas) });
    draw_map_marks(canvas, glass, map);

    QcFont font = { .colour = &canvas->palette->muted, .align = PANGO_ALIGN_CENTER };
    guint step = 16;
    while (step * pitch < 2.5 * em && step < map->width)
        step *= 2;
    for (guint x = 0; x < map->width; x += step)
        qc_canvas_label(canvas, font, glass.x + (x + 0.5) * pitch, glass.y - 0.9 * em,
                        qc_fixed(x, 0).text);
    font.align = PANGO_ALIGN_RIGHT;
    for (guint y = 0; y < map->height; y += step)
        qc_canvas_label(canvas, font, glass.x - em / 2, glass.y + (y + 0.5) * pitch,
                        qc_fixed(y, 0).text);
}
