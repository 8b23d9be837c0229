/* Reads the supplies and the charge pump's output, with every pixel lit. */
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>

/* The station makes these, so one that is out of range is no fault of the module's. */
static gboolean check_supplied(const QcLimit *range, const char *name, double volts, GError **error)
{
    return !(volts < range->min || volts > range->max) ||
           qc_fail(error, QC_ERROR_METER, _("the module gets %.3f V on %s, outside its range"),
                   volts, name);
}

static gboolean measure_rail(QcTestContext *test, QcRail rail, double volts, GError **error)
{
    QcFigure figure = QC_FIGURE_VDD + rail;
    if (qc_power_is_nominal(test) &&
        !check_supplied(&test->mode->limits[figure], qc_rail_names[rail], volts, error))
        return FALSE;
    qc_context_measure(test, figure, volts);
    return TRUE;
}

static gboolean measure_carrier(QcTestContext *test, double volts, GError **error)
{
    const QcLimit *range = &test->profile->carrier.limits[QC_CARRIER_SUPPLY];
    const char *name = qc_carrier_figure_name(QC_CARRIER_SUPPLY);
    if (!check_supplied(range, name, volts, error))
        return FALSE;
    qc_record_measure(test->record, qc_context_step_name(test), name, "V", volts, range);
    return TRUE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    static const QcFigure figures[] = { QC_FIGURE_VDD, QC_FIGURE_VCC, QC_FIGURE_VBAT };
    gboolean pumped = test->panel_rail == QC_RAIL_VBAT;
    if (!test->wiring->has_rails || !test->wiring->has_meters)
        qc_metering_list_unread(test, figures, pumped ? 3 : 2, 1U << QC_CARRIER_SUPPLY);
    if (!test->wiring->has_meters)
        return TRUE;
    QcMeterRequest request = { qc_metering_running_rails(test), .volts = TRUE,
                               .pump = qc_metering_sense_pump(test) };
    QcReading readings[QC_RAIL_COUNT];
    if (!qc_context_settle(test, error) || !qc_context_light_all(test, error) ||
        !qc_metering_take(test, request, step->time_s, readings, error))
        return FALSE;
    if (!test->wiring->has_rails)
        return measure_carrier(test, readings[QC_RAIL_VDD].volts, error);
    if (!measure_rail(test, QC_RAIL_VDD, readings[QC_RAIL_VDD].volts, error) ||
        !measure_rail(test, test->panel_rail, readings[test->panel_rail].volts, error))
        return FALSE;
    if (request.pump) {
        qc_context_measure(test, QC_FIGURE_VCC, readings[QC_RAIL_VCC].volts);
    } else if (pumped) {
        qc_context_cannot_measure(test, QC_FIGURE_VCC);
        qc_context_skip(test, "no meter reads %s", qc_figure_name(QC_FIGURE_VCC));
    }
    return TRUE;
}

const QcStepClass qc_voltages_step = {
    .name = "voltages",
    .title = N_("Voltages"),
    .needs = QC_STEP_ON,
    .average_s = 0.008,
    .run = run,
};
