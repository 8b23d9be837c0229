/* A run of a camera's own frames of one steady pattern, long enough for the scan bands to cancel,
 * and kept as samples. For the measuring of a camera's traits. */
#pragma once

#include "tests_seq/optics/capture/traits.h"
#include "tests_seq/optics/patterns.h"

typedef struct {
    guint8 rgb[3];
    guint8 beside; /* the green of a sensor pixel nearby, in the same row */
} QcFilmSample;

typedef struct {
    guint frames, count;
    QcFilmSample *samples; /* frame by frame */
    gint64 period_ns;      /* as the frames arrived */
} QcFilm;

typedef struct {
    const QcLiveHost *host;
    const QcLiveRequest *request; /* its camera's frames are neither joined nor re-encoded */
    QcCameraInfo info;
} QcFilming;

/* Shows @lit, and films it after @pause_ns. */
QcFilm *qc_film_take(const QcFilming *filming, const QcImage *lit, gint64 pause_ns, GError **error);
QcFilm *qc_film_pattern(const QcFilming *filming, QcPattern pattern, GError **error);
void qc_film_free(QcFilm *film);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcFilm, qc_film_free)

/* Each sample's green over the frames, by the tone curve @linear. Free it with g_free(). */
float *qc_film_mean(const QcFilm *film, const float *linear);
/* The level of the brightest samples of such a mean. */
float qc_film_lit_level(const QcFilm *film, const float *mean);

/* The parts of qc_camera_measure_traits(). */
gboolean qc_measure_lag(const QcFilming *filming, QcCameraTraits *traits, GError **error)
    QC_MUST_CHECK;
gboolean qc_prove_locks(const QcFilming *filming, const QcFilm *all_on, GError **error)
    QC_MUST_CHECK;
/* Leaves @gamma alone if the pictures are too sharp to tell. */
gboolean qc_measure_tone_curve(const QcFilming *filming, const QcFilm *all_on, double *gamma,
                               GError **error) QC_MUST_CHECK;
/* @all_on was filmed at @exposure, which is in force again afterwards. */
gboolean qc_measure_exposure(const QcFilming *filming, const QcFilm *all_on, QcExposure exposure,
                             QcCameraTraits *traits, GError **error) QC_MUST_CHECK;
