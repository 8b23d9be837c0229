/* What must hold after every action. */
#include "station/records.h"
#include "tests/model/world.h"
#include "tests/support/lot_rig.h"

typedef struct {
    const ModelLot *model;
    GHashTable *last_failed, *blemished; /* serials */
    guint counted[2], off_recipe, stored;
    guint resolved; /* counted failures of units that were unresolved before */
} Records;

/* A closed lot keeps its counts, whatever is voided afterwards. */
static gboolean was_voided_in_time(const ModelLot *model, const char *id)
{
    for (guint i = 0; i < model->result_count; i++)
        if (g_str_equal(model->results[i].id, id))
            return model->results[i].voided;
    return FALSE;
}

static gboolean had_no_verdict(const ModelLot *model, const char *id)
{
    for (guint i = 0; i < model->result_count; i++)
        for (guint before = 0; before < i && g_str_equal(model->results[i].id, id); before++)
            if (model->results[before].serial == model->results[i].serial &&
                (model->results[before].finding == LOOKED_DEAD ||
                 model->results[before].finding == STOPPED_FAILING))
                return TRUE;
    return FALSE;
}

static gboolean note_record(const QcStoredRecord *result, gpointer data, GError **error)
{
    Records *records = data;
    const QcRecord *record = result->record;
    gboolean is_test = result->kind == QC_KIND_TEST, failed = record->verdict == QC_VERDICT_FAIL;
    records->stored++;
    records->counted[result->kind] += result->counted;
    records->off_recipe +=
        is_test && result->counted &&
        !g_str_equal(record->sequence, model_sequences[records->model->pinned_sequence]);
    records->resolved +=
        is_test && failed && result->counted && had_no_verdict(records->model, record->id);
    if ((result->void_id && was_voided_in_time(records->model, record->id)) || result->late ||
        record->verdict < QC_VERDICT_FAIL)
        return TRUE;
    if (failed)
        g_hash_table_add(is_test ? records->last_failed : records->blemished,
                         g_strdup(record->serial));
    else if (is_test)
        g_hash_table_remove(records->last_failed, record->serial);
    return TRUE;
}

static guint count_bad_units(const Records *records)
{
    GHashTableIter each;
    gpointer serial;
    guint bad = g_hash_table_size(records->last_failed);
    for (g_hash_table_iter_init(&each, records->blemished);
         g_hash_table_iter_next(&each, &serial, NULL);)
        bad += !g_hash_table_contains(records->last_failed, serial);
    return bad;
}

/* These need no model: they hold the lot against its own records. */
static void check_records(World *world, const QcLot *lot, const Records *records)
{
    gboolean sampled = lot->mode != QC_MODE_PRODUCTION, accepted = lot->state == QC_LOT_ACCEPTED;
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcLotClass *class = &lot->classes[i];
        /* A unit that was drawn and then failed counts, even if others have filled the sample. */
        guint beyond = i == QC_DEFECT_MAJOR ? records->resolved : 0;
        world_require(world,
                      records->counted[i] >= class->inspected &&
                          records->counted[i] <= class->inspected + beyond,
                      "the count is %u, but %u records count", class->inspected,
                      records->counted[i]);
        world_require(world,
                      !(accepted && sampled) || (class->inspected == class->plan.sample_size &&
                                                 class->defectives < class->plan.reject),
                      "accepted with %u defectives in %u of %u", class->defectives,
                      class->inspected, class->plan.sample_size);
    }
    world_require(world, !accepted || lot->unresolved->len == 0,
                  "accepted with an unresolved unit");
    world_require(world,
                  !accepted || !records->off_recipe || qc_lot_caveats(lot) & QC_CAVEAT_DEVIATION,
                  "accepted by another sequence than its recipe's, with no caveat");
    /* Two copies of a lot may each have filled it with other serials. */
    world_require(
        world, records->model->unforeseen || lot->released + count_bad_units(records) <= lot->size,
        "%u of %u units are released, though %u are bad", lot->released, lot->size,
        count_bad_units(records));
}

#define SAME(what, real, modelled)                                                                 \
    world_require(world, (real) == (modelled), what " is %u, but should be %u", (guint)(real),     \
                  (guint)(modelled))

static void check_model(World *world, const QcLot *lot, const ModelLot *model)
{
    Counts counts = model_count(model);
    SAME("the state", (State)lot->state, model->state);
    SAME("being cancelled", !!lot->cancelled, model->cancelled);
    SAME("the concession", lot->decision == QC_DECISION_CONCESSION, model->conceded);
    SAME("the caveat of a deviation", !!(qc_lot_caveats(lot) & QC_CAVEAT_DEVIATION),
         model->consents != 0);
    SAME("the number tested", lot->units, counts.tested);
    SAME("the number unresolved", lot->unresolved->len, counts.unresolved);
    SAME("the number released", lot->released, counts.released);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        SAME("the number inspected", lot->classes[i].inspected, counts.inspected[i]);
        SAME("the number of defectives", lot->classes[i].defectives, counts.defectives[i]);
    }
}

void check_lot(World *world, QcStation *station, const ModelLot *model)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, model->id, NULL);
    g_autoptr(GHashTable) failed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) blemished = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Records records = { model, failed, blemished };
    if (!world_require(world,
                       lot && qc_lot_each_result(station, lot, 0, note_record, &records, NULL),
                       "a lot is lost"))
        return;
    check_records(world, lot, &records);
    world_require(world, records.stored >= model->result_count, "a result is lost");
    if (!model->unforeseen)
        check_model(world, lot, model);
}

void check_chain(World *world, QcStation *station)
{
    g_autofree char *problem = qc_rig_problem(qc_station_db(station));
    world_require(world, !problem, "verify: %s", problem);
}

char *describe_verdict(QcStation *station, const char *lot_id)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, lot_id, NULL);
    if (!lot)
        return g_strdup("lost");
    return g_strdup_printf("%s, Major %u of %u, Minor %u of %u, %u tested, %u unresolved",
                           qc_lot_state_names[lot->state], lot->classes[0].defectives,
                           lot->classes[0].inspected, lot->classes[1].defectives,
                           lot->classes[1].inspected, lot->units, lot->unresolved->len);
}
