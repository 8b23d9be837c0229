#include "tests_seq/optics/capture/glance.h"

#include "fixtures/camera/camera_colour.h"

#define FAINTEST_LIGHT 0.015
/* Of the lit level: under a pixel that was lit for one scan in three. */
#define GLOW 0.15
/* Of the picture: about half of a display row. */
#define MANY_SHARE 0.0015
#define LOOSE_ROWS_SHARE 0.02

static gboolean share_a_factor(gsize first, gsize second)
{
    return second == 0 ? first > 1 : share_a_factor(second, first % second);
}

/* One that shared a factor with the width would meet the same few columns in every row. */
gsize qc_glance_stride(const QcImage *picture)
{
    gsize stride = (gsize)picture->width * picture->height / QC_GLANCE_SAMPLES + 1;
    while (share_a_factor(stride, picture->width))
        stride++;
    return stride;
}

void qc_glance_take(const QcImage *picture, QcGlance *glance)
{
    gsize size = (gsize)picture->width * picture->height * picture->channels;
    gsize step = qc_glance_stride(picture) * picture->channels;
    guint counts[256] = { 0 }, total = 0, below = 0, other = picture->channels / 3;
    for (const guint8 *at = picture->pixels; at < picture->pixels + size; at += step) {
        guint8 code = MAX(at[other], at[2 * other]);
        code = MAX(code, at[0]);
        counts[glance->codes[total++] = code]++;
    }
    glance->count = total;
    glance->levels = (QcLevels){ 0 };
    const float *linear = qc_linear_from_srgb();
    for (guint code = 0; code < 256; below += counts[code++]) {
        if (below <= 0.01 * total)
            glance->levels.background = linear[code];
        if (below < 0.995 * total)
            glance->levels.lit = linear[code];
    }
}

QcLevels qc_picture_levels(const QcImage *picture)
{
    QcGlance glance;
    qc_glance_take(picture, &glance);
    return glance.levels;
}

gboolean qc_levels_show_light(QcLevels levels)
{
    return levels.lit - levels.background > FAINTEST_LIGHT || levels.lit > QC_CLIPPING_LEVEL;
}

float qc_glance_glow(const QcGlance *glance)
{
    return qc_levels_show_light(glance->levels) ? MAX(GLOW * glance->levels.lit, 0.03) : 2;
}

gboolean qc_glance_is_many(const QcGlance *glance, guint samples)
{
    return samples > MANY_SHARE * glance->count;
}

gboolean qc_glances_alike(const QcGlance *first, const QcGlance *second)
{
    if (first->count != second->count)
        return FALSE;
    const float *linear = qc_linear_from_srgb();
    float glow = MIN(qc_glance_glow(first), qc_glance_glow(second));
    guint changed = 0;
    for (guint i = 0; i < first->count; i++) {
        guint8 a = first->codes[i], b = second->codes[i];
        float most = linear[MAX(a, b)], least = linear[MIN(a, b)];
        changed += (most > glow) & (least < QC_DARKER * most);
    }
    return changed <= LOOSE_ROWS_SHARE * first->count;
}
