#include "tests_seq/engine/context.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define POLL_NS (20 * QC_MS)
#define MOST_NOISE_V 40e-6
#define LEAST_RUNNING_IDD_A 3e-6 /* the thriftiest of these controllers runs on 50 uA */

gint64 qc_seconds_to_ns(double seconds)
{
    return llround(seconds * 1e9);
}

gint64 qc_context_now(const QcTestContext *test)
{
    return qc_clock_now_ns(test->clock);
}

void qc_context_init(QcTestContext *test, const QcRig *rig, const QcRequest *request,
                     QcRecord *record)
{
    *test = (QcTestContext){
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
    test->start_ns = qc_context_now(test);
}

gboolean qc_context_end(GError **error, QcTestEnd end, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    qc_fail_valist(error, QC_ERROR_STATION, end, format, arguments);
    va_end(arguments);
    return FALSE;
}

gboolean qc_context_fail_unit(QcTestContext *test, const char *kind_name, GError **error,
                              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *detail = qc_phrase_valist(format, arguments);
    va_end(arguments);
    qc_defects_add(test->record->defects, kind_name, -1, -1, detail);
    return qc_context_end(error, QC_END_UNIT_FAILED, "%s", detail);
}

gboolean qc_context_needs_confirmation(QcTestContext *test, QcTestEnd end, const char *finding,
                                       GError **error)
{
    if (!test->request->confirmed)
        return qc_context_end(error, end, "%s", finding);
    g_autofree char *detail = qc_phrase_join(finding, "; ", N_("confirmed by the operator"));
    return qc_context_fail_unit(test, "no_display", error, "%s", detail);
}

gboolean qc_context_require_logic_current(QcTestContext *test, double idd_a, GError **error)
{
    if (idd_a < LEAST_RUNNING_IDD_A)
        return qc_context_needs_confirmation(
            test, QC_END_NO_MODULE,
            N_("no current flows: the socket is empty or the module is dead"), error);
    test->present = TRUE;
    return TRUE;
}

static gboolean check_stop(const QcTestContext *test, GError **error)
{
    const QcRig *rig = test->rig;
    if (g_cancellable_is_cancelled(test->request->stop) ||
        (rig->stop_pressed && rig->stop_pressed(rig->data)))
        return qc_fail(error, QC_ERROR_ABORTED, _("the test was stopped"));
    return TRUE;
}

gboolean qc_context_poll(QcTestContext *test, GError **error)
{
    if (!qc_fixture_poll(test->rig->fixture, &test->inputs, error))
        return FALSE;
    test->polled_ns = qc_context_now(test);
    const QcFixtureInputs *inputs = &test->inputs;
    if (inputs->watchdog_fired)
        return qc_context_end(error, QC_END_WATCHDOG, "the fixture's watchdog cut the power");
    if (inputs->vdd_tripped || inputs->panel_tripped) {
        QcRail rail = inputs->vdd_tripped ? QC_RAIL_VDD : test->panel_rail;
        if (!qc_fixture_is_on(test->rig->fixture, (QcFixtureLine)rail))
            return qc_fail(error, QC_ERROR_METER, _("the %s trip line is low with that rail off"),
                           qc_rail_names[rail]);
        return qc_context_fail_unit(test, "short", error, "%s drew more than %g mA and was cut off",
                                    qc_rail_names[rail],
                                    qc_fixture_wiring(test->rig->fixture)->rail_trip_a[rail] * 1e3);
    }
    if (inputs->lid_open)
        return qc_fail(error, QC_ERROR_LID, _("the lid is open"));
    return check_stop(test, error);
}

gboolean qc_context_wait_until(QcTestContext *test, gint64 time_ns, GError **error)
{
    do {
        if (qc_context_now(test) >= test->polled_ns + test->poll_ns &&
            !qc_context_poll(test, error))
            return FALSE;
        qc_clock_sleep_until(test->clock, MIN(time_ns, test->polled_ns + test->poll_ns));
    } while (qc_context_now(test) < time_ns);
    return TRUE;
}

gboolean qc_context_send(QcTestContext *test, GError **error)
{
    gboolean acknowledged = FALSE;
    if (!qc_bus_run(test->panel.bus, &acknowledged, error))
        return FALSE;
    if (acknowledged || test->never_acknowledged)
        return TRUE;
    /* A trip silences the module too, and is the better explanation. */
    return qc_context_poll(test, error) &&
           qc_context_needs_confirmation(test, QC_END_NO_MODULE,
                                         N_("the module stopped acknowledging"), error);
}

gboolean qc_context_settle(QcTestContext *test, GError **error)
{
    gboolean (*collect)(QcTestContext *, GError **) = test->collect_reading;
    if (!collect)
        return TRUE;
    test->collect_reading = NULL;
    qc_context_attribute_defects(test, test->step);
    gboolean collected = collect(test, error);
    if (collected)
        qc_context_note(test, test->reading_step, QC_OUTCOME_PASS, NULL);
    qc_context_attribute_defects(test, test->reading_step);
    return collected;
}

gboolean qc_context_show(QcTestContext *test, const guint8 *lit, GError **error)
{
    if (!qc_context_settle(test, error))
        return FALSE;
    test->all_on_ns = 0;
    qc_panel_draw(&test->panel, lit);
    return qc_context_send(test, error) && qc_context_wait_until(test, 0, error);
}

gboolean qc_context_light_all(QcTestContext *test, GError **error)
{
    if (!test->all_on_ns) {
        guint8 lit[QC_MOST_PIXELS];
        memset(lit, 1, sizeof lit);
        if (!qc_context_show(test, lit, error))
            return FALSE;
        /* Two scans let the new load through the pump and its capacitors. */
        test->all_on_ns = MAX(test->lit_ns, qc_context_now(test) + 2 * test->mode->scan_ns);
    }
    return qc_context_wait_until(test, test->all_on_ns, error);
}

gboolean qc_context_start_reading(QcTestContext *test, guint meters, double least_s, GError **error)
{
    gint64 scan_ns = test->power == QC_POWER_AWAKE ? test->mode->scan_ns : 0;
    QcAveraging averaging = qc_ina228_choose_averaging(qc_seconds_to_ns(least_s), scan_ns);
    return qc_context_settle(test, error) &&
           qc_instruments_start(test->instruments, meters, averaging, &test->reading_ready_ns,
                                error);
}

gboolean qc_context_finish_reading(QcTestContext *test, guint meters, QcReading *readings,
                                   GError **error)
{
    /* The poll comes last: a rail that was cut meanwhile makes the reading worthless. */
    if (!qc_context_wait_until(test, test->reading_ready_ns, error) ||
        !qc_instruments_collect(test->instruments, meters, readings, error) ||
        !qc_context_poll(test, error))
        return FALSE;
    /* A module gives no current back, and such a reading would meet every maximum. */
    for (guint meter = 0; meter < QC_METER_PUMP; meter++)
        if (meters & QC_METER_BIT(meter) && readings[meter].shunt_v < -MOST_NOISE_V)
            return qc_fail(error, QC_ERROR_METER,
                           _("the %s meter reads a current backwards: its sense wires are swapped"),
                           qc_meter_names[meter]);
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++)
        if (meters & QC_METER_BIT(rail) &&
            !qc_fixture_check_rail(rail, test->set_v[rail], readings[rail].supply_v, error))
            return FALSE;
    return TRUE;
}

gboolean qc_context_read(QcTestContext *test, guint meters, double least_s, QcReading *readings,
                         GError **error)
{
    return qc_context_start_reading(test, meters, least_s, error) &&
           qc_context_finish_reading(test, meters, readings, error);
}

static QcStepRecord *step_result(const QcTestContext *test, guint step)
{
    return step < test->record->steps->len ? &g_array_index(test->record->steps, QcStepRecord, step)
                                           : NULL;
}

gboolean qc_context_limits_hold(const QcTestContext *test)
{
    const double *override_v = qc_fixture_wiring(test->rig->fixture)->rail_override_v;
    return test->corner == QC_CORNER_NOMINAL &&
           !(fabs(override_v[QC_RAIL_VDD] - test->mode->vdd_v) > 0) &&
           !(fabs(override_v[test->panel_rail] - test->mode->panel_v) > 0);
}

static const QcLimit *limit_of(const QcTestContext *test, QcFigure figure)
{
    return qc_context_limits_hold(test) ? &test->mode->limits[figure] : NULL;
}

QcMeasurement *qc_context_measure(QcTestContext *test, guint step, QcFigure figure, double value)
{
    return qc_record_measure(test->record, step_result(test, step)->name, qc_figure_name(figure),
                             qc_figure_unit(figure), value, limit_of(test, figure));
}

void qc_context_cannot_measure(QcTestContext *test, QcFigure figure)
{
    qc_record_not_run(test->record, step_result(test, test->step)->name, qc_figure_name(figure),
                      qc_figure_unit(figure), limit_of(test, figure));
}

void qc_context_note(QcTestContext *test, guint step, QcOutcome result, const char *format, ...)
{
    QcStepRecord *entry = step_result(test, step);
    if (!entry || entry->result == QC_OUTCOME_FAIL)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = format ? qc_phrase_valist(format, arguments) : NULL;
    va_end(arguments);
    qc_phrase_keep(note, &entry->note, &entry->note_phrase);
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

void qc_context_attribute_defects(QcTestContext *test, guint step)
{
    GArray *defects = test->record->defects;
    if (defects->len > test->attributed_defects)
        qc_context_note(test, step, QC_OUTCOME_FAIL, NULL);
    for (guint i = defects->len; i > test->attributed_defects; i--)
        if (repeats_earlier(defects, i - 1, test->attributed_defects))
            g_array_remove_index(defects, i - 1);
    test->attributed_defects = defects->len;
}
