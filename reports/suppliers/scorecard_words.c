/* A score as the terminal, the app and the PDF show it. */
#include "reports/suppliers/scorecard.h"

#include "reports/text/names.h"

#include <glib/gi18n.h>

#define LEADING_DEFECTS 3

const char *qc_supplier_title(const QcSupplierScore *supplier)
{
    return supplier->name[0] ? supplier->name : _("No named supplier");
}

const char *qc_score_heading(guint column)
{
    const char *const headings[QC_SCORE_COLUMNS] = {
        _("Quarter"),
        _("Lots accepted"),
        _("Major ppm (interval)"),
        _("Minor ppm (interval)"),
        _("Leading defects"),
        _("Severity"),
        _("Open requests"),
    };
    return headings[column];
}

static char *rate_text(const QcDefectRate *rate)
{
    if (rate->inspected == 0)
        return g_strdup("-");
    return g_strdup_printf("%s\n(%s–%s)", qc_fixed(rate->ppm, 0).text,
                           qc_fixed(rate->low_ppm, 0).text, qc_fixed(rate->high_ppm, 0).text);
}

static char *leading_defects(const GArray *defects)
{
    GString *text = g_string_new(defects->len ? "" : "-");
    for (guint i = 0; i < MIN(defects->len, LEADING_DEFECTS); i++) {
        const QcTally *tally = &g_array_index(defects, QcTally, i);
        g_string_append_printf(text, "%s%s\u00a0×\u00a0%u", i ? ", " : "",
                               qc_key_title(tally->name).text, tally->count);
    }
    return g_string_free(text, FALSE);
}

GStrv qc_score_cells(const QcScore *score)
{
    char *cells[QC_SCORE_COLUMNS + 1] = {
        g_strdup(score->quarter[0] ? score->quarter : _("Total")),
        g_strdup_printf("%u / %u\n(%s)", score->accepted, score->lots,
                        qc_percent((double)score->accepted / score->lots).text),
        rate_text(&score->rates[QC_DEFECT_MAJOR]),
        rate_text(&score->rates[QC_DEFECT_MINOR]),
        leading_defects(score->defects),
        g_strdup(qc_word(qc_severity_names[score->severity])),
        g_strdup_printf("%u", score->open_requests),
    };
    return g_memdup2(cells, sizeof cells);
}
