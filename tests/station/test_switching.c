#include "station/db_admin.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/lot_switching_rules.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

/* Lots are a (accepted), g (in the gap) or r (rejected), on the severity in force; n is a lot
 * accepted on normal. Capitals are orders: Reduced, Normal, Tightened. */
static QcInspectionSeverity severity_after(const char *story)
{
    g_auto(QcSwitchState) state = { 0 };
    for (const char *step = story; *step; step++) {
        QcSwitchEvent event = { .severity = state.severity, .lot = "L", .who = "w", .reason = "r" };
        event.kind = g_ascii_isupper(*step) ? QC_SWITCH_ORDER
                     : *step == 'r'         ? QC_SWITCH_REJECTED
                     : *step == 'g'         ? QC_SWITCH_GAP
                                            : QC_SWITCH_ACCEPTED;
        if (strchr("RNTn", *step))
            event.severity = *step == 'R'   ? QC_SEVERITY_REDUCED
                             : *step == 'T' ? QC_SEVERITY_TIGHTENED
                                            : QC_SEVERITY_NORMAL;
        qc_switch_apply(&state, &event);
    }
    return state.severity;
}

static void test_rules(void)
{
    static const char *const cases[][2] = {
        { "", "normal" },
        { "rr", "tightened" },
        { "raaar", "tightened" },
        { "raaaar", "normal" },
        { "raaaarar", "tightened" },
        { "rraaaa", "tightened" },
        { "rraaaaa", "normal" },
        { "rraaaaraaaa", "tightened" },
        { "rraaaaar", "normal" },
        { "rrnnnnn", "tightened" },
        { "rrrararar", "tightened" },
        { "rrrararaaaarar", "discontinued" },
        { "rrrrrraaaaarrr", "tightened" },
        { "rrrrrrraaaaa", "discontinued" },
        { "rrrrrrrTrrrr", "tightened" },
        { "rrrrrrrN", "discontinued" },
        { "aaaaaaaaaaaa", "normal" },
        { "aaaaaaaaaR", "normal" },
        { "aaaaaaaaaaRa", "reduced" },
        { "aaaaaaaaaaRg", "normal" },
        { "aaaaaaaaaaRN", "normal" },
        { "aaaaaaaaaaRrr", "normal" },
        { "aaaaaaaaaaRrrr", "tightened" },
        { "rraaaaaaaaaaR", "normal" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%s", cases[i][0]);
        g_assert_cmpstr(qc_severity_names[severity_after(cases[i][0])], ==, cases[i][1]);
    }
}

static gboolean earns_reduced(guint lots, guint sample_size, guint defectives)
{
    QcReducedClaim claim = { .aql = 9 /* 0.65 */, .accepted_run = lots };
    QcSwitchEvent event = { .inspected = sample_size, .defectives = defectives };
    while (qc_reduced_claim_add(&event, &claim))
        event.defectives = 0;
    return claim.earned;
}

static void test_limit_numbers_decide_on_reduced(void)
{
    g_assert_false(earns_reduced(9, 80, 0));
    g_assert_true(earns_reduced(10, 80, 2));
    g_assert_false(earns_reduced(10, 80, 3));
    /* 320 units are needed at this AQL, so small samples reach further back. */
    g_assert_false(earns_reduced(15, 20, 0));
    g_assert_true(earns_reduced(16, 20, 0));
    g_assert_false(earns_reduced(16, 20, 1));
}

static void run_lot(QcStation *station, const char *name, guint majors, guint minors)
{
    qc_rig_open(station, name, 4, QC_MODE_INCOMING);
    qc_rig_finish(station, name, majors, minors);
}

static void assert_severities(QcStation *station, const char *name, QcInspectionSeverity major,
                              QcInspectionSeverity minor)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    g_assert_cmpstr(qc_severity_names[lot->classes[0].plan.severity], ==, qc_severity_names[major]);
    g_assert_cmpstr(qc_severity_names[lot->classes[1].plan.severity], ==, qc_severity_names[minor]);
}

static void test_a_lot_follows_until_its_first_verdict(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    qc_rig_open(station, "waiting", 810, QC_MODE_INCOMING);
    qc_rig_open(station, "started", 810, QC_MODE_INCOMING);
    qc_rig_test(station, "waiting", "A", QC_VERDICT_ERROR);
    qc_rig_test(station, "started", "A", QC_VERDICT_PASS);
    run_lot(station, "L1", 1, 0);
    run_lot(station, "L2", 0, 1);
    assert_severities(station, "waiting", QC_SEVERITY_NORMAL, QC_SEVERITY_NORMAL);
    run_lot(station, "L3", 1, 0);
    assert_severities(station, "waiting", QC_SEVERITY_TIGHTENED, QC_SEVERITY_NORMAL);
    assert_severities(station, "started", QC_SEVERITY_NORMAL, QC_SEVERITY_NORMAL);
    g_autoptr(QcLot) lot = qc_rig_lot(station, "waiting");
    g_assert_cmpuint(lot->classes[0].plan.sample_size, ==, 125);
    g_assert_cmpstr(lot->classes[0].reason, ==, "Two lots within five were rejected: L1, L3");
    qc_rig_assert_sound(station);
}

static QcInspectionSeverity severity_on_opening(QcStation *station, const char *supplier,
                                                const char *module)
{
    g_autofree char *name = g_uuid_string_random();
    QcLotRequest request = { .name = name, .module = module, .size = 810, .supplier = supplier };
    g_autoptr(QcLot) lot = NULL;
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
    return lot->classes[0].plan.severity;
}

static void test_histories_are_apart(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    g_autoptr(QcStation) real = qc_rig_station("a.db", "[bridge]\n");
    run_lot(station, "L1", 1, 0);
    run_lot(station, "L2", 1, 0);
    g_assert_cmpint(severity_on_opening(station, " s ", "ut-0206-p05"), ==, QC_SEVERITY_TIGHTENED);
    g_assert_cmpint(severity_on_opening(station, "T", QC_RIG_MODULE), ==, QC_SEVERITY_NORMAL);
    g_assert_cmpint(severity_on_opening(station, "S", "N096-2864KLPG01-H30"), ==,
                    QC_SEVERITY_NORMAL);
    g_assert_cmpint(severity_on_opening(real, "S", QC_RIG_MODULE), ==, QC_SEVERITY_NORMAL);
    qc_rig_open(station, "L3", 4, QC_MODE_INCOMING);
    qc_assert_fails(qc_unit_check(real, "L3", "A", NULL, NULL, &error), QC_ERROR_REFUSED);
}

static void test_resubmissions_stay_out(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    g_autoptr(QcLot) lot = NULL;
    run_lot(station, "L1", 1, 0);
    QcLotRequest request = { .name = "L1R", .resubmits = "L1" };
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
    g_assert_cmpstr(lot->resubmits, ==, "L1");
    g_assert_cmpstr(lot->supplier, ==, "S");
    assert_severities(station, "L1R", QC_SEVERITY_TIGHTENED, QC_SEVERITY_TIGHTENED);
    g_assert_cmpint(qc_rig_finish(station, "L1R", 1, 0), ==, QC_LOT_REJECTED);
    g_assert_cmpint(severity_on_opening(station, "S", QC_RIG_MODULE), ==, QC_SEVERITY_NORMAL);
}

static void test_discontinued_until_resumed(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    qc_rig_open(station, "waiting", 810, QC_MODE_INCOMING);
    for (char name[] = "1"; name[0] <= '7'; name[0]++)
        run_lot(station, name, 1, 0);
    QcLotRequest request = { .name = "8", .module = QC_RIG_MODULE, .size = 4, .supplier = "S" };
    g_autoptr(QcLot) lot = qc_rig_lot(station, "waiting");
    qc_assert_fails(qc_lot_open(station, &request, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_unit_check(station, "waiting", "A", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_switching_order(station, lot->history, -1, QC_SEVERITY_NORMAL, "x", &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(
        qc_switching_order(station, lot->history, -1, QC_SEVERITY_TIGHTENED, "8D report", &error));
    qc_assert_works(qc_unit_check(station, "waiting", "A", NULL, NULL, &error));
    assert_severities(station, "waiting", QC_SEVERITY_TIGHTENED, QC_SEVERITY_NORMAL);
    qc_rig_assert_sound(station);
}

static void test_reduced_takes_consent_and_ends_in_the_gap(void)
{
    g_autoptr(QcStation) station =
        qc_rig_station("a.db", "[lots]\nmajor_aql = 10\nminor_aql = 1.0\n");
    g_autofree char *history = qc_switching_history("S", QC_RIG_MODULE, QC_MODE_INCOMING, TRUE);
    qc_rig_open(station, "next", 20, QC_MODE_INCOMING);
    for (char name[] = "0"; name[0] <= '9'; name[0]++) {
        qc_assert_fails(
            qc_switching_order(station, history, -1, QC_SEVERITY_REDUCED, "steady", &error),
            QC_ERROR_REFUSED);
        run_lot(station, name, 0, 0);
    }
    assert_severities(station, "next", QC_SEVERITY_NORMAL, QC_SEVERITY_NORMAL);
    qc_assert_works(
        qc_switching_order(station, history, -1, QC_SEVERITY_REDUCED, "steady", &error));
    assert_severities(station, "next", QC_SEVERITY_REDUCED, QC_SEVERITY_NORMAL);
    g_assert_cmpint(qc_rig_finish(station, "next", 1, 0), ==, QC_LOT_ACCEPTED);
    g_assert_cmpint(severity_on_opening(station, "S", QC_RIG_MODULE), ==, QC_SEVERITY_NORMAL);
    qc_rig_assert_sound(station);
}

static void test_a_clock_set_back_keeps_the_order(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    QcDb *db = qc_station_db(station);
    qc_rig_open(station, "next", 810, QC_MODE_INCOMING);
    g_autoptr(QcLot) lot = qc_rig_lot(station, "next");
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, NULL);
    g_assert_nonnull(transaction);
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    /* Read by their times, these would be five acceptances and then two rejections. */
    for (const char *step = "rraaaaa"; *step; step++) {
        QcSwitchEvent event = { .kind = *step == 'r' ? QC_SWITCH_REJECTED : QC_SWITCH_ACCEPTED,
                                .severity = QC_SEVERITY_TIGHTENED,
                                .lot = "L" };
        stamp.time_us -= G_TIME_SPAN_DAY;
        qc_assert_works(qc_db_switch_add(db, lot->history, 0, &event, &stamp, &error));
    }
    qc_assert_works(qc_switching_recount(qc_station_db(station), 0, &error));
    g_autoptr(QcSwitchingStatus) status = qc_switching_status(station, lot->history, NULL);
    g_assert_true(g_str_has_prefix(status->classes[0].reason, "A fifth lot in a row"));
}

static void test_merged_histories_are_one(void)
{
    g_autoptr(QcStation) a = qc_rig_station("a.db", "");
    g_autoptr(QcStation) b = qc_rig_station("b.db", "");
    qc_rig_open(a, "next", 810, QC_MODE_INCOMING);
    run_lot(a, "A1", 1, 0);
    run_lot(b, "B1", 1, 0);
    const char *paths[] = { qc_db_path(qc_station_db(b)), NULL };
    guint64 added = 0;
    qc_assert_works(qc_admin_merge(a, paths, &added, &error));
    assert_severities(a, "next", QC_SEVERITY_TIGHTENED, QC_SEVERITY_NORMAL);
    qc_rig_assert_sound(a);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/switching/rules", test_rules);
    g_test_add_func("/switching/limit-numbers", test_limit_numbers_decide_on_reduced);
    g_test_add_func("/switching/follows-until-first-verdict",
                    test_a_lot_follows_until_its_first_verdict);
    g_test_add_func("/switching/histories-are-apart", test_histories_are_apart);
    g_test_add_func("/switching/resubmissions", test_resubmissions_stay_out);
    g_test_add_func("/switching/discontinued", test_discontinued_until_resumed);
    g_test_add_func("/switching/reduced", test_reduced_takes_consent_and_ends_in_the_gap);
    g_test_add_func("/switching/clock-set-back", test_a_clock_set_back_keeps_the_order);
    g_test_add_func("/switching/merged", test_merged_histories_are_one);
    return g_test_run();
}
