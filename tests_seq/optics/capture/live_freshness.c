/* Time stamps can lie, so the pictures' content is checked as well. These checks compare sensor
 * pixels with themselves and need no grid, so they hold for a shifted or scrambled module too. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>

#define UNREACHED_SHARE 0.2
#define STEADY_RATIO 0.8
#define STEADY_STRIDE 7

static gsize size_of(const QcImage *image)
{
    return (gsize)image->width * image->height;
}

static gboolean is_blank(const QcImage *image)
{
    return memcmp(image->pixels, image->pixels + image->channels,
                  (size_of(image) - 1) * image->channels) == 0;
}

/* A living sensor's noise never repeats. The one exception is a camera that rounds a dark box to
 * pure black throughout. */
static gboolean is_frozen(const QcShots *shots)
{
    g_autoptr(GPtrArray) images = g_ptr_array_new();
    gboolean repeated = FALSE, blank = TRUE;
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        for (guint i = 0; i < shots->of[pattern]->len; i++) {
            QcImage *image = qc_shots_get(shots, pattern, i)->image;
            for (guint other = 0; other < images->len; other++)
                repeated |= memcmp(image->pixels, ((QcImage *)images->pdata[other])->pixels,
                                   size_of(image) * image->channels) == 0;
            blank = blank && is_blank(image);
            g_ptr_array_add(images, image);
        }
    }
    return repeated && !blank;
}

static gboolean all_on_is_steady(const QcShots *shots)
{
    const float *linear = qc_linear_from_srgb();
    const QcShot *dimmest = NULL, *brightest = NULL;
    double least = G_MAXDOUBLE, most = -1;
    for (guint frame = 0; frame < shots->of[QC_PATTERN_ALL_ON]->len; frame++) {
        const QcShot *shot = qc_shots_get(shots, QC_PATTERN_ALL_ON, frame);
        double sum = 0;
        for (guint i = 0; i < shot->glance->count; i += STEADY_STRIDE)
            sum += linear[shot->glance->codes[i]];
        dimmest = sum < least ? shot : dimmest;
        brightest = sum > most ? shot : brightest;
        least = MIN(least, sum);
        most = MAX(most, sum);
    }
    /* A few lit rows can be all in a bright band or all in a dark one, so the mean alone may not
     * reject a frame. */
    return !dimmest || !brightest || least > STEADY_RATIO * most ||
           qc_glances_alike(dimmest->glance, brightest->glance);
}

/* Whatever is wrong with a module, a spot that a checkerboard can switch off is off in all-off, and
 * a spot that follows all-on and all-off is lit in one checkerboard or the other. */
static gboolean patterns_agree(const QcShots *shots)
{
    const QcGlance *on = qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->glance;
    const guint8 *off = qc_shots_get(shots, QC_PATTERN_ALL_OFF, 0)->glance->codes;
    const guint8 *even = qc_shots_get(shots, QC_PATTERN_CHECKER, 0)->glance->codes;
    const guint8 *odd = qc_shots_get(shots, QC_PATTERN_CHECKER_INVERSE, 0)->glance->codes;
    const float *linear = qc_linear_from_srgb();
    float glow = qc_glance_glow(on);
    guint lingering = 0, following = 0, unreached = 0;
    for (guint i = 0; i < on->count; i++) {
        float lit = linear[on->codes[i]], unlit = linear[off[i]];
        float a = linear[even[i]], b = linear[odd[i]];
        if (lit < glow)
            continue;
        lingering += unlit > glow && MIN(a, b) < QC_DARKER * unlit;
        if (unlit < QC_DARKER * lit) {
            following++;
            unreached += a + b - 2 * unlit < QC_DARKER * (lit - unlit);
        }
    }
    return !qc_glance_is_many(on, lingering) &&
           !(qc_glance_is_many(on, unreached) && unreached > UNREACHED_SHARE * following);
}

gboolean qc_shots_check_fresh(const QcShots *shots, GError **error)
{
    if (is_frozen(shots))
        return qc_fail(
            error, QC_ERROR_CAMERA,
            _("the camera is frozen and repeats one picture: unplug it and plug it in again"));
    if (!all_on_is_steady(shots) || !patterns_agree(shots) ||
        !qc_glances_alike(qc_shots_get(shots, QC_LAST_PATTERN, 0)->glance,
                          qc_shots_get(shots, QC_LAST_PATTERN, 1)->glance))
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("the camera's frames are stale, or the module moved: test again, and if "
                         "this recurs set the camera up again, which measures its latency"));
    return TRUE;
}
