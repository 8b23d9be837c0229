#include "station/sockets/camera_setup.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEAST_CD_M2 1.0
#define MOST_CD_M2 10000.0
#define SRGB_AS_GAMMA 2.2
#define SAME_GAMMA 0.15

typedef struct {
    const QcRequest *request;
    const QcLight *reference; /* NULL for a set-up */
    const QcCameraCalibration *kept;
    QcCameraCalibration *found;
    QcViewFunc on_view; /* set for the live view alone */
    gpointer data;
} Work;

static gboolean on_lit(gpointer data, const QcLiveHost *host, QcCamera *camera, gint64 scan_ns,
                       GError **error)
{
    Work *work = data;
    QcLiveRequest live = {
        .camera = camera,
        .profile = work->request->profile,
        .supply = work->request->supply,
        .scan_period_ns = scan_ns,
        .calibration = work->kept,
        .all_on_since_ns = qc_clock_now_ns(host->clock),
    };
    if (work->on_view)
        return qc_live_view(host, &live, work->on_view, work->data, error);
    work->found = work->reference ? qc_camera_calibrate(host, &live, work->reference, error)
                                  : qc_camera_set_up(host, &live, error);
    return work->found != NULL;
}

static const QcCameraSettings *settings_of(QcStation *station, const QcSocket *socket)
{
    return qc_station_settings(station)->sockets[qc_socket_number(socket) - 1].camera;
}

static gboolean run(QcStation *station, QcSocket *socket, Work *work, GError **error)
{
    if (!qc_socket_check_current(socket, station, error))
        return FALSE;
    if (settings_of(station, socket)->kind == QC_CAMERA_NONE)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("socket %u has no camera: name its source under [camera] in the station file"),
            qc_socket_number(socket));
    QcCamera *camera = qc_socket_camera(socket, error);
    return camera && qc_camera_start(camera, error) &&
           qc_socket_with_lit_module(socket, work->request, on_lit, work, error);
}

/* A curve that the file names is a claim about the camera, and a wrong one is worth knowing of. */
static gboolean check_tone_curve(const QcCameraSettings *settings, double gamma, GError **error)
{
    if (isnan(settings->gamma) ||
        fabs((settings->gamma ?: SRGB_AS_GAMMA) / (gamma ?: SRGB_AS_GAMMA) - 1) < SAME_GAMMA)
        return TRUE;
    g_autofree char *named = qc_tone_curve_name(settings->gamma), *seen = qc_tone_curve_name(gamma);
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the station file says tone_curve = %s, but the pictures show %s: correct the "
                     "key, or take it out"),
                   named, seen);
}

static gboolean run_and_store(QcStation *station, QcSocket *socket, const QcRequest *request,
                              const QcLight *reference, GError **error)
{
    Work work = { request, reference };
    gboolean done =
        qc_station_allows(station, QC_MAY_SET_UP, error) && run(station, socket, &work, error);
    g_autoptr(QcCameraCalibration) found = work.found;
    if (!done || !check_tone_curve(settings_of(station, socket), found->traits.gamma, error))
        return FALSE;
    found->time_us = g_get_real_time();
    found->expires_us =
        found->time_us + settings_of(station, socket)->calibration_days * G_TIME_SPAN_DAY;
    return qc_station_camera_save(station, qc_socket_number(socket), request->profile,
                                  request->supply, found, error);
}

gboolean qc_station_camera_set_up(QcStation *station, QcSocket *socket, const QcRequest *request,
                                  GError **error)
{
    return run_and_store(station, socket, request, NULL, error);
}

gboolean qc_station_camera_calibrate(QcStation *station, QcSocket *socket, const QcRequest *request,
                                     const QcLight *reference, GError **error)
{
    double x = reference->cie_x, y = reference->cie_y;
    if (!(reference->cd_m2 >= LEAST_CD_M2 && reference->cd_m2 <= MOST_CD_M2))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the reference's luminance must be from %.0f to %.0f cd/m2"), LEAST_CD_M2,
                       MOST_CD_M2);
    if (!(isnan(x) && isnan(y)) && !(x > 0 && y > 0 && x + y <= 1))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("CIE x and y go together; each must be above 0, and their sum at most 1"));
    return run_and_store(station, socket, request, reference, error);
}

gboolean qc_station_camera_view(QcStation *station, QcSocket *socket, const QcRequest *request,
                                QcViewFunc on_view, gpointer data, GError **error)
{
    g_autoptr(QcCameraStatus) status = qc_station_camera_status(
        station, qc_socket_number(socket), request->profile, request->supply, error);
    if (!status)
        return FALSE;
    Work work = { request, .kept = status->calibration, .on_view = on_view, .data = data };
    g_autoptr(GError) cause = NULL;
    if (run(station, socket, &work, &cause) || g_error_matches(cause, QC_ERROR, QC_ERROR_ABORTED))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}
