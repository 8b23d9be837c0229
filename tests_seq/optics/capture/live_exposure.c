/* Finds the exposure. Its time is always the camera's longest, so that successive frames join up
 * and their scan bands cancel; the gain follows the light. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>
#include <math.h>

/* Linear levels. The highest leaves room for a band that is half as bright again. */
#define LOWEST_LEVEL 0.05 /* down to here, more gain would only enlarge the same noise */
#define TARGET_LEVEL 0.42
#define HIGHEST_LEVEL 0.62
#define PLAINLY_LIT 0.2 /* glare may reach a quarter of a lit pixel */
#define SET_UP_TOLERANCE 1.12

#define SEARCH_STEPS 10
#define GUESSED_GAIN_RANGE 24.0 /* as a factor, until two frames have shown the real slope */
#define SAME_PERIOD 0.08

static gboolean check_camera(const QcShots *shots, const QcCameraCalibration *kept, GError **error)
{
    const QcCameraInfo *info = &shots->info;
    if (kept && (kept->width != info->width || kept->height != info->height))
        return qc_fail(
            error, QC_ERROR_CAMERA,
            _("the camera gives %ux%u pictures but was set up for %ux%u: set it up again"),
            info->width, info->height, kept->width, kept->height);
    if (kept && kept->traits.measured &&
        fabs((double)info->frame_period_ns / kept->traits.period_ns - 1) > SAME_PERIOD)
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("the camera gives %.1f frames a second but was set up at %.1f: set it up "
                         "again"),
                       (double)QC_S / info->frame_period_ns, (double)QC_S / kept->traits.period_ns);
    return qc_camera_check_duty(info->most_exposure_ns, info->frame_period_ns, shots->joined,
                                error) &&
           qc_camera_check_locks(info, error);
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

static QcShot *take_at(const QcLiveHost *host, const QcShots *shots, QcExposure exposure,
                       gint64 from_ns, GError **error)
{
    if (!qc_camera_expose(shots->camera, exposure, error))
        return NULL;
    return qc_live_take(host, shots->camera, from_ns, error);
}

static gboolean fail_too_bright(GError **error)
{
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the module is too bright for the camera: close the iris or fit a grey "
                     "filter, then set the camera up again"));
}

/* Light is measured at the calibrated gain alone, at which @first was taken. Under a global shutter
 * the mean over all rows does not depend on the bands, so that one shot is enough; and a shorter
 * exposure serves if it clips. */
static gboolean take_meter(const QcLiveHost *host, QcShots *shots, QcShot *first, GError **error)
{
    QcExposure exposure = first->exposure;
    gint64 from_ns = first->times.begin_ns;
    gint64 brief_ns = MIN(0.8 * shots->scan_ns, exposure.time_ns / 3.0);
    guint wanted = shots->rolling ? shots->all_on_wanted : 1;
    for (QcShot *shot = first; shot; shot = take_at(host, shots, exposure, from_ns, error)) {
        g_ptr_array_add(shots->meter, shot);
        gboolean clipped = shot->glance->levels.lit >= QC_CLIPPING_LEVEL;
        if (!clipped && shots->meter->len == wanted)
            return TRUE;
        if (clipped && exposure.time_ns == brief_ns)
            return fail_too_bright(error);
        if (clipped) {
            g_ptr_array_set_size(shots->meter, 0);
            exposure.time_ns = brief_ns;
        }
    }
    return FALSE;
}

typedef struct {
    double too_low, too_high; /* gains that bracket the right one; outside 0..1 until tried */
    double gain, level;       /* the last try */
} Search;

static double next_gain(Search *search, double gain, double level)
{
    double slope = log(GUESSED_GAIN_RANGE);
    if (search->level > 0 && MAX(level, search->level) < QC_CLIPPING_LEVEL)
        slope = CLAMP(log(level / search->level) / (gain - search->gain), 0.5, 10);
    *(level > TARGET_LEVEL ? &search->too_high : &search->too_low) = gain;
    search->gain = gain;
    search->level = MAX(level, 1e-3);
    double guess =
        gain + log(TARGET_LEVEL / (level < QC_CLIPPING_LEVEL ? search->level : 1.5)) / slope;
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
    if (!check_camera(shots, kept, error))
        return FALSE;
    QcExposure exposure = first_exposure(&shots->info, kept);
    Search search = { .too_low = -1, .too_high = 2 };
    for (guint step = 1;; step++) {
        g_autoptr(QcShot) shot = take_at(host, shots, exposure, request->all_on_since_ns, error);
        if (!shot)
            return FALSE;
        QcLevels levels = shot->glance->levels;
        double gain = next_gain(&search, exposure.gain, MAX(levels.lit, 1e-3));
        if (step == 1 && kept)
            shots->plainly_lit = levels.lit - levels.background > PLAINLY_LIT;
        if (is_good(levels, kept != NULL) || !shots->info.has_gain || gain == exposure.gain ||
            step == SEARCH_STEPS) {
            /* Whether a faint picture will do is for the analysis to say. A frozen camera ends
             * here too, and is named for what it is later. */
            g_ptr_array_add(shots->of[QC_PATTERN_ALL_ON], g_steal_pointer(&shot));
            return levels.lit < QC_CLIPPING_LEVEL || fail_too_bright(error);
        }
        if (step == 1 && kept && kept->photometric &&
            !take_meter(host, shots, g_steal_pointer(&shot), error))
            return FALSE;
        exposure.gain = gain;
    }
}
