/* One program at a time for a job on a database. The kernel frees the lock of one that is killed.
 * It is on a file of its own, since closing a descriptor of the database would drop SQLite's locks.
 */
#pragma once

#include <gio/gio.h>

/* Opens or makes the file @path followed by @suffix. Returns its descriptor, which holds the lock
 * until it is closed, or -1. */
int qc_lock_file_open(const char *path, const char *suffix, GError **error);
/* FALSE if another still has it after @patience_s, or at @stop, which may be NULL. A file system
 * without locks lets everybody in. */
gboolean qc_lock_file_take(int file, double patience_s, GCancellable *stop);
