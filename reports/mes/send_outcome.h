/* What to do after each answer of the server and each fault of libcurl. */
#pragma once

#include <curl/curl.h>

#include "reports/mes/transport.h"

/* Whether any other message would get the same answer at this URL. */
gboolean qc_send_status_blames_address(int http_status);

/* These set the outcome and the remedy. */
void qc_send_judge_status(int http_status, QcSendResult *result);
/* After a status of success: takes the delivery back unless the answer is the MES's own. @receipt,
 * the setting, and @media_type may be NULL. */
void qc_send_judge_receipt(const char *receipt, const char *media_type, const char *answer,
                           QcSendResult *result);
/* @handed_over: some of the request had left. @detail is libcurl's description of the fault. */
void qc_send_judge_fault(CURLcode code, gboolean handed_over, const char *detail,
                         QcSendResult *result);
