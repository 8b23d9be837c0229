#include "reports/mes/send_outcome.h"

#include <glib/gi18n.h>
#include <string.h>

#include "reports/mes/remedies.h"

#define REMEDY_PROXY N_("Check proxy, proxy_user and the proxy's password in [mes].")
#define REMEDY_PORTAL                                                                              \
    N_("A web page answered in place of the MES, perhaps a login page. Check the url and the "     \
       "login in [mes]; if that page is the MES's own answer, set receipt there.")

static void judge(QcSendResult *result, QcSendOutcome outcome, const char *remedy)
{
    result->outcome = outcome;
    result->remedy = remedy ? _(remedy) : NULL;
}

gboolean qc_send_status_blames_address(int http_status)
{
    return http_status == 404 || http_status == 405 || http_status == 410 || http_status == 421;
}

void qc_send_judge_status(int http_status, QcSendResult *result)
{
    int family = http_status / 100;
    if (family == 2)
        judge(result, QC_SEND_DELIVERED, NULL);
    else if (family == 3)
        judge(result, QC_SEND_PAUSE,
              N_("Redirects are not followed. Put the final address into url in [mes]."));
    else if (http_status == 401 || http_status == 403)
        judge(result, QC_SEND_PAUSE, QC_REMEDY_LOGIN);
    else if (http_status == 407)
        judge(result, QC_SEND_PAUSE, REMEDY_PROXY);
    else if (http_status == 511)
        judge(result, QC_SEND_PAUSE, REMEDY_PORTAL);
    else if (qc_send_status_blames_address(http_status) && !result->retry_after_s)
        judge(result, QC_SEND_PAUSE, N_("Mend url in [mes]."));
    else if (http_status == 429 || http_status == 425 || result->retry_after_s)
        judge(result, QC_SEND_BUSY, QC_REMEDY_WAIT);
    else if (family == 4 && http_status != 408 && http_status != 409)
        judge(result, QC_SEND_PARK, QC_REMEDY_REFUSAL);
    else
        judge(result, QC_SEND_RETRY, QC_REMEDY_WAIT);
}

static gboolean holds(const char *answer, const char *pattern)
{
    return g_regex_match_simple(pattern, answer, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* Many servers call any answer text/html, even a bare "OK", so the type alone proves nothing. */
static gboolean is_web_page(const char *media_type, const char *answer)
{
    if (media_type && holds(media_type, "html"))
        return holds(
            answer,
            "^[^{\\[]*?<(!doctype|html|head|body|form|input|meta|script|title|div|h1|p|a)[\\s>/]");
    return holds(answer, "^[^{\\[]*?<(!doctype\\s+html|html[\\s>]|form[\\s>])");
}

void qc_send_judge_receipt(const char *receipt, const char *media_type, const char *answer,
                           QcSendResult *result)
{
    if (receipt && strstr(answer, receipt) && !holds(answer, "type\\s*=\\s*[\"']?password"))
        return;
    if (is_web_page(media_type, answer))
        judge(result, QC_SEND_PAUSE, REMEDY_PORTAL);
    else if (receipt)
        judge(result, QC_SEND_RETRY,
              N_("The answer lacks the text that receipt in [mes] asks for. Check the MES, the "
                 "url and that setting."));
}

static const struct {
    CURLcode code;
    const char *remedy;
} pausing_faults[] = {
    { CURLE_PEER_FAILED_VERIFICATION,
      N_("The server is not trusted. For HTTPS, give its CA as ca_file in [mes] and check the "
         "host name and this computer's date. For SFTP, add its key to known_hosts.") },
    { CURLE_SSL_CACERT_BADFILE, N_("Check that ca_file in [mes] is a readable PEM file.") },
    { CURLE_SSL_CERTPROBLEM, QC_REMEDY_CLIENT_CERT },
    { CURLE_SSL_CLIENTCERT, QC_REMEDY_CLIENT_CERT },
    { CURLE_LOGIN_DENIED, QC_REMEDY_LOGIN },
    { CURLE_REMOTE_ACCESS_DENIED, QC_REMEDY_LOGIN },
    { CURLE_REMOTE_FILE_NOT_FOUND, N_("Create the folder on the server, or mend url in [mes].") },
    { CURLE_URL_MALFORMAT, N_("Mend url in [mes].") },
    { CURLE_UNSUPPORTED_PROTOCOL, N_("Check the scheme and port of url and proxy in [mes].") },
};

/* Under TLS 1.3 a server turns a client certificate down only after the handshake, which libcurl
 * reports as a failure to read. */
static gboolean is_certificate_alert(const char *detail)
{
    return strstr(detail, "alert") && (strstr(detail, "certificate") || strstr(detail, " ca"));
}

void qc_send_judge_fault(CURLcode code, gboolean handed_over, const char *detail,
                         QcSendResult *result)
{
    for (gsize i = 0; i < G_N_ELEMENTS(pausing_faults); i++) {
        if (pausing_faults[i].code == code) {
            judge(result, QC_SEND_PAUSE, pausing_faults[i].remedy);
            return;
        }
    }
    if (is_certificate_alert(detail))
        judge(result, QC_SEND_PAUSE, QC_REMEDY_CLIENT_CERT);
    else if (!handed_over)
        judge(result, QC_SEND_UNREACHABLE, QC_REMEDY_REACH);
    else
        judge(result, code == CURLE_OPERATION_TIMEDOUT ? QC_SEND_BUSY : QC_SEND_RETRY,
              QC_REMEDY_WAIT);
}
