/* What to do after each answer of the server and each fault of libcurl. */
#pragma once

#include <curl/curl.h>

#include "reports/mes/transport.h"

/* These set the outcome and the remedy. */
void qc_send_judge_status(int http_status, QcSendResult *result);
/* @handed_over: some of the request had left. @detail is libcurl's description of the fault. */
void qc_send_judge_fault(CURLcode code, gboolean handed_over, const char *detail,
                         QcSendResult *result);
