#include "station/cli/request_flags.h"
#include "station/cli/views/lot_view.h"
#include "station/inspection/inspect_unit.h"
#include "station/records.h"
#include "station/sockets/socket_wear.h"

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static char *serial, *lot, *trace, *reason;
static gboolean confirm, new_unit;

static const GOptionEntry options[] = {
    QC_MODULE_OPTIONS(flags),
    { "serial", 0, 0, G_OPTION_ARG_STRING, &serial,
      "The unit's serial; in a lot, numbered if left out", "SN" },
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot, "The lot that it belongs to", "LOT" },
    { "confirm", 0, 0, G_OPTION_ARG_NONE, &confirm,
      "A module is seated, its glass clean and the camera's view clear: no current, no light or "
      "a spot is a defect" },
    QC_NEW_UNIT_OPTION(new_unit),
    QC_DEVIATION_OPTION(reason),
    QC_SEAT_OPTIONS(flags),
    { "trace", 0, 0, G_OPTION_ARG_FILENAME, &trace, "Virtual bench: write the module's pins",
      "FILE.vcd" },
    { NULL },
};

static gboolean begin_trace(QcSocket *socket, GError **error)
{
    QcVirtualBench *bench = qc_socket_virtual_bench(socket);
    if (!bench)
        return qc_fail(error, QC_ERROR_REFUSED, "--trace needs the virtual bench");
    /* The trace starts with the test, not with the bridge's start-up. A bridge that does not open
     * fails again in the test, which stores why. */
    if (!qc_socket_open(socket, NULL))
        qc_socket_close(socket);
    return qc_virtual_bench_begin_trace(bench, trace, error);
}

static void report_complaints(QcCli *cli, QcVirtualBench *bench)
{
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(bench);
    qc_json_begin_array(&cli->out, "bench_complaints");
    for (guint i = 0; i < complaints->len; i++) {
        const QcVirtualComplaint *complaint = g_ptr_array_index(complaints, i);
        g_autofree char *text = g_strdup_printf("%s: %s", complaint->kind, complaint->text);
        qc_json_string(&cli->out, NULL, text);
        g_printerr("the virtual bench complains of %s\n", text);
    }
    qc_json_end_array(&cli->out);
}

/* What the result did to its lot. The record is on disk and shown, so a failure here is left out.
 */
static void report_lot(QcCli *cli, const QcRecord *record)
{
    g_autoptr(QcStoredRecord) stored = qc_result_load(cli->station, record->id, 0, NULL);
    if (!stored)
        return;
    qc_json_string(&cli->out, "lot", stored->lot);
    qc_json_bool(&cli->out, "counted", stored->counted);
    qc_json_bool(&cli->out, "retest", stored->retest);
    if (cli->json || !stored->lot_id || record->cause)
        return;
    g_auto(QcUnitReceipt) receipt = { stored->counted, stored->retest,
                                      qc_lot_load(cli->station, stored->lot_id, NULL) };
    qc_cli_print_receipt(&receipt);
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!lot && !qc_cli_require(serial, "--serial", error))
        return QC_EXIT_USAGE;
    g_autoptr(QcCliRequest) own = qc_cli_request_new(cli, &flags, lot, error);
    if (!own)
        return QC_EXIT_USAGE;
    own->request.serial = serial;
    own->request.confirmed = confirm;
    if (!qc_cli_request_seat(own, cli, &flags, error) || !qc_cli_station(cli, error) ||
        (trace && !begin_trace(own->socket, error)))
        return QC_EXIT_USAGE;
    QcUnitEntry entry = { lot, serial, new_unit, reason };
    QcUnitStatus status;
    if (!qc_cli_check_unit(cli, &entry, &status, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcRecord) record =
        qc_test_unit(cli->station, own->socket, &entry, &own->request, error);
    if (!record)
        return QC_EXIT_STATION;
    if (status.blemished)
        g_printerr("This unit has failed a cosmetic check, and stays a reject.\n");
    if (*status.failed_at)
        g_printerr("The last test of this serial failed at %s.\n", status.failed_at);

    QcVirtualBench *bench = qc_socket_virtual_bench(own->socket);
    qc_json_begin_object(&cli->out, NULL);
    qc_cli_print_record(cli, record);
    report_lot(cli, record);
    if (*status.failed_at)
        qc_json_string(&cli->out, "failed_at", status.failed_at);
    if (bench)
        report_complaints(cli, bench);
    if (bench && !qc_virtual_bench_end_trace(bench, error))
        qc_json_string(&cli->out, "error", (*error)->message);
    qc_json_end_object(&cli->out);
    g_autofree char *wear = qc_socket_service_warning(cli->station, record->socket);
    if (wear)
        g_printerr("%s\n", wear);
    return qc_cli_exit_of(record->verdict);
}

const QcCommand qc_cmd_test = {
    .name = "test",
    .usage = "--module ID --serial SN [--lot LOT]",
    .summary = "Test and store one unit",
    .options = options,
    .run = run,
};
