/* `oledqc merge`: joins other stations' databases to this one. */
#include "station/cli/views/lot_view.h"
#include "station/db_admin.h"

static QcExit run(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autofree guint64 *added = g_new0(guint64, cli->arg_count);
    if (!station || !qc_admin_merge(station, (const char *const *)cli->args, added, error))
        return QC_EXIT_USAGE;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < cli->arg_count; i++) {
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "file", cli->args[i]);
        qc_json_int(&cli->out, "added", (gint64)added[i]);
        qc_json_end_object(&cli->out);
        if (!cli->json)
            qc_cli_say("%s: verified, %" G_GUINT64_FORMAT " new records", cli->args[i], added[i]);
    }
    qc_json_end_array(&cli->out);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_merge = {
    .name = "merge",
    .usage = "FILE...",
    .summary = "Add other stations' records to this database",
    .min_args = 1,
    .max_args = G_MAXUINT,
    .run = run,
};
