#include "reports/stats/oc_curve.h"
#include "station/lots/sampling.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

#include <math.h>

static guint number(const char *text)
{
    return (guint)g_ascii_strtoull(text, NULL, 10);
}

static guint index_of(const char *word, const char *const *names)
{
    guint i = 0;
    while (names[i] && !g_str_equal(names[i], word))
        i++;
    return i;
}

/* Calls @check for each row under the heading, and asserts how many it took up. */
static void each_row(const char *name, gboolean (*check)(char **cells), guint expected)
{
    g_autofree char *relative = g_strconcat("tests/station/sampling_tables/", name, NULL);
    g_autofree char *path = qc_test_source_file(relative);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
    guint checked = 0;
    for (guint i = 1; lines[i]; i++) {
        g_auto(GStrv) cells = g_strsplit(g_strstrip(lines[i]), ",", -1);
        checked += check(cells);
    }
    g_assert_cmpuint(checked, ==, expected);
}

static gboolean check_letters(char **cells)
{
    for (guint level = 0; qc_level_names[level]; level++) {
        guint largest = *cells[1] ? number(cells[1]) : G_MAXUINT;
        g_assert_cmpint(qc_sampling_code_letter(number(cells[0]), level), ==, *cells[2 + level]);
        g_assert_cmpint(qc_sampling_code_letter(largest, level), ==, *cells[2 + level]);
    }
    return TRUE;
}

static void test_code_letters(void)
{
    each_row("code_letters.csv", check_letters, 15);
}

static gboolean check_plan(char **cells)
{
    guint aql = 0;
    qc_assert_works(qc_aql_parse(cells[2], &aql, &error));
    QcPlan plan = qc_sampling_table_plan(*cells[1], aql, index_of(cells[0], qc_severity_names));
    g_autofree char *expected = g_strjoinv(",", cells);
    g_autofree char *found =
        g_strdup_printf("%s,%s,%s,%c,%u,%u,%u", cells[0], cells[1], plan.aql, plan.letter,
                        plan.sample_size, plan.accept, plan.reject);
    g_assert_cmpstr(found, ==, expected);
    return TRUE;
}

static void test_master_tables(void)
{
    each_row("single_plans.csv", check_plan, 3 * 16 * 16 + 1);
}

static gboolean check_worked_answer(char **cells)
{
    QcPlanRequest request = { .lot_size = number(cells[0]),
                              .level = index_of(cells[1], qc_level_names),
                              .aql = { index_of(cells[4], qc_aql_names) },
                              .severity = { index_of(cells[3], qc_severity_names) } };
    QcPlan plans[QC_GRADE_COUNT];
    qc_sampling_plans(&request, plans);
    g_assert_cmpuint(plans[0].sample_size, ==, number(cells[7]));
    g_assert_cmpuint(plans[0].accept, ==, number(cells[8]));
    g_assert_cmpuint(plans[0].reject, ==, number(cells[9]));
    return TRUE;
}

static void test_worked_answers(void)
{
    each_row("worked_answers.csv", check_worked_answer, 66);
}

static gboolean check_limit(char **cells)
{
    guint aql = index_of(cells[2], qc_aql_names);
    guint least = number(cells[0]);
    int expected = *cells[3] == '*' ? -1
                   : *cells[3]      ? (int)number(cells[3])
                                    : qc_sampling_limit_number(least - 1, aql);
    g_assert_cmpint(qc_sampling_limit_number(least, aql), ==, expected);
    g_assert_cmpint(qc_sampling_limit_number(*cells[1] ? number(cells[1]) : G_MAXUINT, aql), ==,
                    expected);
    return TRUE;
}

static void test_limit_numbers(void)
{
    g_assert_cmpint(qc_sampling_limit_number(19, 15), ==, -1);
    each_row("limit_numbers.csv", check_limit, 17 * 16);
}

static gboolean check_oc_point(char **cells)
{
    guint n = number(cells[1]);
    guint accept = number(cells[2]);
    double chance = g_str_equal(cells[0], "binomial")
                        ? qc_oc_binomial(n, accept, g_ascii_strtod(cells[5], NULL) / 100)
                        : qc_oc_hypergeometric(n, accept, number(cells[3]), number(cells[4]));
    g_assert_cmpfloat_with_epsilon(chance, g_ascii_strtod(cells[6], NULL), 0.51e-6);
    return TRUE;
}

static void test_oc_points(void)
{
    each_row("oc_points.csv", check_oc_point, 232);
}

static void test_oc_edges(void)
{
    g_assert_cmpfloat(qc_oc_hypergeometric(8, 0, 8, 1), ==, 0);
    g_assert_cmpfloat(qc_oc_hypergeometric(8, 0, 8, 0), ==, 1);
    g_assert_cmpfloat(qc_oc_binomial(80, 1, 1), ==, 0);
    g_assert_cmpfloat_with_epsilon(qc_oc_quality_at(20, 0, 0.1), 1 - pow(0.1, 1 / 20.0), 1e-12);
    g_assert_true(isnan(qc_oc_quality_at(2, 2, 0.1)));
}

static void test_separate_and_common_plans(void)
{
    QcPlanRequest request = { .lot_size = 200, .level = 5, .aql = { 9, 10 } };
    QcPlan plans[QC_GRADE_COUNT];
    qc_sampling_plans(&request, plans);
    g_assert_true(plans[0].sample_size == 20 && plans[0].accept == 0);
    g_assert_true(plans[1].sample_size == 50 && plans[1].accept == 1);
    request.common_letter = TRUE;
    qc_sampling_plans(&request, plans);
    g_assert_true(plans[0].sample_size == 80 && plans[0].accept == 1);
    g_assert_true(plans[1].sample_size == 80 && plans[1].accept == 2);
}

static void test_every_request_has_a_plan(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    for (guint i = 0; i < 50000; i++) {
        QcPlanRequest request = { .lot_size =
                                      1 + (g_rand_int(random) >> g_rand_int_range(random, 5, 32)),
                                  .level = g_rand_int_range(random, 0, 7),
                                  .common_letter = g_rand_boolean(random) };
        for (guint c = 0; c < QC_GRADE_COUNT; c++) {
            request.aql[c] = g_rand_int_range(random, 0, 16);
            request.severity[c] = g_rand_int_range(random, 0, 4);
        }
        QcPlan plans[QC_GRADE_COUNT];
        qc_sampling_plans(&request, plans);
        for (guint c = 0; c < QC_GRADE_COUNT; c++) {
            g_assert_cmpuint(plans[c].sample_size, <=, request.lot_size);
            g_assert_cmpuint(plans[c].accept, <, plans[c].reject);
            g_assert_cmpuint(plans[c].reject, <=, plans[c].sample_size);
        }
    }
}

static void test_parsing(void)
{
    guint index = 0;
    qc_assert_works(qc_aql_parse("1,00 %", &index, &error));
    g_assert_cmpstr(qc_aql_names[index], ==, "1.0");
    qc_assert_works(qc_aql_parse("0,010", &index, &error));
    g_assert_cmpstr(qc_aql_names[index], ==, "0.010");
    qc_assert_works(qc_level_parse(" s3", &index, &error));
    g_assert_cmpstr(qc_level_names[index], ==, "S-3");
    qc_assert_fails(qc_aql_parse("0.7", &index, &error), QC_ERROR_INPUT);
    qc_assert_fails(qc_aql_parse("15", &index, &error), QC_ERROR_INPUT);
    qc_assert_fails(qc_level_parse("IV", &index, &error), QC_ERROR_INPUT);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/sampling/code-letters", test_code_letters);
    g_test_add_func("/sampling/master-tables", test_master_tables);
    g_test_add_func("/sampling/worked-answers", test_worked_answers);
    g_test_add_func("/sampling/limit-numbers", test_limit_numbers);
    g_test_add_func("/sampling/oc-points", test_oc_points);
    g_test_add_func("/sampling/oc-edges", test_oc_edges);
    g_test_add_func("/sampling/separate-and-common-plans", test_separate_and_common_plans);
    g_test_add_func("/sampling/every-request-has-a-plan", test_every_request_has_a_plan);
    g_test_add_func("/sampling/parsing", test_parsing);
    return g_test_run();
}
