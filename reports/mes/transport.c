#include "reports/mes/transport.h"

#define WEB (QC_TAKES_LOGIN | QC_TAKES_HTTP | QC_TAKES_CA | QC_TAKES_PROXY | QC_TAKES_CHECK)
#define AMQP (QC_TAKES_LOGIN | QC_TAKES_AMQP | QC_TAKES_CHECK)

const QcMesScheme qc_mes_schemes[] = {
    { "http", "HOST/...", 80, &qc_http_transport, WEB },
    { "https", "HOST/...", 443, &qc_http_transport, WEB | QC_TAKES_TLS },
    { "amqp", "HOST/ADDRESS", 5672, &qc_amqp_transport, AMQP },
    { "amqps", "HOST/ADDRESS", 5671, &qc_amqp_transport,
      AMQP | QC_TAKES_CA | QC_TAKES_TLS | QC_TAKES_TLS_NAME },
    { "sftp", "HOST/FOLDER", 22, &qc_sftp_transport,
      QC_TAKES_LOGIN | QC_TAKES_SSH | QC_TAKES_PROXY },
    { "file", "/FOLDER", 0, &qc_folder_transport },
    { NULL },
};

struct QcTransport {
    const QcTransportOps *ops;
    gpointer state;
};

QcTransport *qc_transport_new(const QcMesSettings *settings, GCancellable *stop, GError **error)
{
    QcTransport transport = { settings->scheme->ops };
    transport.state = transport.ops->open(settings, stop, error);
    return transport.state ? g_memdup2(&transport, sizeof transport) : NULL;
}

void qc_transport_free(QcTransport *transport)
{
    if (transport)
        transport->ops->close(transport->state);
    g_free(transport);
}

void qc_transport_send(QcTransport *transport, const QcMesMessage *outgoing, QcSendResult *result)
{
    transport->ops->send(transport->state, outgoing, result);
}

void qc_transport_probe(QcTransport *transport, QcSendResult *result)
{
    transport->ops->probe(transport->state, result);
}

gint64 qc_transport_tend(QcTransport *transport)
{
    return transport->ops->tend(transport->state);
}

void qc_mes_ask_unit(const QcMesSettings *check, const QcUnitQuestion *question, GCancellable *stop,
                     QcUnitAnswer *answer)
{
    check->scheme->ops->ask(check, question, stop, answer);
}
