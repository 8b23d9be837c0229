/* Carries what a running test reports from the testing thread to the main one. */
#include "ui/model/socket_model_private.h"

typedef struct News News;
struct News {
    void (*apply)(QcBayState *state, News *news);
    QcBay *bay;
    guint step;
    gboolean powered;
    QcRecord *record;
    char *question, *unit;
    QcImage *pattern;
};

static void news_free(gpointer data)
{
    News *news = data;
    g_clear_pointer(&news->record, qc_record_free);
    g_clear_pointer(&news->pattern, qc_image_unref);
    g_free(news->question);
    g_free(news->unit);
    g_free(news);
}

static gboolean deliver(gpointer data)
{
    News *news = data;
    news->apply(&news->bay->state, news);
    g_signal_emit_by_name(news->bay, "changed");
    return G_SOURCE_REMOVE;
}

/* At the priority of a job's done(), so that they arrive in the order sent. */
static void post(News news)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, g_memdup2(&news, sizeof news), news_free);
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
        g_array_append_val(copy->steps, step);
    }
    return copy;
}

static void apply_step(QcBayState *state, News *news)
{
    if (state->phase == QC_PHASE_SERVICE)
        return;
    state->step = news->step;
    g_clear_pointer(&state->record, qc_record_free);
    state->record = g_steal_pointer(&news->record);
}

static void on_step(gpointer bay, guint index, const QcRecord *record)
{
    post((News){ apply_step, bay, .step = index, .record = copy_progress(record) });
}

static void apply_power(QcBayState *state, News *news)
{
    state->powered = news->powered;
}

static void on_power(gpointer bay, gboolean powered)
{
    post((News){ apply_power, bay, .powered = powered });
}

static void apply_question(QcBayState *state, News *news)
{
    g_free(state->question);
    g_free(state->question_unit);
    g_clear_pointer(&state->pattern, qc_image_unref);
    state->question = g_steal_pointer(&news->question);
    state->question_unit = g_steal_pointer(&news->unit);
    state->pattern = g_steal_pointer(&news->pattern);
    state->patterns_shown += state->pattern != NULL;
    state->phase = state->question ? QC_PHASE_ASKING : QC_PHASE_TESTING;
}

static void on_ask(gpointer data, const QcQuestion *question)
{
    QcBay *bay = data;
    News news = { apply_question, bay };
    /* An answer that came too late for one question must not settle the next. */
    for (gpointer stale; (stale = g_async_queue_try_pop(bay->answers));)
        g_free(stale);
    if (question) {
        news.question = g_strdup(question->text);
        news.unit = g_strdup(question->unit);
    }
    if (question && question->lit) {
        news.pattern = qc_image_new(question->width, question->height, 1);
        for (guint i = 0; i < question->width * question->height; i++)
            news.pattern->pixels[i] = question->lit[i] ? 240 : 24;
    }
    post(news);
}

static gboolean on_answered(gpointer data, QcAnswer *answer)
{
    g_autofree QcAnswer *given = g_async_queue_try_pop(QC_BAY(data)->answers);
    if (given)
        *answer = *given;
    return given != NULL;
}

QcObserver qc_bay_observer(QcBay *self)
{
    return (QcObserver){ on_step, on_power, on_ask, on_answered, self };
}

void qc_bay_answer(QcBay *self, QcAnswer answer)
{
    if (self->state.phase != QC_PHASE_ASKING)
        return;
    g_async_queue_push(self->answers, g_memdup2(&answer, sizeof answer));
    qc_bay_enter(self, QC_PHASE_TESTING);
}
