/* Work on a lit module that is not a test: camera set-up, and long runs. */
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/test_state.h"
#include "tests_seq/optics/patterns.h"

#include <math.h>

#define SOAK_READING_S 0.03

typedef gboolean (*Work)(QcTestContext *test, gconstpointer job, GError **error);

static gboolean run_lit(const QcRig *rig, const QcRequest *request, Work work, gconstpointer job,
                        GError **error)
{
    g_autoptr(QcRecord) scratch = qc_request_new_record(request);
    QcTestContext test;
    QcTestState state;
    qc_context_init(&test, &state, rig, request, scratch);
    g_autoptr(GError) end = NULL;
    gboolean done = (!rig->camera || qc_live_prepare(rig->camera, rig->calibration, &end)) &&
                    qc_power_up(&test, QC_CORNER_NOMINAL, &end) &&
                    qc_context_light_all(&test, &end) && work(&test, job, &end);
    if (qc_power_down(&test, done ? &end : NULL) && done)
        return TRUE;
    g_propagate_error(error, state.unsafe ? state.unsafe : g_steal_pointer(&end));
    return FALSE;
}

typedef struct {
    QcLitWork work;
    gpointer data;
} CameraJob;

static gboolean do_camera_job(QcTestContext *test, gconstpointer data, GError **error)
{
    const CameraJob *job = data;
    QcLiveHost host;
    QcLiveRequest request;
    qc_light_describe(test, "set-up", &host, &request);
    return job->work(job->data, &host, request.camera, request.scan_period_ns, error);
}

gboolean qc_run_with_lit_module(const QcRig *rig, const QcRequest *request, QcLitWork work,
                                gpointer data, GError **error)
{
    return run_lit(rig, request, do_camera_job, &(CameraJob){ work, data }, error);
}

/* Luminance is defined with every pixel lit, so the checkerboard gives way for a moment. */
static gboolean read_luminance(QcTestContext *test, double *luminance, GError **error)
{
    if (!test->state->rig->camera || !test->state->rig->calibration)
        return TRUE;
    QcLiveHost host;
    QcLiveRequest request;
    if (!qc_context_light_all(test, error))
        return FALSE;
    qc_light_describe(test, "soak", &host, &request);
    request.judge_light = FALSE;
    g_autoptr(QcRecord) record = qc_record_new();
    g_autoptr(QcLive) live = qc_live_capture(&host, &request, error);
    gboolean nothing_lit = FALSE;
    if (!live || !qc_live_finish(live, record, &nothing_lit, error))
        return FALSE;
    *luminance = nothing_lit ? 0 : qc_record_find_measurement(record, "luminance")->value;
    return TRUE;
}

static gboolean take_sample(QcTestContext *test, const guint8 *checker, QcSoakSample *sample,
                            GError **error)
{
    qc_panel_init(&test->panel, test->request->supply, TRUE);
    qc_panel_switch(&test->panel, TRUE);
    if (!qc_context_send(test, error) || !read_luminance(test, &sample->luminance_cd_m2, error) ||
        !qc_context_show(test, checker, error))
        return FALSE;
    if (!test->wiring->has_meters)
        return TRUE;
    QcReading readings[QC_RAIL_COUNT];
    if (!qc_context_wait_for_light(test, 2, error) ||
        !qc_metering_take(test, (QcMeterRequest){ qc_metering_running_rails(test) }, SOAK_READING_S,
                          readings, error))
        return FALSE;
    sample->idd_a = test->wiring->has_rails ? readings[QC_RAIL_VDD].amperes : NAN;
    sample->panel_a = readings[qc_metering_load_rail(test)].amperes;
    return TRUE;
}

static gboolean do_soak(QcTestContext *test, gconstpointer job, GError **error)
{
    const QcSoak *soak = job;
    const QcWiring *wiring = test->wiring;
    gint64 begin_ns = qc_context_now(test);
    /* Nobody is waiting on this, so the watchdog alone sets the pace. */
    test->state->poll_ns =
        qc_seconds_to_ns(wiring->watchdog_s > 0 ? wiring->watchdog_s * 0.4 : 0.2);
    for (guint64 count = 0;; count++) {
        QcSoakSample sample = { fmin((double)count * soak->interval_s, soak->duration_s), NAN, NAN,
                                NAN };
        /* The two halves take turns, so that all the pixels wear alike. */
        g_autoptr(QcImage) checker = qc_pattern_draw(
            count % 2 ? QC_PATTERN_CHECKER_INVERSE : QC_PATTERN_CHECKER, &test->profile->panel);
        if (!qc_context_wait_until(test, begin_ns + qc_seconds_to_ns(sample.elapsed_s), error) ||
            !take_sample(test, checker->pixels, &sample, error) || !qc_context_poll(test, error) ||
            !soak->sample(soak->data, &sample, error))
            return FALSE;
        if (sample.elapsed_s >= soak->duration_s)
            return TRUE;
    }
}

gboolean qc_run_soak(const QcRig *rig, const QcRequest *request, const QcSoak *soak, GError **error)
{
    g_return_val_if_fail(soak->interval_s > 0, FALSE);
    return run_lit(rig, request, do_soak, soak, error);
}
