/* Reads the currents with display and pump off. */
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

#define DECAY_S 0.02

static gboolean read_asleep(QcTestContext *test, const QcStep *step, QcRail rail, GError **error)
{
    QcReading readings[QC_RAIL_COUNT];
    if (!qc_context_wait(test, DECAY_S, error) || !qc_metering_use_sleep_range(test, rail, error) ||
        !qc_metering_take(test, (QcMeterRequest){ QC_RAIL_BIT(rail) }, step->time_s, readings,
                          error))
        return FALSE;
    if (test->wiring->has_rails)
        qc_metering_judge(test, QC_FIGURE_IDD_SLEEP + rail, rail, readings[rail].amperes);
    else
        qc_metering_judge_carrier(test, QC_CARRIER_SLEEP, readings[rail].amperes);
    return TRUE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD_SLEEP + test->panel_rail, QC_FIGURE_IDD_SLEEP };
    gboolean rails = test->wiring->has_rails;
    if (!rails || !test->wiring->has_meters)
        qc_metering_list_unread(test, figures, G_N_ELEMENTS(figures), 1U << QC_CARRIER_SLEEP);
    if (!test->wiring->has_meters)
        return TRUE;
    /* The logic is read with the panel rail off, in time that the discharge needs anyway. */
    return qc_power_sleep(test, error) &&
           (!rails || read_asleep(test, step, test->panel_rail, error)) &&
           qc_power_drop_panel_rail(test, error) && read_asleep(test, step, QC_RAIL_VDD, error);
}

const QcStepClass qc_sleep_currents_step = {
    .name = "sleep_currents",
    .title = N_("Sleep currents"),
    .needs = QC_STEP_ON,
    .average_s = 0.035,
    .run = run,
};
