#include "ui/widgets/finding_drawing.h"

#include "ui/widgets/paint.h"

#include <math.h>

/* The dialog is 120 by 80: glass from 10, 4 to 110, 52, and the film with its pins below. */

static void use_finding_colour(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 1, 0.36, 0.3);
}

static void draw_module(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.85, 0.62, 0.25);
    qc_paint_polyline(
        cr, (double[]){ 30, 50, 90, 50, 90, 60, 84, 66, 84, 78, 36, 78, 36, 66, 30, 60 }, 8);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.98, 0.9, 0.62);
    for (int pin = 0; pin < 11; pin++)
        cairo_rectangle(cr, 39 + 4 * pin, 69, 2, 9);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.58, 0.63, 0.7);
    qc_paint_rounded_rectangle(cr, 10, 4, 100, 48, 2);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.1, 0.12, 0.16);
    cairo_rectangle(cr, 14, 8, 92, 37);
    cairo_fill(cr);
}

static void stroke_line(cairo_t *cr, const double *points, guint count)
{
    qc_paint_polyline(cr, points, count);
    cairo_stroke(cr);
}

static void fill_dots(cairo_t *cr, const double *x_y_radius, guint count)
{
    for (const double *dot = x_y_radius; dot < x_y_radius + 3 * count; dot += 3) {
        cairo_arc(cr, dot[0], dot[1], dot[2], 0, 2 * G_PI);
        cairo_fill(cr);
    }
}

static void draw_chipping(cairo_t *cr)
{
    qc_paint_polyline(cr, (double[]){ 62, 4, 68, 12, 75, 10, 82, 16, 90, 11, 96, 4 }, 6);
    cairo_fill(cr);
}

static void draw_scratch(cairo_t *cr)
{
    cairo_move_to(cr, 34, 36);
    cairo_curve_to(cr, 50, 24, 66, 20, 88, 17);
    cairo_stroke(cr);
}

static void draw_spot(cairo_t *cr)
{
    fill_dots(cr, (double[]){ 58, 26, 5.5, 63, 28, 4 }, 2);
}

static void draw_bubble(cairo_t *cr)
{
    cairo_arc(cr, 60, 26, 10, 0, 2 * G_PI);
    cairo_stroke(cr);
    cairo_arc(cr, 60, 26, 5.5, G_PI, 1.5 * G_PI);
    cairo_stroke(cr);
}

static void draw_bubble_visible(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.85, 0.93, 1);
    for (int row = 0; row < 3; row++)
        cairo_rectangle(cr, 22, 15 + 9 * row, 76 - 14 * row, 5);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.1, 0.12, 0.16);
    fill_dots(cr, (double[]){ 60, 26, 10 }, 1);
    use_finding_colour(cr);
    draw_bubble(cr);
}

static void draw_crack(cairo_t *cr)
{
    stroke_line(cr, (double[]){ 78, 4, 70, 17, 75, 25, 62, 36, 64, 51 }, 5);
    stroke_line(cr, (double[]){ 75, 25, 88, 31, 92, 40 }, 3);
}

static void draw_copper(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.75, 0.1, 0.1);
    for (int trace = 0; trace < 4; trace++)
        cairo_rectangle(cr, 48 + 7 * trace, 55, 4, 10);
    cairo_fill(cr);
}

static void draw_film_damage(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.75, 0.1, 0.1);
    stroke_line(cr, (double[]){ 90, 57, 78, 62, 72, 56, 63, 63, 54, 59 }, 5);
}

static void draw_contamination(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.75, 0.1, 0.1);
    fill_dots(cr, (double[]){ 54, 72, 6, 62, 73, 4.5, 71, 71, 2.5 }, 3);
}

static void draw_fingerprint(cairo_t *cr)
{
    cairo_set_line_width(cr, 1.5);
    for (int ridge = 0; ridge < 4; ridge++) {
        cairo_arc(cr, 60, 27, 3 + 4 * ridge, 2.0 + 0.2 * ridge, 7.4 - 0.1 * ridge);
        cairo_stroke(cr);
    }
}

static void draw_prober_mark(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.1, 0.3, 0.7);
    for (int pin = 1; pin < 11; pin += 2)
        fill_dots(cr, (double[]){ 40 + 4 * pin, 74, 2 }, 1);
}

static void draw_ink(cairo_t *cr)
{
    cairo_set_source_rgb(cr, 0.75, 0.79, 0.84);
    cairo_rectangle(cr, 13, 7, 94, 39);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.1, 0.3, 0.7);
    cairo_move_to(cr, 40, 32);
    cairo_curve_to(cr, 56, 4, 54, 46, 66, 24);
    cairo_curve_to(cr, 70, 18, 72, 34, 82, 22);
    cairo_stroke(cr);
}

static void draw_film_dirt(cairo_t *cr)
{
    cairo_set_source_rgba(cr, 0.55, 0.8, 1, 0.45);
    qc_paint_polyline(cr, (double[]){ 14, 8, 106, 8, 118, 2, 118, 16, 106, 20, 106, 45, 14, 45 },
                      7);
    cairo_fill(cr);
    cairo_set_source_rgb(cr, 0.9, 0.95, 1);
    fill_dots(cr, (double[]){ 42, 22, 2.5, 60, 33, 2, 76, 19, 3 }, 3);
}

typedef struct {
    const char *item;
    void (*draw)(cairo_t *cr);
} Sketch;

static const Sketch sketches[] = {
    { "chipping", draw_chipping },
    { "scratch", draw_scratch },
    { "spot", draw_spot },
    { "bubble", draw_bubble },
    { "bubble_visible", draw_bubble_visible },
    { "crack", draw_crack },
    { "copper", draw_copper },
    { "film_damage", draw_film_damage },
    { "contamination", draw_contamination },
    { "fingerprint", draw_fingerprint },
    { "prober_mark", draw_prober_mark },
    { "ink", draw_ink },
    { "film_dirt", draw_film_dirt },
};

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer item)
{
    qc_paint_fit(cr, width, height, 120, 80);
    draw_module(cr);
    use_finding_colour(cr);
    cairo_set_line_width(cr, 2.5);
    for (guint i = 0; i < G_N_ELEMENTS(sketches); i++)
        if (g_str_equal(sketches[i].item, item))
            sketches[i].draw(cr);
}

GtkWidget *qc_finding_drawing_new(const char *item)
{
    GtkWidget *drawing =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 108, "content-height", 72,
                     "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(drawing), draw, g_strdup(item), g_free);
    return drawing;
}
