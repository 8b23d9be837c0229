#include "tests_seq/optics/measure/survey.h"

#include <math.h>

#include "tests_seq/optics/measure/sampler.h"

enum { FIRST_POINTS = 512, MOST_POINTS = 65536, ENOUGH_LIT = 180, LEAST_LIT = 12, BINS = 512 };
/* Linear light. Less than this is not a lit panel. */
#define FAINTEST_PANEL 0.006
/* Glare is at most a quarter of a lit pixel, and so of white. */
#define BRIGHTER_THAN_GLARE 0.33F
/* Of the brightest spots: what counts as lit on glass of one colour, and of two. */
#define LIT_SHARE 0.4
#define DIMMER_COLOUR 0.15

typedef struct {
    int x, y;
} Spot;

/* The plastic number's sequence: even at any length, and in step with no pixel lattice. */
static Spot spot(const QcRegion *region, guint32 index)
{
    guint32 across = index * 0xC13FA9A9U, down = index * 0x91E10DA5U;
    return (Spot){ region->x + ((guint64)across * (region->width - 1) >> 32),
                   region->y + ((guint64)down * region->height >> 32) };
}

static const guint8 *codes_at(const QcImage *picture, Spot at)
{
    return picture->pixels + ((gsize)at.y * picture->width + at.x) * picture->channels;
}

/* Asks for the spot that a loop will come to a little after @index. */
static inline void prefetch_ahead(const QcPictures *pictures, const QcRegion *region, guint32 index)
{
    enum { AHEAD = 24 };
    Spot at = spot(region, index + AHEAD);
    qc_prefetch_far(codes_at(pictures->frames[QC_PATTERN_ALL_ON][0], at));
    qc_prefetch_far(codes_at(pictures->frames[QC_PATTERN_ALL_OFF][0], at));
}

/* The darker of two neighbours, which a hot sensor pixel never is. */
static inline float light_at(const QcImage *picture, Spot at, const float *linear)
{
    const guint8 *codes = codes_at(picture, at);
    if (picture->channels == 1)
        return linear[MIN(codes[0], codes[1])];
    return QC_LUMINANCE_RED * linear[MIN(codes[0], codes[3])] +
           QC_LUMINANCE_GREEN * linear[MIN(codes[1], codes[4])] +
           QC_LUMINANCE_BLUE * linear[MIN(codes[2], codes[5])];
}

/* The same in the strongest channel: blue glass has little luminance, however bright. */
static float peak_at(const QcImage *picture, Spot at, const float *linear)
{
    const guint8 *codes = codes_at(picture, at);
    guint8 peak = 0;
    for (guint c = 0; c < picture->channels; c++)
        peak = MAX(peak, MIN(codes[c], codes[c + picture->channels]));
    return linear[peak];
}

typedef struct {
    QcRegion region;
    float *swings; /* all_on less all_off at each spot */
    int count;
    int rises[BINS], falls[BINS];
} Swings;

static void measure_swings(const QcPictures *pictures, Swings *swings, int count)
{
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    const QcImage *off = pictures->frames[QC_PATTERN_ALL_OFF][0];
    const float *linear = qc_linear_table();
    swings->swings = g_renew(float, swings->swings, count);
    for (int i = swings->count; i < count; i++) {
        Spot at = spot(&swings->region, i);
        prefetch_ahead(pictures, &swings->region, i);
        swings->swings[i] = light_at(on, at, linear) - light_at(off, at, linear);
    }
    for (int i = swings->count; i < count; i++) {
        float swing = swings->swings[i];
        int bin = (int)(fabsf(swing) * (BINS - 1));
        if (bin > 0)
            (swing > 0 ? swings->rises : swings->falls)[bin]++;
    }
    swings->count = count;
}

/* Noise rises as often as it falls; a panel only rises. Returns the number of spots on the panel
 * and sets the @floor above which they lie, which is @least_share of the brightest. */
static int count_lit(const Swings *swings, double least_share, float *floor)
{
    int bin = BINS, rises = 0, falls = 0;
    while (bin > 0 && rises < LEAST_LIT)
        rises += swings->rises[--bin];
    if (bin < FAINTEST_PANEL * BINS)
        return 0;
    int lowest = MAX(1, (int)(bin * least_share));
    *floor = (float)lowest / (BINS - 1);
    rises = 0;
    for (bin = lowest; bin < BINS; bin++) {
        rises += swings->rises[bin];
        falls += swings->falls[bin];
    }
    return rises > 4 * falls ? rises : 0;
}

static void outline(const Spot *lit, int count, const QcImage *picture, QcSurvey *survey)
{
    static const QcPoint seed_shares[QC_SURVEY_SEEDS] = { { 0.5, 0.5 },   { 0.25, 0.5 },
                                                          { 0.75, 0.5 },  { 0.35, 0.25 },
                                                          { 0.65, 0.75 }, { 0.85, 0.25 },
                                                          { 0.15, 0.75 } };
    g_autofree float *xs = g_new(float, count);
    g_autofree float *ys = g_new(float, count);
    for (int i = 0; i < count; i++) {
        xs[i] = lit[i].x;
        ys[i] = lit[i].y;
    }
    /* The middle nine tenths, widened again, so that stray light elsewhere does not count. */
    QcPoint low = { qc_quantile(xs, count, 0.05), qc_quantile(ys, count, 0.05) };
    QcPoint high = { qc_quantile(xs, count, 0.95), qc_quantile(ys, count, 0.95) };
    QcPoint rim = { (high.x - low.x) / 18, (high.y - low.y) / 18 };
    survey->least = (QcPoint){ low.x - rim.x, low.y - rim.y };
    survey->most = (QcPoint){ high.x + rim.x, high.y + rim.y };
    survey->touches_frame = survey->least.x < rim.x / 2 || survey->least.y < rim.y / 2 ||
                            survey->most.x > picture->width - rim.x / 2 ||
                            survey->most.y > picture->height - rim.y / 2;
    for (int k = 0; k < QC_SURVEY_SEEDS; k++)
        survey->seeds[k] = (QcPoint){ qc_quantile(xs, count, seed_shares[k].x),
                                      qc_quantile(ys, count, seed_shares[k].y) };
}

static void describe_shape(const Spot *lit, int count, QcSurvey *survey)
{
    double x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (int i = 0; i < count; i++) {
        x += (double)lit[i].x / count;
        y += (double)lit[i].y / count;
    }
    for (int i = 0; i < count; i++) {
        xx += (lit[i].x - x) * (lit[i].x - x);
        xy += (lit[i].x - x) * (lit[i].y - y);
        yy += (lit[i].y - y) * (lit[i].y - y);
    }
    double difference = hypot(xx - yy, 2 * xy);
    survey->slant = fabs(atan2(2 * xy, xx - yy) / 2);
    survey->elongation = sqrt((xx + yy + difference) / fmax(xx + yy - difference, 1));
    for (int k = 0; k < QC_SURVEY_SEEDS; k++)
        survey->lit_places[k] = (QcPoint){ lit[k % count].x, lit[k % count].y };
}

static void describe_light(const QcPictures *pictures, const Spot *lit, int count, QcSurvey *survey)
{
    /* JPEG keeps less detail in red and blue than in green. */
    static const double detail[3] = { 0.4, 1, 0.3 };
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    const QcImage *off = pictures->frames[QC_PATTERN_ALL_OFF][0];
    const QcImage *marker = pictures->frames[QC_PATTERN_MARKER][0];
    const float *linear = qc_linear_table();
    double swing[3] = { 0 }, sum = 0, squares = 0;
    for (int i = 0; i < count; i++)
        qc_prefetch_far(codes_at(marker, lit[i]));
    for (int i = 0; i < count; i++) {
        const guint8 *bright = codes_at(on, lit[i]), *dark = codes_at(off, lit[i]);
        guint8 top = 0;
        for (guint c = 0; c < on->channels; c++) {
            swing[c] += detail[c] * (bright[c] - dark[c]);
            top = MAX(top, bright[c]);
        }
        float base = light_at(off, lit[i], linear), full = light_at(on, lit[i], linear) - base;
        double share = (light_at(marker, lit[i], linear) - base) / full;
        survey->clipped_share += (top >= 254) / (double)count;
        survey->level += full / count;
        sum += share;
        squares += share * share;
    }
    for (guint c = 1; c < on->channels; c++)
        if (swing[c] > swing[survey->channel])
            survey->channel = c;
    survey->marker_mean = sum / count;
    survey->marker_variance = squares / count - survey->marker_mean * survey->marker_mean;
}

/* Tells a panel that shows something fixed from glare, which is faint and has no fine detail. */
static gboolean shows_anything(const QcImage *picture, const QcRegion *region, int count)
{
    enum { REACH = 15 };
    const float *linear = qc_linear_table();
    int bright = 0, lit = 0, isolated = 0;
    for (int i = 0; i < count; i++) {
        Spot at = spot(region, i);
        float light = peak_at(picture, at, linear);
        if (light < 0.05F || MIN(at.x, at.y) < REACH || at.x + REACH + 1 >= (int)picture->width ||
            at.y + REACH >= (int)picture->height)
            continue;
        float before = peak_at(picture, (Spot){ at.x - REACH, at.y - REACH }, linear);
        float after = peak_at(picture, (Spot){ at.x + REACH, at.y + REACH }, linear);
        lit++;
        bright += light > BRIGHTER_THAN_GLARE;
        isolated += light - MAX(before, after) > MAX(0.05F, light / 2);
    }
    /* Camera pixels. A glint is smaller than the smallest panel that can be judged. */
    double each = (double)region->width * region->height / count;
    return (bright >= LEAST_LIT && bright * each > 15000) ||
           (isolated >= LEAST_LIT && isolated * each > 2500 && isolated > lit / 200);
}

static QcSight sight_without_response(const QcPictures *pictures, const Swings *swings)
{
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    const float *linear = qc_linear_table();
    for (int pattern = QC_PATTERN_ALL_OFF; pattern < QC_PATTERN_COUNT; pattern++) {
        int changed = 0;
        for (int i = 0; i < swings->count; i++) {
            Spot at = spot(&swings->region, i);
            float first = light_at(on, at, linear),
                  other = light_at(pictures->frames[pattern][0], at, linear);
            changed += fabsf(other - first) > MAX(0.05F, 0.6F * MAX(first, other));
        }
        if (changed >= 4 * LEAST_LIT)
            return QC_SIGHT_PANEL;
    }
    return shows_anything(on, &swings->region, swings->count) ? QC_SIGHT_UNCHANGING
                                                              : QC_SIGHT_NOTHING_LIT;
}

QcRegion qc_survey_region(const QcPictures *pictures)
{
    const QcImage *picture = pictures->frames[0][0];
    QcRegion region = pictures->view.region;
    if (region.width == 0)
        return (QcRegion){ 0, 0, picture->width, picture->height };
    region.width = MIN(region.width, picture->width - MIN(region.x, picture->width));
    region.height = MIN(region.height, picture->height - MIN(region.y, picture->height));
    return region;
}

void qc_survey(const QcPanelSpec *panel, const QcPictures *pictures, QcSurvey *survey)
{
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    Swings swings = { qc_survey_region(pictures) };
    float floor = 0;
    int count = 0;
    for (int points = FIRST_POINTS; points <= MOST_POINTS && count < ENOUGH_LIT; points *= 2) {
        measure_swings(pictures, &swings, points);
        count = count_lit(&swings, panel->split_row > 0 ? DIMMER_COLOUR : LIT_SHARE, &floor);
    }
    *survey = (QcSurvey){ .sight = QC_SIGHT_PANEL, .responds = count > 0 };
    if (survey->responds) {
        g_autofree Spot *lit = g_new(Spot, swings.count);
        count = 0;
        for (int i = 0; i < swings.count; i++)
            if (swings.swings[i] >= floor)
                lit[count++] = spot(&swings.region, i);
        outline(lit, count, on, survey);
        describe_shape(lit, count, survey);
        describe_light(pictures, lit, count, survey);
        survey->area = (double)swings.region.width * swings.region.height * count / swings.count;
    } else {
        survey->sight = sight_without_response(pictures, &swings);
    }
    g_free(swings.swings);
}

/* Haze follows all_on too, and a lamp may blink in step. Only a panel is brighter in one
 * checkerboard here and in the other there. */
gboolean qc_survey_finds_second_panel(const QcPictures *pictures, const QcSurvey *survey,
                                      const QcGrid *grid, QcSize size, gboolean exact)
{
    enum { SPOTS_A_PANEL = 300, MARGIN = 4, ENOUGH = 3 };
    const float *linear = qc_linear_table();
    QcRegion region = qc_survey_region(pictures);
    double panels = region.width / pow(qc_grid_pitch(grid), 2) * region.height / qc_size_area(size);
    int count = fmin(SPOTS_A_PANEL * panels, MOST_POINTS), lit = 0, rises = 0, falls = 0;
    QcQuad panel = qc_grid_quad(grid, size.width, size.height, MARGIN);
    for (int i = 0; i < count; i++) {
        Spot at = spot(&region, i);
        prefetch_ahead(pictures, &region, i);
        if (exact && qc_quad_holds(&panel, (QcPoint){ at.x, at.y }))
            continue;
#define LIGHT(pattern) light_at(pictures->frames[QC_PATTERN_##pattern][0], at, linear)
        float swing = LIGHT(ALL_ON) - LIGHT(ALL_OFF);
        if (swing < 0.15 * survey->level)
            continue;
        float step = (LIGHT(CHECKER) - LIGHT(CHECKER_INVERSE)) / swing;
#undef LIGHT
        lit += swing > LIT_SHARE * survey->level;
        rises += step > 0.35F;
        falls += step < -0.35F;
    }
    return exact ? MIN(rises, falls) >= ENOUGH : lit > 1.35 * count / panels;
}
