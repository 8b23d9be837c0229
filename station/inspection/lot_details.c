#include "station/inspection/lot_details.h"

#include "db/results/search.h"
#include "station/lots/lot_units.h"

/* Enough to reach the last unit of every socket. */
#define RECENT_RESULTS 24

static gboolean lacks_cosmetic(QcStation *station, const QcStoredRecord *test)
{
    QcUnitStatus status = { 0 };
    return test->kind == QC_KIND_TEST && test->first && !test->void_id &&
           qc_unit_check(station, test->lot_id, test->record->serial, NULL, &status, NULL) &&
           !status.cosmetic_done;
}

static gboolean find_unchecked(QcStation *station, QcLotDetails *details, GError **error)
{
    const QcLotClass *major = &details->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &details->lot->classes[QC_DEFECT_MINOR];
    details->unchecked = g_ptr_array_new_with_free_func((GDestroyNotify)qc_stored_record_free);
    guint owed = MIN(major->inspected, minor->plan.sample_size);
    if (details->lot->state != QC_LOT_OPEN || owed <= minor->inspected)
        return TRUE;
    gint64 cursor = 0;
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) recent = qc_db_search_results(
        db, &(QcSearch){ .lot_id = details->lot->id }, &cursor, RECENT_RESULTS, error);
    for (guint i = 0; recent && i < recent->len; i++) {
        const QcStoredRecord *test = recent->pdata[i];
        if (details->unchecked->len == owed - minor->inspected || !lacks_cosmetic(station, test))
            continue;
        QcStoredRecord *whole = qc_db_result_load(db, test->record->id, QC_LOAD_ALL, error);
        if (!whole)
            return FALSE;
        g_ptr_array_add(details->unchecked, whole);
    }
    return recent != NULL;
}

QcLotDetails *qc_lot_details_load(QcStation *station, const char *name_or_id, QcRecipe *recipe,
                                  GError **error)
{
    g_autoptr(QcLotDetails) details = g_atomic_rc_box_new0(QcLotDetails);
    details->lot = qc_db_lot_load(qc_station_db(station), name_or_id, error);
    if (!details->lot)
        return NULL;
    details->recipe = qc_recipe_ref(recipe);
    details->picks = qc_lot_picks(station, details->lot, error);
    if (!details->picks || !find_unchecked(station, details, error))
        return NULL;
    if (details->lot->mode != QC_MODE_PRODUCTION)
        details->switching = qc_switching_status(station, details->lot->history, NULL);
    details->sequences = qc_sequence_list();
    return g_steal_pointer(&details);
}

QcLotDetails *qc_lot_details_ref(QcLotDetails *details)
{
    return g_atomic_rc_box_acquire(details);
}

static void clear(gpointer data)
{
    QcLotDetails *details = data;
    g_clear_pointer(&details->lot, qc_lot_free);
    g_clear_pointer(&details->recipe, qc_recipe_unref);
    g_clear_pointer(&details->picks, g_array_unref);
    g_clear_pointer(&details->switching, qc_switching_status_free);
    g_clear_pointer(&details->unchecked, g_ptr_array_unref);
    g_strfreev(details->sequences);
}

void qc_lot_details_unref(QcLotDetails *details)
{
    g_atomic_rc_box_release_full(details, clear);
}
