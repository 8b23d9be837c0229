/* Strong scan bands that lie alike in several pictures. The seeds are those of
 * bench_optics_accuracy --bands --most-pitch 6. */
#include "tests/optics/scene_checks.h"
#include "tests/support/paths.h"

static const Flaw good = { FLAW_NONE };

static Scene banded_scene(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    return scene_in_bands(seed, 6, random);
}

static Flaw row_at(int y, double level)
{
    return (Flaw){ level < 1 ? FLAW_FAINT_LINE : FLAW_BRIGHT_LINE, .y = y, .level = level };
}

static void test_a_row_at_the_edge_of_a_band_is_found(void)
{
    const struct {
        guint32 seed;
        int y;
        double level;
    } units[] = { { 757, 28, 0.8 },     { 2917, 0, 0.8 },     { 3000841, 17, 0.8 },
                  { 3000951, 31, 1.2 }, { 3002089, 16, 0.8 }, { 3002547, 27, 1.2 },
                  { 3000939, 27, 1.2 }, { 100406, 0, 1.2 } };
    for (guint k = 0; k < G_N_ELEMENTS(units); k++) {
        Scene scene = banded_scene(units[k].seed);
        assert_judged(&scene, row_at(units[k].y, units[k].level));
        assert_judged(&scene, good);
    }
}

/* Every picture has an edge beside this row. */
static void test_a_row_that_the_bands_may_hide_is_refused(void)
{
    Scene scene = banded_scene(100064);
    Flaw row = row_at(26, 0.8);
    g_autoptr(Shots) shots = scene_shoot(&scene, &row, 1);
    assert_cause(&scene, shots, "bands");
    /* A fault that is sure needs no second look. */
    assert_judged(&scene, (Flaw){ FLAW_DIM_PIXEL, 50, 7, .level = 0.5 });
}

static void test_slanted_bands_take_no_last_row_with_them(void)
{
    Scene scene = banded_scene(4201262);
    Flaw row = row_at(39, 1.2);
    g_autoptr(Shots) shots = scene_shoot(&scene, &row, 1);
    assert_cause(&scene, shots, "bands");
}

/* The bands' fit leaves these rows 11 to 13 % of their 20. */
static void test_an_outermost_row_that_the_bands_weaken_is_refused(void)
{
    const guint32 seeds[] = { 5200990, 6200830 };
    for (guint k = 0; k < G_N_ELEMENTS(seeds); k++) {
        Scene scene = banded_scene(seeds[k]);
        Flaw row = row_at(39, 1.2);
        g_autoptr(Shots) shots = scene_shoot(&scene, &row, 1);
        assert_cause(&scene, shots, "bands");
    }
}

static void test_no_faulty_row_passes_in_bands_that_lie_alike(void)
{
    for (guint32 seed = 0; seed < 40; seed++) {
        Scene scene = banded_scene(2 * seed + 80);
        scene.bands_alike = ~(1U << seed % QC_PATTERN_COUNT);
        Flaw row = row_at(seed % 3 ? seed : seed % 2 * 39, seed % 4 < 2 ? 0.8 : 1.2);
        g_autoptr(Shots) shots = scene_shoot(&scene, &row, 1);
        g_autoptr(GError) error = NULL;
        g_autoptr(QcAnalysis) analysis = qc_analyse(&scene.panel, &shots->pictures, &error);
        if (analysis)
            g_assert_cmpuint(analysis->defects->len, >, 0);
        else
            g_assert_cmpstr(qc_error_cause(error), ==, "bands");
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/bands/a-row-at-the-edge-of-a-band-is-found",
                    test_a_row_at_the_edge_of_a_band_is_found);
    g_test_add_func("/bands/a-row-that-the-bands-may-hide-is-refused",
                    test_a_row_that_the_bands_may_hide_is_refused);
    g_test_add_func("/bands/no-faulty-row-passes-in-bands-that-lie-alike",
                    test_no_faulty_row_passes_in_bands_that_lie_alike);
    g_test_add_func("/bands/slanted-bands-take-no-last-row-with-them",
                    test_slanted_bands_take_no_last_row_with_them);
    g_test_add_func("/bands/an-outermost-row-that-the-bands-weaken-is-refused",
                    test_an_outermost_row_that_the_bands_weaken_is_refused);
    return g_test_run();
}
