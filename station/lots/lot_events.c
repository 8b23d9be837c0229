#include "station/lots/lot_events.h"

#include <glib/gi18n.h>
#include <math.h>

#include "db/lots/store.h"
#include "reports/mes/enqueue.h"
#include "station/printing/print_queue.h"
#include "tests_seq/profile/limit_text.h"

QcLot *qc_lot_begin_change(QcStation *station, const char *lot, QcPermission permission,
                           QcTransaction **transaction, GError **error)
{
    *transaction = qc_db_begin(qc_station_db(station), error);
    if (!*transaction || !qc_station_allows(station, permission, error))
        return NULL;
    return qc_db_lot_load(qc_station_db(station), lot, error);
}

gboolean qc_lot_check_access(const QcLot *lot, GError **error)
{
    switch (lot->access) {
    case QC_ACCESS_HERE:
        break;
    case QC_ACCESS_NEEDS_PLANT:
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("lot %s came by a merge; carry it on at station %s"), lot->name,
                       lot->opened.station);
    case QC_ACCESS_NEEDS_ACCOUNTS:
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("lot %s was opened at station %s, and only one of the two stations has "
                         "accounts; carry it on there"),
                       lot->name, lot->opened.station);
    case QC_ACCESS_NEEDS_TRUST:
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("lot %s was opened at station %s, under other accounts. Carry it on there, "
              "or have a supervisor at each station trust the other (oledqc plant trust)"),
            lot->name, lot->opened.station);
    }
    return TRUE;
}

gboolean qc_lot_check_open(const QcLot *lot, GError **error)
{
    if (lot->cancelled)
        return qc_fail(error, QC_ERROR_REFUSED, _("lot %s was cancelled"), lot->name);
    if (lot->state != QC_LOT_OPEN)
        return qc_fail(error, QC_ERROR_REFUSED,
                       lot->state == QC_LOT_ACCEPTED ? _("lot %s is closed: it was accepted")
                                                     : _("lot %s is closed: it was rejected"),
                       lot->name);
    if (lot->duplicate_of)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("lot %s was also opened at station %s, and goes on as that one; choose it "
                         "again by its name"),
                       lot->name, lot->also_opened_at);
    return qc_lot_check_access(lot, error);
}

gboolean qc_lot_check_not_discontinued(const QcLot *lot, GError **error)
{
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        if (lot->classes[i].plan.severity == QC_SEVERITY_DISCONTINUED)
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("inspection of %s from \"%s\" is discontinued. %s. After corrective "
                             "action a supervisor can resume it (oledqc switching resume)"),
                           lot->module, lot->supplier, lot->classes[i].reason);
    }
    return TRUE;
}

gboolean qc_lot_add_event(QcStation *station, const QcLot *lot, QcLotEventKind kind,
                          const char *detail, const char *reason, GError **error)
{
    QcDb *db = qc_station_db(station);
    const QcMesSettings *mes = qc_station_settings(station)->mes;
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcLotEvent event = { .id = id,
                         .kind = kind,
                         .detail = (char *)detail,
                         .reason = (char *)reason,
                         .room_celsius = NAN,
                         .room_humidity_percent = NAN,
                         .stamp = stamp };
    return qc_db_lot_add_event(db, lot, &event, error) &&
           qc_print_on_lot_event(station, lot, kind, error) &&
           (kind != QC_LOT_EVENT_CLOSED || qc_mes_enqueue_lot_closed(db, mes, lot->id, error)) &&
           (kind != QC_LOT_EVENT_DECIDED || qc_mes_enqueue_decided(db, mes, id, error));
}

gboolean qc_lot_room_out_of_range(const QcLot *lot, double celsius, double humidity_percent)
{
    return qc_limit_is_passed(&lot->allowed_celsius, celsius) ||
           qc_limit_is_passed(&lot->allowed_humidity_percent, humidity_percent);
}
