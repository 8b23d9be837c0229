/* A camera model for testing the picture analysis: it photographs a panel showing each pattern. */
#pragma once

#include "tests/support/flawed_panel.h"

#define SCENE_PANEL_COUNT 5
/* The shipped modules' geometries and a 128 x 32, with the default limits. */
extern const QcPanelSpec scene_panels[SCENE_PANEL_COUNT];

enum { SCENE_MOST_SPECKS = 8 };

/* Dirt on the film: an ellipse, or a fibre, which may be bent. Sizes are in display pixels. */
typedef struct {
    QcPoint at;
    double length, width, angle;
    gboolean fibre;
    double bend;           /* radians from end to end */
    double opacity, sheen; /* the light that it takes; what it gives under the side light */
} Speck;

typedef struct {
    QcPanelSpec panel;
    guint32 seed;
    guint width, height, channels;
    int jpeg_quality; /* 0: none */
    QcPoint centre;
    double pitch, angle; /* camera pixels; radians */
    QcPoint keystone;    /* the change of scale from the middle to an edge */
    QcPoint lens_centre;
    double barrel, vignette; /* at the panel's furthest corner */
    double blur;             /* sigma, in display pixels */
    double halo, halo_reach; /* share of the light; display pixels */
    double exposure;         /* a lit pixel's brightest channel, in linear light */
    double colour[3];
    double electrons; /* at white */
    double hot_share;
    double glare, glare_reach; /* share of a lit pixel; display pixels */
    QcPoint glare_at;          /* display position */
    gboolean glare_edged;
    double bands;             /* rows are up to this much brighter or darker */
    double live_bands;        /* the same for all patterns but all_on, if greater */
    gboolean rolling_shutter; /* bands follow the camera's rows instead of the display's */
    double pixel_spread, row_droop;
    QcPoint slope;        /* from side to side */
    gboolean blotch_tint; /* a blotch dims the blue channel alone */
    /* The factory floor. */
    QcPoint blur_slope;          /* the change of blur from side to side */
    double band_duty, band_lean; /* 0 for a half; times the lean of the camera's rows, 0 for 1 */
    guint bands_alike; /* a bit for each pattern whose bands lie within a row of the others' */
    QcPoint shifts[QC_PATTERN_COUNT]; /* of the panel in each picture, in display pixels */
    QcPoint second_panel;             /* where a copy of it lies, in display pixels; 0: none */
    double first_colour[3];           /* of the rows above the panel's split */
    double side_light;                /* the clean glass's level under it; 0: no such picture */
    Speck specks[SCENE_MOST_SPECKS];
    guint speck_count;
} Scene;

/* Draws every quantity independently from the whole range that `inspect` must handle, a quarter
 * of them at its worst end. */
Scene scene_random(const QcPanelSpec *panel, guint32 seed);
/* The same with the factory floor's conditions, each in some of the scenes: uneven blur, strong
 * scan bands, a heavy row load, movement and two-colour glass. The glass is side-lit and clean. */
Scene scene_on_floor(const QcPanelSpec *panel, guint32 seed, double most_pitch);
/* One of those in grey, on one of the two panels with the fewest rows, with bands of 19 %. */
Scene scene_in_bands(guint32 seed, double most_pitch, GRand *random);
/* A speck of 0.1 to 0.3 mm, a fibre or a pull-tab. */
Speck speck_random(const QcPanelSpec *panel, GRand *random);
/* One of about a pixel's size at the place of @flaw. It takes about half of the light, or with
 * FLAW_NONE too little to matter. A quarter of them are clipped under the side light. */
Speck speck_on_pixel(const Flaw *flaw, GRand *random);
/* Its true length and width in millimetres. Display pixels need not be square. */
QcPoint speck_size_mm(const Speck *speck, const QcPanelSpec *panel);
/* A middling scene, with the panel filling four fifths of the frame's width. */
Scene scene_plain(const QcPanelSpec *panel, guint width, guint height, guint channels);
/* Gives the scene another pitch, in a frame that fits it. */
void scene_set_pitch(Scene *scene, double pitch);
/* Where a camera pixel looks on the display: the truth that registration is held against. */
QcPoint scene_display_position(const Scene *scene, double x, double y);

typedef struct {
    QcImage *images[QC_PATTERN_COUNT];
    QcImage *glass;
    QcPictures pictures; /* borrows them */
    float *truth;        /* each pixel's light in all_on, about 1 */
} Shots;

Shots *scene_shoot(const Scene *scene, const Flaw *flaws, guint flaw_count);
void shots_free(Shots *shots);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shots, shots_free)
