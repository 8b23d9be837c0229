/* Forms about one unit. */
#pragma once

#include "ui/model/socket_model.h"

/* The cosmetic findings of the socket's unit, picked from drawings. */
void qc_form_finding(QcSocketModel *socket);
/* These answer the socket's question: with a class of defect, or with a number. */
void qc_form_defect(QcSocketModel *socket);
void qc_form_reading(QcSocketModel *socket);
void qc_form_void(const QcStoredRecord *result);
