/* The pictures that a module shows to the camera or the operator, in this order. */
#pragma once

#include "common/image/image.h"
#include "tests_seq/optics/panel_spec.h"

typedef enum {
    QC_PATTERN_ALL_ON,
    QC_PATTERN_ALL_OFF,
    QC_PATTERN_CHECKER,
    QC_PATTERN_CHECKER_INVERSE,
    QC_PATTERN_MARKER, /* a frame and an F on a fixed speckle: like no shift or mirror of itself */
    QC_PATTERN_COUNT,
} QcPattern;

/* The marker's top left corner holds the F, and no speckle. */
enum { QC_LETTER_WIDTH = 12, QC_LETTER_HEIGHT = 15 };

/* "all_on": the stem of the pattern's file. */
const char *qc_pattern_name(QcPattern pattern);
/* What a good module shows, as an English sentence. Pass it through _() for an operator. */
const char *qc_pattern_description(QcPattern pattern);
/* Grey, one image pixel per display pixel: 255 is lit, 0 is dark. */
QcImage *qc_pattern_draw(QcPattern pattern, const QcPanelSpec *panel);
