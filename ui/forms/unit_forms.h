/* Forms about one unit. */
#pragma once

#include "ui/model/socket_model.h"

/* The cosmetic findings of the bay's unit, picked from drawings. */
void qc_form_finding(QcBay *bay);
/* These answer the bay's question: with a class of defect, or with a number. */
void qc_form_defect(QcBay *bay);
void qc_form_reading(QcBay *bay);
void qc_form_void(const QcStoredRecord *result);
