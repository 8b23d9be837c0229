/* oledqc report: a lot's report, in any format. */
#include <string.h>

#include "reports/export.h"
#include "station/cli/printing.h"
#include "station/records.h"

static char *format_name, *out_path;

static const GOptionEntry options[] = {
    { "format", 0, 0, G_OPTION_ARG_STRING, &format_name,
      "pdf, xlsx, csv, json, b2mml, b2mml-lot, cfx, label-pdf, label-zpl or ncr (default: by the "
      "ending of FILE, else pdf)",
      "F" },
    { "out", 0, 0, G_OPTION_ARG_FILENAME, &out_path,
      "The file, or a folder for it (default: lot-LOT.pdf or the like)", "FILE" },
    { NULL },
};

static const QcExportFormat *choose_format(gboolean names_file, GError **error)
{
    if (format_name || !names_file)
        return qc_export_format_find(format_name ? format_name : "pdf", error);
    g_autofree char *name = g_ascii_strdown(out_path, -1);
    if (g_str_has_suffix(name, ".zpl"))
        return qc_export_format_find("label-zpl", error);
    const QcExportFormat *best = NULL;
    for (const QcExportFormat *format = qc_export_formats; format->name; format++)
        if (g_str_has_suffix(name, format->suffix) &&
            (!best || strlen(format->suffix) > strlen(best->suffix)))
            best = format;
    if (!best)
        qc_fail(error, QC_ERROR_INPUT, "the name %s does not tell the format: give --format",
                out_path);
    return best;
}

static QcExit run(QcCli *cli, GError **error)
{
    const char *lot = cli->args[0];
    gboolean names_file = out_path && !g_file_test(out_path, G_FILE_TEST_IS_DIR);
    const QcExportFormat *format = choose_format(names_file, error);
    QcStation *station = format ? qc_cli_station(cli, error) : NULL;
    if (!station)
        return QC_EXIT_USAGE;

    g_autofree char *usual_name = qc_export_file_name(lot, format);
    g_autofree char *path = names_file
                                ? g_strdup(out_path)
                                : g_build_filename(out_path ? out_path : "", usual_name, NULL);
    qc_cli_catch_signals(cli);
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    if (!qc_lot_export(station, lot, format->name, path, cli->stop, error))
        return QC_EXIT_STATION;
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "lot", lot);
        qc_json_string(&cli->out, "format", format->name);
        qc_json_string(&cli->out, "file", path);
        qc_json_end_object(&cli->out);
    } else if (!g_str_has_prefix(path, "/dev/")) {
        g_print("Wrote %s\n", path);
    }
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_report = {
    .name = "report",
    .usage = "LOT [--format F] [--out FILE]",
    .summary = "Write a lot's report, export or label",
    .options = options,
    .min_args = 1,
    .max_args = 1,
    .run = run,
};
