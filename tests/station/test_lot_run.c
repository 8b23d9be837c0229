/* The lot run, driven with no window. */
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"
#include "tests/support/run_rig.h"

#define FOUR "[station]\nsockets = 4\n"

static void test_four_sockets_take_each_pick_once(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new(FOUR, 10);
    guint taken = 0;
    while (!qc_lot_run_need(rig->run).complete) {
        for (guint number = 1; number <= 4; number++) {
            const QcSocketState *socket = qc_run_rig_socket(rig, number);
            if (socket->phase == QC_PHASE_COSMETIC) {
                qc_socket_run_store_cosmetic(rig->run->sockets[number - 1], NULL);
            } else if (socket->phase == QC_PHASE_READY && qc_lot_run_need(rig->run).test) {
                qc_run_rig_start(rig, number, NULL, NULL);
                g_assert_cmpuint(socket->order.training.place + 1, ==,
                                 g_array_index(rig->run->details->picks, QcPick, taken++).unit);
            }
        }
        qc_worker_pool_report(rig->pool, G_USEC_PER_SEC);
    }
    g_assert_cmpuint(taken, ==, 10);
    g_assert_cmpuint(rig->run->lot->units, ==, 10);
    g_assert_cmpint(qc_lot_outcome(rig->run->lot), ==, QC_LOT_ACCEPTED);
}

static void test_a_retry_keeps_its_number_and_its_place(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 10);
    const QcSocketState *socket = qc_run_rig_test(rig, 1, NULL, "empty");
    guint place = socket->order.training.place;
    g_assert_cmpint(socket->phase, ==, QC_PHASE_FAULT);
    g_assert_cmpstr(socket->order.serial, ==, "L-0001");
    qc_run_rig_test(rig, 1, NULL, NULL);
    g_assert_cmpint(socket->record->verdict, ==, QC_VERDICT_PASS);
    g_assert_cmpstr(socket->record->serial, ==, "L-0001");
    g_assert_cmpuint(socket->order.training.place, ==, place);
}

static void save_station_file(QcRunRig *rig, const char *text)
{
    g_autoptr(QcSettings) settings = qc_settings_parse("station.ini", text, NULL);
    qc_worker_pool_set_settings(rig->pool, settings);
}

static void test_a_socket_does_not_test_by_an_outdated_station_file(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("[camera]\nrotation = 0\n", 10);
    save_station_file(rig, "[camera]\nrotation = 180\n");
    const QcSocketState *socket = qc_run_rig_test(rig, 1, "A", NULL);
    g_assert_null(socket->record);
    g_assert_nonnull(strstr(socket->refusal->message, "Start the app again"));
    save_station_file(rig, "[station]\nname = new\n[camera]\nrotation = 0  # as before\n");
    qc_run_rig_test(rig, 1, "A", NULL);
    g_assert_cmpint(socket->record->verdict, ==, QC_VERDICT_PASS);
    g_assert_cmpstr(socket->record->station, ==, "new");
}

static void test_a_repeated_serial_is_asked_about_before_power(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 10);
    qc_run_rig_test(rig, 1, "A", "idd=900uA");
    qc_run_rig_check(rig, 1, NULL);
    const QcSocketState *socket = qc_run_rig_test(rig, 1, "A", NULL);
    g_assert_cmpint(socket->phase, ==, QC_PHASE_REPEAT);
    g_assert_null(socket->record);
    g_assert_cmpint(socket->status.first_verdict, ==, QC_VERDICT_FAIL);
    qc_lot_run_try_again(rig->run, FALSE);
    qc_run_rig_settle(rig);
    g_assert_cmpint(socket->record->verdict, ==, QC_VERDICT_PASS);
    g_assert_cmpuint(rig->run->lot->classes[QC_DEFECT_MAJOR].inspected, ==, 1);
    g_assert_cmpuint(rig->run->lot->classes[QC_DEFECT_MAJOR].defectives, ==, 1);
}

static void test_a_serial_in_another_socket_is_turned_away(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new(FOUR, 10);
    qc_run_rig_test(rig, 1, "A", NULL);
    g_assert_cmpint(qc_run_rig_test(rig, 2, "A", NULL)->phase, ==, QC_PHASE_READY);
    g_assert_cmpstr(rig->notice, ==, "A is already in hand at socket 1.");
}

static void test_a_restart_brings_back_the_unit_that_lacks_its_check(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 10);
    qc_run_rig_test(rig, 1, "A", NULL);
    qc_run_rig_restart(rig);
    g_assert_cmpstr(qc_run_rig_socket(rig, 1)->order.serial, ==, "A");
    qc_run_rig_check(rig, 1, "crack");
    g_assert_cmpuint(rig->run->lot->classes[QC_DEFECT_MINOR].defectives, ==, 1);
}

static void test_a_restart_returns_each_verdict_to_its_socket(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new(FOUR, 10);
    qc_run_rig_test(rig, 1, "BAD", "idd=900uA");
    qc_run_rig_test(rig, 2, NULL, "empty");
    qc_run_rig_test(rig, 4, "GOOD", NULL);
    qc_run_rig_restart(rig);
    g_assert_cmpint(qc_run_rig_socket(rig, 1)->record->verdict, ==, QC_VERDICT_FAIL);
    g_assert_cmpint(qc_run_rig_socket(rig, 2)->phase, ==, QC_PHASE_FAULT);
    g_assert_null(qc_run_rig_socket(rig, 3)->record);
    g_assert_cmpstr(qc_run_rig_socket(rig, 4)->record->serial, ==, "GOOD");
    g_assert_cmpstr(qc_run_rig_test(rig, 2, NULL, NULL)->record->serial, ==, "L-0001");
    qc_run_rig_check(rig, 2, NULL);
}

static void test_an_older_pass_does_not_show_over_a_later_unit(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 10);
    qc_run_rig_test(rig, 1, "GOOD", NULL);
    qc_socket_run_reset(rig->run->sockets[0], QC_RUN_RIG_MODULE);
    qc_run_rig_test(rig, 1, "BAD", "idd=900uA");
    qc_run_rig_check(rig, 1, NULL);
    qc_run_rig_restart(rig);
    g_assert_cmpstr(qc_run_rig_socket(rig, 1)->order.serial, ==, "GOOD");
    g_assert_null(qc_run_rig_socket(rig, 1)->record);
}

static void test_an_unresolved_unit_is_asked_for_at_the_end(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 2);
    qc_run_rig_test(rig, 1, "DEAD", "empty");
    qc_run_rig_test(rig, 1, "B", NULL);
    qc_run_rig_check(rig, 1, NULL);
    g_assert_cmpstr(qc_lot_run_need(rig->run).unresolved, ==, "DEAD");
    g_assert_cmpstr(qc_run_rig_test(rig, 1, NULL, NULL)->record->serial, ==, "DEAD");
    qc_run_rig_check(rig, 1, NULL);
    g_assert_true(qc_lot_run_need(rig->run).complete);
}

static void test_a_near_match_is_settled_either_way(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new("", 10);
    qc_run_rig_test(rig, 1, "u1", NULL);
    qc_run_rig_check(rig, 1, "crack");
    const QcSocketState *socket = qc_run_rig_test(rig, 1, "U1", NULL);
    g_assert_null(socket->record);
    qc_lot_run_settle_doubt(rig->run, FALSE);
    qc_run_rig_settle(rig);
    g_assert_cmpint(socket->phase, ==, QC_PHASE_REPEAT);
    g_assert_true(socket->status.blemished);
    qc_run_rig_test(rig, 1, "U1", NULL);
    qc_lot_run_settle_doubt(rig->run, TRUE);
    qc_run_rig_settle(rig);
    qc_run_rig_check(rig, 1, NULL);
    g_assert_cmpuint(rig->run->lot->units, ==, 2);
}

static void test_a_reject_holds_its_socket_and_the_lot(void)
{
    g_autoptr(QcRunRig) rig = qc_run_rig_new(FOUR, 2);
    qc_run_rig_test(rig, 1, "A", NULL);
    qc_run_rig_test(rig, 2, "B", NULL);
    qc_run_rig_check(rig, 2, "spot=1x1");
    qc_run_rig_check(rig, 1, NULL);
    g_assert_false(qc_lot_run_need(rig->run).complete);
    g_assert_cmpstr(qc_lot_run_reject(rig->run), ==, "B");
    qc_lot_run_scan(rig->run, "C");
    qc_lot_run_begin(rig->run);
    g_assert_null(rig->run->serial);
    g_assert_false(qc_lot_run_is_busy(rig->run));
    qc_lot_run_put_aside(rig->run);
    g_assert_true(qc_lot_run_need(rig->run).complete);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/lot-run/picks", test_four_sockets_take_each_pick_once);
    g_test_add_func("/lot-run/retry", test_a_retry_keeps_its_number_and_its_place);
    g_test_add_func("/lot-run/repeat", test_a_repeated_serial_is_asked_about_before_power);
    g_test_add_func("/lot-run/other-socket", test_a_serial_in_another_socket_is_turned_away);
    g_test_add_func("/lot-run/restart", test_a_restart_brings_back_the_unit_that_lacks_its_check);
    g_test_add_func("/lot-run/own-socket", test_a_restart_returns_each_verdict_to_its_socket);
    g_test_add_func("/lot-run/older-pass", test_an_older_pass_does_not_show_over_a_later_unit);
    g_test_add_func("/lot-run/unresolved", test_an_unresolved_unit_is_asked_for_at_the_end);
    g_test_add_func("/lot-run/near-match", test_a_near_match_is_settled_either_way);
    g_test_add_func("/lot-run/reject", test_a_reject_holds_its_socket_and_the_lot);
    g_test_add_func("/lot-run/outdated-station-file",
                    test_a_socket_does_not_test_by_an_outdated_station_file);
    return g_test_run();
}
