#include "station/recipes/signed_document.h"

QcJson qc_signed_begin(const QcStation *station, const char *action, const char *reason)
{
    QcJson body = { g_string_new(NULL) };
    qc_json_begin_object(&body, NULL);
    qc_json_string(&body, "role",
                   qc_station_is_signed_in(station) ? qc_role_names[qc_station_role(station)]
                                                    : NULL);
    qc_json_string(&body, "action", action);
    qc_json_string(&body, "reason", reason);
    return body;
}

gboolean qc_signed_store(QcStation *station, const char *kind, const char *subject, QcJson *body,
                         GError **error)
{
    qc_json_end_object(body);
    g_autofree char *text = g_string_free(g_steal_pointer(&body->out), FALSE);
    return qc_station_add_document(station, kind, subject, text, NULL, error);
}

GPtrArray *qc_signed_list(QcStation *station, const char *kind, const char *subject, GError **error)
{
    return qc_db_document_list(qc_station_db(station), kind, subject, QC_ANY_BENCH, error);
}

JsonObject *qc_signed_body(const QcDocument *document, GError **error)
{
    JsonObject *body = qc_json_parse_object(document->body);
    if (!body)
        qc_fail(error, QC_ERROR_STORAGE, "the %s record %s is damaged; run oledqc verify",
                document->kind, document->id);
    return body;
}
