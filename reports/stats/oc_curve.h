/* A sampling plan's operating characteristic: the chance that a sample holds at most @accept
 * defectives. A reduced plan also accepts in its gap, so pass its reject number less one. */
#pragma once

#include <glib.h>

/* From a process that makes the share @defective (0 to 1) of bad units. */
double qc_oc_binomial(guint sample_size, guint accept, double defective);
/* From one lot that holds @defectives bad units. */
double qc_oc_hypergeometric(guint sample_size, guint accept, guint lot_size, guint defectives);
/* The share of bad units at which qc_oc_binomial() is @chance; NAN if the plan never rejects. */
double qc_oc_quality_at(guint sample_size, guint accept, double chance);
