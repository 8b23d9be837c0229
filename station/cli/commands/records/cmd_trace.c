/* `oledqc trace`: everything that is known about one unit. */
#include "station/cli/views/lot_view.h"
#include "station/cli/views/result_view.h"
#include "station/entry_text.h"
#include "station/records.h"

static void write_history(QcCli *cli, const char *serial, const GPtrArray *results,
                          const GPtrArray *lots)
{
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "serial", serial);
    qc_json_begin_array(&cli->out, "results");
    for (guint i = 0; i < results->len; i++)
        qc_cli_write_result(results->pdata[i], &cli->out);
    qc_json_end_array(&cli->out);
    qc_json_begin_array(&cli->out, "lots");
    for (guint i = 0; i < lots->len; i++)
        qc_cli_show_lot(cli, lots->pdata[i]);
    qc_json_end_array(&cli->out);
    qc_json_end_object(&cli->out);
}

static void print_history(const GPtrArray *results, const GPtrArray *lots)
{
    for (guint i = 0; i < results->len; i++) {
        g_print("%s", i > 0 ? "\n" : "");
        qc_cli_print_result(results->pdata[i]);
    }
    for (guint i = 0; i < lots->len; i++) {
        const QcLot *lot = lots->pdata[i];
        g_autofree char *state = qc_cli_lot_state(lot);
        g_print("\n");
        qc_cli_say("Lot %s%s%s: %s", lot->name, *lot->supplier ? " from " : "", lot->supplier,
                   state);
        if (lot->decision != QC_DECISION_NONE)
            qc_cli_say("  decision by %s: %s (%s)", lot->decided.who,
                       qc_decision_names[lot->decision], lot->decision_reason);
    }
}

static QcExit run(QcCli *cli, GError **error)
{
    g_autofree char *serial = qc_entry_name(cli->args[0], "a serial", error);
    QcStation *station = serial ? qc_cli_station(cli, error) : NULL;
    if (!station)
        return QC_EXIT_USAGE;
    g_autoptr(GPtrArray) results =
        qc_results_of_serial(station, serial, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, error);
    g_autoptr(GPtrArray) lots = results ? qc_lots_of_results(station, results, error) : NULL;
    if (!lots)
        return QC_EXIT_STATION;
    if (results->len == 0)
        qc_fail(error, QC_ERROR_NOT_FOUND, "%s holds nothing about %s", qc_station_path(station),
                serial);
    else if (cli->json)
        write_history(cli, serial, results, lots);
    else
        print_history(results, lots);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_trace = {
    .name = "trace",
    .usage = "SERIAL",
    .summary = "Show a unit's whole history",
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
