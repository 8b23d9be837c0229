#include "db/chain/chain.h"
#include "db/chain/documents.h"
#include "db/chain/merge.h"
#include "db/core/connection.h"
#include "db/core/migrate.h"
#include "db/plant/hub_record.h"
#include "db/results/search.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

static gint64 count(QcDb *db, const char *sql)
{
    gint64 value = 0;
    qc_assert_works(qc_db_get_int(db, &value, &error, sql));
    return value;
}

static char *record_json(const QcRecord *record)
{
    QcJson json = { .out = g_string_new(NULL) };
    qc_json_begin_object(&json, NULL);
    qc_record_write_json(record, &json);
    qc_json_end_object(&json);
    return g_string_free(json.out, FALSE);
}

static void test_a_record_reads_back(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a?b #%.db", "");
    QcDb *db = qc_station_db(station);
    g_autoptr(QcRecord) record = qc_rig_record("'); DROP TABLE results; --批", QC_VERDICT_FAIL);
    qc_record_not_run(record, "light", "luminance", "cd/m2", NULL)->typed = TRUE;
    record->room_celsius = 23.1;
    record->marginal = record->visual_only = TRUE;
    record->calibration = g_strdup("valid");
    record->utc_offset_s = -12600;
    record->socket = 3;
    qc_assert_works(qc_unit_store(station, NULL, record, NULL, &error));
    qc_rig_test(station, NULL, "B", QC_VERDICT_PASS);
    g_autoptr(QcStoredRecord) stored = qc_db_result_load(db, record->id, QC_LOAD_ALL, NULL);
    g_autofree char *before = record_json(record);
    g_autofree char *after = record_json(stored->record);
    g_assert_cmpstr(after, ==, before);
    g_assert_cmpstr(stored->record->sequence_text, ==, record->sequence_text);
    g_assert_true(g_bytes_equal(qc_record_find_attachment(stored->record, "luminance_map")->bytes,
                                qc_record_find_attachment(record, "luminance_map")->bytes));
    g_assert_cmpint(count(db, "SELECT count(*) FROM texts"), ==, 2);
    guint64 insertions = 0;
    qc_assert_works(
        qc_db_count_tests(db, record->station, 3, record->time_us, &insertions, &error));
    g_assert_cmpuint(insertions, ==, 1);
    qc_assert_fails(qc_db_run(db, &error, "UPDATE results SET verdict = 'pass'"), QC_ERROR_STORAGE);
    g_assert_cmpint(count(db, "PRAGMA synchronous"), ==, 2);
}

static void test_transactions_nest(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) outer = qc_db_begin(db, NULL);
    qc_assert_works(qc_station_add_document(station, "log", "a", "1", NULL, &error));
    QcTransaction *inner = qc_db_begin(db, NULL);
    qc_assert_works(qc_station_add_document(station, "log", "a", "2", NULL, &error));
    qc_transaction_free(inner);
    qc_assert_works(qc_station_add_document(station, "log", "b", "3", NULL, &error));
    qc_assert_works(qc_transaction_commit(outer, &error));
    g_autoptr(QcDocument) latest = NULL;
    qc_assert_works(qc_db_document_latest(db, "log", "a", TRUE, &latest, &error));
    g_assert_cmpstr(latest->body, ==, "1");
    g_autoptr(GPtrArray) simulated = qc_db_document_list(db, "log", NULL, TRUE, NULL);
    g_autoptr(GPtrArray) real = qc_db_document_list(db, "log", NULL, FALSE, NULL);
    g_assert_true(simulated->len == 2 && real->len == 0);
    qc_rig_assert_sound(station);
}

static char *file_checksum(const char *path)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guint8 *)bytes, size);
}

static void test_migration(void)
{
    g_autofree char *path = qc_test_scratch_file("a.db", NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    QcStation *station = qc_rig_station_at(path, "");
    qc_rig_test(station, NULL, "A", QC_VERDICT_PASS);
    qc_station_free(station);
    g_auto(GStrv) shipped = qc_db_schema_scripts();
    guint version = g_strv_length(shipped);
    g_autofree const char **broken = g_new0(const char *, version + 3);
    g_autofree const char **newer = g_new0(const char *, version + 2);
    for (guint i = 0; i <= version; i++)
        broken[i] = newer[i] = i < version ? shipped[i] : "ALTER TABLE results ADD shift TEXT";
    broken[version + 1] = "NONSENSE";
    qc_assert_fails(qc_db_open_with(path, broken, &error), QC_ERROR_STORAGE);

    QcDb *db = NULL;
    qc_assert_works(db = qc_db_open_with(path, newer, &error));
    g_assert_cmpint(count(db, "PRAGMA user_version"), ==, version + 1);
    g_assert_null(qc_rig_problem(db));
    qc_db_free(db);

    g_autofree char *before = file_checksum(path);
    qc_assert_fails(qc_db_open(path, &error), QC_ERROR_REFUSED);
    g_autofree char *after = file_checksum(path);
    g_assert_cmpstr(after, ==, before);

    guint backups = 0;
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(files));) {
        if (g_str_equal(name, "a.db"))
            continue;
        g_assert_true(g_pattern_match_simple("a.db.v*-*.backup", name));
        g_autofree char *backup_path = g_build_filename(folder, name, NULL);
        g_autoptr(QcDb) backup = qc_db_open_read_only(backup_path, NULL);
        g_assert_cmpint(count(backup, "SELECT count(*) FROM results"), ==, 1);
        backups++;
    }
    g_assert_cmpuint(backups, ==, 2);
}

/* A database with rows in every chained table, on a connection that may change them. */
static void add_placeholder(QcDb *db)
{
    g_autoptr(GBytes) start = g_bytes_new(NULL, 0), hash = qc_text_hash("any");
    QcHubRecord record = { .link = { .origin = "other", .position = 1, .id = "simulated" },
                           .previous = start,
                           .hash = hash };
    g_autoptr(GBytes) bytes = qc_hub_record_placeholder(&record);
    gboolean added = FALSE;
    qc_assert_works(qc_db_merge_record(db, bytes, &added, &error));
}

static QcDb *open_for_tampering(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    g_autoptr(GArray) boxes = qc_lot_boxes_new();
    g_array_append_vals(boxes, &(QcLotBox){ g_strdup("box"), 2 }, 1);
    QcLotRequest request = { .name = "L",
                             .module = QC_RIG_MODULE,
                             .size = 2,
                             .supplier = "S",
                             .references = { "order" },
                             .boxes = boxes };
    g_autoptr(QcLot) lot = NULL;
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
    /* A second chain, as in a restored backup, gives the closing a basis. */
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "UPDATE chains SET home = NULL"));
    qc_assert_works(
        qc_unit_void(station, qc_rig_test(station, "L", "V", QC_VERDICT_FAIL), "why", &error));
    qc_rig_finish(station, "L", 1, 0);
    qc_assert_works(qc_station_add_document(station, "log", "a", "{}", NULL, &error));
    add_placeholder(qc_station_db(station));
    return qc_db_connect(qc_db_path(qc_station_db(station)), SQLITE_OPEN_READWRITE, NULL);
}

static void assert_noticed(QcDb *db, const char *sql, const char *words)
{
    g_autoptr(QcTransaction) undone = qc_db_begin(db, NULL);
    g_assert_nonnull(undone);
    g_test_message("%s", sql);
    qc_assert_works(qc_db_script(db, sql, &error));
    g_autofree char *problem = qc_rig_problem(db);
    if (!problem || !strstr(problem, words))
        g_assert_cmpstr(problem, ==, words);
}

static void test_every_column_is_covered(void)
{
    g_autoptr(QcDb) db = open_for_tampering();
    g_autoptr(QcStatement) columns =
        qc_db_query(db, "SELECT t.name || ' ' || c.name || ' ' || c.type FROM sqlite_schema t, "
                        "pragma_table_info(t.name) c WHERE t.type = 'table' AND c.name != 'entry'");
    g_autoptr(GPtrArray) all = qc_statement_strings(columns, NULL);
    guint tried = 0;
    for (guint i = 0; i < all->len; i++) {
        g_auto(GStrv) words = g_strsplit(all->pdata[i], " ", 3);
        if (!qc_chain_covers(words[0]))
            continue;
        const char *column = words[1];
        g_autofree char *value =
            g_str_equal(words[2], "TEXT")   ? g_strdup_printf("coalesce(%s, '') || 'x'", column)
            : g_str_equal(words[2], "BLOB") ? g_strdup("randomblob(32)")
                                            : g_strdup_printf("coalesce(%s, 0) + 100", column);
        g_autofree char *sql = g_strdup_printf("UPDATE %s SET %s = %s", words[0], column, value);
        assert_noticed(db, sql, " was ");
        tried++;
    }
    g_assert_cmpuint(tried, >, 120);
    g_assert_null(qc_rig_problem(db));
}

static void test_verify_names_the_first(void)
{
    g_autoptr(QcDb) db = open_for_tampering();
    assert_noticed(db, "UPDATE results SET verdict = 'pass' WHERE serial = 'L-0'", "\"L-0\"");
    assert_noticed(db, "UPDATE measurements SET value = value + 1e-17", "\"V\"");
    assert_noticed(db, "DELETE FROM defects WHERE entry > 4", "\"L-0\"");
    assert_noticed(db, "DELETE FROM results WHERE serial = 'L-1'", "), was removed");
    assert_noticed(db, "DELETE FROM voids; DELETE FROM links WHERE kind = 'voids'",
                   "after result \"V\"");
    assert_noticed(
        db, "DELETE FROM documents WHERE kind = 'log'; DELETE FROM links WHERE subject = 'log a'",
        "end of a chain");
    assert_noticed(db,
                   "INSERT INTO voids SELECT 99, 'x', id, 0, '', '', '', 0, 0 FROM results LIMIT 1",
                   "outside the chain");
    assert_noticed(db, "DELETE FROM texts", "profile or sequence");
    assert_noticed(db, "UPDATE lot_tallies SET first_passes = 2", "totals of lot \"L\"");
    assert_noticed(db, "DELETE FROM switching_states", "severity");
    assert_noticed(
        db, "DROP VIEW standing_results; CREATE VIEW standing_results AS SELECT * FROM results",
        "view");
    assert_noticed(db, "DROP TABLE steps", "steps");
}

static void assert_found(QcDb *db, QcSearch search, const char *expected)
{
    for (guint page = 1; page <= 7; page += 3) {
        g_autoptr(GString) found = g_string_new(NULL);
        gint64 cursor = 0;
        for (guint size = page; size == page;) {
            g_autoptr(GPtrArray) results = NULL;
            qc_assert_works(results = qc_db_search_results(db, &search, &cursor, page, &error));
            size = results->len;
            for (guint i = 0; i < size; i++)
                g_string_append_printf(found, "%s ",
                                       ((QcStoredRecord *)results->pdata[i])->record->serial);
        }
        g_assert_cmpstr(g_strchomp(found->str), ==, expected);
    }
}

static void test_search_pages(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    QcDb *db = qc_station_db(station);
    qc_rig_open(station, "One", 9, QC_MODE_INCOMING);
    qc_rig_open(station, "Two%", 9, QC_MODE_INCOMING);
    const char *serials[] = { "A2", "A1", "B1", "A1", "A批", "C" };
    for (guint i = 0; i < G_N_ELEMENTS(serials); i++) {
        g_autoptr(QcRecord) record = qc_rig_record(serials[i], QC_VERDICT_PASS);
        record->time_us = 10 + i / 2;
        qc_assert_works(qc_unit_store(station,
                                      i == 5  ? NULL
                                      : i % 2 ? "Two%"
                                              : "One",
                                      record, NULL, &error));
    }
    assert_found(db, (QcSearch){ 0 }, "C A批 A1 B1 A1 A2");
    assert_found(db, (QcSearch){ .serial = "A" }, "A1 A1 A2 A批");
    assert_found(db, (QcSearch){ .serial = "A", .lot = "one" }, "A2 A批");
    assert_found(db, (QcSearch){ .supplier = "s" }, "A1 A1 A批 B1 A2");
    assert_found(db, (QcSearch){ .lot = "%" }, "A1 A1");
    assert_found(db, (QcSearch){ .from_us = 11, .until_us = 12 }, "A1 B1");
    gint64 cursor = 0;
    g_autoptr(GPtrArray) lots =
        qc_db_search_lots(db, &(QcSearch){ .serial = "B1", .open_only = TRUE }, &cursor, 5, NULL);
    g_assert_cmpuint(lots->len, ==, 1);
    g_assert_cmpstr(((QcLot *)lots->pdata[0])->name, ==, "One");
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/db/record-reads-back", test_a_record_reads_back);
    g_test_add_func("/db/transactions-nest", test_transactions_nest);
    g_test_add_func("/db/migration", test_migration);
    g_test_add_func("/db/every-column-is-covered", test_every_column_is_covered);
    g_test_add_func("/db/verify-names-the-first", test_verify_names_the_first);
    g_test_add_func("/db/search-pages", test_search_pages);
    return g_test_run();
}
