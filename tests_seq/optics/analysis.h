/* Judges a module from pictures of the patterns. It keeps no state, so any thread may call it. */
#pragma once

#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/patterns.h"
#include "tests_seq/record/record.h"

#define QC_MAX_FRAMES 64

/* The camera's relative response, at the centres of equal cells that cover the whole picture. */
typedef struct {
    guint columns, rows;
    const float *response; /* row by row; above zero, about 1 */
} QcFlatField;

/* All borrowed. Every picture has the same size, pose and exposure. Frames of one pattern are
 * averaged in linear light. Only all_on must be free of scan bands (within 5 % after averaging);
 * in the others each row must have been lit at least twice. */
typedef struct {
    const QcImage *frames[QC_PATTERN_COUNT][QC_MAX_FRAMES];
    guint frame_count[QC_PATTERN_COUNT];
    /* No dark frame is needed: all_off is one, taken with the glare of the moment. */
    const QcFlatField *flat; /* or NULL */
    gboolean upside_down;    /* the camera sees the panel turned by 180 degrees */
} QcPictures;

/* Frames past QC_MAX_FRAMES are left out. */
void qc_pictures_add(QcPictures *pictures, QcPattern pattern, const QcImage *frame);

typedef enum {
    QC_SIGHT_PANEL,       /* something followed the patterns */
    QC_SIGHT_NOTHING_LIT, /* the one defect is no_display */
    QC_SIGHT_UNCHANGING,  /* lit, but the same in every picture; the one defect is wrong_display */
} QcSight;

typedef struct {
    QcPanelSpec panel;
    QcSight sight;
    GArray *defects; /* of QcDefect; none means a pass */
    /* Whether the grid is known. With wrong_display it may be no more than the lit outline. */
    gboolean located;
    QcGrid grid;
    /* Linear light of each pixel when lit, row by row, less glare, halo and its neighbours' blur;
     * 1 is the camera's white. NULL where the pixels could not be told apart. */
    float *luminance;
    /* The rest is NAN where it could not be measured. */
    double lit_level;  /* the luminance of a typical good pixel */
    double uniformity; /* darkest zone over brightest; non_uniform is already among the defects */
    double
        mean_rgb[3]; /* linear, less all_off, over the working pixels' centres; grey: all alike */
    double blur;     /* the share of a pixel's light that is read in each neighbour */
    guint mismatched_pixels; /* set by qc_compare() only */
} QcAnalysis;

/* Pictures that cannot be judged give NULL and QC_ERROR_CAMERA, which says what to change. */
QcAnalysis *qc_analyse(const QcPanelSpec *panel, const QcPictures *pictures, GError **error);
void qc_analysis_free(QcAnalysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcAnalysis, qc_analysis_free)

/* For the analyses themselves: nothing found and nothing measured. */
QcAnalysis *qc_analysis_new(const QcPanelSpec *panel);
