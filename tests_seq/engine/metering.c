#include "tests_seq/engine/metering.h"

#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_ERROR_SHARE 0.1
#define LEAST_RUNNING_IDD_A 3e-6
#define THRIFTIEST_LOGIC_A 50e-6
#define THRIFTIEST_CARRIER_A 0.5e-3 /* with its display on and dark */
#define IDLE_SHARE 0.4              /* of the usual panel current */

QcRail qc_metering_load_rail(const QcTestContext *test)
{
    return test->wiring->has_rails ? test->panel_rail : QC_RAIL_VDD;
}

guint qc_metering_running_rails(const QcTestContext *test)
{
    return QC_RAIL_BIT(QC_RAIL_VDD) | QC_RAIL_BIT(qc_metering_load_rail(test));
}

gboolean qc_metering_sense_pump(const QcTestContext *test)
{
    return test->panel_rail == QC_RAIL_VBAT && test->state->meters->senses_pump;
}

double qc_metering_error_a(const QcTestContext *test, QcRail rail, double amperes)
{
    const QcMeters *meters = test->state->meters;
    return meters->ops->error_a(meters, rail, test->state->ranges[rail], amperes);
}

static gboolean set_range(QcTestContext *test, QcRail rail, QcRange range, GError **error)
{
    QcMeters *meters = test->state->meters;
    gint64 settle_ns = 0;
    if (test->state->ranges[rail] == range)
        return TRUE;
    test->state->ranges[rail] = range;
    if (meters->ops->set_range && !meters->ops->set_range(meters, rail, range, &settle_ns, error))
        return FALSE;
    return range == QC_RANGE_RUNNING ||
           qc_context_wait_until(test, qc_context_now(test) + settle_ns, error);
}

gboolean qc_metering_use_sleep_range(QcTestContext *test, QcRail rail, GError **error)
{
    return set_range(test, rail, QC_RANGE_SLEEP, error);
}

gboolean qc_metering_use_running_ranges(QcTestContext *test, GError **error)
{
    for (QcRail rail = 0; rail < QC_RAIL_COUNT; rail++)
        if (!set_range(test, rail, QC_RANGE_RUNNING, error))
            return FALSE;
    return TRUE;
}

gboolean qc_metering_start(QcTestContext *test, QcMeterRequest request, double least_s,
                           gboolean (*collect)(QcTestContext *test, GError **error), GError **error)
{
    QcTestState *state = test->state;
    if (!qc_context_settle(test, error))
        return FALSE;
    state->reading = request;
    state->reading.least_ns = qc_seconds_to_ns(least_s);
    state->reading.scan_ns = state->power == QC_POWER_AWAKE ? test->mode->scan_ns : 0;
    if (!state->meters->ops->start(state->meters, &state->reading, &state->reading_ready_ns, error))
        return FALSE;
    state->collect_reading = collect;
    state->reading_step = state->step;
    if (collect)
        qc_context_note(test, QC_OUTCOME_NOT_RUN, "the reading was cut short");
    return TRUE;
}

gboolean qc_metering_finish(QcTestContext *test, QcReading readings[QC_RAIL_COUNT], GError **error)
{
    QcTestState *state = test->state;
    /* The poll comes last: a rail that was cut meanwhile makes the reading worthless. */
    if (!qc_context_wait_until(test, state->reading_ready_ns, error) ||
        !state->meters->ops->collect(state->meters, &state->reading, readings, error) ||
        !qc_context_poll(test, error))
        return FALSE;
    for (QcRail rail = 0; state->rig->meter_gains && rail < QC_RAIL_COUNT; rail++)
        if (state->reading.rails & QC_RAIL_BIT(rail))
            readings[rail].amperes *=
                state->rig->meter_gains[qc_meter_id(rail, state->ranges[rail])];
    return TRUE;
}

gboolean qc_metering_take(QcTestContext *test, QcMeterRequest request, double least_s,
                          QcReading readings[QC_RAIL_COUNT], GError **error)
{
    return qc_metering_start(test, request, least_s, NULL, error) &&
           qc_metering_finish(test, readings, error);
}

static gboolean resolves(const QcTestContext *test, QcRail rail, double amperes)
{
    return qc_metering_error_a(test, rail, amperes) <= MOST_ERROR_SHARE * amperes;
}

static void judge(QcTestContext *test, const char *name, const QcLimit *limit, QcRail rail,
                  double amperes)
{
    /* The lower limit is the harder one to resolve. */
    double least_a = !limit ? NAN : limit->min > 0 ? limit->min : limit->max;
    const char *step = qc_context_step_name(test);
    if (isinf(qc_metering_error_a(test, rail, 0))) {
        qc_context_skip(test, "no meter reads %s", name);
    } else if (least_a > 0 && !resolves(test, rail, least_a)) {
        qc_context_skip(test, "%s: the meter's error of %.3g uA is more than a tenth of the limit",
                        name, qc_metering_error_a(test, rail, least_a) * 1e6);
    } else {
        qc_record_measure(test->record, step, name, "A", amperes, limit);
        return;
    }
    qc_record_not_run(test->record, step, name, "A", limit);
}

void qc_metering_judge(QcTestContext *test, QcFigure figure, QcRail rail, double amperes)
{
    judge(test, qc_figure_name(figure), qc_context_limit(test, figure), rail, amperes);
}

void qc_metering_judge_carrier(QcTestContext *test, QcCarrierFigure figure, double amperes)
{
    const QcLimit *limit = &test->profile->carrier.limits[figure];
    const char *name = qc_carrier_figure_name(figure);
    if (isnan(fmax(limit->min, limit->max)) && !isnan(amperes) &&
        !resolves(test, QC_RAIL_VDD, amperes))
        qc_context_skip(test, "%s is too small for this meter, whose error is %.3g uA", name,
                        qc_metering_error_a(test, QC_RAIL_VDD, amperes) * 1e6);
    else
        judge(test, name, limit, QC_RAIL_VDD, amperes);
}

void qc_metering_list_unread(QcTestContext *test, const QcFigure *figures, guint count,
                             guint of_carrier)
{
    const QcCarrier *carrier = &test->profile->carrier;
    for (guint i = 0; !carrier->fitted && i < count; i++)
        qc_context_cannot_measure(test, figures[i]);
    for (QcCarrierFigure figure = 0; carrier->fitted && figure < QC_CARRIER_FIGURES; figure++)
        if (of_carrier & 1U << figure && !test->wiring->has_meters)
            qc_record_not_run(test->record, qc_context_step_name(test),
                              qc_carrier_figure_name(figure), qc_carrier_figure_unit(figure),
                              &carrier->limits[figure]);
    if (!test->wiring->has_meters)
        qc_context_skip(test, "the bench has no meters");
}

gboolean qc_metering_show_current(const QcTestContext *test, double amperes, double least_a)
{
    double error_a = qc_metering_error_a(test, QC_RAIL_VDD, 0);
    return !isinf(error_a) && !(amperes < fmax(least_a, 3 * error_a));
}

gboolean qc_metering_require_logic_current(QcTestContext *test, double amperes, GError **error)
{
    double thriftiest_a = test->wiring->has_rails ? THRIFTIEST_LOGIC_A : THRIFTIEST_CARRIER_A;
    if (qc_metering_show_current(test, amperes, LEAST_RUNNING_IDD_A))
        test->seen.present = TRUE;
    else if (qc_metering_show_current(test, thriftiest_a, 0))
        return qc_context_needs_confirmation(
            test, QC_END_NO_MODULE,
            N_("no current flows: the socket is empty or the module is dead"), error);
    return TRUE;
}

double qc_metering_usual_panel_a(const QcTestContext *test)
{
    const QcCarrier *carrier = &test->profile->carrier;
    const QcLimit *limit = carrier->fitted ? &carrier->limits[QC_CARRIER_LIT]
                                           : &test->mode->limits[QC_FIGURE_IDD + test->panel_rail];
    return isnan(limit->typ) ? limit->max / 2 : limit->typ;
}

gboolean qc_metering_panel_is_idle(const QcTestContext *test)
{
    return test->seen.panel_a < IDLE_SHARE * qc_metering_usual_panel_a(test);
}
