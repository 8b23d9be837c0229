/* CFX's reader takes a missing Result for Passed, needs "$type" as a measurement's first key, and
 * refuses a number that is null. So every result is written out, and a missing reading is left out
 * and told through its test's Result. */
#include "reports/formats/cfx_checks.h"

#include <math.h>

#include "reports/formats/writer.h"

typedef struct {
    QcJson *json;
    const QcRecord *record;
    GArray *steps;
    GString *id; /* the record's, with room for a part's number */
    gsize id_length;
} Writer;

static const char *const verdict_words[] = { [QC_VERDICT_ERROR] = "Error",
                                             [QC_VERDICT_ABORTED] = "Aborted",
                                             [QC_VERDICT_FAIL] = "Failed",
                                             [QC_VERDICT_PASS] = "Passed" };
/* CFX has no word for a reading without limits. */
static const char *const result_words[] = { [QC_OUTCOME_NOT_RUN] = "Skipped",
                                            [QC_OUTCOME_FAIL] = "Failed",
                                            [QC_OUTCOME_PASS] = "Passed",
                                            [QC_OUTCOME_RECORDED] = "Passed" };

static const QcMeasurement *measurement_at(const Writer *writer, guint index)
{
    return &g_array_index(writer->record->measurements, QcMeasurement, index);
}

static void write_id(Writer *writer, char part, guint index)
{
    g_string_truncate(writer->id, writer->id_length);
    g_string_append_c(writer->id, '/');
    g_string_append_c(writer->id, part);
    for (gsize at = writer->id->len; index > 0 || at == writer->id->len; index /= 10)
        g_string_insert_c(writer->id, (gssize)at, (char)('0' + index % 10));
    qc_json_string(writer->json, "UniqueIdentifier", writer->id->str);
}

static void write_time(Writer *writer, const char *key, double bench_ms)
{
    const QcRecord *record = writer->record;
    gint64 time_us = record->time_us + (isfinite(bench_ms) ? (gint64)(bench_ms * 1000) : 0);
    qc_json_string(writer->json, key, qc_iso_time(time_us, record->utc_offset_s).text);
}

static void write_measurement(Writer *writer, guint index)
{
    const QcMeasurement *reading = measurement_at(writer, index);
    QcJson *json = writer->json;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "$type", "CFX.Structures.NumericMeasurement, CFX");
    write_id(writer, 'm', index);
    qc_json_string(json, "MeasurementName", reading->name);
    qc_json_int(json, "Sequence", index);
    qc_json_string(json, "Result", result_words[reading->result]);
    qc_json_begin_object(json, "MeasuredValue");
    qc_json_number(json, "Value", reading->value);
    qc_json_string(json, "ValueUnits", reading->unit);
    qc_json_number(json, "MinimumAcceptableValue", reading->min);
    if (isfinite(reading->min))
        qc_json_string(json, "MinimumAcceptableValueUnits", reading->unit);
    qc_json_number(json, "MaximumAcceptableValue", reading->max);
    if (isfinite(reading->max))
        qc_json_string(json, "MaximumAcceptableValueUnits", reading->unit);
    qc_json_end_object(json);
    qc_json_end_object(json);
}

static void begin_defect(Writer *writer, char part, guint index, const QcDefect *defect)
{
    qc_json_begin_object(writer->json, NULL);
    write_id(writer, part, index);
    qc_json_string(writer->json, "DefectCode", defect->kind_name);
    qc_json_string(writer->json, "DefectCategory", qc_defect_grade_name(defect->severity));
    qc_json_string(writer->json, "Description", defect->detail);
    qc_json_int(writer->json, "Priority", defect->severity == QC_DEFECT_MAJOR ? 1 : 2);
}

static gboolean has_reading(const QcMeasurement *measurement)
{
    return measurement->result != QC_OUTCOME_NOT_RUN && isfinite(measurement->value);
}

static void write_readings(Writer *writer, guint step)
{
    gboolean any = FALSE;
    for (guint i = 0; i < writer->steps->len; i++) {
        if (g_array_index(writer->steps, guint, i) != step)
            continue;
        const QcMeasurement *reading = measurement_at(writer, i);
        if (!has_reading(reading) || reading->result == QC_OUTCOME_FAIL)
            continue;
        if (!any)
            qc_json_begin_array(writer->json, "Measurements");
        any = TRUE;
        write_measurement(writer, i);
    }
    if (any)
        qc_json_end_array(writer->json);
}

/* A reading behind a defect goes with the defect, and not among the test's Measurements. */
static void write_failed_readings(Writer *writer, guint step)
{
    static char out_of_limit[] = "out_of_limit";
    for (guint i = 0; i < writer->steps->len; i++) {
        const QcMeasurement *reading = measurement_at(writer, i);
        if (g_array_index(writer->steps, guint, i) != step || reading->result != QC_OUTCOME_FAIL)
            continue;
        begin_defect(writer, 'f', i, &(QcDefect){ out_of_limit, .detail = reading->name });
        qc_json_begin_array(writer->json, "RelatedMeasurements");
        if (has_reading(reading))
            write_measurement(writer, i);
        qc_json_end_array(writer->json);
        qc_json_end_object(writer->json);
    }
}

static void write_step(Writer *writer, guint index)
{
    const QcStepRecord *step = &g_array_index(writer->record->steps, QcStepRecord, index);
    const char *unread = NULL;
    gboolean failed = FALSE;
    for (guint i = 0; i < writer->steps->len; i++) {
        const QcMeasurement *reading = measurement_at(writer, i);
        if (g_array_index(writer->steps, guint, i) != index)
            continue;
        failed |= reading->result == QC_OUTCOME_FAIL;
        if (reading->result != QC_OUTCOME_NOT_RUN && !has_reading(reading))
            unread = reading->name;
    }

    QcJson *json = writer->json;
    QcOutcome result = failed ? QC_OUTCOME_FAIL : step->result;
    qc_json_begin_object(json, NULL);
    write_id(writer, 's', index);
    qc_json_string(json, "TestName", step->name);
    write_time(writer, "TestStartTime", step->start_ms);
    write_time(writer, "TestEndTime", step->start_ms + step->duration_ms);
    qc_json_string(json, "Result", unread ? "Error" : result_words[result]);
    if (unread) {
        g_autofree char *message = g_strconcat("no reading of ", unread, NULL);
        qc_json_string(json, "Error", message);
    }
    if (step->note)
        qc_json_string(json, "Comments", step->note);
    write_readings(writer, index);
    if (failed) {
        qc_json_begin_array(json, "DefectsFound");
        write_failed_readings(writer, index);
        qc_json_end_array(json);
    }
    qc_json_end_object(json);
}

static void write_skipped_measurements(Writer *writer)
{
    for (guint i = 0; i < writer->steps->len; i++) {
        if (measurement_at(writer, i)->result != QC_OUTCOME_NOT_RUN)
            continue;
        qc_json_begin_object(writer->json, NULL);
        write_id(writer, 'm', i);
        qc_json_string(writer->json, "TestName", measurement_at(writer, i)->name);
        qc_json_string(writer->json, "Result", "Skipped");
        qc_json_string(writer->json, "Comments", "not run");
        qc_json_end_object(writer->json);
    }
}

static void write_defects(Writer *writer)
{
    const QcRecord *record = writer->record;
    gboolean told_by_readings = FALSE;
    for (guint i = 0; i < writer->steps->len; i++)
        told_by_readings |= measurement_at(writer, i)->result == QC_OUTCOME_FAIL;

    qc_json_begin_array(writer->json, "DefectsFound");
    write_failed_readings(writer, record->steps->len);
    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        if (told_by_readings && g_str_equal(defect->kind_name, "out_of_limit"))
            continue;
        g_autoptr(GString) place = g_string_new(NULL);
        if (defect->x >= 0)
            g_string_append_printf(place, "x=%d ", defect->x);
        if (defect->y >= 0)
            g_string_append_printf(place, "y=%d", defect->y);
        begin_defect(writer, 'd', i, defect);
        qc_json_string(writer->json, "Comments", place->len ? g_strchomp(place->str) : NULL);
        qc_json_end_object(writer->json);
    }
    qc_json_end_array(writer->json);
}

static void write_condition(QcJson *json, const char *type, double value)
{
    static const char *const keys[] = { "MeanValue", "MedianValue", "MinValue", "MaxValue" };
    if (!isfinite(value))
        return;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "$type", type);
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++)
        qc_json_number(json, keys[i], value);
    qc_json_end_object(json);
}

/* The last entry of the list speaks for the whole record. */
static void write_verdict(Writer *writer, const QcStoredRecord *result, const QcLot *lot,
                          const char *verdict)
{
    const QcRecord *record = writer->record;
    QcJson *json = writer->json;
    gboolean is_test = result->kind == QC_KIND_TEST;
    g_autoptr(GString) remarks = g_string_new(NULL);
    qc_append_remarks(remarks, result);
    if (result->findings && *result->findings)
        g_string_append_printf(remarks, "%sfindings: %s", remarks->len ? "; " : "",
                               result->findings);
    qc_append_references(remarks, lot);

    qc_json_begin_object(json, NULL);
    qc_json_string(json, "UniqueIdentifier", record->id);
    qc_json_string(json, is_test ? "TestName" : "InspectionName", is_test ? "verdict" : "cosmetic");
    write_time(writer, is_test ? "TestStartTime" : "InspectionStartTime", 0);
    write_time(writer, is_test ? "TestEndTime" : "InspectionEndTime", record->bench_ms);
    qc_json_string(json, "TestProcedure", record->sequence);
    qc_json_string(json, "Result", verdict);
    qc_json_string(json, "Error", record->message);
    qc_json_string(json, "Comments", remarks->len ? remarks->str : NULL);
    if (is_test) {
        qc_json_begin_array(json, "TestConditions");
        write_condition(json, "CFX.Structures.Temperature, CFX", record->room_celsius);
        write_condition(json, "CFX.Structures.Humidity, CFX", record->room_humidity_percent);
        qc_json_end_array(json);
    }
    write_readings(writer, record->steps->len);
    write_defects(writer);
    qc_json_end_object(json);
}

void qc_cfx_write_unit(QcJson *json, const QcStoredRecord *result, const QcLot *lot)
{
    const QcRecord *record = result->record;
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GString) id = g_string_new(record->id);
    Writer writer = { json, record, steps, id, id->len };
    qc_find_measurement_steps(record, steps);
    gboolean is_test = result->kind == QC_KIND_TEST;
    const char *verdict = result->void_id ? "Aborted" : verdict_words[record->verdict];

    qc_json_begin_array(json, is_test ? "TestedUnits" : "InspectedUnits");
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "UnitIdentifier", record->serial);
    qc_json_null(json, "UnitPositionNumber");
    qc_json_string(json, "OverallResult", verdict);
    qc_json_begin_array(json, is_test ? "Tests" : "Inspections");
    for (guint i = 0; is_test && i < record->steps->len; i++)
        write_step(&writer, i);
    if (is_test)
        write_skipped_measurements(&writer);
    write_verdict(&writer, result, lot, verdict);
    qc_json_end_array(json);
    qc_json_end_object(json);
    qc_json_end_array(json);
}
