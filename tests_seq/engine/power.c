#include "tests_seq/engine/power.h"

#include "tests_seq/engine/identity.h"
#include "tests_seq/engine/metering.h"
#include "tests_seq/engine/side_light.h"
#include "tests_seq/engine/test_state.h"

#include <math.h>

#define PUMP_START_S 0.003

static double corner_volts(const QcLimit *range, double nominal_v, QcCorner corner)
{
    if (corner == QC_CORNER_NOMINAL || isnan(range->min) || isnan(range->max))
        return nominal_v;
    return corner == QC_CORNER_LOW ? range->min : range->max;
}

/* What to add for the shunt: its typical drop, or at the low corner its largest, so that the module
 * never sees less than the range allows. At the high corner nothing, as the load may vanish. */
static double shunt_drop_v(const QcLimit *current, double shunt_ohm, QcCorner corner)
{
    double amperes = corner == QC_CORNER_LOW ? fmax(current->max, current->typ) : current->typ;
    return corner == QC_CORNER_HIGH || isnan(amperes) ? 0 : amperes * shunt_ohm;
}

void qc_power_set_points(const QcProfile *profile, QcSupply supply, QcCorner corner,
                         const QcWiring *wiring, double volts[QC_RAIL_COUNT])
{
    const QcSupplyMode *mode = &profile->modes[supply];
    QcRail unused = supply == QC_SUPPLY_PUMP ? QC_RAIL_VCC : QC_RAIL_VBAT;
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++) {
        const QcLimit *range = &mode->limits[QC_FIGURE_VDD + rail];
        double nominal_v = rail == QC_RAIL_VDD ? mode->vdd_v : mode->panel_v;
        if (!isnan(wiring->rail_override_v[rail]))
            nominal_v = wiring->rail_override_v[rail];
        double wanted_v = corner_volts(range, nominal_v, corner);
        if (rail == QC_RAIL_VDD)
            wanted_v = fmax(wanted_v, profile->least_vdd_v);
        double drop_v =
            shunt_drop_v(&mode->limits[QC_FIGURE_IDD + rail], wiring->shunt_ohm[rail], corner);
        double ceiling_v =
            fmin(range->max, qc_profile_absolute_max_v(profile, QC_FIGURE_VDD + rail));
        volts[rail] = rail == unused ? 0 : fmin(wanted_v + drop_v, ceiling_v);
    }
}

gboolean qc_power_is_nominal(const QcTestContext *test)
{
    return test->state->corner == QC_CORNER_NOMINAL;
}

void qc_power_note_order(QcTestContext *test)
{
    if (!test->wiring->has_rails && !test->profile->carrier.fitted)
        qc_context_skip(test, "commands only: the bench cannot keep the rails' order");
}

static gboolean expect_inrush(QcTestContext *test, QcRail rail, gboolean expected, GError **error)
{
    QcPowerSupply *supply = test->state->supply;
    return !supply || !supply->ops->expect_inrush ||
           supply->ops->expect_inrush(supply, rail, expected, error);
}

static gboolean bench_switches(const QcTestContext *test, QcRail rail)
{
    return test->wiring->has_rails || (test->wiring->has_switch && rail == QC_RAIL_VDD);
}

/* Returns when the rail is up, having seen that it did not trip. */
static gboolean raise_rail(QcTestContext *test, QcRail rail, GError **error)
{
    QcTestState *state = test->state;
    if (!bench_switches(test, rail) || state->rail_on[rail])
        return TRUE;
    /* Counted as on even if the switch fails, since it may have moved. */
    state->rail_on[rail] = TRUE;
    if (rail != QC_RAIL_VDD)
        state->panel_off_ns = 0;
    return expect_inrush(test, rail, TRUE, error) &&
           state->supply->ops->switch_rail(state->supply, rail, TRUE, error) &&
           qc_context_wait(test, test->wiring->rail_ramp_s[rail], error) &&
           expect_inrush(test, rail, FALSE, error) && qc_context_poll(test, error);
}

static gboolean drop_rail(QcTestContext *test, QcRail rail, GError **error)
{
    QcTestState *state = test->state;
    if (bench_switches(test, rail) && !state->rail_on[rail])
        return TRUE;
    gboolean dropped =
        !state->rail_on[rail] || state->supply->ops->switch_rail(state->supply, rail, FALSE, error);
    state->rail_on[rail] &= !dropped;
    if (rail != QC_RAIL_VDD)
        state->panel_off_ns = qc_context_now(test);
    return dropped;
}

static gboolean prepare_rails(QcTestContext *test, GError **error)
{
    QcPowerSupply *supply = test->state->supply;
    double volts[QC_RAIL_COUNT], ceilings_v[QC_RAIL_COUNT];
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++)
        ceilings_v[rail] = qc_profile_absolute_max_v(test->profile, QC_FIGURE_VDD + rail);
    qc_power_set_points(test->profile, test->request->supply, test->state->corner, test->wiring,
                        volts);
    return !supply || (qc_identity_check_adapter(test, error) &&
                       supply->ops->prepare(supply, volts, ceilings_v, error));
}

static double least_vdd_v(const QcTestContext *test)
{
    double volts[QC_RAIL_COUNT];
    if (!test->wiring->has_rails)
        return test->wiring->carrier_vdd_v;
    qc_power_set_points(test->profile, test->request->supply, test->state->corner, test->wiring,
                        volts);
    return volts[QC_RAIL_VDD] - shunt_drop_v(&test->mode->limits[QC_FIGURE_IDD],
                                             test->wiring->shunt_ohm[QC_METER_VDD], QC_CORNER_LOW);
}

static gboolean open_bus(QcTestContext *test, GError **error)
{
    QcBusKind kind = test->request->bus;
    QcBusTiming timing = test->profile->timing[kind];
    if (least_vdd_v(test) < test->profile->slow_below_v && kind != QC_BUS_I2C)
        qc_bus_timing_limit(&timing, 0.5e9 / timing.cycle_ns);
    qc_bus_timing_limit(&timing, test->wiring->most_clock_hz[kind]);
    test->panel.bus = qc_fixture_new_bus(test->state->fixture, kind, &timing);
    return qc_context_send(test, error);
}

static void tell_observer(const QcTestContext *test, gboolean powered)
{
    const QcObserver *observer = &test->request->observer;
    if (observer->power)
        observer->power(observer->data, powered);
}

static void hold_reset_for(QcTestContext *test, double seconds)
{
    test->state->reset_ends_ns =
        MAX(test->state->reset_ends_ns, qc_context_now(test) + qc_seconds_to_ns(seconds));
}

/* No line may be high before VDD is. Behind a bus switch they take their levels meanwhile. */
static gboolean raise_vdd_and_bus(QcTestContext *test, GError **error)
{
    gboolean bus_switch = test->wiring->controls[QC_PIN_BUS_ON] != 0;
    if ((bus_switch && !open_bus(test, error)) || !raise_rail(test, QC_RAIL_VDD, error))
        return FALSE;
    hold_reset_for(test, test->profile->vdd_settle_s);
    return bus_switch ? qc_fixture_switch(test->state->fixture, QC_PIN_BIT(QC_PIN_BUS_ON), 0, error)
                      : open_bus(test, error);
}

gboolean qc_power_raise_logic(QcTestContext *test, QcCorner corner, GError **error)
{
    const QcProfile *profile = test->profile;
    test->state->corner = corner;
    if (!qc_context_poll(test, error) || !qc_metering_use_running_ranges(test, error) ||
        !prepare_rails(test, error))
        return FALSE;
    test->state->power = QC_POWER_IN_RESET;
    tell_observer(test, TRUE);
    if (!raise_vdd_and_bus(test, error))
        return FALSE;
    if (test->panel_rail == QC_RAIL_VBAT && profile->vbat_with_vdd && test->wiring->has_rails) {
        if (!raise_rail(test, QC_RAIL_VBAT, error))
            return FALSE;
        hold_reset_for(test, profile->vbat_settle_s);
    }
    hold_reset_for(test, profile->reset_s);
    return TRUE;
}

/* A pump that starts must first fill its capacitors. */
static gboolean display_on(QcTestContext *test, GError **error)
{
    gboolean pumped = test->state->supply && test->panel_rail == QC_RAIL_VBAT;
    QcRail rail = qc_metering_load_rail(test);
    qc_panel_switch(&test->panel, TRUE);
    if ((pumped && !expect_inrush(test, rail, TRUE, error)) || !qc_context_send(test, error))
        return FALSE;
    test->state->lit_ns = qc_context_now(test) + qc_seconds_to_ns(test->profile->light_settle_s);
    test->state->all_on_ns = 0;
    return !pumped || (qc_context_wait(test, PUMP_START_S, error) &&
                       expect_inrush(test, rail, FALSE, error) && qc_context_poll(test, error));
}

static gboolean leave_reset(QcTestContext *test, GError **error)
{
    if (!qc_context_wait_until(test, test->state->reset_ends_ns, error))
        return FALSE;
    qc_bus_hold_reset(test->panel.bus, FALSE);
    test->state->power = QC_POWER_AWAKE;
    /* A controller needs only this send's round trip, but a carrier may have a capacitor on RES#.
     */
    return qc_context_send(test, error) && qc_context_wait(test, test->wiring->reset_wait_s, error);
}

/* From reset until the display may be switched on. The side-lit picture falls into these delays. */
static gboolean prepare_panel(QcTestContext *test, GError **error)
{
    if (!qc_side_light_begin(test, error) || !leave_reset(test, error) ||
        !qc_identity_probe(test, error))
        return FALSE;
    qc_panel_init(&test->panel, test->request->supply, FALSE);
    qc_panel_clear(&test->panel);
    if (!qc_context_send(test, error) || !raise_rail(test, test->panel_rail, error))
        return FALSE;
    gint64 settled_ns = qc_context_now(test) + qc_seconds_to_ns(test->profile->panel_settle_s);
    return qc_side_light_end(test, error) && qc_context_wait_until(test, settled_ns, error);
}

gboolean qc_power_up(QcTestContext *test, QcCorner corner, GError **error)
{
    if ((test->state->power != QC_POWER_IN_RESET || test->state->corner != corner) &&
        !(qc_power_down(test, error) && qc_power_raise_logic(test, corner, error)))
        return FALSE;
    if (prepare_panel(test, error))
        return display_on(test, error) && qc_identity_check_presence(test, error);
    qc_side_light_abandon(test);
    return FALSE;
}

gboolean qc_power_sleep(QcTestContext *test, GError **error)
{
    if (!qc_context_settle(test, error))
        return FALSE;
    qc_panel_sleep(&test->panel, test->request->supply);
    if (!qc_context_send(test, error))
        return FALSE;
    test->state->power = QC_POWER_ASLEEP;
    test->state->pump_off_ns = qc_context_now(test);
    return TRUE;
}

static gint64 panel_may_drop_ns(const QcTestContext *test)
{
    gboolean pumped = test->state->pump_off_ns && test->request->supply == QC_SUPPLY_PUMP;
    return pumped ? test->state->pump_off_ns + qc_seconds_to_ns(test->profile->pump_off_s) : 0;
}

gboolean qc_power_drop_panel_rail(QcTestContext *test, GError **error)
{
    return qc_context_wait_until(test, panel_may_drop_ns(test), error) &&
           drop_rail(test, test->panel_rail, error);
}

gboolean qc_power_wake(QcTestContext *test, GError **error)
{
    if (test->state->power != QC_POWER_ASLEEP)
        return TRUE;
    if (!qc_metering_use_running_ranges(test, error) ||
        !raise_rail(test, test->panel_rail, error) ||
        !qc_context_wait(test, test->profile->panel_settle_s, error))
        return FALSE;
    test->state->power = QC_POWER_AWAKE;
    test->state->pump_off_ns = 0;
    qc_panel_init(&test->panel, test->request->supply, FALSE); /* turns the pump on */
    return display_on(test, error);
}

/* A delay that nothing cuts short. A dead bridge shows at the next switch. */
static void wait_uninterruptible(QcTestContext *test, gint64 time_ns)
{
    QcTestState *state = test->state;
    for (gboolean fed = TRUE; fed && qc_context_now(test) + state->poll_ns < time_ns;) {
        qc_clock_sleep(state->clock, state->poll_ns);
        fed = qc_fixture_switch(state->fixture, 0, 0, NULL);
    }
    qc_clock_sleep_until(state->clock, time_ns);
}

/* Where the commands do not arrive, reset turns off display and pump: by RES#, or with the module's
 * channel gone, by opening the bus switch, behind which the adapter pulls RES# low. A module
 * that drags a supply down may hear no command, and its panel rail should go with no wait. */
static gboolean darken(QcTestContext *test, GError **error)
{
    if (test->state->power != QC_POWER_AWAKE)
        return TRUE;
    if (test->state->inputs.supply.held)
        return qc_fixture_isolate_bus(test->state->fixture, error);
    gboolean acknowledged = FALSE;
    qc_panel_sleep(&test->panel, test->request->supply);
    gboolean sent = qc_bus_run(test->panel.bus, &acknowledged, error);
    if (sent && !acknowledged) {
        qc_bus_hold_reset(test->panel.bus, TRUE);
        sent = qc_bus_run(test->panel.bus, &acknowledged, error);
    }
    gboolean isolated = sent || qc_fixture_isolate_bus(test->state->fixture, NULL);
    test->state->pump_off_ns = qc_context_now(test);
    return sent && isolated;
}

/* A fault of the module's channel goes to @bus_error, and stops nothing. */
static gboolean drop_panel_in_order(QcTestContext *test, GError **bus_error, GError **error)
{
    QcTestState *state = test->state;
    /* A carrier that never left reset has nothing to discharge, and may have a short unseen. */
    if (!test->wiring->has_rails && state->power == QC_POWER_IN_RESET)
        return TRUE;
    const QcSupplyState *supply = &state->inputs.supply;
    gboolean cut =
        !supply->panel_tripped || supply->held || drop_rail(test, test->panel_rail, error);
    darken(test, bus_error);
    if (!state->panel_off_ns)
        wait_uninterruptible(test, panel_may_drop_ns(test));
    if (!cut || !drop_rail(test, test->panel_rail, error))
        return FALSE;
    if (state->panel_off_ns)
        wait_uninterruptible(test,
                             state->panel_off_ns + qc_seconds_to_ns(test->profile->discharge_s));
    return TRUE;
}

/* VDD stays up for as long as the panel rail may be. */
static gboolean step_down(QcTestContext *test, GError **bus_error, GError **error)
{
    QcTestState *state = test->state;
    const QcSupplyState *supply = &state->inputs.supply;
    if (supply->watchdog_fired && !state->supply->ops->make_safe(state->supply, error))
        return FALSE;
    gboolean panel_off = supply->watchdog_fired || (supply->vdd_tripped && !supply->held)
                             ? drop_rail(test, test->panel_rail, error)
                             : drop_panel_in_order(test, bus_error, error);
    gboolean isolated = qc_fixture_isolate_bus(state->fixture, panel_off ? error : NULL);
    return panel_off && isolated && drop_rail(test, QC_RAIL_VDD, error);
}

static void forget_power_cycle(QcTestContext *test)
{
    QcTestState *state = test->state;
    g_clear_pointer(&test->panel.bus, qc_bus_free);
    state->power = QC_POWER_OFF;
    state->inputs = (QcFixtureInputs){ 0 };
    memset(state->rail_on, 0, sizeof state->rail_on);
    state->pump_off_ns = state->panel_off_ns = state->all_on_ns = 0;
}

gboolean qc_power_down(QcTestContext *test, GError **error)
{
    QcPowerSupply *supply = test->state->supply;
    if (test->state->power == QC_POWER_OFF)
        return TRUE;
    g_autoptr(GError) bus_error = NULL, fault = NULL;
    gboolean stepped = step_down(test, &bus_error, &fault);
    gboolean safe = stepped || !supply || supply->ops->make_safe(supply, &test->state->unsafe);
    if (stepped && supply && supply->ops->rest)
        supply->ops->rest(supply, &fault);
    forget_power_cycle(test);
    if (safe)
        tell_observer(test, FALSE);
    if (!fault && !bus_error)
        return TRUE;
    g_propagate_error(error, fault ? g_steal_pointer(&fault) : g_steal_pointer(&bus_error));
    return FALSE;
}
