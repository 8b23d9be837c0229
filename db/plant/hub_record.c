#include "db/plant/hub_record.h"

#include <glib/gi18n.h>

#include "db/chain/merge.h"

gboolean qc_record_row_take(QcItemReader *reader, QcRecordRow *row)
{
    if (qc_item_peek(reader) == QC_ITEM_NONE)
        return FALSE;
    row->table = qc_item_take_text(reader, QC_ITEM_ROW);
    for (row->count = 0; row->count < QC_ROW_COLUMNS && qc_item_peek(reader) == QC_ITEM_COLUMN;
         row->count++) {
        row->names[row->count] = qc_item_take_text(reader, QC_ITEM_COLUMN);
        row->values[row->count] = qc_item_take_value(reader);
    }
    return !reader->broken;
}

QcSqlValue qc_record_row_get(const QcRecordRow *row, const char *column)
{
    for (guint i = 0; i < row->count; i++)
        if (row->names[i][0] == column[0] && g_str_equal(row->names[i], column))
            return row->values[i];
    return (QcSqlValue){ QC_SQL_END };
}

static const char *text_of(const QcRecordRow *row, const char *column)
{
    QcSqlValue value = qc_record_row_get(row, column);
    return value.type == QC_SQL_TEXT ? value.text : NULL;
}

static GBytes *bytes_of(const QcRecordRow *row, const char *column)
{
    QcSqlValue value = qc_record_row_get(row, column);
    return value.type == QC_SQL_BYTES ? value.bytes : NULL;
}

static void read_facts(QcHubRecord *record)
{
    const QcRecordRow *row = &record->row;
    QcSqlValue flag = qc_record_row_get(row, "simulated");
    const char *history = text_of(row, "history");
    record->texts[0] = bytes_of(row, "profile_hash");
    record->texts[1] = bytes_of(row, "sequence_hash");
    if (flag.type == QC_SQL_INT)
        record->simulated = flag.integer != 0;
    else if (history)
        record->simulated = g_str_has_prefix(history, "simulated\t");
    else if (qc_hub_record_is_placeholder(record))
        record->simulated = TRUE;
    else
        record->about = text_of(row, "lot_id") ?: text_of(row, "result_id");
}

QcHubRecord *qc_hub_record_read(GBytes *bytes)
{
    g_autoptr(QcHubRecord) record = g_new0(QcHubRecord, 1);
    record->bytes = g_bytes_ref(bytes);
    record->reader = qc_item_reader(bytes);
    record->link = qc_chain_take_link(&record->reader, &record->previous);
    if (!record->link.kind || !qc_record_row_take(&record->reader, &record->row))
        return NULL;
    record->hash =
        record->link.whole_hash ? g_bytes_ref(record->link.whole_hash) : qc_chain_digest(bytes);
    read_facts(record);
    return g_steal_pointer(&record);
}

void qc_hub_record_free(QcHubRecord *record)
{
    if (!record)
        return;
    g_bytes_unref(record->hash);
    qc_item_reader_clear(&record->reader);
    g_bytes_unref(record->bytes);
    g_free(record);
}

gboolean qc_hub_record_is_placeholder(const QcHubRecord *record)
{
    return g_str_equal(record->link.kind->table, "withheld");
}

static void add_text_column(GString *bytes, const char *name, const char *text)
{
    qc_item_add_text(bytes, QC_ITEM_COLUMN, name);
    qc_item_add_text(bytes, QC_ITEM_TEXT, text);
}

static void add_zero_column(GString *bytes, const char *name)
{
    qc_item_add_text(bytes, QC_ITEM_COLUMN, name);
    qc_item_add_word(bytes, QC_ITEM_INT, 0);
}

GBytes *qc_hub_record_abridged(GBytes *summary, GBytes *hash, const char *not_run)
{
    GString *bytes = g_string_new(NULL);
    qc_item_add(bytes, QC_ITEM_WHOLE_HASH, g_bytes_get_data(hash, NULL), g_bytes_get_size(hash));
    g_string_append_len(bytes, g_bytes_get_data(summary, NULL), (gssize)g_bytes_get_size(summary));
    if (*not_run) {
        qc_item_add_text(bytes, QC_ITEM_ROW, "measurements");
        add_zero_column(bytes, "position");
        add_text_column(bytes, "name", not_run);
        add_text_column(bytes, "result", "not_run");
        add_zero_column(bytes, "marginal");
        add_zero_column(bytes, "typed");
    }
    return g_string_free_to_bytes(bytes);
}

GBytes *qc_hub_record_placeholder(const QcHubRecord *record)
{
    GString *bytes = g_string_new(NULL);
    QcChainLink link = record->link;
    link.subject = "";
    link.roster = NULL;
    link.whole_hash = record->hash;
    qc_chain_add_link(bytes, &link, record->previous);
    qc_item_add_text(bytes, QC_ITEM_ROW, "withheld");
    add_text_column(bytes, "id", link.id);
    return g_string_free_to_bytes(bytes);
}

gboolean qc_hub_record_look_up(QcHubRecord *record, QcDb *db, GError **error)
{
    gint64 simulated = record->simulated;
    gboolean read =
        !record->about ||
        qc_db_get_int(db, &simulated, error,
                      "SELECT coalesce((SELECT simulated FROM lots WHERE id = ?1), (SELECT "
                      "simulated FROM results WHERE id = ?1), (SELECT 1 FROM withheld WHERE id = "
                      "?1), ?2)",
                      record->about, record->simulated);
    record->simulated = simulated != 0;
    return read;
}

GBytes *qc_hub_hash_here(QcDb *db, const char *origin, gint64 position, GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db, "SELECT hash FROM chains JOIN links USING (chain) WHERE origin = ? AND position = ?",
        origin, position);
    if (qc_statement_next(row))
        return qc_statement_bytes(row, 0);
    return qc_statement_check(row, error) ? g_bytes_new(NULL, 0) : NULL;
}

QcHubRecord *qc_hub_record_load(QcDb *db, const char *origin, gint64 position, GError **error)
{
    g_autoptr(GPtrArray) found = qc_db_chain_export(db, origin, position - 1, 1, error);
    g_autoptr(GBytes) hash = found ? qc_hub_hash_here(db, origin, position, error) : NULL;
    if (!hash)
        return NULL;
    g_autoptr(QcHubRecord) record = found->len > 0 ? qc_hub_record_read(found->pdata[0]) : NULL;
    if (record && g_bytes_equal(record->hash, hash))
        return qc_hub_record_look_up(record, db, error) ? g_steal_pointer(&record) : NULL;
    qc_fail(error, QC_ERROR_REFUSED,
            _("record %lld of the chain %s was edited or removed in this database, so the hub "
              "does not get it; run oledqc verify"),
            (long long)position, origin);
    return NULL;
}
