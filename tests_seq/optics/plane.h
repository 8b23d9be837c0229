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
void qc_scale(float *values, float factor, int count);
void qc_clamp(float *values, int count, float least, float most);
/* The index of the first value after @index that is above @limit, or @count. Quick where few are.
 */
int qc_next_above(const float *values, int index, int count, float limit);
/* Makes the rows of @in, which has this @size, the columns of @out. */
void qc_plane_transpose(QcSize size, const float *in, float *out);
/* The median of five across, then of five down: keeps steps, drops lines up to two wide. */
void qc_plane_median(QcSize size, const float *in, float *out);
/* The second highest of the 16 values that lie two pixels from @index. */
float qc_plane_ring_high(QcSize size, const float *plane, int index);
/* A Gaussian blur, with darkness beyond the edges. */
void qc_plane_blur(QcSize size, float *plane, double sigma);
/* Sums of every @side by @side square, each stored at its top left pixel; the rest of @out is 0. */
void qc_plane_box_sums(QcSize size, const float *in, int side, float *out);

/* Lays a surface of the second degree through @values, which may have any size. It ignores those
 * that are NAN, and gives little say to those that lie more than @tolerance from it. */
void qc_plane_fit_surface(QcSize size, const float *values, float tolerance, float *surface);

/* Multiplies @plane by the @gains of equal @tiles, at least two each way, joined by straight lines.
 */
void qc_plane_shade(QcSize size, float *plane, QcSize tiles, const float *gains);

/* The value with @share of the others below it. May reorder @values; 0 if there are none. */
float qc_quantile(float *values, int count, double share);
/* The median of the values above @floor, from an even sample of them. */
float qc_plane_typical(QcSize size, const float *plane, float floor);

/* Clears the patch of @mask that is joined to @start, diagonals included, and lists its indices in
 * @members, which has room for the whole plane. Returns their number. */
int qc_mask_take_patch(QcSize size, guint8 *mask, int start, int *members);
