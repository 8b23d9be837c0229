/* The pictures that are kept with a unit's record. */
#pragma once

#include "tests_seq/optics/analysis.h"

/* The annotated picture is the camera's, straightened so that every display pixel is a square of
 * QC_EVIDENCE_SCALE image pixels, with QC_EVIDENCE_MARGIN display pixels around the panel. So a
 * stored picture needs nothing beside it to be zoomed or ringed. If the panel was not located, the
 * whole frame is fitted into the same size. */
#define QC_EVIDENCE_SCALE 8
#define QC_EVIDENCE_MARGIN 6

/* The centre of a display pixel in the annotated picture, measured from its top left corner. */
QcPoint qc_evidence_position(double x, double y);

/* The pattern whose picture shows the first defect best. */
QcPattern qc_evidence_pattern(const QcAnalysis *analysis);
/* A PNG of @picture with the defects marked and named. */
GBytes *qc_evidence_annotate(const QcAnalysis *analysis, const QcImage *picture);
/* The same of the side-lit picture, with the marks on the glass ringed and sized. */
GBytes *qc_evidence_annotate_glass(const QcAnalysis *analysis, const QcImage *glass);
/* The same as a JPEG, since most units have some dust and each keeps its picture. */
GBytes *qc_evidence_compact_glass(const QcAnalysis *analysis, const QcImage *glass);

/* A grey PNG, one pixel per display pixel, in linear light: QC_MAP_LIT is a typical lit pixel.
 * @compact rounds to steps of 4 %, which packs far smaller. NULL if there is no luminance. */
#define QC_MAP_LIT 200
GBytes *qc_evidence_luminance_map(const QcAnalysis *analysis, gboolean compact);
