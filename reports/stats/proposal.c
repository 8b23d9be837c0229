#include "reports/stats/proposal.h"

#include "common/number.h"
#include "tests_seq/profile/carrier.h"

#include <math.h>

/* The median absolute deviation of a normal distribution, in sigmas. */
#define MAD_PER_SIGMA 0.6744897501960817

QcProposal qc_propose_limit(const QcSeries *series)
{
    const double *values = (const double *)series->values->data;
    guint count = series->values->len;
    QcProposal proposal = { count, NAN, NAN, NAN, NAN };
    if (count == 0)
        return proposal;
    g_autofree double *distances = g_new(double, count);
    proposal.median = qc_sample_quantile(values, count, 0.5);
    for (guint i = 0; i < count; i++)
        distances[i] = fabs(values[i] - proposal.median);
    proposal.sigma = qc_sample_quantile(distances, count, 0.5) / MAD_PER_SIGMA;
    if (count < QC_PROPOSAL_LEAST_UNITS || proposal.sigma == 0)
        return proposal;
    proposal.min = qc_number_round(proposal.median - QC_PROPOSAL_SIGMAS * proposal.sigma, 4);
    proposal.max = qc_number_round(proposal.median + QC_PROPOSAL_SIGMAS * proposal.sigma, 4);
    if (proposal.min < 0 && series->capability.least >= 0)
        proposal.min = NAN;
    for (guint i = 0; i < count; i++)
        proposal.outside += values[i] < proposal.min || values[i] > proposal.max;
    return proposal;
}

gboolean qc_limit_is_ours(const QcSeries *series)
{
    for (QcCarrierFigure figure = QC_CARRIER_LIT; figure < QC_CARRIER_FIGURES; figure++)
        if (g_str_equal(series->name, qc_carrier_figure_name(figure)))
            return TRUE;
    return isnan(series->min) && isnan(series->max);
}
