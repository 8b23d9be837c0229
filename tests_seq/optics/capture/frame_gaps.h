/* Between two of the frames that are added up to a shot the camera is blind for a moment, and the
 * row whose turn it is loses light. This tells that loss from a dim row, under a global shutter. */
#pragma once

#include <glib.h>

/* The checkerboards and the marker. */
enum { QC_LATER_SHOTS = 3 };

typedef struct {
    int rows, shots;
    const float *light;  /* of each row, in each all-on shot: row by row */
    const float *peaks;  /* the same, in the shot's frame that has most of it */
    const float *levels; /* of each row, with the scan bands taken out */
    double scan_frames;  /* the nominal scan, in frame periods */
    const float *later;  /* the peaks of its lit pixels in each of the QC_LATER_SHOTS: row by row */
} QcRowLight;

/* What a row may still lack, once all that can be proven is made up. */
typedef enum {
    QC_GAP_NONE,
    QC_GAP_INNER,    /* the gaps within a shot */
    QC_GAP_STANDING, /* every gap, and a band besides: a shot lasts a whole number of scans */
} QcGapDoubt;

/* Bands that move far from shot to shot cannot also stand. Uses only the light. */
gboolean qc_bands_are_wide(const QcRowLight *rows);
/* Sets, for each row, the factor that puts its level right, and the doubt that remains. */
void qc_gaps_measure(const QcRowLight *rows, float *factors, QcGapDoubt *doubts);
