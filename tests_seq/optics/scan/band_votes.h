/* From the levels that the pictures have along the scan to the bands in all_on. */
#pragma once

#include "tests_seq/optics/scan/band_fit.h"

typedef struct {
    double depth; /* about 0.2 for one scan in five; 0 if too faint to be told from the panel */
    double hidden_line; /* the contrast of a line that may have been taken for a part of them */
} QcScanBands;

/* From the bins' levels, sets each one's band. A bin that cannot tell goes by the one before. Of
 * hidden lines it thinks of the outermost only. Without @edges the pictures are only averaged. */
QcScanBands qc_bands_vote(QcBandBin *all, int total, int bins_a_row, gboolean edges);
/* For one bin a row, after the vote: the contrast of a line that the bands may hide anywhere, or
 * that a step which they have left may hide. */
double qc_bands_hidden_line(const QcBandBin *rows, int count);
/* The same for an outermost row that is too bright, under level bands. */
double qc_bands_hidden_rim(const QcBandBin *rows, int count);
