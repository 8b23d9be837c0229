/* What the picture analysis knows of a module. The profile fills it. */
#pragma once

#include "common/ini/ini.h"

typedef struct {
    guint width, height; /* display pixels */
    double pitch_x_m, pitch_y_m, pixel_x_m, pixel_y_m;
    /* Fractions of linear light. */
    double dark_pixel;    /* a pixel under this much of its neighbours' median is a darker_pixel */
    double stuck_pixel;   /* an off pixel over this much of a lit one is a pixel_short, always */
    double uniformity;    /* the least allowed ratio of the darkest zone to the brightest */
    guint line_pixels;    /* this many dark pixels in a line are a missing_line */
    guint zone_pixels;    /* the side of a uniformity zone */
    double line_contrast; /* the most that a line may differ from its neighbours */
    double bright_pixel;  /* the most that a pixel may give of its neighbours' median */
    double glow_pixel;    /* the most that a pixel may give when off, amid dark ones */
    double glow_line;     /* the same for a line */
    double dim_cluster;   /* the least that 3 by 3 pixels may give of their surroundings */
    double burn_in;       /* the most that a larger patch may differ across a sharp edge */
    double edge_pixel;    /* the least that the outermost pixels may give of those further in */
    /* Two-colour glass: the first row of the second colour, or 0, and the rows of gap above it. */
    guint split_row;
    double split_gap;
} QcPanelSpec;

/* The rows of one colour. */
typedef struct {
    int top, height;
} QcColourZone;

/* Returns their number: 1 or 2. */
int qc_panel_colour_zones(const QcPanelSpec *panel, QcColourZone zones[2]);

/* Reads the section [optics] and the split of [module]. The height must have been set. */
gboolean qc_panel_spec_read(QcIni *ini, gboolean two_colours, QcPanelSpec *panel, GError **error)
    QC_MUST_CHECK;
