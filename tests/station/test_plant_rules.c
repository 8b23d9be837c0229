/* What a plant's stations do with each other's records. tests/model has the random cases. */
#include "db/chain/merge.h"
#include "db/core/statement.h"
#include "db/lots/nonconformance.h"
#include "db/lots/store.h"
#include "station/accounts/accounts.h"
#include "station/accounts/approvals.h"
#include "station/db_admin.h"
#include "station/lots/lot_corrections.h"
#include "station/mes_queue.h"
#include "station/plant_rules/settle.h"
#include "station/plant_rules/trust.h"
#include "station/receiving/delivery.h"
#include "station/recipes/choice.h"
#include "station/recipes/revisions.h"
#include "station/records.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

/* Of a lot of 9, five units make a sample, and two defectives reject it. */
#define SIZE 9
#define STATION_FILE                                                                               \
    "[station]\nname = %s\n[lots]\nmajor_aql = 10\nminor_aql = 10\n[mes]\nurl = /nowhere\n"

static QcStation *new_station(const char *name)
{
    g_autofree char *text = g_strdup_printf(STATION_FILE, name);
    g_autofree char *file = g_uuid_string_random();
    QcStation *station = qc_rig_station(file, text);
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "PRAGMA synchronous = OFF"));
    qc_assert_works(qc_plant_settle(station, &error));
    return station;
}

static void pull(QcStation *into, QcStation *from)
{
    guint64 added = 0;
    qc_assert_works(
        qc_admin_merge(into, (const char *[]){ qc_station_path(from), NULL }, &added, &error));
    qc_rig_assert_sound(into);
}

/* The first @length records of @from's own chain, as a pull that breaks off brings them. */
static void pull_start(QcStation *into, QcStation *from, gint64 length)
{
    QcDb *db = qc_station_db(from);
    g_autoptr(QcStatement) own = qc_db_query(db, "SELECT origin FROM chains WHERE own");
    g_autoptr(QcStatement) rows = qc_db_query(db, "SELECT text FROM texts");
    g_autoptr(GPtrArray) origins = qc_statement_strings(own, NULL);
    g_autoptr(GPtrArray) texts = qc_statement_strings(rows, NULL);
    g_autoptr(GPtrArray) records = qc_db_chain_export(db, origins->pdata[0], 0, length, NULL);
    guint64 added = 0;
    g_ptr_array_add(texts, NULL);
    qc_assert_works(
        qc_admin_merge_records(into, records, (const char *const *)texts->pdata, &added, &error));
}

static void exchange(QcStation *one, QcStation *other)
{
    pull(one, other);
    pull(other, one);
}

static gint64 count(QcStation *station, const char *sql)
{
    gint64 found = 0;
    qc_assert_works(qc_db_get_int(qc_station_db(station), &found, &error, sql));
    return found;
}

#define LOT_MESSAGES "SELECT count(DISTINCT key) FROM outbox WHERE kind = 'lot'"

static void assert_lot(QcStation *station, QcLotState state, guint majors, guint released)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_assert_cmpint(lot->state, ==, state);
    g_assert_cmpuint(lot->classes[QC_DEFECT_MAJOR].defectives, ==, majors);
    g_assert_cmpuint(lot->released, ==, released);
}

static void test_lot_goes_on_elsewhere(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    g_autoptr(QcStation) loner = qc_rig_station("loner.db", "");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    qc_rig_test(a, "L", "L-0", QC_VERDICT_FAIL);
    pull(b, a);
    pull(loner, a);
    qc_assert_fails(qc_unit_check(loner, "L", "L-1", NULL, NULL, &error), QC_ERROR_REFUSED);
    QcUnitStatus status;
    qc_assert_works(qc_unit_check(b, "L", "L-0", NULL, &status, &error));
    g_assert_true(status.tested);
    qc_assert_works(qc_unit_check(b, NULL, "L-0", QC_RIG_MODULE, &status, &error));
    g_assert_cmpstr(status.failed_at, ==, "a, L");
    g_autofree char *at_a = qc_unit_next_serial(a, "L", NULL);
    g_autofree char *at_b = qc_unit_next_serial(b, "L", NULL);
    g_assert_cmpstr(at_a, !=, at_b);

    g_assert_cmpint(qc_rig_finish(b, "L", 0, 0), ==, QC_LOT_ACCEPTED);
    pull(a, b);
    assert_lot(a, QC_LOT_ACCEPTED, 1, SIZE);
    g_assert_cmpint(count(b, "SELECT count(*) FROM outbox WHERE kind = 'unit'"), ==, 5);
}

static void test_acceptance_is_overturned(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(b, a);
    qc_rig_finish(a, "L", 0, 0);
    qc_rig_test(b, "L", "first", QC_VERDICT_FAIL);
    qc_assert_works(qc_unit_void(b, qc_rig_test(b, "L", "slip", QC_VERDICT_FAIL), "why", &error));
    pull(a, b);
    assert_lot(a, QC_LOT_ACCEPTED, 1, SIZE - 1);
    g_autoptr(QcLot) lot = qc_rig_lot(a, "L");
    g_assert_true(qc_lot_caveats(lot) & QC_CAVEAT_FAILED_ELSEWHERE);

    qc_rig_test(b, "L", "second", QC_VERDICT_FAIL);
    exchange(b, a);
    exchange(b, a);
    assert_lot(a, QC_LOT_REJECTED, 2, 0);
    assert_lot(b, QC_LOT_REJECTED, 2, 0);
    guint backfilled = 1;
    qc_assert_works(qc_mes_queue_backfill(a, NULL, &backfilled, &error));
    g_assert_cmpuint(backfilled, ==, 0);
    qc_assert_works(qc_mes_queue_backfill(b, NULL, NULL, &error));
    g_assert_cmpint(count(a, LOT_MESSAGES), ==, 2);
    g_assert_cmpint(count(b, LOT_MESSAGES), ==, 0);
    g_autoptr(QcNcr) ncr = qc_db_ncr_load(qc_station_db(a), "L", NULL);
    g_assert_cmpint(ncr->state, ==, QC_NCR_OPEN);

    /* With one more rejection the supplier is on tightened, also for a lot that waits elsewhere. */
    qc_rig_open(a, "waiting", SIZE, QC_MODE_INCOMING);
    qc_rig_open(b, "next", SIZE, QC_MODE_INCOMING);
    qc_rig_finish(b, "next", 2, 0);
    pull(b, a);
    g_autoptr(QcLot) waiting = qc_rig_lot(b, "waiting");
    g_assert_cmpint(waiting->classes[0].plan.severity, ==, QC_SEVERITY_TIGHTENED);
}

/* Fills the sample with one failure in it, and adds one beyond it. Returns the id of a pass. */
static char *fail_beyond_the_sample(QcStation *station)
{
    char *pass = g_strdup(qc_rig_test(station, "L", "mistaken", QC_VERDICT_PASS));
    for (const char *const *serial = (const char *[]){ "one", "two", "three", NULL }; *serial;
         serial++)
        qc_rig_test(station, "L", *serial, QC_VERDICT_PASS);
    qc_rig_test(station, "L", "inside", QC_VERDICT_FAIL);
    qc_rig_test(station, "L", "beyond", QC_VERDICT_FAIL);
    assert_lot(station, QC_LOT_OPEN, 1, 0);
    return pass;
}

static void test_failure_let_in_by_a_void_stays(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(b, a);
    qc_rig_test(b, "L", "early", QC_VERDICT_PASS);
    g_autofree char *pass = fail_beyond_the_sample(a);
    qc_assert_works(qc_unit_void(a, pass, "why", &error));
    assert_lot(a, QC_LOT_OPEN, 2, 0);
    exchange(a, b);
    assert_lot(a, QC_LOT_OPEN, 2, 0);
    assert_lot(b, QC_LOT_OPEN, 2, 0);
}

static void test_void_overturns_an_acceptance(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    g_autofree char *pass = fail_beyond_the_sample(a);
    pull(b, a);
    for (const char *const *serial =
             (const char *[]){ "mistaken", "one", "two", "three", "inside", NULL };
         *serial; serial++)
        qc_rig_look(b, "L", *serial, NULL);
    qc_lot_free(qc_lot_close(b, "L", NULL, NULL));
    pull(b, a);
    assert_lot(b, QC_LOT_ACCEPTED, 1, SIZE - 2);
    qc_assert_works(qc_unit_void(a, pass, "why", &error));
    pull(b, a);
    assert_lot(b, QC_LOT_REJECTED, 2, 0);
}

static void test_failure_from_before_the_plant_stays(void)
{
    g_autofree char *text = g_strdup_printf(STATION_FILE, "a");
    g_autoptr(QcStation) a = qc_rig_station("a.db", text), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(b, a);
    qc_rig_finish(b, "L", 0, 0);
    g_autofree char *pass = fail_beyond_the_sample(a);
    /* A void as version 0.1.0 stored it, which marks nothing. */
    g_autoptr(QcStoredRecord) mistaken = qc_db_result_load(qc_station_db(a), pass, 0, NULL);
    g_auto(QcStamp) stamp = qc_station_stamp(a);
    g_autofree char *id = g_uuid_string_random();
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(a), NULL);
    qc_assert_works(qc_db_void_add(qc_station_db(a), id, mistaken, "why", FALSE, &stamp, &error));
    qc_assert_works(qc_transaction_commit(transaction, &error));
    qc_assert_works(qc_plant_join(a, &error));
    pull(b, a);
    assert_lot(b, QC_LOT_REJECTED, 2, 0);
}

/* Neither station had it in the sample, so it counts only while the order of testing puts it there.
 */
static void test_failure_beyond_every_sample_is_not_released(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b"), c = new_station("c");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(c, a);
    qc_rig_test(c, "L", "early", QC_VERDICT_PASS);
    g_autofree char *pass = fail_beyond_the_sample(a);
    pull_start(b, a, count(a, "SELECT max(entry) - 1 FROM links"));
    qc_assert_works(qc_unit_void(b, pass, "why", &error));
    pull(a, b);
    assert_lot(a, QC_LOT_OPEN, 2, 0);
    pull(a, c);
    g_assert_cmpint(qc_rig_finish(a, "L", 0, 0), ==, QC_LOT_ACCEPTED);
    assert_lot(a, QC_LOT_ACCEPTED, 1, SIZE - 2);
}

/* Whatever a station does next must work, and must not take the lot for one without a recipe. */
static void assert_lot_is_not_here(QcStation *station)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) listed = NULL, coded = NULL, ncrs = NULL, traced = NULL;
    g_autoptr(GPtrArray) results = qc_results_of_serial(station, "bad", 0, NULL);
    qc_assert_works(qc_plant_settle(station, &error));
    qc_assert_fails(qc_unit_check(station, "L", "x", NULL, NULL, &error), QC_ERROR_NOT_FOUND);
    qc_assert_works(listed = qc_search_lots(station, &(QcSearch){ 0 }, &(gint64){ 0 }, 9, &error));
    qc_assert_works(coded = qc_lots_of_code(station, "L", &error));
    qc_assert_works(ncrs = qc_db_ncr_list(db, TRUE, &error));
    qc_assert_works(traced = qc_lots_of_results(station, results, &error));
    g_assert_cmpuint(results->len, ==, 1);
    g_assert_cmpuint(listed->len + coded->len + ncrs->len + traced->len, ==, 0);
    qc_rig_open(station, "L", SIZE, QC_MODE_INCOMING);
    qc_assert_works(qc_plant_settle(station, &error));
}

static void test_lot_waits_for_its_plan_and_recipe(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(b, a);
    qc_rig_test(b, "L", "bad", QC_VERDICT_FAIL);
    qc_rig_finish(b, "L", 1, 0);
    gint64 whole = count(a, "SELECT max(entry) FROM documents WHERE kind = 'lot_recipe'");
    for (gint64 cut = count(a, "SELECT entry - 1 FROM lots"); cut < whole; cut++) {
        g_autoptr(QcStation) c = new_station("c");
        pull_start(c, a, cut);
        pull_start(c, b, G_MAXINT);
        assert_lot_is_not_here(c);
        pull(c, a);
        assert_lot(c, QC_LOT_REJECTED, 2, 0);
    }
}

static void test_verify_checks_what_a_sync_works_out(void)
{
    static const char *const edits[][2] = {
        { "DELETE FROM duplicate_lots", "duplicates of lot \"L\"" },
        { "UPDATE duplicate_lots SET lead_id = id", "duplicates of lot \"L\"" },
        { "INSERT INTO duplicate_lots SELECT id, 'x' FROM lots WHERE name = 'M'", "lot \"M\"" },
        { "INSERT INTO trusted_rosters VALUES ('x', 1)", "trusted stations" },
    };
    g_autoptr(QcStation) b = new_station("b");
    qc_rig_open(b, "L", SIZE, QC_MODE_INCOMING);
    qc_rig_open(b, "M", SIZE, QC_MODE_INCOMING);
    for (guint i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autoptr(QcStation) a = new_station("a");
        qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
        pull(a, b);
        qc_assert_works(qc_db_run(qc_station_db(a), &error, edits[i][0]));
        g_autofree char *problem = qc_rig_problem(qc_station_db(a));
        g_assert_nonnull(strstr(problem ?: "", edits[i][1]));
    }
    /* A first account changes which lots are one, and that is no fault. */
    g_autoptr(QcStation) a = new_station("a");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(a, b);
    qc_assert_works(qc_account_add(a, "Sam", QC_ROLE_SUPERVISOR, NULL, "1111", &error));
    pull(a, b);
}

static void test_begun_lot_keeps_its_plan(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    pull(b, a);
    qc_rig_test(b, "L", "first", QC_VERDICT_PASS);
    for (const char *const *name = (const char *[]){ "one", "two", NULL }; *name; name++) {
        qc_rig_open(a, *name, SIZE, QC_MODE_INCOMING);
        qc_rig_finish(a, *name, 2, 0);
    }
    pull(a, b);
    g_autoptr(QcLot) lot = qc_rig_lot(a, "L");
    g_assert_cmpint(lot->classes[0].plan.severity, ==, QC_SEVERITY_NORMAL);
}

static void test_opened_twice_is_one_lot(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    qc_rig_open(b, "L", SIZE, QC_MODE_INCOMING);
    g_autoptr(QcLot) own = qc_rig_lot(a, "L");
    qc_rig_test(a, "L", "bad", QC_VERDICT_FAIL);
    qc_rig_test(b, "L", "L-0", QC_VERDICT_PASS);
    qc_rig_test(b, "L", "L-1", QC_VERDICT_PASS);
    exchange(a, b);
    g_autoptr(QcLot) lot = qc_rig_lot(a, "L");
    g_assert_cmpstr(lot->opened.station, ==, "b");
    g_assert_cmpstr(lot->also_opened_at, ==, "a");
    g_autoptr(GPtrArray) listed = qc_search_lots(a, &(QcSearch){ 0 }, &(gint64){ 0 }, 9, NULL);
    g_assert_cmpuint(listed->len, ==, 1);
    qc_assert_fails(qc_unit_check(a, own->id, "L-2", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_rig_finish(a, "L", 0, 0);
    pull(b, a);
    assert_lot(b, QC_LOT_ACCEPTED, 1, SIZE - 1);
}

static void test_cancelled_lead_gives_way(void)
{
    g_autoptr(QcStation) a = new_station("a"), b = new_station("b");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    qc_rig_open(b, "L", SIZE, QC_MODE_INCOMING);
    pull(a, b);
    qc_lot_free(qc_lot_cancel(a, "L", NULL, NULL));
    g_autoptr(QcLot) lot = qc_rig_lot(a, "L");
    g_assert_cmpstr(lot->opened.station, ==, "b");
}

static QcStation *station_with_accounts(const char *name)
{
    QcStation *station = new_station(name);
    qc_assert_works(qc_account_add(station, "Sam", QC_ROLE_SUPERVISOR, NULL, "1111", &error));
    return station;
}

static void set_trust(QcStation *station, const char *name, gboolean trusted)
{
    qc_assert_works(
        qc_plant_trust(station, (const char *[]){ name, NULL }, trusted, "why", &error));
}

static guint revision_at(QcStation *station)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(station, QC_RIG_MODULE, NULL);
    return qc_recipe_in_force(history)->number;
}

static void release(QcStation *station, const char *sequence)
{
    g_autoptr(QcRecipe) recipe =
        qc_recipe_draft(station, &(QcRecipeChoice){ QC_RIG_MODULE, .sequence = sequence }, NULL);
    qc_assert_works(qc_recipe_release(station, recipe, "why", &error));
}

static void test_trust(void)
{
    g_autoptr(QcStation) a = station_with_accounts("a"), b = station_with_accounts("b");
    g_autoptr(QcStation) office = station_with_accounts("office"), bare = new_station("bare");
    qc_assert_works(qc_account_add(b, "Eve", QC_ROLE_ENGINEER, NULL, "2222", &error));
    g_autoptr(QcStation) engineer = qc_station_reopen(b, NULL);
    qc_assert_works(qc_station_sign_in(engineer, "Eve", "2222", &error));
    release(engineer, "margins");
    qc_rig_open(a, "L", SIZE, QC_MODE_INCOMING);
    exchange(a, b);
    exchange(office, a);
    pull(b, office);
    pull(bare, a);
    g_assert_cmpuint(revision_at(a), ==, 0);
    g_assert_cmpuint(revision_at(bare), ==, 1);
    qc_assert_fails(qc_unit_check(b, "L", "x", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_unit_check(bare, "L", "x", NULL, NULL, &error), QC_ERROR_REFUSED);
    const char *const names[] = { "office", NULL };
    qc_assert_fails(qc_plant_trust(engineer, names, TRUE, "why", &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_plant_trust(bare, names, TRUE, "why", &error), QC_ERROR_REFUSED);

    /* A namesake from a station that is not trusted does not take the lot's place. */
    g_autoptr(QcStation) scratch = new_station("scratch");
    qc_rig_open(scratch, "L", SIZE, QC_MODE_INCOMING);
    qc_rig_finish(scratch, "L", 0, 0);
    pull(a, scratch);
    assert_lot(a, QC_LOT_OPEN, 0, 0);

    /* Its own word gives a station no right to another's lots. */
    set_trust(b, "a", TRUE);
    qc_assert_fails(qc_unit_check(b, "L", "x", NULL, NULL, &error), QC_ERROR_REFUSED);
    set_trust(a, "office", TRUE);
    set_trust(office, "b", TRUE);
    pull(b, office);
    pull(b, a);
    pull(a, office);
    g_assert_cmpuint(revision_at(a), ==, 1);
    g_autoptr(QcLot) lot = qc_rig_lot(a, "L");
    qc_assert_works(qc_unit_check(b, lot->id, "x", NULL, NULL, &error));

    set_trust(a, "b", FALSE);
    release(engineer, "line-scan");
    exchange(a, b);
    g_assert_cmpuint(revision_at(a), ==, 1);
    qc_assert_fails(qc_unit_check(b, lot->id, "x", NULL, NULL, &error), QC_ERROR_REFUSED);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/plant/lot-goes-on-elsewhere", test_lot_goes_on_elsewhere);
    g_test_add_func("/plant/acceptance-is-overturned", test_acceptance_is_overturned);
    g_test_add_func("/plant/failure-let-in-by-a-void-stays", test_failure_let_in_by_a_void_stays);
    g_test_add_func("/plant/void-overturns-an-acceptance", test_void_overturns_an_acceptance);
    g_test_add_func("/plant/failure-from-before-the-plant-stays",
                    test_failure_from_before_the_plant_stays);
    g_test_add_func("/plant/failure-beyond-every-sample",
                    test_failure_beyond_every_sample_is_not_released);
    g_test_add_func("/plant/lot-waits-for-its-plan-and-recipe",
                    test_lot_waits_for_its_plan_and_recipe);
    g_test_add_func("/plant/verify", test_verify_checks_what_a_sync_works_out);
    g_test_add_func("/plant/begun-lot-keeps-its-plan", test_begun_lot_keeps_its_plan);
    g_test_add_func("/plant/opened-twice-is-one-lot", test_opened_twice_is_one_lot);
    g_test_add_func("/plant/cancelled-lead-gives-way", test_cancelled_lead_gives_way);
    g_test_add_func("/plant/trust", test_trust);
    return g_test_run();
}
