/* What the picture analysis knows of a module. The profile fills it. */
#pragma once

#include <glib.h>

typedef struct {
    guint width, height; /* display pixels */
    double pitch_x_m, pitch_y_m, pixel_x_m, pixel_y_m;
    /* Fractions of linear light. */
    double dark_pixel;  /* a pixel under this much of its neighbours' median is a darker_pixel */
    double stuck_pixel; /* an off pixel over this much of a lit one is a pixel_short */
    double uniformity;  /* the least allowed ratio of the darkest zone to the brightest */
    guint line_pixels;  /* this many dark pixels in a line are a missing_line */
    guint zone_pixels;  /* the side of a uniformity zone */
} QcPanelSpec;
