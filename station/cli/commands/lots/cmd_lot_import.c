#include "station/cli/commands/lots/cmd_lot_import.h"

#include "station/cli/flags.h"
#include "station/import/packing_list.h"

static QcImportOptions options;
static char *date_order, *repeats;
static GStrv columns;

static const GOptionEntry entries[] = {
    { "date-order", 0, 0, G_OPTION_ARG_STRING, &date_order, "How to read dates such as 03/04/2026",
      "dmy|mdy|ymd" },
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &options.supplier,
      "The supplier of rows that name none", "NAME" },
    { "sheet", 0, 0, G_OPTION_ARG_STRING, &options.sheet, "The workbook's sheet to read", "NAME" },
    { "delivered", 0, 0, G_OPTION_ARG_STRING, &options.delivered, "The date of rows that give none",
      "YYYY-MM-DD" },
    QC_REFERENCE_OPTIONS(options.references),
    { "column", 0, 0, G_OPTION_ARG_STRING_ARRAY, &columns,
      "Which heading holds a field; remembered for the supplier", "FIELD=HEADING" },
    { "part", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options.parts,
      "Which module a part number is; remembered", "NUMBER=MODULE" },
    { "only-known", 0, 0, G_OPTION_ARG_NONE, &options.only_known,
      "Leave out the parts that have no profile, and name them", NULL },
    { "repeats", 0, 0, G_OPTION_ARG_STRING, &repeats,
      "Whether rows that give one lot again add up, or count once", "add|once" },
    { "dry-run", 0, 0, G_OPTION_ARG_NONE, &options.dry_run, "Check the list and store nothing",
      NULL },
    { NULL },
};

static void write_json(const QcPackingList *list, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_int(json, "added", list->added);
    qc_json_int(json, "unchanged", list->deliveries->len - list->added);
    qc_json_bool(json, "dry_run", options.dry_run);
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
        for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
            qc_json_string(json, qc_reference_names[which], delivery->references[which]);
        qc_json_bool(json, "added", delivery->added);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_begin_array(json, "left_out");
    for (guint i = 0; i < list->left_out->len; i++)
        qc_json_string(json, NULL, list->left_out->pdata[i]);
    qc_json_end_array(json);
    qc_json_begin_object(json, "columns");
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++)
        if (list->columns[column] >= 0)
            qc_json_string(json, qc_column_key(column), list->headings[list->columns[column]]);
    qc_json_end_object(json);
    qc_json_end_object(json);
}

static void print_table(const QcPackingList *list)
{
    g_autoptr(QcTable) table = qc_table_new("Lot\tModule\tSize\tSupplier\tDelivered\tResult");
    const char *added = options.dry_run ? "to add" : "added";
    for (guint i = 0; i < list->deliveries->len; i++) {
        const QcPackingEntry *delivery = list->deliveries->pdata[i];
        qc_table_add(table, "%s\t%s\t%u\t%s\t%s\t%s", delivery->lot, delivery->part,
                     delivery->quantity, delivery->supplier, delivery->date ? delivery->date : "-",
                     delivery->added ? added : "already there");
    }
    qc_table_print(table);
    g_print("%u %s, %u already there.%s\n", list->added, added, list->deliveries->len - list->added,
            options.dry_run ? " Nothing was stored." : "");
}

static gboolean read_flags(GError **error)
{
    static const char *const words[] = { "add", "once", NULL };
    guint index = 0;
    for (GStrv column = columns; column && *column; column++)
        if (!qc_import_options_map(&options, *column, error))
            return FALSE;
    if (!qc_flag_choice("--repeats", repeats, words, &index, error))
        return FALSE;
    options.repeats = repeats ? QC_REPEATS_ADD + index : QC_REPEATS_UNKNOWN;
    return !date_order || qc_date_order_parse(date_order, &options.date_order, error);
}

static QcExit run(QcCli *cli, GError **error)
{
    options.encoding = cli->encoding;
    if (!read_flags(error))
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
    .summary = "Open the lots of a packing list (CSV, TSV or XLSX): all of them, or none",
    .options = entries,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
