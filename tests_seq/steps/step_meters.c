/* The steps that read voltages and currents. */
#include "tests_seq/steps/steps.h"

#include <glib/gi18n.h>
#include <math.h>

#define LEAST_RESET_IDD_A 0.2e-6 /* several times the noise of a short reading */
#define IDLE_SHARE 0.4           /* of the usual panel current */
#define SLEEP_DECAY_NS (20 * QC_MS)
#define SLEEP_RANGE_SETTLE_NS                                                                      \
    (15 * QC_MS) /* over ten time constants of 100 ohm and the adapter                             \
                  */

static guint running_meters(const QcTestContext *test)
{
    return QC_METER_BIT(QC_METER_VDD) | QC_METER_BIT(test->panel_rail);
}

static gboolean skip_without_meters(QcTestContext *test, const QcFigure *figures, guint count)
{
    if (test->instruments)
        return FALSE;
    for (guint i = 0; i < count; i++)
        qc_context_cannot_measure(test, figures[i]);
    qc_context_note(test, test->step, QC_OUTCOME_NOT_RUN, "the bench has no meters");
    return TRUE;
}

gboolean qc_step_contact(QcTestContext *test, const QcStep *step, GError **error)
{
    QcReading readings[QC_METER_COUNT];
    if (skip_without_meters(test, NULL, 0))
        return TRUE;
    /* The first milliseconds are left to the capacitors. */
    if (!qc_power_raise_logic(test, QC_CORNER_NOMINAL, error) ||
        !qc_context_wait_until(test, qc_context_now(test) + 3 * QC_MS, error) ||
        !qc_context_read(test, QC_METER_BIT(QC_METER_VDD), step->time_s, readings, error))
        return FALSE;
    /* A good module may leak less than can be seen, so only its running current can deny it. */
    test->present = !(readings[QC_METER_VDD].amperes < LEAST_RESET_IDD_A);
    if (!test->present)
        qc_context_note(test, test->step, QC_OUTCOME_RECORDED,
                        "no current in reset: power-up decides");
    return TRUE;
}

/* The station makes these rails, so one that is out of range is no fault of the module's. */
static gboolean measure_supplied(QcTestContext *test, QcRail rail, const QcReading *reading,
                                 GError **error)
{
    QcFigure figure = QC_FIGURE_VDD + rail;
    const QcLimit *range = &test->mode->limits[figure];
    double volts = reading->supply_v - reading->shunt_v;
    if (test->corner == QC_CORNER_NOMINAL && (volts < range->min || volts > range->max))
        return qc_fail(error, QC_ERROR_METER, _("the module gets %.3f V on %s, outside its range"),
                       volts, qc_rail_names[rail]);
    qc_context_measure(test, test->step, figure, volts);
    return TRUE;
}

gboolean qc_step_voltages(QcTestContext *test, const QcStep *step, GError **error)
{
    static const QcFigure figures[] = { QC_FIGURE_VDD, QC_FIGURE_VCC, QC_FIGURE_VBAT };
    gboolean pumped = test->panel_rail == QC_RAIL_VBAT;
    if (skip_without_meters(test, figures, pumped ? 3 : 2))
        return TRUE;
    /* The sense input is a load on the pump, so it is in for this reading only. */
    guint sense = pumped ? QC_PIN_BIT(QC_PIN_PUMP_SENSE) : 0;
    guint meters = running_meters(test) | (pumped ? QC_METER_BIT(QC_METER_PUMP) : 0);
    QcReading readings[QC_METER_COUNT];
    if (!qc_context_settle(test, error) || !qc_context_light_all(test, error) ||
        !qc_fixture_switch(test->rig->fixture, sense, 0, error) ||
        !qc_context_read(test, meters, step->time_s, readings, error) ||
        !qc_fixture_switch(test->rig->fixture, 0, sense, error) ||
        !measure_supplied(test, QC_RAIL_VDD, &readings[QC_METER_VDD], error) ||
        !measure_supplied(test, test->panel_rail, &readings[test->panel_rail], error))
        return FALSE;
    if (pumped)
        qc_context_measure(test, test->step, QC_FIGURE_VCC, readings[QC_METER_PUMP].supply_v);
    return TRUE;
}

static gboolean collect_currents(QcTestContext *test, GError **error)
{
    QcReading readings[QC_METER_COUNT];
    if (!qc_context_finish_reading(test, running_meters(test), readings, error) ||
        !qc_context_require_logic_current(test, readings[QC_METER_VDD].amperes, error))
        return FALSE;
    test->panel_a = readings[test->panel_rail].amperes;
    qc_context_measure(test, test->reading_step, QC_FIGURE_IDD, readings[QC_METER_VDD].amperes);
    qc_context_measure(test, test->reading_step, QC_FIGURE_IDD + test->panel_rail, test->panel_a);
    return TRUE;
}

gboolean qc_step_currents(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD, QC_FIGURE_IDD + test->panel_rail };
    if (skip_without_meters(test, figures, G_N_ELEMENTS(figures)))
        return TRUE;
    if (!qc_context_light_all(test, error) ||
        !qc_context_start_reading(test, running_meters(test), step->time_s, error))
        return FALSE;
    /* The meters go on averaging while the camera exposes. */
    test->collect_reading = collect_currents;
    test->reading_step = test->step;
    qc_context_note(test, test->step, QC_OUTCOME_NOT_RUN, "the reading was cut short");
    return !step->stop_on_fail || qc_context_settle(test, error);
}

double qc_step_usual_panel_a(const QcTestContext *test)
{
    const QcLimit *limit = &test->mode->limits[QC_FIGURE_IDD + test->panel_rail];
    return isnan(limit->typ) ? limit->max / 2 : limit->typ;
}

gboolean qc_step_panel_is_idle(const QcTestContext *test)
{
    return test->panel_a < IDLE_SHARE * qc_step_usual_panel_a(test);
}

static gboolean read_panel_asleep(QcTestContext *test, const QcStep *step, GError **error)
{
    QcMeterId meter = test->panel_rail == QC_RAIL_VBAT ? QC_METER_VBAT_SLEEP : QC_METER_VCC_SLEEP;
    QcReading readings[QC_METER_COUNT];
    if (!qc_context_wait_until(test, test->pump_off_ns + SLEEP_DECAY_NS, error) ||
        !qc_fixture_switch(test->rig->fixture, QC_PIN_BIT(QC_PIN_SLEEP_RANGE), 0, error) ||
        !qc_context_wait_until(test, qc_context_now(test) + SLEEP_RANGE_SETTLE_NS, error) ||
        !qc_context_read(test, QC_METER_BIT(meter), step->time_s, readings, error))
        return FALSE;
    qc_context_measure(test, test->step, QC_FIGURE_IDD_SLEEP + test->panel_rail,
                       readings[meter].amperes);
    return TRUE;
}

gboolean qc_step_sleep_currents(QcTestContext *test, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD_SLEEP + test->panel_rail, QC_FIGURE_IDD_SLEEP };
    if (skip_without_meters(test, figures, G_N_ELEMENTS(figures)))
        return TRUE;
    /* The logic is read with the panel rail off, in time that the discharge needs anyway. */
    QcReading readings[QC_METER_COUNT];
    if (!qc_power_sleep(test, error) || !read_panel_asleep(test, step, error) ||
        !qc_power_drop_panel_rail(test, error) ||
        !qc_context_wait_until(test, qc_context_now(test) + SLEEP_DECAY_NS, error) ||
        !qc_context_read(test, QC_METER_BIT(QC_METER_VDD), step->time_s, readings, error))
        return FALSE;
    qc_context_measure(test, test->step, QC_FIGURE_IDD_SLEEP, readings[QC_METER_VDD].amperes);
    return TRUE;
}
