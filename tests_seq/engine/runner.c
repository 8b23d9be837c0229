#include "tests_seq/engine/runner.h"

#include "tests_seq/steps/steps.h"

#include <math.h>

static gboolean step_power_up(QcRun *run, const QcStep *step, GError **error)
{
    if (!run->instruments)
        qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN,
                    "commands only: the bench cannot keep the rails' order");
    /* A check of the last power cycle must be judged by that cycle's current. */
    if (!qc_step_finish_patterns(run, error))
        return FALSE;
    run->panel_a = NAN;
    return qc_power_up(run, step->corner, error);
}

static gboolean step_power_down(QcRun *run, const QcStep *step, GError **error)
{
    if (!run->instruments)
        qc_run_note(run, run->step, QC_OUTCOME_NOT_RUN,
                    "commands only: the bench cannot keep the rails' order");
    return qc_run_settle(run, error) && qc_run_poll(run, error) && qc_power_down(run, error);
}

static gboolean step_wait(QcRun *run, const QcStep *step, GError **error)
{
    qc_run_note(run, run->step, QC_OUTCOME_RECORDED, NULL);
    return qc_run_wait_until(run, qc_run_now(run) + qc_seconds_to_ns(step->time_s), error);
}

static const struct {
    QcStepFunc *run;
    gboolean needs_display;
} kinds[QC_STEP_KIND_COUNT] = {
    [QC_STEP_CONTACT] = { qc_step_contact },
    [QC_STEP_POWER_UP] = { step_power_up },
    [QC_STEP_VOLTAGES] = { qc_step_voltages, TRUE },
    [QC_STEP_CURRENTS] = { qc_step_currents, TRUE },
    [QC_STEP_PATTERNS] = { qc_step_patterns, TRUE },
    [QC_STEP_LINE_SCAN] = { qc_step_line_scan, TRUE },
    [QC_STEP_RAM] = { qc_step_ram, TRUE },
    [QC_STEP_TYPED_LIGHT] = { qc_step_typed_light, TRUE },
    [QC_STEP_SLEEP_CURRENTS] = { qc_step_sleep_currents, TRUE },
    [QC_STEP_WAIT] = { step_wait },
    [QC_STEP_POWER_DOWN] = { step_power_down },
};

static double elapsed_ms(const QcRun *run)
{
    gint64 whole_us = (qc_run_now(run) - run->start_ns) / QC_US;
    return (double)whole_us / 1000;
}

static QcStepRecord *result_of(const QcRun *run, guint step)
{
    return &g_array_index(run->record->steps, QcStepRecord, step);
}

static gboolean run_step(QcRun *run, guint index, GError **error)
{
    const QcStep *step = &run->request->sequence->steps[index];
    const QcObserver *observer = &run->request->observer;
    if (observer->step)
        observer->step(observer->data, index, run->record);
    QcStepRecord result = { g_strdup(step->name), QC_OUTCOME_PASS, elapsed_ms(run) };
    g_array_append_val(run->record->steps, result);
    run->step = index;

    g_autoptr(GError) cause = NULL;
    if ((kinds[step->kind].needs_display && !qc_power_wake(run, &cause)) ||
        !kinds[step->kind].run(run, step, &cause)) {
        qc_run_note(run, index, QC_OUTCOME_NOT_RUN, "%s", cause->message);
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    qc_run_blame(run, index);
    result_of(run, index)->duration_ms = round((elapsed_ms(run) - result.start_ms) * 1000) / 1000;
    if (*error)
        return FALSE;
    return !step->stop_on_fail || result_of(run, index)->result != QC_OUTCOME_FAIL ||
           qc_run_end(error, QC_END_CONDEMNED, "%s failed", step->name);
}

static gboolean start_room(QcRun *run, GError **error)
{
    return !qc_fixture_wiring(run->rig->fixture)->room_address ||
           qc_instruments_start_room(run->instruments, error);
}

static gboolean read_room(QcRun *run, GError **error)
{
    QcRecord *record = run->record;
    const QcProfile *profile = run->profile;
    double celsius = NAN, humidity = NAN;
    if (qc_fixture_wiring(run->rig->fixture)->room_address &&
        !qc_instruments_read_room(run->instruments, &celsius, &humidity, error))
        return FALSE;
    record->room_celsius = celsius = round(celsius * 10) / 10;
    record->room_humidity_percent = humidity = round(humidity * 10) / 10;
    record->room_out_of_range = celsius < profile->room_celsius.min ||
                                celsius > profile->room_celsius.max ||
                                humidity < profile->room_humidity_percent.min ||
                                humidity > profile->room_humidity_percent.max;
    return TRUE;
}

static gboolean run_steps(QcRun *run, GError **error)
{
    const QcRig *rig = run->rig;
    guint lamps = QC_CONTROL_BIT(QC_CONTROL_LAMP_PASS) | QC_CONTROL_BIT(QC_CONTROL_LAMP_FAIL);
    if (!qc_fixture_switch(rig->fixture, QC_CONTROL_BIT(QC_CONTROL_LAMP_BUSY), lamps, error) ||
        (rig->camera && !qc_live_prepare(rig->camera, rig->calibration, error)) ||
        !start_room(run, error))
        return FALSE;
    /* The first step always waits for a rail, which gives the room sensor its time. */
    for (guint index = 0; index < run->request->sequence->step_count; index++)
        if (!run_step(run, index, error) || (index == 0 && !read_room(run, error)))
            return FALSE;
    return qc_run_settle(run, error) && (run->power == QC_POWER_OFF || qc_run_poll(run, error));
}

/* The station makes these, so they say nothing of the module. */
static gboolean is_supplied(const QcRun *run, const QcMeasurement *measurement)
{
    return g_str_equal(measurement->name, qc_rail_names[QC_RAIL_VDD]) ||
           g_str_equal(measurement->name, qc_rail_names[run->panel_rail]);
}

static gboolean is_accounted_for(const QcRecord *record, const char *name)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        if (g_str_equal(each->name, name) && each->result != QC_OUTCOME_RECORDED)
            return TRUE;
    }
    return FALSE;
}

/* A pass names each check of the datasheet that its sequence left out or could not judge. */
static void list_checks_not_made(QcRun *run)
{
    QcRecord *record = run->record;
    for (QcFigure figure = QC_FIGURE_IDD; figure < QC_FIGURE_COUNT; figure++) {
        const QcLimit *limit = &run->mode->limits[figure];
        if (!isnan(fmax(limit->min, limit->max)) &&
            !is_accounted_for(record, qc_figure_name(figure)))
            qc_record_not_run(record, "not judged", qc_figure_name(figure), qc_figure_unit(figure),
                              limit);
    }
    QcStepRecord patterns = { .start_ms = elapsed_ms(run) };
    if (run->patterns_judged)
        return;
    patterns.name = g_strdup(qc_step_kind_names[QC_STEP_PATTERNS]);
    patterns.note = g_strdup("the sequence has no such step");
    g_array_append_val(record->steps, patterns);
}

/* Current limits have only a maximum, which a dark module meets with ease. */
static gboolean check_something_was_seen(QcRun *run, GError **error)
{
    if (run->glass_checked || run->record->defects->len > 0)
        return TRUE;
    if (qc_step_panel_is_idle(run))
        return qc_run_condemn(run, "no_display", error, "the panel draws next to no current");
    for (guint i = 0; i < run->record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(run->record->measurements, QcMeasurement, i);
        if (each->result == QC_OUTCOME_PASS && !is_supplied(run, each))
            return TRUE;
    }
    return qc_fail(error, QC_ERROR_STATION,
                   "on this bench, none of the checks of the sequence %s judges the module",
                   run->request->sequence->name);
}

static void mark_marginal(QcRun *run)
{
    for (guint i = 0; i < run->record->measurements->len; i++) {
        QcMeasurement *each = &g_array_index(run->record->measurements, QcMeasurement, i);
        /* Of the span where there are two limits, else of the one limit. */
        double span =
            isnan(each->max - each->min) ? fmax(each->min, each->max) : each->max - each->min;
        double band = run->rig->guard_band * span;
        each->marginal = each->result == QC_OUTCOME_PASS && !is_supplied(run, each) &&
                         (each->value < each->min + band || each->value > each->max - band);
        run->record->marginal |= each->marginal;
    }
}

static void list_steps_not_reached(QcRun *run)
{
    const QcSequence *sequence = run->request->sequence;
    for (guint index = run->record->steps->len; index < sequence->step_count; index++) {
        QcStepRecord result = { g_strdup(sequence->steps[index].name), QC_OUTCOME_NOT_RUN,
                                elapsed_ms(run), 0,
                                g_strdup(sequence->steps[index].kind == QC_STEP_POWER_DOWN
                                             ? "the test ended early, and power went down then"
                                             : "the test ended earlier") };
        g_array_append_val(run->record->steps, result);
    }
}

static gboolean is_station_fault(const GError *error)
{
    return error && !g_error_matches(error, QC_RUN_END, QC_END_CONDEMNED);
}

void qc_run_sequence(const QcRig *rig, const QcRequest *request, QcRecord *record)
{
    QcRun run;
    qc_run_init(&run, rig, request, record);
    g_autoptr(GError) end = NULL, off_error = NULL, late = NULL;
    run_steps(&run, &end);
    gboolean off = qc_power_down(&run, &off_error);
    if (off && !is_station_fault(end) && qc_step_finish_patterns(&run, &late) && !end)
        check_something_was_seen(&run, &late);
    g_clear_pointer(&run.live, qc_live_free);
    list_steps_not_reached(&run);
    record->bench_ms = elapsed_ms(&run);

    /* The first fault of the station is the one that is kept. */
    const GError *fault = is_station_fault(end) ? end : off_error ? off_error : late;
    if (is_station_fault(fault))
        qc_record_set_fault(record, fault);
    else
        record->verdict = record->defects->len > 0 || end ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
    if (record->verdict != QC_VERDICT_PASS)
        return;
    mark_marginal(&run);
    list_checks_not_made(&run);
}
