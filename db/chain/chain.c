#include "db/chain/chain.h"

#include <sodium.h>

#include "db/core/connection.h"

/* Parts are hashed in this order, so a new one goes last. */
/* clang-format off */
const QcChainKind qc_chain_kinds[] = {
    { "results", "result", { "results", "measurements", "defects", "steps", "attachments" } },

    { "voids", "void", { "voids" } },

    { "lots", "lot", { "lots", "lot_references", "lot_boxes" } },

    { "lot_events", "lot event", { "lot_events", "lot_plans" } },

    { "switching_events", "switching event", { "switching_events" } },

    { "documents", "document", { "documents" } },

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

/* Every item carries its type and size, so no two records give the same bytes. */
static void add_item(GString *message, char type, const void *bytes, gsize size)
{
    guint32 size_be = GUINT32_TO_BE((guint32)size);
    g_string_append_c(message, type);
    g_string_append_len(message, (const char *)&size_be, sizeof size_be);
    if (size > 0)
        g_string_append_len(message, bytes, (gssize)size);
}

static void add_text(GString *message, char type, const char *text)
{
    add_item(message, type, text, text ? strlen(text) : 0);
}

static void add_word(GString *message, char type, guint64 word)
{
    guint64 word_be = GUINT64_TO_BE(word);
    add_item(message, type, &word_be, sizeof word_be);
}

static void add_column(GString *message, sqlite3_stmt *row, int column)
{
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_NULL)
        return;
    add_text(message, 'c', sqlite3_column_name(row, column));
    if (type == SQLITE_INTEGER) {
        add_word(message, 'i', (guint64)sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        union {
            double real;
            guint64 bits;
        } value = { sqlite3_column_double(row, column) };
        add_word(message, 'f', value.bits);
    } else {
        const void *bytes = sqlite3_column_blob(row, column);
        add_item(message, type == SQLITE_TEXT ? 's' : 'b', bytes,
                 sqlite3_column_bytes(row, column));
    }
}

QcStatement *qc_chain_links(QcDb *db)
{
    return qc_db_query(db, "SELECT entry, position, origin, id, subject, kind, hash FROM links "
                           "LEFT JOIN chains USING (chain) ORDER BY entry");
}

QcChainLink qc_chain_read_link(QcStatement *links, GBytes **hash)
{
    *hash = qc_statement_bytes(links, 6);
    return (QcChainLink){ qc_statement_int(links, 0),  qc_statement_int(links, 1),
                          qc_statement_text(links, 2), qc_statement_text(links, 3),
                          qc_statement_text(links, 4), qc_chain_kind(qc_statement_text(links, 5)) };
}

QcStatement *qc_chain_rows(QcDb *db, const QcChainKind *kind, guint table, gint64 entry)
{
    g_autofree char *sql = g_strconcat("SELECT * FROM ", kind->tables[table], " WHERE entry = ?",
                                       table > 0 ? " ORDER BY position" : "", NULL);
    return qc_db_query(db, sql, entry);
}

GBytes *qc_chain_hash(QcDb *db, const QcChainLink *link, GBytes *previous, GError **error)
{
    g_autoptr(GString) message = g_string_sized_new(8192);
    add_item(message, 'b', g_bytes_get_data(previous, NULL), g_bytes_get_size(previous));
    add_text(message, 's', link->origin);
    add_word(message, 'i', (guint64)link->position);
    add_text(message, 's', link->id);
    add_text(message, 's', link->subject);
    for (guint table = 0; link->kind->tables[table]; table++) {
        g_autoptr(QcStatement) rows = qc_chain_rows(db, link->kind, table, link->entry);
        while (qc_statement_next(rows)) {
            sqlite3_stmt *row = qc_statement_handle(rows);
            add_text(message, 'r', link->kind->tables[table]);
            /* Column 0 is the entry. */
            for (int column = 1; column < sqlite3_column_count(row); column++)
                add_column(message, row, column);
        }
        if (!qc_statement_check(rows, error))
            return NULL;
    }
    guint8 hash[QC_HASH_SIZE];
    start_sodium();
    crypto_generichash(hash, sizeof hash, (const guint8 *)message->str, message->len, NULL, 0);
    return g_bytes_new(hash, sizeof hash);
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
    g_autoptr(QcStatement) row =
        qc_db_query(db, "SELECT chain, origin, length, head FROM chains WHERE home = ?", db->home);
    qc_statement_next(row);
    if (!qc_statement_check(row, error))
        return FALSE;
    gint64 chain = qc_statement_int(row, 0);
    QcChainLink link = { .entry = entry,
                         .position = qc_statement_int(row, 2) + 1,
                         .origin = qc_statement_text(row, 1),
                         .id = id,
                         .subject = subject,
                         .kind = qc_chain_kind(table) };
    g_autoptr(GBytes) previous = qc_statement_bytes(row, 3);
    g_autoptr(GBytes) hash = qc_chain_hash(db, &link, previous, error);
    return hash &&
           qc_db_run(db, error, "INSERT INTO links VALUES (?, ?, ?, ?, ?, ?, ?)", entry, chain,
                     link.position, table, id, subject, hash) &&
           qc_db_run(db, error, "UPDATE chains SET length = ?, head = ? WHERE chain = ?",
                     link.position, hash, chain);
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
