#include "station/mes_queue.h"

#include "reports/mes/enqueue.h"
#include "station/recipes/settings_pin.h"

GPtrArray *qc_mes_queue_list(QcStation *station, guint states, const char *lot, guint limit,
                             GError **error)
{
    QcDb *db = qc_station_db(station);
    if (!qc_dispatch_reclaim(db, qc_station_settings(station)->mes, error))
        return NULL;
    return qc_db_outbox_list(db, states, lot, 0, limit, error);
}

QcMessage *qc_mes_queue_find(QcStation *station, const char *message, GBytes **body, GError **error)
{
    g_autoptr(QcMessage) found = qc_db_outbox_find(qc_station_db(station), message, error);
    *body = found ? qc_db_outbox_body(qc_station_db(station), found->number, error) : NULL;
    return *body ? g_steal_pointer(&found) : NULL;
}

static QcDb *managed_db(QcStation *station, GError **error)
{
    return qc_station_allows(station, QC_MAY_MANAGE, error) ? qc_station_db(station) : NULL;
}

gboolean qc_mes_queue_resend(QcStation *station, const char *const *messages, GError **error)
{
    QcDb *db = managed_db(station, error);
    g_autoptr(QcTransaction) transaction = db ? qc_db_begin(db, error) : NULL;
    for (; transaction && *messages; messages++) {
        g_autoptr(QcMessage) found = qc_db_outbox_find(db, *messages, error);
        if (!found || !qc_db_outbox_resend(db, found->number, error))
            return FALSE;
    }
    return transaction && qc_transaction_commit(transaction, error);
}

gboolean qc_mes_queue_resend_all(QcStation *station, guint states, const char *lot, guint *count,
                                 GError **error)
{
    QcDb *db = managed_db(station, error);
    g_autoptr(QcTransaction) transaction = db ? qc_db_begin(db, error) : NULL;
    return transaction && qc_db_outbox_resend_all(db, states, lot, count, error) &&
           qc_transaction_commit(transaction, error);
}

gint64 qc_mes_queue_dismiss(QcStation *station, const char *message, const char *reason,
                            GError **error)
{
    QcDb *db = managed_db(station, error);
    g_autoptr(QcMessage) found = db ? qc_db_outbox_find(db, message, error) : NULL;
    return found && qc_db_outbox_dismiss(db, found->number, qc_station_user(station), reason, error)
               ? found->number
               : 0;
}

gboolean qc_mes_queue_backfill(QcStation *station, GCancellable *stop, guint *count, GError **error)
{
    QcDb *db = managed_db(station, error);
    return db && qc_mes_enqueue_backfill(db, qc_station_settings(station)->mes, stop, count, error);
}

gboolean qc_mes_queue_send(QcStation *station, const QcMesSettings *settings,
                           const QcDispatchOptions *options, QcDispatchStatus *status,
                           GError **error)
{
    /* A timer needs no account. But what is delivered elsewhere never reaches the real MES. */
    const QcMesSettings *configured = qc_station_settings(station)->mes;
    gboolean overridden = g_strcmp0(settings->url, configured->url) != 0 ||
                          settings->allow_simulated != configured->allow_simulated ||
                          !qc_settings_mes_is_pinned(station);
    return (!overridden || managed_db(station, error)) &&
           qc_dispatch(qc_station_db(station), settings, options, status, error);
}
