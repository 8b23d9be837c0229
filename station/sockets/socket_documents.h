/* Documents about one socket's hardware. They follow its bridge, whatever the station is called. */
#pragma once

#include "common/json_reader.h"
#include "db/chain/documents.h"
#include "station/station.h"

/* @part, such as a module or a bridge, narrows the subject and may be NULL. */
gboolean qc_socket_document_add(QcStation *station, const char *kind, guint socket,
                                const char *part, const char *body, GError **error) QC_MUST_CHECK;
/* Sets @document to NULL if there is none. */
gboolean qc_socket_document_latest(QcStation *station, const char *kind, guint socket,
                                   const char *part, QcDocument **document, GError **error)
    QC_MUST_CHECK;
/* The latest, as JSON. Sets @body to NULL if there is none. @time_us may be NULL. */
gboolean qc_socket_document_read(QcStation *station, const char *kind, guint socket,
                                 const char *part, JsonObject **body, gint64 *time_us,
                                 GError **error) QC_MUST_CHECK;
