/* What must hold once a plant's stations are level. */
#include "db/core/statement.h"
#include "db/lots/switching.h"
#include "station/recipes/revisions.h"
#include "station/records.h"
#include "station/suppliers/lot_switching.h"
#include "tests/model/plant.h"

#define MOST_ROUNDS 6

/* The stations take turns from @first on, forwards or backwards. */
static void sync_until_still(Plant *plant, guint first, guint step, GRand *random)
{
    guint quiet = 0;
    for (guint turn = 0; quiet < PLANT_STATIONS && turn < MOST_ROUNDS * PLANT_STATIONS; turn++)
        quiet = plant_sync(plant, (first + turn * step) % PLANT_STATIONS, FALSE, random)
                    ? 0
                    : quiet + 1;
    world_require(plant->world, quiet == PLANT_STATIONS, "the stations never stop writing");
}

static void write_lot(QcStation *station, const char *name, QcJson *json)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, name, NULL);
    g_autoptr(QcSwitchingStatus) status =
        lot ? qc_switching_status(station, lot->history, NULL) : NULL;
    qc_json_begin_object(json, name);
    if (lot)
        qc_lot_write_json(lot, json);
    for (guint i = 0; status && i < QC_GRADE_COUNT; i++)
        qc_json_string(json, qc_grade_names[i], status->classes[i].outlook);
    qc_json_end_object(json);
}

/* All that a station shows of the lots, their supplier and the recipe. */
static char *describe_view(QcStation *station)
{
    QcJson json = { g_string_new(NULL) };
    g_autoptr(GPtrArray) history = qc_recipe_history(station, MODEL_MODULE, NULL);
    const QcRevision *in_force = qc_recipe_in_force(history);
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "recipe", in_force ? in_force->id : NULL);
    for (guint i = 0; i < PLANT_LOTS; i++)
        write_lot(station, plant_lot_names[i], &json);
    return g_string_free(json.out, FALSE);
}

static guint count_failed_units(const Knowledge *known)
{
    g_autoptr(GHashTable) serials = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GList) all = g_hash_table_get_values(known->failures);
    for (GList *each = all; each; each = each->next)
        g_hash_table_add(serials, each->data);
    return g_hash_table_size(serials);
}

static void check_lot_name(Plant *plant, const char *name, const Knowledge *known)
{
    World *world = plant->world;
    g_autoptr(QcLot) lot = qc_lot_load(plant->stations[0], name, NULL);
    guint tested = g_hash_table_size(known->tested), failed = count_failed_units(known);
    if (!lot) {
        world_require(world, tested == 0, "%s has results, but its name leads nowhere", name);
        return;
    }
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    world_require(world, !known->rejected || lot->state == QC_LOT_REJECTED,
                  "%s was rejected at one station, and is now %s", name,
                  qc_lot_state_names[lot->state]);
    world_require(world, major->defectives >= MIN(failed, major->plan.sample_size),
                  "%u units of %s failed in a sample, but %u count", failed, name,
                  major->defectives);
    world_require(world, failed < major->plan.reject || qc_lot_outcome(lot) == QC_LOT_REJECTED,
                  "%s is not rejected, though %u units failed", name, failed);
    world_require(world, major->inspected <= tested, "%s counts %u units, but only %u were tested",
                  name, major->inspected, tested);
}

static gboolean note_lot(const QcSwitchEvent *event, gpointer names)
{
    g_ptr_array_add(names, g_strdup(event->lot));
    return TRUE;
}

static void check_history(World *world, QcStation *station)
{
    g_autofree char *history = qc_switching_history("S", MODEL_MODULE, QC_MODE_INCOMING, TRUE);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_assert_true(qc_db_switch_each(qc_station_db(station), (const char *[]){ history, NULL },
                                    QC_DEFECT_MAJOR, FALSE, note_lot, names, NULL));
    for (guint i = 0; i < names->len; i++)
        world_require(world, g_hash_table_add(seen, names->pdata[i]),
                      "%s counts twice in its supplier's history", (char *)names->pdata[i]);
}

/* A station tells of its own closing, and of one change at the most. */
static void check_mes(World *world, QcStation *station)
{
    g_autoptr(QcStatement) rows = qc_db_query(
        qc_station_db(station),
        "SELECT lot, lot_id, group_concat(iif(instr(body, '\"accepted\"'), 'accepted', 'rejected'))"
        " FROM (SELECT * FROM outbox JOIN outbox_bodies USING (number) WHERE kind = 'lot' "
        "ORDER BY number) GROUP BY lot_id");
    while (qc_statement_next(rows)) {
        g_autoptr(QcLot) lot = qc_lot_load(station, qc_statement_text(rows, 0), NULL);
        const char *told = qc_statement_text(rows, 2);
        const char *const *right = lot && lot->state == QC_LOT_ACCEPTED
                                       ? (const char *[]){ "accepted", NULL }
                                       : (const char *[]){ "rejected", "accepted,rejected", NULL };
        world_require(world, lot && g_strv_contains(right, told), "of %s, now %s, the MES heard %s",
                      qc_statement_text(rows, 0), lot ? qc_lot_state_names[lot->state] : "lost",
                      told);
    }
    g_assert_true(qc_statement_check(rows, NULL));
}

static void check_level(Plant *plant)
{
    g_autofree char *first = describe_view(plant->stations[0]);
    for (guint i = 0; i < PLANT_STATIONS; i++) {
        g_autofree char *view = describe_view(plant->stations[i]);
        world_require(plant->world, g_str_equal(view, first), "two stations differ: %s, and %s",
                      first, view);
        check_mes(plant->world, plant->stations[i]);
    }
    for (guint i = 0; i < PLANT_LOTS; i++)
        check_lot_name(plant, plant_lot_names[i], &plant->lots[i]);
    check_history(plant->world, plant->stations[0]);
}

static const char *verdict_of(const QcLot *lot)
{
    return lot ? qc_lot_state_names[qc_lot_outcome(lot)] : "cancelled";
}

void plant_check_outcome(Plant *plant, GRand *random)
{
    Plant *other = plant_copy(plant);
    sync_until_still(plant, 0, 1, random);
    sync_until_still(other, PLANT_STATIONS - 1, PLANT_STATIONS - 1, random);
    check_level(plant);
    check_level(other);
    for (guint i = 0; i < PLANT_STATIONS; i++)
        check_chain(plant->world, plant->stations[i]);
    for (guint i = 0; i < PLANT_LOTS; i++) {
        g_autoptr(QcLot) one = qc_lot_load(plant->stations[0], plant_lot_names[i], NULL);
        g_autoptr(QcLot) two = qc_lot_load(other->stations[0], plant_lot_names[i], NULL);
        world_require(plant->world,
                      g_str_equal(verdict_of(one), verdict_of(two)) &&
                          (!one || (one->released == two->released && one->state == two->state)),
                      "the order of syncing matters: %s is %s with %u released, or %s with %u",
                      plant_lot_names[i], verdict_of(one), one ? one->released : 0, verdict_of(two),
                      two ? two->released : 0);
    }
    plant_free(other);
}
