#include "tests_seq/engine/power.h"

#include "tests_seq/engine/identity.h"

#include <math.h>

#define BIT(name) QC_CONTROL_BIT(QC_CONTROL_##name)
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

static gboolean wait_for(QcRun *run, double seconds, GError **error)
{
    return qc_run_wait_until(run, qc_run_now(run) + qc_seconds_to_ns(seconds), error);
}

/* Returns when the rail is up, having seen that it did not trip. */
static gboolean raise_rail(QcRun *run, QcRail rail, GError **error)
{
    QcFixture *fixture = run->rig->fixture;
    if (!run->instruments || qc_fixture_is_on(fixture, (QcFixtureLine)rail))
        return TRUE;
    if (!qc_fixture_switch(fixture, QC_CONTROL_BIT(rail), 0, error))
        return FALSE;
    if (rail != QC_RAIL_VDD)
        run->panel_off_ns = 0;
    return wait_for(run, qc_fixture_wiring(fixture)->rail_ramp_s[rail], error) &&
           qc_run_poll(run, error);
}

static gboolean prepare_rails(QcRun *run, GError **error)
{
    double ceilings_v[QC_RAIL_COUNT];
    for (guint rail = 0; rail < QC_RAIL_COUNT; rail++)
        ceilings_v[rail] = qc_profile_absolute_max_v(run->profile, QC_FIGURE_VDD + rail);
    qc_power_set_points(run->profile, run->request->supply, run->corner,
                        qc_fixture_wiring(run->rig->fixture), run->set_v);
    return qc_identity_check_adapter(run, error) &&
           qc_fixture_prepare_rails(run->rig->fixture, run->set_v, ceilings_v, error);
}

static gboolean open_bus(QcRun *run, GError **error)
{
    const QcWiring *wiring = qc_fixture_wiring(run->rig->fixture);
    QcBusTiming timing = run->profile->timing[run->request->bus];
    const QcLimit *idd = &run->mode->limits[QC_FIGURE_IDD];
    double vdd_v = !wiring->full
                       ? wiring->carrier_vdd_v
                       : run->set_v[QC_RAIL_VDD] -
                             shunt_drop_v(idd, wiring->shunt_ohm[QC_METER_VDD], QC_CORNER_LOW);
    if (vdd_v < run->profile->slow_below_v && run->request->bus != QC_BUS_I2C)
        timing = (QcBusTiming){ 2 * timing.cycle_ns, 2 * timing.pulse_ns, 2 * timing.setup_ns,
                                2 * timing.hold_ns, 2 * timing.access_ns };
    run->panel.bus = qc_fixture_new_bus(run->rig->fixture, run->request->bus, &timing);
    return qc_run_send(run, error);
}

static void tell_observer(const QcRun *run, gboolean powered)
{
    const QcObserver *observer = &run->request->observer;
    if (observer->power)
        observer->power(observer->data, powered);
}

gboolean qc_power_raise_logic(QcRun *run, QcCorner corner, GError **error)
{
    const QcProfile *profile = run->profile;
    run->corner = corner;
    if (!qc_run_poll(run, error) || (run->instruments && !prepare_rails(run, error)))
        return FALSE;
    run->power = QC_POWER_IN_RESET;
    tell_observer(run, TRUE);
    /* The lines take their levels behind the open bus switch, which closes once VDD is up. */
    if (!open_bus(run, error) || !raise_rail(run, QC_RAIL_VDD, error))
        return FALSE;
    run->reset_ends_ns = qc_run_now(run) + qc_seconds_to_ns(profile->vdd_settle_s);
    if (!qc_fixture_switch(run->rig->fixture, BIT(BUS_ON), 0, error))
        return FALSE;
    if (run->panel_rail == QC_RAIL_VBAT && profile->vbat_with_vdd && run->instruments) {
        if (!raise_rail(run, QC_RAIL_VBAT, error))
            return FALSE;
        run->reset_ends_ns =
            MAX(run->reset_ends_ns, qc_run_now(run) + qc_seconds_to_ns(profile->vbat_settle_s));
    }
    run->reset_ends_ns =
        MAX(run->reset_ends_ns, qc_run_now(run) + qc_seconds_to_ns(profile->reset_s));
    return TRUE;
}

static gboolean display_on(QcRun *run, GError **error)
{
    qc_panel_switch(&run->panel, TRUE);
    if (!qc_run_send(run, error))
        return FALSE;
    run->lit_ns = qc_run_now(run) + qc_seconds_to_ns(run->profile->light_settle_s);
    run->all_on_ns = 0;
    return TRUE;
}

static gboolean leave_reset(QcRun *run, GError **error)
{
    if (!qc_run_wait_until(run, run->reset_ends_ns, error))
        return FALSE;
    qc_bus_hold_reset(run->panel.bus, FALSE);
    run->power = QC_POWER_AWAKE;
    /* The round trip of this send is far more than the microseconds that the reset takes to end. */
    return qc_run_send(run, error);
}

gboolean qc_power_up(QcRun *run, QcCorner corner, GError **error)
{
    if ((run->power != QC_POWER_IN_RESET || run->corner != corner) &&
        !(qc_power_down(run, error) && qc_power_raise_logic(run, corner, error)))
        return FALSE;
    if (!leave_reset(run, error) || !qc_identity_greet(run, error))
        return FALSE;
    qc_panel_init(&run->panel, run->request->supply, FALSE);
    qc_panel_clear(&run->panel);
    return qc_run_send(run, error) && raise_rail(run, run->panel_rail, error) &&
           wait_for(run, run->profile->panel_settle_s, error) && display_on(run, error) &&
           qc_identity_check_presence(run, error);
}

gboolean qc_power_sleep(QcRun *run, GError **error)
{
    if (!qc_run_settle(run, error))
        return FALSE;
    qc_panel_sleep(&run->panel, run->request->supply);
    if (!qc_run_send(run, error))
        return FALSE;
    run->power = QC_POWER_ASLEEP;
    run->pump_off_ns = qc_run_now(run);
    return TRUE;
}

static gint64 panel_may_drop_ns(const QcRun *run)
{
    gboolean pumped = run->pump_off_ns && run->request->supply == QC_SUPPLY_PUMP;
    return pumped ? run->pump_off_ns + qc_seconds_to_ns(run->profile->pump_off_s) : 0;
}

static gboolean switch_panel_off(QcRun *run, GError **error)
{
    QcFixture *fixture = run->rig->fixture;
    if (run->instruments && !qc_fixture_is_on(fixture, (QcFixtureLine)run->panel_rail))
        return TRUE;
    gboolean switched = qc_fixture_switch(fixture, 0, PANEL_RAILS | PANEL_SENSING, error);
    run->panel_off_ns = qc_run_now(run);
    return switched;
}

gboolean qc_power_drop_panel_rail(QcRun *run, GError **error)
{
    return qc_run_wait_until(run, panel_may_drop_ns(run), error) && switch_panel_off(run, error);
}

gboolean qc_power_wake(QcRun *run, GError **error)
{
    if (run->power != QC_POWER_ASLEEP)
        return TRUE;
    if (!raise_rail(run, run->panel_rail, error) ||
        !wait_for(run, run->profile->panel_settle_s, error))
        return FALSE;
    run->power = QC_POWER_AWAKE;
    run->pump_off_ns = 0;
    qc_panel_init(&run->panel, run->request->supply, FALSE); /* turns the pump on */
    return display_on(run, error);
}

/* A delay that nothing but a dead bridge cuts short. */
static gboolean sit_out(QcRun *run, gint64 time_ns, GError **error)
{
    QcFixtureInputs inputs;
    while (qc_run_now(run) + run->poll_ns < time_ns) {
        qc_clock_sleep(run->clock, run->poll_ns);
        if (!qc_fixture_poll(run->rig->fixture, &inputs, error))
            return FALSE;
    }
    qc_clock_sleep_until(run->clock, time_ns);
    return TRUE;
}

/* Where the commands do not arrive, reset turns off display and pump: by RES#, or with the module's
 * channel gone, by opening the bus switch, behind which the adapter pulls RES# low. */
static gboolean darken(QcRun *run, GError **error)
{
    if (run->power != QC_POWER_AWAKE)
        return TRUE;
    gboolean acknowledged = FALSE;
    qc_panel_sleep(&run->panel, run->request->supply);
    gboolean sent = qc_bus_run(run->panel.bus, &acknowledged, error);
    if (sent && !acknowledged) {
        qc_bus_hold_reset(run->panel.bus, TRUE);
        sent = qc_bus_run(run->panel.bus, &acknowledged, error);
    }
    gboolean isolated = sent || qc_fixture_switch(run->rig->fixture, 0, BIT(BUS_ON), NULL);
    run->pump_off_ns = qc_run_now(run);
    return sent && isolated;
}

/* Fails only if the fixture's channel does. A fault of the module's channel goes to @bus_error. */
static gboolean step_down(QcRun *run, GError **bus_error, GError **error)
{
    QcFixture *fixture = run->rig->fixture;
    if (run->inputs.watchdog_fired) {
        qc_fixture_await_watchdog(fixture);
    } else if (!run->inputs.vdd_tripped) {
        if (run->inputs.panel_tripped && !switch_panel_off(run, error))
            return FALSE;
        darken(run, bus_error);
        if ((!run->panel_off_ns && !sit_out(run, panel_may_drop_ns(run), error)) ||
            !switch_panel_off(run, error))
            return FALSE;
        gint64 discharge_ns = qc_seconds_to_ns(run->profile->discharge_s);
        if (run->panel_off_ns && !sit_out(run, run->panel_off_ns + discharge_ns, error))
            return FALSE;
    }
    return qc_fixture_switch(fixture, 0, PANEL_RAILS | PANEL_SENSING | BIT(BUS_ON) | BIT(VDD_ON),
                             error);
}

gboolean qc_power_down(QcRun *run, GError **error)
{
    if (run->power == QC_POWER_OFF)
        return TRUE;
    g_autoptr(GError) bus_error = NULL;
    gboolean stepped = step_down(run, &bus_error, error);
    if (!stepped && run->instruments)
        qc_fixture_await_watchdog(run->rig->fixture);
    g_clear_pointer(&run->panel.bus, qc_bus_free);
    run->power = QC_POWER_OFF;
    run->inputs = (QcFixtureInputs){ 0 };
    run->pump_off_ns = run->panel_off_ns = run->all_on_ns = 0;
    tell_observer(run, FALSE);
    if (stepped && bus_error) {
        g_propagate_error(error, g_steal_pointer(&bus_error));
        return FALSE;
    }
    return stepped;
}
