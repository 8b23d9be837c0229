#include "tests/optics/scene_checks.h"

Scene small_scene(guint channels)
{
    Scene scene = scene_plain(SMALL, 480, 300, channels);
    scene_set_pitch(&scene, 5.4);
    return scene;
}

QcAnalysis *analyse_shots(const Scene *scene, const Shots *shots)
{
    g_autoptr(GError) error = NULL;
    QcAnalysis *analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    g_assert_no_error(error);
    for (guint k = 0; k < analysis->defects->len; k++)
        g_test_message("seed %u: %s", scene->seed,
                       g_array_index(analysis->defects, QcDefect, k).detail);
    return analysis;
}

QcAnalysis *analyse(const Scene *scene, Flaw flaw)
{
    g_autoptr(Shots) shots = scene_shoot(scene, &flaw, 1);
    return analyse_shots(scene, shots);
}

double assert_only(const QcAnalysis *analysis, Flaw flaw)
{
    g_assert_cmpint(analysis->dirt, !=, QC_DIRT_SEEN);
    g_assert_cmpuint(analysis->defects->len, ==, flaw.kind != FLAW_NONE);
    if (flaw.kind == FLAW_NONE)
        return 0;
    const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, 0);
    g_assert_true(flaw_matches(&flaw, defect));
    return defect->contrast;
}

double assert_judged(const Scene *scene, Flaw flaw)
{
    g_autoptr(QcAnalysis) analysis = analyse(scene, flaw);
    return assert_only(analysis, flaw);
}

void assert_cause(const Scene *scene, const Shots *shots, const char *cause)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcAnalysis) analysis = qc_analyse(&scene->panel, &shots->pictures, &error);
    if (analysis && analysis->defects->len > 0)
        g_test_message("angle %g: %s", scene->angle,
                       g_array_index(analysis->defects, QcDefect, 0).detail);
    g_assert_null(analysis);
    g_assert_cmpstr(qc_error_cause(error), ==, cause);
}

Scene benchmark_scene(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    return scene_on_floor(&scene_panels[g_rand_int_range(random, 0, SCENE_PANEL_COUNT)], seed, 6);
}
