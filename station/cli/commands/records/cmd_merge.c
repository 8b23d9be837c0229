/* `oledqc merge`: joins other stations' databases to this one. */
#include "station/accounts/approvals.h"
#include "station/cli/views/lot_view.h"
#include "station/db_admin.h"

static gboolean print_notes(QcStation *station, GError **error)
{
    g_autoptr(GPtrArray) disputed = qc_admin_disputed_lots(station, error);
    g_autoptr(GPtrArray) held = disputed ? qc_approvals_waiting(station, error) : NULL;
    if (!held)
        return FALSE;
    for (guint i = 0; i < disputed->len; i++)
        g_printerr("Lot %s also went on in a copy of its database. It counts only what its "
                   "closing rested on; the rest is kept, but not counted.\n",
                   (char *)disputed->pdata[i]);
    if (held->len > 0)
        g_printerr("Held: %u record(s) that this station's roles do not vouch for. They have no "
                   "effect until approved; see `oledqc held`.\n",
                   held->len);
    return TRUE;
}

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
    return print_notes(station, error) ? QC_EXIT_OK : QC_EXIT_STATION;
}

const QcCommand qc_cmd_merge = {
    .name = "merge",
    .usage = "FILE...",
    .summary = "Add other stations' records to this database",
    .min_args = 1,
    .max_args = G_MAXUINT,
    .run = run,
};
