#include "ui/model/lot_run_model.h"

#include "ui/model/session.h"
#include "ui/model/sound.h"

#include <glib/gi18n.h>

#define LID_POLL_MS 100

struct _QcLotRunModel {
    GObject parent;
    QcLotRunModelState state;
    QcLotSnapshot snapshot;
    QcSpeaker *speaker;
    guint lid_timer;
    gboolean attended;
};

G_DEFINE_FINAL_TYPE(QcLotRunModel, qc_lot_run_model, G_TYPE_OBJECT)

static QcLotRunModel *lot_run_in_use;

QcLotRunModel *qc_lot_run_model_get(void)
{
    return lot_run_in_use;
}

const QcLotRunModelState *qc_lot_run_model_state(void)
{
    return &lot_run_in_use->state;
}

static void announce(void)
{
    g_signal_emit_by_name(lot_run_in_use, "changed");
}

gboolean qc_lot_run_model_is_busy(void)
{
    for (guint i = 0; lot_run_in_use && i < lot_run_in_use->state.socket_count; i++)
        if (qc_socket_model_is_busy(lot_run_in_use->state.sockets[i]))
            return TRUE;
    return FALSE;
}

static void take_snapshot(QcLotSnapshot *snapshot)
{
    QcLotRunModel *self = lot_run_in_use;
    if (!snapshot->lot || snapshot->number < self->snapshot.number ||
        !g_str_equal(snapshot->lot->id, self->state.lot->id))
        return;
    g_clear_pointer(&self->snapshot.lot, qc_lot_free);
    self->snapshot = (QcLotSnapshot){ g_steal_pointer(&snapshot->lot), snapshot->number };
    self->state.lot = self->snapshot.lot;
}

typedef struct {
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
    take_snapshot(&((Refresh *)data)->snapshot);
    announce();
}

static void refresh_lot(QcLotRunModel *self)
{
    if (!self->state.lot)
        return;
    Refresh *refresh = g_new0(Refresh, 1);
    refresh->lot_id = g_strdup(self->state.lot->id);
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ read_lot, lot_read, self, refresh, refresh_free });
}

/* Adds what a socket's unit is about to add to the lot's counts. */
static void count_under_way(const QcSocketModelState *socket, guint *tests, guint *checks)
{
    const QcOrder *order = &socket->order;
    if (socket->phase == QC_PHASE_READY || socket->phase == QC_PHASE_REPEAT ||
        socket->phase == QC_PHASE_SERVICE || order->golden || order->again)
        return;
    gboolean tested = socket->phase == QC_PHASE_COSMETIC || socket->phase == QC_PHASE_STORING;
    *tests += order->test && !tested;
    *checks += order->cosmetic;
}

QcNeed qc_lot_run_model_need(void)
{
    const QcLotRunModelState *state = qc_lot_run_model_state();
    const QcLotClass *major = &state->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &state->lot->classes[QC_DEFECT_MINOR];
    guint tests = major->inspected, checks = minor->inspected;
    for (guint i = 0; i < state->socket_count; i++)
        count_under_way(qc_socket_model_state(state->sockets[i]), &tests, &checks);
    QcNeed need = { tests < major->plan.sample_size, checks < minor->plan.sample_size };
    need.complete =
        major->inspected >= major->plan.sample_size && minor->inspected >= minor->plan.sample_size;
    guint next = need.test ? tests : checks;
    if ((need.test || need.cosmetic) && next < state->file->picks->len)
        need.pick = &g_array_index(state->file->picks, QcPick, next);
    return need;
}

/* Borrows from the lot run's state. */
static QcOrder next_order(void)
{
    const QcLotRunModelState *state = qc_lot_run_model_state();
    QcNeed need = qc_lot_run_model_need();
    QcOrder order = { state->lot->id, state->serial, state->file->recipe };
    order.test = need.test || !need.cosmetic;
    order.cosmetic = need.cosmetic;
    guint place = state->lot->units + qc_socket_model_state(state->active)->number - 1;
    order.training = (QcTrainingUnit){ state->training_load, state->lot->seed, state->lot->size,
                                       need.pick ? need.pick->unit - 1 : place };
    return order;
}

/* Gives @socket a unit that was tested before the lot was taken up, and still lacks its check. */
static void resume_unchecked(QcLotRunModel *self, QcSocketModel *socket)
{
    GPtrArray *unchecked = self->state.file->unchecked;
    if (unchecked->len == 0)
        return;
    g_autoptr(QcStoredRecord) test = g_ptr_array_steal_index(unchecked, 0);
    QcRecord *record = test->record;
    QcOrder order = { self->state.lot->id, record->serial, self->state.file->recipe,
                      .training = { QC_LOAD_GOOD }, .cosmetic = TRUE };
    test->record = qc_record_new();
    qc_socket_model_resume(socket, &order, record);
}

gboolean qc_lot_run_model_take_lot(QcLotDetails *file)
{
    QcLotRunModel *self = lot_run_in_use;
    QcLotRunModelState *state = &self->state;
    if (qc_lot_run_model_is_busy()) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        return FALSE;
    }
    g_autoptr(QcLotDetails) old = state->file;
    state->file = qc_lot_details_ref(file);
    state->lot = file->lot;
    state->active = state->sockets[0];
    g_clear_pointer(&state->serial, g_free);
    for (guint i = 0; i < state->socket_count; i++)
        qc_socket_model_reset(state->sockets[i], file->recipe->profile->id);
    for (guint i = 0; i < state->socket_count; i++)
        resume_unchecked(self, state->sockets[i]);
    refresh_lot(self);
    announce();
    return TRUE;
}

void qc_lot_run_model_set_attended(gboolean attended)
{
    lot_run_in_use->attended = attended;
}

void qc_lot_run_model_select(QcSocketModel *socket)
{
    lot_run_in_use->state.active = socket;
    announce();
}

void qc_lot_run_model_set_training_load(guint load)
{
    lot_run_in_use->state.training_load = load;
    announce();
}

/* The operator is led on only from a socket that takes no key, so that no press meant for one
 * socket lands on another. */
static gboolean takes_key(QcSocketModel *socket)
{
    const QcSocketModelState *state = qc_socket_model_state(socket);
    if (state->phase != QC_PHASE_READY)
        return state->phase != QC_PHASE_TESTING && state->phase != QC_PHASE_SERVICE;
    QcNeed need = qc_lot_run_model_need();
    return need.test || need.cosmetic || need.complete;
}

static void lead_on(QcLotRunModel *self)
{
    QcLotRunModelState *state = &self->state;
    guint number = qc_socket_model_state(state->active)->number;
    gboolean by_eye = qc_session_settings()->sockets[number - 1].camera->kind == QC_CAMERA_NONE;
    if (!state->lot || takes_key(state->active) ||
        (by_eye && qc_socket_model_is_busy(state->active)))
        return;
    for (guint step = 0; step < state->socket_count; step++) {
        QcSocketModel *socket = state->sockets[(number + step) % state->socket_count];
        if (takes_key(socket)) {
            state->active = socket;
            return;
        }
    }
}

static gboolean is_in_a_socket(const char *serial)
{
    const QcLotRunModelState *state = qc_lot_run_model_state();
    for (guint i = 0; i < state->socket_count; i++) {
        const QcSocketModelState *socket = qc_socket_model_state(state->sockets[i]);
        gboolean waits_here = socket->phase == QC_PHASE_FAULT && state->sockets[i] == state->active;
        if (socket->phase != QC_PHASE_READY && !waits_here &&
            !g_strcmp0(socket->order.serial, serial)) {
            qc_session_notice(_("%s is already in hand at socket %u."), serial, socket->number);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean may_begin(QcSocketModel *socket)
{
    const QcSocketModelState *state = qc_socket_model_state(socket);
    const QcLot *lot = qc_lot_run_model_state()->lot;
    return lot && lot->state == QC_LOT_OPEN && !lot->paused && !lot->stopped &&
           (state->phase == QC_PHASE_READY || state->phase == QC_PHASE_FAULT);
}

void qc_lot_run_model_scan(const char *serial)
{
    QcLotRunModelState *state = &lot_run_in_use->state;
    const QcSocketModelState *socket = qc_socket_model_state(state->active);
    if (socket->phase == QC_PHASE_REPEAT)
        qc_socket_model_decline_repeat(state->active);
    if (*serial && is_in_a_socket(serial))
        return;
    g_free(state->serial);
    state->serial = *serial ? g_strdup(serial) : NULL;
    if (*serial && qc_session_settings()->start_on == QC_START_ON_SCAN && !socket->golden_problem)
        qc_lot_run_model_begin();
    announce();
}

void qc_lot_run_model_begin(void)
{
    QcLotRunModelState *state = &lot_run_in_use->state;
    QcSocketModel *socket = state->active;
    const QcSocketModelState *held = qc_socket_model_state(socket);
    if (!may_begin(socket))
        return;
    QcOrder order = next_order();
    if (held->golden_problem) {
        order.golden = TRUE;
        order.serial = NULL;
        order.training = (QcTrainingUnit){ MAX(state->training_load, QC_LOAD_GOOD) };
        qc_socket_model_begin(socket, &order);
        return;
    }
    g_autofree char *scanned = g_steal_pointer(&state->serial);
    if (held->phase == QC_PHASE_FAULT && !held->order.golden) {
        /* The unit that got no verdict keeps its place in the sample, and its number. */
        order = held->order;
        order.training.load = state->training_load;
        order.confirmed = FALSE;
        if (scanned && g_strcmp0(scanned, order.serial) != 0) {
            order.serial = scanned;
            order.again = FALSE;
        }
    }
    qc_socket_model_begin(socket, &order);
}

void qc_lot_run_model_try_again(gboolean confirmed)
{
    const QcLotRunModelState *state = qc_lot_run_model_state();
    const QcSocketModelState *socket = qc_socket_model_state(state->active);
    QcOrder order = socket->order;
    order.training.load = state->training_load;
    order.confirmed = confirmed;
    if (socket->phase == QC_PHASE_REPEAT) {
        order.again = TRUE;
        order.test = socket->status.tested;
    }
    qc_socket_model_begin(state->active, &order);
}

void qc_lot_run_model_stop(void)
{
    for (guint i = 0; lot_run_in_use && i < lot_run_in_use->state.socket_count; i++)
        qc_socket_model_stop(lot_run_in_use->state.sockets[i]);
}

static void on_socket_changed(QcLotRunModel *self, QcSocketModel *socket)
{
    const QcSocketModelState *state = qc_socket_model_state(socket);
    /* Not over a reject, which must stay on screen until it has been set aside. */
    if (state->phase == QC_PHASE_READY && state->put_away && state->judged && !state->minor &&
        state->record->verdict == QC_VERDICT_PASS && qc_lot_run_model_need().cosmetic)
        resume_unchecked(self, socket);
    lead_on(self);
    announce();
}

static void on_finished(QcLotRunModel *self, QcSocketModel *socket)
{
    const QcSocketModelState *state = qc_socket_model_state(socket);
    if (state->phase == QC_PHASE_FAULT)
        qc_speaker_play(self->speaker, QC_SOUND_ERROR);
    else if (state->minor || state->record->verdict != QC_VERDICT_PASS)
        qc_speaker_play(self->speaker, QC_SOUND_FAIL);
    else
        qc_speaker_play(self->speaker, QC_SOUND_PASS);
}

static void on_lid_closed(QcLotRunModel *self, QcSocketModel *socket)
{
    if (!self->attended || !may_begin(socket))
        return;
    if (qc_lot_run_model_need().test || self->state.serial ||
        qc_socket_model_state(socket)->phase == QC_PHASE_FAULT) {
        self->state.active = socket;
        qc_lot_run_model_begin();
    }
}

static gboolean poll_lids(gpointer data)
{
    const QcLotRunModelState *state = &QC_LOT_RUN_MODEL(data)->state;
    if (state->lot && qc_session_settings()->start_on == QC_START_ON_LID)
        for (guint i = 0; i < state->socket_count; i++)
            qc_socket_model_poll_lid(state->sockets[i]);
    return G_SOURCE_CONTINUE;
}

void qc_lot_run_model_start(void)
{
    QcLotRunModel *self = lot_run_in_use = g_object_new(QC_TYPE_LOT_RUN_MODEL, NULL);
    self->speaker = qc_speaker_new();
    self->state.socket_count = qc_session_settings()->socket_count;
    for (guint i = 0; i < self->state.socket_count; i++) {
        QcSocketModel *socket = self->state.sockets[i] = qc_socket_model_new(i + 1, take_snapshot);
        g_signal_connect_swapped(socket, "changed", G_CALLBACK(on_socket_changed), self);
        g_signal_connect_swapped(socket, "finished", G_CALLBACK(on_finished), self);
        g_signal_connect_swapped(socket, "lid-closed", G_CALLBACK(on_lid_closed), self);
    }
    self->state.active = self->state.sockets[0];
    self->lid_timer = g_timeout_add(LID_POLL_MS, poll_lids, self);
    g_signal_connect_swapped(qc_session_get(), "records-changed", G_CALLBACK(refresh_lot), self);
}

void qc_lot_run_model_end(void)
{
    g_clear_object(&lot_run_in_use);
}

static void qc_lot_run_model_finalize(GObject *object)
{
    QcLotRunModel *self = QC_LOT_RUN_MODEL(object);
    g_source_remove(self->lid_timer);
    for (guint i = 0; i < self->state.socket_count; i++)
        g_object_unref(self->state.sockets[i]);
    qc_speaker_free(self->speaker);
    g_clear_pointer(&self->state.file, qc_lot_details_unref);
    g_clear_pointer(&self->snapshot.lot, qc_lot_free);
    g_free(self->state.serial);
    G_OBJECT_CLASS(qc_lot_run_model_parent_class)->finalize(object);
}

static void qc_lot_run_model_class_init(QcLotRunModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qc_lot_run_model_finalize;
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void qc_lot_run_model_init(QcLotRunModel *self)
{
}
