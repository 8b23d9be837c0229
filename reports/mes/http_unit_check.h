/* qc_mes_ask_unit() over HTTP(S): a POST of the question, answered by {"allowed": true}. */
#pragma once

#include "reports/mes/secrets.h"
#include "reports/mes/unit_check.h"

void qc_http_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question,
                      GCancellable *stop, QcUnitAnswer *answer);

/* What an answer's body says, whatever its status. Sets the verdict, and the reason of a no. */
void qc_http_read_unit_answer(const QcSecrets *secrets, const char *bytes, gsize size,
                              QcUnitAnswer *answer);
