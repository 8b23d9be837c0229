#include <math.h>

#include "common/image_file.h"
#include "tests/support/scene.h"
#include "tests_seq/optics/plane.h"

/* Light is followed this many display pixels beyond the panel. */
enum { RIM = 12, SPOT_STEPS = 256, SPOT_TAPS = 5, NOISE_COUNT = 1 << 14, CODE_STEPS = 1 << 14 };
/* Each pattern is a lane of a vector, and a sixth lane is the share that a tinted blotch leaves. */
enum { TINT = QC_PATTERN_COUNT };
typedef float Lanes __attribute__((vector_size(32), aligned(4)));

typedef struct {
    const Scene *scene;
    GRand *random;
    int stride, rows;
    Lanes *light, *halo;
    float spot[SPOT_STEPS + 1][SPOT_TAPS];
    float noise[NOISE_COUNT];
    guint8 codes[CODE_STEPS + 1];
    double band_phase[QC_PATTERN_COUNT], band_rows;
    double cosine, sine, lens_reach;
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
                      v / depth + (scene->panel.height - 1) / 2.0 };
}

QcPoint scene_display_position(const Scene *scene, double x, double y)
{
    double radius2;
    return look(scene, cos(scene->angle), sin(scene->angle), lens_reach(scene), x, y, &radius2);
}

static void build_tables(Renderer *renderer)
{
    const Scene *scene = renderer->scene;
    double half = scene->panel.pixel_x_m / scene->panel.pitch_x_m / 2;
    /* The camera pixel's own width adds to the lens's blur. */
    double sigma = hypot(scene->blur, 0.29 / scene->pitch) * G_SQRT2;
    for (int step = 0; step <= SPOT_STEPS; step++) {
        for (int tap = 0; tap < SPOT_TAPS; tap++) {
            double distance = (double)step / SPOT_STEPS - 0.5 - (tap - 2);
            renderer->spot[step][tap] =
                (erf((distance + half) / sigma) - erf((distance - half) / sigma)) / 2;
        }
    }
    for (int i = 0; i < NOISE_COUNT; i++)
        renderer->noise[i] = gaussian(renderer->random);
    for (int i = 0; i <= CODE_STEPS; i++) {
        double light = (double)i / CODE_STEPS;
        renderer->codes[i] =
            lround(255 * (light < 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
    }
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        renderer->band_phase[pattern] = g_rand_double(renderer->random);
    renderer->band_rows = g_rand_double_range(renderer->random, 0.3, 1) * scene->panel.height;
}

static float band(const Renderer *renderer, int pattern, double row)
{
    const Scene *scene = renderer->scene;
    double depth =
        pattern == QC_PATTERN_ALL_ON ? scene->bands : fmax(scene->bands, scene->live_bands);
    double phase = row / renderer->band_rows + renderer->band_phase[pattern];
    return phase - floor(phase) < 0.5 ? 1 + depth : 1 - depth;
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
            load += light[y * width + x] / width;
        double row_gain = (1 - scene->row_droop * load) *
                          (scene->rolling_shutter ? 1 : band(renderer, pattern, y));
        for (int x = 0, i = y * width; x < width; x++, i++) {
            Lanes *cell = &renderer->light[(y + RIM) * renderer->stride + x + RIM];
            (*cell)[pattern] = light[i] * gains[i] * row_gain;
            (*cell)[TINT] = 1 - tint[i];
            if (pattern == QC_PATTERN_ALL_ON)
                truth[i] = (*cell)[pattern];
        }
    }
}

static void spread_halo(Renderer *renderer)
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

__attribute__((always_inline)) static inline void light_at(const Renderer *renderer, QcPoint at,
                                                           Lanes *light)
{
    const Scene *scene = renderer->scene;
    double x = at.x + RIM + 0.5, y = at.y + RIM + 0.5;
    *light = (Lanes){ 0 };
    if (!(x >= 2 && y >= 2 && x < renderer->stride - 2 && y < renderer->rows - 2))
        return;
    int column = x, row = y, reach = scene->blur > 0.3 ? 2 : 1;
    const float *across = renderer->spot[(int)((x - column) * SPOT_STEPS + 0.5)] + 2;
    const float *down = renderer->spot[(int)((y - row) * SPOT_STEPS + 0.5)] + 2;
    const Lanes *cell = &renderer->light[row * renderer->stride + column];
    Lanes direct = { 0 };
    for (int j = -reach; j <= reach; j++)
        for (int i = -reach; i <= reach; i++)
            direct += cell[j * renderer->stride + i] * (across[i] * down[j]);
    const Lanes *halo = &renderer->halo[(int)(y - 0.5) * renderer->stride + (int)(x - 0.5)];
    float right = x - 0.5 - (int)(x - 0.5), below = y - 0.5 - (int)(y - 0.5);
    Lanes upper = halo[0] + (halo[1] - halo[0]) * right;
    Lanes lower =
        halo[renderer->stride] + (halo[renderer->stride + 1] - halo[renderer->stride]) * right;
    *light =
        direct * (float)(1 - scene->halo) + (upper + (lower - upper) * below) * (float)scene->halo;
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

QC_VECTORISED static void expose_row(const Renderer *renderer, int y, guint32 state, Shots *shots)
{
    const Scene *scene = renderer->scene;
    Lanes shutter = { 1, 1, 1, 1, 1, 1 };
    for (int pattern = 0; pattern < QC_PATTERN_COUNT && scene->rolling_shutter; pattern++)
        shutter[pattern] = band(renderer, pattern, y / scene->pitch);
    /* Glare is white, and as strong against the glass's luminance as the scene says. */
    float white = 0.2126 * scene->colour[0] + 0.7152 * scene->colour[1] + 0.0722 * scene->colour[2];
    float per_electron = 1 / scene->electrons, read_noise = 9 * per_electron * per_electron;
    for (guint x = 0; x < scene->width; x++) {
        double radius2;
        QcPoint at =
            look(scene, renderer->cosine, renderer->sine, renderer->lens_reach, x, y, &radius2);
        Lanes light;
        light_at(renderer, at, &light);
        light *= shutter;
        float gain = scene->exposure * (1 - scene->vignette * MIN(radius2, 4)),
              glare = white * glare_at(scene, at);
        for (guint c = 0; c < scene->channels; c++) {
            float colour = scene->colour[c] * (c == 2 ? 1 - light[TINT] : 1);
            gsize index = ((gsize)y * scene->width + x) * scene->channels + c;
            Lanes value = (light * colour + glare) * gain,
                  spread = value * per_electron + read_noise;
            for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
                state = state * 1664525 + 1013904223;
                int step = (int)((value[pattern] +
                                  renderer->noise[state >> 18] * sqrtf(fabsf(spread[pattern]))) *
                                 CODE_STEPS);
                shots->images[pattern]->pixels[index] = renderer->codes[CLAMP(step, 0, CODE_STEPS)];
            }
        }
    }
}

static void add_hot_pixels(const Renderer *renderer, Shots *shots)
{
    const Scene *scene = renderer->scene;
    for (int k = 0; k < scene->hot_share * scene->width * scene->height; k++) {
        gsize index = (gsize)g_rand_int_range(renderer->random, 0, scene->width * scene->height) *
                      scene->channels;
        for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
            memset(shots->images[pattern]->pixels + index, 255, scene->channels);
    }
}

static void compress(QcImage **image, int quality)
{
    g_autoptr(GBytes) jpeg = qc_image_encode_jpeg(*image, quality);
    qc_image_unref(*image);
    *image = qc_image_decode("scene", jpeg, NULL);
}

Shots *scene_shoot(const Scene *scene, const Flaw *flaws, guint flaw_count)
{
    int width = scene->panel.width, height = scene->panel.height;
    g_autoptr(GRand) random = g_rand_new_with_seed(~scene->seed);
    g_autofree Lanes *planes = g_new0(Lanes, 2 * (width + 2 * RIM) * (height + 2 * RIM));
    g_autofree Renderer *renderer = g_new(Renderer, 1);
    *renderer = (Renderer){ scene,
                            random,
                            width + 2 * RIM,
                            height + 2 * RIM,
                            planes,
                            .cosine = cos(scene->angle),
                            .sine = sin(scene->angle),
                            .lens_reach = lens_reach(scene) };
    renderer->halo = planes + renderer->stride * renderer->rows;
    build_tables(renderer);

    g_autofree float *gains = g_new(float, width *height);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            gains[y * width + x] = (1 + scene->pixel_spread * gaussian(random)) *
                                   (1 + scene->slope.x * ((double)x / width - 0.5) +
                                    scene->slope.y * ((double)y / height - 0.5));
    Shots *shots = g_new0(Shots, 1);
    shots->truth = g_new(float, width *height);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        drive_pattern(renderer, pattern, flaws, flaw_count, gains, shots->truth);
        shots->images[pattern] = qc_image_new(scene->width, scene->height, scene->channels);
    }
    spread_halo(renderer);
    for (guint y = 0; y < scene->height; y++)
        expose_row(renderer, y, g_rand_int(random), shots);
    add_hot_pixels(renderer, shots);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        if (scene->jpeg_quality > 0)
            compress(&shots->images[pattern], scene->jpeg_quality);
        qc_pictures_add(&shots->pictures, pattern, shots->images[pattern]);
    }
    return shots;
}

void shots_free(Shots *shots)
{
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        qc_image_unref(shots->images[pattern]);
    g_free(shots->truth);
    g_free(shots);
}
