#include "station/cli/printing.h"

#include "common/language.h"

#define PATIENCE_US (3 * G_TIME_SPAN_SECOND)

QcCliDocument qc_cli_begin_document(QcCli *cli)
{
    qc_language_start(g_strcmp0(cli->language, "zh") == 0 ? "zh_CN" : cli->language);
    setlocale(LC_NUMERIC, "C");
    setlocale(LC_CTYPE, "C.UTF-8");
    return cli;
}

void qc_cli_end_document(QcCliDocument document)
{
    setlocale(LC_MESSAGES, "C");
}

void qc_cli_start_labels(QcCli *cli)
{
    const QcPrinterSettings *printer = cli->settings->printer;
    g_autoptr(GError) error = NULL;
    if (cli->prints_itself || !(printer->print_lots || printer->print_tags))
        return;
    cli->spooler = qc_spooler_start(cli->settings, qc_station_path(cli->station),
                                    (QcSpoolerOptions){ .only_if_added = TRUE }, &error);
    if (error)
        g_printerr("oledqc: labels will wait in the queue: %s\n", error->message);
}

void qc_cli_finish_labels(QcCli *cli)
{
    if (!cli->spooler || !qc_spooler_finish(g_steal_pointer(&cli->spooler), PATIENCE_US))
        return;
    g_autoptr(GPtrArray) jobs = qc_print_jobs(cli->station, NULL);
    if (!jobs || jobs->len == 0)
        return;
    g_autofree char *problem = qc_phrase_english(((QcPrintJob *)jobs->pdata[0])->problem);
    g_printerr("oledqc: labels not printed yet: %u (%s). See: oledqc print status\n", jobs->len,
               problem ? problem : "the printer is at work");
}
