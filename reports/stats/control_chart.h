/* Individuals and moving-range (I-MR) control charts. */
#pragma once

#include <glib.h>

/* Nelson's tests 1, 2, 3, 5 and 6, and the limit of the range chart. */
typedef enum {
    QC_RULE_BEYOND_LIMITS = 1 << 0, /* a point beyond 3 sigma */
    QC_RULE_ONE_SIDE = 1 << 1,      /* nine in a row on one side of the centre */
    QC_RULE_TREND = 1 << 2,         /* six in a row rising, or falling */
    QC_RULE_TWO_OF_THREE = 1 << 3,  /* beyond 2 sigma on one side */
    QC_RULE_FOUR_OF_FIVE = 1 << 4,  /* beyond 1 sigma on one side */
    QC_RULE_RANGE = 1 << 5,         /* a moving range above its limit */
} QcRule;
#define QC_RULE_COUNT 6
/* "nine_on_one_side". */
const char *qc_rule_name(QcRule rule);

/* The readings that count as "now" when drift is judged. */
#define QC_RECENT_READINGS 25

typedef struct {
    guint baseline; /* how many readings set the limits */
    double centre, sigma, lower, upper;
    double mean_range, range_upper;
    guint8 *signals; /* for each reading, the QcRule bits of the patterns that end on it */
    guint signal_counts[QC_RULE_COUNT];
    /* Any long record breaks a run rule now and then by chance. Drift is a run rule broken among
     * the recent readings while their median is also 4 standard errors from the centre. */
    gboolean drifting;
    double shift;          /* the recent median less the centre */
    double units_to_limit; /* while drifting towards a limit: when the mean gets there; or NAN */
} QcControlChart;

/* The limits come from the earliest readings inside @min and @max (NAN: none): all of them below
 * 50 readings, otherwise half and at most 100. So a later drift cannot widen its own limits. */
void qc_control_chart_init(QcControlChart *control, const double *values, guint count, double min,
                           double max);
void qc_control_chart_clear(QcControlChart *control);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcControlChart, qc_control_chart_clear)
