/* Merging: one outcome in any order, closed lots left alone, and roles kept. */
#include "db/chain/chain.h"
#include "db/chain/merge.h"
#include "db/outbox/outbox.h"
#include "reports/mes/enqueue.h"
#include "station/accounts/accounts.h"
#include "station/accounts/approvals.h"
#include "station/db_admin.h"
#include "station/suppliers/lot_switching.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

#define COPIES 3
#define WITH_MES "[mes]\nurl = /nowhere\n"

static QcStation *new_station(const char *settings)
{
    g_autofree char *name = g_uuid_string_random();
    QcStation *station = qc_rig_station(name, settings);
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "PRAGMA synchronous = OFF"));
    return station;
}

static QcStation *copy_of(QcStation *station, const char *settings)
{
    g_autofree char *name = g_uuid_string_random();
    g_autofree char *path = qc_test_scratch_file(name, NULL);
    qc_assert_works(qc_db_backup(qc_station_path(station), path, &error));
    return qc_rig_station_at(path, settings);
}

static guint64 merge(QcStation *into, QcStation *from)
{
    guint64 added = 0;
    qc_assert_works(
        qc_admin_merge(into, (const char *[]){ qc_station_path(from), NULL }, &added, &error));
    return added;
}

static gboolean write_result(const QcStoredRecord *result, gpointer json, GError **error)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "id", result->record->id);
    qc_json_string(json, "void", result->void_id);
    qc_json_int(json, "flags", result->counted + 2 * result->retest + 4 * result->late);
    qc_json_end_object(json);
    return TRUE;
}

/* The lot, its results in their order, and its supplier's standing. */
static char *describe(QcStation *station, const char *name)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    g_autoptr(QcSwitchingStatus) status = qc_switching_status(station, lot->history, NULL);
    QcJson json = { g_string_new(NULL), .pretty = TRUE };
    qc_json_begin_object(&json, NULL);
    qc_lot_write_json(lot, &json);
    qc_json_string(&json, "outlook", status->classes[0].outlook);
    qc_assert_works(
        qc_db_lot_each_result(qc_station_db(station), lot, 0, write_result, &json, &error));
    return g_string_free(json.out, FALSE);
}

static char *counts_of(QcStation *station)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    return g_strdup_printf("%s %u/%u %u/%u %u %u %u %u %u", qc_lot_state_names[lot->state],
                           lot->classes[0].defectives, lot->classes[0].inspected,
                           lot->classes[1].defectives, lot->classes[1].inspected, lot->units,
                           lot->first_passes, lot->final_passes, lot->errors, lot->good);
}

static void act_at_random(QcStation *station, GRand *random)
{
    static const char *const serials[] = { "alpha", "bravo", "charlie" };
    const char *serial = serials[g_rand_int_range(random, 0, G_N_ELEMENTS(serials))];
    int action = g_rand_int_range(random, 0, 12);
    if (action < 6) {
        const char *id =
            qc_rig_test(station, "L", serial, action ? QC_VERDICT_PASS : QC_VERDICT_FAIL);
        if (g_rand_int_range(random, 0, 6) == 0)
            qc_assert_works(qc_unit_void(station, id, "wrong socket", &error));
    } else if (action < 10) {
        const char *clean[] = { NULL };
        qc_stored_record_free(qc_unit_store_cosmetic(station, "L", serial, clean, NULL, NULL));
    } else {
        qc_lot_free(qc_lot_close(station, "L", NULL, NULL));
        QcDecision decision =
            g_rand_int_range(random, QC_DECISION_RETURN, QC_DECISION_CONCESSION + 1);
        G_GNUC_UNUSED gboolean rejected = qc_lot_decide(station, "L", decision, "why", NULL);
    }
}

static GPtrArray *strings_of(QcStation *station, const char *sql)
{
    g_autoptr(QcStatement) rows = qc_db_query(qc_station_db(station), sql);
    return qc_statement_strings(rows, NULL);
}

/* As a hub would give them: a few records at a time, from chains in no order. */
static void pull_in_batches(QcStation *into, QcStation *from, GRand *random)
{
    g_autoptr(GPtrArray) origins = strings_of(from, "SELECT origin FROM chains");
    g_autoptr(GPtrArray) texts = strings_of(from, "SELECT text FROM texts");
    g_ptr_array_add(texts, NULL);
    while (origins->len > 0) {
        guint pick = (guint)g_rand_int_range(random, 0, (int)origins->len);
        gint64 known = 0;
        guint64 added = 0;
        g_autoptr(GPtrArray) records = NULL;
        qc_assert_works(qc_db_get_int(qc_station_db(into), &known, &error,
                                      "SELECT length FROM chains WHERE origin = ?",
                                      (char *)origins->pdata[pick]));
        qc_assert_works(records =
                            qc_db_chain_export(qc_station_db(from), origins->pdata[pick], known,
                                               g_rand_int_range(random, 1, 6), &error));
        qc_assert_works(qc_admin_merge_records(into, records, (const char *const *)texts->pdata,
                                               &added, &error));
        g_assert_cmpuint(added, ==, records->len);
        if (added == 0)
            g_ptr_array_remove_index(origins, pick);
    }
}

static void tell_a_story(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func((GDestroyNotify)qc_station_free);
    g_ptr_array_add(copies, new_station(""));
    qc_rig_open(copies->pdata[0], "L", 3, QC_MODE_INCOMING);
    for (guint step = 0; step < 50; step++) {
        QcStation *station = copies->pdata[g_rand_int_range(random, 0, (int)copies->len)];
        if (step % 3 == 2 && copies->len < COPIES)
            g_ptr_array_add(copies, copy_of(station, ""));
        else if (step % 20 == 19)
            merge(station, copies->pdata[g_rand_int_range(random, 0, COPIES)]);
        else
            act_at_random(station, random);
    }
    g_autoptr(QcStation) office = new_station("");
    g_autoptr(QcStation) pulled = new_station("");
    g_autoptr(GPtrArray) closed = g_ptr_array_new_with_free_func(g_free);
    for (guint i = COPIES; i-- > 0;) {
        g_ptr_array_add(closed, counts_of(copies->pdata[i]));
        merge(office, copies->pdata[i]);
    }
    pull_in_batches(pulled, office, random);
    g_ptr_array_add(copies, g_steal_pointer(&pulled));

    /* A closed lot has the counts that it had where it was closed, and no rejection is lost. */
    g_autofree char *counts = counts_of(office);
    g_assert_true(g_str_has_prefix(counts, "open") ||
                  g_ptr_array_find_with_equal_func(closed, counts, g_str_equal, NULL));
    for (guint i = 0; i < COPIES; i++)
        g_assert_true(!g_str_has_prefix(closed->pdata[i], "rejected") ||
                      g_str_has_prefix(counts, "rejected"));
    g_autofree char *expected = describe(office, "L");
    for (guint i = 0; i < copies->len; i++) {
        merge(copies->pdata[i], office);
        g_autofree char *found = describe(copies->pdata[i], "L");
        g_assert_cmpstr(found, ==, expected);
        g_assert_cmpuint(merge(office, copies->pdata[i]), ==, 0);
    }
}

static void test_any_order(void)
{
    const char *asked = g_getenv("OLEDQC_MERGES");
    for (guint32 seed = 1; seed <= (asked ? g_ascii_strtoull(asked, NULL, 10) : 6); seed++) {
        g_test_message("seed %u", seed);
        tell_a_story(seed);
    }
}

/* Here the results arrive a few at a time in a long open lot, which is then not counted afresh. */
static void test_long_lot_grows(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    g_autoptr(QcStation) a = new_station("[lots]\nstop_after = 0\n");
    qc_rig_open(a, "L", 1000, QC_MODE_PRODUCTION);
    g_autoptr(QcStation) b = copy_of(a, "");
    for (guint step = 0; step < 160; step++) {
        QcStation *station = g_rand_boolean(random) ? a : b;
        g_autofree char *serial = g_strdup_printf("%c-unit", 'a' + (step / 6 + step % 2) % 26);
        const char *id = qc_rig_test(station, "L", serial,
                                     g_rand_boolean(random) ? QC_VERDICT_PASS : QC_VERDICT_FAIL);
        if (step % 5 == 0)
            qc_rig_look(station, "L", serial, step % 2 ? "crack" : NULL);
        if (step % 37 == 0)
            qc_assert_works(qc_unit_void(station, id, "wrong socket", &error));
        if (step % 4 == 3)
            pull_in_batches(station, station == a ? b : a, random);
        if (step % 40 == 39)
            qc_rig_assert_sound(station);
    }
    merge(a, b);
    merge(b, a);
    g_autofree char *at_a = counts_of(a), *at_b = counts_of(b);
    g_assert_cmpstr(at_a, ==, at_b);
}

static void test_one_rejection_counts_once(void)
{
    g_autoptr(QcStation) a = new_station(WITH_MES);
    qc_rig_open(a, "L", 2, QC_MODE_INCOMING);
    g_autoptr(QcStation) b = copy_of(a, "");
    qc_rig_finish(a, "L", 1, 0);
    qc_rig_finish(b, "L", 2, 0);
    g_autofree char *before = counts_of(a);
    merge(a, b);
    g_autofree char *after = counts_of(a);
    g_assert_cmpstr(after, ==, before);
    qc_rig_open(a, "next", 2, QC_MODE_INCOMING);
    g_autoptr(QcLot) next = qc_rig_lot(a, "next");
    g_assert_cmpint(next->classes[0].plan.severity, ==, QC_SEVERITY_NORMAL);
    qc_assert_works(
        qc_mes_enqueue_backfill(qc_station_db(a), qc_station_settings(a)->mes, NULL, NULL, &error));
    g_autoptr(GPtrArray) verdicts = strings_of(a, "SELECT key FROM outbox WHERE kind = 'lot'");
    g_assert_cmpuint(verdicts->len, ==, 1);
    qc_rig_assert_sound(a);
}

static void test_moved_record_is_noticed(void)
{
    g_autoptr(QcStation) a = new_station("");
    qc_rig_open(a, "L", 2, QC_MODE_INCOMING);
    qc_rig_test(a, "L", "alpha", QC_VERDICT_FAIL);
    qc_rig_test(a, "L", "alpha", QC_VERDICT_PASS);
    for (const char *const *table = qc_chain_kind("results")->tables;; table++) {
        g_autofree char *sql = g_strdup_printf("UPDATE %s SET entry = 99 WHERE entry = (SELECT "
                                               "min(entry) FROM links WHERE kind = 'results')",
                                               *table ? *table : "links");
        qc_assert_works(qc_db_run(qc_station_db(a), &error, sql));
        if (!*table)
            break;
    }
    g_autofree char *problem = qc_rig_problem(qc_station_db(a));
    g_assert_nonnull(strstr(problem, "out of its order"));
}

static void assert_decision(QcStation *station, QcDecision decision, guint held_count)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_autoptr(GPtrArray) held = qc_approvals_waiting(station, NULL);
    g_assert_cmpint(lot->decision, ==, decision);
    g_assert_cmpuint(held->len, ==, held_count);
    qc_assert_works(qc_mes_enqueue_backfill(qc_station_db(station),
                                            qc_station_settings(station)->mes, NULL, NULL, &error));
    g_autoptr(GPtrArray) sent =
        strings_of(station, "SELECT key FROM outbox WHERE kind = 'decision'");
    g_assert_cmpint(sent->len > 0, ==, decision != QC_DECISION_NONE);
    qc_rig_assert_sound(station);
}

static void test_decisions_need_the_role(void)
{
    g_autoptr(QcStation) line = new_station(WITH_MES);
    qc_assert_works(qc_account_add(line, "Sam", QC_ROLE_SUPERVISOR, NULL, "1111", &error));
    qc_rig_open(line, "L", 2, QC_MODE_INCOMING);
    const char *failure = qc_rig_test(line, "L", "alpha", QC_VERDICT_FAIL);
    qc_lot_free(qc_lot_close(line, "L", NULL, NULL));

    g_autoptr(QcStation) scratch = new_station("");
    merge(scratch, line);
    qc_assert_works(qc_lot_decide(scratch, "L", QC_DECISION_CONCESSION, "hurry", &error));
    qc_assert_works(qc_unit_void(scratch, failure, "hurry", &error));
    g_autoptr(QcStation) office = new_station("[station]\nname = office\n");
    qc_assert_works(qc_account_add(office, "Sam", QC_ROLE_SUPERVISOR, NULL, "2222", &error));
    merge(office, line);
    qc_assert_works(qc_lot_decide(office, "L", QC_DECISION_SORT, "a namesake", &error));
    merge(line, scratch);
    merge(line, office);
    assert_decision(line, QC_DECISION_NONE, 3);
    g_autoptr(QcLot) lot = qc_rig_lot(line, "L");
    g_assert_cmpuint(lot->voids, ==, 0);

    g_autoptr(GPtrArray) held = qc_approvals_waiting(line, NULL);
    const char *ids[] = { ((QcHeldRecord *)held->pdata[0])->id,
                          ((QcHeldRecord *)held->pdata[1])->id, NULL };
    g_autoptr(QcStation) nobody = qc_rig_station_at(qc_station_path(line), WITH_MES);
    qc_assert_fails(qc_approve_records(nobody, ids, "fine", &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_approve_records(line, ids, "fine", &error));
    assert_decision(line, QC_DECISION_CONCESSION, 1);
    qc_assert_works(qc_approve_station(line, "office", "our own", &error));
    qc_assert_works(qc_lot_decide(office, "L", QC_DECISION_RETURN, "later", &error));
    merge(line, office);
    assert_decision(line, QC_DECISION_RETURN, 0);

    /* A backup has the station's own accounts. */
    g_autoptr(QcStation) copy = copy_of(line, WITH_MES);
    qc_station_copy_user(copy, line);
    qc_assert_works(qc_lot_decide(copy, "L", QC_DECISION_SORT, "in the copy", &error));
    merge(line, copy);
    assert_decision(line, QC_DECISION_SORT, 0);
}

static void test_bad_bytes_are_refused(void)
{
    g_autoptr(QcStation) from = new_station("");
    g_autoptr(QcStation) into = new_station("");
    QcDb *db = qc_station_db(into);
    qc_rig_open(from, "L", 2, QC_MODE_INCOMING);
    g_autoptr(GPtrArray) origins = strings_of(from, "SELECT origin FROM chains");
    g_autoptr(GPtrArray) records =
        qc_db_chain_export(qc_station_db(from), origins->pdata[0], 0, 2, NULL);
    gboolean added = FALSE;
    qc_assert_fails(qc_db_merge_record(db, records->pdata[1], &added, &error), QC_ERROR_REFUSED);
    /* A changed byte either makes no record, or one that the next does not follow. */
    for (gsize at = 0, size = g_bytes_get_size(records->pdata[0]); at < size; at++) {
        guint8 *bytes = g_memdup2(g_bytes_get_data(records->pdata[0], NULL), size);
        bytes[at] ^= 1 << at % 8;
        g_autoptr(GBytes) changed = g_bytes_new_take(bytes, size);
        G_GNUC_UNUSED g_autoptr(QcTransaction) undone = qc_db_begin(db, NULL);
        g_assert_false(qc_db_merge_record(db, changed, &added, NULL) &&
                       qc_db_merge_record(db, records->pdata[1], &added, NULL));
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/merge/any-order", test_any_order);
    g_test_add_func("/merge/long-lot-grows", test_long_lot_grows);
    g_test_add_func("/merge/one-rejection-counts-once", test_one_rejection_counts_once);
    g_test_add_func("/merge/moved-record-is-noticed", test_moved_record_is_noticed);
    g_test_add_func("/merge/decisions-need-the-role", test_decisions_need_the_role);
    g_test_add_func("/merge/bad-bytes-are-refused", test_bad_bytes_are_refused);
    return g_test_run();
}
