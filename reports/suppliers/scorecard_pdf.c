/* The scorecard on paper: a page for each supplier, after one that compares them. */
#include "reports/suppliers/scorecard.h"

#include "reports/charts/chart.h"
#include "reports/pdf/page_parts.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>

#define BAR_HEIGHT 13.0
#define MOST_BARS 8

static QcPageTable *new_score_table(QcPages *pages, const char *first_heading, double first_width)
{
    QcPageColumn columns[QC_SCORE_COLUMNS] = {
        { first_heading, first_width }, { NULL, 54, TRUE }, { NULL, 84, TRUE }, { NULL, 84, TRUE },
        { NULL, 182 - first_width },    { NULL, 54 },       { NULL, 47, TRUE },
    };
    for (guint i = 1; i < QC_SCORE_COLUMNS; i++)
        columns[i].heading = qc_score_heading(i);
    return qc_page_table_new(pages, 7.5, columns, QC_SCORE_COLUMNS);
}

/* @name NULL: the quarter's. */
static void add_score(QcPageTable *table, const QcScore *score, const char *name)
{
    const QcPalette *palette = &qc_palette_light;
    g_auto(GStrv) cells = qc_score_cells(score);
    if (name) {
        g_free(cells[0]);
        cells[0] = g_strdup(name);
    }
    const QcColour *colours[QC_SCORE_COLUMNS] = {
        [1] = score->accepted < score->lots ? &palette->bad : NULL,
        [5] = score->severity == QC_SEVERITY_TIGHTENED ? &palette->warning : NULL,
        [6] = score->open_requests ? &palette->warning : NULL,
    };
    qc_page_table_add(table, (const char *const *)cells, colours);
}

static void add_method(QcPages *pages, QcCaveats caveats)
{
    g_autofree char *said = qc_caveats_text(caveats & ~QC_CAVEAT_SIMULATED, ", ");
    if (*said)
        qc_pages_text(pages, &qc_palette_light.warning, _("Of some of these lots: %s."), said);
    qc_pages_note(pages, _("Closed incoming lots, by the day of closing, without resubmissions. "
                           "Ppm is defective units per million in the samples, with its exact 95 "
                           "%% confidence interval. Severity is the strictest that a lot had."));
}

static void add_trend(QcPages *pages, const GPtrArray *quarters)
{
    guint count = quarters->len;
    g_autofree double *values = g_new(double, 3 * (gsize)count);
    g_autofree const char **names = g_new0(const char *, count + 1);
    QcCurve curves[QC_GRADE_COUNT];
    for (guint grade = 0; grade < QC_GRADE_COUNT; grade++) {
        double *rates = values + (gsize)(grade + 1) * count;
        for (guint i = 0; i < count; i++) {
            const QcScore *score = quarters->pdata[i];
            values[i] = i;
            names[i] = score->quarter;
            rates[i] = score->rates[grade].ppm;
        }
        curves[grade] = (QcCurve){ qc_grade_title(grade), values, rates, count, TRUE };
    }
    QcLineChart chart = { curves, QC_GRADE_COUNT, "", "ppm", names, .y_to = 1000 };
    qc_pages_heading(pages, _("Defective parts per million"), 130);
    qc_pages_skip(pages, 4);
    qc_chart_lines(qc_pages_canvas(pages), qc_pages_take(pages, 125), &chart);
}

static void add_modules(QcPages *pages, const GArray *modules)
{
    const QcPageColumn columns[] = { { _("Module"), 1 },
                                     { qc_grade_title(QC_DEFECT_MAJOR), 1 },
                                     { qc_grade_title(QC_DEFECT_MINOR), 1 } };
    qc_pages_heading(pages, _("Inspection severity today"), 40);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < modules->len; i++) {
        const QcModuleStanding *standing = &g_array_index(modules, QcModuleStanding, i);
        const char *cells[G_N_ELEMENTS(columns)] = { standing->module };
        const QcColour *colours[G_N_ELEMENTS(columns)] = { NULL };
        for (guint grade = 0; grade < QC_GRADE_COUNT; grade++) {
            QcInspectionSeverity severity = standing->severities[grade];
            cells[1 + grade] = qc_severity_title(severity);
            colours[1 + grade] = severity == QC_SEVERITY_DISCONTINUED ? &qc_palette_light.bad
                                 : severity == QC_SEVERITY_TIGHTENED  ? &qc_palette_light.warning
                                                                      : NULL;
        }
        qc_page_table_add(table, cells, colours);
    }
}

static void add_requests(QcPages *pages, const GPtrArray *requests)
{
    const QcPageColumn columns[] = { { _("Report"), 1.4 },
                                     { _("Lot"), 1.2 },
                                     { _("Module"), 1.3 },
                                     { _("Answer due"), 0.8 },
                                     { _("State"), 1.2 } };
    qc_pages_heading(pages, _("Open requests for corrective action"), 40);
    if (requests->len == 0)
        qc_pages_text(pages, NULL, "%s", _("None."));
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < requests->len; i++) {
        const QcNcr *ncr = requests->pdata[i];
        const QcColour *colours[G_N_ELEMENTS(columns)] = { [4] = qc_ncr_is_overdue(ncr)
                                                                     ? &qc_palette_light.bad
                                                                     : NULL };
        qc_page_table_add(table,
                          (const char *[]){ ncr->number, ncr->lot->name, ncr->lot->module,
                                            ncr->request->due, qc_ncr_state_title(ncr) },
                          colours);
    }
}

static void add_supplier(QcPages *pages, const QcSupplierScore *supplier)
{
    const QcScore *total = supplier->total;
    const QcDefectRate *major = &total->rates[QC_DEFECT_MAJOR],
                       *minor = &total->rates[QC_DEFECT_MINOR];
    qc_pages_text(pages, NULL,
                  _("Lots accepted: %u of %u. Units received: %s. Major defectives: %u in %u units "
                    "inspected. Minor: %u in %u."),
                  total->accepted, total->lots, qc_fixed((double)total->received, 0).text,
                  major->defectives, major->inspected, minor->defectives, minor->inspected);
    qc_pages_heading(pages, _("By quarter"), 60);
    g_autoptr(QcPageTable) table = new_score_table(pages, qc_score_heading(0), 48);
    for (guint i = 0; i < supplier->quarters->len; i++)
        add_score(table, supplier->quarters->pdata[i], NULL);
    if (supplier->quarters->len > 1)
        add_score(table, total, NULL);
    add_method(pages, total->caveats);
    if (supplier->quarters->len > 1)
        add_trend(pages, supplier->quarters);
    if (total->defects->len > 0) {
        double height = BAR_HEIGHT * MIN(total->defects->len, MOST_BARS);
        qc_pages_heading(pages, _("Leading defects"), height + 3);
        qc_pages_skip(pages, 3);
        qc_chart_pareto(qc_pages_canvas(pages), qc_pages_take(pages, height), total->defects);
    }
    add_modules(pages, supplier->modules);
    add_requests(pages, supplier->requests);
}

static void add_comparison(QcPages *pages, const GPtrArray *suppliers)
{
    QcCaveats caveats = 0;
    g_autoptr(QcPageTable) table = new_score_table(pages, _("Supplier"), 78);
    for (guint i = 0; i < suppliers->len; i++) {
        const QcSupplierScore *supplier = suppliers->pdata[i];
        add_score(table, supplier->total, qc_supplier_title(supplier));
        caveats |= supplier->total->caveats;
    }
    add_method(pages, caveats);
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const QcScorecard *card = data;
    const GPtrArray *suppliers = card->suppliers;
    if (suppliers->len != 1)
        qc_pages_title(pages, _("Supplier scorecard"), _("All suppliers"));
    if (suppliers->len == 0)
        qc_pages_text(pages, NULL, "%s", _("No incoming lot has been closed in this period."));
    if (suppliers->len > 1)
        add_comparison(pages, suppliers);
    for (guint i = 0; i < suppliers->len; i++) {
        if (suppliers->len > 1)
            qc_pages_break(pages);
        qc_pages_title(pages, qc_supplier_title(suppliers->pdata[i]), _("Supplier scorecard"));
        add_supplier(pages, suppliers->pdata[i]);
    }
    return TRUE;
}

gboolean qc_scorecard_write_pdf(const QcScorecard *card, const QcCompany *company, const char *path,
                                GError **error)
{
    g_autofree char *period = g_strdup_printf(
        "%s – %s", card->since ? card->since : "…",
        card->until ? card->until
                    : qc_words("%.10s", qc_local_moment(g_get_real_time()).text).text);
    QcPaper paper = { _("Supplier scorecard"),
                      card->since || card->until ? period : _("All time"),
                      card->simulated,
                      compose,
                      card,
                      company };
    return qc_pages_write(&paper, path, error);
}
