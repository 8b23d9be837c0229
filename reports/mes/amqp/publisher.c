/* Delivery to a CFX broker, and the station's presence there. */
#include <glib/gi18n.h>

#include "reports/formats/cfx_station.h"
#include "reports/mes/amqp/connection.h"
#include "reports/mes/amqp/message.h"
#include "reports/mes/amqp/outcome.h"
#include "reports/mes/amqp/request.h"

/* So many envelopes may await their outcome, so that a test's five cost one round trip. */
#define WINDOW 64
#define SLOWEST_BYTES_PER_S 8192
#define FAREWELL_US G_TIME_SPAN_SECOND

typedef struct {
    const QcMesSettings *settings;
    GCancellable *stop;
    QcAmqp *amqp; /* NULL while there is no connection */
    pn_link_t *sender;
    gboolean announced;  /* on this connection */
    gint64 next_beat_us; /* with no connection, when to try for one */
} Publisher;

static gpointer open_publisher(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    return g_memdup2(&(Publisher){ settings, stop }, sizeof(Publisher));
}

static gint64 deadline_for(const Publisher *publisher, gsize size)
{
    double patience_s = publisher->settings->timeout_s + (double)size / SLOWEST_BYTES_PER_S;
    return g_get_monotonic_time() + (gint64)(patience_s * G_USEC_PER_SEC);
}

/* Returns FALSE. What was in flight may or may not have arrived. */
static gboolean hang_up(Publisher *publisher)
{
    g_clear_pointer(&publisher->amqp, qc_amqp_free);
    publisher->announced = FALSE;
    return FALSE;
}

static gboolean attach(Publisher *publisher, QcSendResult *result)
{
    if (publisher->amqp && qc_amqp_keep_alive(publisher->amqp))
        return TRUE;
    hang_up(publisher);
    gint64 deadline_us = deadline_for(publisher, 0);
    publisher->amqp = qc_amqp_connect(publisher->settings, deadline_us, publisher->stop, result);
    if (!publisher->amqp)
        return FALSE;
    publisher->sender = qc_amqp_attach(publisher->amqp, NULL);
    return qc_amqp_await_credit(publisher->amqp, publisher->sender, deadline_us, result) ||
           hang_up(publisher);
}

/* The first outcome that is not `accepted` speaks for all. */
static void settle(Publisher *publisher, pn_delivery_t *delivery, const QcCfxEnvelope *envelope,
                   QcSendResult *result)
{
    if (result->outcome == QC_SEND_DELIVERED && pn_delivery_remote_state(delivery) != PN_ACCEPTED) {
        g_auto(QcSendResult) own = { 0 };
        qc_amqp_judge_outcome(delivery, &own);
        g_autofree char *words = g_strconcat(envelope->header.name, ": ", own.text, NULL);
        qc_send_result_clear(result);
        *result = own;
        result->text = qc_amqp_blank(publisher->amqp, words);
    }
    pn_delivery_settle(delivery);
}

/* Returns whether every outcome has come. @result is filled either way. */
static gboolean transfer(Publisher *publisher, const GArray *envelopes, QcSendResult *result)
{
    const QcCfxEnvelope *each = (const QcCfxEnvelope *)envelopes->data;
    pn_delivery_t *in_flight[WINDOW];
    g_auto(QcSendResult) fault = { 0 };
    *result = (QcSendResult){ QC_SEND_DELIVERED, .text = g_strdup("accepted") };
    for (guint sent = 0, settled = 0; settled < envelopes->len; settled++) {
        /* Proton holds back what the broker has given no credit for. */
        for (; sent < MIN(envelopes->len, settled + WINDOW) && result->outcome == QC_SEND_DELIVERED;
             sent++)
            in_flight[sent % WINDOW] =
                qc_amqp_put(publisher->sender, &each[sent], publisher->settings->gzip, NULL);
        if (settled == sent)
            break;
        pn_delivery_t *oldest = in_flight[settled % WINDOW];
        if (!qc_amqp_await(publisher->amqp, qc_amqp_has_outcome, oldest,
                           deadline_for(publisher, each[settled].size), &fault)) {
            qc_send_result_clear(result);
            *result = fault;
            fault.text = NULL;
            /* After a stop, the connection is still needed for the farewell. */
            return g_cancellable_is_cancelled(publisher->stop) ? FALSE : hang_up(publisher);
        }
        settle(publisher, oldest, &each[settled], result);
    }
    return TRUE;
}

/* Takes @text. It is said once, whatever its outcome; @result is filled only if the connection
 * ends.
 */
static gboolean announce(Publisher *publisher, GBytes *text, QcSendResult *result)
{
    g_autoptr(GBytes) owned = text;
    g_autoptr(GArray) envelopes = qc_cfx_split(owned);
    if (!transfer(publisher, envelopes, result))
        return FALSE;
    qc_send_result_clear(result);
    return TRUE;
}

/* A virtual bench stays unheard of, unless its results are allowed. */
static gboolean may_announce(const QcMesSettings *settings)
{
    return settings->allow_simulated || !settings->simulated;
}

static void schedule_beat(Publisher *publisher)
{
    publisher->next_beat_us =
        g_get_monotonic_time() + (gint64)(publisher->settings->heartbeat_s * G_USEC_PER_SEC);
}

static gboolean be_present(Publisher *publisher, QcSendResult *result)
{
    const QcMesSettings *settings = publisher->settings;
    if (!attach(publisher, result))
        return FALSE;
    if (!may_announce(settings) ||
        (publisher->announced && g_get_monotonic_time() < publisher->next_beat_us))
        return TRUE;
    if (!publisher->announced && !announce(publisher, qc_cfx_connected(settings->handle), result))
        return FALSE;
    publisher->announced = TRUE;
    schedule_beat(publisher);
    return announce(publisher, qc_cfx_heartbeat(settings->handle, settings->heartbeat_s), result);
}

static void publish(gpointer data, const QcMesMessage *outgoing, QcSendResult *result)
{
    Publisher *publisher = data;
    g_autoptr(GArray) envelopes = qc_cfx_split(outgoing->body);
    if (!envelopes) {
        *result =
            (QcSendResult){ QC_SEND_PARK, .text = g_strdup(_("the stored message is damaged")) };
        return;
    }
    if (!be_present(publisher, result) || transfer(publisher, envelopes, result))
        return;
    /* A message that makes the broker hang up must not stay ahead of the others. */
    if (result->outcome == QC_SEND_UNREACHABLE && !g_cancellable_is_cancelled(publisher->stop))
        result->outcome = QC_SEND_RETRY;
}

static void probe(gpointer publisher, QcSendResult *result)
{
    if (attach(publisher, result))
        *result = (QcSendResult){ QC_SEND_DELIVERED, .text = g_strdup("attached") };
}

static gint64 tend(gpointer data)
{
    Publisher *publisher = data;
    if (!may_announce(publisher->settings)) {
        hang_up(publisher);
        return G_MAXINT64;
    }
    g_auto(QcSendResult) result = { 0 };
    if (g_get_monotonic_time() >= publisher->next_beat_us && !be_present(publisher, &result))
        schedule_beat(publisher);
    gint64 tick_us = publisher->amqp ? qc_amqp_keep_alive(publisher->amqp) : 0;
    if (!tick_us)
        hang_up(publisher);
    return MIN(tick_us ? tick_us : G_MAXINT64, publisher->next_beat_us);
}

/* The farewell follows a stop, so it has a short limit of its own. */
static void take_leave(Publisher *publisher)
{
    gint64 deadline_us = g_get_monotonic_time() + FAREWELL_US;
    g_auto(QcSendResult) unheeded = { 0 };
    qc_amqp_ignore_stop(publisher->amqp);
    if (publisher->announced) {
        g_autoptr(GBytes) text = qc_cfx_shutting_down(publisher->settings->handle);
        g_autoptr(GArray) envelopes = qc_cfx_split(text);
        pn_delivery_t *delivery = qc_amqp_put(publisher->sender, (QcCfxEnvelope *)envelopes->data,
                                              publisher->settings->gzip, NULL);
        if (!qc_amqp_await(publisher->amqp, qc_amqp_has_outcome, delivery, deadline_us, &unheeded))
            return;
    }
    qc_amqp_close(publisher->amqp, deadline_us);
}

static void close_publisher(gpointer data)
{
    Publisher *publisher = data;
    if (publisher->amqp)
        take_leave(publisher);
    hang_up(publisher);
    g_free(publisher);
}

const QcTransportOps qc_amqp_transport = {
    .open = open_publisher,
    .send = publish,
    .probe = probe,
    .close = close_publisher,
    .ask = qc_amqp_ask_unit,
    .tend = tend,
};
