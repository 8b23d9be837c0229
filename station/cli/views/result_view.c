#include "station/cli/views/result_view.h"

#include "common/quantity.h"
#include "station/cli/views/lot_view.h"

static const char *standing(const QcStoredRecord *result)
{
    if (result->void_id)
        return ", VOID";
    if (result->late)
        return ", too late to count";
    if (result->retest)
        return ", retest";
    return result->first && result->lot_id && !result->counted ? ", beyond the sample" : "";
}

char *qc_cli_result_verdict(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    return g_strconcat(qc_verdict_name(record->verdict), record->marginal ? ", marginal" : "",
                       standing(result), qc_cli_caveats(qc_record_caveats(record)).text, NULL);
}

static void add_measurements(QcTable *table, const GArray *measurements)
{
    for (guint i = 0; i < measurements->len; i++) {
        const QcMeasurement *measurement = &g_array_index(measurements, QcMeasurement, i);
        const char *unit = measurement->unit ? measurement->unit : "";
        g_autofree char *value = qc_quantity_format(measurement->value, unit);
        qc_table_add(table, "  %s\t%s, %s", measurement->name, value,
                     qc_outcome_name(measurement->result));
    }
}

static void add_defects(QcTable *table, const GArray *defects)
{
    for (guint i = 0; i < defects->len; i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        g_autoptr(GString) text = g_string_new(NULL);
        qc_defect_append_keys(text, defect);
        qc_table_add(table, "  %s defect\t%s", qc_grade_names[defect->severity], text->str);
    }
}

void qc_cli_print_result(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    g_autofree char *time = qc_stamp_format(record->time_us, record->utc_offset_s);
    g_autofree char *verdict = qc_cli_result_verdict(result);
    qc_cli_say("%s  %s of %s: %s", time, result->kind == QC_KIND_TEST ? "Test" : "Cosmetic check",
               record->serial, verdict);
    g_autoptr(QcTable) table = qc_table_new(NULL);
    qc_table_add(table, "  id\t%s", record->id);
    qc_table_add(table, "  by\t%s at %s", record->operator_name, record->station);
    qc_table_add(table, "  module\t%s", record->module);
    if (result->lot)
        qc_table_add(table, "  lot\t%s", result->lot);
    if (record->bus && record->supply && record->sequence)
        qc_table_add(table, "  set-up\tsocket %u, %s, %s supply, sequence %s", record->socket,
                     record->bus, record->supply, record->sequence);
    if (record->room_out_of_range)
        qc_table_add(table, "  room\tOUTSIDE the datasheet's range");
    if (record->message)
        qc_table_add(table, "  cause\t%s", record->message);
    if (result->findings)
        qc_table_add(table, "  seen\t%s", *result->findings ? result->findings : "nothing");
    add_measurements(table, record->measurements);
    add_defects(table, record->defects);
    if (result->void_id) {
        g_autofree char *when =
            qc_stamp_format(result->voided.time_us, result->voided.utc_offset_s);
        qc_table_add(table, "  voided\t%s by %s: %s", when, result->voided.who,
                     result->void_reason);
    }
    qc_table_print(table);
}

void qc_cli_write_result(const QcStoredRecord *result, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_stored_record_write_json(result, json);
    qc_json_end_object(json);
}
