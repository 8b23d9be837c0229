/* Follows a panel that moves a little between its pictures.
 *
 * The borders between lit and dark pixels place the marker and the checkerboards, and the gaps
 * between the pixels place all_on. Only the marker is like no shift of itself, so the panel's
 * outline settles the whole pixels of the others. */
#pragma once

#include "tests_seq/optics/measure/survey.h"

/* A grid for each pattern's picture. */
typedef struct {
    QcGrid grids[QC_PATTERN_COUNT];
    gboolean moved; /* FALSE: they are all the same */
} QcPoses;

typedef struct {
    const QcPictures *pictures;
    const QcImage *marker; /* the pattern */
    const QcSurvey *survey;
} QcMotionSearch;

QcPoses qc_poses_still(const QcGrid *grid);
/* Whether @grid fits every picture as it is. */
gboolean qc_motion_is_still(const QcMotionSearch *search, const QcGrid *grid);
/* @grid must be within a pixel of the marker's picture. FALSE if a picture lies too far from the
 * others, or cannot be placed; then each has the marker's grid. */
gboolean qc_motion_align(const QcMotionSearch *search, const QcGrid *grid, QcPoses *poses);
