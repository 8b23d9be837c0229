/* Where the display's pixels lie in a picture.
 *
 * In both spaces a whole number is the centre of a pixel, so the panel's top left corner is at
 * display position (-0.5, -0.5). */
#pragma once

#include <glib.h>

typedef struct {
    double x, y;
} QcPoint;

typedef struct {
    int x, y;
} QcPixel;

/* @from, moved by @x times @right and @y times @down. */
static inline QcPoint qc_point_step(QcPoint from, QcPoint right, QcPoint down, double x, double y)
{
    return (QcPoint){ from.x + x * right.x + y * down.x, from.y + x * right.y + y * down.y };
}

#define QC_GRID_DEGREE 4
#define QC_GRID_TERMS 15

/* A polynomial, which takes in perspective and lens distortion about any centre. A plain value. */
typedef struct {
    QcPoint origin; /* the display position about which the polynomial is taken */
    double scale;   /* display pixels per unit of its variables */
    QcPoint terms[QC_GRID_TERMS];
    /* Two-colour glass: the rows from split_row on lie split_gap rows further down. */
    double split_row, split_gap;
} QcGrid;

/* From a display position to the picture. */
QcPoint qc_grid_map(const QcGrid *grid, double x, double y);
/* The picture's change for one display pixel to the right, and for one down. */
void qc_grid_steps(const QcGrid *grid, double x, double y, QcPoint *right, QcPoint *down);
/* Camera pixels per display pixel at the origin, in the direction that has fewer. */
double qc_grid_pitch(const QcGrid *grid);
/* The panel's outer corners: top left, top right, bottom right, bottom left. */
void qc_grid_corners(const QcGrid *grid, guint width, guint height, QcPoint corners[4]);
/* An outline in the picture, clockwise. */
typedef struct {
    QcPoint corners[4];
} QcQuad;
/* The panel's, widened by @margin display pixels. */
QcQuad qc_grid_quad(const QcGrid *grid, guint width, guint height, double margin);
gboolean qc_quad_holds(const QcQuad *quad, QcPoint point);
/* The display position that a point of the picture shows. Holds on the panel and just around it. */
QcPoint qc_grid_locate(const QcGrid *grid, QcPoint point);
/* Numbers the pixels anew about the origin, for a panel that appears turned clockwise by 90 degrees
 * from the one that @grid describes. */
void qc_grid_turn(QcGrid *grid);
/* Along display row @y the map is a polynomial in (x - origin.x) / scale: its coefficients. */
void qc_grid_row(const QcGrid *grid, double y, QcPoint coefficients[QC_GRID_DEGREE + 1]);

/* A least-squares fit that takes its points one by one. Curvature that the points do not call for
 * stays near zero, so a fit to part of the panel can be followed a little way beyond it. */
typedef struct {
    QcGrid grid;
    double normal[QC_GRID_TERMS][QC_GRID_TERMS];
    QcPoint sums[QC_GRID_TERMS];
} QcGridFit;

void qc_grid_fit_init(QcGridFit *fit, QcPoint origin, double scale);
/* A @weight of 1 stands for a point that is good to about a fiftieth of a display pixel. */
void qc_grid_fit_add(QcGridFit *fit, QcPoint display, QcPoint picture, double weight);
/* Updates fit->grid. FALSE if the points do not span a plane. */
gboolean qc_grid_fit_solve(QcGridFit *fit);
