/* Unresolved units, serials, and how many units a lot releases. */
#include "db/lots/units.h"
#include "station/accounts/accounts.h"
#include "station/lots/lot_corrections.h"
#include "station/records.h"
#include "tests/support/lot_rig.h"
#include "tests/support/made_up_bench.h"
#include "tests/support/paths.h"

static QcStation *with_lot(guint size, QcLotMode mode)
{
    QcStation *station = qc_rig_station("a.db", "[lots]\nstop_after = 0\n");
    qc_rig_open(station, "LOT7", size, mode);
    return station;
}

static gboolean try_unit(QcStation *station, const char *serial, QcMadeUp outcome, GError **error)
{
    return qc_made_up_test(station, (QcUnitEntry){ "LOT7", serial }, NULL, outcome, NULL, error);
}

static void unit(QcStation *station, const char *serial, QcMadeUp outcome)
{
    qc_assert_works(try_unit(station, serial, outcome, &error));
}

static void good_units(QcStation *station, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *serial = g_strdup_printf("G%u", i);
        unit(station, serial, QC_MADE_UP_PASS);
        qc_rig_look(station, "LOT7", serial, NULL);
    }
}

static void assert_closes(QcStation *station, QcLotState state, guint released)
{
    g_autoptr(QcLot) lot = NULL;
    qc_assert_works(lot = qc_lot_close(station, "LOT7", NULL, &error));
    g_assert_cmpint(lot->state, ==, state);
    g_assert_cmpuint(lot->released, ==, released);
    qc_rig_assert_sound(station);
}

static void assert_unresolved(QcStation *station, const char *serials)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, "LOT7");
    g_autofree char *names = qc_serials_name(lot->unresolved);
    g_assert_cmpstr(names, ==, serials);
    if (*serials)
        qc_assert_fails(qc_lot_close(station, "LOT7", "in a hurry", &error), QC_ERROR_REFUSED);
}

static void test_suspect_units_stay_until_resolved(void)
{
    g_autoptr(QcStation) station = with_lot(50, QC_MODE_INCOMING);
    unit(station, "DEAD", QC_MADE_UP_LOOKS_DEAD);
    unit(station, "HOT", QC_MADE_UP_STOPPED_FAILING);
    unit(station, "UNLUCKY", QC_MADE_UP_STATION_FAULT);
    good_units(station, 20);
    assert_unresolved(station, "DEAD, HOT");
    unit(station, "HOT", QC_MADE_UP_STATION_FAULT);
    unit(station, "DEAD", QC_MADE_UP_PASS);
    assert_unresolved(station, "HOT");
    qc_assert_works(qc_account_add(station, "eve", QC_ROLE_ENGINEER, NULL, "2468", &error));
    qc_assert_works(qc_account_add(station, "sue", QC_ROLE_SUPERVISOR, NULL, "2468", &error));
    qc_assert_fails(qc_unit_set_aside(station, "LOT7", "HOT", "dropped", &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_station_sign_in(station, "sue", "2468", &error));
    qc_assert_fails(qc_unit_set_aside(station, "LOT7", "HOT", " ", &error), QC_ERROR_INPUT);
    qc_assert_fails(qc_unit_set_aside(station, "LOT7", "G1", "dropped", &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_unit_set_aside(station, "LOT7", "HOT", "dropped", &error));
    assert_closes(station, QC_LOT_ACCEPTED, 49);
}

static void test_a_late_failure_keeps_its_place_in_the_sample(void)
{
    g_autoptr(QcStation) station = with_lot(50, QC_MODE_INCOMING);
    g_autoptr(QcRecord) record = NULL;
    unit(station, "DEAD", QC_MADE_UP_LOOKS_DEAD);
    good_units(station, 20);
    qc_assert_works(qc_made_up_test(station, (QcUnitEntry){ "LOT7", "DEAD" }, NULL, QC_MADE_UP_FAIL,
                                    &record, &error));
    g_autoptr(QcStoredRecord) stored = qc_result_load(station, record->id, 0, NULL);
    g_assert_true(stored->counted);
    assert_closes(station, QC_LOT_REJECTED, 0);
}

static void test_a_unit_beyond_the_sample_takes_no_place(void)
{
    g_autoptr(QcStation) station = with_lot(50, QC_MODE_INCOMING);
    good_units(station, 20);
    unit(station, "EXTRA", QC_MADE_UP_LOOKS_DEAD);
    assert_unresolved(station, "EXTRA");
    unit(station, "EXTRA", QC_MADE_UP_FAIL);
    qc_rig_look(station, "LOT7", "CRACKED", "crack");
    assert_closes(station, QC_LOT_ACCEPTED, 48);
}

static void test_no_more_serials_than_units(void)
{
    g_autoptr(QcStation) station = with_lot(3, QC_MODE_INCOMING);
    unit(station, "A", QC_MADE_UP_PASS);
    unit(station, "B", QC_MADE_UP_LOOKS_DEAD);
    unit(station, "NEVER", QC_MADE_UP_STATION_FAULT);
    qc_rig_look(station, "LOT7", "C", NULL);
    qc_assert_fails(try_unit(station, "D", QC_MADE_UP_PASS, &error), QC_ERROR_REFUSED);
    qc_assert_fails(try_unit(station, NULL, QC_MADE_UP_PASS, &error), QC_ERROR_REFUSED);
    qc_assert_fails(try_unit(station, "NEVER", QC_MADE_UP_PASS, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_unit_store_cosmetic(station, "LOT7", "D", NULL, NULL, &error),
                    QC_ERROR_REFUSED);
    unit(station, "B", QC_MADE_UP_PASS);
    unit(station, "C", QC_MADE_UP_PASS);
}

/* While A is in its socket, at the last free place of the lot. */
static QcRecord *try_others_meanwhile(gpointer station, const QcRequest *request, GError **outer)
{
    qc_assert_fails(try_unit(station, request->serial, QC_MADE_UP_FAIL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(try_unit(station, "B", QC_MADE_UP_FAIL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_lot_close(station, "LOT7", NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_lot_cancel(station, "LOT7", NULL, &error), QC_ERROR_REFUSED);
    return qc_made_up_tester(&(QcMadeUp){ QC_MADE_UP_PASS }, request, outer);
}

static void test_a_unit_in_a_socket_holds_its_serial_and_place(void)
{
    g_autoptr(QcStation) station = with_lot(1, QC_MODE_INCOMING);
    g_autoptr(QcStation) other = qc_station_reopen(station, NULL);
    g_autoptr(QcRecipe) recipe =
        qc_recipe_choose(station, &(QcRecipeChoice){ QC_RIG_MODULE }, NULL);
    QcRequest request = qc_recipe_request(recipe);
    for (guint round = 0; round < 2; round++) {
        g_autoptr(QcRecord) record = NULL;
        qc_assert_works(record = qc_inspect_unit(station, &(QcUnitEntry){ "LOT7", "A" }, &request,
                                                 try_others_meanwhile, other, &error));
        qc_rig_look(station, "LOT7", "A", NULL);
    }
    assert_closes(station, QC_LOT_ACCEPTED, 1);
}

static void test_doubtful_serials_are_queried(void)
{
    static const char *const stored[] = { "u1", "00123", "Ab-07x", "0A1B", "ＳＮ９", "ÉCRAN" };
    static const char *const scans[][2] = {
        { "U1", "u1" },        { "u01", "u1" },       { "123", "00123" },
        { "000123", "00123" }, { "aB-7X", "Ab-07x" }, { "sn9", "ＳＮ９" },
        { "ｕ１", "u1" },      { "écran", "ÉCRAN" },  { "u10", NULL },
        { "A01B", NULL },      { "1230", NULL },      { "lot7", "" },
        { "OTHER-LOT", "" },   { "ut-0206-p05", "" }, { "HG-7240HW04216P01", "" },
        { "[)>06P1Q5", "" },
    };
    g_autoptr(QcStation) station = with_lot(100, QC_MODE_PRODUCTION);
    qc_rig_open(station, "OTHER-LOT", 5, QC_MODE_INCOMING);
    for (gsize i = 0; i < G_N_ELEMENTS(stored); i++)
        unit(station, stored[i], QC_MADE_UP_FAIL);
    for (gsize i = 0; i < G_N_ELEMENTS(scans); i++) {
        const char *like = scans[i][1];
        QcUnitStatus status;
        g_test_message("%s", scans[i][0]);
        g_assert_cmpint(qc_unit_check(station, "LOT7", scans[i][0], NULL, &status, NULL), ==,
                        !like);
        g_assert_cmpint(status.doubt.kind, ==,
                        !like   ? QC_DOUBT_NONE
                        : *like ? QC_DOUBT_NEAR_MATCH
                                : QC_DOUBT_OTHER_LABEL);
        g_assert_cmpstr(status.doubt.like, ==, like ? like : "");
    }
    qc_assert_fails(qc_unit_store_cosmetic(station, "LOT7", "U1", NULL, NULL, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(qc_made_up_test(station, (QcUnitEntry){ "LOT7", "U1", TRUE }, NULL,
                                    QC_MADE_UP_PASS, NULL, &error));
    qc_rig_look(station, "LOT7", "U1", NULL);
}

static char *plain_form(const char *serial)
{
    g_autoptr(GRegex) zeros = g_regex_new("(?<![0-9])0+(?=[0-9])", 0, 0, NULL);
    g_autofree char *lower = g_ascii_strdown(serial, -1);
    return g_regex_replace_literal(zeros, lower, -1, 0, "", 0, NULL);
}

static gboolean are_near(const char *one, const char *other)
{
    g_autofree char *first = plain_form(one), *second = plain_form(other);
    return !g_str_equal(one, other) && g_str_equal(first, second) &&
           (strlen(one) != strlen(other) || g_ascii_strcasecmp(one, other) == 0);
}

static void test_the_index_walk_agrees_with_comparing_each(void)
{
    g_autoptr(QcStation) station = with_lot(1000, QC_MODE_PRODUCTION);
    g_autoptr(QcLot) lot = qc_rig_lot(station, "LOT7");
    g_autoptr(GRand) random = g_rand_new_with_seed(12);
    g_autoptr(GPtrArray) stored = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QcTransaction) one_sync = qc_db_begin(qc_station_db(station), NULL);
    guint matches = 0;
    for (guint round = 0; round < 400; round++) {
        char *serial = g_strnfill(g_rand_int_range(random, 1, 6), ' ');
        for (char *each = serial; *each; each++)
            *each = "aAb0001-"[g_rand_int_range(random, 0, 8)];
        gboolean expected = FALSE;
        for (guint i = 0; i < stored->len; i++)
            expected |= are_near(serial, stored->pdata[i]);
        g_autofree char *like = NULL;
        qc_assert_works(qc_db_near_serial(qc_station_db(station), lot->id, serial, &like, &error));
        g_assert_true(expected ? like && are_near(serial, like) : !like);
        matches += expected;
        qc_rig_test(station, "LOT7", serial, QC_VERDICT_PASS);
        g_ptr_array_add(stored, serial);
    }
    g_assert_cmpuint(matches, >, 50);
}

static void test_production_releases_only_good_units(void)
{
    g_autoptr(QcStation) station = with_lot(5, QC_MODE_PRODUCTION);
    good_units(station, 2);
    qc_rig_look(station, "LOT7", "G1", "crack");
    unit(station, "MENDED", QC_MADE_UP_FAIL);
    unit(station, "MENDED", QC_MADE_UP_PASS);
    unit(station, "DIED", QC_MADE_UP_PASS);
    unit(station, "DIED", QC_MADE_UP_FAIL);
    unit(station, "BAD", QC_MADE_UP_FAIL);
    qc_rig_look(station, "LOT7", "BAD", "crack");
    assert_closes(station, QC_LOT_ACCEPTED, 2);
    g_autoptr(QcLot) sample = NULL;
    qc_assert_works(sample =
                        qc_lot_open(station, &(QcLotRequest){ "OUT", .source = "LOT7" }, &error));
    g_assert_cmpuint(sample->size, ==, 2);
    qc_assert_fails(qc_unit_check(station, "OUT", "G1", NULL, NULL, &error), QC_ERROR_REFUSED);
}

static void test_production_with_no_good_unit_is_rejected(void)
{
    g_autoptr(QcStation) station = with_lot(1, QC_MODE_PRODUCTION);
    unit(station, "A", QC_MADE_UP_PASS);
    qc_rig_look(station, "LOT7", "A", "crack");
    assert_closes(station, QC_LOT_REJECTED, 0);
}

static void test_a_concession_releases_all_but_the_bad(void)
{
    g_autoptr(QcStation) station = with_lot(50, QC_MODE_INCOMING);
    unit(station, "DEAD", QC_MADE_UP_LOOKS_DEAD);
    unit(station, "BAD", QC_MADE_UP_FAIL);
    assert_closes(station, QC_LOT_REJECTED, 0);
    qc_assert_works(qc_lot_decide(station, "LOT7", QC_DECISION_CONCESSION, "needed", &error));
    g_autoptr(QcLot) lot = qc_rig_lot(station, "LOT7");
    g_assert_cmpuint(lot->released, ==, 48);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/units/unresolved", test_suspect_units_stay_until_resolved);
    g_test_add_func("/units/late-failure", test_a_late_failure_keeps_its_place_in_the_sample);
    g_test_add_func("/units/beyond-sample", test_a_unit_beyond_the_sample_takes_no_place);
    g_test_add_func("/units/room", test_no_more_serials_than_units);
    g_test_add_func("/units/claims", test_a_unit_in_a_socket_holds_its_serial_and_place);
    g_test_add_func("/units/doubts", test_doubtful_serials_are_queried);
    g_test_add_func("/units/near-property", test_the_index_walk_agrees_with_comparing_each);
    g_test_add_func("/units/production", test_production_releases_only_good_units);
    g_test_add_func("/units/no-good-unit", test_production_with_no_good_unit_is_rejected);
    g_test_add_func("/units/concession", test_a_concession_releases_all_but_the_bad);
    return g_test_run();
}
