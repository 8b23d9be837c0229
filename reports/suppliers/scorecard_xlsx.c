/* The scorecard as a workbook, in English: Quarters, Defects, Severity and Requests. */
#include "reports/suppliers/scorecard.h"

#include "reports/formats/xlsx_writer.h"
#include "reports/text/names.h"

#include <math.h>

typedef struct {
    QcXlsxWriter *book;
    lxw_worksheet *sheet;
    guint rows;
    const QcSupplierScore *supplier;
} Sheet;

/* Each row starts with the supplier. */
static void add_row(Sheet *sheet, const QcValue *values, guint count)
{
    QcValue name = qc_value_text(qc_supplier_title(sheet->supplier));
    qc_xlsx_writer_put(sheet->book, sheet->sheet, ++sheet->rows, 0, &name, QC_STYLE_PLAIN);
    for (guint i = 0; i < count; i++)
        qc_xlsx_writer_put(sheet->book, sheet->sheet, sheet->rows, 1 + i, &values[i],
                           QC_STYLE_PLAIN);
}

#define RATE(rate)                                                                                 \
    qc_value_integer((rate).inspected), qc_value_integer((rate).defectives),                       \
        qc_value_number(round((rate).ppm)), qc_value_number(round((rate).low_ppm)),                \
        qc_value_number(round((rate).high_ppm))

static void write_score(gpointer data, gpointer sheet)
{
    const QcScore *score = data;
    g_auto(GStrv) cells = qc_score_cells(score);
    g_autofree char *caveats = qc_caveats_text(score->caveats, ", ");
    const QcValue values[] = {
        qc_value_text(cells[0]),
        qc_value_integer(score->lots),
        qc_value_integer(score->accepted),
        qc_value_integer((gint64)score->received),
        RATE(score->rates[QC_DEFECT_MAJOR]),
        RATE(score->rates[QC_DEFECT_MINOR]),
        qc_value_text(qc_severity_names[score->severity]),
        qc_value_integer(score->open_requests),
        qc_value_text(cells[4]),
        qc_value_text(caveats),
    };
    add_row(sheet, values, G_N_ELEMENTS(values));
}

static void write_quarters(Sheet *sheet)
{
    g_ptr_array_foreach(sheet->supplier->quarters, write_score, sheet);
    write_score(sheet->supplier->total, sheet);
}

static void write_defects(Sheet *sheet)
{
    for (guint q = 0; q < sheet->supplier->quarters->len; q++) {
        const QcScore *score = sheet->supplier->quarters->pdata[q];
        for (guint i = 0; i < score->defects->len; i++) {
            const QcTally *tally = &g_array_index(score->defects, QcTally, i);
            QcWords title = qc_key_title(tally->name);
            const QcValue values[] = { qc_value_text(score->quarter), qc_value_text(title.text),
                                       qc_value_text(qc_grade_title(tally->minor != FALSE)),
                                       qc_value_integer(tally->count) };
            add_row(sheet, values, G_N_ELEMENTS(values));
        }
    }
}

static void write_severities(Sheet *sheet)
{
    for (guint i = 0; i < sheet->supplier->modules->len; i++) {
        const QcModuleStanding *now = &g_array_index(sheet->supplier->modules, QcModuleStanding, i);
        const QcValue values[] = {
            qc_value_text(now->module),
            qc_value_text(qc_severity_names[now->severities[QC_DEFECT_MAJOR]]),
            qc_value_text(qc_severity_names[now->severities[QC_DEFECT_MINOR]])
        };
        add_row(sheet, values, G_N_ELEMENTS(values));
    }
}

static void write_requests(Sheet *sheet)
{
    for (guint i = 0; i < sheet->supplier->requests->len; i++) {
        const QcNcr *ncr = sheet->supplier->requests->pdata[i];
        const QcValue values[] = { qc_value_text(ncr->number), qc_value_text(ncr->lot->name),
                                   qc_value_text(ncr->lot->module),
                                   qc_value_date(ncr->request->due),
                                   qc_value_text(qc_ncr_state_title(ncr)) };
        add_row(sheet, values, G_N_ELEMENTS(values));
    }
}

static const struct {
    const char *name, *headings;
    void (*write)(Sheet *sheet);
    double column_width;
} sheets[] = {
    { "Quarters",
      "Supplier|Quarter|Lots|Lots accepted|Units received|Major: inspected|Major: defective|"
      "Major: ppm|Major: ppm, 95 % from|Major: ppm, 95 % to|Minor: inspected|Minor: defective|"
      "Minor: ppm|Minor: ppm, 95 % from|Minor: ppm, 95 % to|Strictest severity|Open requests|"
      "Leading defects|Caveats",
      write_quarters, 12 },
    { "Defects", "Supplier|Quarter|Defect|Class|Units", write_defects, 18 },
    { "Severity", "Supplier|Module|Major, today|Minor, today", write_severities, 22 },
    { "Requests", "Supplier|Report|Lot|Module|Answer due|State", write_requests, 24 },
};

static void write_sheet(Sheet *sheet, gsize index, const QcScorecard *card)
{
    g_auto(GStrv) headings = g_strsplit(sheets[index].headings, "|", -1);
    lxw_col_t column = 0;
    for (; headings[column]; column++) {
        QcValue heading = qc_value_text(headings[column]);
        double width = fmax(sheets[index].column_width, (double)strlen(headings[column]) + 4);
        gboolean wide = g_str_equal(headings[column], "Leading defects");
        worksheet_set_column(sheet->sheet, column, column, wide ? 48 : column ? width : 28, NULL);
        qc_xlsx_writer_put(sheet->book, sheet->sheet, 0, column, &heading, QC_STYLE_HEADING);
    }
    for (guint i = 0; i < card->suppliers->len; i++) {
        sheet->supplier = card->suppliers->pdata[i];
        sheets[index].write(sheet);
    }
    worksheet_autofilter(sheet->sheet, 0, 0, sheet->rows, column - 1);
    worksheet_freeze_panes(sheet->sheet, 1, 2);
    worksheet_set_landscape(sheet->sheet);
    worksheet_fit_to_pages(sheet->sheet, 1, 0);
}

gboolean qc_scorecard_write_xlsx(const QcScorecard *card, const char *path, GError **error)
{
    g_autoptr(QcOutputFile) file = qc_output_file_new(path, error);
    g_autoptr(QcXlsxWriter) book = file ? qc_xlsx_writer_new(error) : NULL;
    for (gsize i = 0; book && i < G_N_ELEMENTS(sheets); i++) {
        Sheet sheet = { book, qc_xlsx_writer_add_sheet(book, sheets[i].name,
                                                       card->simulated ? QC_CAVEAT_SIMULATED : 0,
                                                       error) };
        if (!sheet.sheet)
            return FALSE;
        write_sheet(&sheet, i, card);
    }
    g_autoptr(GString) rest = g_string_new(NULL);
    return book && qc_xlsx_writer_finish(book, &(QcSink){ rest, file }, error) &&
           qc_output_file_write(file, rest->str, rest->len, error) &&
           qc_output_file_commit(file, error);
}
