/* Judges a module from pictures of the patterns. It keeps no state, so any thread may call it. */
#pragma once

#include "fixtures/camera/camera_view.h"
#include "tests_seq/optics/glass/glass_mark.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/patterns.h"
#include "tests_seq/record/record.h"

#define QC_MAX_FRAMES 64

/* The camera's relative response, at the centres of equal cells that cover the whole picture. */
typedef struct {
    guint columns, rows;
    const float *response; /* row by row; above zero, about 1 */
} QcFlatField;

/* All borrowed. The patterns' pictures have one size and exposure, and lie within about a display
 * pixel of each other. Colour is read in all_on and all_off alone, so the others may be grey
 * pictures of the luminance. Frames of one pattern are averaged in linear light. Each row must have
 * been lit at least twice in each pattern. Scan bands are told from defects by their moving from
 * one pattern to the next; but several frames of all_on are taken to be free of them once averaged.
 */
typedef struct {
    const QcImage *frames[QC_PATTERN_COUNT][QC_MAX_FRAMES];
    guint frame_count[QC_PATTERN_COUNT];
    /* No dark frame is needed: all_off is one, taken with the glare of the moment. */
    const QcFlatField *flat; /* or NULL */
    gboolean upside_down;    /* the camera sees the panel turned by 180 degrees */
    gboolean scans_columns;  /* the columns take turns, so the scan bands run down the panel */
    QcCameraView view;       /* its turns come on top of that */
    /* For several frames of all_on; or NULL. Called once the panel is found, to set what the scan
     * bands have done to each display pixel's mean, as factors, row by row. */
    void (*all_on_bands)(gconstpointer data, const QcGrid *grid, float *factors);
    gconstpointer bands_data;
    /* The checkerboards and the marker are single frames, whose ends may cut a row's one turn. */
    gboolean cut_turns;
    /* The unlit panel under side light, in the same pose and size, at any exposure; or NULL. */
    const QcImage *glass;
} QcPictures;

/* Frames past QC_MAX_FRAMES are left out. */
void qc_pictures_add(QcPictures *pictures, QcPattern pattern, const QcImage *frame);

typedef enum {
    QC_SIGHT_PANEL,       /* something followed the patterns */
    QC_SIGHT_NOTHING_LIT, /* the one defect is no_display */
    QC_SIGHT_UNCHANGING,  /* lit, but the same in every picture; the one defect is wrong_display */
} QcSight;

typedef enum {
    QC_DIRT_NONE,     /* there is no defect, or one that dirt does not explain */
    QC_DIRT_POSSIBLE, /* no side-lit picture, and dirt could make every one of the defects */
    /* Every defect lies under a mark on the glass. This is no verdict: the test ends in an error,
     * with qc_refuse_dirt(), and the defects only say where to clean. */
    QC_DIRT_SEEN,
} QcDirt;

typedef struct {
    QcPanelSpec panel;
    QcSight sight;
    GArray *defects; /* of QcDefect; none means a pass */
    QcDirt dirt;
    /* Of QcGlassMark, the largest first; NULL unless a side-lit picture was examined. */
    GArray *glass;
    /* Whether the grid is known. With wrong_display it may be no more than the lit outline. */
    gboolean located;
    QcGrid grid;
    /* Linear light of each pixel when lit, row by row, less glare, halo and its neighbours' blur;
     * 1 is the camera's white. NULL where the pixels could not be told apart. */
    float *luminance;
    /* The rest is NAN where it could not be measured. */
    double lit_level;  /* the luminance of a typical good pixel */
    double uniformity; /* darkest zone over brightest; non_uniform is already among the defects */
    /* How far the line, patch or pixel that stands out most departs from its surroundings, as a
     * share of them, and whether or not that is a defect. */
    double worst_contrast;
    double
        mean_rgb[3]; /* linear, less all_off, over the working pixels' centres; grey: all alike */
    double blur;     /* the share of a pixel's light that is read in each neighbour */
    guint mismatched_pixels; /* set by qc_compare() only */
} QcAnalysis;

/* Pictures that cannot be judged give NULL and QC_ERROR_CAMERA, which says what to change; see
 * qc_error_cause(). */
QcAnalysis *qc_analyse(const QcPanelSpec *panel, const QcPictures *pictures, GError **error);
void qc_analysis_free(QcAnalysis *analysis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcAnalysis, qc_analysis_free)

/* For QC_DIRT_SEEN: sets QC_ERROR_CAMERA with the cause "dirt", says where, and returns FALSE. */
gboolean qc_refuse_dirt(const QcAnalysis *analysis, GError **error);

/* For the analyses themselves: nothing found and nothing measured. */
QcAnalysis *qc_analysis_new(const QcPanelSpec *panel);
