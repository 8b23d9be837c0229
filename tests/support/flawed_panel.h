/* What a panel with a known flaw emits, and the defect that the analysis should then report.
 * It shares nothing with the virtual bench, so that the analysis meets two independent models. */
#pragma once

#include "tests_seq/optics/analysis.h"

typedef enum {
    FLAW_NONE,
    FLAW_NO_DISPLAY,
    FLAW_DEAD_LINE,
    FLAW_BROKEN_LINE,
    FLAW_DIM_LINE,
    FLAW_ALTERNATE_ROWS,
    FLAW_BRIDGE,
    FLAW_STUCK_PIXEL,
    FLAW_TIED_PIXEL,
    FLAW_DIM_PIXEL,
    FLAW_DEAD_CORNER,
    FLAW_BLOTCH,
    FLAW_SLOPE,
    FLAW_SHIFT,
    FLAW_MIRROR,
    FLAW_INTERLEAVE,
    FLAW_RAM_NOISE,
    /* Faint ones, at the strengths from which they must be found. */
    FLAW_FAINT_LINE,
    FLAW_BRIGHT_LINE,
    FLAW_BRIGHT_PIXEL,
    FLAW_GLOWING_PIXEL,
    FLAW_GLOWING_LINE,
    FLAW_CLUSTER,
    FLAW_BURN_IN,
    FLAW_SHRUNK_EDGE,
    FLAW_FLICKERING_ROW,
    FLAW_COUNT,
} FlawKind;

typedef struct {
    FlawKind kind;
    int x, y;
    gboolean column; /* for lines; else a row */
    double level;    /* the flawed pixels' share of a lit one */
    double radius;
    guint variant; /* picks among the ways in which this kind shows */
} Flaw;

const char *flaw_name(FlawKind kind);
/* NULL for FLAW_NONE. */
const char *flaw_class(FlawKind kind);
/* About half of the places are on the panel's edges and corners. */
Flaw flaw_random(FlawKind kind, const QcPanelSpec *panel, GRand *random);
/* Changes @light, which is 1 for each lit pixel of @pattern and 0 for each other. */
void flaw_apply(const Flaw *flaw, const QcPanelSpec *panel, QcPattern pattern, float *light);
/* The share of its usual area on which a pixel still emits. */
float flaw_area(const Flaw *flaw, const QcPanelSpec *panel, int x, int y);
/* Whether @defect has the flaw's class and place. */
gboolean flaw_matches(const Flaw *flaw, const QcDefect *defect);
