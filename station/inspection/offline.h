/* A supervisor's permit to go on testing while the MES gives no answer to the route check. Permits
 * are chained documents. Each holds only in the database that wrote it, and replaces the one
 * before. */
#pragma once

#include "station/station.h"

typedef struct {
    char *id;
    QcStamp given;
    char *reason;
    gint64 until_us; /* as given, or earlier if it was ended or replaced */
} QcOfflinePermit;

void qc_offline_permit_free(QcOfflinePermit *permit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcOfflinePermit, qc_offline_permit_free)

/* Takes a supervisor and a reason. @duration is as typed, such as "2 h", and at most 3 days. */
gboolean qc_offline_allow(QcStation *station, const char *duration, const char *reason,
                          GError **error) QC_MUST_CHECK;
/* Takes a supervisor. Refused if no permit is in force. */
gboolean qc_offline_end(QcStation *station, GError **error) QC_MUST_CHECK;

/* Every QcOfflinePermit, oldest first. */
GPtrArray *qc_offline_permits(QcStation *station, GError **error);
/* Sets @permit to the one in force, or to NULL. */
gboolean qc_offline_in_force(QcStation *station, QcOfflinePermit **permit, GError **error)
    QC_MUST_CHECK;
/* "Working offline is allowed until ..., by NAME: REASON", translated. */
char *qc_offline_permit_text(const QcOfflinePermit *permit);
