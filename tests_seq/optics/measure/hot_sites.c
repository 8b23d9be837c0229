/* A reading bears two hot sensor pixels. The few that stand out in all_off get a sterner look. */
#include "tests_seq/optics/measure/hot_sites.h"

#include <math.h>

/* Shares of a lit pixel's luminance. */
#define NOTABLE 0.06F
#define SPIKE 2.0F /* times the reading */
#define LEAST_CHANNEL 0.5F
/* A JPEG records colour coarsely, and may leave a channel of a lone pixel this share of its due. */
#define PALEST 0.5F

/* The median of the nine over their reading: about 1 where the light fills them, and far less where
 * it comes from a few of them. */
static float evenness(const QcSampler *sampler, const QcImage *picture, int index)
{
    float taps[3][QC_SAMPLER_TAPS], light[QC_SAMPLER_TAPS];
    float sum = 0, least = G_MAXFLOAT, most = 0, second = 0;
    qc_sampler_taps(sampler, picture, index, taps);
    for (int tap = 0; tap < QC_SAMPLER_TAPS; tap++) {
        light[tap] = qc_luminance((float[]){ taps[0][tap], taps[1][tap], taps[2][tap] });
        sum += light[tap];
        least = MIN(least, light[tap]);
        second = MAX(second, MIN(most, light[tap]));
        most = MAX(most, light[tap]);
    }
    float reading = (sum - least - most - second) / QC_SAMPLER_KEPT_TAPS;
    return qc_quantile(light, QC_SAMPLER_TAPS, 0.5) / fmaxf(reading, 1e-6F);
}

/* A hot site is a spike, which demosaicing and JPEG spread over the next camera pixels but leave
 * far above the reading, while a pixel that glows has a flat top. Returns the light over the @glare
 * that is left away from such a spike, or @leak if there is none. */
static float light_beside_spike(const QcSampler *sampler, const QcImage *picture, int index,
                                float glare, float leak)
{
    enum { MOST_REACH = 5, SIDE = 2 * MOST_REACH + 1 };
    const float *linear = qc_linear_table();
    int column = sampler->centres[index] % picture->width,
        row = sampler->centres[index] / picture->width;
    int reach = MIN(sampler->spacing + 1, MOST_REACH), side = 2 * reach + 1, spike = 0, count = 0;
    float light[SIDE * SIDE] = { 0 };
    for (int k = 0; k < side * side; k++) {
        int y = row + k / side - reach;
        light[k] =
            qc_light_near(picture, (QcPoint){ column + k % side - reach, y }, linear) - glare;
        spike = light[k] > light[spike] ? k : spike;
    }
    if (light[spike] < SPIKE * leak)
        return leak;
    for (int k = 0; k < side * side; k++)
        if (MAX(abs(k % side - spike % side), abs(k / side - spike / side)) > 1)
            light[count++] = light[k];
    return CLAMP(qc_quantile(light, count, 0.6), 0, leak);
}

static void read_colour(const QcSampler *sampler, const QcImage *picture, int index, float rgb[3])
{
    float taps[3][QC_SAMPLER_TAPS];
    qc_sampler_taps(sampler, picture, index, taps);
    for (int c = 0; c < 3; c++)
        rgb[c] = qc_quantile(taps[c], QC_SAMPLER_TAPS, 0.5);
}

static int darkest_neighbour(QcSize size, const float *leak, int index)
{
    int x = index % size.width, y = index / size.width, darkest = index;
    const int beside[4] = { index - (x > 0), index + (x < size.width - 1),
                            index - (y > 0) * size.width,
                            index + (y < size.height - 1) * size.width };
    for (int k = 0; k < 4; k++)
        if (leak[beside[k]] < leak[darkest])
            darkest = beside[k];
    return darkest;
}

/* A colour camera spreads one hot site over all nine, but in one channel alone, while a pixel leaks
 * in every colour that it emits. Returns the least share of its light that it leaks in any. */
static float least_leaking_colour(const QcSampler *sampler, const QcPictures *pictures, int index,
                                  int dark_index, float level)
{
    float on[3], off[3], glare[3], least = 1;
    read_colour(sampler, pictures->frames[QC_PATTERN_ALL_ON][0], index, on);
    read_colour(sampler, pictures->frames[QC_PATTERN_ALL_OFF][0], index, off);
    read_colour(sampler, pictures->frames[QC_PATTERN_ALL_OFF][0], dark_index, glare);
    for (int c = 0; c < 3; c++)
        if (on[c] - glare[c] > LEAST_CHANNEL * level)
            least = fminf(least, (off[c] - glare[c]) / (on[c] - glare[c]));
    return fmaxf(least, 0);
}

void qc_discount_hot_sites(const QcSampler *sampler, const QcPictures *pictures, const float *off,
                           float level, float *leak)
{
    const QcImage *picture = pictures->frames[QC_PATTERN_ALL_OFF][0];
    int area = qc_size_area(sampler->size);
    for (int i = -1; (i = qc_next_above(leak, i, area, NOTABLE * level)) < area;) {
        float even = evenness(sampler, picture, i);
        float beside = light_beside_spike(sampler, picture, i, off[i] - leak[i], leak[i]);
        if (even < 0.9F)
            leak[i] = fmaxf(leak[i] - (1 - even) * off[i], 0);
        leak[i] = fminf(leak[i], beside);
        int dark = darkest_neighbour(sampler->size, leak, i);
        if (picture->channels == 1 || dark == i || leak[dark] >= NOTABLE * level)
            continue;
        float share = least_leaking_colour(sampler, pictures, i, dark, level);
        if (share < PALEST * MIN(leak[i] / level, 1))
            leak[i] = share * level;
    }
}

float qc_brightest_near(const QcSampler *sampler, const QcImage *picture, int index)
{
    int column = sampler->centres[index] % picture->width,
        row = sampler->centres[index] / picture->width;
    int reach = sampler->spacing + 2;
    float most = 0;
    for (int y = row - reach; y <= row + reach; y++)
        for (int x = column - reach; x <= column + reach; x++)
            most = fmaxf(most, qc_light_near(picture, (QcPoint){ x, y }, qc_linear_table()));
    return most;
}
