/* Whole sequences through the real drivers on the virtual bench. */
#include "tests/support/paths.h"
#include "tests/support/station_rig.h"

#include <math.h>

#define UT "UT-0206-P05"
#define SMALL "HG-7240HW04216P01"

static void assert_passes(const QcRecord *record)
{
    g_assert_cmpstr(qc_verdict_name(record->verdict), ==, "pass");
}

static const QcStepRecord *find_step(const QcRecord *record, const char *name)
{
    for (guint i = 0; i < record->steps->len; i++)
        if (g_str_equal(g_array_index(record->steps, QcStepRecord, i).name, name))
            return &g_array_index(record->steps, QcStepRecord, i);
    g_assert_not_reached();
}

static void test_good_unit_passes_on_every_bus_and_supply(gconstpointer module)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", module, "default");
    QcRequest *request = &rig->request;
    for (request->bus = 0; request->bus < QC_BUS_COUNT; request->bus++)
        for (request->supply = 0;
             request->supply < QC_SUPPLY_COUNT && rig->profile->buses & 1U << request->bus;
             request->supply++) {
            rig->seed++;
            g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
            assert_passes(record);
            g_assert_cmpfloat(record->bench_ms, <=,
                              1500); /* virtual time: the same on any machine */
            for (guint i = 0; i < record->measurements->len; i++)
                g_assert_cmpint(g_array_index(record->measurements, QcMeasurement, i).result, >=,
                                QC_OUTCOME_PASS);
            g_assert_cmpint(find_step(record, "ram")->result, ==,
                            request->bus >= QC_BUS_8080 ? QC_OUTCOME_PASS : QC_OUTCOME_NOT_RUN);
        }
}

static void check_limit(QcTestRig *rig, QcFigure figure, double true_a, QcOutcome expected)
{
    g_autofree char *fault = g_strdup_printf("%s=%.4fuA", qc_figure_name(figure), true_a * 1e6);
    rig->seed++;
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, fault);
    const QcMeasurement *read = qc_record_find_measurement(record, qc_figure_name(figure));
    g_assert_cmpfloat_with_epsilon(read->value / true_a, 1, 0.02);
    g_assert_cmpint(read->result, ==, expected);
    g_assert_cmpint(record->verdict, ==,
                    expected == QC_OUTCOME_FAIL ? QC_VERDICT_FAIL : QC_VERDICT_PASS);
}

static void test_currents_are_read_within_2_percent(gconstpointer module)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", module, QC_ELECTRICAL_SEQUENCE);
    for (QcSupply supply = 0; supply < QC_SUPPLY_COUNT; supply++)
        for (QcFigure figure = QC_FIGURE_IDD; figure <= QC_FIGURE_ICC_SLEEP; figure++) {
            double limit_a = rig->profile->modes[supply].limits[figure].max;
            rig->request.supply = supply;
            if (isnan(limit_a))
                continue;
            check_limit(rig, figure, limit_a * 1.04, QC_OUTCOME_FAIL);
            check_limit(rig, figure, limit_a * 0.96, QC_OUTCOME_PASS);
        }
}

static void test_margins_judge_patterns_and_record_the_rest(gconstpointer module)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", module, "margins");
    gboolean no_tolerance = g_str_has_prefix(module, "OED130");
    rig->request.supply = no_tolerance ? QC_SUPPLY_EXTERNAL : QC_SUPPLY_PUMP;
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    assert_passes(record);
    double low_vdd = g_str_equal(module, SMALL) ? 2.4 : 1.65;
    const struct {
        const char *step, *name;
        double volts;
    } expected[] = {
        { "low voltages", "vdd", low_vdd + 0.015 },
        { "high voltages", "vdd", 3.28 },
        { "low voltages", no_tolerance ? "vcc" : "vbat", no_tolerance ? 12 : 3.51 },
        { "high voltages", no_tolerance ? "vcc" : "vbat", no_tolerance ? 12 : 4.16 },
    };
    guint seen = 0;
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        if (strchr(each->step, ' '))
            g_assert_cmpint(each->result, ==,
                            g_str_equal(each->name, "uniformity") ? QC_OUTCOME_PASS
                                                                  : QC_OUTCOME_RECORDED);
        for (gsize k = 0; k < G_N_ELEMENTS(expected); k++)
            if (g_str_equal(each->step, expected[k].step) &&
                g_str_equal(each->name, expected[k].name)) {
                g_assert_cmpfloat_with_epsilon(each->value / expected[k].volts, 1, 0.012);
                seen++;
            }
    }
    g_assert_cmpuint(seen, ==, G_N_ELEMENTS(expected));
}

static void test_a_defect_at_every_margin_is_listed_once(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", SMALL, "margins");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "missing_row=3");
    g_assert_cmpint(qc_test_only_defect(record, "missing_line")->y, ==, 3);
    g_assert_cmpint(find_step(record, "low patterns")->result, ==, QC_OUTCOME_FAIL);
    g_assert_cmpint(find_step(record, "low currents")->result, ==, QC_OUTCOME_PASS);
}

static void test_module_faults_get_their_names(void)
{
    static const struct {
        const char *fault, *kind_name;
        int x, y;
    } cases[] = {
        { "missing_row=0", "missing_line", -1, 0 },
        { "missing_column=71", "missing_line", 71, -1 },
        { "odd_rows_dark", "missing_line", -1, 1 },
        { "bridged_rows=10", "pixel_short", -1, 10 },
        { "bridged_columns=5", "pixel_short", 5, -1 },
        { "stuck_pixel=3,4", "pixel_short", 3, 4 },
        { "dim_pixel=7,9,0.4", "darker_pixel", 7, 9 },
        { "luminance=40", "out_of_limit", -1, -1 },
        { "no_display", "no_display", -1, -1 },
        { "address=3D", "wrong_address", -1, -1 },
        { "no_ack", "no_acknowledge", -1, -1 },
    };
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", SMALL, "default");
    rig->request.bus = QC_BUS_I2C;
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++, rig->seed++) {
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, cases[i].fault);
        const QcDefect *defect = qc_test_only_defect(record, cases[i].kind_name);
        g_assert_cmpint(defect->x, ==, cases[i].x);
        g_assert_cmpint(defect->y, ==, cases[i].y);
    }
}

static void test_an_sh1106_is_named_on_every_bus(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "default");
    rig->request.supply = QC_SUPPLY_EXTERNAL;
    for (rig->request.bus = 0; rig->request.bus < QC_BUS_COUNT; rig->request.bus++) {
        qc_test_rig_seat(rig, "controller=sh1106");
        g_autoptr(QcRecord) record = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
        g_assert_cmpint(record->verdict, ==, QC_VERDICT_FAIL);
        const QcDefect *last = &g_array_index(record->defects, QcDefect, record->defects->len - 1);
        g_assert_cmpstr(last->kind_name, ==, "wrong_display");
        g_assert_nonnull(strstr(last->detail, "SH1106"));
    }
}

static void test_stop_on_fail_ends_the_test(void)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new("", UT, "[power_up]\n[currents]\nstop_on_fail = yes\n[sleep_currents]\n");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "idd=400uA");
    qc_test_only_defect(record, "out_of_limit");
    g_assert_cmpint(find_step(record, "currents")->result, ==, QC_OUTCOME_FAIL);
    g_assert_cmpint(find_step(record, "sleep_currents")->result, ==, QC_OUTCOME_NOT_RUN);
    g_assert_null(qc_record_find_measurement(record, "idd_sleep"));
}

static void test_a_sleeping_module_is_woken_in_order(void)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new("", UT, "[power_up]\n[sleep_currents]\n[wait]\ntime = 2 s\n[currents]\n");
    for (rig->request.supply = 0; rig->request.supply < QC_SUPPLY_COUNT; rig->request.supply++) {
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
        assert_passes(record);
        g_assert_cmpfloat(record->bench_ms, >, 2500);
    }
}

static void test_a_dark_module_never_passes_on_currents_alone(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "[power_up]\n[currents]\n");
    g_autoptr(QcRecord) dark = qc_test_rig_run(rig, "no_display");
    qc_test_only_defect(dark, "no_display");
    g_autoptr(QcRecord) empty = qc_test_rig_run(rig, "empty");
    g_assert_cmpstr(empty->cause, ==, "no_module");
}

static void test_a_module_with_no_leakage_is_still_present(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "idd_sleep=0.01uA");
    assert_passes(record);
}

static void test_a_reading_over_range_fails(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    rig->request.supply = QC_SUPPLY_EXTERNAL;
    qc_test_rig_seat(rig, "icc_sleep=3mA");
    g_autoptr(QcRecord) record = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_FAIL);
    g_assert_true(isnan(qc_record_find_measurement(record, "icc_sleep")->value));
}

static void test_line_scan_locates_dead_lines(gconstpointer module)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("[camera]\nsource = none\n", module, "line-scan");
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(module));
    const QcPanelSpec *panel = &rig->profile->panel;
    for (rig->request.supply = 0; rig->request.supply < QC_SUPPLY_COUNT; rig->request.supply++) {
        int x = g_rand_int_range(random, 0, (int)panel->width),
            y = g_rand_int_range(random, 0, (int)panel->height);
        g_autofree char *row = g_strdup_printf("missing_row=%d", y);
        g_autofree char *column = g_strdup_printf("missing_column=%d", x);
        rig->seed = g_rand_int(random);
        g_autoptr(QcRecord) good = qc_test_rig_run(rig, "");
        assert_passes(good);
        g_autoptr(QcRecord) dead_row = qc_test_rig_run(rig, row);
        g_assert_cmpint(qc_test_only_defect(dead_row, "missing_line")->y, ==, y);
        g_autoptr(QcRecord) dead_column = qc_test_rig_run(rig, column);
        g_assert_cmpint(qc_test_only_defect(dead_column, "missing_line")->x, ==, x);
    }
    rig->request.supply = QC_SUPPLY_PUMP;
    g_autoptr(QcRecord) comb = qc_test_rig_run(rig, "odd_rows_dark");
    g_assert_cmpint(qc_test_only_defect(comb, "missing_line")->y, ==, 1);
}

static void test_line_scan_finds_a_band_of_any_width(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "line-scan");
    for (guint width = 8; width <= 18; width++, rig->seed++) {
        const char *line = width % 2 == (width > 12) ? "row" : "column";
        g_autoptr(GString) faults = g_string_new(NULL);
        for (guint i = 0; i < width; i++)
            g_string_append_printf(faults, "%smissing_%s=%u", i ? " " : "", line,
                                   width % 3 * 8 + i);
        g_autoptr(QcRecord) record = qc_test_rig_run(rig, faults->str);
        g_assert_cmpuint(record->defects->len, ==, width);
    }
}

static void test_a_meter_that_reads_nothing_is_an_error(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", SMALL, "default");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "ibat=0uA");
    g_assert_cmpstr(record->cause, ==, "meter");
}

static void test_limits_are_not_judged_at_another_voltage(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("[rails]\nvdd = 2.5 V\n", SMALL, "default");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    guint recorded = 0, not_run = 0;
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        gboolean watched = g_str_equal(each->name, "idd") || g_str_equal(each->name, "luminance");
        recorded += watched && each->result == QC_OUTCOME_RECORDED;
        not_run += watched && each->result == QC_OUTCOME_NOT_RUN;
    }
    g_assert_cmpuint(recorded, ==, 2);
    g_assert_cmpuint(not_run, ==, 2);
}

static void test_a_pass_names_what_its_sequence_left_out(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "[power_up]\n[currents]\n");
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "");
    g_assert_cmpint(find_step(record, "patterns")->result, ==, QC_OUTCOME_NOT_RUN);
    g_assert_cmpint(qc_record_find_measurement(record, "luminance")->result, ==,
                    QC_OUTCOME_NOT_RUN);
    g_assert_cmpint(qc_record_find_measurement(record, "idd_sleep")->result, ==,
                    QC_OUTCOME_NOT_RUN);
}

static void test_the_stations_own_rails_pass_nothing(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, "[power_up]\n[voltages]\n");
    rig->request.supply = QC_SUPPLY_EXTERNAL;
    g_autoptr(QcRecord) record = qc_test_rig_run(rig, "no_display");
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_ERROR);
}

static void test_guard_band_marks_a_near_pass(void)
{
    g_autoptr(QcTestRig) rig =
        qc_test_rig_new("[trust]\nguard_band = 5 %\n", UT, QC_ELECTRICAL_SEQUENCE);
    g_autoptr(QcRecord) near = qc_test_rig_run(rig, "idd=290uA");
    assert_passes(near);
    g_assert_true(near->marginal && qc_record_find_measurement(near, "idd")->marginal);
    g_autoptr(QcRecord) clear = qc_test_rig_run(rig, "idd=280uA");
    g_assert_false(clear->marginal);
}

static void test_the_room_is_recorded_and_flagged(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", UT, QC_ELECTRICAL_SEQUENCE);
    g_autoptr(QcRecord) hot = qc_test_rig_run(rig, "room=30,50");
    g_assert_cmpfloat_with_epsilon(hot->room_celsius, 30, 0.3);
    g_assert_cmpfloat_with_epsilon(hot->room_humidity_percent, 50, 1);
    g_assert_true(hot->room_out_of_range);
    g_autoptr(QcRecord) usual = qc_test_rig_run(rig, "");
    g_assert_false(usual->room_out_of_range);
}

int main(int argc, char **argv)
{
    static const char *const modules[] = { "12864-03-KSWG30P096-A", "N096-2864KLPG01-H30", UT,
                                           "OED130-12864W003-C16", SMALL };
    static const struct {
        const char *name;
        GTestDataFunc run;
    } per_module[] = {
        { "good-unit", test_good_unit_passes_on_every_bus_and_supply },
        { "currents", test_currents_are_read_within_2_percent },
        { "margins", test_margins_judge_patterns_and_record_the_rest },
        { "line-scan", test_line_scan_locates_dead_lines },
    };
    qc_test_init(&argc, &argv);
    for (gsize test = 0; test < G_N_ELEMENTS(per_module); test++)
        for (gsize module = 0; module < G_N_ELEMENTS(modules); module++) {
            g_autofree char *path =
                g_strdup_printf("/run/%s/%s", per_module[test].name, modules[module]);
            g_test_add_data_func(path, modules[module], per_module[test].run);
        }
    g_test_add_func("/run/margins-defect-once", test_a_defect_at_every_margin_is_listed_once);
    g_test_add_func("/run/module-faults", test_module_faults_get_their_names);
    g_test_add_func("/run/sh1106", test_an_sh1106_is_named_on_every_bus);
    g_test_add_func("/run/stop-on-fail", test_stop_on_fail_ends_the_test);
    g_test_add_func("/run/wake", test_a_sleeping_module_is_woken_in_order);
    g_test_add_func("/run/dark-without-patterns",
                    test_a_dark_module_never_passes_on_currents_alone);
    g_test_add_func("/run/no-leakage", test_a_module_with_no_leakage_is_still_present);
    g_test_add_func("/run/over-range", test_a_reading_over_range_fails);
    g_test_add_func("/run/line-scan-bands", test_line_scan_finds_a_band_of_any_width);
    g_test_add_func("/run/bridged-shunt", test_a_meter_that_reads_nothing_is_an_error);
    g_test_add_func("/run/other-voltage", test_limits_are_not_judged_at_another_voltage);
    g_test_add_func("/run/left-out", test_a_pass_names_what_its_sequence_left_out);
    g_test_add_func("/run/own-rails", test_the_stations_own_rails_pass_nothing);
    g_test_add_func("/run/guard-band", test_guard_band_marks_a_near_pass);
    g_test_add_func("/run/room", test_the_room_is_recorded_and_flagged);
    return g_test_run();
}
