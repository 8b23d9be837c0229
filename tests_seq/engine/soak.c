/* Work on a lit module that is not a test: camera set-up, and long runs. */
#include "tests_seq/optics/patterns.h"
#include "tests_seq/steps/steps.h"

#include <math.h>

#define SOAK_READING_S 0.03

typedef gboolean (*Work)(QcRun *run, gconstpointer job, GError **error);

static gboolean run_lit(const QcRig *rig, const QcRequest *request, Work work, gconstpointer job,
                        GError **error)
{
    g_autoptr(QcRecord) scratch = qc_request_new_record(request);
    QcRun run;
    qc_run_init(&run, rig, request, scratch);
    g_autoptr(GError) end = NULL;
    gboolean done = (!rig->camera || qc_live_prepare(rig->camera, rig->calibration, &end)) &&
                    qc_power_up(&run, QC_CORNER_NOMINAL, &end) && qc_run_light_all(&run, &end) &&
                    work(&run, job, &end);
    if (qc_power_down(&run, done ? &end : NULL) && done)
        return TRUE;
    if (end->domain == QC_RUN_END)
        return qc_fail(error, QC_ERROR_STATION, "%s", end->message);
    g_propagate_error(error, g_steal_pointer(&end));
    return FALSE;
}

typedef struct {
    QcLitWork work;
    gpointer data;
} CameraJob;

static gboolean do_camera_job(QcRun *run, gconstpointer data, GError **error)
{
    const CameraJob *job = data;
    QcLiveHost host;
    QcLiveRequest request;
    qc_step_describe_live(run, "set-up", &host, &request);
    return job->work(job->data, &host, request.camera, request.scan_period_ns, error);
}

gboolean qc_run_with_lit_module(const QcRig *rig, const QcRequest *request, QcLitWork work,
                                gpointer data, GError **error)
{
    return run_lit(rig, request, do_camera_job, &(CameraJob){ work, data }, error);
}

/* Luminance is defined with every pixel lit, so the checkerboard gives way for a moment. */
static gboolean read_luminance(QcRun *run, double *luminance, GError **error)
{
    if (!run->rig->camera || !run->rig->calibration)
        return TRUE;
    QcLiveHost host;
    QcLiveRequest request;
    if (!qc_run_light_all(run, error))
        return FALSE;
    qc_step_describe_live(run, "soak", &host, &request);
    request.judge_light = FALSE;
    g_autoptr(QcRecord) record = qc_record_new();
    g_autoptr(QcLive) live = qc_live_capture(&host, &request, error);
    gboolean nothing_lit = FALSE;
    if (!live || !qc_live_finish(live, record, &nothing_lit, error))
        return FALSE;
    *luminance = nothing_lit ? 0 : qc_record_find_measurement(record, "luminance")->value;
    return TRUE;
}

static gboolean take_sample(QcRun *run, const guint8 *checker, QcSoakSample *sample, GError **error)
{
    qc_panel_init(&run->panel, run->request->supply, TRUE);
    qc_panel_switch(&run->panel, TRUE);
    if (!qc_run_send(run, error) || !read_luminance(run, &sample->luminance_cd_m2, error) ||
        !qc_run_show(run, checker, error))
        return FALSE;
    if (!run->instruments)
        return TRUE;
    QcReading readings[QC_METER_COUNT];
    guint meters = QC_METER_BIT(QC_METER_VDD) | QC_METER_BIT(run->panel_rail);
    if (!qc_run_wait_until(run, qc_run_now(run) + 2 * run->mode->scan_ns, error) ||
        !qc_run_read(run, meters, SOAK_READING_S, readings, error))
        return FALSE;
    sample->idd_a = readings[QC_METER_VDD].amperes;
    sample->panel_a = readings[run->panel_rail].amperes;
    return TRUE;
}

static gboolean do_soak(QcRun *run, gconstpointer job, GError **error)
{
    const QcSoak *soak = job;
    const QcWiring *wiring = qc_fixture_wiring(run->rig->fixture);
    gint64 begin_ns = qc_run_now(run);
    /* Nobody is waiting on this, so the watchdog alone sets the pace. */
    run->poll_ns = qc_seconds_to_ns(wiring->full ? wiring->watchdog_s * 0.4 : 0.2);
    for (guint64 count = 0;; count++) {
        QcSoakSample sample = { fmin((double)count * soak->interval_s, soak->duration_s), NAN, NAN,
                                NAN };
        /* The two halves take turns, so that all the pixels wear alike. */
        g_autoptr(QcImage) checker = qc_pattern_draw(
            count % 2 ? QC_PATTERN_CHECKER_INVERSE : QC_PATTERN_CHECKER, &run->profile->panel);
        if (!qc_run_wait_until(run, begin_ns + qc_seconds_to_ns(sample.elapsed_s), error) ||
            !take_sample(run, checker->pixels, &sample, error) || !qc_run_poll(run, error) ||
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
