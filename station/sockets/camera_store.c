#include "station/sockets/camera_store.h"

#include "common/stored_time.h"
#include "fixtures/virtual/camera/camera.h"
#include "station/sockets/socket_documents.h"

#include <math.h>

#define DOCUMENT_KIND "camera_calibration"
/* The mean over the panel; the pixels' centres, in a bright band, come to about 0.42. */
#define VIRTUAL_MEAN_LEVEL 0.26
#define TYPICAL_OVER_LEAST 1.25

static double typical(const QcLimit *limit, double fallback)
{
    if (isfinite(limit->typ))
        return limit->typ;
    if (isfinite(limit->min))
        return isfinite(limit->max) ? (limit->min + limit->max) / 2
                                    : TYPICAL_OVER_LEAST * limit->min;
    return fallback;
}

static QcCameraTraits true_traits(const QcVirtualCameraFit *fit)
{
    return (QcCameraTraits){
        .measured = TRUE,
        .gamma = fit->model->linear ? 1 : QC_GAMMA_SRGB,
        .period_ns = fit->period_ns,
        .exposure_ns = qc_virtual_camera_true_exposure_ns(fit, fit->most_exposure_ns),
        .latency_ns = fit->model->delivery_ns,
        .lag_ns = fit->model->stamp_lag_ns,
    };
}

QcCameraCalibration *qc_camera_virtual_calibration(const QcCameraSettings *settings,
                                                   const QcProfile *profile, QcSupply supply)
{
    QcVirtualCameraFit fit;
    qc_virtual_camera_choose(settings, &fit, NULL);
    qc_virtual_camera_suit(&fit, profile->panel.height);
    QcCameraTraits traits = true_traits(&fit);
    double speed = fit.speed * traits.exposure_ns / fit.most_exposure_ns;
    const QcVirtualSensor *sensor = qc_virtual_sensor();
    const QcLimit *limits = profile->modes[supply].limits;
    QcLight light = { typical(&limits[QC_FIGURE_LUMINANCE], 100),
                      typical(&limits[QC_FIGURE_CIE_X], 0.3),
                      typical(&limits[QC_FIGURE_CIE_Y], 0.32) };
    double xyz[3], rgb[3];
    qc_xyz_from_light(light.cd_m2, light.cie_x, light.cie_y, xyz);
    qc_matrix_apply(&sensor->response, xyz, rgb);
    double level = MAX(rgb[0], MAX(rgb[1], rgb[2])) * speed * fit.most_exposure_ns / QC_S;
    double gain = fmin(fmax(VIRTUAL_MEAN_LEVEL / level, sensor->least_gain), sensor->most_gain);

    QcCameraCalibration *calibration = g_new(QcCameraCalibration, 1);
    *calibration = (QcCameraCalibration){
        .width = fit.mode.width,
        .height = fit.mode.height,
        .exposure = { fit.most_exposure_ns, log(gain / sensor->least_gain) /
                                                log(sensor->most_gain / sensor->least_gain) },
        .traits = traits,
        .photometric = TRUE,
        .reference = light,
        .dark = { sensor->dark, sensor->dark, sensor->dark },
        .falloff = sensor->falloff,
        .rgb_to_xyz = qc_matrix_inverse(&sensor->response),
        .colour = TRUE,
    };
    for (guint i = 0; i < sensor->hot_count && sensor->hot[i] < fit.mode.width * fit.mode.height;
         i++)
        calibration->hot[calibration->hot_count++] = sensor->hot[i];
    for (guint i = 0; i < 9; i++)
        calibration->rgb_to_xyz.at[i / 3][i % 3] /= gain * speed;
    return calibration;
}

static char *part_of(const QcSettings *settings, guint socket, const QcProfile *profile,
                     QcSupply supply)
{
    const QcCameraSettings *camera = settings->sockets[socket - 1].camera;
    QcVirtualCameraFit fit;
    qc_virtual_camera_choose(camera, &fit, NULL);
    return g_strdup_printf("%s/%s/%s", profile->id, qc_supply_names[supply],
                           camera->source ?: fit.model->name);
}

static void judge_dates(QcCameraStatus *status)
{
    QcCameraCalibration *calibration = status->calibration;
    g_autofree char *made = qc_time_local_day(calibration->time_us);
    g_autofree char *expires = qc_time_local_day(calibration->expires_us);
    gint64 now_us = g_get_real_time();
    if (!calibration->photometric) {
        status->state = QC_CAMERA_STATE_SET_UP;
        status->words = qc_phrase("camera set up %s, not calibrated", made);
    } else if (now_us >= calibration->expires_us) {
        status->state = QC_CAMERA_STATE_EXPIRED;
        status->words = qc_phrase("camera calibration of %s expired %s", made, expires);
    } else if (now_us < calibration->time_us - G_TIME_SPAN_DAY) {
        /* A clock that has been set back would keep any calibration alive. */
        status->state = QC_CAMERA_STATE_EXPIRED;
        status->words =
            qc_phrase("camera calibration of %s is ahead of this computer's clock", made);
    } else {
        status->state = QC_CAMERA_STATE_CALIBRATED;
        status->words =
            qc_phrase("camera calibrated %s%s, valid until %s", made,
                      calibration->colour ? "" : QC_TERM(" for luminance only"), expires);
    }
    calibration->photometric = status->state == QC_CAMERA_STATE_CALIBRATED;
}

QcCameraStatus *qc_station_camera_status(QcStation *station, guint socket, const QcProfile *profile,
                                         QcSupply supply, GError **error)
{
    const QcSettings *settings = qc_station_settings(station);
    g_return_val_if_fail(socket >= 1 && socket <= settings->socket_count, NULL);
    QcCameraKind kind = settings->sockets[socket - 1].camera->kind;
    g_autoptr(QcCameraStatus) status = g_new0(QcCameraStatus, 1);
    if (kind == QC_CAMERA_NONE) {
        status->words = qc_phrase("no camera");
        return g_steal_pointer(&status);
    }
    g_autofree char *part = part_of(settings, socket, profile, supply);
    g_autoptr(QcDocument) document = NULL;
    if (!qc_socket_document_latest(station, DOCUMENT_KIND, socket, part, &document, error))
        return NULL;
    if (document) {
        status->calibration =
            qc_camera_calibration_parse("the stored calibration", document->body, error);
        if (!status->calibration)
            return NULL;
        judge_dates(status);
    } else if (kind == QC_CAMERA_VIRTUAL) {
        status->state = QC_CAMERA_STATE_CALIBRATED;
        status->calibration =
            qc_camera_virtual_calibration(settings->sockets[socket - 1].camera, profile, supply);
        status->words = qc_phrase("virtual camera, calibrated as shipped");
    } else {
        status->state = QC_CAMERA_STATE_NOT_SET_UP;
        status->words = qc_phrase("camera not set up for this module");
    }
    return g_steal_pointer(&status);
}

void qc_camera_status_free(QcCameraStatus *status)
{
    if (!status)
        return;
    g_free(status->calibration);
    g_free(status->words);
    g_free(status);
}

const char *qc_camera_state_name(QcCameraState state)
{
    static const char *const names[] = { "absent", "not_set_up", "set_up", "expired",
                                         "calibrated" };
    return names[state];
}

gboolean qc_station_camera_save(QcStation *station, guint socket, const QcProfile *profile,
                                QcSupply supply, const QcCameraCalibration *calibration,
                                GError **error)
{
    g_autofree char *part = part_of(qc_station_settings(station), socket, profile, supply);
    g_autofree char *body = qc_camera_calibration_to_text(calibration);
    /* Documents cannot be taken back, so one that would stop every later test is never stored. */
    g_autoptr(QcCameraCalibration) readable =
        qc_camera_calibration_parse("the new calibration", body, error);
    return readable && qc_socket_document_add(station, DOCUMENT_KIND, socket, part, body, error);
}
