#include "station/inspection/lot_run.h"

#include "station/inspection/socket_run_private.h"

#include <glib/gi18n.h>

typedef struct {
    QcLotRun public;
    QcRunOptions options;
    QcLotSnapshot snapshot;
    /* The lot's counts without the units under way. While a socket is busy the lot's own may or may
     * not hold its unit yet, so these go by the jobs that have ended. */
    guint tests, checks;
} Run;

static void tell(const QcLotRun *run, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    const QcRunOptions *options = &((const Run *)run)->options;
    options->listener(options->data, event, socket, text);
}

static const QcSettings *settings_of(const QcLotRun *run)
{
    return qc_worker_pool_settings(((const Run *)run)->options.pool);
}

gboolean qc_lot_run_is_busy(const QcLotRun *run)
{
    for (guint i = 0; run && i < run->socket_count; i++)
        if (qc_socket_run_is_busy(run->sockets[i]))
            return TRUE;
    return FALSE;
}

void qc_lot_run_stop(QcLotRun *run)
{
    for (guint i = 0; run && i < run->socket_count; i++)
        qc_socket_run_stop(run->sockets[i]);
}

static void settle_counts(QcLotRun *run)
{
    if (!run->lot || qc_lot_run_is_busy(run))
        return;
    ((Run *)run)->tests = run->lot->classes[QC_DEFECT_MAJOR].inspected;
    ((Run *)run)->checks = run->lot->classes[QC_DEFECT_MINOR].inspected;
}

static void take_snapshot(gpointer data, QcLotSnapshot *snapshot)
{
    Run *self = data;
    self->tests += snapshot->first_test;
    self->checks += snapshot->first_check;
    if (!snapshot->lot || snapshot->number < self->snapshot.number ||
        !g_str_equal(snapshot->lot->id, self->public.lot->id))
        return;
    g_clear_pointer(&self->snapshot.lot, qc_lot_free);
    self->snapshot = (QcLotSnapshot){ g_steal_pointer(&snapshot->lot), snapshot->number };
    self->public.lot = self->snapshot.lot;
}

typedef struct {
    QcLotRun *run;
    char *lot_id;
    QcLotSnapshot snapshot;
} Refresh;

static void refresh_free(gpointer data)
{
    Refresh *refresh = data;
    g_clear_pointer(&refresh->snapshot.lot, qc_lot_free);
    g_free(refresh->lot_id);
    g_free(refresh);
}

static gboolean read_lot(QcStation *station, gpointer data, GError **error)
{
    Refresh *refresh = data;
    refresh->snapshot = qc_lot_snapshot_take(station, refresh->lot_id);
    return TRUE;
}

static void lot_read(gpointer owner, gpointer data, const GError *error)
{
    Refresh *refresh = data;
    take_snapshot(refresh->run, &refresh->snapshot);
    settle_counts(refresh->run);
    tell(refresh->run, QC_RUN_CHANGED, NULL, NULL);
}

void qc_lot_run_refresh(QcLotRun *run, QcWorker *worker)
{
    if (!run->lot)
        return;
    Refresh refresh = { run, g_strdup(run->lot->id) };
    qc_worker_run(worker, (QcJob){ read_lot, lot_read, NULL, g_memdup2(&refresh, sizeof refresh),
                                   refresh_free });
}

/* Adds what a socket's unit is about to add to the lot's counts. */
static void count_under_way(const QcSocketState *socket, guint *tests, guint *checks)
{
    const QcOrder *order = &socket->order;
    if (socket->phase == QC_PHASE_READY || socket->phase == QC_PHASE_REPEAT ||
        socket->phase == QC_PHASE_SERVICE || order->golden || order->again)
        return;
    gboolean tested = socket->phase == QC_PHASE_COSMETIC || socket->phase == QC_PHASE_STORING;
    *tests += order->test && !tested;
    *checks += order->cosmetic;
}

QcNeed qc_lot_run_need(const QcLotRun *run)
{
    const QcLotClass *major = &run->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &run->lot->classes[QC_DEFECT_MINOR];
    guint tests = ((const Run *)run)->tests, checks = ((const Run *)run)->checks;
    for (guint i = 0; i < run->socket_count; i++)
        count_under_way(&run->sockets[i]->state, &tests, &checks);
    QcNeed need = { tests < major->plan.sample_size, checks < minor->plan.sample_size };
    need.complete =
        major->inspected >= major->plan.sample_size && minor->inspected >= minor->plan.sample_size;
    guint next = need.test ? tests : checks;
    if ((need.test || need.cosmetic) && next < run->details->picks->len)
        need.pick = &g_array_index(run->details->picks, QcPick, next);
    return need;
}

QcOrder qc_lot_run_next_order(const QcLotRun *run)
{
    QcNeed need = qc_lot_run_need(run);
    QcOrder order = { run->lot->id, run->serial, run->details->recipe };
    order.test = need.test || !need.cosmetic;
    order.cosmetic = need.cosmetic;
    guint place = run->lot->units + run->active->state.number - 1;
    order.training = (QcTrainingUnit){ run->training_load, run->lot->seed, run->lot->size,
                                       need.pick ? need.pick->unit - 1 : place };
    return order;
}

/* Gives @socket a unit that was tested before the lot was taken up, and still lacks its check. */
static void resume_unchecked(QcLotRun *run, QcSocketRun *socket)
{
    GPtrArray *unchecked = run->details->unchecked;
    if (!socket->options.interactive || unchecked->len == 0)
        return;
    g_autoptr(QcStoredRecord) test = g_ptr_array_steal_index(unchecked, 0);
    QcRecord *record = test->record;
    QcOrder order = { run->lot->id, record->serial, run->details->recipe,
                      .training = { QC_LOAD_GOOD }, .cosmetic = TRUE };
    test->record = qc_record_new();
    qc_socket_run_resume(socket, &order, record);
}

gboolean qc_lot_run_take_lot(QcLotRun *run, QcLotDetails *details)
{
    if (qc_lot_run_is_busy(run)) {
        tell(run, QC_RUN_NOTICE, NULL, _("A test is running. Wait for it to end, or stop it."));
        return FALSE;
    }
    g_autoptr(QcLotDetails) old = run->details;
    run->details = qc_lot_details_ref(details);
    run->lot = details->lot;
    run->active = run->sockets[0];
    g_clear_pointer(&run->serial, g_free);
    for (guint i = 0; i < run->socket_count; i++)
        qc_socket_run_reset(run->sockets[i], details->recipe->profile->id);
    for (guint i = 0; i < run->socket_count; i++)
        resume_unchecked(run, run->sockets[i]);
    qc_lot_run_refresh(run, run->sockets[0]->worker);
    return TRUE;
}

void qc_lot_run_select(QcLotRun *run, QcSocketRun *socket)
{
    run->active = socket;
    tell(run, QC_RUN_CHANGED, NULL, NULL);
}

void qc_lot_run_set_training_load(QcLotRun *run, guint load)
{
    run->training_load = load;
    tell(run, QC_RUN_CHANGED, NULL, NULL);
}

/* The operator is led on only from a socket that takes no key, so that no press meant for one
 * socket lands on another. */
static gboolean takes_key(const QcLotRun *run, const QcSocketRun *socket)
{
    QcPhase phase = socket->state.phase;
    if (phase != QC_PHASE_READY)
        return phase != QC_PHASE_TESTING && phase != QC_PHASE_SERVICE;
    QcNeed need = qc_lot_run_need(run);
    return need.test || need.cosmetic || need.complete;
}

static void lead_on(QcLotRun *run)
{
    guint number = run->active->state.number;
    gboolean by_eye = settings_of(run)->sockets[number - 1].camera->kind == QC_CAMERA_NONE;
    if (!run->lot || takes_key(run, run->active) || (by_eye && qc_socket_run_is_busy(run->active)))
        return;
    for (guint step = 0; step < run->socket_count; step++) {
        QcSocketRun *socket = run->sockets[(number + step) % run->socket_count];
        if (takes_key(run, socket)) {
            run->active = socket;
            return;
        }
    }
}

static gboolean is_in_a_socket(const QcLotRun *run, const char *serial)
{
    for (guint i = 0; i < run->socket_count; i++) {
        const QcSocketState *socket = &run->sockets[i]->state;
        gboolean waits_here = socket->phase == QC_PHASE_FAULT && run->sockets[i] == run->active;
        if (socket->phase != QC_PHASE_READY && !waits_here &&
            !g_strcmp0(socket->order.serial, serial)) {
            g_autofree char *text =
                g_strdup_printf(_("%s is already in hand at socket %u."), serial, socket->number);
            tell(run, QC_RUN_NOTICE, NULL, text);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean may_begin(const QcLotRun *run, const QcSocketRun *socket)
{
    const QcLot *lot = run->lot;
    return lot && lot->state == QC_LOT_OPEN && !lot->paused && !lot->stopped &&
           (socket->state.phase == QC_PHASE_READY || socket->state.phase == QC_PHASE_FAULT);
}

void qc_lot_run_scan(QcLotRun *run, const char *serial)
{
    const QcSocketState *socket = &run->active->state;
    if (socket->phase == QC_PHASE_REPEAT)
        qc_socket_run_decline_repeat(run->active);
    if (*serial && is_in_a_socket(run, serial))
        return;
    g_free(run->serial);
    run->serial = *serial ? g_strdup(serial) : NULL;
    if (*serial && settings_of(run)->start_on == QC_START_ON_SCAN && !socket->golden_problem)
        qc_lot_run_begin(run);
    tell(run, QC_RUN_CHANGED, NULL, NULL);
}

void qc_lot_run_begin(QcLotRun *run)
{
    QcSocketRun *socket = run->active;
    const QcSocketState *held = &socket->state;
    if (!may_begin(run, socket))
        return;
    QcOrder order = qc_lot_run_next_order(run);
    if (held->golden_problem) {
        order.golden = TRUE;
        order.serial = NULL;
        order.training = (QcTrainingUnit){ MAX(run->training_load, QC_LOAD_GOOD) };
        qc_socket_run_begin(socket, &order);
        return;
    }
    g_autofree char *scanned = g_steal_pointer(&run->serial);
    if (held->phase == QC_PHASE_FAULT && !held->order.golden) {
        /* The unit that got no verdict keeps its place in the sample, and its number. */
        order = held->order;
        order.training.load = run->training_load;
        order.confirmed = FALSE;
        if (scanned && g_strcmp0(scanned, order.serial) != 0) {
            order.serial = scanned;
            order.again = FALSE;
        }
    }
    qc_socket_run_begin(socket, &order);
}

void qc_lot_run_try_again(QcLotRun *run, gboolean confirmed)
{
    const QcSocketState *socket = &run->active->state;
    QcOrder order = socket->order;
    order.training.load = run->training_load;
    order.confirmed = confirmed;
    if (socket->phase == QC_PHASE_REPEAT) {
        order.again = TRUE;
        order.test = socket->status.tested;
    }
    qc_socket_run_begin(run->active, &order);
}

void qc_lot_run_poll_lids(QcLotRun *run)
{
    if (run->lot && settings_of(run)->start_on == QC_START_ON_LID)
        for (guint i = 0; i < run->socket_count; i++)
            qc_socket_run_poll_lid(run->sockets[i]);
}

static void on_socket_changed(QcLotRun *run, QcSocketRun *socket)
{
    const QcSocketState *state = &socket->state;
    settle_counts(run);
    /* Not over a reject, which must stay on screen until it has been set aside. */
    if (state->phase == QC_PHASE_READY && state->put_away && state->judged && !state->minor &&
        state->record->verdict == QC_VERDICT_PASS && qc_lot_run_need(run).cosmetic)
        resume_unchecked(run, socket);
    lead_on(run);
}

static void on_lid_closed(QcLotRun *run, QcSocketRun *socket)
{
    if (run->attended && may_begin(run, socket) &&
        (qc_lot_run_need(run).test || run->serial || socket->state.phase == QC_PHASE_FAULT)) {
        run->active = socket;
        qc_lot_run_begin(run);
    }
}

static void on_socket_event(gpointer run, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    if (event == QC_RUN_CHANGED)
        on_socket_changed(run, socket);
    else if (event == QC_RUN_LID_CLOSED)
        on_lid_closed(run, socket);
    tell(run, event, socket, text);
}

QcLotRun *qc_lot_run_new(const QcRunOptions *options)
{
    Run *self = g_new0(Run, 1);
    QcLotRun *run = &self->public;
    QcRunOptions for_sockets = self->options = *options;
    for_sockets.listener = on_socket_event;
    for_sockets.data = self;
    run->socket_count = settings_of(run)->socket_count;
    for (guint i = 0; i < run->socket_count; i++)
        run->sockets[i] = qc_socket_run_new(i + 1, &for_sockets, take_snapshot);
    run->active = run->sockets[0];
    return run;
}

void qc_lot_run_free(QcLotRun *run)
{
    for (guint i = 0; i < run->socket_count; i++)
        qc_socket_run_free(run->sockets[i]);
    g_clear_pointer(&run->details, qc_lot_details_unref);
    g_clear_pointer(&((Run *)run)->snapshot.lot, qc_lot_free);
    g_free(run->serial);
    g_free(run);
}
