/* Lines that work, but are dimmer or brighter than their neighbours, or glow when off. Each line's
 * mean picks the few that are then followed pixel by pixel. */
#include "tests_seq/optics/defects/diagnosis.h"

#include <glib/gi18n.h>
#include <math.h>

/* Lines on each side that a line is held against. Their median bears one more that is at fault. */
enum { SIDE = 3, SHORTEST = 16 };
/* Of a lit pixel. A darker one is no measure for its neighbours. */
#define WORKING 0.55F

typedef struct {
    QcDiagnosis *diagnosis;
    const float *plane;
    const float *weights; /* 1 where a pixel counts, and 0 elsewhere */
    gboolean ratios;      /* FALSE: the plane has shares already, and is compared by differences */
    QcAxis axis;
    float *means; /* NAN for a line with too few pixels */
} Lines;

QC_VECTORISED static void sum_lines(QcSize size, const float *plane, const float *weights,
                                    float *restrict rows, float *restrict columns)
{
    for (int y = 0; y < size.height; y++, plane += size.width, weights += size.width) {
        float sum = 0, count = 0;
        for (int x = 0; x < size.width; x++) {
            sum += weights[x] * plane[x];
            count += weights[x];
            columns[x] += weights[x] * plane[x];
            columns[size.width + x] += weights[x];
        }
        rows[y] = sum;
        rows[size.height + y] = count;
    }
}

/* The rows' means come first, and the columns' follow them. */
static float *line_means(QcSize size, const float *plane, const float *weights)
{
    g_autofree float *rows = g_new0(float, 2 * (size.width + size.height));
    float *columns = rows + 2 * size.height, *means = g_new(float, size.height + size.width);
    sum_lines(size, plane, weights, rows, columns);
    for (int y = 0; y < size.height; y++)
        means[y] = 3 * rows[size.height + y] > size.width ? rows[y] / rows[size.height + y] : NAN;
    for (int x = 0; x < size.width; x++)
        means[size.height + x] =
            3 * columns[size.width + x] > size.height ? columns[x] / columns[size.width + x] : NAN;
    return means;
}

/* At a @position along the line, or its mean for -1. */
static float value_at(const Lines *lines, int line, int position)
{
    if (line < 0 || line >= lines->axis.count)
        return NAN;
    int index = line * lines->axis.across + position * lines->axis.along;
    return position < 0                ? lines->means[line]
           : lines->weights[index] > 0 ? lines->plane[index]
                                       : NAN;
}

static float side_median(const Lines *lines, int line, int position, int direction)
{
    float values[SIDE];
    int count = 0;
    for (int k = 1; k <= SIDE; k++)
        if (!isnan(values[count] = value_at(lines, line + k * direction, position)))
            count++;
    if (count == SIDE)
        return MAX(MIN(values[0], values[1]), MIN(MAX(values[0], values[1]), values[2]));
    /* A single line at the panel's edge may be the second of a faulty pair. */
    return count == 2 ? (values[0] + values[1]) / 2 : NAN;
}

/* The lesser of its steps to the two sides, so that the edge of a patch is no line. */
static float contrast_at(const Lines *lines, int line, int position)
{
    float own = value_at(lines, line, position);
    float before = side_median(lines, line, position, -1),
          after = side_median(lines, line, position, 1);
    float usual = CLAMP(own, fminf(before, after), fmaxf(before, after));
    if (isnan(own + usual) || isnan(fminf(before, after)))
        return NAN;
    return lines->ratios ? own / usual - 1 : own - usual;
}

/* Whether the stretch differs from the rest of its own line, as it does not where it is the
 * neighbours that are at fault. */
static gboolean differs_from_rest(const Lines *lines, int line, int from, int to, float contrast)
{
    float sums[2] = { 0 }, counts[2] = { 0 };
    for (int k = 0; k < lines->axis.length; k++) {
        float value = value_at(lines, line, k);
        sums[k >= from && k < to] += isnan(value) ? 0 : value;
        counts[k >= from && k < to] += !isnan(value);
    }
    float stretch = sums[1] / counts[1], rest = sums[0] / counts[0];
    return 4 * counts[0] < counts[1] ||
           (lines->ratios ? stretch / rest - 1 : stretch - rest) / contrast > 0.4F;
}

/* The median contrast, to the side of @sign, of the stretch of the line that has most of it. 0 if
 * that is short, unless it reaches an end, as it does from a damaged place onwards. */
static float follow_line(const Lines *lines, int line, float sign, float limit)
{
    int length = lines->axis.length, from = 0, to = 0, count = 0;
    g_autofree float *contrasts = g_new(float, length);
    float sum = 0, best = 0;
    for (int k = 0, start = 0; k < length; k++) {
        contrasts[k] = sign * contrast_at(lines, line, k);
        sum += isnan(contrasts[k]) ? 0 : fminf(contrasts[k], 2 * limit) - limit / 3;
        if (sum <= 0) {
            sum = 0;
            start = k + 1;
        } else if (sum > best) {
            best = sum;
            from = start;
            to = k + 1;
        }
    }
    for (int k = from; k < to; k++)
        if (!isnan(contrasts[k]))
            contrasts[count++] = contrasts[k];
    int least = from <= 2 || to >= length - 2 ? length / 3 : length / 2;
    float contrast = sign * qc_quantile(contrasts, count, 0.5);
    return count >= MAX(least, MIN(SHORTEST, length * 3 / 4)) &&
                   differs_from_rest(lines, line, from, to, contrast)
               ? contrast
               : 0;
}

/* With one side only, a line on the panel's edge could be the foot of a slope. */
static gboolean is_on_slope(const Lines *lines, int line, float contrast)
{
    int inwards = line < 2 ? 1 : line >= lines->axis.count - 2 ? -1 : 0;
    float further =
        value_at(lines, line + 2 * inwards, -1) / value_at(lines, line + 5 * inwards, -1) - 1;
    return inwards != 0 && lines->ratios &&
           further / (value_at(lines, line, -1) / value_at(lines, line + 2 * inwards, -1) - 1) >
               0.6F &&
           further * contrast > 0;
}

/* Noise and a line's own spread take the two sides apart, and so the lesser step under the true
 * one. The means give the truer figure where the whole line is at fault. */
static float measure_line(const Lines *lines, int line, float limit)
{
    float mean = contrast_at(lines, line, -1);
    if (!(fabsf(mean) > limit / 3))
        return isnan(mean) ? 0 : mean;
    float followed = follow_line(lines, line, copysignf(1, mean), limit);
    if (is_on_slope(lines, line, mean) || fabsf(followed) < 0.6F * fabsf(mean))
        return 0;
    float sides = (side_median(lines, line, -1, -1) + side_median(lines, line, -1, 1)) / 2;
    float whole = lines->ratios ? lines->means[line] / sides - 1 : lines->means[line] - sides;
    if (fabsf(whole) < 1.25F * fabsf(mean))
        mean = whole;
    return fabsf(followed) > fabsf(mean) ? followed : mean;
}

static void explain(const Lines *lines, int line, float contrast)
{
    for (int other = MAX(line - 2, 0); other <= MIN(line + 2, lines->axis.count - 1); other++) {
        float step = lines->means[other] - lines->means[line];
        if (other == line ||
            fabsf(lines->ratios ? step / lines->means[line] : step) < fabsf(contrast) / 3)
            qc_explain_line(lines->diagnosis, &lines->axis, other);
    }
}

/* A line with a break in it is a missing_line, and carries less load in the rest. */
static gboolean is_broken(const Lines *lines, int line)
{
    guint dark = 0;
    for (int k = 0, i = line * lines->axis.across; k < lines->axis.length;
         k++, i += lines->axis.along)
        dark += lines->weights[i] == 0 && !lines->diagnosis->explained[i];
    return dark >= lines->diagnosis->panel->line_pixels;
}

/* Fewest pictures vote on the bands in the outermost rows. An error there takes both rows alike. */
static gboolean is_end_of_band(const Lines *lines, int line, float contrast)
{
    int last = lines->axis.count - 1, other = line < 2 ? 1 - line : 2 * last - 1 - line;
    return lines->axis.rows != lines->diagnosis->light->bands_upright &&
           MIN(line, last - line) < 2 && fabsf(contrast) < 1.3 * lines->diagnosis->light->bands &&
           fabsf(lines->means[other] / lines->means[line] - 1) < fabsf(contrast) / 2;
}

static void judge_light(const Lines *lines, int line, int *next)
{
    QcDiagnosis *diagnosis = lines->diagnosis;
    const QcAxis *axis = &lines->axis;
    float contrast = measure_line(lines, line, diagnosis->panel->line_contrast);
    qc_note_contrast(diagnosis, contrast);
    if (fabsf(contrast) <= diagnosis->panel->line_contrast ||
        1 + contrast < diagnosis->panel->dark_pixel || is_broken(lines, line) ||
        is_end_of_band(lines, line, contrast))
        return;
    qc_report(diagnosis->defects, "non_uniform", QC_LINE_AT(axis, line),
              N_("%s %d gives %d %% of its neighbours' light."), axis->name, line,
              qc_whole_percent(1 + contrast))
        ->contrast = contrast;
    explain(lines, line, contrast);
    *next = line + SIDE;
}

/* A stronger glow has flagged its pixels, and may be that of two lines which light together. */
static void judge_glow(const Lines *lines, int line, int *next)
{
    QcDiagnosis *diagnosis = lines->diagnosis;
    const QcAxis *axis = &lines->axis;
    float glow = measure_line(lines, line, diagnosis->panel->glow_line);
    qc_note_contrast(diagnosis, fmaxf(glow, 0));
    if (glow <= diagnosis->panel->glow_line ||
        fmaxf(glow, lines->means[line]) > 1.2 * diagnosis->panel->stuck_pixel)
        return;
    qc_report(diagnosis->defects, "pixel_short", QC_LINE_AT(axis, line),
              N_("%s %d gives %d %% of its light when off."), axis->name, line,
              qc_whole_percent(glow))
        ->contrast = glow;
    explain(lines, line, glow);
    *next = line + SIDE;
}

QC_VECTORISED static void weigh(const float *luminance, const guint8 *explained, float floor,
                                int area, float *restrict weights)
{
    for (int i = 0; i < area; i++)
        weights[i] = ((luminance[i] > floor) & (explained[i] == 0)) ? 1 : 0;
}

/* Returns the means, as line_means() does. */
static float *judge_plane(QcDiagnosis *diagnosis, const float *plane, gboolean ratios,
                          void (*judge)(const Lines *lines, int line, int *next))
{
    const QcPixelLight *light = diagnosis->light;
    g_autofree float *weights = g_new(float, qc_size_area(light->size));
    weigh(light->luminance, diagnosis->explained, WORKING * light->level, qc_size_area(light->size),
          weights);
    float *means = line_means(light->size, plane, weights);
    for (int rows = 1; rows >= 0; rows--) {
        Lines lines = { diagnosis,
                        plane,
                        weights,
                        ratios,
                        qc_axis(light->size, rows),
                        rows ? means : means + light->size.height };
        for (int line = 0, next = 0; line < lines.axis.count; line = MAX(next, line + 1))
            judge(&lines, line, &next);
    }
    return means;
}

void qc_find_glowing_lines(QcDiagnosis *diagnosis)
{
    g_free(judge_plane(diagnosis, diagnosis->light->off_glow, FALSE, judge_glow));
    g_free(judge_plane(diagnosis, diagnosis->light->checker_glow, FALSE, judge_glow));
}

void qc_find_uneven_lines(QcDiagnosis *diagnosis)
{
    QcSize size = diagnosis->light->size;
    g_autofree float *means =
        judge_plane(diagnosis, diagnosis->light->luminance, TRUE, judge_light);
    diagnosis->line_gains = g_new(float, size.height + size.width);
    for (int rows = 1; rows >= 0; rows--) {
        int first = rows ? 0 : size.height;
        Lines lines = { .ratios = TRUE, .axis = qc_axis(size, rows), .means = means + first };
        for (int line = 0; line < lines.axis.count; line++) {
            float contrast = contrast_at(&lines, line, -1);
            gboolean small = fabsf(contrast) <= diagnosis->panel->line_contrast;
            diagnosis->line_gains[first + line] = small ? 1 + contrast : 1;
        }
    }
}
