/* A picture that zooms by wheel, pinch or double tap until single pixels show, and pans by drag. */
#pragma once

#include "common/image/image.h"

#include <gtk/gtk.h>

#define QC_TYPE_PICTURE (qc_picture_get_type())
G_DECLARE_FINAL_TYPE(QcPicture, qc_picture, QC, PICTURE, GtkDrawingArea)

/* Takes a reference to @surface, which may be NULL. The zoom stays if the size is the same. */
void qc_picture_set_surface(QcPicture *self, cairo_surface_t *surface);
/* The same for a copy of @image. */
void qc_picture_set_image(QcPicture *self, const QcImage *image);
/* Rings each QcDefect, taking its coordinates as the picture's. NULL clears the rings. */
void qc_picture_set_rings(QcPicture *self, const GArray *defects);
/* By @factor about the middle; 0 shows the whole picture. */
void qc_picture_zoom(QcPicture *self, double factor);
/* Centres a point of the picture, at @scale screen pixels for each of its own. */
void qc_picture_zoom_to(QcPicture *self, double x, double y, double scale);

/* These two may run on any thread. NULL if @bytes is no PNG or JPEG. */
cairo_surface_t *qc_surface_decode(GBytes *bytes);
cairo_surface_t *qc_surface_from_image(const QcImage *image);
