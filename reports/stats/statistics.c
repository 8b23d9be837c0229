#include "reports/stats/statistics.h"

#include <math.h>
#include <stdlib.h>

void qc_moments_add(QcMoments *moments, double value)
{
    double distance = value - moments->mean;
    moments->count++;
    moments->mean += distance / moments->count;
    moments->squares += distance * (value - moments->mean);
    moments->least = moments->count == 1 ? value : fmin(moments->least, value);
    moments->greatest = moments->count == 1 ? value : fmax(moments->greatest, value);
}

double qc_moments_sd(const QcMoments *moments)
{
    return moments->count < 2 ? NAN : sqrt(moments->squares / (moments->count - 1));
}

/* The mean distance between neighbours; NAN below two values. */
static double mean_moving_range(const double *values, guint count)
{
    double sum = 0;
    for (guint i = 1; i < count; i++)
        sum += fabs(values[i] - values[i - 1]);
    return count < 2 ? NAN : sum / (count - 1);
}

static double spread_index(double sigma, double min, double max)
{
    return sigma > 0 ? (max - min) / (6 * sigma) : NAN;
}

static double nearest_limit_index(double mean, double sigma, double min, double max)
{
    /* fmin() passes over a NAN, which makes the index one-sided where the limit is. */
    return sigma > 0 ? fmin(mean - min, max - mean) / (3 * sigma) : NAN;
}

QcCapability qc_capability(const double *values, guint count, double min, double max)
{
    QcMoments moments = { 0, 0, 0, NAN, NAN };
    for (guint i = 0; i < count; i++)
        qc_moments_add(&moments, values[i]);
    double mean = count ? moments.mean : NAN;
    double sd = qc_moments_sd(&moments);
    double within = mean_moving_range(values, count) / QC_D2;
    return (QcCapability){
        .count = count,
        .mean = mean,
        .least = moments.least,
        .greatest = moments.greatest,
        .sd = sd,
        .sigma_within = within,
        .cp = spread_index(within, min, max),
        .cpk = nearest_limit_index(mean, within, min, max),
        .pp = spread_index(sd, min, max),
        .ppk = nearest_limit_index(mean, sd, min, max),
    };
}

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

double qc_sample_quantile(const double *values, guint count, double fraction)
{
    if (count == 0)
        return NAN;
    g_autofree double *sorted = g_memdup2(values, count * sizeof *values);
    qsort(sorted, count, sizeof *sorted, compare_doubles);
    double rank = fraction * (count - 1);
    guint below = (guint)rank, above = MIN(below + 1, count - 1);
    return sorted[below] + (rank - below) * (sorted[above] - sorted[below]);
}

double qc_slope(const double *x, const double *y, guint count)
{
    QcMoments xs = { 0 }, ys = { 0 };
    for (guint i = 0; i < count; i++) {
        qc_moments_add(&xs, x ? x[i] : i);
        qc_moments_add(&ys, y[i]);
    }
    double products = 0;
    for (guint i = 0; i < count; i++)
        products += ((x ? x[i] : i) - xs.mean) * (y[i] - ys.mean);
    return xs.squares > 0 ? products / xs.squares : NAN;
}

/* The continued fraction of DLMF 8.17.22, by Lentz's method. */
static double beta_fraction(double x, double a, double b)
{
    const double tiny = 1e-300;
    double value = 1, numerator = 1, denominator = 0;
    for (guint n = 1; n < 100000; n++) {
        double m = floor(n / 2.0);
        double term = n % 2 ? -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
                            : m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
        denominator = 1 + term * denominator;
        denominator = 1 / (fabs(denominator) < tiny ? tiny : denominator);
        numerator = 1 + term / numerator;
        numerator = fabs(numerator) < tiny ? tiny : numerator;
        value *= numerator * denominator;
        if (fabs(numerator * denominator - 1) < 1e-15)
            break;
    }
    return value;
}

static double log_gamma(double x)
{
    int sign; /* lgamma() would write it to a global */
    return lgamma_r(x, &sign);
}

static double regularised_beta(double x, double a, double b)
{
    if (x <= 0 || x >= 1)
        return x >= 1;
    double front = exp(a * log(x) + b * log1p(-x) + log_gamma(a + b) - log_gamma(a) - log_gamma(b));
    if (x < (a + 1) / (a + b + 2))
        return front / (a * beta_fraction(x, a, b));
    return 1 - front / (b * beta_fraction(1 - x, b, a));
}

double qc_f_tail(double f, double df_numerator, double df_denominator)
{
    if (isnan(f) || df_numerator <= 0 || df_denominator <= 0)
        return NAN;
    return regularised_beta(df_denominator / (df_denominator + df_numerator * f),
                            df_denominator / 2, df_numerator / 2);
}

QcOneWay qc_one_way_anova(const QcMoments *groups, guint count)
{
    double total = 0, sum = 0, within = 0, between = 0, filled = 0;
    for (guint i = 0; i < count; i++) {
        total += groups[i].count;
        sum += groups[i].count * groups[i].mean;
        within += groups[i].squares;
        filled += groups[i].count > 0;
    }
    if (filled < 2 || total <= filled || within <= 0)
        return (QcOneWay){ NAN, NAN, NAN };
    for (guint i = 0; i < count; i++)
        between += groups[i].count * pow(groups[i].mean - sum / total, 2);
    double error_variance = within / (total - filled);
    double f = between / (filled - 1) / error_variance;
    return (QcOneWay){ f, qc_f_tail(f, filled - 1, total - filled), sqrt(error_variance) };
}
