#include "station/studies/study_store.h"

#include "common/text.h"
#include "station/sockets/socket_documents.h"

#include <math.h>

#define LONGEST_NAME 100

QcJson qc_study_body_begin(void)
{
    QcJson body = { g_string_new("") };
    qc_json_begin_object(&body, NULL);
    return body;
}

gboolean qc_study_body_store(QcJson *body, QcStation *station, const char *kind,
                             const char *subject, gboolean simulated, GError **error)
{
    qc_json_end_object(body);
    g_autofree char *text = g_string_free(g_steal_pointer(&body->out), FALSE);
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcDocument document = { NULL, (char *)kind, (char *)subject, simulated, stamp, text };
    return qc_db_document_add(qc_station_db(station), &document, error);
}

gboolean qc_study_damaged(const QcDocument *document, GError **error)
{
    return qc_fail(error, QC_ERROR_STORAGE, "the %s record %s is damaged; run oledqc verify",
                   document->kind, document->id);
}

JsonObject *qc_study_body_parse(const QcDocument *document, GError **error)
{
    g_autoptr(JsonNode) root = json_from_string(document->body, NULL);
    if (root && JSON_NODE_HOLDS_OBJECT(root))
        return json_node_dup_object(root);
    qc_study_damaged(document, error);
    return NULL;
}

static GType member_type(JsonObject *object, const char *key)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    return node ? json_node_get_value_type(node) : G_TYPE_INVALID;
}

const char *qc_study_text(JsonObject *object, const char *key)
{
    return member_type(object, key) == G_TYPE_STRING ? json_object_get_string_member(object, key)
                                                     : NULL;
}

double qc_study_number(JsonObject *object, const char *key)
{
    return qc_json_object_number(object, key, NAN);
}

static GList *elements_of(JsonObject *object, const char *key)
{
    if (member_type(object, key) != JSON_TYPE_ARRAY)
        return NULL;
    return json_array_get_elements(json_object_get_array_member(object, key));
}

GStrv qc_study_list(JsonObject *object, const char *key)
{
    g_autoptr(GStrvBuilder) texts = g_strv_builder_new();
    g_autoptr(GList) elements = elements_of(object, key);
    for (GList *each = elements; each; each = each->next)
        if (json_node_get_value_type(each->data) == G_TYPE_STRING)
            g_strv_builder_add(texts, json_node_get_string(each->data));
    return g_strv_builder_end(texts);
}

void qc_study_write_list(QcJson *json, const char *key, const char *const *texts)
{
    qc_json_begin_array(json, key);
    for (; texts && *texts; texts++)
        qc_json_string(json, NULL, *texts);
    qc_json_end_array(json);
}

void qc_study_write_record(QcJson *json, const QcRecord *record)
{
    qc_json_begin_object(json, "record");
    qc_record_write_json(record, json);
    qc_json_end_object(json);
}

static const char *text_or_empty(JsonObject *object, const char *key)
{
    const char *text = qc_study_text(object, key);
    return text ? text : "";
}

static void read_measurement(QcRecord *record, JsonObject *object)
{
    QcLimit limit = { qc_study_number(object, "min"), NAN, qc_study_number(object, "max") };
    QcMeasurement *measurement =
        qc_record_not_run(record, text_or_empty(object, "step"), text_or_empty(object, "name"),
                          text_or_empty(object, "unit"), &limit);
    if (qc_outcome_parse(text_or_empty(object, "result"), &measurement->result))
        measurement->value = qc_study_number(object, "value");
}

static void read_step(QcRecord *record, JsonObject *object)
{
    QcStepRecord step = { g_strdup(text_or_empty(object, "name")),
                          .note = g_strdup(qc_study_text(object, "note")) };
    qc_outcome_parse(text_or_empty(object, "result"), &step.result);
    g_array_append_val(record->steps, step);
}

static void read_defect(QcRecord *record, JsonObject *object)
{
    qc_defects_add(record->defects, text_or_empty(object, "class"),
                   (int)fmax(qc_study_number(object, "x"), -1),
                   (int)fmax(qc_study_number(object, "y"), -1), qc_study_text(object, "detail"));
}

static void read_each(QcRecord *record, JsonObject *object, const char *key,
                      void (*read)(QcRecord *, JsonObject *))
{
    g_autoptr(GList) elements = elements_of(object, key);
    for (GList *each = elements; each; each = each->next)
        if (JSON_NODE_HOLDS_OBJECT(each->data))
            read(record, json_node_get_object(each->data));
}

QcRecord *qc_study_read_record(JsonObject *object, const QcDocument *document)
{
    if (member_type(object, "record") != JSON_TYPE_OBJECT)
        return NULL;
    JsonObject *stored = json_object_get_object_member(object, "record");
    g_autoptr(QcRecord) record = qc_record_new();
    if (!qc_verdict_parse(text_or_empty(stored, "verdict"), &record->verdict))
        return NULL;
    record->time_us = document->stamp.time_us;
    record->utc_offset_s = document->stamp.utc_offset_s;
    record->calibration = g_strdup(qc_study_text(stored, "calibration"));
    record->visual_only = member_type(stored, "visual_only") == G_TYPE_BOOLEAN &&
                          json_object_get_boolean_member(stored, "visual_only");
    read_each(record, stored, "measurements", read_measurement);
    read_each(record, stored, "defects", read_defect);
    read_each(record, stored, "steps", read_step);
    return g_steal_pointer(&record);
}

gboolean qc_study_require_verdict(const QcRecord *record, GError **error)
{
    if (record->verdict == QC_VERDICT_PASS || record->verdict == QC_VERDICT_FAIL)
        return TRUE;
    return qc_fail(error,
                   record->verdict == QC_VERDICT_ABORTED ? QC_ERROR_ABORTED : QC_ERROR_STATION,
                   "%s. %s", record->message, qc_cause_advice(record->cause));
}

QcRecipe *qc_study_read_recipe(QcStation *station, const QcDocument *head, GError **error)
{
    if (head->simulated != qc_station_settings(station)->simulated) {
        qc_fail(error, QC_ERROR_REFUSED, "\"%s\" began on %s bench and cannot go on on this one",
                head->subject, head->simulated ? "the virtual" : "a real");
        return NULL;
    }
    g_autoptr(JsonObject) body = qc_study_body_parse(head, error);
    return body ? qc_recipe_read_json(body, error) : NULL;
}

static gboolean look_up(QcStation *station, const char *kind, const char *name, QcDocument **head,
                        GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean simulated = qc_station_settings(station)->simulated;
    return qc_db_document_latest(db, kind, name, simulated, head, error) &&
           (*head || qc_db_document_latest(db, kind, name, !simulated, head, error));
}

QcDocument *qc_study_find(QcStation *station, const char *kind, const char *noun, const char *name,
                          GError **error)
{
    QcDocument *head = NULL;
    if (look_up(station, kind, name, &head, error) && !head) {
        g_autofree char *shown = qc_text_excerpt(name);
        qc_fail(error, QC_ERROR_NOT_FOUND, "there is no %s \"%s\"", noun, shown);
    }
    return head;
}

GStrv qc_study_names(QcStation *station, const char *kind, GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (int simulated = FALSE; simulated <= TRUE; simulated++) {
        g_autoptr(GPtrArray) heads =
            qc_db_document_list(qc_station_db(station), kind, NULL, simulated, error);
        if (!heads)
            return NULL;
        for (guint i = 0; i < heads->len; i++)
            g_strv_builder_add(names, ((QcDocument *)heads->pdata[i])->subject);
    }
    return g_strv_builder_end(names);
}

static gboolean is_fit_name(const char *name)
{
    if (!name[0] || !g_utf8_validate(name, -1, NULL) || g_utf8_strlen(name, -1) > LONGEST_NAME)
        return FALSE;
    for (const char *each = name; *each; each = g_utf8_next_char(each))
        if (g_unichar_iscntrl(g_utf8_get_char(each)))
            return FALSE;
    return TRUE;
}

gboolean qc_study_may_start(QcStation *station, const char *kind, const char *noun,
                            const char *name, GError **error)
{
    if (!is_fit_name(name))
        return qc_fail(error, QC_ERROR_INPUT, "the name must be one line of 1 to %d characters",
                       LONGEST_NAME);
    g_autoptr(QcDocument) taken = NULL;
    if (!qc_station_allows(station, QC_MAY_TEST, error) ||
        !look_up(station, kind, name, &taken, error))
        return FALSE;
    return !taken || qc_fail(error, QC_ERROR_REFUSED, "the %s \"%s\" exists already", noun, name);
}
