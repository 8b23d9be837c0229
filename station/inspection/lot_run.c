#include "station/inspection/lot_run.h"

#include "station/inspection/socket_run_private.h"

#include <glib/gi18n.h>

typedef struct {
    QcLotRun public;
    QcRunOptions options;
    QcLotSnapshot snapshot;
    char
        *amended_failure; /* the id of the last amended check, if it failed and is still the last */
    /* The lot's counts without the units under way. While a socket is busy the lot's own may or may
     * not hold its unit yet, so these go by the jobs that have ended. */
    guint tests, checks;
    QcSocketRun *starts_next; /* once its cosmetic check is stored; or NULL */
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
    if (run)
        ((Run *)run)->starts_next = NULL;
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

static void set_text(char **place, const char *text)
{
    g_free(*place);
    *place = g_strdup(text);
}

static void take_snapshot(gpointer data, QcLotSnapshot *snapshot)
{
    Run *self = data;
    self->tests += snapshot->first_test;
    self->checks += snapshot->first_check;
    if (snapshot->checked) {
        set_text(&self->public.last_checked, snapshot->checked);
        set_text(&self->public.last_findings, snapshot->findings);
        if (!self->public.recalled)
            g_clear_pointer(&self->amended_failure, g_free);
    }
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

/* The socket that is at work on @serial, or waits for the operator with it; or NULL. */
static QcSocketRun *socket_holding(const QcLotRun *run, const char *serial)
{
    for (guint i = 0; i < run->socket_count; i++) {
        const QcSocketState *socket = &run->sockets[i]->state;
        if (socket->phase != QC_PHASE_READY && !g_strcmp0(socket->order.serial, serial))
            return run->sockets[i];
    }
    return NULL;
}

gboolean qc_lot_run_is_testing(const QcLotRun *run, const char *serial)
{
    QcSocketRun *socket = socket_holding(run, serial);
    return socket && qc_socket_run_is_busy(socket);
}

/* Returns how many unresolved units are in no socket, and the @first of them. */
static guint find_unresolved(const QcLotRun *run, const char **first)
{
    guint count = 0;
    for (guint i = 0; i < run->lot->unresolved->len; i++)
        if (!socket_holding(run, run->lot->unresolved->pdata[i]) && count++ == 0)
            *first = run->lot->unresolved->pdata[i];
    return count;
}

static gboolean has_reject_in_hand(const QcLotRun *run)
{
    for (guint i = 0; i < run->socket_count; i++)
        if (qc_socket_run_holds_reject(run->sockets[i]))
            return TRUE;
    return run->recalled != NULL;
}

QcNeed qc_lot_run_need(const QcLotRun *run)
{
    const QcLotClass *major = &run->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &run->lot->classes[QC_DEFECT_MINOR];
    guint tests = ((const Run *)run)->tests, checks = ((const Run *)run)->checks;
    for (guint i = 0; i < run->socket_count; i++)
        count_under_way(&run->sockets[i]->state, &tests, &checks);
    QcNeed need = { tests < major->plan.sample_size, checks < minor->plan.sample_size };
    const char *first = NULL;
    guint unresolved = find_unresolved(run, &first);
    gboolean matters = run->lot->unresolved->len > 0 && qc_lot_outcome(run->lot) != QC_LOT_REJECTED;
    if (need.test ? tests + unresolved >= run->lot->size : matters && !need.cosmetic)
        need.unresolved = first;
    need.complete = major->inspected >= major->plan.sample_size &&
                    minor->inspected >= minor->plan.sample_size && !matters &&
                    !has_reject_in_hand(run);
    guint next = need.test ? tests : checks;
    if ((need.test || need.cosmetic) && !need.unresolved && next < run->details->picks->len)
        need.pick = &g_array_index(run->details->picks, QcPick, next);
    return need;
}

QcOrder qc_lot_run_next_order(const QcLotRun *run)
{
    QcNeed need = qc_lot_run_need(run);
    QcOrder order = { run->lot->id, run->serial ? run->serial : (char *)need.unresolved,
                      run->details->recipe };
    order.test = need.test || !need.cosmetic || qc_lot_is_unresolved(run->lot, order.serial);
    order.cosmetic = need.cosmetic;
    guint place = run->lot->units + run->active->state.number - 1;
    order.training = (QcTrainingUnit){ run->training_load, run->lot->seed, run->lot->size,
                                       need.pick ? need.pick->unit - 1 : place };
    return order;
}

/* Gives @socket the latest unfinished unit that it tested before the lot was taken up. A unit of a
 * socket that is gone goes to the first, and a verdict shows on no socket but its own. Nor does a
 * pass while the socket may @still_hold a unit that was tested after it. */
static void resume_unit(QcLotRun *run, QcSocketRun *socket, gboolean still_hold)
{
    GPtrArray *unfinished = run->details->unfinished;
    guint number = socket->state.number;
    for (guint i = 0; socket->options.interactive && i < unfinished->len; i++) {
        const QcRecord *record = ((QcStoredRecord *)unfinished->pdata[i])->record;
        if ((record->socket <= run->socket_count ? record->socket : 1) != number)
            continue;
        g_autoptr(QcStoredRecord) test = g_ptr_array_steal_index(unfinished, i);
        gboolean superseded = still_hold && test->entry != run->details->last_entries[number - 1];
        gboolean shown =
            record->socket == number && !(superseded && record->verdict == QC_VERDICT_PASS);
        QcOrder order = { run->lot->id,
                          record->serial,
                          run->details->recipe,
                          .training = { QC_LOAD_GOOD, run->lot->seed, run->lot->size },
                          .test = record->cause != NULL,
                          .cosmetic = !record->cause || qc_lot_run_need(run).cosmetic };
        qc_socket_run_resume(socket, &order, shown ? g_steal_pointer(&test->record) : NULL);
        return;
    }
}

gboolean qc_lot_run_take_lot(QcLotRun *run, QcLotDetails *details)
{
    if (qc_lot_run_is_busy(run)) {
        tell(run, QC_RUN_NOTICE, NULL, _("A test is running. Wait for it to end, or stop it."));
        return FALSE;
    }
    if (!run->lot || !g_str_equal(run->lot->id, details->lot->id))
        g_clear_pointer(&run->last_checked, g_free);
    g_autoptr(QcLotDetails) old = run->details;
    run->details = qc_lot_details_ref(details);
    run->lot = details->lot;
    run->active = run->sockets[0];
    g_clear_pointer(&run->serial, g_free);
    for (guint i = 0; i < run->socket_count; i++)
        qc_socket_run_reset(run->sockets[i], details->recipe->profile->id);
    for (guint i = 0; i < run->socket_count; i++)
        resume_unit(run, run->sockets[i], TRUE);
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
static gboolean takes_key(const QcLotRun *run, QcSocketRun *socket)
{
    QcPhase phase = socket->state.phase;
    if (phase != QC_PHASE_READY)
        return phase != QC_PHASE_TESTING && phase != QC_PHASE_SERVICE;
    QcNeed need = qc_lot_run_need(run);
    return need.test || need.cosmetic || need.unresolved || need.complete ||
           qc_socket_run_holds_reject(socket);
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
    const QcSocketRun *socket = socket_holding(run, serial);
    if (!socket || (socket == run->active && socket->state.phase == QC_PHASE_FAULT))
        return FALSE;
    g_autofree char *text =
        g_strdup_printf(_("%s is already in hand at socket %u."), serial, socket->state.number);
    tell(run, QC_RUN_NOTICE, NULL, text);
    return TRUE;
}

static gboolean may_begin(const QcLotRun *run, QcSocketRun *socket)
{
    const QcLot *lot = run->lot;
    return lot && lot->state == QC_LOT_OPEN && !lot->paused && !lot->stopped && !run->recalled &&
           !qc_socket_run_holds_reject(socket) &&
           (socket->state.phase == QC_PHASE_READY || socket->state.phase == QC_PHASE_FAULT);
}

static gboolean reject_comes_first(const QcLotRun *run)
{
    if (!run->recalled && !qc_socket_run_holds_reject(run->active))
        return FALSE;
    g_autofree char *text =
        g_strdup_printf(_("Put %s aside first, then scan again."),
                        run->recalled ? run->recalled : run->active->state.order.serial);
    tell(run, QC_RUN_NOTICE, NULL, text);
    return TRUE;
}

void qc_lot_run_scan(QcLotRun *run, const char *serial)
{
    const QcSocketState *socket = &run->active->state;
    if (socket->phase == QC_PHASE_REPEAT)
        qc_socket_run_decline_repeat(run->active);
    if (*serial && (reject_comes_first(run) || is_in_a_socket(run, serial)))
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
            order.again = order.new_unit = FALSE;
            order.test |= qc_lot_is_unresolved(run->lot, scanned);
        }
    }
    qc_socket_run_begin(socket, &order);
}

gboolean qc_lot_run_clean_starts_next(const QcLotRun *run)
{
    QcNeed need = qc_lot_run_need(run);
    return run->serial && (need.test || need.cosmetic) && !run->active->state.golden_problem &&
           !qc_socket_run_holds_reject(run->active) &&
           settings_of(run)->start_on != QC_START_ON_LID;
}

void qc_lot_run_pass_glass(QcLotRun *run)
{
    if (run->active->state.phase != QC_PHASE_COSMETIC)
        return;
    ((Run *)run)->starts_next = qc_lot_run_clean_starts_next(run) ? run->active : NULL;
    qc_socket_run_store_cosmetic(run->active, NULL);
}

void qc_lot_run_note_amendment(QcLotRun *run, const char *serial, const char *findings,
                               const char *failure_id)
{
    set_text(&run->last_checked, serial);
    set_text(&run->last_findings, findings);
    set_text(&run->recalled, failure_id ? serial : NULL);
    set_text(&((Run *)run)->amended_failure, failure_id);
    for (guint i = 0; i < run->socket_count; i++)
        if (!g_strcmp0(run->sockets[i]->state.order.serial, serial))
            g_clear_pointer(&run->sockets[i]->state.minor, qc_record_free);
    lead_on(run);
    tell(run, QC_RUN_CHANGED, NULL, NULL);
}

const char *qc_lot_run_failure(const QcLotRun *run)
{
    const QcSocketState *socket = &run->active->state;
    const char *amended = ((const Run *)run)->amended_failure;
    if (run->recalled)
        return amended;
    if (run->lot->state != QC_LOT_OPEN || socket->order.golden)
        return NULL;
    if (socket->judged && socket->record->verdict == QC_VERDICT_FAIL)
        return socket->record->id;
    if (socket->minor)
        return socket->minor->id;
    return run->last_checked && !g_strcmp0(socket->order.serial, run->last_checked) ? amended
                                                                                    : NULL;
}

const char *qc_lot_run_reject(const QcLotRun *run)
{
    const QcSocketState *socket = &run->active->state;
    if (qc_socket_run_is_busy(run->active))
        return NULL;
    if (run->recalled)
        return run->recalled;
    return socket->phase == QC_PHASE_READY && qc_socket_run_holds_reject(run->active)
               ? socket->order.serial
               : NULL;
}

void qc_lot_run_put_aside(QcLotRun *run)
{
    QcSocketState *socket = &run->active->state;
    const char *serial = qc_lot_run_reject(run);
    if (!serial)
        return;
    socket->put_aside |= !g_strcmp0(serial, socket->order.serial);
    g_clear_pointer(&run->recalled, g_free);
    qc_socket_run_tell(run->active, QC_RUN_CHANGED, NULL);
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

void qc_lot_run_settle_doubt(QcLotRun *run, gboolean new_unit)
{
    const QcSocketState *socket = &run->active->state;
    QcOrder order = socket->order;
    order.new_unit = new_unit;
    if (!new_unit)
        order.serial = (char *)socket->status.doubt.like;
    if (new_unit || !is_in_a_socket(run, order.serial))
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
    if (state->phase == QC_PHASE_READY && state->put_away && !qc_socket_run_holds_reject(socket) &&
        qc_lot_run_need(run).cosmetic)
        resume_unit(run, socket, FALSE);
    if (socket == ((Run *)run)->starts_next && state->phase != QC_PHASE_STORING) {
        ((Run *)run)->starts_next = NULL;
        if (socket == run->active && run->serial && state->phase == QC_PHASE_READY)
            qc_lot_run_begin(run);
    }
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
    g_free(run->last_checked);
    g_free(run->last_findings);
    g_free(run->recalled);
    g_free(((Run *)run)->amended_failure);
    g_free(run);
}
