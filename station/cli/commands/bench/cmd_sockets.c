#include "station/cli/request_flags.h"
#include "station/sockets/socket_wear.h"

static int number = 1;
static char *note;

static QcExit list(QcCli *cli, GError **error)
{
    if (!qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    guint limit = cli->settings->service_insertions;
    g_autoptr(QcTable) table = qc_table_new("Socket\tInsertions\tService");
    qc_json_begin_array(&cli->out, NULL);
    for (guint socket = 1; socket <= cli->settings->socket_count; socket++) {
        guint64 count = 0;
        if (!qc_socket_count_insertions(cli->station, socket, &count, error))
            return QC_EXIT_STATION;
        qc_table_add(table, "%u\t%" G_GUINT64_FORMAT "\t%s %u", socket, count,
                     count >= limit ? "DUE since" : "at", limit);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_int(&cli->out, "socket", socket);
        qc_json_int(&cli->out, "insertions", (gint64)count);
        qc_json_bool(&cli->out, "service_due", count >= limit);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static QcExit run_service(QcCli *cli, GError **error)
{
    g_autoptr(QcSocket) socket = qc_cli_socket_new(cli, number, error);
    if (!socket || !qc_cli_station(cli, error) ||
        !qc_socket_record_service(cli->station, (guint)number, note, error))
        return QC_EXIT_USAGE;
    return list(cli, error);
}

static const GOptionEntry service_options[] = {
    { "socket", 0, 0, G_OPTION_ARG_INT, &number, "Which socket (default 1)", "N" },
    { "note", 0, 0, G_OPTION_ARG_STRING, &note, "What was done", "TEXT" },
    { NULL },
};

static const QcCommand service = { "service", NULL,
                                   "Record a service, which starts the count again",
                                   service_options, .run = run_service };

const QcCommand qc_cmd_sockets = {
    .name = "sockets",
    .summary = "Show each socket's insertions since its last service",
    .run = list,
    .subcommands = (const QcCommand *const[]){ &service, NULL },
};
