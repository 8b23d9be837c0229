#include "tests_seq/optics/measure/grid.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"

/* Terms run by degree and then by the power of y: 1, x, y, xx, xy, yy, xxx, ... */
static void monomials(const QcGrid *grid, double x, double y, double values[QC_GRID_TERMS])
{
    x = (x - grid->origin.x) / grid->scale;
    y = (y - grid->origin.y) / grid->scale;
    values[0] = 1;
    for (int degree = 1, first = 1; degree <= QC_GRID_DEGREE; first += ++degree) {
        for (int k = 0; k < degree; k++)
            values[first + k] = values[first + k - degree] * x;
        values[first + degree] = values[first - 1] * y;
    }
}

QcPoint qc_grid_map(const QcGrid *grid, double x, double y)
{
    double values[QC_GRID_TERMS];
    monomials(grid, x, y, values);
    QcPoint point = { 0, 0 };
    for (int term = 0; term < QC_GRID_TERMS; term++) {
        point.x += grid->terms[term].x * values[term];
        point.y += grid->terms[term].y * values[term];
    }
    return point;
}

void qc_grid_steps(const QcGrid *grid, double x, double y, QcPoint *right, QcPoint *down)
{
    QcPoint here = qc_grid_map(grid, x, y);
    QcPoint beside = qc_grid_map(grid, x + 1, y);
    QcPoint below = qc_grid_map(grid, x, y + 1);
    *right = (QcPoint){ beside.x - here.x, beside.y - here.y };
    *down = (QcPoint){ below.x - here.x, below.y - here.y };
}

double qc_grid_pitch(const QcGrid *grid)
{
    const QcPoint *terms = grid->terms;
    return fmin(hypot(terms[1].x, terms[1].y), hypot(terms[2].x, terms[2].y)) / fabs(grid->scale);
}

void qc_grid_corners(const QcGrid *grid, guint width, guint height, QcPoint corners[4])
{
    corners[0] = qc_grid_map(grid, -0.5, -0.5);
    corners[1] = qc_grid_map(grid, width - 0.5, -0.5);
    corners[2] = qc_grid_map(grid, width - 0.5, height - 0.5);
    corners[3] = qc_grid_map(grid, -0.5, height - 0.5);
}

void qc_grid_row(const QcGrid *grid, double y, QcPoint coefficients[QC_GRID_DEGREE + 1])
{
    y = (y - grid->origin.y) / grid->scale;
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
    monomials(&fit->grid, display.x, display.y, values);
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
