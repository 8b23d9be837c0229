/* What to do after each outcome of a delivery and each fault of a connection. The judging functions
 * fill the whole of an empty @result. */
#pragma once

#include <proton/engine.h>

#include "reports/mes/transport.h"

/* "amqp:not-found: no exchange 'x'", or @fallback if @condition is NULL or not set. */
char *qc_amqp_describe(pn_condition_t *condition, const char *fallback);

/* Whether the peer has said its last word on @delivery. */
gboolean qc_amqp_has_outcome(gpointer delivery);
/* The text then still holds the peer's own words. */
void qc_amqp_judge_outcome(pn_delivery_t *delivery, QcSendResult *result);
void qc_amqp_judge_fault(const QcMesSettings *settings, const char *words, QcSendResult *result);
void qc_amqp_judge_silence(gboolean logged_in, QcSendResult *result);
