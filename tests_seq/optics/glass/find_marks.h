/* Finds dirt and scratches in the side-lit picture. */
#pragma once

#include "tests_seq/optics/measure/motion.h"

/* How a display pixel lies to the marks. Blur, and the film's height over the pixels, spread a
 * mark's shadow to those beside it. */
typedef enum { QC_COVER_NONE, QC_COVER_NEAR, QC_COVER_UNDER } QcCover;

/* The largest that are listed. Smaller ones still cover pixels. */
#define QC_MOST_GLASS_MARKS 100

/* Returns the QcGlassMarks, the largest first, and sets a QcCover for each display pixel in @cover.
 * Fails if the picture is too bright to show any. */
GArray *qc_find_glass_marks(const QcPanelSpec *panel, const QcPictures *pictures,
                            const QcImage *marker, const QcPoses *poses, guint8 *cover,
                            GError **error);
