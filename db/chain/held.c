#include "db/chain/held.h"

#include "db/chain/chain.h"
#include "db/chain/trust.h"
#include "db/lots/tally.h"

/* The roster of the link @l. Schema 1 shows it only by an account earlier in the chain. */
#define ROSTER(l) "coalesce(" l ".roster, " QC_FIRST_ACCOUNT(l ".chain", l ".position") ")"
#define TESTS_HERE                                                                                 \
    "EXISTS (SELECT 1 FROM lots CROSS JOIN links USING (entry) CROSS JOIN chains USING (chain) "   \
    "WHERE own)"
#define CHOSEN(t) " (" t ".entry >= ?1 OR " t ".id IN (SELECT id FROM held_records)) "

/* The records that take a role, each with its signer, that role, and whether it reaches beyond its
 * own station's affairs. */
/* clang-format off */
#define CLAIMS                                                                                     \
    "SELECT entry, who, 'supervisor', " QC_LOT_ROSTER("e.lot_id") " IS NOT " ROSTER("l")              \
    " FROM lot_events e JOIN links l USING (entry) WHERE e.kind = 'decided' AND" CHOSEN("e")       \
    "UNION ALL SELECT v.entry, v.who, 'supervisor', " QC_LOT_ROSTER("r.lot_id") " IS NOT " ROSTER("l")\
    " FROM voids v JOIN links l USING (entry) LEFT JOIN results r ON r.id = result_id "            \
    "WHERE" CHOSEN("v") "AND l.chain IS NOT (SELECT chain FROM links WHERE entry = r.entry) "      \
    "AND (v.late OR r.lot_id IS NULL OR " QC_LOT_ROSTER("r.lot_id") " NOT NULL) "                     \
    "UNION ALL SELECT entry, who, 'supervisor', " TESTS_HERE " FROM switching_events s "           \
    "WHERE kind = 'order' AND severity <> 'normal' AND" CHOSEN("s")                                \
    "UNION ALL SELECT entry, who, 'supervisor', 1 FROM documents d JOIN links l USING (entry) "    \
    "WHERE d.kind = 'lot_recipe' AND" CHOSEN("d") "AND l.chain IS NOT (SELECT chain FROM lots "    \
    "JOIN links USING (entry) WHERE lots.id = d.subject) AND (" QC_LOT_ROSTER("d.subject")            \
    " NOT NULL OR d.subject NOT IN (SELECT id FROM lots)) "                                        \
    "UNION ALL SELECT entry, who, 'supervisor', 0 FROM documents d WHERE kind = 'nonconformance' " \
    "AND body NOT LIKE '{\"step\":\"requested\"%' AND" CHOSEN("d")                                 \
    "UNION ALL SELECT entry, who, iif(kind = 'supplier_names', 'supervisor', 'engineer'), "        \
    "kind = 'recipe' OR " TESTS_HERE                                                               \
    " FROM documents d WHERE kind IN ('supplier_names', 'recipe', 'meter_calibration', "\
    "'camera_calibration', 'golden_unit', 'golden_check', 'socket_service') AND" CHOSEN("d")

/* Under this station's own roster the signer must have the role here: a copy may be old. */
#define TO_HOLD                                                                                    \
    "WITH claim (entry, who, role, reaches) AS (" CLAIMS "), "                                     \
    "signed AS (SELECT claim.*, l.id, l.subject, " ROSTER("l") " AS roster FROM claim "            \
    " CROSS JOIN links l USING (entry) CROSS JOIN chains USING (chain) WHERE NOT own), "           \
    "approved AS (SELECT d.subject FROM documents d CROSS JOIN links USING (entry) "               \
    " CROSS JOIN chains USING (chain) WHERE d.kind = '" QC_APPROVAL_DOCUMENT "' AND own) "         \
    "SELECT id, role, roster FROM signed s WHERE id NOT IN approved "                              \
    "AND (roster IS NULL OR (roster || '/' || role NOT IN approved "                               \
    " AND roster NOT IN (SELECT t.roster FROM trusted_rosters t))) "                               \
    "AND iif(roster = " QC_OWN_ROSTER ", NOT EXISTS (SELECT 1 FROM accounts a WHERE name = who "   \
    " AND NOT disabled AND (a.role = s.role OR s.subject GLOB 'golden_check *')), "                \
    " roster IS NULL OR reaches)"
/* clang-format on */

#define FREED "SELECT id FROM held_records EXCEPT SELECT id FROM (" TO_HOLD ")"

/* Backfilling goes back for its message. */
static gboolean free_record(QcDb *db, const char *id, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT lot_id FROM voids v JOIN results r ON r.id = result_id WHERE v.id = ? AND "
        "lot_id NOT NULL",
        id);
    g_autoptr(GPtrArray) lots = qc_statement_strings(row, error);
    return lots && qc_db_run(db, error, "DELETE FROM held_records WHERE id = ?", id) &&
           qc_db_run(db, error,
                     "UPDATE outbox_route SET backfilled_through = min(backfilled_through, "
                     "coalesce((SELECT entry - 1 FROM lot_events WHERE id = ?1), "
                     "(SELECT entry - 1 FROM voids WHERE id = ?1), backfilled_through))",
                     id) &&
           (lots->len == 0 || qc_tally_rebuild(db, lots->pdata[0], error));
}

gboolean qc_held_review(QcDb *db, gint64 first_entry, GError **error)
{
    gint64 has_accounts = 0;
    if (!qc_db_get_int(db, &has_accounts, error, "SELECT 1 FROM accounts LIMIT 1"))
        return FALSE;
    if (!has_accounts)
        return TRUE;
    g_autoptr(QcStatement) rows = qc_db_query(db, FREED, G_MAXINT64);
    g_autoptr(GPtrArray) freed = qc_statement_strings(rows, error);
    for (guint i = 0; freed && i < freed->len; i++) {
        if (!free_record(db, freed->pdata[i], error))
            return FALSE;
    }
    return freed &&
           qc_db_run(db, error, "INSERT OR IGNORE INTO held_records " TO_HOLD, first_entry);
}

static void free_held(gpointer data)
{
    QcHeldRecord *record = data;
    g_free(record->id);
    g_free(record->role);
    g_free(record->roster);
    g_free(record->kind);
    g_free(record->subject);
    g_free(record->detail);
    qc_stamp_clear(&record->stamp);
    g_free(record);
}

#define HELD(table, kind, subject, detail)                                                         \
    "SELECT id, role, roster, " kind ", " subject ", " detail                                      \
    ", station, who, time_us, utc_offset_s FROM held_records CROSS JOIN " table " t USING (id) "

GPtrArray *qc_db_held_records(QcDb *db, GError **error)
{
    /* clang-format off */
    g_autoptr(QcStatement) rows = qc_db_query(db,
        HELD("lot_events", "'decision'", "coalesce((SELECT name FROM lots WHERE id = lot_id), '')",
             "detail")
        "UNION ALL " HELD("voids", "'void'", "(SELECT subject FROM links WHERE entry = t.entry)", "''")
        "UNION ALL " HELD("switching_events", "'switching'", "coalesce((SELECT module || ', ' || "
             "supplier FROM lots WHERE history = t.history), '')", "severity || ', ' || class")
        "UNION ALL " HELD("documents", "kind", "subject", "''") "ORDER BY time_us, id");
    /* clang-format on */
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func(free_held);
    while (qc_statement_next(rows)) {
        QcHeldRecord record = { qc_statement_dup(rows, 0),  qc_statement_dup(rows, 1),
                                qc_statement_dup(rows, 2),  qc_statement_dup(rows, 3),
                                qc_statement_dup(rows, 4),  qc_statement_dup(rows, 5),
                                qc_statement_stamp(rows, 6) };
        g_ptr_array_add(list, g_memdup2(&record, sizeof record));
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&list) : NULL;
}
