/* The virtual bench behaves as the fact sheets say when it is treated well. */
#include "fixtures/virtual/box.h"
#include "tests/support/raw_host.h"

#include <math.h>
#include <string.h>

#define UT "UT-0206-P05"
#define OED "OED130-12864W003-C16"
#define assert_near(value, wanted, share)                                                          \
    g_assert_cmpfloat_with_epsilon(value, wanted, (wanted) * (share))

static const char *const ids[] = { "12864-03-KSWG30P096-A", "N096-2864KLPG01-H30", UT, OED,
                                   "HG-7240HW04216P01" };

static QcVirtualTruth truth(Host *host)
{
    return qc_virtual_bench_truth(host->bench);
}

static float light_at(Host *host, guint x, guint y)
{
    guint width, height;
    g_autofree float *light = qc_virtual_bench_light(host->bench, &width, &height);
    return light[y * width + x];
}

static void assert_inside(double value, QcVirtualFigure figure)
{
    g_assert_cmpfloat(value, >, figure.min);
    g_assert_cmpfloat(value, <, figure.max ?: INFINITY);
    if (figure.typical)
        assert_near(value, figure.typical, 0.12);
}

static void check_good_unit(const QcVirtualUnit *unit)
{
    g_autoptr(Host) host = host_new_for(&(QcVirtualConfig){ 0 }, unit);
    host_power_up(host);
    QcVirtualTruth lit = truth(host);
    double panel_a = unit->external ? lit.icc_a : lit.ibat_a;
    assert_inside(lit.idd_a, unit->module->idd_a);
    assert_inside(panel_a, host->mode->panel_a);
    assert_inside(lit.luminance, host->mode->luminance);
    assert_inside(lit.vcc_v, host->mode->pump_v);
    assert_near(host_amps(host, 0x40, 100), lit.idd_a, 0.005);
    assert_near(host_amps(host, unit->external ? 0x43 : 0x41, 2), panel_a, 0.005);

    host_fill(host, 0);
    host_point(host, 1, 3);
    host_send(host, TRUE, "\x04", 1);
    guint pixels = unit->module->width * unit->module->height;
    assert_near(light_at(host, 3, 10), truth(host).luminance * pixels, 1e-4);
    assert_near(light_at(host, 3, 10), lit.luminance, 0.2);
    host_power_down(host);
    host_assert_content(host);
    QcVirtualCounters counters = qc_virtual_bench_counters(host->bench);
    g_assert_cmpuint(counters.power_downs, ==, 1);
    g_assert_cmpuint(counters.trips + counters.watchdog_drops + counters.powered, ==, 0);
}

static void test_good_units(void)
{
    for (guint i = 0; i < 2 * QC_BUS_COUNT * G_N_ELEMENTS(ids); i++) {
        QcVirtualUnit unit = { qc_virtual_module_find(ids[i / 10]), i % 2, i / 2 % 5, i };
        if (unit.module->buses & 1U << unit.bus)
            check_good_unit(&unit);
    }
}

static void test_described_module(void)
{
    static const guint8 init[] = { 0xA8, 0x1F, 0xDA, 0x02, 0xA1, 0xC8, 0x8D, 0x14 };
    QcVirtualModule module = { .controller = "SSD1306", .width = 128, .height = 32 };
    module.pump = (QcVirtualMode){ 2.8, 3.8, { 0, 0.012, 0.02 }, .init = init, .init_length = 8 };
    QcVirtualUnit unit = { &module };
    check_good_unit(&unit);

    /* With the other COM layout, half the rows land on outputs that this glass does not have. */
    g_autoptr(Host) host = host_new_for(&(QcVirtualConfig){ 0 }, &unit);
    host_power_up(host);
    double full = truth(host).luminance;
    HOST_COMMAND(host, "\xDA\x12");
    assert_near(truth(host).luminance, full / 2, 0.02);

    module.first_column = 1;
    g_autoptr(GError) error = NULL;
    g_assert_false(qc_virtual_bench_seat(host->bench, &unit, &error));
    g_assert_cmpstr(error->message, ==, "128 x 32 pixels from column 1 do not fit the SSD1306");
}

static void test_true_values(void)
{
    g_autoptr(Host) host = host_new(
        UT, FALSE, QC_BUS_SPI4, "idd=400uA ibat=33mA idd_sleep=12uA ibat_sleep=7uA luminance=40");
    host_power_up(host);
    assert_near(host_amps(host, 0x40, 100), 400e-6, 0.01);
    assert_near(host_amps(host, 0x41, 2), 33e-3, 0.01);
    assert_near(truth(host).luminance, 40, 0.01);
    HOST_COMMAND(host, "\xAE");
    host_switch(host, SLEEP_RANGE, TRUE);
    g_assert_cmpfloat(host_amps(host, 0x42, 100), >, 30e-6);
    HOST_COMMAND(host, "\x8D\x10");
    host_wait_ms(host, 2);
    assert_near(host_amps(host, 0x42, 100), 7e-6, 0.01);
    assert_near(host_amps(host, 0x40, 100), 12e-6, 0.01);
    host_assert_content(host);
}

static void test_light_takes_time(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    host_logic_up(host);
    host_panel_up(host);
    host_wait_ms(host, 100);
    HOST_COMMAND(host, "\xAF");
    host_wait_ms(host, 95);
    g_assert_cmpfloat(truth(host).luminance, ==, 0);
    host_wait_ms(host, 5);
    QcVirtualTruth full = truth(host);
    HOST_COMMAND(host, "\x81\x67");
    assert_near(truth(host).luminance, full.luminance / 2, 0.01);
    assert_near(truth(host).ibat_a, full.ibat_a * 0.53, 0.01);
}

static void test_glass_faults(void)
{
    static const struct {
        const char *fault;
        guint8 fill;
        guint x, y;
        double share;
    } cases[] = {
        { "missing_row=9", 0xFF, 5, 9, 0 },
        { "missing_row=9", 0xFF, 5, 10, 1 },
        { "missing_column=127", 0xFF, 127, 3, 0 },
        { "odd_rows_dark", 0xFF, 4, 63, 0 },
        { "odd_rows_dark", 0xFF, 4, 62, 1 },
        { "bridged_rows=8", 0x55, 4, 9, 0.5 },
        { "stuck_pixel=7,8", 0x00, 7, 8, 1 },
        { "dim_pixel=7,8,0.4", 0xFF, 7, 8, 0.4 },
        { "blotch=30,30", 0xFF, 30, 30, 0.45 },
        { "no_display", 0xFF, 1, 1, 0 },
        { "dead", 0xFF, 1, 1, 0 },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, cases[i].fault);
        host_power_up(host);
        host_fill(host, cases[i].fill);
        g_assert_cmpfloat_with_epsilon(light_at(host, cases[i].x, cases[i].y) / 180, cases[i].share,
                                       0.15 * cases[i].share + 1e-9);
        host_power_down(host);
        host_assert_content(host);
    }
}

static void test_impostor_shifts_the_picture(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "controller=sh1106");
    host_power_up(host);
    host_fill(host, 0);
    host_point(host, 0, 10);
    host_send(host, TRUE, "\x01", 1);
    g_assert_cmpfloat(light_at(host, 10, 0), ==, 0);
    g_assert_cmpfloat(light_at(host, 8, 0), >, 100);
    host_power_down(host);
    host_assert_content(host);
}

static void test_dead_row_draws_nothing(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "missing_row=1");
    host_power_up(host);
    host_fill(host, 0);
    double dark_a = truth(host).ibat_a;
    guint8 row[128];
    for (guint y = 0; y < 2; y++) {
        host_point(host, 0, 0);
        host_send(host, TRUE, memset(row, 1 << y, sizeof row), sizeof row);
        g_assert_cmpfloat_with_epsilon(truth(host).ibat_a - dark_a, y ? 0 : 380e-6, 40e-6);
    }
}

static void test_short_readings_see_the_scan(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    host_power_up(host);
    guint8 row[128] = { 0 };
    for (guint page = 0; page < 4; page++) {
        host_point(host, page, 0);
        host_send(host, TRUE, row, sizeof row);
    }
    double least = 1, most = 0;
    for (guint i = 0; i < 30; i++) {
        double amps = (host_meter_read(host, 0x41, 0x04, 3) >> 4) * 312.5e-9 / 2;
        least = MIN(least, amps);
        most = MAX(most, amps);
    }
    g_assert_cmpfloat(most, >, 10 * least);
}

static void test_read_back(void)
{
    static const struct {
        QcBusKind bus;
        const char *fault;
        guint8 status;
        gboolean ram;
    } cases[] = { { QC_BUS_8080, "", 0x46, TRUE },
                  { QC_BUS_6800, "", 0x46, TRUE },
                  { QC_BUS_I2C, "", 0x46, FALSE },
                  { QC_BUS_I2C, "controller=sh1106", 0x48, TRUE } };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Host) host = host_new(UT, FALSE, cases[i].bus, cases[i].fault);
        host_logic_up(host);
        host_receive(host, FALSE, 1);
        g_assert_cmphex(host->reply[0], ==, cases[i].status);
        host_point(host, 2, 5);
        host_send(host, TRUE, "\x12\xA5\x7E", 3);
        host_point(host, 2, 5);
        host_receive(host, TRUE, 4);
        g_assert_cmpint(memcmp(host->reply + 1, "\x12\xA5\x7E", 3) == 0, ==, cases[i].ram);
        host_assert_content(host);
    }
}

static void test_i2c_field_faults(void)
{
    g_autoptr(Host) moved = host_new(UT, FALSE, QC_BUS_I2C, "address=3D");
    host_logic_up(moved);
    g_assert_false(HOST_COMMAND(moved, "\xE3"));
    g_assert_true(host_i2c(moved, A, 0x3D, "\x00\xE3", 2, 0));

    g_autoptr(Host) mute = host_new(UT, FALSE, QC_BUS_I2C, "no_ack");
    host_power_up(mute);
    g_assert_false(HOST_COMMAND(mute, "\xE3"));
    g_assert_cmpfloat(truth(mute).luminance, >, 150);
}

static void test_fixture_parts(void)
{
    g_autoptr(Host) host = host_new(OED, TRUE, QC_BUS_SPI4, "room=30,80 meter_offset=50uV");
    g_assert_cmphex(host_meter_read(host, 0x47, 0x3F, 2), ==, 0x2281);
    g_assert_cmphex(host_meter_read(host, 0x20, 0x00, 1), ==, 8);
    g_assert_false(host_i2c(host, B, 0x45, "\x00", 1, 0));
    assert_near(host_amps(host, 0x40, 1), 50e-6, 0.05);
    host_meter_write(host, 0x43, 0x0B, 0x8000);
    host_meter_write(host, 0x43, 0x01, 0x1E00);
    g_assert_false(host_meter_read(host, 0x43, 0x0B, 2) & 2);
    host_wait_ms(host, 5);
    g_assert_true(host_meter_read(host, 0x43, 0x0B, 2) & 2);
    g_assert_false(host_meter_read(host, 0x43, 0x0B, 2) & 2);
    assert_near((host_meter_read(host, 0x43, 0x05, 3) >> 4) * 195.3125e-6, 12, 0.001);

    g_assert_true(host_i2c(host, B, 0x44, "\xFD", 1, 0));
    g_assert_false(host_i2c(host, B, 0x44, NULL, 0, 6));
    host_wait_ms(host, 9);
    g_assert_true(host_i2c(host, B, 0x44, NULL, 0, 6));
    assert_near(-45 + 175.0 * (host->reply[0] << 8 | host->reply[1]) / 65535, 30, 0.001);
    assert_near(-6 + 125.0 * (host->reply[3] << 8 | host->reply[4]) / 65535, 80, 0.001);
    g_assert_false(host_i2c(host, B, 0x44, NULL, 0, 6));

    g_assert_false(host_inputs(host) & LID);
    qc_virtual_bench_set_lid(host->bench, FALSE);
    g_assert_true(host_inputs(host) & LID);
    host_switch(host, LAMP_PASS, TRUE);
    g_assert_true(qc_virtual_bench_lamps(host->bench).pass);
    g_assert_true(qc_virtual_bench_rewire(host->bench, "lamp_fail", "BCBUS3", NULL));
    QcVirtualLamps lamps = qc_virtual_bench_lamps(host->bench);
    g_assert_true(lamps.fail && !lamps.pass);
    host_assert_content(host);
}

static void test_sensor_checksum(void)
{
    /* The datasheet's example is the word BE EF, which this temperature gives. */
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "room=85.5230,50");
    g_assert_true(host_i2c(host, B, 0x44, "\xE0", 1, 0));
    host_wait_ms(host, 2);
    g_assert_true(host_i2c(host, B, 0x44, NULL, 0, 3));
    g_assert_cmpmem(host->reply, 3, "\xBE\xEF\x92", 3);
}

static void test_shorts_are_cut_off(void)
{
    const char *const faults[] = { "short=vdd", "short=vbat", "short=vcc" };
    for (guint i = 0; i < 6; i++) {
        gboolean external = i >= 3, on_vdd = i % 3 == 0 || i == 4;
        g_autoptr(Host) host = host_new(UT, external, QC_BUS_SPI4, faults[i % 3]);
        host_power_up(host);
        g_assert_cmphex(~host_inputs(host) & (VDD_TRIP | PANEL_TRIP), ==,
                        on_vdd ? VDD_TRIP : PANEL_TRIP);
        host_power_down(host);
        g_assert_cmphex(~host_inputs(host) & (VDD_TRIP | PANEL_TRIP), ==, 0);
        QcVirtualCounters counters = qc_virtual_bench_counters(host->bench);
        g_assert_cmpuint(counters.trips, ==, 1);
        g_assert_cmpint(counters.longest_short_ns, >, 0);
        g_assert_cmpint(counters.longest_short_ns, <, 2 * QC_MS);
        host_assert_content(host);
    }
}

static void test_watchdog(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    host_power_up(host);
    host_wait_ms(host, 0.1);
    qc_clock_sleep(host->clock, 495 * QC_MS);
    g_assert_cmpfloat(truth(host).vbat_v, >, 3);
    qc_clock_sleep(host->clock, 150 * QC_MS);
    g_assert_cmpfloat(truth(host).vbat_v, ==, 0);
    g_assert_cmpfloat(truth(host).vdd_v, >, 2);
    host_wait_ms(host, 10);
    g_assert_cmpfloat(truth(host).vdd_v, ==, 0);
    g_assert_cmphex(host_inputs(host) & (VDD_TRIP | PANEL_TRIP), ==, 0);
    host_switch(host, VDD_ON | VBAT_ON | BUS_ON, FALSE);
    g_assert_true(host_inputs(host) & VDD_TRIP);
    g_assert_cmpuint(qc_virtual_bench_counters(host->bench).watchdog_drops, ==, 1);
    host_assert_content(host);
}

static void test_timed_faults(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4,
                                    "meter_nack=10ms meter_lost=20ms lid_open=20ms abort=20ms "
                                    "unplug=400ms short_reads");
    host_wait_ms(host, 50);
    qc_virtual_bench_start_test(host->bench);
    g_assert_true(host_i2c(host, B, 0x40, "\x00", 1, 0));
    host_wait_ms(host, 10);
    g_assert_false(host_i2c(host, B, 0x40, "\x00", 1, 0));
    g_assert_true(host_i2c(host, B, 0x41, "\x00", 1, 0));
    g_assert_false(qc_virtual_bench_stop_pressed(host->bench) || host_inputs(host) & LID);
    host_wait_ms(host, 10);
    g_assert_false(host_i2c(host, B, 0x41, "\x00", 1, 0));
    g_assert_true(qc_virtual_bench_stop_pressed(host->bench) && host_inputs(host) & LID);

    host_power_up(host);
    qc_clock_sleep(host->clock, 200 * QC_MS);
    QcLink *link = host->links[B];
    QcUsb *usb = qc_virtual_bench_usb(host->bench);
    g_assert_false(link->ops->flush(link, NULL));
    g_assert_null(usb->open(usb, NULL, B, NULL));
    qc_virtual_bench_replug(host->bench);
    g_assert_false(link->ops->flush(link, NULL));
    link->ops->close(link);
    host->links[B] = usb->open(usb, "VIRTUAL1", B, NULL);
    g_assert_nonnull(host->links[B]);
    g_assert_null(usb->open(usb, NULL, B, NULL));
    g_assert_false(qc_virtual_bench_counters(host->bench).powered);
    host_assert_content(host);
}

static void test_stalled_bridge_times_out(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "stall=0ms");
    qc_virtual_bench_start_test(host->bench);
    QcLink *link = host->links[A];
    guint8 bytes[5000];
    gsize count;
    g_assert_true(link->ops->write(link, (const guint8 *)"\x81\x87", 2, NULL));
    g_assert_true(link->ops->read(link, bytes, 1, &count, NULL));
    g_assert_cmpuint(count, ==, 0);
    gint64 began_ns = qc_clock_now_ns(host->clock);
    g_assert_false(link->ops->write(link, memset(bytes, 0x87, sizeof bytes), sizeof bytes, NULL));
    assert_near((double)(qc_clock_now_ns(host->clock) - began_ns), 200e6, 0.01);
}

static void test_time_on_the_wire(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    QcVirtualCounters before = qc_virtual_bench_counters(host->bench);
    gint64 began_ns = qc_clock_now_ns(host->clock);
    host_raw(host, A, "\x86\x02\x00\x8F\xE7\x03", 6); /* 8000 clocks at 10 MHz */
    host_run(host, A);
    QcVirtualCounters after = qc_virtual_bench_counters(host->bench);
    g_assert_cmpint(qc_clock_now_ns(host->clock) - began_ns, ==, 1050150);
    g_assert_cmpint(after.wire_ns[A] - before.wire_ns[A], ==, 800150);
    g_assert_cmpuint(after.round_trips - before.round_trips, ==, 1);

    host_raw(host, A, "\xAA\x84\x31\x00\x00\xC5\x3B\x02\x05\x85", 10);
    host->replies[A] = 4;
    host_run(host, A);
    g_assert_cmpmem(host->reply, 4, "\xFA\xAA\xC5\xA0", 4);
    host_assert_content(host);
}

static void test_light_fades(void)
{
    g_autoptr(Host) host = host_new("HG-7240HW04216P01", TRUE, QC_BUS_SPI4, "luminance=450");
    host_power_up(host);
    host_fill(host, 0x55);
    double first = light_at(host, 5, 4), hours = g_test_slow() ? 240 : 5;
    host_wait_ms(host, hours * 3600e3);
    assert_near(-log2(light_at(host, 5, 4) / first), hours / 1500, 0.03);
    host_assert_content(host);
}

static void test_aged_unit(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "luminance=120 aged=10000h");
    host_power_up(host);
    assert_near(truth(host).luminance, 120 * sqrt(0.5), 0.03);
}

static void test_reseating_gives_fresh_noise(void)
{
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    double true_a[3], read_a[3];
    for (guint i = 0; i < 3; i++) {
        g_assert_true(qc_virtual_bench_seat(host->bench, &host->unit, NULL));
        host_power_up(host);
        true_a[i] = truth(host).ibat_a;
        read_a[i] = host_amps(host, 0x41, 2);
        host_power_down(host);
    }
    g_assert_true(true_a[0] == true_a[1] && true_a[1] == true_a[2]);
    g_assert_false(read_a[0] == read_a[1] && read_a[1] == read_a[2]);
}

static void test_bad_specs(void)
{
    static const char *const cases[][2] = {
        { "melt", "no such fault" },
        { "idd", "needs a value, as in idd=400uA" },
        { "idd=400", "idd=400" },
        { "idd=-1uA", "must lie between" },
        { "dead=1", "takes no value" },
        { "missing_row=64", "from 0 to 63" },
        { "bridged_rows=63", "from 0 to 62" },
        { "dim_pixel=1,2", "takes 3 values" },
        { "stuck_pixel=1,2,3", "takes 2" },
        { "short=gnd", "vdd, vbat or vcc" },
        { "controller=x", "must be SSD1306" },
        { "address=3E", "3C or 3D" },
        { "unplug=-1ms", "must lie between" },
        { "", "no such fault" },
    };
    g_autoptr(Host) host = host_new(UT, FALSE, QC_BUS_SPI4, "");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        QcVirtualUnit unit = { host->unit.module, .faults = (const char *[]){ cases[i][0], NULL } };
        g_assert_false(qc_virtual_bench_seat(host->bench, &unit, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_INPUT);
        g_assert_nonnull(strstr(error->message, cases[i][1]));
    }
}

static void test_boxes(void)
{
    g_autoptr(Host) host = host_new("HG-7240HW04216P01", FALSE, QC_BUS_SPI4, "");
    for (guint32 seed = 0; seed < 20; seed++) {
        guint faulty = 0, marked = 0;
        for (guint index = 0; index < 810; index++) {
            g_auto(GStrv) faults = qc_virtual_box_faults(seed, 810, index, 72, 40);
            g_auto(GStrv) findings =
                qc_virtual_unit_findings(qc_virtual_box_unit_seed(seed, index));
            QcVirtualUnit unit = { host->unit.module, .faults = (const char *const *)faults };
            g_assert_true(!*faults || qc_virtual_bench_seat(host->bench, &unit, NULL));
            faulty += *faults != NULL;
            marked += *findings != NULL;
        }
        g_assert_true(faulty >= 1 && faulty < 30);
        g_assert_true(marked > 30 && marked < 100);
    }
}

/* Whatever bytes come, the bench neither crashes nor lets time run backwards. */
static void test_random_bytes(void)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(7);
    for (guint round = 0; round < 40; round++) {
        g_autoptr(Host) host =
            host_new(UT, round % 2, round % 5, round % 3 ? "" : "controller=sh1106");
        host_power_up(host);
        guint8 bytes[200];
        for (guint burst = 0; burst < 6; burst++) {
            for (gsize i = 0; i < sizeof bytes; i++)
                bytes[i] = g_rand_int(dice);
            QcLink *link = host->links[burst % 2];
            if (burst < 4)
                host_send(host, burst % 2, bytes, sizeof bytes);
            else
                g_assert_true(link->ops->write(link, bytes, sizeof bytes, NULL));
            qc_clock_sleep(host->clock, 5 * QC_MS);
            g_assert_true(isfinite(truth(host).ibat_a + truth(host).luminance));
        }
        g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(host->bench);
        g_assert_cmpuint(complaints->len, >, 0);
        QcVirtualComplaint **list = (QcVirtualComplaint **)complaints->pdata;
        for (guint i = 1; i < complaints->len; i++)
            g_assert_cmpint(list[i - 1]->time_ns, <=, list[i]->time_ns);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/virtual/good-units", test_good_units);
    g_test_add_func("/virtual/described-module", test_described_module);
    g_test_add_func("/virtual/true-values", test_true_values);
    g_test_add_func("/virtual/light-takes-time", test_light_takes_time);
    g_test_add_func("/virtual/glass-faults", test_glass_faults);
    g_test_add_func("/virtual/impostor", test_impostor_shifts_the_picture);
    g_test_add_func("/virtual/dead-row-draws-nothing", test_dead_row_draws_nothing);
    g_test_add_func("/virtual/short-readings-see-the-scan", test_short_readings_see_the_scan);
    g_test_add_func("/virtual/read-back", test_read_back);
    g_test_add_func("/virtual/i2c-field-faults", test_i2c_field_faults);
    g_test_add_func("/virtual/fixture-parts", test_fixture_parts);
    g_test_add_func("/virtual/sensor-checksum", test_sensor_checksum);
    g_test_add_func("/virtual/shorts-are-cut-off", test_shorts_are_cut_off);
    g_test_add_func("/virtual/watchdog", test_watchdog);
    g_test_add_func("/virtual/timed-faults", test_timed_faults);
    g_test_add_func("/virtual/stalled-bridge", test_stalled_bridge_times_out);
    g_test_add_func("/virtual/time-on-the-wire", test_time_on_the_wire);
    g_test_add_func("/virtual/light-fades", test_light_fades);
    g_test_add_func("/virtual/aged-unit", test_aged_unit);
    g_test_add_func("/virtual/reseating", test_reseating_gives_fresh_noise);
    g_test_add_func("/virtual/bad-specs", test_bad_specs);
    g_test_add_func("/virtual/boxes", test_boxes);
    g_test_add_func("/virtual/random-bytes", test_random_bytes);
    return g_test_run();
}
