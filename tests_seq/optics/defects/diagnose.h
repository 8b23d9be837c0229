/* Names the defects. The checks run from the widest cause to the narrowest, and each marks the
 * pixels that it has explained, so that one cause gives one defect. */
#pragma once

#include "tests_seq/optics/measure/photometry.h"

/* Fills in the defects, uniformity, contrast and colour of @analysis. Pixels that are not 0 in
 * @hidden, which may be NULL, are not judged. Returns how many of the defects the shadow of dirt
 * could make. */
guint qc_diagnose(const QcPixelLight *light, const guint8 *hidden, QcAnalysis *analysis);
