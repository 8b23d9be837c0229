/* Judges the patterns: by camera, or else by the operator's eye. */
#include "tests_seq/optics/patterns.h"
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/question.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

typedef struct {
    gboolean second_look;
} Keys;

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    Keys *keys = step->own;
    return qc_ini_get_bool(ini, step->name, "second_look", &keys->second_look, error);
}

static gboolean record_answer(QcTestContext *test, QcPattern pattern, const char *kind_name,
                              GError **error)
{
    gboolean dark = g_strcmp0(kind_name, "no_display") == 0;
    if (dark && pattern == QC_PATTERN_ALL_ON && !test->seen.present)
        return qc_context_needs_confirmation(
            test, QC_END_NO_MODULE, N_("nothing lights: the socket is empty or the module is dead"),
            error);
    if (kind_name) {
        g_autofree char *detail =
            qc_phrase("seen by the operator in the pattern %s", qc_pattern_name(pattern));
        qc_defects_add(test->record->defects, kind_name, -1, -1, detail);
    }
    return dark || qc_light_accept(test, error);
}

static gboolean judge_by_eye(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcPanelSpec *panel = &test->profile->panel;
    const QcLimit uniformity = { panel->uniformity, NAN, NAN };
    qc_record_not_run(test->record, step->name, "uniformity", "", &uniformity);
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++)
        qc_context_cannot_measure(test, figure);
    if (!qc_context_light_all(test, error))
        return FALSE;
    QcAnswer answer = { NULL, NAN };
    for (QcPattern pattern = 0; pattern < QC_PATTERN_COUNT && !answer.defect_kind; pattern++) {
        g_autoptr(QcImage) picture = qc_pattern_draw(pattern, panel);
        QcQuestion question = { _(qc_pattern_description(pattern)), picture->pixels, panel->width,
                                panel->height };
        if (!qc_context_show(test, picture->pixels, error) ||
            !qc_question_ask(test, &question, &answer, error) ||
            !record_answer(test, pattern, answer.defect_kind, error))
            return FALSE;
    }
    qc_context_note(test, QC_OUTCOME_PASS, "judged by the operator");
    return TRUE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    test->seen.glass_checked = test->seen.patterns_judged = TRUE;
    if (!qc_light_has_camera(test))
        return judge_by_eye(test, step, error);
    /* The analysis goes on beside the later steps, unless they depend on it. */
    return qc_light_capture(test, ((const Keys *)step->own)->second_look, error) &&
           (!step->stop_on_fail || qc_light_finish(test, error));
}

const QcStepClass qc_patterns_step = {
    .name = "patterns",
    .title = N_("Patterns"),
    .needs = QC_STEP_ON,
    .asks = QC_STEP_ASKS_WITHOUT_CAMERA,
    .films = TRUE,
    .own_size = sizeof(Keys),
    .read = read_keys,
    .run = run,
};
