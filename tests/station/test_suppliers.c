/* No spelling, mode or second sample escapes a supplier's history, and no role raises itself. */
#include "db/core/statement.h"
#include "station/accounts/accounts.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/suppliers.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

static QcStation *new_station(void)
{
    QcStation *station = qc_rig_station("a.db", "");
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "PRAGMA synchronous = OFF"));
    return station;
}

static gboolean try_open(QcStation *station, QcLotRequest request, GError **error)
{
    g_autofree char *name = g_uuid_string_random();
    request.name = request.name ? request.name : name;
    request.module = QC_RIG_MODULE;
    request.size = request.source ? 0 : 2;
    g_autoptr(QcLot) lot = qc_lot_open(station, &request, error);
    return lot != NULL;
}

static void reject(QcStation *station, const char *supplier, guint count)
{
    for (guint i = 0; i < count; i++) {
        g_autofree char *name = g_uuid_string_random();
        qc_assert_works(try_open(station, (QcLotRequest){ name, .supplier = supplier }, &error));
        g_assert_cmpint(qc_rig_finish(station, name, 1, 0), ==, QC_LOT_REJECTED);
    }
}

static void assert_opens_on(QcStation *station, const char *supplier, QcInspectionSeverity severity)
{
    g_autofree char *name = g_uuid_string_random();
    g_test_message("%s", supplier ? supplier : "no supplier");
    qc_assert_works(
        try_open(station, (QcLotRequest){ name, .supplier = supplier, .may_wait = TRUE }, &error));
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    g_assert_cmpint(lot->classes[QC_DEFECT_MAJOR].plan.severity, ==, severity);
}

static void test_spellings(void)
{
    static const char *const same[] = { "NorthGlass",
                                        "North-Glass",
                                        "north_glass.",
                                        "Nörth  Glass",
                                        "ＮＯＲＴＨ ＧＬＡＳＳ",
                                        "North Glass Co., Ltd.",
                                        NULL,
                                        "n/a",
                                        "-" };
    g_autoptr(QcStation) station = new_station();
    qc_assert_works(try_open(station, (QcLotRequest){ "waiting" }, &error));
    reject(station, "North Glass", 1);
    reject(station, "NORTHGLASS", 1);
    for (gsize i = 0; i < G_N_ELEMENTS(same); i++)
        assert_opens_on(station, same[i], QC_SEVERITY_TIGHTENED);
    assert_opens_on(station, "South Glass", QC_SEVERITY_NORMAL);
    g_autoptr(QcLot) waiting = qc_rig_lot(station, "waiting");
    g_assert_cmpint(waiting->classes[0].plan.severity, ==, QC_SEVERITY_TIGHTENED);
    g_autoptr(GPtrArray) list = qc_switching_list(station, NULL);
    g_assert_cmpuint(list->len, ==, 3);

    reject(station, "North-Glass", 5);
    qc_assert_fails(try_open(station, (QcLotRequest){ 0 }, &error), QC_ERROR_REFUSED);
    qc_assert_fails(try_open(station,
                             (QcLotRequest){ .supplier = "northglass", .mode = QC_MODE_PRODUCTION },
                             &error),
                    QC_ERROR_REFUSED);
    g_autofree char *history =
        qc_switching_history("north.glass", QC_RIG_MODULE, QC_MODE_INCOMING, TRUE);
    qc_assert_works(qc_switching_order(station, history, -1, QC_SEVERITY_TIGHTENED, "8D", &error));
    assert_opens_on(station, "North Glass", QC_SEVERITY_TIGHTENED);
    qc_rig_assert_sound(station);
}

static void test_join_and_part(void)
{
    g_autoptr(QcStation) station = new_station();
    reject(station, "North Glass", 2);
    assert_opens_on(station, "北方玻璃", QC_SEVERITY_NORMAL);
    qc_assert_works(qc_switching_join(station, "北方玻璃", "NorthGlass", "one firm", &error));
    assert_opens_on(station, "北方玻璃有限公司", QC_SEVERITY_TIGHTENED);
    qc_assert_fails(qc_switching_join(station, "north glass", "北方玻璃", "again", &error),
                    QC_ERROR_REFUSED);
    qc_assert_fails(qc_switching_join(station, "north glass", "n/a", "why", &error),
                    QC_ERROR_INPUT);
    qc_assert_works(qc_switching_join(station, "北方玻璃", NULL, "a mistake", &error));
    assert_opens_on(station, "北方玻璃", QC_SEVERITY_NORMAL);
    qc_assert_works(qc_switching_join(station, "North Glass GmbH", NULL, "another firm", &error));
    assert_opens_on(station, "North Glass GmbH", QC_SEVERITY_NORMAL);
    assert_opens_on(station, "North-Glass", QC_SEVERITY_TIGHTENED);
    qc_rig_assert_sound(station);
}

static void test_resemblance(void)
{
    static const char *const slips[] = { "Nort Glass", "Nroth Glass",          "North Gless",
                                         "North",      "North Glass Shenzhen", "North Glass 2" };
    for (gsize i = 0; i < G_N_ELEMENTS(slips); i++)
        g_assert_true(qc_supplier_names_resemble(slips[i], "North Glass"));
    g_assert_false(qc_supplier_names_resemble("South Glass", "North Glass"));
    g_assert_false(qc_supplier_names_resemble("Supplier A", "Supplier B"));
}

static void test_operator_has_no_way_round(void)
{
    g_autoptr(QcStation) boss = new_station();
    qc_assert_works(qc_account_add(boss, "Sam", QC_ROLE_SUPERVISOR, NULL, "1111", &error));
    qc_assert_works(qc_account_add(boss, "Olga", QC_ROLE_OPERATOR, NULL, "2222", &error));
    g_autoptr(QcStation) olga = qc_station_reopen(boss, NULL);
    qc_assert_works(qc_station_sign_in(olga, "Olga", "2222", &error));
    reject(olga, "North Glass", 2);
    qc_rig_open(olga, "box 1", 2, QC_MODE_INCOMING);
    qc_rig_test(olga, "box 1", "alpha", QC_VERDICT_FAIL);
    qc_rig_open(olga, "line", 2, QC_MODE_PRODUCTION);
    qc_rig_finish(olga, "line", 0, 0);
    qc_assert_works(try_open(olga, (QcLotRequest){ "out", .source = "line" }, &error));
    qc_rig_test(olga, "out", "line-0", QC_VERDICT_FAIL);

    const QcLotRequest dodges[] = {
        { .supplier = "Nort Glass" },
        { .supplier = "North Glass", .mode = QC_MODE_PRODUCTION },
        { "BOX-1", .supplier = "South Glass" },
        { .supplier = "S" }, /* while "box 1" is left open */
        { .source = "line" },
        { .source = "line", .supplier = "T" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(dodges); i++) {
        qc_assert_fails(try_open(olga, dodges[i], &error), QC_ERROR_REFUSED);
        qc_assert_works(try_open(boss, dodges[i], &error));
    }
    qc_assert_works(try_open(olga, (QcLotRequest){ .supplier = "South Glass" }, &error));
    qc_assert_fails(qc_switching_join(olga, "North Glass", NULL, "why", &error), QC_ERROR_REFUSED);
}

static void test_nobody_raises_their_role(void)
{
    g_autoptr(QcStation) station = new_station();
    qc_assert_works(qc_account_add(station, "Eve", QC_ROLE_ENGINEER, NULL, "1111", &error));
    qc_assert_fails(qc_account_set_role(station, "eve", QC_ROLE_SUPERVISOR, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(qc_account_add(station, "Sam", QC_ROLE_SUPERVISOR, NULL, "2222", &error));
    qc_assert_works(qc_account_add(station, "Olga", QC_ROLE_OPERATOR, NULL, "3333", &error));
    qc_assert_fails(qc_account_add(station, "Eve 2", QC_ROLE_SUPERVISOR, NULL, "4444", &error),
                    QC_ERROR_REFUSED);
    qc_assert_fails(qc_account_set_role(station, "Olga", QC_ROLE_SUPERVISOR, &error),
                    QC_ERROR_REFUSED);
    qc_assert_fails(qc_account_set_pin(station, "Sam", "4444", &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_account_set_disabled(station, "Sam", TRUE, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_account_set_role(station, "Sam", QC_ROLE_OPERATOR, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(qc_station_sign_in(station, "Sam", "2222", &error));
    qc_assert_fails(qc_account_set_role(station, "Sam", QC_ROLE_ENGINEER, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(qc_account_set_role(station, "Eve", QC_ROLE_SUPERVISOR, &error));
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/suppliers/spellings", test_spellings);
    g_test_add_func("/suppliers/join-and-part", test_join_and_part);
    g_test_add_func("/suppliers/resemblance", test_resemblance);
    g_test_add_func("/suppliers/operator-has-no-way-round", test_operator_has_no_way_round);
    g_test_add_func("/suppliers/nobody-raises-their-role", test_nobody_raises_their_role);
    return g_test_run();
}
