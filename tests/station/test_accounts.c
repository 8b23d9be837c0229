#include "db/core/statement.h"
#include "station/accounts/accounts.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

static QcStation *staffed_station(const char *settings)
{
    QcStation *station = qc_rig_station("a.db", settings);
    qc_assert_works(
        qc_account_add(station, "supervisor-1", QC_ROLE_SUPERVISOR, "B1", "1234", &error));
    qc_assert_works(qc_account_add(station, "operator-1", QC_ROLE_OPERATOR, "B2", "5678", &error));
    return station;
}

static gint64 move_lock(QcStation *station, gint64 until_us)
{
    g_autoptr(QcAccount) account = NULL;
    qc_assert_works(qc_db_account_find(qc_station_db(station), "B2", &account, &error));
    gint64 before_us = account->locked_until_us;
    account->locked_until_us = until_us;
    qc_assert_works(qc_db_account_save(qc_station_db(station), account, &error));
    return before_us;
}

static void test_attempts_are_limited(void)
{
    g_autoptr(QcStation) station = staffed_station("");
    qc_assert_fails(qc_station_sign_in(station, "B2", NULL, &error), QC_ERROR_REFUSED);
    for (guint i = 0; i < 5; i++)
        qc_assert_fails(qc_station_sign_in(station, "B2", "0000", &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_station_sign_in(station, "operator-1", "5678", &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_station_allows(station, QC_MAY_TEST, &error), QC_ERROR_REFUSED);
    /* As if the clock were set back a day. */
    move_lock(station, g_get_real_time() + G_TIME_SPAN_DAY);
    qc_assert_fails(qc_station_sign_in(station, "B2", "5678", &error), QC_ERROR_REFUSED);
    g_assert_cmpint(move_lock(station, 1), <=, g_get_real_time() + 5 * G_TIME_SPAN_MINUTE);
    qc_assert_works(qc_station_sign_in(station, "OPERATOR-1", "5678", &error));
    g_assert_cmpstr(qc_station_user(station), ==, "operator-1");
}

static void test_rights_follow_the_account(void)
{
    g_autoptr(QcStation) boss = staffed_station("[lots]\nbadge_alone = yes\n");
    g_autoptr(QcStation) worker = qc_station_reopen(boss, NULL);
    qc_assert_fails(qc_station_sign_in(worker, "B1", NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_station_sign_in(worker, "operator-1", NULL, &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_station_sign_in(worker, "B2", NULL, &error));
    qc_assert_fails(qc_account_set_pin(worker, "supervisor-1", "0000", &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_account_set_badge(boss, "operator-1", "B1", &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_account_set_role(boss, "operator-1", QC_ROLE_ENGINEER, &error));
    qc_assert_works(qc_station_allows(worker, QC_MAY_SET_UP, &error));
    qc_assert_fails(qc_station_allows(worker, QC_MAY_SUPERVISE, &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_account_set_disabled(boss, "operator-1", TRUE, &error));
    qc_assert_fails(qc_unit_check(worker, NULL, "A", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_rig_assert_sound(boss);

    qc_assert_works(qc_db_run(qc_station_db(boss), &error, "UPDATE accounts SET disabled = 0"));
    g_autofree char *problem = qc_rig_problem(qc_station_db(boss));
    g_assert_nonnull(strstr(problem, "operator-1"));
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/accounts/attempts-are-limited", test_attempts_are_limited);
    g_test_add_func("/accounts/rights-follow-the-account", test_rights_follow_the_account);
    return g_test_run();
}
