#include "db/chain/chain.h"

#include <sodium.h>

#include "db/core/connection.h"

/* Parts are hashed in this order, so a new one goes last. */
/* clang-format off */
const QcChainKind qc_chain_kinds[] = {
    { "results", "result", { "results", "measurements", "defects", "steps", "attachments" } },

    { "voids", "void", { "voids" } },

    { "lots", "lot", { "lots", "lot_references", "lot_boxes" } },

    { "lot_events", "lot event", { "lot_events", "lot_plans", "closing_basis" } },

    { "switching_events", "switching event", { "switching_events" } },

    { "documents", "document", { "documents" } },

    { "withheld", "placeholder", { "withheld" } },

    { NULL },
};
/* clang-format on */

const QcChainKind *qc_chain_kind(const char *table)
{
    for (const QcChainKind *kind = qc_chain_kinds; kind->table; kind++) {
        if (g_strcmp0(kind->table, table) == 0)
            return kind;
    }
    return NULL;
}

gboolean qc_chain_covers(const char *table)
{
    for (const QcChainKind *kind = qc_chain_kinds; kind->table; kind++) {
        if (g_strv_contains(kind->tables, table))
            return TRUE;
    }
    return g_str_equal(table, "links") || g_str_equal(table, "texts");
}

static void start_sodium(void)
{
    if (sodium_init() < 0)
        g_error("libsodium cannot start");
}

#define LINKS                                                                                      \
    "SELECT entry, position, origin, id, subject, kind, hash, order_us, roster, kept_hash "        \
    "FROM links LEFT JOIN chains USING (chain) "

QcStatement *qc_chain_links(QcDb *db, const char *origin, gint64 first)
{
    return origin ? qc_db_query(db, LINKS "WHERE origin = ? AND position >= ? ORDER BY position",
                                origin, first)
                  : qc_db_query(db, LINKS "ORDER BY links.chain, position");
}

QcChainLink qc_chain_read_link(QcStatement *links, GBytes **hash)
{
    *hash = qc_statement_bytes(links, 6);
    return (QcChainLink){ .entry = qc_statement_int(links, 0),
                          .position = qc_statement_int(links, 1),
                          .origin = qc_statement_text(links, 2),
                          .id = qc_statement_text(links, 3),
                          .subject = qc_statement_text(links, 4),
                          .kind = qc_chain_kind(qc_statement_text(links, 5)),
                          .order_us = qc_statement_int(links, 7),
                          .roster = qc_statement_text(links, 8),
                          .whole_hash = qc_statement_is_null(links, 9) ? NULL : *hash };
}

GBytes *qc_chain_kept_hash(QcStatement *links)
{
    return qc_statement_bytes(links, qc_statement_is_null(links, 9) ? 6 : 9);
}

QcStatement *qc_chain_rows(QcDb *db, const QcChainKind *kind, guint table, gint64 entry)
{
    g_autofree char *sql = g_strconcat("SELECT * FROM ", kind->tables[table], " WHERE entry = ?",
                                       table > 0 ? " ORDER BY position" : "", NULL);
    return qc_db_query(db, sql, entry);
}

void qc_chain_add_link(GString *bytes, const QcChainLink *link, GBytes *previous)
{
    if (link->whole_hash)
        qc_item_add(bytes, QC_ITEM_WHOLE_HASH, g_bytes_get_data(link->whole_hash, NULL),
                    g_bytes_get_size(link->whole_hash));
    qc_item_add(bytes, QC_ITEM_BLOB, g_bytes_get_data(previous, NULL), g_bytes_get_size(previous));
    qc_item_add_text(bytes, QC_ITEM_TEXT, link->origin);
    qc_item_add_word(bytes, QC_ITEM_INT, (guint64)link->position);
    qc_item_add_text(bytes, QC_ITEM_TEXT, link->id);
    qc_item_add_text(bytes, QC_ITEM_TEXT, link->subject);
    if (link->order_us)
        qc_item_add_word(bytes, QC_ITEM_ORDER, (guint64)link->order_us);
    if (link->roster)
        qc_item_add_text(bytes, QC_ITEM_ROSTER, link->roster);
}

QcChainLink qc_chain_take_link(QcItemReader *reader, GBytes **previous)
{
    QcChainLink link = { 0 };
    if (qc_item_peek(reader) == QC_ITEM_WHOLE_HASH)
        link.whole_hash = qc_item_take_blob(reader, QC_ITEM_WHOLE_HASH);
    *previous = qc_item_take_blob(reader, QC_ITEM_BLOB);
    link.origin = qc_item_take_text(reader, QC_ITEM_TEXT);
    link.position = qc_item_take_word(reader, QC_ITEM_INT);
    link.id = qc_item_take_text(reader, QC_ITEM_TEXT);
    link.subject = qc_item_take_text(reader, QC_ITEM_TEXT);
    if (qc_item_peek(reader) == QC_ITEM_ORDER)
        link.order_us = qc_item_take_word(reader, QC_ITEM_ORDER);
    if (qc_item_peek(reader) == QC_ITEM_ROSTER)
        link.roster = qc_item_take_text(reader, QC_ITEM_ROSTER);
    QcItemReader ahead = *reader;
    link.kind = qc_chain_kind(qc_item_take_text(&ahead, QC_ITEM_ROW));
    return link;
}

GBytes *qc_chain_bytes(QcDb *db, const QcChainLink *link, GBytes *previous, GError **error)
{
    g_autoptr(GString) bytes = g_string_sized_new(8192);
    qc_chain_add_link(bytes, link, previous);
    for (guint table = 0; link->kind->tables[table]; table++) {
        g_autoptr(QcStatement) rows = qc_chain_rows(db, link->kind, table, link->entry);
        while (qc_statement_next(rows))
            qc_item_add_row(bytes, link->kind->tables[table], rows);
        if (!qc_statement_check(rows, error))
            return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&bytes));
}

GBytes *qc_chain_digest(GBytes *bytes)
{
    guint8 hash[QC_HASH_SIZE];
    start_sodium();
    crypto_generichash(hash, sizeof hash, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                       NULL, 0);
    return g_bytes_new(hash, sizeof hash);
}

GBytes *qc_chain_hash(QcDb *db, const QcChainLink *link, GBytes *previous, GError **error)
{
    g_autoptr(GBytes) bytes = qc_chain_bytes(db, link, previous, error);
    return bytes ? qc_chain_digest(bytes) : NULL;
}

gboolean qc_chain_append(QcDb *db, const QcChainLink *link, GBytes *hash, GError **error)
{
    gint64 chain = 0;
    GBytes *kept_hash = link->whole_hash ? hash : NULL;
    hash = link->whole_hash ?: hash;
    return qc_db_get_int(db, &chain, error,
                         "INSERT INTO chains (origin, own, length, head) VALUES (?1, 0, ?2, ?3) "
                         "ON CONFLICT DO UPDATE SET length = ?2, head = ?3 RETURNING chain",
                         link->origin, link->position, hash) &&
           qc_db_run(db, error,
                     "INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?)",
                     link->entry, chain, link->position, link->kind->table, link->id, link->subject,
                     hash, link->order_us, link->roster, kept_hash);
}

gboolean qc_chain_next_entry(QcDb *db, gint64 *entry, GError **error)
{
    /* Counting the chains too keeps a removed last record's number from being used again. */
    return qc_db_get_int(db, entry, error,
                         "SELECT 1 + max(coalesce((SELECT max(entry) FROM links), 0), "
                         "coalesce((SELECT sum(length) FROM chains), 0))");
}

/* A file that has been copied or moved starts a chain of its own, so copies can be merged later. */
static gboolean start_chain_if_new(QcDb *db, GError **error)
{
    g_autofree char *origin = g_uuid_string_random();
    return qc_db_run(db, error,
                     "INSERT INTO chains (origin, own, home, length, head) SELECT ?1, 1, ?2, 0, x''"
                     " WHERE NOT EXISTS (SELECT 1 FROM chains WHERE home = ?2)",
                     origin, db->home);
}

gboolean qc_chain_seal(QcDb *db, const char *table, gint64 entry, const char *id,
                       const char *subject, GError **error)
{
    g_return_val_if_fail(db->depth > 0, FALSE);
    if (!start_chain_if_new(db, error))
        return FALSE;
    /* Results take no role, and are too many to name the roster in each. */
    g_autoptr(QcStatement) row =
        qc_db_query(db,
                    "SELECT origin, length, head, " QC_LATEST_ORDER
                    ", iif(?2 = 'results', NULL, " QC_OWN_ROSTER ") FROM chains WHERE home = ?1",
                    db->home, table);
    qc_statement_next(row);
    if (!qc_statement_check(row, error))
        return FALSE;
    gint64 latest_us = MIN(qc_statement_int(row, 3), G_MAXINT64 - 1), now_us = g_get_real_time();
    g_autofree char *origin = qc_statement_dup(row, 0);
    g_autofree char *roster = qc_statement_dup(row, 4);
    g_autoptr(GBytes) previous = qc_statement_bytes(row, 2);
    QcChainLink link = { .entry = entry,
                         .position = qc_statement_int(row, 1) + 1,
                         .origin = origin,
                         .id = id,
                         .subject = subject,
                         .kind = qc_chain_kind(table),
                         .order_us = MAX(now_us, latest_us + 1),
                         .roster = roster };
    g_autoptr(GBytes) hash = qc_chain_hash(db, &link, previous, error);
    return hash && qc_chain_append(db, &link, hash, error);
}

GBytes *qc_text_hash(const char *text)
{
    guint8 hash[crypto_hash_sha256_BYTES];
    start_sodium();
    crypto_hash_sha256(hash, (const guint8 *)text, strlen(text));
    return g_bytes_new(hash, sizeof hash);
}

gboolean qc_db_store_text(QcDb *db, const char *text, GBytes **hash, GError **error)
{
    *hash = text ? qc_text_hash(text) : NULL;
    return !text || qc_db_run(db, error, "INSERT OR IGNORE INTO texts VALUES (?, ?)", *hash, text);
}

QcStamp qc_statement_stamp(QcStatement *statement, int column)
{
    return (QcStamp){ qc_statement_dup(statement, column), qc_statement_dup(statement, column + 1),
                      qc_statement_int(statement, column + 2),
                      (int)qc_statement_int(statement, column + 3) };
}
