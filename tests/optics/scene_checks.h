/* Scenes and assertions for the tests of the factory floor. */
#pragma once

#include "tests/support/scene.h"

#define SMALL (&scene_panels[3])

Scene small_scene(guint channels);
QcAnalysis *analyse_shots(const Scene *scene, const Shots *shots);
QcAnalysis *analyse(const Scene *scene, Flaw flaw);
/* Returns the defect's contrast. */
double assert_only(const QcAnalysis *analysis, Flaw flaw);
double assert_judged(const Scene *scene, Flaw flaw);
void assert_cause(const Scene *scene, const Shots *shots, const char *cause);
/* The scene that bench_optics_accuracy --most-pitch 6 has for this seed. */
Scene benchmark_scene(guint32 seed);
