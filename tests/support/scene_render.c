#include <math.h>

#include "common/image/image_file.h"
#include "tests/support/scene.h"
#include "tests_seq/optics/plane.h"

/* Light is followed this many display pixels beyond the panel. */
enum { RIM = 12, SPOT_STEPS = 128, SPOT_TAPS = 5, NOISE_COUNT = 1 << 12, CODE_STEPS = 1 << 14 };
/* Spots are tabled for this many blurs and sizes of pixel. Dirt is drawn FINE times as finely. */
enum { BLURS = 17, SIZES = 4, FINE = 16 };
/* Each pattern is a lane of a vector. One more is the share that a tinted blotch leaves, and one
 * the side-lit picture. */
enum { TINT = QC_PATTERN_COUNT, GLASS };
typedef float Lanes __attribute__((vector_size(32), aligned(4)));
typedef int Steps __attribute__((vector_size(32)));
typedef float Spot[SPOT_STEPS + 1][SPOT_TAPS];

/* How much of each place a speck covers, after blur. */
typedef struct {
    QcPoint first;
    int side;
    float *cover;
} Stain;

typedef struct {
    const Scene *scene;
    GRand *random;
    int stride, rows;
    Lanes *light, *halo;
    guint8 *sizes; /* of each pixel, as an index into widths */
    float widths[SIZES];
    int size_count, blur_count;
    Spot spots[SIZES][BLURS];
    Stain stains[SCENE_MOST_SPECKS];
    float noise[NOISE_COUNT + 8];
    guint8 codes[CODE_STEPS + 1];
    double band_phase[QC_PATTERN_COUNT], band_rows;
    double cosine, sine, lens_reach;
    QcPoint softening; /* for each display pixel, of the whole rise in blur */
    gboolean moves;
} Renderer;

static double gaussian(GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

static double lens_reach(const Scene *scene)
{
    return hypot(
        fabs(scene->centre.x - scene->lens_centre.x) + scene->pitch * scene->panel.width / 2,
        fabs(scene->centre.y - scene->lens_centre.y) + scene->pitch * scene->panel.height / 2);
}

/* Rows are counted down the glass, the gap of two colours included. */
__attribute__((always_inline)) static inline QcPoint look(const Scene *scene, double cosine,
                                                          double sine, double reach, double x,
                                                          double y, double *radius2)
{
    double dx = x - scene->lens_centre.x, dy = y - scene->lens_centre.y;
    *radius2 = (dx * dx + dy * dy) / (reach * reach);
    dx = (x + dx * scene->barrel * *radius2 - scene->centre.x) / scene->pitch;
    dy = (y + dy * scene->barrel * *radius2 - scene->centre.y) / scene->pitch;
    double u = cosine * dx + sine * dy,
           v = (cosine * dy - sine * dx) * scene->panel.pitch_x_m / scene->panel.pitch_y_m;
    double depth = 1 + 2 * scene->keystone.x * u / scene->panel.width +
                   2 * scene->keystone.y * v / scene->panel.height;
    return (QcPoint){ u / depth + (scene->panel.width - 1) / 2.0,
                      v / depth + (scene->panel.height + scene->panel.split_gap - 1) / 2.0 };
}

QcPoint scene_display_position(const Scene *scene, double x, double y)
{
    double radius2;
    return look(scene, cos(scene->angle), sin(scene->angle), lens_reach(scene), x, y, &radius2);
}

/* From -0.5 at the sharpest corner to 0.5 at the softest. */
__attribute__((always_inline)) static inline float softness(const Renderer *renderer, QcPoint at)
{
    float rise = renderer->softening.x * (at.x - renderer->scene->panel.width * 0.5) +
                 renderer->softening.y * (at.y - renderer->scene->panel.height * 0.5);
    return CLAMP(rise, -0.5F, 0.5F);
}

/* The camera pixel's own width adds to the lens's blur. */
static double sigma_for(const Scene *scene, double softness)
{
    return hypot(scene->blur + softness * (fabs(scene->blur_slope.x) + fabs(scene->blur_slope.y)),
                 0.29 / scene->pitch);
}

static void build_spot(Spot spot, double half, double sigma)
{
    for (int step = 0; step <= SPOT_STEPS; step++) {
        for (int tap = 0; tap < SPOT_TAPS; tap++) {
            double distance = (double)step / SPOT_STEPS - 0.5 - (tap - 2);
            spot[step][tap] = (erf((distance + half) / (sigma * G_SQRT2)) -
                               erf((distance - half) / (sigma * G_SQRT2))) /
                              2;
        }
    }
}

static void build_tables(Renderer *renderer)
{
    const Scene *scene = renderer->scene;
    double half = scene->panel.pixel_x_m / scene->panel.pitch_x_m / 2;
    double rise = fabs(scene->blur_slope.x) + fabs(scene->blur_slope.y);
    renderer->blur_count = rise > 0 ? BLURS : 1;
    if (rise > 0)
        renderer->softening = (QcPoint){ scene->blur_slope.x / (rise * scene->panel.width),
                                         scene->blur_slope.y / (rise * scene->panel.height) };
    for (int size = 0; size < renderer->size_count; size++)
        for (int blur = 0; blur < renderer->blur_count; blur++)
            build_spot(renderer->spots[size][blur], half * renderer->widths[size],
                       sigma_for(scene, blur / (BLURS - 1.0) - 0.5));
    for (int i = 0; i < NOISE_COUNT + 8; i++)
        renderer->noise[i] = gaussian(renderer->random);
    for (int i = 0; i <= CODE_STEPS; i++) {
        float light = (float)i / CODE_STEPS;
        renderer->codes[i] = lroundf(
            255 * (light < 0.0031308F ? 12.92F * light : 1.055F * powf(light, 1 / 2.4F) - 0.055F));
    }
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        renderer->band_phase[pattern] = g_rand_double(renderer->random);
    renderer->band_rows = g_rand_double_range(renderer->random, 0.3, 1) * scene->panel.height;
    double shared = renderer->band_phase[QC_PATTERN_ALL_OFF];
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        if (scene->bands_alike >> pattern & 1)
            renderer->band_phase[pattern] =
                shared + renderer->band_phase[pattern] / renderer->band_rows;
}

static float band_depth(const Scene *scene, int pattern)
{
    return pattern == QC_PATTERN_ALL_ON ? scene->bands : MAX(scene->bands, scene->live_bands);
}

static float band_duty(const Scene *scene)
{
    return scene->band_duty > 0 ? scene->band_duty : 0.5;
}

static float band(const Renderer *renderer, int pattern, int row)
{
    float depth = band_depth(renderer->scene, pattern);
    double phase = row / renderer->band_rows + renderer->band_phase[pattern];
    return phase - floor(phase) < band_duty(renderer->scene) ? 1 + depth : 1 - depth;
}

static int cell_index(const Renderer *renderer, int x, int y)
{
    const QcPanelSpec *panel = &renderer->scene->panel;
    return (y + RIM + (y >= (int)panel->split_row ? (int)panel->split_gap : 0)) * renderer->stride +
           x + RIM;
}

static void shrink_pixels(Renderer *renderer, const Flaw *flaw)
{
    const QcPanelSpec *panel = &renderer->scene->panel;
    for (guint i = 0; i < panel->width * panel->height; i++) {
        int x = i % panel->width, y = i / panel->width, size = 0;
        float width = sqrtf(flaw_area(flaw, panel, x, y));
        while (size < renderer->size_count && renderer->widths[size] != width)
            size++;
        g_assert_cmpint(size, <, SIZES);
        renderer->widths[size] = width;
        renderer->size_count = MAX(renderer->size_count, size + 1);
        renderer->sizes[cell_index(renderer, x, y)] |= size;
    }
}

static void drive_pattern(Renderer *renderer, QcPattern pattern, const Flaw *flaws,
                          guint flaw_count, const float *gains, float *truth)
{
    const Scene *scene = renderer->scene;
    int width = scene->panel.width, height = scene->panel.height;
    g_autoptr(QcImage) bitmap = qc_pattern_draw(pattern, &scene->panel);
    g_autofree float *light = g_new(float, width *height);
    g_autofree float *tint = g_new(float, width *height);
    for (int i = 0; i < width * height; i++) {
        light[i] = bitmap->pixels[i] / 255.0F;
        tint[i] = 1;
    }
    for (guint k = 0; k < flaw_count; k++)
        flaw_apply(&flaws[k], &scene->panel, pattern,
                   flaws[k].kind == FLAW_BLOTCH && scene->blotch_tint ? tint : light);
    for (int y = 0; y < height; y++) {
        double load = 0;
        for (int x = 0; x < width; x++)
            load += MIN(light[y * width + x], 1) / width;
        double row_gain = (1 - scene->row_droop * load) *
                          (scene->rolling_shutter ? 1 : band(renderer, pattern, y));
        for (int x = 0, i = y * width; x < width; x++, i++) {
            Lanes *cell = &renderer->light[cell_index(renderer, x, y)];
            (*cell)[pattern] = light[i] * gains[i] * row_gain;
            (*cell)[TINT] = 1 - tint[i];
            if (pattern == QC_PATTERN_ALL_ON)
                truth[i] = (*cell)[pattern];
        }
    }
}

QC_VECTORISED static void spread_halo(Renderer *renderer)
{
    int count = renderer->stride * renderer->rows;
    float weights[2 * RIM + 1], total = 0;
    for (int k = -RIM; k <= RIM; k++)
        total += weights[k + RIM] = exp(-k * k / (2 * pow(renderer->scene->halo_reach, 2)));
    g_autofree Lanes *across = g_new0(Lanes, count);
    for (int k = -RIM; k <= RIM; k++)
        for (int i = RIM; i < count - RIM; i++)
            across[i + k] += renderer->light[i] * (weights[k + RIM] / total);
    for (int k = -RIM; k <= RIM; k++)
        for (int i = RIM * renderer->stride; i < count - RIM * renderer->stride; i++)
            renderer->halo[i + k * renderer->stride] += across[i] * (weights[k + RIM] / total);
}

static gboolean speck_covers(const Speck *speck, double dx, double dy)
{
    double along = dx * cos(speck->angle) + dy * sin(speck->angle);
    double across = dy * cos(speck->angle) - dx * sin(speck->angle);
    if (!speck->fibre)
        return hypot(along / speck->length, across / speck->width) < 0.5;
    if (speck->bend > 0) {
        double radius = speck->length / speck->bend, inwards = radius - across;
        across = hypot(along, inwards) - radius;
        along = radius * atan2(along, inwards);
    }
    return fabs(along) < speck->length / 2 && fabs(across) < speck->width / 2;
}

static Stain draw_stain(const Renderer *renderer, const Speck *speck)
{
    const Scene *scene = renderer->scene;
    double reach = speck->length / 2 + 1.5;
    Stain stain = { { speck->at.x - reach, speck->at.y - reach }, 2 * reach * FINE + 2 };
    if (scene->panel.split_row > 0 && speck->at.y > scene->panel.split_row - 0.5)
        stain.first.y += scene->panel.split_gap;
    stain.cover = g_new(float, stain.side *stain.side);
    for (int y = 0; y < stain.side; y++)
        for (int x = 0; x < stain.side; x++)
            stain.cover[y * stain.side + x] =
                speck_covers(speck, (double)x / FINE - reach, (double)y / FINE - reach);
    qc_plane_blur((QcSize){ stain.side, stain.side }, stain.cover,
                  FINE * sigma_for(scene, softness(renderer, speck->at)));
    return stain;
}

__attribute__((always_inline)) static inline void add_dirt(const Renderer *renderer, QcPoint at,
                                                           Lanes *light)
{
    for (guint k = 0; k < renderer->scene->speck_count; k++) {
        const Stain *stain = &renderer->stains[k];
        const Speck *speck = &renderer->scene->specks[k];
        double x = (at.x - stain->first.x) * FINE + 0.5, y = (at.y - stain->first.y) * FINE + 0.5;
        if (x < 0 || y < 0 || x >= stain->side || y >= stain->side)
            continue;
        float cover = stain->cover[(int)y * stain->side + (int)x], glass = (*light)[GLASS];
        *light *= 1 - cover * (float)speck->opacity;
        (*light)[GLASS] = glass + cover * speck->sheen;
    }
}

__attribute__((always_inline)) static inline void light_at(const Renderer *renderer, QcPoint at,
                                                           Lanes *light)
{
    const Scene *scene = renderer->scene;
    double x = at.x + RIM + 0.5, y = at.y + RIM + 0.5;
    *light = (Lanes){ 0 };
    if (!(x >= 2 && y >= 2 && x < renderer->stride - 2 && y < renderer->rows - 2))
        return;
    int column = x, row = y, reach = scene->blur > 0.3 ? 2 : 1;
    int blur =
        renderer->blur_count > 1 ? (int)((softness(renderer, at) + 0.5F) * (BLURS - 1) + 0.5F) : 0;
    int step_x = (x - column + 0.5 / SPOT_STEPS) * SPOT_STEPS,
        step_y = (y - row + 0.5 / SPOT_STEPS) * SPOT_STEPS;
    Lanes direct = { 0 };
    int middle = row * renderer->stride + column;
    if (reach == 1 && renderer->size_count == 1) {
        const float *across = renderer->spots[0][blur][step_x] + 2,
                    *down = renderer->spots[0][blur][step_y] + 2;
#pragma GCC unroll 3
        for (int j = -1; j <= 1; j++) {
            const Lanes *cell = &renderer->light[middle + j * renderer->stride];
            direct += (cell[-1] * across[-1] + cell[0] * across[0] + cell[1] * across[1]) * down[j];
        }
    } else {
        for (int j = -reach; j <= reach; j++) {
            for (int i = -reach, cell = middle + j * renderer->stride; i <= reach; i++) {
                const Spot *spot = &renderer->spots[renderer->sizes[cell + i]][blur];
                direct +=
                    renderer->light[cell + i] * ((*spot)[step_x][i + 2] * (*spot)[step_y][j + 2]);
            }
        }
    }
    const Lanes *halo = &renderer->halo[(int)(y - 0.5) * renderer->stride + (int)(x - 0.5)];
    float right = x - 0.5 - (int)(x - 0.5), below = y - 0.5 - (int)(y - 0.5);
    Lanes upper = halo[0] + (halo[1] - halo[0]) * right;
    Lanes lower =
        halo[renderer->stride] + (halo[renderer->stride + 1] - halo[renderer->stride]) * right;
    *light =
        direct * (float)(1 - scene->halo) + (upper + (lower - upper) * below) * (float)scene->halo;
    add_dirt(renderer, at, light);
}

__attribute__((always_inline)) static inline void moved_light_at(const Renderer *renderer,
                                                                 QcPoint at, Lanes *light)
{
    const Scene *scene = renderer->scene;
    light_at(renderer, at, light);
    for (int pattern = 0; renderer->moves && pattern < QC_PATTERN_COUNT; pattern++) {
        Lanes moved;
        Steps lane = (Steps){ 0, 1, 2, 3, 4, 5, 6, 7 } == pattern;
        light_at(renderer,
                 (QcPoint){ at.x - scene->shifts[pattern].x, at.y - scene->shifts[pattern].y },
                 &moved);
        *light = (Lanes)(((Steps)moved & lane) | ((Steps)*light & ~lane));
    }
    if (scene->second_panel.x != 0 || scene->second_panel.y != 0) {
        Lanes second;
        light_at(renderer, (QcPoint){ at.x - scene->second_panel.x, at.y - scene->second_panel.y },
                 &second);
        *light += second;
    }
}

__attribute__((always_inline)) static inline float glare_at(const Scene *scene, QcPoint at)
{
    float dx = (at.x - scene->glare_at.x) / scene->glare_reach,
          dy = (at.y - scene->glare_at.y) / scene->glare_reach;
    if (scene->glare_edged)
        return fabsf(dx + dy / 3) < 1 && fabsf(dy) < 0.5F ? scene->glare : 0;
    float fall = 1 + (dx * dx + dy * dy) / 4;
    return scene->glare / (fall * fall);
}

QC_VECTORISED static void expose_row(const Renderer *renderer, int y, guint32 state, guint8 **rows)
{
    /* Copies, which the bytes that are written cannot alias. */
    const Scene copy = *renderer->scene, *scene = &copy;
    guint8 *out[GLASS + 1];
    guint channels = scene->channels;
    memcpy(out, rows, sizeof out);
    /* Glare is white, and as strong against the glass's luminance as the scene says. */
    float white = 0.2126 * scene->colour[0] + 0.7152 * scene->colour[1] + 0.0722 * scene->colour[2];
    float per_electron = 1 / scene->electrons, read_noise = 9 * per_electron * per_electron;
    double lean = scene->band_lean > 0 ? scene->band_lean : 1;
    const Lanes lit_lanes = { 1, 1, 1, 1, 1 };
    Lanes phases = { 0 }, depths = { 0 };
    float duty = band_duty(scene), per_row = 1 / renderer->band_rows;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        phases[pattern] = renderer->band_phase[pattern] + 100;
        depths[pattern] = band_depth(scene, pattern);
    }
    double split = scene->panel.split_row > 0
                       ? scene->panel.split_row + scene->panel.split_gap / 2 - 0.5
                       : -1e9;
    for (guint x = 0; x < scene->width; x++) {
        double radius2;
        QcPoint at =
            look(scene, renderer->cosine, renderer->sine, renderer->lens_reach, x, y, &radius2);
        Lanes light;
        moved_light_at(renderer, at, &light);
        double scan = lean * y / scene->pitch + (1 - lean) * (int)(at.y + 100.5);
        if (scene->rolling_shutter) {
            Lanes phase = phases + (float)(scan * per_row);
            Steps high =
                phase - __builtin_convertvector(__builtin_convertvector(phase, Steps), Lanes) <
                duty;
            light *= 1 - depths + (Lanes)(high & (Steps)(2 * depths));
        }
        float gain = scene->exposure * (1 - scene->vignette * MIN(radius2, 4)),
              glare = white * glare_at(scene, at);
        float side_lit = light[GLASS] + scene->side_light * (1.3 - 0.6 * x / scene->width);
        for (guint c = 0; c < channels; c++) {
            float colour = (at.y < split ? scene->first_colour : scene->colour)[c] *
                           (c == 2 ? 1 - light[TINT] : 1);
            Lanes value = (light * lit_lanes * colour + glare) * gain + (1 - lit_lanes) * side_lit;
            state = state * 1664525 + 1013904223;
            /* Halving a float's exponent gives its square root to 4 %, which does for noise. */
            Lanes spread = (Lanes)((((Steps)(value * per_electron + read_noise) & G_MAXINT) >> 1) +
                                   0x1FBD1DF5);
            value += *(const Lanes *)&renderer->noise[state >> 20] * spread;
            Steps steps = __builtin_convertvector(value * CODE_STEPS, Steps),
                  over = steps > CODE_STEPS;
            steps = (steps & (steps > 0) & ~over) | (over & CODE_STEPS);
#pragma GCC unroll 8
            for (int lane = 0; lane <= GLASS; lane++)
                if (lane != TINT)
                    out[lane][x * channels + c] = renderer->codes[steps[lane]];
        }
    }
}

static QcImage **lane_image(Shots *shots, int lane)
{
    return lane == GLASS ? &shots->glass : &shots->images[lane];
}

static void expose(const Renderer *renderer, Shots *shots)
{
    const Scene *scene = renderer->scene;
    guint8 *pixels[GLASS + 1] = { NULL }, *rows[GLASS + 1];
    for (int lane = 0; lane <= GLASS; lane++)
        if (lane != TINT)
            pixels[lane] = (*lane_image(shots, lane) =
                                qc_image_new(scene->width, scene->height, scene->channels))
                               ->pixels;
    for (guint y = 0; y < scene->height; y++) {
        for (int lane = 0; lane <= GLASS; lane++)
            rows[lane] =
                pixels[lane] ? pixels[lane] + (gsize)y * scene->width * scene->channels : NULL;
        expose_row(renderer, y, g_rand_int(renderer->random), rows);
    }
    for (int k = 0; k < scene->hot_share * scene->width * scene->height; k++) {
        gsize hot = g_rand_int_range(renderer->random, 0, scene->width * scene->height);
        for (int lane = 0; lane <= GLASS; lane++)
            if (pixels[lane])
                memset(pixels[lane] + hot * scene->channels, 255, scene->channels);
    }
    for (int lane = 0; lane <= GLASS && scene->jpeg_quality > 0; lane++) {
        if (!pixels[lane] || (lane == GLASS && scene->side_light == 0))
            continue;
        g_autoptr(QcImage) raw = *lane_image(shots, lane);
        g_autoptr(GBytes) jpeg = qc_image_encode_jpeg(raw, scene->jpeg_quality);
        *lane_image(shots, lane) = qc_image_decode("scene", jpeg, NULL);
    }
}

static float *draw_gains(const Scene *scene, GRand *random)
{
    int width = scene->panel.width, height = scene->panel.height;
    float *gains = g_new(float, width *height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            gains[y * width + x] = (1 + scene->pixel_spread * gaussian(random)) *
                                   (1 + scene->slope.x * ((double)x / width - 0.5) +
                                    scene->slope.y * ((double)y / height - 0.5));
    return gains;
}

Shots *scene_shoot(const Scene *scene, const Flaw *flaws, guint flaw_count)
{
    int stride = scene->panel.width + 2 * RIM,
        rows = scene->panel.height + 2 * RIM + scene->panel.split_gap;
    g_autoptr(GRand) random = g_rand_new_with_seed(~scene->seed);
    g_autofree Lanes *planes = g_new0(Lanes, 2 * stride * rows);
    g_autofree guint8 *sizes = g_new0(guint8, stride * rows);
    g_autofree Renderer *renderer = g_new(Renderer, 1);
    *renderer = (Renderer){ scene,
                            random,
                            stride,
                            rows,
                            planes,
                            planes + stride * rows,
                            sizes,
                            { 1 },
                            1,
                            .cosine = cos(scene->angle),
                            .sine = sin(scene->angle),
                            .lens_reach = lens_reach(scene) };
    for (guint k = 0; k < flaw_count; k++)
        shrink_pixels(renderer, &flaws[k]);
    build_tables(renderer);
    for (guint k = 0; k < scene->speck_count; k++)
        renderer->stains[k] = draw_stain(renderer, &scene->specks[k]);

    g_autofree float *gains = draw_gains(scene, random);
    Shots *shots = g_new0(Shots, 1);
    shots->truth = g_new(float, scene->panel.width * scene->panel.height);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        drive_pattern(renderer, pattern, flaws, flaw_count, gains, shots->truth);
        renderer->moves |= scene->shifts[pattern].x != 0 || scene->shifts[pattern].y != 0;
    }
    spread_halo(renderer);
    expose(renderer, shots);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        qc_pictures_add(&shots->pictures, pattern, shots->images[pattern]);
    shots->pictures.glass = scene->side_light > 0 ? shots->glass : NULL;
    for (guint k = 0; k < scene->speck_count; k++)
        g_free(renderer->stains[k].cover);
    return shots;
}

void shots_free(Shots *shots)
{
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        qc_image_unref(shots->images[pattern]);
    g_clear_pointer(&shots->glass, qc_image_unref);
    g_free(shots->truth);
    g_free(shots);
}
