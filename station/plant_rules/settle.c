#include "station/plant_rules/settle.h"

#include <glib/gi18n.h>
#include <math.h>

#include "db/chain/held.h"
#include "db/chain/merge.h"
#include "db/chain/trust.h"
#include "db/lots/shared.h"
#include "db/lots/store.h"
#include "db/outbox/outbox_queue.h"
#include "reports/mes/enqueue.h"
#include "station/lots/lot_units.h"
#include "station/suppliers/corrective_action.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/lot_switching_state.h"

/* The MES hears of it from the station that told it of the acceptance, and so only once. */
static gboolean overturn(QcStation *station, const QcLot *lot, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    g_autofree char *reason =
        g_strconcat(N_("Failures found at another station overturn the acceptance at"), ": ",
                    lot->closed.station, NULL);
    QcLotEvent closing = { .id = id,
                           .kind = QC_LOT_EVENT_CLOSED,
                           .detail = (char *)qc_lot_state_names[QC_LOT_REJECTED],
                           .reason = reason,
                           .room_celsius = NAN,
                           .room_humidity_percent = NAN,
                           .stamp = stamp };
    if (!qc_db_lot_add_event(db, lot, &closing, error) || !qc_db_merge_lot(db, lot->id, error) ||
        !qc_history_rebuild(db, lot->history, error))
        return FALSE;
    return lot->duplicate_of ||
           (qc_switching_add_lot(station, lot, error) && qc_ncr_on_rejection(station, lot, error));
}

static gboolean review_acceptance(QcStation *station, const char *id, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean in_doubt = FALSE;
    if (!qc_db_acceptance_in_doubt(db, id, &in_doubt, error))
        return FALSE;
    if (!in_doubt)
        return TRUE;
    g_autoptr(QcLot) lot = qc_db_lot_load(db, id, error);
    g_autoptr(QcLot) lead =
        lot && lot->duplicate_of ? qc_db_lot_load(db, lot->duplicate_of, error) : NULL;
    if (!lot || (lot->duplicate_of && !lead))
        return FALSE;
    gboolean rejected = lead ? lead->state == QC_LOT_REJECTED
                             : qc_lot_class_rejects(&lot->classes[QC_DEFECT_MAJOR]) ||
                                   qc_lot_class_rejects(&lot->classes[QC_DEFECT_MINOR]);
    return !rejected || overturn(station, lot, error);
}

static gboolean settle_lot(QcStation *station, const char *id, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) ids = qc_db_choose_lead(db, id, error);
    g_autofree char *history = ids && ids->len > 1 ? qc_db_lot_history(db, id, error) : NULL;
    if (!ids || (ids->len > 1 && !(history && qc_history_rebuild(db, history, error))))
        return FALSE;
    for (guint i = 0; i < ids->len; i++) {
        if (!review_acceptance(station, ids->pdata[i], error) ||
            !qc_mes_enqueue_overturned(db, qc_station_settings(station)->mes, ids->pdata[i], error))
            return FALSE;
    }
    return TRUE;
}

/* Other trust frees other records and joins other lots, so all is then settled again. */
static gboolean settle_trust(QcStation *station, gint64 *after, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean changed = FALSE;
    if (!qc_trust_refresh(db, &changed, error))
        return FALSE;
    if (changed)
        *after = 0;
    return !changed ||
           (qc_held_review(db, G_MAXINT64, error) && qc_switching_recount(db, 0, error));
}

static gboolean settle_after(QcStation *station, gint64 after, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean replan = FALSE;
    if (!qc_db_plant_mark_settled(db, after, error) || !settle_trust(station, &after, error))
        return FALSE;
    g_autoptr(GPtrArray) ids = qc_db_lots_changed(db, after, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        if (!settle_lot(station, ids->pdata[i], error))
            return FALSE;
    }
    return ids && qc_db_plans_may_change(db, after, &replan, error) &&
           (!replan || qc_switching_replan(station, error));
}

gboolean qc_plant_settle(QcStation *station, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean member = FALSE;
    gint64 settled = 0, last = 0;
    if (!qc_db_plant_member(db, &member, &settled, error) ||
        !qc_db_outbox_last_entry(db, &last, error))
        return FALSE;
    if (member && settled == last)
        return TRUE;
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    if (!transaction || !settle_after(station, settled, error) ||
        !qc_db_outbox_last_entry(db, &last, error))
        return FALSE;
    return qc_db_plant_mark_settled(db, last, error) && qc_transaction_commit(transaction, error);
}

gboolean qc_plant_join(QcStation *station, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean member = FALSE;
    if (!qc_db_plant_member(db, &member, NULL, error))
        return FALSE;
    if (member)
        return TRUE;
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    g_autoptr(GPtrArray) ids = transaction ? qc_db_lots_open_with_failures(db, error) : NULL;
    for (guint i = 0; ids && i < ids->len; i++) {
        g_autoptr(QcLot) lot = qc_db_lot_load(db, ids->pdata[i], error);
        if (!lot || !qc_lot_draw_failures(db, lot, &stamp, error))
            return FALSE;
    }
    return ids && qc_db_plant_mark_settled(db, 0, error) &&
           qc_transaction_commit(transaction, error);
}
