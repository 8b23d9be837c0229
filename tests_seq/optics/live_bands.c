/* The bands that averaging cannot remove.
 *
 * Between two exposures a sensor is blind for a moment, and the rows that are scanned just then
 * lose one scan. Usually these are other rows in every frame. But if the frame period is a whole
 * number of scans they are the same ones, and on a 90 Hz panel a row or two stay at two thirds of
 * their light however long we average. Such a dip is lifted to its neighbours' level. Under a
 * rolling shutter it crosses the rows at a slant, so the panel is taken in strips. */
#include "tests_seq/optics/live_shots.h"

#include <math.h>
#include <stdlib.h>

#define STRIP_PIXELS 12
#define NEIGHBOUR_ROWS 5
#define NEGLIGIBLE_DIP 0.93
#define DEEPEST_DIP 0.61 /* two scans in three, and some noise */
#define DEFECT_MARGIN 0.06
/* Bands stand still if fewer than this share of the rows flicker by more than this much. */
#define MOVING_SHARE 0.3
#define FLICKER 0.87

static int compare_floats(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static float median(float *values, guint count)
{
    qsort(values, count, sizeof *values, compare_floats);
    return values[count / 2];
}

static guint8 *pixel_at(const QcImage *image, long x, long y)
{
    if (x < 0 || y < 0 || x >= image->width || y >= image->height)
        return NULL;
    return &image->pixels[(y * image->width + x) * image->channels];
}

static float light_along(const QcImage *image, const QcPoint *centres, guint count)
{
    const float *linear = qc_linear_from_srgb();
    float sum = 0;
    for (guint i = 0; i < count; i++) {
        const guint8 *pixel = pixel_at(image, lround(centres[i].x), lround(centres[i].y));
        for (guint channel = 0; pixel && channel < image->channels; channel++)
            sum += linear[pixel[channel]];
    }
    return sum;
}

/* Moving bands visit nearly every row in the course of the all-on frames. */
static gboolean bands_stand_still(const QcShots *shots, const QcAnalysis *analysis)
{
    const QcPanelSpec *panel = &analysis->panel;
    g_autofree QcPoint *centres = g_new(QcPoint, panel->width);
    guint flickering = 0;
    for (guint y = 0; y < panel->height; y++) {
        for (guint x = 0; x < panel->width; x++)
            centres[x] = qc_grid_map(&analysis->grid, x, y);
        float least = G_MAXFLOAT, most = 0;
        for (guint frame = 0; frame < shots->of[QC_PATTERN_ALL_ON]->len; frame++) {
            float light = light_along(qc_shots_get(shots, QC_PATTERN_ALL_ON, frame)->image, centres,
                                      panel->width);
            least = MIN(least, light);
            most = MAX(most, light);
        }
        flickering += least < FLICKER * most;
    }
    return flickering < MOVING_SHARE * panel->height;
}

/* Multiplies the light of the sensor pixels that see display pixel @x, @y. */
static void lift_pixel(QcShots *shots, const QcGrid *grid, guint x, guint y, const guint8 *lifted)
{
    QcPoint centre = qc_grid_map(grid, x, y), right, down;
    qc_grid_steps(grid, x, y, &right, &down);
    double area = right.x * down.y - right.y * down.x;
    long reach = lround(0.75 * MAX(hypot(right.x, right.y), hypot(down.x, down.y))) + 1;
    for (long row = lround(centre.y) - reach; row <= lround(centre.y) + reach; row++) {
        for (long column = lround(centre.x) - reach; column <= lround(centre.x) + reach; column++) {
            double dx = column - centre.x, dy = row - centre.y;
            if (fabs((dx * down.y - dy * down.x) / area) >= 0.5 ||
                fabs((dy * right.x - dx * right.y) / area) >= 0.5)
                continue;
            for (guint frame = 0; frame < shots->of[QC_PATTERN_ALL_ON]->len; frame++) {
                const QcImage *image = qc_shots_get(shots, QC_PATTERN_ALL_ON, frame)->image;
                guint8 *pixel = pixel_at(image, column, row);
                for (guint channel = 0; pixel && channel < image->channels; channel++)
                    pixel[channel] = lifted[pixel[channel]];
            }
        }
    }
}

static void lift_row(QcShots *shots, const QcGrid *grid, guint from_x, guint to_x, guint y,
                     double dip)
{
    guint8 lifted[256];
    for (guint code = 0; code < 256; code++)
        lifted[code] = qc_srgb_from_linear(qc_linear_from_srgb()[code] / dip);
    for (guint x = from_x; x < to_x; x++)
        lift_pixel(shots, grid, x, y, lifted);
}

static float dip_at(const float *levels, guint rows, guint y)
{
    float near[2 * NEIGHBOUR_ROWS + 1];
    guint count = MIN(G_N_ELEMENTS(near), rows);
    guint first = MIN(y - MIN(y, NEIGHBOUR_ROWS), rows - count);
    memcpy(near, &levels[first], count * sizeof *near);
    return levels[y] / median(near, count);
}

/* Fills @dips, a column of them for each strip. */
static void find_dips(const QcAnalysis *analysis, guint strips, float *dips)
{
    const QcPanelSpec *panel = &analysis->panel;
    g_autofree float *levels = g_new(float, panel->height);
    for (guint strip = 0; strip < strips; strip++) {
        guint from_x = strip * panel->width / strips;
        guint count = (strip + 1) * panel->width / strips - from_x;
        for (guint y = 0; y < panel->height; y++) {
            float values[2 * STRIP_PIXELS];
            memcpy(values, &analysis->luminance[y * panel->width + from_x], count * sizeof *values);
            levels[y] = median(values, count);
        }
        for (guint y = 0; y < panel->height; y++)
            dips[strip * panel->height + y] = dip_at(levels, panel->height, y);
    }
}

/* A band crosses the whole panel, straight or at a slant; a blotch or a broken line does not. */
static gboolean crosses_panel(const float *dips, guint strips, guint rows, guint y)
{
    for (guint strip = 0; strip < strips; strip++) {
        gboolean seen = FALSE;
        for (guint row = y - MIN(y, NEIGHBOUR_ROWS); row < MIN(y + NEIGHBOUR_ROWS + 1, rows); row++)
            seen = seen || dips[strip * rows + row] < (1 + NEGLIGIBLE_DIP) / 2;
        if (!seen)
            return FALSE;
    }
    return TRUE;
}

gboolean qc_shots_lift_bands(QcShots *shots, const QcAnalysis *analysis)
{
    const QcPanelSpec *panel = &analysis->panel;
    if (!analysis->located || !analysis->luminance)
        return FALSE;
    guint strips = MAX(panel->width / STRIP_PIXELS, 1);
    g_autofree float *dips = g_new(float, strips * panel->height);
    find_dips(analysis, strips, dips);
    /* Where bands move, a dip deep enough to be a defect is one. */
    double deepest = bands_stand_still(shots, analysis)
                         ? DEEPEST_DIP
                         : MAX(panel->dark_pixel + DEFECT_MARGIN, DEEPEST_DIP);
    gboolean any = FALSE;
    for (guint i = 0; i < strips * panel->height; i++) {
        guint strip = i / panel->height, y = i % panel->height;
        if (!(dips[i] >= deepest && dips[i] < NEGLIGIBLE_DIP) ||
            !crosses_panel(dips, strips, panel->height, y))
            continue;
        lift_row(shots, &analysis->grid, strip * panel->width / strips,
                 (strip + 1) * panel->width / strips, y, dips[i]);
        any = TRUE;
    }
    return any;
}
