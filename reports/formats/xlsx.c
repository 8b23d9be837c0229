/* The lot as a workbook: Summary, Units and Defects. */
#include <math.h>

#include "reports/formats/unit_table.h"
#include "reports/formats/xlsx_writer.h"

#define NARROWEST_COLUMN 12
#define FROZEN_COLUMNS 2

static const char *const defect_titles[] = { "serial",  "kind",      "severity", "class",
                                             "x",       "y",         "detail",   "verdict",
                                             "counted", "simulated", "time",     "id" };

typedef struct {
    QcXlsxWriter *book;
    QcUnitTable *table;
    QcSink *sink;
    lxw_worksheet *summary, *units, *defects;
    guint summary_rows, unit_rows, defect_rows;
} Writer;

static lxw_worksheet *add_sheet(Writer *writer, const char *name, const QcLot *lot, GError **error)
{
    lxw_worksheet *sheet = qc_xlsx_writer_add_sheet(writer->book, name, error);
    if (!sheet)
        return NULL;
    g_autoptr(GString) printed_warning = g_string_new(NULL);
    qc_append_caveats(printed_warning, qc_lot_caveats(lot));
    worksheet_set_header(sheet, g_string_prepend(printed_warning, "&L")->str);
    if (lot->simulated)
        worksheet_set_tab_color(sheet, LXW_COLOR_ORANGE);
    return sheet;
}

static double column_width(const char *title)
{
    static const struct {
        const char *title;
        double width;
    } wide[] = { { "lot", 16 },     { "serial", 20 },  { "time", 20 },   { "defects", 32 },
                 { "not_run", 20 }, { "remarks", 24 }, { "module", 16 }, { "supplier", 20 },
                 { "class", 18 },   { "detail", 56 },  { "id", 38 } };
    for (gsize i = 0; i < G_N_ELEMENTS(wide); i++)
        if (g_str_equal(title, wide[i].title))
            return wide[i].width;
    return (double)MAX(NARROWEST_COLUMN, g_utf8_strlen(title, -1) + 4);
}

static void write_titles(Writer *writer, lxw_worksheet *sheet, const char *const *titles,
                         guint count)
{
    for (guint i = 0; i < count; i++) {
        QcValue title = qc_value_text(titles[i]);
        worksheet_set_column(sheet, (lxw_col_t)i, (lxw_col_t)i, column_width(titles[i]), NULL);
        qc_xlsx_writer_put(writer->book, sheet, 0, i, &title, QC_STYLE_HEADING);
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
    writer.summary = book ? add_sheet(&writer, "Summary", report->lot, error) : NULL;
    writer.units = writer.summary ? add_sheet(&writer, "Units", report->lot, error) : NULL;
    writer.defects = writer.units ? add_sheet(&writer, "Defects", report->lot, error) : NULL;
    if (!writer.defects)
        return FALSE;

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
