/* Delivery by HTTP POST. */
#include "reports/mes/curl_session.h"
#include "reports/mes/http_unit_check.h"
#include "reports/mes/send_outcome.h"

static gpointer open_session(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    return qc_curl_session_new(settings, stop, error);
}

static void post(gpointer data, const QcMesMessage *outgoing, QcSendResult *result)
{
    QcCurlSession *session = data;
    struct curl_slist *headers = NULL;
    qc_curl_add_line(&headers, "Content-Type: %s", outgoing->media_type);
    qc_curl_add_line(&headers, "Idempotency-Key: \"%s\"", outgoing->key);
    qc_curl_add_line(&headers, "Oledqc-Message: %s", outgoing->kind);
    qc_curl_add_line(&headers, "Oledqc-Simulated: %s", outgoing->simulated ? "true" : "false");
    qc_curl_add_line(&headers, "Expect:");

    gsize size = 0;
    const void *body = g_bytes_get_data(outgoing->body, &size);
    curl_easy_setopt(session->curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(session->curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)size);
    curl_easy_setopt(session->curl, CURLOPT_POSTFIELDS, body);
    CURLcode code = qc_curl_session_transfer(session, size);
    curl_easy_setopt(session->curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);

    /* A refusal counts even if the connection then broke. A success counts only when whole. */
    long status = 0;
    curl_easy_getinfo(session->curl, CURLINFO_RESPONSE_CODE, &status);
    gboolean whole = code == CURLE_OK || qc_curl_session_is_cut_off(session);
    if (session->connected && (whole || status >= 300))
        qc_curl_session_report_answer(session, (int)status, result);
    else
        qc_curl_session_report_fault(session, code, result);
    const char *media_type = NULL;
    curl_easy_getinfo(session->curl, CURLINFO_CONTENT_TYPE, &media_type);
    if (result->outcome == QC_SEND_DELIVERED)
        qc_send_judge_receipt(session->settings->receipt, media_type, session->answer->str, result);
}

static void ask_options(gpointer data, QcSendResult *result)
{
    QcCurlSession *session = data;
    curl_easy_setopt(session->curl, CURLOPT_CUSTOMREQUEST, "OPTIONS");
    CURLcode code = qc_curl_session_transfer(session, 0);
    long status = 0;
    curl_easy_getinfo(session->curl, CURLINFO_RESPONSE_CODE, &status);
    if (session->connected && status >= 200)
        qc_curl_session_report_answer(session, (int)status, result);
    else
        qc_curl_session_report_fault(session, code, result);
    /* Many a server takes POST and knows no OPTIONS. */
    if (qc_send_status_blames_address(result->status))
        result->outcome = QC_SEND_PARK;
}

const QcTransportOps qc_http_transport = {
    .open = open_session,
    .send = post,
    .probe = ask_options,
    .ask = qc_http_ask_unit,
    .close = qc_curl_session_free,
};
