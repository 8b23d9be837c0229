#include "tests_seq/datasheet/figures.h"

#include "common/quantity.h"
#include "tests_seq/datasheet/row_meaning.h"
#include "tests_seq/datasheet/search.h"
#include "tests_seq/profile/limit_text.h"

#include <glib/gi18n.h>
#include <math.h>

enum { PUMP = 1 << QC_SUPPLY_PUMP, EXTERNAL = 1 << QC_SUPPLY_EXTERNAL, BOTH = PUMP | EXTERNAL };
#define MOST_PUMP_V 9.6

/* What a small OLED module can have. Outside it a unit or a digit was lost. 0 supplies: the row
 * must say which. */
static const struct {
    double least, most;
    guint supplies;
} plausible[QC_FIGURE_COUNT] = {
    [QC_FIGURE_VDD] = { 1.5, 5.5, BOTH },
    [QC_FIGURE_VBAT] = { 2, 5.5, PUMP },
    [QC_FIGURE_VCC] = { 6, 18 },
    [QC_FIGURE_IDD] = { 5e-6, 2e-3, BOTH },
    [QC_FIGURE_IBAT] = { 1.2e-3, 0.2, PUMP },
    [QC_FIGURE_ICC] = { 1.2e-3, 0.2, EXTERNAL },
    [QC_FIGURE_IDD_SLEEP] = { 1e-8, 2e-4, BOTH },
    [QC_FIGURE_IBAT_SLEEP] = { 1e-8, 2e-4, PUMP },
    [QC_FIGURE_ICC_SLEEP] = { 1e-8, 2e-4, EXTERNAL },
    [QC_FIGURE_LUMINANCE] = { 10, 5000 },
    [QC_FIGURE_CIE_X] = { 0.05, 0.75, BOTH },
    [QC_FIGURE_CIE_Y] = { 0.02, 0.85, BOTH },
};

typedef struct {
    GPtrArray *findings;
    guint supplies; /* that the datasheet has rows for */
    guint all_lit; /* bit per figure and supplies, for those that have a row with every pixel lit */
} Sheet;

static double largest(const QcRowValues *values)
{
    double most = values->numbers[0];
    for (guint i = 1; i < values->count; i++)
        most = fmax(most, values->numbers[i]);
    return most;
}

static void add_maximum(Sheet *sheet, const QcRowMeaning *row)
{
    static const double least_v[] = { 3, 3.5, 7 }, most_v[] = { 7, 7, 20 };
    const QcRowValues *values = &row->values;
    double volts = largest(values);
    g_autofree char *text = qc_quantity_format(volts, "V");
    QcFinding *finding = qc_findings_add(sheet->findings, "absolute maximum",
                                         qc_figure_name(row->figure), text, values->line);
    finding->limit.max = volts;
    if (values->count > 2 || (values->placed && values->limit.max != volts))
        qc_finding_doubt(finding, _("it is not clear which figure is the maximum"));
    if (volts < least_v[row->figure] || volts > most_v[row->figure])
        qc_finding_doubt(finding,
                         _("no such module has this figure: a digit or the unit may be lost"));
}

/* Where the dashes are lost. A current has no minimum, light seldom a maximum, and the ranges of
 * VDD and VBAT are wide. */
static gboolean place_by_custom(QcFigure figure, const QcRowValues *values, QcLimit *limit)
{
    double first = values->numbers[0], second = values->numbers[1];
    gboolean sleep = figure >= QC_FIGURE_IDD_SLEEP && figure <= QC_FIGURE_ICC_SLEEP;
    gboolean wide = (figure == QC_FIGURE_VDD && first <= 2.4 && second >= 3.3) ||
                    (figure == QC_FIGURE_VBAT && first <= 3.5 && second >= 4.2);
    if (figure == QC_FIGURE_LUMINANCE ? values->dash_first : values->dash_last)
        return FALSE;
    if (values->count == 1 && sleep && first >= 5e-6)
        *limit = (QcLimit){ NAN, NAN, first };
    else if (values->count == 2 && g_str_equal(values->unit, "A"))
        *limit = (QcLimit){ NAN, first, second };
    else if (values->count == 2 && figure == QC_FIGURE_LUMINANCE)
        *limit = (QcLimit){ first, second, NAN };
    else if (values->count == 2 && wide)
        *limit = (QcLimit){ first, NAN, second };
    return qc_limit_has_figure(limit);
}

static guint supplies_of(const Sheet *sheet, const QcRowMeaning *row)
{
    guint fixed = plausible[row->figure].supplies;
    if (fixed)
        return fixed == BOTH || !row->supplies || row->supplies & fixed ||
                       row->figure == QC_FIGURE_VBAT
                   ? fixed
                   : 0;
    if (row->supplies)
        return row->supplies == BOTH ? 0 : row->supplies;
    if (row->figure == QC_FIGURE_VCC && largest(&row->values) > MOST_PUMP_V)
        return EXTERNAL;
    return sheet->supplies == BOTH ? 0 : sheet->supplies ?: EXTERNAL;
}

static void check_limit(QcFinding *finding, QcFigure figure)
{
    const QcLimit *limit = &finding->limit;
    gboolean current = g_str_equal(qc_figure_unit(figure), "A");
    double low = fmin(current && limit->min == 0 ? NAN : limit->min, fmin(limit->typ, limit->max));
    double high = fmax(limit->min, fmax(limit->typ, limit->max));
    if (!qc_limit_has_figure(limit))
        qc_finding_doubt(finding, _("it is not clear which of min, typ and max its figures are"));
    else if (limit->min > limit->max || qc_limit_is_passed(limit, limit->typ))
        qc_finding_doubt(finding, _("min, typ and max are not in rising order"));
    else if (!(low >= plausible[figure].least && high <= plausible[figure].most))
        qc_finding_doubt(finding,
                         _("no such module has this figure: a digit or the unit may be lost"));
}

static QcFinding *add_limit(Sheet *sheet, const QcRowMeaning *row, QcFigure figure, QcLimit limit)
{
    static const char *const sections[] = {
        "", [PUMP] = "pump", [EXTERNAL] = "external", [BOTH] = "both"
    };
    guint supplies = supplies_of(sheet, row);
    g_autofree char *text = qc_limit_write(&limit, qc_figure_unit(figure));
    QcFinding *finding = qc_findings_add(sheet->findings, sections[supplies],
                                         qc_figure_name(figure), text, row->values.line);
    finding->limit = limit;
    g_free(finding->conditions);
    finding->conditions = qc_search_tidy(row->conditions);
    if (row->several)
        qc_finding_doubt(finding, _("the row names more than one figure"));
    check_limit(finding, figure);
    if (!supplies)
        qc_finding_doubt(finding,
                         _("it is not clear whether it holds with the pump or an external VCC"));
    return finding;
}

static gboolean is_centred(QcLimit limit)
{
    return limit.min <= limit.typ && fabs(limit.min + limit.max - 2 * limit.typ) < 0.0101;
}

/* Six figures: x and y in each cell, or else the three of x and then those of y. */
static void add_colour_pair(Sheet *sheet, const QcRowMeaning *row)
{
    const double *n = row->values.numbers;
    QcLimit x = { n[0], n[2], n[4] }, y = { n[1], n[3], n[5] };
    QcLimit first = { n[0], n[1], n[2] }, second = { n[3], n[4], n[5] };
    gboolean in_turn_rises = n[0] <= n[1] && n[1] <= n[2] && n[3] <= n[4] && n[4] <= n[5];
    gboolean paired = (is_centred(x) && is_centred(y)) || !in_turn_rises;
    if (row->values.count != 6 || !(paired || (is_centred(first) && is_centred(second))))
        x = y = first = second = (QcLimit){ NAN, NAN, NAN };
    add_limit(sheet, row, QC_FIGURE_CIE_X, paired ? x : first);
    add_limit(sheet, row, QC_FIGURE_CIE_Y, paired ? y : second);
}

static void add_test_voltages(Sheet *sheet, const QcRowMeaning *row, const char *section)
{
    static const char *const keys[] = { "test_vdd", "test_vbat", "test_vcc" };
    static const char *const patterns[] = { "\\bV ?DD1? ?= ?(\\d+(?:\\.\\d+)?) ?V",
                                            "\\bV ?(?:BAT|DDB|DD2) ?= ?(\\d+(?:\\.\\d+)?) ?V",
                                            "\\bV ?(?:CC|PP) ?= ?(\\d+(?:\\.\\d+)?) ?V(?! ?[&/])" };
    guint rails[] = { QC_FIGURE_VDD, row->figure - QC_FIGURE_IDD };
    for (gsize i = 0; i < G_N_ELEMENTS(rails); i++) {
        g_autofree char *digits = qc_search_group(row->conditions, patterns[rails[i]], 1);
        double volts = digits ? g_ascii_strtod(digits, NULL) : NAN;
        g_autofree char *text = qc_quantity_format(volts, "V");
        if (volts >= plausible[rails[i]].least && volts <= plausible[rails[i]].most)
            qc_findings_add(sheet->findings, i ? section : "both", keys[rails[i]], text,
                            row->values.line);
    }
}

static void add_row(Sheet *sheet, const QcRowMeaning *row)
{
    QcLimit limit = row->values.limit;
    gboolean running = row->figure >= QC_FIGURE_IDD && row->figure <= QC_FIGURE_ICC;
    gboolean by_custom = !row->values.placed && place_by_custom(row->figure, &row->values, &limit);
    gboolean partly_lit = row->lit_percent && row->lit_percent != 100 &&
                          row->figure >= QC_FIGURE_IDD && row->figure <= QC_FIGURE_LUMINANCE;
    if (running && sheet->all_lit & 1U << row->figure && row->lit_percent != 100)
        return;
    QcFinding *finding = add_limit(sheet, row, row->figure, limit);
    finding->by_custom = by_custom;
    if (partly_lit)
        qc_finding_doubt(finding,
                         _("it holds with %d %% of the pixels lit, and the station lights all"),
                         row->lit_percent);
    if (running && !finding->doubt)
        add_test_voltages(sheet, row, finding->section);
}

/* A range that passes the absolute maximum: one of the two is wrong. */
static void hold_against_maxima(GPtrArray *findings)
{
    for (guint i = 0; i < findings->len; i++) {
        QcFinding *range = findings->pdata[i];
        QcFinding *maximum = (QcFinding *)qc_findings_get(findings, "absolute maximum", range->key);
        const QcLimit *limit = &range->limit;
        if (range->doubt || !maximum ||
            !(fmax(limit->min, fmax(limit->typ, limit->max)) > maximum->limit.max))
            continue;
        qc_finding_doubt(range, _("it is past the absolute maximum of line %u"), maximum->line);
        qc_finding_doubt(maximum, _("the range of line %u goes past it"), range->line);
    }
}

static void survey(Sheet *sheet, const QcRowMeaning *row)
{
    guint fixed = plausible[row->figure].supplies;
    sheet->supplies |= fixed == BOTH                                 ? 0
                       : fixed && row->figure != QC_FIGURE_ICC_SLEEP ? fixed
                                                                     : row->supplies;
    sheet->all_lit |= (guint)(row->lit_percent == 100) << row->figure;
}

void qc_datasheet_find_figures(const GArray *lines, GPtrArray *findings)
{
    g_autoptr(GArray) meanings = qc_row_meanings_read(lines);
    const QcRowMeaning *rows = (const QcRowMeaning *)meanings->data;
    Sheet sheet = { findings };
    for (guint i = 0; i < meanings->len; i++)
        if (rows[i].figure != QC_NO_FIGURE && !rows[i].absolute)
            survey(&sheet, &rows[i]);
    for (guint i = 0; i < meanings->len; i++) {
        const QcRowMeaning *row = &rows[i];
        if (row->figure == QC_NO_FIGURE && row->several)
            qc_finding_doubt(qc_findings_add(findings, "", "", "", row->values.line),
                             _("the row names more than one figure"));
        else if (row->absolute && row->figure <= QC_FIGURE_VCC)
            add_maximum(&sheet, row);
        else if (!row->absolute && row->both_axes)
            add_colour_pair(&sheet, row);
        else if (!row->absolute && row->figure != QC_NO_FIGURE)
            add_row(&sheet, row);
    }
    qc_findings_reconcile(findings);
    hold_against_maxima(findings);
}
