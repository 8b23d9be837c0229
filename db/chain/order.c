#include "db/chain/order.h"

#include "db/chain/chain.h"
#include "db/core/connection.h"

/* Records that are read together. */
typedef struct {
    const char *keys;    /* of the groups that have a record from entry ?1 on */
    const char *members; /* of the group ?1, chain by chain */
    /* For groups that grow long: the entry of a member that stays before all that have arrived from
     * entry ?2 on, if one is known, and the members after the entry ?2. */
    const char *anchor, *tail;
} Grouping;

/* @rows gives entry, time_us and, for a closing, the verdict. */
#define MEMBERS(rows)                                                                              \
    "WITH member (entry, time_us, verdict) AS (" rows ") "                                         \
    "SELECT entry, origin, position, order_us, time_us, verdict FROM member "                      \
    "CROSS JOIN links USING (entry) CROSS JOIN chains USING (chain) ORDER BY origin, position"

/* The last of @rows that was here before, and is older than all of @arrivals. */
#define ANCHOR(rows, arrivals, condition)                                                          \
    "SELECT (SELECT entry FROM (SELECT entry FROM " rows                                           \
    " AND entry < ?2) CROSS JOIN links USING "                                                     \
    "(entry) WHERE order_us < (SELECT min(coalesce(order_us, 0)) FROM links WHERE entry IN "       \
    "(" arrivals ")) ORDER BY entry DESC LIMIT 1) WHERE " condition

#define LOT_ROWS                                                                                   \
    "SELECT entry, time_us, NULL FROM results WHERE lot_id = ?1 UNION ALL "                        \
    "SELECT entry, time_us, iif(kind = 'closed', detail, NULL) FROM lot_events WHERE lot_id = ?1 " \
    "UNION ALL SELECT v.entry, v.time_us, NULL FROM results r CROSS JOIN voids v "                 \
    "ON result_id = r.id WHERE lot_id = ?1"

static const Grouping by_lot = {
    "SELECT id FROM lots WHERE entry >= ?1 UNION "
    "SELECT +lot_id FROM lot_events WHERE entry >= ?1 UNION "
    "SELECT +lot_id FROM results WHERE entry >= ?1 AND +lot_id NOT NULL UNION "
    "SELECT +lot_id FROM voids v CROSS JOIN results r ON r.id = result_id "
    "WHERE v.entry >= ?1 AND +lot_id NOT NULL",
    MEMBERS(LOT_ROWS),
    ANCHOR("results WHERE lot_id = ?1",
           "SELECT entry FROM results WHERE lot_id = ?1 AND entry >= ?2 UNION ALL "
           "SELECT entry FROM lot_events WHERE lot_id = ?1 AND entry >= ?2",
           "NOT EXISTS (SELECT 1 FROM lot_events WHERE lot_id = ?1 AND kind = 'closed') AND "
           "NOT EXISTS (SELECT 1 FROM voids v CROSS JOIN results r ON r.id = result_id "
           "WHERE v.entry >= ?2 AND +lot_id = ?1) AND NOT EXISTS (SELECT 1 FROM results r "
           "CROSS JOIN voids ON result_id = r.id WHERE lot_id = ?1 AND r.entry >= ?2)"),
    MEMBERS(
        "SELECT entry, time_us, NULL FROM results WHERE lot_id = ?1 AND entry > ?2 UNION ALL "
        "SELECT entry, time_us, NULL FROM lot_events WHERE lot_id = ?1 AND entry > ?2 UNION ALL "
        "SELECT v.entry, v.time_us, NULL FROM voids v CROSS JOIN results r ON r.id = result_id "
        "WHERE v.entry > ?2 AND +lot_id = ?1"),
};
static const Grouping by_serial = {
    "SELECT DISTINCT +serial FROM results WHERE entry >= ?1 AND +lot_id IS NULL",
    MEMBERS("SELECT entry, time_us, NULL FROM results WHERE serial = ?1 AND lot_id IS NULL"),
};
static const Grouping by_subject = {
    "SELECT DISTINCT json_array(kind, subject) FROM documents WHERE entry >= ?1",
    MEMBERS("SELECT entry, time_us, NULL FROM documents "
            "WHERE kind = ?1 ->> 0 AND subject = ?1 ->> 1"),
};
static const Grouping all_lots = {
    "SELECT 'lots' FROM lots WHERE entry >= ?1 LIMIT 1",
    MEMBERS("SELECT entry, time_us, NULL FROM lots WHERE ?1 NOT NULL"),
    ANCHOR("lots WHERE ?1 NOT NULL", "SELECT entry FROM lots WHERE entry >= ?2", "1"),
    MEMBERS("SELECT entry, time_us, NULL FROM lots WHERE ?1 NOT NULL AND entry > ?2"),
};
static const Grouping *const groupings[] = { &by_serial, &by_subject, &all_lots, &by_lot };

/* How far the records of lot ?1 that stand before entry ?2 go in each chain. */
#define BASIS                                                                                      \
    "WITH member (entry, time_us, verdict) AS (" LOT_ROWS ") SELECT origin, max(position), home "  \
    "FROM member CROSS JOIN links USING (entry) CROSS JOIN chains USING (chain) "                  \
    "WHERE entry < ?2 GROUP BY origin"

typedef enum { BEFORE_CLOSING, THE_CLOSING, AFTER_CLOSING } Stage;
typedef enum { REJECTS, ACCEPTS, CLOSES_NOTHING } Closing;

typedef struct {
    gint64 entry, position, order_us;
    const char *origin; /* interned */
    Stage stage;
    Closing closing;
    gboolean of_schema_1;
} Member;

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A record of schema 1 cannot have seen a newer one. */
static int compare_members(gconstpointer left, gconstpointer right)
{
    const Member *a = left, *b = right;
    if (a->stage != b->stage)
        return COMPARE(a->stage, b->stage);
    if (a->of_schema_1 != b->of_schema_1)
        return COMPARE(b->of_schema_1, a->of_schema_1);
    if (a->order_us != b->order_us)
        return COMPARE(a->order_us, b->order_us);
    return a->origin != b->origin ? strcmp(a->origin, b->origin)
                                  : COMPARE(a->position, b->position);
}

/* With a @first_entry, only those that the arrivals from there on can displace. */
static GArray *read_members(QcDb *db, const Grouping *grouping, const char *key, gint64 first_entry,
                            GError **error)
{
    gint64 anchor = 0;
    if (first_entry && grouping->anchor &&
        !qc_db_get_int(db, &anchor, error, grouping->anchor, key, first_entry))
        return NULL;
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(Member));
    g_autoptr(QcStatement) rows = anchor ? qc_db_query(db, grouping->tail, key, anchor)
                                         : qc_db_query(db, grouping->members, key);
    for (Member last = { 0 }; qc_statement_next(rows);) {
        const char *verdict = qc_statement_text(rows, 5);
        Member member = { .entry = qc_statement_int(rows, 0),
                          .origin = g_intern_string(qc_statement_text(rows, 1)),
                          .position = qc_statement_int(rows, 2),
                          .of_schema_1 = qc_statement_is_null(rows, 3),
                          .closing = !verdict                           ? CLOSES_NOTHING
                                     : g_str_equal(verdict, "rejected") ? REJECTS
                                                                        : ACCEPTS };
        member.order_us = qc_statement_int(rows, member.of_schema_1 ? 4 : 3);
        /* Schema 1 has only the clock, which may have been set back. */
        if (member.of_schema_1 && member.origin == last.origin)
            member.order_us = MAX(member.order_us, last.order_us);
        g_array_append_val(members, member);
        last = member;
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&members) : NULL;
}

static const Member *standing_closing(const GArray *members)
{
    const Member *best = NULL;
    for (guint i = 0; i < members->len; i++) {
        const Member *each = &g_array_index(members, Member, i);
        if (each->closing != CLOSES_NOTHING &&
            (!best || each->closing < best->closing ||
             (each->closing == best->closing && compare_members(each, best) < 0)))
            best = each;
    }
    return best;
}

typedef struct {
    QcDb *db, *source;
    gint64 first_entry;
} Arrival;

/* A closing of schema 1 has no stored basis, but stands after it in the file that it came from. */
static QcStatement *query_basis(const Arrival *arrival, const char *lot_id, const Member *closing)
{
    if (!closing->of_schema_1)
        return qc_db_query(arrival->db, "SELECT origin, length FROM closing_basis WHERE entry = ?",
                           closing->entry);
    gint64 there = 0;
    if (arrival->source && closing->entry >= arrival->first_entry &&
        qc_db_get_int(arrival->source, &there, NULL,
                      "SELECT entry FROM chains JOIN links USING (chain) "
                      "WHERE origin = ? AND position = ?",
                      closing->origin, closing->position))
        return qc_db_query(arrival->source, BASIS, lot_id, there);
    return qc_db_query(arrival->db, BASIS, lot_id, closing->entry);
}

static gboolean set_stages(const Arrival *arrival, const char *lot_id, GArray *members,
                           GError **error)
{
    const Member *closing = standing_closing(members);
    if (!closing)
        return TRUE;
    g_autoptr(GHashTable) lengths = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(QcStatement) basis = query_basis(arrival, lot_id, closing);
    while (qc_statement_next(basis)) {
        gint64 length = qc_statement_int(basis, 1);
        g_hash_table_insert(lengths, (gpointer)g_intern_string(qc_statement_text(basis, 0)),
                            g_memdup2(&length, sizeof length));
    }
    for (guint i = 0; i < members->len; i++) {
        Member *each = &g_array_index(members, Member, i);
        const gint64 *length = g_hash_table_lookup(lengths, each->origin);
        if (!length && each->origin == closing->origin)
            length = &closing->position;
        gboolean seen = length && each->position <= *length && each->closing == CLOSES_NOTHING;
        each->stage = each == closing ? THE_CLOSING : seen ? BEFORE_CLOSING : AFTER_CLOSING;
    }
    return qc_statement_check(basis, error);
}

/* The group in its order. @misplaced is the index of the first that has a lower entry than the one
 * before it, or their count. */
static GArray *sort_group(const Arrival *arrival, const Grouping *grouping, const char *key,
                          guint *misplaced, GError **error)
{
    g_autoptr(GArray) members =
        read_members(arrival->db, grouping, key, arrival->first_entry, error);
    if (!members || !set_stages(arrival, key, members, error))
        return NULL;
    g_array_sort(members, compare_members);
    const Member *all = (const Member *)members->data;
    *misplaced = MIN(1, members->len);
    while (*misplaced < members->len && all[*misplaced - 1].entry < all[*misplaced].entry)
        ++*misplaced;
    return g_steal_pointer(&members);
}

static gboolean renumber(QcDb *db, const char *table, gint64 from, gint64 to, GError **error)
{
    g_autofree char *sql = g_strconcat("UPDATE ", table, " SET entry = ? WHERE entry = ?", NULL);
    return qc_db_run(db, error, sql, to, from);
}

static gboolean move_to_end(QcDb *db, gint64 entry, GError **error)
{
    g_autoptr(QcStatement) link = qc_db_query(db, "SELECT kind FROM links WHERE entry = ?", entry);
    g_autoptr(GPtrArray) names = qc_statement_strings(link, error);
    gint64 end = 0;
    if (!names || !qc_chain_next_entry(db, &end, error))
        return FALSE;
    const QcChainKind *kind = qc_chain_kind(names->pdata[0]);
    for (guint i = 0; kind && kind->tables[i]; i++) {
        if (!renumber(db, kind->tables[i], entry, end, error))
            return FALSE;
    }
    return renumber(db, "links", entry, end, error) && renumber(db, "outbox", entry, end, error);
}

static gboolean order_group(const Arrival *arrival, const Grouping *grouping, const char *key,
                            GError **error)
{
    guint misplaced = 0;
    g_autoptr(GArray) members = sort_group(arrival, grouping, key, &misplaced, error);
    if (!members || misplaced == members->len)
        return members != NULL;
    for (guint i = misplaced; i < members->len; i++) {
        if (!move_to_end(arrival->db, g_array_index(members, Member, i).entry, error))
            return FALSE;
    }
    /* The MES has had these results in the lot's message. */
    return qc_db_run(arrival->db, error,
                     "UPDATE outbox SET carries_through = (SELECT min(entry) FROM lot_events "
                     "WHERE lot_id = ?1 AND kind = 'closed') "
                     "WHERE kind = 'lot' AND lot_id = ?1 AND carries_through > 0",
                     key);
}

static GPtrArray *list_keys(QcDb *db, const Grouping *grouping, gint64 first_entry, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(db, grouping->keys, first_entry);
    return qc_statement_strings(rows, error);
}

GPtrArray *qc_order_arrivals(QcDb *db, QcDb *source, gint64 first_entry, GError **error)
{
    Arrival arrival = { db, source, first_entry };
    g_autoptr(GPtrArray) keys = NULL;
    for (gsize g = 0; g < G_N_ELEMENTS(groupings); g++) {
        g_clear_pointer(&keys, g_ptr_array_unref);
        keys = list_keys(db, groupings[g], first_entry, error);
        if (!keys)
            return NULL;
        for (guint i = 0; i < keys->len; i++) {
            if (!order_group(&arrival, groupings[g], keys->pdata[i], error))
                return NULL;
        }
    }
    return g_steal_pointer(&keys);
}

gboolean qc_order_lot(QcDb *db, const char *lot_id, GError **error)
{
    return order_group(&(Arrival){ db }, &by_lot, lot_id, error);
}

/* Schema 1 left merged records in the order of their arrival. */
static gboolean may_be_unordered(const GArray *members)
{
    gboolean old = FALSE, merged = FALSE;
    for (guint i = 0; i < members->len; i++) {
        const Member *each = &g_array_index(members, Member, i);
        old |= each->of_schema_1;
        merged |= each->origin != g_array_index(members, Member, 0).origin;
    }
    return old && merged;
}

static gboolean audit_grouping(QcDb *db, const Grouping *grouping, gint64 *entry, GError **error)
{
    g_autoptr(QcStatement) keys = qc_db_query(db, grouping->keys, 0);
    while (*entry == 0 && qc_statement_next(keys)) {
        guint misplaced = 0;
        g_autoptr(GArray) members =
            sort_group(&(Arrival){ db }, grouping, qc_statement_text(keys, 0), &misplaced, error);
        if (!members)
            return FALSE;
        if (misplaced < members->len && !may_be_unordered(members))
            *entry = g_array_index(members, Member, misplaced).entry;
    }
    return qc_statement_check(keys, error);
}

gboolean qc_order_audit(QcDb *db, gint64 *misplaced, GError **error)
{
    gint64 mixed = 0;
    *misplaced = 0;
    if (!qc_db_get_int(db, &mixed, error, "SELECT 1 FROM links WHERE entry <> position LIMIT 1"))
        return FALSE;
    for (gsize g = 0; mixed && g < G_N_ELEMENTS(groupings); g++) {
        if (!audit_grouping(db, groupings[g], misplaced, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_order_write_basis(QcDb *db, const char *lot_id, gint64 entry, GError **error)
{
    gint64 others = 0, overturned = 0;
    if (!qc_db_get_int(db, &others, error, "SELECT 1 FROM chains WHERE home IS NOT ?", db->home) ||
        !qc_db_get_int(db, &overturned, error,
                       "SELECT min(entry) FROM lot_events WHERE lot_id = ? AND kind = 'closed' "
                       "AND entry < ?",
                       lot_id, entry))
        return FALSE;
    if (overturned)
        return qc_db_run(
            db, error,
            "WITH basis (origin, length, home) AS (" BASIS " UNION ALL SELECT origin, "
            "0, home FROM chains WHERE home = ?3) INSERT INTO closing_basis SELECT ?4, "
            "row_number() OVER (ORDER BY origin) - 1, origin, max(length) FROM basis "
            "GROUP BY origin",
            lot_id, overturned, db->home, entry);
    return !others || qc_db_run(db, error,
                                "WITH basis (origin, length, home) AS (" BASIS ") "
                                "INSERT INTO closing_basis SELECT ?2, row_number() OVER (ORDER BY "
                                "origin) - 1, origin, length FROM basis WHERE home IS NOT ?3",
                                lot_id, entry, db->home);
}
