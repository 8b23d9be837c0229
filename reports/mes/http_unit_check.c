#include "reports/mes/http_unit_check.h"

#include <glib/gi18n.h>
#include <string.h>

#include "common/json_reader.h"
#include "common/json_writer.h"
#include "reports/mes/curl_session.h"
#include "reports/mes/remedies.h"

#define REASON_CHARACTERS 500
#define EXCERPT_CHARACTERS 80
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

static gboolean mentions(const char *text, const char *value)
{
    g_autofree char *pattern = g_strconcat("\"allowed\"\\s*:\\s*", value, NULL);
    return g_regex_match_simple(pattern, text, 0, 0);
}

static char *blank(const QcSecrets *secrets, const char *text)
{
    return qc_secrets_blank(secrets, text, strlen(text), REASON_CHARACTERS);
}

void qc_http_read_unit_answer(const QcSecrets *secrets, const char *bytes, gsize size,
                              QcUnitAnswer *answer)
{
    g_autofree char *valid = g_utf8_make_valid(bytes, (gssize)size);
    const char *text = valid + (g_str_has_prefix(valid, BYTE_ORDER_MARK) ? 3 : 0);
    g_autoptr(JsonObject) body = qc_json_parse_exact(text);
    JsonNode *allowed = body ? json_object_get_member(body, "allowed") : NULL;
    if (allowed && json_node_get_value_type(allowed) == G_TYPE_BOOLEAN) {
        answer->verdict = json_node_get_boolean(allowed) ? QC_UNIT_ALLOWED : QC_UNIT_REFUSED;
        if (answer->verdict == QC_UNIT_REFUSED)
            answer->reason = blank(secrets, qc_json_get_text(body, "reason", ""));
    } else if (!body && mentions(text, "false") && !mentions(text, "true")) {
        /* A reason that is too long or badly quoted must not let a no pass for an outage. */
        answer->verdict = QC_UNIT_REFUSED;
        answer->reason = blank(secrets, text);
    }
}

static GString *question_json(const QcUnitQuestion *question)
{
    QcJson json = { g_string_new(NULL) };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "serial", question->serial);
    qc_json_string(&json, "module", question->module);
    qc_json_string(&json, "lot", question->lot);
    qc_json_string(&json, "station", question->station);
    qc_json_bool(&json, "simulated", question->simulated);
    qc_json_end_object(&json);
    return json.out;
}

static CURLcode post(QcCurlSession *session, const QcUnitQuestion *question)
{
    struct curl_slist *headers = NULL;
    qc_curl_add_line(&headers, "Content-Type: application/json");
    qc_curl_add_line(&headers, "Accept: application/json");
    qc_curl_add_line(&headers, "Oledqc-Message: check");
    qc_curl_add_line(&headers, "Oledqc-Simulated: %s", question->simulated ? "true" : "false");
    qc_curl_add_line(&headers, "Expect:");
    g_autoptr(GString) body = question_json(question);
    curl_easy_setopt(session->curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(session->curl, CURLOPT_POSTFIELDS, body->str);
    session->limit_s = session->settings->timeout_s;
    CURLcode code = qc_curl_session_transfer(session, body->len);
    curl_easy_setopt(session->curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
    return code;
}

static void explain_fault(QcCurlSession *session, CURLcode code, QcUnitAnswer *answer)
{
    g_auto(QcSendResult) result = { 0 };
    qc_curl_session_report_fault(session, code, &result);
    answer->remedy = result.outcome == QC_SEND_PAUSE
                         ? result.remedy
                         : _("Check that the MES is running, and check_url in [mes].");
    answer->reason = code == CURLE_OPERATION_TIMEDOUT
                         ? g_strdup_printf(_("none came within %g s"), session->settings->timeout_s)
                         : g_steal_pointer(&result.text);
}

static void explain_answer(QcCurlSession *session, long status, QcUnitAnswer *answer)
{
    g_auto(QcSendResult) result = { 0 };
    qc_curl_session_report_answer(session, (int)status, &result);
    g_autofree char *excerpt = qc_secrets_blank(session->secrets, session->answer->str,
                                                session->answer->len, EXCERPT_CHARACTERS);
    answer->reason = qc_curl_session_is_cut_off(session)
                         ? g_strdup(_("the answer is too long"))
                         : g_strdup_printf("HTTP %ld%s%s", status, *excerpt ? ": " : "", excerpt);
    answer->remedy = status == 401 || status == 403 || status == 407
                         ? result.remedy
                         : _("check_url must answer {\"allowed\": true} or {\"allowed\": false} "
                             "itself, with HTTP 200.");
}

void qc_http_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question,
                      GCancellable *stop, QcUnitAnswer *answer)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcCurlSession) session = qc_curl_session_new(check, stop, &error);
    if (!session) {
        *answer =
            (QcUnitAnswer){ QC_UNIT_NO_ANSWER, g_strdup(error->message), _(QC_REMEDY_SECRET) };
        return;
    }
    CURLcode code = post(session, question);
    long status = 0;
    curl_easy_getinfo(session->curl, CURLINFO_RESPONSE_CODE, &status);
    qc_http_read_unit_answer(session->secrets, session->answer->str, session->answer->len, answer);

    /* A no counts however it came. A yes counts only when whole, and with a status of success. */
    gboolean cut_off = qc_curl_session_is_cut_off(session);
    gboolean sound = code == CURLE_OK && !cut_off && status / 100 == 2;
    if (answer->verdict == QC_UNIT_REFUSED || (answer->verdict == QC_UNIT_ALLOWED && sound))
        return;
    answer->verdict = QC_UNIT_NO_ANSWER;
    if (code == CURLE_OK || cut_off)
        explain_answer(session, status, answer);
    else
        explain_fault(session, code, answer);
}
