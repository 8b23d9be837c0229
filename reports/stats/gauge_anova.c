#include "reports/stats/gauge_anova.h"

#include "reports/stats/statistics.h"

#include <math.h>

#define POOLING_P 0.05

const char *const qc_source_names[] = { "part", "appraiser", "interaction", "repeatability" };
const char *const qc_component_names[] = { "gauge",     "repeatability", "reproducibility",
                                           "appraiser", "interaction",   "part",
                                           "total" };
const char *const qc_gauge_verdict_names[] = { "undecided", "unacceptable", "marginal",
                                               "acceptable" };

typedef struct {
    guint parts, appraisers, repeats;
} Design;

static void sum_squares(QcGauge *gauge, const double *values, Design design)
{
    guint cell_count = design.parts * design.appraisers;
    g_autofree QcMoments *cells = g_new0(QcMoments, cell_count);
    g_autofree QcMoments *parts = g_new0(QcMoments, design.parts);
    g_autofree QcMoments *appraisers = g_new0(QcMoments, design.appraisers);
    QcMoments all = { 0 };
    for (guint i = 0; i < cell_count * design.repeats; i++) {
        guint cell = i / design.repeats;
        qc_moments_add(&cells[cell], values[i]);
        qc_moments_add(&parts[cell / design.appraisers], values[i]);
        qc_moments_add(&appraisers[cell % design.appraisers], values[i]);
        qc_moments_add(&all, values[i]);
    }

    QcAnovaRow *rows = gauge->anova;
    gauge->mean = all.mean;
    for (guint cell = 0; cell < cell_count; cell++) {
        double part = parts[cell / design.appraisers].mean - all.mean;
        double appraiser = appraisers[cell % design.appraisers].mean - all.mean;
        double interaction = cells[cell].mean - all.mean - part - appraiser;
        rows[QC_SOURCE_PART].sum_squares += design.repeats * part * part;
        rows[QC_SOURCE_APPRAISER].sum_squares += design.repeats * appraiser * appraiser;
        rows[QC_SOURCE_INTERACTION].sum_squares += design.repeats * interaction * interaction;
        rows[QC_SOURCE_ERROR].sum_squares += cells[cell].squares;
    }
}

static void f_test(QcAnovaRow *row, const QcAnovaRow *against)
{
    row->f = row->mean_square / against->mean_square;
    row->p = qc_f_tail(row->f, row->df, against->df);
}

static void complete_table(QcAnovaRow *rows, Design design)
{
    rows[QC_SOURCE_PART].df = design.parts - 1;
    rows[QC_SOURCE_APPRAISER].df = design.appraisers - 1;
    rows[QC_SOURCE_INTERACTION].df = (design.parts - 1) * (design.appraisers - 1);
    rows[QC_SOURCE_ERROR].df = design.parts * design.appraisers * (design.repeats - 1);
    for (QcAnovaRow *row = rows; row < rows + QC_SOURCE_COUNT; row++) {
        row->mean_square = row->df ? row->sum_squares / row->df : NAN;
        row->f = row->p = NAN;
    }
    const QcAnovaRow *below =
        &rows[design.appraisers > 1 ? QC_SOURCE_INTERACTION : QC_SOURCE_ERROR];
    f_test(&rows[QC_SOURCE_PART], below);
    f_test(&rows[QC_SOURCE_APPRAISER], below);
    f_test(&rows[QC_SOURCE_INTERACTION], &rows[QC_SOURCE_ERROR]);
}

/* From the expected mean squares. An estimate below zero, or none, counts as zero. */
static void estimate_variances(QcGauge *gauge, Design design)
{
    const QcAnovaRow *interaction = &gauge->anova[QC_SOURCE_INTERACTION];
    const QcAnovaRow *error = &gauge->anova[QC_SOURCE_ERROR];
    gauge->pooled = !(interaction->p <= POOLING_P);
    double pool = (interaction->sum_squares + error->sum_squares) / (interaction->df + error->df);
    double repeatability = gauge->pooled ? pool : error->mean_square;
    double below = gauge->pooled ? pool : interaction->mean_square;

    double by_appraiser = fmax(0, (gauge->anova[QC_SOURCE_APPRAISER].mean_square - below) /
                                      (design.parts * design.repeats));
    double by_interaction = fmax(0, (below - repeatability) / design.repeats);
    double by_part = fmax(0, (gauge->anova[QC_SOURCE_PART].mean_square - below) /
                                 (design.appraisers * design.repeats));
    QcComponent *components = gauge->components;
    components[QC_COMPONENT_REPEATABILITY].variance = repeatability;
    components[QC_COMPONENT_APPRAISER].variance = by_appraiser;
    components[QC_COMPONENT_INTERACTION].variance = by_interaction;
    components[QC_COMPONENT_REPRODUCIBILITY].variance = by_appraiser + by_interaction;
    components[QC_COMPONENT_GAUGE].variance = repeatability + by_appraiser + by_interaction;
    components[QC_COMPONENT_PART].variance = by_part;
    components[QC_COMPONENT_TOTAL].variance = components[QC_COMPONENT_GAUGE].variance + by_part;
}

static QcGaugeVerdict judge(const QcGauge *gauge)
{
    const QcComponent *own = &gauge->components[QC_COMPONENT_GAUGE];
    double share = isnan(own->of_tolerance) ? own->of_study : own->of_tolerance;
    if (share > 0.3)
        return QC_GAUGE_UNACCEPTABLE;
    if (gauge->anova[QC_SOURCE_ERROR].sum_squares == 0 || isnan(share))
        return QC_GAUGE_UNDECIDED;
    return share < 0.1 ? QC_GAUGE_ACCEPTABLE : QC_GAUGE_MARGINAL;
}

QcGauge qc_gauge_analyse(const double *values, guint parts, guint appraisers, guint repeats,
                         double min, double max)
{
    QcGauge gauge = { 0 };
    Design design = { parts, appraisers, repeats };
    sum_squares(&gauge, values, design);
    complete_table(gauge.anova, design);
    estimate_variances(&gauge, design);

    double tolerance = isnan(max - min) ? 2 * fmin(gauge.mean - min, max - gauge.mean) : max - min;
    double total = gauge.components[QC_COMPONENT_TOTAL].variance;
    for (QcComponent *each = gauge.components; each < gauge.components + QC_COMPONENT_COUNT;
         each++) {
        each->sd = sqrt(each->variance);
        each->of_variance = each->variance / total;
        each->of_study = sqrt(each->of_variance);
        each->of_tolerance = tolerance > 0 ? 6 * each->sd / tolerance : NAN;
    }
    gauge.distinct_categories = floor(G_SQRT2 * gauge.components[QC_COMPONENT_PART].sd /
                                      gauge.components[QC_COMPONENT_GAUGE].sd);
    if (gauge.distinct_categories < 1)
        gauge.distinct_categories = 1;
    gauge.verdict = judge(&gauge);
    return gauge;
}
