/* Documents that belong to one socket of this station, read back as JSON. */
#pragma once

#include "common/json_reader.h"
#include "station/station.h"

/* @part, such as a module or a bridge, narrows the subject and may be NULL. */
gboolean qc_socket_document_add(QcStation *station, const char *kind, guint socket,
                                const char *part, const char *body, GError **error) QC_MUST_CHECK;
/* The latest. Sets @body to NULL if there is none. @time_us may be NULL. */
gboolean qc_socket_document_read(QcStation *station, const char *kind, guint socket,
                                 const char *part, JsonObject **body, gint64 *time_us,
                                 GError **error) QC_MUST_CHECK;
