#include "common/quantity.h"
#include "station/cli/request_flags.h"
#include "station/sockets/meter_calibration.h"

#include <math.h>

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static char *references[QC_METER_PUMP];

static QcExit show(QcCli *cli, GError **error)
{
    g_autoptr(QcSocket) socket = qc_cli_socket_new(cli, flags.socket, error);
    QcMeterCalibration calibration;
    if (!socket || !qc_cli_station(cli, error) ||
        !qc_meter_calibration_load(cli->station, (guint)flags.socket, &calibration, error))
        return QC_EXIT_USAGE;
    g_autofree char *state = qc_meter_calibration_describe(&calibration);
    g_autoptr(QcTable) table = qc_table_new("Meter\tZero\tGain");
    for (guint meter = 0; meter < QC_METER_PUMP; meter++)
        qc_table_add(table, "%s\t%.2f uV\t%.5f", qc_meter_names[meter],
                     calibration.zero_v[meter] * 1e6, calibration.gain[meter]);
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "state", state);
    qc_meter_calibration_write_json(&calibration, &cli->out);
    qc_json_end_object(&cli->out);
    if (!cli->json) {
        qc_table_print(table);
        g_print("Socket %d: %s\n", flags.socket, state);
    }
    return qc_meter_calibration_has_expired(&calibration) ? QC_EXIT_FAILED : QC_EXIT_OK;
}

static QcExit run_zero(QcCli *cli, GError **error)
{
    g_autoptr(QcSocket) socket = qc_cli_socket_new(cli, flags.socket, error);
    if (!socket || !qc_cli_station(cli, error) ||
        !qc_meters_calibrate_zero(cli->station, socket, error))
        return QC_EXIT_STATION;
    show(cli, error);
    return QC_EXIT_OK;
}

static gboolean parse_references(double *amperes, GError **error)
{
    gboolean any = FALSE;
    for (guint meter = 0; meter < QC_METER_COUNT; meter++) {
        amperes[meter] = NAN;
        if (meter == QC_METER_PUMP || !references[meter])
            continue;
        any = TRUE;
        if (!qc_quantity_parse(references[meter], "A", &amperes[meter], error))
            return FALSE;
    }
    return any ||
           qc_fail(error, QC_ERROR_INPUT,
                   "give the reference's reading of at least one current, as in --ibat 25.6mA");
}

static QcExit run_gain(QcCli *cli, GError **error)
{
    double amperes[QC_METER_COUNT];
    if (!parse_references(amperes, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcCliRequest) own = qc_cli_request_new(cli, &flags, NULL, error);
    if (!own || !qc_cli_request_seat(own, cli, &flags, error) || !qc_cli_station(cli, error) ||
        !qc_meters_calibrate_gain(cli->station, own->socket, &own->request, amperes, error))
        return QC_EXIT_STATION;
    show(cli, error);
    return QC_EXIT_OK;
}

static const GOptionEntry socket_option[] = {
    { "socket", 0, 0, G_OPTION_ARG_INT, &flags.socket, "Which socket (default 1)", "N" },
    { NULL },
};

static const GOptionEntry gain_options[] = {
    QC_MODULE_OPTIONS(flags),
    { "idd", 0, 0, G_OPTION_ARG_STRING, &references[QC_METER_VDD], "The reference's reading",
      "CURRENT" },
    { "ibat", 0, 0, G_OPTION_ARG_STRING, &references[QC_METER_VBAT], "The same", "CURRENT" },
    { "icc", 0, 0, G_OPTION_ARG_STRING, &references[QC_METER_VCC], "The same", "CURRENT" },
    { "ibat-sleep", 0, 0, G_OPTION_ARG_STRING, &references[QC_METER_VBAT_SLEEP], "The same",
      "CURRENT" },
    { "icc-sleep", 0, 0, G_OPTION_ARG_STRING, &references[QC_METER_VCC_SLEEP], "The same",
      "CURRENT" },
    QC_SEAT_OPTIONS(flags),
    { NULL },
};

static const QcCommand zero = { "zero", NULL, "Measure and store the offsets, with the rails off",
                                socket_option, .run = run_zero };
static const QcCommand gain = {
    "gain", "--module ID --ibat CURRENT",
    "Correct the gains by a module whose currents a reference meter has read", gain_options,
    .run = run_gain
};

const QcCommand qc_cmd_meters = {
    .name = "meters",
    .summary = "Show or renew the meters' calibration",
    .options = socket_option,
    .run = show,
    .subcommands = (const QcCommand *const[]){ &zero, &gain, NULL },
};
