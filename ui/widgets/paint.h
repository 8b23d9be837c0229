/* What the self-drawn widgets share. */
#pragma once

#include <gtk/gtk.h>

/* Makes the widget's CSS `color` the source, so that drawings follow light and dark. */
void qc_paint_use_foreground(cairo_t *cr, GtkWidget *widget, double alpha);
/* The same for a named colour of the theme, such as "error_color". */
void qc_paint_use_named(cairo_t *cr, GtkWidget *widget, const char *name, double alpha);
void qc_paint_rounded_rectangle(cairo_t *cr, double x, double y, double width, double height,
                                double radius);
/* Adds a line through @count points, given as x, y pairs. */
void qc_paint_polyline(cairo_t *cr, const double *points, guint count);
/* Scales and centres so that a drawing of @design_width by @design_height fills the widget. */
void qc_paint_fit(cairo_t *cr, int width, int height, double design_width, double design_height);
