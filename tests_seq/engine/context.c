#include "tests_seq/engine/context.h"

#include <math.h>
#include <string.h>

#define POLL_NS (20 * QC_MS)
#define MOST_NOISE_V 40e-6
#define LEAST_RUNNING_IDD_A 3e-6 /* the thriftiest of these controllers runs on 50 uA */

GQuark qc_run_end_quark(void)
{
    return g_quark_from_static_string("qc_run_end");
}

gint64 qc_seconds_to_ns(double seconds)
{
    return llround(seconds * 1e9);
}

gint64 qc_run_now(const QcRun *run)
{
    return qc_clock_now_ns(run->clock);
}

void qc_run_init(QcRun *run, const QcRig *rig, const QcRequest *request, QcRecord *record)
{
    *run = (QcRun){
        .rig = rig,
        .request = request,
        .record = record,
        .profile = request->profile,
        .mode = &request->profile->modes[request->supply],
        .clock = qc_fixture_clock(rig->fixture),
        .instruments = qc_fixture_instruments(rig->fixture),
        .panel = { .profile = request->profile },
        .panel_rail = request->supply == QC_SUPPLY_PUMP ? QC_RAIL_VBAT : QC_RAIL_VCC,
        .poll_ns = POLL_NS,
        .panel_a = NAN,
    };
    run->start_ns = qc_run_now(run);
}

gboolean qc_run_end(GError **error, QcRunEnd end, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(QC_RUN_END, end, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean qc_run_condemn(QcRun *run, const char *kind_name, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    qc_defects_add(run->record->defects, kind_name, -1, -1, detail);
    return qc_run_end(error, QC_END_CONDEMNED, "%s", detail);
}

gboolean qc_run_doubt(QcRun *run, QcRunEnd end, const char *finding, GError **error)
{
    if (run->request->confirmed)
        return qc_run_condemn(run, "no_display", error, "%s; confirmed by the operator", finding);
    return qc_run_end(error, end, "%s", finding);
}

gboolean qc_run_require_logic_current(QcRun *run, double idd_a, GError **error)
{
    if (idd_a < LEAST_RUNNING_IDD_A)
        return qc_run_doubt(run, QC_END_NO_MODULE,
                            "no current flows: the socket is empty or the module is dead", error);
    run->present = TRUE;
    return TRUE;
}

static gboolean check_stop(const QcRun *run, GError **error)
{
    const QcRig *rig = run->rig;
    if (g_cancellable_is_cancelled(run->request->stop) ||
        (rig->stop_pressed && rig->stop_pressed(rig->data)))
        return qc_fail(error, QC_ERROR_ABORTED, "the test was stopped");
    return TRUE;
}

gboolean qc_run_poll(QcRun *run, GError **error)
{
    if (!qc_fixture_poll(run->rig->fixture, &run->inputs, error))
        return FALSE;
    run->polled_ns = qc_run_now(run);
    const QcFixtureInputs *inputs = &run->inputs;
    if (inputs->watchdog_fired)
        return qc_run_end(error, QC_END_WATCHDOG, "the fixture's watchdog cut the power");
    if (inputs->vdd_tripped || inputs->panel_tripped) {
        QcRail rail = inputs->vdd_tripped ? QC_RAIL_VDD : run->panel_rail;
        if (!qc_fixture_is_on(run->rig->fixture, (QcFixtureLine)rail))
            return qc_fail(error, QC_ERROR_METER, "the %s trip line is low with that rail off",
                           qc_rail_names[rail]);
        return qc_run_condemn(run, "short", error, "%s drew more than %g mA and was cut off",
                              qc_rail_names[rail],
                              qc_fixture_wiring(run->rig->fixture)->rail_trip_a[rail] * 1e3);
    }
    if (inputs->lid_open)
        return qc_fail(error, QC_ERROR_LID, "the lid is open");
    return check_stop(run, error);
}

gboolean qc_run_wait_until(QcRun *run, gint64 time_ns, GError **error)
{
    do {
        if (qc_run_now(run) >= run->polled_ns + run->poll_ns && !qc_run_poll(run, error))
            return FALSE;
        qc_clock_sleep_until(run->clock, MIN(time_ns, run->polled_ns + run->poll_ns));
    } while (qc_run_now(run) < time_ns);
    return TRUE;
}

gboolean qc_run_send(QcRun *run, GError **error)
{
    gboolean acknowledged = FALSE;
    if (!qc_bus_run(run->panel.bus, &acknowledged, error))
        return FALSE;
    if (acknowledged || run->never_acknowledged)
        return TRUE;
    /* A trip silences the module too, and is the better explanation. */
    return qc_run_poll(run, error) &&
           qc_run_doubt(run, QC_END_NO_MODULE, "the module stopped acknowledging", error);
}

gboolean qc_run_settle(QcRun *run, GError **error)
{
    gboolean (*collect)(QcRun *, GError **) = run->collect_reading;
    if (!collect)
        return TRUE;
    run->collect_reading = NULL;
    qc_run_blame(run, run->step);
    gboolean collected = collect(run, error);
    if (collected)
        qc_run_note(run, run->reading_step, QC_OUTCOME_PASS, NULL);
    qc_run_blame(run, run->reading_step);
    return collected;
}

gboolean qc_run_show(QcRun *run, const guint8 *lit, GError **error)
{
    if (!qc_run_settle(run, error))
        return FALSE;
    run->all_on_ns = 0;
    qc_panel_draw(&run->panel, lit);
    return qc_run_send(run, error) && qc_run_wait_until(run, 0, error);
}

gboolean qc_run_light_all(QcRun *run, GError **error)
{
    if (!run->all_on_ns) {
        guint8 lit[QC_MOST_PIXELS];
        memset(lit, 1, sizeof lit);
        if (!qc_run_show(run, lit, error))
            return FALSE;
        /* Two scans let the new load through the pump and its capacitors. */
        run->all_on_ns = MAX(run->lit_ns, qc_run_now(run) + 2 * run->mode->scan_ns);
    }
    return qc_run_wait_until(run, run->all_on_ns, error);
}

gboolean qc_run_start_reading(QcRun *run, guint meters, double least_s, GError **error)
{
    gint64 scan_ns = run->power == QC_POWER_AWAKE ? run->mode->scan_ns : 0;
    QcAveraging averaging = qc_ina228_choose_averaging(qc_seconds_to_ns(least_s), scan_ns);
    return qc_run_settle(run, error) &&
           qc_instruments_start(run->instruments, meters, averaging, &run->reading_ready_ns, error);
}

gboolean qc_run_finish_reading(QcRun *run, guint meters, QcReading *readings, GError **error)
{
    /* The poll comes last: a rail that was cut meanwhile makes the reading worthless. */
    if (!qc_run_wait_until(run, run->reading_ready_ns, error) ||
        !qc_instruments_collect(run->instruments, meters, readings, error) ||
        !qc_run_poll(run, error))
        return FALSE;
    /* A module gives no current back, and such a reading would meet every maximum. */
    for (guint meter = 0; meter < QC_METER_PUMP; meter++)
        if (meters & QC_METER_BIT(meter) && readings[meter].shunt_v < -MOST_NOISE_V)
            return qc_fail(error, QC_ERROR_METER,
                           "the %s meter reads a current backwards: its sense wires are swapped",
                           qc_meter_names[meter]);
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++)
        if (meters & QC_METER_BIT(rail) &&
            !qc_fixture_check_rail(rail, run->set_v[rail], readings[rail].supply_v, error))
            return FALSE;
    return TRUE;
}

gboolean qc_run_read(QcRun *run, guint meters, double least_s, QcReading *readings, GError **error)
{
    return qc_run_start_reading(run, meters, least_s, error) &&
           qc_run_finish_reading(run, meters, readings, error);
}

static QcStepRecord *step_result(const QcRun *run, guint step)
{
    return step < run->record->steps->len ? &g_array_index(run->record->steps, QcStepRecord, step)
                                          : NULL;
}

gboolean qc_run_limits_hold(const QcRun *run)
{
    const double *override_v = qc_fixture_wiring(run->rig->fixture)->rail_override_v;
    return run->corner == QC_CORNER_NOMINAL &&
           !(fabs(override_v[QC_RAIL_VDD] - run->mode->vdd_v) > 0) &&
           !(fabs(override_v[run->panel_rail] - run->mode->panel_v) > 0);
}

static const QcLimit *limit_of(const QcRun *run, QcFigure figure)
{
    return qc_run_limits_hold(run) ? &run->mode->limits[figure] : NULL;
}

QcMeasurement *qc_run_measure(QcRun *run, guint step, QcFigure figure, double value)
{
    return qc_record_measure(run->record, step_result(run, step)->name, qc_figure_name(figure),
                             qc_figure_unit(figure), value, limit_of(run, figure));
}

void qc_run_cannot_measure(QcRun *run, QcFigure figure)
{
    qc_record_not_run(run->record, step_result(run, run->step)->name, qc_figure_name(figure),
                      qc_figure_unit(figure), limit_of(run, figure));
}

void qc_run_note(QcRun *run, guint step, QcOutcome result, const char *format, ...)
{
    QcStepRecord *entry = step_result(run, step);
    if (!entry || entry->result == QC_OUTCOME_FAIL)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_free(entry->note);
    entry->note = format ? g_strdup_vprintf(format, arguments) : NULL;
    va_end(arguments);
    entry->result = result;
}

static gboolean repeats_earlier(const GArray *defects, guint index, guint earlier_count)
{
    const QcDefect *defect = &g_array_index(defects, QcDefect, index);
    for (guint i = 0; i < earlier_count && !g_str_equal(defect->kind_name, "out_of_limit"); i++) {
        const QcDefect *earlier = &g_array_index(defects, QcDefect, i);
        if (g_str_equal(earlier->kind_name, defect->kind_name) && earlier->x == defect->x &&
            earlier->y == defect->y)
            return TRUE;
    }
    return FALSE;
}

void qc_run_blame(QcRun *run, guint step)
{
    GArray *defects = run->record->defects;
    if (defects->len > run->blamed_defects)
        qc_run_note(run, step, QC_OUTCOME_FAIL, NULL);
    for (guint i = defects->len; i > run->blamed_defects; i--)
        if (repeats_earlier(defects, i - 1, run->blamed_defects))
            g_array_remove_index(defects, i - 1);
    run->blamed_defects = defects->len;
}
