#include "station/lots/cosmetic.h"
#include "tests/support/lot_rig.h"
#include "tests/support/paths.h"

/* The number of defects, or -1 if the findings are refused. They are parted by semicolons. */
static int judge(const char *findings, char **stored)
{
    g_autoptr(QcProfile) profile = qc_profile_load(QC_RIG_MODULE, NULL, NULL);
    g_auto(GStrv) list = g_strsplit(findings, ";", -1);
    g_autoptr(GArray) defects = qc_defects_new();
    g_autofree char *text =
        qc_cosmetic_judge(&profile->cosmetic, (const char *const *)list, defects, NULL);
    if (stored)
        *stored = g_strdup(text);
    return text ? (int)defects->len : -1;
}

static void test_rules(void)
{
    static const struct {
        const char *findings;
        int defects;
    } cases[] = {
        { "", 0 },
        { "chipping=6x1", 0 },
        { "chipping=6.001x1", 1 },
        { "chipping=1x1.000001", 1 },
        { "scratch=0.1x30;scratch=0.1x30", 0 },
        { "scratch=0.11x2", 0 },
        { "scratch=0.11x2.01", 1 },
        { "scratch=2.01x0.11", 1 }, /* the same, the wrong way round */
        { "scratch=2x0.11", 0 },
        { "scratch=30x0.1", 0 },
        { "scratch=0.2x1;scratch=0.2x1", 1 },
        { "scratch=0.2x1;spot=0.2x0.2", 0 },
        { "spot=0.1x0.1;spot=0.15x0.05;spot=0.3x0.2", 0 },
        { "spot=0.3x0.2001", 1 },
        { "spot=0.3x0.2;spot=0.101x0.1", 1 },
        { "bubble=0.6x0.4;bubble=0.5x0.5", 0 },
        { "bubble=0.6x0.41", 1 },
        { "bubble_visible;crack;copper;film_damage;contamination;fingerprint", 6 },
        { "prober_mark;ink;film_dirt", 0 },
        { "dent", -1 },
        { "spot", -1 },
        { "spot=0.3", -1 },
        { "spot=0.3x", -1 },
        { "spot=0x0", -1 },
        { "spot=-1x1", -1 },
        { "spot=nanxnan", -1 },
        { "spot=1x1x1", -1 },
        { "crack=1x1", -1 },
        { "spot=0.2500001x0.25", -1 },
        { "spot=99999999999999999999999x1", -1 },
        { "\xff", -1 },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_test_message("%zu", i);
        g_assert_cmpint(judge(cases[i].findings, NULL), ==, cases[i].defects);
    }
}

static void test_every_split_of_a_boundary_is_exact(void)
{
    for (int a = 1; a < 500; a += 7) {
        g_autofree char *on = g_strdup_printf("spot=0.%03dx0.%03d", a, 500 - a);
        g_autofree char *past = g_strdup_printf("spot=0.%03dx0.%03d", a, 501 - a);
        g_assert_cmpint(judge(on, NULL), ==, 0);
        g_assert_cmpint(judge(past, NULL), ==, 1);
    }
}

static void test_findings_as_people_type_them(void)
{
    g_autofree char *stored = NULL;
    g_assert_cmpint(judge(" Spot = 0,30 mm × .2mm;Film dirt", &stored), ==, 0);
    g_assert_cmpstr(stored, ==, "spot=0.3x0.2 film_dirt");
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/cosmetic/rules", test_rules);
    g_test_add_func("/cosmetic/boundaries", test_every_split_of_a_boundary_is_exact);
    g_test_add_func("/cosmetic/as-typed", test_findings_as_people_type_them);
    return g_test_run();
}
