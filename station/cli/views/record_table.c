/* One unit's record, for a person. */
#include "common/quantity.h"
#include "station/cli/request_flags.h"
#include "station/cli/views/glass_view.h"

#include "tests_seq/record/caveats.h"
#include <math.h>

QcExit qc_cli_exit_of(QcVerdict verdict)
{
    return verdict == QC_VERDICT_PASS   ? QC_EXIT_OK
           : verdict == QC_VERDICT_FAIL ? QC_EXIT_FAILED
                                        : QC_EXIT_STATION;
}

char *qc_cli_describe_verdict(const QcRecord *record)
{
    static const char *const words[] = { "STATION ERROR", "STOPPED", "FAIL", "PASS" };
    g_autofree char *caveats =
        qc_caveats_text(qc_record_caveats(record) & ~QC_CAVEAT_SIMULATED, ", ");
    return g_strconcat(words[record->verdict], record->marginal ? ", marginal" : "",
                       *caveats ? ", " : "", caveats, record->simulated ? " (simulated)" : "",
                       NULL);
}

static void print_measurements(const QcRecord *record)
{
    g_autoptr(QcTable) table = qc_table_new("Step\tMeasurement\tValue\tMin\tMax\tResult");
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        g_autofree char *value = qc_quantity_format(each->value, each->unit);
        g_autofree char *min = qc_quantity_format(each->min, each->unit);
        g_autofree char *max = qc_quantity_format(each->max, each->unit);
        qc_table_add(table, "%s\t%s\t%s\t%s\t%s\t%s%s%s", each->step, each->name, value, min, max,
                     qc_outcome_name(each->result), each->marginal ? ", marginal" : "",
                     each->typed ? ", typed" : "");
    }
    if (record->measurements->len > 0)
        qc_table_print(table);
}

static void print_findings(const QcRecord *record)
{
    g_autoptr(QcTable) table = qc_table_new("");
    for (guint i = 0; i < record->steps->len && !record->cause; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        if (step->result == QC_OUTCOME_NOT_RUN)
            qc_table_add(table, "Not run\t%s: %s", step->name, step->note ? step->note : "");
    }
    if (isfinite(record->room_celsius))
        qc_table_add(table, "Room\t%.1f °C, %.1f %%RH%s", record->room_celsius,
                     record->room_humidity_percent,
                     record->room_out_of_range ? ": outside the datasheet's range" : "");
    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        qc_table_add(table, "Defect\t%s: %s", defect->kind_name,
                     defect->detail ? defect->detail : "");
    }
    if (record->cause) {
        qc_table_add(table, "Cause\t%s", record->message);
        qc_table_add(table, "Next\t%s%s", qc_cause_advice(record->cause),
                     qc_cause_is_confirmable(record->cause) ? " (--confirm)" : "");
    }
    g_autofree char *verdict = qc_cli_describe_verdict(record);
    qc_table_add(table, "Verdict\t%s: %s, %s on %s, %s supply, %.0f ms", verdict,
                 record->serial ? record->serial : "-", record->module, record->bus, record->supply,
                 record->bench_ms);
    qc_table_print(table);
}

void qc_cli_print_record(QcCli *cli, const QcRecord *record)
{
    g_autoptr(QcGlassRecord) glass = qc_glass_record_read(record);
    if (cli->json) {
        qc_record_write_json(record, &cli->out);
        if (glass)
            qc_glass_record_write_json(glass, &cli->out);
        return;
    }
    print_measurements(record);
    if (glass) {
        qc_cli_print_glass_marks(glass);
        qc_cli_print_places_to_clean(glass);
    }
    print_findings(record);
}
