/* Searches among more lots than are taken from an index as a matter of course. */
#include "db/core/connection.h"
#include "station/db_admin.h"
#include "station/lots/lot_corrections.h"
#include "station/records.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

#define LONG_START "a-name-that-starts-alike-for-over-32-letters-"

static void add_lot(QcStation *station, guint number, gboolean old)
{
    const char *starts[] = { old ? "PO2025-" : "po2026-", "批次", LONG_START };
    g_autofree char *name =
        g_strdup_printf("%s%04u", starts[number % 7 < 2 ? number % 7 + 1 : 0], number);
    g_autofree char *order = g_strdup_printf("Order %u%%", number / 3);
    QcLotRequest request = { .name = name,
                             .module = QC_RIG_MODULE,
                             .size = 2,
                             .mode = QC_MODE_PRODUCTION,
                             .supplier = number == 5 ? "试用"
                                         : old       ? "Former"
                                                     : "Newer",
                             .references = { number % 2 ? order : NULL } };
    g_autoptr(QcLot) lot = NULL;
    g_autoptr(QcLot) ended = NULL;
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
    if (number == 4) {
        qc_assert_works(ended = qc_lot_cancel(station, name, "mistyped", &error));
        return;
    }
    for (guint i = 0; i < 2; i++) {
        g_autofree char *serial = g_strdup_printf("%c%05u", 'A' + i, number * 7919 % 1000);
        qc_rig_test(station, name, serial, QC_VERDICT_PASS);
    }
    if (number > 8)
        qc_assert_works(ended = qc_lot_close(station, name, NULL, &error));
}

static void add_lots(QcStation *station, guint first, guint count, gboolean old)
{
    g_autoptr(QcTransaction) one_sync = qc_db_begin(qc_station_db(station), NULL);
    for (guint number = first; number < first + count; number++)
        add_lot(station, number, old);
    qc_assert_works(qc_transaction_commit(one_sync, &error));
}

static const QcSearch searches[] = {
    { .lot = "0" },
    { .lot = "2025-" },
    { .lot = "PO2026" },
    { .lot = "po2025-0010" },
    { .lot = "2025-9" },
    { .lot = "批" },
    { .lot = "次00" },
    { .lot = LONG_START "0008" },
    { .lot = "order 1" },
    { .lot = "3%" },
    { .lot = "_" },
    { .supplier = "FORM" },
    { .supplier = "er" },
    { .supplier = "试" },
    { .supplier = "z" },
    { .lot = "批", .supplier = "former" },
    { .lot = "2026", .supplier = "former" },
    { .lot = "2025-", .serial = "A" },
    { .lot = "001", .serial = "B" },
    { .supplier = "er", .serial = "A001" },
    { .supplier = "z", .serial = "A" },
    { .lot = "2025", .open_only = TRUE },
    { .cancelled = TRUE },
};

/* What a search means, with no regard for speed. */
#define MATCHES                                                                                    \
    "instr(lower(l.name || char(10) || coalesce((SELECT group_concat(value, char(10)) FROM "       \
    "lot_references WHERE entry = l.entry), '')), lower(coalesce(?1, ''))) AND "                   \
    "instr(lower(supplier), lower(coalesce(?2, '')))"

static GPtrArray *expect(QcDb *db, const QcSearch *search, gboolean lots)
{
    g_autoptr(QcStatement) rows =
        lots ? qc_db_query(db,
                           "SELECT id FROM lots l JOIN lot_tallies ON lot_id = id WHERE " MATCHES
                           " AND (NOT ?3 OR state = 'open') AND ?4 = (id IN (SELECT id FROM "
                           "cancelled_lots)) AND time_us >= ?5 AND (NOT ?6 OR time_us < ?6) "
                           "ORDER BY entry DESC",
                           search->lot, search->supplier, search->open_only, search->cancelled,
                           search->from_us, search->until_us)
             : qc_db_query(db,
                           "SELECT r.id FROM lots l JOIN results r ON lot_id = l.id WHERE " MATCHES
                           " AND instr(serial, coalesce(?3, '')) = 1 ORDER BY iif(?3 IS NULL, "
                           "-l.entry, serial), iif(?3 IS NULL, -r.entry, r.entry)",
                           search->lot, search->supplier, search->serial);
    GPtrArray *ids = NULL;
    qc_assert_works(ids = qc_statement_strings(rows, &error));
    return ids;
}

static void assert_pages(QcStation *station, const QcSearch *search, gboolean lots)
{
    g_autoptr(GPtrArray) expected = expect(qc_station_db(station), search, lots);
    gint64 cursor = 0;
    guint seen = 0;
    for (guint size = 17; size == 17;) {
        g_autoptr(GPtrArray) page = NULL;
        qc_assert_works(page = (lots ? qc_search_lots : qc_search_results)(station, search, &cursor,
                                                                           17, &error));
        size = page->len;
        g_assert_cmpuint(seen + size, <=, expected->len);
        for (guint i = 0; i < size; i++)
            g_assert_cmpstr(lots ? ((QcLot *)page->pdata[i])->id
                                 : ((QcStoredRecord *)page->pdata[i])->record->id,
                            ==, expected->pdata[seen++]);
    }
    g_assert_cmpuint(seen, ==, expected->len);
}

/* The merge puts the older lots first, and so gives the newer ones other entries. */
static void test_pages_hold_all_that_matches(void)
{
    g_autoptr(QcStation) earlier = qc_rig_station("earlier.db", "");
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    add_lots(earlier, 0, 110, TRUE);
    gint64 between_us = g_get_real_time();
    add_lots(station, 110, 40, FALSE);
    guint64 added = 0;
    const char *paths[] = { qc_station_path(earlier), NULL };
    qc_assert_works(qc_admin_merge(station, paths, &added, &error));
    for (gsize i = 0; i < G_N_ELEMENTS(searches); i++) {
        if (!searches[i].serial)
            assert_pages(station, &searches[i], TRUE);
        if (!searches[i].cancelled)
            assert_pages(station, &searches[i], FALSE);
    }
    assert_pages(station, &(QcSearch){ .from_us = between_us }, TRUE);
    assert_pages(station, &(QcSearch){ .lot = "0", .until_us = between_us }, TRUE);
}

static int count_step(void *steps)
{
    ++*(guint *)steps;
    return 0;
}

/* Of SQLite's virtual machine, for the first page. */
static guint steps_of(QcStation *station, const QcSearch *search)
{
    guint steps = 0;
    for (guint round = 0; round < 2; round++) {
        gint64 cursor = 0;
        steps = 0;
        sqlite3_progress_handler(qc_station_db(station)->handle, 1, count_step, &steps);
        g_ptr_array_unref((search->serial ? qc_search_results : qc_search_lots)(station, search,
                                                                                &cursor, 5, NULL));
        sqlite3_progress_handler(qc_station_db(station)->handle, 0, NULL, NULL);
    }
    return steps;
}

static void test_other_lots_are_not_read(void)
{
    static const QcSearch old_ones[] = {
        { .lot = "2025-" },    { .lot = "PO2025-0010" },
        { .lot = "2025-9" },   { .supplier = "z" },
        { .supplier = "试" },  { .supplier = "former" },
        { .open_only = TRUE }, { .cancelled = TRUE },
        { .until_us = 1 },     { .lot = "2025-9", .serial = "A" },
    };
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    guint before[G_N_ELEMENTS(old_ones)];
    add_lots(station, 0, 100, TRUE);
    add_lots(station, 100, 30, FALSE);
    for (gsize i = 0; i < G_N_ELEMENTS(old_ones); i++)
        before[i] = steps_of(station, &old_ones[i]);
    add_lots(station, 130, 70, FALSE);
    for (gsize i = 0; i < G_N_ELEMENTS(old_ones); i++)
        g_assert_cmpuint(steps_of(station, &old_ones[i]), <, before[i] + 70);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/search/pages-hold-all-that-matches", test_pages_hold_all_that_matches);
    g_test_add_func("/search/other-lots-are-not-read", test_other_lots_are_not_read);
    return g_test_run();
}
