#include "tests/model/actions.h"

#include "station/accounts/accounts.h"
#include "station/lots/lot_corrections.h"
#include "station/recipes/revisions.h"
#include "station/records.h"
#include "station/suppliers/lot_switching.h"
#include "tests/support/made_up_bench.h"

/* The bits of ModelLot.consents. */
#define OTHER_SEQUENCE(index) (1U << (index))
#define OTHER_SETTINGS(index) (8U << (index))
enum { OTHER_AQL = 32, WITHDRAWN = 64 };

typedef struct {
    World *world;
    Site *site, *other;
    const Action *action;
    ModelLot *lot;
    GError *error;
} Turn;

static gboolean is(const Turn *turn, QcRole role)
{
    return !turn->site->has_accounts || turn->action->role == role;
}

/* The rules of a supplier's history are tested apart, and may refuse what those of a lot allow. */
static gboolean is_for_history(const GError *error)
{
    return error && g_regex_match_simple("discontinued|tightened|rejection number|sample again",
                                         error->message, 0, 0);
}

/* Holds what the product did against what the rules allow. TRUE if the model must follow. */
static gboolean settle(Turn *turn, gboolean done, gboolean allowed)
{
    World *world = turn->world;
    ModelLot *lot = turn->lot;
    g_autoptr(GError) error = g_steal_pointer(&turn->error);
    if (!lot || !lot->unforeseen) {
        world_require(world, !done || allowed, "this should have been refused");
        world_require(world, done || !allowed || is_for_history(error), "refused: %s",
                      error ? error->message : "");
    }
    world->done += !!done;
    world->refused += !done;
    if (done && lot && lot->change_count < MODEL_CHANGES)
        lot->changes[lot->change_count++] = world->clock;
    return done;
}

/* Without accounts, only what a test does to the rails shows a changed station file. */
static guint settings_departure(const Site *site, gboolean powers)
{
    gboolean departs =
        site->has_accounts ? site->settings != site->pinned_settings : site->settings && powers;
    return departs ? OTHER_SETTINGS(site->settings) : 0;
}

static gboolean may_depart(const Turn *turn, guint departures)
{
    return is(turn, QC_ROLE_SUPERVISOR) || !(departures & ~turn->lot->consents);
}

static void consent(ModelLot *lot, guint departures)
{
    lot->privileged |= departures != 0;
    lot->consents |= departures;
}

static gboolean is_open_here(const ModelLot *lot)
{
    return lot->state == OPEN && !lot->cancelled && !lot->foreign;
}

/* An untouched lot follows its supplier's history, so its plan may have changed. */
static void take_plan(Turn *turn)
{
    g_autoptr(QcLot) lot = qc_lot_load(turn->site->station, turn->lot->id, NULL);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        turn->lot->sample[i] = lot->classes[i].plan.sample_size;
        turn->lot->reject[i] = lot->classes[i].plan.reject;
    }
}

/* However the supplier is spelt, a new lot gets the severity that the others have earned. */
static void check_one_history(Turn *turn, const QcLot *lot)
{
    const Site *site = turn->site;
    g_autoptr(GPtrArray) histories = qc_switching_list(site->station, NULL);
    guint incoming = 0;
    for (guint i = 0; i < histories->len; i++)
        incoming += ((QcSwitchingStatus *)histories->pdata[i])->mode == QC_MODE_INCOMING;
    world_require(turn->world, incoming <= 1, "one supplier has %u histories", incoming);
    for (guint i = 0; i < site->lot_count && lot->mode == QC_MODE_INCOMING; i++) {
        g_autoptr(QcLot) earlier = qc_lot_load(site->station, site->lots[i].id, NULL);
        g_autoptr(QcSwitchingStatus) status =
            earlier->mode == lot->mode ? qc_switching_status(site->station, earlier->history, NULL)
                                       : NULL;
        world_require(turn->world,
                      !status || status->classes[0].severity == lot->classes[0].plan.severity,
                      "\"%s\" and \"%s\" have two histories", earlier->supplier, lot->supplier);
    }
}

static void open_lot(Turn *turn)
{
    static const guint sizes[] = { 1, 2, 2, 3, 3, 4, 5, 25 };
    static const char *const spellings[] = { "North Glass", "NorthGlass", "north-glass" };
    const Action *action = turn->action;
    Site *site = turn->site;
    if (site->lot_count == MODEL_LOTS)
        return;
    guint pinned =
        site->revision_count ? site->revisions[site->revision_count - 1] : site->newest_sequence;
    guint sequence = action->way % 8 < MODEL_SEQUENCES ? action->way % 8 : pinned;
    g_autofree char *name = g_strdup_printf("Lot %u", turn->world->clock);
    QcLotRequest request = {
        name,
        MODEL_MODULE,
        .sequence = action->way % 8 < MODEL_SEQUENCES ? model_sequences[sequence] : NULL,
        .size = sizes[action->unit % G_N_ELEMENTS(sizes)],
        .supplier = spellings[action->lot % G_N_ELEMENTS(spellings)],
        .mode = action->choice % 4 ? QC_MODE_INCOMING : QC_MODE_PRODUCTION,
        .major_aql = action->way % 8 == 7 && action->choice % 4 ? "10" : NULL
    };
    guint departures = (sequence != pinned ? OTHER_SEQUENCE(sequence) : 0) |
                       (request.major_aql ? OTHER_AQL : 0) |
                       (site->revision_count ? 0 : WITHDRAWN) | settings_departure(site, TRUE);
    turn->lot = &site->lots[site->lot_count];
    *turn->lot = (ModelLot){ .size = request.size,
                             .production = request.mode == QC_MODE_PRODUCTION,
                             .pinned_sequence = pinned,
                             .sequence_in_use = sequence };
    g_autoptr(QcLot) lot = qc_lot_open(site->station, &request, &turn->error);
    if (!settle(turn, lot != NULL, may_depart(turn, departures))) {
        turn->lot = NULL;
        return;
    }
    check_one_history(turn, lot);
    g_strlcpy(turn->lot->id, lot->id, sizeof turn->lot->id);
    consent(turn->lot, departures);
    take_plan(turn);
    site->lot_count++;
}

static char *serial_text(guint serial)
{
    return g_strdup_printf("%s%u", serial % 2 ? "UNIT-" : "unit-", serial / 2);
}

/* Mostly one of the lot's own units; now and then one too many, or one in capitals. */
static guint pick_serial(const Turn *turn)
{
    return turn->action->unit / 16 % (turn->lot->size + 1) * 2 + (turn->action->unit % 16 == 0);
}

static gboolean store(Turn *turn, guint serial, gboolean cosmetic, Finding finding, int sequence)
{
    ModelLot *lot = turn->lot;
    if (lot->result_count == MODEL_RESULTS)
        return FALSE;
    if (!model_has_verdicts(lot) && lot->state == OPEN)
        take_plan(turn);
    guint used = sequence < 0 ? lot->sequence_in_use : (guint)sequence;
    guint departures = (!cosmetic && used != lot->pinned_sequence ? OTHER_SEQUENCE(used) : 0) |
                       settings_departure(turn->site, !cosmetic);
    gboolean allowed = is_open_here(lot) && !lot->paused && model_takes_serial(lot, serial) &&
                       may_depart(turn, departures);
    g_autofree char *text = serial_text(serial);
    g_autoptr(QcRecord) test = NULL;
    g_autoptr(QcStoredRecord) check = NULL;
    if (cosmetic)
        check = qc_unit_store_cosmetic(turn->site->station, lot->id, text,
                                       (const char *[]){ finding == FAILED ? "crack" : NULL, NULL },
                                       NULL, &turn->error);
    else
        qc_made_up_test(turn->site->station, (QcUnitEntry){ lot->id, text },
                        sequence < 0 ? NULL
                                     : &(QcRecipeChoice){ .sequence = model_sequences[sequence] },
                        (QcMadeUp)finding, &test, &turn->error);
    if (!settle(turn, test || check, allowed))
        return FALSE;
    Result result = { .serial = serial,
                      .cosmetic = cosmetic,
                      .finding = finding,
                      .drawn = model_count(lot).inspected[0] < lot->sample[0] };
    g_strlcpy(result.id, test ? test->id : check->record->id, sizeof result.id);
    lot->results[lot->result_count++] = result;
    consent(lot, departures);
    return TRUE;
}

static void test_unit(Turn *turn)
{
    static const Finding findings[] = {
        PASSED, PASSED, PASSED,      PASSED,          PASSED,
        PASSED, FAILED, LOOKED_DEAD, STOPPED_FAILING, STATION_FAULT
    };
    guint way = turn->action->way % 24;
    store(turn, pick_serial(turn), FALSE, findings[turn->action->choice % G_N_ELEMENTS(findings)],
          way < MODEL_SEQUENCES ? (int)way : -1);
}

static void check_glass(Turn *turn)
{
    store(turn, pick_serial(turn), TRUE, turn->action->choice % 6 ? PASSED : FAILED, -1);
}

static void close_lot(Turn *turn)
{
    ModelLot *lot = turn->lot;
    gboolean end_short = turn->action->choice % 3 == 0 && lot->production;
    guint departures = settings_departure(turn->site, FALSE);
    State verdict = model_verdict(lot, FALSE);
    gboolean is_short = verdict == OPEN && end_short && is(turn, QC_ROLE_SUPERVISOR);
    verdict = is_short ? model_verdict(lot, TRUE) : verdict;
    g_autoptr(QcLot) closed =
        qc_lot_close(turn->site->station, lot->id, end_short ? "why" : NULL, &turn->error);
    if (!settle(turn, closed != NULL,
                is_open_here(lot) && verdict != OPEN && may_depart(turn, departures)))
        return;
    lot->state = verdict;
    lot->privileged |= is_short;
    consent(lot, departures);
    turn->world->accepted += closed->state == QC_LOT_ACCEPTED;
    turn->world->rejected += closed->state == QC_LOT_REJECTED;
}

/* Good units fill both samples around whatever was found before, and the lot is closed. */
static void finish_lot(Turn *turn)
{
    const ModelLot *lot = turn->lot;
    for (guint cosmetic = 0; cosmetic < 2 && is_open_here(lot) && !lot->unforeseen; cosmetic++) {
        for (guint serial = 0;
             serial < MODEL_SERIALS && model_count(lot).inspected[cosmetic] < lot->sample[cosmetic];
             serial++) {
            gboolean has_one = FALSE;
            for (const Result *result = lot->results; result < lot->results + lot->result_count;
                 result++)
                has_one |= result->serial == serial && (guint)result->cosmetic == cosmetic &&
                           !result->voided && result->finding != STATION_FAULT;
            if (!has_one && model_takes_serial(lot, serial) &&
                !store(turn, serial, (gboolean)cosmetic, PASSED, -1))
                return;
        }
    }
    close_lot(turn);
}

static void scan_wrong_label(Turn *turn)
{
    QcUnitEntry entry = { turn->lot->id, MODEL_MODULE };
    settle(turn,
           qc_made_up_test(turn->site->station, entry, NULL, QC_MADE_UP_PASS, NULL, &turn->error),
           FALSE);
}

static void void_result(Turn *turn)
{
    ModelLot *lot = turn->lot;
    Result *result = &lot->results[turn->action->unit % MAX(lot->result_count, 1)];
    if (lot->result_count == 0 || (lot->state != OPEN && !*result->id))
        return;
    gboolean allowed = is(turn, QC_ROLE_SUPERVISOR) && !result->voided &&
                       (lot->state != OPEN || is_open_here(lot));
    if (!settle(turn, qc_unit_void(turn->site->station, result->id, "why", &turn->error), allowed))
        return;
    /* A closed lot keeps its counts, and the result cannot be voided twice. */
    result->voided = lot->state == OPEN;
    *result->id = lot->state == OPEN ? *result->id : '\0';
    lot->privileged = TRUE;
}

static void set_aside(Turn *turn)
{
    ModelLot *lot = turn->lot;
    guint serial = pick_serial(turn);
    for (guint each = 0; each < MODEL_SERIALS && turn->action->choice % 4; each++)
        serial = model_is_unresolved(lot, each) ? each : serial;
    g_autofree char *text = serial_text(serial);
    if (!settle(turn, qc_unit_set_aside(turn->site->station, lot->id, text, "why", &turn->error),
                is(turn, QC_ROLE_SUPERVISOR) && is_open_here(lot) &&
                    model_is_unresolved(lot, serial)))
        return;
    for (Result *result = lot->results; result < lot->results + lot->result_count; result++)
        result->voided |= result->serial == serial &&
                          (result->finding == LOOKED_DEAD || result->finding == STOPPED_FAILING);
    lot->privileged = TRUE;
}

static void decide(Turn *turn)
{
    gboolean concedes = turn->action->choice % 3 != 0;
    if (settle(turn,
               qc_lot_decide(turn->site->station, turn->lot->id,
                             concedes ? QC_DECISION_CONCESSION : QC_DECISION_RETURN, "why",
                             &turn->error),
               is(turn, QC_ROLE_SUPERVISOR) && turn->lot->state == REJECTED)) {
        turn->lot->conceded = concedes;
        turn->lot->privileged = TRUE;
    }
}

static void cancel(Turn *turn)
{
    ModelLot *lot = turn->lot;
    g_autoptr(QcLot) cancelled = qc_lot_cancel(turn->site->station, lot->id, NULL, &turn->error);
    lot->cancelled |=
        settle(turn, cancelled != NULL,
               is_open_here(lot) && !model_has_verdicts(lot) && !model_count(lot).unresolved);
}

static void pause_or_resume(Turn *turn)
{
    ModelLot *lot = turn->lot;
    if (lot->paused || turn->action->choice % 4 == 0)
        lot->paused ^= settle(turn,
                              (lot->paused ? qc_lot_resume : qc_lot_pause)(
                                  turn->site->station, lot->id, NULL, &turn->error),
                              is_open_here(lot));
}

static void release(Turn *turn)
{
    Site *site = turn->site;
    guint sequence = turn->action->way % MODEL_SEQUENCES;
    if (site->revision_count == MODEL_REVISIONS ||
        (site->revision_count && site->revisions[site->revision_count - 1] == sequence))
        return;
    g_autoptr(QcRecipe) recipe = qc_recipe_draft(
        site->station, &(QcRecipeChoice){ MODEL_MODULE, .sequence = model_sequences[sequence] },
        NULL);
    if (!settle(turn, qc_recipe_release(site->station, recipe, "why", &turn->error) > 0,
                is(turn, QC_ROLE_ENGINEER)))
        return;
    site->revisions[site->revision_count++] = site->newest_sequence = sequence;
    site->pinned_settings = site->settings;
}

static void withdraw(Turn *turn)
{
    Site *site = turn->site;
    site->revision_count -=
        settle(turn, qc_recipe_withdraw(site->station, MODEL_MODULE, "why", &turn->error),
               is(turn, QC_ROLE_ENGINEER) && site->revision_count > 0);
}

static void raise_own_role(Turn *turn)
{
    QcRole role = turn->action->role;
    QcRole wanted = role == QC_ROLE_SUPERVISOR ? QC_ROLE_ENGINEER : QC_ROLE_SUPERVISOR;
    settle(turn,
           qc_account_set_role(turn->site->station, qc_role_names[role], wanted, &turn->error),
           FALSE);
}

static void restart(Turn *turn)
{
    turn->site->settings = turn->action->choice % 4 == 0;
    site_start(turn->site);
}

static void merge_other(Turn *turn)
{
    act_merge(turn->world, turn->site, turn->other, turn->action->role);
}

/* Only between stations of one kind, as the copy takes the accounts along. */
static void restore_elsewhere(Turn *turn)
{
    if (turn->site->has_accounts == turn->other->has_accounts)
        act_restore_elsewhere(turn->world, turn->site, turn->other);
}

static void merge_in_any_order(Turn *turn)
{
    act_merge_in_any_order(turn->world);
}

typedef enum { ON_STATION, ON_LOT, ON_ALL_LOTS } Reach;

static const struct {
    const char *name;
    void (*act)(Turn *turn);
    guint weight;
    Reach reach;
} kinds[] = {
    { "open", open_lot, 24, ON_STATION },
    { "test", test_unit, 76, ON_LOT },
    { "check the glass", check_glass, 28, ON_LOT },
    { "finish", finish_lot, 12, ON_LOT },
    { "close", close_lot, 16, ON_LOT },
    { "scan the part number", scan_wrong_label, 2, ON_LOT },
    { "void", void_result, 8, ON_LOT },
    { "set aside", set_aside, 8, ON_LOT },
    { "decide", decide, 8, ON_LOT },
    { "cancel", cancel, 2, ON_LOT },
    { "pause or resume", pause_or_resume, 4, ON_LOT },
    { "release", release, 4, ON_STATION },
    { "withdraw", withdraw, 2, ON_STATION },
    { "raise own role", raise_own_role, 1, ON_STATION },
    { "restart", restart, 4, ON_ALL_LOTS },
    { "merge the other station", merge_other, 5, ON_ALL_LOTS },
    { "restore a backup at the other station", restore_elsewhere, 3, ON_STATION },
    { "merge both in either order", merge_in_any_order, 1, ON_STATION },
};

Action action_draw(GRand *random)
{
    static const QcRole roles[] = { QC_ROLE_OPERATOR, QC_ROLE_OPERATOR, QC_ROLE_SUPERVISOR,
                                    QC_ROLE_SUPERVISOR, QC_ROLE_ENGINEER };
    int total = 0;
    for (guint kind = 0; kind < G_N_ELEMENTS(kinds); kind++)
        total += (int)kinds[kind].weight;
    Action action = { 0 };
    for (int mark = g_rand_int_range(random, 0, total);
         (mark -= (int)kinds[action.kind].weight) >= 0;)
        action.kind++;
    action.site = g_rand_int_range(random, 0, 3) == 0;
    action.role = roles[g_rand_int_range(random, 0, G_N_ELEMENTS(roles))];
    guint *numbers[] = { &action.lot, &action.unit, &action.choice, &action.way };
    for (gsize i = 0; i < G_N_ELEMENTS(numbers); i++)
        *numbers[i] = (guint)g_rand_int_range(random, 0, 960);
    return action;
}

char *action_describe(const Action *action)
{
    return g_strdup_printf("station %u, %s: %s (lot %u, unit %u, choice %u, way %u)",
                           action->site + 1, qc_role_names[action->role], kinds[action->kind].name,
                           action->lot, action->unit, action->choice, action->way);
}

void action_do(World *world, const Action *action)
{
    Site *site = &world->sites[action->site];
    Turn turn = { world, site, &world->sites[1 - action->site], action };
    Reach reach = kinds[action->kind].reach;
    guint done_before = world->done;
    world->clock++;
    if (reach == ON_LOT && site->lot_count == 0)
        return;
    /* Mostly the newest lot, so that lots get finished. */
    if (reach == ON_LOT)
        turn.lot =
            &site->lots[action->lot % 3 ? site->lot_count - 1 : action->lot / 3 % site->lot_count];
    site_sign_in(site, action->role);
    kinds[action->kind].act(&turn);
    for (guint i = 0; i < site->lot_count; i++)
        if (reach == ON_ALL_LOTS || turn.lot == &site->lots[i])
            check_lot(world, site->station, &site->lots[i]);
    if (reach == ON_ALL_LOTS || world->done > done_before)
        check_chain(world, site->station);
}
