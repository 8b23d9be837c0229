/* `oledqc propose`: limits of our own, where the datasheet has none. */
#include "reports/stats/proposal.h"
#include "reports/stats/spc.h"
#include "station/cli/cli.h"
#include "station/records.h"
#include "tests_seq/profile/limit_text.h"

#include <math.h>

static QcStatsFilter filter = { .last = QC_SPC_UNITS };

static char *limit_text(const QcSeries *series, const QcProposal *proposal)
{
    if (isnan(proposal->max))
        return NULL;
    return qc_limit_write(&(QcLimit){ proposal->min, NAN, proposal->max }, series->unit);
}

static void write_proposal(const QcSeries *series, const QcProposal *proposal, QcJson *json)
{
    g_autofree char *text = limit_text(series, proposal);
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "name", series->name);
    qc_json_string(json, "supply", series->supply);
    qc_json_string(json, "step", series->step);
    qc_json_string(json, "unit", series->unit);
    qc_json_string(json, "source", "ours");
    qc_json_int(json, "count", proposal->count);
    qc_json_number(json, "median", proposal->median);
    qc_json_number(json, "sigma", proposal->sigma);
    qc_json_number(json, "min", proposal->min);
    qc_json_number(json, "max", proposal->max);
    qc_json_int(json, "outside", proposal->outside);
    qc_json_string(json, "limit", text);
    qc_json_end_object(json);
}

static void print_proposal(const QcSeries *series, const QcProposal *proposal, QcTable *table)
{
    g_autofree char *text = limit_text(series, proposal);
    if (text)
        qc_table_add(table, "%s\t%s = %s\t# ours, from %u units; %u of them lie outside",
                     series->supply, series->name, text, proposal->count, proposal->outside);
    else if (proposal->count < QC_PROPOSAL_LEAST_UNITS)
        qc_table_add(table, "%s\t%s\t# %u units are measured; it takes %d", series->supply,
                     series->name, proposal->count, QC_PROPOSAL_LEAST_UNITS);
    else
        qc_table_add(table, "%s\t%s\t# most of %u units read the same", series->supply,
                     series->name, proposal->count);
}

static QcExit run(QcCli *cli, GError **error)
{
    QcStation *station =
        qc_cli_require(filter.module, "--module", error) ? qc_cli_station(cli, error) : NULL;
    filter.simulated = station && qc_station_shows_simulated(station);
    g_autoptr(QcSpc) process =
        station ? qc_spc_load(qc_station_db(station), &filter, NULL, error) : NULL;
    if (!process)
        return QC_EXIT_USAGE;
    if (process->tested == 0) {
        qc_fail(error, QC_ERROR_NOT_FOUND, "no unit of %s has been measured here", filter.module);
        return QC_EXIT_USAGE;
    }
    g_autoptr(QcTable) table = qc_table_new(
        process->simulated ? "Supply\tProposed, from SIMULATED units\t" : "Supply\tProposed\t");
    qc_json_begin_object(&cli->out, NULL);
    qc_json_bool(&cli->out, "simulated", process->simulated);
    qc_json_begin_array(&cli->out, "proposals");
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSeries *series =
            ((const QcSpcMeasurement *)process->measurements->pdata[i])->series;
        QcProposal proposal = qc_propose_limit(series);
        if (qc_limit_is_ours(series) && cli->json)
            write_proposal(series, &proposal, &cli->out);
        else if (qc_limit_is_ours(series))
            print_proposal(series, &proposal, table);
    }
    qc_json_end_array(&cli->out);
    qc_json_end_object(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_propose = {
    .name = "propose",
    .usage = "--module ID",
    .summary = "Propose limits from the measured units, where the datasheet has none",
    .options = (const GOptionEntry[]){ { "module", 0, 0, G_OPTION_ARG_STRING, &filter.module,
                                         "The module's id", "ID" },
                                       { "supplier", 0, 0, G_OPTION_ARG_STRING, &filter.supplier,
                                         "Only this supplier's lots", "NAME" },
                                       { NULL } },
    .run = run,
};
