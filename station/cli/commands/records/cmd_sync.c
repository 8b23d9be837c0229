/* oledqc sync: delivers the outbox now. */
#include "station/cli/cli.h"
#include "station/mes_queue.h"

#define PROGRESS_EVERY_US (2 * G_TIME_SPAN_SECOND)

static char *url;
static gboolean allow_simulated;

static const GOptionEntry options[] = {
    { "url", 0, 0, G_OPTION_ARG_STRING, &url,
      "Deliver there, and not to the station file's url: http, https, amqp, amqps, sftp or file",
      "URL" },
    { "allow-simulated", 0, 0, G_OPTION_ARG_NONE, &allow_simulated,
      "Also send results of the virtual bench" },
    { NULL },
};

static QcMesSettings *choose_settings(QcCli *cli, GError **error)
{
    const QcSettings *file = qc_cli_settings(cli, error);
    if (!file)
        return NULL;
    g_autoptr(QcMesSettings) settings = qc_mes_settings_copy(file->mes);
    settings->allow_simulated |= allow_simulated;
    if (url && !qc_mes_settings_set_url(settings, url, error)) {
        g_prefix_error(error, "--url: ");
        return NULL;
    }
    if (!settings->url) {
        qc_fail(error, QC_ERROR_INPUT,
                "no MES is configured: give --url URL, or set url in the station file's [mes]");
        return NULL;
    }
    return g_steal_pointer(&settings);
}

static void show_progress(const QcDispatchStatus *status, gpointer data)
{
    gint64 *shown_us = data;
    if (g_get_monotonic_time() - *shown_us < PROGRESS_EVERY_US)
        return;
    *shown_us = g_get_monotonic_time();
    g_printerr("%u delivered, %u to go\n", status->delivered, status->waiting);
}

static void write_json(QcJson *json, const QcMesSettings *settings, const QcDispatchStatus *status)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "url", settings->shown_url);
    qc_json_string(json, "state", qc_dispatch_state_name(status->state));
    qc_json_int(json, "delivered", status->delivered);
    qc_json_int(json, "waiting", status->waiting);
    qc_json_int(json, "held", status->held);
    qc_json_int(json, "parked", status->parked);
    qc_json_string(json, "problem", status->problem);
    qc_json_string(json, "cure", status->remedy);
    qc_json_end_object(json);
}

static void explain_leftovers(const QcDispatchStatus *status)
{
    if (status->state == QC_DISPATCH_SENDING)
        g_printerr("Waiting: %u. Another sender is at work, or this one was stopped.\n",
                   status->waiting);
    else if (status->problem)
        g_printerr("%s: %u. %s\n%s\n", status->state == QC_DISPATCH_PAUSED ? "Paused" : "Waiting",
                   status->waiting, status->problem, status->remedy ? status->remedy : "");
    if (status->parked > 0)
        g_printerr("Parked: %u, refused by the MES. `oledqc outbox list` shows its answers, and "
                   "`oledqc outbox resend --parked` queues them again.\n",
                   status->parked);
    if (status->held > 0)
        g_printerr("Held back: %u with simulated results. For a trial MES only, add "
                   "--allow-simulated.\n",
                   status->held);
}

static QcExit run(QcCli *cli, GError **error)
{
    g_autoptr(QcMesSettings) settings = choose_settings(cli, error);
    QcStation *station = settings ? qc_cli_station(cli, error) : NULL;
    if (!station)
        return QC_EXIT_USAGE;
    qc_cli_catch_signals(cli);
    gint64 shown_us = g_get_monotonic_time();
    QcDispatchOptions delivery = { TRUE, cli->stop, show_progress, &shown_us };
    g_auto(QcDispatchStatus) status = { 0 };
    if (!qc_mes_queue_send(station, settings, &delivery, &status, error))
        return QC_EXIT_STATION;

    gboolean empty = status.waiting + status.held + status.parked == 0;
    if (cli->json)
        write_json(&cli->out, settings, &status);
    else
        g_print("Delivered %u to %s.%s\n", status.delivered, settings->shown_url,
                empty ? " The outbox is empty." : "");
    explain_leftovers(&status);
    return empty ? QC_EXIT_OK : QC_EXIT_STATION;
}

const QcCommand qc_cmd_sync = {
    .name = "sync",
    .usage = "[--url URL] [--allow-simulated]",
    .summary = "Deliver the outbox to the MES now",
    .options = options,
    .run = run,
};
