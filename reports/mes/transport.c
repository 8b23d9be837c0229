#include "reports/mes/transport.h"

#include <curl/curl.h>
#include <glib/gi18n.h>
#include <string.h>

#include "reports/mes/drop_folder.h"
#include "reports/mes/secrets.h"
#include "reports/mes/send_outcome.h"

#define ANSWER_CHARACTERS 2000
#define ANSWER_BYTES ((gsize)4 * ANSWER_CHARACTERS + QC_SECRET_MAX_DISGUISED)
#define MAX_RETRY_AFTER_S 3600
#define SLOWEST_BYTES_PER_S 8192 /* bounds a transfer that trickles and so is never silent */

struct QcTransport {
    const QcMesSettings *settings;
    GCancellable *stop;
    QcSecrets *secrets;
    CURLM *multi;
    CURL *curl;
    char fault[CURL_ERROR_SIZE];
    /* Of the transfer in hand. */
    GString *answer;
    const char *unsent;
    gsize unsent_size;
    gboolean connected;
    curl_off_t bytes_moved;
    gint64 last_sign_of_life_us;
};

void qc_send_result_clear(QcSendResult *result)
{
    g_free(result->text);
    *result = (QcSendResult){ 0 };
}

static size_t on_answer(char *bytes, size_t size, size_t count, void *data)
{
    QcTransport *transport = data;
    gsize room = ANSWER_BYTES - transport->answer->len;
    g_string_append_len(transport->answer, bytes, (gssize)MIN(count, room));
    return MIN(count, room); /* a short count ends a reply that has no end */
}

static size_t on_upload(char *bytes, size_t size, size_t count, void *data)
{
    QcTransport *transport = data;
    gsize taken = MIN(count, transport->unsent_size);
    memcpy(bytes, transport->unsent, taken);
    transport->unsent += taken;
    transport->unsent_size -= taken;
    return taken;
}

static int on_progress(void *data, curl_off_t to_get, curl_off_t got, curl_off_t to_put,
                       curl_off_t put)
{
    QcTransport *transport = data;
    if (got + put != transport->bytes_moved)
        transport->last_sign_of_life_us = g_get_monotonic_time();
    transport->bytes_moved = got + put;
    return 0;
}

static int on_connected(void *data, char *address, char *own_address, int port, int own_port)
{
    ((QcTransport *)data)->connected = TRUE;
    return CURL_PREREQFUNC_OK;
}

static void set_web_options(QcTransport *transport)
{
    const QcMesSettings *settings = transport->settings;
    CURL *curl = transport->curl;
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
    if (transport->secrets->token) {
        curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, transport->secrets->token);
    }
}

static void set_sftp_options(QcTransport *transport)
{
    const QcMesSettings *settings = transport->settings;
    CURL *curl = transport->curl;
    /* Given no file at all, libcurl would accept any host key. */
    g_autofree char *usual = g_build_filename(g_get_home_dir(), ".ssh", "known_hosts", NULL);
    curl_easy_setopt(curl, CURLOPT_SSH_KNOWNHOSTS,
                     settings->known_hosts ? settings->known_hosts : usual);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "sftp");
    curl_easy_setopt(curl, CURLOPT_SSH_PRIVATE_KEYFILE, settings->ssh_key);
    curl_easy_setopt(
        curl, CURLOPT_SSH_AUTH_TYPES,
        (long)((settings->ssh_key ? CURLSSH_AUTH_PUBLICKEY : 0) |
               (transport->secrets->password ? CURLSSH_AUTH_PASSWORD | CURLSSH_AUTH_KEYBOARD : 0)));
    curl_easy_setopt(curl, CURLOPT_HTTPPROXYTUNNEL, 1L);
    curl_easy_setopt(curl, CURLOPT_READFUNCTION, on_upload);
    curl_easy_setopt(curl, CURLOPT_READDATA, transport);
}

static void set_options(QcTransport *transport)
{
    const QcMesSettings *settings = transport->settings;
    const QcSecrets *secrets = transport->secrets;
    CURL *curl = transport->curl;
    curl_easy_setopt(curl, CURLOPT_URL, settings->url);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    /* Over HTTP/2, libcurl 7.88 can lose an answer that comes before the body is all sent. */
    curl_easy_setopt(curl, CURLOPT_HTTP_VERSION, (long)CURL_HTTP_VERSION_1_1);
    curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L); /* stopping does not wait for a name lookup */
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, transport->fault);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_answer);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, transport);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, transport);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_PREREQFUNCTION, on_connected);
    curl_easy_setopt(curl, CURLOPT_PREREQDATA, transport);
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
    if (settings->scheme == QC_MES_SFTP)
        set_sftp_options(transport);
    else
        set_web_options(transport);
}

static gpointer start_libcurl(gpointer unused)
{
    return GINT_TO_POINTER(curl_global_init(CURL_GLOBAL_DEFAULT) == CURLE_OK);
}

QcTransport *qc_transport_new(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    static GOnce once = G_ONCE_INIT;
    g_autoptr(QcTransport) transport = g_new0(QcTransport, 1);
    transport->settings = settings;
    transport->stop = stop;
    transport->answer = g_string_new(NULL);
    if (settings->scheme == QC_MES_FOLDER)
        return g_steal_pointer(&transport);

    transport->secrets = qc_secrets_load(settings, error);
    if (!transport->secrets)
        return NULL;
    if (g_once(&once, start_libcurl, NULL)) {
        transport->multi = curl_multi_init();
        transport->curl = curl_easy_init();
    }
    if (!transport->multi || !transport->curl) {
        qc_fail(error, QC_ERROR_NETWORK, "libcurl did not start");
        return NULL;
    }
    set_options(transport);
    return g_steal_pointer(&transport);
}

void qc_transport_free(QcTransport *transport)
{
    if (!transport)
        return;
    curl_easy_cleanup(transport->curl);
    curl_multi_cleanup(transport->multi);
    qc_secrets_free(transport->secrets);
    g_string_free(transport->answer, TRUE);
    g_free(transport);
}

static void wake_poll(GCancellable *stop, gpointer multi)
{
    curl_multi_wakeup(multi);
}

/* The multi interface lets a stop request and the silence limit end a wait at once. */
static CURLcode await_transfer(QcTransport *transport)
{
    gint64 patience_us = (gint64)(transport->settings->timeout_s * G_USEC_PER_SEC);
    for (;;) {
        int running = 0, queued = 0;
        if (curl_multi_perform(transport->multi, &running) != CURLM_OK)
            return CURLE_FAILED_INIT;
        const CURLMsg *done = curl_multi_info_read(transport->multi, &queued);
        if (done)
            return done->data.result;
        if (g_cancellable_is_cancelled(transport->stop))
            return CURLE_ABORTED_BY_CALLBACK;
        gint64 left_us = transport->last_sign_of_life_us + patience_us - g_get_monotonic_time();
        if (left_us <= 0)
            return CURLE_OPERATION_TIMEDOUT;
        curl_multi_poll(transport->multi, NULL, 0, (int)MIN(left_us / 1000 + 1, 1000), NULL);
    }
}

static CURLcode transfer(QcTransport *transport, gsize size)
{
    double limit_s = 3 * transport->settings->timeout_s + (double)size / SLOWEST_BYTES_PER_S;
    curl_easy_setopt(transport->curl, CURLOPT_TIMEOUT_MS, (long)(limit_s * 1000));
    g_string_truncate(transport->answer, 0);
    transport->fault[0] = '\0';
    transport->connected = FALSE;
    transport->bytes_moved = 0;
    transport->last_sign_of_life_us = g_get_monotonic_time();

    gulong handler = transport->stop ? g_cancellable_connect(transport->stop, G_CALLBACK(wake_poll),
                                                             transport->multi, NULL)
                                     : 0;
    curl_multi_add_handle(transport->multi, transport->curl);
    CURLcode code = await_transfer(transport);
    curl_multi_remove_handle(transport->multi, transport->curl);
    g_cancellable_disconnect(transport->stop, handler);
    return code;
}

static void report_fault(QcTransport *transport, CURLcode code, QcSendResult *result)
{
    const char *detail = transport->fault[0] ? transport->fault : curl_easy_strerror(code);
    long proxy_status = 0;
    curl_easy_getinfo(transport->curl, CURLINFO_HTTP_CONNECTCODE, &proxy_status);
    if (proxy_status == 401 || proxy_status == 403 || proxy_status == 407)
        qc_send_judge_status(407, result);
    else
        qc_send_judge_fault(code, transport->connected && code != CURLE_ABORTED_BY_CALLBACK, detail,
                            result);
    result->text = qc_secrets_blank(transport->secrets, detail, strlen(detail), ANSWER_CHARACTERS);
}

static void report_answer(QcTransport *transport, int status, QcSendResult *result)
{
    curl_off_t retry_after_s = 0;
    curl_easy_getinfo(transport->curl, CURLINFO_RETRY_AFTER, &retry_after_s);
    result->status = status;
    result->retry_after_s = (guint)CLAMP(retry_after_s, 0, MAX_RETRY_AFTER_S);
    qc_send_judge_status(status, result);
    g_autofree char *words = qc_secrets_blank(transport->secrets, transport->answer->str,
                                              transport->answer->len, ANSWER_CHARACTERS);
    result->text = g_strdup_printf("HTTP %d%s%s", status, *words ? ": " : "", words);
    /* nginx turns a client certificate down with a 400, which is no fault of the message. */
    if (status == 400 && strstr(words, "SSL certificate"))
        qc_send_judge_fault(CURLE_SSL_CLIENTCERT, TRUE, words, result);
}

G_GNUC_PRINTF(2, 3)
static void add_line(struct curl_slist **lines, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    *lines = curl_slist_append(*lines, line);
}

static void post(QcTransport *transport, const QcMesMessage *outgoing, QcSendResult *result)
{
    struct curl_slist *headers = NULL;
    add_line(&headers, "Content-Type: %s", outgoing->media_type);
    add_line(&headers, "Idempotency-Key: \"%s\"", outgoing->key);
    add_line(&headers, "Oledqc-Message: %s", outgoing->kind);
    add_line(&headers, "Oledqc-Simulated: %s", outgoing->simulated ? "true" : "false");
    add_line(&headers, "Expect:");

    gsize size = 0;
    const void *body = g_bytes_get_data(outgoing->body, &size);
    curl_easy_setopt(transport->curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(transport->curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)size);
    curl_easy_setopt(transport->curl, CURLOPT_POSTFIELDS, body);
    CURLcode code = transfer(transport, size);
    curl_easy_setopt(transport->curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);

    /* A refusal counts even if the connection then broke. A success counts only when whole. */
    long status = 0;
    curl_easy_getinfo(transport->curl, CURLINFO_RESPONSE_CODE, &status);
    gboolean whole = code == CURLE_OK || transport->answer->len == ANSWER_BYTES;
    if (transport->connected && (whole || status >= 300))
        report_answer(transport, (int)status, result);
    else
        report_fault(transport, code, result);
    const char *media_type = NULL;
    curl_easy_getinfo(transport->curl, CURLINFO_CONTENT_TYPE, &media_type);
    if (result->outcome == QC_SEND_DELIVERED)
        qc_send_judge_receipt(transport->settings->receipt, media_type, transport->answer->str,
                              result);
}

static char *folder_url(const QcTransport *transport, const char *file_name)
{
    const char *url = transport->settings->shown_url;
    return g_strconcat(url, g_str_has_suffix(url, "/") ? "" : "/", file_name, NULL);
}

/* The path as libcurl's SFTP commands take it, with a slash at its end. */
static char *quoted_folder(const QcTransport *transport)
{
    g_autofree char *url = folder_url(transport, "");
    g_autofree char *path = NULL;
    g_uri_split(url, G_URI_FLAGS_NONE, NULL, NULL, NULL, NULL, &path, NULL, NULL, NULL);
    GString *quoted = g_string_new(path && g_str_has_prefix(path, "/~/") ? path + 3 : path);
    g_string_replace(quoted, "\\", "\\\\", 0);
    g_string_replace(quoted, "\"", "\\\"", 0);
    return g_string_free(quoted, FALSE);
}

static void report_plain(QcTransport *transport, CURLcode code, const char *success,
                         QcSendResult *result)
{
    if (code != CURLE_OK) {
        report_fault(transport, code, result);
        return;
    }
    result->outcome = QC_SEND_DELIVERED;
    result->text = g_strdup(success);
}

static void upload(QcTransport *transport, const QcMesMessage *outgoing, QcSendResult *result)
{
    g_autofree char *transit_name = qc_mes_message_transit_name(outgoing);
    g_autofree char *url = folder_url(transport, transit_name);
    g_autofree char *folder = quoted_folder(transport);
    /* SFTP's rename does not replace the copy that an unconfirmed attempt may have left. */
    struct curl_slist *commands = NULL;
    add_line(&commands, "*rm \"%s%s\"", folder, outgoing->file_name);
    add_line(&commands, "rename \"%s%s\" \"%s%s\"", folder, transit_name, folder,
             outgoing->file_name);

    transport->unsent = g_bytes_get_data(outgoing->body, &transport->unsent_size);
    curl_easy_setopt(transport->curl, CURLOPT_URL, url);
    curl_easy_setopt(transport->curl, CURLOPT_UPLOAD, 1L);
    curl_easy_setopt(transport->curl, CURLOPT_INFILESIZE_LARGE, (curl_off_t)transport->unsent_size);
    curl_easy_setopt(transport->curl, CURLOPT_POSTQUOTE, commands);
    CURLcode code = transfer(transport, transport->unsent_size);
    curl_easy_setopt(transport->curl, CURLOPT_POSTQUOTE, NULL);
    curl_slist_free_all(commands);
    report_plain(transport, code, "uploaded", result);
}

void qc_transport_send(QcTransport *transport, const QcMesMessage *outgoing, QcSendResult *result)
{
    if (transport->settings->scheme == QC_MES_FOLDER)
        qc_drop_folder_send(transport->settings->folder, outgoing, result);
    else if (transport->settings->scheme == QC_MES_SFTP)
        upload(transport, outgoing, result);
    else
        post(transport, outgoing, result);
}

void qc_transport_probe(QcTransport *transport, QcSendResult *result)
{
    if (transport->settings->scheme == QC_MES_FOLDER) {
        qc_drop_folder_probe(transport->settings->folder, result);
        return;
    }
    if (transport->settings->scheme == QC_MES_SFTP) {
        g_autofree char *url = folder_url(transport, "");
        curl_easy_setopt(transport->curl, CURLOPT_URL, url);
        curl_easy_setopt(transport->curl, CURLOPT_DIRLISTONLY, 1L);
    } else {
        curl_easy_setopt(transport->curl, CURLOPT_CUSTOMREQUEST, "OPTIONS");
    }
    CURLcode code = transfer(transport, 0);
    long status = 0;
    curl_easy_getinfo(transport->curl, CURLINFO_RESPONSE_CODE, &status);
    if (transport->settings->scheme != QC_MES_SFTP && transport->connected && status >= 200)
        report_answer(transport, (int)status, result);
    else
        report_plain(transport, transport->answer->len == ANSWER_BYTES ? CURLE_OK : code,
                     "logged in", result);
    /* Many a server takes POST and knows no OPTIONS. */
    if (qc_send_status_blames_address(result->status))
        result->outcome = QC_SEND_PARK;
}
