/* What set-up and calibration learn about one camera looking at one type of module. */
#pragma once

#include "tests_seq/optics/capture/traits.h"

#define QC_MAX_HOT_PIXELS 256

/* A luminance meter's reading of a module with every pixel lit. */
typedef struct {
    double cd_m2, cie_x, cie_y;
} QcLight;

struct QcCameraCalibration {
    /* From set-up. */
    guint width, height; /* of the camera's pictures */
    QcExposure exposure;
    QcCameraTraits traits;
    /* The rest is from calibration, and holds only at that gain. */
    gboolean photometric;
    gint64 time_us, expires_us; /* since 1970 in UTC */
    QcLight reference;
    /* The dark frame: its level in linear red, green and blue, and its hot pixels. */
    double dark[3];
    guint hot_count;
    guint32 hot[QC_MAX_HOT_PIXELS]; /* y * width + x */
    /* The flat field: 1 - falloff * r^2, where r is 1 in the picture's corners. */
    double falloff;
    /* From linear red, green and blue per second of exposure to the meter's X, Y and Z. */
    QcMatrix rgb_to_xyz;
    gboolean colour; /* FALSE for a grey camera, or glass of a colour outside the camera's gamut */
};

/* Plain data: copy it by assignment, free it with g_free(). */
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCameraCalibration, g_free)

char *qc_camera_calibration_to_text(const QcCameraCalibration *calibration);
/* @name is for error messages. */
QcCameraCalibration *qc_camera_calibration_parse(const char *name, const char *text,
                                                 GError **error);

/* Both need a good module, showing all-on, and ignore the calibration in @request. */

/* Measures the camera's traits, finds the exposure, and proves them by judging the module's
 * pictures. */
QcCameraCalibration *qc_camera_set_up(const QcLiveHost *host, const QcLiveRequest *request,
                                      GError **error);
/* The same, then the dark frame, flat field and matrix. A reference with NAN for x and y calibrates
 * the luminance alone. The caller sets the dates. */
QcCameraCalibration *qc_camera_calibrate(const QcLiveHost *host, const QcLiveRequest *request,
                                         const QcLight *reference, GError **error);
