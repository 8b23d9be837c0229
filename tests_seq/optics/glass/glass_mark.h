/* What the side light shows on the unlit glass. Whether a mark lies on the protective film or in
 * the polariser is for the inspector to say. */
#pragma once

#include <glib.h>

typedef enum { QC_GLASS_SPOT, QC_GLASS_LINE } QcGlassMarkKind;

typedef struct {
    QcGlassMarkKind kind;
    double x, y;                /* its middle, in display pixels */
    double length_mm, width_mm; /* the longer size and the shorter; a curved line is followed */
} QcGlassMark;

/* "spot" or "line". */
const char *qc_glass_mark_kind_name(QcGlassMarkKind kind);
/* The mark as a cosmetic finding: "spot=0.30x0.20", or "scratch=0.05x1.50" with the width first. */
char *qc_glass_mark_finding(const QcGlassMark *mark);
