/* What the side-lit picture would show if the glass were clean. */
#pragma once

#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/measure/sampler.h"

typedef struct {
    const QcImage *glass, *off;
    int left, top, tile, columns, rows; /* square tiles, in camera pixels */
    /* For each tile: the picture's grey code, and the linear light that it has over all_off. */
    float *codes, *added;
    float tints[3];                   /* each channel's code over the grey one */
    float noise;                      /* in codes; the grain of the unlit pixels counts as noise */
    float threshold;                  /* codes by which a mark stands out */
    gboolean same_glare;              /* as in all_off, and as strong */
    const float *linear, *code_table; /* from codes to light, and back */
} QcBackdrop;

/* Covers the panel and @margin display pixels around it. The pictures are borrowed. */
QcBackdrop *qc_backdrop_new(const QcImage *glass, const QcImage *off, const QcGrid *grid,
                            QcSize size, double margin);
void qc_backdrop_free(QcBackdrop *backdrop);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcBackdrop, qc_backdrop_free)

typedef struct {
    float codes, light; /* signed; the second is linear */
    gboolean clipped;
} QcDeparture;

/* Of a camera pixel from clean glass. Glare and hot sensor pixels, which all_off has too, give 0.
 */
QcDeparture qc_backdrop_departure(const QcBackdrop *backdrop, int x, int y);
/* The codes of ripple that a hot site near this camera pixel may leave in a JPEG. */
float qc_backdrop_ripple(const QcBackdrop *backdrop, int x, int y);
