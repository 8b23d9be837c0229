/* The steps that read voltages and currents. */
#include "tests_seq/steps/steps.h"

#include <math.h>

#define LEAST_RESET_IDD_A 0.2e-6 /* several times the noise of a short reading */
#define IDLE_SHARE 0.4           /* of the usual panel current */
#define SLEEP_DECAY_NS (20 * QC_MS)
#define SLEEP_RANGE_SETTLE_NS                                                                      \
    (15 * QC_MS) /* over ten time constants of 100 ohm and the adapter                             \
                  */

static guint running_meters(const QcRun *run)
{
    return QC_METER_BIT(QC_METER_VDD) | QC_METER_BIT(run->panel_rail);
}

static gboolean skip_without_meters(QcRun *run, const QcFigure *figures, guint count)
{
    if (run->instruments)
        return FALSE;
    for (guint i = 0; i < count; i++)
        qc_run_cannot_measure(run, figures[i]);
    qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN, "the bench has no meters");
    return TRUE;
}

gboolean qc_step_contact(QcRun *run, const QcStep *step, GError **error)
{
    QcReading readings[QC_METER_COUNT];
    if (skip_without_meters(run, NULL, 0))
        return TRUE;
    /* The first milliseconds are left to the capacitors. */
    if (!qc_power_raise_logic(run, QC_CORNER_NOMINAL, error) ||
        !qc_run_wait_until(run, qc_run_now(run) + 3 * QC_MS, error) ||
        !qc_run_read(run, QC_METER_BIT(QC_METER_VDD), step->time_s, readings, error))
        return FALSE;
    /* A good module may leak less than can be seen, so only its running current can deny it. */
    run->present = !(readings[QC_METER_VDD].amperes < LEAST_RESET_IDD_A);
    if (!run->present)
        qc_run_note(run, run->step, QC_OUTCOME_RECORDED, "no current in reset: power-up decides");
    return TRUE;
}

/* The station makes these rails, so one that is out of range is no fault of the module's. */
static gboolean measure_supplied(QcRun *run, QcRail rail, const QcReading *reading, GError **error)
{
    QcFigure figure = QC_FIGURE_VDD + rail;
    const QcLimit *range = &run->mode->limits[figure];
    double volts = reading->supply_v - reading->shunt_v;
    if (run->corner == QC_CORNER_NOMINAL && (volts < range->min || volts > range->max))
        return qc_fail(error, QC_ERROR_METER, "the module gets %.3f V on %s, outside its range",
                       volts, qc_rail_names[rail]);
    qc_run_measure(run, run->step, figure, volts);
    return TRUE;
}

gboolean qc_step_voltages(QcRun *run, const QcStep *step, GError **error)
{
    static const QcFigure figures[] = { QC_FIGURE_VDD, QC_FIGURE_VCC, QC_FIGURE_VBAT };
    gboolean pumped = run->panel_rail == QC_RAIL_VBAT;
    if (skip_without_meters(run, figures, pumped ? 3 : 2))
        return TRUE;
    /* The sense input is a load on the pump, so it is in for this reading only. */
    guint sense = pumped ? QC_CONTROL_BIT(QC_CONTROL_PUMP_SENSE) : 0;
    guint meters = running_meters(run) | (pumped ? QC_METER_BIT(QC_METER_PUMP) : 0);
    QcReading readings[QC_METER_COUNT];
    if (!qc_run_settle(run, error) || !qc_run_light_all(run, error) ||
        !qc_fixture_switch(run->rig->fixture, sense, 0, error) ||
        !qc_run_read(run, meters, step->time_s, readings, error) ||
        !qc_fixture_switch(run->rig->fixture, 0, sense, error) ||
        !measure_supplied(run, QC_RAIL_VDD, &readings[QC_METER_VDD], error) ||
        !measure_supplied(run, run->panel_rail, &readings[run->panel_rail], error))
        return FALSE;
    if (pumped)
        qc_run_measure(run, run->step, QC_FIGURE_VCC, readings[QC_METER_PUMP].supply_v);
    return TRUE;
}

static gboolean collect_currents(QcRun *run, GError **error)
{
    QcReading readings[QC_METER_COUNT];
    if (!qc_run_finish_reading(run, running_meters(run), readings, error) ||
        !qc_run_require_logic_current(run, readings[QC_METER_VDD].amperes, error))
        return FALSE;
    run->panel_a = readings[run->panel_rail].amperes;
    qc_run_measure(run, run->reading_step, QC_FIGURE_IDD, readings[QC_METER_VDD].amperes);
    qc_run_measure(run, run->reading_step, QC_FIGURE_IDD + run->panel_rail, run->panel_a);
    return TRUE;
}

gboolean qc_step_currents(QcRun *run, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD, QC_FIGURE_IDD + run->panel_rail };
    if (skip_without_meters(run, figures, G_N_ELEMENTS(figures)))
        return TRUE;
    if (!qc_run_light_all(run, error) ||
        !qc_run_start_reading(run, running_meters(run), step->time_s, error))
        return FALSE;
    /* The meters go on averaging while the camera exposes. */
    run->collect_reading = collect_currents;
    run->reading_step = run->step;
    qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN, "the reading was cut short");
    return !step->stop_on_fail || qc_run_settle(run, error);
}

double qc_step_usual_panel_a(const QcRun *run)
{
    const QcLimit *limit = &run->mode->limits[QC_FIGURE_IDD + run->panel_rail];
    return isnan(limit->typ) ? limit->max / 2 : limit->typ;
}

gboolean qc_step_panel_is_idle(const QcRun *run)
{
    return run->panel_a < IDLE_SHARE * qc_step_usual_panel_a(run);
}

static gboolean read_panel_asleep(QcRun *run, const QcStep *step, GError **error)
{
    QcMeterId meter = run->panel_rail == QC_RAIL_VBAT ? QC_METER_VBAT_SLEEP : QC_METER_VCC_SLEEP;
    QcReading readings[QC_METER_COUNT];
    if (!qc_run_wait_until(run, run->pump_off_ns + SLEEP_DECAY_NS, error) ||
        !qc_fixture_switch(run->rig->fixture, QC_CONTROL_BIT(QC_CONTROL_SLEEP_RANGE), 0, error) ||
        !qc_run_wait_until(run, qc_run_now(run) + SLEEP_RANGE_SETTLE_NS, error) ||
        !qc_run_read(run, QC_METER_BIT(meter), step->time_s, readings, error))
        return FALSE;
    qc_run_measure(run, run->step, QC_FIGURE_IDD_SLEEP + run->panel_rail, readings[meter].amperes);
    return TRUE;
}

gboolean qc_step_sleep_currents(QcRun *run, const QcStep *step, GError **error)
{
    const QcFigure figures[] = { QC_FIGURE_IDD_SLEEP + run->panel_rail, QC_FIGURE_IDD_SLEEP };
    if (skip_without_meters(run, figures, G_N_ELEMENTS(figures)))
        return TRUE;
    /* The logic is read with the panel rail off, in time that the discharge needs anyway. */
    QcReading readings[QC_METER_COUNT];
    if (!qc_power_sleep(run, error) || !read_panel_asleep(run, step, error) ||
        !qc_power_drop_panel_rail(run, error) ||
        !qc_run_wait_until(run, qc_run_now(run) + SLEEP_DECAY_NS, error) ||
        !qc_run_read(run, QC_METER_BIT(QC_METER_VDD), step->time_s, readings, error))
        return FALSE;
    qc_run_measure(run, run->step, QC_FIGURE_IDD_SLEEP, readings[QC_METER_VDD].amperes);
    return TRUE;
}
