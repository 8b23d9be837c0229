#include "ui/model/lot_run_model.h"

#include "ui/model/session.h"
#include "ui/model/sound.h"

#include <glib/gi18n.h>

#define LID_POLL_MS 100

struct _QcFloor {
    GObject parent;
    QcFloorState state;
    QcLotSnapshot snapshot;
    QcSpeaker *speaker;
    guint lid_timer;
    gboolean attended;
};

G_DEFINE_FINAL_TYPE(QcFloor, qc_floor, G_TYPE_OBJECT)

static QcFloor *floor_in_use;

QcFloor *qc_floor_get(void)
{
    return floor_in_use;
}

const QcFloorState *qc_floor_state(void)
{
    return &floor_in_use->state;
}

static void announce(void)
{
    g_signal_emit_by_name(floor_in_use, "changed");
}

gboolean qc_floor_is_busy(void)
{
    for (guint i = 0; floor_in_use && i < floor_in_use->state.bay_count; i++)
        if (qc_bay_is_busy(floor_in_use->state.bays[i]))
            return TRUE;
    return FALSE;
}

static void take_snapshot(QcLotSnapshot *snapshot)
{
    QcFloor *self = floor_in_use;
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

static void refresh_lot(QcFloor *self)
{
    if (!self->state.lot)
        return;
    Refresh *refresh = g_new0(Refresh, 1);
    refresh->lot_id = g_strdup(self->state.lot->id);
    qc_worker_run(qc_session_desk(), (QcJob){ read_lot, lot_read, self, refresh, refresh_free });
}

/* Adds what a socket's unit is about to add to the lot's counts. */
static void count_under_way(const QcBayState *bay, guint *tests, guint *checks)
{
    const QcOrder *order = &bay->order;
    if (bay->phase == QC_PHASE_READY || bay->phase == QC_PHASE_REPEAT ||
        bay->phase == QC_PHASE_SERVICE || order->golden || order->again)
        return;
    gboolean tested = bay->phase == QC_PHASE_COSMETIC || bay->phase == QC_PHASE_STORING;
    *tests += order->test && !tested;
    *checks += order->cosmetic;
}

QcNeed qc_floor_need(void)
{
    const QcFloorState *state = qc_floor_state();
    const QcLotClass *major = &state->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &state->lot->classes[QC_DEFECT_MINOR];
    guint tests = major->inspected, checks = minor->inspected;
    for (guint i = 0; i < state->bay_count; i++)
        count_under_way(qc_bay_state(state->bays[i]), &tests, &checks);
    QcNeed need = { tests < major->plan.sample_size, checks < minor->plan.sample_size };
    need.complete =
        major->inspected >= major->plan.sample_size && minor->inspected >= minor->plan.sample_size;
    guint next = need.test ? tests : checks;
    if ((need.test || need.cosmetic) && next < state->file->picks->len)
        need.pick = &g_array_index(state->file->picks, QcPick, next);
    return need;
}

/* Borrows from the floor's state. */
static QcOrder next_order(void)
{
    const QcFloorState *state = qc_floor_state();
    QcNeed need = qc_floor_need();
    QcOrder order = { state->lot->id, state->serial, state->file->recipe };
    order.test = need.test || !need.cosmetic;
    order.cosmetic = need.cosmetic;
    guint place = state->lot->units + qc_bay_state(state->active)->number - 1;
    order.training = (QcTrainingUnit){ state->training_load, state->lot->seed, state->lot->size,
                                       need.pick ? need.pick->unit - 1 : place };
    return order;
}

/* Gives @bay a unit that was tested before the lot was taken up, and still lacks its check. */
static void resume_unchecked(QcFloor *self, QcBay *bay)
{
    GPtrArray *unchecked = self->state.file->unchecked;
    if (unchecked->len == 0)
        return;
    g_autoptr(QcStoredRecord) test = g_ptr_array_steal_index(unchecked, 0);
    QcRecord *record = test->record;
    QcOrder order = { self->state.lot->id, record->serial, self->state.file->recipe,
                      .training = { QC_LOAD_GOOD }, .cosmetic = TRUE };
    test->record = qc_record_new();
    qc_bay_resume(bay, &order, record);
}

gboolean qc_floor_take_lot(QcLotFile *file)
{
    QcFloor *self = floor_in_use;
    QcFloorState *state = &self->state;
    if (qc_floor_is_busy()) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        return FALSE;
    }
    g_autoptr(QcLotFile) old = state->file;
    state->file = qc_lot_file_ref(file);
    state->lot = file->lot;
    state->active = state->bays[0];
    g_clear_pointer(&state->serial, g_free);
    for (guint i = 0; i < state->bay_count; i++)
        qc_bay_reset(state->bays[i], file->recipe->profile->id);
    for (guint i = 0; i < state->bay_count; i++)
        resume_unchecked(self, state->bays[i]);
    refresh_lot(self);
    announce();
    return TRUE;
}

void qc_floor_set_attended(gboolean attended)
{
    floor_in_use->attended = attended;
}

void qc_floor_select(QcBay *bay)
{
    floor_in_use->state.active = bay;
    announce();
}

void qc_floor_set_training_load(guint load)
{
    floor_in_use->state.training_load = load;
    announce();
}

/* The operator is led on only from a socket that takes no key, so that no press meant for one
 * socket lands on another. */
static gboolean takes_key(QcBay *bay)
{
    const QcBayState *state = qc_bay_state(bay);
    if (state->phase != QC_PHASE_READY)
        return state->phase != QC_PHASE_TESTING && state->phase != QC_PHASE_SERVICE;
    QcNeed need = qc_floor_need();
    return need.test || need.cosmetic || need.complete;
}

static void lead_on(QcFloor *self)
{
    QcFloorState *state = &self->state;
    guint number = qc_bay_state(state->active)->number;
    gboolean by_eye = qc_session_settings()->sockets[number - 1].camera->kind == QC_CAMERA_NONE;
    if (!state->lot || takes_key(state->active) || (by_eye && qc_bay_is_busy(state->active)))
        return;
    for (guint step = 0; step < state->bay_count; step++) {
        QcBay *bay = state->bays[(number + step) % state->bay_count];
        if (takes_key(bay)) {
            state->active = bay;
            return;
        }
    }
}

static gboolean is_in_a_socket(const char *serial)
{
    const QcFloorState *state = qc_floor_state();
    for (guint i = 0; i < state->bay_count; i++) {
        const QcBayState *bay = qc_bay_state(state->bays[i]);
        gboolean waits_here = bay->phase == QC_PHASE_FAULT && state->bays[i] == state->active;
        if (bay->phase != QC_PHASE_READY && !waits_here && !g_strcmp0(bay->order.serial, serial)) {
            qc_session_notice(_("%s is already in hand at socket %u."), serial, bay->number);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean may_begin(QcBay *bay)
{
    const QcBayState *state = qc_bay_state(bay);
    const QcLot *lot = qc_floor_state()->lot;
    return lot && lot->state == QC_LOT_OPEN && !lot->paused && !lot->stopped &&
           (state->phase == QC_PHASE_READY || state->phase == QC_PHASE_FAULT);
}

void qc_floor_scan(const char *serial)
{
    QcFloorState *state = &floor_in_use->state;
    const QcBayState *bay = qc_bay_state(state->active);
    if (bay->phase == QC_PHASE_REPEAT)
        qc_bay_decline_repeat(state->active);
    if (*serial && is_in_a_socket(serial))
        return;
    g_free(state->serial);
    state->serial = *serial ? g_strdup(serial) : NULL;
    if (*serial && qc_session_settings()->start_on == QC_START_ON_SCAN && !bay->golden_problem)
        qc_floor_begin();
    announce();
}

void qc_floor_begin(void)
{
    QcFloorState *state = &floor_in_use->state;
    QcBay *bay = state->active;
    const QcBayState *held = qc_bay_state(bay);
    if (!may_begin(bay))
        return;
    QcOrder order = next_order();
    if (held->golden_problem) {
        order.golden = TRUE;
        order.serial = NULL;
        order.training = (QcTrainingUnit){ MAX(state->training_load, QC_LOAD_GOOD) };
        qc_bay_begin(bay, &order);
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
    qc_bay_begin(bay, &order);
}

void qc_floor_try_again(gboolean confirmed)
{
    const QcFloorState *state = qc_floor_state();
    const QcBayState *bay = qc_bay_state(state->active);
    QcOrder order = bay->order;
    order.training.load = state->training_load;
    order.confirmed = confirmed;
    if (bay->phase == QC_PHASE_REPEAT) {
        order.again = TRUE;
        order.test = bay->status.tested;
    }
    qc_bay_begin(state->active, &order);
}

void qc_floor_stop(void)
{
    for (guint i = 0; floor_in_use && i < floor_in_use->state.bay_count; i++)
        qc_bay_stop(floor_in_use->state.bays[i]);
}

static void on_bay_changed(QcFloor *self, QcBay *bay)
{
    const QcBayState *state = qc_bay_state(bay);
    /* Not over a reject, which must stay on screen until it has been set aside. */
    if (state->phase == QC_PHASE_READY && state->put_away && state->judged && !state->minor &&
        state->record->verdict == QC_VERDICT_PASS && qc_floor_need().cosmetic)
        resume_unchecked(self, bay);
    lead_on(self);
    announce();
}

static void on_finished(QcFloor *self, QcBay *bay)
{
    const QcBayState *state = qc_bay_state(bay);
    if (state->phase == QC_PHASE_FAULT)
        qc_speaker_play(self->speaker, QC_SOUND_ERROR);
    else if (state->minor || state->record->verdict != QC_VERDICT_PASS)
        qc_speaker_play(self->speaker, QC_SOUND_FAIL);
    else
        qc_speaker_play(self->speaker, QC_SOUND_PASS);
}

static void on_lid_closed(QcFloor *self, QcBay *bay)
{
    if (!self->attended || !may_begin(bay))
        return;
    if (qc_floor_need().test || self->state.serial || qc_bay_state(bay)->phase == QC_PHASE_FAULT) {
        self->state.active = bay;
        qc_floor_begin();
    }
}

static gboolean poll_lids(gpointer data)
{
    const QcFloorState *state = &QC_FLOOR(data)->state;
    if (state->lot && qc_session_settings()->start_on == QC_START_ON_LID)
        for (guint i = 0; i < state->bay_count; i++)
            qc_bay_poll_lid(state->bays[i]);
    return G_SOURCE_CONTINUE;
}

void qc_floor_start(void)
{
    QcFloor *self = floor_in_use = g_object_new(QC_TYPE_FLOOR, NULL);
    self->speaker = qc_speaker_new();
    self->state.bay_count = qc_session_settings()->socket_count;
    for (guint i = 0; i < self->state.bay_count; i++) {
        QcBay *bay = self->state.bays[i] = qc_bay_new(i + 1, take_snapshot);
        g_signal_connect_swapped(bay, "changed", G_CALLBACK(on_bay_changed), self);
        g_signal_connect_swapped(bay, "finished", G_CALLBACK(on_finished), self);
        g_signal_connect_swapped(bay, "lid-closed", G_CALLBACK(on_lid_closed), self);
    }
    self->state.active = self->state.bays[0];
    self->lid_timer = g_timeout_add(LID_POLL_MS, poll_lids, self);
    g_signal_connect_swapped(qc_session_get(), "records-changed", G_CALLBACK(refresh_lot), self);
}

void qc_floor_end(void)
{
    g_clear_object(&floor_in_use);
}

static void qc_floor_finalize(GObject *object)
{
    QcFloor *self = QC_FLOOR(object);
    g_source_remove(self->lid_timer);
    for (guint i = 0; i < self->state.bay_count; i++)
        g_object_unref(self->state.bays[i]);
    qc_speaker_free(self->speaker);
    g_clear_pointer(&self->state.file, qc_lot_file_unref);
    g_clear_pointer(&self->snapshot.lot, qc_lot_free);
    g_free(self->state.serial);
    G_OBJECT_CLASS(qc_floor_parent_class)->finalize(object);
}

static void qc_floor_class_init(QcFloorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = qc_floor_finalize;
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void qc_floor_init(QcFloor *self)
{
}
