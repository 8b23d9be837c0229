/* `oledqc lot open`, and taking a mistyped lot back. */
#include "station/cli/commands/lots/cmd_lot_open.h"

#include "station/cli/flags.h"
#include "station/cli/views/lot_view.h"
#include "station/lots/lot_corrections.h"
#include "station/receiving/receive.h"

static QcLotRequest request;
static char *size, *mode, *seed, *severity, *reason;
static GStrv labels;

#define LOT_OPTIONS                                                                                \
    { "module", 0, 0, G_OPTION_ARG_STRING, &request.module, "A module's id, or a profile", "ID" }, \
        { "size", 0, 0, G_OPTION_ARG_STRING, &size, "Units in the lot", "N" },                     \
        { "supplier", 0, 0, G_OPTION_ARG_STRING, &request.supplier, "Whose history it follows",    \
          "NAME" },                                                                                \
        { "delivered",           0,           0, G_OPTION_ARG_STRING, &request.delivered,          \
          "Starts the warranty", "YYYY-MM-DD" },                                                   \
        { "note", 0, 0, G_OPTION_ARG_STRING, &request.note, "Kept with the lot", "TEXT" },         \
        { "mode", 0,                                                                               \
          0,      G_OPTION_ARG_STRING,                                                             \
          &mode,  "incoming (default; samples) or production (tests all)",                         \
          "MODE" },                                                                                \
        QC_REFERENCE_OPTIONS(request.references)

static const GOptionEntry open_options[] = {
    { "label", 0, 0, G_OPTION_ARG_STRING_ARRAY, &labels, "A scanned label; give one for each box",
      "TEXT" },
    LOT_OPTIONS,
    { "sequence", 0, 0, G_OPTION_ARG_FILENAME, &request.sequence,
      "Another sequence than the recipe's", "NAME" },
    { "bus", 0, 0, G_OPTION_ARG_STRING, &request.bus, "Test every unit on this bus", "BUS" },
    { "supply", 0, 0, G_OPTION_ARG_STRING, &request.supply, "Test every unit so: pump or external",
      "MODE" },
    { "reason", 0, 0, G_OPTION_ARG_STRING, &request.reason,
      "A supervisor's reason for departing from the recipe", "TEXT" },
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

static const GOptionEntry correct_options[] = {
    { "name", 0, 0, G_OPTION_ARG_STRING, &request.name, "The right name", "LOT" },
    LOT_OPTIONS,
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the lot", "TEXT" },
    { NULL },
};

static const GOptionEntry cancel_options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept with the lot", "TEXT" },
    { NULL },
};

static gboolean read_flags(gboolean correcting, GError **error)
{
    static const char *const severities[] = { "tightened", "normal", NULL };
    guint on_normal = 0;
    guint chosen_mode = QC_MODE_INCOMING;
    if (!request.resubmits && !request.source && !labels && !correcting &&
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
    request.has_mode = mode != NULL;
    request.has_seed = seed != NULL;
    request.resubmit_on_normal = on_normal != 0;
    return TRUE;
}

static QcLot *open_from_labels(QcStation *station, GError **error)
{
    g_autoptr(QcLabels) read =
        qc_labels_read(station, (const char *const *)labels, &request, error);
    QcLot *lot = read ? qc_lot_receive(station, read, &request, error) : NULL;
    for (guint i = 0; lot && i < read->notes->len; i++)
        g_printerr("%s\n", (const char *)read->notes->pdata[i]);
    return lot;
}

static QcExit show(QcCli *cli, QcLot *taken)
{
    g_autoptr(QcLot) lot = taken;
    if (!lot)
        return QC_EXIT_USAGE;
    g_autoptr(QcProfile) profile =
        request.module ? qc_profile_load(request.module, cli->encoding, NULL) : NULL;
    if (profile)
        qc_cli_note_encoding(profile->source, profile->guessed_encoding);
    qc_cli_show_lot(cli, lot);
    return QC_EXIT_OK;
}

static QcExit run_open(QcCli *cli, GError **error)
{
    request.name = cli->arg_count ? cli->args[0] : NULL;
    request.encoding = cli->encoding;
    if (!labels && !qc_cli_require(request.name, "the lot's name, or --label,", error))
        return QC_EXIT_USAGE;
    QcStation *station = read_flags(FALSE, error) ? qc_cli_station(cli, error) : NULL;
    if (!station)
        return QC_EXIT_USAGE;
    return show(cli,
                labels ? open_from_labels(station, error) : qc_lot_open(station, &request, error));
}

static QcExit run_correct(QcCli *cli, GError **error)
{
    request.encoding = cli->encoding;
    QcStation *station = read_flags(TRUE, error) ? qc_cli_station(cli, error) : NULL;
    return show(cli,
                station ? qc_lot_correct(station, cli->args[0], &request, reason, error) : NULL);
}

static QcExit run_cancel(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return show(cli, station ? qc_lot_cancel(station, cli->args[0], reason, error) : NULL);
}

const QcCommand qc_lot_open_command = {
    "open",
    "LOT --module ID --size N [--supplier NAME], or [LOT] --label TEXT",
    "Open a lot",
    open_options,
    0,
    1,
    run_open,
};
const QcCommand qc_lot_correct_command = {
    "correct",
    "LOT [--name LOT] [--size N] ...",
    "Mend a mistyped lot, until a unit has a verdict",
    correct_options,
    1,
    1,
    run_correct,
};
const QcCommand qc_lot_cancel_command = {
    "cancel",       "LOT", "Cancel a lot and free its name, until a unit has a verdict",
    cancel_options, 1,     1,
    run_cancel,
};
