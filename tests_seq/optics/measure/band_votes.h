/* Tells the steps of scan bands from the panel's own, by a vote of the pictures. */
#pragma once

#include <glib.h>

/* all_on, the two checkerboards and the marker. */
enum { QC_BAND_VOTERS = 4 };

/* Pixels that the scan treats alike. */
typedef struct {
    float shown[QC_BAND_VOTERS - 1], due[QC_BAND_VOTERS - 1], on, count;
    gboolean crosses_rows;        /* on a long slant, along which no fault of a panel has an edge */
    float levels[QC_BAND_VOTERS]; /* logarithms, all_on first; NAN where a picture says nothing */
    float steps[QC_BAND_VOTERS];  /* from the bin before */
    float own_step;               /* the panel's part in those */
    float band;                   /* all_on's departure from the panel's own light */
} QcBandBin;

/* From the bins' levels, sets each one's band, and returns the depth of the deepest, or 0. A bin
 * that cannot tell goes by the one before. */
double qc_bands_vote(QcBandBin *all, int total);
