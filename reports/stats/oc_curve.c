#include "reports/stats/oc_curve.h"

#include <math.h>

/* lgamma() writes a global, so it is not safe on several threads. */
static double log_factorial(guint n)
{
    int sign = 0;
    return lgamma_r(n + 1.0, &sign);
}

static double log_choose(guint n, guint k)
{
    return log_factorial(n) - log_factorial(k) - log_factorial(n - k);
}

double qc_oc_binomial(guint sample_size, guint accept, double defective)
{
    if (accept >= sample_size || defective <= 0)
        return 1;
    if (defective >= 1)
        return 0;
    double chance = 0;
    for (guint k = 0; k <= accept; k++)
        chance += exp(log_choose(sample_size, k) + k * log(defective) +
                      (sample_size - k) * log1p(-defective));
    return MIN(chance, 1);
}

double qc_oc_hypergeometric(guint sample_size, guint accept, guint lot_size, guint defectives)
{
    guint drawn = MIN(sample_size, lot_size);
    guint bad = MIN(defectives, lot_size);
    guint good = lot_size - bad;
    if (accept >= MIN(drawn, bad))
        return 1;
    double chance = 0;
    for (guint k = drawn > good ? drawn - good : 0; k <= accept; k++)
        chance +=
            exp(log_choose(bad, k) + log_choose(good, drawn - k) - log_choose(lot_size, drawn));
    return MIN(chance, 1);
}

double qc_oc_quality_at(guint sample_size, guint accept, double chance)
{
    if (accept >= sample_size)
        return NAN;
    double low = 0;
    double high = 1;
    for (int i = 0; i < 50; i++) {
        double middle = (low + high) / 2;
        if (qc_oc_binomial(sample_size, accept, middle) > chance)
            low = middle;
        else
            high = middle;
    }
    return (low + high) / 2;
}
