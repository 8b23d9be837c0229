/* Shows the patterns and collects their frames. The next pattern is written as soon as an exposure
 * is expected to have ended, and a frame is kept only if its own times, once it has arrived, lie
 * within its pattern's showing. A pattern that misses its frame is shown again, without overlap. */
#include "tests_seq/optics/capture/live_shots.h"

#define LONGEST_LAG_NS QC_S

typedef struct {
    gint64 from_ns, until_ns;
    guint wanted;
    gboolean complete;
} Showing;

typedef struct {
    const QcLiveHost *host;
    const QcLiveRequest *request;
    QcShots *shots;
    guint damaged;
    Showing showings[QC_PATTERN_COUNT];
    GHookFunc on_all_on;
    gpointer data;
} Capture;

static guint shots_wanted(const QcShots *shots, QcPattern pattern)
{
    if (pattern == QC_PATTERN_ALL_ON)
        return shots->all_on_wanted;
    return pattern == QC_LAST_PATTERN ? 2 : 1;
}

/* From the start of one of a pattern's shots to that of the next. The witness may share most of its
 * frames with the shot before it. */
static gint64 spacing_ns(const QcShots *shots, QcPattern pattern)
{
    return pattern == QC_PATTERN_ALL_ON ? shots->span_ns : shots->info.frame_period_ns;
}

/* The earliest that the next shot of @pattern may begin. */
static gint64 next_begin_ns(const Capture *capture, QcPattern pattern)
{
    const QcShots *shots = capture->shots;
    guint count = shots->of[pattern]->len;
    if (count == 0)
        return capture->showings[pattern].from_ns;
    return qc_shots_get(shots, pattern, count - 1)->times.begin_ns + spacing_ns(shots, pattern) -
           shots->info.frame_period_ns / 2;
}

static gboolean keep(Capture *capture, QcPattern pattern, QcFrame *frame, GError **error)
{
    GPtrArray *kept = capture->shots->of[pattern];
    Showing *showing = &capture->showings[pattern];
    g_autoptr(QcShot) shot = qc_shot_new(frame);
    /* Damage shows only in decoding, which must come while the pattern can still be retaken. */
    gboolean last_try = capture->damaged == QC_MOST_DAMAGED_FRAMES;
    if (capture->shots->info.compressed && !qc_shot_develop(shot, last_try ? error : NULL)) {
        capture->damaged++;
        return !last_try;
    }
    /* Bands cancel only over an unbroken run of frames. */
    if (pattern == QC_PATTERN_ALL_ON && kept->len > 0 &&
        shot->times.begin_ns >
            next_begin_ns(capture, pattern) + capture->shots->info.frame_period_ns)
        g_ptr_array_set_size(kept, 0);
    g_ptr_array_add(kept, g_steal_pointer(&shot));
    showing->complete = kept->len == showing->wanted;
    if (showing->complete && pattern == QC_PATTERN_ALL_ON && capture->on_all_on)
        capture->on_all_on(capture->data);
    return TRUE;
}

static gboolean collect_frames(Capture *capture, GError **error)
{
    for (;;) {
        g_autoptr(QcFrame) frame = NULL;
        if (!qc_camera_poll(capture->shots->camera, &frame, error))
            return FALSE;
        if (!frame)
            return TRUE;
        for (QcPattern pattern = 0; frame && pattern < QC_PATTERN_COUNT; pattern++) {
            const Showing *showing = &capture->showings[pattern];
            if (frame->settled && !showing->complete &&
                frame->times.begin_ns >= next_begin_ns(capture, pattern) &&
                frame->times.end_ns <= showing->until_ns &&
                !keep(capture, pattern, g_steal_pointer(&frame), error))
                return FALSE;
        }
    }
}

/* @opposite: the glass now shows the opposite of @pattern. */
static gboolean show(Capture *capture, QcPattern pattern, gboolean opposite, GError **error)
{
    const QcLiveHost *host = capture->host;
    g_autoptr(QcImage) bitmap = qc_pattern_draw(pattern, &capture->request->profile->panel);
    for (QcPattern other = 0; other < QC_PATTERN_COUNT; other++) {
        Showing *showing = &capture->showings[other];
        showing->until_ns = MIN(showing->until_ns, qc_clock_now_ns(host->clock));
    }
    if (!(opposite && host->invert ? host->invert(host->data, error)
                                   : host->show(host->data, bitmap->pixels, error)))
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
    const QcShots *shots = capture->shots;
    QcFrameTimes times = qc_camera_predict(shots->camera, next_begin_ns(capture, pattern));
    guint later = capture->showings[pattern].wanted - shots->of[pattern]->len - 1;
    gint64 later_ns = later * spacing_ns(shots, pattern);
    return (QcFrameTimes){ times.begin_ns + later_ns, times.end_ns + later_ns,
                           times.arrival_ns + later_ns };
}

static gboolean await_exposure(Capture *capture, QcPattern pattern, GError **error)
{
    gint64 end_ns = expect_last(capture, pattern).end_ns;
    while (collect_frames(capture, error)) {
        if (capture->showings[pattern].complete || qc_clock_now_ns(capture->host->clock) >= end_ns)
            return TRUE;
        if (!qc_live_doze(capture->host, end_ns, capture->shots->info.frame_period_ns, error))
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
    gint64 deadline_ns =
        due_ns + QC_PATIENCE_NS + QC_LATE_FRAMES * showing->wanted * capture->shots->span_ns;
    while (collect_frames(capture, error)) {
        if (showing->complete)
            return TRUE;
        if (qc_clock_now_ns(capture->host->clock) > deadline_ns)
            return qc_live_fail_silent(error);
        if (!qc_live_doze(capture->host, due_ns, capture->shots->info.frame_period_ns, error))
            break;
    }
    return FALSE;
}

/* Both checkerboards are written, so that each cell of the RAM is seen to hold a 1 and a 0. */
static gboolean shoot_overlapped(Capture *capture, GError **error)
{
    for (QcPattern pattern = 0; pattern < QC_LAST_PATTERN; pattern++) {
        if (!await_exposure(capture, pattern, error) ||
            !show(capture, pattern + 1, pattern == QC_PATTERN_ALL_ON, error))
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
        if (!show(capture, pattern, FALSE, error) || !await_arrival(capture, pattern, error))
            return FALSE;
    }
    return TRUE;
}

/* A picture that has not changed since all-on means a module that ignores its bus, or a camera that
 * lags by more than the whole capture. Only waiting tells them apart, so the witness is retaken. */
static gboolean outwait_lag(Capture *capture, const QcGlance *all_on, GError **error)
{
    QcShot *witness = qc_shots_get(capture->shots, QC_LAST_PATTERN, 1);
    if (!qc_shot_develop(witness, error))
        return FALSE;
    if (!qc_levels_show_light(all_on->levels) || !qc_glances_alike(all_on, witness->glance))
        return TRUE;
    QcShot *later = qc_live_take(capture->host, capture->shots->camera,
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
    Capture capture = { host, request, shots, .on_all_on = on_all_on, .data = data };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        capture.showings[pattern].from_ns = G_MAXINT64;
        capture.showings[pattern].wanted = shots_wanted(shots, pattern);
    }
    capture.showings[QC_PATTERN_ALL_ON].from_ns = request->all_on_since_ns;
    capture.showings[QC_PATTERN_ALL_ON].until_ns = G_MAXINT64;
    /* A copy, as that shot may be dropped, or pass to another thread. */
    QcGlance first = *qc_shots_get(shots, QC_PATTERN_ALL_ON, 0)->glance;
    return shoot_overlapped(&capture, error) && shoot_missed(&capture, error) &&
           outwait_lag(&capture, &first, error);
}

gint64 qc_live_floor_ns(const QcLiveRequest *request, gint64 write_ns)
{
    g_auto(QcShots) shots = { 0 };
    qc_shots_init(&shots, request, NULL);
    QcFrameTimes times = qc_camera_predict(shots.camera, request->all_on_since_ns);
    gint64 period_ns = shots.info.frame_period_ns;
    gint64 frames_per_write =
        (write_ns + times.end_ns - times.begin_ns + period_ns - 1) / period_ns;
    gint64 floor_ns = (QC_PATTERN_COUNT - 1) * frames_per_write * period_ns;
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        floor_ns += (shots_wanted(&shots, pattern) - 1) * spacing_ns(&shots, pattern);
    return floor_ns + times.arrival_ns - times.begin_ns;
}
