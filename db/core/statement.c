#include "db/core/statement.h"

#include <math.h>

#include "db/core/connection.h"

#define MAX_COMPILED 256

struct QcStatement {
    QcDb *db;
    char *sql;
    sqlite3_stmt *handle;
    gboolean done;
    GError *error;
};

static int bind_bytes(sqlite3_stmt *handle, int index, GBytes *bytes)
{
    if (!bytes)
        return sqlite3_bind_null(handle, index);
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    return sqlite3_bind_blob64(handle, index, size ? data : "", size, SQLITE_TRANSIENT);
}

static int bind_value(sqlite3_stmt *handle, int index, const QcSqlValue *value)
{
    switch (value->type) {
    case QC_SQL_TEXT:
        return sqlite3_bind_text(handle, index, value->text, -1, SQLITE_TRANSIENT);
    case QC_SQL_REAL:
        return sqlite3_bind_double(handle, index, value->real);
    case QC_SQL_BYTES:
        return bind_bytes(handle, index, value->bytes);
    default:
        return sqlite3_bind_int64(handle, index, value->integer);
    }
}

QcStatement *qc_db_query_values(QcDb *db, const char *sql, const QcSqlValue *values)
{
    QcStatement *statement = g_new0(QcStatement, 1);
    statement->db = db;
    int status = SQLITE_OK;
    if (!g_hash_table_steal_extended(db->compiled, sql, (gpointer *)&statement->sql,
                                     (gpointer *)&statement->handle)) {
        statement->sql = g_strdup(sql);
        status = sqlite3_prepare_v3(db->handle, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                    &statement->handle, NULL);
    }
    int count = 0;
    for (; status == SQLITE_OK && values[count].type != QC_SQL_END; count++)
        status = bind_value(statement->handle, count + 1, &values[count]);
    if (status != SQLITE_OK)
        qc_db_fail(db, &statement->error);
    else if (count != sqlite3_bind_parameter_count(statement->handle))
        qc_fail(&statement->error, QC_ERROR_STORAGE, "too few values for %s", sql);
    return statement;
}

gboolean qc_statement_next(QcStatement *statement)
{
    QcDb *db = statement->db;
    if (statement->error || statement->done)
        return FALSE;
    /* After a full disk SQLite rolls back by itself. Going on would store half a record. */
    if (db->depth > 0 && sqlite3_get_autocommit(db->handle))
        return qc_fail(&statement->error, QC_ERROR_STORAGE,
                       "%s: the transaction was undone by an earlier failure", db->path);
    int status = sqlite3_step(statement->handle);
    statement->done = status != SQLITE_ROW;
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        qc_db_fail(db, &statement->error);
    return !statement->done;
}

gboolean qc_statement_check(const QcStatement *statement, GError **error)
{
    if (statement->error)
        g_propagate_error(error, g_error_copy(statement->error));
    return !statement->error;
}

void qc_statement_free(QcStatement *statement)
{
    if (!statement)
        return;
    GHashTable *compiled = statement->db->compiled;
    if (statement->handle) {
        sqlite3_reset(statement->handle);
        sqlite3_clear_bindings(statement->handle);
        if (g_hash_table_size(compiled) >= MAX_COMPILED)
            g_hash_table_remove_all(compiled);
        g_hash_table_replace(compiled, g_steal_pointer(&statement->sql), statement->handle);
    }
    g_clear_error(&statement->error);
    g_free(statement->sql);
    g_free(statement);
}

sqlite3_stmt *qc_statement_handle(QcStatement *statement)
{
    return statement->handle;
}

gboolean qc_statement_is_null(QcStatement *statement, int column)
{
    return sqlite3_column_type(statement->handle, column) == SQLITE_NULL;
}

const char *qc_statement_text(QcStatement *statement, int column)
{
    return (const char *)sqlite3_column_text(statement->handle, column);
}

char *qc_statement_dup(QcStatement *statement, int column)
{
    return g_strdup(qc_statement_text(statement, column));
}

gint64 qc_statement_int(QcStatement *statement, int column)
{
    return sqlite3_column_int64(statement->handle, column);
}

double qc_statement_double(QcStatement *statement, int column)
{
    return qc_statement_is_null(statement, column)
               ? NAN
               : sqlite3_column_double(statement->handle, column);
}

GBytes *qc_statement_bytes(QcStatement *statement, int column)
{
    if (qc_statement_is_null(statement, column))
        return NULL;
    const void *data = sqlite3_column_blob(statement->handle, column);
    return g_bytes_new(data, sqlite3_column_bytes(statement->handle, column));
}

guint qc_statement_word(QcStatement *statement, int column, const char *const *words)
{
    const char *text = qc_statement_text(statement, column);
    for (guint i = 0; words[i]; i++) {
        if (g_strcmp0(text, words[i]) == 0)
            return i;
    }
    if (!statement->error)
        qc_fail_because(&statement->error, QC_ERROR_STORAGE, QC_DB_DAMAGE,
                        "%s: a stored %s is not one that oledqc writes; run oledqc verify",
                        statement->db->path, sqlite3_column_name(statement->handle, column));
    return 0;
}

gboolean qc_statement_finish(QcStatement *statement, gint64 *value, GError **error)
{
    g_autoptr(QcStatement) owned = statement;
    gboolean has_row = qc_statement_next(owned);
    if (value)
        *value = has_row ? qc_statement_int(owned, 0) : 0;
    while (qc_statement_next(owned))
        continue;
    return qc_statement_check(owned, error);
}

gboolean qc_db_insert_values(QcDb *db, GError **error, const char *table, const char *columns,
                             const QcSqlValue *values)
{
    g_autoptr(GString) sql = g_string_sized_new(512);
    g_string_printf(sql, "INSERT INTO %s (%s) VALUES (?", table, columns);
    for (const char *comma = columns; (comma = strchr(comma, ',')); comma++)
        g_string_append(sql, ",?");
    g_string_append_c(sql, ')');
    return qc_statement_finish(qc_db_query_values(db, sql->str, values), NULL, error);
}

gint64 qc_db_changes(QcDb *db)
{
    return sqlite3_changes64(db->handle);
}

gint64 qc_db_last_rowid(QcDb *db)
{
    return sqlite3_last_insert_rowid(db->handle);
}

GPtrArray *qc_statement_strings(QcStatement *statement, GError **error)
{
    g_autoptr(GPtrArray) strings = g_ptr_array_new_with_free_func(g_free);
    while (qc_statement_next(statement))
        g_ptr_array_add(strings, qc_statement_dup(statement, 0));
    return qc_statement_check(statement, error) ? g_steal_pointer(&strings) : NULL;
}
