#include "station/sockets/socket_wear.h"

#include <glib/gi18n.h>

#include "db/results/results.h"
#include "station/sockets/socket_documents.h"

gboolean qc_socket_count_insertions(QcStation *station, guint socket, guint64 *count,
                                    GError **error)
{
    g_autoptr(JsonObject) service = NULL;
    gint64 since_us = 0;
    return qc_socket_document_read(station, "socket_service", socket, NULL, &service, &since_us,
                                   error) &&
           qc_db_count_tests(qc_station_db(station), qc_station_settings(station)->name, socket,
                             since_us, count, error);
}

gboolean qc_socket_record_service(QcStation *station, guint socket, const char *note,
                                  GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "note", note);
    qc_json_end_object(&json);
    return qc_station_allows(station, QC_MAY_SET_UP, error) &&
           qc_socket_document_add(station, "socket_service", socket, NULL, body->str, error);
}

char *qc_socket_service_warning(QcStation *station, guint socket)
{
    guint64 count = 0;
    if (!qc_socket_count_insertions(station, socket, &count, NULL) ||
        count < qc_station_settings(station)->service_insertions)
        return NULL;
    return g_strdup_printf(_("Socket %u has had %u insertions and is due for service."), socket,
                           (guint)count);
}
