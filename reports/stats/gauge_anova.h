/* Gauge repeatability and reproducibility by analysis of variance, for a balanced, crossed study
 * in which parts and appraisers (operators or sockets) are random effects. */
#pragma once

#include <glib.h>

typedef enum {
    QC_SOURCE_PART,
    QC_SOURCE_APPRAISER,
    QC_SOURCE_INTERACTION,
    QC_SOURCE_ERROR,
    QC_SOURCE_COUNT,
} QcSource;
extern const char *const qc_source_names[QC_SOURCE_COUNT];

typedef struct {
    guint df;
    double sum_squares, mean_square, f, p;
} QcAnovaRow;

typedef enum {
    QC_COMPONENT_GAUGE, /* the sum of the next two */
    QC_COMPONENT_REPEATABILITY,
    QC_COMPONENT_REPRODUCIBILITY, /* the sum of the next two */
    QC_COMPONENT_APPRAISER,
    QC_COMPONENT_INTERACTION,
    QC_COMPONENT_PART,
    QC_COMPONENT_TOTAL,
    QC_COMPONENT_COUNT,
} QcComponentKind;
extern const char *const qc_component_names[QC_COMPONENT_COUNT];

/* Shares are fractions of 1. */
typedef struct {
    double variance, sd;
    double of_variance, of_study; /* of the total variance, and of the total standard deviation */
    double of_tolerance;          /* 6 sd over the tolerance; with one limit, 3 sd over the mean's
                                   * distance from it; NAN with none */
} QcComponent;

typedef enum {
    QC_GAUGE_UNDECIDED, /* no repeat differed from another: the gauge is too coarse to judge */
    QC_GAUGE_UNACCEPTABLE,
    QC_GAUGE_MARGINAL,   /* up to 30 % */
    QC_GAUGE_ACCEPTABLE, /* under 10 % */
} QcGaugeVerdict;
extern const char *const qc_gauge_verdict_names[];

typedef struct {
    double mean;
    QcAnovaRow anova[QC_SOURCE_COUNT]; /* the full model */
    gboolean pooled; /* the interaction's p is above 0.05, so the components count it as error */
    QcComponent components[QC_COMPONENT_COUNT];
    double distinct_categories;
    QcGaugeVerdict verdict; /* by the share of tolerance where there is one, or else of the study */
} QcGauge;

/* Reading r of part p by appraiser a is @values[(p * appraisers + a) * repeats + r]. Needs two
 * parts, one appraiser and two repeats at least. @min and @max may be NAN. */
QcGauge qc_gauge_analyse(const double *values, guint parts, guint appraisers, guint repeats,
                         double min, double max);
