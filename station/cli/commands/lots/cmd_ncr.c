/* `oledqc ncr`: nonconformance reports, and the suppliers' answers. */
#include "station/cli/views/lot_view.h"
#include "station/suppliers/corrective_action.h"

static char *due, *text, *cause, *action, *from, *reason;
static gboolean only_open;

static void add_step(QcTable *table, const QcNcrStep *step)
{
    const char *const lines[][2] = { { "due", step->due },
                                     { "root cause", step->cause },
                                     { step->cause ? "action" : "note", step->text },
                                     { "from", step->from } };
    g_autofree char *stamp = qc_stamp_text(&step->stamp);
    qc_table_add(table, "%s\t%s", qc_plain_name(qc_ncr_step_names[step->kind]).text, stamp);
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++)
        if (lines[i][1])
            qc_table_add(table, "  %s\t%s", lines[i][0], lines[i][1]);
}

/* Takes @taken, which is NULL after an error. */
static QcExit show(QcCli *cli, QcNcr *taken)
{
    g_autoptr(QcNcr) ncr = taken;
    if (!ncr)
        return QC_EXIT_USAGE;
    if (cli->json) {
        qc_ncr_write_json(ncr, &cli->out, NULL);
        return QC_EXIT_OK;
    }
    g_autoptr(QcTable) table = qc_table_new(NULL);
    qc_table_add(table, "Report\t%s: %s", ncr->number, qc_ncr_state_title(ncr));
    qc_table_add(table, "Lot\t%s, %s%s", ncr->lot->name, ncr->lot->module,
                 qc_cli_caveats(qc_lot_caveats(ncr->lot)).text);
    qc_table_add(table, "Supplier\t%s", ncr->lot->supplier);
    for (guint i = 0; i < ncr->steps->len; i++)
        add_step(table, ncr->steps->pdata[i]);
    qc_table_print(table);
    return QC_EXIT_OK;
}

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) list = station ? qc_ncr_list(station, error) : NULL;
    if (!list)
        return QC_EXIT_STATION;
    g_autoptr(QcTable) table = qc_table_new("Report\tLot\tSupplier\tDue\tState");
    guint shown = 0;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < list->len; i++) {
        const QcNcr *ncr = list->pdata[i];
        if (!ncr->request || (only_open && ncr->closing))
            continue;
        shown++;
        qc_ncr_write_json(ncr, &cli->out, NULL);
        qc_table_add(table, "%s\t%s\t%s\t%s\t%s%s", ncr->number, ncr->lot->name, ncr->lot->supplier,
                     qc_word(ncr->request->due), qc_ncr_state_title(ncr),
                     qc_cli_caveats(qc_lot_caveats(ncr->lot)).text);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && shown > 0)
        qc_table_print(table);
    else if (!cli->json)
        g_print("No requests for corrective action. A rejected incoming lot gets one.\n");
    return QC_EXIT_OK;
}

static QcExit run_show(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return show(cli, station ? qc_ncr_load(station, cli->args[0], error) : NULL);
}

static QcExit run_request(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return show(cli, station ? qc_ncr_request(station, cli->args[0], due, text, error) : NULL);
}

static QcExit run_answer(QcCli *cli, GError **error)
{
    if (!qc_cli_require(cause, "--cause", error) || !qc_cli_require(action, "--action", error) ||
        !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    return show(cli, qc_ncr_answer(cli->station, cli->args[0], cause, action, from, error));
}

static QcExit run_close(QcCli *cli, GError **error)
{
    if (!qc_cli_require(reason, "--reason", error) || !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    return show(cli, qc_ncr_close(cli->station, cli->args[0], reason, error));
}

static const GOptionEntry list_options[] = {
    { "open", 0, 0, G_OPTION_ARG_NONE, &only_open, "Leave out those that are closed" },
    { NULL },
};
static const GOptionEntry request_options[] = {
    { "due", 0, 0, G_OPTION_ARG_STRING, &due, "When the answer is due (default: in 14 days)",
      "DATE" },
    { "text", 0, 0, G_OPTION_ARG_STRING, &text, "What is asked beyond the usual", "TEXT" },
    { NULL },
};
static const GOptionEntry answer_options[] = {
    { "cause", 0, 0, G_OPTION_ARG_STRING, &cause, "The root cause", "TEXT" },
    { "action", 0, 0, G_OPTION_ARG_STRING, &action, "The corrective action", "TEXT" },
    { "from", 0, 0, G_OPTION_ARG_STRING, &from, "Who wrote for the supplier", "NAME" },
    { NULL },
};
static const GOptionEntry close_options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept in the report", "TEXT" },
    { NULL },
};

static const QcCommand *const subcommands[] = {
    &(QcCommand){ "list", "[--open]", "List the requests for corrective action", list_options, 0, 0,
                  run_list },
    &(QcCommand){ "show", "LOT|NUMBER", "Show one. Its PDF: oledqc report LOT --format ncr", NULL,
                  1, 1, run_show },
    &(QcCommand){ "request", "LOT|NUMBER [--due DATE] [--text TEXT]",
                  "Ask for corrective action, or ask again", request_options, 1, 1, run_request },
    &(QcCommand){ "answer", "LOT|NUMBER --cause TEXT --action TEXT", "Record the supplier's answer",
                  answer_options, 1, 1, run_answer },
    &(QcCommand){ "close", "LOT|NUMBER --reason TEXT", "Accept the answer, or give the request up",
                  close_options, 1, 1, run_close },
    NULL,
};

const QcCommand qc_cmd_ncr = {
    .name = "ncr",
    .summary = "Nonconformance reports: ask a supplier for corrective action",
    .options = list_options,
    .run = run_list,
    .subcommands = subcommands,
};
