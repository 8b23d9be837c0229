/* Powers the logic in reset: a short shows here, and mostly so does an empty socket. */
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

#define LEAST_RESET_IDD_A 0.2e-6 /* several times the noise of a short reading */
#define CAPACITORS_S 0.003

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    QcReading readings[QC_RAIL_COUNT];
    if (!test->wiring->has_meters) {
        qc_context_skip(test, "the bench has no meters");
        return TRUE;
    }
    if (!qc_power_raise_logic(test, QC_CORNER_NOMINAL, error) ||
        !qc_context_wait(test, CAPACITORS_S, error) ||
        !qc_metering_take(test, (QcMeterRequest){ QC_RAIL_BIT(QC_RAIL_VDD) }, step->time_s,
                          readings, error))
        return FALSE;
    /* A good module may leak less than can be seen, so only its running current can deny it. */
    test->seen.present =
        qc_metering_show_current(test, readings[QC_RAIL_VDD].amperes, LEAST_RESET_IDD_A);
    if (!test->seen.present)
        qc_context_note(test, QC_OUTCOME_RECORDED, "no current in reset: power-up decides");
    return TRUE;
}

const QcStepClass qc_contact_step = {
    .name = "contact",
    .title = N_("Contact"),
    .needs = QC_STEP_OFF,
    .leaves = QC_STEP_CONTACTED,
    .average_s = 0.008,
    .run = run,
};
