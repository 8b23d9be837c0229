#include "db/chain/merge.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"
#include "db/core/connection.h"
#include "db/lots/tally.h"

static gboolean copy_row(QcDb *db, const char *table, QcStatement *row, gint64 entry,
                         GError **error)
{
    sqlite3_stmt *from = qc_statement_handle(row);
    int count = sqlite3_column_count(from);
    g_autoptr(GString) columns = g_string_new("entry");
    g_autoptr(GPtrArray) blobs = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autofree QcSqlValue *values = g_new0(QcSqlValue, count + 1);
    values[0] = QC_SQL_VALUE(entry);
    for (int column = 1; column < count; column++) {
        int type = sqlite3_column_type(from, column);
        g_string_append_printf(columns, ",%s", sqlite3_column_name(from, column));
        if (type == SQLITE_BLOB)
            g_ptr_array_add(blobs, qc_statement_bytes(row, column));
        values[column] = type == SQLITE_BLOB      ? qc_sql_bytes(blobs->pdata[blobs->len - 1])
                         : type == SQLITE_INTEGER ? QC_SQL_VALUE(qc_statement_int(row, column))
                         : type == SQLITE_FLOAT   ? QC_SQL_VALUE(qc_statement_double(row, column))
                                                  : QC_SQL_VALUE(qc_statement_text(row, column));
    }
    return qc_db_insert_values(db, error, table, columns->str, values);
}

static gboolean copy_rows(QcDb *db, const char *table, QcStatement *rows, gint64 entry,
                          GError **error)
{
    while (qc_statement_next(rows)) {
        if (!copy_row(db, table, rows, entry, error))
            return FALSE;
    }
    return qc_statement_check(rows, error);
}

static gboolean copy_record(QcDb *db, QcDb *source, const QcChainLink *link, GBytes *hash,
                            GError **error)
{
    gint64 entry = 0;
    if (!qc_chain_next_entry(db, &entry, error))
        return FALSE;
    for (guint table = 0; link->kind->tables[table]; table++) {
        g_autoptr(QcStatement) rows = qc_chain_rows(source, link->kind, table, link->entry);
        if (!copy_rows(db, link->kind->tables[table], rows, entry, error))
            return FALSE;
    }
    return qc_db_run(db, error,
                     "INSERT INTO chains (origin, own, length, head) VALUES (?1, 0, ?2, ?3) "
                     "ON CONFLICT DO UPDATE SET length = ?2, head = ?3",
                     link->origin, link->position, hash) &&
           qc_db_run(
               db, error,
               "INSERT INTO links SELECT ?, chain, ?, ?, ?, ?, ? FROM chains WHERE origin = ?",
               entry, link->position, link->kind->table, link->id, link->subject, hash,
               link->origin);
}

/* Whether @db has the link. The same place with another hash is a fork. */
static gboolean find_link(QcDb *db, const QcChainLink *link, GBytes *hash, gboolean *found,
                          GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT hash = ? FROM chains JOIN links USING (chain) WHERE origin = ? AND position = ?",
        hash, link->origin, link->position);
    *found = qc_statement_next(row);
    if (*found && !qc_statement_int(row, 0))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("its %s \"%s\" stands where this database has another record: one of the "
                         "two was rewritten, or was replaced by an older copy of itself"),
                       link->kind->noun, link->subject);
    return qc_statement_check(row, error);
}

static gboolean copy_records(QcDb *db, QcDb *source, guint64 *added, GError **error)
{
    g_autoptr(QcStatement) rows = qc_chain_links(source);
    while (qc_statement_next(rows)) {
        g_autoptr(GBytes) hash = NULL;
        QcChainLink link = qc_chain_read_link(rows, &hash);
        gboolean found = FALSE;
        if (!find_link(db, &link, hash, &found, error) ||
            (!found && !copy_record(db, source, &link, hash, error)))
            return FALSE;
        *added += !found;
    }
    return qc_statement_check(rows, error);
}

static gboolean copy_texts(QcDb *db, QcDb *source, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(source, "SELECT text FROM texts");
    while (qc_statement_next(rows)) {
        g_autoptr(GBytes) hash = NULL;
        if (!qc_db_store_text(db, qc_statement_text(rows, 0), &hash, error))
            return FALSE;
    }
    return qc_statement_check(rows, error);
}

static gboolean recount_lots(QcDb *db, gint64 first_entry, GError **error)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT lot_id FROM lot_events WHERE entry >= ?1 UNION "
        "SELECT lot_id FROM results WHERE entry >= ?1 UNION "
        "SELECT lot_id FROM voids JOIN results r ON r.id = result_id WHERE voids.entry >= ?1",
        first_entry);
    g_autoptr(GPtrArray) ids = qc_statement_strings(rows, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        if (!qc_tally_rebuild(db, ids->pdata[i], error))
            return FALSE;
    }
    return ids != NULL;
}

gboolean qc_db_merge(QcDb *db, QcDb *source, guint64 *added, GError **error)
{
    gint64 first_entry = 0;
    *added = 0;
    return qc_chain_next_entry(db, &first_entry, error) && copy_records(db, source, added, error) &&
           copy_texts(db, source, error) && recount_lots(db, first_entry, error);
}
