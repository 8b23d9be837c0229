/* Inspects one box on the virtual bench, from opening the lot to its verdict. */
#include "station/cli/request_flags.h"
#include "station/cli/terminal.h"
#include "station/cli/views/lot_view.h"

#include <unistd.h>

#define DEFAULT_MODULE "UT-0206-P05"

static QcRequestFlags flags = QC_REQUEST_FLAGS_INIT;
static char *lot_name, *supplier;
static gboolean real_time;

static const GOptionEntry options[] = {
    QC_MODULE_OPTIONS(flags),
    { "lot", 0, 0, G_OPTION_ARG_STRING, &lot_name, "The new lot's name", "LOT" },
    { "seed", 0, 0, G_OPTION_ARG_INT64, &flags.seed, "Which box (default 1)", "N" },
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &supplier,
      "Add the lot to this supplier's simulated history", "NAME" },
    { "real-time", 0, 0, G_OPTION_ARG_NONE, &real_time, "Keep to the wall's clock" },
    { NULL },
};

typedef struct {
    const QcLot *lot;
    guint finished;
    GError *failure;
} Demo;

static char *serial_of(const QcLot *lot, const QcPick *pick)
{
    return g_strdup_printf("%s-%04u", lot->name, pick->unit);
}

static void announce(const char *serial, const char *kind, const QcRecord *record)
{
    const QcDefect *defect = &g_array_index(record->defects, QcDefect, 0);
    qc_terminal_progress("%s", "");
    g_printerr("  %s  %s %s: %s\n", serial, kind, defect->kind_name,
               defect->detail ? defect->detail : "");
}

static void on_event(gpointer data, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    Demo *demo = data;
    if (event != QC_RUN_FINISHED || demo->failure)
        return;
    const QcSocketState *state = qc_socket_run_state(socket);
    const QcRecord *record = state->record;
    guint total = demo->lot->classes[QC_DEFECT_MAJOR].plan.sample_size;
    if (!record)
        demo->failure = g_error_copy(state->refusal);
    else if (record->cause)
        qc_fail(&demo->failure, QC_ERROR_STATION, "%s: %s; lot %s stays open", record->serial,
                record->message, demo->lot->name);
    if (!record || record->cause)
        return;
    if (record->verdict == QC_VERDICT_FAIL)
        announce(record->serial, "major", record);
    demo->finished++;
    if (isatty(STDERR_FILENO))
        qc_terminal_progress("Tested %u of %u%s", demo->finished, total,
                             demo->finished == total ? "\n" : "");
    else if (demo->finished % 20 == 0 || demo->finished == total)
        g_printerr("Tested %u of %u\n", demo->finished, total);
}

static gboolean test_sample(Demo *demo, const QcCliRun *engine, GError **error)
{
    const QcLotRun *run = engine->run;
    while (!demo->failure && (qc_lot_run_need(run).test || qc_lot_run_is_busy(run))) {
        for (guint i = 0; i < run->socket_count && qc_lot_run_need(run).test; i++) {
            g_autofree char *serial = serial_of(run->lot, qc_lot_run_need(run).pick);
            QcOrder order = qc_lot_run_next_order(run);
            order.serial = serial;
            order.cosmetic = FALSE;
            if (!qc_socket_run_is_busy(run->sockets[i]))
                qc_socket_run_begin(run->sockets[i], &order);
        }
        qc_worker_pool_report(engine->pool, G_USEC_PER_SEC);
    }
    if (demo->failure)
        g_propagate_error(error, demo->failure);
    return !demo->failure;
}

static gboolean inspect_cosmetic(QcStation *station, const QcLotDetails *details, GError **error)
{
    const QcLot *lot = details->lot;
    for (guint i = 0; i < lot->classes[QC_DEFECT_MINOR].plan.sample_size; i++) {
        const QcPick *pick = &g_array_index(details->picks, QcPick, i);
        g_autofree char *serial = serial_of(lot, pick);
        g_auto(GStrv) findings = qc_training_findings(
            (QcTrainingUnit){ QC_LOAD_FROM_BOX, lot->seed, lot->size, pick->unit - 1 });
        g_autoptr(QcStoredRecord) result = qc_unit_store_cosmetic(
            station, lot->id, serial, (const char *const *)findings, NULL, error);
        if (!result)
            return FALSE;
        if (result->record->verdict == QC_VERDICT_FAIL)
            announce(serial, "minor", result->record);
    }
    return TRUE;
}

/* A real bench in the station file is left alone, and so is its database. */
static gboolean use_virtual_bench(QcCli *cli, GError **error)
{
    if (!qc_cli_settings(cli, error))
        return FALSE;
    if (!cli->settings->simulated) {
        qc_settings_unref(cli->settings);
        cli->settings = qc_settings_parse("the virtual bench", "", error);
    }
    return cli->settings && qc_cli_station(cli, error);
}

static QcLot *open_lot(QcCli *cli, const QcProfile *profile, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *day = g_date_time_format(now, "%m%d");
    g_autofree char *tag = g_strdup_printf("%s-%04X", day, g_random_int_range(0, 0x10000));
    g_autofree char *name = g_strconcat("DEMO-", tag, NULL);
    /* A supplier of its own each time, so that earlier demos do not switch this one's severity. */
    g_autofree char *stranger = g_strconcat("Demo supplier ", tag, NULL);
    QcLotRequest request = { .name = lot_name ? lot_name : name,
                             .module = flags.module,
                             .encoding = cli->encoding,
                             .sequence = flags.sequence,
                             .bus = flags.bus,
                             .supply = flags.supply,
                             .size = profile->units_per_box,
                             .supplier = supplier ? supplier : stranger,
                             .has_seed = TRUE,
                             .seed = flags.seed < 0 ? 1 : (guint32)flags.seed };
    return qc_lot_open(cli->station, &request, error);
}

static QcExit run(QcCli *cli, GError **error)
{
    if (!flags.module)
        flags.module = g_strdup(DEFAULT_MODULE);
    g_autoptr(QcCliRequest) own =
        use_virtual_bench(cli, error) ? qc_cli_request_new(cli, &flags, NULL, error) : NULL;
    if (!own ||
        !qc_request_check(&own->request, qc_settings_wiring(cli->settings, 1, own->request.profile),
                          error))
        return QC_EXIT_USAGE;
    g_autoptr(QcLot) lot = open_lot(cli, own->recipe->profile, error);
    Demo demo = { lot };
    g_auto(QcCliRun) engine = { 0 };
    QcRunOptions how = { .real_time = real_time, .listener = on_event, .data = &demo };
    if (!lot || !qc_cli_run_start(&engine, cli, lot->id, own->recipe, how, error))
        return QC_EXIT_USAGE;
    g_autofree char *plan = qc_lot_describe_plan(lot);
    g_printerr("Simulated lot %s: a box of %u %s. %s\n", lot->name, lot->size, lot->module, plan);

    if (!test_sample(&demo, &engine, error) ||
        !inspect_cosmetic(cli->station, engine.run->details, error))
        return QC_EXIT_STATION;
    g_autoptr(QcLot) closed = qc_lot_close(cli->station, lot->id, NULL, error);
    if (!closed)
        return QC_EXIT_STATION;
    g_printerr("\n");
    qc_cli_show_lot(cli, closed);
    if (!cli->json)
        g_print("\nStored in %s\nNext: oledqc report %s --format pdf --out report.pdf%s%s\n",
                qc_station_path(cli->station), lot->name, cli->db_path ? " --db " : "",
                cli->db_path ? cli->db_path : "");
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_demo = {
    .name = "demo",
    .summary = "Inspect one box on the virtual bench, from opening to verdict",
    .options = options,
    .run = run,
};
