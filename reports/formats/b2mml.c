/* B2MML 0701: ProcessTestResult for evidence, SyncMaterialLot for the verdict on the material.
 * The schema fixes the order of elements, and children come before measurements.
 *
 * The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA International. */
#include <string.h>

#include "reports/formats/lot_facts.h"
#include "reports/formats/writer.h"
#include "reports/formats/xml_text.h"

#define CREDIT                                                                                     \
    "The Business To Manufacturing Markup Language (B2MML) is used courtesy of MESA "              \
    "International."

/* Markup is literal text, which takes a fraction of the time of libxml2's writer. */
#define PUT(writer, markup) g_string_append_len((writer)->out, "" markup, sizeof(markup) - 1)
#define ELEMENT(writer, name, text) element(writer, "<" name ">", text, "</" name ">")

typedef struct {
    GString *out;
    QcSink *sink;
    GString *remarks;
    GArray *steps;
} Writer;

static const char *const verdict_words[] = { [QC_VERDICT_ERROR] = "Error",
                                             [QC_VERDICT_ABORTED] = "Aborted",
                                             [QC_VERDICT_FAIL] = "Failed",
                                             [QC_VERDICT_PASS] = "Passed" };
static const char *const result_words[] = { [QC_OUTCOME_NOT_RUN] = "NotRun",
                                            [QC_OUTCOME_FAIL] = "Failed",
                                            [QC_OUTCOME_PASS] = "Passed",
                                            [QC_OUTCOME_RECORDED] = "Recorded" };
static const char *const state_words[] = {
    [QC_LOT_OPEN] = "Open", [QC_LOT_ACCEPTED] = "Accepted", [QC_LOT_REJECTED] = "Rejected"
};
static const char *const decision_words[] = { [QC_DECISION_RETURN] = "Return",
                                              [QC_DECISION_SORT] = "Sort",
                                              [QC_DECISION_CONCESSION] = "Concession" };
/* B2MML's closed list of data types. */
static const char *const type_words[] = {
    [QC_VALUE_TEXT] = "string",  [QC_VALUE_INTEGER] = "integer", [QC_VALUE_NUMBER] = "double",
    [QC_VALUE_FLAG] = "boolean", [QC_VALUE_TIME] = "dateTime",   [QC_VALUE_DATE] = "date",
};

static inline void element(Writer *writer, const char *start, const char *text, const char *end)
{
    if (!text || !*text)
        return;
    g_string_append_len(writer->out, start, (gssize)strlen(start));
    qc_xml_append_text(writer->out, text);
    g_string_append_len(writer->out, end, (gssize)strlen(end));
}

static void write_value(Writer *writer, const QcValue *value, const char *unit)
{
    PUT(writer, "<Value><ValueString>");
    if (value->type == QC_VALUE_TEXT)
        qc_xml_append_text(writer->out, value->text);
    else
        qc_value_append(writer->out, value);
    PUT(writer, "</ValueString>");
    ELEMENT(writer, "DataType", type_words[value->type]);
    ELEMENT(writer, "UnitOfMeasure", unit);
    PUT(writer, "</Value>");
}

static void write_property(Writer *writer, const char *id, QcValue value, const char *unit)
{
    if (value.type == QC_VALUE_NONE)
        return;
    PUT(writer, "<PropertyMeasurement>");
    ELEMENT(writer, "ID", id);
    write_value(writer, &value, unit);
    PUT(writer, "</PropertyMeasurement>\n");
}

static void begin_child(Writer *writer, const char *id, const char *description, const char *result)
{
    PUT(writer, "<TestResultChild>");
    ELEMENT(writer, "ID", id);
    ELEMENT(writer, "Description", description);
    ELEMENT(writer, "EvaluatedCriterionResult", result);
}

/* A PropertyMeasurement has neither limits nor a verdict, so each gets a child of its own. */
static void write_measurements(Writer *writer, const QcRecord *record, guint step)
{
    for (guint i = 0; i < record->measurements->len; i++) {
        if (g_array_index(writer->steps, guint, i) != step)
            continue;
        const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
        begin_child(writer, reading->name, NULL, result_words[reading->result]);
        write_property(writer, reading->name, qc_value_number(reading->value), reading->unit);
        write_property(writer, "Minimum", qc_value_number(reading->min), reading->unit);
        write_property(writer, "Maximum", qc_value_number(reading->max), reading->unit);
        if (reading->marginal)
            write_property(writer, "Marginal", qc_value_flag(TRUE), NULL);
        if (reading->typed)
            write_property(writer, "TypedIn", qc_value_flag(TRUE), NULL);
        PUT(writer, "</TestResultChild>\n");
    }
}

static void write_checks(Writer *writer, const QcRecord *record)
{
    qc_find_measurement_steps(record, writer->steps);
    for (guint i = 0; i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        begin_child(writer, step->name, step->note, result_words[step->result]);
        write_measurements(writer, record, i);
        PUT(writer, "</TestResultChild>\n");
    }
    write_measurements(writer, record, record->steps->len);

    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        begin_child(writer, "Defect", defect->detail, "Failed");
        write_property(writer, "Class", qc_value_text(defect->kind_name), NULL);
        write_property(writer, "Severity", qc_value_text(qc_defect_grade_name(defect->severity)),
                       NULL);
        if (defect->x >= 0)
            write_property(writer, "X", qc_value_integer(defect->x), NULL);
        if (defect->y >= 0)
            write_property(writer, "Y", qc_value_integer(defect->y), NULL);
        PUT(writer, "</TestResultChild>\n");
    }
}

static void write_result(Writer *writer, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    g_string_truncate(writer->remarks, 0);
    qc_append_remarks(writer->remarks, result);
    ELEMENT(writer, "ID", record->id);
    ELEMENT(writer, "Description", writer->remarks->str);
    ELEMENT(writer, "Description", record->message);
    ELEMENT(writer, "EvaluationDate", qc_iso_time(record->time_us, record->utc_offset_s).text);
    ELEMENT(writer, "TestableObjectID", record->serial);
    ELEMENT(writer, "OperationsTestRequirementID",
            result->kind == QC_KIND_COSMETIC ? "cosmetic" : record->sequence);
    ELEMENT(writer, "EvaluatedCriterionResult",
            result->void_id ? "Voided" : verdict_words[record->verdict]);
    PUT(writer, "\n");
    write_checks(writer, record);

    write_property(writer, "Lot", qc_value_text(result->lot), NULL);
    write_property(writer, "Module", qc_value_text(record->module), NULL);
    write_property(writer, "Simulated", qc_value_flag(record->simulated), NULL);
    write_property(writer, "VisualOnly", qc_value_flag(record->visual_only), NULL);
    g_autofree char *caveats = qc_caveats_words(qc_record_caveats(record), " ");
    write_property(writer, "Caveats", qc_value_text(caveats), NULL);
    write_property(writer, "Counted", qc_value_flag(result->counted), NULL);
    write_property(writer, "Station", qc_value_text(record->station), NULL);
    write_property(writer, "Operator", qc_value_text(record->operator_name), NULL);
    write_property(writer, "Findings", qc_value_text(result->findings), NULL);
    write_property(writer, "RoomTemperature", qc_value_number(record->room_celsius), "degC");
    write_property(writer, "RoomHumidity", qc_value_number(record->room_humidity_percent), "%");
    if (result->void_id) {
        write_property(writer, "Voided.By", qc_value_text(result->voided.who), NULL);
        write_property(writer, "Voided.Time",
                       qc_value_time(result->voided.time_us, result->voided.utc_offset_s), NULL);
    }
}

static gboolean write_result_child(const QcStoredRecord *result, gpointer data, GError **error)
{
    Writer *writer = data;
    PUT(writer, "<TestResultChild>");
    write_result(writer, result);
    PUT(writer, "</TestResultChild>\n");
    return qc_sink_drain(writer->sink, error);
}

static void write_warnings(Writer *writer, const QcLot *lot)
{
    for (QcCaveats caveats = qc_lot_caveats(lot); caveats; caveats &= caveats - 1) {
        qc_append_caveats(g_string_truncate(writer->remarks, 0), caveats & -caveats);
        ELEMENT(writer, "Description", writer->remarks->str);
    }
}

static void write_test_fact(const QcFact *fact, gpointer writer)
{
    write_property(writer, fact->id, fact->value, NULL);
}

static gboolean write_lot_result(Writer *writer, const QcDataReport *report, GError **error)
{
    const QcLot *lot = report->lot;
    ELEMENT(writer, "ID", lot->id);
    write_warnings(writer, lot);
    if (lot->state != QC_LOT_OPEN)
        ELEMENT(writer, "EvaluationDate",
                qc_iso_time(lot->closed.time_us, lot->closed.utc_offset_s).text);
    ELEMENT(writer, "TestableObjectID", lot->name);
    ELEMENT(writer, "EvaluatedCriterionResult", state_words[lot->state]);
    PUT(writer, "\n");
    return (!report->with_results ||
            qc_db_lot_each_result(report->db, lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS,
                                  write_result_child, writer, error)) &&
           qc_lot_each_fact(report->db, lot, write_test_fact, writer, error);
}

static void write_material_fact(const QcFact *fact, gpointer data)
{
    Writer *writer = data;
    PUT(writer, "<MaterialLotProperty>");
    ELEMENT(writer, "ID", fact->id);
    write_value(writer, &fact->value, NULL);
    PUT(writer, "</MaterialLotProperty>\n");
}

static const char *disposition_of(const QcLot *lot)
{
    if (lot->state == QC_LOT_OPEN)
        return "In-Process";
    return qc_lot_is_usable(lot) ? "UnRestricted" : "Restricted";
}

static gboolean write_material_lot(Writer *writer, const QcDataReport *report, GError **error)
{
    const QcLot *lot = report->lot;
    PUT(writer, "<Sync/>\n<MaterialLot>");
    ELEMENT(writer, "ID", lot->name);
    write_warnings(writer, lot);
    ELEMENT(writer, "MaterialDefinitionID", lot->module);
    ELEMENT(writer, "Status",
            lot->decision ? decision_words[lot->decision] : state_words[lot->state]);
    ELEMENT(writer, "Disposition", disposition_of(lot));
    PUT(writer, "\n");
    write_material_fact(&(QcFact){ .id = "TestResultID", .value = qc_value_text(lot->id) }, writer);
    if (!qc_lot_each_fact(report->db, lot, write_material_fact, writer, error))
        return FALSE;
    g_string_append_printf(writer->out,
                           "<Quantity><QuantityString>%u</QuantityString><DataType>integer"
                           "</DataType><UnitOfMeasure>EA</UnitOfMeasure></Quantity>\n"
                           "</MaterialLot>\n",
                           qc_lot_quantity(lot));
    return TRUE;
}

static gboolean write_test_result(Writer *writer, const QcDataReport *report, GError **error)
{
    PUT(writer, "<Process/>\n<TestResult>");
    if (report->result)
        write_result(writer, report->result);
    else if (!write_lot_result(writer, report, error))
        return FALSE;
    PUT(writer, "</TestResult>\n");
    return TRUE;
}

gboolean qc_b2mml_write(const QcDataReport *report, QcSink *sink, GError **error)
{
    g_autoptr(GString) remarks = g_string_new(NULL);
    g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(guint));
    Writer *writer = &(Writer){ sink->text, sink, remarks, steps };
    gboolean material = report->topic == QC_TOPIC_DISPOSITION || report->topic == QC_TOPIC_DECISION;
    const char *root = material ? "SyncMaterialLot" : "ProcessTestResult";

    g_string_append_printf(writer->out,
                           "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- " CREDIT " -->\n"
                           "<%s xmlns=\"http://www.mesa.org/xml/B2MML\" releaseID=\"0701\">\n"
                           "<ApplicationArea><Sender>",
                           root);
    ELEMENT(writer, "LogicalID", report->stamp.station);
    PUT(writer, "</Sender>");
    ELEMENT(writer, "CreationDateTime",
            qc_iso_time(report->stamp.time_us, report->stamp.utc_offset_s).text);
    ELEMENT(writer, "BODID", report->id);
    PUT(writer, "</ApplicationArea>\n<DataArea>");
    if (!(material ? write_material_lot : write_test_result)(writer, report, error))
        return FALSE;
    g_string_append_printf(writer->out, "</DataArea>\n</%s>\n", root);
    return TRUE;
}
