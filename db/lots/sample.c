#include "db/lots/sample.h"

#include "db/core/statement.h"
#include "db/lots/shared.h"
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
    sample->failed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(QcStatement) rows = qc_db_query(
        db, class_index == QC_DEFECT_MAJOR ? VERDICTS("test") : VERDICTS("cosmetic"), lot_id);
    while (g_hash_table_size(sample->units) < size && qc_statement_next(rows)) {
        if (g_hash_table_contains(sample->units, qc_statement_text(rows, 0)))
            continue;
        char *serial = qc_statement_dup(rows, 0);
        g_hash_table_add(sample->units, serial);
        if (qc_statement_int(rows, 1))
            g_hash_table_add(sample->failed, g_strdup(serial));
        sample->last_entry = qc_statement_int(rows, 2);
    }
    return qc_statement_check(rows, error);
}

/* In a plant, a failure that counted where it was found counts in the lot, in the place of a good
 * unit: also one that another station's results have pushed out of the sample, or that is in a
 * duplicate, or that the closing did not see, or that a void let in. @timely picks the first sort
 * or the others. */
static gboolean add_drawn_failures(QcDb *db, const QcLot *lot, const char *kind, gboolean timely,
                                   Sample *sample, GError **error)
{
    if (!lot->in_plant)
        return TRUE;
    g_autoptr(QcStatement) rows = qc_db_query(
        db,
        "SELECT serial FROM plant_faults f WHERE lot_id IN " QC_LOT_AND_DUPLICATES
        " AND kind = ?2 AND verdict = 'fail' AND (drawn AND ?3 = (lot_id = ?1 AND "
        "EXISTS (SELECT 1 FROM timely_results WHERE entry = f.entry)) OR NOT ?3 AND " QC_DRAWN_LATER
        ")",
        lot->id, kind, !!timely);
    while (qc_statement_next(rows))
        g_hash_table_add(sample->failed, qc_statement_dup(rows, 0));
    return qc_statement_check(rows, error);
}

/* A unit is classed by its worst defect. */
static guint count_minors(QcLot *lot, const Sample *tested, const Sample *seen)
{
    GHashTableIter blemished;
    gpointer serial = NULL;
    guint defectives = lot->untested_minors = 0;
    g_hash_table_iter_init(&blemished, seen->failed);
    while (g_hash_table_iter_next(&blemished, &serial, NULL)) {
        defectives += !g_hash_table_contains(tested->failed, serial);
        lot->untested_minors += !g_hash_table_contains(tested->units, serial) &&
                                !g_hash_table_contains(tested->failed, serial);
    }
    return defectives;
}

static void set_counts(QcLotClass *class, const Sample *sample, guint defectives)
{
    class->defectives = MIN(defectives, class->plan.sample_size);
    class->inspected = MAX(g_hash_table_size(sample->units), class->defectives);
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
        g_hash_table_add(tested.failed, g_strdup(resolved->pdata[i]));
    if (!add_drawn_failures(db, lot, "test", TRUE, &tested, error) ||
        !add_drawn_failures(db, lot, "cosmetic", TRUE, &seen, error) ||
        !add_drawn_failures(db, lot, "cosmetic", FALSE, &seen, error))
        return FALSE;
    /* What arrives after a closing must lower neither count, or the order of arrival would tell. */
    set_counts(minor, &seen, count_minors(lot, &tested, &seen));
    if (!add_drawn_failures(db, lot, "test", FALSE, &tested, error))
        return FALSE;
    set_counts(major, &tested, g_hash_table_size(tested.failed));
    return TRUE;
}

gboolean qc_sample_end(QcDb *db, const char *lot_id, guint class_index, gint64 *entry,
                       GError **error)
{
    gint64 size = 0; /* stays 0 in production, where every unit counts */
    g_auto(Sample) sample = { 0 };
    if (!qc_db_get_int(
            db, &size, error,
            "SELECT iif(reject > 0, sample_size, 0) FROM lot_plans WHERE entry = " QC_PLAN_IN_FORCE
            " AND position = ?2",
            lot_id, class_index) ||
        !read_sample(db, lot_id, class_index, (guint)size, &sample, error))
        return FALSE;
    *entry = size > 0 && g_hash_table_size(sample.units) == size ? sample.last_entry : G_MAXINT64;
    return TRUE;
}
