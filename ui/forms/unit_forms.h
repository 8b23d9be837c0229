/* Forms about one unit. */
#pragma once

#include "station/inspection/lot_run.h"

/* The cosmetic findings of the socket's unit, picked from drawings. */
void qc_form_finding(QcSocketRun *socket);
/* The run must have a last checked unit. */
void qc_form_amend_check(const QcLotRun *run);
/* These answer the socket's question: with a class of defect, or with a number. */
void qc_form_defect(QcSocketRun *socket);
void qc_form_reading(QcSocketRun *socket);
void qc_form_void(const QcStoredRecord *result);
