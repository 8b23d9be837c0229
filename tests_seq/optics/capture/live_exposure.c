/* Finds the exposure. Its time is always the camera's longest, so that successive frames join up
 * and their scan bands cancel; the gain follows the light. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>
#include <math.h>

/* Linear levels. The highest leaves room for a band that is half as bright again. */
#define LOWEST_LEVEL 0.12
#define TARGET_LEVEL 0.42
#define HIGHEST_LEVEL 0.62
#define CLIPPING_LEVEL 0.9
#define PLAINLY_LIT 0.2 /* glare may reach a quarter of a lit pixel */
#define FAINTEST_LIGHT 0.015
#define SET_UP_TOLERANCE 1.12

#define LEVEL_SAMPLES 50000
#define SEARCH_STEPS 10
#define GUESSED_GAIN_RANGE 24.0 /* as a factor, until two frames have shown the real slope */
#define LEAST_DUTY 0.95
#define SLOWEST_OSCILLATOR 1.12

QcLevels qc_picture_levels(const QcImage *picture)
{
    gsize size = (gsize)picture->width * picture->height, stride = (size / LEVEL_SAMPLES) | 1;
    guint counts[256] = { 0 }, total = 0, below = 0;
    for (gsize i = 0; i < size; i += stride, total++) {
        const guint8 *pixel = &picture->pixels[i * picture->channels];
        counts[picture->channels == 1 ? *pixel : MAX(pixel[0], MAX(pixel[1], pixel[2]))]++;
    }
    QcLevels levels = { 0 };
    for (guint code = 0; code < 256; below += counts[code++]) {
        if (below <= 0.01 * total)
            levels.background = qc_linear_from_srgb()[code];
        if (below < 0.995 * total)
            levels.lit = qc_linear_from_srgb()[code];
    }
    return levels;
}

gboolean qc_levels_show_light(QcLevels levels)
{
    return levels.lit - levels.background > FAINTEST_LIGHT || levels.lit > CLIPPING_LEVEL;
}

static gboolean check_camera(const QcCameraInfo *info, const QcLiveRequest *request, GError **error)
{
    const QcCameraCalibration *kept = request->calibration;
    double least_ns = 2 * SLOWEST_OSCILLATOR * request->scan_period_ns;
    if (info->frame_period_ns < least_ns)
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("a frame must last two scans of the display: lower the camera's "
                         "frame_rate to %.0f Hz or less"),
                       floor(QC_S / least_ns));
    if (info->most_exposure_ns < LEAST_DUTY * info->frame_period_ns)
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("scan bands only cancel if the camera exposes for the whole of each "
                         "frame: set its exposure to %.1f ms"),
                       (double)info->frame_period_ns / QC_MS);
    if (kept && (kept->width != info->width || kept->height != info->height))
        return qc_fail(
            error, QC_ERROR_CAMERA,
            _("the camera gives %ux%u pictures but was set up for %ux%u: set it up again"),
            info->width, info->height, kept->width, kept->height);
    return qc_camera_check_locks(info, error);
}

static QcExposure first_exposure(const QcCameraInfo *info, const QcCameraCalibration *kept)
{
    return (QcExposure){ info->most_exposure_ns, kept ? kept->exposure.gain : 0.5 };
}

gboolean qc_live_prepare(QcCamera *camera, const QcCameraCalibration *calibration, GError **error)
{
    QcCameraInfo info;
    if (!qc_camera_start(camera, error))
        return FALSE;
    qc_camera_describe(camera, &info);
    return qc_camera_check_locks(&info, error) &&
           qc_camera_expose(camera, first_exposure(&info, calibration), error);
}

static QcShot *take_at(const QcLiveHost *host, const QcLiveRequest *request, QcExposure exposure,
                       GError **error)
{
    if (!qc_camera_expose(request->camera, exposure, error))
        return NULL;
    return qc_live_take(host, request->camera, request->all_on_since_ns, error);
}

static gboolean fail_too_bright(GError **error)
{
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the module is too bright for the camera: close the iris or fit a grey "
                     "filter, then set the camera up again"));
}

/* Light is measured at the calibrated gain alone. The mean over all rows hardly depends on the
 * bands, so a shorter exposure serves if the usual one clips. */
static gboolean take_meter(const QcLiveHost *host, const QcLiveRequest *request,
                           QcExposure exposure, GPtrArray *meter, GError **error)
{
    guint frames = qc_live_all_on_frames(request->scan_period_ns, exposure.time_ns);
    while (meter->len < frames) {
        QcShot *shot = take_at(host, request, exposure, error);
        if (!shot)
            return FALSE;
        g_ptr_array_add(meter, shot);
        if (qc_picture_levels(shot->image).lit < CLIPPING_LEVEL)
            continue;
        if (exposure.time_ns < request->scan_period_ns)
            return fail_too_bright(error);
        g_ptr_array_set_size(meter, 0);
        exposure.time_ns = 0.8 * request->scan_period_ns;
    }
    return TRUE;
}

typedef struct {
    double too_low, too_high; /* gains that bracket the right one; outside 0..1 until tried */
    double gain, level;       /* the last try */
} Search;

static double next_gain(Search *search, double gain, double level)
{
    double slope = log(GUESSED_GAIN_RANGE);
    if (search->level > 0 && MAX(level, search->level) < CLIPPING_LEVEL)
        slope = CLAMP(log(level / search->level) / (gain - search->gain), 0.5, 10);
    *(level > TARGET_LEVEL ? &search->too_high : &search->too_low) = gain;
    search->gain = gain;
    search->level = MAX(level, 1e-3);
    double guess =
        gain + log(TARGET_LEVEL / (level < CLIPPING_LEVEL ? search->level : 1.5)) / slope;
    guess = CLAMP(guess, 0, 1);
    if (guess <= search->too_low || guess >= search->too_high)
        guess = (MAX(search->too_low, 0) + MIN(search->too_high, 1)) / 2;
    return guess;
}

static gboolean is_good(QcLevels levels, gboolean kept)
{
    /* In the dark, more gain would only turn stray light into a picture. */
    if (kept)
        return !qc_levels_show_light(levels) ||
               (levels.lit >= LOWEST_LEVEL && levels.lit <= HIGHEST_LEVEL);
    return fabs(log(levels.lit / TARGET_LEVEL)) < log(SET_UP_TOLERANCE);
}

gboolean qc_live_expose(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                        GError **error)
{
    const QcCameraCalibration *kept = request->calibration;
    QcCameraInfo info;
    qc_camera_describe(request->camera, &info);
    if (!check_camera(&info, request, error))
        return FALSE;
    QcExposure exposure = first_exposure(&info, kept);
    Search search = { .too_low = -1, .too_high = 2 };
    for (guint step = 1;; step++) {
        g_autoptr(QcShot) shot = take_at(host, request, exposure, error);
        if (!shot)
            return FALSE;
        QcLevels levels = qc_picture_levels(shot->image);
        double gain = next_gain(&search, exposure.gain, MAX(levels.lit, 1e-3));
        if (step == 1 && kept)
            shots->plainly_lit = levels.lit - levels.background > PLAINLY_LIT;
        if (is_good(levels, kept != NULL) || !info.has_gain || gain == exposure.gain ||
            step == SEARCH_STEPS) {
            /* Whether a faint picture will do is for the analysis to say. A frozen camera ends
             * here too, and is named for what it is later. */
            g_ptr_array_add(shots->of[QC_PATTERN_ALL_ON], g_steal_pointer(&shot));
            return levels.lit < CLIPPING_LEVEL || fail_too_bright(error);
        }
        if (step == 1 && kept && kept->photometric &&
            !take_meter(host, request, exposure, shots->meter, error))
            return FALSE;
        exposure.gain = gain;
    }
}
