#include "tests_seq/record/record_read.h"

#include <math.h>

static void read_measurement(QcRecord *record, JsonObject *object)
{
    QcLimit limit = { qc_json_get_number(object, "min", NAN), NAN,
                      qc_json_get_number(object, "max", NAN) };
    QcMeasurement *measurement = qc_record_not_run(record, qc_json_get_text(object, "step", ""),
                                                   qc_json_get_text(object, "name", ""),
                                                   qc_json_get_text(object, "unit", ""), &limit);
    if (qc_outcome_parse(qc_json_get_text(object, "result", ""), &measurement->result))
        measurement->value = qc_json_get_number(object, "value", NAN);
}

static void read_step(QcRecord *record, JsonObject *object)
{
    QcStepRecord step = { g_strdup(qc_json_get_text(object, "name", "")),
                          .note = g_strdup(qc_json_get_text(object, "note", NULL)) };
    qc_outcome_parse(qc_json_get_text(object, "result", ""), &step.result);
    g_array_append_val(record->steps, step);
}

static void read_defect(QcRecord *record, JsonObject *object)
{
    qc_defects_add(
        record->defects, qc_json_get_text(object, "class", ""),
        (int)fmax(qc_json_get_number(object, "x", NAN), -1),
        (int)fmax(qc_json_get_number(object, "y", NAN), -1),
        qc_json_get_text(object, "detail_phrase", qc_json_get_text(object, "detail", NULL)))
        ->contrast = qc_json_get_number(object, "contrast", NAN);
}

static void read_each(QcRecord *record, JsonObject *object, const char *key,
                      void (*read)(QcRecord *, JsonObject *))
{
    g_autoptr(GList) elements = qc_json_get_elements(object, key);
    for (GList *each = elements; each; each = each->next)
        if (JSON_NODE_HOLDS_OBJECT(each->data))
            read(record, json_node_get_object(each->data));
}

QcRecord *qc_record_read_json(JsonObject *object)
{
    g_autoptr(QcRecord) record = qc_record_new();
    if (!qc_verdict_parse(qc_json_get_text(object, "verdict", ""), &record->verdict))
        return NULL;
    record->calibration = g_strdup(qc_json_get_text(object, "calibration", NULL));
    record->calibration_phrase = g_strdup(qc_json_get_text(object, "calibration_phrase", NULL));
    record->visual_only = qc_json_get_number(object, "visual_only", 0) != 0;
    read_each(record, object, "measurements", read_measurement);
    read_each(record, object, "defects", read_defect);
    read_each(record, object, "steps", read_step);
    return g_steal_pointer(&record);
}
