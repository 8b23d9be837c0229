#include "station/sockets/socket_documents.h"

static QcSocketSubject subject_of(const QcStation *station, guint socket, const char *part)
{
    const QcSettings *settings = qc_station_settings(station);
    return (QcSocketSubject){ settings->name, part ? part : "", socket,
                              settings->sockets[socket - 1].wiring.serial };
}

gboolean qc_socket_document_add(QcStation *station, const char *kind, guint socket,
                                const char *part, const char *body, GError **error)
{
    QcSocketSubject about = subject_of(station, socket, part);
    g_autofree char *subject = g_strdup_printf("%s/%u/%s", about.station, socket, about.part);
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcDocument document = { .kind = (char *)kind,
                            .subject = subject,
                            .simulated = qc_station_settings(station)->simulated,
                            .stamp = stamp,
                            .body = (char *)body,
                            .hardware = about.hardware };
    return qc_db_document_add(qc_station_db(station), &document, error);
}

gboolean qc_socket_document_latest(QcStation *station, const char *kind, guint socket,
                                   const char *part, QcDocument **document, GError **error)
{
    QcSocketSubject subject = subject_of(station, socket, part);
    return qc_db_document_of_socket(qc_station_db(station), kind, &subject,
                                    qc_station_settings(station)->simulated, document, error);
}

gboolean qc_socket_document_read(QcStation *station, const char *kind, guint socket,
                                 const char *part, JsonObject **body, gint64 *time_us,
                                 GError **error)
{
    g_autoptr(QcDocument) document = NULL;
    *body = NULL;
    if (!qc_socket_document_latest(station, kind, socket, part, &document, error))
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
