#include "tests/support/scene.h"

#include <math.h>

#define LIMITS 0.7, 0.25, 0.75, 8, 8, 0.14, 1.6, 0.12, 0.06, 0.85, 0.1, 0.7
const QcPanelSpec scene_panels[SCENE_PANEL_COUNT] = {
    { 128, 64, 170e-6, 170e-6, 154e-6, 154e-6, LIMITS },
    { 128, 64, 170e-6, 170e-6, 150e-6, 150e-6, LIMITS },
    { 128, 64, 230e-6, 230e-6, 210e-6, 210e-6, LIMITS },
    { 72, 40, 128e-6, 130e-6, 108e-6, 110e-6, LIMITS },
    { 128, 32, 175e-6, 175e-6, 159e-6, 159e-6, LIMITS },
};

static double up_to(GRand *random, double mild, double worst)
{
    return g_rand_int_range(random, 0, 4) == 0 ? worst
                                               : mild + g_rand_double(random) * (worst - mild);
}

static double either_way(GRand *random, double worst)
{
    double size = up_to(random, 0, worst);
    return g_rand_boolean(random) ? size : -size;
}

static QcPoint extent(const Scene *scene)
{
    double width = scene->panel.width * scene->pitch,
           height = (scene->panel.height + 4) * scene->pitch;
    double swell = 1.03 + fabs(scene->keystone.x) + fabs(scene->keystone.y);
    double cosine = fabs(cos(scene->angle)), sine = fabs(sin(scene->angle));
    return (QcPoint){ swell * (width * cosine + height * sine),
                      swell * (height * cosine + width * sine) };
}

void scene_set_pitch(Scene *scene, double pitch)
{
    scene->pitch = pitch;
    QcPoint size = extent(scene);
    scene->width = size.x + 40;
    scene->height = size.y + 40;
    scene->centre = scene->lens_centre = (QcPoint){ scene->width / 2.0, scene->height / 2.0 };
}

static void random_pose(Scene *scene, GRand *random)
{
    scene->pitch = 5 * pow(3, fmin(fmax(g_rand_double_range(random, -0.3, 1.05), 0), 1));
    scene->angle = g_rand_int_range(random, 0, 8) == 0 ? 0 : either_way(random, 5 * G_PI / 180);
    scene->keystone.x = either_way(random, 0.04);
    scene->keystone.y = either_way(random, 0.025);
    QcPoint size = extent(scene), room;
    room.x = 400 * pow(g_rand_double(random), 2);
    room.y = 300 * pow(g_rand_double(random), 2);
    scene->width = size.x + room.x + 1;
    scene->height = size.y + room.y + 1;
    scene->centre.x = size.x / 2 + room.x * g_rand_double(random);
    scene->centre.y = size.y / 2 + room.y * g_rand_double(random);
    scene->lens_centre = g_rand_boolean(random)
                             ? scene->centre
                             : (QcPoint){ scene->width / 2.0, scene->height / 2.0 };
    scene->barrel = up_to(random, -0.005, 0.015);
}

Scene scene_random(const QcPanelSpec *panel, guint32 seed)
{
    static const double colours[][3] = {
        { 1, 1, 1 }, { 0.8, 0.92, 1 }, { 0.05, 0.5, 1 }, { 0.1, 0.25, 1 }
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Scene scene = { *panel, seed };
    random_pose(&scene, random);
    scene.channels = g_rand_boolean(random) ? 3 : 1;
    scene.jpeg_quality = g_rand_boolean(random) ? (int)up_to(random, 98, 85) : 0;
    memcpy(scene.colour, colours[scene.channels == 3 ? g_rand_int_range(random, 0, 4) : 0],
           sizeof scene.colour);
    scene.vignette = up_to(random, 0, 0.08);
    scene.blur = up_to(random, 0.02, 0.25);
    scene.halo = up_to(random, 0, 0.12);
    scene.halo_reach = g_rand_double_range(random, 1, 6);
    scene.glare = g_rand_boolean(random) ? up_to(random, 0, 0.25) : 0.005;
    scene.glare_reach = 4 * pow(30, g_rand_double(random));
    scene.glare_at.x = g_rand_double(random) * panel->width;
    scene.glare_at.y = g_rand_double(random) * panel->height;
    scene.glare_edged = g_rand_int_range(random, 0, 4) == 0;
    scene.exposure = g_rand_double_range(random, 0.25, 0.85) / (1 + scene.glare);
    scene.electrons = 1500 * pow(10, g_rand_double(random));
    scene.hot_share = up_to(random, 0, 3e-4);
    scene.bands = up_to(random, 0, 0.03);
    scene.rolling_shutter = g_rand_boolean(random);
    scene.pixel_spread = 0.02;
    scene.row_droop = up_to(random, 0, 0.06);
    double slope = up_to(random, 0, 0.05), direction = g_rand_double(random) * 2 * G_PI;
    scene.slope = (QcPoint){ slope * cos(direction), slope * sin(direction) };
    return scene;
}

static gboolean one_in(GRand *random, int count)
{
    return g_rand_int_range(random, 0, count) == 0;
}

static void add_floor_conditions(Scene *scene, GRand *random)
{
    if (one_in(random, 3)) {
        double rise = up_to(random, 0.03, 0.1),
               direction = g_rand_int_range(random, 0, 8) * G_PI / 4;
        double reach = fabs(cos(direction)) + fabs(sin(direction));
        scene->blur = up_to(random, 0.15, 0.25) - rise / 2;
        scene->blur_slope =
            (QcPoint){ rise * cos(direction) / reach, rise * sin(direction) / reach };
    }
    if (one_in(random, 3)) {
        scene->bands = up_to(random, 0.04, 0.087);
        scene->band_duty = g_rand_double_range(random, 0.1, 0.9);
        scene->band_lean = g_rand_double_range(random, 0.5, 2);
    }
    if (one_in(random, 3))
        scene->row_droop = up_to(random, 0.06, 0.25);
    double apart = one_in(random, 4) ? up_to(random, 0.05, 0.5) : 0;
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
        scene->shifts[pattern] =
            (QcPoint){ either_way(random, apart / 2), either_way(random, apart / 2) };
    if (one_in(random, 5) && scene->panel.height == 64) {
        scene->panel.split_row = 16;
        scene->panel.split_gap = g_rand_int_range(random, 1, 3);
        memcpy(scene->first_colour, (double[]){ 1, 0.8, 0.03 }, sizeof scene->colour);
        memcpy(scene->colour,
               scene->channels == 3 ? (double[]){ 0.05, 0.45, 1 } : (double[]){ 0.45, 0.45, 0.45 },
               sizeof scene->colour);
    }
}

Scene scene_on_floor(const QcPanelSpec *panel, guint32 seed, double most_pitch)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed ^ 0x5bd1e995);
    Scene scene = scene_random(panel, seed);
    scene_set_pitch(&scene, 5 + (scene.pitch - 5) * (most_pitch - 5) / 10);
    add_floor_conditions(&scene, random);
    /* Set so that the brightest band of a sparse row is not clipped. */
    scene.exposure /= 1 + scene.bands;
    scene.side_light = g_rand_double_range(random, 0.005, 0.06);
    return scene;
}

Scene scene_in_bands(guint32 seed, double most_pitch, GRand *random)
{
    Scene scene = scene_on_floor(&scene_panels[3 + seed % 2], seed, most_pitch);
    scene.exposure /= scene.bands < 0.04 ? 1.06 : 1;
    scene.bands = 0.087;
    scene.band_duty = g_rand_double_range(random, 0.1, 0.9);
    scene.band_lean = g_rand_double_range(random, 0.5, 2);
    memset(scene.shifts, 0, sizeof scene.shifts);
    scene.channels = 1;
    scene.colour[0] = scene.colour[1] = scene.colour[2] = 1;
    return scene;
}

Speck speck_random(const QcPanelSpec *panel, GRand *random)
{
    double per_mm = 1e-3 / panel->pitch_x_m;
    Speck speck = { 0 };
    speck.at.x = g_rand_double_range(random, 2, panel->width - 3);
    speck.at.y = g_rand_double_range(random, 2, panel->height - 3);
    speck.length = g_rand_double_range(random, 0.1, 0.3) * per_mm;
    speck.width = fmax(speck.length * g_rand_double_range(random, 0.6, 1), 0.1 * per_mm);
    speck.angle = g_rand_double_range(random, 0, G_PI);
    speck.opacity = g_rand_double_range(random, 0.3, 1);
    speck.sheen = g_rand_double_range(random, 0.15, 0.6);
    if (one_in(random, 4)) {
        speck.fibre = TRUE;
        speck.length = g_rand_double_range(random, 0.8, 3) * per_mm;
        speck.width = g_rand_double_range(random, 0.03, 0.12) * per_mm;
        speck.bend = g_rand_boolean(random) ? g_rand_double_range(random, 0, 2) : 0;
    } else if (one_in(random, 12)) {
        speck.at = (QcPoint){ g_rand_boolean(random) ? 0 : panel->width,
                              g_rand_boolean(random) ? 0 : panel->height };
        speck.length = speck.width = g_rand_double_range(random, 3, 5) * per_mm;
        speck.opacity *= 0.6;
    }
    return speck;
}

Speck speck_on_pixel(const Flaw *flaw, GRand *random)
{
    Speck speck = { 0 };
    speck.at.x = flaw->x + g_rand_double_range(random, -0.3, 0.3);
    speck.at.y = flaw->y + g_rand_double_range(random, -0.3, 0.3);
    speck.length = g_rand_double_range(random, 0.7, 1.8);
    speck.width = speck.length * g_rand_double_range(random, 0.75, 1);
    speck.angle = g_rand_double_range(random, 0, G_PI);
    speck.opacity = flaw->kind == FLAW_NONE ? g_rand_double_range(random, 0, 0.2)
                                            : g_rand_double_range(random, 0.35, 0.7);
    speck.sheen = one_in(random, 4) ? g_rand_double_range(random, 1, 3)
                                    : g_rand_double_range(random, 0.15, 0.6);
    return speck;
}

QcPoint speck_size_mm(const Speck *speck, const QcPanelSpec *panel)
{
    double x = 1e3 * panel->pitch_x_m, y = 1e3 * panel->pitch_y_m;
    /* 1 where all of it runs along the rows, and -1 along the columns. */
    double level = cos(2 * speck->angle) * (speck->bend > 0 ? sin(speck->bend) / speck->bend : 1);
    return (QcPoint){ speck->length * (x + y + level * (x - y)) / 2,
                      speck->width * (x + y - level * (x - y)) / 2 };
}

Scene scene_plain(const QcPanelSpec *panel, guint width, guint height, guint channels)
{
    return (Scene){ *panel,
                    1,
                    width,
                    height,
                    channels,
                    .centre = { 0.51 * width, 0.49 * height },
                    .lens_centre = { width / 2.0, height / 2.0 },
                    .pitch = fmin(0.8 * width / panel->width, 15),
                    .angle = 0.02,
                    .keystone = { 0.01, 0.005 },
                    .barrel = 0.008,
                    .vignette = 0.04,
                    .blur = 0.15,
                    .halo = 0.04,
                    .halo_reach = 3,
                    .exposure = 0.6,
                    .colour = { 0.9, 0.95, 1 },
                    .electrons = 5000,
                    .hot_share = 2e-5,
                    .glare = 0.05,
                    .glare_reach = 30,
                    .bands = 0.015,
                    .pixel_spread = 0.02,
                    .row_droop = 0.04,
                    .slope = { 0.03, 0 } };
}
