/* A unit's way through a socket: check, test, cosmetic check. */
#include "station/inspection/inspect_unit.h"
#include "station/sockets/bench_trust.h"
#include "ui/model/session.h"
#include "ui/model/socket_model_private.h"

typedef struct {
    QcSocketModel *socket;
    QcOrder order;
    QcRequest request;
    GStrv findings;
    QcUnitStatus status;
    QcRecord *record;
    QcLotSnapshot snapshot;
} TestJob;

static TestJob *test_job_new(QcSocketModel *self)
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

static gboolean inspect(QcStation *station, TestJob *test_job, GError **error)
{
    QcOrder *order = &test_job->order;
    QcSocket *socket = test_job->socket->socket;
    if (!order->golden) {
        if (!qc_unit_check(station, order->lot_id, order->serial, order->recipe->profile->id,
                           &test_job->status, error))
            return FALSE;
        if (!order->serial && !(order->serial = qc_unit_next_serial(station, order->lot_id, error)))
            return FALSE;
        if (is_repeat(order, &test_job->status) || !order->test)
            return TRUE;
    }
    test_job->request.serial = order->serial;
    if (!qc_training_seat(socket, &test_job->request, order->training, error))
        return FALSE;
    test_job->record =
        order->golden ? qc_golden_check(station, socket, &test_job->request, error)
                      : qc_test_unit(station, socket, order->lot_id, &test_job->request, error);
    return test_job->record != NULL;
}

static gboolean run_test(QcStation *station, gpointer data, GError **error)
{
    TestJob *test_job = data;
    gboolean done = inspect(station, test_job, error);
    test_job->snapshot = qc_lot_snapshot_take(station, test_job->order.lot_id);
    return done;
}

static QcPhase phase_after_test(const QcSocketModelState *state)
{
    if (state->order.golden)
        return QC_PHASE_READY;
    return state->order.cosmetic && !state->status.cosmetic_done ? QC_PHASE_COSMETIC
                                                                 : QC_PHASE_READY;
}

static void test_ended(gpointer owner, gpointer data, const GError *error)
{
    QcSocketModel *self = owner;
    TestJob *test_job = data;
    QcSocketModelState *state = &self->state;
    qc_order_copy(&state->order, &test_job->order);
    g_clear_pointer(&state->record, qc_record_free);
    state->record = g_steal_pointer(&test_job->record);
    state->judged = state->record != NULL;
    state->status = test_job->status;
    state->refusal = error ? g_utf8_make_valid(error->message, -1) : NULL;
    state->turned_away = g_error_matches(error, QC_ERROR, QC_ERROR_REFUSED) ||
                         g_error_matches(error, QC_ERROR, QC_ERROR_INPUT);
    self->take_lot(&test_job->snapshot);
    if (!error && !state->record) {
        qc_socket_model_enter(self, is_repeat(&state->order, &state->status) ? QC_PHASE_REPEAT
                                                                             : QC_PHASE_COSMETIC);
        return;
    }
    gboolean has_verdict = state->record && (state->record->verdict == QC_VERDICT_PASS ||
                                             state->record->verdict == QC_VERDICT_FAIL);
    if (state->order.golden && has_verdict && state->record->verdict == QC_VERDICT_PASS)
        g_clear_pointer(&state->golden_problem, g_free);
    qc_socket_model_enter(self, has_verdict ? phase_after_test(state) : QC_PHASE_FAULT);
    g_signal_emit_by_name(self, "finished");
    qc_socket_model_review(self);
    qc_session_records_changed();
}

static void take_order(QcSocketModel *self, const QcOrder *order)
{
    QcSocketModelState *state = &self->state;
    qc_order_copy(&state->order, order);
    g_clear_pointer(&state->record, qc_record_free);
    g_clear_pointer(&state->minor, qc_record_free);
    g_clear_pointer(&state->refusal, g_free);
    state->status = (QcUnitStatus){ 0 };
    state->judged = state->put_away = FALSE;
    state->step = state->patterns_shown = 0;
}

void qc_socket_model_begin(QcSocketModel *self, const QcOrder *order)
{
    g_return_if_fail(!qc_socket_model_is_busy(self));
    take_order(self, order);
    g_cancellable_reset(self->stop);
    TestJob *test_job = test_job_new(self);
    test_job->request = qc_recipe_request(test_job->order.recipe);
    test_job->request.confirmed = test_job->order.confirmed;
    test_job->request.stop = self->stop;
    test_job->request.observer = qc_socket_model_observer(self);
    qc_worker_run(self->worker, (QcJob){ run_test, test_ended, self, test_job, test_job_free });
    gboolean powers = self->state.order.test || self->state.order.golden;
    qc_socket_model_enter(self, powers ? QC_PHASE_TESTING : QC_PHASE_STORING);
}

void qc_socket_model_resume(QcSocketModel *self, const QcOrder *order, QcRecord *record)
{
    take_order(self, order);
    self->state.record = record;
    self->state.judged = TRUE;
    qc_socket_model_enter(self, QC_PHASE_COSMETIC);
}

void qc_socket_model_decline_repeat(QcSocketModel *self)
{
    qc_socket_model_enter(self, phase_after_test(&self->state));
}

static gboolean store_cosmetic(QcStation *station, gpointer data, GError **error)
{
    TestJob *test_job = data;
    g_autoptr(QcStoredRecord) result =
        qc_unit_store_cosmetic(station, test_job->order.lot_id, test_job->order.serial,
                               (const char *const *)test_job->findings, NULL, error);
    test_job->snapshot = qc_lot_snapshot_take(station, test_job->order.lot_id);
    if (result && result->record->verdict != QC_VERDICT_PASS) {
        test_job->record = result->record;
        result->record = qc_record_new();
    }
    return result != NULL;
}

static void cosmetic_stored(gpointer owner, gpointer data, const GError *error)
{
    QcSocketModel *self = owner;
    TestJob *test_job = data;
    self->take_lot(&test_job->snapshot);
    if (error) {
        qc_session_notice("%s", error->message);
        qc_socket_model_enter(self, QC_PHASE_COSMETIC);
        return;
    }
    self->state.put_away = TRUE;
    self->state.minor = g_steal_pointer(&test_job->record);
    qc_socket_model_enter(self, QC_PHASE_READY);
    if (self->state.minor)
        g_signal_emit_by_name(self, "finished");
    qc_session_records_changed();
}

void qc_socket_model_store_cosmetic(QcSocketModel *self, const char *const *findings)
{
    if (self->state.phase != QC_PHASE_COSMETIC)
        return;
    TestJob *test_job = test_job_new(self);
    test_job->findings = g_strdupv((GStrv)findings);
    qc_worker_run(self->worker,
                  (QcJob){ store_cosmetic, cosmetic_stored, self, test_job, test_job_free });
    qc_socket_model_enter(self, QC_PHASE_STORING);
}
