/* A socket's wear, counted in insertions since its last service. */
#pragma once

#include "station/station.h"

/* Tests since the last service; a warning is due past the settings' service_insertions. */
gboolean qc_socket_count_insertions(QcStation *station, guint socket, guint64 *count,
                                    GError **error) QC_MUST_CHECK;
gboolean qc_socket_record_service(QcStation *station, guint socket, const char *note,
                                  GError **error) QC_MUST_CHECK;
/* What to tell the operator once a service is due; else NULL. */
char *qc_socket_service_warning(QcStation *station, guint socket);
