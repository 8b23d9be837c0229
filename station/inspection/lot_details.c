#include "station/inspection/lot_details.h"

#include "db/results/search.h"
#include "station/lots/lot_units.h"
#include "station/recipes/choice.h"

/* Enough to reach the last unit of every socket. */
#define RECENT_RESULTS 24

static gboolean is_own_test(const QcSettings *settings, const QcStoredRecord *test)
{
    return test->kind == QC_KIND_TEST && !g_strcmp0(test->record->station, settings->name) &&
           test->record->socket >= 1 && test->record->socket <= settings->socket_count;
}

/* @lot_id NULL: of any lot or none. */
static GPtrArray *read_recent(QcStation *station, QcLotDetails *details, const char *lot_id,
                              GError **error)
{
    gint64 cursor = 0;
    GPtrArray *recent = qc_db_search_results(
        qc_station_db(station), &(QcSearch){ .lot_id = lot_id }, &cursor, RECENT_RESULTS, error);
    for (guint i = 0; recent && i < recent->len; i++) {
        const QcStoredRecord *test = recent->pdata[i];
        if (!is_own_test(qc_station_settings(station), test))
            continue;
        gint64 *last = &details->last_entries[test->record->socket - 1];
        *last = MAX(*last, test->entry);
    }
    return recent;
}

static gboolean lacks_cosmetic(QcStation *station, const QcStoredRecord *test)
{
    QcUnitStatus status = { 0 };
    return (test->first || test->retest) && !test->record->cause &&
           qc_unit_check(station, test->lot_id, test->record->serial, NULL, &status, NULL) &&
           !status.cosmetic_done;
}

static gboolean is_still_seated(QcStation *station, const QcLotDetails *details,
                                const QcStoredRecord *test)
{
    return qc_lot_is_unresolved(details->lot, test->record->serial) &&
           is_own_test(qc_station_settings(station), test) &&
           details->last_entries[test->record->socket - 1] == test->entry;
}

static gboolean find_unfinished(QcStation *station, QcLotDetails *details, GError **error)
{
    const QcLot *lot = details->lot;
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    details->unfinished = g_ptr_array_new_with_free_func((GDestroyNotify)qc_stored_record_free);
    guint due = MIN(lot->classes[QC_DEFECT_MAJOR].inspected, minor->plan.sample_size);
    guint owed = due - MIN(due, minor->inspected);
    if (lot->state != QC_LOT_OPEN || owed + lot->unresolved->len == 0)
        return TRUE;
    g_autoptr(GPtrArray) anywhere = read_recent(station, details, NULL, error);
    g_autoptr(GPtrArray) recent = anywhere ? read_recent(station, details, lot->id, error) : NULL;
    g_autoptr(GHashTable) met = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; recent && i < recent->len; i++) {
        const QcStoredRecord *test = recent->pdata[i];
        if (test->kind != QC_KIND_TEST || test->void_id ||
            g_hash_table_contains(met, test->record->serial))
            continue;
        gboolean unchecked = owed > 0 && lacks_cosmetic(station, test);
        if (!unchecked && !is_still_seated(station, details, test))
            continue;
        owed -= unchecked;
        g_hash_table_add(met, test->record->serial);
        QcStoredRecord *whole =
            qc_db_result_load(qc_station_db(station), test->record->id, QC_LOAD_ALL, error);
        if (!whole)
            return FALSE;
        g_ptr_array_add(details->unfinished, whole);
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
    details->recipe = recipe ? qc_recipe_ref(recipe) : qc_lot_recipe(station, details->lot, error);
    if (!details->recipe)
        return NULL;
    details->picks = qc_lot_picks(station, details->lot, error);
    if (!details->picks || !find_unfinished(station, details, error))
        return NULL;
    if (details->lot->mode != QC_MODE_PRODUCTION)
        details->switching = qc_switching_status(station, details->lot->history, NULL);
    details->sequences = qc_recipe_sequences(details->recipe);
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
    g_clear_pointer(&details->unfinished, g_ptr_array_unref);
    g_strfreev(details->sequences);
}

void qc_lot_details_unref(QcLotDetails *details)
{
    g_atomic_rc_box_release_full(details, clear);
}
