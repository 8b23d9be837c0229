/* Time stamps can lie, so the pictures' content is checked as well. These checks compare sensor
 * pixels with themselves and need no grid, so they hold for a shifted or scrambled module too. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>

#define SAMPLES 50000
/* Of the lit level: under a pixel that was lit for one scan in three. */
#define GLOW 0.15
/* Scan bands never take a pixel under half of its other reading. */
#define DARKER 0.4
/* Of the picture: about half of a display row, and far more than a flickering pixel. */
#define CHANGED_SHARE 0.0015
#define UNREACHED_SHARE 0.2
#define STEADY_RATIO 0.8

static gsize size_of(const QcImage *image)
{
    return (gsize)image->width * image->height;
}

static gsize stride_of(const QcImage *image)
{
    return (size_of(image) / SAMPLES) | 1;
}

static gboolean is_many(const QcImage *image, guint samples)
{
    return samples * stride_of(image) > CHANGED_SHARE * size_of(image);
}

static float light_at(const QcImage *image, const float *linear, gsize i)
{
    const guint8 *pixel = &image->pixels[i * image->channels];
    return linear[image->channels == 1 ? *pixel : MAX(pixel[0], MAX(pixel[1], pixel[2]))];
}

/* The least light that counts as lit, or more than any if @image shows none. */
static float glow_of(const QcImage *image)
{
    QcLevels levels = qc_picture_levels(image);
    return qc_levels_show_light(levels) ? MAX(GLOW * levels.lit, 0.03) : 2;
}

gboolean qc_pictures_alike(const QcImage *first, const QcImage *second)
{
    if (size_of(first) != size_of(second))
        return FALSE;
    const float *linear = qc_linear_from_srgb();
    float first_glow = glow_of(first), second_glow = glow_of(second);
    float glow = MIN(first_glow, second_glow);
    guint changed = 0;
    for (gsize i = 0; i < size_of(first); i += stride_of(first)) {
        float a = light_at(first, linear, i), b = light_at(second, linear, i);
        changed += MAX(a, b) > glow && MIN(a, b) < DARKER * MAX(a, b);
    }
    return !is_many(first, changed);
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
    double least = G_MAXDOUBLE, most = 0;
    gboolean lit = FALSE;
    for (guint frame = 0; frame < shots->of[QC_PATTERN_ALL_ON]->len; frame++) {
        const QcImage *image = qc_shots_get(shots, QC_PATTERN_ALL_ON, frame)->image;
        double sum = 0;
        for (gsize i = 0; i < size_of(image); i += stride_of(image))
            sum += light_at(image, linear, i);
        least = MIN(least, sum);
        most = MAX(most, sum);
        lit = lit || qc_levels_show_light(qc_picture_levels(image));
    }
    /* A few lit rows can be all in a bright band or all in a dark one, so the mean alone may not
     * reject a frame. */
    return !lit || least > STEADY_RATIO * most ||
           qc_pictures_alike(
               qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image,
               qc_shots_get(shots, QC_PATTERN_ALL_ON, shots->of[QC_PATTERN_ALL_ON]->len - 1)
                   ->image);
}

/* Whatever is wrong with a module, a spot that a checkerboard can switch off is off in all-off, and
 * a spot that follows all-on and all-off is lit in one checkerboard or the other. */
static gboolean patterns_agree(const QcShots *shots)
{
    const QcImage *on = qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image;
    const QcImage *off = qc_shots_get(shots, QC_PATTERN_ALL_OFF, 0)->image;
    const QcImage *even = qc_shots_get(shots, QC_PATTERN_CHECKER, 0)->image;
    const QcImage *odd = qc_shots_get(shots, QC_PATTERN_CHECKER_INVERSE, 0)->image;
    const float *linear = qc_linear_from_srgb();
    float glow = glow_of(on);
    guint lingering = 0, following = 0, unreached = 0;
    for (gsize i = 0; i < size_of(on); i += stride_of(on)) {
        float lit = light_at(on, linear, i), unlit = light_at(off, linear, i);
        float a = light_at(even, linear, i), b = light_at(odd, linear, i);
        if (lit < glow)
            continue;
        lingering += unlit > glow && MIN(a, b) < DARKER * unlit;
        if (unlit < DARKER * lit) {
            following++;
            unreached += a + b - 2 * unlit < DARKER * (lit - unlit);
        }
    }
    return !is_many(on, lingering) &&
           !(is_many(on, unreached) && unreached > UNREACHED_SHARE * following);
}

gboolean qc_shots_check_fresh(const QcShots *shots, GError **error)
{
    if (is_frozen(shots))
        return qc_fail(
            error, QC_ERROR_CAMERA,
            _("the camera is frozen and repeats one picture: unplug it and plug it in again"));
    if (!all_on_is_steady(shots) || !patterns_agree(shots) ||
        !qc_pictures_alike(qc_shots_get(shots, QC_LAST_PATTERN, 0)->image,
                           qc_shots_get(shots, QC_LAST_PATTERN, 1)->image))
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("the camera's frames are stale, or the module moved: test again, and if "
                         "this recurs raise the camera's latency in the station file"));
    return TRUE;
}
