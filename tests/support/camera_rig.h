/* The virtual camera over a bare glass with no bench beneath it, so that a test can choose the scan
 * period, each pixel's light and the camera's misbehaviour. */
#pragma once

#include "fixtures/virtual/camera/camera.h"
#include "tests_seq/optics/capture/calibration.h"

typedef struct {
    QcCamera seam; /* passes the virtual camera through, with the faults below */
    QcClock *clock;
    QcCameraSettings *settings;
    QcVirtualCamera *lens;
    QcCamera *sound;
    QcProfile *profile;
    QcCameraCalibration *calibration; /* starts as the virtual bench's */
    QcLiveHost host;
    QcLiveRequest request;

    /* Change these before seating. */
    QcVirtualScene scene;
    QcVirtualHabits habits;
    gboolean side_light;

    /* The module: change these after seating. */
    QcLight light;
    gint64 scan_ns, write_ns;
    float *efficiency; /* of each pixel, about 1 */
    gboolean deaf;     /* stays all-on */

    /* The camera, by the number of the frame since the glass lit. */
    guint lag_frames;  /* each frame has the picture of one so much older */
    guint stale_frame; /* this one alone has the picture of the third before it; 0: none */
    guint drop_frame;  /* is lost; 0: none */
    gboolean silent;
    gint64 abort_ns; /* wait_until() fails from then on; 0: never */

    GPtrArray *frames;
    gint64 period_ns;
    guint shows;
    gint64 capture_ns; /* what the last capture took */
} QcCameraRig;

QcCameraRig *qc_camera_rig_new(const char *module,
                               const char *camera /* keys of [camera], or NULL */);
void qc_camera_rig_free(QcCameraRig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCameraRig, qc_camera_rig_free)

/* A good unit with the datasheet's light and an oscillator within 10 %; clears the faults. */
void qc_camera_rig_seat(QcCameraRig *rig, guint32 seed);
/* Prepares the camera, waits as a power-up would, and lights every pixel. */
void qc_camera_rig_light(QcCameraRig *rig);
/* Capture and finish, on a lit glass. NULL with @error set, or if nothing was lit. */
QcRecord *qc_camera_rig_check(QcCameraRig *rig, GError **error);
/* Both of those. */
QcRecord *qc_camera_rig_test(QcCameraRig *rig, GError **error);
