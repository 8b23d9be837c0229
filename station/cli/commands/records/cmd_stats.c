/* oledqc stats: yields, capability, drift and defects. */
#include "station/cli/cli.h"

#include "db/lots/lot.h"
#include "reports/stats/spc.h"
#include "reports/text/wording.h"
#include "station/records.h"

#include "station/cli/printing.h"
#include <stdio.h>

#define MOST_ROWS 14

static struct {
    char *lot, *module, *supplier, *station, *since, *until, *pdf;
    int socket, last;
    gboolean all, simulated, real;
} flags = { .last = QC_SPC_UNITS };

static const GOptionEntry options[] = {
    { "lot", 0, 0, G_OPTION_ARG_STRING, &flags.lot, "Only this lot", "LOT" },
    { "module", 0, 0, G_OPTION_ARG_STRING, &flags.module, "Only this module", "ID" },
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &flags.supplier, "Only this supplier's lots", "NAME" },
    { "station-name", 0, 0, G_OPTION_ARG_STRING, &flags.station, "Only this station's tests",
      "NAME" },
    { "socket", 0, 0, G_OPTION_ARG_INT, &flags.socket, "Only this socket's tests", "N" },
    { "since", 0, 0, G_OPTION_ARG_STRING, &flags.since, "From this day", "YYYY-MM-DD" },
    { "until", 0, 0, G_OPTION_ARG_STRING, &flags.until, "Up to and including this day",
      "YYYY-MM-DD" },
    { "last", 0, 0, G_OPTION_ARG_INT, &flags.last,
      "Only the newest N units (default " G_STRINGIFY(QC_SPC_UNITS) ")", "N" },
    { "all", 0, 0, G_OPTION_ARG_NONE, &flags.all, "Every unit, however many" },
    { "simulated", 0, 0, G_OPTION_ARG_NONE, &flags.simulated, "Simulated results" },
    { "real", 0, 0, G_OPTION_ARG_NONE, &flags.real, "Real results (the default, if any match)" },
    { "pdf", 0, 0, G_OPTION_ARG_FILENAME, &flags.pdf, "Also write a report with charts", "FILE" },
    { NULL },
};

static gboolean check_flags(GError **error)
{
    if (flags.simulated && flags.real)
        return qc_fail(error, QC_ERROR_INPUT,
                       "simulated and real results never mix: give one of "
                       "--simulated and --real");
    if (flags.last < 1 || flags.socket < 0)
        return qc_fail(error, QC_ERROR_INPUT, "--last and --socket count from 1");
    return TRUE;
}

static QcStatsFilter filter_of_flags(void)
{
    return (QcStatsFilter){ .module = flags.module,
                            .supplier = flags.supplier,
                            .station = flags.station,
                            .socket = flags.socket,
                            .since = flags.since,
                            .until = flags.until,
                            .last = flags.all ? 0 : flags.last };
}

static QcSpc *load(QcStation *station, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcLot) lot = flags.lot ? qc_lot_load(station, flags.lot, error) : NULL;
    if (flags.lot && !lot)
        return NULL;
    QcStatsFilter filter = filter_of_flags();
    filter.simulated = flags.simulated || (!flags.real && lot && lot->simulated);
    filter.lot_id = lot ? lot->id : NULL;
    g_autoptr(QcSpc) process = qc_spc_load(db, &filter, NULL, error);
    gboolean chosen = flags.simulated || flags.real || lot;
    if (!process || process->tested || chosen || !qc_station_shows_simulated(station))
        return g_steal_pointer(&process);
    filter.simulated = TRUE;
    return qc_spc_load(db, &filter, NULL, error);
}

static void print_yields(const GArray *yields, const char *grouping)
{
    g_autofree char *heading =
        g_strdup_printf("%s\tTested\tPassed\tYield", qc_plain_name(grouping).text);
    g_autoptr(QcTable) table = qc_table_new(heading);
    guint first = yields->len > MOST_ROWS ? yields->len - MOST_ROWS : 0;
    for (guint i = first; i < yields->len; i++) {
        const QcYield *yield = &g_array_index(yields, QcYield, i);
        qc_table_add(table, "%s\t%u\t%u\t%s", yield->name, yield->tested, yield->passed,
                     qc_percent((double)yield->passed / yield->tested).text);
    }
    putchar('\n');
    qc_table_print(table);
    if (first)
        printf("(%u more with --json)\n", first);
}

static void print_measurements(const QcSpc *process)
{
    g_autoptr(QcTable) table =
        qc_table_new("Measurement\tLimits\tUnits\tFailed\tMean\tStd dev\tCp\tCpk\tPpk");
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *series = ((QcSpcMeasurement *)process->measurements->pdata[i])->series;
        const QcCapability *figures = &series->capability;
        g_autofree char *title = qc_spc_title(process, series);
        qc_table_add(table, "%s\t%s\t%u\t%u\t%s\t%s\t%s\t%s\t%s", title,
                     qc_limits_text(series->min, series->max, series->unit).text, figures->count,
                     series->failed, qc_amount(figures->mean, series->unit).text,
                     qc_amount(figures->sd, series->unit).text, qc_fixed(figures->cp, 2).text,
                     qc_fixed(figures->cpk, 2).text, qc_fixed(figures->ppk, 2).text);
    }
    putchar('\n');
    qc_table_print(table);
}

static void print_pareto(const GArray *pareto)
{
    g_autoptr(QcTable) table = qc_table_new("Defect\tClass\tUnits");
    for (guint i = 0; i < pareto->len; i++) {
        const QcTally *tally = &g_array_index(pareto, QcTally, i);
        qc_table_add(table, "%s\t%s\t%u", qc_plain_name(tally->name).text,
                     tally->minor ? "minor" : "major", tally->count);
    }
    putchar('\n');
    qc_table_print(table);
}

static void print_process(const QcSpc *process)
{
    if (process->tested == 0) {
        puts("No tested unit matches.");
        return;
    }
    printf("%s%u of %u units passed their first test (%s), %s to %s.\n",
           process->simulated ? "SIMULATED: " : "", process->passed, process->tested,
           qc_percent((double)process->passed / process->tested).text, process->first_day,
           process->last_day);
    if (process->visual_only)
        printf("%u of them had visual checks only.\n", process->visual_only);
    if (process->cut_short)
        puts("Older units are left out; --all takes them in.");
    for (guint grouping = 0; grouping < QC_BY_COUNT; grouping++)
        print_yields(process->yields[grouping], qc_grouping_names[grouping]);
    if (process->measurements->len)
        print_measurements(process);
    if (process->pareto->len)
        print_pareto(process->pareto);
    g_auto(GStrv) warnings = qc_spc_warnings(process);
    for (guint i = 0; warnings[i]; i++)
        printf("%sWarning: %s\n", i ? "" : "\n", warnings[i]);
}

static gboolean write_pdf(QcCli *cli, const QcSpc *process, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    QcStatsFilter filter = filter_of_flags();
    return qc_spc_write_pdf(process, &filter, flags.lot, flags.pdf, error);
}

static QcExit run(QcCli *cli, GError **error)
{
    QcStation *station = check_flags(error) ? qc_cli_station(cli, error) : NULL;
    g_autoptr(QcSpc) process = station ? load(station, error) : NULL;
    if (!process || (flags.pdf && !write_pdf(cli, process, error)))
        return QC_EXIT_USAGE;
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_spc_write_json(process, &cli->out);
        qc_json_end_object(&cli->out);
    } else {
        print_process(process);
    }
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_stats = {
    .name = "stats",
    .usage = "[--lot LOT] [--module ID] [--since DAY] [--pdf FILE]",
    .summary = "Show yields, capability, drift and the commonest defects",
    .options = options,
    .run = run,
};
