#include "common/language.h"
#include "reports/stats/spc.h"

#include <math.h>

static void test_chinese_titles_tell_two_steps_apart(void)
{
    g_autoptr(GPtrArray) measurements = g_ptr_array_new();
    QcSpcMeasurement low = { .series = qc_series_new("M", "pump", "low", "idd", "A", NAN, 1) };
    QcSpcMeasurement high = { .series = qc_series_new("M", "pump", "high", "idd", "A", NAN, 1) };
    g_ptr_array_add(measurements, &low);
    g_ptr_array_add(measurements, &high);
    g_autofree char *title = qc_spc_title(&(QcSpc){ .measurements = measurements }, low.series);
    g_assert_false(g_str_is_ascii(title));
    g_assert_true(g_str_has_suffix(title, ", low"));
    qc_series_free(low.series);
    qc_series_free(high.series);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    qc_language_start("zh_CN");
    g_test_add_func("/spc-words/steps", test_chinese_titles_tell_two_steps_apart);
    return g_test_run();
}
