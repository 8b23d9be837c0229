#include "tests_seq/engine/power.h"

#include "tests_seq/engine/identity.h"

#include <math.h>

#define BIT(name) QC_PIN_BIT(QC_PIN_##name)
#define PANEL_RAILS (BIT(VBAT_ON) | BIT(VCC_ON))
#define PANEL_SENSING (BIT(SLEEP_RANGE) | BIT(PUMP_SENSE))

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

static gboolean wait_for(QcTestContext *test, double seconds, GError **error)
{
    return qc_context_wait_until(test, qc_context_now(test) + qc_seconds_to_ns(seconds), error);
}

/* Returns when the rail is up, having seen that it did not trip. */
static gboolean raise_rail(QcTestContext *test, QcRail rail, GError **error)
{
    QcFixture *fixture = test->rig->fixture;
    if (!test->instruments || qc_fixture_is_on(fixture, (QcFixtureLine)rail))
        return TRUE;
    if (!qc_fixture_switch(fixture, QC_PIN_BIT(rail), 0, error))
        return FALSE;
    if (rail != QC_RAIL_VDD)
        test->panel_off_ns = 0;
    return wait_for(test, qc_fixture_wiring(fixture)->rail_ramp_s[rail], error) &&
           qc_context_poll(test, error);
}

static gboolean prepare_rails(QcTestContext *test, GError **error)
{
    double ceilings_v[QC_RAIL_COUNT];
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++)
        ceilings_v[rail] = qc_profile_absolute_max_v(test->profile, QC_FIGURE_VDD + rail);
    qc_power_set_points(test->profile, test->request->supply, test->corner,
                        qc_fixture_wiring(test->rig->fixture), test->set_v);
    return qc_identity_check_adapter(test, error) &&
           qc_fixture_prepare_rails(test->rig->fixture, test->set_v, ceilings_v, error);
}

static gboolean open_bus(QcTestContext *test, GError **error)
{
    const QcWiring *wiring = qc_fixture_wiring(test->rig->fixture);
    QcBusTiming timing = test->profile->timing[test->request->bus];
    const QcLimit *idd = &test->mode->limits[QC_FIGURE_IDD];
    double vdd_v = !wiring->full
                       ? wiring->carrier_vdd_v
                       : test->set_v[QC_RAIL_VDD] -
                             shunt_drop_v(idd, wiring->shunt_ohm[QC_METER_VDD], QC_CORNER_LOW);
    if (vdd_v < test->profile->slow_below_v && test->request->bus != QC_BUS_I2C)
        timing = (QcBusTiming){ 2 * timing.cycle_ns, 2 * timing.pulse_ns, 2 * timing.setup_ns,
                                2 * timing.hold_ns, 2 * timing.access_ns };
    test->panel.bus = qc_fixture_new_bus(test->rig->fixture, test->request->bus, &timing);
    return qc_context_send(test, error);
}

static void tell_observer(const QcTestContext *test, gboolean powered)
{
    const QcObserver *observer = &test->request->observer;
    if (observer->power)
        observer->power(observer->data, powered);
}

gboolean qc_power_raise_logic(QcTestContext *test, QcCorner corner, GError **error)
{
    const QcProfile *profile = test->profile;
    test->corner = corner;
    if (!qc_context_poll(test, error) || (test->instruments && !prepare_rails(test, error)))
        return FALSE;
    test->power = QC_POWER_IN_RESET;
    tell_observer(test, TRUE);
    /* The lines take their levels behind the open bus switch, which closes once VDD is up. */
    if (!open_bus(test, error) || !raise_rail(test, QC_RAIL_VDD, error))
        return FALSE;
    test->reset_ends_ns = qc_context_now(test) + qc_seconds_to_ns(profile->vdd_settle_s);
    if (!qc_fixture_switch(test->rig->fixture, BIT(BUS_ON), 0, error))
        return FALSE;
    if (test->panel_rail == QC_RAIL_VBAT && profile->vbat_with_vdd && test->instruments) {
        if (!raise_rail(test, QC_RAIL_VBAT, error))
            return FALSE;
        test->reset_ends_ns = MAX(test->reset_ends_ns,
                                  qc_context_now(test) + qc_seconds_to_ns(profile->vbat_settle_s));
    }
    test->reset_ends_ns =
        MAX(test->reset_ends_ns, qc_context_now(test) + qc_seconds_to_ns(profile->reset_s));
    return TRUE;
}

static gboolean display_on(QcTestContext *test, GError **error)
{
    qc_panel_switch(&test->panel, TRUE);
    if (!qc_context_send(test, error))
        return FALSE;
    test->lit_ns = qc_context_now(test) + qc_seconds_to_ns(test->profile->light_settle_s);
    test->all_on_ns = 0;
    return TRUE;
}

static gboolean leave_reset(QcTestContext *test, GError **error)
{
    if (!qc_context_wait_until(test, test->reset_ends_ns, error))
        return FALSE;
    qc_bus_hold_reset(test->panel.bus, FALSE);
    test->power = QC_POWER_AWAKE;
    /* The round trip of this send is far more than the microseconds that the reset takes to end. */
    return qc_context_send(test, error);
}

gboolean qc_power_up(QcTestContext *test, QcCorner corner, GError **error)
{
    if ((test->power != QC_POWER_IN_RESET || test->corner != corner) &&
        !(qc_power_down(test, error) && qc_power_raise_logic(test, corner, error)))
        return FALSE;
    if (!leave_reset(test, error) || !qc_identity_probe(test, error))
        return FALSE;
    qc_panel_init(&test->panel, test->request->supply, FALSE);
    qc_panel_clear(&test->panel);
    return qc_context_send(test, error) && raise_rail(test, test->panel_rail, error) &&
           wait_for(test, test->profile->panel_settle_s, error) && display_on(test, error) &&
           qc_identity_check_presence(test, error);
}

gboolean qc_power_sleep(QcTestContext *test, GError **error)
{
    if (!qc_context_settle(test, error))
        return FALSE;
    qc_panel_sleep(&test->panel, test->request->supply);
    if (!qc_context_send(test, error))
        return FALSE;
    test->power = QC_POWER_ASLEEP;
    test->pump_off_ns = qc_context_now(test);
    return TRUE;
}

static gint64 panel_may_drop_ns(const QcTestContext *test)
{
    gboolean pumped = test->pump_off_ns && test->request->supply == QC_SUPPLY_PUMP;
    return pumped ? test->pump_off_ns + qc_seconds_to_ns(test->profile->pump_off_s) : 0;
}

static gboolean switch_panel_off(QcTestContext *test, GError **error)
{
    QcFixture *fixture = test->rig->fixture;
    if (test->instruments && !qc_fixture_is_on(fixture, (QcFixtureLine)test->panel_rail))
        return TRUE;
    gboolean switched = qc_fixture_switch(fixture, 0, PANEL_RAILS | PANEL_SENSING, error);
    test->panel_off_ns = qc_context_now(test);
    return switched;
}

gboolean qc_power_drop_panel_rail(QcTestContext *test, GError **error)
{
    return qc_context_wait_until(test, panel_may_drop_ns(test), error) &&
           switch_panel_off(test, error);
}

gboolean qc_power_wake(QcTestContext *test, GError **error)
{
    if (test->power != QC_POWER_ASLEEP)
        return TRUE;
    if (!raise_rail(test, test->panel_rail, error) ||
        !wait_for(test, test->profile->panel_settle_s, error))
        return FALSE;
    test->power = QC_POWER_AWAKE;
    test->pump_off_ns = 0;
    qc_panel_init(&test->panel, test->request->supply, FALSE); /* turns the pump on */
    return display_on(test, error);
}

/* A delay that nothing but a dead bridge cuts short. */
static gboolean wait_uninterruptible(QcTestContext *test, gint64 time_ns, GError **error)
{
    QcFixtureInputs inputs;
    while (qc_context_now(test) + test->poll_ns < time_ns) {
        qc_clock_sleep(test->clock, test->poll_ns);
        if (!qc_fixture_poll(test->rig->fixture, &inputs, error))
            return FALSE;
    }
    qc_clock_sleep_until(test->clock, time_ns);
    return TRUE;
}

/* Where the commands do not arrive, reset turns off display and pump: by RES#, or with the module's
 * channel gone, by opening the bus switch, behind which the adapter pulls RES# low. */
static gboolean darken(QcTestContext *test, GError **error)
{
    if (test->power != QC_POWER_AWAKE)
        return TRUE;
    gboolean acknowledged = FALSE;
    qc_panel_sleep(&test->panel, test->request->supply);
    gboolean sent = qc_bus_run(test->panel.bus, &acknowledged, error);
    if (sent && !acknowledged) {
        qc_bus_hold_reset(test->panel.bus, TRUE);
        sent = qc_bus_run(test->panel.bus, &acknowledged, error);
    }
    gboolean isolated = sent || qc_fixture_switch(test->rig->fixture, 0, BIT(BUS_ON), NULL);
    test->pump_off_ns = qc_context_now(test);
    return sent && isolated;
}

/* Fails only if the fixture's channel does. A fault of the module's channel goes to @bus_error. */
static gboolean step_down(QcTestContext *test, GError **bus_error, GError **error)
{
    QcFixture *fixture = test->rig->fixture;
    if (test->inputs.watchdog_fired) {
        qc_fixture_await_watchdog(fixture);
    } else if (!test->inputs.vdd_tripped) {
        if (test->inputs.panel_tripped && !switch_panel_off(test, error))
            return FALSE;
        darken(test, bus_error);
        if ((!test->panel_off_ns && !wait_uninterruptible(test, panel_may_drop_ns(test), error)) ||
            !switch_panel_off(test, error))
            return FALSE;
        gint64 discharge_ns = qc_seconds_to_ns(test->profile->discharge_s);
        if (test->panel_off_ns &&
            !wait_uninterruptible(test, test->panel_off_ns + discharge_ns, error))
            return FALSE;
    }
    return qc_fixture_switch(fixture, 0, PANEL_RAILS | PANEL_SENSING | BIT(BUS_ON) | BIT(VDD_ON),
                             error);
}

gboolean qc_power_down(QcTestContext *test, GError **error)
{
    if (test->power == QC_POWER_OFF)
        return TRUE;
    g_autoptr(GError) bus_error = NULL;
    gboolean stepped = step_down(test, &bus_error, error);
    if (!stepped && test->instruments)
        qc_fixture_await_watchdog(test->rig->fixture);
    g_clear_pointer(&test->panel.bus, qc_bus_free);
    test->power = QC_POWER_OFF;
    test->inputs = (QcFixtureInputs){ 0 };
    test->pump_off_ns = test->panel_off_ns = test->all_on_ns = 0;
    tell_observer(test, FALSE);
    if (stepped && bus_error) {
        g_propagate_error(error, g_steal_pointer(&bus_error));
        return FALSE;
    }
    return stepped;
}
