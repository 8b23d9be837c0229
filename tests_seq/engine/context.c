#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#define POLL_NS (20 * QC_MS)

gint64 qc_seconds_to_ns(double seconds)
{
    return llround(seconds * 1e9);
}

gint64 qc_context_now(const QcTestContext *test)
{
    return qc_clock_now_ns(test->state->clock);
}

void qc_context_init(QcTestContext *test, QcTestState *state, const QcRig *rig,
                     const QcRequest *request, QcRecord *record)
{
    const QcBenchParts *parts = qc_fixture_parts(rig->fixture);
    *state = (QcTestState){ rig,
                            rig->fixture,
                            parts->clock,
                            parts->supply,
                            parts->meters,
                            .start_ns = qc_clock_now_ns(parts->clock),
                            .poll_ns = POLL_NS };
    *test = (QcTestContext){
        .request = request,
        .profile = request->profile,
        .mode = &request->profile->modes[request->supply],
        .wiring = parts->wiring,
        .record = record,
        .panel = { .profile = request->profile },
        .panel_rail = request->supply == QC_SUPPLY_PUMP ? QC_RAIL_VBAT : QC_RAIL_VCC,
        .seen = { .panel_a = NAN },
        .state = state,
    };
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

static gboolean check_stop(const QcTestContext *test, GError **error)
{
    const QcRig *rig = test->state->rig;
    if (g_cancellable_is_cancelled(test->request->stop) ||
        (rig->stop_pressed && rig->stop_pressed(rig->data)))
        return qc_fail(error, QC_ERROR_ABORTED, _("the test was stopped"));
    return TRUE;
}

static gboolean poll_inputs(QcTestContext *test, gboolean needed, GError **error)
{
    QcTestState *state = test->state;
    if (!qc_fixture_poll(state->fixture, needed, &state->inputs, error))
        return FALSE;
    state->polled_ns = qc_context_now(test);
    const QcSupplyState *supply = &state->inputs.supply;
    if (supply->watchdog_fired)
        return qc_context_end(error, QC_END_WATCHDOG, "the fixture's watchdog cut the power");
    if (supply->vdd_tripped || supply->panel_tripped) {
        QcRail rail = supply->vdd_tripped ? QC_RAIL_VDD : test->panel_rail;
        if (!state->rail_on[rail])
            return qc_fail(error, QC_ERROR_METER, _("the %s trip line is low with that rail off"),
                           qc_rail_names[rail]);
        return qc_context_fail_unit(test, "short", error, "%s drew more than %g mA and was cut off",
                                    qc_rail_names[rail], test->wiring->rail_trip_a[rail] * 1e3);
    }
    if (state->inputs.lid_open)
        return qc_fail(error, QC_ERROR_LID, _("the lid is open"));
    return check_stop(test, error);
}

gboolean qc_context_poll(QcTestContext *test, GError **error)
{
    return poll_inputs(test, TRUE, error);
}

gboolean qc_context_wait_until(QcTestContext *test, gint64 time_ns, GError **error)
{
    const QcTestState *state = test->state;
    do {
        if (qc_context_now(test) >= state->polled_ns + state->poll_ns &&
            !poll_inputs(test, FALSE, error))
            return FALSE;
        qc_clock_sleep_until(state->clock, MIN(time_ns, state->polled_ns + state->poll_ns));
    } while (qc_context_now(test) < time_ns);
    return TRUE;
}

gboolean qc_context_wait(QcTestContext *test, double seconds, GError **error)
{
    return qc_context_wait_until(test, qc_context_now(test) + qc_seconds_to_ns(seconds), error);
}

gboolean qc_context_wait_for_light(QcTestContext *test, guint scans, GError **error)
{
    gint64 scanned_ns = qc_context_now(test) + scans * test->mode->scan_ns;
    return qc_context_wait_until(test, MAX(test->state->lit_ns, scanned_ns), error);
}

gboolean qc_context_send(QcTestContext *test, GError **error)
{
    gboolean acknowledged = FALSE;
    if (!qc_bus_run(test->panel.bus, &acknowledged, error))
        return FALSE;
    if (acknowledged || test->state->never_acknowledged)
        return TRUE;
    /* A trip silences the module too, and is the better explanation. */
    return qc_context_poll(test, error) &&
           qc_context_needs_confirmation(test, QC_END_NO_MODULE,
                                         N_("the module stopped acknowledging"), error);
}

gboolean qc_context_settle(QcTestContext *test, GError **error)
{
    gboolean (*collect)(QcTestContext *, GError **) = test->state->collect_reading;
    test->state->collect_reading = NULL;
    return !collect || qc_context_collect(test, test->state->reading_step, collect, error);
}

gboolean qc_context_leave_picture(QcTestContext *test, GError **error)
{
    test->state->all_on_ns = 0;
    return qc_context_settle(test, error);
}

gboolean qc_context_show(QcTestContext *test, const guint8 *lit, GError **error)
{
    if (!qc_context_leave_picture(test, error))
        return FALSE;
    qc_panel_draw(&test->panel, lit);
    if (test->state->inverted)
        qc_panel_invert(&test->panel, FALSE);
    test->state->inverted = FALSE;
    return qc_context_send(test, error) && qc_context_wait_until(test, 0, error);
}

gboolean qc_context_light_all(QcTestContext *test, GError **error)
{
    if (!test->state->all_on_ns) {
        guint8 lit[QC_MOST_PIXELS];
        memset(lit, 1, sizeof lit);
        if (!qc_context_show(test, lit, error))
            return FALSE;
        /* Two scans let the new load through the pump and its capacitors. */
        test->state->all_on_ns =
            MAX(test->state->lit_ns, qc_context_now(test) + 2 * test->mode->scan_ns);
    }
    return qc_context_wait_until(test, test->state->all_on_ns, error);
}

/* NULL for work that is no sequence. */
static QcStepRecord *step_record(const QcTestContext *test)
{
    GArray *steps = test->record->steps;
    return test->state->step < steps->len ? &g_array_index(steps, QcStepRecord, test->state->step)
                                          : NULL;
}

const char *qc_context_step_name(const QcTestContext *test)
{
    return step_record(test)->name;
}

gboolean qc_context_limits_hold(const QcTestContext *test)
{
    const double *override_v = test->wiring->rail_override_v;
    return test->state->corner == QC_CORNER_NOMINAL &&
           !(fabs(override_v[QC_RAIL_VDD] - test->mode->vdd_v) > 0) &&
           !(fabs(override_v[test->panel_rail] - test->mode->panel_v) > 0);
}

const QcLimit *qc_context_limit(const QcTestContext *test, QcFigure figure)
{
    return qc_context_limits_hold(test) ? &test->mode->limits[figure] : NULL;
}

QcMeasurement *qc_context_measure(QcTestContext *test, QcFigure figure, double value)
{
    return qc_record_measure(test->record, qc_context_step_name(test), qc_figure_name(figure),
                             qc_figure_unit(figure), value, qc_context_limit(test, figure));
}

void qc_context_cannot_measure(QcTestContext *test, QcFigure figure)
{
    qc_record_not_run(test->record, qc_context_step_name(test), qc_figure_name(figure),
                      qc_figure_unit(figure), qc_context_limit(test, figure));
}

static void set_outcome(QcStepRecord *step, QcOutcome result, const char *phrase)
{
    if (!step || step->result == QC_OUTCOME_FAIL)
        return;
    qc_phrase_keep(phrase, &step->note, &step->note_phrase);
    step->result = result;
}

static const char *note_of(const QcStepRecord *step)
{
    return step->note_phrase ? step->note_phrase : step->note;
}

void qc_context_note(QcTestContext *test, QcOutcome result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = format ? qc_phrase_valist(format, arguments) : NULL;
    va_end(arguments);
    set_outcome(step_record(test), result, note);
}

void qc_context_skip(QcTestContext *test, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *reason = qc_phrase_valist(format, arguments);
    va_end(arguments);
    QcStepRecord *step = step_record(test);
    const char *earlier = step->result == QC_OUTCOME_NOT_RUN ? note_of(step) : NULL;
    g_autofree char *reasons = earlier ? qc_phrase_join(earlier, "; ", reason) : NULL;
    set_outcome(step, QC_OUTCOME_NOT_RUN, reasons ? reasons : reason);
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

void qc_context_attribute_defects(QcTestContext *test)
{
    GArray *defects = test->record->defects;
    if (defects->len > test->state->attributed_defects)
        qc_context_note(test, QC_OUTCOME_FAIL, NULL);
    for (guint i = defects->len; i > test->state->attributed_defects; i--)
        if (repeats_earlier(defects, i - 1, test->state->attributed_defects))
            g_array_remove_index(defects, i - 1);
    test->state->attributed_defects = defects->len;
}

gboolean qc_context_collect(QcTestContext *test, guint step,
                            gboolean (*collect)(QcTestContext *test, GError **error),
                            GError **error)
{
    guint running = test->state->step;
    qc_context_attribute_defects(test);
    test->state->step = step;
    g_autofree char *unfinished = g_strdup(note_of(step_record(test)));
    set_outcome(step_record(test), QC_OUTCOME_PASS, NULL);
    gboolean collected = collect(test, error);
    if (!collected)
        set_outcome(step_record(test), QC_OUTCOME_NOT_RUN, unfinished);
    qc_context_attribute_defects(test);
    test->state->step = running;
    return collected;
}
