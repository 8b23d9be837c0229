/* A gauge study from a table of readings, as CSV, TSV or XLSX: a row for each reading, or a column
 * for each trial or each part. */
#pragma once

#include "station/studies/gauge_study.h"

typedef struct {
    const char *name, *path;
    const char *encoding;       /* the user's override, or NULL */
    const char *unit;           /* of bare numbers, such as "mA"; or NULL */
    const char *min, *max;      /* written like the readings; or NULL */
    const char *const *columns; /* "FIELD=HEADING", NULL-terminated; or NULL */
    gboolean simulated;
} QcGaugeImport;

/* Stores all of it or nothing. Sets @guessed_encoding to a legacy encoding that was guessed, and
 * adds to @notes a sentence for each row or column that was left out. */
QcGaugeStudy *qc_gauge_study_import(QcStation *station, const QcGaugeImport *import,
                                    char **guessed_encoding, GPtrArray *notes, GError **error);
