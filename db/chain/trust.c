#include "db/chain/trust.h"

#include "db/chain/chain.h"

/* In a copy of this database the signer must be a supervisor here now, as the copy may be old. */
/* clang-format off */
#define TRUSTED                                                                                    \
    "WITH RECURSIVE ours (roster) AS (SELECT " QC_OWN_ROSTER "), "                                 \
    "said (giver, taker, action, latest) AS (SELECT l.roster, d.subject, body ->> 'action', "      \
    " max(entry) FROM documents d CROSS JOIN links l USING (entry) CROSS JOIN chains USING (chain)"\
    " WHERE d.kind = '" QC_TRUST_DOCUMENT "' AND l.roster NOT NULL AND json_valid(body) "          \
    " AND (own OR l.roster NOT IN ours OR EXISTS (SELECT 1 FROM accounts WHERE name = who "        \
    "  AND role = 'supervisor' AND NOT disabled)) GROUP BY 1, 2), "                                \
    "given AS (SELECT giver, taker FROM said WHERE action = 'trusted'), "                          \
    "refused AS (SELECT taker FROM said WHERE action <> 'trusted' AND giver IN ours), "            \
    "refusing AS (SELECT giver FROM said WHERE action <> 'trusted' AND taker IN ours), "           \
    "onward (roster) AS (SELECT roster FROM ours UNION SELECT taker FROM given JOIN onward "       \
    " ON giver = roster WHERE taker NOT IN refused), "                                             \
    "back (roster) AS (SELECT roster FROM ours UNION SELECT giver FROM given JOIN back "           \
    " ON taker = roster WHERE giver NOT IN refusing) "                                             \
    "SELECT roster, roster IN back FROM onward WHERE roster NOT IN ours"
/* clang-format on */

gboolean qc_trust_audit(QcDb *db, gboolean *agrees, GError **error)
{
    gint64 differs = 0;
    if (!qc_db_get_int(db, &differs, error,
                       "WITH due AS MATERIALIZED (" TRUSTED ") SELECT EXISTS (SELECT * FROM due "
                       "EXCEPT SELECT * FROM trusted_rosters) OR EXISTS (SELECT * FROM "
                       "trusted_rosters EXCEPT SELECT * FROM due)"))
        return FALSE;
    *agrees = !differs;
    return TRUE;
}

gboolean qc_trust_refresh(QcDb *db, gboolean *changed, GError **error)
{
    gboolean agrees = FALSE;
    if (!qc_trust_audit(db, &agrees, error))
        return FALSE;
    *changed = !agrees;
    return agrees || (qc_db_run(db, error, "DELETE FROM trusted_rosters") &&
                      qc_db_run(db, error, "INSERT INTO trusted_rosters " TRUSTED));
}

static void free_roster(gpointer data)
{
    QcRoster *roster = data;
    g_free(roster->id);
    g_free(roster->station);
    g_free(roster);
}

GPtrArray *qc_db_rosters(QcDb *db, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db, "SELECT known, station, known IS " QC_OWN_ROSTER ", mutual FROM (SELECT "
            "coalesce(l.roster, " QC_FIRST_ACCOUNT(
                "l.chain",
                "1 << 62") ") AS known, station, "
                           "max(coalesce(order_us, 0)) FROM documents d CROSS JOIN links l USING "
                           "(entry) "
                           "WHERE d.kind IN ('account', 'settings', 'recipe', '" QC_TRUST_DOCUMENT
                           "') GROUP BY 1) "
                           "LEFT JOIN trusted_rosters ON roster = known WHERE known NOT NULL ORDER "
                           "BY 2, 1");
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(free_roster);
    while (qc_statement_next(rows)) {
        QcRoster roster = { .id = qc_statement_dup(rows, 0),
                            .station = qc_statement_dup(rows, 1),
                            .is_own = qc_statement_int(rows, 2) != 0,
                            .trusted = !qc_statement_is_null(rows, 3),
                            .mutual = qc_statement_int(rows, 3) != 0 };
        g_ptr_array_add(list, g_memdup2(&roster, sizeof roster));
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&list) : NULL;
}
