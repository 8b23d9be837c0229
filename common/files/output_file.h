/* A file that appears whole or not at all: written under a hidden name beside its target, synced,
 * then renamed. A target that is a device or a pipe is written in place. No SQLite file is ever
 * replaced. What a kill or a power cut left half written goes when the next program writes there.
 */
#pragma once

#include "common/error.h"

typedef struct QcOutputFile QcOutputFile;

/* QC_ERROR_INPUT if the folder is missing or closed to us; other failures are QC_ERROR_STORAGE. */
QcOutputFile *qc_output_file_new(const char *path, GError **error);
gboolean qc_output_file_write(QcOutputFile *file, const void *bytes, gsize count, GError **error)
    QC_MUST_CHECK;
/* For a library that opens the file itself. */
const char *qc_output_file_temporary_path(const QcOutputFile *file);
gboolean qc_output_file_commit(QcOutputFile *file, GError **error) QC_MUST_CHECK;
/* Removes what was written unless it was committed. */
void qc_output_file_free(QcOutputFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcOutputFile, qc_output_file_free)

gboolean qc_output_file_save(const char *path, const void *bytes, gsize count, GError **error)
    QC_MUST_CHECK;
gboolean qc_output_file_save_bytes(const char *path, GBytes *bytes, GError **error) QC_MUST_CHECK;

/* Renames the open @file inside the open @folder, and returns once content and name are on the
 * medium: with 0, or errno. */
int qc_file_publish(int folder, int file, const char *from, const char *to);
