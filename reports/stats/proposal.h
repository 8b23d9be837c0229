/* A limit of our own, from the units that were measured. */
#pragma once

#include "reports/stats/series.h"

#define QC_PROPOSAL_LEAST_UNITS 30
#define QC_PROPOSAL_SIGMAS 6

typedef struct {
    guint count;
    double median, sigma;
    double min, max; /* NAN below QC_PROPOSAL_LEAST_UNITS, or where the readings have no spread */
    guint outside;   /* of those readings */
} QcProposal;

/* The median and six sigmas to each side, with sigma from the median absolute deviation, so that
 * bad units among the measured ones move neither. A lower limit under zero is left out where no
 * reading is. */
QcProposal qc_propose_limit(const QcSeries *series);
/* Whether no datasheet sets it: it is a carrier's, or the series has none yet. */
gboolean qc_limit_is_ours(const QcSeries *series);
