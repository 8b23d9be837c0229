/* Carries one message at a time to the MES: HTTP(S) POST, SFTP, or a drop folder. */
#pragma once

#include <gio/gio.h>

#include "reports/mes/mes_settings.h"

typedef struct {
    const char *key; /* UUID */
    const char *kind;
    const char *file_name; /* for SFTP and the drop folder: no slash, no blank */
    const char *media_type;
    gboolean simulated;
    GBytes *body;
} QcMesMessage;

typedef enum {
    QC_SEND_UNREACHABLE, /* nothing was handed over; no message would fare better now */
    QC_SEND_BUSY,        /* the server is silent or asks for a rest */
    QC_SEND_RETRY,       /* this message failed, perhaps by chance */
    QC_SEND_PAUSE,       /* someone has to mend the login, the certificate or the URL */
    QC_SEND_PARK,        /* the server refuses this message */
    QC_SEND_DELIVERED,
} QcSendOutcome;

typedef struct {
    QcSendOutcome outcome;
    int status;          /* of HTTP, or 0 */
    guint retry_after_s; /* what the server asked for, or 0 */
    char *text;          /* the answer or the fault on one line, with secrets blanked */
    const char *remedy;  /* what to do about it, or NULL */
} QcSendResult;

void qc_send_result_clear(QcSendResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcSendResult, qc_send_result_clear)

typedef struct QcTransport QcTransport;

/* Reads the secrets, and fails if one is missing. Borrows @settings and @stop (may be NULL).
 * The connection is kept from one message to the next. One thread at a time. */
QcTransport *qc_transport_new(const QcMesSettings *settings, GCancellable *stop, GError **error);
void qc_transport_free(QcTransport *transport);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcTransport, qc_transport_free)

/* Returns promptly, with QC_SEND_UNREACHABLE, once @stop is cancelled. */
void qc_transport_send(QcTransport *transport, const QcMesMessage *outgoing, QcSendResult *result);
/* Connects and logs in as far as that is possible without sending a message: HTTP is asked
 * OPTIONS, and SFTP for a listing. Make a new transport afterwards. */
void qc_transport_probe(QcTransport *transport, QcSendResult *result);
