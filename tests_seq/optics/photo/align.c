/* Gauss-Newton on the straightened photograph against the bitmap, both blurred: heavily at first,
 * so that a start several pixels off still pulls the right way, then less and less. */
#include "tests_seq/optics/photo/align.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"
#include "tests_seq/optics/measure/sampler.h"

/* Samples per display pixel each way, and display pixels of dark glass taken in around the panel.
 */
enum { FINE = 2, MARGIN = 3 };
/* Eight ways in which a perspective can change, and three for a lens about any centre. */
enum { PERSPECTIVE_MODES = 8, MODES = 11, UNKNOWNS = MODES + 2 };
/* How far the corners and the lens may plausibly be off, in display pixels. */
#define CORNER_SPREAD 2.5
#define LENS_SPREAD 0.25

typedef struct {
    const QcPanelSpec *panel;
    const QcImage *photograph;
    double width,
        height; /* of the glass, in display pixels: positions here count a gap's rows too */
    double perspective[8]; /* from the unit square to the rough corners */
    QcSize size;           /* of the planes below */
    float *ideal, *model, *seen, *scratch;
    double shift[MODES];
} Alignment;

void qc_photograph_colour(const QcImage *photograph, QcPoint at, float rgb[3])
{
    const float *linear = qc_linear_table();
    double x = fmin(fmax(at.x, 0), photograph->width - 1.001),
           y = fmin(fmax(at.y, 0), photograph->height - 1.001);
    float right = x - (int)x, below = y - (int)y;
    gsize channels = photograph->channels, stride = photograph->width * channels;
    const guint8 *first = photograph->pixels + (gsize)y * stride + (gsize)x * channels;
    for (gsize c = 0; c < 3; c++) {
        const guint8 *code = first + (channels == 3 ? c : 0);
        float upper = linear[code[0]] * (1 - right) + linear[code[channels]] * right;
        float lower = linear[code[stride]] * (1 - right) + linear[code[stride + channels]] * right;
        rgb[c] = upper * (1 - below) + lower * below;
    }
}

static void perspective_from(const QcPoint c[4], double out[8])
{
    QcPoint skew = { c[0].x - c[1].x + c[2].x - c[3].x, c[0].y - c[1].y + c[2].y - c[3].y };
    QcPoint side = { c[1].x - c[2].x, c[1].y - c[2].y },
            base = { c[3].x - c[2].x, c[3].y - c[2].y };
    double area = side.x * base.y - base.x * side.y;
    double g = (skew.x * base.y - base.x * skew.y) / area,
           h = (side.x * skew.y - skew.x * side.y) / area;
    const double terms[8] = { c[1].x * (1 + g) - c[0].x,
                              c[3].x * (1 + h) - c[0].x,
                              c[0].x,
                              c[1].y * (1 + g) - c[0].y,
                              c[3].y * (1 + h) - c[0].y,
                              c[0].y,
                              g,
                              h };
    memcpy(out, terms, sizeof terms);
}

/* What one unit of each mode moves the display position @at by. */
static void modes_at(const Alignment *alignment, QcPoint at, QcPoint modes[MODES])
{
    double width = alignment->width, height = alignment->height, half = fmax(width, height) / 2;
    double x = (at.x - (width - 1) / 2) / half, y = (at.y - (height - 1) / 2) / half,
           radius2 = x * x + y * y;
    const QcPoint all[MODES] = { { 1, 0 },         { x, 0 },         { y, 0 },
                                 { 0, 1 },         { 0, x },         { 0, y },
                                 { x * x, x * y }, { x * y, y * y }, { radius2 * x, radius2 * y },
                                 { radius2, 0 },   { 0, radius2 } };
    memcpy(modes, all, sizeof all);
}

static QcPoint to_photograph(const Alignment *alignment, QcPoint at)
{
    QcPoint modes[MODES];
    modes_at(alignment, at, modes);
    for (int mode = 0; mode < MODES; mode++) {
        at.x += alignment->shift[mode] * modes[mode].x;
        at.y += alignment->shift[mode] * modes[mode].y;
    }
    const double *p = alignment->perspective;
    double u = (at.x + 0.5) / alignment->width, v = (at.y + 0.5) / alignment->height;
    double depth = p[6] * u + p[7] * v + 1;
    return (QcPoint){ (p[0] * u + p[1] * v + p[2]) / depth, (p[3] * u + p[4] * v + p[5]) / depth };
}

static QcPoint sample_position(int column, int row)
{
    return (QcPoint){ (column + 0.5) / FINE - 0.5 - MARGIN, (row + 0.5) / FINE - 0.5 - MARGIN };
}

/* Brings @count samples from @first on to 0 for dark and 1 for lit. The clamp keeps bright things
 * beside the glass from outweighing the panel. */
static void stretch(Alignment *alignment, int first, int count)
{
    float *seen = alignment->seen + first, *scratch = alignment->scratch;
    double lit_share = 0;
    for (int i = 0; i < count; i++) {
        scratch[i] = seen[i];
        lit_share += alignment->ideal[first + i] / count;
    }
    float dark = qc_quantile(scratch, count, (1 - lit_share) / 3);
    float range = fmaxf(qc_quantile(scratch, count, 1 - lit_share / 3) - dark, 0.01F);
    for (int i = 0; i < count; i++)
        seen[i] = lit_share > 0 ? CLAMP((seen[i] - dark) / range, 0, 1) : 0;
}

/* Straightens the photograph into alignment->seen. Once the fit is @close, each of two colours is
 * given its own range. */
static void straighten(Alignment *alignment, gboolean close)
{
    for (int row = 0, i = 0; row < alignment->size.height; row++) {
        for (int column = 0; column < alignment->size.width; column++, i++) {
            float rgb[3];
            qc_photograph_colour(alignment->photograph,
                                 to_photograph(alignment, sample_position(column, row)), rgb);
            /* Two colours are more alike in their strongest channels than in luminance. */
            alignment->seen[i] = alignment->panel->split_row > 0 && !close
                                     ? MAX(rgb[0], MAX(rgb[1], rgb[2]))
                                     : qc_luminance(rgb);
        }
    }
    const QcPanelSpec *panel = alignment->panel;
    int split = close && panel->split_row > 0
                    ? (int)((MARGIN + panel->split_row + panel->split_gap / 2) * FINE) *
                          alignment->size.width
                    : 0;
    stretch(alignment, 0, split);
    stretch(alignment, split, qc_size_area(alignment->size) - split);
}

typedef struct {
    double normal[UNKNOWNS][UNKNOWNS], sums[UNKNOWNS];
    double squares;
    int count;
} Equations;

/* The photograph is the model times a gain, plus an offset, moved by the modes. */
static void gather(const Alignment *alignment, int step, gboolean close, Equations *equations)
{
    int width = alignment->size.width;
    const float *model = alignment->model;
    for (int row = 1; row < alignment->size.height - 1; row += step) {
        for (int column = 1; column < width - 1; column += step) {
            int i = row * width + column;
            QcPoint slope = { (model[i + 1] - model[i - 1]) * FINE / 2,
                              (model[i + width] - model[i - width]) * FINE / 2 };
            double terms[UNKNOWNS] = { [MODES] = model[i], [MODES + 1] = 1 };
            double residual = alignment->seen[i] - model[i];
            int first = MODES;
            if (fabs(slope.x) + fabs(slope.y) > 1e-3) {
                QcPoint modes[MODES];
                modes_at(alignment, sample_position(column, row), modes);
                for (int mode = 0; mode < MODES; mode++)
                    terms[mode] = -(slope.x * modes[mode].x + slope.y * modes[mode].y);
                first = 0;
            }
            /* Once the fit is close, what is left far off is a defect, and must not pull. */
            double weight = close ? 1 / pow(1 + 4 * residual * residual, 2) : 1;
            for (int a = first; a < UNKNOWNS; a++) {
                equations->sums[a] += weight * terms[a] * residual;
                for (int b = first; b <= a; b++)
                    equations->normal[a][b] += weight * terms[a] * terms[b];
            }
            equations->squares += residual * residual;
            equations->count++;
        }
    }
}

static void add_doubts(const Alignment *alignment, double weight, Equations *equations)
{
    double prior[MODES][MODES] = { 0 };
    for (int corner = 0; corner < 4; corner++) {
        QcPoint modes[MODES];
        modes_at(alignment,
                 (QcPoint){ corner & 1 ? alignment->width : 0, corner & 2 ? alignment->height : 0 },
                 modes);
        for (int a = 0; a < MODES; a++)
            for (int b = 0; b < MODES; b++)
                prior[a][b] += (modes[a].x * modes[b].x + modes[a].y * modes[b].y) /
                               (CORNER_SPREAD * CORNER_SPREAD);
    }
    for (int a = 0; a < MODES; a++) {
        prior[a][a] += a >= PERSPECTIVE_MODES ? 1 / (LENS_SPREAD * LENS_SPREAD) : 0;
        for (int b = 0; b < MODES; b++) {
            equations->normal[a][b] += weight * prior[a][b];
            equations->sums[a] -= weight * prior[a][b] * alignment->shift[b];
        }
    }
}

/* One step at a blur of @sigma display pixels. Returns roughly how far it moved. */
static double improve(Alignment *alignment, double sigma)
{
    int step = MAX(1, (int)(sigma * FINE / 1.5));
    Equations equations = { 0 };
    straighten(alignment, sigma < 2);
    qc_plane_blur(alignment->size, alignment->seen, sigma * FINE);
    gather(alignment, step, sigma < 1, &equations);
    /* Samples within one blur of each other do not count as separate evidence. */
    double alike = 4 * G_PI * pow(fmax(sigma, 1) * FINE / step, 2);
    add_doubts(alignment, alike * fmax(equations.squares / equations.count, 1e-4), &equations);
    if (!qc_cholesky_factor(&equations.normal[0][0], UNKNOWNS))
        return 0;
    qc_cholesky_solve(&equations.normal[0][0], UNKNOWNS, equations.sums);
    double moved = 0;
    for (int mode = 0; mode < MODES; mode++) {
        alignment->shift[mode] += equations.sums[mode];
        moved = fmax(moved, fabs(equations.sums[mode]));
    }
    return moved;
}

static QcGrid as_grid(const Alignment *alignment)
{
    enum { STEPS = 8 };
    const QcPanelSpec *panel = alignment->panel;
    double width = panel->width, height = panel->height;
    QcGridFit fit;
    qc_grid_fit_init(&fit, (QcPoint){ (width - 1) / 2, (height - 1) / 2 }, fmax(width, height) / 2);
    fit.grid.split_row = panel->split_row;
    fit.grid.split_gap = panel->split_gap;
    for (int row = 0; row <= STEPS; row++) {
        for (int column = 0; column <= STEPS; column++) {
            QcPoint at = { width * column / STEPS - 0.5, height * row / STEPS - 0.5 };
            QcPoint on_glass = { at.x,
                                 at.y + (at.y > panel->split_row - 0.5 ? panel->split_gap : 0) };
            qc_grid_fit_add(&fit, at, to_photograph(alignment, on_glass), 1e4);
        }
    }
    qc_grid_fit_solve(&fit);
    return fit.grid;
}

QcGrid qc_align(const QcPanelSpec *panel, const QcImage *photograph, const QcImage *lit,
                const QcPoint corners[4])
{
    static const double sigmas[] = { 4, 2.5, 1.5, 0.9, 0.5, 0.3 };
    enum { MOST_STEPS = 12 };
    int gap = lround(panel->split_gap * FINE);
    QcSize size = { (lit->width + 2 * MARGIN) * FINE, (lit->height + 2 * MARGIN) * FINE + gap };
    int area = qc_size_area(size);
    g_autofree float *memory = g_new0(float, 4 * area);
    Alignment alignment = { panel,
                            photograph,
                            lit->width,
                            lit->height + panel->split_gap,
                            .size = size,
                            .ideal = memory,
                            .model = memory + area,
                            .seen = memory + 2 * area,
                            .scratch = memory + 3 * area };
    perspective_from(corners, alignment.perspective);
    for (guint row = 0; row < lit->height * FINE; row++) {
        const guint8 *pixels = lit->pixels + row / FINE * lit->width;
        float *ideal =
            alignment.ideal +
            (row + MARGIN * FINE + (row / FINE >= panel->split_row ? gap : 0)) * size.width +
            MARGIN * FINE;
        for (guint x = 0; x < lit->width; x++)
            for (guint k = 0; k < FINE; k++)
                ideal[x * FINE + k] = pixels[x];
    }
    for (guint level = 0; level < G_N_ELEMENTS(sigmas); level++) {
        memcpy(alignment.model, alignment.ideal, area * sizeof(float));
        /* The photograph comes with some blur of its own. */
        qc_plane_blur(size, alignment.model, hypot(sigmas[level], 0.25) * FINE);
        for (int step = 0; step < MOST_STEPS; step++)
            if (improve(&alignment, sigmas[level]) < 0.03 * sigmas[level])
                break;
    }
    return as_grid(&alignment);
}
