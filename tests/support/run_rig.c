#include "tests/support/run_rig.h"

#include "station/recipes/choice.h"
#include "tests/support/lot_rig.h"
#include "tests/support/station_rig.h"

static void listen(gpointer data, QcRunEvent event, QcSocketRun *socket, const char *text)
{
    QcRunRig *rig = data;
    if (event != QC_RUN_NOTICE)
        return;
    g_free(rig->notice);
    rig->notice = g_strdup(text);
}

static void end_run(QcRunRig *rig)
{
    g_clear_pointer(&rig->pool, qc_worker_pool_free);
    g_clear_pointer(&rig->run, qc_lot_run_free);
}

void qc_run_rig_restart(QcRunRig *rig)
{
    end_run(rig);
    g_autoptr(QcRecipe) recipe =
        qc_recipe_new(qc_recipe_profile(rig->station, QC_RUN_RIG_MODULE, NULL),
                      qc_parsed_sequence("electrical", QC_ELECTRICAL_SEQUENCE, NULL), 0, 0);
    g_autoptr(QcLotDetails) details = NULL;
    qc_assert_works(details = qc_lot_details_load(rig->station, "L", recipe, &error));
    qc_assert_works(rig->pool = qc_worker_pool_new_for(rig->station, &error));
    rig->run = qc_lot_run_new(
        &(QcRunOptions){ rig->pool, .interactive = TRUE, .listener = listen, .data = rig });
    g_assert_true(qc_lot_run_take_lot(rig->run, details));
}

QcRunRig *qc_run_rig_new(const char *station_text, guint size)
{
    QcRunRig *rig = g_new0(QcRunRig, 1);
    g_autoptr(QcLot) lot = NULL;
    QcLotRequest request = { "L", QC_RUN_RIG_MODULE, .size = size, .supplier = "S" };
    rig->station = qc_rig_station("run.db", station_text);
    qc_assert_works(lot = qc_lot_open(rig->station, &request, &error));
    qc_run_rig_restart(rig);
    return rig;
}

void qc_run_rig_free(QcRunRig *rig)
{
    end_run(rig);
    qc_station_free(rig->station);
    g_free(rig->notice);
    g_free(rig);
}

void qc_run_rig_settle(QcRunRig *rig)
{
    while (qc_lot_run_is_busy(rig->run))
        qc_worker_pool_report(rig->pool, G_USEC_PER_SEC);
}

const QcSocketState *qc_run_rig_socket(const QcRunRig *rig, guint number)
{
    return qc_socket_run_state(rig->run->sockets[number - 1]);
}

void qc_run_rig_start(QcRunRig *rig, guint number, const char *serial, const char *fault)
{
    guint load = QC_LOAD_GOOD;
    for (; g_strcmp0(qc_training_loads[load].fault, fault) != 0; load++)
        g_assert_nonnull(qc_training_loads[load].title);
    qc_lot_run_set_training_load(rig->run, load);
    qc_lot_run_select(rig->run, rig->run->sockets[number - 1]);
    qc_lot_run_put_aside(rig->run);
    qc_lot_run_scan(rig->run, serial ? serial : "");
    if (!serial || rig->run->serial)
        qc_lot_run_begin(rig->run);
}

const QcSocketState *qc_run_rig_test(QcRunRig *rig, guint number, const char *serial,
                                     const char *fault)
{
    qc_run_rig_start(rig, number, serial, fault);
    qc_run_rig_settle(rig);
    return qc_run_rig_socket(rig, number);
}

void qc_run_rig_check(QcRunRig *rig, guint number, const char *finding)
{
    g_assert_cmpint(qc_run_rig_socket(rig, number)->phase, ==, QC_PHASE_COSMETIC);
    qc_socket_run_store_cosmetic(rig->run->sockets[number - 1], (const char *[]){ finding, NULL });
    qc_run_rig_settle(rig);
}
