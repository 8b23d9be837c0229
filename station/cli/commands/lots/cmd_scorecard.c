/* `oledqc scorecard`: how each supplier has done, by quarter. */
#include "station/cli/printing.h"
#include "station/cli/views/lot_view.h"
#include "station/suppliers/supplier_scorecard.h"

static char *supplier_name, *since, *until, *pdf_path, *xlsx_path;

static const GOptionEntry options[] = {
    { "supplier", 0, 0, G_OPTION_ARG_STRING, &supplier_name, "Only this supplier", "NAME" },
    { "since", 0, 0, G_OPTION_ARG_STRING, &since, "Lots closed from this day on", "DATE" },
    { "until", 0, 0, G_OPTION_ARG_STRING, &until, "Lots closed up to this day", "DATE" },
    { "pdf", 0, 0, G_OPTION_ARG_FILENAME, &pdf_path, "Also write it as a PDF", "FILE" },
    { "xlsx", 0, 0, G_OPTION_ARG_FILENAME, &xlsx_path, "Also write it as a workbook", "FILE" },
    { NULL },
};

static void add_score(gpointer score, gpointer table)
{
    g_auto(GStrv) cells = qc_score_cells(score);
    g_autofree char *row = g_strjoinv("\t", cells);
    qc_table_add(table, "%s", g_strdelimit(row, "\n", ' '));
}

static void print_supplier(const QcSupplierScore *supplier)
{
    g_autoptr(GString) headings = g_string_new(NULL);
    for (guint i = 0; i < QC_SCORE_COLUMNS; i++)
        g_string_append_printf(headings, "%s%s", i ? "\t" : "", qc_score_heading(i));
    g_autoptr(QcTable) table = qc_table_new(headings->str);
    g_ptr_array_foreach(supplier->quarters, add_score, table);
    if (supplier->quarters->len > 1)
        add_score(supplier->total, table);
    qc_cli_say("%s%s", qc_supplier_title(supplier), qc_cli_caveats(supplier->total->caveats).text);
    qc_table_print(table);
    for (guint i = 0; i < supplier->modules->len; i++) {
        const QcModuleStanding *now = &g_array_index(supplier->modules, QcModuleStanding, i);
        qc_cli_say("Today, %s: major %s, minor %s", now->module,
                   qc_severity_names[now->severities[QC_DEFECT_MAJOR]],
                   qc_severity_names[now->severities[QC_DEFECT_MINOR]]);
    }
    g_print("\n");
}

static gboolean write_pdf(QcCli *cli, const QcScorecard *card, GError **error)
{
    g_auto(QcCliDocument) language = qc_cli_begin_document(cli);
    return qc_scorecard_write_pdf(card, cli->settings->company, pdf_path, error);
}

static QcExit run(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcScorecard) card =
        station ? qc_supplier_scorecard(station, supplier_name, since, until, error) : NULL;
    if (!card || (pdf_path && !write_pdf(cli, card, error)) ||
        (xlsx_path && !qc_scorecard_write_xlsx(card, xlsx_path, error)))
        return QC_EXIT_STATION;
    if (cli->json) {
        qc_scorecard_write_json(card, &cli->out);
        return QC_EXIT_OK;
    }
    for (guint i = 0; i < card->suppliers->len; i++)
        print_supplier(card->suppliers->pdata[i]);
    g_print(card->suppliers->len ? "Ppm is defective units per million in the samples, with its "
                                   "95 %% confidence interval.\n"
                                 : "No closed incoming lot matches.\n");
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_scorecard = {
    .name = "scorecard",
    .usage = "[--supplier NAME] [--pdf FILE] [--xlsx FILE]",
    .summary = "Lots accepted, defect rates and open requests, by supplier and quarter",
    .options = options,
    .run = run,
};
