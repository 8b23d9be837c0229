/* CFX-format messages, as a JSON array of envelopes. Only WorkStarted can name a batch, so results
 * always come between a WorkStarted and a WorkCompleted of one transaction. */
#include "reports/formats/cfx_checks.h"
#include "reports/formats/cfx_station.h"

#define UNITS_TESTED "CFX.Production.TestAndInspection.UnitsTested"
#define UNITS_INSPECTED "CFX.Production.TestAndInspection.UnitsInspected"
#define WORK_STARTED "CFX.Production.WorkStarted"
#define WORK_COMPLETED "CFX.Production.WorkCompleted"
#define BLOCK_MATERIALS "CFX.Materials.Management.BlockMaterialsRequest"

typedef struct {
    QcJson json;
    QcSink *sink;
    const QcLot *lot;
    const char *transaction;
} Writer;

typedef struct {
    const char *id; /* from which its envelopes' ids are derived */
    QcStamp stamp;
    QcCaveats caveats;
} Event;

static Event lot_event(const QcLot *lot, const char *id, const QcStamp *stamp)
{
    return (Event){ id, *stamp, qc_lot_caveats(lot) };
}

static Event result_event(const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    QcStamp tested = { record->station, record->operator_name, record->time_us,
                       record->utc_offset_s };
    return (Event){ result->void_id ? result->void_id : record->id,
                    result->void_id ? result->voided : tested, qc_record_caveats(record) };
}

static void begin_envelope(Writer *writer, const char *name, const Event *event)
{
    g_autofree char *source = qc_cfx_handle(event->stamp.station, event->caveats);
    QcToken id = qc_derived_id(event->id, name);
    QcCfxHeader header = { .name = name,
                           .id = id.text,
                           .source = source,
                           .request_id = g_str_has_suffix(name, "Request") ? id.text : NULL,
                           .time_us = event->stamp.time_us,
                           .utc_offset_s = event->stamp.utc_offset_s };
    qc_cfx_begin_envelope(&writer->json, &header);
}

static void write_operator(QcJson *json, const char *key, const char *name)
{
    qc_json_begin_object(json, key);
    qc_json_string(json, "OperatorIdentifier", name);
    qc_json_string(json, "ActorType", "Human");
    qc_json_string(json, "LoginName", name);
    qc_json_end_object(json);
}

static void write_sampling(QcJson *json, const QcLot *lot, QcDefectGrade class)
{
    gboolean sampled = lot && lot->mode != QC_MODE_PRODUCTION;
    qc_json_begin_object(json, "SamplingInformation");
    qc_json_string(json, "SamplingMethod", sampled ? "MIL_STD_105" : "NoSampling");
    if (lot)
        qc_json_int(json, "LotSize", lot->size);
    if (sampled)
        qc_json_int(json, "SampleSize", lot->classes[class].plan.sample_size);
    qc_json_end_object(json);
}

static void write_work_started(Writer *writer, const Event *event, const char *identifier,
                               guint count, const char *module)
{
    QcJson *json = &writer->json;
    begin_envelope(writer, WORK_STARTED, event);
    qc_json_string(json, "TransactionID", writer->transaction);
    qc_json_string(json, "PrimaryIdentifier", identifier);
    qc_json_int(json, "UnitCount", count);
    qc_json_string(json, "RecipeName", module);
    if (writer->lot)
        qc_cfx_write_work_order(json, writer->lot);
    qc_cfx_end_envelope(&writer->json);
}

static void write_work_completed(Writer *writer, const Event *event, const char *identifier,
                                 const char *result, guint count)
{
    begin_envelope(writer, WORK_COMPLETED, event);
    qc_json_string(&writer->json, "TransactionID", writer->transaction);
    qc_json_string(&writer->json, "PrimaryIdentifier", identifier);
    qc_json_string(&writer->json, "Result", result);
    qc_json_int(&writer->json, "UnitCount", count);
    qc_cfx_end_envelope(&writer->json);
}

static gboolean write_result(const QcStoredRecord *result, gpointer data, GError **error)
{
    Writer *writer = data;
    QcJson *json = &writer->json;
    const QcRecord *record = result->record;
    gboolean is_test = result->kind == QC_KIND_TEST;
    Event event = result_event(result);
    begin_envelope(writer, is_test ? UNITS_TESTED : UNITS_INSPECTED, &event);
    qc_json_string(json, "TransactionId", writer->transaction);
    qc_json_string(json, is_test ? "TestMethod" : "InspectionMethod",
                   is_test && !record->visual_only ? "Automated" : "Human");
    write_operator(json, is_test ? "Tester" : "Inspector", record->operator_name);
    qc_json_string(json, "RecipeName", record->module);
    qc_json_string(json, "RecipeRevision", record->sequence);
    write_sampling(json, writer->lot, is_test ? QC_DEFECT_MAJOR : QC_DEFECT_MINOR);
    qc_cfx_write_unit(json, result, writer->lot);
    qc_cfx_end_envelope(&writer->json);
    return qc_sink_drain(writer->sink, error);
}

static gboolean write_single_result(Writer *writer, const QcStoredRecord *result, GError **error)
{
    const QcRecord *record = result->record;
    Event event = result_event(result);
    const char *outcome = record->verdict == QC_VERDICT_FAIL ? "Failed" : "Aborted";
    if (record->verdict == QC_VERDICT_PASS)
        outcome = "Completed";
    writer->transaction = event.id;
    write_work_started(writer, &event, record->serial, 1, record->module);
    if (!write_result(result, writer, error))
        return FALSE;
    write_work_completed(writer, &event, record->serial, result->void_id ? "Aborted" : outcome, 1);
    return TRUE;
}

static gboolean write_test_for_broker(Writer *writer, const QcDataReport *report, GError **error)
{
    gint64 began_us = 0;
    if (!qc_cfx_write_test_begins(&writer->json, report, &began_us, error) ||
        !write_single_result(writer, report->result, error))
        return FALSE;
    qc_cfx_write_test_ends(&writer->json, report, began_us);
    return TRUE;
}

static char *describe_rejection(const QcLot *lot)
{
    GString *text = g_string_new(lot->simulated ? QC_SIMULATED_WARNING "; " : "");
    g_string_append_printf(text, "lot rejected with %u major and %u minor defectives",
                           lot->classes[QC_DEFECT_MAJOR].defectives,
                           lot->classes[QC_DEFECT_MINOR].defectives);
    qc_append_caveats(text, qc_lot_caveats(lot) & ~QC_CAVEAT_SIMULATED);
    if (lot->decision)
        g_string_append_printf(text, "; decision: %s: %s", qc_decision_names[lot->decision],
                               lot->decision_reason);
    qc_append_references(text, lot);
    return g_string_free(text, FALSE);
}

static void write_block_request(Writer *writer, const Event *event)
{
    QcJson *json = &writer->json;
    g_autofree char *comments = describe_rejection(writer->lot);
    begin_envelope(writer, BLOCK_MATERIALS, event);
    qc_json_begin_array(json, "MaterialPackageIdentifiers");
    qc_json_string(json, NULL, writer->lot->name);
    qc_json_end_array(json);
    qc_json_string(json, "Reason", "Defective");
    qc_json_string(json, "Comments", comments);
    write_operator(json, "Blocker", event->stamp.who);
    qc_cfx_end_envelope(&writer->json);
}

static gboolean write_lot(Writer *writer, const QcDataReport *report, GError **error)
{
    const QcLot *lot = report->lot;
    Event opened = lot_event(lot, lot->id, &lot->opened);
    /* In a plant a rejection may follow an acceptance, and must not be taken for a repeat of it. */
    gboolean may_overturn = report->is_message && lot->in_plant && lot->state == QC_LOT_REJECTED;
    Event closed = lot_event(lot, may_overturn ? report->id : lot->id, &lot->closed);
    write_work_started(writer, &opened, lot->name, lot->size, lot->module);
    if (report->with_results &&
        !qc_db_lot_each_result(report->db, lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, write_result,
                               writer, error))
        return FALSE;
    if (lot->state != QC_LOT_OPEN)
        write_work_completed(writer, &closed, lot->name,
                             lot->state == QC_LOT_ACCEPTED ? "Completed" : "Failed", lot->released);
    if (lot->state == QC_LOT_REJECTED && lot->decision != QC_DECISION_CONCESSION)
        write_block_request(writer, &closed);
    return TRUE;
}

/* CFX has no message for a decision. It goes as a person's inspection of the lot as a whole, whose
 * Verification says whether the defect is accepted. */
static void write_decision(Writer *writer, const QcDataReport *report)
{
    const QcLot *lot = report->lot;
    QcJson *json = &writer->json;
    Event event = lot_event(lot, report->id, &report->stamp);
    g_autofree char *comments = describe_rejection(lot);
    const char *verification =
        lot->decision == QC_DECISION_CONCESSION ? "DefectAccepted" : "DefectConfirmed";
    begin_envelope(writer, UNITS_INSPECTED, &event);
    qc_json_string(json, "TransactionId", writer->transaction);
    qc_json_string(json, "InspectionMethod", "Human");
    write_operator(json, "Inspector", event.stamp.who);
    qc_json_string(json, "RecipeName", lot->module);
    qc_json_begin_array(json, "InspectedUnits");
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "UnitIdentifier", lot->name);
    qc_json_string(json, "OverallResult", "Failed");
    qc_json_string(json, "Verification", verification);
    qc_json_begin_array(json, "Inspections");
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "UniqueIdentifier", report->id);
    qc_json_string(json, "InspectionName", "lot_decision");
    qc_json_string(json, "Result", "Failed");
    qc_json_string(json, "Verification", verification);
    qc_json_string(json, "VerificationDetail", qc_decision_names[lot->decision]);
    qc_json_string(json, "Comments", comments);
    qc_json_end_object(json);
    qc_json_end_array(json);
    qc_json_end_object(json);
    qc_json_end_array(json);
    qc_cfx_end_envelope(&writer->json);
}

gboolean qc_cfx_write(const QcDataReport *report, QcSink *sink, GError **error)
{
    Writer writer = { .json = { .out = sink->text },
                      .sink = sink,
                      .lot = report->lot,
                      .transaction = report->lot ? report->lot->id : NULL };
    gboolean written = TRUE;
    qc_json_begin_array(&writer.json, NULL);
    if (report->for_broker && report->topic == QC_TOPIC_UNIT)
        written = write_test_for_broker(&writer, report, error);
    else if (report->result)
        written = write_single_result(&writer, report->result, error);
    else if (report->topic == QC_TOPIC_DECISION)
        write_decision(&writer, report);
    else
        written = write_lot(&writer, report, error);
    qc_json_end_array(&writer.json);
    g_string_append_c(sink->text, '\n');
    return written;
}
