/* What people do at a plant's stations. Each acts on what their own station knows, and may be
 * refused; the model notes only what was done. */
#include "station/lots/lot_corrections.h"
#include "station/recipes/choice.h"
#include "station/recipes/revisions.h"
#include "station/records.h"
#include "tests/model/plant.h"
#include "tests/support/lot_rig.h"

typedef struct {
    Plant *plant;
    const Action *action;
    QcStation *station;
    const char *name;
    Knowledge *known;
} Turn;

static gboolean count(const Turn *turn, gboolean done)
{
    turn->plant->world->done += !!done;
    turn->plant->world->refused += !done;
    return done;
}

static void open_lot(const Turn *turn)
{
    QcLotRequest request = { turn->name,      MODEL_MODULE, .size = PLANT_LOT_SIZE,
                             .supplier = "S", .seed = 1,    .has_seed = TRUE };
    g_autoptr(QcLot) lot = qc_lot_open(turn->station, &request, NULL);
    count(turn, lot != NULL);
}

static char *serial_text(guint unit)
{
    return g_strdup_printf("unit-%u", unit % PLANT_LOT_SIZE);
}

static void store_test(const Turn *turn, guint unit, QcVerdict verdict)
{
    g_autofree char *serial = serial_text(unit);
    g_autoptr(QcRecord) record = qc_rig_record(serial, verdict);
    g_auto(QcUnitReceipt) receipt = { 0 };
    if (!count(turn, qc_unit_check(turn->station, turn->name, serial, NULL, NULL, NULL) &&
                         qc_unit_store(turn->station, turn->name, record, &receipt, NULL)))
        return;
    g_hash_table_add(turn->known->tested, g_strdup(serial));
    if (verdict == QC_VERDICT_FAIL && receipt.counted)
        g_hash_table_insert(turn->known->failures, g_strdup(record->id), g_strdup(serial));
}

static void store_check(const Turn *turn, guint unit, const char *finding)
{
    g_autofree char *serial = serial_text(unit);
    g_autoptr(QcStoredRecord) check = qc_unit_store_cosmetic(
        turn->station, turn->name, serial, (const char *[]){ finding, NULL }, NULL, NULL);
    count(turn, check != NULL);
}

static void test_unit(const Turn *turn)
{
    store_test(turn, turn->action->unit,
               turn->action->choice % 3 ? QC_VERDICT_FAIL : QC_VERDICT_PASS);
}

static void check_glass(const Turn *turn)
{
    store_check(turn, turn->action->unit, turn->action->choice % 2 ? "crack" : NULL);
}

static void close_lot(const Turn *turn)
{
    g_autoptr(QcLot) lot = qc_lot_close(turn->station, turn->name, NULL, NULL);
    if (!count(turn, lot != NULL))
        return;
    turn->known->rejected |= lot->state == QC_LOT_REJECTED;
    turn->plant->world->accepted += lot->state == QC_LOT_ACCEPTED;
    turn->plant->world->rejected += lot->state == QC_LOT_REJECTED;
}

static void fill_samples(const Turn *turn)
{
    for (guint unit = turn->action->unit; unit < turn->action->unit + PLANT_LOT_SIZE; unit++) {
        g_autoptr(QcLot) lot = qc_lot_load(turn->station, turn->name, NULL);
        if (!lot || qc_lot_outcome(lot) != QC_LOT_OPEN)
            return;
        store_test(turn, unit, QC_VERDICT_PASS);
        store_check(turn, unit, NULL);
    }
}

static void finish_lot(const Turn *turn)
{
    fill_samples(turn);
    close_lot(turn);
}

typedef struct {
    QcVerdict verdict;
    GPtrArray *ids;
} Candidates;

static gboolean note_candidate(const QcStoredRecord *result, gpointer data, GError **error)
{
    const Candidates *candidates = data;
    if (result->record->verdict == candidates->verdict &&
        (result->kind == QC_KIND_TEST || candidates->verdict == QC_VERDICT_FAIL))
        g_ptr_array_add(candidates->ids, g_strdup(result->record->id));
    return TRUE;
}

static gboolean note_counted(const QcStoredRecord *result, gpointer data, GError **error)
{
    const Knowledge *known = data;
    const QcRecord *record = result->record;
    if (result->kind == QC_KIND_TEST && record->verdict == QC_VERDICT_FAIL && result->counted &&
        !g_hash_table_contains(known->voided, record->id))
        g_hash_table_insert(known->failures, g_strdup(record->id), g_strdup(record->serial));
    return TRUE;
}

/* That makes room in the sample, perhaps for a failure. */
static void void_result(const Turn *turn, QcVerdict verdict)
{
    g_autoptr(GPtrArray) ids = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QcLot) lot = qc_lot_load(turn->station, turn->name, NULL);
    if (!lot ||
        !qc_lot_each_result(turn->station, lot, 0, note_candidate, &(Candidates){ verdict, ids },
                            NULL) ||
        !ids->len)
        return;
    const char *id = ids->pdata[turn->action->unit % ids->len];
    if (!count(turn, qc_unit_void(turn->station, id, "why", NULL)))
        return;
    g_hash_table_add(turn->known->voided, g_strdup(id));
    g_hash_table_remove(turn->known->failures, id);
    if (lot->state == QC_LOT_OPEN)
        g_assert_true(qc_lot_each_result(turn->station, lot, 0, note_counted, turn->known, NULL));
}

static void void_failure(const Turn *turn)
{
    void_result(turn, QC_VERDICT_FAIL);
}

static void void_pass(const Turn *turn)
{
    void_result(turn, QC_VERDICT_PASS);
}

static void make_room_for_a_failure(const Turn *turn)
{
    fill_samples(turn);
    store_test(turn, turn->action->unit + PLANT_LOT_SIZE - 1, QC_VERDICT_FAIL);
    void_pass(turn);
}

static void decide(const Turn *turn)
{
    count(turn, qc_lot_decide(turn->station, turn->name,
                              QC_DECISION_RETURN + turn->action->choice % 3, "why", NULL));
}

static void cancel(const Turn *turn)
{
    g_autoptr(QcLot) lot = qc_lot_cancel(turn->station, turn->name, NULL, NULL);
    count(turn, lot != NULL);
}

static void release(const Turn *turn)
{
    QcRecipeChoice choice = { MODEL_MODULE,
                              .sequence = model_sequences[turn->action->way % MODEL_SEQUENCES] };
    g_autoptr(QcRecipe) recipe = qc_recipe_draft(turn->station, &choice, NULL);
    count(turn, recipe && qc_recipe_release(turn->station, recipe, "why", NULL) > 0);
}

static void withdraw(const Turn *turn)
{
    count(turn, qc_recipe_withdraw(turn->station, MODEL_MODULE, "why", NULL));
}

static void sync_station(const Turn *turn, gboolean cut)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(turn->action->way);
    plant_sync(turn->plant, turn->action->site, cut, random);
}

static void sync_whole(const Turn *turn)
{
    sync_station(turn, FALSE);
}

static void sync_in_part(const Turn *turn)
{
    sync_station(turn, TRUE);
}

static void open_for_all(const Turn *turn)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(turn->action->way);
    open_lot(turn);
    for (guint i = 0; i < PLANT_STATIONS; i++)
        plant_sync(turn->plant, (turn->action->site + i) % PLANT_STATIONS, FALSE, random);
}

static const struct {
    const char *name;
    void (*act)(const Turn *turn);
    int weight;
} kinds[] = {
    { "open", open_lot, 10 },
    { "open, and all sync", open_for_all, 4 },
    { "test", test_unit, 32 },
    { "check the glass", check_glass, 8 },
    { "fill the samples", fill_samples, 3 },
    { "finish", finish_lot, 10 },
    { "close", close_lot, 5 },
    { "void a failure", void_failure, 5 },
    { "void a pass", void_pass, 3 },
    { "fill the samples, fail one more, and void a pass", make_room_for_a_failure, 5 },
    { "decide", decide, 4 },
    { "cancel", cancel, 3 },
    { "release", release, 2 },
    { "withdraw", withdraw, 1 },
    { "sync", sync_whole, 6 },
    { "sync until the link breaks", sync_in_part, 6 },
};

Action plant_action_draw(GRand *random)
{
    int total = 0;
    for (guint kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        total += kinds[kind].weight;
    Action action = action_draw(random);
    action.kind = 0;
    for (int mark = g_rand_int_range(random, 0, total); (mark -= kinds[action.kind].weight) >= 0;)
        action.kind++;
    action.site = (guint)g_rand_int_range(random, 0, PLANT_STATIONS);
    /* Mostly the first lots, so that stations meet in them. */
    action.lot = MIN(action.lot % PLANT_LOTS, action.lot / PLANT_LOTS % PLANT_LOTS);
    return action;
}

char *plant_action_describe(const Action *action)
{
    return g_strdup_printf("station %u: %s (%s, unit %u, choice %u, way %u)", action->site + 1,
                           kinds[action->kind].name, plant_lot_names[action->lot],
                           action->unit % PLANT_LOT_SIZE, action->choice, action->way);
}

void plant_play(World *world, GArray *actions)
{
    Knowledge lots[PLANT_LOTS];
    for (guint i = 0; i < PLANT_LOTS; i++)
        lots[i] =
            (Knowledge){ .tested = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                         .voided = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                         .failures =
                             g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free) };
    Plant *plant = plant_new(world, lots);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < actions->len; i++) {
        const Action *action = &g_array_index(actions, Action, i);
        kinds[action->kind].act(&(Turn){ plant, action, plant->stations[action->site],
                                         plant_lot_names[action->lot], &lots[action->lot] });
    }
    plant_check_outcome(plant, random);
    plant_free(plant);
    for (guint i = 0; i < PLANT_LOTS; i++) {
        g_hash_table_unref(lots[i].tested);
        g_hash_table_unref(lots[i].failures);
        g_hash_table_unref(lots[i].voided);
    }
}
