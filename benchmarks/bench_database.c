/* Does the station slow down as its database grows?
 *
 *     bench_database FOLDER [UNITS]
 *
 * Fills FOLDER/small.db with 10,000 units and FOLDER/large.db with UNITS (default 1,000,000),
 * unless they are there from an earlier run, of any version. It works on copies, and times each
 * operation on both in turn, so that both meet the same noise. Both sizes get the same treatment:
 *
 * - cached: the operation has just been run, so the kernel holds its pages; SQLite's own cache is
 *   emptied, as it is whenever another connection has written;
 * - from disk: the kernel's cache of the file is emptied too.
 *
 * The floor for a write is a bare SQLite transaction of one row with the same syncing. */
#include <fcntl.h>
#include <glib/gstdio.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "benchmarks/database_fill.h"
#include "db/core/statement.h"
#include "station/inspection/lot_details.h"
#include "station/records.h"
#include "tests/support/lot_rig.h"

#define SMALL 10000
#define ROUNDS 41
#define PAGE_ROWS 30 /* as in the app */

typedef struct {
    QcStation *station;
    guint units;
    int file; /* kept open, since closing it would drop SQLite's locks */
    char *program;
} Subject;

/* One seed gives one lot or serial. */
typedef struct Operation Operation;
struct Operation {
    const char *name;
    void (*run)(const Operation *operation, Subject *subject, guint32 seed);
    QcSearch search;
    guint rows;          /* that the search must find, at either size */
    const char *command; /* OLD stands for an old lot's name, here and in the search */
};

static guint pick(guint32 seed, guint count)
{
    return (seed + 1) * 2654435761u % count;
}

static char *old_lot(const Subject *subject, guint32 seed)
{
    return fill_lot_name(pick(seed, subject->units / FILL_UNITS_A_LOT), subject->units);
}

static char *with_old_lot(const char *text, const Subject *subject, guint32 seed)
{
    g_autofree char *name = old_lot(subject, seed);
    GString *filled = g_string_new(text);
    g_string_replace(filled, "OLD", name, 0);
    return g_string_free(filled, FALSE);
}

static void show_lot(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *name = with_old_lot(operation->search.lot, subject, seed);
    qc_lot_free(qc_rig_lot(subject->station, name));
}

static void show_lot_card(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *name = old_lot(subject, seed);
    g_autoptr(QcLotDetails) details = NULL;
    qc_assert_works(details = qc_lot_details_load(subject->station, name, NULL, &error));
}

static void trace_serial(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *serial = fill_serial(pick(seed, subject->units));
    g_autoptr(GPtrArray) results =
        qc_results_of_serial(subject->station, serial, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, NULL);
    qc_lot_free(qc_rig_lot(subject->station, ((QcStoredRecord *)results->pdata[0])->lot_id));
}

static void search(const Operation *operation, Subject *subject, guint32 seed,
                   __typeof__(qc_search_lots) find)
{
    QcSearch wanted = operation->search;
    g_autofree char *lot = with_old_lot(wanted.lot, subject, seed);
    gint64 cursor = 0;
    wanted.lot = lot;
    g_autoptr(GPtrArray) page = find(subject->station, &wanted, &cursor, PAGE_ROWS, NULL);
    g_assert_cmpuint(page->len, ==, operation->rows);
}

static void search_lots(const Operation *operation, Subject *subject, guint32 seed)
{
    search(operation, subject, seed, qc_search_lots);
}

static void search_units(const Operation *operation, Subject *subject, guint32 seed)
{
    search(operation, subject, seed, qc_search_results);
}

static void run_command(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *line = with_old_lot(operation->command, subject, seed);
    g_auto(GStrv) words = g_strsplit(line, " ", 0);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, subject->program, "--db", qc_station_path(subject->station),
                            NULL);
    g_strv_builder_addv(builder, (const char **)words);
    g_auto(GStrv) command = g_strv_builder_end(builder);
    int status = 0;
    qc_assert_works(g_spawn_sync(NULL, command, NULL, G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL,
                                 NULL, &status, &error));
    g_assert_cmpint(status, ==, 0);
}

static void save_unit(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *serial = g_uuid_string_random();
    g_autoptr(QcRecord) record = qc_rig_record(serial, QC_VERDICT_PASS);
    g_auto(QcUnitReceipt) receipt = { 0 };
    QcStation *station = subject->station;
    qc_assert_works(qc_unit_check(station, FILL_PRODUCTION_LOT, serial, NULL, NULL, &error));
    qc_assert_works(qc_unit_store(station, FILL_PRODUCTION_LOT, record, &receipt, &error));
}

static void open_new_lot(const Operation *operation, Subject *subject, guint32 seed)
{
    g_autofree char *name = g_strdup_printf("PO2027-%05u", seed);
    qc_rig_open(subject->station, name, 810, QC_MODE_INCOMING);
}

static void write_one_row(const Operation *operation, Subject *subject, guint32 seed)
{
    qc_assert_works(qc_db_run(qc_station_db(subject->station), &error,
                              "INSERT INTO serial_counters VALUES (hex(randomblob(8)), 1)"));
}

static const Operation reads[] = {
    { "show an old lot", show_lot, { .lot = "OLD" } },
    { "show the production lot", show_lot, { .lot = FILL_PRODUCTION_LOT } },
    { "the app's card of an old lot", show_lot_card },
    { "trace a serial", trace_serial },
    { "lots: no match", search_lots, { .lot = "2025-9" }, 0 },
    { "lots: a whole name", search_lots, { .lot = "OLD" }, 1 },
    { "lots: one rare letter", search_lots, { .lot = "X" }, 2 },
    { "lots: two Chinese letters", search_lots, { .lot = "返修" }, 2 },
    { "lots: one common digit", search_lots, { .lot = "0" }, PAGE_ROWS },
    { "lots: many, all old", search_lots, { .lot = "2025-" }, PAGE_ROWS },
    { "lots: no such supplier", search_lots, { .supplier = "zq" }, 0 },
    { "lots: a rare supplier", search_lots, { .supplier = "试" }, 2 },
    { "lots: former suppliers", search_lots, { .supplier = "former" }, PAGE_ROWS },
    { "lots: the open ones", search_lots, { .open_only = TRUE }, 1 },
    { "units: no such lot", search_units, { .lot = "2025-9" }, 0 },
    { "units: one common digit", search_units, { .lot = "0" }, PAGE_ROWS },
    { "units: many lots, all old", search_units, { .lot = "2025-" }, PAGE_ROWS },
    { "units: former suppliers", search_units, { .supplier = "former" }, PAGE_ROWS },
    { "units: no such serial", search_units, { .serial = "7Z" }, 0 },
    { "units: a serial's letter", search_units, { .serial = "A" }, PAGE_ROWS },
    { "units: that, in no such lot", search_units, { .lot = "2025-9", .serial = "A" }, 0 },
    { "oledqc lot show", run_command, .command = "lot show OLD" },
    { "oledqc lot list --find", run_command, .command = "lot list --find OLD" },
    { "oledqc lot list --supplier", run_command, .command = "lot list --supplier trial" },
};

static const Operation writes[] = {
    { "floor: one synced row", write_one_row },
    { "check and save a unit", save_unit },
    { "open a new lot", open_new_lot },
};

static Subject prepare(const char *folder, const char *name, guint units, const char *benchmark)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *copy = g_strconcat(path, ".copy", NULL);
    g_autofree char *build = g_path_get_dirname(benchmark);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        fill_database(path, units);
    malloc_trim(0); /* so that the fill's large cache does not hide later growth */
    qc_assert_works(qc_db_backup(path, copy, &error));
    qc_station_free(qc_rig_station_at(copy, "")); /* which migrates it */
    GStatBuf status;
    g_assert_cmpint(g_stat(copy, &status), ==, 0);
    printf("%u units: %.0f bytes each, with 10 measurements, 7 steps and a 128-byte attachment\n",
           units, (double)status.st_size / units);
    return (Subject){ qc_rig_station_at(copy, ""), units, open(copy, O_RDONLY | O_CLOEXEC),
                      g_build_filename(build, "..", "oledqc", NULL) };
}

/* With the backups of their migrations. */
static void remove_copies(const char *folder)
{
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_str_has_prefix(name, "small.db.copy") || g_str_has_prefix(name, "large.db.copy"))
            g_remove(path);
    }
}

typedef enum { CACHED, FROM_DISK, UNTREATED } Treatment;

static void treat(Treatment treatment, const Operation *operation, Subject *subject, guint32 seed)
{
    if (treatment == CACHED)
        operation->run(operation, subject, seed);
    if (treatment != UNTREATED)
        qc_assert_works(qc_db_run(qc_station_db(subject->station), &error, "PRAGMA shrink_memory"));
    if (treatment == FROM_DISK)
        g_assert_cmpint(posix_fadvise(subject->file, 0, 0, POSIX_FADV_DONTNEED), ==, 0);
}

static double wall_ms(void)
{
    return (double)g_get_monotonic_time() / 1e3;
}

/* With that of the commands that have ended. */
static double cpu_ms(void)
{
    struct timespec own;
    struct rusage ended;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &own);
    getrusage(RUSAGE_CHILDREN, &ended);
    return (double)(own.tv_sec + ended.ru_utime.tv_sec + ended.ru_stime.tv_sec) * 1e3 +
           (double)(ended.ru_utime.tv_usec + ended.ru_stime.tv_usec) / 1e3 +
           (double)own.tv_nsec / 1e6;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const Operation *operation, Treatment treatment, Subject subjects[2])
{
    double times[2][2][ROUNDS];
    for (guint round = 0; round < ROUNDS; round++) {
        for (guint s = 0; s < 2; s++) {
            treat(treatment, operation, &subjects[s], round);
            double wall = wall_ms(), cpu = cpu_ms();
            operation->run(operation, &subjects[s], round);
            times[1][s][round] = cpu_ms() - cpu;
            times[0][s][round] = wall_ms() - wall;
        }
    }
    printf("%-30s", operation->name);
    for (guint c = 0; c < 2; c++) {
        for (guint s = 0; s < 2; s++)
            qsort(times[c][s], ROUNDS, sizeof(double), compare);
        double small = times[c][0][ROUNDS / 2];
        double large = times[c][1][ROUNDS / 2];
        printf("%11.3f %7.3f %6.2f", small, large, large / small);
    }
    printf("\n");
}

static void measure_all(const char *title, const Operation *operations, gsize count,
                        Treatment treatment, Subject subjects[2])
{
    printf("\n%-30s%26s%26s\n", title, "wall: small   large  ratio", "CPU: small   large  ratio");
    for (gsize i = 0; i < count; i++)
        measure(&operations[i], treatment, subjects);
}

static double resident_mib(void)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents("/proc/self/statm", &text, NULL, NULL))
        return 0;
    return g_ascii_strtod(strchr(text, ' '), NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
}

static void measure_memory(Subject *subject)
{
    for (guint i = 1; i <= SMALL; i++) {
        save_unit(NULL, subject, i);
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
    remove_copies(argv[1]);
    Subject subjects[] = { prepare(argv[1], "small.db", SMALL, argv[0]),
                           prepare(argv[1], "large.db", (guint)units, argv[0]) };
    measure_all("median ms, cached", reads, G_N_ELEMENTS(reads), CACHED, subjects);
    measure_all("median ms, from disk", reads, G_N_ELEMENTS(reads), FROM_DISK, subjects);
    measure_all("median ms, as it comes", writes, G_N_ELEMENTS(writes), UNTREATED, subjects);
    measure_memory(&subjects[1]);
    for (guint s = 0; s < 2; s++) {
        qc_station_free(subjects[s].station);
        close(subjects[s].file);
        g_free(subjects[s].program);
    }
    remove_copies(argv[1]);
    return 0;
}
