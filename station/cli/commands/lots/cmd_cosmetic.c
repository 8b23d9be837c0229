/* `oledqc cosmetic`: judges and stores what the inspector saw. */
#include "common/files/output_file.h"
#include "station/cli/request_flags.h"
#include "station/cli/views/glass_view.h"
#include "station/cli/views/lot_view.h"
#include "station/cli/views/result_view.h"
#include "station/lots/glass_offer.h"

#include <stdio.h>

static char *lot, *serial, *confirmed, *picture;
static gboolean list_marks;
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
    { "marks", 0, 0, G_OPTION_ARG_NONE, &list_marks,
      "Only list what the side light showed in the unit's test" },
    { "picture", 0, 0, G_OPTION_ARG_FILENAME, &picture,
      "With --marks: write the side-lit picture, with the marks ringed", "FILE.jpg" },
    { "confirm", 0, 0, G_OPTION_ARG_STRING, &confirmed, "Enter these of the marks as findings",
      "all|N,N" },
    { NULL },
};

static gboolean save_picture(const QcStoredRecord *test, GError **error)
{
    const QcAttachment *kept =
        test ? qc_record_find_attachment(test->record, QC_GLASS_PICTURE) : NULL;
    if (!kept)
        return qc_fail(error, QC_ERROR_NOT_FOUND, "no side-lit picture is kept of this unit");
    return qc_output_file_save_bytes(picture, kept->bytes, error);
}

static void show_marks(QcCli *cli, const QcStoredRecord *test, const QcGlassRecord *glass)
{
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(QcGlassMark));
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_json_bool(&cli->out, "tested", test != NULL);
        qc_glass_marks_write_json(glass ? glass->marks : none, &cli->out);
        qc_json_end_object(&cli->out);
    } else if (glass && glass->marks->len > 0) {
        qc_cli_print_glass_marks(glass);
        puts("Enter those that are not just dirt on the film with --confirm N,N.");
    } else {
        puts(test ? "The camera has found no mark on this unit."
                  : "This unit has not been under the camera.");
    }
}

static QcExit store(QcCli *cli, const QcGlassRecord *glass, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    if (confirmed && !qc_glass_offer_confirm(glass, confirmed, builder, error))
        return QC_EXIT_USAGE;
    if (findings)
        g_strv_builder_addv(builder, (const char **)findings);
    g_auto(GStrv) entered = g_strv_builder_end(builder);
    g_auto(QcUnitReceipt) receipt = { 0 };
    QcUnitEntry entry = { lot, serial, new_unit };
    g_autoptr(QcStoredRecord) result =
        qc_cli_check_unit(cli, &entry, &(QcUnitStatus){ 0 }, error)
            ? qc_unit_store_cosmetic_entry(cli->station, &entry, (const char *const *)entered,
                                           &receipt, error)
            : NULL;
    if (!result)
        return QC_EXIT_USAGE;
    if (cli->json) {
        qc_cli_write_result(result, &cli->out);
    } else {
        qc_cli_print_result(result);
        qc_cli_print_receipt(&receipt);
    }
    if (!confirmed && glass && glass->marks->len > 0)
        g_printerr("The camera found marks on this unit; --marks lists them.\n");
    return result->record->verdict == QC_VERDICT_PASS ? QC_EXIT_OK : QC_EXIT_FAILED;
}

static gboolean check_flags(GError **error)
{
    if (list_marks && (findings || confirmed))
        return qc_fail(error, QC_ERROR_INPUT, "--marks stores nothing, so it takes no findings");
    return qc_cli_require(lot, "--lot", error) && qc_cli_require(serial, "--serial", error) &&
           (list_marks || !picture ||
            qc_fail(error, QC_ERROR_INPUT, "--picture goes with --marks"));
}

static QcExit run(QcCli *cli, GError **error)
{
    g_autoptr(QcStoredRecord) test = NULL;
    if (!check_flags(error) || !qc_cli_station(cli, error) ||
        !qc_unit_last_test(cli->station, lot, serial, &test, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcGlassRecord) glass = test ? qc_glass_record_read(test->record) : NULL;
    if (!list_marks)
        return store(cli, glass, error);
    if (picture && !save_picture(test, error))
        return QC_EXIT_USAGE;
    show_marks(cli, test, glass);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_cosmetic = {
    .name = "cosmetic",
    .usage = "--lot LOT --serial SN [--finding ITEM[=AxB]]... [--confirm MARKS | --marks]",
    .summary = "Judge and store a unit's cosmetic check",
    .options = options,
    .run = run,
};
