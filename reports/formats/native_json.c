/* The project's own JSON, which data/schema/json/oledqc-1.schema.json describes. */
#include "db/lots/lot_columns.h"
#include "reports/formats/writer.h"

#define SCHEMA_VERSION 1

typedef struct {
    QcJson json;
    QcSink *sink;
} Writer;

/* Only what never changes, so that a message says the same whenever it is rendered. */
static void write_lot_identity(QcJson *json, const QcLot *lot)
{
    if (!lot) {
        qc_json_null(json, "lot");
        return;
    }
    qc_json_begin_object(json, "lot");
    qc_json_string(json, "id", lot->id);
    qc_json_string(json, "lot", lot->name);
    qc_json_string(json, "module", lot->module);
    qc_json_string(json, "supplier", lot->supplier);
    qc_json_int(json, "size", lot->size);
    qc_json_string(json, "mode", qc_lot_mode_names[lot->mode]);
    qc_json_end_object(json);
}

static gboolean write_listed_result(const QcStoredRecord *result, gpointer data, GError **error)
{
    Writer *writer = data;
    qc_json_begin_object(&writer->json, NULL);
    qc_stored_record_write_json(result, &writer->json);
    qc_json_end_object(&writer->json);
    return qc_sink_drain(writer->sink, error);
}

static gboolean write_lot(Writer *writer, const QcDataReport *report, GError **error)
{
    QcJson *json = &writer->json;
    g_autoptr(GPtrArray) skipped = qc_db_lot_skipped_checks(report->db, report->lot, error);
    if (!skipped)
        return FALSE;
    qc_json_begin_object(json, "lot");
    qc_lot_write_json(report->lot, json);
    qc_json_end_object(json);

    qc_json_begin_array(json, "not_run");
    for (guint i = 0; i < skipped->len; i++) {
        const QcSkippedCheck *check = skipped->pdata[i];
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", check->name);
        qc_json_int(json, "tests", check->tests);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    if (!report->with_results)
        return TRUE;

    qc_json_begin_array(json, "results");
    if (!qc_db_lot_each_result(report->db, report->lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS,
                               write_listed_result, writer, error))
        return FALSE;
    qc_json_end_array(json);
    return TRUE;
}

static void write_event(QcJson *json, const QcDataReport *report)
{
    const QcStoredRecord *result = report->result;
    write_lot_identity(json, report->lot);
    qc_json_begin_object(json, qc_topic_names[report->topic]);
    if (report->topic == QC_TOPIC_DECISION) {
        qc_json_string(json, "decision", qc_decision_names[report->lot->decision]);
        qc_json_string(json, "reason", report->lot->decision_reason);
        qc_json_string(json, "state", qc_lot_state_names[report->lot->state]);
        qc_stamp_write_json(&report->stamp, json);
    } else if (report->topic == QC_TOPIC_VOID) {
        qc_json_string(json, "id", result->void_id);
        qc_json_string(json, "result_id", result->record->id);
        qc_json_string(json, "kind", qc_result_kind_names[result->kind]);
        qc_json_string(json, "serial", result->record->serial);
        qc_json_string(json, "reason", result->void_reason);
        qc_stamp_write_json(&report->stamp, json);
    } else {
        qc_stored_record_write_json(result, json);
    }
    qc_json_end_object(json);
}

gboolean qc_native_json_write(const QcDataReport *report, QcSink *sink, GError **error)
{
    Writer writer = { .json = { .out = sink->text, .pretty = !report->is_message }, .sink = sink };
    QcJson *json = &writer.json;
    qc_json_begin_object(json, NULL);
    qc_json_int(json, "schema_version", SCHEMA_VERSION);
    qc_json_string(json, "type", report->is_message ? qc_topic_names[report->topic] : "report");
    qc_json_string(json, "id", report->id);
    qc_json_string(json, "time", qc_iso_time(report->stamp.time_us, 0).text);
    qc_json_string(json, "station", report->stamp.station);
    qc_json_bool(json, "simulated", qc_data_report_is_simulated(report));
    qc_json_bool(json, "visual_only",
                 (qc_data_report_caveats(report) & QC_CAVEAT_VISUAL_ONLY) != 0);
    qc_caveats_write_json(qc_data_report_caveats(report), json);
    if (report->topic != QC_TOPIC_LOT)
        write_event(json, report);
    else if (!write_lot(&writer, report, error))
        return FALSE;
    qc_json_end_object(json);
    g_string_append_c(sink->text, '\n');
    return TRUE;
}
