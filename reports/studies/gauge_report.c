#include "reports/studies/gauge_report.h"

#include <math.h>

static void free_measurement(gpointer data)
{
    QcGaugeMeasurement *measurement = data;
    g_free(measurement->name);
    g_free(measurement->step);
    g_free(measurement->unit);
    g_free(measurement->values);
    g_free(measurement);
}

QcGaugeStudy *qc_gauge_study_new(GStrv parts, GStrv appraisers, guint repeats)
{
    QcGaugeStudy *study = g_new0(QcGaugeStudy, 1);
    study->parts = parts;
    study->appraisers = appraisers;
    study->part_count = g_strv_length(parts);
    study->appraiser_count = g_strv_length(appraisers);
    study->repeats = repeats;
    study->trial_count = study->part_count * study->appraiser_count * repeats;
    study->done = g_new0(gboolean, study->trial_count);
    study->measurements = g_ptr_array_new_with_free_func(free_measurement);
    return study;
}

static QcGaugeMeasurement *find_measurement(QcGaugeStudy *study, const QcRecord *record,
                                            const QcMeasurement *reading)
{
    for (guint i = 0; i < study->measurements->len; i++) {
        QcGaugeMeasurement *known = study->measurements->pdata[i];
        if (g_str_equal(known->name, reading->name) && g_strcmp0(known->step, reading->step) == 0)
            return known;
    }
    QcGaugeMeasurement *added = g_new(QcGaugeMeasurement, 1);
    *added = (QcGaugeMeasurement){ g_strdup(reading->name),
                                   g_strdup(reading->step),
                                   g_strdup(reading->unit),
                                   reading->min,
                                   reading->max,
                                   g_new(double, study->trial_count),
                                   qc_reading_title(record, reading) };
    for (guint trial = 0; trial < study->trial_count; trial++)
        added->values[trial] = NAN;
    g_ptr_array_add(study->measurements, added);
    return added;
}

void qc_gauge_study_set_trial(QcGaugeStudy *study, guint trial, const QcRecord *record)
{
    study->done_count += !study->done[trial];
    study->done[trial] = TRUE;
    for (guint i = 0; i < study->measurements->len; i++)
        ((QcGaugeMeasurement *)study->measurements->pdata[i])->values[trial] = NAN;
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
        if (isfinite(reading->value))
            find_measurement(study, record, reading)->values[trial] = reading->value;
    }
}

void qc_gauge_study_analyse(QcGaugeStudy *study)
{
    for (guint i = 0; i < study->measurements->len; i++) {
        QcGaugeMeasurement *each = study->measurements->pdata[i];
        each->complete = TRUE;
        for (guint trial = 0; trial < study->trial_count; trial++)
            each->complete &= !isnan(each->values[trial]);
        each->gauge = each->complete ? qc_gauge_analyse(each->values, study->part_count,
                                                        study->appraiser_count, study->repeats,
                                                        each->min, each->max)
                                     : (QcGauge){ .verdict = QC_GAUGE_UNDECIDED };
    }
}

void qc_gauge_study_free(QcGaugeStudy *study)
{
    g_free(study->id);
    g_free(study->name);
    g_free(study->module);
    g_free(study->source);
    qc_stamp_clear(&study->started);
    g_strfreev(study->parts);
    g_strfreev(study->appraisers);
    g_free(study->done);
    g_ptr_array_unref(study->measurements);
    g_free(study);
}

static gboolean has_limit(const QcGaugeMeasurement *measurement)
{
    return !isnan(measurement->min) || !isnan(measurement->max);
}

QcGaugeVerdict qc_gauge_study_verdict(const QcGaugeStudy *study)
{
    gboolean any_limit = FALSE;
    for (guint i = 0; i < study->measurements->len; i++)
        any_limit |= has_limit(study->measurements->pdata[i]);
    QcGaugeVerdict worst = study->measurements->len ? QC_GAUGE_ACCEPTABLE : QC_GAUGE_UNDECIDED;
    for (guint i = 0; i < study->measurements->len; i++) {
        const QcGaugeMeasurement *each = study->measurements->pdata[i];
        if (any_limit && !has_limit(each))
            continue;
        if (each->gauge.verdict == QC_GAUGE_UNACCEPTABLE)
            return QC_GAUGE_UNACCEPTABLE;
        worst = MIN(worst, each->gauge.verdict);
    }
    return worst;
}

static void write_gauge(const QcGauge *gauge, QcJson *json)
{
    qc_json_number(json, "mean", gauge->mean);
    qc_json_begin_object(json, "anova");
    for (guint i = 0; i < QC_SOURCE_COUNT; i++) {
        qc_json_begin_object(json, qc_source_names[i]);
        qc_json_int(json, "df", gauge->anova[i].df);
        qc_json_number(json, "sum_squares", gauge->anova[i].sum_squares);
        qc_json_number(json, "mean_square", gauge->anova[i].mean_square);
        qc_json_number(json, "f", gauge->anova[i].f);
        qc_json_number(json, "p", gauge->anova[i].p);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
    qc_json_bool(json, "interaction_pooled", gauge->pooled);
    qc_json_begin_object(json, "components");
    for (guint i = 0; i < QC_COMPONENT_COUNT; i++) {
        qc_json_begin_object(json, qc_component_names[i]);
        qc_json_number(json, "variance", gauge->components[i].variance);
        qc_json_number(json, "sd", gauge->components[i].sd);
        qc_json_number(json, "of_variance", gauge->components[i].of_variance);
        qc_json_number(json, "of_study", gauge->components[i].of_study);
        qc_json_number(json, "of_tolerance", gauge->components[i].of_tolerance);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
    qc_json_number(json, "distinct_categories", gauge->distinct_categories);
}

static void write_readings(const QcGaugeStudy *study, const double *values, QcJson *json)
{
    qc_json_begin_array(json, "readings");
    for (guint trial = 0; trial < study->trial_count; trial++) {
        guint cell = trial / study->repeats;
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "part", study->parts[cell / study->appraiser_count]);
        qc_json_string(json, "appraiser", study->appraisers[cell % study->appraiser_count]);
        qc_json_number(json, "value", values[trial]);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

void qc_gauge_study_write_json(const QcGaugeStudy *study, QcJson *json)
{
    qc_json_string(json, "verdict", qc_gauge_verdict_names[qc_gauge_study_verdict(study)]);
    qc_json_begin_array(json, "measurements");
    for (guint i = 0; i < study->measurements->len; i++) {
        const QcGaugeMeasurement *each = study->measurements->pdata[i];
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", each->name);
        qc_json_string(json, "step", each->step);
        qc_json_string(json, "unit", each->unit);
        qc_json_number(json, "min", each->min);
        qc_json_number(json, "max", each->max);
        qc_json_string(json, "verdict", qc_gauge_verdict_names[each->gauge.verdict]);
        qc_json_bool(json, "complete", each->complete);
        if (each->complete)
            write_gauge(&each->gauge, json);
        write_readings(study, each->values, json);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}
