/* Takes luminance and colour as the operator reads them off a light meter. */
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/question.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const char *const texts[] = { _("Type the luminance that the light meter shows."),
                                  _("Type the CIE x that the light meter shows."),
                                  _("Type the CIE y that the light meter shows.") };
    if (!qc_light_finish(test, error) || !qc_context_light_all(test, error))
        return FALSE;
    qc_context_note(test, QC_OUTCOME_NOT_RUN, "nothing was typed");
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++) {
        QcQuestion question = { .text = texts[figure - QC_FIGURE_LUMINANCE],
                                .unit = qc_figure_unit(figure) };
        QcAnswer answer;
        if (!qc_question_ask(test, &question, &answer, error))
            return FALSE;
        qc_light_drop_not_run(test, figure);
        if (isnan(answer.value)) {
            qc_context_cannot_measure(test, figure);
            continue;
        }
        qc_context_measure(test, figure, answer.value)->typed = TRUE;
        qc_context_note(test, QC_OUTCOME_PASS, NULL);
    }
    return TRUE;
}

const QcStepClass qc_typed_light_step = {
    .name = "typed_light",
    .title = N_("Typed light"),
    .needs = QC_STEP_ON,
    .asks = QC_STEP_ASKS,
    .run = run,
};
