/* Messages for the MES, kept in the database until they are delivered.
 *
 * A message is rendered from the stored rows, and its key is derived from the event's id. So one
 * event has one key, whether it was queued when it happened, backfilled later, or merged from
 * another station. */
#pragma once

#include <gio/gio.h>

#include "db/outbox/outbox.h"
#include "reports/mes/mes_settings.h"

/* Call each inside the transaction that stores the event, after all its rows are written. They do
 * nothing where @settings is NULL or has no URL, and never touch the network. */
gboolean qc_mes_enqueue_unit_stored(QcDb *db, const QcMesSettings *settings, const char *record_id,
                                    GError **error) QC_MUST_CHECK;
gboolean qc_mes_enqueue_cosmetic_stored(QcDb *db, const QcMesSettings *settings,
                                        const char *check_id, GError **error) QC_MUST_CHECK;
/* @lot_id is the lot's UUID. */
gboolean qc_mes_enqueue_lot_closed(QcDb *db, const QcMesSettings *settings, const char *lot_id,
                                   GError **error) QC_MUST_CHECK;
/* If this database has told the MES that the lot is accepted, and it is now rejected, says so. The
 * key is derived from that acceptance, since the MES may have had the rejection before it. */
gboolean qc_mes_enqueue_overturned(QcDb *db, const QcMesSettings *settings, const char *lot_id,
                                   GError **error) QC_MUST_CHECK;
/* These take the UUID of the void or the decision itself. */
gboolean qc_mes_enqueue_voided(QcDb *db, const QcMesSettings *settings, const char *void_id,
                               GError **error) QC_MUST_CHECK;
gboolean qc_mes_enqueue_decided(QcDb *db, const QcMesSettings *settings, const char *decision_id,
                                GError **error) QC_MUST_CHECK;

/* Queues every stored event that has no message yet, in short transactions of its own. It goes on
 * from where it last stopped. @stop and @count may be NULL. */
gboolean qc_mes_enqueue_backfill(QcDb *db, const QcMesSettings *settings, GCancellable *stop,
                                 guint *count, GError **error) QC_MUST_CHECK;

/* The event of a queued @message, rendered anew as the CFX envelopes that a broker gets. Nothing is
 * stored. The array is empty if the event's other message says it all. */
GBytes *qc_mes_render_for_broker(QcDb *db, const QcMessage *message, GError **error);
