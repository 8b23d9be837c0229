#include "tests_seq/optics/glass/mark_size.h"

#include <math.h>

#include "tests_seq/optics/glass/line_ends.h"
#include "tests_seq/optics/measure/sampler.h"

/* The width of a Gaussian at half its height, in sigmas. */
#define HALF_WIDTH 2.3548
/* A line is this many times as long as it is wide. */
#define LINE_SHAPE 4
/* Beyond this a clipped mark's flank tells no more. */
#define MOST_OVEREXPOSURE 3

/* From camera pixels to millimetres on the glass. */
typedef struct {
    QcPoint per_x, per_y;
    double area; /* of a camera pixel */
} Scale;

typedef struct {
    double area;         /* square millimetres */
    QcPoint middle;      /* camera pixels in the box */
    double major, minor; /* variances along the axes, in square millimetres */
    QcPoint axis;        /* the major one, as a unit vector on the glass */
} Shape;

static QcPoint on_glass(const Scale *scale, double x, double y)
{
    return qc_point_step((QcPoint){ 0, 0 }, scale->per_x, scale->per_y, x, y);
}

static Scale scale_at(const QcPanelSpec *panel, const QcGrid *grid, QcPoint display)
{
    QcPoint right, down, mm = { panel->pitch_x_m * 1e3, panel->pitch_y_m * 1e3 };
    qc_grid_steps(grid, display.x - 0.5, display.y - 0.5, &right, &down);
    double area = right.x * down.y - right.y * down.x;
    return (Scale){ { mm.x * down.y / area, -mm.y * right.y / area },
                    { -mm.x * down.x / area, mm.y * right.x / area },
                    fabs(mm.x * mm.y / area) };
}

/* The picture's light serves as weights. */
static Shape shape_of(const QcMarkPicture *picture, const Scale *scale)
{
    double sum = 1e-12, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    QcPoint middle = { 0, 0 };
    for (int row = 0, i = 0; row < picture->size.height; row++) {
        for (int column = 0; column < picture->size.width; column++, i++) {
            double weight = picture->light[i];
            if (weight <= 0)
                continue;
            QcPoint at = on_glass(scale, column, row);
            middle = (QcPoint){ middle.x + weight * column, middle.y + weight * row };
            sum += weight, x += weight * at.x, y += weight * at.y;
            xx += weight * at.x * at.x, xy += weight * at.x * at.y, yy += weight * at.y * at.y;
        }
    }
    x /= sum, y /= sum;
    xx = xx / sum - x * x, xy = xy / sum - x * y, yy = yy / sum - y * y;
    double difference = hypot(xx - yy, 2 * xy), angle = atan2(2 * xy, xx - yy) / 2;
    return (Shape){ sum * scale->area,
                    { middle.x / sum, middle.y / sum },
                    (xx + yy + difference) / 2,
                    fmax(xx + yy - difference, 0) / 2,
                    { cos(angle), sin(angle) } };
}

/* The mean of what noise cannot tell from the brightest pixel. */
static float spot_peak(const QcMarkPicture *picture)
{
    float most = 0, sum = 0, count = 0;
    int area = qc_size_area(picture->size);
    for (int i = 0; i < area; i++)
        most = MAX(most, picture->light[i]);
    for (int i = 0; i < area; i++) {
        if (picture->light[i] >= fmaxf(most - 4 * picture->noise, 0.6F * most)) {
            sum += picture->light[i];
            count++;
        }
    }
    return sum / count;
}

/* The median height of the ridge, since a scratch glints here and there. */
static float line_peak(const QcMarkPicture *picture, const Scale *scale, const Shape *shape)
{
    double slice = 2 * sqrt(scale->area);
    int reach = 2 * sqrt(shape->major) / slice + 1, count = 0;
    g_autofree float *heights = g_new0(float, 2 * reach + 1);
    for (int i = 0; i < qc_size_area(picture->size); i++) {
        int row = i / picture->size.width;
        if (picture->light[i] <= 0)
            continue;
        QcPoint at =
            on_glass(scale, i % picture->size.width - shape->middle.x, row - shape->middle.y);
        long place = reach + lround((at.x * shape->axis.x + at.y * shape->axis.y) / slice);
        if (place >= 0 && place <= 2 * reach)
            heights[place] = MAX(heights[place], picture->light[i]);
    }
    for (int k = 0; k <= 2 * reach; k++)
        if (heights[k] > 0)
            heights[count++] = heights[k];
    return qc_quantile(heights, count, 0.6) - picture->noise;
}

/* Lists the mark's pixels in the order of their steps from @start, which go to @steps. */
static int walk(const QcMarkPicture *picture, int start, int *order, int *steps)
{
    int width = picture->size.width, count = 1;
    memset(steps, 0, qc_size_area(picture->size) * sizeof *steps);
    order[0] = start;
    steps[start] = 1;
    for (int next = 0; next < count; next++) {
        int x = order[next] % width, y = order[next] / width;
        for (int row = MAX(y - 1, 0); row <= MIN(y + 1, picture->size.height - 1); row++) {
            for (int i = row * width + MAX(x - 1, 0); i <= row * width + MIN(x + 1, width - 1);
                 i++) {
                if (picture->light[i] > 0 && steps[i] == 0) {
                    steps[i] = steps[order[next]] + 1;
                    order[count++] = i;
                }
            }
        }
    }
    return count;
}

/* Along the middle of a curved line, from end to end, in pieces of @stride camera pixels. */
static double path_length(const QcMarkPicture *picture, const Scale *scale, int stride)
{
    int width = picture->size.width, area = qc_size_area(picture->size), start = 0;
    g_autofree int *order = g_new(int, 2 * area);
    int *steps = order + area;
    while (start < area - 1 && picture->light[start] < 1)
        start++;
    int count = walk(picture, start, order, steps);
    count = walk(picture, order[count - 1], order, steps);
    int last = steps[order[count - 1]];
    double length = 0;
    QcPoint before = { NAN, NAN };
    for (int k = 0, step = 1; k < count; step = MIN(step + stride, last)) {
        QcPoint sum = { 0, 0 };
        double members = 0;
        for (; k < count && steps[order[k]] <= step; k++) {
            int row = order[k] / width, counted = steps[order[k]] == step;
            sum = (QcPoint){ sum.x + counted * (order[k] % width), sum.y + counted * row };
            members += counted;
        }
        QcPoint here = on_glass(scale, sum.x / members, sum.y / members);
        length += isnan(before.x) ? 0 : hypot(here.x - before.x, here.y - before.y);
        before = here;
    }
    return length;
}

static double blurred_strip(double width, double sigma, double at)
{
    return erff((at + width / 2) / (G_SQRT2 * sigma)) - erff((at - width / 2) / (G_SQRT2 * sigma));
}

/* The strip that is @seen this wide at half its height. */
static double strip_width(double seen, double sigma)
{
    double low = 0, high = seen;
    for (int round = 0; round < 12; round++) {
        double width = (low + high) / 2;
        *(2 * blurred_strip(width, sigma, seen / 2) > blurred_strip(width, sigma, 0) ? &high
                                                                                     : &low) =
            width;
    }
    return high;
}

/* An ellipse that is @seen this wide, and this far @across. Blur eats into its outline the more,
 * the more sharply that bends, by up to a seventh. */
static double ellipse_width(double seen, double across, double sigma)
{
    double width = strip_width(seen, sigma);
    return width + fmin(0.14 * width, 1.8 * sigma * sigma * seen / (across * across));
}

typedef struct {
    const QcMarkPicture *mark;
    Scale scale;
    double pixel, blur;   /* a camera pixel's side and the blur's sigma, in millimetres */
    QcMarkPicture inside; /* 1 within the outline in hand */
} Sizing;

/* The outline at this @level, with a ramp of @slack to each side that places it between pixels. */
static Shape outline_at(Sizing *sizing, float level, float slack)
{
    for (int i = 0; i < qc_size_area(sizing->mark->size); i++)
        sizing->inside.light[i] =
            CLAMP((sizing->mark->light[i] - level) / (2 * slack) + 0.5F, 0, 1);
    return shape_of(&sizing->inside, &sizing->scale);
}

/* A mark that is hardly wider than the blur is shaped like a bell, whose peak noise and the
 * camera's pixels miss. Weighted by its square, a bell's light is two thirds of that peak, and a
 * ridge's the root of that. */
static float bell_peak(const QcMarkPicture *picture, double sigmas_wide, gboolean ridge)
{
    float squares = 0, cubes = 0;
    for (const float *light = picture->light; light < picture->light + qc_size_area(picture->size);
         light++) {
        squares += *light * *light;
        cubes += *light * *light * *light;
    }
    double share = 2 / 3.0 + 0.025 * fmax(sigmas_wide - 2.8, 0);
    return cubes / squares / (ridge ? sqrt(share) : share);
}

/* How many sigmas outside a blurred edge the light has fallen to this @share. */
static double sigmas_outside(double share)
{
    return log(1 / share - 1) / (1.6 + 0.06 * fabs(log(1 / share - 1)));
}

/* The brighter a clipped mark is, the steeper its flank. Returns its true peak over @white. */
static double overexposure(Sizing *sizing, float white)
{
    Shape foot = outline_at(sizing, 0.2F * white, 0.1F * white);
    Shape top = outline_at(sizing, 0.8F * white, 0.1F * white);
    double length = (sqrt(12 * foot.major) + sqrt(12 * top.major)) / 2,
           area = (foot.area + top.area) / 2;
    double perimeter = fmax(2 * sqrt(G_PI * area), 2 * length);
    double flank = (foot.area - top.area) / perimeter / sizing->blur, times = 1;
    while (times < MOST_OVEREXPOSURE &&
           sigmas_outside(0.2 / times) - sigmas_outside(0.8 / times) > flank)
        times *= 1.05;
    return times;
}

static gboolean is_too_sharp(const Sizing *sizing, const Shape *shape)
{
    double least = HALF_WIDTH * sizing->blur;
    return !(4 * sqrt(shape->major) > fmax(0.7 * least, 1.2 * sizing->pixel)) ||
           shape->area < least * least / 4;
}

/* Leaves the outline at half of the mark's height, or as near as a clipped mark shows it. Sets by
 * how much that is @too_wide. */
static Shape half_height_outline(Sizing *sizing, double *too_wide)
{
    const QcMarkPicture *mark = sizing->mark;
    Shape shape = shape_of(mark, &sizing->scale);
    gboolean line = shape.major > 6 * shape.minor;
    float peak = spot_peak(mark);
    if (line)
        peak = fmaxf(line_peak(mark, &sizing->scale, &shape), 0.2F * peak);
    double times = mark->clipped ? overexposure(sizing, peak) : 1, level = fmin(times / 2, 0.8);
    *too_wide = 2 * sizing->blur * sigmas_outside(level / times);
    shape = outline_at(sizing, level * peak, 0.2F * peak);
    double width = line ? shape.area / sqrt(12 * shape.major) : sqrt(4 * shape.area / G_PI);
    if (mark->clipped || !(width < 4.5 * sizing->blur) || is_too_sharp(sizing, &shape))
        return shape;
    float bell = bell_peak(mark, width / sizing->blur, line);
    /* Glints raise a ridge's. */
    peak = line && bell > 1.15F * peak ? peak : bell;
    return outline_at(sizing, 0.5F * peak, 0.2F * peak);
}

/* An arc's variance along its chord lacks three times the variance that it gains across. A line
 * that winds more than an arc is followed instead. */
static double line_length(const Sizing *sizing, const Shape *shape)
{
    double width = shape->area / sqrt(12 * shape->major + sizing->scale.area);
    double bend =
        CLAMP(shape->minor - (width * width + sizing->scale.area) / 12, 0, shape->major / 4);
    double arc =
        sqrt(12 * (shape->major + bend * (3 + 2 * bend / shape->major)) + sizing->scale.area);
    if (sqrt(12 * shape->minor) < 1.3 * width + sizing->pixel)
        return arc;
    double path =
        path_length(&sizing->inside, &sizing->scale, fmax(6, 1.5 * width / sizing->pixel));
    return path > 1.05 * arc + 2 * sizing->pixel ? path : arc;
}

/* NAN for a line that is short or winds. */
static double length_between_ends(const Sizing *sizing, const Shape *shape, double width)
{
    const QcMarkPicture *mark = sizing->mark;
    g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(QcLinePoint));
    QcPoint along = { shape->axis.x / sizing->pixel, shape->axis.y / sizing->pixel };
    for (int i = 0; i < qc_size_area(mark->size); i++) {
        if (mark->light[i] <= 0)
            continue;
        int row = i / mark->size.width;
        QcPoint at =
            on_glass(&sizing->scale, i % mark->size.width - shape->middle.x, row - shape->middle.y);
        QcLinePoint point = { { at.x * along.x + at.y * along.y, at.y * along.x - at.x * along.y },
                              mark->light[i],
                              sizing->inside.light[i] };
        g_array_append_val(points, point);
    }
    return sizing->pixel * qc_line_length((QcLinePoint *)points->data, points->len,
                                          width / sizing->pixel, sizing->blur / sizing->pixel);
}

static QcGlassMark size_outline(const Sizing *sizing, const Shape *shape, double too_wide)
{
    double blur = sizing->blur, length = line_length(sizing, shape), width = shape->area / length;
    double seen = fmax(width - too_wide, width / 2), sharp = strip_width(seen, blur);
    /* The ends of a thin line taper, which takes about as much off its length as blur adds to its
     * width. */
    QcGlassMark line = { QC_GLASS_LINE,
                         .length_mm = length + 0.8 * (seen - fmax(sharp, blur)) - too_wide, sharp };
    if (length >= LINE_SHAPE * line.width_mm && length >= 2.5 * width) {
        double between_ends = length_between_ends(sizing, shape, width) - too_wide;
        line.length_mm = isnan(between_ends) ? line.length_mm : between_ends;
        return line;
    }
    /* The area is surer than the variances, which the ramp widens. */
    double mean = sqrt(4 * shape->area / G_PI), grain = sizing->scale.area / 12;
    double stretch = pow((shape->major + grain) / (shape->minor + grain), 0.25);
    too_wide = fmin(too_wide, mean / stretch / 2);
    double longer = mean * stretch - too_wide, shorter = mean / stretch - too_wide;
    return (QcGlassMark){ QC_GLASS_SPOT, .length_mm = ellipse_width(longer, shorter, blur),
                          ellipse_width(shorter, longer, blur) };
}

gboolean qc_mark_measure(const QcMarkPicture *picture, const QcPanelSpec *panel, const QcGrid *grid,
                         QcGlassMark *mark)
{
    Scale scale =
        scale_at(panel, grid,
                 qc_grid_locate(grid, (QcPoint){ picture->left + picture->size.width / 2.0,
                                                 picture->top + picture->size.height / 2.0 }));
    Sizing sizing = { picture, scale, sqrt(scale.area),
                      picture->sigma * 1e3 * sqrt(panel->pitch_x_m * panel->pitch_y_m), *picture };
    g_autofree float *inside = sizing.inside.light = g_new(float, qc_size_area(picture->size));
    double too_wide;
    Shape shape = half_height_outline(&sizing, &too_wide);
    if (is_too_sharp(&sizing, &shape))
        return FALSE;
    *mark = size_outline(&sizing, &shape, too_wide);
    QcPoint at = qc_grid_locate(
        grid, (QcPoint){ picture->left + shape.middle.x, picture->top + shape.middle.y });
    mark->x = CLAMP(at.x, 0, panel->width - 1);
    mark->y = CLAMP(at.y, 0, panel->height - 1);
    /* All that is narrower than twice the blur looks nearly alike. */
    mark->width_mm = fmax(mark->width_mm, fmax(sizing.pixel / 2, sizing.blur));
    mark->length_mm = fmax(mark->length_mm, mark->width_mm);
    return TRUE;
}

enum { SIGMA_SAMPLES = 400, SIGMA_REACH = 6, PROFILE_STEPS = 20 };

typedef struct {
    guint16 lit;         /* a bit for each of the nine nearest display pixels */
    guint8 across, down; /* where it lies in the middle one, in PROFILE_STEPS */
    guint32 index;       /* in the picture */
    float light;
} Sample;

/* The share of the samples' variance that this blur explains. */
static double fit_of_sigma(const Sample *samples, QcPoint fill, double sigma)
{
    /* What each of three pixels in a line gives, and each set of them. */
    float profiles[2][PROFILE_STEPS][3], sets[PROFILE_STEPS][8];
    for (int k = 0; k < 3 * PROFILE_STEPS / 2; k++) {
        int step = k / 3, pixel = k % 3;
        double at = (step + 0.5) / PROFILE_STEPS + 0.5 - pixel;
        for (int axis = 0; axis < 2; axis++)
            profiles[axis][step][pixel] = profiles[axis][PROFILE_STEPS - 1 - step][2 - pixel] =
                axis && fill.y == fill.x       ? profiles[0][step][pixel]
                : fabs(at) > 0.5 + 3.5 * sigma ? 0
                                               : blurred_strip(axis ? fill.y : fill.x, sigma, at);
    }
    for (int step = 0; step < PROFILE_STEPS; step++) {
        const float *one = profiles[0][step];
        for (int set = 0; set < 8; set++)
            sets[step][set] =
                (set & 1 ? one[0] : 0) + (set & 2 ? one[1] : 0) + (set & 4 ? one[2] : 0);
    }
    double m = 0, l = 0, mm = 0, ml = 0;
    for (const Sample *sample = samples; sample < samples + SIGMA_SAMPLES; sample++) {
        const float *across = sets[sample->across], *down = profiles[1][sample->down];
        float model = across[sample->lit & 7] * down[0] + across[sample->lit >> 3 & 7] * down[1] +
                      across[sample->lit >> 6] * down[2];
        m += model, l += sample->light, mm += model * model, ml += model * sample->light;
    }
    return (ml - m * l / SIGMA_SAMPLES) / sqrt(fmax(mm - m * m / SIGMA_SAMPLES, 1e-9));
}

static Sample take_sample(const QcImage *marker, const QcImage *picture, const QcGrid *grid,
                          QcPoint wanted)
{
    QcPoint at = qc_grid_map(grid, wanted.x, wanted.y),
            whole = { (int)(at.x + 0.5), (int)(at.y + 0.5) };
    QcPoint right = grid->terms[1], down = grid->terms[2];
    double area = (right.x * down.y - right.y * down.x) / grid->scale;
    double x = wanted.x + 0.5 + ((whole.x - at.x) * down.y - (whole.y - at.y) * down.x) / area;
    double y = wanted.y + 0.5 + ((whole.y - at.y) * right.x - (whole.x - at.x) * right.y) / area;
    Sample sample = { 0, (x - (int)x) * PROFILE_STEPS, (y - (int)y) * PROFILE_STEPS,
                      qc_index_near(picture, whole) };
    qc_prefetch(picture, sample.index);
    /* The samples keep off the panel's outermost pixels. */
    const guint8 *lit = marker->pixels + CLAMP((int)y, 1, (int)marker->height - 2) * marker->width +
                        CLAMP((int)x, 1, (int)marker->width - 2);
    for (int row = -1, width = marker->width; row <= 1; row++)
        sample.lit |=
            ((lit[row * width - 1] & 1) | (lit[row * width] & 2) | (lit[row * width + 1] & 4))
            << 3 * (row + 1);
    return sample;
}

double qc_measure_sigma(const QcPanelSpec *panel, const QcImage *marker, const QcImage *picture,
                        const QcGrid *grid, QcPoint near)
{
    QcColourZone zones[2];
    qc_panel_colour_zones(panel, zones);
    QcColourZone zone = zones[near.y >= zones[0].height && panel->split_row > 0];
    double high = fmin(SIGMA_REACH, zone.height / 2.0 - 2), wide = 2 * SIGMA_REACH;
    near.x = CLAMP(near.x, wide + 1.5, panel->width - 2.5 - wide);
    near.y = CLAMP(near.y, zone.top + high + 1.5, zone.top + zone.height - 2.5 - high);
    Sample samples[SIGMA_SAMPLES];
    for (guint32 k = 0; k < SIGMA_SAMPLES; k++)
        samples[k] = take_sample(marker, picture, grid,
                                 (QcPoint){ near.x + wide * (k * 0xC13FA9A9U * 0x1p-31 - 1),
                                            near.y + high * (k * 0x91E10DA5U * 0x1p-31 - 1) });
    const float *linear = qc_linear_table();
    for (Sample *sample = samples; sample < samples + SIGMA_SAMPLES; sample++)
        sample->light = qc_light_of(picture, sample->index, linear);
    QcPoint fill = { panel->pixel_x_m / panel->pitch_x_m, panel->pixel_y_m / panel->pitch_y_m };
    /* Climbs in even steps, and then takes the top of a parabola through the best three. */
    const double step = 0.04;
    double sigma = 0.18, fits[3];
    for (int k = 0; k < 3; k++)
        fits[k] = fit_of_sigma(samples, fill, sigma + (k - 1) * step);
    for (int way = fits[2] > fits[0] ? 1 : -1;
         fits[1 + way] > fits[1] && sigma > 2 * step && sigma < 0.4;) {
        sigma += way * step;
        fits[1 - way] = fits[1];
        fits[1] = fits[1 + way];
        fits[1 + way] = fit_of_sigma(samples, fill, sigma + way * step);
    }
    double bend = 2 * fits[1] - fits[0] - fits[2];
    sigma += bend > 0 ? step * CLAMP((fits[2] - fits[0]) / (2 * bend), -1, 1) : 0;
    return fmax(sigma, 0.29 / qc_grid_pitch(grid));
}
