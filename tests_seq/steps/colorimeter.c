/* Luminance and colour, read by the station's colorimeter. */
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

#define POLL_S 0.02
#define LEAST_LIT_CD_M2 1.0

static gboolean pass_time(gpointer test, GError **error)
{
    return qc_context_wait(test, POLL_S, error);
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    QcSpotReading colour;
    if (!qc_light_colorimeter(test)) {
        qc_context_skip(test, "the station has no colorimeter");
        return TRUE;
    }
    if (!qc_light_finish(test, error) || !qc_context_light_all(test, error) ||
        !qc_colorimeter_read(qc_light_colorimeter(test), pass_time, test, &colour, error) ||
        !qc_context_poll(test, error))
        return FALSE;
    /* The instrument may lie beside the glass. */
    if (colour.cd_m2 < LEAST_LIT_CD_M2 || isnan(colour.cie_x))
        return qc_context_needs_confirmation(test, QC_END_NO_LIGHT,
                                             N_("the colorimeter sees no light"), error);
    if (!qc_light_accept(test, error))
        return FALSE;
    const double values[] = { colour.cd_m2, colour.cie_x, colour.cie_y };
    for (QcFigure figure = QC_FIGURE_LUMINANCE; figure <= QC_FIGURE_CIE_Y; figure++) {
        qc_light_drop_not_run(test, figure);
        qc_context_measure(test, figure, values[figure - QC_FIGURE_LUMINANCE]);
    }
    return TRUE;
}

const QcStepClass qc_colorimeter_step = {
    .name = "colorimeter",
    .title = N_("Colorimeter"),
    .needs = QC_STEP_ON,
    .run = run,
};
