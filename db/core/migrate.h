/* Schema versions. Script N takes a database from version N to N + 1.
 *
 * A later script may add tables, indexes and columns. A column added to a chained table must be
 * NULL in the old rows: NULLs are left out of a record's hash, so the chain still holds. */
#pragma once

#include "db/core/db.h"

/* The shipped scripts. Each is the files of db/schema/N/, in the order of their names. */
GStrv qc_db_schema_scripts(void);
/* qc_db_open() with other scripts. */
QcDb *qc_db_open_with(const char *path, const char *const *scripts, GError **error);

/* 0 for an empty file. Refuses another program's database, and a version past @latest. */
gboolean qc_db_read_version(QcDb *db, guint latest, guint *version, GError **error) QC_MUST_CHECK;
typedef gboolean (*QcMigrationStep)(QcDb *db, GError **error);
/* Backs the file up as PATH.vN-TIME.backup, then runs the scripts that are due and @last_step, all
 * or none. */
gboolean qc_db_migrate(QcDb *db, const char *const *scripts, QcMigrationStep last_step,
                       GError **error) QC_MUST_CHECK;
