/* Powers down in order. Without this step, the end of the test does. */
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    qc_power_note_order(test);
    return qc_context_settle(test, error) && qc_context_poll(test, error) &&
           qc_power_down(test, error);
}

const QcStepClass qc_power_down_step = {
    .name = "power_down",
    .title = N_("Power down"),
    .needs = QC_STEP_CONTACTED | QC_STEP_ON,
    .leaves = QC_STEP_OFF,
    .run = run,
};
