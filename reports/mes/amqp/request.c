#include "reports/mes/amqp/request.h"

#include <glib/gi18n.h>

#include "reports/formats/cfx_validation.h"
#include "reports/mes/amqp/connection.h"
#include "reports/mes/amqp/message.h"
#include "reports/mes/amqp/outcome.h"

/* Answers to other requests may come first, up to this many. */
#define CREDIT 16
#define REMEDY_PEER                                                                                \
    N_("Check that check_url in [mes] names the listener and the CFX handle of a running MES "     \
       "that validates units.")

typedef struct {
    QcAmqp *amqp;
    const char *id, *serial;
    pn_link_t *receiver;
    pn_delivery_t *sent;
    QcCfxVerdict verdict;
    char *words;
} Request;

static gboolean is_too_large(pn_delivery_t *delivery)
{
    return pn_delivery_pending(delivery) > QC_CFX_LARGEST_ANSWER;
}

static void read_answer(Request *request, pn_delivery_t *delivery)
{
    gboolean gzipped = FALSE;
    g_autoptr(GBytes) body =
        is_too_large(delivery) ? g_bytes_new(NULL, 0) : qc_amqp_take(delivery, &gzipped);
    request->verdict =
        qc_cfx_read_validation(body, gzipped, request->id, request->serial, &request->words);
    /* What is not ours is left for whoever awaits it. */
    gboolean ours = request->verdict == QC_CFX_ALLOWED || request->verdict == QC_CFX_REFUSED;
    pn_delivery_update(delivery, ours ? PN_ACCEPTED : PN_RELEASED);
    pn_delivery_settle(delivery);
}

static gboolean is_decided(gpointer data)
{
    Request *request = data;
    pn_delivery_t *delivery = NULL;
    while (request->verdict == QC_CFX_OTHER_REQUEST &&
           (delivery = pn_link_current(request->receiver)) &&
           (!pn_delivery_partial(delivery) || is_too_large(delivery)))
        read_answer(request, delivery);
    guint64 outcome = pn_delivery_remote_state(request->sent);
    return request->verdict != QC_CFX_OTHER_REQUEST ||
           (outcome > PN_ACCEPTED && outcome <= PN_MODIFIED);
}

static gboolean ask(Request *request, const QcMesSettings *check, gint64 deadline_us,
                    QcSendResult *fault)
{
    g_autofree char *reply_to = g_strconcat("oledqc-reply-", request->id, NULL);
    request->receiver = qc_amqp_attach(request->amqp, reply_to);
    pn_link_flow(request->receiver, CREDIT);
    pn_link_t *sender = qc_amqp_attach(request->amqp, NULL);
    if (!qc_amqp_await_credit(request->amqp, sender, deadline_us, fault))
        return FALSE;
    g_autoptr(GBytes) text =
        qc_cfx_validation_request(check->handle, check->address, request->id, request->serial);
    g_autoptr(GArray) envelopes = qc_cfx_split(text);
    request->sent =
        qc_amqp_put(sender, &g_array_index(envelopes, QcCfxEnvelope, 0), check->gzip, reply_to);
    return qc_amqp_await(request->amqp, is_decided, request, deadline_us, fault);
}

static void report(const Request *request, QcUnitAnswer *answer)
{
    g_auto(QcSendResult) outcome = { 0 };
    if (request->verdict == QC_CFX_OTHER_REQUEST)
        qc_amqp_judge_outcome(request->sent, &outcome);
    const char *words = outcome.text ? outcome.text : request->words;
    answer->reason = words ? qc_amqp_blank(request->amqp, words) : NULL;
    if (request->verdict == QC_CFX_ALLOWED)
        answer->verdict = QC_UNIT_ALLOWED;
    else if (request->verdict == QC_CFX_REFUSED)
        answer->verdict = QC_UNIT_REFUSED;
    else
        answer->remedy = _(REMEDY_PEER);
}

void qc_amqp_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question,
                      GCancellable *stop, QcUnitAnswer *answer)
{
    gint64 deadline_us = g_get_monotonic_time() + (gint64)(check->timeout_s * G_USEC_PER_SEC);
    g_auto(QcSendResult) fault = { 0 };
    g_autofree char *id = g_uuid_string_random();
    g_autoptr(QcAmqp) amqp = qc_amqp_connect(check, deadline_us, stop, &fault);
    Request request = { amqp, id, question->serial, .verdict = QC_CFX_OTHER_REQUEST };
    *answer = (QcUnitAnswer){ QC_UNIT_NO_ANSWER };
    if (amqp && ask(&request, check, deadline_us, &fault)) {
        report(&request, answer);
    } else {
        answer->reason = g_steal_pointer(&fault.text);
        answer->remedy = fault.outcome == QC_SEND_PAUSE ? fault.remedy : _(REMEDY_PEER);
    }
    g_free(request.words);
}
