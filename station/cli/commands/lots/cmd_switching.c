/* `oledqc switching`: each supplier's severity, and a supervisor's orders. */
#include "station/cli/flags.h"
#include "station/cli/views/lot_view.h"
#include "station/records.h"
#include "station/suppliers/corrective_action.h"
#include "station/suppliers/lot_switching.h"

static char *supplier, *module, *lot_name, *kind_name, *reason, *ncr_name;

static const GOptionEntry order_options[] = {
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &supplier, "The supplier", "NAME" },
    { "module", 0, 0, G_OPTION_ARG_STRING, &module, "The module", "ID" },
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot_name, "Instead of both: any lot of that history",
      "LOT" },
    { "class", 0, 0, G_OPTION_ARG_STRING, &kind_name,
      "major or minor (default: each that qualifies)", "CLASS" },
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept in the history", "TEXT" },
    { "ncr", 0, 0, G_OPTION_ARG_STRING, &ncr_name,
      "resume: the answered nonconformance report (default: the latest)", "NUMBER" },
    { NULL },
};

static void write_status(const QcSwitchingStatus *status, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "supplier", status->supplier);
    qc_json_string(json, "module", status->module);
    qc_json_string(json, "mode", qc_lot_mode_names[status->mode]);
    qc_json_bool(json, "simulated", status->simulated);
    qc_json_begin_object(json, "classes");
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        qc_json_begin_object(json, qc_grade_names[i]);
        qc_json_string(json, "severity", qc_severity_names[status->classes[i].severity]);
        qc_json_string(json, "reason", status->classes[i].reason);
        qc_json_string(json, "outlook", status->classes[i].outlook);
        qc_json_bool(json, "reduced_earned", status->classes[i].reduced_earned);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
    qc_json_end_object(json);
}

static void show_status(QcCli *cli, const QcSwitchingStatus *status)
{
    if (cli->json) {
        write_status(status, &cli->out);
        return;
    }
    qc_cli_say("%s from %s, %s%s", status->module,
               *status->supplier ? status->supplier : "no named supplier",
               qc_lot_mode_names[status->mode], status->simulated ? " [simulated]" : "");
    g_autoptr(QcTable) table = qc_table_new(NULL);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        qc_table_add(table, "  %s\t%s\t%s.", qc_grade_names[i],
                     qc_severity_names[status->classes[i].severity], status->classes[i].reason);
        qc_table_add(table, "\t\t%s", status->classes[i].outlook);
    }
    qc_table_print(table);
}

static QcExit run_status(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) list = station ? qc_switching_list(station, error) : NULL;
    if (!list)
        return QC_EXIT_STATION;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < list->len; i++)
        show_status(cli, list->pdata[i]);
    qc_json_end_array(&cli->out);
    if (!cli->json && list->len == 0)
        g_print("No sampled lots yet. Inspection starts on normal.\n");
    return QC_EXIT_OK;
}

static char *chosen_history(QcStation *station, GError **error)
{
    if (lot_name) {
        g_autoptr(QcLot) lot = qc_lot_load(station, lot_name, error);
        return lot ? g_strdup(lot->history) : NULL;
    }
    if (!qc_cli_require(module, "--module (or --lot)", error))
        return NULL;
    return qc_switching_history(supplier, module, QC_MODE_INCOMING,
                                qc_station_shows_simulated(station));
}

static gboolean give_order(QcStation *station, const char *history, int class_index,
                           QcInspectionSeverity to, GError **error)
{
    g_autoptr(QcNcr) ncr = NULL;
    if (to != QC_SEVERITY_TIGHTENED)
        return qc_switching_order(station, history, class_index, to, reason, error);
    if (!qc_ncr_resume_inspection(station, history, class_index, ncr_name, reason, &ncr, error))
        return FALSE;
    if (ncr && !ncr->answer)
        g_printerr("Resumed without the supplier's answer to %s, which now says so. Record the "
                   "answer with: oledqc ncr answer\n",
                   ncr->number);
    return TRUE;
}

static QcExit order(QcCli *cli, QcInspectionSeverity to, GError **error)
{
    guint class_index = 0;
    if (!qc_cli_require(reason, "--reason", error) ||
        !qc_flag_choice("--class", kind_name, qc_grade_names, &class_index, error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    g_autofree char *history = station ? chosen_history(station, error) : NULL;
    if (!history || !give_order(station, history, kind_name ? (int)class_index : -1, to, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcSwitchingStatus) status = qc_switching_status(station, history, error);
    if (status)
        show_status(cli, status);
    return QC_EXIT_OK;
}

static QcExit run_reduce(QcCli *cli, GError **error)
{
    return order(cli, QC_SEVERITY_REDUCED, error);
}

static QcExit run_normal(QcCli *cli, GError **error)
{
    return order(cli, QC_SEVERITY_NORMAL, error);
}

static QcExit run_resume(QcCli *cli, GError **error)
{
    return order(cli, QC_SEVERITY_TIGHTENED, error);
}

#define ORDER_USAGE "--supplier NAME --module ID --reason TEXT"

static const QcCommand status_command = {
    "status", NULL, "Show each supplier's severity, and why", NULL, 0, 0, run_status,
};
static const QcCommand reduce_command = {
    "reduce",      ORDER_USAGE, "Consent to reduced inspection, vouching that production is steady",
    order_options, 0,           0,
    run_reduce,
};
static const QcCommand normal_command = {
    "normal",      ORDER_USAGE, "End reduced inspection, as after irregular production",
    order_options, 0,           0,
    run_normal,
};
static const QcCommand resume_command = {
    "resume",      ORDER_USAGE, "Resume discontinued inspection after corrective action",
    order_options, 0,           0,
    run_resume,
};

static const QcCommand *const subcommands[] = { &status_command, &reduce_command, &normal_command,
                                                &resume_command, NULL };

const QcCommand qc_cmd_switching = {
    .name = "switching",
    .summary = "Normal, tightened and reduced inspection, by supplier",
    .run = run_status,
    .subcommands = subcommands,
};
