#include "db/chain/merge.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"
#include "db/core/connection.h"
#include "db/lots/tally.h"

static char *insert_sql(const char *table, sqlite3_stmt *row)
{
    GString *sql = g_string_new("INSERT INTO ");
    g_string_append_printf(sql, "%s VALUES (?", table);
    for (int column = 1; column < sqlite3_column_count(row); column++)
        g_string_append(sql, ", ?");
    return g_string_free(g_string_append_c(sql, ')'), FALSE);
}

/* Both files have one version, so their columns are in the same order. */
static gboolean copy_rows(QcDb *db, const char *table, QcStatement *rows, gint64 entry,
                          GError **error)
{
    while (qc_statement_next(rows)) {
        sqlite3_stmt *from = qc_statement_handle(rows);
        g_autofree char *sql = insert_sql(table, from);
        g_autoptr(QcStatement) insert = qc_db_query(db, sql, "l", entry);
        if (!qc_statement_check(insert, error))
            return FALSE;
        for (int column = 1; column < sqlite3_column_count(from); column++) {
            if (sqlite3_bind_value(qc_statement_handle(insert), column + 1,
                                   sqlite3_column_value(from, column)) != SQLITE_OK)
                return qc_db_fail(db, error);
        }
        qc_statement_next(insert);
        if (!qc_statement_check(insert, error))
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
                     "slb", link->origin, link->position, hash) &&
           qc_db_run(
               db, error,
               "INSERT INTO links SELECT ?, chain, ?, ?, ?, ?, ? FROM chains WHERE origin = ?",
               "llsssbs", entry, link->position, link->kind->table, link->id, link->subject, hash,
               link->origin);
}

/* Whether @db has the link. The same place with another hash is a fork. */
static gboolean find_link(QcDb *db, const QcChainLink *link, GBytes *hash, gboolean *found,
                          GError **error)
{
    g_autoptr(QcStatement) row = qc_db_query(
        db,
        "SELECT hash = ? FROM chains JOIN links USING (chain) WHERE origin = ? AND position = ?",
        "bsl", hash, link->origin, link->position);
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
    g_autoptr(QcStatement) rows = qc_db_query(source, "SELECT text FROM texts", "");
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
        "l", first_entry);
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
