/* oledqc outbox: the queue of messages for the MES. */
#include <stdio.h>

#include "reports/formats/writer.h"
#include "station/cli/cli.h"
#include "station/cli/terminal.h"
#include "station/mes_queue.h"

#define LISTED_ANSWER_CHARACTERS 70

static char *lot, *reason;
static gboolean all, parked, body_only;
static int limit = 50;

static void write_message(QcJson *json, const QcMessage *message)
{
    qc_json_int(json, "number", message->number);
    qc_json_string(json, "key", message->key);
    qc_json_string(json, "kind", message->kind);
    qc_json_string(json, "format", message->format);
    qc_json_string(json, "lot", *message->lot ? message->lot : NULL);
    qc_json_string(json, "serial", *message->serial ? message->serial : NULL);
    qc_json_bool(json, "simulated", message->simulated);
    qc_json_string(json, "state", qc_message_state_name(message->state));
    qc_json_int(json, "attempts", message->attempts);
    qc_json_string(json, "time", qc_iso_time(message->event_us, 0).text);
    qc_json_string(json, "tried",
                   message->tried_us ? qc_iso_time(message->tried_us, 0).text : NULL);
    if (message->status)
        qc_json_int(json, "status", message->status);
    else
        qc_json_null(json, "status");
    qc_json_string(json, "answer", message->answer);
    qc_json_string(json, "destination", message->destination);
}

static void print_messages(const GPtrArray *messages)
{
    g_autoptr(QcTable) table = qc_table_new("No.\tState\tKind\tLot\tSerial\tTries\tLast answer");
    for (guint i = 0; i < messages->len; i++) {
        const QcMessage *message = messages->pdata[i];
        g_autofree char *answer = g_utf8_make_valid(message->answer ? message->answer : "", -1);
        if (g_utf8_strlen(answer, -1) > LISTED_ANSWER_CHARACTERS)
            g_strlcpy(g_utf8_offset_to_pointer(answer, LISTED_ANSWER_CHARACTERS - 3), "...", 4);
        g_autofree char *lot_name = g_strdelimit(g_strdup(message->lot), "\t\r\n", ' ');
        g_autofree char *serial = g_strdelimit(g_strdup(message->serial), "\t\r\n", ' ');
        qc_table_add(table, "%" G_GINT64_FORMAT "\t%s\t%s%s\t%s\t%s\t%u\t%s", message->number,
                     qc_message_state_name(message->state), message->kind,
                     message->simulated ? " (simulated)" : "", lot_name, serial, message->attempts,
                     answer);
    }
    qc_table_print(table);
}

static gboolean print_totals(QcStation *station, GError **error)
{
    const QcMesSettings *settings = qc_station_settings(station)->mes;
    g_auto(QcDispatchStatus) status = { 0 };
    if (!qc_dispatch_read_status(qc_station_db(station), settings, &status, error))
        return FALSE;
    g_print("%u waiting, %u parked, %u held back as simulated. MES: %s\n", status.waiting,
            status.parked, status.held, settings->url ? settings->shown_url : "none configured");
    if (status.problem)
        g_print("%s: %s\n%s\n", status.state == QC_DISPATCH_PAUSED ? "Paused" : "Retrying",
                status.problem, status.remedy ? status.remedy : "");
    return TRUE;
}

static QcExit run_list(QcCli *cli, GError **error)
{
    if (limit < 1) {
        qc_fail(error, QC_ERROR_INPUT, "--limit must be 1 or more");
        return QC_EXIT_USAGE;
    }
    guint states = all ? QC_MESSAGES_ALL : QC_MESSAGES_UNDELIVERED;
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GPtrArray) messages =
        station ? qc_mes_queue_list(station, parked ? 1U << QC_MESSAGE_PARKED : states, lot,
                                    (guint)limit, error)
                : NULL;
    if (!messages)
        return QC_EXIT_STATION;
    if (!cli->json) {
        if (messages->len > 0)
            print_messages(messages);
        if (messages->len == (guint)limit)
            g_print("These are the newest %d; --limit shows more.\n", limit);
        return print_totals(station, error) ? QC_EXIT_OK : QC_EXIT_STATION;
    }
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < messages->len; i++) {
        qc_json_begin_object(&cli->out, NULL);
        write_message(&cli->out, messages->pdata[i]);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run_show(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(GBytes) body = NULL;
    g_autoptr(QcMessage) message =
        station ? qc_mes_queue_find(station, cli->args[0], &body, error) : NULL;
    if (!message)
        return QC_EXIT_STATION;
    g_autofree char *text = g_strndup(g_bytes_get_data(body, NULL), g_bytes_get_size(body));
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        write_message(&cli->out, message);
        qc_json_string(&cli->out, "body", text);
        qc_json_end_object(&cli->out);
        return QC_EXIT_OK;
    }
    if (!body_only)
        g_print("Message %" G_GINT64_FORMAT ": %s as %s, %s\nKey: %s\nAttempts: %u\n"
                "Last sent to: %s\nLast answer: %s\n\n",
                message->number, message->kind, message->format,
                qc_message_state_name(message->state), message->key, message->attempts,
                message->destination ? message->destination : "-",
                message->answer ? message->answer : "none");
    qc_terminal_print_data(text);
    return QC_EXIT_OK;
}

static QcExit report_queued(QcCli *cli, guint count)
{
    if (!cli->json) {
        g_print("Queued %u.%s\n", count, count ? " The app or `oledqc sync` will deliver." : "");
        return QC_EXIT_OK;
    }
    qc_json_begin_object(&cli->out, NULL);
    qc_json_int(&cli->out, "queued", count);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run_resend(QcCli *cli, GError **error)
{
    if ((cli->arg_count > 0) == (parked || all || lot)) {
        qc_fail(error, QC_ERROR_INPUT, "name messages, or else give --parked, --lot or --all");
        return QC_EXIT_USAGE;
    }
    QcStation *station = qc_cli_station(cli, error);
    guint count = cli->arg_count, states = parked ? 1U << QC_MESSAGE_PARKED : QC_MESSAGES_ALL;
    if (!station || !(count ? qc_mes_queue_resend(station, (const char *const *)cli->args, error)
                            : qc_mes_queue_resend_all(station, states, lot, &count, error)))
        return QC_EXIT_STATION;
    return report_queued(cli, count);
}

static QcExit run_dismiss(QcCli *cli, GError **error)
{
    if (!qc_cli_require(reason && *reason ? reason : NULL, "--reason", error))
        return QC_EXIT_USAGE;
    QcStation *station = qc_cli_station(cli, error);
    gint64 number = station ? qc_mes_queue_dismiss(station, cli->args[0], reason, error) : 0;
    if (!number)
        return QC_EXIT_STATION;
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_json_int(&cli->out, "dismissed", number);
        qc_json_end_object(&cli->out);
    } else {
        g_print("Dismissed message %" G_GINT64_FORMAT ".\n", number);
    }
    return QC_EXIT_OK;
}

static QcExit run_backfill(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    guint count = 0;
    qc_cli_catch_signals(cli);
    if (!station || !qc_mes_queue_backfill(station, cli->stop, &count, error))
        return QC_EXIT_STATION;
    return report_queued(cli, count);
}

static const QcCommand list = {
    .name = "list",
    .usage = "[--all | --parked] [--lot LOT] [--limit N]",
    .summary = "List the undelivered messages, newest first",
    .options =
        (const GOptionEntry[]){
            { "all", 0, 0, G_OPTION_ARG_NONE, &all, "Delivered and dismissed ones too" },
            { "parked", 0, 0, G_OPTION_ARG_NONE, &parked, "Only those that the MES refused" },
            { "lot", 0, 0, G_OPTION_ARG_STRING, &lot, "Only this lot's", "LOT" },
            { "limit", 0, 0, G_OPTION_ARG_INT, &limit, "At most this many (default: 50)", "N" },
            { NULL } },
    .run = run_list,
};

static const QcCommand show = {
    .name = "show",
    .usage = "NUMBER|KEY [--body]",
    .summary = "Show a message and the server's answer",
    .options = (const GOptionEntry[]){ { "body", 0, 0, G_OPTION_ARG_NONE, &body_only,
                                         "Only the bytes that are sent" },
                                       { NULL } },
    .min_args = 1,
    .max_args = 1,
    .run = run_show,
};

static const QcCommand resend = {
    .name = "resend",
    .usage = "NUMBER|KEY... | --parked | --lot LOT | --all",
    .summary = "Queue messages again, with the same keys",
    .options =
        (const GOptionEntry[]){
            { "parked", 0, 0, G_OPTION_ARG_NONE, &parked, "Those that the MES refused" },
            { "lot", 0, 0, G_OPTION_ARG_STRING, &lot, "This lot's, delivered or not", "LOT" },
            { "all", 0, 0, G_OPTION_ARG_NONE, &all, "Every message, as for a new MES" },
            { NULL } },
    .max_args = G_MAXUINT,
    .run = run_resend,
};

static const QcCommand dismiss = {
    .name = "dismiss",
    .usage = "NUMBER|KEY --reason TEXT",
    .summary = "Give up a message that the MES will never take",
    .options =
        (const GOptionEntry[]){ { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why", "TEXT" },
                                { NULL } },
    .min_args = 1,
    .max_args = 1,
    .run = run_dismiss,
};

static const QcCommand backfill = {
    .name = "backfill",
    .usage = "",
    .summary = "Queue what was stored while no MES was configured",
    .run = run_backfill,
};

const QcCommand qc_cmd_outbox = {
    .name = "outbox",
    .usage = "list|show|resend|dismiss|backfill",
    .summary = "Look after the queue of messages for the MES",
    .subcommands = (const QcCommand *const[]){ &list, &show, &resend, &dismiss, &backfill, NULL },
};
