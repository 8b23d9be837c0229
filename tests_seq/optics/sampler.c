#include "tests_seq/optics/sampler.h"

#include <math.h>

/* A colour's linear red, green and blue and its luminance share one word, with room for a sum of
 * nine in each field. Luminance is on top, so words compare as their luminances do. */
enum { CHANNEL_BITS = 15, CHANNEL_WHITE = 3600, LUMINANCE_SHIFT = 45, LUMINANCE_WHITE = 50000 };
enum { KEPT_TAPS = 7, CLIPPED_CODE = 254 };

typedef struct {
    float linear[256];
    guint32 grey[256];
    guint64 packed[3][256];
} Tables;

static const Tables *tables(void)
{
    static const double shares[3] = { QC_LUMINANCE_RED, QC_LUMINANCE_GREEN, QC_LUMINANCE_BLUE };
    static Tables built;
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int code = 0; code < 256; code++) {
            double value = code / 255.0;
            double light = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
            built.linear[code] = light;
            built.grey[code] = lround(light * LUMINANCE_WHITE);
            for (int c = 0; c < 3; c++)
                built.packed[c][code] = (guint64)lround(light * CHANNEL_WHITE) << c * CHANNEL_BITS |
                                        (guint64)lround(light * shares[c] * LUMINANCE_WHITE)
                                            << LUMINANCE_SHIFT;
        }
        g_once_init_leave(&ready, 1);
    }
    return &built;
}

const float *qc_linear_table(void)
{
    return tables()->linear;
}

QC_VECTORISED static void place_row(const QcGrid *grid, int left, int y, int count, int spacing,
                                    const QcImage *like, guint32 *restrict centres)
{
    QcPoint row[QC_GRID_DEGREE + 1];
    qc_grid_row(grid, y, row);
    float xs[QC_GRID_DEGREE + 1], ys[QC_GRID_DEGREE + 1];
    for (int k = 0; k <= QC_GRID_DEGREE; k++) {
        xs[k] = row[k].x;
        ys[k] = row[k].y;
    }
    float first = (left - grid->origin.x) / grid->scale, step = 1 / grid->scale;
    int width = like->width;
    float least = spacing, most_x = width - 1 - spacing, most_y = (int)like->height - 1 - spacing;
    for (int i = 0; i < count; i++) {
        float u = first + i * step;
        float at_x = xs[0] + u * (xs[1] + u * (xs[2] + u * (xs[3] + u * xs[4])));
        float at_y = ys[0] + u * (ys[1] + u * (ys[2] + u * (ys[3] + u * ys[4])));
        at_x = MIN(MAX(at_x, least), most_x);
        at_y = MIN(MAX(at_y, least), most_y);
        centres[i] = (int)(at_y + 0.5F) * width + (int)(at_x + 0.5F);
    }
}

QcSampler *qc_sampler_new(const QcGrid *grid, int left, int top, QcSize size, const QcImage *like)
{
    QcSampler *sampler = g_new(QcSampler, 1);
    double widest = MIN(like->width, like->height) / 3.0;
    sampler->size = size;
    sampler->spacing = (int)fmax(1, fmin(qc_grid_pitch(grid) / 5.5 + 0.5, widest));
    sampler->centres = g_new(guint32, qc_size_area(size));
    for (int y = 0; y < size.height; y++)
        place_row(grid, left, top + y, size.width, sampler->spacing, like,
                  sampler->centres + y * size.width);
    return sampler;
}

void qc_sampler_free(QcSampler *sampler)
{
    g_free(sampler->centres);
    g_free(sampler);
}

static void add_grey(const QcSampler *sampler, const QcImage *picture, float weight,
                     float *luminance)
{
    const guint32 *light = tables()->grey;
    gssize across = sampler->spacing, down = across * picture->width;
    float scale = weight / (KEPT_TAPS * LUMINANCE_WHITE);
    for (int i = 0, area = qc_size_area(sampler->size); i < area; i++) {
        const guint8 *centre = picture->pixels + sampler->centres[i];
        guint32 sum = 0, least = G_MAXUINT32, most = 0;
#pragma GCC unroll 9
        for (int tap = 0; tap < 9; tap++) {
            guint32 value = light[centre[(tap / 3 - 1) * down + (tap % 3 - 1) * across]];
            sum += value;
            least = MIN(least, value);
            most = MAX(most, value);
        }
        luminance[i] += scale * (int)(sum - least - most);
    }
}

static void add_colour(const QcSampler *sampler, const QcImage *picture, float weight,
                       float *luminance, float *rgb)
{
    const Tables *light = tables();
    gssize across = 3 * sampler->spacing, down = across * picture->width;
    float scale = weight / (KEPT_TAPS * LUMINANCE_WHITE);
    float channel_scale = weight / (KEPT_TAPS * CHANNEL_WHITE);
    for (int i = 0, area = qc_size_area(sampler->size); i < area; i++) {
        const guint8 *centre = picture->pixels + (gsize)3 * sampler->centres[i];
        guint64 sum = 0, least = G_MAXUINT64, most = 0;
#pragma GCC unroll 9
        for (int tap = 0; tap < 9; tap++) {
            const guint8 *at = centre + (tap / 3 - 1) * down + (tap % 3 - 1) * across;
            guint64 value =
                light->packed[0][at[0]] + light->packed[1][at[1]] + light->packed[2][at[2]];
            sum += value;
            least = MIN(least, value);
            most = MAX(most, value);
        }
        sum -= least + most;
        luminance[i] += scale * (int)(sum >> LUMINANCE_SHIFT);
        for (int c = 0; rgb && c < 3; c++)
            rgb[c * area + i] +=
                channel_scale * (int)(sum >> c * CHANNEL_BITS & ((1 << CHANNEL_BITS) - 1));
    }
}

void qc_sampler_add(const QcSampler *sampler, const QcImage *picture, float weight,
                    float *luminance, float *rgb)
{
    if (picture->channels == 1)
        add_grey(sampler, picture, weight, luminance);
    else
        add_colour(sampler, picture, weight, luminance, rgb);
}

float qc_sampler_evenness(const QcSampler *sampler, const QcImage *picture, int index)
{
    const float *linear = qc_linear_table();
    gssize channels = picture->channels, across = channels * sampler->spacing,
           down = across * picture->width;
    const guint8 *centre = picture->pixels + channels * sampler->centres[index];
    float taps[9], sum = 0, least = G_MAXFLOAT, most = 0;
    for (int tap = 0; tap < 9; tap++) {
        const guint8 *at = centre + (tap / 3 - 1) * down + (tap % 3 - 1) * across;
        taps[tap] = qc_luminance(
            (float[]){ linear[at[0]], linear[at[channels / 2]], linear[at[channels - 1]] });
        sum += taps[tap];
        least = MIN(least, taps[tap]);
        most = MAX(most, taps[tap]);
    }
    return KEPT_TAPS * qc_quantile(taps, 9, 0.5) / fmaxf(sum - least - most, 1e-6F);
}

int qc_sampler_count_clipped(const QcSampler *sampler, const QcImage *picture)
{
    gssize channels = picture->channels, across = channels * sampler->spacing;
    int count = 0;
    for (int i = 0, area = qc_size_area(sampler->size); i < area; i++) {
        const guint8 *at = picture->pixels + channels * sampler->centres[i];
        for (const guint8 *end = at + channels; at < end; at++) {
            if (*at >= CLIPPED_CODE && at[-across] >= CLIPPED_CODE && at[across] >= CLIPPED_CODE) {
                count++;
                break;
            }
        }
    }
    return count;
}
