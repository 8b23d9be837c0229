#include "tests/fuzz/targets.h"

#include "common/json_reader.h"
#include "common/quantity.h"
#include "common/text.h"
#include "db/chain/merge.h"
#include "db/core/connection.h"
#include "db/core/migrate.h"
#include "db/plant/hub_row.h"
#include "fixtures/virtual/bench.h"
#include "fixtures/virtual/lab/instrument.h"
#include "reports/formats/cfx_validation.h"
#include "reports/mes/http_unit_check.h"
#include "station/import/packing_list.h"
#include "station/import/table/table.h"
#include "station/lots/cosmetic.h"
#include "station/receiving/scan.h"
#include "station/settings.h"
#include "station/support/support_file.h"
#include "tests/support/workbook.h"
#include "tests_seq/controllers/init_list.h"
#include "tests_seq/datasheet/draft.h"
#include "tests_seq/optics/capture/glass_record.h"
#include "tests_seq/profile/profile_ini.h"
#include "tests_seq/profile/sequence.h"

#include <math.h>

/* A parser gives a result or an error that can be shown, never both. */
static void check_outcome(gboolean succeeded, const GError *error)
{
    g_assert_cmpint(succeeded, ==, error == NULL);
    if (error) {
        g_assert_true(error->domain == QC_ERROR);
        g_assert_true(*error->message && g_utf8_validate(error->message, -1, NULL));
    }
}

static char *as_utf8(GBytes *input)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(input, &size);
    return size > 0 ? g_utf8_make_valid(bytes, (gssize)size) : g_strdup("");
}

static void fuzz_text(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcText) text =
        qc_text_decode("f", g_bytes_get_data(input, NULL), g_bytes_get_size(input), NULL, &error);
    check_outcome(text != NULL, error);
    if (!text)
        return;
    g_assert_true(g_utf8_validate(text->utf8, -1, NULL));
    g_assert_null(strchr(text->utf8, '\r'));
    g_autofree char *name = qc_text_name(text->utf8);
    g_autofree char *again = qc_text_name(name);
    g_assert_cmpstr(name, ==, again);
}

static void fuzz_quantity(GBytes *input)
{
    static const char *const units[] = { "A", "ohm", "s", "Hz", "cd/m2", "degC", "" };
    g_autofree char *text = as_utf8(input);
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        g_autoptr(GError) error = NULL;
        double value = 0, again = 0;
        gboolean read = qc_quantity_parse(text, units[i], &value, &error);
        check_outcome(read, error);
        g_assert_true(isfinite(value));
        if (!read || fabs(value) > 1e300)
            continue;
        g_autofree char *shown = qc_quantity_format(value, units[i]);
        g_assert_true(qc_quantity_parse(shown, units[i], &again, NULL));
        g_assert_cmpfloat(fabs(again - value), <=, fabs(value) * 1e-3 + 1e-300);
    }
    g_autoptr(GError) error = NULL;
    guint64 count = 0;
    gboolean read = qc_count_parse(text, &count, &error);
    check_outcome(read, error);
}

static void fuzz_date(GBytes *input)
{
    g_autofree char *text = as_utf8(input);
    for (QcDateOrder order = QC_DATE_ORDER_UNKNOWN; order <= QC_DATE_ORDER_YMD; order++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *date = qc_date_parse(text, order, NULL, &error);
        check_outcome(date != NULL, error);
        g_autofree char *again = date ? qc_date_parse(date, order, NULL, NULL) : NULL;
        g_assert_cmpstr(again, ==, date);
    }
}

/* An edit of one key must leave every other value as it was. */
static void check_edit(QcIni *ini, const char *edited_section, const char *edited_key)
{
    g_autofree char *text = qc_ini_edit(ini, edited_section, edited_key, "a # b", NULL);
    g_autoptr(QcIni) edited = text ? qc_profile_ini_parse("f", text, NULL) : NULL;
    for (const char *const *section = qc_ini_sections(ini); text && *section; section++)
        for (const char *const *key = qc_ini_keys(ini, *section); *key; key++)
            g_assert_cmpstr(qc_ini_get(edited, *section, *key), ==,
                            *key == edited_key ? "a # b" : qc_ini_get(ini, *section, *key));
}

static void fuzz_ini(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcIni) ini = qc_profile_ini_parse("f", text, &error);
    check_outcome(ini != NULL, error);
    const char *section = ini ? qc_ini_sections(ini)[0] : NULL;
    const char *key = section ? qc_ini_keys(ini, section)[0] : NULL;
    if (!key)
        return;
    double value = 0;
    gboolean read = qc_ini_get_quantity(ini, section, key, "V", 10, 1e6, &value, &error) &&
                    qc_ini_check_unknown(ini, &error);
    check_outcome(read, error);
    check_edit(ini, section, key);
}

static gboolean is_heading(const char *text)
{
    return g_ascii_isupper(*text);
}

/* CSV or XLSX, by the input's first bytes. */
static void fuzz_table(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcWorkbook) book =
        qc_workbook_read("f", input, &(QcTableOptions){ .is_heading = is_heading }, &error);
    check_outcome(book != NULL, error);
    for (guint i = 0; book && i < book->sheets->len; i++) {
        const QcSheet *sheet = book->sheets->pdata[i];
        for (guint j = 0; j < sheet->rows->len; j++) {
            const QcRow *row = sheet->rows->pdata[j];
            for (int column = 0; column < (int)row->cells->len; column++)
                g_assert_true(g_utf8_validate(qc_row_cell(row, column)->text, -1, NULL));
        }
    }
}

static void fuzz_packing_list(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcPackingList) list = qc_packing_list_parse("f", input, NULL, &error);
    check_outcome(list != NULL, error);
    for (guint i = 0; list && i < list->deliveries->len; i++) {
        const QcPackingEntry *delivery = list->deliveries->pdata[i];
        g_assert_true(*delivery->lot && *delivery->part && *delivery->supplier);
        g_assert_null(strpbrk(delivery->lot, "\t\n"));
        g_assert_cmpuint(delivery->quantity, >, 0);
    }
}

/* A changed archive fails its checksums, so this target zips the XML itself: sheet, strings,
 * styles and workbook, with a line "--" between them. */
static void fuzz_xlsx_parts(GBytes *input)
{
    g_autofree char *text = as_utf8(input);
    g_autofree char *padded = g_strconcat(text, " \n--\n \n--\n \n--\n ", NULL);
    g_auto(GStrv) parts = g_strsplit(padded, "\n--\n", 5);
    g_autoptr(GBytes) book =
        qc_test_workbook(&(QcTestWorkbook){ parts[0], parts[1], parts[2], parts[3] });
    fuzz_table(book);
    fuzz_packing_list(book);
}

static void fuzz_profile(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcProfile) profile = qc_profile_parse("f", text, &error);
    check_outcome(profile != NULL, error);
    for (guint supply = 0; profile && supply < QC_SUPPLY_COUNT; supply++) {
        if (!qc_profile_offers(profile, supply))
            continue;
        g_assert_cmpfloat(profile->modes[supply].vdd_v, <=, profile->max_vdd_v);
        g_assert_cmpfloat(profile->modes[supply].panel_v, <=,
                          supply == QC_SUPPLY_PUMP ? profile->max_vbat_v : profile->max_vcc_v);
    }
}

static void fuzz_init(GBytes *input)
{
    static const char *const controllers[] = { "SSD1306", "SSD1305", "SH1107" };
    g_autofree char *text = as_utf8(input);
    for (gsize i = 0; i < G_N_ELEMENTS(controllers); i++) {
        const QcController *controller = qc_controller_find(controllers[i], NULL);
        g_autoptr(GError) error = NULL;
        guint line = 0;
        g_autoptr(QcInitList) list = qc_init_list_read(controller, text, &line, &error);
        check_outcome(list != NULL, error);
        if (!list)
            continue;
        /* What is sent must read back as itself. */
        g_autoptr(GBytes) bytes = qc_init_list_bytes(list);
        g_autofree char *hex = qc_init_hex(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
        g_autoptr(QcInitList) again = qc_init_list_read(controller, hex, &line, NULL);
        g_autoptr(GBytes) same = qc_init_list_bytes(again);
        g_assert_true(g_bytes_equal(bytes, same));
    }
}

/* Whatever the text, its draft is an INI file that powers nothing. */
static void fuzz_datasheet(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcDatasheet) sheet = qc_datasheet_parse("f", text, &error);
    check_outcome(sheet != NULL, error);
    if (!sheet)
        return;
    g_autofree char *draft = qc_datasheet_draft(sheet, "F", NULL);
    g_assert_null(qc_profile_parse("f", draft, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_REFUSED);
}

static void fuzz_sequence(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcSequence) sequence = qc_sequence_parse("f", text, &error);
    check_outcome(sequence != NULL, error);
    g_assert_true(!sequence || sequence->step_count > 0);
}

static void fuzz_station(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcSettings) settings = qc_settings_parse("f", text, &error);
    check_outcome(settings != NULL, error);
    g_assert_true(!settings || settings->socket_count <= QC_MAX_SOCKETS);
}

/* One spec a line. */
static void fuzz_fault(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_auto(GStrv) specs = g_strsplit(text, "\n", -1);
    g_autoptr(QcClock) clock = qc_clock_new_virtual();
    g_autoptr(QcVirtualBench) bench = qc_virtual_bench_new(&(QcVirtualConfig){ .clock = clock });
    QcVirtualUnit unit = { .module = qc_virtual_module_find("UT-0206-P05"),
                           .faults = (const char *const *)specs };
    gboolean seated = qc_virtual_bench_seat(bench, &unit, &error);
    check_outcome(seated, error);
}

/* One finding a line. */
static void fuzz_finding(GBytes *input)
{
    static const QcCosmeticRules rules = { 6000, 1000, 100, 2000, 1, 100, 250, 1, 500 };
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_auto(GStrv) findings = g_strsplit(text, "\n", -1);
    g_autoptr(GArray) defects = qc_defects_new();
    g_autofree char *stored =
        qc_cosmetic_judge(&rules, (const char *const *)findings, defects, &error);
    check_outcome(stored != NULL, error);
}

/* A stored sentence, which may have come by a merge. */
static void fuzz_phrase(GBytes *input)
{
    g_autofree char *phrase = as_utf8(input);
    g_autofree char *joined = qc_phrase_join(phrase, "; ", phrase);
    g_autofree char *text = qc_phrase_text(joined);
    g_assert_nonnull(text);
}

static void fuzz_scan(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    g_autoptr(QcScan) scan = qc_scan_parse(text, &error);
    check_outcome(scan != NULL, error);
    for (QcScanField field = 0; scan && field < QC_SCAN_FIELD_COUNT; field++)
        g_assert_true(!scan->fields[field] || g_utf8_validate(scan->fields[field], -1, NULL));
}

/* The marks that a record keeps, which may have come by a merge. */
static void fuzz_glass_marks(GBytes *input)
{
    g_autoptr(QcRecord) record = qc_record_new();
    qc_record_attach(record, "glass_marks", "application/json", input);
    g_autoptr(QcGlassRecord) glass = qc_glass_record_read(record);
    QcJson json = { .out = g_string_new(NULL) };
    qc_json_begin_object(&json, NULL);
    if (glass)
        qc_glass_record_write_json(glass, &json);
    g_string_free(json.out, TRUE);
}

static void fuzz_support(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcSupportFile) file = qc_support_file_parse("f", input, &error);
    check_outcome(file != NULL, error);
}

static void fuzz_spotread(GBytes *input)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = as_utf8(input);
    QcSpotReading colour;
    gboolean read = qc_spotread_parse(text, &colour, &error);
    check_outcome(read, error);
}

/* Lines to every virtual instrument. */
static void fuzz_scpi(GBytes *input)
{
    for (const QcSimModel *model = qc_sim_models; model->name; model++) {
        g_autoptr(QcSimInstrument) instrument = qc_sim_instrument_new(model, NULL, "1", NULL);
        g_assert_true(qc_sim_instrument_connect(instrument));
        qc_sim_instrument_receive(instrument, g_bytes_get_data(input, NULL),
                                  g_bytes_get_size(input), 0);
        for (gint64 next_ns; (next_ns = qc_sim_instrument_next_ns(instrument)) < QC_SIM_NEVER;)
            qc_sim_instrument_run(instrument, next_ns);
        g_assert_cmpuint(instrument->lines.length, ==, 0);
    }
}

static void read_as_for_the_hub(GBytes *input)
{
    g_autoptr(QcHubRecord) record = qc_hub_record_read(input);
    if (!record)
        return;
    g_autoptr(GBytes) bytes = qc_hub_record_placeholder(record);
    g_autoptr(QcHubRecord) placeholder = qc_hub_record_read(bytes);
    g_assert_true(placeholder->simulated && g_bytes_equal(placeholder->hash, record->hash));
    g_autoptr(GString) rows = g_string_new(NULL);
    qc_hub_rows_add(rows, record);
}

/* A record's hashed bytes, offered to an empty database. */
static void fuzz_record(GBytes *input)
{
    static QcDb *db;
    read_as_for_the_hub(input);
    if (!db) {
        g_auto(GStrv) scripts = qc_db_schema_scripts();
        g_autofree char *schema = g_strjoinv("", scripts);
        db = qc_db_connect("fuzz", SQLITE_OPEN_READWRITE | SQLITE_OPEN_MEMORY, NULL);
        g_assert_true(db && qc_db_script(db, schema, NULL));
    }
    g_autoptr(GError) error = NULL;
    G_GNUC_UNUSED g_autoptr(QcTransaction) undone = qc_db_begin(db, NULL);
    gboolean added = FALSE;
    gboolean taken = qc_db_merge_record(db, input, &added, &error);
    g_assert_cmpint(taken, ==, error == NULL);
    g_assert_true(!taken || (added && qc_db_merge_record(db, input, &added, NULL) && !added));
}

static void fuzz_cfx_answer(GBytes *input)
{
    for (gboolean gzipped = FALSE; gzipped <= TRUE; gzipped++) {
        g_autofree char *words = NULL;
        QcCfxVerdict verdict = qc_cfx_read_validation(input, gzipped, "r1", "S1", &words);
        g_assert_true(verdict != QC_CFX_UNCLEAR || words);
        g_assert_true(verdict != QC_CFX_ALLOWED || !words);
    }
    g_autoptr(GArray) envelopes = qc_cfx_split(input);
    for (guint i = 0; envelopes && i < envelopes->len; i++)
        g_assert_nonnull(g_array_index(envelopes, QcCfxEnvelope, i).header.id);
}

static void fuzz_json(GBytes *input)
{
    g_autofree char *text = as_utf8(input);
    g_autoptr(JsonObject) object = qc_json_parse_object(text);
    g_auto(GStrv) texts = qc_json_get_texts(qc_json_get_object(object, "a"), "b");
    g_assert_true(object || !texts[0]);
}

static void fuzz_unit_answer(GBytes *input)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(input, &size);
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    g_auto(QcUnitAnswer) answer = { 0 };
    qc_http_read_unit_answer(&(QcSecrets){ .disguises = none }, bytes ? bytes : "", size, &answer);
    g_assert_true(answer.verdict != QC_UNIT_ALLOWED || memmem(bytes, size, "true", 4));
    g_assert_true(!answer.reason || g_utf8_validate(answer.reason, -1, NULL));
}

const QcFuzzTarget qc_fuzz_targets[] = {
    { "text", fuzz_text },
    { "quantity", fuzz_quantity },
    { "date", fuzz_date },
    { "ini", fuzz_ini },
    { "csv", fuzz_table },
    { "xlsx", fuzz_table },
    { "xlsx_parts", fuzz_xlsx_parts },
    { "packing_list", fuzz_packing_list },
    { "scan", fuzz_scan },
    { "profile", fuzz_profile },
    { "init", fuzz_init },
    { "datasheet", fuzz_datasheet },
    { "sequence", fuzz_sequence },
    { "station", fuzz_station },
    { "fault", fuzz_fault },
    { "finding", fuzz_finding },
    { "phrase", fuzz_phrase },
    { "glass_marks", fuzz_glass_marks },
    { "support", fuzz_support },
    { "spotread", fuzz_spotread },
    { "scpi", fuzz_scpi },
    { "record", fuzz_record },
    { "cfx_answer", fuzz_cfx_answer },
    { "json", fuzz_json },
    { "unit_answer", fuzz_unit_answer },
    { NULL },
};
