/* A phone's tone curve and sharpening are unknown, so what a pixel should read is learnt from the
 * photograph: a fit to its own state and its neighbours'. A pixel on the wrong side of the
 * threshold is mismatched; it is a defect only if it also lacks, or adds, most of a pixel's light.
 */
#include "tests_seq/optics/photo/compare_light.h"

#include <math.h>

#include "tests_seq/optics/defects/diagnosis.h"
#include "tests_seq/optics/linear_system.h"
#include "tests_seq/optics/measure/sampler.h"
#include "tests_seq/optics/photo/align.h"
#include "tests_seq/optics/refusal.h"

enum { OWN, SIDES, DIAGONALS, BLACK, TERMS };
enum { LUMINANCE = 3, PLANES };
/* Shares of the light that a pixel should give. */
#define CLEARLY_WRONG 0.6F
#define BLOTCHED 0.55F
/* Of the other colour's light. */
#define DEAD_COLOUR 0.1F
/* More separate defects than this are another picture, not a faulty panel. */
enum { MOST_DEFECTS = 24 };

typedef struct {
    const QcImage *lit, *photograph;
    const QcGrid *grid;
    QcSize size;
    int gap_row; /* the one below the gap of two-colour glass, or 0 */
    /* Red, green, blue and luminance, with a rim of one pixel that gives the glass's own dark. */
    float *planes[PLANES];
    double fits[PLANES][TERMS];
} Reading;

static int is_lit(const Reading *reading, int x, int y)
{
    return x >= 0 && y >= 0 && x < reading->size.width && y < reading->size.height &&
           reading->lit->pixels[y * reading->size.width + x];
}

static float *cell(const Reading *reading, int plane, int x, int y)
{
    return &reading->planes[plane][(y + 1) * (reading->size.width + 2) + x + 1];
}

static void terms_at(const Reading *reading, int x, int y, double terms[TERMS])
{
    terms[OWN] = is_lit(reading, x, y);
    terms[SIDES] = terms[DIAGONALS] = 0;
    terms[BLACK] = 1;
    for (int step = -1; step <= 1; step += 2) {
        terms[SIDES] += is_lit(reading, x + step, y);
        if (reading->gap_row > 0 && MAX(y, y + step) == reading->gap_row)
            continue;
        terms[SIDES] += is_lit(reading, x, y + step);
        terms[DIAGONALS] += is_lit(reading, x - 1, y + step) + is_lit(reading, x + 1, y + step);
    }
}

static double expected(const Reading *reading, int plane, int x, int y)
{
    double terms[TERMS], sum = 0;
    terms_at(reading, x, y, terms);
    for (int k = 0; k < TERMS; k++)
        sum += terms[k] * reading->fits[plane][k];
    return sum;
}

static void read_cells(Reading *reading)
{
    for (int y = -1; y <= reading->size.height; y++) {
        for (int x = -1; x <= reading->size.width; x++) {
            float mean[3] = { 0 }, rgb[3];
            for (int tap = 0; tap < 4; tap++) {
                qc_photograph_colour(reading->photograph,
                                     qc_grid_map(reading->grid, x + (tap & 1 ? 0.13 : -0.13),
                                                 y + (tap & 2 ? 0.13 : -0.13)),
                                     rgb);
                for (int c = 0; c < 3; c++)
                    mean[c] += rgb[c] / 4;
            }
            for (int c = 0; c < 3; c++)
                *cell(reading, c, x, y) = mean[c];
            *cell(reading, LUMINANCE, x, y) = qc_luminance(mean);
        }
    }
}

/* With a @threshold above 0, the mismatched pixels are left out of the fit. */
static void fit_plane(Reading *reading, int plane, float threshold)
{
    /* A checkerboard or a plain field cannot tell the neighbours from the pixel: assume little. */
    double normal[TERMS][TERMS] = {
        [OWN][OWN] = 1e-3, [SIDES][SIDES] = 10, [DIAGONALS][DIAGONALS] = 40
    };
    double *sums = memset(reading->fits[plane], 0, sizeof reading->fits[plane]);
    for (int y = -1; y <= reading->size.height; y++) {
        for (int x = -1; x <= reading->size.width; x++) {
            double terms[TERMS];
            terms_at(reading, x, y, terms);
            if (threshold > 0 && (*cell(reading, LUMINANCE, x, y) > threshold) != (terms[OWN] > 0))
                continue;
            for (int a = 0; a < TERMS; a++) {
                sums[a] += terms[a] * *cell(reading, plane, x, y);
                for (int b = 0; b <= a; b++)
                    normal[a][b] += terms[a] * terms[b];
            }
        }
    }
    if (qc_cholesky_factor(&normal[0][0], TERMS))
        qc_cholesky_solve(&normal[0][0], TERMS, sums);
}

static double full_swing(const Reading *reading, int plane)
{
    const double *fit = reading->fits[plane];
    return fit[OWN] + 4 * (fit[SIDES] + fit[DIAGONALS]);
}

static int count_mismatched(const Reading *reading, float threshold)
{
    int count = 0;
    for (int y = 0; y < reading->size.height; y++)
        for (int x = 0; x < reading->size.width; x++)
            count += (*cell(reading, LUMINANCE, x, y) > threshold) != is_lit(reading, x, y);
    return count;
}

static float quantile_of_cells(const Reading *reading, gboolean lit_only, double share)
{
    g_autofree float *values = g_new(float, (reading->size.width + 2) * (reading->size.height + 2));
    int count = 0;
    for (int y = -1; y <= reading->size.height; y++)
        for (int x = -1; x <= reading->size.width; x++)
            if (!lit_only || is_lit(reading, x, y))
                values[count++] = *cell(reading, LUMINANCE, x, y);
    return qc_quantile(values, count, share);
}

/* Over @dark, the light of the lit pixels of a colour; 0 if the bitmap lights none. */
static float swing_of_colour(const Reading *reading, QcColourZone zone, float dark)
{
    g_autofree float *values = g_new(float, reading->size.width *zone.height);
    int count = 0;
    for (int y = zone.top; y < zone.top + zone.height; y++)
        for (int x = 0; x < reading->size.width; x++)
            if (is_lit(reading, x, y))
                values[count++] = *cell(reading, LUMINANCE, x, y) - dark;
    return qc_quantile(values, count, 0.75);
}

/* Makes glass of two colours grey, with the dimmer as bright as the other, unless it is dead. */
static void join_colours(Reading *reading, const QcColourZone zones[2])
{
    float dark = quantile_of_cells(reading, FALSE, 0.02);
    float swings[2] = { swing_of_colour(reading, zones[0], dark),
                        swing_of_colour(reading, zones[1], dark) };
    float most = MAX(swings[0], swings[1]);
    for (int y = -1; y <= reading->size.height; y++) {
        float swing = swings[y >= zones[1].top],
              gain = swing > DEAD_COLOUR * most ? most / swing : 1;
        for (int x = -1; x <= reading->size.width; x++) {
            float grey = dark + gain * (*cell(reading, LUMINANCE, x, y) - dark);
            for (int plane = 0; plane < PLANES; plane++)
                *cell(reading, plane, x, y) = grey;
        }
    }
}

/* Bloom and blur move the divide, so it is the best one within the middle of the range. */
static float choose_threshold(const Reading *reading, float dark, float lit)
{
    float best = (dark + lit) / 2;
    int fewest = count_mismatched(reading, best);
    for (int step = 2; step <= 11; step++) {
        int twentieths = step % 2 ? -(step / 2) : step / 2;
        float threshold = dark + (lit - dark) * (0.5F + 0.05F * twentieths);
        int count = count_mismatched(reading, threshold);
        /* One or two dim pixels must not talk the threshold into excusing them. */
        if (count + 2 < fewest) {
            fewest = count;
            best = threshold;
        }
    }
    return best;
}

/* The least share of its due that a lit pixel gives, in luminance or in a leading channel. */
static float blotch_share(const Reading *reading, int x, int y)
{
    double strongest =
               fmax(full_swing(reading, 0), fmax(full_swing(reading, 1), full_swing(reading, 2))),
           least = 1;
    for (int plane = 0; plane < PLANES; plane++) {
        double black = reading->fits[plane][BLACK];
        if (plane == LUMINANCE || full_swing(reading, plane) > 0.85 * strongest)
            least = fmin(least, (*cell(reading, plane, x, y) - black) /
                                    fmax(expected(reading, plane, x, y) - black, 1e-3));
    }
    return least;
}

/* Whether all lit pixels around @index are in @mask, in each of three rows and three columns. */
static gboolean is_inside_patch(const Reading *reading, const guint8 *mask, int index)
{
    int width = reading->size.width, x = index % width, y = index / width, rows = 0, columns = 0;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            if (!is_lit(reading, x + column - 1, y + row - 1))
                continue;
            if (!mask[index + (row - 1) * width + column - 1])
                return FALSE;
            rows |= 1 << row;
            columns |= 1 << column;
        }
    }
    return (rows & columns) == 7;
}

/* A blotch is dim over an area; lines and pixels have no inside, or cross the whole panel. */
static void find_blotches(const Reading *reading, GArray *defects, guint8 *explained)
{
    QcSize size = reading->size;
    int area = qc_size_area(size);
    g_autofree guint8 *mask = g_new(guint8, area);
    g_autofree int *members = g_new(int, area);
    for (int i = 0; i < area; i++)
        mask[i] = reading->lit->pixels[i] &&
                  blotch_share(reading, i % size.width, i / size.width) < BLOTCHED;
    for (int i = 0; i < area; i++) {
        if (!mask[i] || explained[i] || !is_inside_patch(reading, mask, i))
            continue;
        int count = qc_mask_take_patch(size, mask, i, members);
        int left = size.width, right = 0, top = size.height, bottom = 0;
        double sum_x = 0, sum_y = 0, sum = 0;
        for (int k = 0; k < count; k++) {
            int x = members[k] % size.width, y = members[k] / size.width;
            left = MIN(left, x), right = MAX(right, x), top = MIN(top, y), bottom = MAX(bottom, y);
            sum_x += x, sum_y += y, sum += blotch_share(reading, x, y);
        }
        if (right - left == size.width - 1 || bottom - top == size.height - 1)
            continue;
        for (int y = MAX(top - 2, 0); y <= MIN(bottom + 2, size.height - 1); y++)
            for (int x = MAX(left - 2, 0); x <= MIN(right + 2, size.width - 1); x++)
                explained[y * size.width + x] = TRUE;
        qc_report(defects, "non_uniform", lround(sum_x / count), lround(sum_y / count),
                  "A blotch of %d pixels gives %d %% of their light in its weakest colour.", count,
                  (int)lround(100 * fmax(sum / count, 0)));
    }
}

/* Clipping and soft focus fill in dark pixels that lie among lit ones. Returns whether that is
 * common in this photograph. */
static gboolean drowns_dark_pixels(const Reading *reading, float threshold)
{
    int dark[5] = { 0 }, drowned[5] = { 0 };
    for (int y = 0; y < reading->size.height; y++) {
        for (int x = 0; x < reading->size.width; x++) {
            double terms[TERMS];
            terms_at(reading, x, y, terms);
            dark[(int)terms[SIDES]] += terms[OWN] == 0;
            drowned[(int)terms[SIDES]] +=
                terms[OWN] == 0 && *cell(reading, LUMINANCE, x, y) > threshold;
        }
    }
    for (int sides = 2; sides <= 4; sides++)
        if (drowned[sides] >= 3 && drowned[sides] * 4 >= dark[sides])
            return TRUE;
    return FALSE;
}

/* A hot sensor pixel or a speck of dust lights the centre alone; a display pixel is wider. */
static gboolean is_speck(const Reading *reading, int x, int y)
{
    QcPoint centre = qc_grid_map(reading->grid, x, y);
    float taps[9], rgb[3], black = reading->fits[LUMINANCE][BLACK];
    for (int tap = 0; tap < 9; tap++) {
        int right = tap % 3 - 1, down = tap / 3 - 1;
        qc_photograph_colour(reading->photograph,
                             (QcPoint){ round(centre.x) + right, round(centre.y) + down }, rgb);
        taps[tap] = qc_luminance(rgb);
    }
    return qc_quantile(taps, 9, 0.5) - black < 0.6F * (*cell(reading, LUMINANCE, x, y) - black);
}

/* Puts the clear mismatches in the form that the pattern checks read: every other pixel is perfect.
 * Returns the lesser of the numbers that are wrongly lit and wrongly dark. */
static int mark_clear_mismatches(const Reading *reading, float threshold, QcPixelLight *light)
{
    int counts[2] = { 0 };
    /* Blur can lift a dead line in a lit field above the threshold. */
    float dim =
        fmax(threshold, reading->fits[LUMINANCE][BLACK] + 0.6 * full_swing(reading, LUMINANCE));
    gboolean drowning = drowns_dark_pixels(reading, threshold);
    for (int y = 0, i = 0; y < reading->size.height; y++) {
        for (int x = 0; x < reading->size.width; x++, i++) {
            float value = *cell(reading, LUMINANCE, x, y);
            float excess =
                (value - expected(reading, LUMINANCE, x, y)) / reading->fits[LUMINANCE][OWN];
            double terms[TERMS];
            terms_at(reading, x, y, terms);
            gboolean lit = terms[OWN] > 0;
            gboolean wrong = lit ? value <= dim && excess < -CLEARLY_WRONG
                                 : value > threshold && excess > CLEARLY_WRONG &&
                                       !(drowning && terms[SIDES] > 0) && !is_speck(reading, x, y);
            light->luminance[i] = wrong && lit ? fmaxf(1 + excess, 0) : 1;
            light->glow[i] = wrong && !lit ? fminf(excess, 1) : 0;
            light->flags[i] = wrong && !lit ? QC_PIXEL_GLOWS : 0;
            counts[lit] += wrong;
        }
    }
    return MIN(counts[0], counts[1]);
}

/* Returns FALSE if the mismatches are too many to be faults of single lines and pixels. */
static gboolean name_defects(const Reading *reading, float threshold, QcAnalysis *analysis)
{
    int area = qc_size_area(reading->size);
    g_autoptr(QcPixelLight) light = qc_pixel_light_new(reading->size, FALSE);
    light->level = 1;
    if (mark_clear_mismatches(reading, threshold, light) > area / 100)
        return FALSE;
    g_auto(QcDiagnosis) diagnosis = { 0 };
    qc_diagnosis_init(&diagnosis, light, NULL, analysis);
    if ((int)diagnosis.flagged->len > area / 8)
        return FALSE;
    find_blotches(reading, analysis->defects, diagnosis.explained);
    qc_find_tied_lines(&diagnosis);
    qc_find_bridged_lines(&diagnosis);
    qc_find_shorted_pixels(&diagnosis);
    for (int i = 0; i < area; i++)
        diagnosis.explained[i] |= !reading->lit->pixels[i];
    qc_find_missing_lines(&diagnosis);
    qc_find_dark_pixels(&diagnosis);
    qc_report_dark_patches(&diagnosis);
    return analysis->defects->len <= MOST_DEFECTS;
}

static void keep_luminance(const Reading *reading, QcAnalysis *analysis)
{
    analysis->luminance = g_new(float, qc_size_area(reading->size));
    analysis->lit_level = full_swing(reading, LUMINANCE);
    for (int y = 0, i = 0; y < reading->size.height; y++)
        for (int x = 0; x < reading->size.width; x++, i++)
            analysis->luminance[i] =
                *cell(reading, LUMINANCE, x, y) - reading->fits[LUMINANCE][BLACK];
}

static void report_other_picture(const Reading *reading, float dark, QcAnalysis *analysis)
{
    /* Linear light: well above what glass reflects, in a photograph exposed for anything. */
    gboolean anything_lit = quantile_of_cells(reading, FALSE, 0.99) > MIN(dark + 0.12F, 0.33F);
    g_array_set_size(analysis->defects, 0);
    analysis->sight = anything_lit ? QC_SIGHT_PANEL : QC_SIGHT_NOTHING_LIT;
    if (anything_lit)
        qc_report(analysis->defects, "wrong_display", -1, -1,
                  "The panel does not show the bitmap: %u pixels differ.",
                  analysis->mismatched_pixels);
    else
        qc_report(analysis->defects, "no_display", -1, -1, "Nothing is lit.");
}

gboolean qc_compare_light(const QcImage *photograph, const QcImage *lit, QcAnalysis *analysis,
                          GError **error)
{
    Reading reading = { lit,
                        photograph,
                        &analysis->grid,
                        { lit->width, lit->height },
                        analysis->panel.split_gap > 0 ? analysis->panel.split_row : 0 };
    gsize cells = (gsize)(lit->width + 2) * (lit->height + 2);
    g_autofree float *memory = g_new(float, PLANES *cells);
    for (int plane = 0; plane < PLANES; plane++)
        reading.planes[plane] = memory + plane * cells;
    read_cells(&reading);
    QcColourZone zones[2];
    if (qc_panel_colour_zones(&analysis->panel, zones) == 2)
        join_colours(&reading, zones);

    fit_plane(&reading, LUMINANCE, 0);
    const double *fit = reading.fits[LUMINANCE];
    float dark = quantile_of_cells(&reading, FALSE, 0.02),
          bright = quantile_of_cells(&reading, TRUE, 0.75);
    float threshold = choose_threshold(&reading, dark, fmaxf(bright, dark + 0.02F));
    analysis->mismatched_pixels = count_mismatched(&reading, threshold);
    gboolean shown =
        bright - dark > 0.02F && full_swing(&reading, LUMINANCE) > 0.3 * (bright - dark);
    if (shown && full_swing(&reading, LUMINANCE) > 0.8 * (bright - dark) &&
        fit[OWN] < 0.2 * full_swing(&reading, LUMINANCE))
        return qc_refuse_blurred(error);
    for (int plane = 0; plane < PLANES; plane++)
        fit_plane(&reading, plane, threshold);
    if (shown && fit[OWN] > 0.1 * (bright - dark) && name_defects(&reading, threshold, analysis) &&
        (analysis->defects->len > 0 || analysis->mismatched_pixels <= cells / 50))
        keep_luminance(&reading, analysis);
    else
        report_other_picture(&reading, dark, analysis);
    return TRUE;
}
