/* `oledqc held`: merged records that wait for approval. */
#include "station/accounts/approvals.h"
#include "station/cli/cli.h"

static char *reason;

static const GOptionEntry options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the approval", "TEXT" },
    { NULL },
};

static void write_record(const QcHeldRecord *record, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "id", record->id);
    qc_json_string(json, "kind", record->kind);
    qc_json_string(json, "subject", record->subject);
    qc_json_string(json, "detail", record->detail);
    qc_json_string(json, "takes", record->role);
    qc_json_bool(json, "signed_in", record->roster != NULL);
    qc_stamp_write_json(&record->stamp, json);
    qc_json_end_object(json);
}

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) held = station ? qc_approvals_waiting(station, error) : NULL;
    if (!held)
        return QC_EXIT_STATION;
    g_autoptr(QcTable) table = qc_table_new("Id\tKind\tAbout\tStation\tBy\tTakes");
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < held->len; i++) {
        const QcHeldRecord *record = held->pdata[i];
        write_record(record, &cli->out);
        qc_table_add(table, "%.8s\t%s\t%s%s%s\t%s\t%s%s\t%s", record->id, record->kind,
                     record->subject, *record->detail ? ": " : "", record->detail,
                     record->stamp.station, record->stamp.who,
                     record->roster ? "" : " (no account)", record->role);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && held->len > 0)
        qc_table_print(table);
    else if (!cli->json)
        g_print("No record is held.\n");
    return QC_EXIT_OK;
}

static QcStation *station_with_reason(QcCli *cli, GError **error)
{
    return qc_cli_require(reason, "--reason", error) ? qc_cli_station(cli, error) : NULL;
}

static QcExit run_approve(QcCli *cli, GError **error)
{
    QcStation *station = station_with_reason(cli, error);
    return station && qc_approve_records(station, (const char *const *)cli->args, reason, error)
               ? run_list(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_trust(QcCli *cli, GError **error)
{
    QcStation *station = station_with_reason(cli, error);
    return station && qc_approve_station(station, cli->args[0], reason, error)
               ? run_list(cli, error)
               : QC_EXIT_USAGE;
}

static const QcCommand list_command = {
    "list", NULL, "Show the held records", NULL, 0, 0, run_list,
};
static const QcCommand approve_command = {
    .name = "approve",
    .usage = "ID... --reason TEXT",
    .summary = "Let held records take effect",
    .options = options,
    .min_args = 1,
    .max_args = G_MAXUINT,
    .run = run_approve,
};
static const QcCommand trust_command = {
    .name = "trust",
    .usage = "STATION --reason TEXT",
    .summary = "Approve, also from now on, what a station's accounts do in your role",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run_trust,
};

static const QcCommand *const subcommands[] = { &list_command, &approve_command, &trust_command,
                                                NULL };

const QcCommand qc_cmd_held = {
    .name = "held",
    .summary = "Merged decisions and calibrations that wait for approval",
    .run = run_list,
    .subcommands = subcommands,
};
