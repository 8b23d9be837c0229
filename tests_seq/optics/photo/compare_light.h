/* The second half of qc_compare(): reads the pixels of a fitted photograph and names the defects.
 */
#pragma once

#include "tests_seq/optics/analysis.h"

/* @lit is as for qc_align(), and analysis->grid is set. The luminance, which here is as
 * read, stays NULL if the photograph does not show the bitmap. */
gboolean qc_compare_light(const QcImage *photograph, const QcImage *lit, QcAnalysis *analysis,
                          GError **error) QC_MUST_CHECK;
