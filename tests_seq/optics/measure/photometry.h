/* From registered pictures to what each pixel emits. */
#pragma once

#include "tests_seq/optics/measure/motion.h"

typedef enum {
    QC_PIXEL_GLOWS = 1,      /* lit in a pattern that has it off */
    QC_PIXEL_STUCK = 2,      /* lit even in all_off */
    QC_PIXEL_STAYS_DARK = 4, /* works in all_on, but is dark in another pattern that has it lit */
} QcPixelFlag;

/* Each side of the panel, in the order top, bottom, left and right, is cut into pieces of about a
 * dozen pixels, and held against the line that lies QC_EDGE_DEPTH further in. */
enum { QC_SIDES = 4, QC_MOST_EDGE_PIECES = 24, QC_EDGE_DEPTH = 5 };

typedef struct {
    int count;
    int first, along, inwards; /* the index of its first pixel, and the steps from there */
} QcEdgePiece;

typedef struct {
    QcSize size;
    float *luminance; /* as in QcAnalysis */
    float level;      /* of a typical working pixel */
    float *glow;      /* the most that the pixel gives when off, as a share of a lit one */
    /* What it gives in all_off and in the checkerboard that has it off, over the glare and halo of
     * its surroundings. These hold noise and specks of glare too. */
    float *off_glow, *checker_glow;
    guint8 *flags;
    float *reading;         /* all_on less all_off as read, before any correction */
    float *rgb;             /* the same in three planes; NULL for grey pictures */
    double blur, bands;     /* at their worst */
    gboolean bands_upright; /* they run along the columns */
    double line_in_bands;   /* the contrast of a line that may have been taken for their edge */
    /* How much of its cell an outermost pixel fills with light, over one further in; or NAN. A
     * reading is taken at the centre, and does not see a pixel shrink. */
    float edge_fill[QC_SIDES][QC_MOST_EDGE_PIECES];
} QcPixelLight;

/* With room for every plane, and nothing measured. */
QcPixelLight *qc_pixel_light_new(QcSize size, gboolean colour);
/* @level is the survey's. Fails with QC_ERROR_CAMERA if the pictures are not good enough. */
QcPixelLight *qc_pixel_light_measure(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcPoses *poses, double level,
                                     GError **error);
void qc_pixel_light_free(QcPixelLight *light);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPixelLight, qc_pixel_light_free)
