/* The analysis under the factory floor's conditions, and the faint faults. bench_optics_accuracy
 * mixes them over thousands of units. */
#include <math.h>

#include "common/image/image_file.h"
#include "tests/support/paths.h"
#include "tests/support/scene.h"
#include "tests_seq/optics/defects/evidence.h"

#define SMALL (&scene_panels[3])

static Scene small_scene(guint channels)
{
    Scene scene = scene_plain(SMALL, 480, 300, channels);
    scene_set_pitch(&scene, 5.4);
    return scene;
}

static QcAnalysis *analyse_shots(const Scene *scene, const Shots *shots)
{
    g_autoptr(GError) error = NULL;
    QcAnalysis *analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    g_assert_no_error(error);
    for (guint k = 0; k < analysis->defects->len; k++)
        g_test_message("seed %u: %s", scene->seed,
                       g_array_index(analysis->defects, QcDefect, k).detail);
    return analysis;
}

static QcAnalysis *analyse(const Scene *scene, Flaw flaw)
{
    g_autoptr(Shots) shots = scene_shoot(scene, &flaw, 1);
    return analyse_shots(scene, shots);
}

/* Returns the defect's contrast. */
static double assert_only(const QcAnalysis *analysis, Flaw flaw)
{
    g_assert_cmpint(analysis->dirt, !=, QC_DIRT_SEEN);
    g_assert_cmpuint(analysis->defects->len, ==, flaw.kind != FLAW_NONE);
    if (flaw.kind == FLAW_NONE)
        return 0;
    const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, 0);
    g_assert_true(flaw_matches(&flaw, defect));
    return defect->contrast;
}

static double assert_judged(const Scene *scene, Flaw flaw)
{
    g_autoptr(QcAnalysis) analysis = analyse(scene, flaw);
    return assert_only(analysis, flaw);
}

static void assert_cause(const Scene *scene, const Shots *shots, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcAnalysis) analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    if (analysis && analysis->defects->len > 0)
        g_test_message("angle %g: %s", scene->angle,
                       g_array_index(analysis->defects, QcDefect, 0).detail);
    g_assert_null(analysis);
    g_assert_cmpstr(qc_error_cause(error), ==, cause);
}

static const Flaw good = { FLAW_NONE }, half_pixel = { FLAW_DIM_PIXEL, 50, 7, .level = 0.5 };

static const struct {
    Flaw flaw;
    double contrast;
    gsize limit;
    double lenient;
} faint[] = {
#define LIMIT(member) offsetof(QcPanelSpec, member)
    { { FLAW_FAINT_LINE, .y = 0, .level = 0.8 }, -0.2, LIMIT(line_contrast), 0.27 },
    { { FLAW_BRIGHT_LINE, 30, .column = TRUE, .level = 1.2 }, 0.2, LIMIT(line_contrast), 0.27 },
    { { FLAW_BRIGHT_PIXEL, 71, 5, .level = 2 }, 1, LIMIT(bright_pixel), 2.5 },
    { { FLAW_GLOWING_PIXEL, 9, 39, .level = 0.2 }, 0.2, LIMIT(glow_pixel), 0.24 },
    { { FLAW_GLOWING_LINE, .y = 12, .level = 0.1 }, 0.1, LIMIT(glow_line), 0.13 },
    { { FLAW_CLUSTER, 40, 20, .level = 0.76, .radius = 1 }, -0.24, LIMIT(dim_cluster), 0.7 },
    { { FLAW_BURN_IN, 30, 20, .level = 0.85, .radius = 7, .variant = 1 }, -0.15, 0 },
    { { FLAW_SHRUNK_EDGE, .level = 0.5, .variant = 2 }, -0.5, LIMIT(edge_pixel), 0.3 },
    { { FLAW_FLICKERING_ROW, .y = 1, .variant = 3 }, -1, 0 },
    { { FLAW_FLICKERING_ROW, .y = 22, .variant = 1 }, -1, 0 },
};

static void test_faint_faults_have_their_contrast_and_limit(void)
{
    for (guint k = 0; k < G_N_ELEMENTS(faint); k++) {
        Scene scene = small_scene(1);
        scene.exposure = 0.4;
        scene.blur = 0.1;
        g_autoptr(Shots) shots = scene_shoot(&scene, &faint[k].flaw, 1);
        g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
        g_assert_cmpfloat_with_epsilon(assert_only(analysis, faint[k].flaw), faint[k].contrast,
                                       0.2 * fabs(faint[k].contrast));
        if (faint[k].limit == 0)
            continue;
        G_STRUCT_MEMBER(double, &scene.panel, faint[k].limit) = faint[k].lenient;
        scene.panel.line_contrast += faint[k].flaw.kind == FLAW_SHRUNK_EDGE;
        scene.panel.dark_pixel -= 0.2 * (faint[k].flaw.kind == FLAW_SHRUNK_EDGE);
        g_autoptr(QcAnalysis) lenient = analyse_shots(&scene, shots);
        assert_only(lenient, good);
    }
}

static void test_passed_units_keep_their_worst_contrast(void)
{
    Scene scene = small_scene(1);
    g_autoptr(QcAnalysis) even = analyse(&scene, good);
    g_assert_cmpfloat(even->worst_contrast, <, 0.05);
    const Flaw flaws[] = { { FLAW_FAINT_LINE, .y = 9, .level = 0.9 },
                           { FLAW_BURN_IN, 30, 20, .level = 0.935, .radius = 8 },
                           { FLAW_DIM_PIXEL, 5, 5, .level = 0.77 } };
    for (guint k = 0; k < G_N_ELEMENTS(flaws); k++) {
        g_autoptr(QcAnalysis) analysis = analyse(&scene, flaws[k]);
        assert_only(analysis, good);
        g_assert_cmpfloat_with_epsilon(analysis->worst_contrast, 1 - flaws[k].level, 0.035);
    }
}

static void test_clipping_does_not_hide_a_bright_pixel(void)
{
    Scene scene = small_scene(1);
    scene.exposure = 0.85;
    g_assert_cmpfloat(assert_judged(&scene, (Flaw){ FLAW_BRIGHT_PIXEL, 20, 20, .level = 2 }), >,
                      0.6);
}

static void test_burn_in_over_half_of_the_panel(void)
{
    Scene scene = small_scene(1);
    g_autoptr(QcAnalysis) analysis =
        analyse(&scene, (Flaw){ FLAW_BURN_IN, 71, 39, .level = 0.85, .radius = 24, .variant = 1 });
    g_assert_cmpuint(analysis->defects->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(g_array_index(analysis->defects, QcDefect, 0).contrast, -0.15,
                                   0.04);
}

static void test_uneven_blur(void)
{
    Scene scene = small_scene(1);
    scene.blur = 0.2;
    scene.blur_slope.x = 0.1;
    g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
    assert_only(analysis, good);
    g_assert_cmpfloat(analysis->uniformity, >, 0.88);
    scene.blur = 0.33;
    scene.blur_slope.x = 0.36;
    g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
    assert_cause(&scene, shots, "blurred");
}

static void test_strong_bands_and_a_heavy_load(void)
{
    for (guint seed = 1; seed <= 6; seed++) {
        Scene scene = small_scene(1);
        scene.seed = seed;
        scene.bands = 0.087;
        scene.vignette = 0.08;
        scene.row_droop = 0.25;
        scene.rolling_shutter = seed % 2;
        scene.angle = 0.07;
        scene_set_pitch(&scene, scene.pitch);
        g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
        assert_only(analysis, good);
        g_assert_cmpfloat(analysis->uniformity, >, 0.85);
        assert_judged(&scene, (Flaw){ FLAW_BRIGHT_LINE, .y = 5 * seed, .level = 1.2 });
    }
}

static void test_pictures_that_lie_apart(void)
{
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        Scene scene = small_scene(1);
        scene.shifts[pattern] = (QcPoint){ 0.5, pattern % 2 ? 0.5 : -0.35 };
        assert_judged(&scene, half_pixel);
        scene.shifts[pattern] = (QcPoint){ 4, 2 + pattern % 2 * 0.4 };
        g_autoptr(Shots) shots = scene_shoot(&scene, NULL, 0);
        if (pattern != QC_PATTERN_ALL_OFF)
            assert_cause(&scene, shots, "moved");
    }
}

static void test_second_panel(void)
{
    const QcPoint places[] = { { 80, 0 }, { 20, 48 }, { -110, 0 } };
    for (guint k = 0; k < G_N_ELEMENTS(places); k++) {
        Scene scene = small_scene(1);
        scene.width += 450;
        scene.height += places[k].y > 0 ? 270 : 0;
        scene.centre.x += places[k].x < 0 ? 450 : 0;
        scene.barrel = scene.keystone.x = scene.keystone.y = 0;
        scene.second_panel = places[k];
        g_autoptr(Shots) shots = scene_shoot(&scene, &half_pixel, 1);
        assert_cause(&scene, shots, "two_panels");
        shots->pictures.view.region =
            (QcRegion){ scene.centre.x - 205, scene.centre.y - 120, 410, 240 };
        g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
        assert_only(analysis, half_pixel);
        g_assert_cmpfloat_with_epsilon(qc_grid_map(&analysis->grid, 35.5, 19.5).x, scene.centre.x,
                                       1);
        shots->pictures.view.region.x = scene.width;
        assert_cause(&scene, shots, "region");
    }
}

static void test_turned_panel(void)
{
    const int degrees[] = { 90, 270, 45, 20, -20 };
    for (guint k = 0; k < G_N_ELEMENTS(degrees); k++) {
        Scene scene = small_scene(1);
        scene.angle = degrees[k] * G_PI / 180;
        scene_set_pitch(&scene, scene.pitch);
        g_autoptr(Shots) shots = scene_shoot(&scene, &half_pixel, 1);
        if (degrees[k] > 20)
            assert_cause(&scene, shots, "rotated");
        if (degrees[k] == 45)
            continue;
        shots->pictures.view.quarter_turns = MAX(degrees[k], 0) / 90;
        g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
        assert_only(analysis, half_pixel);
    }
}

static void test_two_colours(void)
{
    const Flaw flaws[] = { good,
                           { FLAW_DEAD_LINE, 9, .column = TRUE },
                           { FLAW_FAINT_LINE, .y = 16, .level = 0.8 },
                           { FLAW_DIM_PIXEL, 30, 15, .level = 0.5 },
                           { FLAW_GLOWING_PIXEL, 30, 16, .level = 0.2 } };
    for (guint k = 0; k < G_N_ELEMENTS(flaws); k++) {
        Scene scene = small_scene(3);
        scene.panel.split_row = 16;
        scene.panel.split_gap = 1 + k % 2;
        memcpy(scene.first_colour, (double[]){ 1, 0.8, 0.03 }, sizeof scene.colour);
        memcpy(scene.colour, (double[]){ 0.03, 0.25, 1 }, sizeof scene.colour);
        assert_judged(&scene, flaws[k]);
    }
}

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

/* The scene that bench_optics_accuracy --most-pitch 6 has for this seed. */
static Scene benchmark_scene(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    return scene_on_floor(&scene_panels[g_rand_int_range(random, 0, SCENE_PANEL_COUNT)], seed, 6);
}

static void test_edge_of_glare_does_not_misplace_all_off(void)
{
    Scene scene = benchmark_scene(31619);
    g_assert_true(scene.glare_edged);
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 1, 6, .level = 0.2 });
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

/* They lie alike in three pictures; begin in the last rows; and begin in a corner. */
static void test_slanted_bands_that_few_pixels_show(void)
{
    const guint32 seeds[] = { 35007, 35916, 100228 };
    for (guint k = 0; k < G_N_ELEMENTS(seeds); k++) {
        Scene scene = benchmark_scene(seeds[k]);
        g_assert_true(scene.rolling_shutter);
        assert_judged(&scene, good);
    }
}

static void test_marks_are_sized_within_a_camera_pixel(void)
{
    const Speck specks[] = { { { 20, 10 }, 0.8, 0.8 },
                             { { 50.4, 30.2 }, 2.4, 1.5, 0.5 },
                             { { 30, 20 }, 16, 0.5, 1, TRUE },
                             { { 40, 15 }, 14, 0.8, 0.2, TRUE, 1.5 } };
    for (guint k = 0; k < G_N_ELEMENTS(specks); k++) {
        Scene scene = dirty_scene(specks[k]);
        scene.specks[0].sheen = 0.4;
        scene.hot_share = 3e-4;
        scene_set_pitch(&scene, 7);
        g_autoptr(QcAnalysis) analysis = analyse(&scene, good);
        g_assert_cmpuint(analysis->glass->len, ==, 1);
        const QcGlassMark *mark = &g_array_index(analysis->glass, QcGlassMark, 0);
        double mm = SMALL->pitch_x_m * 1e3;
        g_assert_cmpint(mark->kind, ==, specks[k].fibre ? QC_GLASS_LINE : QC_GLASS_SPOT);
        g_assert_cmpfloat(hypot(mark->x - specks[k].at.x, mark->y - specks[k].at.y), <,
                          0.3 + specks[k].bend);
        g_assert_cmpfloat_with_epsilon(mark->length_mm, specks[k].length * mm, mm / scene.pitch);
        g_assert_cmpfloat_with_epsilon(mark->width_mm, specks[k].width * mm, mm / scene.pitch);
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
    g_test_add_func("/floor/faint-faults-have-their-contrast-and-limit",
                    test_faint_faults_have_their_contrast_and_limit);
    g_test_add_func("/floor/passed-units-keep-their-worst-contrast",
                    test_passed_units_keep_their_worst_contrast);
    g_test_add_func("/floor/clipping-does-not-hide-a-bright-pixel",
                    test_clipping_does_not_hide_a_bright_pixel);
    g_test_add_func("/floor/burn-in-over-half-of-the-panel", test_burn_in_over_half_of_the_panel);
    g_test_add_func("/floor/uneven-blur", test_uneven_blur);
    g_test_add_func("/floor/strong-bands-and-a-heavy-load", test_strong_bands_and_a_heavy_load);
    g_test_add_func("/floor/pictures-that-lie-apart", test_pictures_that_lie_apart);
    g_test_add_func("/floor/second-panel", test_second_panel);
    g_test_add_func("/floor/turned-panel", test_turned_panel);
    g_test_add_func("/floor/two-colours", test_two_colours);
    g_test_add_func("/floor/dirt-alone-never-fails", test_dirt_alone_never_fails);
    g_test_add_func("/floor/dirt-hides-no-fault", test_dirt_hides_no_fault);
    g_test_add_func("/floor/edge-of-glare-does-not-misplace-all-off",
                    test_edge_of_glare_does_not_misplace_all_off);
    g_test_add_func("/floor/speck-on-the-rim-hides-no-fault", test_speck_on_the_rim_hides_no_fault);
    g_test_add_func("/floor/speck-that-halves-a-bright-pixel",
                    test_speck_that_halves_a_bright_pixel);
    g_test_add_func("/floor/specks-on-every-rim-are-seen", test_specks_on_every_rim_are_seen);
    g_test_add_func("/floor/slanted-bands-that-few-pixels-show",
                    test_slanted_bands_that_few_pixels_show);
    g_test_add_func("/floor/marks-are-sized-within-a-camera-pixel",
                    test_marks_are_sized_within_a_camera_pixel);
    g_test_add_func("/floor/glare-is-no-mark-and-a-white-picture-is-refused",
                    test_glare_is_no_mark_and_a_white_picture_is_refused);
    g_test_add_func("/floor/dirt-is-ringed", test_dirt_is_ringed);
    return g_test_run();
}
