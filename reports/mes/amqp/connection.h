/* One AMQP 1.0 connection with one session, driven by the thread that waits on it. Proton speaks
 * the protocol; its objects belong to the connection. Deadlines are monotonic. */
#pragma once

#include <proton/connection_driver.h>
#include <proton/engine.h>

#include "reports/mes/secrets.h"
#include "reports/mes/transport.h"

typedef struct QcAmqp QcAmqp;

/* Reads the secrets and reaches the host. TLS and the login follow during the first wait. On
 * failure it fills @result. Borrows @settings and @stop (may be NULL). */
QcAmqp *qc_amqp_connect(const QcMesSettings *settings, gint64 deadline_us, GCancellable *stop,
                        QcSendResult *result);
/* Tells the peer, without waiting for it. */
void qc_amqp_free(QcAmqp *amqp);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcAmqp, qc_amqp_free)

/* Opens a link to the settings' address, or with @reply_to one from it. */
pn_link_t *qc_amqp_attach(QcAmqp *amqp, const char *reply_to);

typedef gboolean (*QcAmqpCondition)(gpointer data);

/* Exchanges frames until @holds. Otherwise @result says why not: a stop, the deadline, or the end
 * of the connection or of any link. */
gboolean qc_amqp_await(QcAmqp *amqp, QcAmqpCondition holds, gpointer data, gint64 deadline_us,
                       QcSendResult *result) QC_MUST_CHECK;
gboolean qc_amqp_await_credit(QcAmqp *amqp, pn_link_t *sender, gint64 deadline_us,
                              QcSendResult *result) QC_MUST_CHECK;
/* Exchanges what needs no wait. Gives the time by which to call again so that neither side finds
 * the other idle, or 0 if the connection has ended. */
gint64 qc_amqp_keep_alive(QcAmqp *amqp);
/* Lets later waits go on after a stop. */
void qc_amqp_ignore_stop(QcAmqp *amqp);
/* Closes, and waits for the peer to agree. */
void qc_amqp_close(QcAmqp *amqp, gint64 deadline_us);

/* Makes the peer's @words fit to be stored and shown. */
char *qc_amqp_blank(const QcAmqp *amqp, const char *words);
