/* A unit's way through a bay: check, test, cosmetic check. */
#include "station/inspection/inspect_unit.h"
#include "station/sockets/bench_trust.h"
#include "ui/model/session.h"
#include "ui/model/socket_model_private.h"

typedef struct {
    QcBay *bay;
    QcOrder order;
    QcRequest request;
    GStrv findings;
    QcUnitStatus status;
    QcRecord *record;
    QcLotSnapshot snapshot;
} Visit;

static Visit *visit_new(QcBay *self)
{
    Visit *visit = g_new0(Visit, 1);
    visit->bay = self;
    qc_order_copy(&visit->order, &self->state.order);
    return visit;
}

static void visit_free(gpointer data)
{
    Visit *visit = data;
    qc_order_clear(&visit->order);
    g_strfreev(visit->findings);
    g_clear_pointer(&visit->record, qc_record_free);
    g_clear_pointer(&visit->snapshot.lot, qc_lot_free);
    g_free(visit);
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

static gboolean inspect(QcStation *station, Visit *visit, GError **error)
{
    QcOrder *order = &visit->order;
    QcSocket *socket = visit->bay->socket;
    if (!order->golden) {
        if (!qc_unit_check(station, order->lot_id, order->serial, order->recipe->profile->id,
                           &visit->status, error))
            return FALSE;
        if (!order->serial && !(order->serial = qc_unit_next_serial(station, order->lot_id, error)))
            return FALSE;
        if (is_repeat(order, &visit->status) || !order->test)
            return TRUE;
    }
    visit->request.serial = order->serial;
    if (!qc_training_seat(socket, &visit->request, order->training, error))
        return FALSE;
    visit->record = order->golden
                        ? qc_golden_check(station, socket, &visit->request, error)
                        : qc_test_unit(station, socket, order->lot_id, &visit->request, error);
    return visit->record != NULL;
}

static gboolean run_test(QcStation *station, gpointer data, GError **error)
{
    Visit *visit = data;
    gboolean done = inspect(station, visit, error);
    visit->snapshot = qc_lot_snapshot_take(station, visit->order.lot_id);
    return done;
}

static QcPhase phase_after_test(const QcBayState *state)
{
    if (state->order.golden)
        return QC_PHASE_READY;
    return state->order.cosmetic && !state->status.cosmetic_done ? QC_PHASE_COSMETIC
                                                                 : QC_PHASE_READY;
}

static void test_ended(gpointer owner, gpointer data, const GError *error)
{
    QcBay *self = owner;
    Visit *visit = data;
    QcBayState *state = &self->state;
    qc_order_copy(&state->order, &visit->order);
    g_clear_pointer(&state->record, qc_record_free);
    state->record = g_steal_pointer(&visit->record);
    state->judged = state->record != NULL;
    state->status = visit->status;
    state->refusal = error ? g_utf8_make_valid(error->message, -1) : NULL;
    state->turned_away = g_error_matches(error, QC_ERROR, QC_ERROR_REFUSED) ||
                         g_error_matches(error, QC_ERROR, QC_ERROR_INPUT);
    self->take_lot(&visit->snapshot);
    if (!error && !state->record) {
        qc_bay_enter(self, is_repeat(&state->order, &state->status) ? QC_PHASE_REPEAT
                                                                    : QC_PHASE_COSMETIC);
        return;
    }
    gboolean has_verdict = state->record && (state->record->verdict == QC_VERDICT_PASS ||
                                             state->record->verdict == QC_VERDICT_FAIL);
    if (state->order.golden && has_verdict && state->record->verdict == QC_VERDICT_PASS)
        g_clear_pointer(&state->golden_problem, g_free);
    qc_bay_enter(self, has_verdict ? phase_after_test(state) : QC_PHASE_FAULT);
    g_signal_emit_by_name(self, "finished");
    qc_bay_review(self);
    qc_session_records_changed();
}

static void take_order(QcBay *self, const QcOrder *order)
{
    QcBayState *state = &self->state;
    qc_order_copy(&state->order, order);
    g_clear_pointer(&state->record, qc_record_free);
    g_clear_pointer(&state->minor, qc_record_free);
    g_clear_pointer(&state->refusal, g_free);
    state->status = (QcUnitStatus){ 0 };
    state->judged = state->put_away = FALSE;
    state->step = state->patterns_shown = 0;
}

void qc_bay_begin(QcBay *self, const QcOrder *order)
{
    g_return_if_fail(!qc_bay_is_busy(self));
    take_order(self, order);
    g_cancellable_reset(self->stop);
    Visit *visit = visit_new(self);
    visit->request = qc_recipe_request(visit->order.recipe);
    visit->request.confirmed = visit->order.confirmed;
    visit->request.stop = self->stop;
    visit->request.observer = qc_bay_observer(self);
    qc_worker_run(self->worker, (QcJob){ run_test, test_ended, self, visit, visit_free });
    gboolean powers = self->state.order.test || self->state.order.golden;
    qc_bay_enter(self, powers ? QC_PHASE_TESTING : QC_PHASE_STORING);
}

void qc_bay_resume(QcBay *self, const QcOrder *order, QcRecord *record)
{
    take_order(self, order);
    self->state.record = record;
    self->state.judged = TRUE;
    qc_bay_enter(self, QC_PHASE_COSMETIC);
}

void qc_bay_decline_repeat(QcBay *self)
{
    qc_bay_enter(self, phase_after_test(&self->state));
}

static gboolean store_cosmetic(QcStation *station, gpointer data, GError **error)
{
    Visit *visit = data;
    g_autoptr(QcStoredRecord) result =
        qc_unit_store_cosmetic(station, visit->order.lot_id, visit->order.serial,
                               (const char *const *)visit->findings, NULL, error);
    visit->snapshot = qc_lot_snapshot_take(station, visit->order.lot_id);
    if (result && result->record->verdict != QC_VERDICT_PASS) {
        visit->record = result->record;
        result->record = qc_record_new();
    }
    return result != NULL;
}

static void cosmetic_stored(gpointer owner, gpointer data, const GError *error)
{
    QcBay *self = owner;
    Visit *visit = data;
    self->take_lot(&visit->snapshot);
    if (error) {
        qc_session_notice("%s", error->message);
        qc_bay_enter(self, QC_PHASE_COSMETIC);
        return;
    }
    self->state.put_away = TRUE;
    self->state.minor = g_steal_pointer(&visit->record);
    qc_bay_enter(self, QC_PHASE_READY);
    if (self->state.minor)
        g_signal_emit_by_name(self, "finished");
    qc_session_records_changed();
}

void qc_bay_store_cosmetic(QcBay *self, const char *const *findings)
{
    if (self->state.phase != QC_PHASE_COSMETIC)
        return;
    Visit *visit = visit_new(self);
    visit->findings = g_strdupv((GStrv)findings);
    qc_worker_run(self->worker,
                  (QcJob){ store_cosmetic, cosmetic_stored, self, visit, visit_free });
    qc_bay_enter(self, QC_PHASE_STORING);
}
