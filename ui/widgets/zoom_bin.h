/* Draws its child, which is laid out for 1280x720, smaller or larger to suit the window. */
#pragma once

#include <gtk/gtk.h>

#define QC_TYPE_ZOOM_BIN (qc_zoom_bin_get_type())
G_DECLARE_FINAL_TYPE(QcZoomBin, qc_zoom_bin, QC, ZOOM_BIN, GtkWidget)

GtkWidget *qc_zoom_bin_new(GtkWidget *child);
/* Gives @window a first size that suits the screen. */
void qc_zoom_fit_window(GtkWindow *window);
