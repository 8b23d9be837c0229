/* SQL statements, for the files of db/ only. A statement keeps its first error until asked:
 *
 *     g_autoptr(QcStatement) rows = qc_db_query(db, "SELECT a FROM t WHERE b = ?", b);
 *     while (qc_statement_next(rows))
 *         use(qc_statement_text(rows, 0));
 *     return qc_statement_check(rows, error);
 */
#pragma once

#include "db/core/db.h"
#include "db/core/value.h"

typedef struct QcStatement QcStatement;

/* Never NULL. @sql is compiled once per connection, and must have a parameter for each value. The
 * values are copied. */
QcStatement *qc_db_query_values(QcDb *db, const char *sql, const QcSqlValue *values);
#define qc_db_query(db, sql, ...) qc_db_query_values(db, sql, QC_SQL_VALUES(__VA_ARGS__))
/* FALSE after the last row or an error. */
gboolean qc_statement_next(QcStatement *statement);
gboolean qc_statement_check(const QcStatement *statement, GError **error) QC_MUST_CHECK;
void qc_statement_free(QcStatement *statement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcStatement, qc_statement_free)

/* Columns count from 0. SQL's NULL reads as NULL, 0 or NAN. */
gboolean qc_statement_is_null(QcStatement *statement, int column);
/* Borrowed until the next row. */
const char *qc_statement_text(QcStatement *statement, int column);
char *qc_statement_dup(QcStatement *statement, int column);
gint64 qc_statement_int(QcStatement *statement, int column);
double qc_statement_double(QcStatement *statement, int column);
GBytes *qc_statement_bytes(QcStatement *statement, int column);
/* The index of the column's text in the NULL-terminated @words. Any other text gives 0 and fails
 * the statement. */
guint qc_statement_word(QcStatement *statement, int column, const char *const *words);

/* The first column of all remaining rows. */
GPtrArray *qc_statement_strings(QcStatement *statement, GError **error);

/* Runs @statement to its end and frees it. @value, unless NULL, gets the first column of the first
 * row, or 0 if there is none. */
gboolean qc_statement_finish(QcStatement *statement, gint64 *value, GError **error) QC_MUST_CHECK;
#define qc_db_run(db, error, ...) qc_statement_finish(qc_db_query(db, __VA_ARGS__), NULL, error)
#define qc_db_get_int(db, value, error, ...)                                                       \
    qc_statement_finish(qc_db_query(db, __VA_ARGS__), value, error)
/* Adds a row to @table; @columns names one for each value, between commas. */
gboolean qc_db_insert_values(QcDb *db, GError **error, const char *table, const char *columns,
                             const QcSqlValue *values) QC_MUST_CHECK;
#define qc_db_insert(db, error, table, columns, ...)                                               \
    qc_db_insert_values(db, error, table, columns, QC_SQL_VALUES(__VA_ARGS__))
/* Of the last INSERT, UPDATE or DELETE. */
gint64 qc_db_changes(QcDb *db);
gint64 qc_db_last_rowid(QcDb *db);
