/* When a camera really exposes, and for how long. */
#include "tests_seq/optics/capture/film.h"
#include "tests_seq/optics/capture/shot.h"
#include "tests_seq/optics/plane.h"

#include <glib/gi18n.h>
#include <math.h>

#define PHASES 8
#define EARLIEST_FRAMES 4 /* by which a time stamp's bounds may err on the safe side */
#define MOST_LAG_NS QC_S
#define DARK_NOISE 0.008
#define SHORT_SCANS 0.45
#define MOST_RESPONSE 0.8 /* of the light, that may remain at half the exposure or less */
#define OSCILLATOR_SPREAD 0.14

static gboolean fail_lagging(GError **error)
{
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the pictures do not follow the patterns within a second: take every queue "
                     "out of the camera's pipeline, and check that the module is a good one"));
}

static gboolean show(const QcFilming *filming, QcPattern pattern, GError **error)
{
    g_autoptr(QcImage) lit = qc_pattern_draw(pattern, &filming->request->profile->panel);
    return filming->host->show(filming->host->data, lit->pixels, error);
}

/* Takes the frames from @from_ns on until one is lit, or dark. The times of the one before that, if
 * any, go to @before. */
static gboolean await_change(const QcFilming *filming, gint64 from_ns, gboolean lit,
                             QcFrameTimes *before, double *level, GError **error)
{
    for (;;) {
        g_autoptr(QcShot) shot =
            qc_live_take(filming->host, filming->request->camera, from_ns, error);
        if (!shot)
            return FALSE;
        QcLevels levels = shot->glance->levels;
        if (lit && qc_levels_show_light(levels)) {
            *level = MAX(*level, levels.lit - levels.background);
            return TRUE;
        }
        /* A row that was lit for one scan of three still counts, even by the wrong tone curve. */
        if (!lit && levels.lit - levels.background < MAX(0.04 * *level, DARK_NOISE))
            return TRUE;
        if (shot->times.begin_ns > from_ns + MOST_LAG_NS)
            return fail_lagging(error);
        *before = shot->times;
    }
}

/* The panel goes dark at several points of the camera's beat. A frame that still has light in it
 * began before that, whatever it says. */
gboolean qc_measure_lag(const QcFilming *filming, QcCameraTraits *traits, GError **error)
{
    const QcLiveHost *host = filming->host;
    gint64 period_ns = filming->info.frame_period_ns, scan_ns = filming->request->scan_period_ns;
    gint64 late_ns = -EARLIEST_FRAMES * period_ns, delivery_ns = 0;
    double level = 0;
    for (guint phase = 0; phase < PHASES; phase++) {
        QcFrameTimes last = { G_MININT64 / 2 }, unused;
        if (!show(filming, QC_PATTERN_ALL_ON, error) ||
            !await_change(filming, qc_clock_now_ns(host->clock) + MAX(late_ns, 0), TRUE, &unused,
                          &level, error))
            return FALSE;
        QcFrameTimes next =
            qc_camera_predict(filming->request->camera, qc_clock_now_ns(host->clock) + scan_ns);
        if (!host->wait_until(host->data, next.begin_ns + phase * period_ns / PHASES, error) ||
            !show(filming, QC_PATTERN_ALL_OFF, error))
            return FALSE;
        gint64 dark_ns = qc_clock_now_ns(host->clock);
        if (!await_change(filming, dark_ns + late_ns, FALSE, &last, &level, error))
            return FALSE;
        late_ns = MAX(late_ns, last.begin_ns - dark_ns);
        delivery_ns = next.arrival_ns - next.begin_ns - filming->info.most_exposure_ns;
    }
    /* A rolling shutter may meet the first rows between two of their turns, and miss them. */
    gint64 unseen_ns = period_ns / PHASES + (filming->info.readout_ns > 0 ? scan_ns : 0);
    traits->lag_ns = MAX(late_ns + unseen_ns, 0);
    traits->latency_ns = MAX(delivery_ns + late_ns + unseen_ns / 2, 0);
    return TRUE;
}

/* In an exposure shorter than a scan a row is lit once or not at all, so the lit rows show what one
 * scan gives. Returns how many of those @full holds, and in @response how much light remained. */
static double count_scans(const QcFilm *full, const QcFilm *brief, double gamma, double *response)
{
    float linear[256];
    qc_tone_curve_fill(gamma, linear);
    g_autofree float *mean = qc_film_mean(full, linear);
    g_autofree float *shares = g_new(float, brief->frames * brief->count);
    float least = 0.35F * qc_film_lit_level(full, mean);
    double full_sum = 0, brief_sum = 0, lit = 0;
    int count = 0;
    for (guint i = 0; i < brief->frames * brief->count; i++) {
        float level = mean[i % full->count], light = linear[brief->samples[i].rgb[1]];
        if (level <= least)
            continue;
        full_sum += level;
        brief_sum += light;
        shares[count++] = light / level;
    }
    float once = qc_quantile(shares, count, 0.95);
    for (int i = 0; i < count; i++)
        lit += shares[i] > 0.45F * once;
    *response = brief_sum / full_sum;
    return lit / count / *response;
}

gboolean qc_measure_exposure(const QcFilming *filming, const QcFilm *all_on, QcExposure exposure,
                             QcCameraTraits *traits, GError **error)
{
    QcCamera *camera = filming->request->camera;
    gint64 scan_ns = filming->request->scan_period_ns;
    QcExposure brief = { MIN(SHORT_SCANS * scan_ns, 0.5 * exposure.time_ns), exposure.gain };
    traits->exposure_ns = exposure.time_ns;
    if (filming->info.least_exposure_ns > brief.time_ns)
        return TRUE;
    if (!qc_camera_expose(camera, brief, error))
        return FALSE;
    g_autoptr(QcImage) lit = qc_pattern_draw(QC_PATTERN_ALL_ON, &filming->request->profile->panel);
    g_autoptr(QcFilm) film = qc_film_take(filming, lit, 2 * scan_ns + traits->lag_ns, error);
    if (!film || !qc_camera_expose(camera, exposure, error))
        return FALSE;
    double response, true_ns = scan_ns * count_scans(all_on, film, traits->gamma, &response);
    if (!(response < MOST_RESPONSE))
        return qc_fail(error, QC_ERROR_CAMERA,
                       _("the pictures stay as bright when the exposure is shortened, so the "
                         "camera ignores its setting: fit a camera with manual controls"));
    /* The module's own scan is the ruler, and is only known roughly. */
    if (true_ns < (1 - OSCILLATOR_SPREAD) * exposure.time_ns)
        traits->exposure_ns = llround(true_ns);
    return TRUE;
}
