#include "tests_seq/optics/plane.h"

#include <math.h>

#include "tests_seq/optics/linear_system.h"

/* Out[i] is the median of in[i], in[i + step], ... in[i + 4 * step]. */
QC_VECTORISED static void medians_of_five(const float *restrict in, int step, int count,
                                          float *restrict out)
{
    for (int i = 0; i < count; i++) {
        float a = in[i], b = in[i + step], c = in[i + 2 * step], d = in[i + 3 * step];
        float low_ab = MIN(a, b), low_cd = MIN(c, d), high_ab = MAX(a, b), high_cd = MAX(c, d);
        float second = MAX(low_ab, low_cd), third = MIN(high_ab, high_cd);
        float low = MIN(second, third), high = MAX(second, third);
        float capped = MIN(high, in[i + 4 * step]);
        out[i] = MAX(low, capped);
    }
}

void qc_plane_transpose(QcSize size, const float *in, float *out)
{
    for (int y = 0; y < size.height; y++)
        for (int x = 0; x < size.width; x++)
            out[x * size.height + y] = in[y * size.width + x];
}

void qc_plane_median(QcSize size, const float *in, float *out)
{
    int width = size.width, area = qc_size_area(size);
    g_autofree float *across = g_new(float, area);
    medians_of_five(in, 1, area - 4, across + 2);
    for (float *row = across; row < across + area; row += width) {
        row[0] = row[1] = row[2];
        row[width - 1] = row[width - 2] = row[width - 3];
    }
    medians_of_five(across, width, area - 4 * width, out + 2 * width);
    for (int edge = 0; edge < 2; edge++) {
        memcpy(out + edge * width, out + 2 * width, width * sizeof *out);
        memcpy(out + area - (edge + 1) * width, out + area - 3 * width, width * sizeof *out);
    }
}

QC_VECTORISED static void add_to(float *restrict sums, const float *restrict values, float weight,
                                 int count)
{
    for (int i = 0; i < count; i++)
        sums[i] += weight * values[i];
}

void qc_add_scaled(float *restrict sums, const float *restrict values, float weight, int count)
{
    add_to(sums, values, weight, count);
}

QC_VECTORISED static void scale(float *values, float factor, int count)
{
    for (int i = 0; i < count; i++)
        values[i] *= factor;
}

void qc_scale(float *values, float factor, int count)
{
    scale(values, factor, count);
}

QC_VECTORISED static void clamp(float *values, int count, float least, float most)
{
    for (int i = 0; i < count; i++) {
        float raised = MAX(values[i], least);
        values[i] = MIN(raised, most);
    }
}

void qc_clamp(float *values, int count, float least, float most)
{
    clamp(values, count, least, most);
}

QC_VECTORISED static int skip_blocks(const float *values, int first, int count, float limit)
{
    enum { BLOCK = 32 };
    for (; first + BLOCK <= count; first += BLOCK) {
        int above = 0;
        for (int k = 0; k < BLOCK; k++)
            above |= values[first + k] > limit;
        if (above)
            break;
    }
    return first;
}

int qc_next_above(const float *values, int index, int count, float limit)
{
    index = skip_blocks(values, index + 1, count, limit);
    while (index < count && !(values[index] > limit))
        index++;
    return index;
}

float qc_plane_ring_high(QcSize size, const float *plane, int index)
{
    int x = index % size.width, y = index / size.width;
    float highest = -G_MAXFLOAT, second = -G_MAXFLOAT;
    for (int row = MAX(y - 2, 0); row <= MIN(y + 2, size.height - 1); row++) {
        for (int column = MAX(x - 2, 0); column <= MIN(x + 2, size.width - 1); column++) {
            if (MAX(abs(row - y), abs(column - x)) < 2)
                continue;
            second = MAX(second, MIN(highest, plane[row * size.width + column]));
            highest = MAX(highest, plane[row * size.width + column]);
        }
    }
    return second;
}

void qc_plane_blur(QcSize size, float *plane, double sigma)
{
    int width = size.width, area = qc_size_area(size);
    int reach = MIN((int)ceil(2.5 * sigma), MIN(width, size.height) - 1);
    g_autofree float *across = g_new0(float, area);
    g_autofree float *weights = g_new(float, reach + 1);
    float total = 0;
    for (int k = -reach; k <= reach; k++)
        total += weights[abs(k)] = exp(-k * k / (2 * sigma * sigma));
    for (int first = 0; first < area; first += width)
        for (int k = -reach; k <= reach; k++)
            add_to(across + first + MAX(k, 0), plane + first + MAX(-k, 0), weights[abs(k)] / total,
                   width - abs(k));
    memset(plane, 0, area * sizeof *plane);
    for (int k = -reach; k <= reach; k++)
        add_to(plane + MAX(k, 0) * width, across + MAX(-k, 0) * width, weights[abs(k)] / total,
               area - abs(k) * width);
}

/* Out[i] is the sum of @terms values from in[i] on, @step apart. */
QC_VECTORISED static void sum_runs(const float *restrict in, int step, int terms, int count,
                                   float *restrict out)
{
    enum { BLOCK = 32 };
    int first = 0;
    for (; first + BLOCK <= count; first += BLOCK) {
        float sums[BLOCK] = { 0 };
        for (int term = 0; term < terms; term++)
            for (int k = 0; k < BLOCK; k++)
                sums[k] += in[first + term * step + k];
        for (int k = 0; k < BLOCK; k++)
            out[first + k] = sums[k];
    }
    for (; first < count; first++) {
        out[first] = 0;
        for (int term = 0; term < terms; term++)
            out[first] += in[first + term * step];
    }
}

void qc_plane_box_sums(QcSize size, const float *in, int side, float *out)
{
    int width = size.width, area = qc_size_area(size), used = (size.height - side + 1) * width;
    g_autofree float *columns = g_new(float, used);
    sum_runs(in, width, side, used, columns);
    sum_runs(columns, 1, side, used - side + 1, out);
    for (int end = width; end <= used; end += width)
        memset(out + end - side + 1, 0, (side - 1) * sizeof *out);
    memset(out + used, 0, (area - used) * sizeof *out);
}

enum { SURFACE_TERMS = 6 };

static void surface_terms(QcSize size, int index, double terms[SURFACE_TERMS])
{
    int row = index / size.width;
    double x = (index % size.width + 0.5) / size.width - 0.5, y = (row + 0.5) / size.height - 0.5;
    memcpy(terms, (double[]){ 1, x, y, x * x, x * y, y * y }, SURFACE_TERMS * sizeof *terms);
}

/* Moves @surface to the weighted least-squares fit. */
static void refit_surface(QcSize size, const float *values, const double *all_terms,
                          float tolerance, float *surface)
{
    double normal[SURFACE_TERMS * SURFACE_TERMS] = { 0 }, fit[SURFACE_TERMS] = { 0 };
    for (int i = 0; i < qc_size_area(size); i++) {
        double miss = values[i] - surface[i], spread = 1 + miss * miss / (tolerance * tolerance);
        if (isnan(miss))
            continue;
        const double *terms = all_terms + i * SURFACE_TERMS, weight = 1 / (spread * spread);
#pragma GCC unroll 6
        for (int row = 0; row < SURFACE_TERMS; row++) {
            double weighted = terms[row] * weight;
            fit[row] += weighted * miss;
#pragma GCC unroll 6
            for (int column = 0; column <= row; column++)
                normal[row * SURFACE_TERMS + column] += weighted * terms[column];
        }
    }
    /* Terms that the values leave open stay as they are. */
    for (int row = 0; row < SURFACE_TERMS; row++)
        normal[row * (SURFACE_TERMS + 1)] += 1e-3;
    if (!qc_cholesky_factor(normal, SURFACE_TERMS))
        return;
    qc_cholesky_solve(normal, SURFACE_TERMS, fit);
    for (int i = 0; i < qc_size_area(size); i++) {
        double change = 0;
        for (int k = 0; k < SURFACE_TERMS; k++)
            change += fit[k] * all_terms[i * SURFACE_TERMS + k];
        surface[i] += change;
    }
}

void qc_plane_fit_surface(QcSize size, const float *values, float tolerance, float *surface)
{
    int area = qc_size_area(size), count = 0;
    for (int i = 0; i < area; i++)
        if (!isnan(values[i]))
            surface[count++] = values[i];
    float median = qc_quantile(surface, count, 0.5);
    g_autofree double *terms = g_new(double, area *SURFACE_TERMS);
    for (int i = 0; i < area; i++) {
        surface[i] = median;
        surface_terms(size, i, terms + i * SURFACE_TERMS);
    }
    for (int slack = 4; slack >= 1; slack /= 2)
        refit_surface(size, values, terms, slack * tolerance, surface);
}

QC_VECTORISED static void shade_row(float *restrict row, const float *upper, const float *lower,
                                    float down, int count)
{
    for (int x = 0; x < count; x++)
        row[x] *= upper[x] + down * (lower[x] - upper[x]);
}

void qc_plane_shade(QcSize size, float *plane, QcSize tiles, const float *gains)
{
    g_autofree float *rows = g_new(float, tiles.height *size.width);
    for (int x = 0; x < size.width; x++) {
        float across = (x + 0.5F) * tiles.width / size.width - 0.5F;
        int left = CLAMP((int)across, 0, tiles.width - 2);
        for (int row = 0; row < tiles.height; row++) {
            const float *pair = gains + row * tiles.width + left;
            rows[row * size.width + x] = pair[0] + (across - left) * (pair[1] - pair[0]);
        }
    }
    for (int y = 0; y < size.height; y++) {
        float down = (y + 0.5F) * tiles.height / size.height - 0.5F;
        int top = CLAMP((int)down, 0, tiles.height - 2);
        shade_row(plane + y * size.width, rows + top * size.width, rows + (top + 1) * size.width,
                  down - top, size.width);
    }
}

/* By insertion, with no branch to guess. */
static void sort_few(float *values, int count)
{
    for (int next = 1; next < count; next++) {
        float carried = values[next];
        for (int i = 0; i < next; i++) {
            float lesser = MIN(values[i], carried);
            carried = MAX(carried, values[i]);
            values[i] = lesser;
        }
        values[next] = carried;
    }
}

typedef struct {
    int count;           /* of the values up to a limit */
    float below, beyond; /* the largest of those, and the least of the others */
} Split;

QC_VECTORISED static Split split_at(const float *values, int count, float limit)
{
    float below = -G_MAXFLOAT, beyond = G_MAXFLOAT;
    int under = 0;
    for (int i = 0; i < count; i++) {
        float low = values[i] <= limit ? values[i] : -G_MAXFLOAT;
        float high = values[i] <= limit ? G_MAXFLOAT : values[i];
        under += values[i] <= limit;
        below = MAX(below, low);
        beyond = MIN(beyond, high);
    }
    return (Split){ under, below, beyond };
}

/* Halving the range takes more passes than partitioning would, but each is done side by side. */
float qc_quantile(float *values, int count, double share)
{
    enum { FEW = 16 };
    if (count == 0)
        return 0;
    int wanted = MIN((int)(share * count), count - 1);
    if (count <= FEW) {
        sort_few(values, count);
        return values[wanted];
    }
    float low = -G_MAXFLOAT, high = G_MAXFLOAT, limit = values[count / 2];
    float reach = fabsf(limit - values[count / 3]) + 1e-3F;
    while (low < high) {
        Split split = split_at(values, count, limit < high && limit >= low ? limit : low);
        if (split.count == wanted || split.count == wanted + 1)
            return split.count > wanted ? split.below : split.beyond;
        *(split.count > wanted ? &high : &low) = split.count > wanted ? split.below : split.beyond;
        limit = low == -G_MAXFLOAT   ? high - reach
                : high == G_MAXFLOAT ? low + reach
                                     : low / 2 + high / 2;
        reach *= 4;
    }
    return low;
}

float qc_plane_typical(QcSize size, const float *plane, float floor)
{
    enum { SAMPLES = 512 };
    float values[SAMPLES];
    int count = 0;
    /* Steps of the golden ratio favour no row or column. */
    for (guint32 k = 0; k < SAMPLES; k++) {
        guint32 fraction = k * 0x9E3779B9U;
        float value = plane[(guint64)fraction * qc_size_area(size) >> 32];
        if (value > floor)
            values[count++] = value;
    }
    return qc_quantile(values, count, 0.5);
}

int qc_mask_take_patch(QcSize size, guint8 *mask, int start, int *members)
{
    int count = 1;
    members[0] = start;
    mask[start] = 0;
    for (int next = 0; next < count; next++) {
        int x = members[next] % size.width, y = members[next] / size.width;
        for (int row = MAX(y - 1, 0); row <= MIN(y + 1, size.height - 1); row++) {
            for (int column = MAX(x - 1, 0); column <= MIN(x + 1, size.width - 1); column++) {
                int index = row * size.width + column;
                if (mask[index])
                    members[count++] = index;
                mask[index] = 0;
            }
        }
    }
    return count;
}
