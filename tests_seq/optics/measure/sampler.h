/* Reads display pixels out of a picture, in linear light.
 *
 * A reading is nine whole camera pixels about the display pixel's centre, without each
 * channel's lowest and two highest, so hot sensor pixels have no say and the cost does not grow
 * with the camera. */
#pragma once

#include "common/image/image.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/plane.h"

enum { QC_SAMPLER_TAPS = 9, QC_SAMPLER_KEPT_TAPS = 6 };

/* The shares of red, green and blue in luminance. */
#define QC_LUMINANCE_RED 0.2126F
#define QC_LUMINANCE_GREEN 0.7152F
#define QC_LUMINANCE_BLUE 0.0722F

static inline float qc_luminance(const float rgb[3])
{
    return QC_LUMINANCE_RED * rgb[0] + QC_LUMINANCE_GREEN * rgb[1] + QC_LUMINANCE_BLUE * rgb[2];
}

/* Linear light for each of the 256 sRGB codes. */
const float *qc_linear_table(void);

/* Of the camera pixel nearest to @at, or of the nearest at the frame's edge. */
static inline gsize qc_index_near(const QcImage *picture, QcPoint at)
{
    QcPoint from_corner = { at.x + 0.5, at.y + 0.5 };
    int x = from_corner.x, y = from_corner.y, right = picture->width - 1,
        bottom = picture->height - 1;
    return (gsize)CLAMP(y, 0, bottom) * picture->width + CLAMP(x, 0, right);
}

/* Into the second cache, which takes more requests at a time than the first. */
static inline void qc_prefetch_far(const guint8 *codes)
{
    __builtin_prefetch(codes, 0, 2);
}

/* Scattered places are read several times as fast if all are asked for first. */
static inline void qc_prefetch(const QcImage *picture, gsize index)
{
    qc_prefetch_far(picture->pixels + index * picture->channels);
}

static inline float qc_light_of(const QcImage *picture, gsize index, const float *linear)
{
    const guint8 *codes = picture->pixels + index * picture->channels;
    if (picture->channels == 1)
        return linear[*codes];
    return qc_luminance((float[]){ linear[codes[0]], linear[codes[1]], linear[codes[2]] });
}

static inline float qc_light_near(const QcImage *picture, QcPoint at, const float *linear)
{
    return qc_light_of(picture, qc_index_near(picture, at), linear);
}

/* Where a block of display pixels is read, in pictures of one size. Pixels that lie outside the
 * frame are read at its edge. */
typedef struct {
    QcSize size;
    int spacing;      /* camera pixels between the nine */
    guint32 *centres; /* indices of camera pixels */
    float *misses;    /* the square of each one's distance from the display pixel's true centre */
} QcSampler;

/* The block's top left is display pixel (@left, @top). */
QcSampler *qc_sampler_new(const QcGrid *grid, int left, int top, QcSize size, const QcImage *like);
void qc_sampler_free(QcSampler *sampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSampler, qc_sampler_free)

/* Adds @weight times the readings to the plane @luminance and, for a colour picture, to the three
 * planes that follow each other in @rgb, unless that is NULL. */
void qc_sampler_add(const QcSampler *sampler, const QcImage *picture, float weight,
                    float *luminance, float *rgb);
/* The red, green and blue of the nine, for the block's pixel @index. */
void qc_sampler_taps(const QcSampler *sampler, const QcImage *picture, int index,
                     float taps[3][QC_SAMPLER_TAPS]);
/* The share of the display pixels with a channel at the top of its range across their middle. */
double qc_sampler_clipped_share(const QcSampler *sampler, const QcImage *picture);
