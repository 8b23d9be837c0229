/* The frames of one live check, and the steps that take and examine them. Private to the live
 * check and the calibration. */
#pragma once

#include "tests_seq/optics/analysis.h"
#include "tests_seq/optics/capture/calibration.h"
#include "tests_seq/optics/capture/frame_gaps.h"
#include "tests_seq/optics/capture/shot.h"
#include "tests_seq/optics/measure/sampler.h"

/* The marker is shown last and taken twice. Its second frame is the witness: it proves that the
 * camera was still alive and up to date after the last frame that is judged. */
#define QC_LAST_PATTERN QC_PATTERN_MARKER

typedef struct {
    QcCamera *camera; /* the request's, corrected */
    QcCameraInfo info;
    guint joined;            /* the camera's own frames in each shot */
    gint64 span_ns, scan_ns; /* so many frame periods; the display's nominal scan */
    gboolean rolling, scans_columns;
    guint all_on_wanted;

    GPtrArray *of[QC_PATTERN_COUNT]; /* of QcShot */
    /* All-on at the calibrated gain, developed, if the patterns had to be taken at another. */
    GPtrArray *meter;
    /* At the kept exposure, all-on was too bright to be stray light. */
    gboolean plainly_lit;
} QcShots;

/* With @traits NULL, those of the request's calibration hold. */
void qc_shots_init(QcShots *shots, const QcLiveRequest *request, const QcCameraTraits *traits);
void qc_shots_clear(QcShots *shots);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcShots, qc_shots_clear)
QcShot *qc_shots_get(const QcShots *shots, QcPattern pattern, guint index);
gboolean qc_shots_develop(QcShots *shots, QcPattern pattern, GError **error) QC_MUST_CHECK;

/* The centres of the first @count display pixels of row @y. Free them with g_free(). */
QcPoint *qc_row_centres(const QcGrid *grid, guint y, guint count);

/* live_exposure.c. Starts from the kept exposure and corrects it if this module's light calls for
 * that. Leaves the first all-on shot, and perhaps the meter shots, in @shots. */
gboolean qc_live_expose(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                        GError **error) QC_MUST_CHECK;
/* live_capture.c. Takes the rest. Calls @on_all_on, which may be NULL, once the all-on shots are
 * complete; it never touches them after that. */
gboolean qc_live_shoot(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                       GHookFunc on_all_on, gpointer data, GError **error) QC_MUST_CHECK;

/* live_freshness.c. Fails on developed shots that no module could have caused: a frozen or lagging
 * camera's. */
gboolean qc_shots_check_fresh(const QcShots *shots, GError **error) QC_MUST_CHECK;

/* live_bands.c. How much brighter the scan bands have left each display pixel in the mean of the
 * all-on frames, row by row. Where frames are joined under a global shutter, also sets
 * @doubts for each scanned line. */
void qc_shots_measure_bands(const QcShots *shots, const QcPanelSpec *panel, const QcGrid *grid,
                            float *factors, QcGapDoubt *doubts);

/* live_analysis.c. Develops, checks, corrects and analyses, with the request's calibration and
 * side-lit picture if it has them. */
QcAnalysis *qc_shots_analyse(QcShots *shots, const QcLiveRequest *request, GError **error);

/* live_photometry.c. The camera's response at a point of the picture, by the flat field. */
double qc_flat_response(const QcCameraCalibration *calibration, QcPoint point);
/* @image has the size of the calibration. */
void qc_mend_hot_pixels(QcImage *image, const QcCameraCalibration *calibration);
/* Linear red, green and blue per second of exposure over the panel's whole area, gaps included, as
 * if every pixel worked. FALSE if the analysis has no luminance to go by. */
gboolean qc_shots_measure_rgb(const QcShots *shots, const QcAnalysis *analysis,
                              const QcCameraCalibration *calibration, double rgb[3]);
/* NAN for whatever @calibration, which may be NULL, cannot give. @in_gamut is FALSE if a channel
 * was empty: the true colour then lies further out than the one returned. */
QcLight qc_shots_measure_light(const QcShots *shots, const QcAnalysis *analysis,
                               const QcCameraCalibration *calibration, gboolean *in_gamut);
gboolean qc_rgb_in_gamut(const double rgb[3]);
