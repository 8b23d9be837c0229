/* What a camera really does, whatever it says, as measured from its pictures of a good module. */
#pragma once

#include "tests_seq/optics/capture/live.h"

typedef struct {
    gboolean measured; /* if not, the rest is 0 and the camera is taken at its word */
    double gamma;      /* the tone curve */
    gint64 period_ns;
    gint64 exposure_ns; /* when it is asked for its longest */
    gint64 latency_ns;  /* from the end of the first row's exposure to the frame's arrival */
    gint64 lag_ns;      /* by which a frame may have begun earlier than its time stamp allows */
} QcCameraTraits;

/* Needs all-on showing, and leaves it so. Fails, with the remedy, if the pictures show that the
 * exposure, gain, white balance or focus is not locked, or that the exposure is too short. */
gboolean qc_camera_measure_traits(const QcLiveHost *host, const QcLiveRequest *request,
                                  QcCameraTraits *traits, GError **error) QC_MUST_CHECK;

/* A view of @camera whose frames are sRGB and whose times can be trusted. Each frame is the mean of
 * the last @joined, so that the frames of a fast camera overlap. Borrows @camera. */
QcCamera *qc_camera_correct(QcCamera *camera, const QcCameraTraits *traits, guint joined);
/* How many frames must be joined so that each row of the display is lit twice in them. */
guint qc_camera_frames_to_join(const QcCameraInfo *info, gint64 scan_ns);
/* Scan bands only cancel if little light is lost between two frames. */
gboolean qc_camera_check_duty(gint64 exposure_ns, gint64 period_ns, guint joined, GError **error)
    QC_MUST_CHECK;
/* Develops a frame of such a camera. If it is joined from several, sets @peak to the most that each
 * sensor pixel had in any one of them; otherwise leaves it alone. */
QcImage *qc_frame_develop_joined(const QcFrame *frame, QcImage **peak, GError **error);
