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
    *body = qc_json_parse_object(document->body);
    if (!*body)
        return qc_fail(error, QC_ERROR_STORAGE, "the stored %s %s is damaged: run oledqc verify",
                       kind, document->id);
    if (time_us)
        *time_us = document->stamp.time_us;
    return TRUE;
}
