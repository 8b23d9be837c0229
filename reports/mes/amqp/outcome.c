#include "reports/mes/amqp/outcome.h"

#include <glib/gi18n.h>
#include <string.h>

#include "reports/mes/remedies.h"

static void judge(QcSendResult *result, QcSendOutcome outcome, const char *remedy, char *text)
{
    *result =
        (QcSendResult){ .outcome = outcome, .text = text, .remedy = remedy ? _(remedy) : NULL };
}

char *qc_amqp_describe(pn_condition_t *condition, const char *fallback)
{
    if (!condition || !pn_condition_get_name(condition))
        return g_strdup(fallback);
    return g_strjoin(": ", pn_condition_get_name(condition),
                     pn_condition_get_description(condition), NULL);
}

gboolean qc_amqp_has_outcome(gpointer delivery)
{
    guint64 state = pn_delivery_remote_state(delivery);
    return pn_delivery_settled(delivery) || (state >= PN_ACCEPTED && state <= PN_MODIFIED);
}

static void judge_rejection(pn_disposition_t *disposition, QcSendResult *result)
{
    g_autofree char *cause = qc_amqp_describe(pn_disposition_condition(disposition), "");
    /* These two speak of the broker, and not of the message. */
    gboolean may_pass = g_str_has_prefix(cause, "amqp:resource-limit-exceeded") ||
                        g_str_has_prefix(cause, "amqp:internal-error");
    judge(result, may_pass ? QC_SEND_RETRY : QC_SEND_PARK,
          may_pass ? QC_REMEDY_WAIT : QC_REMEDY_REFUSAL,
          g_strconcat("rejected", *cause ? ": " : "", cause, NULL));
}

void qc_amqp_judge_outcome(pn_delivery_t *delivery, QcSendResult *result)
{
    pn_disposition_t *disposition = pn_delivery_remote(delivery);
    guint64 state = pn_delivery_remote_state(delivery);
    if (state == PN_ACCEPTED)
        judge(result, QC_SEND_DELIVERED, NULL, g_strdup("accepted"));
    else if (state == PN_REJECTED)
        judge_rejection(disposition, result);
    else if (state == PN_RELEASED)
        judge(result, QC_SEND_RETRY,
              N_("The broker did not keep the message, which will be sent again. Check that a "
                 "queue is bound to the exchange."),
              g_strdup("released"));
    else if (state == PN_MODIFIED && pn_disposition_is_undeliverable(disposition))
        judge(result, QC_SEND_PARK, QC_REMEDY_REFUSAL, g_strdup("modified: undeliverable here"));
    else
        judge(result, QC_SEND_RETRY, QC_REMEDY_WAIT,
              g_strdup(state == PN_MODIFIED ? "modified" : "settled with no outcome"));
}

typedef struct {
    const char *pattern; /* of the fault's words */
    const char *cause, *remedy;
} PausingFault;

/* The first that matches holds. */
static const PausingFault pausing_faults[] = {
    { "certificate verify failed", N_("the server's certificate is not trusted, or is not for %s"),
      N_("Give the server's CA as ca_file in [mes], and a DNS name from its certificate as "
         "tls_name: an IP address never matches. Check this computer's date.") },
    { "SSL Failure.*alert.*(certificate| ca)", N_("%s refuses this station's certificate"),
      QC_REMEDY_CLIENT_CERT },
    { "Authentication failed|got: AMQP SASL layer", N_("%s refuses the user or the password"),
      QC_REMEDY_LOGIN },
    { "^amqp:not-found", N_("%s has no such exchange or address"),
      N_("Create the exchange on the broker, or mend the address and virtual_host in [mes].") },
    { "^amqp:not-allowed|Access for user .* was refused",
      N_("%s has no such virtual host for this user"),
      N_("Check virtual_host in [mes], and the user's permissions on the broker.") },
    { "^amqp:unauthorized-access", N_("%s does not let this user deliver there"), QC_REMEDY_LOGIN },
    { "^amqp:(invalid-field|precondition-failed|not-implemented)",
      N_("%s does not take that address"),
      N_("Mend the address in [mes]. For RabbitMQ it is /exchange/NAME.") },
    { "protocol header got: (?!Insufficient)|wrong version number",
      N_("%s does not speak AMQP 1.0 in this way"),
      N_("Check the port, and whether it takes amqp:// or amqps://. RabbitMQ 3 needs its plugin "
         "rabbitmq_amqp1_0.") },
};

void qc_amqp_judge_fault(const QcMesSettings *settings, const char *words, QcSendResult *result)
{
    for (gsize i = 0; i < G_N_ELEMENTS(pausing_faults); i++) {
        const PausingFault *fault = &pausing_faults[i];
        if (!g_regex_match_simple(fault->pattern, words, 0, 0))
            continue;
        GString *text = g_string_new(_(fault->cause));
        g_string_replace(text, "%s", settings->tls_name ? settings->tls_name : settings->host, 1);
        g_string_append_printf(text, " (%s)", words);
        judge(result, QC_SEND_PAUSE, fault->remedy, g_string_free(text, FALSE));
        return;
    }
    if (g_str_has_prefix(words, "amqp:link:message-size-exceeded"))
        judge(result, QC_SEND_PARK, QC_REMEDY_REFUSAL, g_strdup(words));
    else
        judge(result, QC_SEND_UNREACHABLE, QC_REMEDY_REACH, g_strdup(words));
}

void qc_amqp_judge_silence(gboolean logged_in, QcSendResult *result)
{
    judge(result, logged_in ? QC_SEND_BUSY : QC_SEND_UNREACHABLE,
          logged_in ? N_("If this lasts, check the MES, and whether its broker is short of memory "
                         "or disk.")
                    : QC_REMEDY_REACH,
          g_strdup(_("no answer came in time")));
}
