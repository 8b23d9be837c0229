/* Photographs and logos on a page. */
#pragma once

#include "common/image/image.h"
#include "reports/charts/canvas.h"
#include "tests_seq/optics/panel_spec.h"
#include "tests_seq/record/record.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)

/* A PNG keeps its transparency. */
cairo_surface_t *qc_picture_load(const char *path, GError **error);
/* NULL if it is no picture. */
cairo_surface_t *qc_picture_decode(const QcAttachment *attachment);
/* As large as fits @box, at its top and its right. Returns the place that it took. */
QcBox qc_picture_draw(const QcCanvas *canvas, QcBox box, cairo_surface_t *picture);

/* The panel as the camera saw it, and the place of its first defect. */
typedef struct {
    cairo_surface_t *whole, *crop;
    QcBox cropped; /* in the pixels of @whole */
} QcDefectPictures;

/* Leaves @pictures empty unless @record has a picture and a defect that shows in it. */
void qc_defect_pictures_init(QcDefectPictures *pictures, const QcRecord *record,
                             const QcPanelSpec *panel);
void qc_defect_pictures_clear(QcDefectPictures *pictures);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcDefectPictures, qc_defect_pictures_clear)
