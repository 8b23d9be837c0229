/* Finds dirt and scratches in the side-lit picture. */
#pragma once

#include "tests_seq/optics/glass/mark_size.h"
#include "tests_seq/optics/measure/motion.h"

/* How a display pixel lies to the marks. Blur, and the film's height over the pixels, spread a
 * mark's shadow to those beside it. */
typedef enum { QC_COVER_NONE, QC_COVER_NEAR, QC_COVER_UNDER } QcCover;

/* The largest that are listed. Smaller ones still cover pixels. */
#define QC_MOST_GLASS_MARKS 100

typedef struct {
    GArray *marks;    /* of QcGlassMark, the largest first */
    GArray *pictures; /* of QcMarkPicture: every mark, listed or not, in no order */
    guint8 *cover;    /* a QcCover for each display pixel */
} QcGlassFindings;

/* Fails if the picture is too bright to show any. */
QcGlassFindings *qc_find_glass_marks(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcPoses *poses, GError **error);
void qc_glass_findings_free(QcGlassFindings *findings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcGlassFindings, qc_glass_findings_free)
