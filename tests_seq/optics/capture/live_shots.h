/* The frames of one live check, and the steps that take and examine them. Private to the live
 * check and the calibration. */
#pragma once

#include "tests_seq/optics/analysis.h"
#include "tests_seq/optics/capture/calibration.h"

/* The marker is shown last and taken twice. Its second frame is the witness: it proves that the
 * camera was still alive and up to date after the last frame that is judged. */
#define QC_LAST_PATTERN QC_PATTERN_MARKER

typedef struct {
    QcFrame *frame; /* NULL once developed */
    QcImage *image;
    QcFrameTimes times;
    QcExposure exposure;
} QcShot;

/* Takes @frame. */
QcShot *qc_shot_new(QcFrame *frame);
/* Does nothing the second time. */
gboolean qc_shot_develop(QcShot *shot, GError **error) QC_MUST_CHECK;
void qc_shot_free(QcShot *shot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcShot, qc_shot_free)

typedef struct {
    GPtrArray *of[QC_PATTERN_COUNT]; /* of QcShot */
    /* All-on at the calibrated gain, developed, if the patterns had to be taken at another. */
    GPtrArray *meter;
    /* At the kept exposure, all-on was too bright to be stray light. */
    gboolean plainly_lit;
} QcShots;

void qc_shots_init(QcShots *shots);
void qc_shots_clear(QcShots *shots);
QcShot *qc_shots_get(const QcShots *shots, QcPattern pattern, guint index);
gboolean qc_shots_develop(QcShots *shots, QcPattern pattern, GError **error) QC_MUST_CHECK;

/* How many frames of all-on are averaged. */
guint qc_live_all_on_frames(gint64 scan_ns, gint64 period_ns);
/* The next frame with a settled exposure that began at or after @from_ns, developed. */
QcShot *qc_live_take(const QcLiveHost *host, QcCamera *camera, gint64 from_ns, GError **error);

/* Linear levels of the brightest channel. */
typedef struct {
    double lit;        /* all but the brightest 0.5 % of the picture are below this */
    double background; /* the darkest 1 % are below this */
} QcLevels;
QcLevels qc_picture_levels(const QcImage *picture);
gboolean qc_levels_show_light(QcLevels levels);

/* Starts from the kept exposure and corrects it if this module's light calls for that. Leaves the
 * first all-on shot, and perhaps the meter shots, in @shots. */
gboolean qc_live_expose(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                        GError **error) QC_MUST_CHECK;
/* Takes the rest. Calls @on_all_on, which may be NULL, once the all-on shots are complete; it never
 * touches them after that. */
gboolean qc_live_shoot(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                       GHookFunc on_all_on, gpointer data, GError **error) QC_MUST_CHECK;

/* Whether two pictures have the same things lit, scan bands aside. */
gboolean qc_pictures_alike(const QcImage *first, const QcImage *second);
/* Fails on developed shots that no module could have caused: a frozen or lagging camera's. */
gboolean qc_shots_check_fresh(const QcShots *shots, GError **error) QC_MUST_CHECK;

/* A QcFlatField that owns its cells; release them with g_free(). */
typedef struct {
    guint columns, rows;
    float *cells;
} QcResponse;
/* 1 everywhere. */
QcResponse qc_response_new(guint columns, guint rows);
/* How much brighter the scan bands have left each part of the averaged all-on frames. @analysis
 * must have a luminance. */
QcResponse qc_shots_measure_bands(const QcShots *shots, const QcAnalysis *analysis);
/* Of the nearest sensor pixel. */
gsize qc_picture_index(const QcImage *picture, QcPoint point);

/* Develops, checks, corrects and analyses. @calibration may be NULL. */
QcAnalysis *qc_shots_analyse(QcShots *shots, const QcProfile *profile,
                             const QcCameraCalibration *calibration, GError **error);

/* The camera's response at a point of the picture, by the flat field. */
double qc_flat_response(const QcCameraCalibration *calibration, QcPoint point);
/* Linear red, green and blue per second of exposure over the panel's whole area, gaps included, as
 * if every pixel worked. FALSE if the analysis has no luminance to go by. */
gboolean qc_shots_measure_rgb(const QcShots *shots, const QcAnalysis *analysis,
                              const QcCameraCalibration *calibration, double rgb[3]);
/* NAN for whatever @calibration, which may be NULL, cannot give. @in_gamut is FALSE if a channel
 * was empty: the true colour then lies further out than the one returned. */
QcLight qc_shots_measure_light(const QcShots *shots, const QcAnalysis *analysis,
                               const QcCameraCalibration *calibration, gboolean *in_gamut);
gboolean qc_rgb_in_gamut(const double rgb[3]);
