#include "common/error.h"
#include "common/language.h"
#include "common/phrase.h"

#include <glib/gi18n.h>

static void assert_words(char *taken, const char *english, const char *chinese)
{
    g_autofree char *phrase = taken, *stored = qc_phrase_english(phrase);
    g_autofree char *shown = qc_phrase_text(phrase);
    g_assert_cmpstr(stored, ==, english);
    g_assert_cmpstr(shown, ==, chinese ? chinese : english);
}

static void test_english_is_what_printf_gives(void)
{
    static const char format[] = "%d %u %02X %x %3d %+.1f %g %.3f %zu %ld%% %s %.2s";
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int round = 0; round < 300; round++) {
        int n = (int)g_rand_int(random) >> round % 32;
        double x = g_rand_double_range(random, -9, 9) / (1 << round % 30);
#define FIGURES n, n, n & 255, n, n % 100, x, x, x * 1e6, (gsize)round, n * 999L, "\"%s\\\n", "abc"
        g_autofree char *expected = g_strdup_printf(format, FIGURES);
        assert_words(qc_phrase(format, FIGURES), expected, NULL);
    }
    static const char unusual[] = "%*d%c %" G_GUINT64_FORMAT;
    assert_words(qc_phrase(unusual, 2, 1, 'x', G_MAXUINT64), " 1x 18446744073709551615", NULL);
}

static void test_terms_are_translated_and_names_are_not(void)
{
    assert_words(qc_phrase("%s failed", QC_TERM("Major")), "Major failed", "主要缺陷 未通过");
    assert_words(qc_phrase("%s failed", "Major"), "Major failed", "Major 未通过");
    assert_words(qc_phrase("the %s's RAM cannot be read over %s", "SH1106", "spi4"),
                 "the SH1106's RAM cannot be read over spi4", "无法通过 spi4 读取 SH1106 的 RAM");
    assert_words(qc_phrase_join("Major", "; ", "Minor"), "Major; Minor", "主要缺陷; 次要缺陷");
}

static void test_an_error_is_shown_translated_and_stored_in_english(void)
{
    g_autoptr(GError) error = NULL;
    qc_fail(&error, QC_ERROR_STATION, _("%s failed"), "A1");
    g_assert_cmpstr(error->message, ==, "A1 未通过");
    g_prefix_error(&error, "2: ");
    g_autoptr(GError) copy = g_error_copy(error);
    assert_words(qc_error_phrase(copy), "2: A1 failed", "2: A1 未通过");
}

static void test_a_thread_can_keep_to_english(void)
{
    {
        g_auto(QcEnglish) english = qc_english_begin();
        g_assert_cmpstr(_("Major"), ==, "Major");
    }
    g_assert_cmpstr(_("Major"), ==, "主要缺陷");
}

static void test_a_damaged_phrase_still_shows(void)
{
    assert_words(g_strdup("[\"%n %9$s %d %\", {}]"), "- - - -", NULL);
    assert_words(g_strdup("[\"cut short]"), "[\"cut short]", NULL);
    assert_words(g_strdup(""), "", NULL);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    /* As a login over ssh may leave them. */
    g_unsetenv("LANG");
    g_unsetenv("LC_ALL");
    g_setenv("LC_CTYPE", "C.UTF-8", TRUE);
    qc_language_start("zh_CN");
    g_test_add_func("/phrase/printf", test_english_is_what_printf_gives);
    g_test_add_func("/phrase/terms", test_terms_are_translated_and_names_are_not);
    g_test_add_func("/phrase/error", test_an_error_is_shown_translated_and_stored_in_english);
    g_test_add_func("/phrase/english", test_a_thread_can_keep_to_english);
    g_test_add_func("/phrase/damaged", test_a_damaged_phrase_still_shows);
    return g_test_run();
}
