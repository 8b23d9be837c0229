#include "tests/support/made_up_unit.h"

#include <math.h>

#define STEP_MS 125

static void add_step(QcRecord *record, const char *name, QcOutcome result)
{
    QcStepRecord step = { .name = g_strdup(name),
                          .result = result,
                          .start_ms = record->bench_ms,
                          .duration_ms = STEP_MS,
                          .note = result == QC_OUTCOME_NOT_RUN ? g_strdup("no meters") : NULL };
    g_array_append_val(record->steps, step);
    record->bench_ms += STEP_MS;
}

static void add_currents(QcRecord *record, char kind)
{
    const QcLimit limit = { NAN, NAN, kind == 't' ? 0.03 : 0.032 };
    if (kind == 'v') {
        qc_record_not_run(record, "currents", "ibat", "A", &limit);
        add_step(record, "currents", QC_OUTCOME_NOT_RUN);
        return;
    }
    double current = kind == 'f' ? 0.0335 : 0.0256;
    QcOutcome result =
        qc_record_measure(record, "currents", "ibat", "A", kind == 'n' ? NAN : current, &limit)
            ->result;
    qc_record_measure(record, "currents", "offset", "V", -0.02, NULL);
    add_step(record, "currents", result);
    if (kind == 'm') {
        qc_record_measure(record, "currents", "ibat", "A", 0.0301, &limit);
        add_step(record, "currents", QC_OUTCOME_PASS);
    }
}

QcRecord *qc_test_made_up_unit(const char *serial, char kind)
{
    QcRecord *record = qc_record_new();
    record->serial = g_strdup(serial);
    record->module = g_strdup("UT-0206-P05");
    record->bus = g_strdup("spi4");
    record->supply = g_strdup("pump");
    record->sequence = g_strdup("default");
    record->socket = 1;
    record->simulated = TRUE;
    record->visual_only = kind == 'v';
    record->bench_ms = 0;
    record->room_celsius = 23.5;
    record->room_humidity_percent = 55;
    add_step(record, "power_up", QC_OUTCOME_PASS);
    if (kind == 'e' || kind == 'a') {
        record->verdict = kind == 'e' ? QC_VERDICT_ERROR : QC_VERDICT_ABORTED;
        record->cause = g_strdup(kind == 'e' ? "bridge" : "aborted");
        record->message = g_strdup(kind == 'e' ? "the bridge is gone" : "stopped");
        return record;
    }
    add_currents(record, kind);
    qc_record_not_run(record, "patterns", "luminance", "cd/m2", &(QcLimit){ 60, NAN, NAN });
    add_step(record, "patterns", kind == 'd' ? QC_OUTCOME_FAIL : QC_OUTCOME_PASS);
    if (kind == 'd')
        qc_defects_add(record->defects, "missing_line", -1, 12, "row 12 is dark");
    record->verdict = record->defects->len > 0 ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
    return record;
}
