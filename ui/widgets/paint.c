#include "ui/widgets/paint.h"

void qc_paint_use_foreground(cairo_t *cr, GtkWidget *widget, double alpha)
{
    GdkRGBA colour;
    gtk_style_context_get_color(gtk_widget_get_style_context(widget), &colour);
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
}

void qc_paint_use_named(cairo_t *cr, GtkWidget *widget, const char *name, double alpha)
{
    GdkRGBA colour;
    if (gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), name, &colour))
        cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha * alpha);
    else
        qc_paint_use_foreground(cr, widget, alpha);
}

void qc_paint_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                                double radius)
{
    radius = MIN(radius, MIN(width, height) / 2);
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, 3 * G_PI_2);
    cairo_close_path(cr);
}

void qc_paint_polyline(cairo_t *cr, const double *points, guint count)
{
    cairo_new_sub_path(cr);
    for (gsize i = 0; i < count; i++)
        cairo_line_to(cr, points[2 * i], points[2 * i + 1]);
}

void qc_paint_fit(cairo_t *cr, int width, int height, double design_width, double design_height)
{
    double scale = MIN(width / design_width, height / design_height);
    cairo_translate(cr, (width - scale * design_width) / 2, (height - scale * design_height) / 2);
    cairo_scale(cr, scale, scale);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
}
