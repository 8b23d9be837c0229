/* Where all pictures agree, they may all be in a bright band or all in a dark one. But the scan is
 * regular: every bright band is as wide as the next, in every picture, and so is every dark one. */
#pragma once

#include "tests_seq/optics/scan/band_fit.h"

/* For bins that lie in one array, and have their heights. Changes the own steps where that
 * makes bands of this @depth regular. Returns whether an outermost row fits either band. */
gboolean qc_bands_make_regular(QcBandBin **rows, int count, int bins_a_row, float depth);
