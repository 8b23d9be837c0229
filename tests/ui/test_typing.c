#include "ui/typing.h"

#include <string.h>

/* Returns the time of the last key. */
static guint32 type(QcTyping *typing, const char *text, guint32 start_ms, guint32 gap_ms)
{
    guint32 time_ms = start_ms;
    for (const char *next = text; *next; next = g_utf8_next_char(next), time_ms += gap_ms)
        qc_typing_add(typing, g_utf8_get_char(next), time_ms);
    return time_ms - gap_ms;
}

static void test_quick_keys_are_a_scan_and_slow_ones_are_not(void)
{
    for (guint32 gap_ms = 0; gap_ms < 600; gap_ms++) {
        QcTyping typing = { 0 };
        guint32 last_ms = type(&typing, "批 SN-01", 1000, gap_ms);
        QcEnding ending = qc_typing_end(&typing, last_ms + gap_ms);
        if (gap_ms <= 30) {
            g_assert_cmpint(ending, ==, QC_ENDING_SCAN);
            g_assert_cmpstr(typing.text, ==, "批 SN-01");
        } else if (gap_ms >= 50) {
            g_assert_cmpint(ending, ==, QC_ENDING_KEY);
        }
    }
}

static void test_a_stall_does_not_cut_a_scan(void)
{
    QcTyping typing = { 0 };
    guint32 last_ms = type(&typing, "0042", type(&typing, "SN-", 1000, 5) + 300, 5);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 5), ==, QC_ENDING_SCAN);
    g_assert_cmpstr(typing.text, ==, "SN-0042");
}

static void test_a_typists_quick_pair_is_no_scan(void)
{
    QcTyping typing = { 0 };
    guint32 last_ms = type(&typing, "34", type(&typing, "12", 1000, 140) + 140, 20);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 25), ==, QC_ENDING_KEY);
}

static void test_earlier_typing_is_no_part_of_a_scan(void)
{
    QcTyping typing = { 0 };
    guint32 last_ms = type(&typing, "SN1", type(&typing, "x", 1000, 0) + 900, 5);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 5), ==, QC_ENDING_SCAN);
    g_assert_cmpstr(typing.text, ==, "SN1");
}

static void test_a_second_ending_is_swallowed_but_a_later_press_is_not(void)
{
    QcTyping typing = { 0 };
    guint32 last_ms = type(&typing, "SN1", G_MAXUINT32 - 7, 5); /* across the clock's wrap */
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 5), ==, QC_ENDING_SCAN);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 30), ==, QC_ENDING_SUFFIX);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 400), ==, QC_ENDING_KEY);
}

static void test_an_endless_scan_is_dropped_whole(void)
{
    QcTyping typing = { 0 };
    g_autofree char *text = g_strnfill(5000, 'A');
    guint32 last_ms = type(&typing, text, 1000, 1);
    g_assert_cmpint(qc_typing_end(&typing, last_ms + 1), ==, QC_ENDING_SUFFIX);
    g_assert_cmpuint(strlen(typing.text), <, sizeof typing.text);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/typing/pace", test_quick_keys_are_a_scan_and_slow_ones_are_not);
    g_test_add_func("/typing/stall", test_a_stall_does_not_cut_a_scan);
    g_test_add_func("/typing/quick-pair", test_a_typists_quick_pair_is_no_scan);
    g_test_add_func("/typing/earlier", test_earlier_typing_is_no_part_of_a_scan);
    g_test_add_func("/typing/endings", test_a_second_ending_is_swallowed_but_a_later_press_is_not);
    g_test_add_func("/typing/endless", test_an_endless_scan_is_dropped_whole);
    return g_test_run();
}
