/* Judging a reading, and writing numbers and text as JSON. */
#include "common/number.h"
#include "tests_seq/record/record.h"

#include <json-glib/json-glib.h>
#include <math.h>

static void test_limits_are_inclusive_and_nothing_odd_passes(void)
{
    static const struct {
        double value;
        QcOutcome result;
    } cases[] = {
        { 1e-6, QC_OUTCOME_PASS },        { 0.00015, QC_OUTCOME_PASS },
        { 0.000150001, QC_OUTCOME_FAIL }, { 9.9e-7, QC_OUTCOME_FAIL },
        { NAN, QC_OUTCOME_FAIL },         { INFINITY, QC_OUTCOME_FAIL },
        { -INFINITY, QC_OUTCOME_FAIL },
    };
    const QcLimit limit = { 1e-6, NAN, 0.00015 };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(QcRecord) record = qc_record_new();
        g_assert_cmpint(qc_record_measure(record, "s", "idd", "A", cases[i].value, &limit)->result,
                        ==, cases[i].result);
        g_assert_cmpuint(record->defects->len, ==, cases[i].result == QC_OUTCOME_FAIL);
    }
    g_autoptr(QcRecord) record = qc_record_new();
    g_assert_cmpint(record->verdict, ==, QC_VERDICT_ERROR);
    g_assert_cmpint(qc_record_measure(record, "s", "idd", "A", 1, NULL)->result, ==,
                    QC_OUTCOME_RECORDED);
    g_assert_cmpint(qc_record_measure(record, "s", "idd", "A", NAN, NULL)->result, ==,
                    QC_OUTCOME_FAIL);
}

static void test_numbers_read_back_the_same(void)
{
    char text[QC_NUMBER_SIZE];
    qc_number_format(0.0256, text);
    g_assert_cmpstr(text, ==, "0.0256");
    qc_number_format(-12, text);
    g_assert_cmpstr(text, ==, "-12");
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (guint i = 0; i < 20000; i++) {
        double value =
            g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -20, 20));
        value = i % 2 ? qc_number_round(value, 6) : value;
        gsize length = qc_number_format(value, text);
        g_assert_cmpuint(length, ==, strlen(text));
        g_assert_cmpfloat(g_ascii_strtod(text, NULL), ==, value);
    }
}

static void test_any_text_survives_json(void)
{
    static const gunichar letters[] = { '"',  '\\', '\n', '\r', '\t',   1,      0x1F,
                                        0x7F, '/',  'a',  0xB5, 0x6279, 0x1F600 };
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint i = 0; i < 500; i++) {
        g_autoptr(GString) text = g_string_new("x"), out = g_string_new(NULL);
        for (guint length = i % 12; length > 0; length--)
            g_string_append_unichar(text,
                                    letters[g_rand_int_range(random, 0, G_N_ELEMENTS(letters))]);
        QcJson json = { .out = out, .pretty = i % 2 };
        qc_json_begin_object(&json, NULL);
        qc_json_string(&json, text->str, text->str);
        qc_json_string(&json, "broken", "a\xFF");
        qc_json_number(&json, "none", NAN);
        qc_json_end_object(&json);
        g_autoptr(JsonNode) root = json_from_string(out->str, NULL);
        JsonObject *object = json_node_get_object(root);
        g_assert_cmpstr(json_object_get_string_member(object, text->str), ==, text->str);
        g_assert_cmpstr(json_object_get_string_member(object, "broken"), ==, "a\xEF\xBF\xBD");
        g_assert_true(json_object_get_null_member(object, "none"));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/record/limits", test_limits_are_inclusive_and_nothing_odd_passes);
    g_test_add_func("/record/numbers", test_numbers_read_back_the_same);
    g_test_add_func("/record/text", test_any_text_survives_json);
    return g_test_run();
}
