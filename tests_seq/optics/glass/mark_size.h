/* Sizes a mark at half of its brightness, and takes the camera's blur off that. */
#pragma once

#include "common/image/image.h"
#include "tests_seq/optics/glass/glass_mark.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/panel_spec.h"
#include "tests_seq/optics/plane.h"

/* A box of camera pixels around one mark. */
typedef struct {
    int left, top;
    QcSize size;
    float *light; /* what the mark adds or takes, as a positive number; 0 away from it */
    float noise;  /* of that, where it is brightest */
    float sigma;  /* the blur there, in display pixels */
    gboolean clipped;
} QcMarkPicture;

/* At a camera pixel, which may lie outside the box. */
static inline float qc_mark_light_at(const QcMarkPicture *mark, int x, int y)
{
    x -= mark->left, y -= mark->top;
    return x >= 0 && y >= 0 && x < mark->size.width && y < mark->size.height
               ? mark->light[y * mark->size.width + x]
               : 0;
}

/* FALSE if the mark is sharper than the lens can draw, and so is the sensor's. */
gboolean qc_mark_measure(const QcMarkPicture *picture, const QcPanelSpec *panel, const QcGrid *grid,
                         QcGlassMark *mark);

/* The Gaussian blur, in display pixels, that explains best the @picture of the @marker about the
 * display position @near. The camera pixels' own width is part of it. */
double qc_measure_sigma(const QcPanelSpec *panel, const QcImage *marker, const QcImage *picture,
                        const QcGrid *grid, QcPoint near);
