/* From registered pictures to what each pixel emits. */
#pragma once

#include "tests_seq/optics/analysis.h"
#include "tests_seq/optics/plane.h"

typedef enum {
    QC_PIXEL_GLOWS = 1,      /* lit in a pattern that has it off */
    QC_PIXEL_STUCK = 2,      /* lit even in all_off */
    QC_PIXEL_STAYS_DARK = 4, /* works in all_on, but is dark in another pattern that has it lit */
} QcPixelFlag;

typedef struct {
    QcSize size;
    float *luminance; /* as in QcAnalysis */
    float level;      /* of a typical working pixel */
    float *glow;      /* the most that the pixel gives when off, as a share of a lit one */
    guint8 *flags;
    float *reading; /* all_on less all_off as read, before any correction */
    float *rgb;     /* the same in three planes; NULL for grey pictures */
    double blur;
} QcPixelLight;

/* With room for every plane, and nothing measured. */
QcPixelLight *qc_pixel_light_new(QcSize size, gboolean colour);
/* @level is the survey's. Fails with QC_ERROR_CAMERA if the pictures are not good enough. */
QcPixelLight *qc_pixel_light_measure(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcGrid *grid, double level,
                                     GError **error);
void qc_pixel_light_free(QcPixelLight *light);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPixelLight, qc_pixel_light_free)
