#include "tests_seq/optics/scan/band_runs.h"

#include <math.h>

#include "tests_seq/optics/plane.h"

/* Rows by which whole rows, and one that says nothing, make equal bands differ. */
#define ROUNDING 1.5F
/* Against a step in the panel's own light of a band's depth, which costs 1. */
#define IRREGULAR_COST 4.0F
#define EDGE_COST 0.15F
#define THIN_BAND_COST 0.3F
#define LEAST_GAIN 0.1F
enum { MOST_FLIPS = 8 };

typedef struct {
    float width;
    gboolean bright, whole; /* the last: both of its edges are in view */
} Run;

typedef struct {
    QcBandBin **rows;
    int count, bins_a_row;
    float depth;
    Run *runs; /* room for those of all pictures, and for their widths */
    float *widths;
} Scan;

typedef struct {
    int first, end;
} Span;

typedef struct {
    float irregular, total;
} Cost;

/* Returns their number. */
static int list_runs(const Scan *scan, int voter, Run *runs)
{
    int count = 0;
    float start = 0, last = 0;
    for (int k = 0; k < scan->count; k++) {
        float height = scan->rows[k]->heights[voter],
              place = (float)(scan->rows[k] - scan->rows[0]) / scan->bins_a_row;
        if (isnan(height))
            continue;
        if (count == 0 || (height > 0.5F) != runs[count - 1].bright) {
            float edge = count == 0 ? place - 0.5F : (last + place) / 2;
            if (count > 0)
                runs[count - 1] = (Run){ edge - start, runs[count - 1].bright, count > 1 };
            runs[count++] = (Run){ .bright = height > 0.5F };
            start = edge;
        }
        runs[count - 1].width = place + 0.5F - start;
        last = place;
    }
    return count;
}

/* About the number of @bright bands, or dark ones, whose width is not the usual one. */
static float count_irregular(const Scan *scan, int count, gboolean bright)
{
    int whole = 0;
    for (const Run *run = scan->runs; run < scan->runs + count; run++)
        if (run->whole && run->bright == bright)
            scan->widths[whole++] = run->width;
    float usual = qc_quantile(scan->widths, whole, 0.5), irregular = 0;
    for (const Run *run = scan->runs; whole > 0 && run < scan->runs + count; run++) {
        float miss = run->whole ? fabsf(run->width - usual) : run->width - usual;
        irregular += run->bright == bright ? CLAMP(miss - ROUNDING, 0, 1) : 0;
    }
    return irregular;
}

static Cost cost_of(const Scan *scan)
{
    int count = 0;
    for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
        count += list_runs(scan, voter, scan->runs + count);
    Cost cost = { count_irregular(scan, count, TRUE) + count_irregular(scan, count, FALSE) };
    cost.total = IRREGULAR_COST * cost.irregular + EDGE_COST * count;
    for (const Run *run = scan->runs; run < scan->runs + count; run++)
        cost.total += run->whole && run->width < 2 ? THIN_BAND_COST : 0;
    for (int k = 1; k < scan->count; k++)
        cost.total += fabsf(scan->rows[k]->own_step) / scan->depth;
    return cost;
}

static gboolean pictures_agree(const QcBandBin *row)
{
    float low = row->heights[0], high = low;
    for (int voter = 1; voter < QC_BAND_VOTERS; voter++) {
        low = fminf(low, row->heights[voter]);
        high = fmaxf(high, row->heights[voter]);
    }
    return high - low < 0.5F;
}

/* Whether the panel begins or ends before row @k, or any picture has a step there. */
static gboolean is_border(const Scan *scan, int k)
{
    gboolean border = k == 0 || k == scan->count || !pictures_agree(scan->rows[k - 1]) ||
                      !pictures_agree(scan->rows[k]);
    return border || fabsf(scan->rows[k]->own_step) > scan->depth / 2 ||
           (scan->rows[k]->heights[0] > 0.5F) != (scan->rows[k - 1]->heights[0] > 0.5F);
}

/* Puts the rows into the other band. A second call undoes it. */
static void flip(const Scan *scan, Span span)
{
    for (int k = span.first; k < span.end; k++) {
        QcBandBin *row = scan->rows[k];
        float change = row->heights[0] > 0.5F ? -1 : 1;
        for (int voter = 0; voter < QC_BAND_VOTERS; voter++)
            row->heights[voter] += change;
        row->own_step -= change * scan->depth;
        if (k + 1 < scan->count)
            scan->rows[k + 1]->own_step += change * scan->depth;
    }
}

static Cost cost_if_flipped(const Scan *scan, Span span)
{
    flip(scan, span);
    Cost cost = cost_of(scan);
    flip(scan, span);
    return cost;
}

/* The span that is best flipped; an empty one if none is worth it. */
static Span best_flip(const Scan *scan)
{
    Span best = { 0, 0 };
    float least = cost_of(scan).total - LEAST_GAIN;
    for (int first = 0; first < scan->count; first++) {
        if (!is_border(scan, first))
            continue;
        for (int end = first + 1; end <= scan->count && pictures_agree(scan->rows[end - 1]);
             end++) {
            float cost =
                is_border(scan, end) ? cost_if_flipped(scan, (Span){ first, end }).total : least;
            if (cost < least) {
                least = cost;
                best = (Span){ first, end };
            }
        }
    }
    return best;
}

static gboolean fits_either_band(const Scan *scan, int k)
{
    Cost now = cost_of(scan), other = cost_if_flipped(scan, (Span){ k, k + 1 });
    return pictures_agree(scan->rows[k]) && other.irregular < MIN(now.irregular, 1) + 0.5F;
}

gboolean qc_bands_make_regular(QcBandBin **rows, int count, int bins_a_row, float depth)
{
    g_autofree Run *runs = g_new(Run, QC_BAND_VOTERS * count);
    g_autofree float *widths = g_new(float, QC_BAND_VOTERS *count);
    Scan scan = { rows, count, bins_a_row, depth, runs, widths };
    Span flips[MOST_FLIPS];
    int done = 0;
    while (done < MOST_FLIPS && (flips[done] = best_flip(&scan)).end > 0)
        flip(&scan, flips[done++]);
    /* Bands that stay irregular tell nothing by their widths. */
    for (gboolean irregular = cost_of(&scan).irregular > 1; irregular && done > 0;)
        flip(&scan, flips[--done]);
    return fits_either_band(&scan, 0) || fits_either_band(&scan, count - 1);
}
