/* Arithmetic on planes: one float for each display pixel, row by row. */
#pragma once

#include "common/vectorised.h"

#include <glib.h>

/* Both sides are at least QC_LEAST_SIDE. */
#define QC_LEAST_SIDE 8
typedef struct {
    int width, height;
} QcSize;

static inline int qc_size_area(QcSize size)
{
    return size.width * size.height;
}

/* Adds @weight times each of @values to @sums. */
void qc_add_scaled(float *restrict sums, const float *restrict values, float weight, int count);
/* The median of five across, then of five down: keeps steps, drops lines up to two wide. */
void qc_plane_median(QcSize size, const float *in, float *out);
/* Undoes a blur in which each neighbour gets @across or @down times a pixel's own reading. */
void qc_plane_sharpen(QcSize size, float *plane, double across, double down);
/* A Gaussian blur, with darkness beyond the edges. */
void qc_plane_blur(QcSize size, float *plane, double sigma);
/* Sums of every @side by @side square, each stored at its top left pixel; the rest of @out is 0. */
void qc_plane_box_sums(QcSize size, const float *in, int side, float *out);

/* The value with @share of the others below it. Reorders @values; 0 if there are none. */
float qc_quantile(float *values, int count, double share);
/* The median of the values above @floor, from an even sample of them. */
float qc_plane_typical(QcSize size, const float *plane, float floor);

/* Clears the patch of @mask that is joined to @start, diagonals included, and lists its indices in
 * @members, which has room for the whole plane. Returns their number. */
int qc_mask_take_patch(QcSize size, guint8 *mask, int start, int *members);
