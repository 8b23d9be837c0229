/* Whatever goes wrong, whenever: no pass, no sample used, and power down once and in order. The
 * bench complains of any wrong order, and qc_test_assert_bench_content() turns that into a failure.
 */
#include "db/results/results.h"
#include "station/inspection/inspect_unit.h"
#include "station/lots/lots.h"
#include "tests/support/paths.h"
#include "tests/support/station_rig.h"

#define UT "UT-0206-P05"
#define SMALL "HG-7240HW04216P01"

typedef struct {
    const char *name, *cause;
    const char *last_step; /* the last that uses the part */
    double slack_ms;       /* how long before that step's end its last use may begin */
} StationFault;

static const StationFault station_faults[] = {
    { "unplug", "bridge", "power_down", 0.5 },
    { "stall", "bridge", "power_down", 0.5 },
    { "meter_lost", "meter", "sleep_currents", 1.5 },
    { "meter_nack", "meter", "sleep_currents", 1.5 },
    { "lid_open", "lid", "sleep_currents", 0 },
    { "abort", "stopped", "sleep_currents", 0 },
    { "camera_frozen", "camera", "patterns", 70 },
};

static guint inspected(QcTestRig *rig)
{
    g_autoptr(QcLot) lot = qc_db_lot_load(qc_station_db(rig->station), "L", NULL);
    return lot->classes[QC_DEFECT_MAJOR].inspected;
}

static QcRecord *test_in_lot(QcTestRig *rig, const char *faults)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *serial = g_strdup_printf("S%u", inspected(rig));
    QcRequest request = rig->request;
    request.serial = serial;
    g_test_message("%s on %s, %s: %s", rig->profile->id, qc_bus_names[request.bus],
                   qc_supply_names[request.supply], faults);
    qc_test_rig_seat(rig, faults);
    QcRecord *record = qc_test_unit(rig->station, rig->socket,
                                    &(QcUnitEntry){ "L", request.serial }, &request, &error);
    g_assert_no_error(error);
    qc_test_assert_bench_content(rig->bench, faults);
    return record;
}

static void strike(QcTestRig *rig, const StationFault *fault, double at_ms)
{
    g_autofree char *spec = g_strdup_printf("%s=%.3fms", fault->name, at_ms);
    QcVirtualCounters before = qc_virtual_bench_counters(rig->bench);
    guint counted = inspected(rig);
    g_autoptr(QcRecord) record = test_in_lot(rig, spec);
    g_autoptr(QcStoredRecord) stored =
        qc_db_result_load(qc_station_db(rig->station), record->id, 0, NULL);
    g_assert_cmpint(stored->record->verdict, <=, QC_VERDICT_ABORTED);
    g_assert_cmpstr(stored->record->cause, ==, fault->cause);
    g_assert_nonnull(stored->record->message);
    g_assert_cmpuint(inspected(rig), ==, counted);

    QcVirtualCounters after = qc_virtual_bench_counters(rig->bench);
    g_assert_false(after.powered);
    g_assert_cmpuint(after.power_ups - before.power_ups, <=, 1);
    g_assert_cmpuint(after.power_downs, ==, after.power_ups);
    if (!g_str_equal(fault->cause, "bridge"))
        g_assert_cmpuint(after.watchdog_drops, ==, before.watchdog_drops);
    qc_virtual_bench_replug(rig->bench);
}

static void assert_next_unit_counts(QcTestRig *rig)
{
    guint counted = inspected(rig);
    g_autoptr(QcRecord) record = test_in_lot(rig, "");
    g_assert_cmpstr(qc_verdict_name(record->verdict), ==, "pass");
    g_assert_cmpuint(inspected(rig), ==, counted + 1);
}

static void strike_throughout(const StationFault *fault, const char *module, const char *sequence,
                              QcBusKind bus, QcSupply supply, guint random_strikes)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", module, sequence);
    rig->request.bus = bus;
    rig->request.supply = supply;
    g_autoptr(QcLot) lot =
        qc_lot_open(rig->station, &(QcLotRequest){ "L", module, .size = 500000 }, NULL);
    g_autoptr(QcRecord) good = test_in_lot(rig, "");
    double last_use_ms = 0;
    for (guint i = 0; last_use_ms == 0; i++) {
        const QcStepRecord *step = &g_array_index(good->steps, QcStepRecord, i);
        strike(rig, fault, step->start_ms);
        if (g_str_equal(step->name, fault->last_step))
            last_use_ms = step->start_ms + step->duration_ms - fault->slack_ms;
    }
    /* Each test meets the camera at another point of its beat, and may end a frame sooner. */
    last_use_ms -= g_str_equal(sequence, "default") ? 34 : 0;
    assert_next_unit_counts(rig);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(fault->name) + bus);
    for (guint i = 0; i < random_strikes; i++)
        strike(rig, fault, g_rand_double_range(random, 0, last_use_ms));
    strike(rig, fault, last_use_ms - 0.5);
    assert_next_unit_counts(rig);
}

static void test_fault_in_the_default_test(gconstpointer fault)
{
    strike_throughout(fault, SMALL, "default", QC_BUS_SPI4, QC_SUPPLY_PUMP,
                      g_test_thorough() ? 200 : 6);
}

static void test_fault_on_a_bus(gconstpointer data)
{
    guint index = GPOINTER_TO_UINT(data), bus = index % QC_BUS_COUNT;
    strike_throughout(&station_faults[index / QC_BUS_COUNT], UT, QC_ELECTRICAL_SEQUENCE, bus,
                      index % QC_SUPPLY_COUNT, g_test_thorough() ? 500 : 12);
}

static void test_a_short_is_cut_within_5_ms_and_fails(void)
{
    static const char *const shorts[] = { "short=vdd", "short=vbat", "short=vcc" };
    g_auto(GStrv) modules = qc_profile_list();
    for (char **module = modules; *module; module++) {
        g_autoptr(QcTestRig) rig = qc_test_rig_new("", *module, QC_ELECTRICAL_SEQUENCE);
        if (rig->profile->carrier.fitted)
            continue;
        for (rig->request.supply = 0; rig->request.supply < QC_SUPPLY_COUNT;
             rig->request.supply++) {
            for (gsize i = 0; i < G_N_ELEMENTS(shorts); i++) {
                g_autoptr(QcRecord) record = qc_test_rig_run(rig, shorts[i]);
                qc_test_only_defect(record, "short");
                g_autoptr(QcRecord) next = qc_test_rig_run(rig, "");
                g_assert_cmpint(next->verdict, ==, QC_VERDICT_PASS);
            }
        }
        gint64 longest_ns = qc_virtual_bench_counters(rig->bench).longest_short_ns;
        g_assert_cmpint(longest_ns, >, 0);
        g_assert_cmpint(longest_ns, <=, 5 * QC_MS);
    }
}

static void test_doubt_is_an_error_until_confirmed(void)
{
    static const char *const cases[][2] = { { "empty", "no_module" },
                                            { "dead", "no_module" },
                                            { "camera_blind", "no_light" } };
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", SMALL, "default");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig->request.bus = i % 2 ? QC_BUS_I2C : QC_BUS_SPI4;
        rig->request.confirmed = FALSE;
        g_autoptr(QcRecord) first = qc_test_rig_run(rig, cases[i][0]);
        g_assert_cmpint(first->verdict, ==, QC_VERDICT_ERROR);
        g_assert_cmpstr(first->cause, ==, cases[i][1]);
        g_assert_true(qc_cause_is_confirmable(first->cause));
        rig->request.confirmed = TRUE;
        g_autoptr(QcRecord) second = qc_test_rig_run(rig, cases[i][0]);
        qc_test_only_defect(second, "no_display");
    }
    g_autoptr(QcRecord) reseated = qc_test_rig_run(rig, "");
    g_assert_cmpint(reseated->verdict, ==, QC_VERDICT_PASS);
}

static void assert_error_before_power(const char *station_text, const char *faults,
                                      const char *cause)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new(station_text, SMALL, "default");
    rig->request.supply = QC_SUPPLY_EXTERNAL;
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, faults);
    g_assert_cmpstr(record->cause, ==, cause);
    g_assert_cmpuint(qc_virtual_bench_counters(rig->bench).power_ups, ==, 0);
}

static void test_a_wrong_bench_raises_no_rail(void)
{
    assert_error_before_power("", "adapter=6", "adapter");
    assert_error_before_power("", "meter_offset=50uV", "meter");
    /* With this gain the regulator would give 12 V to a module that 11 V destroys. */
    assert_error_before_power("[rails]\nvcc_gain = 3\n", "", "meter");
}

static void test_a_setting_past_the_absolute_maximum_is_refused(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcTestRig) rig = qc_test_rig_new("[rails]\nvcc = 12 V\n", SMALL, "default");
    rig->request.supply = QC_SUPPLY_EXTERNAL;
    g_assert_null(qc_socket_test(rig->socket, rig->station, &rig->request, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_REFUSED);
    g_assert_nonnull(strstr(error->message, "absolute maximum of 11 V"));
    g_assert_cmpuint(qc_virtual_bench_counters(rig->bench).bytes_out, ==, 0);
}

static void test_short_usb_reads_change_nothing(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    for (rig->request.bus = 0; rig->request.bus < QC_BUS_COUNT; rig->request.bus++) {
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, "short_reads");
        g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
    }
}

static void freeze_host(gpointer data, guint index, const QcRecord *record)
{
    QcTestRig *rig = data;
    if (g_str_equal(rig->sequence->steps[index].name, "sleep_currents"))
        qc_clock_sleep(qc_socket_clock(rig->socket), rig->seed * QC_MS);
}

/* With the rails gone, a sleep current of nothing would meet its limit. */
static void test_a_host_that_freezes_gets_no_verdict(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    rig->request.observer = (QcObserver){ .step = freeze_host, .data = rig };
    for (rig->seed = 520; rig->seed < 1000; rig->seed += 60) {
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, "idd_sleep=50uA");
        g_assert_cmpstr(record->cause, ==, "watchdog");
    }
}

static void test_start_up_makes_a_crashed_fixture_safe(void)
{
    static const double volts[] = { 2.8, 3.8, 0 }, ceilings[] = { 4, 5, 16 };
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    qc_test_rig_seat(rig, "");
    QcPowerSupply *supply = qc_fixture_parts(qc_socket_fixture(rig->socket, NULL))->supply;
    g_assert_true(supply->ops->prepare(supply, volts, ceilings, NULL));
    for (guint rail = QC_RAIL_VDD; rail <= QC_RAIL_VBAT; rail++) {
        g_assert_true(supply->ops->switch_rail(supply, rail, TRUE, NULL));
        qc_clock_sleep(qc_socket_clock(rig->socket), 30 * QC_MS);
    }
    qc_socket_close(rig->socket);
    g_assert_true(qc_virtual_bench_counters(rig->bench).powered);

    g_assert_true(qc_socket_open(rig->socket, NULL));
    g_assert_false(qc_virtual_bench_counters(rig->bench).powered);
    qc_test_assert_bench_content(rig->bench, "starting after a crash");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
}

static void test_a_fixture_in_use_cannot_be_taken(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    g_assert_true(qc_socket_open(rig->socket, NULL));
    g_assert_null(qc_fixture_open(qc_virtual_bench_usb(rig->bench), NULL,
                                  qc_socket_clock(rig->socket), &rig->settings->sockets[0].wiring,
                                  &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_BRIDGE);
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
}

static void note_power(gpointer data, gboolean powered)
{
    QcTestRig *rig = data;
    g_assert_false(qc_virtual_bench_counters(rig->bench).powered);
    rig->seed = rig->seed * 10 + (powered ? 1 : 2);
}

static void test_safe_to_remove_is_said_only_when_it_is(void)
{
    static const char *const faults[] = { "", "unplug=300ms", "stall=300ms", "abort=50ms",
                                          "short=vbat" };
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    rig->request.observer = (QcObserver){ .power = note_power, .data = rig };
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        rig->seed = 0;
        qc_record_free(qc_test_rig_run(rig, faults[i]));
        g_assert_cmpuint(rig->seed, ==, 12);
        qc_virtual_bench_replug(rig->bench);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    for (guint fault = 0; fault < G_N_ELEMENTS(station_faults); fault++) {
        g_autofree char *path = g_strdup_printf("/safety/%s/default", station_faults[fault].name);
        g_test_add_data_func(path, &station_faults[fault], test_fault_in_the_default_test);
        for (guint bus = 0;
             bus < QC_BUS_COUNT && !g_str_equal(station_faults[fault].cause, "camera"); bus++) {
            g_autofree char *on_bus =
                g_strdup_printf("/safety/%s/%s", station_faults[fault].name, qc_bus_names[bus]);
            g_test_add_data_func(on_bus, GUINT_TO_POINTER(fault * QC_BUS_COUNT + bus),
                                 test_fault_on_a_bus);
        }
    }
    g_test_add_func("/safety/shorts", test_a_short_is_cut_within_5_ms_and_fails);
    g_test_add_func("/safety/doubt", test_doubt_is_an_error_until_confirmed);
    g_test_add_func("/safety/wrong-bench", test_a_wrong_bench_raises_no_rail);
    g_test_add_func("/safety/absolute-maximum",
                    test_a_setting_past_the_absolute_maximum_is_refused);
    g_test_add_func("/safety/short-reads", test_short_usb_reads_change_nothing);
    g_test_add_func("/safety/frozen-host", test_a_host_that_freezes_gets_no_verdict);
    g_test_add_func("/safety/crash", test_start_up_makes_a_crashed_fixture_safe);
    g_test_add_func("/safety/in-use", test_a_fixture_in_use_cannot_be_taken);
    g_test_add_func("/safety/safe-to-remove", test_safe_to_remove_is_said_only_when_it_is);
    return g_test_run();
}
