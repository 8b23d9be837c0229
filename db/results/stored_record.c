#include "db/results/results.h"

const char *const qc_result_kind_names[] = { "test", "cosmetic", NULL };

void qc_stored_record_free(QcStoredRecord *result)
{
    if (!result)
        return;
    qc_record_free(result->record);
    g_free(result->findings);
    g_free(result->lot_id);
    g_free(result->lot);
    g_free(result->supplier);
    g_free(result->void_id);
    g_free(result->void_reason);
    qc_stamp_clear(&result->voided);
    g_free(result);
}

void qc_stored_record_write_json(const QcStoredRecord *result, QcJson *json)
{
    qc_record_write_json(result->record, json);
    qc_json_string(json, "kind", qc_result_kind_names[result->kind]);
    qc_json_string(json, "lot", result->lot);
    qc_json_bool(json, "counted", result->counted);
    qc_json_bool(json, "retest", result->retest);
    qc_json_string(json, "findings", result->findings);
    if (!result->void_id) {
        qc_json_null(json, "void");
        return;
    }
    qc_json_begin_object(json, "void");
    qc_json_string(json, "id", result->void_id);
    qc_json_string(json, "reason", result->void_reason);
    qc_stamp_write_json(&result->voided, json);
    qc_json_end_object(json);
}
