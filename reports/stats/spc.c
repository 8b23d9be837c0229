#include "reports/stats/spc.h"

#include "db/results/results.h"
#include "reports/formats/writer.h"
#include "tests_seq/profile/profile.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

const char *const qc_grouping_names[] = { N_("day"), N_("lot"), N_("socket"), N_("supplier") };

typedef struct {
    QcDb *db;
    GCancellable *stop;
    QcSpc *process;
    GHashTable *yield_places[QC_BY_COUNT]; /* key -> index + 1 */
    /* Of the unit in hand. */
    GString *socket;
    GHashTable *classes;
    guint next_measurement; /* most units repeat the last one's order */
} Gathering;

static void count_yield(Gathering *gathering, QcGrouping grouping, const char *key,
                        const char *name, gboolean passed)
{
    GArray *yields = gathering->process->yields[grouping];
    guint place = GPOINTER_TO_UINT(g_hash_table_lookup(gathering->yield_places[grouping], key));
    if (place == 0) {
        QcYield first = { g_strdup(name[0] ? name : "(none)") };
        g_array_append_val(yields, first);
        place = yields->len;
        g_hash_table_insert(gathering->yield_places[grouping], g_strdup(key),
                            GUINT_TO_POINTER(place));
    }
    g_array_index(yields, QcYield, place - 1).tested++;
    g_array_index(yields, QcYield, place - 1).passed += passed;
}

static gboolean gather_unit(gpointer data, const QcStatsUnit *unit, GError **error)
{
    Gathering *gathering = data;
    if (g_cancellable_is_cancelled(gathering->stop))
        return qc_fail(error, QC_ERROR_ABORTED, "stopped");
    g_hash_table_remove_all(gathering->classes);
    if (unit->cosmetic)
        return TRUE;

    char day[sizeof "2026-04-03"];
    g_strlcpy(day, qc_iso_time(unit->time_us, unit->utc_offset_s).text, sizeof day);
    g_string_printf(gathering->socket, "%s socket %u", unit->station, unit->socket);
    g_autofree char *supplier_key = g_ascii_strdown(unit->supplier, -1);

    QcSpcUnit tested = { g_strdup(unit->serial), g_strdup(unit->lot), unit->socket, unit->time_us,
                         unit->utc_offset_s };
    g_array_append_val(gathering->process->units, tested);
    gathering->process->tested++;
    gathering->process->passed += unit->passed;
    gathering->process->visual_only += unit->visual_only;
    count_yield(gathering, QC_BY_DAY, day, day, unit->passed);
    count_yield(gathering, QC_BY_LOT, unit->lot_id, unit->lot, unit->passed);
    count_yield(gathering, QC_BY_SOCKET, gathering->socket->str, gathering->socket->str,
                unit->passed);
    count_yield(gathering, QC_BY_SUPPLIER, supplier_key, unit->supplier, unit->passed);
    return TRUE;
}

static gboolean same_limit(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static gboolean belongs(const QcSeries *series, const QcStatsUnit *unit,
                        const QcStatsReading *reading)
{
    return g_str_equal(series->name, reading->name) && g_str_equal(series->step, reading->step) &&
           g_str_equal(series->module, unit->module) && g_str_equal(series->supply, unit->supply) &&
           same_limit(series->min, reading->min) && same_limit(series->max, reading->max);
}

static void clear_socket(gpointer share)
{
    g_free(((QcSocketShare *)share)->name);
}

static QcSpcMeasurement *find_measurement(Gathering *gathering, const QcStatsUnit *unit,
                                          const QcStatsReading *reading)
{
    GPtrArray *all = gathering->process->measurements;
    for (guint i = 0; i < all->len; i++) {
        guint place = (gathering->next_measurement + i) % all->len;
        QcSpcMeasurement *measurement = all->pdata[place];
        if (belongs(measurement->series, unit, reading)) {
            gathering->next_measurement = place + 1;
            return measurement;
        }
    }
    QcSpcMeasurement *measurement = g_new0(QcSpcMeasurement, 1);
    measurement->series = qc_series_new(unit->module, unit->supply, reading->step, reading->name,
                                        reading->unit, reading->min, reading->max);
    measurement->units = g_array_new(FALSE, FALSE, sizeof(guint));
    measurement->sockets = g_array_new(FALSE, FALSE, sizeof(QcSocketShare));
    g_array_set_clear_func(measurement->sockets, clear_socket);
    g_ptr_array_add(all, measurement);
    return measurement;
}

static QcSocketShare *find_socket(GArray *sockets, const char *name)
{
    for (guint i = 0; i < sockets->len; i++)
        if (g_str_equal(g_array_index(sockets, QcSocketShare, i).name, name))
            return &g_array_index(sockets, QcSocketShare, i);
    QcSocketShare first = { g_strdup(name) };
    g_array_append_val(sockets, first);
    return &g_array_index(sockets, QcSocketShare, sockets->len - 1);
}

static void gather_reading(gpointer data, const QcStatsUnit *unit, const QcStatsReading *reading)
{
    Gathering *gathering = data;
    QcSpcMeasurement *measurement = find_measurement(gathering, unit, reading);
    qc_series_add(measurement->series, reading->value, reading->failed);
    guint place = gathering->process->units->len - 1;
    if (measurement->units->len < measurement->series->values->len)
        g_array_append_val(measurement->units, place);
    if (unit->passed && isfinite(reading->value))
        qc_moments_add(&find_socket(measurement->sockets, gathering->socket->str)->readings,
                       reading->value);
}

/* The glass has the size in the profile that the unit was tested with. */
static QcDefectMap *find_map(Gathering *gathering, const QcStatsUnit *unit)
{
    GPtrArray *maps = gathering->process->maps;
    for (guint i = 0; i < maps->len; i++)
        if (g_str_equal(((QcDefectMap *)maps->pdata[i])->module, unit->module))
            return maps->pdata[i];

    g_autoptr(QcStoredRecord) result =
        qc_db_result_load(gathering->db, unit->id, QC_LOAD_TEXTS, NULL);
    const char *text = result ? result->record->profile_text : NULL;
    g_autoptr(QcProfile) profile = text ? qc_profile_parse(unit->module, text, NULL) : NULL;
    const guint widest_controller = 132, tallest_controller = 64;
    QcDefectMap *map =
        qc_defect_map_new(unit->module, profile ? profile->panel.width : widest_controller,
                          profile ? profile->panel.height : tallest_controller);
    g_ptr_array_add(maps, map);
    return map;
}

static void gather_defect(gpointer data, const QcStatsUnit *unit, const QcStatsDefect *defect)
{
    Gathering *gathering = data;
    if (g_hash_table_add(gathering->classes, g_strdup(defect->kind_name)))
        qc_tallies_add(gathering->process->pareto, defect->kind_name, defect->minor);
    if (defect->x >= 0 || defect->y >= 0)
        qc_defect_map_add(find_map(gathering, unit), defect->x, defect->y);
}

/* For QcYield and QcSocketShare, which both start with their name. */
static int compare_names(gconstpointer left, gconstpointer right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static void compare_sockets(QcSpcMeasurement *measurement)
{
    g_array_sort(measurement->sockets, compare_names);
    QcSocketShare *sockets = (QcSocketShare *)measurement->sockets->data;
    guint count = measurement->sockets->len;
    g_autofree QcMoments *groups = g_new(QcMoments, count);
    g_autofree double *means = g_new(double, count);
    for (guint i = 0; i < count; i++) {
        groups[i] = sockets[i].readings;
        means[i] = groups[i].mean;
    }
    QcOneWay test = measurement->between_sockets = qc_one_way_anova(groups, count);
    double median = qc_sample_quantile(means, count, 0.5);
    for (guint i = 0; i < count; i++) {
        sockets[i].offset = means[i] - (count == 2 ? means[1 - i] : median);
        double least = test.pooled_sd * fmax(0.5, 4 / sqrt(groups[i].count));
        sockets[i].stands_out = test.p < 0.001 && fabs(sockets[i].offset) > least;
    }
}

static void finish(QcSpc *process)
{
    for (guint grouping = 0; grouping < QC_BY_COUNT; grouping++)
        if (grouping != QC_BY_LOT)
            g_array_sort(process->yields[grouping], compare_names);
    GArray *days = process->yields[QC_BY_DAY];
    if (days->len) {
        g_strlcpy(process->first_day, g_array_index(days, QcYield, 0).name,
                  sizeof process->first_day);
        g_strlcpy(process->last_day, g_array_index(days, QcYield, days->len - 1).name,
                  sizeof process->last_day);
    }
    qc_tallies_sort(process->pareto);
    for (guint i = 0; i < process->measurements->len; i++) {
        QcSpcMeasurement *measurement = process->measurements->pdata[i];
        qc_series_finish(measurement->series);
        compare_sockets(measurement);
    }
}

static void clear_yield(gpointer yield)
{
    g_free(((QcYield *)yield)->name);
}

static void clear_unit(gpointer unit)
{
    g_free(((QcSpcUnit *)unit)->serial);
    g_free(((QcSpcUnit *)unit)->lot);
}

static void free_measurement(gpointer data)
{
    QcSpcMeasurement *measurement = data;
    qc_series_free(measurement->series);
    g_array_unref(measurement->units);
    g_array_unref(measurement->sockets);
    g_free(measurement);
}

static QcSpc *new_process(gboolean simulated)
{
    QcSpc *process = g_new0(QcSpc, 1);
    process->simulated = simulated;
    for (guint i = 0; i < QC_BY_COUNT; i++) {
        process->yields[i] = g_array_new(FALSE, FALSE, sizeof(QcYield));
        g_array_set_clear_func(process->yields[i], clear_yield);
    }
    process->units = g_array_new(FALSE, FALSE, sizeof(QcSpcUnit));
    g_array_set_clear_func(process->units, clear_unit);
    process->pareto = qc_tallies_new();
    process->measurements = g_ptr_array_new_with_free_func(free_measurement);
    process->maps = g_ptr_array_new_with_free_func((GDestroyNotify)qc_defect_map_free);
    return process;
}

QcSpc *qc_spc_load(QcDb *db, const QcStatsFilter *filter, GCancellable *stop, GError **error)
{
    g_autoptr(QcSpc) process = new_process(filter->simulated);
    g_autoptr(GString) socket = g_string_new("");
    g_autoptr(GHashTable) classes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Gathering gathering = { db, stop, process, .socket = socket, .classes = classes };
    for (guint i = 0; i < QC_BY_COUNT; i++)
        gathering.yield_places[i] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    QcStatsVisitor visitor = { gather_unit, gather_reading, gather_defect, &gathering };
    gboolean loaded = qc_db_stats_visit(db, filter, &visitor, &process->cut_short, error);
    for (guint i = 0; i < QC_BY_COUNT; i++)
        g_hash_table_unref(gathering.yield_places[i]);
    if (!loaded)
        return NULL;
    finish(process);
    return g_steal_pointer(&process);
}

void qc_spc_free(QcSpc *process)
{
    for (guint i = 0; i < QC_BY_COUNT; i++)
        g_array_unref(process->yields[i]);
    g_array_unref(process->units);
    g_array_unref(process->pareto);
    g_ptr_array_unref(process->measurements);
    g_ptr_array_unref(process->maps);
    g_free(process);
}
