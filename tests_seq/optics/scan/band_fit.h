/* Tells the panel's own steps from those of scan bands.
 *
 * Bands have one depth in all pictures. So where one picture is brighter than another by that
 * depth, each one's part is known, and the panel's too. In between, the pictures agree, and the
 * panel's light is taken to be what leaves the fewest edges. */
#pragma once

#include <glib.h>

/* all_on, the two checkerboards and the marker. */
enum { QC_BAND_VOTERS = 4, QC_BAND_MARKER = QC_BAND_VOTERS - 1 };
/* Bins over which an edge may be spread. */
enum { QC_WIDEST_BAND_EDGE = 3 };
/* Levels and steps are logarithms. Fainter bands are only averaged over the pictures. */
#define QC_FAINTEST_BAND 0.075F

/* Pixels that the scan treats alike. */
typedef struct {
    float shown[QC_BAND_VOTERS - 1], due[QC_BAND_VOTERS - 1], on, count;
    gboolean crosses_rows; /* on a long slant, along which no fault of a panel has an edge */
    gboolean in_frame;     /* the marker lights it wholly, and its level has all_on's scale */
    float levels[QC_BAND_VOTERS];  /* all_on first; NAN where a picture says nothing */
    float steps[QC_BAND_VOTERS];   /* from the bin before */
    float own_step;                /* the panel's part in those */
    float heights[QC_BAND_VOTERS]; /* about 0 in a dark band and 1 in a bright one */
    float band;                    /* all_on's departure from the panel's own light */
} QcBandBin;

/* Sets the bins' own steps and heights, and returns the bands' depth; or 0, with neither set, if
 * the pictures hardly differ. The marker's levels in its frame are brought to the scale of its
 * others. */
float qc_bands_fit(QcBandBin **bins, int count);
