#include "station/cli/commands/cmd_lot_import.h"

#include "station/import/packing_list.h"

static char *date_order, *supplier, *sheet;
static gboolean dry_run;

static const GOptionEntry entries[] = {
    { "date-order", 0, 0, G_OPTION_ARG_STRING, &date_order, "How to read dates such as 03/04/2026",
      "dmy|mdy|ymd" },
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "The supplier of rows that name none",
      "NAME" },
    { "sheet", 0, 0, G_OPTION_ARG_STRING, &sheet, "The workbook's sheet to read", "NAME" },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &dry_run, "Check the list and store nothing", NULL },
    { NULL },
};

static void write_json(const QcPackingList *list, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_int(json, "added", list->added);
    qc_json_int(json, "unchanged", list->deliveries->len - list->added);
    qc_json_bool(json, "dry_run", dry_run);
    qc_json_string(json, "guessed_encoding", list->guessed_encoding);
    qc_json_begin_array(json, "lots");
    for (guint i = 0; i < list->deliveries->len; i++) {
        const QcPackingEntry *delivery = list->deliveries->pdata[i];
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "lot", delivery->lot);
        qc_json_string(json, "module", delivery->part);
        qc_json_int(json, "size", delivery->quantity);
        qc_json_string(json, "supplier", delivery->supplier);
        qc_json_string(json, "delivered", delivery->date);
        qc_json_bool(json, "added", delivery->added);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void print_table(const QcPackingList *list)
{
    g_autoptr(QcTable) table = qc_table_new("Lot\tModule\tSize\tSupplier\tDelivered\tResult");
    const char *added = dry_run ? "to add" : "added";
    for (guint i = 0; i < list->deliveries->len; i++) {
        const QcPackingEntry *delivery = list->deliveries->pdata[i];
        qc_table_add(table, "%s\t%s\t%u\t%s\t%s\t%s", delivery->lot, delivery->part,
                     delivery->quantity, delivery->supplier, delivery->date ? delivery->date : "-",
                     delivery->added ? added : "already there");
    }
    qc_table_print(table);
    g_print("%u %s, %u already there.%s\n", list->added, added, list->deliveries->len - list->added,
            dry_run ? " Nothing was stored." : "");
}

static QcExit run(QcCli *cli, GError **error)
{
    QcImportOptions options = {
        .encoding = cli->encoding, .supplier = supplier, .sheet = sheet, .dry_run = dry_run
    };
    if (date_order && !qc_date_order_parse(date_order, &options.date_order, error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcPackingList) list =
        station ? qc_lots_import(station, cli->args[0], &options, error) : NULL;
    if (!list)
        return QC_EXIT_USAGE;
    for (guint i = 0; i < list->notes->len; i++)
        g_printerr("%s: %s\n", list->name, (const char *)list->notes->pdata[i]);
    if (cli->json)
        write_json(list, &cli->out);
    else
        print_table(list);
    return QC_EXIT_OK;
}

const QcCommand qc_lot_import_command = {
    .name = "import",
    .usage = "FILE",
    .summary = "Opens the lots of a delivery list (CSV, TSV or XLSX): all of them, or none",
    .options = entries,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
