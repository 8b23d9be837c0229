/* Each tile has the median of a few samples. A tile that a pull-tab or a smear fills is far from a
 * smooth surface through the others, and takes that surface's value. */
#include "tests_seq/optics/glass/backdrop.h"

#include <math.h>

enum { TILE_PIXELS = 8, SAMPLES = 9, LEAST_SAMPLES = 4, CODE_STEPS = 4096, CLIPPED_CODE = 250 };
#define LEAST_THRESHOLD 10
/* JPEG draws the same hot site or glint a little otherwise each time. */
#define GLARE_DOUBT 0.2F

static const float *code_table(void)
{
    static float codes[CODE_STEPS + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int step = 0; step <= CODE_STEPS; step++) {
            double value = (double)step / CODE_STEPS;
            codes[step] =
                255 * (value < 0.0031308 ? 12.92 * value : 1.055 * pow(value, 1 / 2.4) - 0.055);
        }
        g_once_init_leave(&ready, 1);
    }
    return codes;
}

static inline float code_of(const QcBackdrop *backdrop, float light)
{
    return backdrop->code_table[(int)(CLAMP(light, 0, 1) * CODE_STEPS + 0.5F)];
}

static inline float light_of(const QcBackdrop *backdrop, float code)
{
    const float *linear = backdrop->linear, held = CLAMP(code, 0, 254.999F);
    int below = held;
    return linear[below] + (held - below) * (linear[below + 1] - linear[below]);
}

static const guint8 *codes_at(const QcImage *picture, int x, int y)
{
    return picture->pixels + ((gsize)y * picture->width + x) * picture->channels;
}

static inline float grey_at(const QcImage *picture, int x, int y)
{
    const guint8 *codes = codes_at(picture, x, y);
    return picture->channels == 1 ? codes[0] : (codes[0] + 2 * codes[1] + codes[2]) / 4.0F;
}

/* A picture of all_off in colour must be weighed as a grey one of the glass was. */
static inline float off_at(const QcBackdrop *backdrop, int x, int y)
{
    return backdrop->glass->channels == 1
               ? qc_light_near(backdrop->off, (QcPoint){ x, y }, backdrop->linear)
               : light_of(backdrop, grey_at(backdrop->off, x, y));
}

/* Scatters SAMPLES places over each tile, and asks for them. */
static QcPixel *place_samples(const QcBackdrop *backdrop)
{
    const QcImage *glass = backdrop->glass;
    QcPixel *places = g_new(QcPixel, backdrop->columns * backdrop->rows * SAMPLES);
    for (guint32 k = 0, tile = 0; (int)tile < backdrop->columns * backdrop->rows; tile++) {
        int left = backdrop->left + tile % backdrop->columns * backdrop->tile;
        int top = backdrop->top + tile / backdrop->columns * backdrop->tile;
        for (; k < (tile + 1) * SAMPLES; k++) {
            places[k] = (QcPixel){ left + ((guint64)(k * 0xC13FA9A9U) * backdrop->tile >> 32),
                                   top + ((guint64)(k * 0x91E10DA5U) * backdrop->tile >> 32) };
            gsize index = qc_index_near(glass, (QcPoint){ places[k].x, places[k].y });
            qc_prefetch(glass, index);
            qc_prefetch(backdrop->off, index);
        }
    }
    return places;
}

/* Returns the number of samples on the panel, and leaves each one's distance from their median. */
static int sample_tile(QcBackdrop *backdrop, const QcQuad *panel, int tile, const QcPixel *places,
                       float *distances)
{
    const QcImage *glass = backdrop->glass;
    float added[SAMPLES];
    int count = 0;
    for (int k = 0; k < SAMPLES; k++) {
        int x = places[k].x, y = places[k].y;
        if (x >= (int)glass->width || y >= (int)glass->height ||
            !qc_quad_holds(panel, (QcPoint){ x, y }))
            continue;
        distances[count] = grey_at(glass, x, y);
        added[count] = light_of(backdrop, distances[count]) - off_at(backdrop, x, y);
        for (guint c = 0; c < glass->channels; c++)
            backdrop->tints[c] += codes_at(glass, x, y)[c] - distances[count];
        count++;
    }
    backdrop->codes[tile] = count >= LEAST_SAMPLES ? qc_quantile(distances, count, 0.5) : NAN;
    backdrop->added[tile] = qc_quantile(added, count, 0.5);
    for (int k = 0; k < count; k++)
        distances[k] = count >= LEAST_SAMPLES ? fabsf(distances[k] - backdrop->codes[tile]) : 0;
    return count;
}

/* @values are codes, or NAN. */
static void replace_outliers(const QcBackdrop *backdrop, float *values)
{
    int count = backdrop->columns * backdrop->rows;
    g_autofree float *smooth = g_new(float, count);
    qc_plane_fit_surface((QcSize){ backdrop->columns, backdrop->rows }, values,
                         backdrop->threshold / 2, smooth);
    for (int tile = 0; tile < count; tile++)
        if (!(fabsf(values[tile] - smooth[tile]) < 0.7F * backdrop->threshold))
            values[tile] = smooth[tile];
}

/* Light that is added is compared as the code that it would give by itself. */
static void smooth_tiles(QcBackdrop *backdrop)
{
    int count = backdrop->columns * backdrop->rows;
    for (float *added = backdrop->added; added < backdrop->added + count; added++)
        *added = isnan(backdrop->codes[added - backdrop->added])
                     ? NAN
                     : copysignf(code_of(backdrop, fabsf(*added)), *added);
    replace_outliers(backdrop, backdrop->codes);
    replace_outliers(backdrop, backdrop->added);
    for (float *added = backdrop->added; added < backdrop->added + count; added++)
        *added = copysignf(light_of(backdrop, fabsf(*added)), *added);
}

/* Between the tiles' middles: the clean glass's code, and the light that it has over all_off. */
static inline void interpolate(const QcBackdrop *backdrop, int x, int y, float *code, float *added)
{
    float per_tile = 1.0F / backdrop->tile;
    float across = (x - backdrop->left + 0.5F) * per_tile - 0.5F,
          down = (y - backdrop->top + 0.5F) * per_tile - 0.5F;
    across = CLAMP(across, 0, backdrop->columns - 1);
    down = CLAMP(down, 0, backdrop->rows - 1);
    int left = across, top = down, first = top * backdrop->columns + left;
    int right = left + 1 < backdrop->columns,
        below = top + 1 < backdrop->rows ? backdrop->columns : 0;
    for (int k = 0; k < 2; k++) {
        const float *tile = (k ? backdrop->added : backdrop->codes) + first;
        float upper = tile[0] + (across - left) * (tile[right] - tile[0]);
        float lower = tile[below] + (across - left) * (tile[below + right] - tile[below]);
        *(k ? added : code) = upper + (down - top) * (lower - upper);
    }
}

/* Where there is any, channel by channel, since a hot site of a colour sensor fills only one. */
static float code_with_glare(const QcBackdrop *backdrop, int x, int y, float clean, float added)
{
    static const float weights[3] = { 0.25F, 0.5F, 0.25F };
    float grey = code_of(backdrop, off_at(backdrop, x, y) + added), code = 0;
    if (backdrop->glass->channels == 1 || backdrop->off->channels == 1 ||
        fabsf(grey - clean) < backdrop->threshold / 4)
        return grey;
    const guint8 *off = codes_at(backdrop->off, x, y);
    float share = added / (light_of(backdrop, clean) + 1e-4F);
    for (int c = 0; c < 3; c++)
        code += weights[c] *
                code_of(backdrop, backdrop->linear[off[c]] +
                                      share * light_of(backdrop, clean + backdrop->tints[c]));
    return code;
}

/* The side-lit picture may have another exposure. It has not, if it is darker than a tile's middle
 * beside the glare by just as much as all_off is. */
static gboolean has_same_glare(const QcBackdrop *backdrop, const QcQuad *panel,
                               const QcPixel *places)
{
    int explained = 0, darker = 0;
    for (int k = 0; k < backdrop->columns * backdrop->rows * SAMPLES; k++) {
        int x = MIN(places[k].x, (int)backdrop->glass->width - 1),
            y = MIN(places[k].y, (int)backdrop->glass->height - 1);
        float code = grey_at(backdrop->glass, x, y), clean = 0, added = 0;
        if (code > backdrop->codes[k / SAMPLES] - backdrop->threshold ||
            !qc_quad_holds(panel, (QcPoint){ x, y }))
            continue;
        interpolate(backdrop, x, y, &clean, &added);
        explained +=
            fabsf(code - code_with_glare(backdrop, x, y, clean, added)) < backdrop->threshold / 2;
        darker++;
    }
    return explained >= LEAST_SAMPLES && 5 * explained >= 4 * darker;
}

QcBackdrop *qc_backdrop_new(const QcImage *glass, const QcImage *off, const QcGrid *grid,
                            QcSize size, double margin)
{
    QcQuad panel = qc_grid_quad(grid, size.width, size.height, -0.5);
    QcQuad wide = qc_grid_quad(grid, size.width, size.height, margin);
    QcPoint least = { glass->width, glass->height }, most = { 0, 0 };
    for (int k = 0; k < 4; k++) {
        least = (QcPoint){ fmin(least.x, wide.corners[k].x), fmin(least.y, wide.corners[k].y) };
        most = (QcPoint){ fmax(most.x, wide.corners[k].x), fmax(most.y, wide.corners[k].y) };
    }
    QcBackdrop *backdrop = g_new(QcBackdrop, 1);
    *backdrop = (QcBackdrop){ glass,
                              off,
                              fmax(least.x, 0),
                              fmax(least.y, 0),
                              TILE_PIXELS * qc_grid_pitch(grid),
                              .linear = qc_linear_table(),
                              .code_table = code_table() };
    backdrop->columns = (fmin(most.x, glass->width) - backdrop->left) / backdrop->tile + 1;
    backdrop->rows = (fmin(most.y, glass->height) - backdrop->top) / backdrop->tile + 1;
    int tiles = backdrop->columns * backdrop->rows, count = 0;
    backdrop->codes = g_new(float, 2 * tiles);
    backdrop->added = backdrop->codes + tiles;
    g_autofree QcPixel *places = place_samples(backdrop);
    g_autofree float *distances = g_new(float, tiles *SAMPLES);
    for (int tile = 0; tile < tiles; tile++)
        count += sample_tile(backdrop, &panel, tile, places + tile * SAMPLES, distances + count);
    for (int c = 0; c < 3; c++)
        backdrop->tints[c] /= MAX(count, 1);
    /* A high quantile, since the gaps between the pixels may show, and cover a fifth of the glass.
     */
    backdrop->noise = qc_quantile(distances, count, 0.88) / 1.5F;
    backdrop->threshold = fmaxf(5.5F * backdrop->noise, LEAST_THRESHOLD);
    smooth_tiles(backdrop);
    backdrop->same_glare = has_same_glare(backdrop, &panel, places);
    return backdrop;
}

void qc_backdrop_free(QcBackdrop *backdrop)
{
    g_free(backdrop->codes);
    g_free(backdrop);
}

QcDeparture qc_backdrop_departure(const QcBackdrop *backdrop, int x, int y)
{
    float code = grey_at(backdrop->glass, x, y), clean = 0, added = 0;
    interpolate(backdrop, x, y, &clean, &added);
    float with_glare = code_with_glare(backdrop, x, y, clean, added);
    /* The second guess has the noise of all_off, so it speaks only where it plainly differs. */
    float glare = with_glare - clean, most = with_glare + GLARE_DOUBT * fabsf(glare);
    if (fabsf(glare) > backdrop->threshold / 2)
        clean = CLAMP(code, MIN(clean, with_glare), backdrop->same_glare ? most : MAX(clean, most));
    return (QcDeparture){ code - clean, light_of(backdrop, code) - light_of(backdrop, clean),
                          code > CLIPPED_CODE };
}

float qc_backdrop_ripple(const QcBackdrop *backdrop, int x, int y)
{
    enum { REACH = 7 };
    const QcImage *off = backdrop->off;
    int least = 255, most = 0;
    for (int row = MAX(y - REACH, 0); row <= MIN(y + REACH, (int)off->height - 1); row++) {
        for (int column = MAX(x - REACH, 0); column <= MIN(x + REACH, (int)off->width - 1);
             column++) {
            int code = grey_at(off, column, row);
            least = MIN(least, code);
            most = MAX(most, code);
        }
    }
    return GLARE_DOUBT * (most - least);
}
