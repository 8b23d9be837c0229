#include "station/cli/cli.h"
#include "station/receiving/receive.h"

static void write_json(const QcScan *scan, const char *module, const char *part, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "format", qc_scan_format_names[scan->format]);
    qc_json_string(json, "module", module ? module : scan->fields[QC_SCAN_PART]);
    qc_json_bool(json, "has_profile", module != NULL);
    qc_json_string(json, "part_number", part);
    qc_json_string(json, "lot", scan->fields[QC_SCAN_LOT]);
    if (scan->quantity)
        qc_json_int(json, "quantity", scan->quantity);
    else
        qc_json_null(json, "quantity");
    qc_json_string(json, "order", qc_scan_order(scan));
    qc_json_string(json, "receipt", qc_scan_receipt(scan));
    qc_json_string(json, "date_code", scan->fields[QC_SCAN_DATE_CODE]);
    qc_json_string(json, "serial", scan->fields[QC_SCAN_SERIAL]);
    qc_json_string(json, "package", scan->fields[QC_SCAN_PACKAGE]);
    qc_json_end_object(json);
}

static void print_fields(const QcScan *scan, const char *module, const char *part)
{
    g_autofree char *quantity = scan->quantity ? g_strdup_printf("%u", scan->quantity) : NULL;
    const char *rows[][2] = {
        { "Format", qc_scan_format_names[scan->format] },
        { "Part number", part },
        { "Module", module || !part ? module : "none: no profile has this part number" },
        { "Lot", scan->fields[QC_SCAN_LOT] },
        { "Quantity", quantity },
        { "Order", qc_scan_order(scan) },
        { "Receipt", qc_scan_receipt(scan) },
        { "Date code", scan->fields[QC_SCAN_DATE_CODE] },
        { "Serial", scan->fields[QC_SCAN_SERIAL] },
        { "Package", scan->fields[QC_SCAN_PACKAGE] },
    };
    g_autoptr(QcTable) table = qc_table_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++)
        if (rows[i][1])
            qc_table_add(table, "%s\t%s", rows[i][0], rows[i][1]);
    qc_table_print(table);
}

static QcExit run(QcCli *cli, GError **error)
{
    QcSettings *settings = qc_cli_settings(cli, error);
    if (!settings)
        return QC_EXIT_USAGE;
    /* Reading a label makes no database. */
    g_autofree char *path = qc_station_db_path(settings, cli->db_path);
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !qc_cli_station(cli, error))
        return QC_EXIT_STATION;
    g_autofree char *module = NULL;
    g_autoptr(QcScan) scan = qc_scan_resolve(cli->station, cli->args[0], &module, error);
    if (!scan)
        return QC_EXIT_USAGE;
    g_autofree const char **numbers = qc_scan_part_numbers(scan);
    if (cli->json)
        write_json(scan, module, numbers[0], &cli->out);
    else
        print_fields(scan, module, numbers[0]);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_scan = {
    .name = "scan",
    .usage = "TEXT",
    .summary = "Read a supplier's label (ECIA, GS1, LCSC or TME), and store nothing",
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
