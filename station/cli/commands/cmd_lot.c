/* `oledqc lot`: the commands that change a lot, and the group. */
#include <math.h>

#include "station/cli/commands/cmd_lot_import.h"
#include "station/cli/commands/cmd_lot_lists.h"
#include "station/cli/flags.h"
#include "station/cli/views/lot_view.h"

static QcLotRequest request;
static char *size, *mode, *seed, *severity, *reason, *temperature, *humidity;

static const GOptionEntry open_options[] = {
    { "module", 0, 0, G_OPTION_ARG_STRING, &request.module, "A module's id, or a profile", "ID" },
    { "size", 0, 0, G_OPTION_ARG_STRING, &size, "Units in the lot", "N" },
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &request.supplier, "Whose history it follows",
      "NAME" },
    { "delivered", 0, 0, G_OPTION_ARG_STRING, &request.delivered, "Starts the warranty",
      "YYYY-MM-DD" },
    { "note", 0, 0, G_OPTION_ARG_STRING, &request.note, "Kept with the lot", "TEXT" },
    { "mode", 0, 0, G_OPTION_ARG_STRING, &mode,
      "incoming (default; samples) or production (tests all)", "MODE" },
    { "level", 0, 0, G_OPTION_ARG_STRING, &request.level, "Another inspection level", "LEVEL" },
    { "major", 0, 0, G_OPTION_ARG_STRING, &request.major_aql, "Another Major AQL", "AQL" },
    { "minor", 0, 0, G_OPTION_ARG_STRING, &request.minor_aql, "Another Minor AQL", "AQL" },
    { "resubmits", 0, 0, G_OPTION_ARG_STRING, &request.resubmits,
      "The rejected lot that has come back", "LOT" },
    { "severity", 0, 0, G_OPTION_ARG_STRING, &severity,
      "Of a resubmission: tightened (default) or normal", "WORD" },
    { "from", 0, 0, G_OPTION_ARG_STRING, &request.source,
      "Draw an outgoing sample from this production lot", "LOT" },
    { "seed", 0, 0, G_OPTION_ARG_STRING, &seed, "Of the pick list (default: random)", "N" },
    { NULL },
};

static const GOptionEntry reason_options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the lot", "TEXT" },
    { NULL },
};

static const GOptionEntry room_options[] = {
    { "temperature", 0, 0, G_OPTION_ARG_STRING, &temperature, "In degrees Celsius", "N" },
    { "humidity", 0, 0, G_OPTION_ARG_STRING, &humidity, "Relative, in percent", "N" },
    { NULL },
};

static gboolean read_open_flags(GError **error)
{
    static const char *const severities[] = { "tightened", "normal", NULL };
    guint on_normal = 0;
    guint chosen_mode = QC_MODE_INCOMING;
    if (!request.resubmits && !request.source &&
        !(qc_cli_require(request.module, "--module", error) &&
          qc_cli_require(size, "--size", error)))
        return FALSE;
    if (severity && !request.resubmits)
        return qc_fail(
            error, QC_ERROR_INPUT,
            "--severity is for a resubmitted lot; any other follows its supplier's history");
    if (!qc_flag_uint("--size", size, 1, QC_MAX_LOT_SIZE, &request.size, error) ||
        !qc_flag_uint("--seed", seed, 0, G_MAXUINT32, &request.seed, error) ||
        !qc_flag_choice("--mode", mode, qc_lot_mode_names, &chosen_mode, error) ||
        !qc_flag_choice("--severity", severity, severities, &on_normal, error))
        return FALSE;
    request.mode = chosen_mode;
    request.has_seed = seed != NULL;
    request.resubmit_on_normal = on_normal != 0;
    return TRUE;
}

static QcExit run_open(QcCli *cli, GError **error)
{
    request.name = cli->args[0];
    request.encoding = cli->encoding;
    QcStation *station = read_open_flags(error) ? qc_cli_station(cli, error) : NULL;
    g_autoptr(QcLot) lot = station ? qc_lot_open(station, &request, error) : NULL;
    if (!lot)
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile =
        request.module ? qc_profile_load(request.module, cli->encoding, NULL) : NULL;
    if (profile)
        qc_cli_note_encoding(profile->source, profile->guessed_encoding);
    qc_cli_show_lot(cli, lot);
    return QC_EXIT_OK;
}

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

static const QcCommand open_command = {
    "open",   "LOT --module ID --size N [--supplier NAME]", "Open a lot", open_options, 1, 1,
    run_open,
};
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
static const QcCommand room_command = {
    "room",   "LOT --temperature N --humidity N", "Type in the room conditions", room_options, 1, 1,
    run_room,
};

static const QcCommand *const subcommands[] = {
    &open_command,         &qc_lot_import_command, &qc_lot_list_command, &show_command,
    &qc_lot_picks_command, &qc_lot_units_command,  &room_command,        &pause_command,
    &resume_command,       &close_command,         &decide_command,      NULL,
};

const QcCommand qc_cmd_lot = {
    .name = "lot",
    .summary = "Open, follow and close lots",
    .subcommands = subcommands,
};
