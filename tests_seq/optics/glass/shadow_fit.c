#include "tests_seq/optics/glass/shadow_fit.h"

#include <math.h>

#include "tests_seq/optics/measure/sampler.h"

enum { PEERS = 3, FURTHEST_PEER = 10, MOST_SAMPLES = 512, DEPTHS = 24, CLIPPED_CODE = 252 };
/* Fifths of a display pixel by which the side-lit picture may lie off, where the others do. */
enum { MOVED_STEPS = 2 };
/* Of the window about the pixel, in display pixels. */
#define REACH 1.2
/* A fit with this many times the squared error of the best one is ruled out. */
#define CLEARLY_WORSE 1.5
/* Pictures that lie apart make the pixel's place less sure, and clipping the shadow's shape. */
#define CLEARLY_WORSE_IF_UNSURE 2.0
#define WORTH_REFINING 3.0

typedef struct {
    QcPixel at;
    float seen, clean; /* in all_on, here and at the same place in the peers */
    float own;         /* the part of the clean light that is this pixel's */
} Sample;

typedef struct {
    Sample samples[MOST_SAMPLES];
    int count;
} Window;

/* One way across the panel, through the pixel in hand. */
typedef struct {
    int place, first, last; /* the pixel, and the ends of the glass of its colour */
    int stride;             /* in a plane */
    QcPoint step;           /* in the picture */
} Axis;

/* Clean pixels of the same scanned @line, and so of the same scan band, that lie most nearly a
 * whole number of camera pixels away. @cover points at the pixel's own. */
static void find_peers(const Axis *line, const guint8 *cover, QcPixel peers[PEERS])
{
    double costs[PEERS] = { INFINITY, INFINITY, INFINITY };
    for (int apart = MAX(-FURTHEST_PEER, line->first + 1 - line->place);
         apart <= MIN(FURTHEST_PEER, line->last - 1 - line->place); apart++) {
        QcPoint exact = { apart * line->step.x, apart * line->step.y };
        QcPixel step = { lround(exact.x), lround(exact.y) };
        double cost = pow(exact.x - step.x, 2) + pow(exact.y - step.y, 2) + 0.001 * apart * apart +
                      (cover[apart * line->stride] != 0) + 9 * (abs(apart) < 2);
        int worst = 0;
        for (int k = 1; k < PEERS; k++)
            worst = costs[k] > costs[worst] ? k : worst;
        if (cost < costs[worst]) {
            costs[worst] = cost;
            peers[worst] = step;
        }
    }
}

/* Of all_on over all_off; NAN where that is clipped or out of view. */
static float light_at(const QcPictures *pictures, int x, int y)
{
    const QcImage *on = pictures->frames[QC_PATTERN_ALL_ON][0];
    if (x < 0 || y < 0 || x >= (int)on->width || y >= (int)on->height)
        return NAN;
    const guint8 *codes = on->pixels + ((gsize)y * on->width + x) * on->channels;
    for (guint c = 0; c < on->channels; c++)
        if (codes[c] >= CLIPPED_CODE)
            return NAN;
    const float *linear = qc_linear_table();
    return qc_light_near(on, (QcPoint){ x, y }, linear) -
           qc_light_near(pictures->frames[QC_PATTERN_ALL_OFF][0], (QcPoint){ x, y }, linear);
}

static gboolean has_neighbour(const Axis *axis, float offset)
{
    return offset < 0 ? axis->place > axis->first : axis->place < axis->last;
}

/* The share of the light at @offset from a pixel's centre that comes from it and not from its
 * neighbour. A logistic curve stands in for the blurred border. */
static float own_share(float offset, float sigma)
{
    return 1 / (1 + expf(1.9F * (fabsf(offset) - 0.5F) / sigma));
}

/* The scanned line comes first. */
static void find_axes(const QcShadowScene *scene, QcPixel pixel, Axis axes[2])
{
    const QcPanelSpec *panel = scene->panel;
    QcColourZone zones[2];
    qc_panel_colour_zones(panel, zones);
    QcColourZone zone = zones[pixel.y >= zones[0].height];
    Axis row = { pixel.x, 0, panel->width - 1, 1 };
    Axis column = { pixel.y, zone.top, zone.top + zone.height - 1, panel->width };
    qc_grid_steps(&scene->poses->grids[QC_PATTERN_ALL_ON], pixel.x, pixel.y, &row.step,
                  &column.step);
    axes[0] = scene->pictures->scans_columns ? column : row;
    axes[1] = scene->pictures->scans_columns ? row : column;
}

static void read_window(const QcShadowScene *scene, QcPixel pixel, float sigma, Window *window)
{
    QcPoint centre = qc_grid_map(&scene->poses->grids[QC_PATTERN_ALL_ON], pixel.x, pixel.y);
    Axis axes[2];
    QcPixel peers[PEERS] = { 0 };
    find_axes(scene, pixel, axes);
    find_peers(&axes[0], scene->cover + pixel.y * scene->panel->width + pixel.x, peers);
    QcPoint along = axes[0].step, across = axes[1].step;
    double area = along.x * across.y - along.y * across.x, pitch = sqrt(fabs(area));
    int step = MAX(1, (int)(pitch / 3.75)), reach = ceil(REACH * pitch / step);
    window->count = 0;
    for (int row = -reach; row <= reach; row++) {
        for (int column = -reach; column <= reach && window->count < MOST_SAMPLES; column++) {
            Sample sample = { { centre.x + 0.5 + column * step, centre.y + 0.5 + row * step } };
            double dx = sample.at.x - centre.x, dy = sample.at.y - centre.y;
            float u = (dx * across.y - dy * across.x) / area,
                  v = (dy * along.x - dx * along.y) / area;
            if (u * u + v * v > REACH * REACH || (fabsf(u) > 0.5F && !has_neighbour(&axes[0], u)))
                continue;
            sample.seen = light_at(scene->pictures, sample.at.x, sample.at.y);
            for (const QcPixel *peer = peers; peer < peers + PEERS; peer++)
                sample.clean +=
                    light_at(scene->pictures, sample.at.x + peer->x, sample.at.y + peer->y) / PEERS;
            float share = own_share(u, sigma);
            sample.own =
                sample.clean * share * (has_neighbour(&axes[1], v) ? own_share(v, sigma) : 1);
            /* The peers have neighbours on both sides, which an outermost pixel has not. */
            sample.clean *= has_neighbour(&axes[0], u) ? 1 : share;
            if (!isnan(sample.seen + sample.clean))
                window->samples[window->count++] = sample;
        }
    }
}

/* Where a shadow lies against its mark, and by how much it is smaller all round: camera pixels. */
typedef struct {
    QcPoint shift;
    int inset;
} Placing;

static float mark_between(const QcMarkPicture *mark, int x, int y, float right, float below)
{
    float upper =
        (1 - right) * qc_mark_light_at(mark, x, y) + right * qc_mark_light_at(mark, x + 1, y);
    float lower = (1 - right) * qc_mark_light_at(mark, x, y + 1) +
                  right * qc_mark_light_at(mark, x + 1, y + 1);
    return upper + below * (lower - upper);
}

/* From 0 to 1, for each sample. */
static void lay_shadow(const Window *window, const QcMarkPicture *mark, Placing placing,
                       float *shadow)
{
    QcPixel whole = { ceil(placing.shift.x), ceil(placing.shift.y) };
    float right = whole.x - placing.shift.x, below = whole.y - placing.shift.y, peak = 1e-6F;
    for (int k = 0, inset = placing.inset; k < window->count; k++) {
        int x = window->samples[k].at.x - whole.x, y = window->samples[k].at.y - whole.y;
        float light = mark_between(mark, x, y, right, below);
        for (int way = 0; inset > 0 && light > 0 && way < 4; way++) {
            float beside = mark_between(mark, x + inset * ((way == 0) - (way == 1)),
                                        y + inset * ((way == 2) - (way == 3)), right, below);
            light = MIN(light, beside);
        }
        shadow[k] = light;
        peak = MAX(peak, light);
    }
    qc_scale(shadow, 1 / peak, window->count);
}

/* The least squared errors so far: of any fit, and of one whose pixel is past the limit. */
typedef struct {
    double any, too_bright;
} Errors;

/* The light seen is gain * (clean + excess * own) * (1 - depth * shadow). */
static void fit_shadow(const Window *window, const float *shadow, double limit, Errors *errors)
{
    /* Sums of products, each times the shadow to the power 0, 1 and 2. */
    double cc[3] = { 0 }, co[3] = { 0 }, oo[3] = { 0 }, sc[2] = { 0 }, so[2] = { 0 }, ss = 0;
    for (int k = 0; k < window->count; k++) {
        double seen = window->samples[k].seen, clean = window->samples[k].clean,
               own = window->samples[k].own, powers[3] = { 1, shadow[k], shadow[k] * shadow[k] };
        for (int p = 0; p < 3; p++) {
            cc[p] += clean * clean * powers[p];
            co[p] += clean * own * powers[p];
            oo[p] += own * own * powers[p];
        }
        for (int p = 0; p < 2; p++) {
            sc[p] += seen * clean * powers[p];
            so[p] += seen * own * powers[p];
        }
        ss += seen * seen;
    }
    for (int step = 0; step <= DEPTHS; step++) {
        double depth = (double)step / DEPTHS;
        double a = cc[0] - depth * (2 * cc[1] - depth * cc[2]),
               b = co[0] - depth * (2 * co[1] - depth * co[2]),
               c = oo[0] - depth * (2 * oo[1] - depth * oo[2]);
        double p = sc[0] - depth * sc[1], q = so[0] - depth * so[1];
        double best = (a * q - b * p) / (c * p - b * q);
        double excesses[2] = { best, fmax(best, limit) },
               *least[2] = { &errors->any, &errors->too_bright };
        for (int k = 0; k < 2; k++) {
            double e = excesses[k];
            *least[k] = fmin(*least[k], ss - pow(p + e * q, 2) / (a + e * (2 * b + e * c)));
        }
    }
}

typedef struct {
    Window window;
    const QcMarkPicture *mark;
    double limit;
    Errors errors;
    Placing worst; /* that suits a pixel past the limit best */
} Search;

static void try_around(Search *search, Placing middle, int reach, double step)
{
    float shadow[MOST_SAMPLES];
    for (int down = -reach; down <= reach; down++) {
        for (int across = -reach; across <= reach; across++) {
            Placing placing = { { middle.shift.x + across * step, middle.shift.y + down * step },
                                middle.inset };
            double before = search->errors.too_bright;
            lay_shadow(&search->window, search->mark, placing, shadow);
            fit_shadow(&search->window, shadow, search->limit, &search->errors);
            if (search->errors.too_bright < before)
                search->worst = placing;
        }
    }
}

static gboolean is_within(const Search *search, double factor)
{
    return !(search->errors.too_bright > factor * search->errors.any);
}

gboolean qc_shadow_may_hide_excess(const QcShadowScene *scene, const QcMarkPicture *mark, int x,
                                   int y)
{
    Search search = { .mark = mark, scene->panel->bright_pixel - 1, { INFINITY, INFINITY } };
    read_window(scene, (QcPixel){ x, y }, mark->sigma, &search.window);
    double pitch = qc_grid_pitch(&scene->poses->grids[QC_PATTERN_ALL_ON]), step = pitch / 5;
    /* A mark that is clipped looks wider than it is, by up to about its blur. */
    int most_inset = mark->clipped ? ceil(1.5 * mark->sigma * pitch) : 0;
    for (int inset = 0; inset <= most_inset; inset += (int)MAX(step, 1))
        try_around(&search, (Placing){ .inset = inset }, scene->poses->moved ? MOVED_STEPS : 0,
                   step);
    for (int finer = 2; finer <= 4 && is_within(&search, WORTH_REFINING); finer *= 2)
        try_around(&search, search.worst, 1, scene->poses->moved ? step / finer : step / finer / 2);
    gboolean unsure = scene->poses->moved || mark->clipped;
    return is_within(&search, unsure ? CLEARLY_WORSE_IF_UNSURE : CLEARLY_WORSE);
}
