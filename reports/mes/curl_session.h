/* One libcurl handle, with the login, certificates and proxy of the settings. Its connection is
 * kept from one transfer to the next. One thread at a time. */
#pragma once

#include <curl/curl.h>

#include "reports/mes/secrets.h"
#include "reports/mes/transport.h"

typedef struct {
    const QcMesSettings *settings;
    GCancellable *stop;
    QcSecrets *secrets;
    CURLM *multi;
    CURL *curl;     /* the caller sets what to send */
    double limit_s; /* the caller may set the longest that a whole transfer takes */

    /* Of the last transfer. */
    GString *answer; /* its first 57 kB */
    gboolean connected;
    char fault[CURL_ERROR_SIZE];
    curl_off_t bytes_moved;
    gint64 last_sign_of_life_us;
} QcCurlSession;

/* Allows HTTP and HTTPS only. Reads the secrets, and fails if one is missing. Borrows @settings and
 * @stop (may be NULL). */
QcCurlSession *qc_curl_session_new(const QcMesSettings *settings, GCancellable *stop,
                                   GError **error);
void qc_curl_session_free(gpointer data);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcCurlSession, qc_curl_session_free)

/* Sends @size bytes. It ends at a stop, at a silence of `timeout`, and when it has taken too long.
 */
CURLcode qc_curl_session_transfer(QcCurlSession *session, gsize size);
/* Whether the answer was longer than is kept. The transfer then ends with CURLE_WRITE_ERROR. */
gboolean qc_curl_session_is_cut_off(const QcCurlSession *session);

/* These fill @result from the last transfer. */
void qc_curl_session_report_fault(QcCurlSession *session, CURLcode code, QcSendResult *result);
void qc_curl_session_report_answer(QcCurlSession *session, int status, QcSendResult *result);

void qc_curl_add_line(struct curl_slist **lines, const char *format, ...) G_GNUC_PRINTF(2, 3);
