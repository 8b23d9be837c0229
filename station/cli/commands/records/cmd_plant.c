/* `oledqc plant`: exchanges records with the plant's hub, and says how that stands. */
#include "common/phrase.h"
#include "common/stored_time.h"
#include "station/cli/views/lot_view.h"
#include "station/plant/plant_sync.h"

#define PROGRESS_EVERY_US (2 * G_TIME_SPAN_SECOND)

static char *url;
static gboolean allow_simulated;

static const GOptionEntry sync_options[] = {
    { "url", 0, 0, G_OPTION_ARG_STRING, &url, "That hub, and not the station file's", "URL" },
    { "allow-simulated", 0, 0, G_OPTION_ARG_NONE, &allow_simulated,
      "Also exchange records of the virtual bench" },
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

static void write_time(QcJson *json, const char *key, gint64 time_us)
{
    g_autofree char *text = time_us ? qc_time_format(time_us, 0, "%Y-%m-%dT%H:%M:%S.%fZ") : NULL;
    qc_json_string(json, key, text);
}

static char *format_time(gint64 time_us)
{
    return time_us ? qc_stamp_format(time_us, qc_time_local_offset_s(time_us)) : g_strdup("never");
}

static void write_station(QcJson *json, const QcPlantStation *station)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "name", station->name);
    qc_json_bool(json, "this", station->is_this);
    qc_json_bool(json, "simulated", station->simulated);
    qc_json_string(json, "software", station->software);
    write_time(json, "last_contact", station->contact_us);
    qc_json_begin_array(json, "blocks");
    for (char **block = station->blocks; *block; block++) {
        g_autofree char *text = qc_phrase_english(*block);
        qc_json_string(json, NULL, text);
    }
    qc_json_end_array(json);
    qc_json_int(json, "mes_waiting", station->mes_waiting);
    qc_json_int(json, "mes_parked", station->mes_parked);
    qc_json_end_object(json);
}

static void write_status(QcJson *json, const char *address, const QcPlantStatus *status,
                         const GPtrArray *stations)
{
    g_autofree char *problem = qc_phrase_english(status->problem);
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "url", address);
    qc_json_bool(json, "level", status->level);
    write_time(json, "last_contact", status->contact_us);
    write_time(json, "last_level", status->level_us);
    qc_json_int(json, "to_push", status->to_push);
    qc_json_int(json, "to_pull", status->to_pull);
    qc_json_int(json, "held", status->held_back);
    qc_json_string(json, "problem", problem);
    qc_json_begin_array(json, "stations");
    for (guint i = 0; i < stations->len; i++)
        write_station(json, stations->pdata[i]);
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void print_stations(const GPtrArray *stations)
{
    g_autoptr(QcTable) table = qc_table_new("Station\tLast contact\tMES queue\tBlocks");
    for (guint i = 0; i < stations->len; i++) {
        const QcPlantStation *station = stations->pdata[i];
        g_autofree char *contact = format_time(station->contact_us);
        g_autofree char *block = qc_phrase_text(station->blocks[0]);
        qc_table_add(table, "%s%s\t%s\t%u\t%s%s", station->name, station->is_this ? " (this)" : "",
                     contact, station->mes_waiting + station->mes_parked, block ?: "none",
                     block && station->blocks[1] ? "; and more" : "");
    }
    if (stations->len > 0)
        qc_table_print(table);
}

static void print_status(const char *address, const QcPlantStatus *status)
{
    g_autofree char *contact = format_time(status->contact_us);
    g_autofree char *level = format_time(status->level_us);
    g_autofree char *problem = qc_phrase_text(status->problem);
    qc_cli_say("%s with %s.", status->level ? "Level" : "Not level", address);
    g_print("Last contact: %s. Last had all of the hub's records: %s.\n", contact, level);
    g_print("Waiting: %" G_GINT64_FORMAT " to push, %" G_GINT64_FORMAT " to pull, %" G_GINT64_FORMAT
            " simulated and held back.\n",
            status->to_push, status->to_pull, status->held_back);
    if (problem)
        qc_cli_say("The last sync: %s", problem);
}

static QcExit run_status(QcCli *cli, GError **error)
{
    g_autoptr(QcPlantSettings) settings = choose_settings(cli, error);
    QcStation *station = settings ? qc_cli_station(cli, error) : NULL;
    g_autoptr(GPtrArray) stations = station ? qc_plant_stations(station, error) : NULL;
    g_auto(QcPlantStatus) status = { 0 };
    if (!stations || !qc_plant_status(station, &status, error))
        return QC_EXIT_STATION;
    if (cli->json) {
        write_status(&cli->out, settings->shown_url, &status, stations);
    } else {
        print_status(settings->shown_url, &status);
        print_stations(stations);
    }
    return status.level ? QC_EXIT_OK : QC_EXIT_STATION;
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
static const QcCommand *const subcommands[] = { &sync_command, &status_command, NULL };

const QcCommand qc_cmd_plant = {
    .name = "plant",
    .summary = "Exchange records with the plant's hub",
    .subcommands = subcommands,
};
