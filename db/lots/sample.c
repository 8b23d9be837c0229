#include "db/lots/sample.h"

#include "db/core/statement.h"
#include "db/lots/units.h"

typedef struct {
    GHashTable *units; /* the serials in the sample */
    GHashTable *failed;
    gint64 last_entry;
} Sample;

static void sample_clear(Sample *sample)
{
    g_clear_pointer(&sample->failed, g_hash_table_unref);
    g_clear_pointer(&sample->units, g_hash_table_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Sample, sample_clear)

/* The kind is spelt out, so that SQLite can use the partial index. */
#define VERDICTS(kind)                                                                             \
    "SELECT serial, verdict = 'fail', entry FROM standing_results "                                \
    "WHERE lot_id = ? AND kind = '" kind "' ORDER BY entry"

static gboolean read_sample(QcDb *db, const char *lot_id, guint class_index, guint size,
                            Sample *sample, GError **error)
{
    sample->units = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    sample->failed = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(QcStatement) rows = qc_db_query(
        db, class_index == QC_DEFECT_MAJOR ? VERDICTS("test") : VERDICTS("cosmetic"), lot_id);
    while (g_hash_table_size(sample->units) < size && qc_statement_next(rows)) {
        if (g_hash_table_contains(sample->units, qc_statement_text(rows, 0)))
            continue;
        char *serial = qc_statement_dup(rows, 0);
        g_hash_table_add(sample->units, serial);
        if (qc_statement_int(rows, 1))
            g_hash_table_add(sample->failed, serial);
        sample->last_entry = qc_statement_int(rows, 2);
    }
    return qc_statement_check(rows, error);
}

gboolean qc_sample_count(QcDb *db, QcLot *lot, GError **error)
{
    QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    g_auto(Sample) tested = { 0 };
    g_auto(Sample) seen = { 0 };
    if (!read_sample(db, lot->id, QC_DEFECT_MAJOR, major->plan.sample_size, &tested, error) ||
        !read_sample(db, lot->id, QC_DEFECT_MINOR, minor->plan.sample_size, &seen, error))
        return FALSE;
    g_autoptr(GPtrArray) resolved = NULL;
    if (lot->errors > 0 && !(resolved = qc_units_failed_when_resolved(db, lot->id, error)))
        return FALSE;
    for (guint i = 0; resolved && i < resolved->len; i++)
        g_hash_table_add(tested.failed, resolved->pdata[i]);
    major->inspected = g_hash_table_size(tested.units);
    major->defectives = MIN(g_hash_table_size(tested.failed), major->inspected);
    minor->inspected = g_hash_table_size(seen.units);
    minor->defectives = lot->untested_minors = 0;

    /* A unit is classed by its worst defect. */
    GHashTableIter blemished;
    gpointer serial = NULL;
    g_hash_table_iter_init(&blemished, seen.failed);
    while (g_hash_table_iter_next(&blemished, &serial, NULL)) {
        minor->defectives += !g_hash_table_contains(tested.failed, serial);
        lot->untested_minors += !g_hash_table_contains(tested.units, serial) &&
                                !g_hash_table_contains(tested.failed, serial);
    }
    return TRUE;
}

gboolean qc_sample_end(QcDb *db, const char *lot_id, guint class_index, gint64 *entry,
                       GError **error)
{
    gint64 size = 0; /* stays 0 in production, where every unit counts */
    g_auto(Sample) sample = { 0 };
    if (!qc_db_get_int(
            db, &size, error,
            "SELECT iif(reject > 0, sample_size, 0) FROM timely_lot_events JOIN lot_plans "
            "USING (entry) WHERE lot_id = ? AND position = ? ORDER BY entry DESC LIMIT 1",
            lot_id, class_index) ||
        !read_sample(db, lot_id, class_index, (guint)size, &sample, error))
        return FALSE;
    *entry = size > 0 && g_hash_table_size(sample.units) == size ? sample.last_entry : G_MAXINT64;
    return TRUE;
}
