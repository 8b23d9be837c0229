#include "tests_seq/engine/runner.h"

#include "fixtures/instruments/instruments.h"
#include "tests_seq/engine/identity.h"
#include "tests_seq/engine/light.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/power.h"
#include "tests_seq/engine/step.h"
#include "tests_seq/engine/test_state.h"

#include <glib/gi18n.h>
#include <math.h>

static double elapsed_ms(const QcTestContext *test)
{
    gint64 whole_us = (qc_context_now(test) - test->state->start_ns) / QC_US;
    return (double)whole_us / 1000;
}

static QcStepRecord *result_of(const QcTestContext *test, guint step)
{
    return &g_array_index(test->record->steps, QcStepRecord, step);
}

static gboolean run_step(QcTestContext *test, guint index, GError **error)
{
    const QcStep *step = &test->request->sequence->steps[index];
    const QcObserver *observer = &test->request->observer;
    if (observer->step)
        observer->step(observer->data, index, test->record);
    QcStepRecord result = { g_strdup(step->name), QC_OUTCOME_PASS, elapsed_ms(test) };
    g_array_append_val(test->record->steps, result);
    test->state->step = index;

    g_autoptr(GError) cause = NULL;
    if ((step->kind->needs == QC_STEP_ON && !qc_power_wake(test, &cause)) ||
        !step->kind->run(test, step, &cause)) {
        g_autofree char *why = qc_error_phrase(cause);
        qc_context_note(test, QC_OUTCOME_NOT_RUN, "%s", why);
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    qc_context_attribute_defects(test);
    result_of(test, index)->duration_ms = round((elapsed_ms(test) - result.start_ms) * 1000) / 1000;
    if (*error)
        return FALSE;
    return !step->stop_on_fail || result_of(test, index)->result != QC_OUTCOME_FAIL ||
           qc_context_end(error, QC_END_UNIT_FAILED, "%s failed", step->name);
}

static gboolean start_room(QcTestContext *test, GError **error)
{
    return !test->wiring->room_address ||
           qc_instruments_start_room(qc_fixture_parts(test->state->fixture)->instruments, error);
}

static gboolean read_room(QcTestContext *test, GError **error)
{
    QcRecord *record = test->record;
    const QcProfile *profile = test->profile;
    double celsius = NAN, humidity = NAN;
    if (test->wiring->room_address &&
        !qc_instruments_read_room(qc_fixture_parts(test->state->fixture)->instruments, &celsius,
                                  &humidity, error))
        return FALSE;
    record->room_celsius = celsius = round(celsius * 10) / 10;
    record->room_humidity_percent = humidity = round(humidity * 10) / 10;
    record->room_out_of_range = celsius < profile->room_celsius.min ||
                                celsius > profile->room_celsius.max ||
                                humidity < profile->room_humidity_percent.min ||
                                humidity > profile->room_humidity_percent.max;
    return TRUE;
}

static gboolean run_steps(QcTestContext *test, GError **error)
{
    const QcRig *rig = test->state->rig;
    guint lamps = QC_PIN_BIT(QC_PIN_LAMP_PASS) | QC_PIN_BIT(QC_PIN_LAMP_FAIL);
    if (!qc_fixture_switch(rig->fixture, QC_PIN_BIT(QC_PIN_LAMP_BUSY), lamps, error) ||
        (rig->camera && !qc_live_prepare(rig->camera, rig->calibration, error)) ||
        !start_room(test, error))
        return FALSE;
    for (guint index = 0; index < test->request->sequence->step_count; index++)
        test->state->wants_glass |= test->request->sequence->steps[index].kind->films;
    /* The first step always waits for a rail, which gives the room sensor its time. */
    for (guint index = 0; index < test->request->sequence->step_count; index++)
        if (!run_step(test, index, error) || (index == 0 && !read_room(test, error)))
            return FALSE;
    return qc_context_settle(test, error) &&
           (test->state->power == QC_POWER_OFF || qc_context_poll(test, error));
}

/* The station makes these, so they say nothing of the module. */
static gboolean is_supplied(const QcTestContext *test, const QcMeasurement *measurement)
{
    return g_str_equal(measurement->name, qc_rail_names[QC_RAIL_VDD]) ||
           g_str_equal(measurement->name, qc_rail_names[test->panel_rail]) ||
           g_str_equal(measurement->name, qc_carrier_figure_name(QC_CARRIER_SUPPLY));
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

static void list_if_not_judged(QcRecord *record, const char *name, const char *unit,
                               const QcLimit *limit)
{
    if (!isnan(fmax(limit->min, limit->max)) && !is_accounted_for(record, name))
        qc_record_not_run(record, "not judged", name, unit, limit);
}

/* A pass names each check of the profile that its sequence left out or could not judge. */
static void list_checks_not_made(QcTestContext *test)
{
    QcRecord *record = test->record;
    for (QcFigure figure = QC_FIGURE_IDD; figure < QC_FIGURE_COUNT; figure++)
        list_if_not_judged(record, qc_figure_name(figure), qc_figure_unit(figure),
                           &test->mode->limits[figure]);
    for (QcCarrierFigure figure = QC_CARRIER_LIT; figure < QC_CARRIER_FIGURES; figure++)
        list_if_not_judged(record, qc_carrier_figure_name(figure), qc_carrier_figure_unit(figure),
                           &test->profile->carrier.limits[figure]);
    QcStepRecord patterns = { .start_ms = elapsed_ms(test) };
    if (test->seen.patterns_judged)
        return;
    patterns.name = g_strdup("patterns");
    patterns.note = g_strdup(N_("the sequence has no such step"));
    g_array_append_val(record->steps, patterns);
}

/* Current limits have only a maximum, which a dark module meets with ease. */
static gboolean check_something_was_seen(QcTestContext *test, GError **error)
{
    if (test->record->defects->len > 0)
        return TRUE;
    /* The current may have been read only after the light was seen. */
    if (test->seen.glass_checked)
        return qc_light_accept(test, error);
    if (!qc_identity_doubt_silence(test, error))
        return FALSE;
    if (qc_metering_panel_is_idle(test))
        return qc_context_fail_unit(test, "no_display", error,
                                    "the panel draws next to no current");
    for (guint i = 0; i < test->record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(test->record->measurements, QcMeasurement, i);
        if (each->result == QC_OUTCOME_PASS && !is_supplied(test, each))
            return TRUE;
    }
    return qc_fail(error, QC_ERROR_STATION,
                   _("on this bench, none of the checks of the sequence %s judges the module"),
                   test->request->sequence->name);
}

static void mark_marginal(QcTestContext *test)
{
    for (guint i = 0; i < test->record->measurements->len; i++) {
        QcMeasurement *each = &g_array_index(test->record->measurements, QcMeasurement, i);
        /* Of the span where there are two limits, else of the one limit. */
        double span =
            isnan(each->max - each->min) ? fmax(each->min, each->max) : each->max - each->min;
        double band = test->state->rig->guard_band * span;
        each->marginal = each->result == QC_OUTCOME_PASS && !is_supplied(test, each) &&
                         (each->value < each->min + band || each->value > each->max - band);
        each->marginal |= qc_context_limits_hold(test) &&
                          qc_supply_mode_warns(test->mode, each->name, each->value);
        test->record->marginal |= each->marginal;
    }
}

static void list_steps_not_reached(QcTestContext *test)
{
    const QcSequence *sequence = test->request->sequence;
    for (guint index = test->record->steps->len; index < sequence->step_count; index++) {
        QcStepRecord result = { g_strdup(sequence->steps[index].name), QC_OUTCOME_NOT_RUN,
                                elapsed_ms(test), 0,
                                g_strdup(sequence->steps[index].kind->leaves == QC_STEP_OFF
                                             ? N_("the test ended early, and power went down then")
                                             : N_("the test ended earlier")) };
        g_array_append_val(test->record->steps, result);
    }
}

static gboolean is_station_fault(const GError *error)
{
    return error && g_strcmp0(qc_error_cause(error), QC_END_UNIT_FAILED) != 0;
}

void qc_run_sequence(const QcRig *rig, const QcRequest *request, QcRecord *record)
{
    QcTestContext test;
    QcTestState state;
    qc_context_init(&test, &state, rig, request, record);
    g_autoptr(GError) end = NULL, off_error = NULL, late = NULL;
    run_steps(&test, &end);
    gboolean off = qc_power_down(&test, &off_error);
    if (off && !is_station_fault(end) && qc_light_finish(&test, &late) && !end)
        check_something_was_seen(&test, &late);
    g_clear_pointer(&state.live, qc_live_free);
    g_clear_pointer(&state.glass, qc_image_unref);
    list_steps_not_reached(&test);
    record->bench_ms = elapsed_ms(&test);

    /* The first fault of the station is the one that is kept, unless the module is still live. */
    g_autoptr(GError) unsafe = state.unsafe;
    const GError *fault = unsafe                  ? unsafe
                          : is_station_fault(end) ? end
                          : off_error             ? off_error
                                                  : late;
    if (is_station_fault(fault))
        qc_record_set_fault(record, fault);
    else
        record->verdict = record->defects->len > 0 || end ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
    if (record->verdict != QC_VERDICT_PASS)
        return;
    mark_marginal(&test);
    list_checks_not_made(&test);
}
