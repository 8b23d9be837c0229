/* An even sample of a picture's sensor pixels: enough to tell how bright it is, and whether two
 * pictures show the same, with no grid. */
#pragma once

#include "common/image/image.h"

#define QC_GLANCE_SAMPLES 20000 /* at most */

/* Linear levels of the brightest channel. */
typedef struct {
    double lit;        /* all but the brightest 0.5 % of the picture are below this */
    double background; /* the darkest 1 % are below this */
} QcLevels;

typedef struct {
    guint count;
    guint8 codes[QC_GLANCE_SAMPLES]; /* of the brightest channel */
    QcLevels levels;
} QcGlance;

#define QC_CLIPPING_LEVEL 0.9

/* Sample i is sensor pixel i times this. */
gsize qc_glance_stride(const QcImage *picture);
void qc_glance_take(const QcImage *picture, QcGlance *glance);
QcLevels qc_picture_levels(const QcImage *picture);
gboolean qc_levels_show_light(QcLevels levels);

/* The least light that counts as lit, or more than any if the picture shows none. */
float qc_glance_glow(const QcGlance *glance);
/* Whether so many samples are more than a flickering pixel or two could account for. */
gboolean qc_glance_is_many(const QcGlance *glance, guint samples);
/* Whether two pictures have the same things lit, but for scan bands and a loose row or two. */
gboolean qc_glances_alike(const QcGlance *first, const QcGlance *second);
/* Scan bands never take a pixel under this much of its other reading. */
#define QC_DARKER 0.4F
