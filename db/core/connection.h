/* The inside of a connection, for the files of db/ that need SQLite itself. */
#pragma once

#include <sqlite3.h>

#include "db/core/file_watch.h"
#include "db/core/statement.h"

/* The cause of an error that lies in the file, and not in the disk or the computer. */
#define QC_DB_DAMAGE "damaged"

struct QcDb {
    sqlite3 *handle;
    char *path;
    char *home;           /* host and real path: names the chain that this connection extends */
    GHashTable *compiled; /* SQL to a sqlite3_stmt that is not in use */
    guint depth;          /* of transactions */
    gboolean reading;     /* the outermost transaction only reads */
    gboolean is_copy;     /* reads a private copy of the file, which goes with the connection */
    QcFileWatch *watch;   /* NULL unless it was opened for writing */
    guint patience_ms;
    gint64 busy_since_us;
};

/* Opens the file with SQLite's @flags and looks no further. */
QcDb *qc_db_connect(const char *path, int flags, GError **error);
/* An empty database in the temporary folder, under the name of @original. */
QcDb *qc_db_connect_scratch(const QcDb *original, GError **error);
gboolean qc_db_log_has_content(const char *path);
/* Sets @error from the connection's last failure, saying what to do about it; FALSE. */
gboolean qc_db_fail(QcDb *db, GError **error);
/* Several statements without parameters. */
gboolean qc_db_script(QcDb *db, const char *sql, GError **error) QC_MUST_CHECK;
/* NULL if the statement did not compile. */
sqlite3_stmt *qc_statement_handle(QcStatement *statement);
