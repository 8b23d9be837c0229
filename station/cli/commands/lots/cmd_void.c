/* `oledqc void`: a supervisor sets a result aside. */
#include "station/cli/views/result_view.h"
#include "station/lots/lot_units.h"
#include "station/records.h"

static char *reason;

static const GOptionEntry options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why the result does not hold", "TEXT" },
    { NULL },
};

static QcExit run(QcCli *cli, GError **error)
{
    QcStation *station =
        qc_cli_require(reason, "--reason", error) ? qc_cli_station(cli, error) : NULL;
    if (!station || !qc_unit_void(station, cli->args[0], reason, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcStoredRecord) result =
        qc_result_load(station, cli->args[0], QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, error);
    if (result && cli->json)
        qc_cli_write_result(result, &cli->out);
    else if (result)
        qc_cli_print_result(result);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_void = {
    .name = "void",
    .usage = "RESULT-ID --reason TEXT",
    .summary = "Void a result, by the id that `oledqc trace` shows",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
