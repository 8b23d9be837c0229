/* A socket's jobs: a unit's test and cosmetic check, and set-up work. */
#include "station/inspection/inspect_unit.h"
#include "station/inspection/socket_run_private.h"
#include "station/sockets/golden_unit.h"

typedef struct {
    QcSocketRun *socket;
    QcOrder order;
    QcRequest request;
    GStrv findings;
    char *stored_findings;
    QcUnitStatus status;
    QcRecord *record;
    QcLotSnapshot snapshot;
} TestJob;

static TestJob *test_job_new(QcSocketRun *self)
{
    TestJob *test_job = g_new0(TestJob, 1);
    test_job->socket = self;
    qc_order_copy(&test_job->order, &self->state.order);
    return test_job;
}

static void test_job_free(gpointer data)
{
    TestJob *test_job = data;
    qc_order_clear(&test_job->order);
    g_strfreev(test_job->findings);
    g_free(test_job->stored_findings);
    g_clear_pointer(&test_job->record, qc_record_free);
    g_clear_pointer(&test_job->snapshot.lot, qc_lot_free);
    g_free(test_job);
}

QcLotSnapshot qc_lot_snapshot_take(QcStation *station, const char *lot_id)
{
    static guint taken;
    guint number = g_atomic_int_add(&taken, 1) + 1;
    return (QcLotSnapshot){ qc_db_lot_load(qc_station_db(station), lot_id, NULL), number };
}

static gboolean is_repeat(const QcOrder *order, const QcUnitStatus *status)
{
    return !order->again && (status->tested ? order->test || status->cosmetic_done
                                            : !order->test && status->cosmetic_done);
}

static QcUnitEntry entry_of(const QcOrder *order)
{
    return (QcUnitEntry){ order->lot_id, order->serial, order->new_unit, order->reason };
}

static gboolean seat(QcSocket *socket, const QcRequest *request, const QcOrder *order,
                     GError **error)
{
    QcVirtualBench *bench = qc_socket_virtual_bench(socket);
    if (!bench || !order->faults)
        return qc_training_seat(socket, request, order->training, error);
    qc_virtual_bench_replug(bench); /* a fault belongs to one order */
    return qc_socket_seat_virtual(socket, request, order->seed, (const char *const *)order->faults,
                                  error);
}

/* A unit that is only looked at gets its number here, and any other as its test begins. */
static gboolean identify(QcStation *station, QcOrder *order, QcUnitStatus *status, GError **error)
{
    if (!order->serial && !order->test) {
        order->serial = qc_unit_next_serial(station, order->lot_id, error);
        order->new_unit = TRUE;
        if (!order->serial)
            return FALSE;
    }
    QcUnitEntry entry = entry_of(order);
    return qc_unit_check_entry(station, &entry, order->recipe->profile->id, status, error);
}

static void log_complaints(QcSocket *socket, const QcRecord *record)
{
    QcVirtualBench *bench = qc_socket_virtual_bench(socket);
    g_autoptr(GPtrArray) complaints = bench ? qc_virtual_bench_take_complaints(bench) : NULL;
    for (guint i = 0; complaints && i < complaints->len; i++) {
        const QcVirtualComplaint *complaint = complaints->pdata[i];
        g_printerr("%s: the virtual bench complains of %s: %s\n", record->serial, complaint->kind,
                   complaint->text);
    }
}

static gboolean inspect(QcStation *station, TestJob *test_job, GError **error)
{
    QcOrder *order = &test_job->order;
    QcSocket *socket = test_job->socket->socket;
    if (!order->golden && !identify(station, order, &test_job->status, error))
        return FALSE;
    if (!order->golden && (is_repeat(order, &test_job->status) || !order->test))
        return TRUE;
    if (!seat(socket, &test_job->request, order, error))
        return FALSE;
    QcUnitEntry entry = entry_of(order);
    test_job->record = order->golden
                           ? qc_golden_check(station, socket, &test_job->request, error)
                           : qc_test_unit(station, socket, &entry, &test_job->request, error);
    if (test_job->record)
        log_complaints(socket, test_job->record);
    if (test_job->record && !order->serial && !order->golden)
        order->serial = g_strdup(test_job->record->serial);
    return test_job->record != NULL;
}

static gboolean run_test(QcStation *station, gpointer data, GError **error)
{
    TestJob *test_job = data;
    gboolean done =
        qc_db_use_small_cache(qc_station_db(station), error) && inspect(station, test_job, error);
    test_job->snapshot = qc_lot_snapshot_take(station, test_job->order.lot_id);
    return done;
}

static QcPhase phase_after_test(const QcSocketState *state)
{
    if (state->order.golden)
        return QC_PHASE_READY;
    return state->order.cosmetic && !state->status.cosmetic_done ? QC_PHASE_COSMETIC
                                                                 : QC_PHASE_READY;
}

static void test_ended(gpointer owner, gpointer data, const GError *error)
{
    TestJob *test_job = data;
    QcSocketRun *self = test_job->socket;
    QcSocketState *state = &self->state;
    qc_order_copy(&state->order, &test_job->order);
    g_clear_pointer(&state->record, qc_record_free);
    state->record = g_steal_pointer(&test_job->record);
    state->judged = state->record != NULL;
    state->status = test_job->status;
    state->refusal = error ? g_error_copy(error) : NULL;
    state->turned_away = g_error_matches(error, QC_ERROR, QC_ERROR_REFUSED) ||
                         g_error_matches(error, QC_ERROR, QC_ERROR_INPUT);
    gboolean has_verdict = state->record && !state->record->cause;
    test_job->snapshot.first_test = has_verdict && !state->order.golden && !state->status.tested;
    self->take_snapshot(self->options.data, &test_job->snapshot);
    if (!error && !state->record) {
        qc_socket_run_enter(self, is_repeat(&state->order, &state->status) ? QC_PHASE_REPEAT
                                                                           : QC_PHASE_COSMETIC);
        return;
    }
    if (state->order.golden && has_verdict && state->record->verdict == QC_VERDICT_PASS)
        g_clear_pointer(&state->golden_problem, g_free);
    qc_socket_run_enter(self, has_verdict ? phase_after_test(state) : QC_PHASE_FAULT);
    qc_socket_run_tell(self, QC_RUN_FINISHED, NULL);
    qc_socket_run_review(self);
    qc_socket_run_tell(self, QC_RUN_STORED, NULL);
}

static void take_order(QcSocketRun *self, const QcOrder *order)
{
    qc_order_copy(&self->state.order, order);
    qc_socket_state_clear_unit(&self->state);
}

void qc_socket_run_begin(QcSocketRun *self, const QcOrder *order)
{
    g_return_if_fail(!qc_socket_run_is_busy(self));
    take_order(self, order);
    TestJob *test_job = test_job_new(self);
    test_job->request = qc_recipe_request(test_job->order.recipe);
    test_job->request.confirmed = test_job->order.confirmed;
    test_job->request.stop = self->stop;
    if (self->options.interactive)
        test_job->request.observer = qc_socket_run_observer(self);
    self->state.asking_mes = test_job->order.test && !test_job->order.golden &&
                             qc_worker_pool_settings(self->options.pool)->mes->check;
    gboolean powers = self->state.order.test || self->state.order.golden;
    qc_socket_run_start(self, (QcJob){ run_test, test_ended, NULL, test_job, test_job_free },
                        powers ? QC_PHASE_TESTING : QC_PHASE_STORING);
}

void qc_socket_run_resume(QcSocketRun *self, const QcOrder *order, QcRecord *record)
{
    take_order(self, order);
    self->state.record = record;
    self->state.judged = record != NULL;
    qc_socket_run_enter(self, record && record->cause ? QC_PHASE_FAULT : QC_PHASE_COSMETIC);
}

void qc_socket_run_decline_repeat(QcSocketRun *self)
{
    qc_socket_run_enter(self, phase_after_test(&self->state));
}

static gboolean store_cosmetic(QcStation *station, gpointer data, GError **error)
{
    TestJob *test_job = data;
    QcUnitEntry entry = entry_of(&test_job->order);
    g_autoptr(QcStoredRecord) result = qc_unit_store_cosmetic_entry(
        station, &entry, (const char *const *)test_job->findings, NULL, error);
    test_job->snapshot = qc_lot_snapshot_take(station, test_job->order.lot_id);
    if (result) {
        test_job->snapshot.checked = test_job->order.serial;
        test_job->snapshot.findings = test_job->stored_findings = g_strdup(result->findings);
    }
    if (result && result->record->verdict != QC_VERDICT_PASS) {
        test_job->record = result->record;
        result->record = qc_record_new();
    }
    return result != NULL;
}

static void cosmetic_stored(gpointer owner, gpointer data, const GError *error)
{
    TestJob *test_job = data;
    QcSocketRun *self = test_job->socket;
    test_job->snapshot.first_check = !error && !self->state.status.cosmetic_done;
    self->take_snapshot(self->options.data, &test_job->snapshot);
    if (error) {
        qc_socket_run_tell(self, QC_RUN_NOTICE, error->message);
        qc_socket_run_enter(self, QC_PHASE_COSMETIC);
        return;
    }
    self->state.put_away = TRUE;
    self->state.minor = g_steal_pointer(&test_job->record);
    qc_socket_run_enter(self, QC_PHASE_READY);
    if (self->state.minor)
        qc_socket_run_tell(self, QC_RUN_FINISHED, NULL);
    qc_socket_run_tell(self, QC_RUN_STORED, NULL);
}

void qc_socket_run_store_cosmetic(QcSocketRun *self, const char *const *findings)
{
    if (self->state.phase != QC_PHASE_COSMETIC)
        return;
    TestJob *test_job = test_job_new(self);
    test_job->findings = g_strdupv((GStrv)findings);
    qc_socket_run_start(self,
                        (QcJob){ store_cosmetic, cosmetic_stored, NULL, test_job, test_job_free },
                        QC_PHASE_STORING);
}

typedef struct {
    QcSocketRun *socket;
    QcSocketWork work;
    QcJob job;
    QcPhase phase_before;
} SetupJob;

static void setup_job_free(gpointer data)
{
    SetupJob *setup_job = data;
    if (setup_job->job.free_data)
        setup_job->job.free_data(setup_job->job.data);
    g_free(setup_job);
}

static gboolean use_setup_job(QcStation *station, gpointer data, GError **error)
{
    SetupJob *setup_job = data;
    QcSocketRun *socket = setup_job->socket;
    QcRequest request = { .stop = socket->stop };
    request.observer =
        (QcObserver){ .power = qc_socket_run_observer(socket).power, .data = socket };
    return setup_job->work(station, socket->socket, &request, setup_job->job.data, error);
}

static void end_setup_job(gpointer owner, gpointer data, const GError *error)
{
    SetupJob *setup_job = data;
    qc_socket_run_enter(setup_job->socket, setup_job->phase_before);
    qc_socket_run_review(setup_job->socket);
    if (setup_job->job.done)
        setup_job->job.done(owner, setup_job->job.data, error);
}

void qc_socket_run_lend(QcSocketRun *self, QcSocketWork work, QcJob job)
{
    g_return_if_fail(!qc_socket_run_is_busy(self));
    SetupJob setup_job = { self, work, job, self->state.phase };
    qc_socket_run_start(self,
                        (QcJob){ use_setup_job, end_setup_job, job.owner,
                                 g_memdup2(&setup_job, sizeof setup_job), setup_job_free },
                        QC_PHASE_SERVICE);
}
