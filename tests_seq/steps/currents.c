/* Reads the currents with every pixel lit; on a carrier, also with none. */
#include "tests_seq/engine/identity.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEAST_LIGHT_A 0.5e-3 /* what a whole lit panel adds to a dark one, at the very least */

/* Only a reading that can tell an idle panel from a lit one is kept for that. */
static void note_panel_current(QcTestContext *test, double amperes)
{
    double error_a = qc_metering_error_a(test, qc_metering_load_rail(test), 0);
    test->seen.panel_a = error_a < LEAST_LIGHT_A / 2 ? amperes : NAN;
}

static gboolean collect_rails(QcTestContext *test, GError **error)
{
    QcReading readings[QC_RAIL_COUNT];
    QcRail panel = test->panel_rail;
    if (!qc_metering_finish(test, readings, error) ||
        !qc_metering_require_logic_current(test, readings[QC_RAIL_VDD].amperes, error))
        return FALSE;
    note_panel_current(test, readings[panel].amperes);
    qc_metering_judge(test, QC_FIGURE_IDD, QC_RAIL_VDD, readings[QC_RAIL_VDD].amperes);
    qc_metering_judge(test, QC_FIGURE_IDD + panel, panel, readings[panel].amperes);
    return TRUE;
}

static gboolean read_carrier(QcTestContext *test, const QcStep *step, double *amperes,
                             GError **error)
{
    QcReading readings[QC_RAIL_COUNT];
    if (!qc_metering_take(test, (QcMeterRequest){ QC_RAIL_BIT(QC_RAIL_VDD) }, step->time_s,
                          readings, error))
        return FALSE;
    *amperes = readings[QC_RAIL_VDD].amperes;
    return TRUE;
}

static gboolean judge_carrier(QcTestContext *test, const QcStep *step, GError **error)
{
    static const guint8 dark[QC_MOST_PIXELS];
    double dark_a = 0, lit_a = 0;
    if (!qc_context_show(test, dark, error) || !qc_context_wait_for_light(test, 2, error) ||
        !read_carrier(test, step, &dark_a, error) || !qc_context_light_all(test, error) ||
        !read_carrier(test, step, &lit_a, error) ||
        (!test->seen.present && !qc_metering_require_logic_current(test, lit_a, error)))
        return FALSE;
    note_panel_current(test, lit_a);
    if (test->seen.panel_a - dark_a < LEAST_LIGHT_A)
        return qc_identity_doubt_silence(test, error) &&
               qc_context_fail_unit(test, "no_display", error,
                                    "lighting every pixel does not raise the current: the charge "
                                    "pump has not started");
    if (test->seen.panel_a > dark_a && !qc_identity_require_acknowledge(test, error))
        return FALSE;
    if (test->profile->carrier.fitted)
        qc_context_note(test, QC_OUTCOME_PASS, "the limits are ours, not a maker's");
    qc_metering_judge_carrier(test, QC_CARRIER_DARK, dark_a);
    qc_metering_judge_carrier(test, QC_CARRIER_LIT, lit_a);
    return TRUE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD, QC_FIGURE_IDD + test->panel_rail };
    if (!test->wiring->has_rails || !test->wiring->has_meters) {
        qc_metering_list_unread(test, figures, G_N_ELEMENTS(figures),
                                1U << QC_CARRIER_LIT | 1U << QC_CARRIER_DARK);
        return !test->wiring->has_meters || judge_carrier(test, step, error);
    }
    /* The meters go on averaging while the camera exposes. */
    return qc_context_light_all(test, error) &&
           qc_metering_start(test, (QcMeterRequest){ qc_metering_running_rails(test) },
                             step->time_s, collect_rails, error) &&
           (!step->stop_on_fail || qc_context_settle(test, error));
}

const QcStepClass qc_currents_step = {
    .name = "currents",
    .title = N_("Currents"),
    .needs = QC_STEP_ON,
    .average_s = 0.06,
    .run = run,
};
