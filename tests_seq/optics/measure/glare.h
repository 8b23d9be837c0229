/* Splits the light in all_off into glare and what the pixels give themselves. */
#pragma once

#include "tests_seq/optics/measure/blur.h"
#include "tests_seq/optics/measure/readings.h"

/* Sets @excess, each pixel's light over the glare around it, and @leak, which is that where it is
 * surely the pixel's own and 0 elsewhere. @around is what lit neighbours give, and @panel_level the
 * survey's. Fails if the glare rivals the panel. */
gboolean qc_separate_glare(const QcReadings *readings, const QcBlur *blur, const float *around,
                           double panel_level, float *excess, float *leak, GError **error)
    QC_MUST_CHECK;
