/* Checking a database against its hash chains. docs/reference/database.md says what that cannot
 * show. */
#pragma once

#include "db/core/db.h"

typedef struct {
    char *origin;
    gboolean own;
    gint64 length;
    char *head; /* the last record's hash, in hexadecimal */
} QcChainSummary;

typedef struct {
    gint64 records;    /* found sound */
    gint64 partial;    /* those of them of which only a part is there */
    GPtrArray *chains; /* QcChainSummary */
    char *problem;     /* the first one found, or NULL */
    char *record_id;   /* the record that it names, or NULL */
} QcVerification;

/* Of no records. @problem may be NULL. */
QcVerification *qc_verification_new(const char *problem);
void qc_verification_free(QcVerification *verification);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcVerification, qc_verification_free)

/* Checks the file's structure, every record and stored text, the lots' totals and the roles. A
 * fault in them is a `problem`; NULL means that the check could not be made. */
QcVerification *qc_db_verify(QcDb *db, GError **error);
/* Whether a head that was noted earlier is still the hash of a record, with none but whole
 * records before it. */
gboolean qc_db_holds_hash(QcDb *db, const char *hexadecimal, gboolean *holds, GError **error)
    QC_MUST_CHECK;
