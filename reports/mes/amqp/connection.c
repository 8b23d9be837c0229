#include "reports/mes/amqp/connection.h"

#include <glib/gi18n.h>
#include <proton/sasl.h>
#include <proton/ssl.h>
#include <string.h>

#include "reports/mes/amqp/outcome.h"
#include "reports/mes/amqp/tcp.h"
#include "reports/mes/remedies.h"

#define ANSWER_CHARACTERS 2000
/* A peer that sends nothing for this long, not even an empty frame, is taken to be gone. */
#define IDLE_TIMEOUTS 3
#define SHORTEST_IDLE_S 4

struct QcAmqp {
    const QcMesSettings *settings;
    GCancellable *stop;
    QcSecrets *secrets;
    GSocket *socket;
    pn_connection_driver_t driver;
    pn_session_t *session;
    gint64 tick_us; /* when an idle time-out next needs attention */
    char *fault;    /* what first ended the connection, its session or a link */
};

char *qc_amqp_blank(const QcAmqp *amqp, const char *words)
{
    return qc_secrets_blank(amqp->secrets, words, strlen(words), ANSWER_CHARACTERS);
}

static const char *expected_name(const QcMesSettings *settings)
{
    return settings->tls_name ? settings->tls_name : settings->host;
}

/* Returns the key of the file that cannot be used, or NULL. */
static const char *load_certificates(const QcAmqp *amqp, pn_ssl_domain_t *domain)
{
    const QcMesSettings *settings = amqp->settings;
    const char *key = settings->client_key ? settings->client_key : settings->client_cert;
    /* With no pass phrase at all, OpenSSL would ask for one on the terminal. */
    const char *phrase = amqp->secrets->key_password ? amqp->secrets->key_password : "";
    if (settings->ca_file && pn_ssl_domain_set_trusted_ca_db(domain, settings->ca_file) != 0)
        return "ca_file";
    if (key && pn_ssl_domain_set_credentials(domain, settings->client_cert, key, phrase) != 0)
        return "client_cert";
    return NULL;
}

static gboolean start_tls(QcAmqp *amqp, QcSendResult *result)
{
    pn_ssl_t *tls = pn_ssl(amqp->driver.transport);
    pn_ssl_domain_t *domain = pn_ssl_domain(PN_SSL_MODE_CLIENT);
    const char *unusable = domain ? load_certificates(amqp, domain) : "url";
    if (!unusable &&
        (pn_ssl_domain_set_protocols(domain, "TLSv1.2 TLSv1.3") != 0 ||
         pn_ssl_domain_set_peer_authentication(domain, PN_SSL_VERIFY_PEER_NAME, NULL) != 0 ||
         pn_ssl_init(tls, domain, NULL) != 0 ||
         pn_ssl_set_peer_hostname(tls, expected_name(amqp->settings)) != 0))
        unusable = "tls_name";
    if (domain)
        pn_ssl_domain_free(domain);
    if (unusable)
        *result = (QcSendResult){
            .outcome = QC_SEND_PAUSE,
            .text = g_strdup_printf(_("TLS cannot start with this %s"), unusable),
            .remedy = _("For AMQP, certificates and keys are PEM files. Check them, and the key's "
                        "password, in [mes].")
        };
    return !unusable;
}

static void log_in(QcAmqp *amqp)
{
    const QcMesSettings *settings = amqp->settings;
    pn_sasl_t *sasl = pn_sasl(amqp->driver.transport);
    const char *without_user = settings->client_cert ? "EXTERNAL ANONYMOUS" : "ANONYMOUS";
    pn_sasl_allowed_mechs(sasl, settings->user ? "PLAIN" : without_user);
    /* Lets PLAIN be used without TLS, of which `doctor` warns. */
    pn_sasl_set_allow_insecure_mechs(sasl, true);
    if (settings->user) {
        pn_connection_set_user(amqp->driver.connection, settings->user);
        pn_connection_set_password(amqp->driver.connection, amqp->secrets->password);
    }
}

static void open_session(QcAmqp *amqp)
{
    const QcMesSettings *settings = amqp->settings;
    pn_connection_t *connection = amqp->driver.connection;
    g_autofree char *container = g_uuid_string_random();
    g_autofree char *hostname = settings->virtual_host
                                    ? g_strconcat("vhost:", settings->virtual_host, NULL)
                                    : g_strdup(settings->host);
    double idle_s = MAX(IDLE_TIMEOUTS * settings->timeout_s, SHORTEST_IDLE_S);
    pn_transport_set_idle_timeout(amqp->driver.transport, (pn_millis_t)(idle_s * 1000));
    pn_connection_set_container(connection, container);
    pn_connection_set_hostname(connection, hostname);
    pn_connection_open(connection);
    amqp->session = pn_session(connection);
    pn_session_open(amqp->session);
}

QcAmqp *qc_amqp_connect(const QcMesSettings *settings, gint64 deadline_us, GCancellable *stop,
                        QcSendResult *result)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcAmqp) amqp = g_new0(QcAmqp, 1);
    *amqp = (QcAmqp){ settings, stop, qc_secrets_load(settings, &error) };
    if (!amqp->secrets) {
        *result = (QcSendResult){ .outcome = QC_SEND_PAUSE,
                                  .text = g_strdup(error->message),
                                  .remedy = _(QC_REMEDY_SECRET) };
        return NULL;
    }
    if (pn_connection_driver_init(&amqp->driver, NULL, NULL) != 0)
        g_error("out of memory");
    log_in(amqp);
    if (settings->scheme->takes & QC_TAKES_TLS && !start_tls(amqp, result))
        return NULL;
    open_session(amqp);
    amqp->socket = qc_tcp_connect(settings->host, settings->port, deadline_us, stop, &error);
    if (amqp->socket)
        return g_steal_pointer(&amqp);
    qc_amqp_judge_fault(settings, error->message, result);
    return NULL;
}

pn_link_t *qc_amqp_attach(QcAmqp *amqp, const char *reply_to)
{
    const char *address = amqp->settings->address;
    g_autofree char *name = g_uuid_string_random();
    pn_link_t *link = (reply_to ? pn_receiver : pn_sender)(amqp->session, name);
    pn_terminus_set_address(pn_link_source(link), reply_to ? address : amqp->settings->handle);
    pn_terminus_set_address(pn_link_target(link), reply_to ? reply_to : address);
    /* Left to choose, a broker may take messages without giving any outcome. */
    if (!reply_to)
        pn_link_set_snd_settle_mode(link, PN_SND_UNSETTLED);
    pn_link_open(link);
    return link;
}

static void note_event(QcAmqp *amqp, pn_event_t *event)
{
    switch (pn_event_type(event)) {
    case PN_LINK_REMOTE_CLOSE:
    case PN_LINK_REMOTE_DETACH:
    case PN_SESSION_REMOTE_CLOSE:
    case PN_CONNECTION_REMOTE_CLOSE:
    case PN_TRANSPORT_ERROR:
    case PN_TRANSPORT_CLOSED:
        if (!amqp->fault)
            amqp->fault = qc_amqp_describe(pn_event_condition(event), _("the peer hung up"));
        break;
    default:
        break;
    }
}

static void take_events(QcAmqp *amqp)
{
    for (pn_event_t *event; (event = pn_connection_driver_next_event(&amqp->driver));)
        note_event(amqp, event);
}

/* Whether the peer is gone. What it sent before it went is still read. */
static gboolean is_broken(gssize count, const GError *error)
{
    return count <= 0 && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK);
}

/* These two return whether anything happened. */
static gboolean read_some(QcAmqp *amqp)
{
    g_autoptr(GError) error = NULL;
    pn_rwbytes_t room = pn_connection_driver_read_buffer(&amqp->driver);
    if (room.size == 0)
        return FALSE;
    gssize count = g_socket_receive(amqp->socket, room.start, room.size, NULL, &error);
    if (count > 0)
        pn_connection_driver_read_done(&amqp->driver, (size_t)count);
    if (!is_broken(count, error))
        return count > 0;
    /* Proton would call this a framing error, as it does the answer of another kind of server. */
    if (!amqp->fault)
        amqp->fault = g_strdup(
            pn_connection_state(amqp->driver.connection) & PN_REMOTE_ACTIVE
                ? _("the peer hung up")
                : _("the peer hung up before the login: it may want another scheme, or a client "
                    "certificate"));
    pn_connection_driver_close(&amqp->driver);
    return TRUE;
}

static gboolean write_some(QcAmqp *amqp)
{
    g_autoptr(GError) error = NULL;
    pn_bytes_t unsent = pn_connection_driver_write_buffer(&amqp->driver);
    if (unsent.size == 0)
        return FALSE;
    gssize count = g_socket_send(amqp->socket, unsent.start, unsent.size, NULL, &error);
    /* Bytes that cannot go are dropped, and reading then finds out why. */
    gsize done = is_broken(count, error) ? unsent.size : (gsize)MAX(count, 0);
    pn_connection_driver_write_done(&amqp->driver, done);
    return done > 0;
}

static gboolean exchange(QcAmqp *amqp)
{
    take_events(amqp);
    gboolean has_read = read_some(amqp);
    gint64 tick_ms = pn_transport_tick(amqp->driver.transport, g_get_monotonic_time() / 1000);
    amqp->tick_us = tick_ms ? tick_ms * 1000 : G_MAXINT64;
    take_events(amqp);
    gboolean has_written = write_some(amqp);
    take_events(amqp);
    return has_read || has_written;
}

static void await_socket(QcAmqp *amqp, gint64 deadline_us, GCancellable *stop)
{
    gboolean has_unsent = pn_connection_driver_write_buffer(&amqp->driver).size > 0;
    gint64 wait_us = MIN(deadline_us, amqp->tick_us) - g_get_monotonic_time();
    g_socket_condition_timed_wait(amqp->socket, G_IO_IN | (has_unsent ? G_IO_OUT : 0),
                                  MAX(wait_us, 0) + 1000, stop, NULL);
}

gboolean qc_amqp_await(QcAmqp *amqp, QcAmqpCondition holds, gpointer data, gint64 deadline_us,
                       QcSendResult *result)
{
    while (!holds(data)) {
        if (g_cancellable_is_cancelled(amqp->stop)) {
            *result =
                (QcSendResult){ QC_SEND_UNREACHABLE, .text = g_strdup(_("the wait was stopped")) };
            return FALSE;
        }
        if (amqp->fault) {
            g_autofree char *words = qc_amqp_blank(amqp, amqp->fault);
            qc_amqp_judge_fault(amqp->settings, words, result);
            return FALSE;
        }
        if (g_get_monotonic_time() >= deadline_us) {
            qc_amqp_judge_silence(pn_session_state(amqp->session) & PN_REMOTE_ACTIVE, result);
            return FALSE;
        }
        if (!exchange(amqp) && !amqp->fault)
            await_socket(amqp, deadline_us, amqp->stop);
    }
    return TRUE;
}

static gboolean has_credit(gpointer sender)
{
    return pn_link_credit(sender) > 0 && pn_link_state(sender) & PN_REMOTE_ACTIVE;
}

gboolean qc_amqp_await_credit(QcAmqp *amqp, pn_link_t *sender, gint64 deadline_us,
                              QcSendResult *result)
{
    return qc_amqp_await(amqp, has_credit, sender, deadline_us, result);
}

gint64 qc_amqp_keep_alive(QcAmqp *amqp)
{
    /* A peer that never stops talking must not hold this thread. */
    for (int turns = 0; turns < 16 && exchange(amqp); turns++)
        continue;
    return amqp->fault ? 0 : amqp->tick_us;
}

void qc_amqp_ignore_stop(QcAmqp *amqp)
{
    amqp->stop = NULL;
}

void qc_amqp_close(QcAmqp *amqp, gint64 deadline_us)
{
    pn_connection_close(amqp->driver.connection);
    while (!amqp->fault && g_get_monotonic_time() < deadline_us)
        if (!exchange(amqp) && !amqp->fault)
            await_socket(amqp, deadline_us, NULL);
}

void qc_amqp_free(QcAmqp *amqp)
{
    if (!amqp)
        return;
    if (amqp->socket) {
        pn_connection_close(amqp->driver.connection);
        qc_amqp_keep_alive(amqp);
        g_object_unref(amqp->socket);
    }
    if (amqp->driver.connection)
        pn_connection_driver_destroy(&amqp->driver);
    qc_secrets_free(amqp->secrets);
    g_free(amqp->fault);
    g_free(amqp);
}
