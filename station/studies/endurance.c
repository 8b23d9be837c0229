#include "station/studies/endurance_log.h"

#include "reports/text/names.h"
#include "station/studies/study_store.h"
#include "station/worker.h"

#include <math.h>

#define HOUR_S 3600.0
#define LONGEST_RUN_S (100000 * HOUR_S)
#define MOST_SAMPLES 100000

/* One stretch of work on a run. */
typedef struct {
    const QcEnduranceBench *bench;
    QcEnduranceRun *run;
    QcRecipe *recipe;
    QcRequest request;
    gint64 began_ns;
    /* A soak's readings are stored by a worker: a slow disk must not starve the watchdog. */
    QcWorkerPool *pool;
    QcWorker *writer;
    GAsyncQueue *readings; /* QcLogEntry */
    guint writes_pending;
    GError *write_error;
    double elapsed_s; /* moves on during a soak; the run's own stays as loaded */
} Segment;

static void clear_segment(Segment *segment)
{
    g_clear_pointer(&segment->run, qc_endurance_run_free);
    g_clear_pointer(&segment->recipe, qc_recipe_unref);
    g_clear_pointer(&segment->pool, qc_worker_pool_free);
    g_clear_pointer(&segment->readings, g_async_queue_unref);
    g_clear_error(&segment->write_error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Segment, clear_segment)

static gboolean begin_segment(Segment *segment, const char *name, GError **error)
{
    const QcEnduranceBench *bench = segment->bench;
    if (!qc_station_allows(bench->station, QC_MAY_TEST, error))
        return FALSE;
    QcEnduranceRun *run = segment->run = qc_endurance_load(bench->station, name, error);
    g_autoptr(QcDocument) head =
        run ? qc_db_document_load(qc_station_db(bench->station), run->id, error) : NULL;
    segment->recipe = head ? qc_study_read_recipe(bench->station, head, error) : NULL;
    if (!segment->recipe)
        return FALSE;
    segment->request = qc_recipe_request(segment->recipe);
    segment->request.serial = run->serial;
    segment->request.stop = bench->stop;
    segment->request.observer = bench->observer;
    segment->began_ns = qc_clock_now_ns(qc_socket_clock(bench->socket));
    segment->elapsed_s = run->elapsed_s;
    return run->phase != QC_ENDURANCE_FINISHED ||
           qc_fail(error, QC_ERROR_REFUSED, "the run \"%s\" is finished", run->name);
}

static double run_clock_s(const Segment *segment)
{
    if (!segment->run->simulated)
        return g_get_real_time() / 1e6;
    gint64 now_ns = qc_clock_now_ns(qc_socket_clock(segment->bench->socket));
    return segment->run->latest_s + (now_ns - segment->began_ns) / 1e9;
}

static gboolean log_event(const Segment *segment, QcLogKind kind, const char *reason,
                          GError **error)
{
    QcLogEntry entry = { kind, run_clock_s(segment), { segment->elapsed_s }, reason };
    return qc_endurance_log_add(segment->bench->station, segment->run, &entry, error);
}

/* A virtual unit lives only as long as the process, so it is seated with the age it has earned. */
static gboolean seat_virtual_unit(const Segment *segment, GError **error)
{
    const QcEnduranceRun *run = segment->run;
    if (!run->simulated)
        return TRUE;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *age = g_strdup_printf("aged=%ss", qc_fixed(run->elapsed_s, 0).text);
    if (run->test.powered && run->elapsed_s >= 1)
        g_strv_builder_add(builder, age);
    if (segment->bench->faults)
        g_strv_builder_addv(builder, (const char **)segment->bench->faults);
    g_auto(GStrv) faults = g_strv_builder_end(builder);
    return qc_socket_seat_virtual(segment->bench->socket, &segment->request, run->seed,
                                  (const char *const *)faults, error);
}

static void tell_progress(const Segment *segment, double done_s, double total_s)
{
    if (segment->bench->progress)
        segment->bench->progress(segment->bench->data, fmin(done_s, total_s), total_s);
}

static gboolean wait_out(const Segment *segment, double began_s, double length_s, GError **error)
{
    double nap_s = segment->run->simulated ? HOUR_S : 0.2;
    while (TRUE) {
        double done_s = run_clock_s(segment) - began_s;
        tell_progress(segment, done_s, length_s);
        if (done_s >= length_s)
            return TRUE;
        if (g_cancellable_is_cancelled(segment->bench->stop))
            return qc_fail(error, QC_ERROR_ABORTED, "stopped waiting, with %s to go",
                           qc_hours(length_s - done_s).text);
        qc_clock_sleep(qc_socket_clock(segment->bench->socket),
                       (gint64)(fmin(nap_s, length_s - done_s) * 1e9) + QC_MS);
    }
}

static gboolean complete_plan(QcEndurancePlan *plan, const QcEnduranceTest *test,
                              gboolean simulated, GError **error)
{
    if (plan->duration_s == 0)
        plan->duration_s = test->duration_s;
    if (!(plan->duration_s >= 1 && plan->duration_s <= LONGEST_RUN_S))
        return qc_fail(error, QC_ERROR_INPUT, "a run lasts from 1 s to %s",
                       qc_hours(LONGEST_RUN_S).text);
    /* A crash costs up to one interval. Virtual hours cost nothing, but their pictures do. */
    if (plan->interval_s == 0)
        plan->interval_s = fmin(fmax(plan->duration_s / 20, 1), simulated ? 24 * HOUR_S : HOUR_S);
    if (!(plan->interval_s >= 1 && plan->interval_s <= 24 * HOUR_S) ||
        plan->duration_s / plan->interval_s > MOST_SAMPLES)
        return qc_fail(error, QC_ERROR_INPUT,
                       "readings are 1 s to 24 h apart, and a run holds at most %d", MOST_SAMPLES);
    return TRUE;
}

static gboolean require_good_module(const QcRecord *before, GError **error)
{
    if (before->verdict != QC_VERDICT_FAIL)
        return qc_record_require_verdict(before, error);
    g_autofree char *defects = qc_defects_text(before->defects, 3, FALSE);
    return qc_fail(error, QC_ERROR_REFUSED, "the module fails before the run, so take another: %s",
                   defects);
}

gboolean qc_endurance_start(const QcEnduranceBench *bench, const QcEndurancePlan *plan,
                            const QcRequest *request, GError **error)
{
    QcStation *station = bench->station;
    g_auto(QcEnduranceTest) test = { 0 };
    QcEndurancePlan whole = *plan;
    QcRequest watched = *request;
    watched.serial = request->serial ? request->serial : plan->name;
    watched.stop = bench->stop;
    watched.observer = bench->observer;
    if (!qc_endurance_test_find(plan->test, request->profile->id, &test, error) ||
        !complete_plan(&whole, &test, qc_station_settings(station)->simulated, error) ||
        !qc_study_may_start(station, QC_ENDURANCE_HEAD, QC_ENDURANCE_NOUN, plan->name, error))
        return FALSE;
    if (qc_station_settings(station)->simulated &&
        !qc_socket_seat_virtual(bench->socket, &watched, plan->seed, bench->faults, error))
        return FALSE;
    g_autoptr(QcRecord) before = qc_socket_test(bench->socket, station, &watched, error);
    if (!before || !require_good_module(before, error))
        return FALSE;

    /* The name is checked again, as the test took a while. */
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    return transaction &&
           qc_study_may_start(station, QC_ENDURANCE_HEAD, QC_ENDURANCE_NOUN, plan->name, error) &&
           qc_endurance_log_open(bench, &whole, &test, &watched, before, error) &&
           qc_transaction_commit(transaction, error);
}

static gboolean write_readings(QcStation *station, gpointer data, GError **error)
{
    const Segment *segment = data;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    for (int left = g_async_queue_length(segment->readings); transaction && left > 0; left--) {
        g_autofree QcLogEntry *entry = g_async_queue_pop(segment->readings);
        if (!qc_endurance_log_add(station, segment->run, entry, error))
            return FALSE;
    }
    return transaction && qc_transaction_commit(transaction, error);
}

static void readings_written(gpointer owner, gpointer data, const GError *error)
{
    Segment *segment = data;
    segment->writes_pending--;
    if (error && !segment->write_error)
        segment->write_error = g_error_copy(error);
}

/* Fails once a reading could not be stored. With @wait, all are on disk when it succeeds. */
static gboolean check_writes(Segment *segment, gboolean wait, GError **error)
{
    while (segment->writes_pending > 0)
        if (!qc_worker_pool_report(segment->pool, wait ? G_USEC_PER_SEC : 0) && !wait)
            break;
    if (segment->write_error)
        g_propagate_error(error, g_error_copy(segment->write_error));
    return !segment->write_error;
}

static gboolean take_sample(gpointer data, const QcSoakSample *sample, GError **error)
{
    Segment *segment = data;
    QcLogEntry entry = { QC_LOG_SAMPLE, run_clock_s(segment), *sample };
    segment->elapsed_s = entry.sample.elapsed_s = segment->run->elapsed_s + sample->elapsed_s;
    tell_progress(segment, segment->elapsed_s, segment->run->duration_s);
    if (!check_writes(segment, FALSE, error))
        return FALSE;
    g_async_queue_push(segment->readings, g_memdup2(&entry, sizeof entry));
    segment->writes_pending++;
    qc_worker_run(segment->writer, (QcJob){ write_readings, readings_written, NULL, segment });
    return TRUE;
}

static gboolean soak(Segment *segment, GError **error)
{
    const QcEnduranceBench *bench = segment->bench;
    const QcEnduranceRun *run = segment->run;
    if (!seat_virtual_unit(segment, error) || !qc_socket_open(bench->socket, error) ||
        !log_event(segment, QC_LOG_EXPOSING, NULL, error))
        return FALSE;
    segment->pool = qc_worker_pool_new_for(bench->station, error);
    if (!segment->pool)
        return FALSE;
    segment->writer = qc_worker_new(segment->pool, FALSE);
    segment->readings = g_async_queue_new_full(g_free);

    g_autoptr(GError) cause = NULL;
    QcSoak plan = { run->duration_s - run->elapsed_s, run->interval_s, take_sample, segment };
    gboolean soaked =
        qc_socket_soak(bench->socket, bench->station, &segment->request, &plan, &cause);
    if (check_writes(segment, TRUE, soaked ? &cause : NULL) && soaked)
        return TRUE;
    log_event(segment, QC_LOG_INTERRUPTED, cause->message,
              NULL); /* the first error is the one to tell */
    g_propagate_prefixed_error(error, g_steal_pointer(&cause),
                               "after %s of %s: ", qc_hours(segment->elapsed_s).text,
                               qc_hours(run->duration_s).text);
    return FALSE;
}

static gboolean store_unpowered(Segment *segment, GError **error)
{
    const QcEnduranceRun *run = segment->run;
    if (run->segments == 0 && !log_event(segment, QC_LOG_EXPOSING, NULL, error))
        return FALSE;
    return wait_out(segment, run_clock_s(segment) - run->elapsed_s, run->duration_s, error);
}

gboolean qc_endurance_expose(const QcEnduranceBench *bench, const char *name, GError **error)
{
    g_auto(Segment) segment = { bench };
    if (!begin_segment(&segment, name, error))
        return FALSE;
    if (segment.run->phase != QC_ENDURANCE_EXPOSING)
        return TRUE;
    if (!(segment.run->test.powered ? soak(&segment, error) : store_unpowered(&segment, error)))
        return FALSE;
    segment.elapsed_s = fmax(segment.elapsed_s, segment.run->duration_s);
    return log_event(&segment, QC_LOG_EXPOSED, NULL, error);
}

static gboolean may_end_exposure(const Segment *segment, const char *early_reason, GError **error)
{
    const QcEnduranceRun *run = segment->run;
    if (run->phase != QC_ENDURANCE_EXPOSING)
        return TRUE;
    if (!early_reason || !early_reason[0])
        return qc_fail(error, QC_ERROR_REFUSED,
                       "only %s of %s are served: resume the run, or end it early with a reason",
                       qc_hours(run->elapsed_s).text, qc_hours(run->duration_s).text);
    return qc_station_allows(segment->bench->station, QC_MAY_SUPERVISE, error);
}

gboolean qc_endurance_recover(const QcEnduranceBench *bench, const char *name,
                              const char *early_reason, GError **error)
{
    g_auto(Segment) segment = { bench };
    if (!begin_segment(&segment, name, error) || !may_end_exposure(&segment, early_reason, error))
        return FALSE;
    const QcEnduranceRun *run = segment.run;
    if (run->phase != QC_ENDURANCE_RECOVERING &&
        !log_event(&segment, QC_LOG_RECOVERING, early_reason, error))
        return FALSE;
    return wait_out(&segment, run_clock_s(&segment) - run->recovered_s, run->test.recovery_s,
                    error) &&
           log_event(&segment, QC_LOG_RECOVERED, NULL, error);
}

gboolean qc_endurance_finish(const QcEnduranceBench *bench, const char *name, gboolean confirmed,
                             GError **error)
{
    g_auto(Segment) segment = { bench };
    if (!begin_segment(&segment, name, error))
        return FALSE;
    const QcEnduranceRun *run = segment.run;
    if (run->phase != QC_ENDURANCE_RECOVERING || run->recovered_s < run->test.recovery_s)
        return qc_fail(error, QC_ERROR_REFUSED, "the module has not had its %s in the room",
                       qc_hours(run->test.recovery_s).text);

    segment.request.confirmed = confirmed;
    QcLogEntry entry = { QC_LOG_FINISHED, run_clock_s(&segment), { run->elapsed_s } };
    if (!seat_virtual_unit(&segment, error))
        return FALSE;
    g_autoptr(QcRecord) after =
        qc_socket_test(bench->socket, bench->station, &segment.request, error);
    entry.record = after;
    return after && qc_record_require_verdict(after, error) &&
           qc_endurance_log_add(bench->station, run, &entry, error);
}
