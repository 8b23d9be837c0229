#include "reports/stats/control_chart.h"
#include "reports/stats/gauge_anova.h"
#include "reports/stats/statistics.h"
#include "reports/text/wording.h"

#include <math.h>

static double normal(GRand *random)
{
    return sqrt(-2 * log(1 - g_rand_double(random))) * cos(2 * G_PI * g_rand_double(random));
}

static void fill_normal(GRand *random, double *values, guint count)
{
    for (guint i = 0; i < count; i++)
        values[i] = 100 + normal(random);
}

static void test_capability_is_one_sided_where_the_limit_is(void)
{
    const double values[] = { 9, 11, 9, 11 };
    double sigma = 2 / QC_D2;
    QcCapability both = qc_capability(values, 4, 4, 22);
    g_assert_cmpfloat_with_epsilon(both.cp, 3 / sigma, 1e-12);
    g_assert_cmpfloat_with_epsilon(both.cpk, 2 / sigma, 1e-12);
    QcCapability upper = qc_capability(values, 4, NAN, 22);
    g_assert_true(isnan(upper.cp));
    g_assert_cmpfloat_with_epsilon(upper.cpk, 4 / sigma, 1e-12);
    g_assert_cmpfloat(qc_capability(values, 4, 13, NAN).ppk, <, 0);
    g_assert_true(isnan(qc_capability(values, 4, NAN, NAN).cpk));
}

static void test_too_little_data_gives_no_index(void)
{
    const double same[] = { 0.1, 0.1, 0.1 };
    for (guint count = 0; count <= 3; count++) {
        QcCapability figures = qc_capability(same, count, 0, 1);
        g_assert_true(isnan(figures.cpk) && isnan(figures.ppk));
    }
}

static void test_spread_survives_a_large_offset(void)
{
    const double values[] = { 1e9 + 1, 1e9 + 2, 1e9 + 3 };
    g_assert_cmpfloat_with_epsilon(qc_capability(values, 3, NAN, NAN).sd, 1, 1e-9);
}

/* With two degrees of freedom above, the tail is (1 + 2 f / d)^(-d / 2). */
static void test_f_tail_has_its_closed_form(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 1000; i++) {
        double f = exp(g_rand_double_range(random, -5, 5)), df = g_rand_int_range(random, 1, 20000);
        g_assert_cmpfloat_with_epsilon(qc_f_tail(f, 2, df) / pow(1 + 2 * f / df, -df / 2), 1, 1e-8);
    }
    g_assert_cmpfloat(qc_f_tail(0, 3, 4), ==, 1);
    g_assert_cmpfloat(qc_f_tail(INFINITY, 3, 4), ==, 0);
}

/* The signals on the last of @tail, which is given in sigmas after a baseline that zigzags. */
static guint8 signals_after(const double *tail, guint count)
{
    double values[200];
    for (guint i = 0; i < 200; i++)
        values[i] = (i % 2 ? 0.5 : -0.5) * QC_D2;
    for (guint i = 0; i < count; i++)
        values[200 - count + i] = tail[i];
    g_auto(QcControlChart) control;
    qc_control_chart_init(&control, values, 200, NAN, NAN);
    return control.signals[199];
}

#define SIGNALS(...)                                                                               \
    signals_after((const double[]){ __VA_ARGS__ },                                                 \
                  sizeof((const double[]){ __VA_ARGS__ }) / sizeof(double))

static void test_each_rule_fires_on_its_pattern_and_not_short_of_it(void)
{
    g_assert_cmphex(SIGNALS(0.5, 3.01), ==, QC_RULE_BEYOND_LIMITS);
    g_assert_cmphex(SIGNALS(0.5, 2.99), ==, 0);
    g_assert_cmphex(SIGNALS(-1, .1, .1, .1, .1, .1, .1, .1, .1, .1), ==, QC_RULE_ONE_SIDE);
    g_assert_cmphex(SIGNALS(-1, .1, .1, .1, .1, .1, .1, .1, .1), ==, 0);
    g_assert_cmphex(SIGNALS(0, .3, .2, .1, -.1, -.2, -.3), ==, QC_RULE_TREND);
    g_assert_cmphex(SIGNALS(0, .2, .1, -.1, -.2, -.3), ==, 0);
    g_assert_cmphex(SIGNALS(-2.1, 0, -2.1), ==, QC_RULE_TWO_OF_THREE);
    g_assert_cmphex(SIGNALS(2.1, 0, -2.1), ==, 0);
    g_assert_cmphex(SIGNALS(1.1, 1.1, -.5, 1.1, 1.1), ==, QC_RULE_FOUR_OF_FIVE);
    g_assert_cmphex(SIGNALS(1.1, 0.9, -.5, 1.1, 1.1), ==, 0);
    g_assert_cmphex(SIGNALS(-1.9, 1.9), ==, QC_RULE_RANGE);
}

static void test_a_steady_process_is_rarely_called_drifting(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    guint alarms = 0;
    for (guint run = 0; run < 2000; run++) {
        double values[300];
        fill_normal(random, values, 300);
        values[290] = 1000; /* one broken unit is no drift */
        g_auto(QcControlChart) control;
        qc_control_chart_init(&control, values, 300, 90, 110);
        alarms += control.drifting;
    }
    g_test_message("false alarms: %u in 2000", alarms);
    g_assert_cmpuint(alarms, <=, 6);
}

static void test_a_drift_is_seen_long_before_the_limit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint run = 0; run < 200; run++) {
        double values[300];
        fill_normal(random, values, 300);
        for (guint i = 200; i < 300; i++)
            values[i] += 0.03 * (i - 200);
        g_auto(QcControlChart) control;
        qc_control_chart_init(&control, values, 300, 90, 110);
        g_assert_true(control.drifting);
        g_assert_cmpfloat(qc_capability(values, 300, NAN, NAN).greatest, <, 110);
    }
}

static void test_gauge_sums_of_squares_add_up(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint run = 0; run < 200; run++) {
        guint parts = g_rand_int_range(random, 2, 9), appraisers = g_rand_int_range(random, 1, 5);
        guint repeats = g_rand_int_range(random, 2, 5), count = parts * appraisers * repeats;
        double values[8 * 4 * 4], sum = 0, df = 0;
        fill_normal(random, values, count);
        QcGauge gauge = qc_gauge_analyse(values, parts, appraisers, repeats, NAN, NAN);
        for (guint i = 0; i < QC_SOURCE_COUNT; i++) {
            sum += gauge.anova[i].sum_squares;
            df += gauge.anova[i].df;
        }
        g_assert_cmpfloat(df, ==, count - 1);
        g_assert_cmpfloat_with_epsilon(sqrt(sum / df), qc_capability(values, count, NAN, NAN).sd,
                                       1e-9);
        for (guint i = 0; i < QC_COMPONENT_COUNT; i++)
            g_assert_cmpfloat(gauge.components[i].variance, >=, 0);
    }
}

static void test_a_gauge_that_never_varies_is_not_called_acceptable(void)
{
    const double values[] = { 1, 1, 2, 2, 3, 3 };
    g_assert_cmpint(qc_gauge_analyse(values, 3, 1, 2, 0, 4).verdict, ==, QC_GAUGE_UNDECIDED);
}

static void test_rounding_never_flatters(void)
{
    g_assert_cmpstr(qc_percent(0.99999).text, ==, "> 99.9 %");
    g_assert_cmpstr(qc_percent(0.00001).text, ==, "< 0.1 %");
    g_assert_cmpstr(qc_percent(1).text, ==, "100.0 %");
    g_assert_cmpstr(qc_fixed(-0.001, 1).text, ==, "0.0");
    g_assert_cmpstr(qc_hours(240 * 3600 - 1).text, ==, "239 h 59 min");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/capability/one-sided", test_capability_is_one_sided_where_the_limit_is);
    g_test_add_func("/capability/too-little", test_too_little_data_gives_no_index);
    g_test_add_func("/capability/offset", test_spread_survives_a_large_offset);
    g_test_add_func("/f-tail", test_f_tail_has_its_closed_form);
    g_test_add_func("/control/rules", test_each_rule_fires_on_its_pattern_and_not_short_of_it);
    g_test_add_func("/control/steady", test_a_steady_process_is_rarely_called_drifting);
    g_test_add_func("/control/drift", test_a_drift_is_seen_long_before_the_limit);
    g_test_add_func("/gauge/sums", test_gauge_sums_of_squares_add_up);
    g_test_add_func("/gauge/coarse", test_a_gauge_that_never_varies_is_not_called_acceptable);
    g_test_add_func("/wording/rounding", test_rounding_never_flatters);
    return g_test_run();
}
