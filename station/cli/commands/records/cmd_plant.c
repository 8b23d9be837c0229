/* `oledqc plant`: exchanges records with the plant's hub, and says how that stands. */
#include "station/cli/views/lot_view.h"
#include "station/cli/views/plant_view.h"
#include "station/plant/plant_sync.h"

#define PROGRESS_EVERY_US (2 * G_TIME_SPAN_SECOND)

static char *url, *reason;
static gboolean allow_simulated;

static const GOptionEntry sync_options[] = {
    { "url", 0, 0, G_OPTION_ARG_STRING, &url, "That hub, and not the station file's", "URL" },
    { "allow-simulated", 0, 0, G_OPTION_ARG_NONE, &allow_simulated,
      "Also exchange records of the virtual bench" },
    { NULL },
};

static const GOptionEntry trust_options[] = {
    { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept in the records", "TEXT" },
    { NULL },
};

/* With neither flag, the station file's. */
static QcPlantSettings *choose_settings(QcCli *cli, GError **error)
{
    const QcSettings *file = qc_cli_settings(cli, error);
    if (!file)
        return NULL;
    g_autoptr(QcPlantSettings) settings = qc_plant_settings_redirect(file->plant, url, error);
    if (!settings) {
        g_prefix_error(error, "--url: ");
        return NULL;
    }
    settings->allow_simulated |= allow_simulated;
    return qc_plant_require_url(settings, error) ? g_steal_pointer(&settings) : NULL;
}

static void show_progress(const QcPlantResult *so_far, gpointer data)
{
    gint64 *shown_us = data;
    if (g_get_monotonic_time() - *shown_us < PROGRESS_EVERY_US)
        return;
    *shown_us = g_get_monotonic_time();
    g_printerr("%" G_GINT64_FORMAT " pushed, %" G_GINT64_FORMAT " pulled\n", so_far->pushed,
               so_far->pulled);
}

static void write_result(QcJson *json, const char *address, const QcPlantResult *result,
                         const GError *failure)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "url", address);
    qc_json_bool(json, "level", result->level);
    qc_json_int(json, "pushed", result->pushed);
    qc_json_int(json, "pulled", result->pulled);
    qc_json_int(json, "held", result->held_back);
    qc_json_begin_array(json, "refused");
    for (guint i = 0; i < result->refusals->len; i++)
        qc_json_string(json, NULL, result->refusals->pdata[i]);
    qc_json_end_array(json);
    qc_json_string(json, "problem", failure ? failure->message : NULL);
    qc_json_end_object(json);
}

static void explain_leftovers(const QcPlantResult *result, const GError *failure)
{
    for (guint i = 0; i < result->refusals->len; i++)
        g_printerr("Refused: %s. The rest of that chain waits.\n",
                   (char *)result->refusals->pdata[i]);
    if (result->held_back > 0)
        g_printerr("Held back: %" G_GINT64_FORMAT " simulated. For a trial hub only, set "
                   "allow_simulated = yes in [plant].\n",
                   result->held_back);
    if (failure)
        g_printerr("Not level: %s\nNothing is lost, and the next sync goes on from here. `oledqc "
                   "doctor` checks the hub.\n",
                   failure->message);
}

static QcExit run_sync(QcCli *cli, GError **error)
{
    g_autoptr(QcPlantSettings) settings = choose_settings(cli, error);
    QcStation *station = settings ? qc_cli_station(cli, error) : NULL;
    if (!station)
        return QC_EXIT_USAGE;
    qc_cli_catch_signals(cli);
    gint64 shown_us = g_get_monotonic_time();
    g_auto(QcPlantResult) result = { 0 };
    g_autoptr(GError) failure = NULL;
    if (!qc_plant_sync(station, &(QcPlantOptions){ cli->stop, settings, show_progress, &shown_us },
                       &result, &failure) &&
        failure->code != QC_ERROR_NETWORK && failure->code != QC_ERROR_ABORTED) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return QC_EXIT_STATION;
    }
    if (cli->json)
        write_result(&cli->out, settings->shown_url, &result, failure);
    else
        qc_cli_say("Pushed %" G_GINT64_FORMAT " and pulled %" G_GINT64_FORMAT ". %s with %s.",
                   result.pushed, result.pulled, result.level ? "Level" : "Not level",
                   settings->shown_url);
    explain_leftovers(&result, failure);
    return result.level ? QC_EXIT_OK : QC_EXIT_STATION;
}

static QcExit run_status(QcCli *cli, GError **error)
{
    g_autoptr(QcPlantSettings) settings = choose_settings(cli, error);
    QcStation *station = settings ? qc_cli_station(cli, error) : NULL;
    g_autoptr(QcPlantOverview) overview = station ? qc_plant_overview(station, error) : NULL;
    if (!overview)
        return QC_EXIT_STATION;
    qc_cli_show_plant(cli, settings->shown_url, overview);
    return overview->status.level ? QC_EXIT_OK : QC_EXIT_STATION;
}

static QcExit change_trust(QcCli *cli, gboolean trusted, GError **error)
{
    QcStation *station =
        qc_cli_require(reason, "--reason", error) ? qc_cli_station(cli, error) : NULL;
    g_autoptr(GPtrArray) rosters =
        station && qc_plant_trust(station, (const char *const *)cli->args, trusted, reason, error)
            ? qc_plant_rosters(station, error)
            : NULL;
    if (rosters)
        qc_cli_show_rosters(cli, NULL, rosters);
    return QC_EXIT_OK;
}

static QcExit run_trust(QcCli *cli, GError **error)
{
    return change_trust(cli, TRUE, error);
}

static QcExit run_distrust(QcCli *cli, GError **error)
{
    return change_trust(cli, FALSE, error);
}

static const QcCommand sync_command = {
    .name = "sync",
    .usage = "[--url URL] [--allow-simulated]",
    .summary = "Push this database's records to the hub, and pull those that it lacks",
    .options = sync_options,
    .run = run_sync,
};
static const QcCommand status_command = {
    .name = "status",
    .summary = "What waits, and the plant's stations, as of the last sync",
    .run = run_status,
};
static const QcCommand trust_command = {
    .name = "trust",
    .usage = "STATION... --reason TEXT",
    .summary = "Let what those stations' supervisors and engineers do hold here",
    .options = trust_options,
    .min_args = 1,
    .max_args = G_MAXUINT,
    .run = run_trust,
};
static const QcCommand distrust_command = {
    .name = "distrust",
    .usage = "STATION... --reason TEXT",
    .summary = "Hold what they do from now on",
    .options = trust_options,
    .min_args = 1,
    .max_args = G_MAXUINT,
    .run = run_distrust,
};
static const QcCommand *const subcommands[] = { &sync_command, &status_command, &trust_command,
                                                &distrust_command, NULL };

const QcCommand qc_cmd_plant = {
    .name = "plant",
    .summary = "Exchange records with the plant's hub, and follow its stations",
    .subcommands = subcommands,
};
