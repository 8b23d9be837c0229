/* A reading is the pixel's own light, plus a share of its neighbours' (blur), plus a smooth share
 * of the whole panel's (halo), plus glare. The patterns measure each of the last three on the unit
 * itself: all_off the glare, the marker the blur, and the checkerboards' dark pixels the halo. */
#include "tests_seq/optics/measure/photometry.h"

#include <math.h>

#include "tests_seq/optics/measure/bands.h"
#include "tests_seq/optics/measure/cell_light.h"
#include "tests_seq/optics/measure/glare.h"
#include "tests_seq/optics/measure/hot_sites.h"
#include "tests_seq/optics/measure/lit_share.h"
#include "tests_seq/optics/refusal.h"

/* A Gaussian with a sigma of a quarter of the pitch gives about 0.06, and of 0.4 about 0.16. */
#define MOST_BLUR 0.16
#define LEAST_LEVEL 0.02
/* One reading's standard deviation. Five times this is the step down to a darker pixel. */
#define MOST_NOISE 0.06
/* Shares of a lit pixel. */
#define MOST_HALO 0.2F
#define WORKING 0.45F
/* A row that is lit twice or more in an exposure keeps more than this of its light. */
#define DROPPED_ROW 0.5F
/* Of the other colour's light. */
#define DEAD_COLOUR 0.04

typedef struct {
    QcReadings *readings;
    QcPixelLight *light;
    float *around; /* what the lit neighbours give in all_on */
    float *halo;   /* with half of the pixels lit */
    float *leak;   /* the pixel's own light in all_off */
    float *dark;   /* each pixel as read in the checkerboard that has it off */
    float stuck;   /* the share from which a pixel is lit beside lit ones */
} Work;

QC_VECTORISED static void gather_dark_checkers(const QcReadings *readings, float *restrict dark)
{
    const float *checker = readings->planes[QC_PATTERN_CHECKER];
    const float *inverse = readings->planes[QC_PATTERN_CHECKER_INVERSE];
    const float *lit = readings->lit[QC_PATTERN_CHECKER];
    for (int i = 0, area = qc_size_area(readings->size); i < area; i++)
        dark[i] = checker[i] + lit[i] * (inverse[i] - checker[i]);
}

/* light->off_glow comes in as light, and leaves as a share. */
QC_VECTORISED static void emit(const Work *work, float *restrict luminance, float *restrict glow,
                               float *restrict off_glow, float *restrict checker_glow)
{
    const float *on = work->readings->planes[QC_PATTERN_ALL_ON], *halo = work->halo,
                *leak = work->leak, *dark = work->dark;
    float *restrict around = work->around;
    for (int i = 0, area = qc_size_area(work->readings->size); i < area; i++) {
        around[i] -= 2 * halo[i];
        float per_lit = 1 / around[i];
        luminance[i] = on[i] - 2 * halo[i] + leak[i];
        glow[i] = leak[i] * per_lit;
        off_glow[i] *= per_lit;
        checker_glow[i] = (dark[i] - halo[i]) * per_lit + off_glow[i];
    }
}

/* Scan bands and a row's load scale the whole row, so its own lit pixels give its scale. Returns 0
 * for a row that has dropped out: one that shares its light with another is as dim, but glows. */
QC_VECTORISED static float row_scale(const Work *work, const float *read, const float *lit,
                                     int first)
{
    const float *halo = work->halo, *leak = work->leak, *luminance = work->light->luminance;
    float shown = 0, expected = 0, stray = 0, level = work->light->level;
    for (int i = first; i < first + work->readings->size.width; i++) {
        float asked = lit[i], counted = luminance[i] > WORKING * level ? asked : 0;
        shown += counted * (read[i] - halo[i] + leak[i]);
        expected += counted * luminance[i];
        stray += (1 - asked) * (read[i] - halo[i]);
    }
    if (expected <= 4 * level)
        return 1;
    /* The marker's second row is dark, so that the third has no glow when it shares with it. */
    gboolean lenient =
        lit == work->readings->lit[QC_PATTERN_MARKER] || work->readings->pictures->cut_turns;
    float dropped = lenient ? DROPPED_ROW / 2 : DROPPED_ROW;
    if (shown < dropped * expected && stray < 0.12F * expected)
        return 0;
    return 1 / CLAMP(shown / expected, 0.5F, 2);
}

/* Holds one row of a pattern against what it should show. */
QC_VECTORISED static void check_row(const Work *work, QcPattern pattern, int first,
                                    float *restrict glow, guint8 *restrict flags)
{
    const float *read = work->readings->planes[pattern], *lit = work->readings->lit[pattern];
    const float *halo = work->halo, *leak = work->leak, *around = work->around;
    const float *luminance = work->light->luminance;
    float scale = row_scale(work, read, lit, first), working = WORKING * work->light->level;
    float stuck = work->stuck;
    for (int i = first, end = first + work->readings->size.width; i < end; i++) {
        float own = (read[i] - halo[i]) * scale + leak[i], due = lit[i] * luminance[i];
        float share = (1 - lit[i]) * own / around[i], before = glow[i];
        int glows = share > stuck ? QC_PIXEL_GLOWS : 0;
        int too_dark = own < 0.25F * due ? QC_PIXEL_STAYS_DARK : 0;
        glow[i] = MAX(before, share);
        flags[i] |= glows | (due > working ? too_dark : 0);
    }
}

/* Half of a normal spread lies within 0.674 sigma. */
static float spread_about_zero(QcSize size, const float *plane)
{
    return qc_plane_typical(size, plane, 0) / 0.674F;
}

/* Beside lit pixels a faint glow is harder to be sure of than in all_off. */
static void flag_glows(Work *work)
{
    const QcPanelSpec *panel = work->readings->panel;
    QcPixelLight *light = work->light;
    float in_off = fmin(panel->glow_pixel, panel->stuck_pixel);
    float noise = spread_about_zero(light->size, light->checker_glow);
    float in_checker = fmax(1.25 * in_off, 8 * noise);
    work->stuck = fmax(panel->stuck_pixel, fmin(8 * noise, 0.36));
    int area = qc_size_area(light->size);
    memset(light->flags, 0, area);
    for (int i = -1; (i = qc_next_above(light->glow, i, area, in_off)) < area;)
        light->flags[i] = QC_PIXEL_STUCK | QC_PIXEL_GLOWS;
    for (int i = -1; (i = qc_next_above(light->checker_glow, i, area, in_checker)) < area;) {
        /* If all_off lies a little apart, it has one part of a glow and the checkerboard the rest.
         */
        float own_in_off = work->readings->poses.moved ? light->glow[i] : 0;
        if (light->checker_glow[i] - light->off_glow[i] + own_in_off > in_checker &&
            qc_plane_ring_high(light->size, light->checker_glow, i) < in_checker / 2)
            light->flags[i] |= QC_PIXEL_GLOWS;
    }
}

/* JPEG draws a hot site otherwise in each picture, so taking all_off away leaves some of it. And a
 * faint glow in the marker alone is noise: a short gives half of a pixel's light. */
static void drop_false_glows(const Work *work)
{
    const QcReadings *readings = work->readings;
    const QcImage *picture = readings->pictures->frames[QC_PATTERN_ALL_OFF][0];
    const float *off = readings->planes[QC_PATTERN_ALL_OFF];
    QcPixelLight *light = work->light;
    int area = qc_size_area(light->size);
    for (int i = -1; (i = qc_next_above(light->glow, i, area, 0.1F)) < area;) {
        if (light->flags[i] != QC_PIXEL_GLOWS || light->glow[i] > 0.6F ||
            work->leak[i] > 0.08F * light->level)
            continue;
        if ((light->glow[i] < 0.33F && light->checker_glow[i] < light->glow[i] / 2) ||
            qc_brightest_near(readings->off_sampler, picture, i) - off[i] > 1.5F * light->level)
            light->flags[i] = 0;
    }
}

/* The camera's noise, as a share of a lit pixel. A pixel's checker reading over its all_on reading
 * should be the same as for the pixel two along, whatever their own brightness. */
static double measure_noise(const QcReadings *readings)
{
    enum { PER_ROW = 8 };
    const float *on = readings->planes[QC_PATTERN_ALL_ON],
                *checker = readings->planes[QC_PATTERN_CHECKER];
    g_autofree float *steps = g_new(float, PER_ROW * readings->size.height);
    int count = 0, width = readings->size.width;
    for (int y = 0; y < readings->size.height; y++) {
        for (int k = 0; k < PER_ROW; k++) {
            int i = y * width + (width - 4) * k / PER_ROW / 2 * 2 + (readings->top + y) % 2;
            if (MIN(on[i], on[i + 2]) > readings->level / 2 &&
                MIN(checker[i], checker[i + 2]) > readings->level / 2)
                steps[count++] = fabsf(checker[i] / on[i] - checker[i + 2] / on[i + 2]);
        }
    }
    /* Four readings go into each step, and half of a normal spread lies within 0.674 sigma. */
    return qc_quantile(steps, count, 0.5) / (2 * 0.674);
}

/* A column's light in the checkerboards over that in all_on. */
static float checker_share(const QcReadings *readings, int x)
{
    float *const *planes = readings->planes, shown = 0, due = 0;
    for (int i = x; i < qc_size_area(readings->size); i += readings->size.width) {
        shown += planes[readings->lit[QC_PATTERN_CHECKER][i] > 0 ? QC_PATTERN_CHECKER
                                                                 : QC_PATTERN_CHECKER_INVERSE][i];
        due += planes[QC_PATTERN_ALL_ON][i];
    }
    return shown / due;
}

/* An outermost pixel has a lit neighbour on one side only, so the least error in blur or grid tells
 * on it in all_on. In the checkerboards it has none. The scan bands' removal does this for rows.
 * A correction past @most is left out. */
static void level_outer_columns(const QcReadings *readings, float most)
{
    int width = readings->size.width;
    for (int x = 0, inwards = 1; x < width; x += width - 1, inwards = -1) {
        float gain =
            2 * checker_share(readings, x) /
            (checker_share(readings, x + 2 * inwards) + checker_share(readings, x + 3 * inwards));
        for (int i = x; fabsf(gain - 1) < most && i < qc_size_area(readings->size); i += width)
            readings->planes[QC_PATTERN_ALL_ON][i] *= gain;
    }
}

static QcScanBands level_by_rows(QcReadings *readings)
{
    QcScanBands bands = qc_remove_scan_bands(readings);
    level_outer_columns(readings, 0.3F);
    return bands;
}

static QcScanBands level_by_columns(QcReadings *readings)
{
    QcPanelSpec panel;
    g_autoptr(QcReadings) transposed = qc_readings_transpose(readings, &panel);
    QcScanBands bands = level_by_rows(transposed);
    qc_plane_transpose(transposed->size, transposed->planes[QC_PATTERN_ALL_ON],
                       readings->planes[QC_PATTERN_ALL_ON]);
    return bands;
}

/* Of the values above 0 that touch @index; or 0. */
static float mean_around(QcSize size, const float *plane, int index)
{
    int x = index % size.width, y = index / size.width, count = 0;
    float sum = 0;
    for (int row = MAX(y - 1, 0); row <= MIN(y + 1, size.height - 1); row++) {
        for (int column = MAX(x - 1, 0); column <= MIN(x + 1, size.width - 1); column++) {
            sum += plane[row * size.width + column];
            count += plane[row * size.width + column] > 0;
        }
    }
    return sum / MAX(count, 1);
}

/* What is taken for halo includes whatever error is left in the blur, eight times over. True halo
 * is the same share of the light everywhere, so the share that was taken off is evened out. A tile
 * with a dark spot goes by those around it. */
static void even_out_halo(const Work *work)
{
    enum { TILE = 8, STEP = 3 };
    QcSize size = work->readings->size,
           tiles = { MAX(size.width / TILE, 2), MAX(size.height / TILE, 2) };
    g_autofree float *gains = g_new(float, qc_size_area(tiles));
    const float *on = work->readings->planes[QC_PATTERN_ALL_ON];
    for (int tile = 0; tile < qc_size_area(tiles); tile++) {
        int x = (2 * (tile % tiles.width) + 1) * size.width / (2 * tiles.width);
        int y = (2 * (tile / tiles.width) + 1) * size.height / (2 * tiles.height);
        float halo = 0, kept = 0, least = G_MAXFLOAT;
        for (int k = 0; k < 9; k++) {
            int i = CLAMP(y + (k / 3 - 1) * STEP, 0, size.height - 1) * size.width + x +
                    (k % 3 - 1) * STEP;
            halo += 2 * work->halo[i];
            kept += work->around[i];
            least = MIN(least, on[i]);
        }
        gains[tile] = least > 0.7F * work->readings->level ? 1 + halo / kept : 0;
    }
    float usual = qc_plane_typical(tiles, gains, 0);
    g_autofree float *filled = g_new(float, qc_size_area(tiles));
    for (int tile = 0; tile < qc_size_area(tiles); tile++) {
        float gain = gains[tile] > 0 ? gains[tile] : mean_around(tiles, gains, tile);
        filled[tile] = gain > 0 && usual > 0 ? gain / usual : 1;
    }
    qc_plane_shade(size, work->light->luminance, tiles, filled);
}

static gboolean sharpen(Work *work, const QcBlur *blur, GError **error)
{
    QcReadings *readings = work->readings;
    work->light->blur = qc_blur_most(blur);
    if (work->light->blur > MOST_BLUR)
        return qc_refuse_blurred(error);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (pattern != QC_PATTERN_ALL_OFF)
            qc_blur_undo(blur, readings->planes[pattern]);
    readings->level =
        qc_plane_typical(readings->size, readings->planes[QC_PATTERN_ALL_ON], readings->level / 2);
    readings->noise = measure_noise(readings);
    if (readings->level < LEAST_LEVEL || readings->noise > MOST_NOISE)
        return qc_refuse_dark(error);
    return TRUE;
}

static gboolean correct(Work *work, const QcImage *marker, double panel_level, GError **error)
{
    QcReadings *readings = work->readings;
    QcPixelLight *light = work->light;
    QcSize size = readings->size;
    int area = qc_size_area(size);
    const float *on = readings->planes[QC_PATTERN_ALL_ON];
    gather_dark_checkers(readings, work->dark);
    g_autoptr(QcBlur) blur = qc_blur_measure(
        readings->panel, &(QcBlurReadings){ size, on, readings->planes[QC_PATTERN_MARKER],
                                            work->dark, marker->pixels + readings->top * size.width,
                                            readings->level, readings->top });
    if (!sharpen(work, blur, error))
        return FALSE;
    const QcPictures *pictures = readings->pictures;
    if (pictures->frame_count[QC_PATTERN_ALL_ON] == 1 && !pictures->all_on_bands) {
        if (!pictures->flat)
            qc_even_out_peaks(readings);
        QcScanBands bands =
            pictures->scans_columns ? level_by_columns(readings) : level_by_rows(readings);
        light->bands = bands.depth;
        light->line_in_bands = bands.hidden_line;
    } else {
        /* The checkerboards still have their bands, which are no error of focus. */
        level_outer_columns(readings, 0.12F);
    }
    qc_plane_median(size, on, work->around);
    gather_dark_checkers(readings, work->dark);
    qc_plane_median(size, work->dark, work->halo);
    qc_clamp(work->halo, area, -MOST_HALO * readings->level, MOST_HALO * readings->level);
    if (!qc_separate_glare(readings, blur, work->around, panel_level, light->off_glow, work->leak,
                           error))
        return FALSE;
    /* Dead neighbours are no measure of a lit pixel. */
    qc_clamp(work->around, area, 0.8F * readings->level, G_MAXFLOAT);
    emit(work, light->luminance, light->glow, light->off_glow, light->checker_glow);
    light->level = qc_plane_typical(size, light->luminance, 0.4F * readings->level);
    flag_glows(work);
    for (int first = 0; first < area; first += size.width)
        for (int pattern = QC_PATTERN_CHECKER; pattern < QC_PATTERN_COUNT; pattern++)
            check_row(work, pattern, first, light->glow, light->flags);
    drop_false_glows(work);
    qc_restore_clipped_pixels(readings, work->around, light->luminance);
    if (pictures->frame_count[QC_PATTERN_ALL_ON] == 1)
        qc_average_dim_pixels(readings, work->around, light->luminance);
    even_out_halo(work);
    return TRUE;
}

QcPixelLight *qc_pixel_light_new(QcSize size, gboolean colour)
{
    int area = qc_size_area(size);
    QcPixelLight *light = g_new0(QcPixelLight, 1);
    light->size = size;
    light->luminance = g_new(float, area);
    light->glow = g_new(float, (colour ? 7 : 4) * area);
    light->off_glow = light->glow + area;
    light->checker_glow = light->glow + 2 * area;
    light->reading = light->glow + 3 * area;
    light->rgb = colour ? light->glow + 4 * area : NULL;
    light->flags = g_new(guint8, area);
    return light;
}

/* Fills the rows of @whole that the zone has. */
static gboolean measure_zone(QcReadings *readings, const QcImage *marker, double panel_level,
                             QcPixelLight *whole, float *level, GError **error)
{
    int area = qc_size_area(readings->size), first = readings->top * readings->size.width;
    QcPixelLight light = { readings->size,
                           .luminance = whole->luminance + first,
                           .glow = whole->glow + first,
                           .off_glow = whole->off_glow + first,
                           .checker_glow = whole->checker_glow + first,
                           .flags = whole->flags + first };
    if (readings->clipped[QC_PATTERN_ALL_ON])
        return qc_refuse_clipped(error);
    memcpy(whole->reading + first, readings->planes[QC_PATTERN_ALL_ON], area * sizeof(float));
    for (int c = 0; whole->rgb && c < 3; c++)
        memcpy(whole->rgb + c * qc_size_area(whole->size) + first, readings->rgb + c * area,
               area * sizeof(float));
    if (readings->panel->split_row > 0 && readings->level < DEAD_COLOUR * panel_level) {
        float *planes[] = { light.luminance, light.glow, light.off_glow, light.checker_glow };
        for (gsize k = 0; k < G_N_ELEMENTS(planes); k++)
            memset(planes[k], 0, area * sizeof(float));
        memset(light.flags, 0, area);
        return TRUE;
    }
    g_autofree float *memory = g_new(float, 4 * area);
    Work work = { readings, &light, memory, memory + area, memory + 2 * area, memory + 3 * area };
    if (!correct(&work, marker, panel_level, error))
        return FALSE;
    *level = light.level;
    whole->blur = fmax(whole->blur, light.blur);
    whole->bands = fmax(whole->bands, light.bands);
    whole->line_in_bands = fmax(whole->line_in_bands, light.line_in_bands);
    return TRUE;
}

/* Brings the first colour to the second's brightness, so that lines and patches can be followed
 * across the split. The rows beside it match best, unless they are at fault. */
static void join_colours(QcPixelLight *light, int split, const float levels[2])
{
    enum { ROWS = 5 };
    int width = light->size.width;
    light->level = levels[1] > 0 ? levels[1] : levels[0];
    if (levels[0] <= 0 || levels[1] <= 0)
        return;
    const float *below = light->luminance + split * width;
    float upper = qc_plane_typical((QcSize){ width, ROWS }, below - ROWS * width, 0.7F * levels[0]);
    float lower = qc_plane_typical((QcSize){ width, ROWS }, below, 0.7F * levels[1]);
    qc_scale(light->luminance, upper > 0 && lower > 0 ? lower / upper : levels[1] / levels[0],
             split * width);
}

QcPixelLight *qc_pixel_light_measure(const QcPanelSpec *panel, const QcPictures *pictures,
                                     const QcImage *marker, const QcPoses *poses, double level,
                                     GError **error)
{
    g_autoptr(QcPixelLight) light =
        qc_pixel_light_new((QcSize){ panel->width, panel->height },
                           pictures->frames[QC_PATTERN_ALL_ON][0]->channels == 3);
    g_autofree float *bands =
        pictures->all_on_bands ? g_new(float, qc_size_area(light->size)) : NULL;
    if (bands)
        pictures->all_on_bands(pictures->bands_data, &poses->grids[QC_PATTERN_ALL_ON], bands);
    light->bands_upright = pictures->scans_columns;
    QcColourZone zones[2];
    float levels[2] = { 0 };
    for (int k = 0, count = qc_panel_colour_zones(panel, zones); k < count; k++) {
        g_autoptr(QcReadings) readings =
            qc_readings_take(panel, pictures, marker, poses, zones[k], bands, level);
        if (!measure_zone(readings, marker, level, light, &levels[k], error))
            return NULL;
    }
    join_colours(light, panel->split_row, levels);
    if (!(light->level > 0)) {
        qc_refuse_dark(error);
        return NULL;
    }
    qc_measure_edge_fill(pictures, &poses->grids[QC_PATTERN_ALL_ON], light);
    return g_steal_pointer(&light);
}

void qc_pixel_light_free(QcPixelLight *light)
{
    g_free(light->luminance);
    g_free(light->glow);
    g_free(light->flags);
    g_free(light);
}
