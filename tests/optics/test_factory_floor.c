/* The analysis under the factory floor's conditions, and the faint faults. bench_optics_accuracy
 * mixes them over thousands of units. */
#include <math.h>

#include "tests/optics/scene_checks.h"
#include "tests/support/paths.h"
#include "tests_seq/optics/photo/compare.h"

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

static void test_edge_of_glare_does_not_misplace_all_off(void)
{
    Scene scene = benchmark_scene(31619);
    g_assert_true(scene.glare_edged);
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 1, 6, .level = 0.2 });
}

static void test_small_glare_does_not_misplace_all_off(void)
{
    Scene scene = benchmark_scene(504494);
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 0, 26, .level = 0.2 });
    scene = benchmark_scene(904819);
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 56, 63, .level = 0.2 });
}

static void test_glow_that_all_off_shows_by_half(void)
{
    Scene scene = benchmark_scene(4102344);
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 7, 10, .level = 0.2 });
}

static void test_glow_beside_an_edge_of_glare(void)
{
    Scene scene = benchmark_scene(97002084);
    g_autoptr(QcAnalysis) analysis =
        analyse(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 127, 11, .level = 0.2 });
    g_assert_cmpuint(analysis->defects->len, ==, 1);
}

static void test_glow_between_glare_and_the_rim(void)
{
    Scene scene = benchmark_scene(97002047);
    scene.side_light = 0;
    assert_judged(&scene, (Flaw){ FLAW_GLOWING_PIXEL, 0, 32, .level = 0.2 });
    assert_judged(&scene, good);
}

/* Two have a noisy pixel right at the edge, and one the glare's tip just over the colours' split.
 */
static void test_edge_of_glare_is_no_glow(void)
{
    const guint32 seeds[] = { 1205606, 1206454, 1205374 };
    for (guint k = 0; k < G_N_ELEMENTS(seeds); k++) {
        Scene scene = benchmark_scene(seeds[k]);
        assert_judged(&scene, good);
    }
}

/* As the ripple of a coarse JPEG leaves it, and as a pixel that is really as dim does. */
static void test_one_dim_reading_is_no_darker_pixel(void)
{
    Scene scene = small_scene(1);
    Flaw dim = { FLAW_DIM_PIXEL, 26, 22, .level = 0.63 };
    g_autoptr(Shots) even = scene_shoot(&scene, NULL, 0);
    g_autoptr(Shots) faulty = scene_shoot(&scene, &dim, 1);
    even->pictures.frames[QC_PATTERN_ALL_ON][0] = faulty->images[QC_PATTERN_ALL_ON];
    assert_judged(&scene, dim);
    g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, even);
    assert_only(analysis, good);
}

static void test_all_on_is_placed_in_poor_light(void)
{
    Scene scene = benchmark_scene(1206108);
    assert_judged(&scene, good);
}

static void test_bands_do_not_cancel_a_bright_row(void)
{
    Scene scene = benchmark_scene(504992);
    assert_judged(&scene, (Flaw){ FLAW_BRIGHT_LINE, .y = 18, .level = 1.2 });
    scene = benchmark_scene(901267);
    assert_judged(&scene, (Flaw){ FLAW_BRIGHT_LINE, .y = 0, .level = 1.2 });
}

/* Columns that were scanned once less are 16 % darker, elsewhere in each picture. */
static void add_column_bands(const Scene *scene, Shots *shots)
{
    for (guint i = 0; i < scene->width * scene->height; i++) {
        guint y = i / scene->width;
        int column = lround(scene_display_position(scene, i % scene->width, y).x) + 100;
        for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++)
            if ((column + 7 * pattern) % 31 < 12)
                shots->images[pattern]->pixels[i] =
                    lround(0.924 * shots->images[pattern]->pixels[i]);
    }
}

static void test_bands_of_a_column_scan(void)
{
    const Flaw flaws[] = { good,
                           { FLAW_FAINT_LINE, 30, .column = TRUE, .level = 0.8 },
                           { FLAW_FAINT_LINE, .y = 0, .level = 0.8 },
                           { FLAW_BURN_IN, 30, 20, .level = 0.85, .radius = 7 } };
    for (guint k = 0; k < G_N_ELEMENTS(flaws); k++) {
        Scene scene = small_scene(1);
        scene.bands = 0;
        g_autoptr(Shots) shots = scene_shoot(&scene, &flaws[k], 1);
        add_column_bands(&scene, shots);
        g_autoptr(QcAnalysis) by_rows = analyse_shots(&scene, shots);
        g_assert_cmpuint(by_rows->defects->len, >, 0);
        shots->pictures.scans_columns = TRUE;
        g_autoptr(QcAnalysis) analysis = analyse_shots(&scene, shots);
        assert_only(analysis, flaws[k]);
    }
}

static void test_compare_knows_two_colours(void)
{
    const Flaw flaws[] = { good, good, { FLAW_DEAD_LINE, .y = 16 }, { FLAW_DEAD_LINE, .y = 15 } };
    for (guint k = 0; k < G_N_ELEMENTS(flaws); k++) {
        Scene scene = small_scene(3);
        scene.panel.split_row = 16;
        scene.panel.split_gap = 1 + k % 2;
        memcpy(scene.first_colour, (double[]){ 1, 0.8, 0.03 }, sizeof scene.colour);
        memcpy(scene.colour, (double[]){ 0.03, 0.25, 1 }, sizeof scene.colour);
        g_autoptr(Shots) shots = scene_shoot(&scene, &flaws[k], 1);
        g_autoptr(QcAnalysis) truth = analyse_shots(&scene, shots);
        QcPoint corners[4], rough[4], fitted[4];
        qc_grid_corners(&truth->grid, SMALL->width, SMALL->height, corners);
        for (int c = 0; c < 4; c++)
            rough[c] =
                (QcPoint){ corners[c].x + (c % 3 ? 12 : -9), corners[c].y + (c % 2 ? -11 : 8) };
        g_autoptr(QcImage) marker = qc_pattern_draw(QC_PATTERN_MARKER, &scene.panel);
        g_autoptr(QcAnalysis) analysis =
            qc_compare(&scene.panel, marker, shots->images[QC_PATTERN_MARKER], rough, NULL);
        g_assert_nonnull(analysis);
        assert_only(analysis, flaws[k]);
        g_assert_true(flaws[k].kind != FLAW_NONE || analysis->mismatched_pixels <= 2);
        qc_grid_corners(&analysis->grid, SMALL->width, SMALL->height, fitted);
        for (int c = 0; c < 4; c++)
            g_assert_cmpfloat(hypot(fitted[c].x - corners[c].x, fitted[c].y - corners[c].y), <,
                              1.5);
    }
}

/* They lie alike in three pictures; begin in the last rows; begin in a corner; and lie alike in all
 * four. */
static void test_slanted_bands_that_few_pixels_show(void)
{
    const guint32 seeds[] = { 35007, 35916, 100228, 505119, 505684, 110053 };
    for (guint k = 0; k < G_N_ELEMENTS(seeds); k++) {
        Scene scene = benchmark_scene(seeds[k]);
        g_assert_true(scene.rolling_shutter);
        assert_judged(&scene, good);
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
    g_test_add_func("/floor/edge-of-glare-does-not-misplace-all-off",
                    test_edge_of_glare_does_not_misplace_all_off);
    g_test_add_func("/floor/slanted-bands-that-few-pixels-show",
                    test_slanted_bands_that_few_pixels_show);
    g_test_add_func("/floor/small-glare-does-not-misplace-all-off",
                    test_small_glare_does_not_misplace_all_off);
    g_test_add_func("/floor/bands-do-not-cancel-a-bright-row",
                    test_bands_do_not_cancel_a_bright_row);
    g_test_add_func("/floor/bands-of-a-column-scan", test_bands_of_a_column_scan);
    g_test_add_func("/floor/compare-knows-two-colours", test_compare_knows_two_colours);
    g_test_add_func("/floor/glow-beside-an-edge-of-glare", test_glow_beside_an_edge_of_glare);
    g_test_add_func("/floor/glow-between-glare-and-the-rim", test_glow_between_glare_and_the_rim);
    g_test_add_func("/floor/edge-of-glare-is-no-glow", test_edge_of_glare_is_no_glow);
    g_test_add_func("/floor/all-on-is-placed-in-poor-light", test_all_on_is_placed_in_poor_light);
    g_test_add_func("/floor/one-dim-reading-is-no-darker-pixel",
                    test_one_dim_reading_is_no_darker_pixel);
    g_test_add_func("/floor/glow-that-all-off-shows-by-half", test_glow_that_all_off_shows_by_half);
    return g_test_run();
}
