#include "tests_seq/optics/measure/grid.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"

/* Rows down the glass from the origin. */
static double depth(const QcGrid *grid, double y)
{
    double split = grid->split_row - 0.5;
    return y - grid->origin.y + grid->split_gap * ((y > split) - (grid->origin.y > split));
}

/* Terms run by degree and then by the power of y: 1, x, y, xx, xy, yy, xxx, ... */
static void monomials(const QcGrid *grid, double across, double down, double values[QC_GRID_TERMS])
{
    double x = across / grid->scale, y = down / grid->scale;
    values[0] = 1;
    for (int degree = 1, first = 1; degree <= QC_GRID_DEGREE; first += ++degree) {
        for (int k = 0; k < degree; k++)
            values[first + k] = values[first + k - degree] * x;
        values[first + degree] = values[first - 1] * y;
    }
}

static QcPoint evaluate(const QcGrid *grid, double across, double down)
{
    double per_unit = 1 / grid->scale, x = across * per_unit, y = down * per_unit;
    double xx = x * x, xy = x * y, yy = y * y;
    const QcPoint *t = grid->terms;
#define SUM(axis)                                                                                  \
    (t[0].axis + x * t[1].axis + y * t[2].axis +                                                   \
     xx * (t[3].axis + x * t[6].axis + y * t[7].axis + xx * t[10].axis + xy * t[11].axis +         \
           yy * t[12].axis) +                                                                      \
     xy * t[4].axis +                                                                              \
     yy * (t[5].axis + x * t[8].axis + y * t[9].axis + xy * t[13].axis + yy * t[14].axis))
    return (QcPoint){ SUM(x), SUM(y) };
#undef SUM
}

QcPoint qc_grid_map(const QcGrid *grid, double x, double y)
{
    return evaluate(grid, x - grid->origin.x, depth(grid, y));
}

void qc_grid_steps(const QcGrid *grid, double x, double y, QcPoint *right, QcPoint *down)
{
    QcPoint here = qc_grid_map(grid, x, y);
    QcPoint beside = qc_grid_map(grid, x + 1, y);
    QcPoint below = evaluate(grid, x - grid->origin.x, depth(grid, y) + 1);
    *right = (QcPoint){ beside.x - here.x, beside.y - here.y };
    *down = (QcPoint){ below.x - here.x, below.y - here.y };
}

double qc_grid_pitch(const QcGrid *grid)
{
    const QcPoint *terms = grid->terms;
    return fmin(hypot(terms[1].x, terms[1].y), hypot(terms[2].x, terms[2].y)) / fabs(grid->scale);
}

QcQuad qc_grid_quad(const QcGrid *grid, guint width, guint height, double margin)
{
    double first = -0.5 - margin, right = width - 1 - first, bottom = height - 1 - first;
    return (QcQuad){ { qc_grid_map(grid, first, first), qc_grid_map(grid, right, first),
                       qc_grid_map(grid, right, bottom), qc_grid_map(grid, first, bottom) } };
}

gboolean qc_quad_holds(const QcQuad *quad, QcPoint point)
{
    for (int k = 0; k < 4; k++) {
        QcPoint from = quad->corners[k], to = quad->corners[(k + 1) % 4];
        if ((to.x - from.x) * (point.y - from.y) < (to.y - from.y) * (point.x - from.x))
            return FALSE;
    }
    return TRUE;
}

void qc_grid_corners(const QcGrid *grid, guint width, guint height, QcPoint corners[4])
{
    QcQuad quad = qc_grid_quad(grid, width, height, 0);
    memcpy(corners, quad.corners, sizeof quad.corners);
}

QcPoint qc_grid_locate(const QcGrid *grid, QcPoint point)
{
    QcPoint at = { 0, 0 }, right = grid->terms[1], down = grid->terms[2];
    double area = (right.x * down.y - right.y * down.x) / grid->scale;
    for (int round = 0; round < 8; round++) {
        QcPoint seen = evaluate(grid, at.x, at.y);
        double dx = point.x - seen.x, dy = point.y - seen.y;
        QcPoint step = { (dx * down.y - dy * down.x) / area, (dy * right.x - dx * right.y) / area };
        at = (QcPoint){ at.x + step.x, at.y + step.y };
        if (fabs(step.x) + fabs(step.y) < 0.01)
            break;
    }
    /* The whole gap counts as the border between its two rows. */
    double y = at.y - depth(grid, 0);
    return (QcPoint){ at.x + grid->origin.x,
                      y - CLAMP(y - grid->split_row + 0.5, 0, grid->split_gap) };
}

void qc_grid_turn(QcGrid *grid)
{
    /* What was (x, y) is now (y, -x). */
    QcGrid before = *grid;
    for (int degree = 1, first = 1; degree <= QC_GRID_DEGREE; first += ++degree) {
        for (int k = 0; k <= degree; k++) {
            QcPoint term = before.terms[first + degree - k];
            grid->terms[first + k] = k % 2 ? (QcPoint){ -term.x, -term.y } : term;
        }
    }
}

void qc_grid_row(const QcGrid *grid, double y, QcPoint coefficients[QC_GRID_DEGREE + 1])
{
    y = depth(grid, y) / grid->scale;
    memset(coefficients, 0, (QC_GRID_DEGREE + 1) * sizeof *coefficients);
    for (int degree = 0, term = 0; degree <= QC_GRID_DEGREE; degree++) {
        double power = 1;
        for (int k = 0; k <= degree; k++, term++) {
            coefficients[degree - k].x += grid->terms[term].x * power;
            coefficients[degree - k].y += grid->terms[term].y * power;
            power *= y;
        }
    }
}

void qc_grid_fit_init(QcGridFit *fit, QcPoint origin, double scale)
{
    /* What each degree may plausibly add over one @scale, as a share of it. */
    static const double plausible[QC_GRID_DEGREE + 1] = { 0, 0, 0.1, 0.02, 0.004 };
    *fit = (QcGridFit){ .grid = { .origin = origin, .scale = scale } };
    for (int degree = 2, term = 3; degree <= QC_GRID_DEGREE; degree++) {
        double ratio = 0.02 / (plausible[degree] * scale);
        for (int k = 0; k <= degree; k++, term++)
            fit->normal[term][term] = ratio * ratio;
    }
}

void qc_grid_fit_add(QcGridFit *fit, QcPoint display, QcPoint picture, double weight)
{
    double values[QC_GRID_TERMS];
    monomials(&fit->grid, display.x - fit->grid.origin.x, depth(&fit->grid, display.y), values);
    for (int row = 0; row < QC_GRID_TERMS; row++) {
        double weighted = weight * values[row];
        for (int column = 0; column <= row; column++)
            fit->normal[row][column] += weighted * values[column];
        fit->sums[row].x += weighted * picture.x;
        fit->sums[row].y += weighted * picture.y;
    }
}

gboolean qc_grid_fit_solve(QcGridFit *fit)
{
    double factor[QC_GRID_TERMS * QC_GRID_TERMS], x[QC_GRID_TERMS], y[QC_GRID_TERMS];
    memcpy(factor, fit->normal, sizeof factor);
    if (!qc_cholesky_factor(factor, QC_GRID_TERMS))
        return FALSE;
    for (int term = 0; term < QC_GRID_TERMS; term++) {
        x[term] = fit->sums[term].x;
        y[term] = fit->sums[term].y;
    }
    qc_cholesky_solve(factor, QC_GRID_TERMS, x);
    qc_cholesky_solve(factor, QC_GRID_TERMS, y);
    for (int term = 0; term < QC_GRID_TERMS; term++)
        fit->grid.terms[term] = (QcPoint){ x[term], y[term] };
    return TRUE;
}
