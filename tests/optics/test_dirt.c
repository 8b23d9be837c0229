/* Dirt on the film: it fails no unit, hides no fault, and is sized. */
#include <math.h>

#include "common/image/image_file.h"
#include "tests/optics/scene_checks.h"
#include "tests/support/paths.h"
#include "tests_seq/optics/defects/evidence.h"

static const Flaw good = { FLAW_NONE };

static Scene dirty_scene(Speck speck)
{
    Scene scene = small_scene(1);
    scene.side_light = 0.03;
    scene.specks[scene.speck_count++] = speck;
    return scene;
}

static void assert_dirt(const Scene *scene, Flaw flaw)
{
    g_autoptr(QcAnalysis) analysis = analyse(scene, flaw);
    g_assert_cmpint(analysis->dirt, ==, QC_DIRT_SEEN);
}

static void test_dirt_alone_never_fails(void)
{
    const Speck specks[] = { { { 20, 10 }, 2, 1.5, .opacity = 0.9, .sheen = 0.3 },
                             { { 30, 20 }, 20, 0.7, .fibre = TRUE, .opacity = 1, .sheen = 0.3 },
                             { { 72, 0 }, 36, 36, .opacity = 0.4, .sheen = 0.1 } };
    for (guint k = 0; k < G_N_ELEMENTS(specks); k++) {
        Scene scene = dirty_scene(specks[k]);
        assert_dirt(&scene, good);
        assert_judged(&scene, (Flaw){ FLAW_DIM_PIXEL, 8, 33, .level = 0.5 });
        scene.side_light = 0;
        g_autoptr(QcAnalysis) unsure = analyse(&scene, good);
        g_assert_cmpuint(unsure->defects->len, >, 0);
        g_assert_cmpint(unsure->dirt, ==, QC_DIRT_POSSIBLE);
    }
}

static void test_dirt_hides_no_fault(void)
{
    Scene scene = dirty_scene((Speck){ { 20, 10 }, 0.8, 0.8, .opacity = 0.45, .sheen = 0.3 });
    scene.exposure = 0.4;
    scene.blur = 0.1;
    assert_dirt(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 20, 10, .level = 2 });
    assert_dirt(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 20, 10, .level = 0.2 });
    assert_judged(&scene, (Flaw){ FLAW_DEAD_LINE, .y = 10 });
    scene.specks[0].opacity = 0.1;
    assert_judged(&scene, good);
    assert_dirt(&scene, (Flaw){ FLAW_DIM_PIXEL, 20, 10 });
}

static void test_speck_on_the_rim_hides_no_fault(void)
{
    Scene scene = benchmark_scene(33968);
    scene.specks[scene.speck_count++] =
        (Speck){ { 127.3, 14.8 }, 0.664, 0.503, .opacity = 0.74, .sheen = 0.44 };
    assert_dirt(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 127, 15, .level = 2 });
}

static void test_speck_that_halves_a_bright_pixel(void)
{
    Scene scene = benchmark_scene(119072);
    scene.specks[scene.speck_count++] =
        (Speck){ { 97.3, 17.8 }, 1.436, 1.335, 2.19, .opacity = 0.534, .sheen = 0.24 };
    assert_dirt(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 97, 18, .level = 2 });
    scene.specks[0].opacity = 0.1;
    assert_judged(&scene, good);
    scene = dirty_scene((Speck){ { 0, 39 }, 1.5, 1.4, .opacity = 0.5, .sheen = 0.3 });
    scene.exposure = 0.4;
    assert_dirt(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 0, 39, .level = 2 });
}

/* Seeded specks of a pixel's size, in scenes of the small panel. */
static void test_no_speck_hides_a_bright_pixel(void)
{
    guint ignored = 0;
    for (guint32 seed = 0; seed < 24; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        Scene scene = scene_on_floor(SMALL, seed, 5.5);
        Flaw flaw = flaw_random(seed % 3 ? FLAW_BRIGHT_PIXEL : FLAW_NONE, SMALL, random);
        scene.specks[scene.speck_count++] = speck_on_pixel(&flaw, random);
        g_autoptr(QcAnalysis) analysis = analyse(&scene, flaw);
        g_assert_true(flaw.kind == FLAW_NONE
                          ? analysis->defects->len == 0 || analysis->dirt == QC_DIRT_SEEN
                          : analysis->defects->len > 0);
        ignored += analysis->defects->len == 0;
    }
    g_assert_cmpuint(ignored, >=, 6);
}

static void test_speck_that_fits_its_pixel(void)
{
    for (int clipped = FALSE; clipped <= TRUE; clipped++) {
        Scene scene = dirty_scene(
            (Speck){ { 20, 10 }, 1.15, 1.15, .opacity = 0.52, .sheen = clipped ? 2.5 : 0.3 });
        scene.exposure = 0.4;
        scene.blur = 0.2;
        assert_dirt(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 20, 10, .level = 2 });
    }
    Scene scene = dirty_scene((Speck){ { 30, 0 }, 1.5, 1.4, .opacity = 0.05, .sheen = 0.3 });
    assert_judged(&scene, good);
}

/* As bench_optics_accuracy --covered --most-pitch 6 draws this seed. */
static void test_clipped_speck_hides_no_bright_pixel(void)
{
    const guint32 seed = 950507;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    Scene scene =
        scene_on_floor(&scene_panels[g_rand_int_range(random, 0, SCENE_PANEL_COUNT)], seed, 6);
    Flaw flaw = flaw_random(FLAW_BRIGHT_PIXEL, &scene.panel, random);
    for (int more = g_rand_int_range(random, -5, 4); more > 0; more--)
        speck_random(&scene.panel, random);
    g_rand_boolean(random);
    scene.specks[scene.speck_count++] = speck_on_pixel(&flaw, random);
    g_assert_cmpfloat(scene.specks[0].sheen, >, 1);
    g_assert_cmpint(flaw.x, ==, 48);
    assert_dirt(&scene, flaw);
}

static void test_speck_beside_a_hot_site_is_seen(void)
{
    Scene scene = dirty_scene((Speck){ { 20, 10 }, 0.7, 0.7, .opacity = 1, .sheen = 0.16 });
    scene.blur = 0.22;
    scene.side_light = 0.06;
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    g_autoptr(QcAnalysis) before = analyse_shots(&scene, shots);
    QcPoint at = qc_grid_map(&before->grid, 21, 9.5);
    for (int k = 0; k <= QC_PATTERN_COUNT; k++)
        (k < QC_PATTERN_COUNT ? shots->images[k] : shots->glass)
            ->pixels[(int)at.y * scene.width + (int)at.x] = 255;
    g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
    g_assert_cmpint(analysis->dirt, ==, QC_DIRT_SEEN);
}

static void test_specks_on_every_rim_are_seen(void)
{
    const QcPoint places[] = { { -0.4, 9 }, { 71.4, 17 }, { 23, -0.4 }, { 48, 39.4 } };
    Scene scene = small_scene(1);
    scene.side_light = 0.03;
    for (guint k = 0; k < G_N_ELEMENTS(places); k++)
        scene.specks[scene.speck_count++] = (Speck){ places[k], 0.5, 0.5, .sheen = 0.3 };
    g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
    g_assert_cmpuint(analysis->glass->len, ==, G_N_ELEMENTS(places));
}

static void test_marks_are_sized_within_a_camera_pixel(void)
{
    const Speck specks[] = { { { 20, 10 }, 0.8, 0.8 },
                             { { 50.4, 30.2 }, 2.4, 1.5, 0.5 },
                             { { 30, 20 }, 16, 0.5, 1, TRUE },
                             { { 40, 15 }, 14, 0.8, 0.2, TRUE, 1.5 },
                             { { 40, 15 }, 9, 0.3, 0.9, TRUE, 1.9 },
                             { { 20.3, 10 }, 1.2, 1, .sheen = 2.5 } };
    for (guint k = 0; k < G_N_ELEMENTS(specks); k++) {
        Scene scene = dirty_scene(specks[k]);
        scene.specks[0].sheen = fmax(specks[k].sheen, 0.4);
        scene.hot_share = 3e-4;
        scene_set_pitch(&scene, 7);
        g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
        g_assert_cmpuint(analysis->glass->len, ==, 1);
        const QcGlassMark *mark = &g_array_index(analysis->glass, QcGlassMark, 0);
        double mm = SMALL->pitch_x_m * 1e3;
        g_assert_cmpint(mark->kind, ==, specks[k].fibre ? QC_GLASS_LINE : QC_GLASS_SPOT);
        g_assert_cmpfloat(hypot(mark->x - specks[k].at.x, mark->y - specks[k].at.y), <,
                          0.3 + specks[k].bend);
        g_assert_cmpfloat_with_epsilon(mark->length_mm, speck_size_mm(&specks[k], SMALL).x,
                                       mm / scene.pitch);
        g_assert_cmpfloat_with_epsilon(mark->width_mm, speck_size_mm(&specks[k], SMALL).y,
                                       mm / scene.pitch);
    }
}

static void test_long_fibres_and_oval_specks_are_sized(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint k = 0; k < 16; k++) {
        Speck speck = { { 36, 20 }, 1.6, 0.95, g_rand_double_range(random, 0, G_PI), .sheen = 0.3 };
        if (k % 2)
            speck = (Speck){ speck.at, 20, 0.3, speck.angle, TRUE, k % 4 - 1, .sheen = 0.3 };
        Scene scene = dirty_scene(speck);
        scene.seed = k;
        scene.blur = 0.25;
        g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
        const QcGlassMark *mark = &g_array_index(analysis->glass, QcGlassMark, 0);
        double mm = SMALL->pitch_x_m * 1e3;
        g_assert_cmpuint(analysis->glass->len, ==, 1);
        g_assert_cmpfloat_with_epsilon(mark->length_mm, speck_size_mm(&speck, SMALL).x,
                                       mm / scene.pitch);
        g_assert_cmpfloat_with_epsilon(mark->width_mm, speck_size_mm(&speck, SMALL).y,
                                       mm / scene.pitch);
    }
}

static void test_glare_is_no_mark_and_a_white_picture_is_refused(void)
{
    Scene scene = small_scene(3);
    scene.side_light = 0.02;
    scene.glare = 0.25;
    scene.glare_reach = 6;
    scene.glare_at = (QcPoint){ 30, 20 };
    scene.glare_edged = TRUE;
    scene.jpeg_quality = 85;
    scene.hot_share = 3e-4;
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
    g_assert_cmpuint(analysis->glass->len, ==, 0);
    memset(shots->glass->pixels, 255, (gsize)3 * scene.width * scene.height);
    assert_cause(&scene, shots, "clipped");
}

/* A fibre along an edge of glare, a faint pull-tab under glare, and a speck that darkens one of the
 * places where the halo is measured. */
static void test_dirt_in_stray_light_fails_no_unit(void)
{
    const struct {
        guint32 seed;
        Speck speck;
    } units[] = {
        { 1206162, { { 2.4, 29.7 }, 18.6, 0.4, 2.82, TRUE, .opacity = 0.63, .sheen = 0.23 } },
        { 905987, { { 128, 64 }, 21.1, 21.1, .opacity = 0.41, .sheen = 0.16 } },
        { 1207890, { { 4.1, 7.3 }, 1.4, 1.2, 1.54, .opacity = 0.51, .sheen = 0.54 } },
    };
    for (guint k = 0; k < G_N_ELEMENTS(units); k++) {
        Scene scene = benchmark_scene(units[k].seed);
        scene.specks[scene.speck_count++] = units[k].speck;
        g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
        g_assert_true(analysis->defects->len == 0 || analysis->dirt == QC_DIRT_SEEN);
    }
}

static void test_dirt_is_ringed(void)
{
    Scene scene = dirty_scene((Speck){ { 20, 10 }, 1, 1, .opacity = 1, .sheen = 0.3 });
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
    g_autoptr(GBytes) lit = qc_evidence_annotate(analysis, shots->images[QC_PATTERN_ALL_ON]);
    g_autoptr(GBytes) side_lit = qc_evidence_annotate_glass(analysis, shots->glass);
    for (int k = 0; k < 2; k++) {
        g_autoptr(QcImage) picture = qc_image_decode("evidence", k ? side_lit : lit, NULL);
        QcPoint at = qc_evidence_position(20 + 2.5, 10);
        const guint8 *ring = picture->pixels + 3 * ((gsize)at.y * picture->width + (gsize)at.x);
        g_assert_cmpint(ring[0], >, 200);
        g_assert_cmpint(ring[2], <, 50);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/dirt/dirt-alone-never-fails", test_dirt_alone_never_fails);
    g_test_add_func("/dirt/dirt-hides-no-fault", test_dirt_hides_no_fault);
    g_test_add_func("/dirt/speck-on-the-rim-hides-no-fault", test_speck_on_the_rim_hides_no_fault);
    g_test_add_func("/dirt/speck-that-halves-a-bright-pixel",
                    test_speck_that_halves_a_bright_pixel);
    g_test_add_func("/dirt/no-speck-hides-a-bright-pixel", test_no_speck_hides_a_bright_pixel);
    g_test_add_func("/dirt/speck-that-fits-its-pixel", test_speck_that_fits_its_pixel);
    g_test_add_func("/dirt/speck-beside-a-hot-site-is-seen", test_speck_beside_a_hot_site_is_seen);
    g_test_add_func("/dirt/specks-on-every-rim-are-seen", test_specks_on_every_rim_are_seen);
    g_test_add_func("/dirt/marks-are-sized-within-a-camera-pixel",
                    test_marks_are_sized_within_a_camera_pixel);
    g_test_add_func("/dirt/glare-is-no-mark-and-a-white-picture-is-refused",
                    test_glare_is_no_mark_and_a_white_picture_is_refused);
    g_test_add_func("/dirt/dirt-is-ringed", test_dirt_is_ringed);
    g_test_add_func("/dirt/clipped-speck-hides-no-bright-pixel",
                    test_clipped_speck_hides_no_bright_pixel);
    g_test_add_func("/dirt/dirt-in-stray-light-fails-no-unit",
                    test_dirt_in_stray_light_fails_no_unit);
    g_test_add_func("/dirt/long-fibres-and-oval-specks-are-sized",
                    test_long_fibres_and_oval_specks_are_sized);
    return g_test_run();
}
