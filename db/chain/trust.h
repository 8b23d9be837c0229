/* Which stations of a plant trust each other. What is trusted is a roster: one set of accounts,
 * named by the id of its first account's document. Whoever trusts a roster also trusts those that
 * it trusts. */
#pragma once

#include "db/core/db.h"

/* Its subject is a roster, and its body has the "action" "trusted" or "withdrawn". Of one roster's
 * documents about another, the latest holds. */
#define QC_TRUST_DOCUMENT "plant_trust"

/* clang-format off */
#define QC_FIRST_ACCOUNT(chain, before)                                                            \
    "(SELECT a.id FROM documents a CROSS JOIN links f USING (entry) WHERE a.kind = 'account' "     \
    "AND f.chain = " chain " AND f.position < " before " ORDER BY f.position LIMIT 1)"
/* SQL for the roster of the station that opened a lot, also if its accounts came later. */
#define QC_LOT_ROSTER(lot_id)                                                                      \
    "(SELECT coalesce(o.roster, " QC_FIRST_ACCOUNT("o.chain", "1 << 62") ") FROM lots "            \
    "CROSS JOIN links o USING (entry) WHERE lots.id = " lot_id ")"
/* clang-format on */

/* Works the table `trusted_rosters` out afresh from the documents. */
gboolean qc_trust_refresh(QcDb *db, gboolean *changed, GError **error) QC_MUST_CHECK;
/* Whether it is as they make it. */
gboolean qc_trust_audit(QcDb *db, gboolean *agrees, GError **error) QC_MUST_CHECK;

typedef struct {
    char *id;
    char *station; /* the name under which it last wrote a document */
    gboolean is_own, trusted, mutual;
} QcRoster;

/* QcRoster of every set of accounts in the records, by station. */
GPtrArray *qc_db_rosters(QcDb *db, GError **error);
