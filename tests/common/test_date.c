#include "common/date.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

static void test_forms_with_one_reading(void)
{
    const char *texts[] = {
        "2026-04-13",
        "2026/4/13",
        "20260413",
        "2026年4月13日",
        "13.4.2026",
        "13/04/2026",
        "4/13/26",
        "13-APR-26",
        "13 April 2026",
        "Apr. 13th, 2026",
        "Monday, April 13, 2026",
        "2026-04-13T23:30:00+08:00",
        "4/13/2026 3:05 PM",
        "２０２６－０４－１３",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *date = qc_date_parse(texts[i], QC_DATE_ORDER_UNKNOWN, NULL, &error);
        g_assert_no_error(error);
        g_assert_cmpstr(date, ==, "2026-04-13");
    }
}

static void test_doubtful_dates_are_refused(void)
{
    const char *cases[][2] = {
        { "03/04/2026", "is ambiguous: 2026-04-03 (dmy) or 2026-03-04 (mdy)" },
        { "25/04/26", "is ambiguous: 2026-04-25 (dmy) or 2025-04-26 (ymd)" },
        { "2026-02-29", "not a date" },
        { "2026-13-04", "not a date" },
        { "46125", "not a date" },
        { "2026-04-13 or so", "not a date" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qc_date_parse(cases[i][0], QC_DATE_ORDER_UNKNOWN, NULL, &error));
        qc_assert_refused(error, cases[i][1]);
    }
}

static void test_no_day_of_a_year_is_misread(void)
{
    const char *formats[] = { NULL, "%d/%m/%Y", "%m/%d/%Y", "%y-%m-%d" };
    g_autoptr(GDateTime) start = g_date_time_new_utc(2028, 1, 1, 0, 0, 0);
    for (int i = 0; i < 366 * 3; i++) {
        QcDateOrder order = 1 + i % 3;
        g_autoptr(GDateTime) day = g_date_time_add_days(start, i / 3);
        g_autofree char *text = g_date_time_format(day, formats[order]);
        g_autofree char *expected = g_date_time_format(day, "%F");
        g_autofree char *told = qc_date_parse(text, order, NULL, NULL);
        gboolean ambiguous = FALSE;
        g_autofree char *untold = qc_date_parse(text, QC_DATE_ORDER_UNKNOWN, &ambiguous, NULL);
        g_assert_cmpstr(told, ==, expected);
        g_assert_cmpstr(untold, ==, ambiguous ? NULL : expected);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/date/forms", test_forms_with_one_reading);
    g_test_add_func("/date/refused", test_doubtful_dates_are_refused);
    g_test_add_func("/date/every-day", test_no_day_of_a_year_is_misread);
    return g_test_run();
}
