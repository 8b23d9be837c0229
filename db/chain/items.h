/* A record's hashed bytes: a run of items, each a type letter, a 32-bit size and that many bytes,
 * with all numbers big-endian. So no two records give the same bytes, and the bytes give the record
 * back. In order: the previous hash, origin, position, id and subject; the order and the roster if
 * the link has them; then each row, as its table and a name and value for each column not NULL.
 * A partial record starts with the hash of the whole one. */
#pragma once

#include "db/core/statement.h"

#define QC_ROW_COLUMNS 100

typedef enum {
    QC_ITEM_NONE = 0,
    QC_ITEM_BLOB = 'b',
    QC_ITEM_TEXT = 's',
    QC_ITEM_INT = 'i',
    QC_ITEM_REAL = 'f',
    QC_ITEM_ORDER = 'o',
    QC_ITEM_ROSTER = 'a',
    QC_ITEM_WHOLE_HASH = 'h',
    QC_ITEM_ROW = 'r',
    QC_ITEM_COLUMN = 'c',
} QcItemType;

/* Makes room for @size more bytes, without a call where there is some. They are not terminated. */
static inline char *qc_string_grow(GString *out, gsize size)
{
    if (out->len + size < out->allocated_len)
        out->len += size;
    else
        g_string_set_size(out, out->len + size);
    return out->str + out->len - size;
}

void qc_item_add(GString *out, QcItemType type, const void *bytes, gsize size);
void qc_item_add_text(GString *out, QcItemType type, const char *text);
void qc_item_add_word(GString *out, QcItemType type, guint64 word);
/* The current row of @rows, without its first column, the entry. */
void qc_item_add_row(GString *out, const char *table, QcStatement *rows);

/* Reads items in turn, and owns what it returns. Taking one of another type than the next, or one
 * that is cut short, sets `broken` and gives "", 0 or no bytes. */
typedef struct {
    const guint8 *next;
    gsize left;
    gboolean broken;
    GStringChunk *texts;
    GPtrArray *blobs;
} QcItemReader;

/* Borrows @bytes. */
QcItemReader qc_item_reader(GBytes *bytes);
void qc_item_reader_clear(QcItemReader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcItemReader, qc_item_reader_clear)

/* QC_ITEM_NONE at the end, and once broken. */
QcItemType qc_item_peek(const QcItemReader *reader);
const char *qc_item_take_text(QcItemReader *reader, QcItemType type);
gint64 qc_item_take_word(QcItemReader *reader, QcItemType type);
GBytes *qc_item_take_blob(QcItemReader *reader, QcItemType type);
/* A column's value, of any type. */
QcSqlValue qc_item_take_value(QcItemReader *reader);
