/* The chained documents in which recipes and settings are kept. Each body starts with the role of
 * whoever signed it, null on a station with no accounts, so that a merge can judge it. */
#pragma once

#include "common/json_reader.h"
#include "db/chain/documents.h"
#include "station/station.h"

/* @reason may be NULL. Add members, then store it. */
QcJson qc_signed_begin(const QcStation *station, const char *action, const char *reason);
/* Releases @body, whatever the outcome. Checks no role. */
gboolean qc_signed_store(QcStation *station, const char *kind, const char *subject, QcJson *body,
                         GError **error) QC_MUST_CHECK;

/* QcDocument of the real and the virtual bench alike, oldest first. @subject NULL: all subjects. */
GPtrArray *qc_signed_list(QcStation *station, const char *kind, const char *subject,
                          GError **error);
JsonObject *qc_signed_body(const QcDocument *document, GError **error);
