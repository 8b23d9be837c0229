/* A gauge study from a table of readings, as CSV, TSV or XLSX: a row for each reading, under the
 * headings "part", "operator" or "socket" (if there is more than one), and "value". */
#pragma once

#include "station/studies/gauge_study.h"

typedef struct {
    const char *name, *path;
    const char *encoding;  /* the user's override, or NULL */
    const char *unit;      /* of bare numbers, such as "mA"; or NULL */
    const char *min, *max; /* written like the readings; or NULL */
    gboolean simulated;
} QcGaugeImport;

/* Stores all of it or nothing. Sets @guessed_encoding to a legacy encoding that was guessed. */
QcGaugeStudy *qc_gauge_study_import(QcStation *station, const QcGaugeImport *import,
                                    char **guessed_encoding, GError **error);
