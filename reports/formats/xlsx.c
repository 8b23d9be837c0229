/* The lot as a workbook: Summary, Units, Defects, and Columns, which pairs headings with keys. */
#include <math.h>

#include "reports/formats/unit_table.h"
#include "reports/formats/xlsx_writer.h"
#include "reports/text/names.h"

#define NARROWEST_COLUMN 12
#define FROZEN_COLUMNS 2

static const char *const defect_titles[] = { "serial",  "kind",      "severity", "class",
                                             "x",       "y",         "detail",   "verdict",
                                             "counted", "simulated", "time",     "id" };

typedef struct {
    QcXlsxWriter *book;
    QcUnitTable *table;
    QcSink *sink;
    lxw_worksheet *summary, *units, *defects, *legend;
    guint summary_rows, unit_rows, defect_rows, legend_rows;
} Writer;

static const struct {
    const char *key, *heading;
    double width; /* 0: the heading's */
} known_columns[] = {
    { "lot", "Lot", 16 },
    { "serial", "Serial number", 20 },
    { "kind", "Kind of check" },
    { "verdict", "Verdict" },
    { "visual_only", "Visual checks only" },
    { "counted", "In the sample" },
    { "time", "Time", 20 },
    { "defects", "Defects", 32 },
    { "not_run", "Checks not run", 20 },
    { "remarks", "Remarks", 24 },
    { "findings", "Cosmetic findings" },
    { "module", "Module", 20 },
    { "supplier", "Supplier", 20 },
    { "supply", "Panel supply" },
    { "bench_ms", "Test time (ms)" },
    { "room_celsius", "Room temperature (°C)" },
    { "room_humidity_percent", "Room humidity (% RH)" },
    { "utc_offset_h", "Time zone (hours from UTC)" },
    { "id", "Record id", 38 },
    { "severity", "Major or minor" },
    { "class", "Kind of defect", 18 },
    { "x", "Column (x)" },
    { "y", "Row (y)" },
    { "detail", "Description", 56 },
    { "caveats", "Caveats", 24 },
};

/* A measurement's key goes on after its name: "ibat max (A)". */
static QcWords heading_of(const char *key, double *width)
{
    for (gsize i = 0; i < G_N_ELEMENTS(known_columns); i++)
        if (g_str_equal(key, known_columns[i].key)) {
            *width = known_columns[i].width;
            return qc_words("%s", known_columns[i].heading);
        }
    g_autofree char *name = g_strndup(key, strcspn(key, " "));
    return qc_words("%s%s", qc_measurement_title(name).text, key + strlen(name));
}

static void add_legend_row(Writer *writer, const char *const texts[3], QcCellStyle style)
{
    for (guint i = 0; i < 3; i++) {
        QcValue text = qc_value_text(texts[i]);
        qc_xlsx_writer_put(writer->book, writer->legend, writer->legend_rows, i, &text, style);
    }
    writer->legend_rows++;
}

static void write_titles(Writer *writer, lxw_worksheet *sheet, const char *const *keys, guint count)
{
    for (guint i = 0; i < count; i++) {
        double width = 0;
        QcWords heading = heading_of(keys[i], &width);
        width = fmax(fmax(width, NARROWEST_COLUMN), (double)g_utf8_strlen(heading.text, -1) + 4);
        worksheet_set_column(sheet, (lxw_col_t)i, (lxw_col_t)i, width, NULL);
        qc_xlsx_writer_put_heading(writer->book, sheet, i, keys[i], heading.text);
        add_legend_row(writer, (const char *[]){ sheet->name, heading.text, keys[i] },
                       QC_STYLE_PLAIN);
    }
    worksheet_freeze_panes(sheet, 1, FROZEN_COLUMNS);
    worksheet_repeat_rows(sheet, 0, 0);
    worksheet_set_landscape(sheet);
}

static void write_fact(const QcFact *fact, gpointer data)
{
    Writer *writer = data;
    QcValue title = qc_value_text(fact->title);
    guint row = writer->summary_rows++;
    qc_xlsx_writer_put(writer->book, writer->summary, row, 0, &title, QC_STYLE_HEADING);
    qc_xlsx_writer_put(writer->book, writer->summary, row, 1, &fact->value, QC_STYLE_LEFT);
}

static void write_warning(Writer *writer, QcCaveats caveat)
{
    g_autoptr(GString) text = g_string_new(NULL);
    qc_append_caveats(text, caveat);
    QcValue warning = qc_value_text(text->str);
    qc_xlsx_writer_put(writer->book, writer->summary, writer->summary_rows++, 0, &warning,
                       QC_STYLE_ALARM);
}

static gboolean write_summary(Writer *writer, const QcDataReport *report, GError **error)
{
    worksheet_set_column(writer->summary, 0, 0, report->lot->simulated ? 56 : 28, NULL);
    worksheet_set_column(writer->summary, 1, 1, 60, NULL);
    worksheet_fit_to_pages(writer->summary, 1, 0);
    for (QcCaveats caveats = qc_lot_caveats(report->lot); caveats; caveats &= caveats - 1)
        write_warning(writer, caveats & -caveats);
    if (!qc_lot_each_fact(report->db, report->lot, write_fact, writer, error))
        return FALSE;
    writer->summary_rows++;
    qc_unit_table_each_fixed_limit(writer->table, write_fact, writer);
    return TRUE;
}

static void write_defect(Writer *writer, const QcStoredRecord *result, const QcDefect *defect)
{
    const QcRecord *record = result->record;
    const QcValue values[] = {
        qc_value_text(record->serial),
        qc_value_text(qc_result_kind_names[result->kind]),
        qc_value_text(qc_defect_grade_name(defect->severity)),
        qc_value_text(defect->kind_name),
        qc_value_number(defect->x >= 0 ? (double)defect->x : NAN),
        qc_value_number(defect->y >= 0 ? (double)defect->y : NAN),
        qc_value_text(defect->detail),
        qc_value_text(qc_shown_verdict(result)),
        qc_value_flag(result->counted),
        qc_value_flag(record->simulated),
        qc_value_time(record->time_us, record->utc_offset_s),
        qc_value_text(record->id),
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(values) == G_N_ELEMENTS(defect_titles));
    writer->defect_rows++;
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        qc_xlsx_writer_put(writer->book, writer->defects, writer->defect_rows, i, &values[i],
                           QC_STYLE_PLAIN);
}

static gboolean write_result(const QcStoredRecord *result, gpointer data, GError **error)
{
    Writer *writer = data;
    const QcExportCell *cells = qc_unit_table_row(writer->table, result);
    writer->unit_rows++;
    for (guint i = 0; i < qc_unit_table_titles(writer->table)->len; i++)
        qc_xlsx_writer_put(writer->book, writer->units, writer->unit_rows, i, &cells[i].value,
                           cells[i].alarming ? QC_STYLE_ALARM : QC_STYLE_PLAIN);
    for (guint i = 0; i < result->record->defects->len; i++)
        write_defect(writer, result, &g_array_index(result->record->defects, QcDefect, i));
    return qc_sink_drain(writer->sink, error);
}

gboolean qc_xlsx_write(const QcDataReport *report, QcSink *sink, GError **error)
{
    g_autoptr(QcUnitTable) table =
        qc_unit_table_new(report->db, report->lot, QC_VARYING_LIMITS, error);
    g_autoptr(QcXlsxWriter) book = table ? qc_xlsx_writer_new(error) : NULL;
    Writer writer = { book, table, sink };
    const char *const names[] = { "Summary", "Units", "Defects", "Columns" };
    lxw_worksheet **sheets[] = { &writer.summary, &writer.units, &writer.defects, &writer.legend };
    for (gsize i = 0; i < G_N_ELEMENTS(sheets); i++)
        if (!book || !(*sheets[i] = qc_xlsx_writer_add_sheet(book, names[i],
                                                             qc_lot_caveats(report->lot), error)))
            return FALSE;

    worksheet_set_column(writer.legend, 0, 2, 36, NULL);
    add_legend_row(&writer, (const char *[]){ "Sheet", "Heading", "Key that a program reads" },
                   QC_STYLE_HEADING);
    const GPtrArray *titles = qc_unit_table_titles(table);
    write_titles(&writer, writer.units, (const char *const *)titles->pdata, titles->len);
    write_titles(&writer, writer.defects, defect_titles, G_N_ELEMENTS(defect_titles));
    if (!write_summary(&writer, report, error) ||
        !qc_db_lot_each_result(report->db, report->lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS,
                               write_result, &writer, error))
        return FALSE;
    worksheet_autofilter(writer.units, 0, 0, writer.unit_rows, (lxw_col_t)(titles->len - 1));
    worksheet_autofilter(writer.defects, 0, 0, writer.defect_rows, G_N_ELEMENTS(defect_titles) - 1);
    return qc_xlsx_writer_finish(book, sink, error);
}
