/* Judges seeded units from the whole picture envelope and prints the confusion table, then the
 * faintest defects that are still found.
 *
 *   bench_optics_accuracy [FAULTY [GOOD [PER_LEVEL [FIRST_SEED]]]]
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/support/scene.h"

static const char *const answers[] = { "pass",        "no_display",   "missing_line",
                                       "pixel_short", "darker_pixel", "wrong_display",
                                       "non_uniform", "error" };
enum { ANSWER_PASS, ANSWER_ERROR = G_N_ELEMENTS(answers) - 1, ANSWER_COUNT };

typedef struct {
    int answer;
    gboolean
        exact; /* one defect, of the right class and in the right place; or a good unit passed */
    double uniformity;
} Outcome;

static void describe_miss(const Scene *scene, const Flaw *flaw, const QcAnalysis *analysis,
                          const GError *error)
{
    printf("seed %u, %s (%d, %d, %s, level %.2f, variant %u) on %ux%u, pitch %.1f, blur %.2f, %u "
           "channels, JPEG %d: %s\n",
           scene->seed, flaw_name(flaw->kind), flaw->x, flaw->y, flaw->column ? "column" : "row",
           flaw->level, flaw->variant % 60, scene->panel.width, scene->panel.height, scene->pitch,
           scene->blur, scene->channels, scene->jpeg_quality, error ? error->message : "");
    for (guint k = 0; analysis && k < MIN(analysis->defects->len, 3); k++) {
        const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, k);
        printf("    %u of %u: %s (%d, %d) %s\n", k + 1, analysis->defects->len, defect->kind_name,
               defect->x, defect->y, defect->detail);
    }
}

/* @level: NAN keeps the flaw's own random one, and then misses are described. */
static Outcome try_unit(guint32 seed, FlawKind kind, double level)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    const QcPanelSpec *panel = &scene_panels[g_rand_int_range(random, 0, SCENE_PANEL_COUNT)];
    Scene scene = scene_random(panel, seed);
    Flaw flaw = flaw_random(kind, panel, random);
    if (!isnan(level))
        flaw.level = level;
    g_autoptr(Shots) shots = scene_shoot(&scene, &flaw, 1);
    g_autoptr(GError) error = NULL;
    g_autoptr(QcAnalysis) analysis = qc_analyse(panel, &shots->pictures, &error);
    Outcome outcome = { analysis ? ANSWER_PASS : ANSWER_ERROR, analysis && kind == FLAW_NONE,
                        analysis ? analysis->uniformity : NAN };
    if (analysis && analysis->defects->len > 0) {
        const QcDefect *first = &g_array_index(analysis->defects, QcDefect, 0);
        while (!g_str_equal(answers[outcome.answer], first->kind_name))
            outcome.answer++;
        outcome.exact = analysis->defects->len == 1 && flaw_matches(&flaw, first);
    }
    if (!outcome.exact && isnan(level))
        describe_miss(&scene, &flaw, analysis, error);
    return outcome;
}

/* Returns whether no faulty unit passed and at most one good unit in a thousand did not. */
static gboolean print_confusion(int faulty, int good, guint32 seed)
{
    int table[FLAW_COUNT][ANSWER_COUNT] = { 0 }, exact[FLAW_COUNT] = { 0 }, escapes = 0, right = 0;
    double least_uniformity = 1;
    for (int unit = 0; unit < faulty + good; unit++) {
        FlawKind kind = unit < faulty ? 1 + (seed + unit) % (FLAW_COUNT - 1) : FLAW_NONE;
        Outcome outcome = try_unit(seed + unit, kind, NAN);
        table[kind][outcome.answer]++;
        exact[kind] += outcome.exact;
        escapes += kind != FLAW_NONE && outcome.answer == ANSWER_PASS;
        right += kind != FLAW_NONE && outcome.exact;
        if (kind == FLAW_NONE)
            least_uniformity = fmin(least_uniformity, outcome.uniformity);
    }
    printf("\n%-15s", "truth");
    for (int answer = 0; answer < ANSWER_COUNT; answer++)
        printf(" %s", answers[answer]);
    printf(" exact\n");
    for (int kind = 0; kind < FLAW_COUNT; kind++) {
        printf("%-15s", flaw_name(kind));
        for (int answer = 0; answer < ANSWER_COUNT; answer++)
            printf(" %*d", (int)strlen(answers[answer]), table[kind][answer]);
        printf(" %5d\n", exact[kind]);
    }
    printf("\nescapes: %d of %d\none defect, class and place right: %d of %d\ngood units not "
           "passed: %d of %d\nleast uniformity of a good unit: %.3f\n",
           escapes, faulty, right, faulty, good - exact[FLAW_NONE], good, least_uniformity);
    return escapes == 0 && (good - exact[FLAW_NONE]) * 1000 <= good;
}

/* Steps from a plain defect towards the limit, until none is found. */
static void print_faintest(FlawKind kind, int percent, int step, int units, guint32 seed)
{
    int faintest = -1;
    gboolean all_so_far = TRUE;
    printf("\n%s, found of %d:", flaw_name(kind), units);
    for (int found = units; found > 0 && percent > 0 && percent < 100; percent += step) {
        found = 0;
        for (int unit = 0; unit < units; unit++)
            found += try_unit(seed + unit, kind, percent / 100.0).exact;
        printf("  %d %%: %d", percent, found);
        all_so_far = all_so_far && found == units;
        if (all_so_far)
            faintest = percent;
    }
    printf("\nfaintest always found: %d %% of a lit pixel\n", faintest);
}

static int argument(int argc, char **argv, int index, int fallback)
{
    return index < argc ? (int)strtol(argv[index], NULL, 10) : fallback;
}

int main(int argc, char **argv)
{
    int per_level = argument(argc, argv, 3, 30);
    guint32 seed = argument(argc, argv, 4, 1);
    setvbuf(stdout, NULL, _IOLBF, 0);
    gboolean met =
        print_confusion(argument(argc, argv, 1, 1000), argument(argc, argv, 2, 1000), seed);
    if (per_level > 0) {
        print_faintest(FLAW_DIM_PIXEL, 55, 5, per_level, seed);
        print_faintest(FLAW_STUCK_PIXEL, 35, -5, per_level, seed);
    }
    return !met;
}
