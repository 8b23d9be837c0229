/* Holds one photograph against the bitmap that the panel should be showing. It tells lit from dark
 * and finds deep blotches, so it bears clipping and coarse pictures; it is no photometry. */
#pragma once

#include "tests_seq/optics/analysis.h"

#define QC_COMPARE_LEAST_PITCH 2.5

/* @bitmap has the panel's size; its light pixels are the lit ones. @corners run top left, top
 * right, bottom right, bottom left of the display, each within four display pixels of the truth.
 * QC_ERROR_INPUT for an unusable bitmap or corners, QC_ERROR_CAMERA for such a photograph. */
QcAnalysis *qc_compare(const QcPanelSpec *panel, const QcImage *bitmap, const QcImage *photograph,
                       const QcPoint corners[4], GError **error);
