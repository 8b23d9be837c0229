/* `oledqc backup`: a copy of the database, made while testing goes on. */
#include "station/cli/views/lot_view.h"

static QcExit run(QcCli *cli, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    g_autofree char *path = settings ? qc_station_db_path(settings, cli->db_path) : NULL;
    g_autoptr(QcDb) db = path ? qc_db_open_read_only(path, error) : NULL;
    if (!db)
        return QC_EXIT_USAGE;
    g_autofree char *target = g_strdup(cli->args[0]);
    if (g_file_test(target, G_FILE_TEST_IS_DIR)) {
        g_autoptr(GDateTime) now = g_date_time_new_now_utc();
        g_autofree char *name = g_date_time_format(now, "oledqc-%Y%m%dT%H%M%SZ.db");
        g_free(target);
        target = g_build_filename(cli->args[0], name, NULL);
    }
    if (!qc_db_backup(db, target, error))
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
