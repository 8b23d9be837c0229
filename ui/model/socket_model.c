#include "station/sockets/bench_trust.h"
#include "ui/model/session.h"
#include "ui/model/socket_model_private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(QcSocketModel, qc_socket_model, G_TYPE_OBJECT)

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

void qc_socket_model_enter(QcSocketModel *self, QcPhase phase)
{
    self->state.phase = phase;
    if (!qc_socket_model_is_busy(self))
        self->state.stopping = FALSE;
    g_signal_emit_by_name(self, "changed");
}

const QcSocketModelState *qc_socket_model_state(QcSocketModel *self)
{
    return &self->state;
}

gboolean qc_socket_model_is_busy(QcSocketModel *self)
{
    QcPhase phase = self->state.phase;
    return phase == QC_PHASE_TESTING || phase == QC_PHASE_ASKING || phase == QC_PHASE_STORING ||
           phase == QC_PHASE_SERVICE;
}

QcVirtualBench *qc_socket_model_virtual_bench(QcSocketModel *self)
{
    return self->virtual_bench;
}

void qc_socket_model_stop(QcSocketModel *self)
{
    if (!qc_socket_model_is_busy(self))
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
    QcSocketModel *self = owner;
    Review *review = data;
    g_free(self->state.golden_problem);
    self->state.golden_problem = g_steal_pointer(&review->golden_problem);
    self->state.insertions = review->insertions;
    self->state.service_due = review->service_due;
    g_signal_emit_by_name(self, "changed");
}

void qc_socket_model_review(QcSocketModel *self)
{
    Review *review = g_new0(Review, 1);
    review->socket = self->state.number;
    review->module = g_strdup(self->module);
    qc_worker_run(self->worker, (QcJob){ review_trust, trust_reviewed, self, review, review_free });
}

static void forget_unit(QcSocketModelState *state)
{
    qc_order_clear(&state->order);
    g_clear_pointer(&state->record, qc_record_free);
    g_clear_pointer(&state->minor, qc_record_free);
    g_clear_pointer(&state->refusal, g_free);
    g_clear_pointer(&state->golden_problem, g_free);
    state->judged = state->put_away = FALSE;
}

void qc_socket_model_reset(QcSocketModel *self, const char *module)
{
    g_return_if_fail(!qc_socket_model_is_busy(self));
    forget_unit(&self->state);
    g_free(self->module);
    self->module = g_strdup(module);
    qc_socket_model_review(self);
    qc_socket_model_enter(self, QC_PHASE_READY);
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
    QcSocketModel *self = owner;
    const Lid *lid = data;
    gboolean just_closed = !error && lid->closed && self->lid_was_open;
    self->lid_pending = FALSE;
    self->lid_was_open = !error && !lid->closed;
    if (just_closed)
        g_signal_emit_by_name(self, "lid-closed");
}

void qc_socket_model_poll_lid(QcSocketModel *self)
{
    if (self->lid_pending || qc_socket_model_is_busy(self))
        return;
    self->lid_pending = TRUE;
    Lid lid = { self->socket };
    qc_worker_run(self->worker,
                  (QcJob){ read_lid, lid_read, self, g_memdup2(&lid, sizeof lid), g_free });
}

gboolean qc_socket_model_saw_lid_open(QcSocketModel *self)
{
    return self->lid_was_open;
}

typedef struct {
    QcSocketModel *socket;
    QcSocketModelWork work;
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
    QcSocketModel *socket = setup_job->socket;
    QcRequest request = { .stop = socket->stop };
    request.observer =
        (QcObserver){ .power = qc_socket_model_observer(socket).power, .data = socket };
    return setup_job->work(station, socket->socket, &request, setup_job->job.data, error);
}

static void end_setup_job(gpointer owner, gpointer data, const GError *error)
{
    SetupJob *setup_job = data;
    qc_socket_model_enter(setup_job->socket, setup_job->phase_before);
    qc_socket_model_review(setup_job->socket);
    if (setup_job->job.done)
        setup_job->job.done(owner, setup_job->job.data, error);
}

void qc_socket_model_lend(QcSocketModel *self, QcSocketModelWork work, QcJob job)
{
    g_return_if_fail(!qc_socket_model_is_busy(self));
    SetupJob setup_job = { self, work, job, self->state.phase };
    g_cancellable_reset(self->stop);
    qc_worker_run(self->worker, (QcJob){ use_setup_job, end_setup_job, job.owner,
                                         g_memdup2(&setup_job, sizeof setup_job), setup_job_free });
    qc_socket_model_enter(self, QC_PHASE_SERVICE);
}

static gboolean make_safe(QcStation *station, gpointer socket, GError **error)
{
    return qc_socket_open(socket, error);
}

static void made_safe(gpointer owner, gpointer socket, const GError *error)
{
    if (error)
        qc_session_notice(_("Socket %u: %s"), QC_SOCKET_MODEL(owner)->state.number, error->message);
}

QcSocketModel *qc_socket_model_new(guint number, void (*take_lot)(QcLotSnapshot *snapshot))
{
    QcSocketModel *self = g_object_new(QC_TYPE_SOCKET_MODEL, NULL);
    self->state.number = number;
    self->take_lot = take_lot;
    self->socket = qc_socket_new(qc_session_settings(), number, TRUE);
    self->virtual_bench = qc_socket_virtual_bench(self->socket);
    self->worker = qc_worker_new(qc_session_pool(), FALSE);
    qc_worker_run(self->worker, (QcJob){ make_safe, made_safe, self, self->socket });
    return self;
}

static void qc_socket_model_finalize(GObject *object)
{
    QcSocketModel *self = QC_SOCKET_MODEL(object);
    qc_socket_free(self->socket);
    forget_unit(&self->state);
    g_clear_pointer(&self->state.pattern, qc_image_unref);
    g_free(self->state.question);
    g_free(self->state.question_unit);
    g_free(self->module);
    g_object_unref(self->stop);
    g_async_queue_unref(self->answers);
    G_OBJECT_CLASS(qc_socket_model_parent_class)->finalize(object);
}

static void qc_socket_model_class_init(QcSocketModelClass *class)
{
    const char *signals[] = { "changed", "finished", "lid-closed" };
    G_OBJECT_CLASS(class)->finalize = qc_socket_model_finalize;
    for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
        g_signal_new(signals[i], G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
}

static void qc_socket_model_init(QcSocketModel *self)
{
    self->stop = g_cancellable_new();
    self->answers = g_async_queue_new_full(g_free);
}
