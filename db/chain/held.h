/* Merged records that this station's roles do not vouch for. They stay in their chain, but have no
 * effect, and never reach the MES, until somebody here approves them. docs/reference/database.md
 * has the rules. A database without accounts holds nothing. */
#pragma once

#include "db/chain/stamp.h"
#include "db/core/db.h"

/* A document of this kind, in a chain of this database's own, lets held records take effect. Its
 * subject is a record's id, or "ROSTER/ROLE" for all that those accounts do in that role. */
#define QC_APPROVAL_DOCUMENT "approval"

typedef struct {
    char *id;
    char *role;    /* that it takes */
    char *roster;  /* NULL if it was made where there were no accounts */
    char *kind;    /* "decision", "void", "switching" or a document's kind */
    char *subject; /* a lot, a serial, a supplier or a document's subject */
    char *detail;  /* the decision or the severity; else "" */
    QcStamp stamp;
} QcHeldRecord;

/* QcHeldRecord, oldest first. */
GPtrArray *qc_db_held_records(QcDb *db, GError **error);
/* Holds what needs it among the records from @first_entry on, and frees what no longer does. */
gboolean qc_held_review(QcDb *db, gint64 first_entry, GError **error) QC_MUST_CHECK;
