#include "tests_seq/optics/capture/shot.h"

#include "tests_seq/optics/capture/traits.h"

#include <glib/gi18n.h>

#define POLL_NS (2 * QC_MS)

QcShot *qc_shot_new(QcFrame *frame)
{
    QcShot *shot = g_new(QcShot, 1);
    *shot = (QcShot){ .frame = frame, .times = frame->times, .exposure = frame->exposure };
    return shot;
}

gboolean qc_shot_develop(QcShot *shot, GError **error)
{
    if (shot->image)
        return TRUE;
    shot->image = qc_frame_develop_joined(shot->frame, &shot->peak, error);
    if (!shot->image)
        return FALSE;
    g_clear_pointer(&shot->frame, qc_frame_free);
    shot->glance = g_new(QcGlance, 1);
    qc_glance_take(shot->image, shot->glance);
    return TRUE;
}

void qc_shot_free(QcShot *shot)
{
    if (!shot)
        return;
    qc_frame_free(shot->frame);
    g_clear_pointer(&shot->image, qc_image_unref);
    g_clear_pointer(&shot->peak, qc_image_unref);
    g_free(shot->glance);
    g_free(shot);
}

gboolean qc_live_fail_silent(GError **error)
{
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the camera sends no fresh frames, or drops too many: check its cable"));
}

gboolean qc_live_doze(const QcLiveHost *host, gint64 due_ns, gint64 period_ns, GError **error)
{
    gint64 now_ns = qc_clock_now_ns(host->clock);
    gint64 until_ns = due_ns > now_ns ? MIN(due_ns, now_ns + 2 * period_ns) : now_ns + POLL_NS;
    return host->wait_until(host->data, until_ns, error);
}

static QcFrame *await_frame(const QcLiveHost *host, QcCamera *camera, gint64 from_ns,
                            GError **error)
{
    QcCameraInfo info;
    qc_camera_describe(camera, &info);
    gint64 due_ns = qc_camera_predict(camera, from_ns).arrival_ns;
    gint64 deadline_ns = MAX(due_ns, qc_clock_now_ns(host->clock)) + QC_PATIENCE_NS +
                         QC_LATE_FRAMES * info.frame_period_ns;
    for (;;) {
        g_autoptr(QcFrame) frame = NULL;
        if (!qc_camera_poll(camera, &frame, error))
            return NULL;
        if (frame && frame->settled && frame->times.begin_ns >= from_ns)
            return g_steal_pointer(&frame);
        if (frame)
            continue;
        if (qc_clock_now_ns(host->clock) > deadline_ns) {
            qc_live_fail_silent(error);
            return NULL;
        }
        if (!qc_live_doze(host, due_ns, info.frame_period_ns, error))
            return NULL;
    }
}

QcShot *qc_live_take(const QcLiveHost *host, QcCamera *camera, gint64 from_ns, GError **error)
{
    for (guint damaged = 1; damaged <= QC_MOST_DAMAGED_FRAMES; damaged++) {
        /* Frames that are waiting already would otherwise leave the watchdog unfed. */
        if (!host->wait_until(host->data, qc_clock_now_ns(host->clock), error))
            return NULL;
        QcFrame *frame = await_frame(host, camera, from_ns, error);
        if (!frame)
            return NULL;
        g_autoptr(QcShot) shot = qc_shot_new(frame);
        if (qc_shot_develop(shot, damaged == QC_MOST_DAMAGED_FRAMES ? error : NULL))
            return g_steal_pointer(&shot);
    }
    return NULL;
}
