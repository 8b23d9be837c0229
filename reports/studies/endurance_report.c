#include "reports/studies/endurance_report.h"

#include "reports/stats/statistics.h"

#include <glib/gi18n.h>
#include <math.h>

#define LIT_SHARE 0.5 /* of the pixels at any time */

const char *const qc_endurance_phase_names[] = { "exposing", "exposed", "recovering", "finished" };

void qc_endurance_test_clear(QcEnduranceTest *test)
{
    g_clear_pointer(&test->name, g_free);
    g_clear_pointer(&test->title, g_free);
    g_clear_pointer(&test->chamber, g_free);
    g_clear_pointer(&test->rating, g_free);
}

static void clear_event(gpointer data)
{
    QcEnduranceEvent *event = data;
    qc_stamp_clear(&event->stamp);
    g_free(event->text);
}

QcEnduranceRun *qc_endurance_run_new(void)
{
    QcEnduranceRun *run = g_new0(QcEnduranceRun, 1);
    run->samples = g_array_new(FALSE, FALSE, sizeof(QcSoakSample));
    run->events = g_array_new(FALSE, FALSE, sizeof(QcEnduranceEvent));
    g_array_set_clear_func(run->events, clear_event);
    return run;
}

void qc_endurance_run_free(QcEnduranceRun *run)
{
    g_free(run->id);
    g_free(run->name);
    g_free(run->module);
    g_free(run->serial);
    qc_stamp_clear(&run->started);
    qc_endurance_test_clear(&run->test);
    g_array_unref(run->samples);
    g_array_unref(run->events);
    g_clear_pointer(&run->before, qc_record_free);
    g_clear_pointer(&run->after, qc_record_free);
    g_free(run);
}

const QcMeasurement *qc_endurance_after(const QcEnduranceRun *run, const QcMeasurement *before)
{
    for (guint i = 0; before && run->after && i < run->after->measurements->len; i++) {
        const QcMeasurement *after = &g_array_index(run->after->measurements, QcMeasurement, i);
        if (g_str_equal(after->name, before->name) && g_strcmp0(after->step, before->step) == 0)
            return after;
    }
    return NULL;
}

QcCaveats qc_endurance_caveats(const QcEnduranceRun *run)
{
    return qc_record_caveats(run->before) | (run->after ? qc_record_caveats(run->after) : 0);
}

static double remaining_luminance(const QcEnduranceRun *run)
{
    double first = NAN, last = NAN;
    for (guint i = 0; i < run->samples->len; i++) {
        double luminance = g_array_index(run->samples, QcSoakSample, i).luminance_cd_m2;
        if (isnan(first))
            first = luminance;
        else if (!isnan(luminance))
            last = luminance;
    }
    const QcMeasurement *before = qc_record_find_measurement(run->before, "luminance");
    const QcMeasurement *after = qc_endurance_after(run, before);
    return fmin(last / first, after ? after->value / before->value : NAN);
}

static double half_life(const GArray *samples)
{
    g_autofree double *times = g_new(double, samples->len);
    g_autofree double *logarithms = g_new(double, samples->len);
    QcMoments x = { 0 }, y = { 0 };
    for (guint i = 0; i < samples->len; i++) {
        const QcSoakSample *sample = &g_array_index(samples, QcSoakSample, i);
        if (!(sample->luminance_cd_m2 > 0))
            continue;
        times[x.count] = sample->elapsed_s;
        logarithms[x.count] = log(sample->luminance_cd_m2);
        qc_moments_add(&y, logarithms[x.count]);
        qc_moments_add(&x, sample->elapsed_s);
    }
    if (x.count < 5)
        return NAN;
    double slope = qc_slope(times, logarithms, x.count);
    double unexplained = fmax(y.squares - slope * slope * x.squares, 0);
    double standard_error = sqrt(unexplained / (x.count - 2) / x.squares);
    return -slope > 5 * standard_error ? LIT_SHARE * G_LN2 / -slope : NAN;
}

static gboolean failed_by_dimming_alone(const QcRecord *record)
{
    guint dim = 0;
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        dim += each->result == QC_OUTCOME_FAIL && g_str_equal(each->name, "luminance") &&
               each->value < each->min;
    }
    return dim > 0 && dim == record->defects->len;
}

static QcEnduranceOutcome decide(const QcEnduranceRun *run, double remaining)
{
    gboolean life = run->test.rating != NULL;
    if (!run->after)
        return (QcEnduranceOutcome){ "running", N_("The test afterwards has not been made.") };
    if (run->after->verdict != QC_VERDICT_PASS && !(life && failed_by_dimming_alone(run->after)))
        return (QcEnduranceOutcome){ "fail", N_("The module failed the test afterwards.") };
    if (remaining <= 0.5)
        return (QcEnduranceOutcome){ "fail",
                                     N_("The module is down to half its first luminance.") };
    if (run->elapsed_s < run->duration_s)
        return (QcEnduranceOutcome){ "incomplete", N_("The run was ended before its time.") };
    if (life && isnan(remaining))
        return (QcEnduranceOutcome){
            "incomplete", N_("The bench measured no luminance, so life cannot be judged.")
        };
    return (QcEnduranceOutcome){
        "pass", life ? N_("The module works and keeps more than half its first luminance.")
                     : N_("The module passed the test afterwards.")
    };
}

QcEnduranceOutcome qc_endurance_judge(const QcEnduranceRun *run)
{
    double remaining = remaining_luminance(run);
    QcEnduranceOutcome outcome = decide(run, remaining);
    outcome.remaining = remaining;
    outcome.half_life_s = half_life(run->samples);
    return outcome;
}

static void write_comparison(const QcEnduranceRun *run, QcJson *json)
{
    qc_json_begin_array(json, "measurements");
    for (guint i = 0; i < run->before->measurements->len; i++) {
        const QcMeasurement *before = &g_array_index(run->before->measurements, QcMeasurement, i);
        const QcMeasurement *after = qc_endurance_after(run, before);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", before->name);
        qc_json_string(json, "unit", before->unit);
        qc_json_number(json, "min", before->min);
        qc_json_number(json, "max", before->max);
        qc_json_number(json, "before", before->value);
        qc_json_number(json, "after", after ? after->value : NAN);
        qc_json_string(json, "result", qc_outcome_name(after ? after->result : QC_OUTCOME_NOT_RUN));
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    if (run->after)
        qc_defects_write_json(run->after->defects, json);
}

static void write_log(const QcEnduranceRun *run, QcJson *json)
{
    qc_json_begin_array(json, "events");
    for (guint i = 0; i < run->events->len; i++) {
        const QcEnduranceEvent *event = &g_array_index(run->events, QcEnduranceEvent, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "event", event->text);
        qc_json_number(json, "elapsed_s", event->elapsed_s);
        qc_stamp_write_json(&event->stamp, json);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_begin_array(json, "samples");
    for (guint i = 0; i < run->samples->len; i++) {
        const QcSoakSample *sample = &g_array_index(run->samples, QcSoakSample, i);
        qc_json_begin_object(json, NULL);
        qc_json_number(json, "elapsed_s", sample->elapsed_s);
        qc_json_number(json, "idd", sample->idd_a);
        qc_json_number(json, "panel_current", sample->panel_a);
        qc_json_number(json, "luminance", sample->luminance_cd_m2);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

void qc_endurance_write_json(const QcEnduranceRun *run, gboolean with_log, QcJson *json)
{
    QcEnduranceOutcome outcome = qc_endurance_judge(run);
    qc_json_string(json, "run", run->name);
    qc_json_string(json, "test", run->test.name);
    qc_json_string(json, "module", run->module);
    qc_json_string(json, "serial", run->serial);
    qc_json_bool(json, "simulated", run->simulated);
    qc_json_bool(json, "visual_only",
                 run->before->visual_only || (run->after && run->after->visual_only));
    qc_caveats_write_json(qc_endurance_caveats(run), json);
    qc_json_string(json, "phase", qc_endurance_phase_names[run->phase]);
    qc_json_string(json, "verdict", outcome.verdict);
    qc_json_string(json, "reason", outcome.reason);
    qc_json_number(json, "duration_s", run->duration_s);
    qc_json_number(json, "datasheet_duration_s", run->test.rating ? NAN : run->test.duration_s);
    qc_json_number(json, "elapsed_s", run->elapsed_s);
    qc_json_number(json, "recovery_s", run->test.recovery_s);
    qc_json_number(json, "recovered_s", run->recovered_s);
    qc_json_int(json, "interruptions", run->segments ? run->segments - 1 : 0);
    qc_json_number(json, "luminance_remaining", outcome.remaining);
    qc_json_number(json, "half_life_s", outcome.half_life_s);
    write_comparison(run, json);
    if (with_log)
        write_log(run, json);
}
