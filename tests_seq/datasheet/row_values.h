/* The figures of one row, and which of min, typ and max each is. */
#pragma once

#include "tests_seq/datasheet/rows.h"

#define QC_ROW_MOST_NUMBERS 6

typedef struct {
    const QcSheetLine *line;
    const char *unit; /* "V", "A", "cd/m2" or "" */
    guint count;
    double numbers[QC_ROW_MOST_NUMBERS]; /* in SI units, from left to right */
    gboolean placed;                     /* the row shows which is which, and @limit has them */
    gboolean dash_first, dash_last;
    QcLimit limit;
    guint after; /* the first token after the figures and their unit */
} QcRowValues;

/* FALSE if the row has no figures that can be read. */
gboolean qc_row_values_read(const QcSheetRow *row, QcRowValues *values);
