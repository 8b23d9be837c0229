/* A supervisor's steps in a request for corrective action. None keeps its arguments. */
#pragma once

#include "db/lots/lot.h"

void qc_form_ncr_request(const QcLot *lot);
void qc_form_ncr_answer(const QcLot *lot);
void qc_form_ncr_close(const QcLot *lot);
