/* The scorecard, with suppliers told apart and their severities found as lots are planned. */
#pragma once

#include "reports/suppliers/scorecard.h"
#include "station/station.h"

/* Of this bench's kind of lots, real or simulated. @supplier and the two dates are as a person
 * writes them, or NULL. */
QcScorecard *qc_supplier_scorecard(QcStation *station, const char *supplier, const char *since,
                                   const char *until, GError **error);
