/* Keeps dirt from failing a unit, and from hiding a fault. */
#pragma once

#include "tests_seq/optics/measure/photometry.h"

/* Diagnoses @light, with the side-lit picture if there is one, and fills in @analysis. */
gboolean qc_diagnose_through_dirt(const QcPixelLight *light, const QcPictures *pictures,
                                  const QcImage *marker, const QcPoses *poses, QcAnalysis *analysis,
                                  GError **error) QC_MUST_CHECK;
