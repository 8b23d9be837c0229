#include "common/text.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

static QcText *decode_from(const char *utf8, const char *encoding, const char *override)
{
    gsize size = 0;
    g_autoptr(GError) error = NULL;
    g_autofree char *bytes = g_convert(utf8, -1, encoding, "UTF-8", NULL, &size, &error);
    g_assert_no_error(error);
    QcText *text = qc_text_decode("f", (const guint8 *)bytes, size, override, &error);
    g_assert_no_error(error);
    return text;
}

static void test_unicode_with_or_without_mark(void)
{
    const char *encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
        const char *marked = "\uFEFF批号,数量\r\n一,150 µA\rb\r\r\nc\n\x1A";
        g_autoptr(QcText) text = decode_from(marked + 3 * (i % 2), encodings[i / 2], NULL);
        g_assert_cmpstr(text->utf8, ==, "批号,数量\n一,150 µA\nb\nc\n");
        g_assert_cmpstr(text->encoding, ==, encodings[i / 2]);
        g_assert_false(text->guessed);
    }
}

static void test_short_legacy_texts_are_told_apart(void)
{
    const char *cases[][2] = {
        { "idd = 150 µA", "Windows-1252" },
        { "max = 70 °C", "Windows-1252" },
        { "Größe", "Windows-1252" },
        { "Müller & Söhne", "Windows-1252" },
        { "a =\u00A0\u00A03 V", "Windows-1252" },
        { "Informação", "Windows-1252" },
        { "批号,型号,数量,供应商", "GBK" },
        { "L1,P,5,深圳", "GBK" },
        { "idd = 150 μA", "GBK" },
        { "max = 70 ℃", "GBK" },
        { "OLED模块", "GBK" },
        { "批號,型號,數量,供應商", "GBK" },
        { "Поставщик отправил партию дисплеев, количество указано в накладной", "WINDOWS-1251" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QcText) text = decode_from(cases[i][0], cases[i][1], NULL);
        g_assert_cmpstr(text->utf8, ==, cases[i][0]);
        g_assert_cmpstr(text->encoding, ==, cases[i][1]);
        g_assert_true(text->guessed);
    }
}

static void test_override_yields_only_to_a_mark(void)
{
    g_autoptr(QcText) polish = decode_from("Łódź", "CP1250", "cp1250");
    g_assert_cmpstr(polish->utf8, ==, "Łódź");
    g_assert_false(polish->guessed);
    g_autoptr(QcText) marked = decode_from("\uFEFFŁódź", "UTF-8", "GBK");
    g_assert_cmpstr(marked->utf8, ==, "Łódź");
}

static void test_damage_is_refused_at_its_line(void)
{
    const struct {
        const char *bytes;
        gsize size;
        const char *encoding, *words;
    } cases[] = {
        { "批号型\r\n\xE6\x95,", 14, NULL, "f:2: this is not valid UTF-8" },
        { "first line\nsecond\0line", 22, NULL, "f:2: this is not a text file" },
        { "\xFF\xFEx\0y", 5, NULL, "f:1: this is not valid UTF-16LE" },
        { "a", 1, "no-such", "unknown encoding \"no-such\"" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qc_text_decode("f", (const guint8 *)cases[i].bytes, cases[i].size,
                                     cases[i].encoding, &error));
        qc_assert_refused(error, cases[i].words);
    }
}

static void test_size_limit_is_exact_and_holds_for_streams(void)
{
    g_autofree char *path = qc_test_scratch_file("five", "12345");
    g_autoptr(QcText) text = qc_text_load(path, 5, NULL, NULL);
    g_assert_cmpstr(text->utf8, ==, "12345");
    const char *too_large[] = { path, "/dev/zero" };
    for (gsize i = 0; i < G_N_ELEMENTS(too_large); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(qc_text_load(too_large[i], 4, NULL, &error));
        qc_assert_refused(error, "larger than the limit");
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/text/unicode", test_unicode_with_or_without_mark);
    g_test_add_func("/text/legacy", test_short_legacy_texts_are_told_apart);
    g_test_add_func("/text/override", test_override_yields_only_to_a_mark);
    g_test_add_func("/text/damage", test_damage_is_refused_at_its_line);
    g_test_add_func("/text/limit", test_size_limit_is_exact_and_holds_for_streams);
    return g_test_run();
}
