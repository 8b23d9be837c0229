#include "tests_seq/record/caveats.h"
#include <math.h>

static void write_measurements(const GArray *measurements, QcJson *json)
{
    qc_json_begin_array(json, "measurements");
    for (guint i = 0; i < measurements->len; i++) {
        const QcMeasurement *measurement = &g_array_index(measurements, QcMeasurement, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", measurement->name);
        qc_json_number(json, "value", measurement->value);
        qc_json_string(json, "unit", measurement->unit);
        qc_json_number(json, "min", measurement->min);
        qc_json_number(json, "max", measurement->max);
        qc_json_string(json, "result", qc_outcome_name(measurement->result));
        qc_json_string(json, "step", measurement->step);
        if (measurement->marginal)
            qc_json_bool(json, "marginal", TRUE);
        if (measurement->typed)
            qc_json_bool(json, "typed", TRUE);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

void qc_defects_write_json(const GArray *defects, QcJson *json)
{
    qc_json_begin_array(json, "defects");
    for (guint i = 0; i < defects->len; i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "class", defect->kind_name);
        qc_json_string(json, "severity", qc_defect_grade_name(defect->severity));
        if (defect->x >= 0)
            qc_json_int(json, "x", defect->x);
        if (defect->y >= 0)
            qc_json_int(json, "y", defect->y);
        if (defect->detail)
            qc_json_string(json, "detail", defect->detail);
        if (defect->detail_phrase)
            qc_json_string(json, "detail_phrase", defect->detail_phrase);
        if (!isnan(defect->contrast))
            qc_json_number(json, "contrast", defect->contrast);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_steps(const GArray *steps, QcJson *json)
{
    qc_json_begin_array(json, "steps");
    for (guint i = 0; i < steps->len; i++) {
        const QcStepRecord *step = &g_array_index(steps, QcStepRecord, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", step->name);
        qc_json_string(json, "result", qc_outcome_name(step->result));
        qc_json_number(json, "start_ms", step->start_ms);
        qc_json_number(json, "duration_ms", step->duration_ms);
        if (step->note)
            qc_json_string(json, "note", step->note);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_time(const QcRecord *record, QcJson *json)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_unix_utc(record->time_us / G_USEC_PER_SEC);
    g_autofree char *text = time ? g_date_time_format_iso8601(time) : NULL;
    qc_json_string(json, "time", text);
    qc_json_int(json, "utc_offset_s", record->utc_offset_s);
}

void qc_record_write_json(const QcRecord *record, QcJson *json)
{
    qc_json_string(json, "id", record->id);
    qc_json_string(json, "serial", record->serial);
    qc_json_string(json, "module", record->module);
    qc_json_bool(json, "simulated", record->simulated);
    qc_json_string(json, "verdict", qc_verdict_name(record->verdict));
    qc_json_string(json, "deviation", record->deviation);
    if (record->offline)
        qc_json_string(json, "offline_permit", record->offline);
    qc_json_bool(json, "visual_only", record->visual_only);
    qc_caveats_write_json(qc_record_caveats(record), json);
    qc_json_bool(json, "marginal", record->marginal);
    qc_json_string(json, "cause", record->cause);
    qc_json_string(json, "message", record->message);
    qc_json_number(json, "bench_ms", record->bench_ms);
    qc_json_string(json, "bus", record->bus);
    qc_json_string(json, "supply", record->supply);
    qc_json_string(json, "sequence", record->sequence);
    qc_json_string(json, "station", record->station);
    qc_json_int(json, "socket", record->socket);
    qc_json_string(json, "operator", record->operator_name);
    qc_json_string(json, "software", record->software);
    qc_json_string(json, "calibration", record->calibration);
    if (record->calibration_phrase)
        qc_json_string(json, "calibration_phrase", record->calibration_phrase);
    write_time(record, json);
    qc_json_begin_object(json, "room");
    qc_json_number(json, "celsius", record->room_celsius);
    qc_json_number(json, "humidity_percent", record->room_humidity_percent);
    qc_json_bool(json, "out_of_range", record->room_out_of_range);
    qc_json_end_object(json);
    write_measurements(record->measurements, json);
    qc_defects_write_json(record->defects, json);
    write_steps(record->steps, json);
}
