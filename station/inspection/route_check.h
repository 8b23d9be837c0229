/* The route check: asking the MES at `[mes] check_url` whether a unit may be tested. */
#pragma once

#include "common/health.h"
#include "station/station.h"
#include "tests_seq/engine/request.h"

/* The causes of its errors, for qc_error_cause(). */
#define QC_CAUSE_MES_REFUSED "mes_refused"     /* QC_ERROR_REFUSED */
#define QC_CAUSE_MES_NO_ANSWER "mes_no_answer" /* QC_ERROR_NETWORK */

/* Succeeds on a clear yes. With no clear answer it succeeds only under a supervisor's permit, whose
 * id it then gives in @offline. The request's stop ends the wait, with QC_ERROR_ABORTED. It blocks,
 * so hold no transaction. The station must have a check_url. */
gboolean qc_route_check(QcStation *station, const QcRequest *request, char **offline,
                        GError **error) QC_MUST_CHECK;

/* For the doctor: asks about a made-up, simulated unit. A yes and a no are equally fine. Sets
 * @finding, and @remedy to a static text or NULL. */
QcHealth qc_route_check_try(const QcSettings *settings, char **finding, const char **remedy);
