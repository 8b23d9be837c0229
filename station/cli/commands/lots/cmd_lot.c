/* `oledqc lot`: the commands that change a lot, and the group. */
#include <math.h>

#include "station/cli/commands/lots/cmd_lot_import.h"
#include "station/cli/commands/lots/cmd_lot_lists.h"
#include "station/cli/commands/lots/cmd_lot_open.h"
#include "station/cli/flags.h"
#include "station/cli/request_flags.h"
#include "station/cli/views/lot_view.h"

static char *reason, *temperature, *humidity;

static const GOptionEntry reason_options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the lot", "TEXT" },
    { NULL },
};

static QcRequestFlags varied = QC_REQUEST_FLAGS_INIT;

static const GOptionEntry deviate_options[] = {
    QC_MODULE_OPTIONS(varied),
    QC_DEVIATION_OPTION(reason),
    { NULL },
};

static const GOptionEntry room_options[] = {
    { "temperature", 0, 0, G_OPTION_ARG_STRING, &temperature, "In degrees Celsius", "N" },
    { "humidity", 0, 0, G_OPTION_ARG_STRING, &humidity, "Relative, in percent", "N" },
    { NULL },
};

static QcExit run_show(QcCli *cli, GError **error)
{
    return qc_cli_show_lot_named(cli, cli->args[0], error);
}

static QcExit run_close(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcLot) lot = station ? qc_lot_close(station, cli->args[0], reason, error) : NULL;
    if (!lot)
        return QC_EXIT_USAGE;
    qc_cli_show_lot(cli, lot);
    return lot->state == QC_LOT_ACCEPTED ? QC_EXIT_OK : QC_EXIT_FAILED;
}

static QcExit run_pause(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return station && qc_lot_pause(station, cli->args[0], reason, error) ? run_show(cli, error)
                                                                         : QC_EXIT_USAGE;
}

static QcExit run_resume(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return station && qc_lot_resume(station, cli->args[0], reason, error) ? run_show(cli, error)
                                                                          : QC_EXIT_USAGE;
}

static QcExit run_decide(QcCli *cli, GError **error)
{
    guint index = 0;
    if (!qc_flag_choice("the decision", cli->args[1], qc_decision_names + QC_DECISION_RETURN,
                        &index, error) ||
        !qc_cli_require(reason, "--reason", error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    return station &&
                   qc_lot_decide(station, cli->args[0], QC_DECISION_RETURN + index, reason, error)
               ? run_show(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_deviate(QcCli *cli, GError **error)
{
    g_autoptr(QcCliRequest) own = qc_cli_require(reason, "--reason", error)
                                      ? qc_cli_request_new(cli, &varied, cli->args[0], error)
                                      : NULL;
    return own && qc_lot_deviate(cli->station, cli->args[0], own->recipe, reason, error)
               ? run_show(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_set_aside(QcCli *cli, GError **error)
{
    QcStation *station =
        qc_cli_require(reason, "--reason", error) ? qc_cli_station(cli, error) : NULL;
    return station && qc_unit_set_aside(station, cli->args[0], cli->args[1], reason, error)
               ? run_show(cli, error)
               : QC_EXIT_USAGE;
}

static QcExit run_room(QcCli *cli, GError **error)
{
    double celsius = NAN;
    double percent = NAN;
    if (!qc_flag_quantity("--temperature", temperature, "degC", &celsius, error) ||
        !qc_flag_quantity("--humidity", humidity, "%", &percent, error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    return station && qc_lot_note_room(station, cli->args[0], celsius, percent, error)
               ? run_show(cli, error)
               : QC_EXIT_USAGE;
}

static const QcCommand show_command = {
    "show", "LOT", "Show a lot's plan, counts and verdict", NULL, 1, 1, run_show,
};
static const QcCommand close_command = {
    "close", "LOT", "Give the verdict, once it is certain", reason_options, 1, 1, run_close,
};
static const QcCommand pause_command = {
    "pause", "LOT", "Set a lot aside, as for the next shift", reason_options, 1, 1, run_pause,
};
static const QcCommand resume_command = {
    "resume", "LOT", "Take up a paused or stopped lot", reason_options, 1, 1, run_resume,
};
static const QcCommand decide_command = {
    "decide",
    "LOT return|sort|concession --reason TEXT",
    "Record what happens to a rejected lot",
    reason_options,
    2,
    2,
    run_decide,
};
static const QcCommand deviate_command = {
    "deviate",
    "LOT [--sequence NAME] --reason TEXT",
    "Have the rest of a lot tested otherwise than its recipe says",
    deviate_options,
    1,
    1,
    run_deviate,
};
static const QcCommand set_aside_command = {
    "set-aside",
    "LOT SERIAL --reason TEXT",
    "Take an unresolved unit off a lot",
    reason_options,
    2,
    2,
    run_set_aside,
};
static const QcCommand room_command = {
    "room",   "LOT --temperature N --humidity N", "Type in the room conditions", room_options, 1, 1,
    run_room,
};

static const QcCommand *const subcommands[] = {
    &qc_lot_open_command, &qc_lot_correct_command, &qc_lot_cancel_command, &qc_lot_import_command,
    &qc_lot_list_command, &show_command,           &qc_lot_picks_command,  &qc_lot_units_command,
    &room_command,        &pause_command,          &resume_command,        &deviate_command,
    &set_aside_command,   &close_command,          &decide_command,        NULL,
};

const QcCommand qc_cmd_lot = {
    .name = "lot",
    .summary = "Open, follow and close lots",
    .subcommands = subcommands,
};
