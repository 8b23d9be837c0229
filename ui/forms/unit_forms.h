/* Forms about one unit. */
#pragma once

#include "station/inspection/socket_run.h"

/* The cosmetic findings of the socket's unit, picked from drawings. */
void qc_form_finding(QcSocketRun *socket);
/* These answer the socket's question: with a class of defect, or with a number. */
void qc_form_defect(QcSocketRun *socket);
void qc_form_reading(QcSocketRun *socket);
void qc_form_void(const QcStoredRecord *result);
