/* Which figure a row gives, for which supply and under which conditions. */
#pragma once

#include "tests_seq/datasheet/row_values.h"
#include "tests_seq/profile/profile.h"

#define QC_NO_FIGURE QC_FIGURE_COUNT

typedef struct {
    QcRowValues values;
    gboolean absolute;
    QcFigure figure;    /* or QC_NO_FIGURE; QC_FIGURE_CIE_X for a row with both x and y */
    gboolean both_axes; /* such a row */
    gboolean several;   /* it names more than one figure, so its columns were scrambled */
    guint supplies;     /* bit per QcSupply that its words name */
    int lit_percent;    /* of the pixels; 0 if it does not say */
    char *conditions;   /* with the text of its notes */
} QcRowMeaning;

/* An array of QcRowMeaning, for the rows that have figures. */
GArray *qc_row_meanings_read(const GArray *lines);
