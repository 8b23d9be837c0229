#include "reports/suppliers/scorecard.h"

static void write_rate(QcJson *json, const char *key, const QcDefectRate *rate)
{
    qc_json_begin_object(json, key);
    qc_json_int(json, "inspected", rate->inspected);
    qc_json_int(json, "defectives", rate->defectives);
    qc_json_number(json, "ppm", rate->ppm);
    qc_json_number(json, "ppm_low", rate->low_ppm);
    qc_json_number(json, "ppm_high", rate->high_ppm);
    qc_json_end_object(json);
}

static void write_score(QcJson *json, const char *key, const QcScore *score)
{
    qc_json_begin_object(json, key);
    if (score->quarter[0])
        qc_json_string(json, "quarter", score->quarter);
    qc_json_int(json, "lots", score->lots);
    qc_json_int(json, "accepted", score->accepted);
    qc_json_int(json, "units_received", (gint64)score->received);
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        write_rate(json, qc_grade_names[i], &score->rates[i]);
    qc_json_begin_array(json, "defects");
    for (guint i = 0; i < score->defects->len; i++) {
        const QcTally *tally = &g_array_index(score->defects, QcTally, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "class", tally->name);
        qc_json_int(json, "units", tally->count);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_string(json, "severity", qc_severity_names[score->severity]);
    qc_json_int(json, "open_requests", score->open_requests);
    qc_caveats_write_json(score->caveats, json);
    qc_json_end_object(json);
}

static void write_supplier(QcJson *json, const QcSupplierScore *supplier)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "supplier", supplier->name);
    write_score(json, "total", supplier->total);
    qc_json_begin_array(json, "quarters");
    for (guint i = 0; i < supplier->quarters->len; i++)
        write_score(json, NULL, supplier->quarters->pdata[i]);
    qc_json_end_array(json);
    qc_json_begin_array(json, "modules");
    for (guint i = 0; i < supplier->modules->len; i++) {
        const QcModuleStanding *standing = &g_array_index(supplier->modules, QcModuleStanding, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "module", standing->module);
        for (guint grade = 0; grade < QC_GRADE_COUNT; grade++)
            qc_json_string(json, qc_grade_names[grade],
                           qc_severity_names[standing->severities[grade]]);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_begin_array(json, "requests");
    for (guint i = 0; i < supplier->requests->len; i++)
        qc_ncr_write_json(supplier->requests->pdata[i], json, NULL);
    qc_json_end_array(json);
    qc_json_end_object(json);
}

void qc_scorecard_write_json(const QcScorecard *card, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_bool(json, "simulated", card->simulated);
    qc_json_string(json, "since", card->since);
    qc_json_string(json, "until", card->until);
    qc_json_begin_array(json, "suppliers");
    for (guint i = 0; i < card->suppliers->len; i++)
        write_supplier(json, card->suppliers->pdata[i]);
    qc_json_end_array(json);
    qc_json_end_object(json);
}
