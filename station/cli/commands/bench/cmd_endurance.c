/* oledqc endurance: the datasheets' reliability and life tests. */
#include "station/cli/operator_prompt.h"
#include "station/cli/request_flags.h"

#include "common/quantity.h"
#include "reports/text/names.h"
#include "station/studies/endurance.h"

#include "station/cli/printing.h"
#include "station/cli/views/lot_view.h"
#include <math.h>
#include <stdio.h>

#define PROGRESS_STEPS 20

static struct {
    char *test, *hours, *interval, *serial, *early, *pdf;
    char **faults;
    int socket, seed;
    gboolean confirm;
    QcRequestFlags request;
} flags = { .seed = 1 };

static void print_comparison(const QcEnduranceRun *run)
{
    g_autoptr(QcTable) table = qc_table_new("Measurement\tBefore\tAfter\tChange\tResult");
    for (guint i = 0; i < run->before->measurements->len; i++) {
        const QcMeasurement *before = &g_array_index(run->before->measurements, QcMeasurement, i);
        const QcMeasurement *after = qc_endurance_after(run, before);
        double value = after ? after->value : NAN;
        qc_table_add(table, "%s\t%s\t%s\t%s\t%s", qc_reading_title(run->before, before).text,
                     qc_amount(before->value, before->unit).text,
                     qc_amount(value, before->unit).text, qc_change(before->value, value).text,
                     qc_outcome_name(after ? after->result : QC_OUTCOME_NOT_RUN));
    }
    putchar('\n');
    qc_table_print(table);
    g_autofree char *defects = qc_defects_text(run->after->defects, 10, TRUE);
    printf("\n%s%s", defects, defects[0] ? "\n" : "");
}

static void print_run(const QcEnduranceRun *run, const QcEnduranceOutcome *outcome)
{
    printf("%sRun %s: %s of %s, %s of %s served.\n", run->simulated ? "SIMULATED: " : "", run->name,
           run->test.name, run->module, qc_hours(run->elapsed_s).text,
           qc_hours(run->duration_s).text);
    if (!isnan(outcome->remaining))
        printf("Luminance is at %s of the first reading.\n", qc_percent(outcome->remaining).text);
    if (!isnan(outcome->half_life_s))
        printf("Extrapolated time to half: %s of a pixel being lit.\n",
               qc_amount(outcome->half_life_s / 3600, "h").text);
    switch (run->phase) {
    case QC_ENDURANCE_EXPOSING:
        printf("If it is not running, go on with: oledqc endurance resume %s\n", run->name);
        break;
    case QC_ENDURANCE_EXPOSED:
        printf("Bring the module into the room, then: oledqc endurance finish %s\n", run->name);
        break;
    case QC_ENDURANCE_RECOVERING:
        printf("It has recovered for %s of %s. Go on with: oledqc endurance finish %s\n",
               qc_hours(run->recovered_s).text, qc_hours(run->test.recovery_s).text, run->name);
        break;
    case QC_ENDURANCE_FINISHED:
        print_comparison(run);
        printf("Verdict: %s%s. %s\n", outcome->verdict,
               qc_cli_caveats(qc_endurance_caveats(run) & ~QC_CAVEAT_SIMULATED).text,
               outcome->reason);
    }
}

static QcEnduranceRun *load(QcCli *cli, const char *name, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return station ? qc_endurance_load(station, name, error) : NULL;
}

static gboolean write_pdf(QcCli *cli, const QcEnduranceRun *run, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    return qc_endurance_write_pdf(run, flags.pdf, error);
}

static QcExit show(QcCli *cli, gboolean with_log, GError **error)
{
    g_autoptr(QcEnduranceRun) run = load(cli, cli->args[0], error);
    if (!run || (flags.pdf && !write_pdf(cli, run, error)))
        return QC_EXIT_USAGE;
    QcEnduranceOutcome outcome = qc_endurance_judge(run);
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_endurance_write_json(run, with_log, &cli->out);
        qc_json_end_object(&cli->out);
    } else {
        print_run(run, &outcome);
    }
    return run->after && !g_str_equal(outcome.verdict, "pass") ? QC_EXIT_FAILED : QC_EXIT_OK;
}

/* Few lines, so that a pipe that nobody reads cannot fill and stall a powered module. */
static void print_progress(gpointer data, double done_s, double total_s)
{
    static int last_step = -1;
    int step = total_s > 0 ? (int)(PROGRESS_STEPS * done_s / total_s) : last_step;
    if (step != last_step)
        g_printerr("  %s of %s\n", qc_hours(done_s).text, qc_hours(total_s).text);
    last_step = step;
}

static void clear_bench(QcEnduranceBench *bench)
{
    g_clear_pointer(&bench->socket, qc_socket_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcEnduranceBench, clear_bench)

static gboolean take_bench(QcCli *cli, int usual_socket, QcEnduranceBench *bench, GError **error)
{
    int number = flags.socket ? flags.socket : usual_socket;
    if (!qc_cli_station(cli, error))
        return FALSE;
    if (flags.faults && !cli->settings->simulated)
        return qc_fail(error, QC_ERROR_INPUT, "--fault is for the virtual bench");
    qc_cli_catch_signals(cli);
    *bench = (QcEnduranceBench){ cli->station,
                                 qc_cli_socket_new(cli, number, error),
                                 cli->stop,
                                 qc_cli_terminal_observer(cli->stop),
                                 (const char *const *)flags.faults,
                                 print_progress };
    return bench->socket != NULL;
}

static gboolean left_off(GError **error)
{
    return qc_fail(error, QC_ERROR_ABORTED, "left off; oledqc endurance status shows how to go on");
}

static gboolean expose(QcCli *cli, const QcEnduranceBench *bench, GError **error)
{
    g_autoptr(QcEnduranceRun) run = load(cli, cli->args[0], error);
    if (!run)
        return FALSE;
    if (run->phase == QC_ENDURANCE_EXPOSING && (run->test.powered || run->segments == 0) &&
        !qc_cli_prompt_operator(cli, "Have the module %s, at %s.",
                                run->test.powered ? "connected and free of dew"
                                                  : "out of the socket",
                                run->test.chamber))
        return left_off(error);
    return qc_endurance_expose(bench, run->name, error);
}

static gboolean read_time(const char *flag, const char *text, const char *unit, double *seconds,
                          GError **error)
{
    if (!text)
        return TRUE;
    g_autofree char *quantity = g_strconcat(text, unit, NULL);
    if (qc_quantity_parse(quantity, "s", seconds, error) &&
        (*seconds > 0 || qc_fail(error, QC_ERROR_INPUT, "it must be more than 0")))
        return TRUE;
    g_prefix_error(error, "%s: ", flag);
    return FALSE;
}

static QcExit start(QcCli *cli, GError **error)
{
    QcEndurancePlan plan = { cli->args[0], flags.test ? flags.test : "", .seed = flags.seed };
    g_autoptr(QcCliRequest) setup = qc_cli_request_new(cli, &flags.request, NULL, error);
    g_auto(QcEnduranceBench) bench = { 0 };
    if (!setup || !read_time("--hours", flags.hours, " h", &plan.duration_s, error) ||
        !read_time("--interval", flags.interval, "", &plan.interval_s, error) ||
        !take_bench(cli, 1, &bench, error))
        return QC_EXIT_USAGE;
    setup->request.serial = flags.serial;
    if (!qc_endurance_start(&bench, &plan, &setup->request, error))
        return QC_EXIT_STATION;
    g_printerr("The module passed the test before.\n");
    return expose(cli, &bench, error) ? show(cli, FALSE, error) : QC_EXIT_STATION;
}

static QcExit resume(QcCli *cli, GError **error)
{
    g_auto(QcEnduranceBench) bench = { 0 };
    g_autoptr(QcEnduranceRun) run = load(cli, cli->args[0], error);
    if (!run || !take_bench(cli, (int)run->socket, &bench, error) || !expose(cli, &bench, error))
        return QC_EXIT_STATION;
    return show(cli, FALSE, error);
}

static QcExit finish(QcCli *cli, GError **error)
{
    g_auto(QcEnduranceBench) bench = { 0 };
    g_autoptr(QcEnduranceRun) run = load(cli, cli->args[0], error);
    if (!run || !take_bench(cli, (int)run->socket, &bench, error))
        return QC_EXIT_USAGE;
    gboolean leaves_chamber =
        run->phase == QC_ENDURANCE_EXPOSED || (run->phase == QC_ENDURANCE_EXPOSING && flags.early);
    if (leaves_chamber && run->test.recovery_s > 0 &&
        !qc_cli_prompt_operator(cli, "Bring the module into the room for its %s of recovery.",
                                qc_hours(run->test.recovery_s).text))
        return left_off(error);
    if (!qc_endurance_recover(&bench, run->name, flags.early, error))
        return QC_EXIT_STATION;
    if (!qc_cli_prompt_operator(cli, "Seat the module, free of dew, for the test afterwards."))
        return left_off(error);
    return qc_endurance_finish(&bench, run->name, flags.confirm, error) ? show(cli, FALSE, error)
                                                                        : QC_EXIT_STATION;
}

static QcExit list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_auto(GStrv) names = station ? qc_endurance_names(station, error) : NULL;
    g_autoptr(QcTable) table = qc_table_new("Run\tTest\tModule\tServed\tPhase\tVerdict");
    if (!names)
        return QC_EXIT_STATION;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; names[i]; i++) {
        g_autoptr(QcEnduranceRun) run = load(cli, names[i], error);
        if (!run)
            return QC_EXIT_STATION;
        qc_json_begin_object(&cli->out, NULL);
        qc_endurance_write_json(run, FALSE, &cli->out);
        qc_json_end_object(&cli->out);
        qc_table_add(table, "%s\t%s\t%s\t%s of %s\t%s\t%s%s%s", run->name, run->test.name,
                     run->module, qc_hours(run->elapsed_s).text, qc_hours(run->duration_s).text,
                     qc_endurance_phase_names[run->phase], qc_endurance_judge(run).verdict,
                     qc_cli_caveats(qc_endurance_caveats(run) & ~QC_CAVEAT_SIMULATED).text,
                     run->simulated ? " (simulated)" : "");
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static QcExit status(QcCli *cli, GError **error)
{
    return cli->arg_count ? show(cli, FALSE, error) : list(cli, error);
}

static QcExit report(QcCli *cli, GError **error)
{
    return show(cli, TRUE, error);
}

#define SOCKET_OPTION                                                                              \
    {                                                                                              \
        "socket", 0, 0, G_OPTION_ARG_INT, &flags.socket, "The socket (default: the run's, or 1)",  \
            "N"                                                                                    \
    }
#define FAULT_OPTION                                                                               \
    {                                                                                              \
        "fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &flags.faults, "Virtual bench: a fault", "SPEC"  \
    }

static const GOptionEntry start_options[] = {
    QC_MODULE_OPTIONS(flags.request),
    { "test", 0, 0, G_OPTION_ARG_STRING, &flags.test, "Which test; leave it out for the list",
      "NAME" },
    { "hours", 0, 0, G_OPTION_ARG_STRING, &flags.hours, "Another length than the datasheet's",
      "N" },
    { "interval", 0, 0, G_OPTION_ARG_STRING, &flags.interval, "Between readings, such as 10min",
      "TIME" },
    { "serial", 0, 0, G_OPTION_ARG_STRING, &flags.serial, "The module's serial (default: NAME)",
      "SN" },
    { "seed", 0, 0, G_OPTION_ARG_INT, &flags.seed, "Virtual bench: which unit", "N" },
    SOCKET_OPTION,
    FAULT_OPTION,
    { NULL },
};

static const GOptionEntry resume_options[] = { SOCKET_OPTION, FAULT_OPTION, { NULL } };

static const GOptionEntry finish_options[] = {
    { "early", 0, 0, G_OPTION_ARG_STRING, &flags.early, "End the run before its time", "REASON" },
    { "confirm", 0, 0, G_OPTION_ARG_NONE, &flags.confirm,
      "The module is seated and the camera sees it" },
    SOCKET_OPTION,
    FAULT_OPTION,
    { NULL },
};

static const GOptionEntry report_options[] = {
    { "pdf", 0, 0, G_OPTION_ARG_FILENAME, &flags.pdf, "Also write the full report", "FILE" },
    { NULL },
};

static const QcCommand *const subcommands[] = {
    &(const QcCommand){ "start", "NAME --module ID --test TEST",
                        "Test the seated module and begin its exposure", start_options, 1, 1,
                        start },
    &(const QcCommand){ "resume", "NAME", "Go on after a stop, a fault or a restart",
                        resume_options, 1, 1, resume },
    &(const QcCommand){ "status", "[NAME]", "Show where a run stands, or list the runs", NULL, 0, 1,
                        status },
    &(const QcCommand){ "finish", "NAME", "Time the recovery and test the module again",
                        finish_options, 1, 1, finish },
    &(const QcCommand){ "report", "NAME [--pdf FILE]",
                        "Show before and after; with --json, the log too", report_options, 1, 1,
                        report },
    NULL,
};

const QcCommand qc_cmd_endurance = {
    .name = "endurance",
    .summary = "Run a reliability or life test",
    .subcommands = subcommands,
};
