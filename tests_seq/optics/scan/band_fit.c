#include "tests_seq/optics/scan/band_fit.h"

#include <math.h>

#include "tests_seq/optics/plane.h"

/* all_on's band is tried at so many heights, and each other picture at so many scales. */
enum { HEIGHTS = 16, MOST_OFFSETS = 3 };
/* A band's edge costs 1 for its height. A step that all pictures have is the panel's, if it can be;
 * and one bin that shows a band's full depth outweighs an edge in each picture. */
#define OWN_STEP_COST 0.8F
#define CROSSING_STEP_COST 8.0F
#define OVERSHOOT_COST 12.0F
/* For each bin in which all pictures lie midway between the bands, as only an edge does. */
#define MIDWAY_COST 0.5F
#define FAINTEST_FIT 0.05F

typedef struct {
    QcBandBin **bins;
    int count;
    float depth;
    float offsets[QC_BAND_VOTERS]; /* of each picture's levels over all_on's, in the same band */
} Fit;

typedef struct {
    float low, high;
} Range;

/* How far noise and a row's load may take one picture's level from another's. At the rim the
 * patterns' halos differ too. */
static float slack_of(const QcBandBin *bin)
{
    return (bin->in_frame ? 0.015F : 0.005F) + 0.1F / sqrtf(bin->count);
}

/* What the level of picture @one over that of @other surely reaches. The panel has no part in it.
 * The outermost bins suffer most from a picture that lies a little off. */
static Range range_between(const Fit *fit, int one, int other)
{
    Range range = { INFINITY, -INFINITY };
    for (int k = 1; k < fit->count - 1; k++) {
        const QcBandBin *bin = fit->bins[k];
        float difference = bin->levels[one] - bin->levels[other], noise = slack_of(bin) / 2;
        if (bin->in_frame || isnan(difference))
            continue;
        range.low = MIN(range.low, difference + noise);
        range.high = MAX(range.high, difference - noise);
    }
    return range;
}

/* The marker's rows differ in load, which widens its ranges, so they count only if far wider. */
static float widest_range(const Fit *fit)
{
    float widest[2] = { 0 };
    for (int one = 1; one < QC_BAND_VOTERS; one++) {
        for (int other = 0; other < one; other++) {
            Range range = range_between(fit, one, other);
            float *kept = &widest[one == QC_BAND_MARKER];
            *kept = MAX(*kept, range.high - range.low);
        }
    }
    return widest[widest[1] > 1.25F * widest[0]];
}

/* Two pictures mostly differ both ways, by twice the depth. Where few edges are in view they differ
 * one way only, and then single pictures step by all of the @widest range. */
static float find_depth(const Fit *fit, float widest)
{
    int single = 0;
    for (int k = 1; k < fit->count; k++) {
        for (int before = MAX(k - QC_WIDEST_BAND_EDGE, 0); before < k; before++) {
            Range steps = { NAN, NAN };
            for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
                float step = fit->bins[k]->levels[voter] - fit->bins[before]->levels[voter];
                if (voter != QC_BAND_MARKER ||
                    fit->bins[k]->in_frame == fit->bins[before]->in_frame)
                    steps = (Range){ fminf(steps.low, step), fmaxf(steps.high, step) };
            }
            if (steps.high - steps.low > 0.4F * widest)
                single += MAX(steps.high, -steps.low) > 0.72F * widest ? 2 : -1;
        }
    }
    return single > 0 ? widest : widest / 2;
}

static float median_over_all_on(const Fit *fit, int voter)
{
    g_autofree float *differences = g_new(float, fit->count);
    int count = 0;
    for (int k = 0; k < fit->count; k++)
        count += !isnan(differences[count] = fit->bins[k]->levels[voter] - fit->bins[k]->levels[0]);
    return qc_quantile(differences, count, 0.5);
}

/* A picture that is brighter than all_on here and darker there has one offset that fits. Returns
 * the number of @offsets to try. */
static int list_offsets(const Fit *fit, int voter, float offsets[MOST_OFFSETS])
{
    Range range = range_between(fit, voter, 0);
    float least = range.high - fit->depth, most = range.low + fit->depth;
    if (!isfinite(least) || most - least < fit->depth / 4) {
        offsets[0] = isfinite(least) ? (least + most) / 2 : 0;
        return 1;
    }
    float median = median_over_all_on(fit, voter);
    offsets[0] = CLAMP(median, least, most);
    offsets[1] = least;
    offsets[2] = most;
    return MOST_OFFSETS;
}

/* Adds, for each height of all_on's band, the cost of the others' lying outside theirs, or of all
 * lying midway. */
QC_VECTORISED static void add_misfit(const Fit *fit, Range others, float slack,
                                     float costs[HEIGHTS])
{
    float midway = others.high - others.low < fit->depth / 3 ? MIDWAY_COST : 0;
    /* Pictures that span nearly the whole depth leave no doubt, whatever the slack. */
    if (others.high - others.low > 0.7F * fit->depth)
        slack = (others.high - others.low - fit->depth) / 2;
    for (int height = 0; height < HEIGHTS; height++) {
        float band = fit->depth * height / (HEIGHTS - 1);
        float under = -band - others.low, over = band + others.high - fit->depth;
        costs[height] += OVERSHOOT_COST * (MAX(under - slack, 0) + MAX(over - slack, 0)) +
                         midway * MIN(band, fit->depth - band);
    }
}

static float band_over_all_on(const Fit *fit, const QcBandBin *bin, int voter)
{
    float offset = voter == QC_BAND_MARKER && bin->in_frame ? 0 : fit->offsets[voter];
    return bin->levels[voter] - bin->levels[0] - offset;
}

/* Of the pictures' bands over all_on's. */
static Range range_in_bin(const Fit *fit, const QcBandBin *bin)
{
    Range range = { 0, 0 };
    for (int voter = 1; voter < QC_BAND_VOTERS; voter++) {
        range.low = fminf(range.low, band_over_all_on(fit, bin, voter));
        range.high = fmaxf(range.high, band_over_all_on(fit, bin, voter));
    }
    return range;
}

/* The panel's step into @bin, if all_on's band rises there by so many heights. */
static float own_step(const Fit *fit, const QcBandBin *bin, int rise)
{
    return bin->steps[0] - fit->depth * rise / (HEIGHTS - 1);
}

typedef float RiseCosts[2 * HEIGHTS - 1];

static void cost_rises(const Fit *fit, int k, RiseCosts costs)
{
    const QcBandBin *bin = fit->bins[k];
    gboolean crossing = bin->crosses_rows && fit->bins[k - 1]->crosses_rows;
    for (int rise = 1 - HEIGHTS; rise < HEIGHTS; rise++) {
        float own = own_step(fit, bin, rise);
        float cost = (crossing ? CROSSING_STEP_COST : OWN_STEP_COST) * fabsf(own);
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
            cost += isnan(bin->steps[voter]) ? 0 : fabsf(bin->steps[voter] - own);
        costs[rise + HEIGHTS - 1] = cost;
    }
}

typedef struct {
    float costs[HEIGHTS]; /* of the cheapest way to each height in this bin */
    int from[HEIGHTS];    /* that way's height in the bin before */
} Stage;

QC_VECTORISED static void advance(const Stage *restrict before, const float *restrict rises,
                                  Stage *restrict stage)
{
    for (int to = 0; to < HEIGHTS; to++)
        stage->costs[to] = G_MAXFLOAT;
    for (int from = 0; from < HEIGHTS; from++) {
        for (int to = 0; to < HEIGHTS; to++) {
            float cost = before->costs[from] + rises[to - from + HEIGHTS - 1];
            stage->from[to] = cost < stage->costs[to] ? from : stage->from[to];
            stage->costs[to] = MIN(cost, stage->costs[to]);
        }
    }
}

/* Viterbi's algorithm. Returns the height at which the cheapest way ends. */
static int find_way(const Fit *fit, RiseCosts *rises, Stage *stages)
{
    memset(stages, 0, sizeof *stages);
    for (int k = 0; k < fit->count; k++) {
        if (k > 0)
            advance(&stages[k - 1], rises[k], &stages[k]);
        add_misfit(fit, range_in_bin(fit, fit->bins[k]), slack_of(fit->bins[k]), stages[k].costs);
    }
    int best = 0;
    for (int height = 1; height < HEIGHTS; height++)
        if (stages[fit->count - 1].costs[height] < stages[fit->count - 1].costs[best])
            best = height;
    return best;
}

static void take_way(const Fit *fit, const Stage *stages, int height)
{
    for (int k = fit->count - 1; k >= 0; height = stages[k--].from[height]) {
        QcBandBin *bin = fit->bins[k];
        bin->own_step = own_step(fit, bin, height - stages[k].from[height]);
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++) {
            float own = height / (HEIGHTS - 1.0F) + band_over_all_on(fit, bin, voter) / fit->depth;
            bin->heights[voter] = CLAMP(own, 0, 1);
        }
    }
}

/* Returns the marker's offset. */
static float try_offsets(Fit *fit)
{
    g_autofree RiseCosts *rises = g_new(RiseCosts, fit->count);
    g_autofree Stage *stages = g_new0(Stage, fit->count);
    float offsets[QC_BAND_VOTERS][MOST_OFFSETS], least = INFINITY, marker = 0;
    int counts[QC_BAND_VOTERS], trials = 1;
    for (int k = 1; k < fit->count; k++)
        cost_rises(fit, k, rises[k]);
    for (int voter = 1; voter < QC_BAND_VOTERS; voter++)
        trials *= counts[voter] = list_offsets(fit, voter, offsets[voter]);
    for (int trial = 0; trial < trials; trial++) {
        for (int voter = 1, rest = trial; voter < QC_BAND_VOTERS; rest /= counts[voter++])
            fit->offsets[voter] = offsets[voter][rest % counts[voter]];
        int height = find_way(fit, rises, stages);
        if (stages[fit->count - 1].costs[height] < least) {
            least = stages[fit->count - 1].costs[height];
            marker = fit->offsets[QC_BAND_MARKER];
            take_way(fit, stages, height);
        }
    }
    return marker;
}

float qc_bands_fit(QcBandBin **bins, int count)
{
    Fit fit = { bins, count };
    float widest = widest_range(&fit);
    float depth = widest > QC_FAINTEST_BAND ? find_depth(&fit, widest) : 0;
    fit.depth = depth > FAINTEST_FIT ? depth : 0;
    float marker = fit.depth > 0 ? try_offsets(&fit) : median_over_all_on(&fit, QC_BAND_MARKER);
    for (int k = 0; k < count; k++)
        bins[k]->levels[QC_BAND_MARKER] += bins[k]->in_frame ? marker : 0;
    return fit.depth;
}
