#include "tests_seq/optics/measure/sampler.h"

#include <math.h>

enum { TAPS = QC_SAMPLER_TAPS, CLIPPED_CODE = 254 };
/* Display pixels that are fetched together and then worked on side by side. */
enum { BATCH = 64 };

const float *qc_linear_table(void)
{
    static float linear[256];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (int code = 0; code < 256; code++) {
            double value = code / 255.0;
            linear[code] = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
        }
        g_once_init_leave(&ready, 1);
    }
    return linear;
}

QC_VECTORISED static void place_row(const QcGrid *grid, int left, int y, int count, int spacing,
                                    const QcImage *like, guint32 *restrict centres,
                                    float *restrict misses)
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
    /* A colour tap is fetched as four bytes, so one more pixel stays free on the right. */
    int most_x = width - 2 - spacing, most_y = (int)like->height - 1 - spacing;
    for (int i = 0; i < count; i++) {
        float u = first + i * step;
        float at_x = xs[0] + u * (xs[1] + u * (xs[2] + u * (xs[3] + u * xs[4])));
        float at_y = ys[0] + u * (ys[1] + u * (ys[2] + u * (ys[3] + u * ys[4])));
        int column = (int)(at_x + 0.5F), line = (int)(at_y + 0.5F);
        centres[i] = CLAMP(line, spacing, most_y) * width + CLAMP(column, spacing, most_x);
        misses[i] = (at_x - column) * (at_x - column) + (at_y - line) * (at_y - line);
    }
}

QcSampler *qc_sampler_new(const QcGrid *grid, int left, int top, QcSize size, const QcImage *like)
{
    QcSampler *sampler = g_new(QcSampler, 1);
    double widest = MIN(like->width, like->height) / 4.0;
    sampler->size = size;
    sampler->spacing = (int)fmax(1, fmin(qc_grid_pitch(grid) / 5.5, widest));
    sampler->centres = g_new(guint32, qc_size_area(size));
    sampler->misses = g_new(float, qc_size_area(size));
    for (int y = 0; y < size.height; y++)
        place_row(grid, left, top + y, size.width, sampler->spacing, like,
                  sampler->centres + y * size.width, sampler->misses + y * size.width);
    return sampler;
}

void qc_sampler_free(QcSampler *sampler)
{
    g_free(sampler->centres);
    g_free(sampler->misses);
    g_free(sampler);
}

/* Each tap is a word that holds its grey code, or red, green and blue from the lowest byte up. */
typedef guint32 Taps[TAPS][BATCH];

/* A tilted row of pixels crosses the picture's rows, which the processor cannot foresee. */
__attribute__((always_inline)) static inline void ask_for(const guint8 *centre, gssize down)
{
    qc_prefetch_far(centre - down);
    qc_prefetch_far(centre);
    qc_prefetch_far(centre + down);
}

__attribute__((always_inline)) static inline guint32 word_at(const guint8 *codes)
{
    guint32 word;
    memcpy(&word, codes, sizeof word);
    return GUINT32_FROM_LE(word);
}

__attribute__((always_inline)) static inline void fetch(const QcSampler *sampler,
                                                        const QcImage *picture, gssize channels,
                                                        int first, int count, Taps taps)
{
    gssize across = channels * sampler->spacing, down = across * picture->width;
    const guint8 *pixels = picture->pixels;
    const guint32 *centres = sampler->centres + first;
    int ahead = MIN(BATCH, qc_size_area(sampler->size) - first - count);
    for (int i = 0; i < count; i++) {
        const guint8 *centre = pixels + channels * centres[i];
        ask_for(pixels + channels * centres[i + ahead], down);
#pragma GCC unroll 9
        for (int tap = 0; tap < TAPS; tap++) {
            const guint8 *at = centre + (tap / 3 - 1) * down + (tap % 3 - 1) * across;
            taps[tap][i] = channels == 3 ? word_at(at) : *at;
        }
    }
}

/* Grey taps that touch come three to a word. What is left in the upper bytes is never read. */
QC_VECTORISED static void fetch_touching(const QcSampler *sampler, const QcImage *picture,
                                         int first, int count, Taps taps)
{
    const guint8 *pixels = picture->pixels;
    const guint32 *centres = sampler->centres + first;
    gssize down = picture->width;
    int ahead = MIN(2 * BATCH, qc_size_area(sampler->size) - first - count);
    for (int i = 0; i < count; i++) {
        ask_for(pixels + centres[i + ahead], down);
        const guint8 *left = pixels + centres[i] - 1;
        guint32 upper = word_at(left - down), middle = word_at(left), lower = word_at(left + down);
        taps[0][i] = upper, taps[3][i] = middle, taps[6][i] = lower;
    }
    for (int tap = 0; tap < TAPS; tap += 3) {
        for (int i = 0; i < BATCH; i++) {
            taps[tap + 1][i] = taps[tap][i] >> 8;
            taps[tap + 2][i] = taps[tap][i] >> 16;
        }
    }
}

/* Leaves the last six taps with all but the lowest code and the two highest, in each channel. */
QC_VECTORISED static void set_extremes_aside(Taps taps)
{
    guint8(*codes)[BATCH * sizeof(guint32)] = (void *)taps;
    for (gsize i = 0; i < BATCH * sizeof(guint32); i++) {
        guint8 least = MIN(codes[0][i], codes[1][i]), most = MAX(codes[0][i], codes[1][i]);
        guint8 third = codes[2][i], lesser = MIN(most, third), second = MAX(least, lesser);
        least = MIN(least, lesser);
        most = MAX(most, third);
#pragma GCC unroll 6
        for (int tap = TAPS - QC_SAMPLER_KEPT_TAPS; tap < TAPS; tap++) {
            guint8 code = codes[tap][i], under_most = MIN(most, code),
                   under_second = MIN(second, under_most);
            most = MAX(most, code);
            second = MAX(second, under_most);
            codes[tap][i] = MAX(least, under_second);
            least = MIN(least, under_second);
        }
    }
}

/* A polynomial stands in for the sRGB curve here, as a table cannot be read side by side. It is
 * within 0.003 of white everywhere, and within 1 % of the value from code 40 up. */
QC_VECTORISED static void add_means(Taps taps, int channel, int count, float weight, float share,
                                    float *restrict luminance, float *restrict plane)
{
    for (int i = 0; i < count; i++) {
        float sum = 0;
#pragma GCC unroll 6
        for (int tap = TAPS - QC_SAMPLER_KEPT_TAPS; tap < TAPS; tap++) {
            float code = (int)(taps[tap][i] >> 8 * channel & 0xFF);
            sum += code * (1.760402e-04F +
                           code * (7.477124e-06F + code * (3.915128e-08F + code * -4.322661e-11F)));
        }
        sum *= weight / QC_SAMPLER_KEPT_TAPS;
        luminance[i] += share * sum;
        plane[i] += sum;
    }
}

void qc_sampler_add(const QcSampler *sampler, const QcImage *picture, float weight,
                    float *luminance, float *rgb)
{
    static const float shares[3] = { QC_LUMINANCE_RED, QC_LUMINANCE_GREEN, QC_LUMINANCE_BLUE };
    gboolean grey = picture->channels == 1;
    Taps taps = { 0 };
    float unwanted[BATCH] = { 0 };
    for (int first = 0, area = qc_size_area(sampler->size); first < area; first += BATCH) {
        int count = MIN(BATCH, area - first);
        if (grey && sampler->spacing == 1)
            fetch_touching(sampler, picture, first, count, taps);
        else if (grey)
            fetch(sampler, picture, 1, first, count, taps);
        else
            fetch(sampler, picture, 3, first, count, taps);
        set_extremes_aside(taps);
        for (int c = 0; c < (grey ? 1 : 3); c++)
            add_means(taps, c, count, weight, grey ? 1 : shares[c], luminance + first,
                      rgb && !grey ? rgb + c * area + first : unwanted);
    }
}

void qc_sampler_taps(const QcSampler *sampler, const QcImage *picture, int index,
                     float taps[3][QC_SAMPLER_TAPS])
{
    const float *linear = qc_linear_table();
    gssize channels = picture->channels, across = channels * sampler->spacing,
           down = across * picture->width;
    const guint8 *centre = picture->pixels + channels * sampler->centres[index];
    for (int tap = 0; tap < TAPS; tap++) {
        const guint8 *at = centre + (tap / 3 - 1) * down + (tap % 3 - 1) * across;
        for (int c = 0; c < 3; c++)
            taps[c][tap] = linear[at[c % channels]];
    }
}

double qc_sampler_clipped_share(const QcSampler *sampler, const QcImage *picture)
{
    enum { STEP = 11 };
    gssize channels = picture->channels, across = channels * sampler->spacing;
    int clipped = 0, tried = 0;
    for (int i = 0, area = qc_size_area(sampler->size); i < area; i += STEP, tried++) {
        const guint8 *at = picture->pixels + channels * sampler->centres[i];
        int top = 0;
        for (const guint8 *end = at + channels; at < end; at++)
            top |= (*at >= CLIPPED_CODE) & (at[-across] >= CLIPPED_CODE) &
                   (at[across] >= CLIPPED_CODE);
        clipped += top;
    }
    return (double)clipped / tried;
}
