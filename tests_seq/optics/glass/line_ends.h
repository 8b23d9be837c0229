/* The length of a straight or evenly bent mark, from end to end. Its spread would give that too,
 * but changes with the mark's brightness all along it. */
#pragma once

#include "tests_seq/optics/measure/grid.h"

/* One of the mark's camera pixels. Its place is on the glass, from the mark's middle, with x along
 * the mark, and in units of about a camera pixel. */
typedef struct {
    QcPoint at;
    float light;
    float inside; /* the share of it that lies within the outline */
} QcLinePoint;

/* NAN if the mark is too short for its @blur, or strays from an arc by more than its @width. */
double qc_line_length(const QcLinePoint *points, int count, double width, double blur);
