/* `oledqc supplier`: which names mean one supplier. */
#include "station/cli/views/lot_view.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/suppliers.h"

static char *reason;

static const GOptionEntry options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept in the history", "TEXT" },
    { NULL },
};

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) suppliers = station ? qc_suppliers_list(station, error) : NULL;
    if (!suppliers)
        return QC_EXIT_STATION;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < suppliers->len; i++) {
        GStrv names = suppliers->pdata[i];
        qc_json_begin_object(&cli->out, NULL);
        qc_json_begin_array(&cli->out, "names");
        for (guint n = 0; names[n]; n++)
            qc_json_string(&cli->out, NULL, names[n]);
        qc_json_end_array(&cli->out);
        qc_json_end_object(&cli->out);
        g_autofree char *line = g_strjoinv(" = ", names);
        if (!cli->json)
            qc_cli_say("%s", line);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && suppliers->len == 0)
        g_print("No lot names a supplier yet.\n");
    return QC_EXIT_OK;
}

/* With one name it parts, and with two it joins. */
static QcExit run_change(QcCli *cli, GError **error)
{
    QcStation *station =
        qc_cli_require(reason, "--reason", error) ? qc_cli_station(cli, error) : NULL;
    return station && qc_switching_join(station, cli->args[0], cli->args[1], reason, error)
               ? run_list(cli, error)
               : QC_EXIT_USAGE;
}

static const QcCommand list_command = {
    "list", NULL, "Show each supplier's names", NULL, 0, 0, run_list,
};
static const QcCommand join_command = {
    .name = "join",
    .usage = "NAME OTHER --reason TEXT",
    .summary = "Make two names one supplier, with one history",
    .options = options,
    .min_args = 2,
    .max_args = 2,
    .run = run_change,
};
static const QcCommand part_command = {
    .name = "part",
    .usage = "NAME --reason TEXT",
    .summary = "Give a name a history of its own again",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_change,
};

static const QcCommand *const subcommands[] = { &list_command, &join_command, &part_command, NULL };

const QcCommand qc_cmd_supplier = {
    .name = "supplier",
    .summary = "List suppliers, and join or part their names",
    .run = run_list,
    .subcommands = subcommands,
};
