/* Carries what a running test reports from the testing thread to the pool's own. */
#include "station/inspection/socket_run_private.h"

typedef struct Progress Progress;
struct Progress {
    void (*apply)(QcSocketState *state, Progress *progress);
    QcSocketRun *socket;
    guint step;
    gboolean powered;
    QcRecord *record;
    char *question, *unit;
    QcImage *pattern;
};

static void progress_free(gpointer data)
{
    Progress *progress = data;
    g_clear_pointer(&progress->record, qc_record_free);
    g_clear_pointer(&progress->pattern, qc_image_unref);
    g_free(progress->question);
    g_free(progress->unit);
    g_free(progress);
}

static void deliver(gpointer owner, gpointer data, const GError *error)
{
    Progress *progress = data;
    progress->apply(&progress->socket->state, progress);
    qc_socket_run_tell(progress->socket, QC_RUN_CHANGED, NULL);
}

static void post(Progress progress)
{
    qc_worker_pool_post(
        progress.socket->options.pool,
        (QcJob){ NULL, deliver, NULL, g_memdup2(&progress, sizeof progress), progress_free });
}

static QcRecord *copy_progress(const QcRecord *record)
{
    QcRecord *copy = qc_record_new();
    for (guint i = 0; i < record->measurements->len; i++) {
        QcMeasurement reading = g_array_index(record->measurements, QcMeasurement, i);
        reading.name = g_strdup(reading.name);
        reading.step = g_strdup(reading.step);
        reading.unit = g_strdup(reading.unit);
        g_array_append_val(copy->measurements, reading);
    }
    for (guint i = 0; i < record->steps->len; i++) {
        QcStepRecord step = g_array_index(record->steps, QcStepRecord, i);
        step.name = g_strdup(step.name);
        step.note = g_strdup(step.note);
        step.note_phrase = g_strdup(step.note_phrase);
        g_array_append_val(copy->steps, step);
    }
    return copy;
}

static void apply_step(QcSocketState *state, Progress *progress)
{
    if (state->phase == QC_PHASE_SERVICE)
        return;
    state->asking_mes = FALSE;
    state->step = progress->step;
    g_clear_pointer(&state->record, qc_record_free);
    state->record = g_steal_pointer(&progress->record);
}

static void on_step(gpointer socket, guint index, const QcRecord *record)
{
    post((Progress){ apply_step, socket, .step = index, .record = copy_progress(record) });
}

static void apply_power(QcSocketState *state, Progress *progress)
{
    state->asking_mes = FALSE;
    state->powered = progress->powered;
}

static void on_power(gpointer socket, gboolean powered)
{
    post((Progress){ apply_power, socket, .powered = powered });
}

static void apply_question(QcSocketState *state, Progress *progress)
{
    g_free(state->question);
    g_free(state->question_unit);
    g_clear_pointer(&state->pattern, qc_image_unref);
    state->question = g_steal_pointer(&progress->question);
    state->question_unit = g_steal_pointer(&progress->unit);
    state->pattern = g_steal_pointer(&progress->pattern);
    state->patterns_shown += state->pattern != NULL;
    state->phase = state->question ? QC_PHASE_ASKING : QC_PHASE_TESTING;
}

static void on_ask(gpointer data, const QcQuestion *question)
{
    QcSocketRun *socket = data;
    Progress progress = { apply_question, socket };
    /* An answer that came too late for one question must not settle the next. */
    for (gpointer stale; (stale = g_async_queue_try_pop(socket->answers));)
        g_free(stale);
    if (question) {
        progress.question = g_strdup(question->text);
        progress.unit = g_strdup(question->unit);
    }
    if (question && question->lit) {
        progress.pattern = qc_image_new(question->width, question->height, 1);
        for (guint i = 0; i < question->width * question->height; i++)
            progress.pattern->pixels[i] = question->lit[i] ? 240 : 24;
    }
    post(progress);
}

static gboolean on_answered(gpointer data, QcAnswer *answer)
{
    g_autofree QcAnswer *given = g_async_queue_try_pop(((QcSocketRun *)data)->answers);
    if (given)
        *answer = *given;
    return given != NULL;
}

QcObserver qc_socket_run_observer(QcSocketRun *self)
{
    return (QcObserver){ on_step, on_power, on_ask, on_answered, self };
}

void qc_socket_run_answer(QcSocketRun *self, QcAnswer answer)
{
    if (self->state.phase != QC_PHASE_ASKING)
        return;
    g_async_queue_push(self->answers, g_memdup2(&answer, sizeof answer));
    qc_socket_run_enter(self, QC_PHASE_TESTING);
}
