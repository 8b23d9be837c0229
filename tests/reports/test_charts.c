#include "reports/charts/chart.h"

#include <math.h>

#define WIDTH 480
#define HEIGHT 260
static const QcBox box = { 30, 30, WIDTH - 60, HEIGHT - 60 };

typedef struct {
    cairo_surface_t *surface;
    QcCanvas canvas;
} Sheet;

static Sheet new_sheet(const QcPalette *palette)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
    return (Sheet){ surface, { cairo_create(surface), palette, 12 } };
}

static void clear_sheet(Sheet *sheet)
{
    cairo_destroy(sheet->canvas.cr);
    cairo_surface_destroy(sheet->surface);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sheet, clear_sheet)

/* Pixels in @area that are solid @colour, or painted at all if that is NULL. */
static guint count_pixels(const Sheet *sheet, QcBox area, const QcColour *colour)
{
    g_assert_cmpint(cairo_status(sheet->canvas.cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_surface_flush(sheet->surface);
    const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(sheet->surface);
    guint32 wanted = colour ? 0xff000000 | lround(colour->red * 255) << 16 |
                                  lround(colour->green * 255) << 8 | lround(colour->blue * 255)
                            : 0;
    guint count = 0;
    for (int y = (int)area.y; y < area.y + area.height; y++)
        for (int x = (int)area.x; x < area.x + area.width; x++)
            count += colour ? pixels[y * WIDTH + x] == wanted : pixels[y * WIDTH + x] != 0;
    return count;
}

static void assert_drawn_inside_box(const Sheet *sheet)
{
    const double slack = 6;
    QcBox near = { box.x - slack, box.y - slack, box.width + 2 * slack, box.height + 2 * slack };
    guint inside = count_pixels(sheet, near, NULL);
    g_assert_cmpuint(inside, >, 0);
    g_assert_cmpuint(count_pixels(sheet, (QcBox){ 0, 0, WIDTH, HEIGHT }, NULL), ==, inside);
}

static QcSeries *random_series(GRand *random, guint count)
{
    double centre =
        pow(10, g_rand_int_range(random, -7, 4)) * (g_rand_int_range(random, 0, 5) ? 1 : -1);
    double spread = g_rand_int_range(random, 0, 5)
                        ? fabs(centre) * pow(10, -g_rand_int_range(random, 0, 5))
                        : 0;
    QcSeries *series = qc_series_new("M", "pump", "step", "ibat", g_rand_boolean(random) ? "A" : "",
                                     g_rand_boolean(random) ? centre - 2 * spread : NAN,
                                     g_rand_boolean(random) ? centre + 2 * spread : NAN);
    for (guint i = 0; i < count; i++)
        qc_series_add(series,
                      g_rand_int_range(random, 0, 50)
                          ? centre + spread * g_rand_double_range(random, -1, 1)
                          : centre * 100,
                      FALSE);
    qc_series_finish(series);
    return series;
}

static void test_any_series_stays_in_its_box(void)
{
    void (*const charts[])(const QcCanvas *, QcBox, const QcSeries *) = {
        qc_chart_histogram,
        qc_chart_individuals,
        qc_chart_moving_range,
    };
    const guint counts[] = { 0, 1, 2, 3, 80, 1000 };
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (guint run = 0; run < 60; run++) {
        g_autoptr(QcSeries) series = random_series(random, counts[run % G_N_ELEMENTS(counts)]);
        for (gsize i = 0; i < G_N_ELEMENTS(charts); i++) {
            g_auto(Sheet) sheet = new_sheet(&qc_palette_light);
            charts[i](&sheet.canvas, box, series);
            assert_drawn_inside_box(&sheet);
        }
    }
}

static void test_one_failed_unit_shows_among_thousands(void)
{
    const QcPalette *palettes[] = { &qc_palette_light, &qc_palette_dark };
    for (guint i = 0; i < 2; i++) {
        guint red[2];
        for (guint failed = 0; failed < 2; failed++) {
            g_autoptr(QcSeries) series =
                qc_series_new("M", "pump", "step", "ibat", "A", NAN, 0.032);
            for (guint unit = 0; unit < 5000; unit++)
                qc_series_add(series, 0.02 + 1e-6 * unit, FALSE);
            qc_series_add(series, failed ? 5 : 0.02, failed);
            qc_series_finish(series);
            g_auto(Sheet) sheet = new_sheet(palettes[i]);
            qc_chart_histogram(&sheet.canvas, box, series);
            red[failed] = count_pixels(&sheet, (QcBox){ 440 - 15, 150, 15, 60 }, &palettes[i]->bad);
            g_assert_cmpuint(count_pixels(&sheet, box, &palettes[i]->data), >, 100);
        }
        g_assert_cmpuint(red[1], >, red[0]);
    }
}

static void test_long_lists_and_names_stay_in_the_box(void)
{
    g_autoptr(GArray) tallies = qc_tallies_new();
    g_autoptr(GArray) yields = g_array_new(FALSE, FALSE, sizeof(QcYield));
    g_autofree char *long_name = g_strnfill(500, 'W');
    for (guint i = 0; i < 100; i++) {
        qc_tallies_add(tallies, long_name + i, i % 2);
        g_array_append_vals(yields,
                            &(QcYield){ i % 2 ? long_name : (char *)"深圳\n<b>\xff", 1000, i }, 1);
    }
    g_auto(Sheet) sheet = new_sheet(&qc_palette_dark);
    qc_chart_pareto(&sheet.canvas, box, tallies);
    qc_chart_yield(&sheet.canvas, box, yields);
    assert_drawn_inside_box(&sheet);
}

static void test_the_map_puts_a_defect_in_its_corner(void)
{
    g_autoptr(QcDefectMap) map = qc_defect_map_new("M", 128, 64);
    qc_defect_map_add(map, 120, 3);
    qc_defect_map_add(map, 128, 3);
    qc_defect_map_add(map, -1, -1);
    g_assert_cmpuint(map->total, ==, 1);
    g_auto(Sheet) sheet = new_sheet(&qc_palette_light);
    qc_chart_defect_map(&sheet.canvas, box, map);
    guint red = count_pixels(&sheet, box, &qc_palette_light.bad);
    g_assert_cmpuint(red, >, 0);
    g_assert_cmpuint(count_pixels(&sheet, (QcBox){ 360, 50, 50, 25 }, &qc_palette_light.bad), ==,
                     red);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/charts/any-series", test_any_series_stays_in_its_box);
    g_test_add_func("/charts/one-failure", test_one_failed_unit_shows_among_thousands);
    g_test_add_func("/charts/long-lists", test_long_lists_and_names_stay_in_the_box);
    g_test_add_func("/charts/map", test_the_map_puts_a_defect_in_its_corner);
    return g_test_run();
}
