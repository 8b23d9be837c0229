/* The hash chain, for the files of db/. A record is one row of a chained table and its rows in that
 * table's parts, all under one `entry`. Its hash covers the previous record's hash and every column
 * of those rows, as read back from the file. */
#pragma once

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
} QcChainLink;

/* All links in the order of arrival, and the one at a row of them. Its strings are borrowed; its
 * origin or kind is NULL if the file has been tampered with. */
QcStatement *qc_chain_links(QcDb *db);
QcChainLink qc_chain_read_link(QcStatement *links, GBytes **hash);

/* The hash that @link should have. @previous is empty for a chain's first link. */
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
