/* Looking after the queue of messages for the MES. A @message is a number or a key. Each change
 * takes QC_MAY_MANAGE. */
#pragma once

#include "reports/mes/dispatch.h"
#include "station/station.h"

/* QcMessage, newest first. @states has a bit for each state wanted; @lot (a name) may be NULL. */
GPtrArray *qc_mes_queue_list(QcStation *station, guint states, const char *lot, guint limit,
                             GError **error);
QcMessage *qc_mes_queue_find(QcStation *station, const char *message, GBytes **body,
                             GError **error);

/* Makes all of @messages (NULL-terminated) wait again, or none. */
gboolean qc_mes_queue_resend(QcStation *station, const char *const *messages, GError **error)
    QC_MUST_CHECK;
gboolean qc_mes_queue_resend_all(QcStation *station, guint states, const char *lot, guint *count,
                                 GError **error) QC_MUST_CHECK;
/* Returns the message's number, or 0. */
gint64 qc_mes_queue_dismiss(QcStation *station, const char *message, const char *reason,
                            GError **error);
/* Queues what was stored while no MES was configured. */
gboolean qc_mes_queue_backfill(QcStation *station, GCancellable *stop, guint *count, GError **error)
    QC_MUST_CHECK;

/* As qc_dispatch(). It takes no account, unless @settings depart from the station's pinned ones. */
gboolean qc_mes_queue_send(QcStation *station, const QcMesSettings *settings,
                           const QcDispatchOptions *options, QcDispatchStatus *status,
                           GError **error) QC_MUST_CHECK;
