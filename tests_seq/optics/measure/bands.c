#include "tests_seq/optics/measure/bands.h"

#include <math.h>

enum { OTHERS = QC_BAND_VOTERS - 1, FIRST_OTHER = QC_PATTERN_CHECKER };
enum { CELL = 8, LEAST_PIXELS = 6, SLANTED_BINS_A_ROW = 2 };
/* A pixel that departs from all_on by more than this factor is at fault, or its line is. */
#define DEEPEST_BAND 1.55F
#define MOST_HALO 0.06F
/* Taking level bands off may leave a line no more than this share of its contrast. */
#define KEPT_BY_BANDS 0.8
/* Rows by which a band may lean for each column, and times the lean of the camera's rows. */
#define MOST_SLANT 0.6F
#define MOST_LEAN 4.0F
/* A band that crosses this many rows, over this many pixels of a bin, is like no fault. */
enum { CROSSED_ROWS = 4, CROSSING_PIXELS = 18 };

typedef struct {
    QcReadings *readings;
    int width, height, area;
    /* Where a pattern has the pixel lit and sound: its reading, scaled to all_on's, and all_on's.
     */
    float *shown[OTHERS], *due[OTHERS];
    float ratios[OTHERS]; /* by which those readings were divided */
    float *working;       /* all_on's reading, or 0 */
    float *lean;          /* rows by which the camera's row departs from the display's; or NULL */
} Bands;

static float typical_ratio(const Bands *bands, const float *read, const float *lit)
{
    enum { SAMPLES = 160 };
    const float *on = bands->readings->planes[QC_PATTERN_ALL_ON];
    float ratios[SAMPLES];
    int count = 0;
    for (guint32 k = 0; k < SAMPLES; k++) {
        int i = (guint64)(k * 0x9E3779B9U) * bands->area >> 32;
        if (lit[i] > 0 && bands->working[i] > 0)
            ratios[count++] = read[i] / on[i];
    }
    return qc_quantile(ratios, count, 0.5);
}

QC_VECTORISED static void pair_with_all_on(Bands *bands, int other)
{
    const QcReadings *readings = bands->readings;
    const float *read = readings->planes[FIRST_OTHER + other], *on = bands->working;
    const float *lit = readings->lit[FIRST_OTHER + other];
    float *restrict shown = bands->shown[other], *restrict due = bands->due[other];
    float ratio = bands->ratios[other] = typical_ratio(bands, read, lit);
    float scale = ratio > 0.2F && !readings->clipped[FIRST_OTHER + other] ? 1 / ratio : 0;
    for (int i = 0, area = bands->area; i < area; i++) {
        float light = lit[i] * read[i] * scale;
        int sound = (light * DEEPEST_BAND > on[i]) & (light < on[i] * DEEPEST_BAND);
        shown[i] = sound ? light : 0;
        due[i] = sound ? on[i] : 0;
    }
}

/* The marker's frame loads its rows otherwise than the speckle does. */
static gboolean is_in_frame(const Bands *bands, int y)
{
    int row = bands->readings->top + y;
    return MIN(row, (int)bands->readings->panel->height - 1 - row) < 2;
}

static void leave_out_frame(const Bands *bands)
{
    for (int y = 0; y < bands->height; y++) {
        if (!is_in_frame(bands, y))
            continue;
        memset(bands->shown[OTHERS - 1] + y * bands->width, 0, bands->width * sizeof(float));
        memset(bands->due[OTHERS - 1] + y * bands->width, 0, bands->width * sizeof(float));
    }
}

QC_VECTORISED static void keep_working(const float *restrict on, float floor, int count,
                                       float *restrict working)
{
    for (int i = 0; i < count; i++)
        working[i] = on[i] > floor ? on[i] : 0;
}

QC_VECTORISED static void add_run(const Bands *bands, int first, int count, QcBandBin *bin)
{
    float on = 0, working = 0;
    for (int i = first; i < first + count; i++) {
        on += bands->working[i];
        working += bands->working[i] > 0 ? 1 : 0;
    }
    bin->on += on;
    bin->count += working;
    for (int other = 0; other < OTHERS; other++) {
        float shown = 0, due = 0;
        for (int i = first; i < first + count; i++) {
            shown += bands->shown[other][i];
            due += bands->due[other][i];
        }
        bin->shown[other] += shown;
        bin->due[other] += due;
    }
}

/* Both checkerboards, or the @marker, over all_on, less 1, in short runs of each row. */
QC_VECTORISED static void measure_cells(const Bands *bands, gboolean marker, float *restrict cells)
{
    int one = marker ? OTHERS - 1 : 0, other = marker ? OTHERS - 1 : 1;
    int columns = bands->width / CELL;
    for (int y = 0; y < bands->height; y++) {
        for (int column = 0; column < columns; column++) {
            float shown = 0, due = 0;
#pragma GCC unroll 1
            for (int k = 0, i = y * bands->width + column * CELL; k < CELL; k++) {
                shown += bands->shown[one][i + k] + bands->shown[other][i + k];
                due += bands->due[one][i + k] + bands->due[other][i + k];
            }
            cells[y * columns + column] = (shown - due) / (due + 1e-6F);
        }
        if (marker && is_in_frame(bands, y))
            memset(cells + y * columns, 0, columns * sizeof *cells);
    }
}

/* The step in all_on from the row above each cell to the row below. Returns whether both ends of
 * the panel have steps like those of bands. */
QC_VECTORISED static gboolean measure_edges(const Bands *bands, float *restrict cells)
{
    int width = bands->width, columns = width / CELL;
    float squares[2] = { 0 };
    memset(cells, 0, sizeof *cells * columns * bands->height);
    for (int y = 1; y < bands->height - 1; y++) {
        for (int column = 0; column < columns; column++) {
            const float *above = bands->working + (y - 1) * width + column * CELL;
            float step = 0, sum = 1e-6F;
#pragma GCC unroll 1
            for (int k = 0; k < CELL; k++) {
                float upper = above[k], lower = above[k + 2 * width];
                step += MIN(upper, lower) > 0 ? lower - upper : 0;
                sum += upper + lower;
            }
            cells[y * columns + column] = step = 2 * step / sum;
            squares[2 * column >= columns] += step * step;
        }
    }
    return 2 * MIN(squares[0], squares[1]) > columns * bands->height * 0.022F * 0.022F;
}

/* Noise sets neighbouring cells as far apart as distant ones. Slanted bands do not. */
static gboolean changes_along_rows(const Bands *bands, const float *cells)
{
    int columns = bands->width / CELL, far = columns / 2, count = 0;
    float excess = 0;
    for (const float *row = cells; row < cells + columns * bands->height; row += columns) {
        for (int k = 0; k + far < columns; k++, count++) {
            float distant = row[k + far] - row[k], near = row[k + 1] - row[k];
            excess += distant * distant - near * near;
        }
    }
    return excess > count * 0.025F * 0.025F;
}

/* Returns the largest. */
static float measure_lean(Bands *bands)
{
    const QcReadings *readings = bands->readings;
    const guint32 *centres = readings->on_sampler->centres;
    int stride = readings->pictures->frames[0][0]->width, middle = bands->width / 2;
    int top = centres[middle] / stride,
        bottom = centres[bands->area - bands->width + middle] / stride;
    float span = bottom - top, most = 0;
    float scale = copysignf(bands->height - 1, span) / fmaxf(fabsf(span), bands->height);
    bands->lean = g_renew(float, bands->lean, bands->area);
    for (int y = 0, i = 0; y < bands->height; y++) {
        for (int x = 0; x < bands->width; x++, i++) {
            int row = centres[i] / stride;
            bands->lean[i] = (row - top) * scale - y;
            most = fmaxf(most, fabsf(bands->lean[i]));
        }
    }
    return most;
}

/* The variance of the cells within bands that lean by @factor times the camera's rows. */
static float scatter(const Bands *bands, const float *cells, float factor, int reach)
{
    int columns = bands->width / CELL, bins = bands->height + 2 * reach + 2, free = 0;
    g_autofree float *sums = g_new0(float, 2 * bins);
    float *counts = sums + bins, squares = 0;
    for (int y = 0; y < bands->height; y++) {
        for (int column = 0; column < columns; column++, cells++) {
            int bin = y + reach + 0.5F +
                      factor * bands->lean[y * bands->width + column * CELL + CELL / 2];
            sums[bin] += *cells;
            counts[bin]++;
            squares += *cells * *cells;
        }
    }
    for (int bin = 0; bin < bins; bin++) {
        if (counts[bin] > 0) {
            squares -= sums[bin] * sums[bin] / counts[bin];
            free += counts[bin] - 1;
        }
    }
    return squares / MAX(free, 1);
}

/* Returns the lean that suits the @cells best, as a multiple of the camera's, and sets the rows
 * that it may @reach; or 0 if it leaves more than this @share of their scatter about level rows. */
static float fit_slant(Bands *bands, const float *cells, float share, int *reach)
{
    float lean = fmaxf(measure_lean(bands), 0.1F), best = 0;
    float most = fminf(MOST_LEAN, MOST_SLANT * bands->width / 2 / lean),
          step = fminf(1 / lean, 0.5F);
    int widest = *reach = ceilf(most * lean) + 1;
    float level = scatter(bands, cells, 0, widest), least = level;
    for (int round = 0, steps = most / step; round < 3; round++, step /= 2, steps = 1) {
        float middle = best;
        for (int k = -steps; k <= steps; k++) {
            float factor = middle + k * step;
            float variance = fabsf(factor) <= most ? scatter(bands, cells, factor, widest) : least;
            if (variance < least) {
                least = variance;
                best = factor;
            }
        }
    }
    return least > share * level ? 0 : best;
}

static gboolean crosses_rows(const Bands *bands, float factor)
{
    const float *middle = bands->lean + bands->height / 2 * bands->width;
    return fabsf(factor * (middle[bands->width - 1] - middle[0])) >= CROSSED_ROWS;
}

/* By chance both checkerboards may have their bands just where all_on has, and the marker too. */
static float find_slant(Bands *bands, int *reach)
{
    g_autofree float *cells = g_new(float, bands->width / CELL * bands->height);
    float factor = 0;
    for (int marker = FALSE; marker <= TRUE && factor == 0; marker++) {
        measure_cells(bands, marker, cells);
        if (changes_along_rows(bands, cells))
            factor = fit_slant(bands, cells, 0.85F, reach);
    }
    if (factor != 0 || !measure_edges(bands, cells))
        return factor;
    factor = fit_slant(bands, cells, 0.5F, reach);
    return crosses_rows(bands, factor) ? factor : 0;
}

static void find_levels(QcBandBin *bin, float level)
{
    bin->levels[0] = bin->count >= 2 * LEAST_PIXELS ? logf(bin->on / bin->count) : NAN;
    for (int other = 0; other < OTHERS; other++)
        bin->levels[1 + other] = bin->due[other] > fmaxf(0.25F * bin->on, LEAST_PIXELS * level / 2)
                                     ? bin->levels[0] + logf(bin->shown[other] / bin->due[other])
                                     : NAN;
}

/* What the checkerboards' dark pixels read in row @y, over all_on. */
static float halo_share(const Bands *bands, int y)
{
    const QcReadings *readings = bands->readings;
    float halo = 0, on = 1e-6F;
    for (int i = y * bands->width; i < (y + 1) * bands->width; i++) {
        gboolean lit = readings->lit[QC_PATTERN_CHECKER][i] > 0;
        halo += readings->planes[lit ? QC_PATTERN_CHECKER_INVERSE : QC_PATTERN_CHECKER][i];
        on += bands->working[i];
    }
    return CLAMP(halo / on, 0, MOST_HALO);
}

/* The marker lights an outermost row wholly, so that it has all_on's load but half of its halo, and
 * the next hardly at all. */
static void measure_rows(const Bands *bands, QcBandBin *rows)
{
    const QcReadings *readings = bands->readings;
    memset(rows, 0, bands->height * sizeof *rows);
    for (int y = 0; y < bands->height; y++) {
        add_run(bands, y * bands->width, bands->width, &rows[y]);
        find_levels(&rows[y], readings->level);
        rows[y].in_frame = is_in_frame(bands, y);
        if (rows[y].in_frame)
            rows[y].levels[QC_BAND_MARKER] +=
                logf(bands->ratios[OTHERS - 1]) + halo_share(bands, y);
    }
}

static void remove_level_bands(const Bands *bands, const QcBandBin *rows)
{
    float *on = bands->readings->planes[QC_PATTERN_ALL_ON];
    for (int y = 0; y < bands->height; y++)
        qc_scale(on + y * bands->width, expf(-rows[y].band), bands->width);
}

/* Towards a corner the bins hold too few pixels to vote, so neighbours are joined until they can.
 */
static void join_sparse_bins(int *places, int area, int count)
{
    g_autofree int *sizes = g_new0(int, 2 * count);
    int *joined = sizes + count;
    for (int i = 0; i < area; i++)
        sizes[places[i]]++;
    for (int bin = 0, first = 0, pixels = 0; bin < count; bin++) {
        joined[bin] = first;
        pixels += sizes[bin];
        if (pixels >= 2 * LEAST_PIXELS) {
            first = bin + 1;
            pixels = 0;
        }
    }
    for (int i = 0; i < area; i++)
        places[i] = joined[places[i]];
}

/* From every picture, so that the rows can be held against each other afterwards. */
static void take_off_bins(const Bands *bands, const QcBandBin *bins, int count, const int *places)
{
    g_autofree float *gains = g_new(float, count *QC_BAND_VOTERS);
    for (int k = 0; k < count * QC_BAND_VOTERS; k++) {
        const QcBandBin *bin = &bins[k / QC_BAND_VOTERS];
        int voter = k % QC_BAND_VOTERS;
        float gain = expf((voter > 0 ? bin->levels[0] - bin->levels[voter] : 0) - bin->band);
        gains[k] = isnan(gain) ? 0 : gain;
    }
    float *on = bands->readings->planes[QC_PATTERN_ALL_ON];
    for (int i = 0; i < bands->area; i++) {
        const float *gain = gains + places[i] * QC_BAND_VOTERS;
        on[i] *= gain[0];
        bands->working[i] *= gain[0];
        for (int other = 0; other < OTHERS; other++) {
            bands->shown[other][i] *= gain[1 + other];
            bands->due[other][i] *= gain[1 + other] > 0 ? gain[0] : 0;
        }
    }
}

static double remove_slanted_bands(const Bands *bands, float factor, int reach)
{
    int count = SLANTED_BINS_A_ROW * (bands->height + 2 * reach + 1);
    g_autofree QcBandBin *bins = g_new0(QcBandBin, count);
    g_autofree int *places = g_new(int, bands->area);
    g_autofree int *first_rows = g_new0(int, count);
    leave_out_frame(bands);
    for (int y = 0, i = 0; y < bands->height; y++)
        for (int x = 0; x < bands->width; x++, i++)
            places[i] = SLANTED_BINS_A_ROW * (y + reach + 0.25F + factor * bands->lean[i]);
    join_sparse_bins(places, bands->area, count);
    for (int i = 0; i < bands->area; i++) {
        QcBandBin *bin = &bins[places[i]];
        int y = i / bands->width;
        first_rows[places[i]] = bin->count > 0 ? first_rows[places[i]] : y;
        add_run(bands, i, 1, bin);
        bin->crosses_rows =
            y - first_rows[places[i]] >= CROSSED_ROWS - 1 && bin->count >= CROSSING_PIXELS;
    }
    for (int k = 0; k < count; k++)
        find_levels(&bins[k], bands->readings->level);
    double depth = qc_bands_vote(bins, count, SLANTED_BINS_A_ROW, TRUE).depth;
    take_off_bins(bands, bins, count, places);
    return depth;
}

QcScanBands qc_remove_scan_bands(QcReadings *readings)
{
    int area = qc_size_area(readings->size), reach = 0;
    g_autofree float *memory = g_new(float, (2 * OTHERS + 1) * area);
    Bands bands = { readings, readings->size.width, readings->size.height, area,
                    .working = memory };
    keep_working(readings->planes[QC_PATTERN_ALL_ON], 0.4F * readings->level, area, bands.working);
    for (int other = 0; other < OTHERS; other++) {
        bands.shown[other] = memory + (1 + 2 * other) * area;
        bands.due[other] = memory + (2 + 2 * other) * area;
        pair_with_all_on(&bands, other);
    }
    g_autofree QcBandBin *rows = g_new(QcBandBin, bands.height);
    measure_rows(&bands, rows);
    QcScanBands found = qc_bands_vote(rows, bands.height, 1, TRUE);
    /* Before slanted bands are taken off, which may take a part of a line with them. */
    double hidden = qc_bands_hidden_line(rows, bands.height);
    float factor = find_slant(&bands, &reach);
    if (factor != 0) {
        found = (QcScanBands){ remove_slanted_bands(&bands, factor, reach) };
        measure_rows(&bands, rows);
        qc_bands_vote(rows, bands.height, 1, FALSE);
        hidden = fmax(hidden, qc_bands_hidden_line(rows, bands.height));
    } else {
        hidden = fmax(hidden, qc_bands_hidden_rim(rows, bands.height)) / KEPT_BY_BANDS;
    }
    remove_level_bands(&bands, rows);
    if (found.depth > 0)
        found.hidden_line = fmax(found.hidden_line, hidden);
    g_free(bands.lean);
    return found;
}
