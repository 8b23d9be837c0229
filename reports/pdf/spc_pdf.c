#include "reports/pdf/spc_pdf.h"

#include "reports/charts/chart.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

#define BAR_HEIGHT 13.0
#define MOST_BARS 31

static const QcSeries *series_at(const QcSpc *process, guint index)
{
    return ((const QcSpcMeasurement *)process->measurements->pdata[index])->series;
}

/* The station makes these, so their spread says nothing of the modules. */
static gboolean is_station_supply(const QcSeries *series)
{
    return g_str_equal(series->name, "vdd") || g_str_equal(series->name, "vbat") ||
           (g_str_equal(series->name, "vcc") && g_str_equal(series->supply, "external"));
}

static const QcColour *index_colour(double index)
{
    return index < 1 ? &qc_palette_light.bad : index < 1.33 ? &qc_palette_light.warning : NULL;
}

static QcWords index_text(double index)
{
    return index >= 100 ? (QcWords){ "> 99" } : qc_fixed(index, 2);
}

static void add_capability_table(QcPages *pages, const QcSpc *process)
{
    const QcPageColumn columns[] = {
        { _("Measurement"), 108 }, { _("Limits"), 92 },     { _("Units"), 36, TRUE },
        { _("Failed"), 34, TRUE }, { _("Mean"), 62, TRUE }, { _("Std dev"), 62, TRUE },
        { "Cp", 35, TRUE },        { "Cpk", 38, TRUE },     { "Ppk", 38, TRUE },
    };
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *series = series_at(process, i);
        const QcCapability *figures = &series->capability;
        g_autofree char *title = qc_spc_title(process, series);
        const QcColour *colours[G_N_ELEMENTS(columns)] = {
            [3] = series->failed ? &qc_palette_light.bad : NULL,
            [7] = index_colour(figures->cpk),
            [8] = index_colour(figures->ppk),
        };
        qc_page_table_add(
            table,
            (const char *[]){ title, qc_limits_text(series->min, series->max, series->unit).text,
                              qc_fixed(figures->count, 0).text, qc_fixed(series->failed, 0).text,
                              qc_amount(figures->mean, series->unit).text,
                              qc_amount(figures->sd, series->unit).text,
                              index_text(figures->cp).text, index_text(figures->cpk).text,
                              index_text(figures->ppk).text },
            colours);
    }
}

void qc_pages_measurements(QcPages *pages, const QcSpc *process)
{
    qc_pages_heading(pages, _("Measurements"), 50);
    if (process->measurements->len == 0) {
        qc_pages_text(pages, NULL, _("No measurement has been made."));
        return;
    }
    add_capability_table(pages, process);
    qc_pages_note(
        pages, _("Each unit's first test, failed units included. Cp and Cpk use the short-term "
                 "spread (mean moving range / 1.128), Ppk the overall spread. With one limit, Cpk "
                 "and Ppk are one-sided and there is no Cp. The indices assume a normal "
                 "distribution and are rough below 30 units."));

    QcFigureGrid grid = { 2, 126 };
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *series = series_at(process, i);
        if (is_station_supply(series))
            continue;
        const QcCapability *figures = &series->capability;
        g_autofree char *title = qc_spc_title(process, series);
        g_autofree char *summary = g_strdup_printf(
            _("%s to %s, %s%s"), qc_amount(figures->least, series->unit).text,
            qc_amount(figures->greatest, series->unit).text,
            isnan(series->min) && isnan(series->max) ? _("no limit") : "Cpk ",
            isnan(series->min) && isnan(series->max) ? "" : index_text(figures->cpk).text);
        QcBox box = qc_pages_figure(pages, &grid, title, summary);
        if (!qc_pages_counting(pages))
            qc_chart_histogram(qc_pages_canvas(pages), box, series);
    }
}

void qc_pages_defects(QcPages *pages, const QcSpc *process)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    double height = BAR_HEIGHT * MIN(process->pareto->len, MOST_BARS);
    qc_pages_heading(pages, _("Defect Pareto"), height + 30);
    if (process->pareto->len == 0) {
        qc_pages_text(pages, NULL, _("No defect has been found."));
        return;
    }
    qc_pages_skip(pages, 3);
    qc_chart_pareto(canvas, qc_pages_take(pages, height), process->pareto);
    qc_pages_note(pages, _("Units with each kind of defect, and the running share. A unit with two "
                           "kinds counts in both."));

    QcFigureGrid grid = { 2, 170 };
    for (guint i = 0; i < process->maps->len; i++) {
        const QcDefectMap *map = process->maps->pdata[i];
        g_autofree char *title = g_strdup_printf(_("Places on the glass of %s"), map->module);
        g_autofree char *legend =
            g_strdup_printf(_("%u located; squares are pixels, darker is more often"), map->total);
        qc_chart_defect_map(canvas, qc_pages_figure(pages, &grid, title, legend), map);
    }
}

static void add_yields(QcPages *pages, const QcSpc *process)
{
    for (guint grouping = 0; grouping < QC_BY_COUNT; grouping++) {
        const GArray *yields = process->yields[grouping];
        double height = BAR_HEIGHT * MIN(yields->len, MOST_BARS);
        g_autofree char *heading =
            g_strdup_printf(_("First-pass yield by %s"), qc_word(qc_grouping_names[grouping]));
        qc_pages_heading(pages, heading, height + 3);
        qc_pages_skip(pages, 3);
        qc_chart_yield(qc_pages_canvas(pages), qc_pages_take(pages, height), yields);
        if (yields->len > MOST_BARS)
            qc_pages_note(pages, _("The last %u of %u."), MOST_BARS, yields->len);
    }
}

static void add_socket_table(QcPages *pages, const QcSpcMeasurement *measurement)
{
    const QcPageColumn columns[] = {
        { _("Socket"), 3 },          { _("Passed units"), 1.3, TRUE }, { _("Mean"), 1.4, TRUE },
        { _("Std dev"), 1.4, TRUE }, { _("Offset"), 1.4, TRUE },       { "", 1.3 },
    };
    const char *unit = measurement->series->unit;
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < measurement->sockets->len; i++) {
        const QcSocketShare *socket = &g_array_index(measurement->sockets, QcSocketShare, i);
        qc_page_table_add(
            table,
            (const char *[]){ socket->name, qc_fixed(socket->readings.count, 0).text,
                              qc_amount(socket->readings.mean, unit).text,
                              qc_amount(qc_moments_sd(&socket->readings), unit).text,
                              qc_amount(socket->offset, unit).text,
                              socket->stands_out ? _("stands out") : NULL },
            (const QcColour * [G_N_ELEMENTS(columns)]){ [5] = &qc_palette_light.bad });
    }
}

static void add_control_charts(QcPages *pages, const QcSpc *process)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    qc_pages_heading(pages, _("Control charts"), 200);
    qc_pages_note(pages,
                  _("The latest 200 units, with limits set by the earliest. A square is beyond "
                    "a control limit; a large dot ends a run that breaks a rule."));
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSpcMeasurement *measurement = process->measurements->pdata[i];
        g_autofree char *title = qc_spc_title(process, measurement->series);
        QcBox box = qc_pages_figure(pages, &(QcFigureGrid){ 1, 210 }, title,
                                    measurement->series->control.drifting
                                        ? _("Individuals and moving range: drifting")
                                        : _("Individuals and moving range"));
        QcBox upper = { box.x, box.y, box.width, 0.62 * box.height };
        QcBox lower = { box.x, box.y + upper.height, box.width, box.height - upper.height };
        qc_chart_individuals(canvas, upper, measurement->series);
        qc_chart_moving_range(canvas, lower, measurement->series);
        if (measurement->sockets->len > 1)
            add_socket_table(pages, measurement);
    }
}

typedef struct {
    const QcSpc *process;
    const char *scope;
} Report;

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const Report *report = data;
    const QcSpc *process = report->process;
    qc_pages_title(pages, _("Process report"), report->scope);
    if (process->tested == 0) {
        qc_pages_text(pages, NULL, _("No tested unit matches."));
        return TRUE;
    }
    qc_pages_text(pages, NULL, _("%u of %u units passed their first test (%s), from %s to %s.%s"),
                  process->passed, process->tested,
                  qc_percent((double)process->passed / process->tested).text, process->first_day,
                  process->last_day, process->cut_short ? _(" Older units are left out.") : "");
    if (process->visual_only)
        qc_pages_text(pages, NULL, _("%u of them had visual checks only."), process->visual_only);

    g_auto(GStrv) warnings = qc_spc_warnings(process);
    qc_pages_heading(pages, _("Warnings"), 15);
    for (guint i = 0; warnings[i]; i++)
        qc_pages_text(pages, &qc_palette_light.bad, "%s", warnings[i]);
    if (!warnings[0])
        qc_pages_text(pages, NULL, _("None."));
    add_yields(pages, process);
    qc_pages_defects(pages, process);
    qc_pages_measurements(pages, process);
    if (process->measurements->len)
        add_control_charts(pages, process);
    return TRUE;
}

static char *describe_scope(const QcStatsFilter *filter, const char *lot)
{
    QcWords socket = qc_fixed(filter->socket, 0);
    const char *const parts[][2] = {
        { _("Lot"), lot },
        { _("Module"), filter->module },
        { _("Supplier"), filter->supplier },
        { _("Station"), filter->station },
        { _("Socket"), filter->socket ? socket.text : NULL },
        { _("Since"), filter->since },
        { _("Until"), filter->until },
    };
    GString *text = g_string_new("");
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        if (parts[i][1])
            g_string_append_printf(text, "%s%s %s", text->len ? " · " : "", parts[i][0],
                                   parts[i][1]);
    if (text->len == 0)
        g_string_assign(text, _("All lots and modules"));
    return g_string_free(text, FALSE);
}

gboolean qc_spc_write_pdf(const QcSpc *process, const QcStatsFilter *filter, const char *lot,
                          const char *path, GError **error)
{
    g_autofree char *scope = describe_scope(filter, lot);
    Report report = { process, scope };
    QcPaper paper = { _("Process report"), scope, process->simulated, compose, &report };
    return qc_pages_write(&paper, path, error);
}
