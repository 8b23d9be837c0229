/* In each tile the marker's dark pixels are fitted to the number of their lit neighbours, which the
 * speckle makes independent. A smooth surface is then laid through the tiles. */
#include "tests_seq/optics/measure/blur.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"
#include "tests_seq/optics/measure/grid.h"
#include "tests_seq/optics/patterns.h"

enum { TILE = 16, LEAST_TILE_PIXELS = 12 };
/* By which the corners may be more blurred than any tile. */
#define OVERSHOOT 1.3
/* The inverse of the blur holds up to here. */
#define MOST_SHARE 0.3F
/* A dark pixel that is this much of a lit one above those around it is shorted, not blurred. */
#define SHORTED 0.12F
/* Of the dark pixels about the fit, as a share of a lit one. */
#define MOST_SCATTER 0.15

struct QcBlur {
    QcSize size;
    double most;
    /* For each pixel, across and down: the inverse's decay and its middle tap. */
    float *roots[2], *middles[2];
    float planes[];
};

/* Sums over dark pixels and over lit ones, of the lit neighbours across (A) and down (D) and of the
 * reading as a share of all_on's (S). */
enum { N, A, D, S, AA, AD, DD, SA, SD, SS, LIT_N, LIT_A, LIT_D, LIT_S, SUMS };

typedef struct {
    QcPoint middle, shares;
    double count;
} Tile;

QC_VECTORISED static void mark_usable(const QcBlurReadings *readings, float *restrict usable,
                                      float *restrict lit)
{
    const float *on = readings->on, *dark = readings->dark;
    const guint8 *shown = readings->shown;
    float floor = readings->level / 2;
    qc_plane_median(readings->size, dark, usable);
    for (int i = 0, area = qc_size_area(readings->size); i < area; i++) {
        float bit = shown[i] & 1;
        lit[i] = on[i] > floor ? bit : 0;
        usable[i] = ((on[i] > floor) & (dark[i] - usable[i] < SHORTED * on[i])) ? 1 : 0;
    }
}

/* Adds the row that starts at index @first to each column's sums. */
QC_VECTORISED static void add_row(const QcBlurReadings *readings, const float *usable,
                                  const float *lit, int first, float *restrict sums)
{
    int width = readings->size.width;
    const float *on = readings->on + first, *read = readings->marker + first;
    float floor = readings->level / 2;
    usable += first;
    lit += first;
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (int x = 1; x < width - 1; x++) {
        float a = lit[x - 1] + lit[x + 1], d = lit[x - width] + lit[x + width];
        float s = read[x] / MAX(on[x], floor), bright = usable[x] * lit[x],
              dark = usable[x] - bright;
        sums[N * width + x] += dark;
        sums[A * width + x] += dark * a;
        sums[D * width + x] += dark * d;
        sums[S * width + x] += dark * s;
        sums[AA * width + x] += dark * a * a;
        sums[AD * width + x] += dark * a * d;
        sums[DD * width + x] += dark * d * d;
        sums[SA * width + x] += dark * s * a;
        sums[SD * width + x] += dark * s * d;
        sums[SS * width + x] += dark * s * s;
        sums[LIT_N * width + x] += bright;
        sums[LIT_A * width + x] += bright * a;
        sums[LIT_D * width + x] += bright * d;
        sums[LIT_S * width + x] += bright * s;
    }
}

static gboolean solve_tile(const float *columns, int width, int left, int right, Tile *tile)
{
    /* With every other line dead one direction has no neighbours, and follows the other. */
    const double tie = 0.5;
    float sum[SUMS] = { 0 };
    for (int k = 0; k < SUMS; k++)
        for (int x = left; x < right; x++)
            sum[k] += columns[k * width + x];
    double normal[9] = { sum[N],       0, 0, sum[A], sum[AA] + tie, 0, sum[D], sum[AD] - tie,
                         sum[DD] + tie };
    double fit[3] = { sum[S], sum[SA], sum[SD] };
    if (MIN(sum[N], sum[LIT_N]) < LEAST_TILE_PIXELS || !qc_cholesky_factor(normal, 3))
        return FALSE;
    qc_cholesky_solve(normal, 3, fit);
    double own = (sum[LIT_S] - fit[1] * sum[LIT_A] - fit[2] * sum[LIT_D]) / sum[LIT_N] - fit[0];
    /* A tile that does not show the marker has no blur to tell of. */
    double scatter = (sum[SS] - fit[0] * sum[S] - fit[1] * sum[SA] - fit[2] * sum[SD]) / sum[N];
    if (scatter > MOST_SCATTER * MOST_SCATTER || (own < 0.12 && fit[1] + fit[2] < 0.03))
        return FALSE;
    own = fmax(own, 0.05);
    tile->shares =
        (QcPoint){ CLAMP(fit[1] / own, -0.02, MOST_SHARE), CLAMP(fit[2] / own, -0.02, MOST_SHARE) };
    tile->count = sum[N];
    return TRUE;
}

static GArray *measure_tiles(const QcBlurReadings *readings)
{
    int width = readings->size.width, height = readings->size.height, area = width * height;
    int columns = MAX(2, (width + TILE / 2) / TILE), rows = MAX(2, (height + TILE / 2) / TILE);
    g_autofree float *usable = g_new(float, 2 * area + SUMS * width);
    float *lit = usable + area, *sums = lit + area;
    GArray *tiles = g_array_new(FALSE, FALSE, sizeof(Tile));
    mark_usable(readings, usable, lit);
    /* Around the letter, halo goes with the number of lit neighbours too. */
    for (int y = 0; y < MIN(QC_LETTER_HEIGHT - readings->top, height); y++)
        memset(usable + y * width, 0, MIN(QC_LETTER_WIDTH, width) * sizeof *usable);
    for (int row = 0; row < rows; row++) {
        int top = 1 + row * (height - 2) / rows, bottom = 1 + (row + 1) * (height - 2) / rows;
        memset(sums, 0, sizeof *sums * SUMS * width);
        for (int y = top; y < bottom; y++)
            add_row(readings, usable, lit, y * width, sums);
        for (int column = 0; column < columns; column++) {
            int left = column * width / columns, right = (column + 1) * width / columns;
            Tile tile = { { (left + right - 1) / 2.0, (top + bottom - 1) / 2.0 } };
            if (solve_tile(sums, width, left, right, &tile))
                g_array_append_val(tiles, tile);
        }
    }
    return tiles;
}

/* A grid is a smooth map to two numbers, here the shares across and down. They are scaled so that
 * what the fit takes for a plausible curvature is one of focus. */
static QcGrid fit_surface(const GArray *tiles, QcSize size, QcPoint *mean)
{
    double scale = MAX(size.width, size.height) / 2.0, unit = 2 * scale, count = 1e-9;
    double weight = pow(0.02 / (0.035 * unit), 2);
    QcGridFit fit;
    qc_grid_fit_init(&fit, (QcPoint){ size.width / 2.0, size.height / 2.0 }, scale);
    *mean = (QcPoint){ 0, 0 };
    for (guint k = 0; k < tiles->len; k++) {
        const Tile *tile = &g_array_index(tiles, Tile, k);
        qc_grid_fit_add(&fit, tile->middle,
                        (QcPoint){ unit * tile->shares.x, unit * tile->shares.y },
                        weight * tile->count);
        count += tile->count;
        mean->x += (tile->shares.x - mean->x) * tile->count / count;
        mean->y += (tile->shares.y - mean->y) * tile->count / count;
    }
    /* Where no tile works, the mean holds. */
    for (int corner = 0; corner < 4; corner++)
        qc_grid_fit_add(&fit,
                        (QcPoint){ corner & 1 ? size.width : 0, corner & 2 ? size.height : 0 },
                        (QcPoint){ unit * mean->x, unit * mean->y }, weight);
    qc_grid_fit_solve(&fit);
    for (int k = 0; k < QC_GRID_TERMS; k++)
        fit.grid.terms[k] = (QcPoint){ fit.grid.terms[k].x / unit, fit.grid.terms[k].y / unit };
    return fit.grid;
}

/* The inverse of the kernel (c, 1, c) falls off as powers of one root; five taps hold all but half
 * a percent of it. Blur also mixes the dark gaps, @gap of the pitch wide, into a reading: it loses
 * about 2.5 gap sqrt(c), which is made up to what it loses at the @usual share. Returns the largest
 * share. */
QC_VECTORISED static float fill_row(const float terms[QC_GRID_DEGREE + 1], float start, float step,
                                    int count, float gap, float usual, float ceiling,
                                    float *restrict roots, float *restrict middles)
{
    float most = 0, kept = 1 - 2.5F * gap * sqrtf(MAX(usual, 0));
    for (int x = 0; x < count; x++) {
        float u = start + x * step;
        float c = terms[0] + u * (terms[1] + u * (terms[2] + u * (terms[3] + u * terms[4])));
        c = MAX(c, 0);
        c = MIN(c, ceiling);
        /* The square root, to 0.02, in a form that needs no call. */
        float root = c * (1 + c * c * (1 + 2 * c * c)), width = c / (c + 0.02F) * 0.24F + 1.15F * c;
        roots[x] = root;
        middles[x] = kept / ((1 - 2 * root + 2 * root * root) * (1 - 2.5F * gap * width));
        most = MAX(most, c);
    }
    return most;
}

QcBlur *qc_blur_measure(const QcPanelSpec *panel, const QcBlurReadings *readings)
{
    QcSize size = readings->size;
    int area = qc_size_area(size);
    g_autoptr(GArray) tiles = measure_tiles(readings);
    QcPoint mean;
    QcGrid surface = fit_surface(tiles, size, &mean);
    QcBlur *blur = g_malloc(sizeof *blur + sizeof(float) * 4 * area);
    *blur = (QcBlur){ size,
                      0,
                      { blur->planes, blur->planes + area },
                      { blur->planes + 2 * area, blur->planes + 3 * area } };
    /* The surface may run wild where no tile works. */
    double ceiling = 0;
    for (const Tile *tile = (Tile *)tiles->data;
         tiles->len > 0 && tile < (Tile *)tiles->data + tiles->len; tile++)
        ceiling = fmax(ceiling, fmin(OVERSHOOT * fmax(tile->shares.x, tile->shares.y), MOST_SHARE));
    const double gaps[2] = { 1 - panel->pixel_x_m / panel->pitch_x_m,
                             1 - panel->pixel_y_m / panel->pitch_y_m };
    for (int y = 0; y < size.height; y++) {
        QcPoint row[QC_GRID_DEGREE + 1];
        qc_grid_row(&surface, y, row);
        for (int axis = 0; axis < 2; axis++) {
            float terms[QC_GRID_DEGREE + 1];
            for (int k = 0; k <= QC_GRID_DEGREE; k++)
                terms[k] = axis ? row[k].y : row[k].x;
            float most =
                fill_row(terms, -surface.origin.x / surface.scale, 1 / surface.scale, size.width,
                         fmin(fmax(gaps[axis], 0), 0.3), axis ? mean.y : mean.x, ceiling,
                         blur->roots[axis] + y * size.width, blur->middles[axis] + y * size.width);
            blur->most = MAX(blur->most, MIN(most, ceiling / OVERSHOOT));
        }
    }
    return blur;
}

void qc_blur_free(QcBlur *blur)
{
    g_free(blur);
}

double qc_blur_most(const QcBlur *blur)
{
    return blur->most;
}

/* Reads two steps to either side. */
QC_VECTORISED static void unblur(const float *restrict in, int step, int count, const float *roots,
                                 const float *middles, float *restrict out)
{
    for (int i = 0; i < count; i++) {
        float near = in[i - step] + in[i + step], far = in[i - 2 * step] + in[i + 2 * step];
        out[i] = middles[i] * (in[i] - roots[i] * (near - roots[i] * far));
    }
}

void qc_blur_undo(const QcBlur *blur, float *plane)
{
    int width = blur->size.width, area = qc_size_area(blur->size);
    g_autofree float *row = g_new0(float, width + 4);
    g_autofree float *padded = g_new(float, area + 4 * width);
    memset(padded, 0, 2 * sizeof(float) * width);
    memset(padded + 2 * width + area, 0, 2 * sizeof(float) * width);
    for (int first = 0; first < area; first += width) {
        memcpy(row + 2, plane + first, width * sizeof *row);
        unblur(row + 2, 1, width, blur->roots[0] + first, blur->middles[0] + first,
               padded + 2 * width + first);
    }
    unblur(padded + 2 * width, width, area, blur->roots[1], blur->middles[1], plane);
}
