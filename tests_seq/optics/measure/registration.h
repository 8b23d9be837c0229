/* Numbers the pixels: the checkerboards give the lattice, and the marker says which pixel is which.
 */
#pragma once

#include "tests_seq/optics/measure/motion.h"

#define QC_LEAST_PITCH 4.0

typedef struct {
    QcPoses poses;
    /* NULL, or how the picture on the panel is wrong; the grids may then be rough. */
    const char *wrong;
} QcRegistration;

/* For a @survey that responds. Fails with QC_ERROR_CAMERA where the pictures are to blame. */
gboolean qc_register(const QcPanelSpec *panel, const QcPictures *pictures, const QcImage *marker,
                     const QcSurvey *survey, QcRegistration *registration, GError **error)
    QC_MUST_CHECK;
