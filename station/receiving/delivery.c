#include "station/receiving/delivery.h"

#include "common/text.h"
#include "db/lots/store.h"
#include "station/suppliers/suppliers.h"

QcDelivery qc_delivery_of_lot(const QcLot *lot)
{
    return (QcDelivery){ lot->module, lot->supplier, lot->delivered,
                         (const char *const *)lot->references };
}

static gboolean agree(const char *first, const char *second)
{
    if (!first || !second)
        return TRUE;
    g_autofree char *first_name = qc_text_name(first);
    g_autofree char *second_name = qc_text_name(second);
    return g_str_equal(first_name, second_name);
}

gboolean qc_same_goods(const QcDelivery *first, const QcDelivery *second)
{
    return agree(first->module, second->module) &&
           (!first->supplier || !second->supplier ||
            qc_supplier_spellings_agree(first->supplier, second->supplier));
}

gboolean qc_same_delivery(const QcDelivery *first, const QcDelivery *second)
{
    const char *const *ours = first->references, *const *theirs = second->references;
    if (!qc_same_goods(first, second) || !agree(first->date, second->date) ||
        !agree(ours[QC_REFERENCE_RECEIPT], theirs[QC_REFERENCE_RECEIPT]))
        return FALSE;
    /* One delivery may fill several orders. */
    return (first->date && second->date) ||
           (ours[QC_REFERENCE_RECEIPT] && theirs[QC_REFERENCE_RECEIPT]) ||
           agree(ours[QC_REFERENCE_ORDER], theirs[QC_REFERENCE_ORDER]);
}

GPtrArray *qc_lots_of_code(QcStation *station, const char *code, GError **error)
{
    g_autoptr(GPtrArray) ids = qc_db_lots_of_code(qc_station_db(station), code, error);
    g_autoptr(GPtrArray) lots = g_ptr_array_new_with_free_func((GDestroyNotify)qc_lot_free);
    for (guint i = 0; ids && i < ids->len; i++) {
        QcLot *lot = qc_db_lot_load(qc_station_db(station), ids->pdata[i], error);
        if (!lot)
            return NULL;
        g_ptr_array_add(lots, lot);
    }
    return ids ? g_steal_pointer(&lots) : NULL;
}

char *qc_lot_free_name(QcStation *station, const char *code, GError **error)
{
    for (guint number = 1;; number++) {
        gboolean taken = FALSE;
        g_autofree char *name =
            number == 1 ? g_strdup(code) : g_strdup_printf("%s-%u", code, number);
        if (!qc_db_lot_name_taken(qc_station_db(station), name, &taken, error))
            return NULL;
        if (!taken)
            return g_steal_pointer(&name);
    }
}
