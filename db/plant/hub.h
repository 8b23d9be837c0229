/* The plant's hub: its schema, and exchanging chains with it. It is trusted with nothing but
 * keeping bytes: each record that comes from it is checked against its chain. */
#pragma once

#include "db/chain/verify.h"
#include "db/plant/hub_link.h"
#include "db/plant/plant_state.h"
#include "db/plant/pull_scope.h"

/* 0 if there is no schema yet. One of a newer oledqc is refused. */
gboolean qc_hub_version(QcHub *hub, guint *version, GError **error) QC_MUST_CHECK;
/* Makes the schema or brings it up to date, also while other stations do the same. */
gboolean qc_hub_prepare(QcHub *hub, GError **error) QC_MUST_CHECK;

typedef struct {
    gboolean may_append; /* and read: all that a station needs */
    gboolean may_alter;  /* can change or remove records */
} QcHubRights;

gboolean qc_hub_rights(QcHub *hub, QcHubRights *rights, GError **error) QC_MUST_CHECK;

typedef struct QcExchange QcExchange;
struct QcExchange {
    QcHub *hub;
    QcDb *db;
    GPtrArray *chains; /* QcPlantChain */
    gboolean allow_simulated;
    QcPullScope pull;
    gint64 pushed, pulled;
    /* Stores a batch, whole or not at all, as qc_admin_merge_records() does. */
    gboolean (*merge)(QcExchange *exchange, const GPtrArray *records, const char *const *texts,
                      guint64 *added, GError **error);
    void (*after_batch)(QcExchange *exchange);
    gpointer data;
};

/* A fault in one chain sets its `refusal` and fails none of these three. */

/* Learns how far each chain goes in the hub, and whether it is the same chain as here. */
gboolean qc_hub_survey(QcExchange *exchange, GError **error) QC_MUST_CHECK;
/* Sends what the hub lacks of any chain, the merged ones included. No other exchange of this
 * database may be under way: an older session under the same name is taken for dead. */
gboolean qc_hub_push(QcExchange *exchange, GError **error) QC_MUST_CHECK;
/* Fetches each chain as far as it is `wanted`. */
gboolean qc_hub_pull(QcExchange *exchange, GError **error) QC_MUST_CHECK;

/* Adds @own as this station's contact. Returns each station's last, as
 * QcPlantStation. */
GPtrArray *qc_hub_meet(QcHub *hub, const QcPlantStation *own, GError **error);

/* Checks each record against its hash, its chain and the columns that the views read, each text,
 * and that the hub agrees with what @db holds and has seen there. The first fault is the `problem`.
 */
QcVerification *qc_hub_verify(QcHub *hub, QcDb *db, const char *address, GError **error);
