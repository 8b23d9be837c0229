#include "db/chain/items.h"

#include "db/core/connection.h"

#define HEAD_SIZE 5

typedef union {
    double real;
    guint64 bits;
} Real;

void qc_item_add(GString *out, QcItemType type, const void *bytes, gsize size)
{
    guint32 size_be = GUINT32_TO_BE((guint32)size);
    char *item = qc_string_grow(out, HEAD_SIZE + size);
    item[0] = (char)type;
    memcpy(item + 1, &size_be, sizeof size_be);
    if (size > 0)
        memcpy(item + HEAD_SIZE, bytes, size);
}

void qc_item_add_text(GString *out, QcItemType type, const char *text)
{
    qc_item_add(out, type, text, text ? strlen(text) : 0);
}

void qc_item_add_word(GString *out, QcItemType type, guint64 word)
{
    guint64 word_be = GUINT64_TO_BE(word);
    qc_item_add(out, type, &word_be, sizeof word_be);
}

static void add_column(GString *out, sqlite3_stmt *row, int column)
{
    int type = sqlite3_column_type(row, column);
    if (type == SQLITE_NULL)
        return;
    qc_item_add_text(out, QC_ITEM_COLUMN, sqlite3_column_name(row, column));
    if (type == SQLITE_INTEGER) {
        qc_item_add_word(out, QC_ITEM_INT, (guint64)sqlite3_column_int64(row, column));
    } else if (type == SQLITE_FLOAT) {
        qc_item_add_word(out, QC_ITEM_REAL, (Real){ sqlite3_column_double(row, column) }.bits);
    } else {
        const void *bytes = sqlite3_column_blob(row, column);
        qc_item_add(out, type == SQLITE_TEXT ? QC_ITEM_TEXT : QC_ITEM_BLOB, bytes,
                    sqlite3_column_bytes(row, column));
    }
}

void qc_item_add_row(GString *out, const char *table, QcStatement *rows)
{
    sqlite3_stmt *row = qc_statement_handle(rows);
    qc_item_add_text(out, QC_ITEM_ROW, table);
    for (int column = 1; column < sqlite3_column_count(row); column++)
        add_column(out, row, column);
}

QcItemReader qc_item_reader(GBytes *bytes)
{
    return (QcItemReader){ .next = g_bytes_get_data(bytes, NULL),
                           .left = g_bytes_get_size(bytes),
                           .texts = g_string_chunk_new(4096),
                           .blobs = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref) };
}

void qc_item_reader_clear(QcItemReader *reader)
{
    g_string_chunk_free(reader->texts);
    g_ptr_array_unref(reader->blobs);
}

QcItemType qc_item_peek(const QcItemReader *reader)
{
    return reader->broken || reader->left == 0 ? QC_ITEM_NONE : reader->next[0];
}

static const void *take(QcItemReader *reader, QcItemType type, gsize *size)
{
    guint32 size_be = 0;
    reader->broken = qc_item_peek(reader) != type || reader->left < HEAD_SIZE;
    if (!reader->broken)
        memcpy(&size_be, reader->next + 1, sizeof size_be);
    reader->broken = reader->broken || GUINT32_FROM_BE(size_be) > reader->left - HEAD_SIZE;
    *size = reader->broken ? 0 : GUINT32_FROM_BE(size_be);
    if (reader->broken)
        return "";
    reader->next += HEAD_SIZE + *size;
    reader->left -= HEAD_SIZE + *size;
    return reader->next - *size;
}

const char *qc_item_take_text(QcItemReader *reader, QcItemType type)
{
    gsize size = 0;
    const char *text = take(reader, type, &size);
    return g_string_chunk_insert_len(reader->texts, text, (gssize)size);
}

gint64 qc_item_take_word(QcItemReader *reader, QcItemType type)
{
    gsize size = 0;
    guint64 word_be = 0;
    const void *bytes = take(reader, type, &size);
    if (size == sizeof word_be)
        memcpy(&word_be, bytes, size);
    else
        reader->broken = TRUE;
    return (gint64)GUINT64_FROM_BE(word_be);
}

GBytes *qc_item_take_blob(QcItemReader *reader, QcItemType type)
{
    gsize size = 0;
    const void *bytes = take(reader, type, &size);
    GBytes *blob = g_bytes_new_static(bytes, size);
    g_ptr_array_add(reader->blobs, blob);
    return blob;
}

QcSqlValue qc_item_take_value(QcItemReader *reader)
{
    switch (qc_item_peek(reader)) {
    case QC_ITEM_INT:
        return qc_sql_integer(qc_item_take_word(reader, QC_ITEM_INT));
    case QC_ITEM_REAL:
        return qc_sql_real((Real){ .bits = (guint64)qc_item_take_word(reader, QC_ITEM_REAL) }.real);
    case QC_ITEM_BLOB:
        return qc_sql_bytes(qc_item_take_blob(reader, QC_ITEM_BLOB));
    default:
        return qc_sql_text(qc_item_take_text(reader, QC_ITEM_TEXT));
    }
}
