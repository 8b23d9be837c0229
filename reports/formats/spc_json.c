/* The process view as JSON. */
#include "common/language.h"
#include "reports/stats/spc.h"

static void write_yield(QcJson *json, guint tested, guint passed)
{
    qc_json_int(json, "tested", tested);
    qc_json_int(json, "passed", passed);
    qc_json_number(json, "yield", (double)passed / tested);
}

static void write_yields(const QcSpc *process, QcJson *json)
{
    qc_json_begin_object(json, "yield_by");
    for (guint grouping = 0; grouping < QC_BY_COUNT; grouping++) {
        qc_json_begin_array(json, qc_grouping_names[grouping]);
        for (guint i = 0; i < process->yields[grouping]->len; i++) {
            const QcYield *yield = &g_array_index(process->yields[grouping], QcYield, i);
            qc_json_begin_object(json, NULL);
            qc_json_string(json, "name", yield->name);
            write_yield(json, yield->tested, yield->passed);
            qc_json_end_object(json);
        }
        qc_json_end_array(json);
    }
    qc_json_end_object(json);
}

static void write_pareto(const GArray *pareto, QcJson *json)
{
    qc_json_begin_array(json, "pareto");
    for (guint i = 0; i < pareto->len; i++) {
        const QcTally *tally = &g_array_index(pareto, QcTally, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "class", tally->name);
        qc_json_string(json, "severity", tally->minor ? "minor" : "major");
        qc_json_int(json, "units", tally->count);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_control(const QcControlChart *control, QcJson *json)
{
    qc_json_begin_object(json, "control");
    qc_json_int(json, "baseline", control->baseline);
    qc_json_number(json, "centre", control->centre);
    qc_json_number(json, "lcl", control->lower);
    qc_json_number(json, "ucl", control->upper);
    qc_json_number(json, "mean_range", control->mean_range);
    qc_json_number(json, "range_ucl", control->range_upper);
    qc_json_begin_object(json, "signals");
    for (guint rule = 0; rule < QC_RULE_COUNT; rule++)
        qc_json_int(json, qc_rule_name(1 << rule), control->signal_counts[rule]);
    qc_json_end_object(json);
    qc_json_bool(json, "drifting", control->drifting);
    qc_json_number(json, "shift", control->shift);
    qc_json_number(json, "units_to_limit", control->units_to_limit);
    qc_json_end_object(json);
}

static void write_sockets(const QcSpcMeasurement *measurement, QcJson *json)
{
    qc_json_number(json, "sockets_p", measurement->between_sockets.p);
    qc_json_begin_array(json, "sockets");
    for (guint i = 0; i < measurement->sockets->len; i++) {
        const QcSocketShare *socket = &g_array_index(measurement->sockets, QcSocketShare, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", socket->name);
        qc_json_int(json, "count", socket->readings.count);
        qc_json_number(json, "mean", socket->readings.mean);
        qc_json_number(json, "sd", qc_moments_sd(&socket->readings));
        qc_json_number(json, "offset", socket->offset);
        qc_json_bool(json, "stands_out", socket->stands_out);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_measurement(const QcSpcMeasurement *measurement, QcJson *json)
{
    const QcSeries *series = measurement->series;
    const QcCapability *figures = &series->capability;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "name", series->name);
    qc_json_string(json, "module", series->module);
    qc_json_string(json, "supply", series->supply);
    qc_json_string(json, "step", series->step);
    qc_json_string(json, "unit", series->unit);
    qc_json_number(json, "min", series->min);
    qc_json_number(json, "max", series->max);
    qc_json_int(json, "count", figures->count);
    qc_json_int(json, "failed", series->failed);
    qc_json_number(json, "mean", figures->mean);
    qc_json_number(json, "least", figures->least);
    qc_json_number(json, "greatest", figures->greatest);
    qc_json_number(json, "sd", figures->sd);
    qc_json_number(json, "sigma_within", figures->sigma_within);
    qc_json_number(json, "cp", figures->cp);
    qc_json_number(json, "cpk", figures->cpk);
    qc_json_number(json, "pp", figures->pp);
    qc_json_number(json, "ppk", figures->ppk);
    write_control(&series->control, json);
    write_sockets(measurement, json);
    qc_json_end_object(json);
}

static void write_place(QcJson *json, int x, int y, guint count)
{
    if (count == 0)
        return;
    qc_json_begin_object(json, NULL);
    if (x >= 0)
        qc_json_int(json, "x", x);
    if (y >= 0)
        qc_json_int(json, "y", y);
    qc_json_int(json, "count", count);
    qc_json_end_object(json);
}

static void write_map(const QcDefectMap *map, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "module", map->module);
    qc_json_int(json, "width", map->width);
    qc_json_int(json, "height", map->height);
    qc_json_begin_array(json, "places");
    for (guint y = 0; y < map->height; y++)
        write_place(json, -1, (int)y, map->rows[y]);
    for (guint x = 0; x < map->width; x++)
        write_place(json, (int)x, -1, map->columns[x]);
    for (guint i = 0; i < map->width * map->height; i++)
        write_place(json, (int)(i % map->width), (int)(i / map->width), map->pixels[i]);
    qc_json_end_array(json);
    qc_json_end_object(json);
}

void qc_spc_write_json(const QcSpc *process, QcJson *json)
{
    qc_json_bool(json, "simulated", process->simulated);
    qc_json_string(json, "first_day", process->tested ? process->first_day : NULL);
    qc_json_string(json, "last_day", process->tested ? process->last_day : NULL);
    qc_json_bool(json, "older_units_left_out", process->cut_short);
    write_yield(json, process->tested, process->passed);
    qc_json_int(json, "visual_only", process->visual_only);

    g_auto(QcEnglish) english = qc_english_begin();
    g_auto(GStrv) warnings = qc_spc_warnings(process);
    qc_json_begin_array(json, "warnings");
    for (guint i = 0; warnings[i]; i++)
        qc_json_string(json, NULL, warnings[i]);
    qc_json_end_array(json);

    write_yields(process, json);
    write_pareto(process->pareto, json);
    qc_json_begin_array(json, "measurements");
    for (guint i = 0; i < process->measurements->len; i++)
        write_measurement(process->measurements->pdata[i], json);
    qc_json_end_array(json);
    qc_json_begin_array(json, "defect_maps");
    for (guint i = 0; i < process->maps->len; i++)
        write_map(process->maps->pdata[i], json);
    qc_json_end_array(json);
}
