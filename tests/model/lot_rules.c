#include "tests/model/lot_rules.h"

enum { TEST, COSMETIC };

typedef struct {
    gboolean met, tested, first_failed, last_failed, checked, first_blemished, blemished;
    gboolean doubted, still_doubted, doubted_in_sample;
    gboolean in_sample[2];
} Unit;

static void take_verdict(Unit *unit, const Result *result)
{
    gboolean failed = result->finding == FAILED;
    if (result->cosmetic) {
        unit->first_blemished = unit->checked ? unit->first_blemished : failed;
        unit->blemished |= failed;
        unit->checked = TRUE;
    } else {
        unit->first_failed = unit->tested ? unit->first_failed : failed;
        unit->last_failed = failed;
        unit->tested = TRUE;
    }
}

/* Each sample is the first units to get a verdict of its kind that still stands. */
static void follow_units(const ModelLot *lot, Unit units[MODEL_SERIALS])
{
    guint taken[2] = { 0 };
    for (const Result *result = lot->results; result < lot->results + lot->result_count; result++) {
        Unit *unit = &units[result->serial];
        gboolean doubts = result->finding == LOOKED_DEAD || result->finding == STOPPED_FAILING;
        unit->met |= !result->voided;
        unit->doubted |= doubts;
        unit->still_doubted |= doubts && !result->voided;
        unit->doubted_in_sample |= doubts && !result->voided && result->drawn;
        if (result->voided || result->finding > FAILED)
            continue;
        gboolean is_first = result->cosmetic ? !unit->checked : !unit->tested;
        if (is_first && taken[result->cosmetic]++ < lot->sample[result->cosmetic])
            unit->in_sample[result->cosmetic] = TRUE;
        take_verdict(unit, result);
    }
}

static gboolean is_major(const Unit *unit)
{
    return unit->first_failed && (unit->in_sample[TEST] || unit->doubted_in_sample);
}

static gboolean is_minor(const Unit *unit)
{
    return unit->in_sample[COSMETIC] && unit->first_blemished && !is_major(unit);
}

Counts model_count(const ModelLot *lot)
{
    Unit units[MODEL_SERIALS] = { 0 };
    Counts counts = { 0 };
    guint unusable = 0;
    follow_units(lot, units);
    for (const Unit *unit = units; unit < units + MODEL_SERIALS; unit++) {
        counts.inspected[TEST] += unit->in_sample[TEST];
        counts.inspected[COSMETIC] += unit->in_sample[COSMETIC];
        counts.defectives[TEST] += is_major(unit);
        counts.defectives[COSMETIC] += is_minor(unit);
        counts.tested += unit->tested;
        counts.unresolved += unit->still_doubted && !unit->tested;
        counts.good += unit->tested && !unit->last_failed && !unit->blemished;
        unusable += unit->last_failed || unit->blemished || (unit->doubted && !unit->tested);
    }
    counts.defectives[TEST] = MIN(counts.defectives[TEST], counts.inspected[TEST]);
    if (lot->state == ACCEPTED || lot->conceded)
        counts.released =
            lot->production ? counts.good : MAX(counts.good, lot->size - MIN(unusable, lot->size));
    return counts;
}

gboolean model_is_unresolved(const ModelLot *lot, guint serial)
{
    Unit units[MODEL_SERIALS] = { 0 };
    follow_units(lot, units);
    return units[serial].still_doubted && !units[serial].tested;
}

gboolean model_has_verdicts(const ModelLot *lot)
{
    for (guint i = 0; i < lot->result_count; i++)
        if (lot->results[i].finding <= FAILED)
            return TRUE;
    return FALSE;
}

static gboolean takes_room(const Unit *unit)
{
    return unit->tested || unit->checked || unit->still_doubted;
}

gboolean model_takes_serial(const ModelLot *lot, guint serial)
{
    Unit units[MODEL_SERIALS] = { 0 };
    guint taken = 0;
    follow_units(lot, units);
    for (guint i = 0; i < MODEL_SERIALS; i++)
        taken += takes_room(&units[i]);
    gboolean nearly_another = !units[serial].met && units[serial ^ 1].met;
    return !nearly_another && (takes_room(&units[serial]) || taken < lot->size);
}

/* Could enough Minor defectives still fail their test, and so turn Major, to save the lot? */
static gboolean minors_reject(const ModelLot *lot, const Counts *counts)
{
    Unit units[MODEL_SERIALS] = { 0 };
    guint untested = 0;
    follow_units(lot, units);
    for (guint i = 0; i < MODEL_SERIALS; i++)
        untested += is_minor(&units[i]) && !units[i].in_sample[TEST];
    guint tests_left = lot->sample[TEST] - counts->inspected[TEST] + counts->unresolved;
    guint may_turn =
        MIN(untested, MIN(tests_left, lot->reject[TEST] - 1 - counts->defectives[TEST]));
    return counts->defectives[COSMETIC] >= lot->reject[COSMETIC] + may_turn;
}

State model_verdict(const ModelLot *lot, gboolean end_short)
{
    Counts counts = model_count(lot);
    if (lot->production) {
        gboolean done = counts.tested >= lot->size || end_short;
        return !done || counts.unresolved ? OPEN : counts.good ? ACCEPTED : REJECTED;
    }
    if (counts.defectives[TEST] >= lot->reject[TEST] || minors_reject(lot, &counts))
        return REJECTED;
    gboolean complete = counts.inspected[TEST] == lot->sample[TEST] &&
                        counts.inspected[COSMETIC] == lot->sample[COSMETIC];
    return complete && !counts.unresolved ? ACCEPTED : OPEN;
}
