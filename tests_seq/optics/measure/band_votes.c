#include "tests_seq/optics/measure/band_votes.h"

#include <math.h>

/* Steps are logarithms of ratios. Fainter bands are only averaged over the pictures. */
#define FAINTEST_BAND 0.075F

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

/* Whether the step into bin @k undoes one beside it that @voter has too. */
static gboolean closes_line(QcBandBin **bins, int count, int k, int voter)
{
    for (int other = MAX(k - 1, 1); other <= MIN(k + 1, count - 1); other++) {
        float own = bins[other]->own_step;
        if (fabsf(own) > FAINTEST_BAND && own * bins[k]->own_step < 0 &&
            bins[other]->steps[voter] / own > 0.66F)
            return TRUE;
    }
    return FALSE;
}

static gboolean lacks_step(QcBandBin **bins, int count, int k, int voter)
{
    float own = bins[k]->own_step;
    return fabsf(own) > FAINTEST_BAND / 2 && bins[k]->steps[voter] / own < 0.33F &&
           !closes_line(bins, count, k, voter);
}

/* From the darkest of a picture's bands to the brightest, if it is @believed or outvoted. */
static float range_of_bands(QcBandBin **bins, int count, int voter, gboolean believed)
{
    float level = 0, lowest = 0, highest = 0;
    for (int k = 1; k < count; k++) {
        if (isnan(bins[k]->steps[voter]))
            continue;
        gboolean panel_has_it = !(believed && lacks_step(bins, count, k, voter));
        level += bins[k]->steps[voter] - (panel_has_it ? bins[k]->own_step : 0);
        lowest = MIN(lowest, level);
        highest = MAX(highest, level);
    }
    return highest - lowest;
}

/* Three pictures may have their bands in the same places by chance. The fourth then lacks steps
 * that lie well apart, whereas a band of its own cancels only one step of a faulty line; or its
 * bands would need three levels to cancel them. */
static void believe_odd_picture(QcBandBin **bins, int count, int voter)
{
    enum { APART = 4 };
    int first = 0, last = 0;
    for (int k = 1; k < count; k++)
        if (fabsf(bins[k]->own_step) > FAINTEST_BAND && lacks_step(bins, count, k, voter))
            last = k, first = first > 0 ? first : k;
    if (first == last)
        return;
    float range = range_of_bands(bins, count, voter, TRUE);
    if (last - first < APART && (range < FAINTEST_BAND ||
                                 range_of_bands(bins, count, voter, FALSE) < range + FAINTEST_BAND))
        return;
    for (int k = 1; k < count; k++) {
        float step = bins[k]->steps[voter];
        if (lacks_step(bins, count, k, voter))
            bins[k]->own_step = step / bins[k]->own_step > 0 ? step : 0;
    }
}

static gboolean share_an_edge(QcBandBin **bins, int count, int one, int other)
{
    for (int k = 1; k < count; k++) {
        float first = bins[k]->steps[one] - bins[k]->own_step,
              second = bins[k]->steps[other] - bins[k]->own_step;
        if (first * second > 0 && fminf(fabsf(first), fabsf(second)) > FAINTEST_BAND)
            return TRUE;
    }
    return FALSE;
}

/* The marker's vote is weak in the outermost rows. Two pictures that outvote the third there are
 * not believed if their bands lie alike elsewhere too. */
static void doubt_pair_in_step(QcBandBin **bins, int count, QcBandBin *bin)
{
    for (int odd = 0; odd < 3 && fabsf(bin->own_step) > FAINTEST_BAND; odd++)
        if (bin->steps[odd] / bin->own_step < 0.33F &&
            share_an_edge(bins, count, (odd + 1) % 3, (odd + 2) % 3))
            bin->own_step = bin->steps[odd] / bin->own_step > 0 ? bin->steps[odd] : 0;
}

/* Where two pictures stand against two, the panel is taken to be as even as it can be: it has no
 * step, unless that brings back a line which has one on its other side. */
static void find_own_steps(QcBandBin **bins, int count)
{
    for (int k = 1; k < count; k++)
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
            bins[k]->steps[voter] = bins[k]->levels[voter] - bins[k - 1]->levels[voter];
    for (int k = 1; k < count; k++) {
        float beside =
            (k > 1 ? least_step(bins[k - 1]) : 0) + (k + 1 < count ? least_step(bins[k + 1]) : 0);
        float wanted = fabsf(beside) > FAINTEST_BAND ? -beside : 0, low, high;
        median_range(bins[k], &low, &high);
        /* A step that all have, give or take faint bands, is not made smaller than it is. */
        gboolean shared = low * high > 0 && fminf(fabsf(low), fabsf(high)) > FAINTEST_BAND &&
                          high - low < FAINTEST_BAND;
        bins[k]->own_step = shared ? (low + high) / 2 : CLAMP(wanted, low, high);
    }
    for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
        believe_odd_picture(bins, count, voter);
    for (int k = 1; k < count; k++)
        if (k <= 2 || k >= count - 2 || isnan(bins[k]->steps[QC_BAND_VOTERS - 1]))
            doubt_pair_in_step(bins, count, bins[k]);
    for (int k = 1; k < count; k++)
        if (bins[k]->crosses_rows && bins[k - 1]->crosses_rows)
            bins[k]->own_step = 0;
}

static float excess_step(QcBandBin **bins, int count, int k, int voter)
{
    return k >= 1 && k < count && !isnan(bins[k]->steps[voter])
               ? bins[k]->steps[voter] - bins[k]->own_step
               : 0;
}

/* An edge may be spread over three bins. */
static float band_depth(QcBandBin **bins, int count, int voter)
{
    float depth = 0;
    for (int k = 1; k < count; k++) {
        float sum = 0;
        for (int next = k; next < k + 3; next++)
            depth = fmaxf(depth, fabsf(sum += excess_step(bins, count, next, voter)));
    }
    return depth >= FAINTEST_BAND ? depth : 0;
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

double qc_bands_vote(QcBandBin *all, int total)
{
    g_autofree QcBandBin **bins = g_new(QcBandBin *, total);
    int count = 0;
    for (int k = 0; k < total; k++) {
        if (!isnan(all[k].levels[1] + all[k].levels[2]))
            bins[count++] = &all[k];
    }
    if (count < 2)
        return 0;
    find_own_steps(bins, count);
    float deepest = 0;
    for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
        float depth = band_depth(bins, count, voter);
        if (depth > 0)
            remove_edges(bins, count, voter, depth);
        deepest = fmaxf(deepest, depth);
    }
    find_all_on_bands(bins, count);
    for (int k = 0, known = 0; k < total; k++) {
        known += known + 1 < count && bins[known + 1] == &all[k];
        all[k].band = bins[known]->band;
    }
    return deepest;
}
