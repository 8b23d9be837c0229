/* How much of a pixel's light is read in its neighbours. A tilted panel or a curved field of focus
 * makes that differ from place to place. */
#pragma once

#include "tests_seq/optics/panel_spec.h"
#include "tests_seq/optics/plane.h"

typedef struct QcBlur QcBlur;

typedef struct {
    QcSize size;
    const float *on, *marker; /* readings, less all_off */
    const float *dark;        /* each pixel in the checkerboard that has it off */
    const guint8 *shown;      /* the marker's bitmap */
    float level;              /* of a lit pixel */
    int top;                  /* the display row that the planes start at */
} QcBlurReadings;

QcBlur *qc_blur_measure(const QcPanelSpec *panel, const QcBlurReadings *readings);
void qc_blur_free(QcBlur *blur);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcBlur, qc_blur_free)

/* The share of a pixel's reading that one neighbour gets, at the worst place. */
double qc_blur_most(const QcBlur *blur);
/* Gives each pixel of @plane its own light back, so that an even field reads evenly. */
void qc_blur_undo(const QcBlur *blur, float *plane);
