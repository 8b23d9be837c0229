/* The database as a whole: verifying it, and merging other stations' into it. */
#pragma once

#include "db/chain/verify.h"
#include "station/station.h"

/* qc_db_verify(), and that each supplier's severity follows from its history. */
QcVerification *qc_admin_verify(QcDb *db, GError **error);
/* The same for a file, which must also hold each hash of @heads (NULL-terminated, or NULL). One too
 * damaged to open has a `problem`; a fault of the disk or the computer is an error. */
QcVerification *qc_admin_verify_file(const char *path, const char *const *heads, GError **error);
/* Copies the database at @path while others go on. @target may be a folder. Returns the copy's
 * name. */
char *qc_admin_backup(const char *path, const char *target, GError **error);

/* Merges all of @paths or none, after verifying each. Takes QC_MAY_MANAGE. @added has a place for
 * each path's count of new records. */
gboolean qc_admin_merge(QcStation *station, const char *const *paths, guint64 *added,
                        GError **error) QC_MUST_CHECK;
/* The same for a batch of records' hashed bytes (GBytes; see db/chain/merge.h) and the profiles and
 * sequences that they name (NULL-terminated, or NULL). Checks no role: whatever needs one is held.
 */
gboolean qc_admin_merge_records(QcStation *station, const GPtrArray *records,
                                const char *const *texts, guint64 *added, GError **error)
    QC_MUST_CHECK;
/* The names of the lots that also went on in a copy of the database, so that a closing or some
 * results do not count. */
GPtrArray *qc_admin_disputed_lots(QcStation *station, GError **error);

/* What is wrong with where the database lies, and the cure; NULL if nothing is. */
char *qc_admin_share_warning(QcStation *station);
/* For the whole program; call it before any database is opened. */
void qc_admin_show_migration(QcDbProgress progress);
