#include "tests_seq/optics/glass/line_ends.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"

/* Camera pixels behind an end, over which the light that the line has there is averaged. */
#define PLATEAU 8.0

typedef struct {
    QcPoint start, along; /* a place on it, and its direction there */
    double curvature;
} Arc;

/* y = a + b x + c (x x + y y) is a circle, or for c = 0 a straight line. */
static gboolean fit_arc(const QcLinePoint *points, int count, Arc *arc)
{
    double normal[9] = { 0 }, fit[3] = { 0 };
    for (const QcLinePoint *point = points; point < points + count; point++) {
        QcPoint at = point->at;
        const double terms[3] = { 1, at.x, at.x * at.x + at.y * at.y };
        for (int row = 0; row < 3 && point->inside > 0; row++) {
            fit[row] += point->inside * terms[row] * at.y;
            for (int column = 0; column <= row; column++)
                normal[3 * row + column] += point->inside * terms[row] * terms[column];
        }
    }
    if (!qc_cholesky_factor(normal, 3))
        return FALSE;
    qc_cholesky_solve(normal, 3, fit);
    double rise = sqrt(1 - 4 * fit[0] * fit[2]), norm = hypot(rise, fit[1]);
    *arc =
        (Arc){ { 0, 2 * fit[0] / (1 + rise) }, { rise / norm, fit[1] / norm }, 2 * fit[2] / norm };
    return isfinite(norm);
}

/* How far along the arc a place lies, and how far beside it. */
static QcPoint unroll(const Arc *arc, QcPoint at)
{
    double dx = at.x - arc->start.x, dy = at.y - arc->start.y, bend = arc->curvature;
    double x = dx * arc->along.x + dy * arc->along.y, y = dy * arc->along.x - dx * arc->along.y;
    double radial = sqrt(bend * x * bend * x + (1 - bend * y) * (1 - bend * y));
    return (QcPoint){ fabs(bend) > 1e-6 ? atan2f(bend * x, 1 - bend * y) / bend : x,
                      (2 * y - bend * (x * x + y * y)) / (1 + radial) };
}

/* The share of a camera pixel at @place that lies between @from and @to. */
static double share_between(double place, double from, double to)
{
    return CLAMP(place - from + 0.5, 0, 1) - CLAMP(place - to + 0.5, 0, 1);
}

/* Blur moves light across an end and loses none. So the line would end where the light around its
 * @rough end runs out, if it were as bright there as just behind. */
static double find_end(const QcLinePoint *points, int count, double rough, int outwards,
                       double reach)
{
    double around = 0, behind = 0;
    for (const QcLinePoint *point = points; point < points + count; point++) {
        double out = outwards * (point->at.x - rough);
        around += point->light * share_between(out, -reach, reach);
        behind += point->light * share_between(out, -reach - PLATEAU, -reach);
    }
    double shift = PLATEAU * around / behind - reach;
    return rough + outwards * CLAMP(shift, -reach, reach);
}

double qc_line_length(const QcLinePoint *points, int count, double width, double blur)
{
    Arc arc;
    if (!fit_arc(points, count, &arc))
        return NAN;
    g_autofree QcLinePoint *straight = g_memdup2(points, count * sizeof *points);
    double first = 0, last = 0, area = 0, squares = 0, reach = 1.5 * blur + 1;
    for (QcLinePoint *point = straight; point < straight + count; point++) {
        point->at = unroll(&arc, point->at);
        point->light *= share_between(point->at.y, -width / 2 - blur - 0.5, width / 2 + blur + 0.5);
        area += point->inside;
        squares += point->inside * point->at.y * point->at.y;
        first = point->inside > 0.5F ? MIN(first, point->at.x) : first;
        last = point->inside > 0.5F ? MAX(last, point->at.x) : last;
    }
    if (last - first < PLATEAU + 2 * reach || sqrt(12 * squares / area) > 1.3 * width + 1)
        return NAN;
    return find_end(straight, count, last, 1, reach) - find_end(straight, count, first, -1, reach);
}
