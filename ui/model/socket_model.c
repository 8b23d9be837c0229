#include "station/sockets/bench_trust.h"
#include "ui/model/session.h"
#include "ui/model/socket_model_private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(QcBay, qc_bay, G_TYPE_OBJECT)

void qc_order_clear(QcOrder *order)
{
    g_free(order->lot_id);
    g_free(order->serial);
    g_clear_pointer(&order->recipe, qc_recipe_unref);
    *order = (QcOrder){ 0 };
}

void qc_order_copy(QcOrder *to, const QcOrder *from)
{
    QcOrder copy = *from;
    copy.lot_id = g_strdup(from->lot_id);
    copy.serial = g_strdup(from->serial);
    copy.recipe = qc_recipe_ref(from->recipe);
    qc_order_clear(to);
    *to = copy;
}

void qc_bay_enter(QcBay *self, QcPhase phase)
{
    self->state.phase = phase;
    if (!qc_bay_is_busy(self))
        self->state.stopping = FALSE;
    g_signal_emit_by_name(self, "changed");
}

const QcBayState *qc_bay_state(QcBay *self)
{
    return &self->state;
}

gboolean qc_bay_is_busy(QcBay *self)
{
    QcPhase phase = self->state.phase;
    return phase == QC_PHASE_TESTING || phase == QC_PHASE_ASKING || phase == QC_PHASE_STORING ||
           phase == QC_PHASE_SERVICE;
}

QcVirtualBench *qc_bay_virtual_bench(QcBay *self)
{
    return self->virtual_bench;
}

void qc_bay_stop(QcBay *self)
{
    if (!qc_bay_is_busy(self))
        return;
    g_cancellable_cancel(self->stop);
    self->state.stopping = TRUE;
    g_signal_emit_by_name(self, "changed");
}

typedef struct {
    guint socket;
    char *module, *golden_problem;
    guint insertions;
    gboolean service_due;
} Review;

static void review_free(gpointer data)
{
    Review *review = data;
    g_free(review->module);
    g_free(review->golden_problem);
    g_free(review);
}

static gboolean review_trust(QcStation *station, gpointer data, GError **error)
{
    Review *review = data;
    g_autoptr(GError) refusal = NULL;
    guint64 insertions = 0, allowed = qc_station_settings(station)->service_insertions;
    if (!qc_socket_count_insertions(station, review->socket, &insertions, error))
        return FALSE;
    review->insertions = MIN(insertions, G_MAXUINT);
    review->service_due = allowed > 0 && insertions >= allowed;
    if (review->module && !qc_golden_require(station, review->socket, review->module, &refusal) &&
        g_error_matches(refusal, QC_ERROR, QC_ERROR_REFUSED))
        review->golden_problem = g_strdup(refusal->message);
    return TRUE;
}

static void trust_reviewed(gpointer owner, gpointer data, const GError *error)
{
    QcBay *self = owner;
    Review *review = data;
    g_free(self->state.golden_problem);
    self->state.golden_problem = g_steal_pointer(&review->golden_problem);
    self->state.insertions = review->insertions;
    self->state.service_due = review->service_due;
    g_signal_emit_by_name(self, "changed");
}

void qc_bay_review(QcBay *self)
{
    Review *review = g_new0(Review, 1);
    review->socket = self->state.number;
    review->module = g_strdup(self->module);
    qc_worker_run(self->worker, (QcJob){ review_trust, trust_reviewed, self, review, review_free });
}

static void forget_unit(QcBayState *state)
{
    qc_order_clear(&state->order);
    g_clear_pointer(&state->record, qc_record_free);
    g_clear_pointer(&state->minor, qc_record_free);
    g_clear_pointer(&state->refusal, g_free);
    g_clear_pointer(&state->golden_problem, g_free);
    state->judged = state->put_away = FALSE;
}

void qc_bay_reset(QcBay *self, const char *module)
{
    g_return_if_fail(!qc_bay_is_busy(self));
    forget_unit(&self->state);
    g_free(self->module);
    self->module = g_strdup(module);
    qc_bay_review(self);
    qc_bay_enter(self, QC_PHASE_READY);
}

typedef struct {
    QcSocket *socket;
    gboolean closed;
} Lid;

static gboolean read_lid(QcStation *station, gpointer data, GError **error)
{
    Lid *lid = data;
    return qc_socket_read_lid(lid->socket, &lid->closed, error);
}

static void lid_read(gpointer owner, gpointer data, const GError *error)
{
    QcBay *self = owner;
    const Lid *lid = data;
    gboolean just_closed = !error && lid->closed && self->lid_was_open;
    self->lid_pending = FALSE;
    self->lid_was_open = !error && !lid->closed;
    if (just_closed)
        g_signal_emit_by_name(self, "lid-closed");
}

void qc_bay_poll_lid(QcBay *self)
{
    if (self->lid_pending || qc_bay_is_busy(self))
        return;
    self->lid_pending = TRUE;
    Lid lid = { self->socket };
    qc_worker_run(self->worker,
                  (QcJob){ read_lid, lid_read, self, g_memdup2(&lid, sizeof lid), g_free });
}

gboolean qc_bay_saw_lid_open(QcBay *self)
{
    return self->lid_was_open;
}

typedef struct {
    QcBay *bay;
    QcBayWork work;
    QcJob job;
    QcPhase phase_before;
} Loan;

static void loan_free(gpointer data)
{
    Loan *loan = data;
    if (loan->job.free_data)
        loan->job.free_data(loan->job.data);
    g_free(loan);
}

static gboolean use_loan(QcStation *station, gpointer data, GError **error)
{
    Loan *loan = data;
    QcBay *bay = loan->bay;
    QcRequest request = { .stop = bay->stop };
    request.observer = (QcObserver){ .power = qc_bay_observer(bay).power, .data = bay };
    return loan->work(station, bay->socket, &request, loan->job.data, error);
}

static void end_loan(gpointer owner, gpointer data, const GError *error)
{
    Loan *loan = data;
    qc_bay_enter(loan->bay, loan->phase_before);
    qc_bay_review(loan->bay);
    if (loan->job.done)
        loan->job.done(owner, loan->job.data, error);
}

void qc_bay_lend(QcBay *self, QcBayWork work, QcJob job)
{
    g_return_if_fail(!qc_bay_is_busy(self));
    Loan loan = { self, work, job, self->state.phase };
    g_cancellable_reset(self->stop);
    qc_worker_run(self->worker, (QcJob){ use_loan, end_loan, job.owner,
                                         g_memdup2(&loan, sizeof loan), loan_free });
    qc_bay_enter(self, QC_PHASE_SERVICE);
}

static gboolean make_safe(QcStation *station, gpointer socket, GError **error)
{
    return qc_socket_open(socket, error);
}

static void made_safe(gpointer owner, gpointer socket, const GError *error)
{
    if (error)
        qc_session_notice(_("Socket %u: %s"), QC_BAY(owner)->state.number, error->message);
}

QcBay *qc_bay_new(guint number, void (*take_lot)(QcLotSnapshot *snapshot))
{
    QcBay *self = g_object_new(QC_TYPE_BAY, NULL);
    self->state.number = number;
    self->take_lot = take_lot;
    self->socket = qc_socket_new(qc_session_settings(), number, TRUE);
    self->virtual_bench = qc_socket_virtual_bench(self->socket);
    self->worker = qc_worker_new(qc_session_crew(), FALSE);
    qc_worker_run(self->worker, (QcJob){ make_safe, made_safe, self, self->socket });
    return self;
}

static void qc_bay_finalize(GObject *object)
{
    QcBay *self = QC_BAY(object);
    qc_socket_free(self->socket);
    forget_unit(&self->state);
    g_clear_pointer(&self->state.pattern, qc_image_unref);
    g_free(self->state.question);
    g_free(self->state.question_unit);
    g_free(self->module);
    g_object_unref(self->stop);
    g_async_queue_unref(self->answers);
    G_OBJECT_CLASS(qc_bay_parent_class)->finalize(object);
}

static void qc_bay_class_init(QcBayClass *class)
{
    const char *signals[] = { "changed", "finished", "lid-closed" };
    G_OBJECT_CLASS(class)->finalize = qc_bay_finalize;
    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void qc_bay_init(QcBay *self)
{
    self->stop = g_cancellable_new();
    self->answers = g_async_queue_new_full(g_free);
}
