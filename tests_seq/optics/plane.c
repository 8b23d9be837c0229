#include "tests_seq/optics/plane.h"

#include <math.h>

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

/* The inverse of the kernel (c, 1, c) falls off as powers of one root; five taps hold all but
 * half a percent of it. An even field keeps its level. Reads two steps to either side. */
QC_VECTORISED static void unblur(const float *restrict in, int step, int count, double c,
                                 float *restrict out)
{
    double root = 2 * c / (1 + sqrt(1 - 4 * c * c));
    float centre = 1 / (1 - 2 * root + 2 * root * root);
    float near = -root * centre, far = root * root * centre;
    for (int i = 0; i < count; i++)
        out[i] = centre * in[i] + near * (in[i - step] + in[i + step]) +
                 far * (in[i - 2 * step] + in[i + 2 * step]);
}

void qc_plane_sharpen(QcSize size, float *plane, double across, double down)
{
    int width = size.width, area = qc_size_area(size);
    g_autofree float *row = g_new0(float, width + 4);
    g_autofree float *padded = g_new(float, area + 4 * width);
    memset(padded, 0, 2 * sizeof(float) * width);
    memset(padded + 2 * width + area, 0, 2 * sizeof(float) * width);
    for (int y = 0; y < size.height; y++) {
        memcpy(row + 2, plane + y * width, width * sizeof *row);
        unblur(row + 2, 1, width, across, padded + (y + 2) * width);
    }
    unblur(padded + 2 * width, width, area, down, plane);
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

void qc_plane_box_sums(QcSize size, const float *in, int side, float *out)
{
    int width = size.width, area = qc_size_area(size), used = (size.height - side + 1) * width;
    g_autofree float *columns = g_new0(float, used + side);
    memset(out, 0, area * sizeof *out);
    for (int k = 0; k < side; k++)
        add_to(columns, in + k * width, 1, used);
    for (int k = 0; k < side; k++)
        add_to(out, columns + k, 1, used);
    for (int end = width; end <= used; end += width)
        memset(out + end - side + 1, 0, (side - 1) * sizeof *out);
}

float qc_quantile(float *values, int count, double share)
{
    if (count == 0)
        return 0;
    int wanted = MIN((int)(share * count), count - 1);
    for (int low = 0, high = count - 1; low < high;) {
        float pivot = values[wanted];
        int left = low, right = high;
        while (left <= right) {
            while (values[left] < pivot)
                left++;
            while (values[right] > pivot)
                right--;
            if (left <= right) {
                float swapped = values[left];
                values[left++] = values[right];
                values[right--] = swapped;
            }
        }
        if (right < wanted)
            low = left;
        if (wanted < left)
            high = right;
    }
    return values[wanted];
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
