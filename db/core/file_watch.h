/* Notices that an open database, its log or the log's index has been deleted, moved or replaced.
 * The system lets a program go on writing to such a file, and drops it all at the end. */
#pragma once

#include "common/error.h"

typedef struct QcFileWatch QcFileWatch;

/* The files must be open. @path is the name as given, and @real_path the one without links. */
QcFileWatch *qc_file_watch_new(const char *path, const char *real_path);
/* Before the files are closed. @watch may be NULL. */
void qc_file_watch_free(QcFileWatch *watch);

/* The name of a file that is no longer the one that was opened, or NULL. */
const char *qc_file_watch_lost(const QcFileWatch *watch);
/* The database itself is in place, and nobody has begun another log. */
gboolean qc_file_watch_lost_only_log(const QcFileWatch *watch);
/* A name beside the database, the same for each connection to the lost file. */
char *qc_file_watch_rescue_path(const QcFileWatch *watch);

/* Fails if this program has lost the database at @path, so that no thread starts an empty one. */
gboolean qc_file_watch_check_path(const char *path, GError **error) QC_MUST_CHECK;
