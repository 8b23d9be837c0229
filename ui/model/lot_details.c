#include "ui/model/lot_details.h"

#include "db/results/search.h"
#include "station/lots/lot_units.h"
#include "ui/model/session.h"

/* Enough to reach the last unit of every socket. */
#define RECENT_RESULTS 24

static gboolean lacks_cosmetic(QcStation *station, const QcStoredRecord *test)
{
    QcUnitStatus status = { 0 };
    return test->kind == QC_KIND_TEST && test->first && !test->void_id &&
           qc_unit_check(station, test->lot_id, test->record->serial, NULL, &status, NULL) &&
           !status.cosmetic_done;
}

static gboolean find_unchecked(QcStation *station, QcLotDetails *file, GError **error)
{
    const QcLotClass *major = &file->lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &file->lot->classes[QC_DEFECT_MINOR];
    file->unchecked = g_ptr_array_new_with_free_func((GDestroyNotify)qc_stored_record_free);
    guint owed = MIN(major->inspected, minor->plan.sample_size);
    if (file->lot->state != QC_LOT_OPEN || owed <= minor->inspected)
        return TRUE;
    gint64 cursor = 0;
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) recent = qc_db_search_results(db, &(QcSearch){ .lot_id = file->lot->id },
                                                       &cursor, RECENT_RESULTS, error);
    for (guint i = 0; recent && i < recent->len; i++) {
        const QcStoredRecord *test = recent->pdata[i];
        if (file->unchecked->len == owed - minor->inspected || !lacks_cosmetic(station, test))
            continue;
        QcStoredRecord *whole = qc_db_result_load(db, test->record->id, QC_LOAD_ALL, error);
        if (!whole)
            return FALSE;
        g_ptr_array_add(file->unchecked, whole);
    }
    return recent != NULL;
}

QcLotDetails *qc_lot_details_load(QcStation *station, const char *name_or_id, GError **error)
{
    g_autoptr(QcLotDetails) file = g_atomic_rc_box_new0(QcLotDetails);
    file->lot = qc_db_lot_load(qc_station_db(station), name_or_id, error);
    if (!file->lot)
        return NULL;
    file->recipe = qc_recipe_new(qc_lot_profile(station, file->lot, error), error);
    if (!file->recipe)
        return NULL;
    file->picks = qc_lot_picks(station, file->lot, error);
    if (!file->picks || !find_unchecked(station, file, error))
        return NULL;
    if (file->lot->mode != QC_MODE_PRODUCTION)
        file->switching = qc_switching_status(station, file->lot->history, NULL);
    file->sequences = qc_sequence_list();
    return g_steal_pointer(&file);
}

QcLotDetails *qc_lot_details_ref(QcLotDetails *file)
{
    return g_atomic_rc_box_acquire(file);
}

static void clear(gpointer data)
{
    QcLotDetails *file = data;
    g_clear_pointer(&file->lot, qc_lot_free);
    g_clear_pointer(&file->recipe, qc_recipe_unref);
    g_clear_pointer(&file->picks, g_array_unref);
    g_clear_pointer(&file->switching, qc_switching_status_free);
    g_clear_pointer(&file->unchecked, g_ptr_array_unref);
    g_strfreev(file->sequences);
}

void qc_lot_details_unref(QcLotDetails *file)
{
    g_atomic_rc_box_release_full(file, clear);
}

typedef struct {
    char *name;
    QcLotFetched fetched;
    QcLotDetails *file;
} Fetch;

static void fetch_free(gpointer data)
{
    Fetch *fetch = data;
    g_clear_pointer(&fetch->file, qc_lot_details_unref);
    g_free(fetch->name);
    g_free(fetch);
}

static gboolean load(QcStation *station, gpointer data, GError **error)
{
    Fetch *fetch = data;
    fetch->file = qc_lot_details_load(station, fetch->name, error);
    return fetch->file != NULL;
}

static void loaded(gpointer owner, gpointer data, const GError *error)
{
    Fetch *fetch = data;
    fetch->fetched(owner, fetch->file, error);
}

void qc_lot_details_fetch(const char *name_or_id, QcLotFetched fetched, gpointer owner)
{
    Fetch *fetch = g_new0(Fetch, 1);
    fetch->name = g_strdup(name_or_id);
    fetch->fetched = fetched;
    qc_worker_run(qc_session_db_worker(), (QcJob){ load, loaded, owner, fetch, fetch_free });
}
