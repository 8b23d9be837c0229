/* A support file: one line of JSON, then the lines of a recording, compressed by gzip. */
#pragma once

#include "common/files/output_file.h"
#include "common/json_reader.h"
#include "common/json_writer.h"
#include "fixtures/recording/recording.h"

typedef struct {
    JsonObject *header;
    QcRecording *recording; /* ready to play */
} QcSupportFile;

/* Opens the header's object in @json, with the members that mark the format. */
void qc_support_header_begin(QcJson *json);
/* @header is that object, closed and on one line. Commits @file. */
gboolean qc_support_file_write(QcOutputFile *file, const char *header, QcRecording *recording,
                               GError **error) QC_MUST_CHECK;

/* These also take a file that has been unpacked. */
QcSupportFile *qc_support_file_load(const char *path, GError **error);
QcSupportFile *qc_support_file_parse(const char *name, GBytes *bytes, GError **error);
void qc_support_file_free(QcSupportFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSupportFile, qc_support_file_free)
