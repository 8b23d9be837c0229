/* Does the station slow down as its database grows?
 *
 *     bench_database FOLDER [UNITS]
 *
 * Fills one database with 10,000 units and one with UNITS (default 1,000,000) as real, chained
 * records, then times each operation on both in turn, so that both meet the same noise. Half of
 * the units lie in one production lot, and half in lots of 100 whose samples are 20 and 13. The
 * floor for a write is a bare SQLite transaction of one row with the same syncing. */
#include <glib/gstdio.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "db/core/statement.h"
#include "db/lots/store.h"
#include "db/results/search.h"
#include "tests/support/lot_rig.h"

#define SMALL 10000
#define LOT_SIZE 100
#define BATCH 50000
#define ROUNDS 301

typedef struct {
    QcStation *station;
    guint units;
    GRand *random;
} Subject;

static double resident_mib(void)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents("/proc/self/statm", &text, NULL, NULL))
        return 0;
    return g_ascii_strtod(strchr(text, ' '), NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
}

/* Scattered, as the serials of many suppliers are. */
static char *serial_of(guint number)
{
    return g_strdup_printf("%08X", number * 2654435761u);
}

/* The same rows and links as qc_unit_store() writes, without its checks, which would double the
 * time of filling. */
static void add_results(QcStation *station, const char *name, QcResultKind kind, guint first,
                        guint count)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    for (guint i = first; i < first + count; i++) {
        g_autofree char *serial = serial_of(i);
        g_autoptr(QcRecord) record =
            qc_rig_record(serial, i % LOT_SIZE == 99 ? QC_VERDICT_FAIL : QC_VERDICT_PASS);
        record->station = g_strdup("station-1");
        record->operator_name = g_strdup("operator-1");
        if (kind == QC_KIND_COSMETIC) {
            g_array_set_size(record->measurements, 0);
            g_array_set_size(record->steps, 0);
            g_array_set_size(record->attachments, 0);
        }
        QcStoredRecord result = { .kind = kind, .record = record, .lot_id = lot->id };
        qc_assert_works(qc_db_result_add(qc_station_db(station), &result, &error));
    }
}

static void add_sampled_lot(QcStation *station, guint first)
{
    g_autofree char *name = g_strdup_printf("L%u", first / (2 * LOT_SIZE));
    g_autoptr(QcLot) lot = NULL;
    qc_rig_open(station, name, LOT_SIZE, QC_MODE_INCOMING);
    add_results(station, name, QC_KIND_TEST, first, LOT_SIZE);
    add_results(station, name, QC_KIND_COSMETIC, first, 13);
    qc_assert_works(lot = qc_lot_close(station, name, NULL, &error));
}

static Subject fill(const char *folder, const char *name, guint units)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        g_error("%s exists", path);
    QcStation *station = qc_rig_station_at(path, "");
    qc_rig_open(station, "line", QC_MAX_LOT_SIZE, QC_MODE_PRODUCTION);
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "PRAGMA cache_size = -300000"));
    for (guint done = 0; done < units;) {
        g_autoptr(QcTransaction) batch = qc_db_begin(qc_station_db(station), NULL);
        for (guint end = MIN(done + BATCH, units); done < end; done += 2 * LOT_SIZE) {
            add_sampled_lot(station, done);
            add_results(station, "line", QC_KIND_TEST, done + LOT_SIZE, LOT_SIZE);
        }
        qc_assert_works(qc_transaction_commit(batch, &error));
        g_printerr("%s: %u of %u\n", name, done, units);
    }
    qc_station_free(station);
    malloc_trim(0); /* so that the large cache does not hide later growth */
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    printf("%u units: %.0f bytes each, with 10 measurements, 7 steps and a 128-byte attachment\n",
           units, (double)status.st_size / units);
    return (Subject){ qc_rig_station_at(path, ""), units, g_rand_new_with_seed(1) };
}

static void save_unit(Subject *subject)
{
    g_autofree char *serial = g_strdup_printf("N%08X", g_rand_int(subject->random));
    g_autoptr(QcRecord) record = qc_rig_record(serial, QC_VERDICT_PASS);
    g_auto(QcUnitReceipt) receipt = { 0 };
    qc_assert_works(qc_unit_check(subject->station, "line", serial, NULL, NULL, &error));
    qc_assert_works(qc_unit_store(subject->station, "line", record, &receipt, &error));
}

static void open_new_lot(Subject *subject)
{
    g_autofree char *name = g_uuid_string_random();
    qc_rig_open(subject->station, name, 810, QC_MODE_INCOMING);
}

static void show_stored_lot(Subject *subject)
{
    int number = g_rand_int_range(subject->random, 0, (int)subject->units / (2 * LOT_SIZE));
    g_autofree char *name = g_strdup_printf("L%d", number);
    qc_lot_free(qc_rig_lot(subject->station, name));
}

static void trace_serial(Subject *subject)
{
    guint number = (guint)g_rand_int_range(subject->random, 0, (int)subject->units);
    g_autofree char *serial = serial_of(number);
    g_autoptr(GPtrArray) results = qc_db_results_of_serial(
        qc_station_db(subject->station), serial, NULL, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, NULL);
    qc_lot_free(qc_rig_lot(subject->station, ((QcStoredRecord *)results->pdata[0])->lot_id));
}

static void search_page(Subject *subject)
{
    gint64 cursor = 0;
    g_autoptr(GPtrArray) page = qc_db_search_results(
        qc_station_db(subject->station), &(QcSearch){ .lot = "line" }, &cursor, 50, NULL);
    g_assert_cmpuint(page->len, ==, 50);
}

static void write_one_row(Subject *subject)
{
    qc_assert_works(qc_db_run(qc_station_db(subject->station), &error,
                              "INSERT INTO serial_counters VALUES (hex(randomblob(8)), 1)"));
}

static double clock_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const char *name, void (*operation)(Subject *), Subject subjects[2])
{
    static const clockid_t clocks[] = { CLOCK_MONOTONIC, CLOCK_PROCESS_CPUTIME_ID };
    double times[2][2][ROUNDS];
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint s = 0; s < 2; s++) {
            double start[] = { clock_ms(clocks[0]), clock_ms(clocks[1]) };
            operation(&subjects[s]);
            for (guint c = 0; c < 2; c++)
                times[c][s][round] = clock_ms(clocks[c]) - start[c];
        }
    }
    printf("%-24s", name);
    for (guint c = 0; c < 2; c++) {
        for (guint s = 0; s < 2; s++)
            qsort(times[c][s], ROUNDS, sizeof(double), compare);
        double small = times[c][0][ROUNDS / 2];
        double large = times[c][1][ROUNDS / 2];
        printf("%11.3f %7.3f %6.2f", small, large, large / small);
    }
    printf("\n");
}

static void measure_memory(Subject *subject)
{
    for (guint i = 1; i <= SMALL; i++) {
        save_unit(subject);
        if (i == 1000 || i == 5000 || i == SMALL)
            printf("resident after saving %5u more units: %.1f MiB\n", i, resident_mib());
    }
}

int main(int argc, char **argv)
{
    guint64 units = 1000000;
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc < 2 || (argc > 2 && !g_ascii_string_to_unsigned(argv[2], 10, SMALL, QC_MAX_LOT_SIZE,
                                                             &units, NULL))) {
        g_printerr("usage: bench_database FOLDER [UNITS, at least %d]\n", SMALL);
        return 2;
    }
    Subject subjects[] = { fill(argv[1], "small.db", SMALL),
                           fill(argv[1], "large.db", (guint)units) };
    printf("%-24s%26s%26s\n", "median ms", "wall: small   large  ratio",
           "CPU: small   large  ratio");
    measure("floor: one synced row", write_one_row, subjects);
    measure("check and save a unit", save_unit, subjects);
    measure("open a new lot", open_new_lot, subjects);
    measure("show a stored lot", show_stored_lot, subjects);
    measure("trace a serial", trace_serial, subjects);
    measure("search, page of 50", search_page, subjects);
    measure_memory(&subjects[1]);
    for (guint s = 0; s < 2; s++) {
        g_autofree char *path = g_strdup(qc_db_path(qc_station_db(subjects[s].station)));
        qc_station_free(subjects[s].station);
        g_rand_free(subjects[s].random);
        g_remove(path);
    }
    return 0;
}
