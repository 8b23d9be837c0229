/* A first look at the pictures through a few thousand scattered points: is anything lit, and
 * roughly where. */
#pragma once

#include "tests_seq/optics/analysis.h"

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
    gboolean touches_frame;
    double clipped_share;
    /* Of the marker's light as a share of all_on's: 0.25 for a sharp speckle, less with blur. */
    double marker_mean, marker_variance;
} QcSurvey;

void qc_survey(const QcPictures *pictures, QcSurvey *survey);
