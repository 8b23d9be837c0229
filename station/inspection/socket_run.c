#include "station/inspection/offline.h"
#include "station/inspection/socket_run_private.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/socket_wear.h"

#include <glib/gi18n.h>

void qc_order_clear(QcOrder *order)
{
    g_free(order->lot_id);
    g_free(order->serial);
    g_strfreev(order->faults);
    g_clear_pointer(&order->recipe, qc_recipe_unref);
    *order = (QcOrder){ 0 };
}

void qc_order_copy(QcOrder *to, const QcOrder *from)
{
    QcOrder copy = *from;
    copy.lot_id = g_strdup(from->lot_id);
    copy.serial = g_strdup(from->serial);
    copy.faults = g_strdupv(from->faults);
    copy.recipe = qc_recipe_ref(from->recipe);
    qc_order_clear(to);
    *to = copy;
}

void qc_socket_run_tell(QcSocketRun *self, QcRunEvent event, const char *text)
{
    self->options.listener(self->options.data, event, self, text);
}

void qc_socket_run_enter(QcSocketRun *self, QcPhase phase)
{
    self->state.phase = phase;
    if (!qc_socket_run_is_busy(self))
        self->state.stopping = self->state.asking_mes = FALSE;
    qc_socket_run_tell(self, QC_RUN_CHANGED, NULL);
}

void qc_socket_run_start(QcSocketRun *self, QcJob job, QcPhase phase)
{
    if (!self->options.stop)
        g_cancellable_reset(self->stop);
    qc_worker_run(self->worker, job);
    qc_socket_run_enter(self, phase);
}

const QcSocketState *qc_socket_run_state(QcSocketRun *self)
{
    return &self->state;
}

gboolean qc_socket_run_is_busy(QcSocketRun *self)
{
    QcPhase phase = self->state.phase;
    return phase == QC_PHASE_TESTING || phase == QC_PHASE_ASKING || phase == QC_PHASE_STORING ||
           phase == QC_PHASE_SERVICE;
}

gboolean qc_socket_run_holds_reject(QcSocketRun *self)
{
    const QcSocketState *state = &self->state;
    if (!self->options.interactive || state->put_aside || state->order.golden ||
        state->phase == QC_PHASE_FAULT)
        return FALSE;
    return state->minor || (state->judged &&
                            (state->record->verdict == QC_VERDICT_FAIL || state->status.blemished));
}

QcVirtualBench *qc_socket_run_virtual_bench(QcSocketRun *self)
{
    return self->virtual_bench;
}

void qc_socket_run_stop(QcSocketRun *self)
{
    if (!qc_socket_run_is_busy(self))
        return;
    g_cancellable_cancel(self->stop);
    self->state.stopping = TRUE;
    qc_socket_run_tell(self, QC_RUN_CHANGED, NULL);
}

typedef struct {
    QcSocketRun *socket;
    char *module, *golden_problem;
    guint insertions;
    gboolean service_due;
    gint64 offline_until_us;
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
    guint number = qc_socket_number(review->socket->socket);
    g_autoptr(GError) refusal = NULL;
    guint64 insertions = 0, allowed = qc_station_settings(station)->service_insertions;
    g_autoptr(QcOfflinePermit) permit = NULL;
    if (!qc_socket_count_insertions(station, number, &insertions, error) ||
        !qc_offline_in_force(station, &permit, error))
        return FALSE;
    review->offline_until_us = permit ? permit->until_us : 0;
    review->insertions = MIN(insertions, G_MAXUINT);
    review->service_due = allowed > 0 && insertions >= allowed;
    if (review->module && !qc_golden_require(station, number, review->module, &refusal) &&
        g_error_matches(refusal, QC_ERROR, QC_ERROR_REFUSED))
        review->golden_problem = g_strdup(refusal->message);
    return TRUE;
}

static void trust_reviewed(gpointer owner, gpointer data, const GError *error)
{
    Review *review = data;
    QcSocketRun *self = review->socket;
    g_free(self->state.golden_problem);
    self->state.golden_problem = g_steal_pointer(&review->golden_problem);
    self->state.insertions = review->insertions;
    self->state.service_due = review->service_due;
    self->state.offline_until_us = review->offline_until_us;
    qc_socket_run_tell(self, QC_RUN_CHANGED, NULL);
}

void qc_socket_run_review(QcSocketRun *self)
{
    if (!self->options.interactive)
        return;
    Review *review = g_new0(Review, 1);
    review->socket = self;
    review->module = g_strdup(self->module);
    qc_worker_run(self->worker, (QcJob){ review_trust, trust_reviewed, NULL, review, review_free });
}

void qc_socket_state_clear_unit(QcSocketState *state)
{
    g_clear_pointer(&state->record, qc_record_free);
    g_clear_pointer(&state->minor, qc_record_free);
    g_clear_error(&state->refusal);
    state->status = (QcUnitStatus){ 0 };
    state->judged = state->put_away = state->put_aside = FALSE;
    state->step = state->patterns_shown = 0;
}

static void forget_unit(QcSocketState *state)
{
    qc_order_clear(&state->order);
    qc_socket_state_clear_unit(state);
    g_clear_pointer(&state->golden_problem, g_free);
}

void qc_socket_run_reset(QcSocketRun *self, const char *module)
{
    g_return_if_fail(!qc_socket_run_is_busy(self));
    forget_unit(&self->state);
    g_free(self->module);
    self->module = g_strdup(module);
    qc_socket_run_review(self);
    qc_socket_run_enter(self, QC_PHASE_READY);
}

static gboolean read_lid(QcStation *station, gpointer data, GError **error)
{
    QcSocketRun *self = data;
    return qc_socket_read_lid(self->socket, &self->lid_reading, error);
}

static void lid_read(gpointer owner, gpointer data, const GError *error)
{
    QcSocketRun *self = data;
    gboolean just_closed = !error && self->lid_reading && self->lid_was_open;
    self->lid_pending = FALSE;
    self->lid_was_open = !error && !self->lid_reading;
    if (just_closed)
        qc_socket_run_tell(self, QC_RUN_LID_CLOSED, NULL);
}

void qc_socket_run_poll_lid(QcSocketRun *self)
{
    if (self->lid_pending || qc_socket_run_is_busy(self))
        return;
    self->lid_pending = TRUE;
    qc_worker_run(self->worker, (QcJob){ read_lid, lid_read, NULL, self });
}

gboolean qc_socket_run_saw_lid_open(QcSocketRun *self)
{
    return self->lid_was_open;
}

static gboolean make_safe(QcStation *station, gpointer self, GError **error)
{
    return !qc_station_settings(station)->has_bench ||
           qc_socket_open(((QcSocketRun *)self)->socket, error);
}

static void made_safe(gpointer owner, gpointer data, const GError *error)
{
    QcSocketRun *self = data;
    if (!error)
        return;
    g_autofree char *text = g_strdup_printf(_("Socket %u: %s"), self->state.number, error->message);
    qc_socket_run_tell(self, QC_RUN_NOTICE, text);
}

QcSocketRun *qc_socket_run_new(guint number, const QcRunOptions *options,
                               QcTakeSnapshot take_snapshot)
{
    QcSocketRun *self = g_new0(QcSocketRun, 1);
    self->options = *options;
    self->state.number = number;
    self->take_snapshot = take_snapshot;
    self->stop = options->stop ? g_object_ref(options->stop) : g_cancellable_new();
    self->answers = g_async_queue_new_full(g_free);
    self->socket =
        qc_socket_new(qc_worker_pool_settings(options->pool), number, options->real_time);
    self->virtual_bench = qc_socket_virtual_bench(self->socket);
    self->worker = qc_worker_new(options->pool, FALSE);
    if (options->interactive)
        qc_worker_run(self->worker, (QcJob){ make_safe, made_safe, NULL, self });
    return self;
}

void qc_socket_run_free(QcSocketRun *self)
{
    qc_socket_free(self->socket);
    forget_unit(&self->state);
    g_clear_pointer(&self->state.pattern, qc_image_unref);
    g_free(self->state.question);
    g_free(self->state.question_unit);
    g_free(self->module);
    g_object_unref(self->stop);
    g_async_queue_unref(self->answers);
    g_free(self);
}
