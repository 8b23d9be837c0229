/* Shows the patterns and collects their frames. The next pattern is written as soon as an exposure
 * is expected to have ended, and a frame is kept only if its own times, once it has arrived, lie
 * within its pattern's showing. A pattern that misses its frame is shown again, without overlap. */
#include "tests_seq/optics/capture/live_shots.h"

#include <glib/gi18n.h>
#include <math.h>

#define AVERAGED_SCANS 22 /* 20 of an oscillator that is 10 % slow, for bands under 5 % */
#define LEAST_AVERAGED_FRAMES 3
#define POLL_NS (2 * QC_MS)
#define PATIENCE_NS (500 * QC_MS)
#define LATE_FRAMES 3
#define LONGEST_LAG_NS QC_S

typedef struct {
    gint64 from_ns, until_ns;
    guint wanted;
    gboolean complete;
} Showing;

typedef struct {
    const QcLiveHost *host;
    const QcLiveRequest *request;
    gint64 period_ns;
    QcShots *shots;
    Showing showings[QC_PATTERN_COUNT];
    GHookFunc on_all_on;
    gpointer data;
} Capture;

guint qc_live_all_on_frames(gint64 scan_ns, gint64 period_ns)
{
    gint64 frames = (AVERAGED_SCANS * scan_ns + period_ns - 1) / period_ns;
    return CLAMP(frames, LEAST_AVERAGED_FRAMES, QC_MAX_FRAMES);
}

static guint frames_wanted(QcPattern pattern, gint64 scan_ns, gint64 period_ns)
{
    if (pattern == QC_PATTERN_ALL_ON)
        return qc_live_all_on_frames(scan_ns, period_ns);
    return pattern == QC_LAST_PATTERN ? 2 : 1;
}

static gboolean fail_silent(GError **error)
{
    return qc_fail(error, QC_ERROR_CAMERA,
                   _("the camera sends no fresh frames, or drops too many: check its cable"));
}

/* Until @due_ns, or for a moment if that has passed, but never so long that frames pile up. */
static gboolean doze(const QcLiveHost *host, gint64 due_ns, gint64 period_ns, GError **error)
{
    gint64 now_ns = qc_clock_now_ns(host->clock);
    gint64 until_ns = due_ns > now_ns ? MIN(due_ns, now_ns + 2 * period_ns) : now_ns + POLL_NS;
    return host->wait_until(host->data, until_ns, error);
}

QcShot *qc_live_take(const QcLiveHost *host, QcCamera *camera, gint64 from_ns, GError **error)
{
    QcCameraInfo info;
    qc_camera_describe(camera, &info);
    gint64 due_ns = qc_camera_predict(camera, from_ns).arrival_ns;
    gint64 deadline_ns = MAX(due_ns, qc_clock_now_ns(host->clock)) + PATIENCE_NS +
                         LATE_FRAMES * info.frame_period_ns;
    for (;;) {
        g_autoptr(QcFrame) frame = NULL;
        if (!qc_camera_poll(camera, &frame, error))
            return NULL;
        if (frame && frame->settled && frame->times.begin_ns >= from_ns) {
            g_autoptr(QcShot) shot = qc_shot_new(g_steal_pointer(&frame));
            return qc_shot_develop(shot, error) ? g_steal_pointer(&shot) : NULL;
        }
        if (frame)
            continue;
        if (qc_clock_now_ns(host->clock) > deadline_ns) {
            fail_silent(error);
            return NULL;
        }
        if (!doze(host, due_ns, info.frame_period_ns, error))
            return NULL;
    }
}

static void keep(Capture *capture, QcPattern pattern, QcFrame *frame)
{
    GPtrArray *shots = capture->shots->of[pattern];
    Showing *showing = &capture->showings[pattern];
    /* Bands cancel only over an unbroken run of frames. */
    if (pattern == QC_PATTERN_ALL_ON && shots->len > 0) {
        const QcShot *previous = shots->pdata[shots->len - 1];
        if (frame->times.begin_ns - previous->times.begin_ns > 3 * capture->period_ns / 2)
            g_ptr_array_set_size(shots, 0);
    }
    g_ptr_array_add(shots, qc_shot_new(frame));
    showing->complete = shots->len == showing->wanted;
    if (showing->complete && pattern == QC_PATTERN_ALL_ON && capture->on_all_on)
        capture->on_all_on(capture->data);
}

static gboolean collect_frames(Capture *capture, GError **error)
{
    for (;;) {
        g_autoptr(QcFrame) frame = NULL;
        if (!qc_camera_poll(capture->request->camera, &frame, error))
            return FALSE;
        if (!frame)
            return TRUE;
        for (QcPattern pattern = 0; frame && pattern < QC_PATTERN_COUNT; pattern++) {
            const Showing *showing = &capture->showings[pattern];
            if (frame->settled && !showing->complete && frame->times.begin_ns >= showing->from_ns &&
                frame->times.end_ns <= showing->until_ns)
                keep(capture, pattern, g_steal_pointer(&frame));
        }
    }
}

static gboolean show(Capture *capture, QcPattern pattern, GError **error)
{
    const QcLiveHost *host = capture->host;
    g_autoptr(QcImage) bitmap = qc_pattern_draw(pattern, &capture->request->profile->panel);
    for (QcPattern other = 0; other < QC_PATTERN_COUNT; other++) {
        Showing *showing = &capture->showings[other];
        showing->until_ns = MIN(showing->until_ns, qc_clock_now_ns(host->clock));
    }
    if (!host->show(host->data, bitmap->pixels, error))
        return FALSE;
    Showing *showing = &capture->showings[pattern];
    showing->from_ns = qc_clock_now_ns(host->clock);
    showing->until_ns = G_MAXINT64;
    showing->complete = FALSE;
    g_ptr_array_set_size(capture->shots->of[pattern], 0);
    return TRUE;
}

/* The expected times of the last frame that @pattern still needs. */
static QcFrameTimes expect_last(const Capture *capture, QcPattern pattern)
{
    const Showing *showing = &capture->showings[pattern];
    const GPtrArray *shots = capture->shots->of[pattern];
    gint64 from_ns = showing->from_ns;
    if (shots->len > 0)
        from_ns = ((QcShot *)shots->pdata[shots->len - 1])->times.begin_ns + capture->period_ns / 2;
    QcFrameTimes times = qc_camera_predict(capture->request->camera, from_ns);
    gint64 later_ns = (showing->wanted - shots->len - 1) * capture->period_ns;
    return (QcFrameTimes){ times.begin_ns + later_ns, times.end_ns + later_ns,
                           times.arrival_ns + later_ns };
}

static gboolean await_exposure(Capture *capture, QcPattern pattern, GError **error)
{
    gint64 end_ns = expect_last(capture, pattern).end_ns;
    while (collect_frames(capture, error)) {
        if (capture->showings[pattern].complete || qc_clock_now_ns(capture->host->clock) >= end_ns)
            return TRUE;
        if (!doze(capture->host, end_ns, capture->period_ns, error))
            break;
    }
    return FALSE;
}

static gboolean await_arrival(Capture *capture, QcPattern pattern, GError **error)
{
    const Showing *showing = &capture->showings[pattern];
    if (showing->complete)
        return TRUE;
    gint64 due_ns = expect_last(capture, pattern).arrival_ns;
    gint64 deadline_ns = due_ns + PATIENCE_NS + LATE_FRAMES * showing->wanted * capture->period_ns;
    while (collect_frames(capture, error)) {
        if (showing->complete)
            return TRUE;
        if (qc_clock_now_ns(capture->host->clock) > deadline_ns)
            return fail_silent(error);
        if (!doze(capture->host, due_ns, capture->period_ns, error))
            break;
    }
    return FALSE;
}

static gboolean shoot_overlapped(Capture *capture, GError **error)
{
    for (QcPattern pattern = 0; pattern < QC_LAST_PATTERN; pattern++) {
        if (!await_exposure(capture, pattern, error) || !show(capture, pattern + 1, error))
            return FALSE;
    }
    return await_arrival(capture, QC_LAST_PATTERN, error);
}

static gboolean shoot_missed(Capture *capture, GError **error)
{
    gboolean any = FALSE;
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (capture->showings[pattern].complete && !(any && pattern == QC_LAST_PATTERN))
            continue;
        any = TRUE;
        if (!show(capture, pattern, error) || !await_arrival(capture, pattern, error))
            return FALSE;
    }
    return TRUE;
}

/* A picture that has not changed since all-on means a module that ignores its bus, or a camera that
 * lags by more than the whole capture. Only waiting tells them apart, so the witness is retaken. */
static gboolean outwait_lag(Capture *capture, const QcImage *all_on, GError **error)
{
    QcShot *witness = qc_shots_get(capture->shots, QC_LAST_PATTERN, 1);
    if (!qc_shot_develop(witness, error))
        return FALSE;
    if (!qc_levels_show_light(qc_picture_levels(all_on)) ||
        !qc_pictures_alike(all_on, witness->image))
        return TRUE;
    QcShot *later = qc_live_take(capture->host, capture->request->camera,
                                 witness->times.begin_ns + LONGEST_LAG_NS, error);
    if (!later)
        return FALSE;
    g_ptr_array_remove_index(capture->shots->of[QC_LAST_PATTERN], 1);
    g_ptr_array_add(capture->shots->of[QC_LAST_PATTERN], later);
    return TRUE;
}

gboolean qc_live_shoot(const QcLiveHost *host, const QcLiveRequest *request, QcShots *shots,
                       GHookFunc on_all_on, gpointer data, GError **error)
{
    QcCameraInfo info;
    qc_camera_describe(request->camera, &info);
    Capture capture = { host,        request, info.frame_period_ns, shots, .on_all_on = on_all_on,
                        .data = data };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        capture.showings[pattern].from_ns = G_MAXINT64;
        capture.showings[pattern].wanted =
            frames_wanted(pattern, request->scan_period_ns, info.frame_period_ns);
    }
    capture.showings[QC_PATTERN_ALL_ON].from_ns = request->all_on_since_ns;
    capture.showings[QC_PATTERN_ALL_ON].until_ns = G_MAXINT64;
    g_autoptr(QcImage) all_on = qc_image_ref(qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->image);
    return shoot_overlapped(&capture, error) && shoot_missed(&capture, error) &&
           outwait_lag(&capture, all_on, error);
}

gint64 qc_live_floor_ns(const QcLiveRequest *request, gint64 write_ns)
{
    QcCameraInfo info;
    qc_camera_describe(request->camera, &info);
    QcFrameTimes times = qc_camera_predict(request->camera, request->all_on_since_ns);
    gint64 period_ns = info.frame_period_ns;
    gint64 frames_per_write =
        (write_ns + times.end_ns - times.begin_ns + period_ns - 1) / period_ns;
    gint64 frames = (QC_PATTERN_COUNT - 1) * frames_per_write;
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        frames += frames_wanted(pattern, request->scan_period_ns, period_ns) - 1;
    return frames * period_ns + times.arrival_ns - times.begin_ns;
}
