#include "station/inspection/amend_check.h"

#include "db/lots/store.h"
#include "reports/mes/enqueue.h"
#include "station/records.h"

#include <glib/gi18n.h>

static const QcStoredRecord *latest_check(const GPtrArray *results)
{
    for (guint i = results->len; i-- > 0;) {
        const QcStoredRecord *result = results->pdata[i];
        if (result->kind == QC_KIND_COSMETIC && !result->void_id)
            return result;
    }
    return NULL;
}

static gboolean void_check(QcStation *station, const QcStoredRecord *check, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean own_pass = check->record->verdict == QC_VERDICT_PASS &&
                        !g_strcmp0(check->record->operator_name, qc_station_user(station));
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    return (own_pass || qc_station_allows(station, QC_MAY_SUPERVISE, error)) &&
           qc_db_void_add(db, id, check, "The glass check was amended", FALSE, &stamp, error) &&
           qc_mes_enqueue_voided(db, qc_station_settings(station)->mes, id, error);
}

QcStoredRecord *qc_unit_amend_cosmetic(QcStation *station, const char *lot_name, const char *serial,
                                       const char *const *findings, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    g_autoptr(QcLot) lot = transaction ? qc_lot_load(station, lot_name, error) : NULL;
    g_autoptr(GPtrArray) results =
        lot ? qc_db_results_of_serial(db, serial, lot->id, 0, error) : NULL;
    if (!results)
        return NULL;
    const QcStoredRecord *check = latest_check(results);
    if (!check) {
        qc_fail(error, QC_ERROR_REFUSED, _("%s has no glass check to amend"), serial);
        return NULL;
    }
    if (!void_check(station, check, error))
        return NULL;
    QcUnitEntry entry = { lot->id, serial, .new_unit = TRUE };
    g_autoptr(QcStoredRecord) amended =
        qc_unit_store_cosmetic_entry(station, &entry, findings, NULL, error);
    return amended && qc_transaction_commit(transaction, error) ? g_steal_pointer(&amended) : NULL;
}
