#include "tests_seq/optics/scan/band_votes.h"

#include <math.h>

#include "tests_seq/optics/scan/band_runs.h"

/* An outermost row has the halo of one neighbour only, and so reads about this much too low. */
#define RIM_LOSS 0.03F

/* The median of the steps, which for an even number of them is any value from @low to @high. */
static void median_range(const QcBandBin *bin, float *low, float *high)
{
    float sorted[QC_BAND_VOTERS] = { 0 };
    int count = 0;
    for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
        if (isnan(bin->steps[voter]))
            continue;
        int place = count++;
        for (; place > 0 && sorted[place - 1] > bin->steps[voter]; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = bin->steps[voter];
    }
    *low = sorted[MAX(count - 1, 0) / 2];
    *high = sorted[count / 2];
}

static float least_step(const QcBandBin *bin)
{
    float low, high;
    median_range(bin, &low, &high);
    return CLAMP(0, low, high);
}

static float excess_step(QcBandBin **bins, int count, int k, int voter)
{
    return k >= 1 && k < count && !isnan(bins[k]->steps[voter])
               ? bins[k]->steps[voter] - bins[k]->own_step
               : 0;
}

static float band_depth(QcBandBin **bins, int count, int voter)
{
    float depth = 0;
    for (int k = 1; k < count; k++) {
        float sum = 0;
        for (int next = k; next < k + QC_WIDEST_BAND_EDGE; next++)
            depth = fmaxf(depth, fabsf(sum += excess_step(bins, count, next, voter)));
    }
    return depth >= QC_FAINTEST_BAND ? depth : 0;
}

static void measure_steps(QcBandBin **bins, int count)
{
    for (int k = 1; k < count; k++) {
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
            bins[k]->steps[voter] = bins[k]->levels[voter] - bins[k - 1]->levels[voter];
        if (bins[k]->in_frame || bins[k - 1]->in_frame)
            bins[k]->steps[QC_BAND_MARKER] = NAN;
        bins[k]->own_step = least_step(bins[k]);
    }
}

/* Returns the contrast that an outermost row may have besides. */
static float find_own_steps(QcBandBin **bins, int count, int bins_a_row)
{
    float depth = qc_bands_fit(bins, count);
    gboolean rim_in_doubt = depth > 0 && qc_bands_make_regular(bins, count, bins_a_row, depth);
    for (int k = 1; k < count; k++)
        if (bins[k]->crosses_rows && bins[k - 1]->crosses_rows)
            bins[k]->own_step = 0;
    return rim_in_doubt ? expm1f(depth) : 0;
}

/* Takes the edges of its bands out of a picture's steps. Bands have two levels, so the sum of what
 * is taken out stays within their @depth, and errors cannot pile up. */
static void remove_edges(QcBandBin **bins, int count, int voter, float depth)
{
    float level = 0, lowest = 0, highest = 0, before = 0;
    for (int k = 1; k < count; k++) {
        float step = excess_step(bins, count, k, voter),
              after = excess_step(bins, count, k + 1, voter);
        float beside = fmaxf(before * step, after * step) / fmaxf(fabsf(step), 1e-6F);
        before = step;
        if (fmaxf(fabsf(step), beside) < 0.25F * depth)
            continue;
        float next = CLAMP(level + step, highest - depth, lowest + depth);
        bins[k]->steps[voter] -= next - level;
        level = next;
        lowest = fminf(lowest, level);
        highest = fmaxf(highest, level);
    }
}

/* What is left of the bands differs between the pictures too, so their mean is the best guess. */
static void find_all_on_bands(QcBandBin **bins, int count)
{
    float total = 0;
    for (int k = 1; k < count; k++) {
        float sum = 0, voters = 0;
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
            sum += isnan(bins[k]->steps[voter]) ? 0 : bins[k]->steps[voter];
            voters += !isnan(bins[k]->steps[voter]);
        }
        bins[k]->band =
            bins[k - 1]->band + bins[k]->levels[0] - bins[k - 1]->levels[0] - sum / voters;
        total += bins[k]->band;
    }
    for (int k = 0; k < count; k++)
        bins[k]->band -= total / count;
}

static QcScanBands remove_all_edges(QcBandBin **bins, int count, int bins_a_row)
{
    QcScanBands found = { .hidden_line = find_own_steps(bins, count, bins_a_row) };
    for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
        float depth = band_depth(bins, count, voter);
        if (depth > 0)
            remove_edges(bins, count, voter, depth);
        found.depth = fmax(found.depth, depth);
    }
    return found;
}

QcScanBands qc_bands_vote(QcBandBin *all, int total, int bins_a_row, gboolean edges)
{
    g_autofree QcBandBin **bins = g_new(QcBandBin *, total);
    int count = 0;
    for (int k = 0; k < total; k++) {
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
            all[k].heights[voter] = NAN;
        if (!isnan(all[k].levels[1] + all[k].levels[2]))
            bins[count++] = &all[k];
    }
    if (count < 2)
        return (QcScanBands){ 0 };
    measure_steps(bins, count);
    QcScanBands found = edges ? remove_all_edges(bins, count, bins_a_row) : (QcScanBands){ 0 };
    find_all_on_bands(bins, count);
    for (int k = 0, known = 0; k < total; k++) {
        known += known + 1 < count && bins[known + 1] == &all[k];
        all[k].band = bins[known]->band;
    }
    return found;
}

/* Of a row over the next in this @direction of which the picture says anything; or NAN. */
static float step_over_neighbour(const QcBandBin *rows, int count, int y, int direction, int voter)
{
    for (int other = y + direction; other >= 0 && other < count && abs(other - y) <= 2;
         other += direction)
        if (!isnan(rows[other].levels[voter]))
            return rows[y].levels[voter] - rows[other].levels[voter];
    return NAN;
}

/* The most by which a row is dimmer than one of its neighbours in every picture, or brighter. A
 * faulty row shows so whatever the bands do. */
static double shared_contrast(const QcBandBin *rows, int count)
{
    float dimmest = 0, brightest = 0;
    for (int y = 0; y < count; y++) {
        float dim = NAN, bright = NAN;
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
            float above = step_over_neighbour(rows, count, y, -1, voter),
                  below = step_over_neighbour(rows, count, y, 1, voter);
            /* A picture that says nothing of the row has it in the band of both its neighbours. */
            if (isnan(rows[y].levels[voter]) && y > 0 && y < count - 1) {
                const float upper = rows[y - 1].heights[voter], lower = rows[y + 1].heights[voter];
                dim = upper < 0.5F && lower < 0.5F ? 0 : dim;
                bright = upper > 0.5F && lower > 0.5F ? 0 : bright;
            }
            dim = fmaxf(dim, fminf(above, below));
            bright = fminf(bright, fmaxf(above, below));
        }
        dimmest = fminf(dimmest, dim);
        brightest = fmaxf(brightest, bright);
    }
    return fmaxf(-expm1f(dimmest), expm1f(brightest));
}

/* By how much an outermost row outshines the next, with the bands off. */
static double rim_excess(const QcBandBin *rim, const QcBandBin *next)
{
    return expm1f(rim->levels[0] - rim->band - next->levels[0] + next->band + RIM_LOSS);
}

double qc_bands_hidden_line(const QcBandBin *rows, int count)
{
    float steepest = 0;
    for (int y = 1; y < count; y++)
        for (int above = MAX(y - QC_WIDEST_BAND_EDGE, 0); above < y; above++)
            steepest = fmaxf(steepest, fabsf(rows[y].levels[0] - rows[y].band -
                                             rows[above].levels[0] + rows[above].band));
    return fmax(shared_contrast(rows, count), -expm1f(-steepest));
}

double qc_bands_hidden_rim(const QcBandBin *rows, int count)
{
    return count < 2 ? 0
                     : fmax(rim_excess(&rows[0], &rows[1]),
                            rim_excess(&rows[count - 1], &rows[count - 2]));
}
