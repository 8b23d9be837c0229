/* `oledqc print`: labels, and their queue. */
#include "station/cli/flags.h"
#include "station/cli/printing.h"

#define PATIENCE_US (20 * G_TIME_SPAN_SECOND)

static char *lot_name, *out_path;
static int copies = 1;

static QcExit show_queue(QcCli *cli, GError **error)
{
    g_autoptr(GPtrArray) jobs = qc_print_jobs(cli->station, error);
    if (!jobs)
        return QC_EXIT_STATION;
    g_autoptr(QcTable) table = qc_table_new("No.\tLabel\tOf\tState\tProblem");
    qc_json_begin_object(&cli->out, NULL);
    qc_json_begin_array(&cli->out, "unprinted");
    for (guint i = 0; i < jobs->len; i++) {
        const QcPrintJob *job = jobs->pdata[i];
        g_autofree char *problem = qc_phrase_english(job->problem);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_int(&cli->out, "id", job->id);
        qc_json_string(&cli->out, "kind", qc_print_kind_names[job->kind]);
        qc_json_string(&cli->out, "name", job->name);
        qc_json_string(&cli->out, "state", qc_print_state_names[job->state]);
        qc_json_string(&cli->out, "problem", problem);
        qc_json_end_object(&cli->out);
        qc_table_add(table, "%" G_GINT64_FORMAT "\t%s\t%s\t%s\t%s", job->id,
                     qc_print_kind_names[job->kind], job->name, qc_print_state_names[job->state],
                     problem ? problem : "");
    }
    qc_json_end_array(&cli->out);
    qc_json_end_object(&cli->out);
    if (!cli->json && jobs->len > 0)
        qc_table_print(table);
    else if (!cli->json)
        g_print("No label is waiting.\n");
    return jobs->len > 0 ? QC_EXIT_STATION : QC_EXIT_OK;
}

/* The frame would print what is added, but in English and with less patience. */
static QcStation *open_station(QcCli *cli, GError **error)
{
    cli->prints_itself = TRUE;
    return qc_cli_station(cli, error);
}

static QcExit print_now(QcCli *cli, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    QcSpooler *spooler = qc_spooler_start(cli->settings, qc_station_path(cli->station),
                                          (QcSpoolerOptions){ 0 }, error);
    if (!spooler)
        return QC_EXIT_STATION;
    qc_spooler_finish(spooler, PATIENCE_US + copies * 2 * G_TIME_SPAN_SECOND);
    return show_queue(cli, error);
}

static QcExit run_lot(QcCli *cli, GError **error)
{
    QcStation *station = open_station(cli, error);
    return station && qc_print_lot(station, cli->args[0], (guint)copies, error)
               ? print_now(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit save_tag(QcCli *cli, const char *result_id, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    if (!qc_print_save_tag(cli->station, result_id, out_path, error))
        return QC_EXIT_STATION;
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "file", out_path);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run_unit(QcCli *cli, GError **error)
{
    QcStation *station = open_station(cli, error);
    g_autofree char *id =
        station ? qc_print_find_failure(station, cli->args[0], lot_name, error) : NULL;
    if (id && out_path)
        return save_tag(cli, id, error);
    return id && qc_print_result(station, id, error) ? print_now(cli, error) : QC_EXIT_USAGE;
}

static QcExit run_status(QcCli *cli, GError **error)
{
    return open_station(cli, error) ? show_queue(cli, error) : QC_EXIT_USAGE;
}

static QcExit run_retry(QcCli *cli, GError **error)
{
    guint id = 0, count = 0;
    return qc_flag_uint("NUMBER", cli->args[0], 1, G_MAXINT, &id, error) &&
                   open_station(cli, error) && qc_print_retry(cli->station, id, &count, error)
               ? print_now(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_cancel(QcCli *cli, GError **error)
{
    guint id = 0, count = 0;
    if (!(g_str_equal(cli->args[0], "all") ||
          qc_flag_uint("NUMBER", cli->args[0], 1, G_MAXINT, &id, error)) ||
        !open_station(cli, error) || !qc_print_cancel(cli->station, id, &count, error))
        return QC_EXIT_USAGE;
    if (id && count == 0)
        return qc_fail(error, QC_ERROR_NOT_FOUND, "label %u is not in the queue", id);
    show_queue(cli, error);
    return QC_EXIT_OK;
}

static const GOptionEntry lot_options[] = {
    { "copies", 0, 0, G_OPTION_ARG_INT, &copies, "One for each box (default: 1)", "N" },
    { NULL },
};
static const GOptionEntry unit_options[] = {
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot_name, "The unit's lot", "LOT" },
    { "out", 0, 0, G_OPTION_ARG_FILENAME, &out_path, "Save the tag as .pdf or .zpl instead",
      "FILE" },
    { NULL },
};

static const QcCommand *const subcommands[] = {
    &(QcCommand){ "lot", "LOT [--copies N]", "Print a lot's box label", lot_options, 1, 1,
                  run_lot },
    &(QcCommand){ "unit", "SERIAL [--lot LOT]", "Print a failed unit's tag", unit_options, 1, 1,
                  run_unit },
    &(QcCommand){ "status", NULL, "List the labels that have not come out", NULL, 0, 0,
                  run_status },
    &(QcCommand){ "retry", "[NUMBER]", "Send those labels now, the failed ones too", NULL, 0, 1,
                  run_retry },
    &(QcCommand){ "cancel", "NUMBER|all", "Take labels out of the queue", NULL, 1, 1, run_cancel },
    NULL,
};

const QcCommand qc_cmd_print = {
    .name = "print",
    .summary = "Print box labels and tags for failed units",
    .run = run_status,
    .subcommands = subcommands,
};
