/* The hash chain, for the files of db/. A record is one row of a chained table and its rows in that
 * table's parts, all under one `entry`. Its hash covers the previous record's hash and every column
 * of those rows, as read back from the file. */
#pragma once

#include "db/chain/items.h"
#include "db/chain/stamp.h"
#include "db/core/statement.h"

#define QC_HASH_SIZE 32

typedef struct {
    const char *table;
    const char *noun;       /* "result", for messages */
    const char *tables[12]; /* itself, then its parts; NULL-terminated */
} QcChainKind;

/* Ends with a NULL table. */
extern const QcChainKind qc_chain_kinds[];
/* NULL if @table is none of them. */
const QcChainKind *qc_chain_kind(const char *table);
/* Whether rows of @table are never changed or removed. */
gboolean qc_chain_covers(const char *table);

/* Inside one transaction: take an entry, insert the record's rows under it, and seal it. */
gboolean qc_chain_next_entry(QcDb *db, gint64 *entry, GError **error) QC_MUST_CHECK;
gboolean qc_chain_seal(QcDb *db, const char *table, gint64 entry, const char *id,
                       const char *subject, GError **error) QC_MUST_CHECK;

typedef struct {
    gint64 entry, position;
    const char *origin, *id, *subject;
    const QcChainKind *kind;
    gint64 order_us;    /* later than that of each record that its station held; 0 in schema 1 */
    const char *roster; /* names the set of accounts that was in force, or NULL */
    /* NULL unless the record is partial: a placeholder, or a pass without its parts. This is then
     * the whole record's hash, on which the chain goes on, and which nothing here can check. */
    GBytes *whole_hash;
} QcChainLink;

/* The start of a record's bytes. Taking it leaves @reader at the first row; the kind is NULL if the
 * bytes are no record. */
void qc_chain_add_link(GString *bytes, const QcChainLink *link, GBytes *previous);
QcChainLink qc_chain_take_link(QcItemReader *reader, GBytes **previous);

/* SQL for the roster of this database: the id of the document of its first account. */
#define QC_OWN_ROSTER                                                                              \
    "(SELECT d.id FROM documents d CROSS JOIN links USING (entry) CROSS JOIN chains USING "        \
    "(chain) "                                                                                     \
    "WHERE d.kind = 'account' AND own ORDER BY chain, position LIMIT 1)"

/* SQL for the highest order_us of any link. */
#define QC_LATEST_ORDER                                                                            \
    "(SELECT max(l.order_us) FROM chains c CROSS JOIN links l ON l.chain = c.chain "               \
    "AND l.position = c.length)"

/* The links of the chain @origin from position @first on, or with NULL those of every chain. */
QcStatement *qc_chain_links(QcDb *db, const char *origin, gint64 first);
/* The link at a row of those. Its strings are borrowed; its origin or kind is NULL if the file has
 * been tampered with. */
QcChainLink qc_chain_read_link(QcStatement *links, GBytes **hash);
/* What qc_chain_hash() should give for the link at that row. */
GBytes *qc_chain_kept_hash(QcStatement *links);
/* Stores @link, whose bytes have @hash, as the new end of its chain. */
gboolean qc_chain_append(QcDb *db, const QcChainLink *link, GBytes *hash, GError **error)
    QC_MUST_CHECK;

/* The bytes that @link's hash covers (db/chain/items.h), and that hash. @previous is the hash
 * before it, and empty for a chain's first link. */
GBytes *qc_chain_bytes(QcDb *db, const QcChainLink *link, GBytes *previous, GError **error);
GBytes *qc_chain_digest(GBytes *bytes);
GBytes *qc_chain_hash(QcDb *db, const QcChainLink *link, GBytes *previous, GError **error);
/* The record's rows in one of its tables, in order. */
QcStatement *qc_chain_rows(QcDb *db, const QcChainKind *kind, guint table, gint64 entry);

/* The key of a text in the table `texts`. */
GBytes *qc_text_hash(const char *text);
/* Stores @text if it is new. @hash becomes NULL if @text is. */
gboolean qc_db_store_text(QcDb *db, const char *text, GBytes **hash, GError **error) QC_MUST_CHECK;

/* Reads station, who, time_us and utc_offset_s from @column on. */
QcStamp qc_statement_stamp(QcStatement *statement, int column);
/* The arguments for those four columns. */
#define QC_STAMP_VALUES(stamp)                                                                     \
    (stamp)->station, (stamp)->who, (stamp)->time_us, (stamp)->utc_offset_s
