#include "tests_seq/optics/measure/cell_light.h"

#include <math.h>

enum { PIECE_PIXELS = 12, SAMPLES_A_CELL = 6, SAMPLES_A_CENTRE = 2, QUICK_STRIDE = 3, PEERS = 6 };
enum { SAMPLES = SAMPLES_A_CELL + SAMPLES_A_CENTRE };
/* The width of a reading, in display pixels. */
#define CENTRE 0.4
/* Linear light; JPEG's ripple takes a clipped patch a little under white. */
#define WHITE 0.95F

typedef struct {
    QcPoint centre, right, down;
} Cell;

static Cell cell_at(const QcGrid *grid, int x, int y)
{
    Cell cell = { qc_grid_map(grid, x, y) };
    qc_grid_steps(grid, x, y, &cell.right, &cell.down);
    return cell;
}

/* Less all_off, at an interpolated point that is given in display pixels from the cell's centre. */
static float light_in(const QcPictures *pictures, QcPattern pattern, const Cell *cell,
                      QcPoint offset)
{
    const float *linear = qc_linear_table();
    QcPoint at = qc_point_step(cell->centre, cell->right, cell->down, offset.x, offset.y);
    double left = floor(at.x), top = floor(at.y), sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        QcPoint near = { left + (corner & 1), top + (corner >> 1) };
        sum += (1 - fabs(at.x - near.x)) * (1 - fabs(at.y - near.y)) *
               (qc_light_near(pictures->frames[pattern][0], near, linear) -
                qc_light_near(pictures->frames[QC_PATTERN_ALL_OFF][0], near, linear));
    }
    return sum;
}

/* Others of the same row share the pixel's scan band. These are also lit in the same checkerboard.
 */
static int peer_column(int x, int width, int number)
{
    int step = (number % 2 ? -2 : 2) * (number / 2 + 1);
    return x + step >= 0 && x + step < width ? x + step : x - step + (step > 0 ? -PEERS : PEERS);
}

/* The light along the cell's borders, in the checkerboard where the neighbours are dark. */
static float flank_light(const QcReadings *readings, int x, int y)
{
    enum { POINTS = 24 };
    QcPattern pattern = (x + y) % 2 ? QC_PATTERN_CHECKER_INVERSE : QC_PATTERN_CHECKER;
    Cell cell = cell_at(&readings->poses.grids[pattern], x, y);
    float sum = 0;
    for (int k = 0; k < POINTS; k++) {
        int place = k / 4;
        double out = (k & 1 ? 1 : -1) * (0.5 + 0.08 * (place % 2)), along = 0.1 * place - 0.25;
        sum += light_in(readings->pictures, pattern, &cell,
                        k & 2 ? (QcPoint){ out, along } : (QcPoint){ along, out });
    }
    return sum;
}

static gboolean is_clipped(const QcReadings *readings, int index)
{
    float taps[3][QC_SAMPLER_TAPS];
    qc_sampler_taps(readings->on_sampler, readings->pictures->frames[QC_PATTERN_ALL_ON][0], index,
                    taps);
    for (int c = 0; c < 3; c++) {
        int white = 0;
        for (int tap = 0; tap < QC_SAMPLER_TAPS; tap++)
            white += taps[c][tap] > WHITE;
        if (white > QC_SAMPLER_TAPS / 2)
            return TRUE;
    }
    return FALSE;
}

QC_VECTORISED static void divide(const float *restrict values, const float *restrict by, int count,
                                 float *restrict ratios)
{
    for (int i = 0; i < count; i++)
        ratios[i] = values[i] / by[i];
}

void qc_restore_clipped_pixels(const QcReadings *readings, const float *around, float *luminance)
{
    int width = readings->size.width, area = qc_size_area(readings->size);
    g_autofree float *ratios = g_new(float, area);
    divide(luminance, around, area, ratios);
    for (int i = -1; (i = qc_next_above(ratios, i, area, 1.08F)) < area;) {
        int x = i % width, y = readings->top + i / width;
        if (width < 2 * PEERS + 8 || !is_clipped(readings, i))
            continue;
        float peers[PEERS];
        for (int k = 0; k < PEERS; k++)
            peers[k] = flank_light(readings, peer_column(x, width, k), y);
        float usual = qc_quantile(peers, PEERS, 0.5);
        float flank = usual > 0 ? flank_light(readings, x, y) / usual : 0;
        /* In a sharp picture the flank is clipped in part too, and shows only half of the excess.
         */
        if (flank > 1.3F)
            luminance[i] = MAX(luminance[i], around[i] * MAX(flank, MIN(2 * flank - 1, 2)));
    }
}

int qc_edge_piece_count(QcSize size, int side)
{
    return CLAMP((side < 2 ? size.width : size.height) / PIECE_PIXELS, 1, QC_MOST_EDGE_PIECES);
}

QcEdgePiece qc_edge_piece(QcSize size, int side, int number)
{
    const int width = size.width, starts[QC_SIDES] = { 0, (size.height - 1) * width, 0, width - 1 };
    const int inwards[QC_SIDES] = { width, -width, 1, -1 };
    int length = side < 2 ? width : size.height, along = side < 2 ? 1 : width;
    int count = qc_edge_piece_count(size, side), from = number * length / count;
    return (QcEdgePiece){ (number + 1) * length / count - from, starts[side] + from * along, along,
                          inwards[side] };
}

/* The light at points spread evenly over the piece's cells, over that near their centres. */
static float fill_of(const QcPictures *pictures, const QcGrid *grid, const QcPixelLight *light,
                     QcEdgePiece piece, int stride)
{
    const float *linear = qc_linear_table();
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    const QcImage *off = pictures->frames[QC_PATTERN_ALL_OFF][0];
    int width = light->size.width, middle = piece.first + piece.count / 2 * piece.along;
    Cell cell = cell_at(grid, middle % width, middle / width);
    float whole = 0, centres = 0, working = 0;
    guint32 indices[2 * PIECE_PIXELS * SAMPLES], count = 0;
    for (int k = 0; k < MIN(piece.count, 2 * PIECE_PIXELS); k += stride) {
        int index = piece.first + k * piece.along, row = index / width;
        QcPoint centre = qc_grid_map(grid, index % width, row);
        for (int sample = 0; sample < SAMPLES; sample++, count++) {
            double reach = sample < SAMPLES_A_CELL ? 1 : CENTRE;
            double x = count * 0xC13FA9A9U * 0x1p-32 - 0.5, y = count * 0x91E10DA5U * 0x1p-32 - 0.5;
            indices[count] = qc_index_near(
                on, qc_point_step(centre, cell.right, cell.down, reach * x, reach * y));
            qc_prefetch(on, indices[count]);
            qc_prefetch(off, indices[count]);
        }
        working += light->luminance[index];
    }
    for (guint32 n = 0; n < count; n++) {
        float own = qc_light_of(on, indices[n], linear) - qc_light_of(off, indices[n], linear);
        whole += n % SAMPLES < SAMPLES_A_CELL ? own : 0;
        centres += n % SAMPLES < SAMPLES_A_CELL ? 0 : own;
    }
    return working > 0.15F * piece.count / stride * light->level && centres > 0 ? whole / centres
                                                                                : NAN;
}

void qc_measure_edge_fill(const QcPictures *pictures, const QcGrid *grid, QcPixelLight *light)
{
    for (int side = 0; side < QC_SIDES; side++) {
        for (int k = 0; k < qc_edge_piece_count(light->size, side); k++) {
            QcEdgePiece outer = qc_edge_piece(light->size, side, k), inner = outer;
            inner.first += QC_EDGE_DEPTH * inner.inwards;
            /* A few of the pixels are enough to show that a piece is sound. */
            float *fill = &light->edge_fill[side][k];
            for (int stride = QUICK_STRIDE; stride >= 1 && (stride > 1 || !(*fill > 0.9F));
                 stride -= QUICK_STRIDE - 1)
                *fill = fill_of(pictures, grid, light, outer, stride) /
                        fill_of(pictures, grid, light, inner, stride);
        }
    }
}

enum { TILES_ACROSS = 6, TILES_DOWN = 3, TILES = TILES_ACROSS * TILES_DOWN };

/* Lays a surface through each tile's light over its readings. Returns its lowest over its highest.
 */
static float measure_fills(const QcReadings *readings, guint32 samples, float fills[TILES])
{
    const float *linear = qc_linear_table(), *on = readings->planes[QC_PATTERN_ALL_ON];
    const QcImage *picture = readings->pictures->frames[QC_PATTERN_ALL_ON][0];
    const QcGrid *grid = &readings->poses.grids[QC_PATTERN_ALL_ON];
    int width = readings->size.width, height = readings->size.height;
    int wide = (width - 4) / TILES_ACROSS, high = (height - 4) / TILES_DOWN;
    g_autofree guint32 *indices = g_new(guint32, samples);
    float ratios[TILES], least = G_MAXFLOAT, most = 0;
    for (int tile = 0; tile < TILES; tile++) {
        int left = 2 + tile % TILES_ACROSS * (width - 4) / TILES_ACROSS;
        int top = 2 + tile / TILES_ACROSS * (height - 4) / TILES_DOWN;
        Cell cell = cell_at(grid, left + wide / 2, readings->top + top + high / 2);
        float whole = 0, centres = 0;
        for (guint32 n = 0; n < samples; n++) {
            int place = (guint64)(n * 0x9E3779B9U) * (guint32)(wide * high) >> 32;
            int x = left + place % wide, y = top + place / wide, index = y * width + x;
            int across = place % wide - wide / 2, down = place / wide - high / 2;
            QcPoint at = qc_point_step(cell.centre, cell.right, cell.down,
                                       across + n * 0xC13FA9A9U * 0x1p-32 - 0.5,
                                       down + n * 0x91E10DA5U * 0x1p-32 - 0.5);
            qc_prefetch(picture, indices[n] = qc_index_near(picture, at));
            whole -= readings->planes[QC_PATTERN_ALL_OFF][index];
            centres += on[index];
        }
        for (guint32 n = 0; n < samples; n++)
            whole += qc_light_of(picture, indices[n], linear);
        ratios[tile] = centres > 0.4F * samples * readings->level ? whole / centres : NAN;
    }
    qc_plane_fit_surface((QcSize){ TILES_ACROSS, TILES_DOWN }, ratios, 0.05F, fills);
    for (int tile = 0; tile < TILES; tile++) {
        least = fminf(least, fills[tile]);
        most = fmaxf(most, fills[tile]);
    }
    return least > 0 ? least / most : 1;
}

void qc_even_out_peaks(QcReadings *readings)
{
    /* The first look is quick, and good to about 5 %. */
    enum { FEW = 55, MANY = 610 };
    float fills[TILES], mean = 0;
    if (measure_fills(readings, FEW, fills) > 0.92F || measure_fills(readings, MANY, fills) > 0.95F)
        return;
    for (int tile = 0; tile < TILES; tile++)
        mean += fills[tile] / TILES;
    qc_scale(fills, 1 / mean, TILES);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF)
            qc_plane_shade(readings->size, readings->planes[pattern],
                           (QcSize){ TILES_ACROSS, TILES_DOWN }, fills);
}
