/* SQL statements, for the files of db/ only. A statement keeps its first error until asked:
 *
 *     g_autoptr(QcStatement) rows = qc_db_query(db, "SELECT a FROM t WHERE b = ?", "s", b);
 *     while (qc_statement_next(rows))
 *         use(qc_statement_text(rows, 0));
 *     return qc_statement_check(rows, error);
 */
#pragma once

#include "db/core/db.h"

typedef struct QcStatement QcStatement;

/* Never NULL. @sql is compiled once per connection. @types has a letter for each parameter, and
 * the values are copied: s string, i int (or guint, gboolean), l gint64, d double, b GBytes.
 * NULL and NAN bind SQL's NULL. */
QcStatement *qc_db_query(QcDb *db, const char *sql, const char *types, ...);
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

/* Runs a statement to its end. */
gboolean qc_db_run(QcDb *db, GError **error, const char *sql, const char *types, ...) QC_MUST_CHECK;
/* The first column of the first row; 0 if there is none. */
gboolean qc_db_get_int(QcDb *db, gint64 *value, GError **error, const char *sql, const char *types,
                       ...) QC_MUST_CHECK;
/* Of the last INSERT, UPDATE or DELETE. */
gint64 qc_db_changes(QcDb *db);
gint64 qc_db_last_rowid(QcDb *db);
