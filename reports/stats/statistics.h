/* Descriptive statistics and process capability. Pure functions over finite values; NAN stands for
 * a figure that the data cannot give, and for a limit that does not exist. */
#pragma once

#include <glib.h>

/* A running mean and variance (Welford). Start from { 0 }. */
typedef struct {
    guint count;
    double mean, squares; /* squares: the sum of squared distances from the mean */
    double least, greatest;
} QcMoments;

void qc_moments_add(QcMoments *moments, double value);
/* The sample standard deviation; NAN below two values. */
double qc_moments_sd(const QcMoments *moments);

typedef struct {
    guint count;
    double mean, least, greatest;
    double sd;           /* overall */
    double sigma_within; /* short term: mean moving range / d2 */
    double cp, cpk;      /* from sigma_within. Cp needs both limits; Cpk takes those there are */
    double pp, ppk;      /* the same from sd */
} QcCapability;

/* @values are in the order of testing. Values without any spread give no indices. */
QcCapability qc_capability(const double *values, guint count, double min, double max);
/* The expected range of two normal values, in standard deviations: 2 / sqrt(pi). */
#define QC_D2 1.1283791670955126

/* Interpolates between the nearest ranks, as R and NumPy do by default. */
double qc_sample_quantile(const double *values, guint count, double fraction);
/* The least-squares slope of @y against @x (NULL: 0, 1, 2, ...). */
double qc_slope(const double *x, const double *y, guint count);

/* The probability that Snedecor's F exceeds @f. */
double qc_f_tail(double f, double df_numerator, double df_denominator);

typedef struct {
    double f, p, pooled_sd;
} QcOneWay;
/* One-way analysis of variance: do the groups share a mean? */
QcOneWay qc_one_way_anova(const QcMoments *groups, guint count);
