/* oledqc grr: gauge repeatability and reproducibility studies. */
#include "station/cli/operator_prompt.h"
#include "station/cli/request_flags.h"

#include "common/text.h"
#include "reports/text/wording.h"
#include "station/studies/gauge_import.h"

#include "station/cli/printing.h"
#include <stdio.h>

static struct {
    char *parts, *operators, *sockets, *pdf;
    int repeats, trials, socket;
    gboolean redo;
    QcGaugeImport import;
    QcRequestFlags request;
} flags = { .repeats = 3, .trials = G_MAXINT, .socket = 1 };

static char *instruction(const QcGaugeStudy *study, const QcGaugeTrial *trial)
{
    const char *part = study->parts[trial->part], *appraiser = study->appraisers[trial->appraiser];
    return study->by_socket ? g_strdup_printf("seat part %s in socket %s", part, appraiser)
                            : g_strdup_printf("%s seats part %s", appraiser, part);
}

static void write_status(const QcGaugeStudy *study, QcJson *json)
{
    qc_json_string(json, "study", study->name);
    qc_json_string(json, "module", study->module);
    qc_json_bool(json, "simulated", study->simulated);
    qc_json_string(json, "appraisers_are", study->by_socket ? "sockets" : "operators");
    qc_json_int(json, "parts", study->part_count);
    qc_json_int(json, "appraisers", study->appraiser_count);
    qc_json_int(json, "repeats", study->repeats);
    qc_json_int(json, "trials", study->trial_count);
    qc_json_int(json, "done", study->done_count);
    QcGaugeTrial next;
    if (!qc_gauge_study_next(study, &next)) {
        qc_json_null(json, "next");
        return;
    }
    qc_json_begin_object(json, "next");
    qc_json_string(json, "part", study->parts[next.part]);
    qc_json_string(json, "appraiser", study->appraisers[next.appraiser]);
    qc_json_int(json, "repeat", next.repeat + 1);
    qc_json_end_object(json);
}

static QcExit show_status(QcCli *cli, const QcGaugeStudy *study)
{
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        write_status(study, &cli->out);
        qc_json_end_object(&cli->out);
        return QC_EXIT_OK;
    }
    QcGaugeTrial next;
    g_autofree char *step = qc_gauge_study_next(study, &next) ? instruction(study, &next) : NULL;
    printf("%sStudy %s: %u of %u trials done.\n", study->simulated ? "SIMULATED: " : "",
           study->name, study->done_count, study->trial_count);
    if (step)
        printf("Next: %s. Go on with: oledqc grr run %s\n", step, study->name);
    else
        printf("For the result: oledqc grr report %s\n", study->name);
    return QC_EXIT_OK;
}

static void print_report(const QcGaugeStudy *study)
{
    g_autoptr(QcTable) table = qc_table_new("Measurement\tRepeatability\tReproducibility\tPart to "
                                            "part\tOf tolerance\tOf study\tCategories\tVerdict");
    for (guint i = 0; i < study->measurements->len; i++) {
        const QcGaugeMeasurement *each = study->measurements->pdata[i];
        const QcComponent *components = each->gauge.components;
        if (!each->complete) {
            qc_table_add(table, "%s\t-\t-\t-\t-\t-\t-\tlacks readings", each->title.text);
            continue;
        }
        qc_table_add(table, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s", each->title.text,
                     qc_amount(components[QC_COMPONENT_REPEATABILITY].sd, each->unit).text,
                     qc_amount(components[QC_COMPONENT_REPRODUCIBILITY].sd, each->unit).text,
                     qc_amount(components[QC_COMPONENT_PART].sd, each->unit).text,
                     qc_percent(components[QC_COMPONENT_GAUGE].of_tolerance).text,
                     qc_percent(components[QC_COMPONENT_GAUGE].of_study).text,
                     qc_fixed(each->gauge.distinct_categories, 0).text,
                     qc_gauge_verdict_names[each->gauge.verdict]);
    }
    printf("%sStudy %s: %s. The first three columns are standard deviations.\n\n",
           study->simulated ? "SIMULATED: " : "", study->name,
           qc_gauge_verdict_names[qc_gauge_study_verdict(study)]);
    qc_table_print(table);
}

static gboolean write_pdf(QcCli *cli, const QcGaugeStudy *study, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    return qc_gauge_study_write_pdf(study, flags.pdf, error);
}

static QcExit show_report(QcCli *cli, const QcGaugeStudy *study, GError **error)
{
    if (study->done_count < study->trial_count)
        return qc_fail(error, QC_ERROR_REFUSED,
                       "only %u of %u trials are done; go on with oledqc grr run",
                       study->done_count, study->trial_count);
    if (flags.pdf && !write_pdf(cli, study, error))
        return QC_EXIT_STATION;
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        write_status(study, &cli->out);
        qc_gauge_study_write_json(study, &cli->out);
        qc_json_end_object(&cli->out);
    } else {
        print_report(study);
    }
    return qc_gauge_study_verdict(study) >= QC_GAUGE_MARGINAL ? QC_EXIT_OK : QC_EXIT_FAILED;
}

/* "A, B" gives those names; with a @prefix, "3" gives three numbered ones. */
static GStrv name_list(const char *text, const char *prefix)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    guint64 count = 0;
    gboolean counted = prefix && g_ascii_string_to_unsigned(text, 10, 0, 9999, &count, NULL);
    for (guint i = 1; i <= count; i++) {
        g_autofree char *name = g_strdup_printf("%s%u", prefix, i);
        g_strv_builder_add(names, name);
    }
    g_auto(GStrv) words = g_strsplit(counted ? "" : text, ",", -1);
    for (guint i = 0; words[i]; i++) {
        g_autofree char *name = qc_text_trim(words[i]);
        g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}

static QcExit start(QcCli *cli, GError **error)
{
    if (flags.sockets && flags.operators)
        return qc_fail(error, QC_ERROR_INPUT, "a study compares operators or sockets, not both");
    g_autoptr(QcCliRequest) setup = qc_cli_request_new(cli, &flags.request, NULL, error);
    QcStation *station = setup ? qc_cli_station(cli, error) : NULL;
    g_auto(GStrv) parts = name_list(flags.parts ? flags.parts : "10", "");
    g_auto(GStrv) appraisers =
        flags.sockets ? name_list(flags.sockets, NULL)
                      : name_list(flags.operators ? flags.operators : "3", "operator-");
    QcGaugeDesign design = { cli->args[0], (const char *const *)parts,
                             (const char *const *)appraisers, flags.sockets != NULL,
                             MAX(flags.repeats, 0) };
    g_autoptr(QcGaugeStudy) study =
        station ? qc_gauge_study_start(station, &design, &setup->request, error) : NULL;
    return study ? show_status(cli, study) : QC_EXIT_USAGE;
}

static QcGaugeStudy *load(QcCli *cli, const char *name, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return station ? qc_gauge_study_load(station, name, error) : NULL;
}

static gboolean run_trials(QcCli *cli, QcGaugeStudy *study, QcSocket **sockets, GError **error)
{
    QcGaugeTrial trial;
    if (flags.redo && !qc_gauge_study_previous(study, &trial))
        return qc_fail(error, QC_ERROR_REFUSED, "there is no trial to measure again");
    for (int left = flags.redo ? 1 : flags.trials; left > 0; left--) {
        if (!flags.redo && !qc_gauge_study_next(study, &trial))
            break;
        int number = trial.socket ? (int)trial.socket : flags.socket;
        QcSocket **socket = &sockets[trial.socket];
        if (!*socket)
            *socket = qc_cli_socket_new(cli, number, error);
        if (!*socket)
            return FALSE;
        g_autofree char *step = instruction(study, &trial);
        if (!qc_cli_prompt_operator(cli, "Trial %u of %u: %s.", study->done_count + !flags.redo,
                                    study->trial_count, step))
            break;
        QcObserver observer = qc_cli_terminal_observer(cli->stop);
        if (!qc_gauge_study_measure(cli->station, *socket, study, &trial, &observer, cli->stop,
                                    error))
            return FALSE;
    }
    return !g_cancellable_is_cancelled(cli->stop) ||
           qc_fail(error, QC_ERROR_ABORTED, "stopped; the trials so far are kept");
}

static QcExit run(QcCli *cli, GError **error)
{
    if (flags.trials < 1)
        return qc_fail(error, QC_ERROR_INPUT, "--trials counts from 1");
    g_autoptr(QcGaugeStudy) study = load(cli, cli->args[0], error);
    if (!study)
        return QC_EXIT_USAGE;
    qc_cli_catch_signals(cli);
    QcSocket *sockets[1 + QC_MAX_SOCKETS] = { NULL }; /* by QcGaugeTrial.socket */
    gboolean ran = run_trials(cli, study, sockets, error);
    for (guint i = 0; i < G_N_ELEMENTS(sockets); i++)
        g_clear_pointer(&sockets[i], qc_socket_free);
    return ran ? show_status(cli, study) : QC_EXIT_STATION;
}

static QcExit list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_auto(GStrv) names = station ? qc_gauge_study_names(station, error) : NULL;
    g_autoptr(QcTable) table = qc_table_new("Study\tOf\tTrials\tVerdict");
    if (!names)
        return QC_EXIT_STATION;
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; names[i]; i++) {
        g_autoptr(QcGaugeStudy) study = load(cli, names[i], error);
        if (!study)
            return QC_EXIT_STATION;
        qc_json_begin_object(&cli->out, NULL);
        write_status(study, &cli->out);
        qc_json_end_object(&cli->out);
        qc_table_add(table, "%s\t%s\t%u of %u\t%s%s", study->name,
                     study->module ? study->module : study->source, study->done_count,
                     study->trial_count, qc_gauge_verdict_names[qc_gauge_study_verdict(study)],
                     study->simulated ? " (simulated)" : "");
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static QcExit status(QcCli *cli, GError **error)
{
    if (cli->arg_count == 0)
        return list(cli, error);
    g_autoptr(QcGaugeStudy) study = load(cli, cli->args[0], error);
    return study ? show_status(cli, study) : QC_EXIT_USAGE;
}

static QcExit report(QcCli *cli, GError **error)
{
    g_autoptr(QcGaugeStudy) study = load(cli, cli->args[0], error);
    return study ? show_report(cli, study, error) : QC_EXIT_USAGE;
}

static QcExit import(QcCli *cli, GError **error)
{
    flags.import.name = cli->args[0];
    flags.import.path = cli->args[1];
    flags.import.encoding = cli->encoding;
    g_autofree char *guessed = NULL;
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcGaugeStudy) study =
        station ? qc_gauge_study_import(station, &flags.import, &guessed, notes, error) : NULL;
    qc_cli_note_encoding(flags.import.path, guessed);
    for (guint i = 0; i < notes->len; i++)
        g_printerr("%s: %s\n", flags.import.path, (const char *)notes->pdata[i]);
    return study ? show_report(cli, study, error) : QC_EXIT_USAGE;
}

static const GOptionEntry start_options[] = {
    QC_MODULE_OPTIONS(flags.request),
    { "parts", 0, 0, G_OPTION_ARG_STRING, &flags.parts, "How many, or their names (default 10)",
      "N|A,B" },
    { "operators", 0, 0, G_OPTION_ARG_STRING, &flags.operators,
      "How many, or their names (default 3)", "N|A,B" },
    { "sockets", 0, 0, G_OPTION_ARG_STRING, &flags.sockets, "Compare these sockets instead",
      "1,2" },
    { "repeats", 0, 0, G_OPTION_ARG_INT, &flags.repeats, "Rounds (default 3)", "N" },
    { NULL },
};

static const GOptionEntry run_options[] = {
    { "trials", 0, 0, G_OPTION_ARG_INT, &flags.trials, "Leave off after this many", "N" },
    { "redo", 0, 0, G_OPTION_ARG_NONE, &flags.redo, "Measure the last trial again" },
    { "socket", 0, 0, G_OPTION_ARG_INT, &flags.socket, "For a study of operators (default 1)",
      "N" },
    { NULL },
};

static const GOptionEntry import_options[] = {
    { "column", 0, 0, G_OPTION_ARG_STRING_ARRAY, &flags.import.columns,
      "What a heading holds: part, operator, socket, trial, value or ignore", "FIELD=HEADING" },
    { "unit", 0, 0, G_OPTION_ARG_STRING, &flags.import.unit, "Of numbers that have none", "UNIT" },
    { "min", 0, 0, G_OPTION_ARG_STRING, &flags.import.min, "The lower limit", "VALUE" },
    { "max", 0, 0, G_OPTION_ARG_STRING, &flags.import.max, "The upper limit", "VALUE" },
    { "simulated", 0, 0, G_OPTION_ARG_NONE, &flags.import.simulated,
      "Mark the readings as simulated" },
    { NULL },
};

static const GOptionEntry report_options[] = {
    { "pdf", 0, 0, G_OPTION_ARG_FILENAME, &flags.pdf, "Also write the full report", "FILE" },
    { NULL },
};

static const QcCommand *const subcommands[] = {
    &(const QcCommand){ "start", "NAME --module ID", "Plan a study", start_options, 1, 1, start },
    &(const QcCommand){ "run", "NAME", "Be guided through its trials, from where it stands",
                        run_options, 1, 1, run },
    &(const QcCommand){ "status", "[NAME]", "Show what comes next, or list the studies", NULL, 0, 1,
                        status },
    &(const QcCommand){ "import", "NAME FILE", "Read a study from a table of readings",
                        import_options, 2, 2, import },
    &(const QcCommand){ "report", "NAME [--pdf FILE]", "Show the result", report_options, 1, 1,
                        report },
    NULL,
};

const QcCommand qc_cmd_grr = {
    .name = "grr",
    .summary = "Run a gauge R&R study",
    .subcommands = subcommands,
};
