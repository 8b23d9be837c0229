#include "reports/stats/control_chart.h"

#include "reports/stats/statistics.h"

#include <math.h>

#define D4 3.266531919288601         /* 1 + 3 d3 / d2 for ranges of two */
#define MEDIAN_STANDARD_ERROR 1.2533 /* against that of the mean: sqrt(pi / 2) */
#define LONGEST_BASELINE 100
#define RUN_RULES (QC_RULE_ONE_SIDE | QC_RULE_TREND | QC_RULE_TWO_OF_THREE | QC_RULE_FOUR_OF_FIVE)

const char *qc_rule_name(QcRule rule)
{
    static const char *const names[QC_RULE_COUNT] = {
        "beyond_3_sigma",
        "nine_on_one_side",
        "six_in_a_trend",
        "two_of_three_beyond_2_sigma",
        "four_of_five_beyond_1_sigma",
        "range_beyond_limit",
    };
    return names[g_bit_nth_lsf(rule, -1)];
}

static void set_limits(QcControlChart *control, const double *values, guint count, double min,
                       double max)
{
    double baseline[LONGEST_BASELINE];
    guint wanted = count < 2 * QC_RECENT_READINGS ? count : MIN(count / 2, LONGEST_BASELINE);
    for (guint i = 0; i < count && control->baseline < wanted; i++)
        if (!(values[i] < min || values[i] > max))
            baseline[control->baseline++] = values[i];

    QcCapability figures = qc_capability(baseline, control->baseline, NAN, NAN);
    control->centre = figures.mean;
    control->sigma = figures.sigma_within;
    control->lower = control->centre - 3 * control->sigma;
    control->upper = control->centre + 3 * control->sigma;
    control->mean_range = control->sigma * QC_D2;
    control->range_upper = D4 * control->mean_range;
}

/* Whether @needed of the @window readings that end at @last, that one included, lie beyond @sigmas
 * on its side. */
static gboolean clustered(const QcControlChart *control, const double *values, guint last,
                          guint needed, guint window, double sigmas)
{
    double side = values[last] > control->centre ? 1 : -1;
    guint beyond = 0;
    for (guint back = 0; back < window && back <= last; back++) {
        if (side * (values[last - back] - control->centre) > sigmas * control->sigma)
            beyond++;
        else if (back == 0)
            return FALSE;
    }
    return beyond >= needed;
}

static gboolean ends_trend(const double *values, guint last)
{
    const guint steps = 5;
    guint rises = 0, falls = 0;
    for (guint back = 0; back < steps && back < last; back++) {
        rises += values[last - back] > values[last - back - 1];
        falls += values[last - back] < values[last - back - 1];
    }
    return rises == steps || falls == steps;
}

static guint8 signals_at(const QcControlChart *control, const double *values, guint i)
{
    gboolean jumped = i > 0 && fabs(values[i] - values[i - 1]) > control->range_upper;
    return (clustered(control, values, i, 1, 1, 3) ? QC_RULE_BEYOND_LIMITS : 0) |
           (clustered(control, values, i, 9, 9, 0) ? QC_RULE_ONE_SIDE : 0) |
           (ends_trend(values, i) ? QC_RULE_TREND : 0) |
           (clustered(control, values, i, 2, 3, 2) ? QC_RULE_TWO_OF_THREE : 0) |
           (clustered(control, values, i, 4, 5, 1) ? QC_RULE_FOUR_OF_FIVE : 0) |
           (jumped ? QC_RULE_RANGE : 0);
}

/* Medians throughout, so that one shorted unit is not taken for a drift. */
static void judge_drift(QcControlChart *control, const double *values, guint count, double min,
                        double max)
{
    const guint recent = QC_RECENT_READINGS;
    double now = qc_sample_quantile(values + count - recent, recent, 0.5);
    double before = qc_sample_quantile(values + count - 2 * recent, recent, 0.5);
    double standard_error =
        control->sigma * sqrt(pow(MEDIAN_STANDARD_ERROR, 2) / recent + 1.0 / control->baseline);
    guint8 signals = 0;
    for (guint i = count - recent; i < count; i++)
        signals |= control->signals[i];

    control->shift = now - control->centre;
    control->drifting = (signals & RUN_RULES) && fabs(control->shift) > 4 * standard_error;
    double per_unit = (now - before) / recent;
    if (control->drifting && per_unit * control->shift > 0) {
        double units = ((per_unit > 0 ? max : min) - now) / per_unit - recent / 2.0;
        control->units_to_limit = units < 0 ? 0 : round(units);
    }
}

void qc_control_chart_init(QcControlChart *control, const double *values, guint count, double min,
                           double max)
{
    *control =
        (QcControlChart){ .signals = g_new0(guint8, count), .shift = NAN, .units_to_limit = NAN };
    set_limits(control, values, count, min, max);
    if (!(control->sigma > 0))
        return;
    for (guint i = 0; i < count; i++) {
        control->signals[i] = signals_at(control, values, i);
        for (guint rule = 0; rule < QC_RULE_COUNT; rule++)
            control->signal_counts[rule] += (control->signals[i] >> rule) & 1;
    }
    if (count >= 2 * QC_RECENT_READINGS)
        judge_drift(control, values, count, min, max);
}

void qc_control_chart_clear(QcControlChart *control)
{
    g_clear_pointer(&control->signals, g_free);
}
