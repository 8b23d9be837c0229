/* The camera check of a lit module: shows the patterns, takes a fresh frame of each, and judges
 * them on a worker thread. */
#pragma once

#include "fixtures/camera/camera.h"
#include "tests_seq/profile/profile.h"

typedef struct QcCameraCalibration QcCameraCalibration;

/* What the check needs of the test that runs it. An error from a callback is passed on as it is. */
typedef struct {
    /* @lit has a byte for each display pixel, row by row, non-zero where lit. Returns once the
     * glass shows it. */
    gboolean (*show)(gpointer data, const guint8 *lit, GError **error);
    /* The only way that the check waits. */
    gboolean (*wait_until)(gpointer data, gint64 time_ns, GError **error);
    QcClock *clock;
    gpointer data;
    /* Shows the opposite of the last picture until the next show(). NULL where that is no quicker.
     */
    gboolean (*invert)(gpointer data, GError **error);
} QcLiveHost;

/* When dirt could explain all that was found, the check ends in the error "dirt" if... */
typedef enum {
    QC_CLEAN_IF_SEEN,     /* ...the side light shows it */
    QC_CLEAN_IF_POSSIBLE, /* ...that, or there is no side-lit picture to rule it out */
    QC_CLEAN_NEVER,       /* never: the operator has cleaned the glass, and says so */
} QcCleaning;

typedef struct {
    QcCamera *camera; /* started */
    const QcProfile *profile;
    QcSupply supply;
    gint64 scan_period_ns;                  /* nominal */
    const QcCameraCalibration *calibration; /* NULL: the exposure is searched for, which is slow */
    gboolean judge_light;                   /* FALSE: luminance and colour are only recorded */
    const char *step;
    gint64 all_on_since_ns; /* every pixel has been lit, and its light steady, since then */
    QcImage *glass;         /* from qc_live_take_glass(), or NULL */
    QcCleaning cleaning;
} QcLiveRequest;

typedef struct QcLive QcLive;

/* Call before power-up: starts the camera and sets the kept exposure, so that it is in force by
 * the time the glass is lit. @calibration may be NULL. */
gboolean qc_live_prepare(QcCamera *camera, const QcCameraCalibration *calibration, GError **error)
    QC_MUST_CHECK;

/* The unlit panel under the side light, which has been on since @since_ns. Of @request it uses the
 * camera and the calibration. */
QcImage *qc_live_take_glass(const QcLiveHost *host, const QcLiveRequest *request, gint64 since_ns,
                            GError **error);

/* Returns when the module is no longer needed; some pattern other than all-on is left showing.
 * The profile and the calibration must outlive the result. */
QcLive *qc_live_capture(const QcLiveHost *host, const QcLiveRequest *request, GError **error);
/* Waits for the analysis, then adds the defects, "uniformity", "worst_contrast", "luminance",
 * "cie_x", "cie_y" and the attachments to @record. If no picture shows any light it sets
 * @nothing_lit and adds no defect, only the picture and the four measurements as not run: the
 * caller knows from the current whose fault that is. A frozen camera, a stale frame or a picture
 * that cannot be judged is QC_ERROR_CAMERA, here or from the capture, and adds nothing; for dirt it
 * adds the pictures. Call once. */
gboolean qc_live_finish(QcLive *live, QcRecord *record, gboolean *nothing_lit, GError **error)
    QC_MUST_CHECK;
/* Finished or not. */
void qc_live_free(QcLive *live);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcLive, qc_live_free)

/* The least time from all_on_since_ns to the end of a capture with this camera, whose frames come
 * on a fixed beat, if each show() takes @write_ns. */
gint64 qc_live_floor_ns(const QcLiveRequest *request, gint64 write_ns);
