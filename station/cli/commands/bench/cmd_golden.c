#include "station/cli/request_flags.h"
#include "station/sockets/golden_unit.h"

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static char *serial;

typedef QcRecord *GoldenWork(QcStation *, QcSocket *, const QcRequest *, GError **);

static QcExit run(QcCli *cli, GoldenWork *work, GError **error)
{
    g_autoptr(QcCliRequest) own = qc_cli_request_new(cli, &flags, NULL, error);
    if (!own || !qc_cli_request_seat(own, cli, &flags, error) || !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    own->request.serial = serial ? serial : "GOLDEN";
    g_autoptr(QcRecord) record = work(cli->station, own->socket, &own->request, error);
    if (!record)
        return QC_EXIT_STATION;
    qc_json_begin_object(&cli->out, NULL);
    qc_cli_print_record(cli, record);
    qc_json_end_object(&cli->out);
    if (record->verdict == QC_VERDICT_FAIL)
        g_printerr(work == qc_golden_enrol
                       ? "Only a module that passes can be the golden unit.\n"
                       : "This socket tests no such module until its golden unit passes.\n");
    return qc_cli_exit_of(record->verdict);
}

static QcExit run_enrol(QcCli *cli, GError **error)
{
    return run(cli, qc_golden_enrol, error);
}

static QcExit run_check(QcCli *cli, GError **error)
{
    return run(cli, qc_golden_check, error);
}

static const GOptionEntry options[] = {
    QC_MODULE_OPTIONS(flags),
    { "serial", 0, 0, G_OPTION_ARG_STRING, &serial, "The golden unit's label, when it is enrolled",
      "SN" },
    QC_SEAT_OPTIONS(flags),
    { NULL },
};

static const QcCommand enrol = { "enrol", "--module ID",
                                 "Keep the seated module's readings as the reference", options,
                                 .run = run_enrol };
static const QcCommand check = { "check", "--module ID",
                                 "Hold the golden unit against its reference", options,
                                 .run = run_check };

const QcCommand qc_cmd_golden = {
    .name = "golden",
    .summary = "Enrol a golden unit, or check it at the start of a shift",
    .subcommands = (const QcCommand *const[]){ &enrol, &check, NULL },
};
