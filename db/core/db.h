/* A connection to a station's database. One thread at a time; any number of connections and
 * processes may share a file. Faults of the file or the disk are QC_ERROR_STORAGE. */
#pragma once

#include "common/error.h"

typedef struct QcDb QcDb;

/* Creates the file and its folder if need be, and migrates an older one after backing it up. A
 * newer database, or another program's, is refused untouched. */
QcDb *qc_db_open(const char *path, GError **error);
/* The file must exist, and is never changed, even if it is of an older version. */
QcDb *qc_db_open_read_only(const char *path, GError **error);
void qc_db_free(QcDb *db);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcDb, qc_db_free)

/* Absolute. */
const char *qc_db_path(const QcDb *db);
/* How long to wait for another writer; 10 s at first. */
void qc_db_set_patience(QcDb *db, guint milliseconds);
/* For a connection that writes in turn with others, each of whose writes empties its cache. */
gboolean qc_db_use_small_cache(QcDb *db, GError **error) QC_MUST_CHECK;

/* Fails if the file could only be opened for reading, or is no longer where it was opened. */
gboolean qc_db_check_writable(QcDb *db, GError **error) QC_MUST_CHECK;

/* Freeing a transaction that was not committed rolls it back:
 *
 *     g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
 *     return transaction && write_things(db, error) && qc_transaction_commit(transaction, error);
 */
typedef struct QcTransaction QcTransaction;

/* Takes the write lock. Transactions nest; the outermost commit returns once all is on disk, in a
 * file that is still there. */
QcTransaction *qc_db_begin(QcDb *db, GError **error);
/* Holds one view of the data until freed, and blocks nobody. No write may start inside it. */
QcTransaction *qc_db_begin_read(QcDb *db, GError **error);
gboolean qc_transaction_commit(QcTransaction *transaction, GError **error) QC_MUST_CHECK;
void qc_transaction_free(QcTransaction *transaction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcTransaction, qc_transaction_free)

/* Writes a consistent copy of the database at @path to the new file @target, whole or not at all,
 * while others go on. */
gboolean qc_db_backup(const char *path, const char *target, GError **error) QC_MUST_CHECK;

/* Called from the migrating thread, with 0 at the start and 1 at the end. */
typedef void (*QcDbProgress)(const char *path, double fraction);
/* For the whole program; set it before any database is opened. */
void qc_db_show_migration(QcDbProgress progress);

/* Whether the fault lies in the file's content, and not in the disk or the computer. */
gboolean qc_db_error_is_damage(const GError *error);
