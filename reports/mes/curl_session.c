#include "reports/mes/curl_session.h"

#include <string.h>

#include "reports/mes/send_outcome.h"

#define ANSWER_CHARACTERS 2000
#define ANSWER_BYTES ((gsize)4 * ANSWER_CHARACTERS + QC_SECRET_MAX_DISGUISED)
#define MAX_RETRY_AFTER_S 3600
#define SLOWEST_BYTES_PER_S 8192 /* bounds a transfer that trickles and so is never silent */

static size_t on_answer(char *bytes, size_t size, size_t count, void *data)
{
    QcCurlSession *session = data;
    gsize room = ANSWER_BYTES - session->answer->len;
    g_string_append_len(session->answer, bytes, (gssize)MIN(count, room));
    return MIN(count, room); /* a short count ends a reply that has no end */
}

static int on_progress(void *data, curl_off_t to_get, curl_off_t got, curl_off_t to_put,
                       curl_off_t put)
{
    QcCurlSession *session = data;
    if (got + put != session->bytes_moved)
        session->last_sign_of_life_us = g_get_monotonic_time();
    session->bytes_moved = got + put;
    return 0;
}

static int on_connected(void *data, char *address, char *own_address, int port, int own_port)
{
    ((QcCurlSession *)data)->connected = TRUE;
    return CURL_PREREQFUNC_OK;
}

static void set_web_options(QcCurlSession *session)
{
    const QcMesSettings *settings = session->settings;
    CURL *curl = session->curl;
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "oledqc/" QC_VERSION);
    curl_easy_setopt(curl, CURLOPT_SSLVERSION, (long)CURL_SSLVERSION_TLSv1_2);
    curl_easy_setopt(curl, CURLOPT_SSLCERT, settings->client_cert);
    curl_easy_setopt(curl, CURLOPT_SSLKEY, settings->client_key);
    if (settings->client_cert && (g_str_has_suffix(settings->client_cert, ".p12") ||
                                  g_str_has_suffix(settings->client_cert, ".pfx")))
        curl_easy_setopt(curl, CURLOPT_SSLCERTTYPE, "P12");
    if (settings->ca_file) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, settings->ca_file);
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
        curl_easy_setopt(curl, CURLOPT_PROXY_CAINFO, settings->ca_file);
    }
    if (session->secrets->token) {
        curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, session->secrets->token);
    }
}

static void set_options(QcCurlSession *session)
{
    const QcMesSettings *settings = session->settings;
    const QcSecrets *secrets = session->secrets;
    CURL *curl = session->curl;
    curl_easy_setopt(curl, CURLOPT_URL, settings->url);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    /* Over HTTP/2, libcurl 7.88 can lose an answer that comes before the body is all sent. */
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L); /* stopping does not wait for a name lookup */
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, session->fault);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_answer);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, session);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, session);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_PREREQFUNCTION, on_connected);
    curl_easy_setopt(curl, CURLOPT_PREREQDATA, session);
    if (settings->user)
        curl_easy_setopt(curl, CURLOPT_USERNAME, settings->user);
    curl_easy_setopt(curl, CURLOPT_PASSWORD, secrets->password);
    /* With no pass phrase at all, OpenSSL would ask for one on the terminal. */
    curl_easy_setopt(curl, CURLOPT_KEYPASSWD, secrets->key_password ? secrets->key_password : "");
    if (settings->proxy) {
        curl_easy_setopt(curl, CURLOPT_PROXY,
                         g_str_equal(settings->proxy, "none") ? "" : settings->proxy);
        curl_easy_setopt(curl, CURLOPT_NOPROXY, "");
    } else if (!g_getenv("no_proxy") && !g_getenv("NO_PROXY")) {
        curl_easy_setopt(curl, CURLOPT_NOPROXY, "localhost,127.0.0.0/8,::1");
    }
    curl_easy_setopt(curl, CURLOPT_PROXYUSERNAME, settings->proxy_user);
    curl_easy_setopt(curl, CURLOPT_PROXYPASSWORD, secrets->proxy_password);
    set_web_options(session);
}

static gpointer start_libcurl(gpointer unused)
{
    return GINT_TO_POINTER(curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK);
}

QcCurlSession *qc_curl_session_new(const QcMesSettings *settings, GCancellable *stop,
                                   GError **error)
{
    static GOnce once = G_ONCE_INIT;
    g_autoptr(QcCurlSession) session = g_new0(QcCurlSession, 1);
    session->settings = settings;
    session->stop = stop;
    session->answer = g_string_new(NULL);
    session->secrets = qc_secrets_load(settings, error);
    if (!session->secrets)
        return NULL;
    if (g_once(&once, start_libcurl, NULL)) {
        session->multi = curl_multi_init();
        session->curl = curl_easy_init();
    }
    if (!session->multi || !session->curl) {
        qc_fail(error, QC_ERROR_NETWORK, "libcurl did not start");
        return NULL;
    }
    set_options(session);
    return g_steal_pointer(&session);
}

void qc_curl_session_free(gpointer data)
{
    QcCurlSession *session = data;
    if (!session)
        return;
    curl_easy_cleanup(session->curl);
    curl_multi_cleanup(session->multi);
    qc_secrets_free(session->secrets);
    g_string_free(session->answer, TRUE);
    g_free(session);
}

static void wake_poll(GCancellable *stop, gpointer multi)
{
    curl_multi_wakeup(multi);
}

/* The multi interface lets a stop request and the silence limit end a wait at once. */
static CURLcode await_transfer(QcCurlSession *session)
{
    gint64 patience_us = (gint64)(session->settings->timeout_s * G_USEC_PER_SEC);
    for (;;) {
        int running = 0, queued = 0;
        if (curl_multi_perform(session->multi, &running) != CURLM_OK)
            return CURLE_FAILED_INIT;
        const CURLMsg *done = curl_multi_info_read(session->multi, &queued);
        if (done)
            return done->data.result;
        if (g_cancellable_is_cancelled(session->stop))
            return CURLE_ABORTED_BY_CALLBACK;
        gint64 left_us = session->last_sign_of_life_us + patience_us - g_get_monotonic_time();
        if (left_us <= 0)
            return CURLE_OPERATION_TIMEDOUT;
        curl_multi_poll(session->multi, NULL, 0, (int)MIN(left_us / 1000 + 1, 1000), NULL);
    }
}

CURLcode qc_curl_session_transfer(QcCurlSession *session, gsize size)
{
    double limit_s = 3 * session->settings->timeout_s + (double)size / SLOWEST_BYTES_PER_S;
    if (session->limit_s > 0)
        limit_s = session->limit_s;
    curl_easy_setopt(session->curl, CURLOPT_TIMEOUT_MS, (long)(limit_s * 1000));
    g_string_truncate(session->answer, 0);
    session->fault[0] = '\0';
    session->connected = FALSE;
    session->bytes_moved = 0;
    session->last_sign_of_life_us = g_get_monotonic_time();

    gulong handler = session->stop ? g_cancellable_connect(session->stop, G_CALLBACK(wake_poll),
                                                           session->multi, NULL)
                                   : 0;
    curl_multi_add_handle(session->multi, session->curl);
    CURLcode code = await_transfer(session);
    curl_multi_remove_handle(session->multi, session->curl);
    g_cancellable_disconnect(session->stop, handler);
    return code;
}

gboolean qc_curl_session_is_cut_off(const QcCurlSession *session)
{
    return session->answer->len == ANSWER_BYTES;
}

void qc_curl_session_report_fault(QcCurlSession *session, CURLcode code, QcSendResult *result)
{
    const char *detail = session->fault[0] ? session->fault : curl_easy_strerror(code);
    long proxy_status = 0;
    curl_easy_getinfo(session->curl, CURLINFO_HTTP_CONNECTCODE, &proxy_status);
    if (proxy_status == 401 || proxy_status == 403 || proxy_status == 407)
        qc_send_judge_status(407, result);
    else
        qc_send_judge_fault(code, session->connected && code != CURLE_ABORTED_BY_CALLBACK, detail,
                            result);
    result->text = qc_secrets_blank(session->secrets, detail, strlen(detail), ANSWER_CHARACTERS);
}

void qc_curl_session_report_answer(QcCurlSession *session, int status, QcSendResult *result)
{
    curl_off_t retry_after_s = 0;
    curl_easy_getinfo(session->curl, CURLINFO_RETRY_AFTER, &retry_after_s);
    result->status = status;
    result->retry_after_s = (guint)CLAMP(retry_after_s, 0, MAX_RETRY_AFTER_S);
    qc_send_judge_status(status, result);
    g_autofree char *words = qc_secrets_blank(session->secrets, session->answer->str,
                                              session->answer->len, ANSWER_CHARACTERS);
    result->text = g_strdup_printf("HTTP %d%s%s", status, *words ? ": " : "", words);
    /* nginx turns a client certificate down with a 400, which is no fault of the message. */
    if (status == 400 && strstr(words, "SSL certificate"))
        qc_send_judge_fault(CURLE_SSL_CLIENTCERT, TRUE, words, result);
}

void qc_curl_add_line(struct curl_slist **lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    *lines = curl_slist_append(*lines, line);
}
