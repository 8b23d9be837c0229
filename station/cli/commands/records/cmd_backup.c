/* `oledqc backup`: a copy of the database, made while testing goes on. */
#include "station/cli/views/lot_view.h"
#include "station/db_admin.h"

static QcExit run(QcCli *cli, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    g_autofree char *path = settings ? qc_station_db_path(settings, cli->db_path) : NULL;
    g_autofree char *target = path ? qc_admin_backup(path, cli->args[0], error) : NULL;
    if (!target)
        return QC_EXIT_STATION;
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "database", path);
    qc_json_string(&cli->out, "backup", target);
    qc_json_end_object(&cli->out);
    if (!cli->json)
        qc_cli_say("Copied %s to %s", path, target);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_backup = {
    .name = "backup",
    .usage = "FILE or FOLDER",
    .summary = "Copy the database, also while it is in use",
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
