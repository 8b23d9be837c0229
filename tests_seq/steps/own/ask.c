/* Puts the user's own question to the operator: yes or no, or a reading to type. */
#include "tests_seq/engine/question.h"
#include "tests_seq/engine/step.h"
#include "tests_seq/steps/own/own_limits.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    char *question;
    GArray *limits; /* none for yes or no */
} Ask;

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    Ask *ask = step->own;
    ask->question = g_strdup(qc_ini_get(ini, step->name, "question"));
    if (!ask->question || !*ask->question)
        return qc_ini_fail(ini, step->name, "question", error, "[%s] needs a question", step->name);
    ask->limits = qc_own_limits_read(ini, step->name, (const char *[]){ "question", NULL }, error);
    return ask->limits &&
           (ask->limits->len <= 1 ||
            qc_ini_fail(ini, step->name, g_array_index(ask->limits, QcOwnLimit, 1).name, error,
                        "a question takes one reading; add a step for each other"));
}

static void clear(gpointer own)
{
    Ask *ask = own;
    g_free(ask->question);
    g_clear_pointer(&ask->limits, g_array_unref);
}

/* Yes is recorded as 1, and no as 0. */
static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const Ask *ask = step->own;
    const QcOwnLimit yes = { step->name, "", { 1, NAN, NAN } };
    const QcOwnLimit *own = ask->limits->len ? &g_array_index(ask->limits, QcOwnLimit, 0) : &yes;
    QcQuestion question = { .text = ask->question, .unit = own == &yes ? NULL : own->unit };
    QcAnswer answer;
    if (!qc_context_settle(test, error) || !qc_question_ask(test, &question, &answer, error))
        return FALSE;
    double value = own == &yes ? !answer.defect_kind : answer.value;
    if (!isfinite(value))
        return qc_fail(error, QC_ERROR_STATION, _("no reading was typed for %s"), own->name);
    qc_record_measure(test->record, step->name, own->name, own->unit, value, &own->limit)->typed =
        TRUE;
    return TRUE;
}

const QcStepClass qc_ask_step = {
    .name = "ask",
    .title = N_("Question"),
    .needs = QC_STEP_ANY,
    .checks_anywhere = TRUE,
    .asks = QC_STEP_ASKS,
    .own_size = sizeof(Ask),
    .read = read_keys,
    .clear = clear,
    .run = run,
};
