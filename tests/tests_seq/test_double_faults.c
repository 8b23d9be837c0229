/* A flawed module and a fault of the station in the same test, at any moment and on every bench
 * that switches power. The flaw never passes, and the rails still go down in order. */
#include "tests/support/lab_rig.h"
#include "tests/support/paths.h"

#define KIT "[station]\nbench = virtual\n[fixture]\nkind = kit\n"
#define SMALL "HG-7240HW04216P01"

static const char *const bare_flaws[] = { "",          "idd=900uA",  "idd=2mA",
                                          "short=vdd", "short=vcc",  "short=vbat",
                                          "dead",      "no_display", "ibat=200mA icc=200mA",
                                          NULL };
static const char *const carrier_flaws[] = { "", "short=vdd", "short=vcc", "dead", NULL };
static const char *const faults[] = { "unplug", "stall", "abort", "meter_lost", "meter_nack" };

/* A bridge that starts up drives its first pins high, also into an I2C transfer that its loss has
 * cut short. No program can prevent that. */
static gboolean comes_of_a_restart(const QcVirtualComplaint *complaint, const char *fault)
{
    return (g_str_equal(fault, "unplug") || g_str_equal(fault, "stall")) &&
           (g_str_equal(complaint->kind, "contention") ||
            g_str_equal(complaint->kind, "bus_timing"));
}

/* With no trip latch only the station ends a short, and a stall takes it a while to find. */
static gboolean comes_of_a_late_cut(QcTestRig *rig, const QcVirtualComplaint *complaint,
                                    const char *fault)
{
    return g_str_equal(fault, "stall") && g_str_equal(complaint->kind, "short_fed") &&
           rig->settings->sockets[0].wiring.watchdog_s == 0;
}

static void strike(QcTestRig *rig, const char *flaw, const char *fault, double at_ms)
{
    g_autofree char *spec = g_strdup_printf("%s=%.3fms%s%s", fault, at_ms, *flaw ? " " : "", flaw);
    qc_test_rig_seat(rig, spec);
    g_autoptr(QcRecord) record = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
    g_assert_cmpint(record->verdict, !=, *flaw ? QC_VERDICT_PASS : QC_VERDICT_FAIL);
    g_assert_false(qc_virtual_bench_counters(rig->bench).powered);
    qc_virtual_bench_replug(rig->bench);
    g_assert_true(qc_socket_open(rig->socket, NULL));
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(rig->bench);
    for (guint i = 0; i < complaints->len; i++) {
        const QcVirtualComplaint *complaint = complaints->pdata[i];
        if (!comes_of_a_restart(complaint, fault) && !comes_of_a_late_cut(rig, complaint, fault))
            g_error("with %s the bench complains: %s", spec, complaint->text);
    }
}

static void strike_each_flaw(QcTestRig *rig, const char *const *flaws, guint moments)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(rig->request.supply);
    for (; *flaws; flaws++) {
        g_autoptr(QcRecord) alone = qc_test_rig_run(rig, *flaws);
        g_assert_cmpint(alone->verdict == QC_VERDICT_PASS, ==, !**flaws);
        for (gsize i = 0; i < G_N_ELEMENTS(faults) * moments; i++)
            strike(rig, *flaws, faults[i / moments],
                   g_rand_double_range(random, 0, alone->bench_ms));
    }
}

static void strike_bare_module(const char *station_text, QcSupply supply)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new(station_text, SMALL, QC_ELECTRICAL_SEQUENCE);
    rig->request.supply = supply;
    strike_each_flaw(rig, bare_flaws, g_test_thorough() ? 40 : 1);
}

static void test_reference(void)
{
    for (QcSupply supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        strike_bare_module("", supply);
}

static void test_labs(void)
{
    for (guint i = 0; qc_test_labs[i].supply; i++) {
        g_autofree char *station_text = qc_test_lab_station(&qc_test_labs[i], "");
        strike_bare_module(station_text, i % QC_SUPPLY_COUNT);
    }
}

static void test_kit(void)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new(KIT, "CARRIER-SSD1306-128X32", QC_ELECTRICAL_SEQUENCE);
    rig->request.bus = QC_BUS_I2C;
    strike_each_flaw(rig, carrier_flaws, g_test_thorough() ? 300 : 4);
}

static void test_a_stalled_kit_cuts_a_short_late(void)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new(KIT, "CARRIER-SSD1306-128X32", QC_ELECTRICAL_SEQUENCE);
    rig->request.bus = QC_BUS_I2C;
    qc_test_rig_seat(rig, "short=vdd stall=8ms");
    g_autoptr(QcRecord) record = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
    g_assert_cmpstr(record->cause, ==, "bridge");
    QcVirtualCounters counters = qc_virtual_bench_counters(rig->bench);
    g_assert_false(counters.powered);
    g_assert_cmpint(counters.longest_short_ns, >, 0);
    g_assert_cmpint(counters.longest_short_ns, <, 500 * QC_MS);
}

/* The first milliseconds of a test talk to the meters and the DAC with hardly a pause. */
static void test_a_transfer_that_is_cut_short_writes_nothing(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", SMALL, QC_ELECTRICAL_SEQUENCE);
    for (guint at_us = 300; at_us < 2000; at_us += g_test_thorough() ? 1 : 23)
        strike(rig, "", "stall", at_us / 1000.0);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/double-faults/reference", test_reference);
    g_test_add_func("/double-faults/labs", test_labs);
    g_test_add_func("/double-faults/kit", test_kit);
    g_test_add_func("/double-faults/stalled-kit", test_a_stalled_kit_cuts_a_short_late);
    g_test_add_func("/double-faults/cut-transfer",
                    test_a_transfer_that_is_cut_short_writes_nothing);
    return g_test_run();
}
