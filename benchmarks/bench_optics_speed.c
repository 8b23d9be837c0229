/* Renders one unit, saves its pictures for the peer, and times the analysis. optics_speed.py runs
 * it.
 *
 *   bench_optics_speed FOLDER WIDTH HEIGHT CHANNELS good|faulty|clean|dusty [RUNS]
 *
 * The last two are good units with a side-lit picture.
 * For each line of its input it prints the median processor time in milliseconds, and the number of
 * defects.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "common/image/image_file.h"
#include "tests/support/scene.h"
#include "tests_seq/optics/plane.h"

static gboolean save(const char *folder, const char *prefix, const char *name, const QcImage *image)
{
    g_autofree char *path = g_strdup_printf("%s/%s%s.png", folder, prefix, name);
    g_autoptr(GBytes) png = qc_image_encode_png(image);
    return g_file_set_contents(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), NULL);
}

static double processor_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static gboolean print_time(const QcPanelSpec *panel, const QcPictures *pictures, int runs)
{
    g_autofree float *times = g_new(float, runs);
    guint defects = 0;
    for (int run = 0; run < runs; run++) {
        double start = processor_ms();
        g_autoptr(QcAnalysis) analysis = qc_analyse(panel, pictures, NULL);
        times[run] = processor_ms() - start;
        if (!analysis)
            return FALSE;
        defects = analysis->defects->len;
    }
    printf("%.3f %u\n", qc_quantile(times, runs, 0.5), defects);
    return fflush(stdout) == 0;
}

int main(int argc, char **argv)
{
    static const Flaw flaws[] = {
        { FLAW_DEAD_LINE, .y = 20 },
        { FLAW_DIM_PIXEL, 100, 50, .level = 0.5 },
        { FLAW_STUCK_PIXEL, 30, 40, .level = 1 },
    };
    if (argc < 6) {
        g_printerr("usage: %s FOLDER WIDTH HEIGHT CHANNELS good|faulty|clean|dusty [RUNS]\n",
                   argv[0]);
        return 2;
    }
    const QcPanelSpec *panel = &scene_panels[0];
    Scene scene = scene_plain(panel, strtol(argv[2], NULL, 10), strtol(argv[3], NULL, 10),
                              strtol(argv[4], NULL, 10));
    gboolean side_lit = g_str_equal(argv[5], "dusty") || g_str_equal(argv[5], "clean");
    scene.side_light = side_lit ? 0.03 : 0;
    for (int k = 0; k < 3 && g_str_equal(argv[5], "dusty"); k++)
        scene.specks[scene.speck_count++] =
            (Speck){ { 20 + 41 * k, 50 - 17 * k }, 1.5, 1, .opacity = 0.1, .sheen = 0.4 };
    g_autoptr(Shots) shots =
        scene_shoot(&scene, flaws, g_str_equal(argv[5], "faulty") ? G_N_ELEMENTS(flaws) : 0);
    for (int pattern = 0; pattern < QC_PATTERN_COUNT; pattern++) {
        g_autoptr(QcImage) bitmap = qc_pattern_draw(pattern, panel);
        if (!save(argv[1], "", qc_pattern_name(pattern), shots->images[pattern]) ||
            !save(argv[1], "shown_", qc_pattern_name(pattern), bitmap)) {
            g_printerr("cannot write to %s\n", argv[1]);
            return 2;
        }
    }
    if (side_lit && !save(argv[1], "", "glass", shots->glass))
        return 2;
    int runs = argc > 6 ? (int)strtol(argv[6], NULL, 10) : 101;
    for (int typed; (typed = getchar()) != EOF;)
        if (typed == '\n' && !print_time(panel, &shots->pictures, runs))
            return 1;
    return 0;
}
