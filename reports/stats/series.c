#include "reports/stats/series.h"

#include <math.h>
#include <string.h>

QcSeries *qc_series_new(const char *module, const char *supply, const char *step, const char *name,
                        const char *unit, double min, double max)
{
    QcSeries *series = g_new(QcSeries, 1);
    *series = (QcSeries){
        .module = g_strdup(module),
        .supply = g_strdup(supply),
        .step = g_strdup(step),
        .name = g_strdup(name),
        .unit = g_strdup(unit),
        .min = min,
        .max = max,
        .values = g_array_new(FALSE, FALSE, sizeof(double)),
    };
    return series;
}

void qc_series_add(QcSeries *series, double value, gboolean failed)
{
    if (isfinite(value))
        g_array_append_val(series->values, value);
    series->failed += failed != FALSE;
}

void qc_series_finish(QcSeries *series)
{
    const double *values = (const double *)series->values->data;
    series->capability = qc_capability(values, series->values->len, series->min, series->max);
    qc_control_chart_clear(&series->control);
    qc_control_chart_init(&series->control, values, series->values->len, series->min, series->max);
}

void qc_series_free(QcSeries *series)
{
    g_free(series->module);
    g_free(series->supply);
    g_free(series->step);
    g_free(series->name);
    g_free(series->unit);
    g_array_unref(series->values);
    qc_control_chart_clear(&series->control);
    g_free(series);
}

static void clear_tally(gpointer tally)
{
    g_free(((QcTally *)tally)->name);
}

GArray *qc_tallies_new(void)
{
    GArray *tallies = g_array_new(FALSE, FALSE, sizeof(QcTally));
    g_array_set_clear_func(tallies, clear_tally);
    return tallies;
}

void qc_tallies_add(GArray *tallies, const char *name, gboolean minor)
{
    for (guint i = 0; i < tallies->len; i++) {
        QcTally *tally = &g_array_index(tallies, QcTally, i);
        if (tally->minor == minor && g_str_equal(tally->name, name)) {
            tally->count++;
            return;
        }
    }
    QcTally first = { g_strdup(name), 1, minor };
    g_array_append_val(tallies, first);
}

static int compare_tallies(gconstpointer left, gconstpointer right)
{
    const QcTally *a = left, *b = right;
    if (a->count != b->count)
        return a->count > b->count ? -1 : 1;
    return a->minor != b->minor ? a->minor - b->minor : strcmp(a->name, b->name);
}

void qc_tallies_sort(GArray *tallies)
{
    g_array_sort(tallies, compare_tallies);
}

QcDefectMap *qc_defect_map_new(const char *module, guint width, guint height)
{
    QcDefectMap *map = g_new(QcDefectMap, 1);
    *map = (QcDefectMap){
        .module = g_strdup(module),
        .width = width,
        .height = height,
        .pixels = g_new0(guint, (gsize)width * height),
        .rows = g_new0(guint, height),
        .columns = g_new0(guint, width),
    };
    return map;
}

void qc_defect_map_add(QcDefectMap *map, int x, int y)
{
    if ((x < 0 && y < 0) || x >= (int)map->width || y >= (int)map->height)
        return;
    if (x < 0)
        map->rows[y]++;
    else if (y < 0)
        map->columns[x]++;
    else
        map->pixels[y * map->width + x]++;
    map->total++;
}

void qc_defect_map_free(QcDefectMap *map)
{
    g_free(map->module);
    g_free(map->pixels);
    g_free(map->rows);
    g_free(map->columns);
    g_free(map);
}
