/* What an exchange needs to know of a record, read from its hashed bytes (db/chain/items.h). */
#pragma once

#include "db/chain/chain.h"

#define QC_HUB_TEXT_COUNT 2

/* One row of a record. Its names and values are the reader's. */
typedef struct {
    const char *table;
    guint count;
    const char *names[QC_ROW_COLUMNS];
    QcSqlValue values[QC_ROW_COLUMNS];
} QcRecordRow;

/* FALSE after the last row, or once @reader is broken. */
gboolean qc_record_row_take(QcItemReader *reader, QcRecordRow *row);
/* Of the type QC_SQL_END if the row has no such column. */
QcSqlValue qc_record_row_get(const QcRecordRow *row, const char *column);

typedef struct {
    GBytes *bytes;
    QcItemReader reader; /* at the first of its parts */
    QcChainLink link;
    GBytes *previous, *hash; /* the latter is the whole record's, also for a partial one */
    QcRecordRow row;
    GBytes *texts[QC_HUB_TEXT_COUNT]; /* the keys of its profile and sequence, or NULL */
    /* A void or a lot's event is simulated if what it is about is. That is the id of this, and
     * `simulated` is then for the caller to set. */
    const char *about;
    gboolean simulated;
} QcHubRecord;

/* References @bytes. NULL if they are no record. */
QcHubRecord *qc_hub_record_read(GBytes *bytes);
void qc_hub_record_free(QcHubRecord *record);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcHubRecord, qc_hub_record_free)

gboolean qc_hub_record_is_placeholder(const QcHubRecord *record);
/* The bytes of a placeholder: they keep @record's place in its chain, and nothing of its content.
 */
GBytes *qc_hub_record_placeholder(const QcHubRecord *record);
/* The bytes of a partial record, from the @summary that comes before the parts of the one with
 * @hash. @not_run, unless empty, is kept as its one measurement, for the caveat's sake. */
GBytes *qc_hub_record_abridged(GBytes *summary, GBytes *hash, const char *not_run);
/* Sets `simulated` by what it is about, if @db has that. */
gboolean qc_hub_record_look_up(QcHubRecord *record, QcDb *db, GError **error) QC_MUST_CHECK;
/* This database's record at @position of a chain, looked up. */
QcHubRecord *qc_hub_record_load(QcDb *db, const char *origin, gint64 position, GError **error);
/* The hash that this database's link at @position holds. */
GBytes *qc_hub_hash_here(QcDb *db, const char *origin, gint64 position, GError **error);
