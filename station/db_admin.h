/* The database as a whole: verifying it, and merging other stations' into it. */
#pragma once

#include "db/chain/verify.h"
#include "station/station.h"

/* qc_db_verify(), and that each supplier's severity follows from its history. */
QcVerification *qc_admin_verify(QcDb *db, GError **error);
/* The same for a file, which must also hold each hash of @heads (NULL-terminated, or NULL). */
QcVerification *qc_admin_verify_file(const char *path, const char *const *heads, GError **error);
/* Copies the database at @path while others go on. @target may be a folder. Returns the copy's
 * name. */
char *qc_admin_backup(const char *path, const char *target, GError **error);

/* Merges all of @paths or none, after verifying each. Takes QC_MAY_MANAGE. @added has a place for
 * each path's count of new records. */
gboolean qc_admin_merge(QcStation *station, const char *const *paths, guint64 *added,
                        GError **error) QC_MUST_CHECK;
