#include "common/output_file.h"
#include "common/resource.h"
#include "fixtures/bridge/ftdi_usb.h"
#include "station/cli/cli.h"
#include "station/doctor.h"

static gboolean write_station;

static const GOptionEntry options[] = {
    { "write-station", 0, 0, G_OPTION_ARG_NONE, &write_station,
      "First write a station file for the attached bridge: the --station one, or the usual one" },
    { NULL },
};

/* Only an FT2232H has the pins for the reference fixture. */
static char *draft_station(const GArray *bridges, GError **error)
{
    for (guint i = 0; i < bridges->len; i++) {
        const QcBridgeInfo *bridge = &g_array_index(bridges, QcBridgeInfo, i);
        if (bridge->denied || bridge->chip <= QC_CHIP_FT2232D ||
            (!bridge->serial && bridges->len > 1))
            continue;
        const char *name =
            bridge->chip == QC_CHIP_FT2232H ? "stations/reference.ini" : "stations/starter.ini";
        g_autofree char *text = qc_resource_text(name);
        g_autoptr(QcIni) ini = qc_ini_parse(name, text, error);
        return ini ? qc_ini_edit(ini, "bridge", "serial", bridge->serial, error) : NULL;
    }
    qc_fail(error, QC_ERROR_BRIDGE,
            "no bridge that can be used is plugged in; oledqc doctor says why");
    return NULL;
}

static gboolean write_first_station(QcCli *cli, GError **error)
{
    if (!cli->station_path)
        cli->station_path = qc_settings_default_path();
    if (g_file_test(cli->station_path, G_FILE_TEST_EXISTS))
        return qc_fail(error, QC_ERROR_REFUSED, "%s exists already", cli->station_path);
    g_autoptr(GArray) bridges = qc_ftdi_list(error);
    g_autofree char *text = bridges ? draft_station(bridges, error) : NULL;
    if (!text)
        return FALSE;
    g_autofree char *folder = g_path_get_dirname(cli->station_path);
    g_mkdir_with_parents(folder, 0777);
    if (!qc_output_file_save(cli->station_path, text, strlen(text), error))
        return FALSE;
    g_printerr("Wrote %s. Hold its pins against your wiring before a module is seated.\n",
               cli->station_path);
    return TRUE;
}

static void show(QcCli *cli, const GArray *checks)
{
    static const char *const words[] = { "ok", "warning", "fault" };
    g_autoptr(QcTable) table = qc_table_new("Check\tSocket\tState\tFinding");
    qc_json_begin_array(&cli->out, "checks");
    for (guint i = 0; i < checks->len; i++) {
        const QcCheck *check = &g_array_index(checks, QcCheck, i);
        qc_table_add(table, "%s\t%.0u\t%s\t%s", check->name, check->socket, words[check->health],
                     check->finding);
        if (check->remedy)
            qc_table_add(table, "\t\t\tCure: %s", check->remedy);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "name", check->name);
        if (check->socket)
            qc_json_int(&cli->out, "socket", check->socket);
        qc_json_string(&cli->out, "state", words[check->health]);
        qc_json_string(&cli->out, "finding", check->finding);
        qc_json_string(&cli->out, "cure", check->remedy);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
}

static QcExit run(QcCli *cli, GError **error)
{
    if ((write_station && !write_first_station(cli, error)) || !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    g_autoptr(GArray) checks = qc_checks_new();
    for (guint number = 1; number <= cli->settings->socket_count; number++) {
        g_autoptr(QcSocket) socket = qc_socket_new(cli->settings, number, FALSE);
        qc_doctor_check_socket(cli->station, socket, checks);
    }
    qc_doctor_check_station(cli->station, checks);
    gboolean sound = TRUE;
    for (guint i = 0; i < checks->len; i++)
        sound &= g_array_index(checks, QcCheck, i).health != QC_HEALTH_FAULT;
    qc_json_begin_object(&cli->out, NULL);
    qc_json_bool(&cli->out, "ok", sound);
    qc_json_bool(&cli->out, "simulated", cli->settings->simulated);
    show(cli, checks);
    qc_json_end_object(&cli->out);
    return sound ? QC_EXIT_OK : QC_EXIT_FAILED;
}

const QcCommand qc_cmd_doctor = {
    .name = "doctor",
    .summary = "Check bridge, meters, camera, disk and MES, and say how to mend each",
    .options = options,
    .run = run,
};
