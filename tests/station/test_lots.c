#include <math.h>

#include "station/lots/lot_picks.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

#define PASS QC_VERDICT_PASS
#define FAIL QC_VERDICT_FAIL

/* "tested/major seen/minor outcome" */
static void assert_counts(QcStation *station, const char *expected)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_autofree char *found =
        g_strdup_printf("%u/%u %u/%u %s", lot->classes[0].inspected, lot->classes[0].defectives,
                        lot->classes[1].inspected, lot->classes[1].defectives,
                        qc_lot_state_names[qc_lot_outcome(lot)]);
    g_assert_cmpstr(found, ==, expected);
}

static QcStation *station_with_lot(const char *settings, guint size, QcLotMode mode)
{
    QcStation *station = qc_rig_station("a.db", settings);
    qc_rig_open(station, "L", size, mode);
    return station;
}

static void close_lot(QcStation *station, const char *reason)
{
    g_autoptr(QcLot) lot = NULL;
    qc_assert_works(lot = qc_lot_close(station, "L", reason, &error));
}

static void test_the_first_verdict_counts_until_voided(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 810, QC_MODE_INCOMING);
    qc_rig_test(station, "L", "A", QC_VERDICT_ERROR);
    qc_rig_test(station, "L", "A", QC_VERDICT_ABORTED);
    assert_counts(station, "0/0 0/0 open");
    g_autofree char *first = g_strdup(qc_rig_test(station, "L", "A", FAIL));
    qc_rig_test(station, "L", " A\r\n", PASS);
    qc_rig_look(station, "L", "B", "crack");
    qc_rig_look(station, "L", "B", NULL);
    assert_counts(station, "1/1 1/1 open");
    qc_assert_fails(qc_unit_void(station, first, " ", &error), QC_ERROR_INPUT);
    qc_assert_works(qc_unit_void(station, first, "ribbon not latched", &error));
    qc_assert_fails(qc_unit_void(station, first, "again", &error), QC_ERROR_REFUSED);
    assert_counts(station, "1/0 1/1 open");
    g_autoptr(GPtrArray) kept = qc_db_results_of_serial(qc_station_db(station), "A", NULL, 0, NULL);
    g_assert_cmpuint(kept->len, ==, 4);
    qc_rig_assert_sound(station);
}

static void test_two_samples_and_the_worst_defect(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 200, QC_MODE_INCOMING);
    for (guint i = 0; i < 52; i++) {
        g_autofree char *serial = g_strdup_printf("%u", i);
        qc_rig_look(station, "L", serial, i == 30 || i == 51 ? "crack" : NULL);
        qc_rig_test(station, "L", serial, i == 30 ? FAIL : PASS);
        if (i == 48)
            qc_assert_fails(qc_lot_close(station, "L", "in a hurry", &error), QC_ERROR_REFUSED);
    }
    assert_counts(station, "20/0 50/1 accepted");
}

static void test_rejection_must_be_certain(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 810, QC_MODE_INCOMING);
    qc_rig_look(station, "L", "A", "crack");
    qc_rig_look(station, "L", "B", "crack");
    qc_rig_look(station, "L", "C", "crack");
    assert_counts(station, "0/0 3/3 open");
    qc_rig_test(station, "L", "A", FAIL);
    assert_counts(station, "1/1 3/2 open");
    qc_rig_look(station, "L", "D", "crack");
    assert_counts(station, "1/1 4/3 rejected");
}

static void test_a_closed_lot_keeps_its_counts(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 810, QC_MODE_INCOMING);
    qc_rig_test(station, "L", "A", FAIL);
    g_autofree char *id = g_strdup(qc_rig_test(station, "L", "B", FAIL));
    qc_assert_fails(qc_lot_decide(station, "L", QC_DECISION_SORT, "early", &error),
                    QC_ERROR_REFUSED);
    close_lot(station, NULL);
    qc_assert_fails(qc_unit_check(station, "L", "C", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_lot_close(station, "L", NULL, &error), QC_ERROR_REFUSED);
    /* Another socket was still at work. */
    g_autoptr(QcStoredRecord) late =
        qc_db_result_load(qc_station_db(station), qc_rig_test(station, "L", "C", FAIL), 0, NULL);
    g_assert_true(late->late && !late->counted);
    qc_assert_works(qc_unit_void(station, id, "wrong adapter", &error));
    qc_assert_works(qc_lot_decide(station, "L", QC_DECISION_CONCESSION, "line is waiting", &error));
    assert_counts(station, "2/2 0/0 rejected");
    qc_rig_assert_sound(station);
}

static void test_production_stops_and_yields(void)
{
    g_autoptr(QcStation) station =
        station_with_lot("[lots]\nstop_after = 2\n", 5, QC_MODE_PRODUCTION);
    qc_rig_test(station, "L", "A", FAIL);
    qc_rig_test(station, "L", "B", PASS);
    qc_rig_test(station, "L", "C", FAIL);
    qc_rig_test(station, "L", "D", QC_VERDICT_ERROR);
    qc_assert_works(qc_unit_check(station, "L", "D", NULL, NULL, &error));
    qc_rig_test(station, "L", "D", FAIL);
    qc_assert_fails(qc_unit_check(station, "L", "A", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_lot_resume(station, "L", NULL, &error), QC_ERROR_INPUT);
    qc_assert_works(qc_lot_resume(station, "L", "socket cleaned", &error));
    qc_rig_test(station, "L", "D", FAIL);
    qc_assert_works(qc_unit_check(station, "L", "A", NULL, NULL, &error));
    qc_rig_test(station, "L", "A", PASS);
    qc_assert_fails(qc_lot_close(station, "L", NULL, &error), QC_ERROR_REFUSED);
    close_lot(station, "one unit was dropped");
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_assert_cmpfloat(qc_lot_first_pass_yield(lot), ==, 0.25);
    g_assert_cmpfloat(qc_lot_final_yield(lot), ==, 0.5);

    g_autoptr(QcLot) outgoing = NULL;
    QcLotRequest request = { .name = "O", .source = "L" };
    qc_assert_works(outgoing = qc_lot_open(station, &request, &error));
    g_autoptr(GArray) picks = qc_lot_picks(station, outgoing, NULL);
    g_assert_cmpuint(picks->len, ==, 2);
    for (guint i = 0; i < picks->len; i++)
        g_assert_nonnull(strstr("AB", g_array_index(picks, QcPick, i).serial));
    qc_assert_works(qc_unit_check(station, "O", "A", NULL, NULL, &error));
    qc_assert_fails(qc_unit_check(station, "O", "C", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_rig_assert_sound(station);
}

static void test_picks_are_fair_and_repeat(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 1620, QC_MODE_INCOMING);
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    guint by_tray[30] = { 0 };
    for (lot->seed = 0; lot->seed < 48; lot->seed++) {
        g_autoptr(GArray) picks = qc_lot_picks(station, lot, NULL);
        gboolean drawn[1621] = { 0 };
        g_assert_cmpuint(picks->len, ==, 125);
        for (guint i = 0; i < picks->len; i++) {
            const QcPick *pick = &g_array_index(picks, QcPick, i);
            guint tray = (pick->box - 1) * 15 + pick->tray - 1;
            g_assert_cmpuint(tray * 54 + pick->position, ==, pick->unit);
            g_assert_false(drawn[pick->unit]++);
            by_tray[tray]++;
        }
        /* SplitMix64's first number from seed 0. */
        if (lot->seed == 0)
            g_assert_cmpuint(g_array_index(picks, QcPick, 0).unit, ==,
                             G_GUINT64_CONSTANT(0xe220a8397b1dcdaf) % 1620 + 1);
    }
    for (guint i = 0; i < G_N_ELEMENTS(by_tray); i++)
        g_assert_cmpfloat_with_epsilon(by_tray[i], 200, 4 * sqrt(200));
}

static void test_typed_room_conditions(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 810, QC_MODE_INCOMING);
    QcDb *db = qc_station_db(station);
    qc_assert_works(qc_lot_note_room(station, "L", 28, 40, &error));
    g_autoptr(QcStoredRecord) inside =
        qc_db_result_load(db, qc_rig_test(station, "L", "A", PASS), 0, NULL);
    g_assert_true(inside->record->room_celsius == 28 && !inside->record->room_out_of_range);
    qc_assert_works(qc_lot_note_room(station, "L", NAN, 70.5, &error));
    g_autoptr(QcStoredRecord) outside =
        qc_db_result_load(db, qc_rig_test(station, "L", "B", PASS), 0, NULL);
    g_assert_true(outside->record->room_celsius == 28 && outside->record->room_out_of_range);
    qc_assert_fails(qc_lot_note_room(station, "L", 23, 101, &error), QC_ERROR_INPUT);
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_assert_true(lot->room_out_of_range && lot->room_humidity_percent.max == 70.5);
    qc_rig_assert_sound(station);
}

static gpointer run_socket(gpointer station)
{
    guint counted = 0;
    for (guint i = 0; i < 10; i++) {
        g_autofree char *serial = NULL;
        g_auto(QcUnitReceipt) receipt = { 0 };
        qc_assert_works(serial = qc_unit_next_serial(station, "L", &error));
        g_autoptr(QcRecord) record = qc_rig_record(serial, PASS);
        qc_assert_works(qc_unit_store(station, "L", record, &receipt, &error));
        g_assert_false(receipt.retest);
        counted += receipt.counted;
    }
    qc_station_free(station);
    return GUINT_TO_POINTER(counted);
}

static void test_four_sockets_count_exactly(void)
{
    g_autoptr(QcStation) station = station_with_lot("", 200, QC_MODE_INCOMING);
    qc_rig_test(station, "L", "L-0003", PASS);
    GThread *sockets[4];
    for (guint i = 0; i < G_N_ELEMENTS(sockets); i++)
        sockets[i] = g_thread_new("socket", run_socket, qc_station_reopen(station, NULL));
    guint counted = 1;
    for (guint i = 0; i < G_N_ELEMENTS(sockets); i++)
        counted += GPOINTER_TO_UINT(g_thread_join(sockets[i]));
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_assert_cmpuint(counted, ==, 20);
    g_assert_cmpuint(lot->units, ==, 41);
    qc_rig_assert_sound(station);
}

static gboolean count_counted(const QcStoredRecord *result, gpointer counts, GError **error)
{
    ((guint *)counts)[result->kind] += result->counted;
    return TRUE;
}

/* The running totals, the counts and each result's own flag are worked out in three ways. */
static void test_any_story_adds_up(gconstpointer mode)
{
    g_autoptr(QcStation) station =
        station_with_lot("[lots]\nstop_after = 0\n", 50, GPOINTER_TO_INT(mode));
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) one_sync = qc_db_begin(db, NULL);
    g_assert_nonnull(one_sync);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (guint step = 1; step <= 240; step++) {
        g_autofree char *serial = g_strdup_printf("%d", g_rand_int_range(random, 0, 40));
        g_autoptr(GPtrArray) earlier = qc_db_results_of_serial(db, serial, NULL, 0, NULL);
        const QcStoredRecord *victim = earlier->len ? earlier->pdata[step % earlier->len] : NULL;
        int action = g_rand_int_range(random, 0, 8);
        if (action < 4)
            qc_rig_test(station, "L", serial, action);
        else if (action < 6)
            qc_rig_look(station, "L", serial, action == 4 ? "crack" : NULL);
        else if (victim && !victim->void_id)
            qc_assert_works(qc_unit_void(station, victim->record->id, "because", &error));
        if (step % 40 != 0)
            continue;
        guint counts[2] = { 0 };
        g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
        qc_assert_works(qc_db_lot_each_result(db, lot, 0, count_counted, counts, &error));
        g_assert_cmpuint(counts[QC_KIND_TEST], ==, lot->classes[0].inspected);
        g_assert_cmpuint(counts[QC_KIND_COSMETIC], ==, lot->classes[1].inspected);
        qc_rig_assert_sound(station);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/lots/first-verdict", test_the_first_verdict_counts_until_voided);
    g_test_add_func("/lots/two-samples", test_two_samples_and_the_worst_defect);
    g_test_add_func("/lots/certain-rejection", test_rejection_must_be_certain);
    g_test_add_func("/lots/closed", test_a_closed_lot_keeps_its_counts);
    g_test_add_func("/lots/production", test_production_stops_and_yields);
    g_test_add_func("/lots/picks", test_picks_are_fair_and_repeat);
    g_test_add_func("/lots/room", test_typed_room_conditions);
    g_test_add_func("/lots/four-sockets", test_four_sockets_count_exactly);
    g_test_add_data_func("/lots/any-story/sampled", GINT_TO_POINTER(QC_MODE_INCOMING),
                         test_any_story_adds_up);
    g_test_add_data_func("/lots/any-story/production", GINT_TO_POINTER(QC_MODE_PRODUCTION),
                         test_any_story_adds_up);
    return g_test_run();
}
