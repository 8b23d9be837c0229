#include "db/results/results.h"

#include <glib/gi18n.h>

#include "db/chain/chain.h"
#include "db/lots/sample.h"
#include "db/lots/shared.h"
#include "db/lots/units.h"
#include "db/results/result_rows.h"

/* Remembers where the samples of the lot last met end, as results come in runs of one lot. */
typedef struct {
    char *lot_id;
    gint64 ends[QC_GRADE_COUNT]; /* by kind; 0 until read */
} SampleEnds;

/* In a plant, a failure that counted where it was found counts whatever else has arrived. */
static gboolean mark_drawn_failure(QcDb *db, QcStoredRecord *result, GError **error)
{
    gint64 drawn = 0;
    if (result->counted || !result->lot_id || result->record->verdict != QC_VERDICT_FAIL)
        return TRUE;
    if (!qc_db_get_int(db, &drawn, error,
                       "SELECT drawn OR " QC_DRAWN_LATER
                       " FROM plant_faults f WHERE lot_id = ? AND kind = ? "
                       "AND verdict = 'fail' AND entry = ?",
                       result->lot_id, qc_result_kind_names[result->kind], result->entry))
        return FALSE;
    if (drawn) {
        result->counted = TRUE;
        result->retest = result->late = FALSE;
    }
    return TRUE;
}

static gboolean mark_counted(QcDb *db, QcStoredRecord *result, SampleEnds *known, GError **error)
{
    if (!result->first || !result->lot_id)
        return TRUE;
    if (g_strcmp0(known->lot_id, result->lot_id) != 0) {
        g_free(known->lot_id);
        *known = (SampleEnds){ g_strdup(result->lot_id) };
    }
    guint class_index = result->kind == QC_KIND_TEST ? QC_DEFECT_MAJOR : QC_DEFECT_MINOR;
    gint64 *end = &known->ends[class_index];
    if (*end == 0 && !qc_sample_end(db, result->lot_id, class_index, end, error))
        return FALSE;
    result->counted = result->entry <= *end;
    if (result->counted || result->kind != QC_KIND_TEST ||
        result->record->verdict != QC_VERDICT_FAIL)
        return TRUE;
    g_autoptr(GPtrArray) resolved = qc_units_failed_when_resolved(db, result->lot_id, error);
    result->counted = resolved && g_ptr_array_find_with_equal_func(resolved, result->record->serial,
                                                                   g_str_equal, NULL);
    return resolved != NULL;
}

static void sample_ends_clear(SampleEnds *known)
{
    g_free(known->lot_id);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SampleEnds, sample_ends_clear)

static QcStoredRecord *load_entry(QcDb *db, gint64 entry, QcLoad load, SampleEnds *known,
                                  GError **error)
{
    g_autoptr(QcStoredRecord) result = qc_result_rows_read(db, entry, load, error);
    return result && mark_counted(db, result, known, error) && mark_drawn_failure(db, result, error)
               ? g_steal_pointer(&result)
               : NULL;
}

static GPtrArray *results_at(QcDb *db, QcStatement *entries, QcLoad load, GError **error)
{
    g_auto(SampleEnds) known = { 0 };
    g_autoptr(GPtrArray) list =
        g_ptr_array_new_with_free_func((GDestroyNotify)qc_stored_record_free);
    while (qc_statement_next(entries)) {
        QcStoredRecord *result = load_entry(db, qc_statement_int(entries, 0), load, &known, error);
        if (!result)
            return NULL;
        g_ptr_array_add(list, result);
    }
    return qc_statement_check(entries, error) ? g_steal_pointer(&list) : NULL;
}

QcStoredRecord *qc_db_result_load(QcDb *db, const char *id, QcLoad load, GError **error)
{
    g_autoptr(QcStatement) entries = qc_db_query(db, "SELECT entry FROM results WHERE id = ?", id);
    g_autoptr(GPtrArray) list = results_at(db, entries, load, error);
    if (list && list->len == 0)
        qc_fail(error, QC_ERROR_NOT_FOUND, _("there is no result with the id %s"), id);
    return list && list->len > 0 ? g_ptr_array_steal_index(list, 0) : NULL;
}

GPtrArray *qc_db_results_of_serial(QcDb *db, const char *serial, const char *lot_id, QcLoad load,
                                   GError **error)
{
    g_autoptr(QcStatement) entries =
        qc_db_query(db,
                    "SELECT entry FROM results CROSS JOIN links USING (entry) WHERE serial = ?1 "
                    "AND (?2 IS NULL OR lot_id = ?2) ORDER BY iif(?2 IS NULL, order_us, 0), entry",
                    serial, lot_id);
    return results_at(db, entries, load, error);
}

gboolean qc_db_lot_each_result(QcDb *db, const QcLot *lot, QcLoad load, QcResultFunc visit,
                               gpointer data, GError **error)
{
    g_auto(SampleEnds) known = { 0 };
    g_autoptr(QcStatement) entries =
        qc_db_query(db, "SELECT entry FROM results WHERE lot_id = ? ORDER BY entry", lot->id);
    while (qc_statement_next(entries)) {
        g_autoptr(QcStoredRecord) result =
            load_entry(db, qc_statement_int(entries, 0), load, &known, error);
        if (!result || !visit(result, data, error))
            return FALSE;
    }
    return qc_statement_check(entries, error);
}

gboolean qc_db_count_tests(QcDb *db, const char *station, guint socket, gint64 since_us,
                           guint64 *count, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(
        db, &found, error,
        "WITH RECURSIVE names (name) AS (SELECT min(station) FROM results WHERE kind = 'test' "
        "UNION ALL SELECT (SELECT min(station) FROM results WHERE kind = 'test' AND station > "
        "name) "
        "FROM names WHERE name NOT NULL) "
        "SELECT sum((SELECT count(*) FROM results WHERE kind = 'test' AND station = name "
        "AND socket = ?2 AND time_us >= ?3)) FROM names WHERE name = ?1 OR (SELECT own FROM links "
        "JOIN chains USING (chain) WHERE entry = (SELECT entry FROM results WHERE kind = 'test' "
        "AND station = name AND socket = ?2 ORDER BY time_us DESC LIMIT 1))",
        station, socket, since_us);
    *count = (guint64)found;
    return read;
}
