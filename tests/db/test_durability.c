/* OLEDQC_KILLS=1000 makes the full run. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "db/core/statement.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

#define ID_SIZE 36
#define NOBODY 65534
#define WITH_MES "[mes]\nurl = http://127.0.0.1:9/\nallow_simulated = yes\n"

static gint64 count(QcStation *station, const char *sql)
{
    gint64 value = 0;
    qc_assert_works(qc_db_get_int(qc_station_db(station), &value, &error, sql));
    return value;
}

static char *database_with_lot(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", WITH_MES);
    qc_rig_open(station, "L", 1000000, QC_MODE_PRODUCTION);
    return g_strdup(qc_db_path(qc_station_db(station)));
}

static void assert_whole(QcStation *station)
{
    gint64 results = count(station, "SELECT count(*) FROM results");
    g_autoptr(QcLot) lot = qc_rig_lot(station, "L");
    g_assert_cmpint(lot->units, ==, results);
    g_assert_cmpint(count(station, "SELECT count(*) FROM measurements"), ==, 10 * results);
    g_assert_cmpint(count(station, "SELECT count(*) FROM attachments"), ==, results);
    g_assert_cmpint(count(station, "SELECT count(*) FROM outbox"), ==, results);
    qc_rig_assert_sound(station);
}

static pid_t fork_child(void)
{
    guint32 seed = g_random_int();
    pid_t child = fork();
    g_assert_cmpint(child, >=, 0);
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        /* Otherwise parent and child would go on to make the same UUIDs. */
        g_random_set_seed(seed);
    }
    return child;
}

/* Stores units, and "shows" each verdict by writing its id to @screen. */
static pid_t start_writer(const char *path, int screen, guint units)
{
    pid_t child = fork_child();
    if (child > 0)
        return child;
    QcStation *station = qc_rig_station_at(path, WITH_MES);
    for (guint i = 0; i < units; i++) {
        g_autofree char *serial = NULL;
        qc_assert_works(serial = qc_unit_next_serial(station, "L", &error));
        const char *id = qc_rig_test(station, "L", serial, QC_VERDICT_PASS);
        g_assert_true(screen < 0 || write(screen, id, ID_SIZE) == ID_SIZE);
    }
    _exit(0);
}

static void wait_for_success(pid_t child)
{
    int status = -1;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_cmpint(status, ==, 0);
}

static gboolean read_shown(int screen, GPtrArray *shown)
{
    char id[ID_SIZE];
    if (read(screen, id, sizeof id) != sizeof id)
        return FALSE;
    g_ptr_array_add(shown, g_strndup(id, sizeof id));
    return TRUE;
}

static void test_kills_lose_no_shown_verdict(void)
{
    const char *asked = g_getenv("OLEDQC_KILLS");
    guint kills = asked ? (guint)g_ascii_strtoull(asked, NULL, 10) : 40;
    g_autofree char *path = database_with_lot();
    g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GRand) random = g_rand_new_with_seed(8);
    for (guint i = 0; i < kills; i++) {
        int screen[2];
        int status = 0;
        g_assert_cmpint(pipe(screen), ==, 0);
        pid_t child = start_writer(path, screen[1], G_MAXUINT);
        close(screen[1]);
        /* One kill in four falls in the start, and so in the recovery from the last one. */
        if (i % 4 != 0)
            g_assert_true(read_shown(screen[0], shown));
        g_usleep(g_rand_int_range(random, 0, 8000));
        kill(child, SIGKILL);
        waitpid(child, &status, 0);
        g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        while (read_shown(screen[0], shown))
            continue;
        close(screen[0]);
    }
    g_autoptr(QcStation) station = qc_rig_station_at(path, "");
    for (guint i = 0; i < shown->len; i++) {
        g_autoptr(QcStoredRecord) result = NULL;
        qc_assert_works(result =
                            qc_db_result_load(qc_station_db(station), shown->pdata[i], 0, &error));
    }
    assert_whole(station);
    g_test_message("%u kills, %u verdicts shown, %u stored", kills, shown->len,
                   (guint)count(station, "SELECT count(*) FROM results"));
}

static void test_two_processes_write_at_once(void)
{
    g_autofree char *path = database_with_lot();
    pid_t first = start_writer(path, -1, 40);
    pid_t second = start_writer(path, -1, 40);
    wait_for_success(first);
    wait_for_success(second);
    g_autoptr(QcStation) station = qc_rig_station_at(path, "");
    g_assert_cmpint(count(station, "SELECT count(DISTINCT serial) FROM results"), ==, 80);
    assert_whole(station);
}

static void test_processes_create_one_database(void)
{
    g_autofree char *path = qc_test_scratch_file("new.db", NULL);
    pid_t children[6];
    for (guint i = 0; i < G_N_ELEMENTS(children); i++)
        children[i] = start_writer(path, -1, 0);
    for (guint i = 0; i < G_N_ELEMENTS(children); i++)
        wait_for_success(children[i]);
}

/* Returns the error's message, after checking that the failed unit left nothing behind. */
static char *store_until_refused(QcStation *station)
{
    gint64 stored = count(station, "SELECT count(*) FROM results");
    g_autoptr(GError) error = NULL;
    for (guint i = 0; i < 1000 && !error; i++) {
        g_autofree char *serial = g_uuid_string_random();
        g_autoptr(QcRecord) record = qc_rig_record(serial, QC_VERDICT_PASS);
        stored += qc_unit_store(station, "L", record, NULL, &error);
    }
    g_assert_error(error, QC_ERROR, QC_ERROR_STORAGE);
    g_assert_cmpint(count(station, "SELECT count(*) FROM results"), ==, stored);
    return g_strdup(error->message);
}

static void test_a_full_database(void)
{
    g_autofree char *path = database_with_lot();
    g_autoptr(QcStation) station = qc_rig_station_at(path, WITH_MES);
    for (gint64 room = 0; room < 12; room++) {
        g_autofree char *limit = g_strdup_printf("PRAGMA max_page_count = %" G_GINT64_FORMAT,
                                                 count(station, "PRAGMA page_count") + room);
        count(station, limit);
        g_autofree char *message = store_until_refused(station);
        g_assert_nonnull(strstr(message, "free some disk space"));
    }
    count(station, "PRAGMA max_page_count = 1000000");
    qc_rig_test(station, "L", "after", QC_VERDICT_PASS);
    assert_whole(station);
}

static void test_a_write_cut_short(void)
{
    g_autofree char *path = database_with_lot();
    pid_t child = fork_child();
    if (child == 0) {
        QcStation *station = qc_rig_station_at(path, WITH_MES);
        signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 500001, 500001 });
        _exit(strstr(store_until_refused(station), "disk") ? 0 : 1);
    }
    wait_for_success(child);
    g_autoptr(QcStation) station = qc_rig_station_at(path, WITH_MES);
    qc_rig_test(station, "L", "after", QC_VERDICT_PASS);
    assert_whole(station);
}

static void test_a_locked_database(void)
{
    g_autofree char *path = database_with_lot();
    g_autoptr(QcStation) other = qc_rig_station_at(path, "");
    QcTransaction *lock = qc_db_begin(qc_station_db(other), NULL);
    g_autoptr(QcStation) station = qc_rig_station_at(path, WITH_MES);
    qc_db_set_patience(qc_station_db(station), 20);
    g_autofree char *message = store_until_refused(station);
    g_assert_nonnull(strstr(message, "locked"));
    qc_transaction_free(lock);
    qc_rig_test(station, "L", "after", QC_VERDICT_PASS);
    assert_whole(station);
}

static void test_a_read_only_database(void)
{
    g_autofree char *folder = g_dir_make_tmp("oledqc-XXXXXX", NULL);
    g_autofree char *path = g_build_filename(folder, "a.db", NULL);
    QcStation *station = qc_rig_station_at(path, "");
    qc_rig_open(station, "L", 810, QC_MODE_INCOMING);
    qc_station_free(station);
    g_assert_true(g_chmod(path, 0444) == 0 && g_chmod(folder, 0555) == 0);
    pid_t child = fork_child();
    if (child == 0) {
        /* File modes do not bind root. */
        g_assert_true(geteuid() != 0 || setuid(NOBODY) == 0);
        station = qc_rig_station_at(path, "");
        qc_assert_fails(qc_unit_check(station, "L", "A", NULL, NULL, &error), QC_ERROR_STORAGE);
        qc_rig_assert_sound(station);
        _exit(strstr(store_until_refused(station), "read-only") ? 0 : 1);
    }
    wait_for_success(child);
    g_assert_true(g_chmod(folder, 0700) == 0 && g_remove(path) == 0 && g_rmdir(folder) == 0);
}

static void test_a_clock_set_back(void)
{
    g_autofree char *path = database_with_lot();
    g_autoptr(QcStation) station = qc_rig_station_at(path, WITH_MES);
    qc_rig_test(station, "L", "A", QC_VERDICT_FAIL);
    g_autoptr(QcRecord) retest = qc_rig_record("A", QC_VERDICT_PASS);
    retest->time_us -= 400 * G_TIME_SPAN_DAY;
    g_auto(QcUnitReceipt) receipt = { 0 };
    qc_assert_works(qc_unit_store(station, "L", retest, &receipt, &error));
    g_assert_true(receipt.retest && receipt.lot->first_passes == 0);
    qc_rig_assert_sound(station);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/durability/kills", test_kills_lose_no_shown_verdict);
    g_test_add_func("/durability/two-processes", test_two_processes_write_at_once);
    g_test_add_func("/durability/creating-at-once", test_processes_create_one_database);
    g_test_add_func("/durability/full", test_a_full_database);
    g_test_add_func("/durability/write-cut-short", test_a_write_cut_short);
    g_test_add_func("/durability/locked", test_a_locked_database);
    g_test_add_func("/durability/read-only", test_a_read_only_database);
    g_test_add_func("/durability/clock-set-back", test_a_clock_set_back);
    return g_test_run();
}
