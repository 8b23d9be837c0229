#include "station/sockets/socket_documents.h"

#include "db/chain/documents.h"

static char *subject_of(const QcStation *station, guint socket, const char *part)
{
    return g_strdup_printf("%s/%u/%s", qc_station_settings(station)->name, socket,
                           part ? part : "");
}

gboolean qc_socket_document_add(QcStation *station, const char *kind, guint socket,
                                const char *part, const char *body, GError **error)
{
    g_autofree char *subject = subject_of(station, socket, part);
    return qc_station_add_document(station, kind, subject, body, NULL, error);
}

gboolean qc_socket_document_read(QcStation *station, const char *kind, guint socket,
                                 const char *part, JsonObject **body, gint64 *time_us,
                                 GError **error)
{
    g_autofree char *subject = subject_of(station, socket, part);
    g_autoptr(QcDocument) document = NULL;
    *body = NULL;
    if (!qc_db_document_latest(qc_station_db(station), kind, subject,
                               qc_station_settings(station)->simulated, &document, error))
        return FALSE;
    if (!document)
        return TRUE;
    g_autoptr(JsonNode) root = json_from_string(document->body, NULL);
    if (!root || !JSON_NODE_HOLDS_OBJECT(root))
        return qc_fail(error, QC_ERROR_STORAGE, "the stored %s %s is damaged: run oledqc verify",
                       kind, document->id);
    *body = json_node_dup_object(root);
    if (time_us)
        *time_us = document->stamp.time_us;
    return TRUE;
}

double qc_json_object_number(JsonObject *object, const char *key, double fallback)
{
    JsonNode *node = object ? json_object_get_member(object, key) : NULL;
    return node && JSON_NODE_HOLDS_VALUE(node) ? json_node_get_double(node) : fallback;
}
