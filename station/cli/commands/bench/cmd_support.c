/* oledqc support: record one test into a file, show what such a file holds, and replay it. */
#include "station/cli/request_flags.h"
#include "station/support/support.h"

#include <stdio.h>

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static struct {
    char *serial, *out;
    gboolean confirm;
} own;

static QcExit run_record(QcCli *cli, GError **error)
{
    g_autoptr(QcCliRequest) job = qc_cli_require(own.out, "--out", error)
                                      ? qc_cli_request_new(cli, &flags, NULL, error)
                                      : NULL;
    if (!job)
        return QC_EXIT_USAGE;
    job->request.serial = own.serial ?: "SUPPORT";
    job->request.confirmed = own.confirm;
    if (!qc_cli_request_seat(job, cli, &flags, error) || !qc_cli_station(cli, error))
        return QC_EXIT_USAGE;
    g_autoptr(QcRecord) record =
        qc_support_record(cli->station, job->socket, &job->request, own.out, error);
    if (!record)
        return QC_EXIT_STATION;
    qc_json_begin_object(&cli->out, NULL);
    qc_cli_print_record(cli, record);
    qc_json_string(&cli->out, "file", own.out);
    qc_json_end_object(&cli->out);
    g_printerr("Wrote %s. The result is not in the database.\n", own.out);
    return QC_EXIT_OK;
}

static QcExit run_replay(QcCli *cli, GError **error)
{
    g_autoptr(QcSupportFile) file = qc_support_file_load(cli->args[0], error);
    g_auto(QcReplay) replay = { 0 };
    if (!file || !qc_support_replay(file, &replay, error))
        return QC_EXIT_USAGE;
    qc_json_begin_object(&cli->out, NULL);
    qc_cli_print_record(cli, replay.record);
    qc_json_bool(&cli->out, "replayed", TRUE);
    qc_json_bool(&cli->out, "same", !replay.difference);
    qc_json_string(&cli->out, "difference", replay.difference);
    qc_json_end_object(&cli->out);
    g_autoptr(QcTable) table = qc_table_new("");
    qc_table_add(table, "Replay\t%s%s", replay.difference ? "differs: " : "",
                 replay.difference ?: "the same calls and the same record; nothing is stored");
    if (!cli->json)
        qc_table_print(table);
    return replay.difference ? QC_EXIT_FAILED : QC_EXIT_OK;
}

static void print_contents(const QcSupportFile *file)
{
    JsonObject *header = file->header, *record = qc_json_get_object(header, "record");
    g_autoptr(QcTable) table = qc_table_new("");
    qc_table_add(table, "Made\t%s, by oledqc %s on %s", qc_json_get_text(record, "time", "-"),
                 qc_json_get_text(header, "software", "-"),
                 qc_json_get_text(header, "system", "-"));
    qc_table_add(table, "Test\t%s: %s %s", qc_json_get_text(record, "module", "-"),
                 qc_json_get_text(record, "verdict", "-"), qc_json_get_text(record, "message", ""));
    qc_table_add(table, "Holds\t%u calls, %u pictures", qc_recording_call_count(file->recording),
                 qc_recording_picture_count(file->recording));
    g_autoptr(GList) checks = qc_json_get_elements(header, "doctor");
    for (const GList *each = checks; each; each = each->next) {
        JsonObject *check =
            JSON_NODE_HOLDS_OBJECT(each->data) ? json_node_get_object(each->data) : NULL;
        qc_table_add(table, "Doctor\t%s, %s: %s", qc_json_get_text(check, "name", "-"),
                     qc_json_get_text(check, "state", "-"), qc_json_get_text(check, "finding", ""));
    }
    g_auto(GStrv) lines = g_strsplit(qc_json_get_text(header, "settings", ""), "\n", -1);
    for (char **line = lines; *line && **line; line++)
        qc_table_add(table, "%s\t%s", line == lines ? "Settings" : "", *line);
    qc_table_print(table);
}

static QcExit run_show(QcCli *cli, GError **error)
{
    g_autoptr(QcSupportFile) file = qc_support_file_load(cli->args[0], error);
    if (!file)
        return QC_EXIT_USAGE;
    g_autoptr(JsonNode) header = json_node_init_object(json_node_alloc(), file->header);
    g_autofree char *text = json_to_string(header, TRUE);
    g_string_append(cli->out.out, text);
    if (!cli->json)
        print_contents(file);
    return QC_EXIT_OK;
}

static const GOptionEntry record_options[] = {
    QC_MODULE_OPTIONS(flags),
    { "out", 0, 0, G_OPTION_ARG_FILENAME, &own.out, "The file to write", "FILE.support" },
    { "serial", 0, 0, G_OPTION_ARG_STRING, &own.serial, "The unit's serial", "SN" },
    { "confirm", 0, 0, G_OPTION_ARG_NONE, &own.confirm, "As for oledqc test" },
    QC_SEAT_OPTIONS(flags),
    { NULL },
};
static const QcCommand record = {
    .name = "record",
    .usage = "--module ID --out FILE.support",
    .summary = "Test one unit, and write all that passed to and from the hardware",
    .options = record_options,
    .run = run_record,
};

static const QcCommand replay = {
    .name = "replay",
    .usage = "FILE",
    .summary = "Run the drivers on a recording; exits 1 unless the record is the same",
    .min_args = 1,
    .max_args = 1,
    .run = run_replay,
};

static const QcCommand show = {
    .name = "show",
    .usage = "FILE",
    .summary = "Show what a recording holds, before you send it",
    .min_args = 1,
    .max_args = 1,
    .run = run_show,
};

const QcCommand qc_cmd_support = {
    .name = "support",
    .usage = "record|show|replay",
    .summary = "Record a test into one file, to be replayed with no hardware",
    .subcommands = (const QcCommand *const[]){ &record, &show, &replay, NULL },
};
