#include "tests_seq/record/record.h"

#include "common/number.h"
#include "common/quantity.h"
#include "common/stored_time.h"

#include <glib/gi18n.h>
#include <math.h>

/* More than any instrument here resolves. The stored value is the one that is judged. */
#define READING_DIGITS 6

static const char *const verdict_names[] = { "error", "aborted", "fail", "pass" };
static const char *const result_names[] = { "not_run", "fail", "pass", "recorded" };

static void clear_measurement(gpointer element)
{
    QcMeasurement *measurement = element;
    g_free(measurement->name);
    g_free(measurement->step);
    g_free(measurement->unit);
}

static void clear_defect(gpointer element)
{
    QcDefect *defect = element;
    g_free(defect->kind_name);
    g_free(defect->detail);
    g_free(defect->detail_phrase);
}

static void clear_step(gpointer element)
{
    QcStepRecord *step = element;
    g_free(step->name);
    g_free(step->note);
    g_free(step->note_phrase);
}

static void clear_attachment(gpointer element)
{
    QcAttachment *attachment = element;
    g_free(attachment->name);
    g_free(attachment->media_type);
    g_bytes_unref(attachment->bytes);
}

static GArray *owning_array(gsize element_size, GDestroyNotify clear)
{
    GArray *array = g_array_new(FALSE, TRUE, element_size);
    g_array_set_clear_func(array, clear);
    return array;
}

GArray *qc_defects_new(void)
{
    return owning_array(sizeof(QcDefect), clear_defect);
}

QcRecord *qc_record_new(void)
{
    QcRecord *record = g_new0(QcRecord, 1);
    record->id = g_uuid_string_random();
    record->software = g_strdup(QC_VERSION);
    record->socket = 1;
    record->time_us = g_get_real_time();
    record->utc_offset_s = qc_time_local_offset_s(record->time_us);
    record->room_celsius = record->room_humidity_percent = NAN;
    record->measurements = owning_array(sizeof(QcMeasurement), clear_measurement);
    record->defects = qc_defects_new();
    record->steps = owning_array(sizeof(QcStepRecord), clear_step);
    record->attachments = owning_array(sizeof(QcAttachment), clear_attachment);
    return record;
}

void qc_record_free(QcRecord *record)
{
    if (!record)
        return;
    char *strings[] = { record->id,
                        record->serial,
                        record->module,
                        record->bus,
                        record->supply,
                        record->sequence,
                        record->station,
                        record->profile_text,
                        record->sequence_text,
                        record->software,
                        record->operator_name,
                        record->cause,
                        record->message,
                        record->calibration,
                        record->message_phrase,
                        record->calibration_phrase };
    for (gsize i = 0; i < G_N_ELEMENTS(strings); i++)
        g_free(strings[i]);
    g_array_unref(record->measurements);
    g_array_unref(record->defects);
    g_array_unref(record->steps);
    g_array_unref(record->attachments);
    g_free(record->deviation);
    g_free(record->offline);
    g_free(record);
}

QcDefect *qc_defects_add(GArray *defects, const char *kind_name, int x, int y, const char *detail)
{
    QcDefect defect = { g_strdup(kind_name), QC_DEFECT_MAJOR, x, y, .contrast = NAN };
    qc_phrase_keep(detail, &defect.detail, &defect.detail_phrase);
    g_array_append_val(defects, defect);
    return &g_array_index(defects, QcDefect, defects->len - 1);
}

QcDefect *qc_defects_add_copy(GArray *defects, const QcDefect *defect)
{
    QcDefect copy = *defect;
    copy.kind_name = g_strdup(defect->kind_name);
    copy.detail = g_strdup(defect->detail);
    copy.detail_phrase = g_strdup(defect->detail_phrase);
    g_array_append_val(defects, copy);
    return &g_array_index(defects, QcDefect, defects->len - 1);
}

QcMeasurement *qc_record_not_run(QcRecord *record, const char *step, const char *name,
                                 const char *unit, const QcLimit *limit)
{
    QcMeasurement measurement = { .name = g_strdup(name),
                                  .step = g_strdup(step),
                                  .unit = g_strdup(unit),
                                  .value = NAN,
                                  .min = limit ? limit->min : NAN,
                                  .max = limit ? limit->max : NAN };
    g_array_append_val(record->measurements, measurement);
    return &g_array_index(record->measurements, QcMeasurement, record->measurements->len - 1);
}

static char *describe_failure(const QcMeasurement *measurement)
{
    if (!isfinite(measurement->value))
        return qc_phrase("%s is beyond the meter's range", measurement->name);
    gboolean over = measurement->value > measurement->max;
    g_autofree char *value = qc_quantity_format(measurement->value, measurement->unit);
    g_autofree char *limit =
        qc_quantity_format(over ? measurement->max : measurement->min, measurement->unit);
    return qc_phrase(over ? N_("%s is %s, over the maximum of %s")
                          : N_("%s is %s, under the minimum of %s"),
                     measurement->name, value, limit);
}

QcMeasurement *qc_record_measure(QcRecord *record, const char *step, const char *name,
                                 const char *unit, double value, const QcLimit *limit)
{
    QcMeasurement *measurement = qc_record_not_run(record, step, name, unit, limit);
    value = measurement->value = isfinite(value) ? qc_number_round(value, READING_DIGITS) : NAN;
    if (isnan(value) || value < measurement->min || value > measurement->max) {
        measurement->result = QC_OUTCOME_FAIL;
        g_autofree char *detail = describe_failure(measurement);
        qc_defects_add(record->defects, "out_of_limit", -1, -1, detail);
    } else {
        gboolean limited = !isnan(measurement->min) || !isnan(measurement->max);
        measurement->result = limited ? QC_OUTCOME_PASS : QC_OUTCOME_RECORDED;
    }
    return measurement;
}

void qc_record_attach(QcRecord *record, const char *name, const char *media_type, GBytes *bytes)
{
    QcAttachment attachment = { g_strdup(name), g_strdup(media_type), g_bytes_ref(bytes) };
    g_array_append_val(record->attachments, attachment);
}

const QcMeasurement *qc_record_find_measurement(const QcRecord *record, const char *name)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *measurement = &g_array_index(record->measurements, QcMeasurement, i);
        if (g_str_equal(measurement->name, name))
            return measurement;
    }
    return NULL;
}

const QcAttachment *qc_record_find_attachment(const QcRecord *record, const char *name)
{
    for (guint i = 0; i < record->attachments->len; i++) {
        const QcAttachment *attachment = &g_array_index(record->attachments, QcAttachment, i);
        if (g_str_equal(attachment->name, name))
            return attachment;
    }
    return NULL;
}

const char *qc_verdict_name(QcVerdict verdict)
{
    return verdict_names[verdict];
}

const char *qc_outcome_name(QcOutcome result)
{
    return result_names[result];
}

const char *qc_defect_grade_name(QcDefectGrade severity)
{
    return severity == QC_DEFECT_MAJOR ? "major" : "minor";
}

static int find_name(const char *const *names, int count, const char *name)
{
    while (--count >= 0 && g_strcmp0(names[count], name) != 0)
        continue;
    return count;
}

gboolean qc_verdict_parse(const char *name, QcVerdict *verdict)
{
    int index = find_name(verdict_names, G_N_ELEMENTS(verdict_names), name);
    *verdict = MAX(index, 0);
    return index >= 0;
}

gboolean qc_outcome_parse(const char *name, QcOutcome *result)
{
    int index = find_name(result_names, G_N_ELEMENTS(result_names), name);
    *result = MAX(index, 0);
    return index >= 0;
}
