#include "station/studies/study_store.h"

#include "common/text.h"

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
    JsonObject *body = qc_json_parse_object(document->body);
    if (!body)
        qc_study_damaged(document, error);
    return body;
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

QcRecord *qc_study_read_record(JsonObject *object, const QcDocument *document)
{
    QcRecord *record = qc_record_read_json(qc_json_get_object(object, "record"));
    if (record) {
        record->time_us = document->stamp.time_us;
        record->utc_offset_s = document->stamp.utc_offset_s;
    }
    return record;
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
