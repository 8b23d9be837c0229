/* The drivers below the sequences: chips, pins, wire speed and the instruments' arithmetic. */
#include "fixtures/instruments/sht4x.h"
#include "tests/support/paths.h"
#include "tests/support/station_rig.h"
#include "tests_seq/controllers/panel.h"

#include <math.h>

#define UT "UT-0206-P05"

typedef struct {
    QcClock *clock;
    QcVirtualBench *bench;
    QcWiring wiring;
    QcProfile *profile;
} Starter;

static void starter_clear(Starter *starter)
{
    qc_virtual_bench_free(starter->bench);
    qc_clock_free(starter->clock);
    qc_profile_free(starter->profile);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Starter, starter_clear)

static Starter starter_new(QcChip chip, QcBusKind bus)
{
    Starter starter = { .clock = qc_clock_new_virtual(),
                        .profile = qc_profile_load(UT, NULL, NULL) };
    /* As quick as the drivers allow for, so that every padded time is put to the test. */
    starter.bench =
        qc_virtual_bench_new(&(QcVirtualConfig){ starter.clock, TRUE, chip, .gpio_ns = 50 });
    qc_wiring_init(&starter.wiring, FALSE);
    QcVirtualUnit unit = { qc_virtual_module_find(UT), .bus = bus };
    g_assert_true(qc_virtual_bench_seat(starter.bench, &unit, NULL));
    return starter;
}

static void send(QcBus *bus)
{
    gboolean acknowledged = FALSE;
    g_assert_true(qc_bus_run(bus, &acknowledged, NULL));
    g_assert_true(acknowledged);
}

static void assert_glass_shows(QcVirtualBench *bench, const guint8 *lit)
{
    guint width = 0, height = 0;
    g_autofree float *light = qc_virtual_bench_light(bench, &width, &height);
    for (guint i = 0; i < width * height; i++)
        g_assert_cmpint(light[i] > 50, ==, lit[i]);
}

static void test_each_chip_draws_a_random_picture(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (QcChip chip = QC_CHIP_FT232H; chip <= QC_CHIP_FT4232H; chip++)
        for (QcBusKind kind = QC_BUS_SPI4; kind <= QC_BUS_I2C; kind++) {
            g_auto(Starter) starter = starter_new(chip, kind);
            g_autoptr(QcFixture) fixture = qc_fixture_open(qc_virtual_bench_usb(starter.bench),
                                                           starter.clock, &starter.wiring, NULL);
            QcPanel panel = { qc_fixture_new_bus(fixture, kind, &starter.profile->timing[kind]),
                              starter.profile };
            send(panel.bus);
            qc_bus_hold_reset(panel.bus, FALSE);
            send(panel.bus);
            guint8 lit[128 * 64];
            for (gsize i = 0; i < sizeof lit; i++)
                lit[i] = g_rand_boolean(random);
            qc_panel_init(&panel, QC_SUPPLY_PUMP, FALSE);
            /* Over 3,000 acknowledges on I2C: more than two of the chips' FIFOs hold. */
            qc_panel_clear(&panel);
            qc_panel_clear(&panel);
            qc_panel_draw(&panel, lit);
            send(panel.bus);
            qc_clock_sleep(starter.clock, 100 * QC_MS);
            qc_panel_switch(&panel, TRUE);
            send(panel.bus);
            qc_clock_sleep(starter.clock, 100 * QC_MS);
            assert_glass_shows(starter.bench, lit);
            qc_test_assert_bench_content(starter.bench, qc_bus_names[kind]);
            qc_bus_free(panel.bus);
        }
}

static void test_every_bus_keeps_its_times_on_the_quickest_bridge(void)
{
    g_auto(GStrv) modules = qc_profile_list();
    for (char **module = modules; *module; module++) {
        g_autoptr(QcTestRig) rig =
            qc_test_rig_new("", *module,
                            "[power_up]\n[ram]\n[currents]\n[power_down]\n[low]\nstep = "
                            "power_up\nsupplies = low\n[again]\nstep = ram\n");
        for (QcBusKind bus = 0; bus < QC_BUS_COUNT; bus++) {
            if (!(rig->profile->buses & 1U << bus))
                continue;
            g_autoptr(QcClock) clock = qc_clock_new_virtual();
            g_autoptr(QcVirtualBench) bench =
                qc_virtual_bench_new(&(QcVirtualConfig){ clock, .gpio_ns = 50 });
            g_assert_true(qc_virtual_bench_seat(
                bench, &(QcVirtualUnit){ qc_virtual_module_find(*module) }, NULL));
            g_autoptr(QcFixture) fixture = qc_fixture_open(qc_virtual_bench_usb(bench), clock,
                                                           &rig->settings->sockets[0].wiring, NULL);
            rig->request.bus = bus;
            g_autoptr(QcRecord) record = qc_request_new_record(&rig->request);
            qc_run_sequence(&(QcRig){ fixture }, &rig->request, record);
            qc_test_assert_bench_content(bench, qc_bus_names[bus]);
            g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
        }
    }
}

static void test_unfit_chips_are_refused(void)
{
    g_autoptr(GError) old = NULL, narrow = NULL;
    g_auto(Starter) ft2232d = starter_new(QC_CHIP_FT2232D, QC_BUS_SPI4);
    g_assert_null(
        qc_fixture_open(qc_virtual_bench_usb(ft2232d.bench), ft2232d.clock, &ft2232d.wiring, &old));
    g_assert_nonnull(strstr(old->message, "old FT2232D"));
    g_auto(Starter) ft4232h = starter_new(QC_CHIP_FT4232H, QC_BUS_SPI4);
    ft4232h.wiring.lines[QC_LINE_RES] = 0x100;
    g_assert_null(qc_fixture_open(qc_virtual_bench_usb(ft4232h.bench), ft4232h.clock,
                                  &ft4232h.wiring, &narrow));
    g_assert_nonnull(strstr(narrow->message, "no CBUS pins"));
}

static void test_pins_come_from_the_station_file(void)
{
    static const char *const moved[][2] = {
        { "cs", "ACBUS2" }, { "dc", "ACBUS0" }, { "vbat_on", "BCBUS2" }, { "vcc_on", "BCBUS1" }
    };
    g_autoptr(GString) text = g_string_new("[station]\nbench = virtual\n[pins]\n");
    for (gsize i = 0; i < G_N_ELEMENTS(moved); i++)
        g_string_append_printf(text, "%s = %s\n", moved[i][0], moved[i][1]);
    g_autoptr(QcTestRig) rig = qc_test_rig_new(text->str, UT, QC_ELECTRICAL_SEQUENCE);
    qc_test_rig_seat(rig, "");
    g_autoptr(QcRecord) miswired = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
    g_assert_cmpint(miswired->verdict, !=, QC_VERDICT_PASS);
    g_ptr_array_unref(qc_virtual_bench_take_complaints(rig->bench));

    for (gsize i = 0; i < G_N_ELEMENTS(moved); i++)
        g_assert_true(qc_virtual_bench_rewire(rig->bench, moved[i][0], moved[i][1], NULL));
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
}

static void test_a_stuck_bit_fails_the_ram_step(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "[power_up]\n[ram]\n");
    for (rig->request.bus = QC_BUS_8080; rig->request.bus <= QC_BUS_6800; rig->request.bus++) {
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, "ram_stuck");
        g_assert_true(g_str_has_prefix(qc_test_only_defect(record, "ram_fault")->detail,
                                       "page 3, column 77 ")); /* mirrored by A1 */
    }
}

static void test_lamps_follow_the_verdict(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    for (QcVerdict verdict = QC_VERDICT_ERROR; verdict <= QC_VERDICT_PASS; verdict++) {
        qc_record_free(qc_test_rig_run(rig, ""));
        QcVirtualLamps lamps = qc_virtual_bench_lamps(rig->bench);
        g_assert_false(lamps.busy || lamps.pass || lamps.fail); /* nothing is on disk yet */
        qc_socket_show_verdict(rig->socket, verdict);
        lamps = qc_virtual_bench_lamps(rig->bench);
        g_assert_cmpint(lamps.pass, ==, verdict != QC_VERDICT_FAIL);
        g_assert_cmpint(lamps.fail, ==, verdict != QC_VERDICT_PASS);
    }
}

static void test_averages_span_whole_scans(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (guint i = 0; i < 2000; i++) {
        gint64 scan_ns = g_rand_int_range(random, 4000, 12000) * QC_US,
               least_ns = g_rand_int_range(random, 30, 200) * QC_MS;
        gint64 duration_ns = qc_ina228_choose_averaging(least_ns, scan_ns).duration_ns;
        g_assert_cmpint(duration_ns, >=, least_ns);
        g_assert_cmpint(duration_ns, <=, 1.6 * least_ns);
        /* Less than the oscillators themselves differ by. */
        g_assert_cmpfloat(
            fabs(remainder((double)duration_ns, (double)scan_ns)) / (double)duration_ns, <, 0.06);
        g_assert_cmpint(qc_ina228_choose_gapless(least_ns).duration_ns, >=, least_ns);
    }
}

static void test_ina228_words(void)
{
    QcIna228Reply reply = { .shunt = { 0xFF, 0xFF, 0xF0 }, .bus = { 0x04, 0x00, 0x00 } };
    g_assert_cmpfloat(qc_ina228_shunt_v(&reply), ==, -312.5e-9);
    g_assert_cmpfloat_with_epsilon(qc_ina228_bus_v(&reply), 3.2, 1e-9);
    g_assert_true(isnan(qc_ina228_shunt_v(&(QcIna228Reply){ .shunt = { 0x7F, 0xFF, 0xF0 } })));
    g_assert_true(isnan(qc_ina228_shunt_v(&(QcIna228Reply){ .shunt = { 0x80, 0x00, 0x00 } })));
}

static void test_sht4x_checksum(void)
{
    guint8 reply[] = { 0xBE, 0xEF, 0x92, 0xBE, 0xEF, 0x92 };
    double celsius = 0, humidity = 0;
    g_assert_true(qc_sht4x_decode(reply, &celsius, &humidity));
    g_assert_cmpfloat_with_epsilon(celsius, 85.523, 0.001);
    g_assert_cmpfloat_with_epsilon(humidity, 87.231, 0.001);
    reply[4] ^= 1;
    g_assert_false(qc_sht4x_decode(reply, &celsius, &humidity));
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/drivers/chips", test_each_chip_draws_a_random_picture);
    g_test_add_func("/drivers/quickest-bridge",
                    test_every_bus_keeps_its_times_on_the_quickest_bridge);
    g_test_add_func("/drivers/unfit-chips", test_unfit_chips_are_refused);
    g_test_add_func("/drivers/pins", test_pins_come_from_the_station_file);
    g_test_add_func("/drivers/stuck-ram", test_a_stuck_bit_fails_the_ram_step);
    g_test_add_func("/drivers/lamps", test_lamps_follow_the_verdict);
    g_test_add_func("/drivers/averaging", test_averages_span_whole_scans);
    g_test_add_func("/drivers/ina228", test_ina228_words);
    g_test_add_func("/drivers/sht4x", test_sht4x_checksum);
    return g_test_run();
}
