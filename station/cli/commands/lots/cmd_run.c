/* Works through a lot on all the sockets, from lines that a scanner or a script types. */
#include "station/cli/request_flags.h"
#include "station/lots/lot_units.h"

#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#define TICK_MS 5
#define LONGEST_LINE 1000

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static char *lot, *reason;
static gboolean real_time;

static const GOptionEntry options[] = {
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot, "The lot", "LOT" },
    QC_MODULE_OPTIONS(flags),
    QC_DEVIATION_OPTION(reason),
    { "real-time", 0, 0, G_OPTION_ARG_NONE, &real_time, "Virtual bench: keep to the wall's clock" },
    { NULL },
};

typedef struct {
    QcCli *cli;
    QcCliRun *engine;
    GString *line;
    guint line_number;
    gboolean line_complete, input_ended;
    QcExit status; /* the worst so far */
    FILE *spool;   /* the start of the JSON document, in its first `spooled` bytes; may be NULL */
    off_t spooled;
} Run;

/* The document is printed when the run ends, perhaps after a week: a script may not be reading
 * before that. It waits in a file, or in memory if the disk is full. */
static void spool_document(Run *run)
{
    GString *text = run->cli->out.out;
    if (!run->spool ||
        pwrite(fileno(run->spool), text->str, text->len, run->spooled) != (gssize)text->len)
        return;
    run->spooled += (off_t)text->len;
    g_string_truncate(text, 0);
}

static gboolean print_spool(const Run *run)
{
    char block[BUFSIZ];
    for (off_t left = run->spooled; left > 0;) {
        size_t count = fread(block, 1, MIN((size_t)left, sizeof block), run->spool);
        if (count == 0 || fwrite(block, 1, count, stdout) != count)
            return FALSE;
        left -= (off_t)count;
    }
    return TRUE;
}

static void report(gpointer data, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    Run *run = data;
    if (event != QC_RUN_FINISHED)
        return;
    const QcSocketState *state = qc_socket_run_state(socket);
    const QcRecord *record = state->record;
    run->status = MAX(run->status, record ? qc_cli_exit_of(record->verdict)
                                   : state->refusal->code <= QC_ERROR_REFUSED ? QC_EXIT_USAGE
                                                                              : QC_EXIT_STATION);
    if (!record) {
        g_printerr("socket %u: %s%s\n", state->number, state->refusal->message,
                   state->status.doubt.kind ? ". If it is a new unit's serial, add the word new"
                                            : "");
        return;
    }
    if (state->status.blemished)
        g_printerr("socket %u: %s has failed a cosmetic check, and stays a reject\n", state->number,
                   record->serial);
    if (*state->status.failed_at)
        g_printerr("socket %u: the last test of %s failed at %s\n", state->number, record->serial,
                   state->status.failed_at);
    g_autofree char *verdict = qc_cli_describe_verdict(record);
    const char *why =
        record->defects->len ? g_array_index(record->defects, QcDefect, 0).kind_name : "";
    (run->cli->json ? g_printerr : g_print)("socket %u  %s  %s  %s\n", state->number,
                                            record->serial, verdict,
                                            record->message ? record->message : why);
    if (!run->cli->json)
        return;
    qc_json_begin_object(&run->cli->out, NULL);
    qc_record_write_json(record, &run->cli->out);
    qc_json_end_object(&run->cli->out);
    spool_document(run);
}

static void refuse_line(Run *run, const char *why)
{
    g_printerr("standard input:%u: %s\n", run->line_number, why);
    run->status = MAX(run->status, QC_EXIT_USAGE);
}

/* @words follow the socket's number. */
static void begin(Run *run, QcSocketRun *socket, char **words)
{
    const QcLotRun *lot_run = run->engine->run;
    g_autoptr(GPtrArray) faults = g_ptr_array_new();
    QcOrder order = { lot_run->lot->id, .recipe = lot_run->details->recipe, .test = TRUE,
                      .again = TRUE };
    order.serial = words[0] && !g_str_equal(words[0], "-") ? words[0] : NULL;
    order.reason = reason;
    order.seed = order.serial ? g_str_hash(order.serial) : g_random_int();
    for (char **word = words[0] ? words + 1 : words; *word; word++) {
        if (g_str_equal(*word, "confirm"))
            order.confirmed = TRUE;
        else if (g_str_equal(*word, "new"))
            order.new_unit = TRUE;
        else
            g_ptr_array_add(faults, *word);
    }
    g_ptr_array_add(faults, NULL);
    order.faults = (GStrv)faults->pdata;
    if (order.faults[0] && !run->cli->settings->simulated)
        refuse_line(run, "only \"confirm\" and \"new\" may follow the serial");
    else if (order.serial && qc_lot_run_is_testing(lot_run, order.serial))
        refuse_line(run, "that serial is being tested in another socket");
    else
        qc_socket_run_begin(socket, &order);
}

/* FALSE if the line has to wait for its socket. */
static gboolean start_line(Run *run)
{
    const QcSettings *settings = run->cli->settings;
    g_autofree char *text = g_strstrip(g_utf8_make_valid(run->line->str, -1));
    g_auto(GStrv) words = g_regex_split_simple("\\s+", text, 0, 0);
    guint64 number = 0;
    if (!*text)
        return TRUE;
    if (run->line->len > LONGEST_LINE ||
        !g_ascii_string_to_unsigned(words[0], 10, 1, settings->socket_count, &number, NULL)) {
        refuse_line(run, "a line is a socket's number, then the serial if the unit has one");
        return TRUE;
    }
    QcSocketRun *socket = run->engine->run->sockets[number - 1];
    gboolean busy = qc_socket_run_is_busy(socket);
    if (busy && settings->simulated)
        return FALSE;
    /* Queued on a real bench, it would test the module that is there under another serial. */
    if (busy)
        refuse_line(run, "that socket is still testing");
    else
        begin(run, socket, words + 1);
    return TRUE;
}

static void read_input(Run *run)
{
    struct pollfd input = { STDIN_FILENO, POLLIN };
    while (!run->input_ended && !run->line_complete &&
           !g_cancellable_is_cancelled(run->cli->stop) && poll(&input, 1, 0) > 0) {
        char byte = 0;
        run->input_ended = read(STDIN_FILENO, &byte, 1) != 1;
        run->line_complete = run->input_ended || byte == '\n';
        run->line_number += run->line_complete ? 1 : 0;
        if (!run->line_complete && run->line->len <= LONGEST_LINE)
            g_string_append_c(run->line, byte);
    }
}

static void work_through_input(Run *run)
{
    gboolean accepting = TRUE;
    while (accepting || qc_lot_run_is_busy(run->engine->run)) {
        accepting = !g_cancellable_is_cancelled(run->cli->stop) &&
                    (!run->input_ended || run->line_complete);
        read_input(run);
        gboolean started = accepting && run->line_complete && start_line(run);
        if (started) {
            g_string_truncate(run->line, 0);
            run->line_complete = FALSE;
        }
        qc_worker_pool_report(run->engine->pool, started ? 0 : TICK_MS * 1000);
    }
}

static gboolean check_no_questions(const QcSettings *settings, const QcSequence *sequence,
                                   GError **error)
{
    gboolean cameras = TRUE;
    for (guint i = 0; i < settings->socket_count; i++)
        cameras &= settings->sockets[i].camera->kind != QC_CAMERA_NONE;
    const QcStep *step = qc_sequence_find_question(sequence, cameras);
    return !step ||
           qc_fail(error, QC_ERROR_REFUSED,
                   "the step %s asks the operator: use oledqc test or the app", step->name);
}

static QcExit run_lot(QcCli *cli, GError **error)
{
    if (!qc_cli_require(lot, "--lot", error))
        return QC_EXIT_USAGE;
    g_autoptr(QcCliRequest) own = qc_cli_request_new(cli, &flags, lot, error);
    if (!own || !qc_settings_check_bench(cli->settings, error) ||
        !check_no_questions(cli->settings, own->recipe->sequence, error) ||
        !qc_request_check(&own->request, qc_settings_wiring(cli->settings, 1, own->request.profile),
                          error) ||
        !qc_unit_check(cli->station, lot, NULL, NULL, NULL, error))
        return QC_EXIT_USAGE;
    g_autoptr(GString) line = g_string_new(NULL);
    g_auto(QcCliRun) engine = { 0 };
    Run run = { cli, &engine, line };
    QcRunOptions how = { .real_time = real_time, .listener = report, .data = &run };
    if (!qc_cli_run_start(&engine, cli, lot, own->recipe, how, error))
        return QC_EXIT_STATION;
    if (isatty(STDIN_FILENO))
        g_printerr(
            "Seat a module, then type its socket and serial, as in: 1 A0042. Ctrl+D ends.\n");
    run.spool = cli->json ? tmpfile() : NULL;
    qc_json_begin_array(&cli->out, NULL);
    work_through_input(&run);
    qc_json_end_array(&cli->out);
    gboolean printed = print_spool(&run);
    g_clear_pointer(&run.spool, fclose);
    if (!printed)
        qc_fail(error, QC_ERROR_STATION,
                "the document could not be printed, but the results are stored");
    return g_cancellable_is_cancelled(cli->stop) ? QC_EXIT_STATION : run.status;
}

const QcCommand qc_cmd_run = {
    .name = "run",
    .usage = "--lot LOT",
    .summary = "Test a lot on all sockets at once, from lines of SOCKET [SERIAL]",
    .options = options,
    .run = run_lot,
};
