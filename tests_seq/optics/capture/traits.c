#include "tests_seq/optics/capture/film.h"
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>

#define FIRST_PAUSE_NS (300 * QC_MS) /* for a camera whose lag is not yet known */

static gboolean find_exposure(const QcLiveHost *host, const QcLiveRequest *request,
                              QcExposure *exposure, GError **error)
{
    g_auto(QcShots) shots = { 0 };
    QcLiveRequest afresh = *request;
    afresh.calibration = NULL;
    afresh.all_on_since_ns = qc_clock_now_ns(host->clock) + FIRST_PAUSE_NS;
    qc_shots_init(&shots, &afresh, NULL);
    if (!qc_live_expose(host, &afresh, &shots, error))
        return FALSE;
    const QcShot *shot = qc_shots_get(&shots, QC_PATTERN_ALL_ON, 0);
    *exposure = shot->exposure;
    return qc_levels_show_light(shot->glance->levels) ||
           qc_fail(error, QC_ERROR_CAMERA,
                   _("the camera sees no light: seat a good module and uncover the lens"));
}

static gboolean measure_light(const QcFilming *filming, QcExposure exposure, QcCameraTraits *traits,
                              GError **error)
{
    g_autoptr(QcImage) lit = qc_pattern_draw(QC_PATTERN_ALL_ON, &filming->request->profile->panel);
    g_autoptr(QcFilm) all_on = qc_film_take(filming, lit, FIRST_PAUSE_NS, error);
    if (!all_on)
        return FALSE;
    traits->period_ns = all_on->period_ns;
    traits->gamma = filming->info.gamma;
    const QcLiveHost *host = filming->host;
    return qc_prove_locks(filming, all_on, error) &&
           qc_measure_tone_curve(filming, all_on, &traits->gamma, error) &&
           qc_measure_exposure(filming, all_on, exposure, traits, error) &&
           host->show(host->data, lit->pixels, error);
}

gboolean qc_camera_measure_traits(const QcLiveHost *host, const QcLiveRequest *request,
                                  QcCameraTraits *traits, GError **error)
{
    QcLiveRequest plain = *request;
    QcFilming filming = { host, &plain };
    QcExposure exposure;
    qc_camera_describe(request->camera, &filming.info);
    *traits = (QcCameraTraits){ .measured = TRUE, .gamma = QC_GAMMA_SRGB };
    if (!find_exposure(host, request, &exposure, error) || !qc_measure_lag(&filming, traits, error))
        return FALSE;
    g_autoptr(QcCamera) timed = plain.camera = qc_camera_correct(request->camera, traits, 1);
    return measure_light(&filming, exposure, traits, error) &&
           qc_camera_check_duty(traits->exposure_ns, traits->period_ns,
                                qc_camera_frames_to_join(&filming.info, request->scan_period_ns),
                                error);
}
