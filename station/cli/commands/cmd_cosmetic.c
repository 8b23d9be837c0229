/* `oledqc cosmetic`: judges and stores what the inspector saw. */
#include "station/cli/request_flags.h"
#include "station/cli/views/lot_view.h"
#include "station/cli/views/result_view.h"

static char *lot, *serial;
static GStrv findings;
static gboolean new_unit;

static const GOptionEntry options[] = {
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot, "The unit's lot", "LOT" },
    { "serial", 0, 0, G_OPTION_ARG_STRING, &serial, "The unit", "SN" },
    { "finding", 0, 0, G_OPTION_ARG_STRING_ARRAY, &findings,
      "Once for each thing seen; none means clean. In millimetres: chipping=ALONGxINTO, "
      "scratch=WIDTHxLENGTH, spot=AxB, bubble=AxB. Without a size: bubble_visible, crack, copper, "
      "film_damage, contamination, fingerprint, prober_mark, ink, film_dirt",
      "ITEM[=AxB]" },
    QC_NEW_UNIT_OPTION(new_unit),
    { NULL },
};

static QcExit run(QcCli *cli, GError **error)
{
    if (!qc_cli_require(lot, "--lot", error) || !qc_cli_require(serial, "--serial", error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    g_auto(QcUnitReceipt) receipt = { 0 };
    QcUnitEntry entry = { lot, serial, new_unit };
    g_autoptr(QcStoredRecord) result =
        station && qc_cli_check_unit(cli, &entry, &(QcUnitStatus){ 0 }, error)
            ? qc_unit_store_cosmetic_entry(station, &entry, (const char *const *)findings, &receipt,
                                           error)
            : NULL;
    if (!result)
        return QC_EXIT_USAGE;
    if (cli->json) {
        qc_cli_write_result(result, &cli->out);
    } else {
        qc_cli_print_result(result);
        qc_cli_print_receipt(&receipt);
    }
    return result->record->verdict == QC_VERDICT_PASS ? QC_EXIT_OK : QC_EXIT_FAILED;
}

const QcCommand qc_cmd_cosmetic = {
    .name = "cosmetic",
    .usage = "--lot LOT --serial SN [--finding ITEM[=AxB]]...",
    .summary = "Judge and store a unit's cosmetic check",
    .options = options,
    .run = run,
};
