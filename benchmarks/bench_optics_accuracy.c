/* Judges seeded units under a mix of the factory floor's conditions, and prints the confusion
 * table. A third of the units have dirt on the film, half of it right on the fault.
 * --covered is the worst case instead: a speck that takes about the excess of a bright pixel.
 * --bands is that for scan bands: strong ones on every unit, and a row at 80 or 120 % as the fault.
 */
#include <math.h>
#include <stdio.h>

#include "common/image/image_file.h"
#include "tests/support/scene.h"

typedef enum { EXACT, MISNAMED, DIRT, REFUSED, ESCAPED, REJECTED, OUTCOMES } Outcome;
static const char *const outcome_names[OUTCOMES] = { "exact",   "misnamed", "dirt",
                                                     "refused", "escaped",  "rejected" };

static struct {
    int faulty, good, seed, kind;
    double most_pitch;
    char *save;
    gboolean covered, bands;
    int alike;
} flags = { 5000, 3000, 1, 0, 15 };

static const GOptionEntry options[] = {
    { "faulty", 0, 0, G_OPTION_ARG_INT, &flags.faulty, "Faulty units (5000)", "N" },
    { "good", 0, 0, G_OPTION_ARG_INT, &flags.good, "Good units, which come after them (3000)",
      "N" },
    { "seed", 0, 0, G_OPTION_ARG_INT, &flags.seed, "Of the first unit (1)", "N" },
    { "kind", 0, 0, G_OPTION_ARG_INT, &flags.kind, "Only the fault in this row of the table", "N" },
    { "most-pitch", 0, 0, G_OPTION_ARG_DOUBLE, &flags.most_pitch,
      "Camera pixels per pixel run from 5 to this (15); less is quicker, and harder", "N" },
    { "covered", 0, 0, G_OPTION_ARG_NONE, &flags.covered,
      "Lay a speck of its own size on a bright pixel, and a harmless one on a good unit" },
    { "bands", 0, 0, G_OPTION_ARG_NONE, &flags.bands,
      "Give every unit bands of 19 %, and every faulty one a faint or bright row" },
    { "alike", 0, 0, G_OPTION_ARG_INT, &flags.alike,
      "With --bands: in so many of the four lit pictures they lie within a row (by chance only)",
      "N" },
    { "save", 0, 0, G_OPTION_ARG_FILENAME, &flags.save, "Keep the last unit's pictures", "DIR" },
    { NULL },
};

typedef struct {
    int outcomes[FLAW_COUNT][OUTCOMES];
    int clean, clean_refused, clean_marked;
    int marks, marks_found, marks_sized; /* the last within a camera pixel */
} Tally;

static void describe(const Scene *scene, const Flaw *flaw, Outcome outcome,
                     const QcAnalysis *analysis, const GError *error)
{
    printf(
        "%s: seed %u, %s (%d, %d, %s, variant %u), %ux%u%s, pitch %.1f, blur %.2f, bands %.2f%s, "
        "load %.2f, glare %.2f, shift %.2f, %u channels, JPEG %d, %u specks. %s\n",
        outcome_names[outcome], scene->seed, flaw_name(flaw->kind), flaw->x, flaw->y,
        flaw->column ? "column" : "row", flaw->variant % 240, scene->panel.width,
        scene->panel.height, scene->panel.split_row ? " split" : "", scene->pitch, scene->blur,
        scene->bands, scene->rolling_shutter ? " rolling" : "", scene->row_droop, scene->glare,
        hypot(scene->shifts[0].x, scene->shifts[0].y), scene->channels, scene->jpeg_quality,
        scene->speck_count, error ? error->message : "");
    for (guint k = 0; analysis && k < MIN(analysis->defects->len, 3); k++) {
        const QcDefect *defect = &g_array_index(analysis->defects, QcDefect, k);
        printf("    %u of %u: %s (%d, %d) %s\n", k + 1, analysis->defects->len, defect->kind_name,
               defect->x, defect->y, defect->detail);
    }
}

/* Only a speck that lies alone, and wholly on the panel, has a size to be held against. */
static void check_size(const Scene *scene, const GArray *marks, Tally *tally)
{
    const Speck *speck = &scene->specks[0];
    double mm = scene->panel.pitch_x_m * 1e3, reach = speck->length / 2 + 1;
    if (scene->speck_count != 1 || MIN(speck->at.x, speck->at.y) < reach ||
        speck->at.x + reach > scene->panel.width || speck->at.y + reach > scene->panel.height)
        return;
    tally->marks++;
    if (marks->len == 0)
        return;
    const QcGlassMark *mark = &g_array_index(marks, QcGlassMark, 0);
    QcPoint size = speck_size_mm(speck, &scene->panel);
    double errors[2] = { (mark->length_mm - size.x) / mm * scene->pitch,
                         (mark->width_mm - size.y) / mm * scene->pitch };
    gboolean found = (mark->kind == QC_GLASS_LINE) == speck->fibre;
    gboolean sized = fmax(fabs(errors[0]), fabs(errors[1])) <= 1;
    tally->marks_found += found;
    tally->marks_sized += found && sized;
    if (!found || !sized)
        printf("size: seed %u, %s of %.1f x %.1f camera pixels, bent by %.1f, blur %.1f: %s, off "
               "by %.1f x %.1f\n",
               scene->seed, speck->fibre ? "fibre" : "speck", speck->length * scene->pitch,
               speck->width * scene->pitch, speck->bend, scene->blur * scene->pitch,
               qc_glass_mark_kind_name(mark->kind), errors[0], errors[1]);
}

static Outcome outcome_of(const Flaw *flaw, const QcAnalysis *analysis)
{
    if (!analysis || analysis->dirt == QC_DIRT_SEEN)
        return analysis ? DIRT : REFUSED;
    if (flaw->kind == FLAW_NONE)
        return analysis->defects->len == 0 ? EXACT : REJECTED;
    if (analysis->defects->len == 0)
        return ESCAPED;
    const QcDefect *first = &g_array_index(analysis->defects, QcDefect, 0);
    return analysis->defects->len == 1 && flaw_matches(flaw, first) ? EXACT : MISNAMED;
}

static void save(const char *name, const QcImage *image)
{
    g_autofree char *path = g_strdup_printf("%s/%s.png", flags.save, name);
    g_autoptr(GBytes) png = qc_image_encode_png(image);
    if (!g_file_set_contents(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), NULL))
        g_printerr("cannot write %s\n", path);
}

static Scene draw_unit(guint32 seed, FlawKind kind, GRand *random, Flaw *flaw)
{
    const QcPanelSpec *panel = &scene_panels[g_rand_int_range(random, 0, SCENE_PANEL_COUNT)];
    Scene scene = scene_on_floor(panel, seed, flags.most_pitch);
    *flaw = flaw_random(kind, panel, random);
    for (int more = g_rand_int_range(random, -5, 4); more > 0; more--)
        scene.specks[scene.speck_count++] = speck_random(panel, random);
    if (g_rand_boolean(random) && kind != FLAW_NONE)
        scene.specks[0].at = (QcPoint){ flaw->x + 0.3, flaw->y - 0.2 };
    if (flags.covered) {
        scene.specks[0] = speck_on_pixel(flaw, random);
        scene.speck_count = 1;
    }
    return scene;
}

static Scene draw_banded_unit(guint32 seed, FlawKind kind, GRand *random, Flaw *flaw)
{
    static const QcPattern lit[] = { QC_PATTERN_ALL_ON, QC_PATTERN_CHECKER,
                                     QC_PATTERN_CHECKER_INVERSE, QC_PATTERN_MARKER };
    Scene scene = scene_in_bands(seed, flags.most_pitch, random);
    *flaw = flaw_random(kind, &scene.panel, random);
    flaw->column = FALSE;
    for (int k = 0, first = g_rand_int_range(random, 0, 4); k < flags.alike; k++)
        scene.bands_alike |= 1U << lit[(first + k) % 4];
    return scene;
}

static FlawKind fault_of(guint32 seed)
{
    if (flags.kind > 0)
        return flags.kind;
    return flags.bands ? FLAW_FAINT_LINE + seed / 2 % 2 : 1 + seed % (FLAW_COUNT - 1);
}

static void try_unit(guint32 seed, FlawKind kind, Tally *tally)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed * 2654435761U);
    Flaw flaw;
    Scene scene = (flags.bands ? draw_banded_unit : draw_unit)(seed, kind, random, &flaw);
    g_autoptr(Shots) shots = scene_shoot(&scene, &flaw, 1);
    for (int pattern = 0; flags.save && pattern <= QC_PATTERN_COUNT; pattern++)
        save(pattern < QC_PATTERN_COUNT ? qc_pattern_name(pattern) : "glass",
             pattern < QC_PATTERN_COUNT ? shots->images[pattern] : shots->glass);

    g_autoptr(GError) error = NULL;
    g_autoptr(QcAnalysis) analysis = qc_analyse(&scene.panel, &shots->pictures, &error);
    Outcome outcome = outcome_of(&flaw, analysis);
    tally->outcomes[kind][outcome]++;
    tally->clean += scene.speck_count == 0;
    tally->clean_refused += scene.speck_count == 0 && (outcome == DIRT || outcome == REFUSED);
    if (scene.speck_count == 0 && analysis && analysis->glass && analysis->glass->len > 0) {
        printf("false mark: seed %u, JPEG %d\n", seed, scene.jpeg_quality);
        tally->clean_marked++;
    }
    if (outcome != EXACT && (outcome != DIRT || scene.speck_count == 0))
        describe(&scene, &flaw, outcome, analysis, error);
    if (analysis && analysis->glass)
        check_size(&scene, analysis->glass, tally);
}

/* Returns whether the figures that the station promises were met. */
static gboolean print_tally(const Tally *tally)
{
    int faulty[OUTCOMES] = { 0 }, rejected = tally->outcomes[FLAW_NONE][REJECTED];
    printf("\n%-18s", "truth");
    for (int outcome = 0; outcome < OUTCOMES; outcome++)
        printf(" %8s", outcome_names[outcome]);
    for (int kind = 0; kind < FLAW_COUNT; kind++) {
        printf("\n%2d %-15s", kind, flaw_name(kind));
        for (int outcome = 0; outcome < OUTCOMES; outcome++) {
            printf(" %8d", tally->outcomes[kind][outcome]);
            faulty[outcome] += kind != FLAW_NONE ? tally->outcomes[kind][outcome] : 0;
        }
    }
    printf(
        "\n\nescapes: %d of %d\none defect, class and place right: %d of %d that failed\n"
        "false rejects: %d of %d\nrefusals with clean glass: %d of %d, and %d with a false mark\n"
        "marks: %d, found as their kind: %d, and sized within a camera pixel: %d\n",
        faulty[ESCAPED], flags.faulty, faulty[EXACT], faulty[EXACT] + faulty[MISNAMED], rejected,
        flags.good, tally->clean_refused, tally->clean, tally->clean_marked, tally->marks,
        tally->marks_found, tally->marks_sized);
    return faulty[ESCAPED] == 0 && 1000 * rejected <= flags.good &&
           100 * tally->clean_refused <= tally->clean;
}

int main(int argc, char **argv)
{
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error) || argc > 1 || flags.kind < 0 ||
        flags.kind >= FLAW_COUNT || !(flags.most_pitch >= 5 && flags.most_pitch <= 30)) {
        g_printerr("%s; see --help\n", error ? error->message : "wrong arguments");
        return 2;
    }
    if (flags.covered && flags.kind == 0)
        flags.kind = FLAW_BRIGHT_PIXEL;
    setvbuf(stdout, NULL, _IOLBF, 0);
    Tally tally = { 0 };
    for (int unit = 0; unit < flags.faulty + flags.good; unit++) {
        guint32 seed = flags.seed + unit;
        try_unit(seed, unit < flags.faulty ? fault_of(seed) : FLAW_NONE, &tally);
    }
    return !print_tally(&tally);
}
