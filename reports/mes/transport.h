/* Carries one message at a time to the MES, in the way that the URL's scheme chooses. */
#pragma once

#include <gio/gio.h>

#include "reports/mes/mes_settings.h"
#include "reports/mes/unit_check.h"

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

static inline void qc_send_result_clear(QcSendResult *result)
{
    g_free(result->text);
    *result = (QcSendResult){ 0 };
}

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
/* Only where the scheme's QcTransportOps has tend(). Keeps a standing connection alive, and returns
 * the monotonic time at which to call again. */
gint64 qc_transport_tend(QcTransport *transport);

/* A way of delivery. The first four are the calls above, on the state that open() gives. */
typedef struct {
    gpointer (*open)(const QcMesSettings *settings, GCancellable *stop, GError **error);
    void (*send)(gpointer state, const QcMesMessage *outgoing, QcSendResult *result);
    void (*probe)(gpointer state, QcSendResult *result);
    void (*close)(gpointer state);
    /* qc_mes_ask_unit(), for the schemes that take QC_TAKES_CHECK. */
    void (*ask)(const QcMesSettings *check, const QcUnitQuestion *question, GCancellable *stop,
                QcUnitAnswer *answer);
    /* May be NULL. With it, the app keeps the transport open for as long as it runs. */
    gint64 (*tend)(gpointer state);
    const char *absence; /* in place of all the rest: why this build cannot deliver so */
} QcTransportOps;

extern const QcTransportOps qc_http_transport, qc_amqp_transport, qc_sftp_transport,
    qc_folder_transport;

/* Groups of keys in [mes]. */
typedef enum {
    QC_TAKES_LOGIN = 1 << 0, /* user and password */
    QC_TAKES_HTTP = 1 << 1,  /* token and receipt */
    QC_TAKES_CA = 1 << 2,
    QC_TAKES_TLS = 1 << 3, /* a client certificate */
    QC_TAKES_SSH = 1 << 4,
    QC_TAKES_PROXY = 1 << 5,
    QC_TAKES_CHECK = 1 << 6, /* it can be check_url */
    QC_TAKES_AMQP = 1 << 7,  /* virtual_host, gzip and heartbeat; it carries only CFX */
    QC_TAKES_TLS_NAME = 1 << 8,
} QcMesKeys;

struct QcMesScheme {
    const char *name;
    const char *form; /* of what follows "://", for messages */
    int port;         /* 0: a folder of this computer */
    const QcTransportOps *ops;
    QcMesKeys takes; /* the keys that have an effect */
};

/* Ends with a row that has no name. */
extern const QcMesScheme qc_mes_schemes[];

static inline gboolean qc_mes_takes(const QcMesSettings *settings, QcMesKeys keys)
{
    return settings && settings->url && settings->scheme->takes & keys;
}
