/* `oledqc offline`: a supervisor's permit to test while the MES does not answer. */
#include "common/stored_time.h"
#include "reports/text/wording.h"
#include "station/cli/views/lot_view.h"
#include "station/inspection/offline.h"

static char *reason, *duration;

static const GOptionEntry options[] = {
    { "for", 0, 0, G_OPTION_ARG_STRING, &duration, "How long, as in 30min or 2h; at most 3d",
      "TIME" },
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the permit", "TEXT" },
    { NULL },
};

static void write_permit(const QcOfflinePermit *permit, const char *key, QcJson *json)
{
    g_autofree char *until = qc_time_format(permit->until_us, 0, "%Y-%m-%dT%H:%M:%S.%fZ");
    qc_json_begin_object(json, key);
    qc_json_string(json, "id", permit->id);
    qc_stamp_write_json(&permit->given, json);
    qc_json_string(json, "until", until);
    qc_json_string(json, "reason", permit->reason);
    qc_json_end_object(json);
}

static QcExit run_status(QcCli *cli, GError **error)
{
    g_autoptr(QcOfflinePermit) permit = NULL;
    if (!qc_cli_station(cli, error) || !qc_offline_in_force(cli->station, &permit, error))
        return QC_EXIT_STATION;
    qc_json_begin_object(&cli->out, NULL);
    qc_json_bool(&cli->out, "allowed", permit != NULL);
    if (permit)
        write_permit(permit, "permit", &cli->out);
    else
        qc_json_string(&cli->out, "permit", NULL);
    qc_json_end_object(&cli->out);
    g_autofree char *text = permit ? qc_offline_permit_text(permit) : NULL;
    if (!cli->json)
        qc_cli_say("%s", text ? text : "Working offline is not allowed.");
    return QC_EXIT_OK;
}

static QcExit run_allow(QcCli *cli, GError **error)
{
    return qc_cli_require(duration, "--for", error) && qc_cli_require(reason, "--reason", error) &&
                   qc_cli_station(cli, error) &&
                   qc_offline_allow(cli->station, duration, reason, error)
               ? run_status(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_end(QcCli *cli, GError **error)
{
    return qc_cli_station(cli, error) && qc_offline_end(cli->station, error)
               ? run_status(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_list(QcCli *cli, GError **error)
{
    g_autoptr(GPtrArray) permits =
        qc_cli_station(cli, error) ? qc_offline_permits(cli->station, error) : NULL;
    if (!permits)
        return QC_EXIT_STATION;
    g_autoptr(QcTable) table = qc_table_new("Id\tFrom\tUntil\tBy\tReason");
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < permits->len; i++) {
        const QcOfflinePermit *permit = permits->pdata[i];
        write_permit(permit, NULL, &cli->out);
        qc_table_add(table, "%.8s\t%s\t%s\t%s\t%s", permit->id,
                     qc_local_moment(permit->given.time_us).text,
                     qc_local_moment(permit->until_us).text, permit->given.who, permit->reason);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && permits->len > 0)
        qc_table_print(table);
    else if (!cli->json)
        g_print("Working offline has never been allowed.\n");
    return QC_EXIT_OK;
}

static const QcCommand status_command = {
    "status", NULL, "Show the permit in force", NULL, 0, 0, run_status,
};
static const QcCommand allow_command = {
    .name = "allow",
    .usage = "--for TIME --reason TEXT",
    .summary = "Let tests go on when the MES gives no answer; its no still holds",
    .options = options,
    .run = run_allow,
};
static const QcCommand end_command = {
    "end", NULL, "End the permit now", NULL, 0, 0, run_end,
};
static const QcCommand list_command = {
    "list", NULL, "Show every permit so far", NULL, 0, 0, run_list,
};

static const QcCommand *const subcommands[] = { &status_command, &allow_command, &end_command,
                                                &list_command, NULL };

const QcCommand qc_cmd_offline = {
    .name = "offline",
    .summary = "A supervisor's permit to test while the MES does not answer",
    .run = run_status,
    .subcommands = subcommands,
};
