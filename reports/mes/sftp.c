/* Delivery into a folder on an SFTP server. */
#include <string.h>

#include "reports/mes/curl_session.h"
#include "reports/mes/drop_folder.h"

typedef struct {
    const char *bytes;
    gsize size;
} Unsent;

static size_t on_upload(char *bytes, size_t size, size_t count, void *data)
{
    Unsent *unsent = data;
    gsize taken = MIN(count, unsent->size);
    memcpy(bytes, unsent->bytes, taken);
    unsent->bytes += taken;
    unsent->size -= taken;
    return taken;
}

static gpointer open_session(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    QcCurlSession *session = qc_curl_session_new(settings, stop, error);
    if (!session)
        return NULL;
    CURL *curl = session->curl;
    /* Given no file at all, libcurl would accept any host key. */
    g_autofree char *usual = g_build_filename(g_get_home_dir(), ".ssh", "known_hosts", NULL);
    curl_easy_setopt(curl, CURLOPT_SSH_KNOWNHOSTS,
                     settings->known_hosts ? settings->known_hosts : usual);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "sftp");
    curl_easy_setopt(curl, CURLOPT_SSH_PRIVATE_KEYFILE, settings->ssh_key);
    curl_easy_setopt(
        curl, CURLOPT_SSH_AUTH_TYPES,
        (long)((settings->ssh_key ? CURLSSH_AUTH_PUBLICKEY : 0) |
               (session->secrets->password ? CURLSSH_AUTH_PASSWORD | CURLSSH_AUTH_KEYBOARD : 0)));
    curl_easy_setopt(curl, CURLOPT_HTTPPROXYTUNNEL, 1L);
    curl_easy_setopt(curl, CURLOPT_READFUNCTION, on_upload);
    return session;
}

static char *folder_url(const QcCurlSession *session, const char *file_name)
{
    const char *url = session->settings->shown_url;
    return g_strconcat(url, g_str_has_suffix(url, "/") ? "" : "/", file_name, NULL);
}

/* The path as libcurl's SFTP commands take it, with a slash at its end. */
static char *quoted_folder(const QcCurlSession *session)
{
    g_autofree char *url = folder_url(session, "");
    g_autofree char *path = NULL;
    g_uri_split(url, G_URI_FLAGS_NONE, NULL, NULL, NULL, NULL, &path, NULL, NULL, NULL);
    GString *quoted = g_string_new(path && g_str_has_prefix(path, "/~/") ? path + 3 : path);
    g_string_replace(quoted, "\\", "\\\\", 0);
    g_string_replace(quoted, "\"", "\\\"", 0);
    return g_string_free(quoted, FALSE);
}

static void report_plain(QcCurlSession *session, CURLcode code, const char *success,
                         QcSendResult *result)
{
    if (code != CURLE_OK) {
        qc_curl_session_report_fault(session, code, result);
        return;
    }
    result->outcome = QC_SEND_DELIVERED;
    result->text = g_strdup(success);
}

static void upload(gpointer data, const QcMesMessage *outgoing, QcSendResult *result)
{
    QcCurlSession *session = data;
    g_autofree char *transit_name = qc_mes_message_transit_name(outgoing);
    g_autofree char *url = folder_url(session, transit_name);
    g_autofree char *folder = quoted_folder(session);
    /* SFTP's rename does not replace the copy that an unconfirmed attempt may have left. */
    struct curl_slist *commands = NULL;
    qc_curl_add_line(&commands, "*rm \"%s%s\"", folder, outgoing->file_name);
    qc_curl_add_line(&commands, "rename \"%s%s\" \"%s%s\"", folder, transit_name, folder,
                     outgoing->file_name);

    Unsent unsent = { 0 };
    unsent.bytes = g_bytes_get_data(outgoing->body, &unsent.size);
    curl_easy_setopt(session->curl, CURLOPT_READDATA, &unsent);
    curl_easy_setopt(session->curl, CURLOPT_URL, url);
    curl_easy_setopt(session->curl, CURLOPT_UPLOAD, 1L);
    curl_easy_setopt(session->curl, CURLOPT_INFILESIZE_LARGE, (curl_off_t)unsent.size);
    curl_easy_setopt(session->curl, CURLOPT_POSTQUOTE, commands);
    CURLcode code = qc_curl_session_transfer(session, unsent.size);
    curl_easy_setopt(session->curl, CURLOPT_POSTQUOTE, NULL);
    curl_slist_free_all(commands);
    report_plain(session, code, "uploaded", result);
}

static void list_folder(gpointer data, QcSendResult *result)
{
    QcCurlSession *session = data;
    g_autofree char *url = folder_url(session, "");
    curl_easy_setopt(session->curl, CURLOPT_URL, url);
    curl_easy_setopt(session->curl, CURLOPT_DIRLISTONLY, 1L);
    CURLcode code = qc_curl_session_transfer(session, 0);
    report_plain(session, qc_curl_session_is_cut_off(session) ? CURLE_OK : code, "logged in",
                 result);
}

const QcTransportOps qc_sftp_transport = {
    .open = open_session,
    .send = upload,
    .probe = list_folder,
    .close = qc_curl_session_free,
};
