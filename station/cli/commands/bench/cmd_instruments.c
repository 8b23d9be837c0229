/* oledqc instruments: the models that the lab bench knows, and their virtual twins on a socket. */
#include "station/cli/cli.h"
#include "station/cli/flags.h"

#include "common/quantity.h"
#include "fixtures/lab/model.h"
#include "fixtures/virtual/lab/server.h"

#include <math.h>
#include <stdio.h>

#define SLEEP_A 5e-6

static struct {
    char *port, *load, *current, **faults;
} own;

static void write_names(QcJson *json, const char *key, char **names)
{
    qc_json_begin_array(json, key);
    for (; *names; names++)
        qc_json_string(json, NULL, *names);
    qc_json_end_array(json);
}

static void list_model(QcCli *cli, const QcModel *model, QcTable *table)
{
    gboolean floats = model->commands[QC_SCPI_FLOAT] != NULL;
    double error_a = model->kind == QC_MODEL_SUPPLY ? NAN : qc_model_error_a(model, 0, SLEEP_A);
    g_autofree char *error_text = qc_quantity_format(error_a, "A");
    g_autofree char *identities = g_strjoinv(", ", model->identities);
    const char *when_off = model->kind == QC_MODEL_MULTIMETER ? "-" : floats ? "floats" : "0 V";
    qc_table_add(table, "%s\t%s\t%s\t%s\t%s %s", model->name, qc_model_kind_names[model->kind],
                 when_off, error_text, model->makers[0], identities);
    QcJson *json = &cli->out;
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "model", model->name);
    qc_json_string(json, "kind", qc_model_kind_names[model->kind]);
    write_names(json, "makers", model->makers);
    write_names(json, "identities", model->identities);
    qc_json_int(json, "channels", MAX(model->channels_v.count, 1));
    qc_json_bool(json, "floats", floats);
    qc_json_number(json, "error_at_5_ua", error_a);
    qc_json_end_object(json);
}

static QcExit run_list(QcCli *cli, GError **error)
{
    const QcSettings *settings = qc_cli_settings(cli, error);
    g_autoptr(GPtrArray) models = settings ? qc_models_read(settings->ini, error) : NULL;
    if (!models)
        return QC_EXIT_USAGE;
    g_autoptr(QcTable) table = qc_table_new("Model\tKind\tWhen off\tError at 5 uA\tAnswers as");
    qc_json_begin_array(&cli->out, NULL);
    for (guint i = 0; i < models->len; i++)
        list_model(cli, models->pdata[i], table);
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static QcSimInstrument *make_instrument(const char *name, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    for (const QcSimModel *model = qc_sim_models; model->name; model++)
        g_strv_builder_add(builder, model->name);
    g_auto(GStrv) names = g_strv_builder_end(builder);
    guint index = 0;
    if (!qc_flag_choice("MODEL", name, (const char *const *)names, &index, error))
        return NULL;
    g_autoptr(QcSimInstrument) instrument =
        qc_sim_instrument_new(&qc_sim_models[index], NULL, "VIRTUAL1", NULL);
    for (char **fault = own.faults; fault && *fault; fault++) {
        if (!qc_flag_choice("--fault", *fault, qc_sim_instrument_fault_names, &index, error))
            return NULL;
        instrument->faults[index] = TRUE;
    }
    return g_steal_pointer(&instrument);
}

static QcExit run_serve(QcCli *cli, GError **error)
{
    guint port = 0;
    double load_ohms = 150, meter_a = 5e-6;
    if (!qc_flag_uint("--port", own.port, 0, G_MAXUINT16, &port, error) ||
        !qc_flag_quantity("--load", own.load, "ohm", &load_ohms, error) ||
        !qc_flag_quantity("--current", own.current, "A", &meter_a, error) ||
        (!(load_ohms > 0) && !qc_fail(error, QC_ERROR_INPUT, "--load must be above 0")))
        return QC_EXIT_USAGE;
    g_autoptr(QcSimInstrument) instrument = make_instrument(cli->args[0], error);
    g_autoptr(QcSimServer) server =
        instrument ? qc_sim_server_new(instrument, port, load_ohms, meter_a, error) : NULL;
    if (!server)
        return QC_EXIT_USAGE;
    qc_cli_catch_signals(cli);
    g_autofree char *address = g_strdup_printf("tcp://127.0.0.1:%u", qc_sim_server_port(server));
    fprintf(cli->json ? stderr : stdout, "A virtual %s listens at %s\n", instrument->model->name,
            address);
    fflush(stdout);
    qc_sim_server_run(server, cli->stop);
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "address", address);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static const GOptionEntry serve_options[] = {
    { "port", 0, 0, G_OPTION_ARG_STRING, &own.port, "On 127.0.0.1; any free one if left out", "N" },
    { "load", 0, 0, G_OPTION_ARG_STRING, &own.load, "On each output (default 150 ohm)", "OHMS" },
    { "current", 0, 0, G_OPTION_ARG_STRING, &own.current, "Through a multimeter (default 5 uA)",
      "AMPERES" },
    { "fault", 0, 0, G_OPTION_ARG_STRING_ARRAY, &own.faults, "Such as overload or split_reply",
      "NAME" },
    { NULL },
};
static const QcCommand serve = {
    .name = "serve",
    .usage = "MODEL [--port N]",
    .summary = "Put a virtual instrument on a socket of this computer, until interrupted",
    .options = serve_options,
    .min_args = 1,
    .max_args = 1,
    .run = run_serve,
};

const QcCommand qc_cmd_instruments = {
    .name = "instruments",
    .usage = "[serve MODEL]",
    .summary = "List the supplies and meters that the lab bench knows",
    .run = run_list,
    .subcommands = (const QcCommand *const[]){ &serve, NULL },
};
