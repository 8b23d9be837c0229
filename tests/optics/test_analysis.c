/* The analysis against the tests' camera model. bench_optics_accuracy runs thousands of units. */
#include <math.h>

#include "common/image/image_file.h"
#include "tests/support/paths.h"
#include "tests/support/scene.h"
#include "tests_seq/optics/defects/evidence.h"
#include "tests_seq/optics/plane.h"

#define WIDE (&scene_panels[0])
#define SMALL (&scene_panels[3])

static Scene small_scene(guint channels)
{
    return scene_plain(SMALL, 480, 300, channels);
}

static QcAnalysis *analyse(const Scene *scene, const Flaw *flaws, guint count)
{
    g_autoptr(Shots) shots = scene_shoot(scene, flaws, count);
    g_autoptr(GError) error = NULL;
    QcAnalysis *analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    g_assert_no_error(error);
    return analysis;
}

/* Each flaw gives one defect, and there are no others. */
static void assert_finds(const Scene *scene, const Flaw *flaws, guint count)
{
    g_autoptr(QcAnalysis) analysis = analyse(scene, flaws, count);
    guint matched = 0;
    for (guint d = 0; d < analysis->defects->len; d++) {
        const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, d);
        g_test_message("seed %u: %s (%d, %d) %s", scene->seed, defect->kind_name, defect->x,
                       defect->y, defect->detail);
        for (guint f = 0; f < count; f++)
            matched |= flaw_matches(&flaws[f], defect) << f;
    }
    g_assert_cmpuint(matched, ==, (1U << count) - 1);
    g_assert_cmpuint(analysis->defects->len, ==, count);
}

static void assert_refused(const Scene *scene, const char *advice)
{
    g_autoptr(Shots) shots = scene_shoot(scene, NULL, 0);
    g_autoptr(GError) error = NULL;
    g_autoptr(QcAnalysis) analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    if (analysis && analysis->defects->len > 0)
        g_test_message("%s", g_array_index(analysis->defects, QcDefect, 0).detail);
    g_assert_null(analysis);
    gboolean faint = strstr(error->message, "too dark") != NULL;
    g_assert_error(error, QC_ERROR, (faint ? QC_ERROR_FAINT : QC_ERROR_CAMERA));
    g_test_message("%s", error->message);
    g_assert_nonnull(strstr(error->message, advice));
}

static void test_each_flaw_in_random_scenes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint unit = 0; unit < 2 * FLAW_COUNT; unit++) {
        const QcPanelSpec *panel =
            unit < FLAW_COUNT ? SMALL : &scene_panels[unit % SCENE_PANEL_COUNT];
        Scene scene = scene_random(panel, unit);
        scene_set_pitch(&scene, fmin(scene.pitch, unit < FLAW_COUNT ? 7 : 5));
        Flaw flaw = flaw_random(unit % FLAW_COUNT, panel, random);
        assert_finds(&scene, &flaw, flaw.kind != FLAW_NONE);
    }
}

static void test_dead_rim_does_not_move_the_grid(void)
{
    Scene scene = small_scene(1);
    const Flaw flaws[] = {
        { FLAW_DEAD_LINE, .y = 0 },
        { FLAW_DEAD_LINE, .y = 39 },
        { FLAW_DEAD_LINE, .x = 0, .column = TRUE },
        { FLAW_DEAD_LINE, .x = 71, .column = TRUE },
        { FLAW_DIM_PIXEL, 1, 1, .level = 0.5 },
        { FLAW_STUCK_PIXEL, 70, 38, .level = 1 },
    };
    assert_finds(&scene, flaws, G_N_ELEMENTS(flaws));
}

static void test_crossing_flaws_stay_apart(void)
{
    Scene scene = small_scene(3);
    const Flaw flaws[] = {
        { FLAW_BRIDGE, .y = 19 },
        { FLAW_DEAD_LINE, .x = 36, .column = TRUE },
        { FLAW_BROKEN_LINE, 30, 5, .variant = 1 },
        { FLAW_BLOTCH, 60, 39, .level = 0.4, .radius = 7 },
        { FLAW_DIM_PIXEL, 0, 39, .level = 0.5 },
        { FLAW_DIM_PIXEL, 37, 10 },
    };
    assert_finds(&scene, flaws, G_N_ELEMENTS(flaws));
}

static void test_every_kind_of_wrong_picture(void)
{
    static const struct {
        FlawKind kind;
        guint variants;
    } kinds[] = {
        { FLAW_SHIFT, 5 }, { FLAW_MIRROR, 3 }, { FLAW_INTERLEAVE, 4 }, { FLAW_RAM_NOISE, 4 }
    };
    Scene scene = small_scene(1);
    for (guint k = 0; k < G_N_ELEMENTS(kinds); k++)
        for (guint variant = 0; variant < kinds[k].variants; variant++)
            assert_finds(&scene, &(Flaw){ kinds[k].kind, .variant = variant }, 1);
}

static void test_limits_come_from_the_profile(void)
{
    Scene scene = small_scene(1);
    scene.blur = 0.25;
    scene.halo = 0.1;
    const Flaw faint[] = { { FLAW_DIM_PIXEL, 20, 20, .level = 0.8 },
                           { FLAW_STUCK_PIXEL, 40, 10, .level = 0.09 } };
    g_autoptr(QcAnalysis) analysis = analyse(&scene, faint, 2);
    g_assert_cmpuint(analysis->defects->len, ==, 0);
    scene.panel.dark_pixel = 0.86;
    scene.panel.glow_pixel = 0.07;
    assert_finds(&scene, faint, 2);
}

static void test_blotch_in_one_channel(void)
{
    Scene scene = small_scene(3);
    scene.blotch_tint = TRUE;
    assert_finds(&scene, &(Flaw){ FLAW_BLOTCH, 30, 39, .level = 0.3, .radius = 7 }, 1);
}

static void test_white_glare_on_blue_glass(void)
{
    Scene scene = small_scene(3);
    memcpy(scene.colour, (double[]){ 0.05, 0.25, 1 }, sizeof scene.colour);
    /* A quarter of the blue channel's light, in every channel. */
    scene.glare = 0.25 / 0.26;
    scene.glare_at = (QcPoint){ 30, 20 };
    assert_finds(&scene, &(Flaw){ FLAW_STUCK_PIXEL, 31, 19, .level = 0.5 }, 1);
}

static void test_many_hot_sensor_pixels(void)
{
    Scene scene = small_scene(1);
    scene.exposure = 0.2;
    scene.hot_share = 0.004;
    assert_finds(&scene, NULL, 0);
}

static void test_strong_bands_in_the_short_exposures(void)
{
    for (int rolling = 0; rolling < 2; rolling++) {
        Scene scene = small_scene(1);
        scene.live_bands = 0.2;
        scene.rolling_shutter = rolling;
        scene.angle = 0.08;
        assert_finds(&scene, &(Flaw){ FLAW_DIM_PIXEL, 9, 9, .level = 0.55 }, 1);
    }
}

static void test_grid_and_luminance_are_true(void)
{
    Scene scene = scene_plain(WIDE, 800, 480, 1);
    scene.angle = -0.085;
    scene.barrel = 0.015;
    scene.keystone = (QcPoint){ 0.04, -0.02 };
    scene.blur = 0.25;
    scene.halo = 0.1;
    scene.glare = 0.25;
    scene.vignette = 0;
    g_autoptr(Shots) shots =
        scene_shoot(&scene, &(Flaw){ FLAW_DIM_LINE, .y = 30, .level = 0.5 }, 1);
    g_autoptr(QcAnalysis) analysis = qc_analyse(WIDE, &shots->pictures, NULL);
    double squares = 0, typical = 0;
    g_autofree float *ratios = g_new(float, 128 * 64);
    for (int i = 0; i < 128 * 64; i++) {
        ratios[i] = analysis->luminance[i] / shots->truth[i];
        typical += ratios[i] / (128 * 64);
    }
    for (int y = 0; y < 64; y++) {
        for (int x = 0; x < 128; x++) {
            QcPoint at = qc_grid_map(&analysis->grid, x, y),
                    back = scene_display_position(&scene, at.x, at.y);
            g_assert_cmpfloat(hypot(back.x - x, back.y - y), <, 0.1);
            squares += pow(ratios[y * 128 + x] / typical - 1, 2) / (128 * 64);
        }
    }
    g_assert_cmpfloat(sqrt(squares), <, 0.03);
    g_assert_cmpfloat_with_epsilon(analysis->luminance[30 * 128 + 64] / analysis->lit_level, 0.5,
                                   0.06);
}

static void test_upside_down(void)
{
    Scene scene = small_scene(1);
    scene.angle += G_PI;
    Flaw flaw = { FLAW_DIM_PIXEL, 3, 4 };
    g_autoptr(Shots) shots = scene_shoot(&scene, &flaw, 1);
    g_autoptr(QcAnalysis) unwarned = qc_analyse(SMALL, &shots->pictures, NULL);
    g_assert_nonnull(strstr(g_array_index(unwarned->defects, QcDefect, 0).detail, "180"));
    shots->pictures.upside_down = TRUE;
    g_autoptr(QcAnalysis) analysis = qc_analyse(SMALL, &shots->pictures, NULL);
    g_assert_cmpuint(analysis->defects->len, ==, 1);
    g_assert_true(flaw_matches(&flaw, &g_array_index(analysis->defects, QcDefect, 0)));
}

static void test_flat_field_and_averaging(void)
{
    Scene scene = small_scene(1);
    scene.slope.x = 0.4;
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    g_autoptr(QcAnalysis) raw = qc_analyse(SMALL, &shots->pictures, NULL);
    g_assert_cmpfloat(raw->uniformity, <, 0.75);
    shots->pictures.flat = &(QcFlatField){ 4, 1, (const float[]){ 0.81F, 0.94F, 1.06F, 1.19F } };
    qc_pictures_add(&shots->pictures, QC_PATTERN_ALL_ON, shots->images[QC_PATTERN_ALL_ON]);
    g_autoptr(QcAnalysis) flat = qc_analyse(SMALL, &shots->pictures, NULL);
    g_assert_cmpfloat(flat->uniformity, >, 0.9);
    g_assert_cmpfloat_with_epsilon(flat->lit_level / raw->lit_level, 1, 0.03);
}

static void test_sights(void)
{
    Scene scene = small_scene(1);
    scene.glare = 0.25;
    scene.glare_reach = 4;
    scene.glare_at = (QcPoint){ 30, 20 };
    scene.glare_edged = TRUE;
    g_autoptr(QcAnalysis) dark = analyse(&scene, &(Flaw){ FLAW_NO_DISPLAY }, 1);
    g_assert_cmpint(dark->sight, ==, QC_SIGHT_NOTHING_LIT);
    g_autoptr(QcAnalysis) noise = analyse(&scene, &(Flaw){ FLAW_RAM_NOISE }, 1);
    g_assert_cmpint(noise->sight, ==, QC_SIGHT_UNCHANGING);
}

static void test_unusable_pictures_say_what_to_change(void)
{
    static const struct {
        gsize field;
        double value;
        const char *advice;
    } cases[] = {
        { offsetof(Scene, exposure), 1.3, "shorten the exposure" },
        { offsetof(Scene, exposure), 8, "shorten the exposure" },
        { offsetof(Scene, exposure), 0.015, "lengthen the exposure" },
        { offsetof(Scene, electrons), 30, "noisy" },
        { offsetof(Scene, blur), 0.45, "focus" },
        { offsetof(Scene, blur), 0.7, "focus" },
        { offsetof(Scene, blur), 1.2, "focus" },
        { offsetof(Scene, pitch), 3.8, "closer" },
        { offsetof(Scene, pitch), 1.7, "closer" },
        { offsetof(Scene, centre.x), 185, "cut off" },
        { offsetof(Scene, centre.x), 470, "cut off" },
        { offsetof(Scene, centre.y), 60, "cut off" },
        { offsetof(Scene, pitch), 11, "cut off" },
    };
    for (guint k = 0; k < G_N_ELEMENTS(cases); k++) {
        Scene scene = small_scene(1);
        G_STRUCT_MEMBER(double, &scene, cases[k].field) = cases[k].value;
        assert_refused(&scene, cases[k].advice);
    }
    Scene dazzled = small_scene(1);
    dazzled.exposure = 0.3;
    dazzled.glare = 1;
    assert_refused(&dazzled, "glare");
}

/* A stale or misnamed picture must never give a pass. */
static void test_no_picture_stands_in_for_another(void)
{
    Scene scene = small_scene(1);
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        for (int other = 0; other < QC_PATTERN_COUNT; other++) {
            QcPictures pictures = shots->pictures;
            pictures.frames[pattern][0] = shots->images[other];
            g_autoptr(QcAnalysis) analysis = qc_analyse(SMALL, &pictures, NULL);
            g_assert_cmpint(analysis && analysis->defects->len == 0, ==, pattern == other);
        }
    }
}

static void test_noise_of_any_size_never_passes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int round = 0; round < 24; round++) {
        guint width = g_rand_int_range(random, 1, 200), height = g_rand_int_range(random, 1, 200),
              channels = round % 2 ? 3 : 1;
        g_autoptr(GPtrArray) images =
            g_ptr_array_new_with_free_func((GDestroyNotify)qc_image_unref);
        QcPictures pictures = { 0 };
        for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
            QcImage *image = qc_image_new(width, height, channels);
            for (guint i = 0; i < width * height * channels && pattern != QC_PATTERN_ALL_OFF; i++)
                image->pixels[i] = g_rand_int_range(random, 0, 240);
            g_ptr_array_add(images, image);
            qc_pictures_add(&pictures, pattern, image);
        }
        g_autoptr(QcAnalysis) analysis = qc_analyse(SMALL, &pictures, NULL);
        g_assert_true(!analysis || analysis->defects->len > 0);
    }
}

static void test_evidence(void)
{
    Scene scene = small_scene(1);
    g_autoptr(Shots) shots = scene_shoot(&scene, &(Flaw){ FLAW_DIM_PIXEL, 50, 7 }, 1);
    g_autoptr(QcAnalysis) analysis = qc_analyse(SMALL, &shots->pictures, NULL);
    g_autoptr(GBytes) png =
        qc_evidence_annotate(analysis, shots->images[qc_evidence_pattern(analysis)]);
    g_autoptr(QcImage) annotated = qc_image_decode("annotated", png, NULL);
    QcPoint at = qc_evidence_position(50, 7);
    const guint8 *dead = annotated->pixels + 3 * ((gsize)at.y * annotated->width + (gsize)at.x);
    const guint8 *lit = dead + 3 * QC_EVIDENCE_SCALE, *ring = dead + 3 * QC_EVIDENCE_SCALE * 5 / 2;
    g_assert_cmpint(dead[1], <, lit[1] / 2);
    g_assert_cmpint(ring[0], >, 3 * ring[1]);

    g_autoptr(GBytes) full = qc_evidence_luminance_map(analysis, FALSE);
    g_autoptr(GBytes) compact = qc_evidence_luminance_map(analysis, TRUE);
    g_autoptr(QcImage) map = qc_image_decode("map", compact, NULL);
    g_assert_cmpuint(map->width * map->height, ==, 72 * 40);
    g_assert_cmpint(map->pixels[7 * 72 + 50], <=, 16);
    g_assert_cmpint(abs(map->pixels[20 * 72 + 36] - QC_MAP_LIT), <=, 16);
    g_assert_cmpuint(g_bytes_get_size(compact), <, g_bytes_get_size(full) / 2);
}

static int by_value(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static void test_quantile_is_that_of_the_sorted_values(void)
{
    enum { MOST = 200 };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int trial = 0; trial < 3000; trial++) {
        float values[MOST], sorted[MOST];
        int count = g_rand_int_range(random, 1, MOST + 1);
        for (int i = 0; i < count; i++) {
            double value = g_rand_double_range(random, -3, 3);
            sorted[i] = values[i] = trial % 3 == 0 ? round(value) : pow(value, trial % 3 * 30 - 29);
        }
        qsort(sorted, count, sizeof *sorted, by_value);
        double share = g_rand_int_range(random, 0, 11) / 10.0;
        g_assert_cmpfloat(qc_quantile(values, count, share), ==,
                          sorted[MIN((int)(share * count), count - 1)]);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/analysis/each-flaw-in-random-scenes", test_each_flaw_in_random_scenes);
    g_test_add_func("/analysis/dead-rim-does-not-move-the-grid",
                    test_dead_rim_does_not_move_the_grid);
    g_test_add_func("/analysis/crossing-flaws-stay-apart", test_crossing_flaws_stay_apart);
    g_test_add_func("/analysis/every-kind-of-wrong-picture", test_every_kind_of_wrong_picture);
    g_test_add_func("/analysis/limits-come-from-the-profile", test_limits_come_from_the_profile);
    g_test_add_func("/analysis/blotch-in-one-channel", test_blotch_in_one_channel);
    g_test_add_func("/analysis/many-hot-sensor-pixels", test_many_hot_sensor_pixels);
    g_test_add_func("/analysis/strong-bands-in-the-short-exposures",
                    test_strong_bands_in_the_short_exposures);
    g_test_add_func("/analysis/grid-and-luminance-are-true", test_grid_and_luminance_are_true);
    g_test_add_func("/analysis/upside-down", test_upside_down);
    g_test_add_func("/analysis/flat-field-and-averaging", test_flat_field_and_averaging);
    g_test_add_func("/analysis/sights", test_sights);
    g_test_add_func("/analysis/unusable-pictures-say-what-to-change",
                    test_unusable_pictures_say_what_to_change);
    g_test_add_func("/analysis/no-picture-stands-in-for-another",
                    test_no_picture_stands_in_for_another);
    g_test_add_func("/analysis/noise-of-any-size-never-passes",
                    test_noise_of_any_size_never_passes);
    g_test_add_func("/analysis/evidence", test_evidence);
    g_test_add_func("/analysis/white-glare-on-blue-glass", test_white_glare_on_blue_glass);
    g_test_add_func("/analysis/quantile-is-that-of-the-sorted-values",
                    test_quantile_is_that_of_the_sorted_values);
    return g_test_run();
}
