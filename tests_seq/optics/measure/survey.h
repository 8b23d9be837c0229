/* A first look at the pictures through a few thousand scattered points: is anything lit, and
 * roughly where. */
#pragma once

#include "tests_seq/optics/analysis.h"
#include "tests_seq/optics/plane.h"

#define QC_SURVEY_SEEDS 7

typedef struct {
    QcSight sight;
    /* Whether a part of the picture is brighter in all_on than in all_off. The rest holds only
     * then. */
    gboolean responds;
    double level;                   /* that difference, in linear light */
    guint channel;                  /* the colour channel that shows it best */
    QcPoint least, most;            /* the box around that part */
    QcPoint seeds[QC_SURVEY_SEEDS]; /* places within it, the middle first */
    /* Places that are surely lit, for a part that does not fill its box. */
    QcPoint lit_places[QC_SURVEY_SEEDS];
    double area;       /* of the part, in camera pixels */
    double slant;      /* of its longest axis from the picture's rows, 0 to pi / 2 */
    double elongation; /* its spread along that axis over that across it */
    gboolean touches_frame;
    double clipped_share;
    /* Of the marker's light as a share of all_on's: 0.25 for a sharp speckle, less with blur. */
    double marker_mean, marker_variance;
} QcSurvey;

/* The view's region, as far as it lies in the pictures. */
QcRegion qc_survey_region(const QcPictures *pictures);
void qc_survey(const QcPanelSpec *panel, const QcPictures *pictures, QcSurvey *survey);
/* Whether something in the region follows the patterns besides the panel at @grid. @exact is FALSE
 * if only the grid's size can be trusted. */
gboolean qc_survey_finds_second_panel(const QcPictures *pictures, const QcSurvey *survey,
                                      const QcGrid *grid, QcSize size, gboolean exact);
