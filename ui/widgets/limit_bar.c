#include "ui/widgets/limit_bar.h"

#include "ui/widgets/paint.h"

#include <math.h>

/* Every bar has its limits at the same place, so that a column of them reads at a glance. */
#define LOW_AT 0.12
#define HIGH_AT 0.88
#define DOT_RADIUS 6.0

typedef struct {
    double value, min, max;
    const char *colour;
} Reading;

/* From 0 to 1. Where there is one limit, zero or twice that limit stands in for the other. */
static double position_of(const Reading *reading)
{
    double low = isnan(reading->min) ? 0 : reading->min;
    double high = isnan(reading->max) ? MAX(2 * low, reading->value) : reading->max;
    double share = high > low ? (reading->value - low) / (high - low) : 0.5;
    return CLAMP(LOW_AT + share * (HIGH_AT - LOW_AT), 0, 1);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Reading *reading = data;
    GtkWidget *widget = GTK_WIDGET(area);
    double span = width - 2 * DOT_RADIUS, middle = height / 2.0;
    cairo_translate(cr, DOT_RADIUS, 0);
    qc_paint_use_foreground(cr, widget, 0.1);
    qc_paint_rounded_rectangle(cr, 0, middle - 3, span, 6, 3);
    cairo_fill(cr);
    if (isnan(reading->min) && isnan(reading->max))
        return;

    double left = isnan(reading->min) ? 0 : round(LOW_AT * span);
    double right = isnan(reading->max) ? span : round(HIGH_AT * span);
    qc_paint_use_named(cr, widget, "success_color", 0.3);
    qc_paint_rounded_rectangle(cr, left, middle - 3, right - left, 6, 3);
    cairo_fill(cr);
    qc_paint_use_foreground(cr, widget, 0.55);
    if (!isnan(reading->min))
        cairo_rectangle(cr, left - 1, middle - 7, 2, 14);
    if (!isnan(reading->max))
        cairo_rectangle(cr, right - 1, middle - 7, 2, 14);
    cairo_fill(cr);
    if (!isfinite(reading->value))
        return;

    qc_paint_use_named(cr, widget, reading->colour, 1);
    cairo_arc(cr, position_of(reading) * span, middle, DOT_RADIUS, 0, 2 * G_PI);
    cairo_fill(cr);
}

GtkWidget *qc_limit_bar_new(const QcMeasurement *measurement)
{
    Reading reading = { measurement->value, measurement->min, measurement->max, "success_color" };
    if (measurement->result == QC_OUTCOME_FAIL)
        reading.colour = "error_color";
    else if (measurement->marginal)
        reading.colour = "warning_color";
    GtkWidget *bar =
        g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 70, "content-height", 18, "hexpand",
                     TRUE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(bar), draw, g_memdup2(&reading, sizeof reading),
                                   g_free);
    return bar;
}
