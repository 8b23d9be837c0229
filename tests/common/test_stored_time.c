#include "common/stored_time.h"

static void test_a_time_shows_on_its_stations_clock(void)
{
    static const struct {
        int utc_offset_s;
        const char *text;
    } cases[] = {
        { 0, "2026-04-03 00:00 +00:00" },
        { 8 * 3600, "2026-04-03 08:00 +08:00" },
        { -(3 * 3600 + 1800), "2026-04-02 20:30 -03:30" },
        { G_MAXINT, "2026-04-03 23:59 +23:59" }, /* as an edited database might hold */
    };
    gint64 time_us = 0;
    g_assert_true(qc_time_of_date("2026-04-03", &time_us));
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = qc_time_format(time_us, cases[i].utc_offset_s, "%F %R %:z");
        g_assert_cmpstr(text, ==, cases[i].text);
    }
    g_assert_null(qc_time_format(G_MAXINT64, 0, "%F"));
}

static void test_the_offset_follows_summer_time(void)
{
    gint64 winter_us = 0, summer_us = 0;
    g_assert_true(qc_time_of_date("2026-01-15", &winter_us));
    g_assert_true(qc_time_of_date("2026-07-15", &summer_us));
    g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
    tzset();
    g_assert_cmpint(qc_time_local_offset_s(winter_us), ==, 3600);
    g_assert_cmpint(qc_time_local_offset_s(summer_us), ==, 7200);
}

static void test_other_text_is_no_date(void)
{
    gint64 time_us = 0;
    g_assert_false(qc_time_of_date(NULL, &time_us));
    g_assert_false(qc_time_of_date("2026-02-30", &time_us));
    g_assert_false(qc_time_of_date("03/04/2026", &time_us));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/stored-time/format", test_a_time_shows_on_its_stations_clock);
    g_test_add_func("/stored-time/offset", test_the_offset_follows_summer_time);
    g_test_add_func("/stored-time/no-date", test_other_text_is_no_date);
    return g_test_run();
}
