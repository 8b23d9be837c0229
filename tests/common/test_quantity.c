#include "common/quantity.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

#include <math.h>

static void test_spellings_give_the_exact_value(void)
{
    const struct {
        const char *text, *unit;
        double value;
    } cases[] = {
        { "150 uA", "A", 0.00015 },
        { "150µA", "A", 0.00015 },
        { "150 μA", "A", 0.00015 },
        { "0,15 mA", "A", 0.00015 },
        { "0,150 MA", "A", 0.00015 },
        { "1.5e-4 a", "A", 0.00015 },
        { "１５０　ｕＡ", "A", 0.00015 },
        { "3.300\u00A0V", "V", 3.3 },
        { ".5 V", "V", 0.5 },
        { "1 200 ms", "s", 1.2 },
        { "1,200.5 ms", "s", 1.2005 },
        { "1.200,5 ms", "s", 1.2005 },
        { "1.000.000 Hz", "Hz", 1e6 },
        { "1’000 Hz", "Hz", 1000 },
        { "10 mhz", "Hz", 1e7 },
        { "1 MΩ", "ohm", 1e6 },
        { "100 mohm", "ohm", 0.1 },
        { "390 KOHM", "ohm", 390e3 },
        { "2 min", "s", 120 },
        { "8 H", "s", 28800 },
        { "0.17 MM", "m", 0.00017 },
        { "−40 °C", "degC", -40 },
        { "70℃", "degC", 70 },
        { "60 cd/m²", "cd/m2", 60 },
        { "5 %", "%", 5 },
        { "0,65", "", 0.65 },
        { "1234,567", "", 1234.567 },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        double value = 0;
        gboolean read = qc_quantity_parse(cases[i].text, cases[i].unit, &value, &error);
        g_assert_no_error(error);
        g_assert_true(read);
        g_assert_cmpfloat(value, ==, cases[i].value);
    }
}

static void test_doubtful_values_are_refused(void)
{
    const char *cases[][3] = {
        { "1,500 mA", "A", "write 1.500 or 1500" },
        { "1 MOHM", "ohm", "ambiguous" },
        { "150", "A", "needs a unit" },
        { "3 V", "A", "wrong unit" },
        { "5 m", "s", "wrong unit" },
        { "10² Hz", "Hz", "wrong unit" },
        { "1.2.3 V", "V", "not a number" },
        { "1 20 V", "V", "not a number" },
        { "1,200,5 V", "V", "not a number" },
        { "nan", "", "not a number" },
        { "", "", "not a number" },
        { "0x10", "", "not a plain number" },
        { "1e999 V", "V", "too large" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        double value = 7;
        g_assert_false(qc_quantity_parse(cases[i][0], cases[i][1], &value, &error));
        qc_assert_refused(error, cases[i][2]);
        g_assert_cmpfloat(value, ==, 7);
    }
}

static void test_counts(void)
{
    const char *good[] = {
        "1200", "1,200", "1.200", "1 200", "1'200", "1200.0", "1.200,00", "01200"
    };
    const char *bad[] = {
        "", "12,5", "-1", "1,2,00", ".0", "1e3", "12 00", "99999999999999999999"
    };
    guint64 value = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(good); i++) {
        g_assert_true(qc_count_parse(good[i], &value, NULL));
        g_assert_cmpuint(value, ==, 1200);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++)
        g_assert_false(qc_count_parse(bad[i], &value, NULL));
}

static void test_format(void)
{
    const struct {
        double value;
        const char *unit, *text;
    } cases[] = {
        { 0.0256, "A", "25.6 mA" }, { 0.99996, "A", "1 A" },      { -0.0, "V", "0 V" },
        { NAN, "V", "-" },          { 3.9e5, "ohm", "390 kohm" }, { 0.28, "", "0.28" },
        { 0.5, "%", "0.5 %" },      { 3600, "s", "3600 s" },      { 1.23456e-6, "A", "1.235 uA" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = qc_quantity_format(cases[i].value, cases[i].unit);
        g_assert_cmpstr(text, ==, cases[i].text);
    }
}

static void test_formatted_values_read_back(void)
{
    const char *units[] = { "A", "V", "ohm", "s", "Hz", "m", "cd/m2", "degC", "%", "" };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint i = 0; i < 3000; i++) {
        const char *unit = units[i % G_N_ELEMENTS(units)];
        double value = pow(10, g_rand_double_range(random, -14, 12)), read = 0;
        g_autofree char *text = qc_quantity_format(value, unit);
        g_assert_true(qc_quantity_parse(text, unit, &read, NULL));
        g_assert_cmpfloat_with_epsilon(read / value, 1, 5e-4);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/quantity/spellings", test_spellings_give_the_exact_value);
    g_test_add_func("/quantity/refused", test_doubtful_values_are_refused);
    g_test_add_func("/quantity/counts", test_counts);
    g_test_add_func("/quantity/format", test_format);
    g_test_add_func("/quantity/round-trip", test_formatted_values_read_back);
    return g_test_run();
}
