#include "tests_seq/optics/measure/lit_share.h"

#include <math.h>

/* Of the neighbours: a single picture's noise or JPEG ripple can decide a pixel between these. */
#define SURELY_DARK 0.5F
#define SURELY_LIT 0.78F

static gboolean is_lit(const QcReadings *readings, QcPattern pattern, int index)
{
    return pattern == QC_PATTERN_ALL_ON || readings->lit[pattern][index] > 0;
}

/* The median of the lit pixels just to one @side of a pixel, in its scanned line; or NAN. */
static float light_beside(const QcReadings *readings, QcPattern pattern, int index, int side)
{
    enum { REACH = 8 };
    int width = readings->size.width, count = 0;
    gboolean column = readings->pictures->scans_columns;
    int place = column ? index / width : index % width, step = side * (column ? width : 1);
    int room = side < 0 ? place : (column ? readings->size.height : width) - 1 - place;
    float peers[REACH];
    for (int apart = 1; apart <= MIN(REACH, room); apart++)
        if (is_lit(readings, pattern, index + apart * step))
            peers[count++] = readings->planes[pattern][index + apart * step];
    float usual = qc_quantile(peers, count, 0.5);
    return count >= 2 && usual > readings->level / 2 ? usual : NAN;
}

/* A slanted band may end right beside the pixel, so the darker side counts. */
float qc_share_in_line(const QcReadings *readings, QcPattern pattern, int index)
{
    if (!is_lit(readings, pattern, index))
        return NAN;
    return readings->planes[pattern][index] / fminf(light_beside(readings, pattern, index, -1),
                                                    light_beside(readings, pattern, index, 1));
}

/* By which the mean over the pictures that have a pixel lit differs from all_on. */
static float mean_over_all_on(const QcReadings *readings, int index)
{
    float first = qc_share_in_line(readings, QC_PATTERN_ALL_ON, index), sum = first, count = 1;
    /* A pixel that is lit when off has little to add, and is no case of noise. */
    if (!(first < SURELY_LIT && first > 0.8F * SURELY_DARK))
        return 1;
    for (int pattern = QC_PATTERN_CHECKER; pattern < QC_PATTERN_COUNT; pattern++) {
        float share = qc_share_in_line(readings, pattern, index);
        /* One that is far off is no noise, but a pixel that comes and goes. */
        gboolean alike = fabsf(share - first) < 0.45F;
        sum += alike ? share : 0;
        count += alike;
    }
    return sum / count / first;
}

QC_VECTORISED static void mark_doubtful(const float *luminance, const float *around, int count,
                                        float *restrict marks)
{
    for (int i = 0; i < count; i++)
        marks[i] =
            (luminance[i] > SURELY_DARK * around[i]) & (luminance[i] < SURELY_LIT * around[i]);
}

void qc_average_dim_pixels(const QcReadings *readings, const float *around, float *luminance)
{
    int area = qc_size_area(readings->size);
    g_autofree float *doubtful = g_new(float, area);
    mark_doubtful(luminance, around, area, doubtful);
    for (int i = -1; (i = qc_next_above(doubtful, i, area, 0)) < area;)
        luminance[i] *= mean_over_all_on(readings, i);
}
