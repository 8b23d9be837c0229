#include "common/ini/ini.h"
#include "common/ini/ini_path.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"

static QcIni *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    QcIni *ini = qc_ini_parse("f", text, &error);
    g_assert_no_error(error);
    return ini;
}

static void test_liberties_change_nothing(void)
{
    const char *texts[] = {
        "[power pump]\nidd = typ 180 uA, max 300 uA\n",
        "Module sheet, rev 2\n\n  [ POWER   Pump ] # note\n\tIDD=typ 180 uA, max 300 uA  # why",
        "［power　pump］\nｉｄｄ＝typ\u00A0１８０ uA， max 300 uA\u200B\n",
        "[power pump]\nidd =\n  typ 180 uA, # first\n; between\n  max 300 uA\n",
        "[power pump]\nidd = \"typ 180 uA, max 300 uA\" # quoted\n",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(QcIni) ini = parse(texts[i]);
        g_assert_cmpstr(qc_ini_get(ini, "power pump", "idd"), ==, "typ 180 uA, max 300 uA");
        g_assert_true(qc_ini_check_unknown(ini, NULL));
    }
}

static void test_text_values_stay_as_written(void)
{
    g_autoptr(QcIni) ini =
        parse("[a]\nb = 深圳（一厂）\nc = \" x # y \"\nd = p#q; r=s\ne = 007\nf = x\u200Cy");
    g_assert_cmpstr(qc_ini_get(ini, "a", "b"), ==, "深圳（一厂）");
    g_assert_cmpstr(qc_ini_get(ini, "a", "c"), ==, " x # y ");
    g_assert_cmpstr(qc_ini_get(ini, "a", "d"), ==, "p#q; r=s");
    g_assert_cmpstr(qc_ini_get(ini, "a", "e"), ==, "007");
    g_assert_cmpstr(qc_ini_get(ini, "a", "f"), ==, "x\u200Cy");
}

static gboolean read_example(const char *text, GError **error)
{
    static const char *const buses[] = { "spi4", "i2c", NULL };
    g_autoptr(QcIni) ini = qc_ini_parse("f", text, error);
    double limit = 0;
    guint number = 0;
    gboolean flag = FALSE;
    return ini && qc_ini_require(ini, "power", "limit", error) &&
           qc_ini_get_quantity(ini, "power", "limit", "A", 0, 1, &limit, error) &&
           qc_ini_get_uint(ini, "link", "address", 0, 127, &number, error) &&
           qc_ini_get_bool(ini, "link", "fast", &flag, error) &&
           qc_ini_get_choice(ini, "link", "bus", buses, &number, error) &&
           qc_ini_check_unknown(ini, error);
}

static void test_faults_name_line_and_cause(void)
{
    const char *cases[][2] = {
        { "limit = 1 A\n[power]", "f:1: \"limit\" stands above" },
        { "only words", "f:1: the file has text but no [section]" },
        { "[power\n", "f:1: \"[power\" is not a section" },
        { "[power]\nlimit 1 A", "f:2: \"limit 1 A\" is neither" },
        { "[power]\nlimit=1 A\nLIMIT=2 A",
          "f:3: \"limit\" is repeated; it first stands on line 2" },
        { "[power]\n[Power]", "f:2: \"power\" is repeated" },
        { "[power]\nlimti = 1 A", "f:2: [power] lacks the key limit; is \"limti\" a slip" },
        { "[power]\n\nlimit = 2 A", "f:3: limit: 2 A is outside the range 0 A to 1 A" },
        { "[power]\nlimit=1 A\n[lnik]", "f:3: unknown section [lnik]; did you mean \"link\"?" },
        { "[power]\nlimit=1 A\n[link]\nadress=1",
          "f:4: unknown key \"adress\" in [link]; did you" },
        { "[power]\nlimit=1 A\n[link]\naddress=0x80", "f:4: address: \"0x80\" is not a whole" },
        { "[power]\nlimit=1 A\n[link]\nfast=maybe", "f:4: fast: \"maybe\" is neither" },
        { "[power]\nlimit=1 A\n[link]\nbus=can", "f:4: bus: \"can\" is not one of spi4, i2c" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(read_example(cases[i][0], &error));
        qc_assert_refused(error, cases[i][1]);
    }
    g_assert_true(
        read_example("[power]\nlimit=1 A\n[link]\naddress=0X3C\nfast=YES\nbus=I2C", NULL));
}

static void test_file_and_range_settle_a_doubtful_mark(void)
{
    const struct {
        const char *other, *text;
        double min, value; /* 0 if refused */
    } cases[] = {
        { "2,8 V", "1,650 ohm", 0, 1.65 }, { "2.8 V", "1.650 ohm", 0, 1.65 },
        { "2.8 V", "1,650 ohm", 0, 0 },    { "2,8 V", "1.650 ohm", 0, 0 },
        { "10,20", "1,650 ohm", 0, 0 },    { "2.8 V", "1,650 ohm", 10, 1650 },
        { "0,28", "1.650 ohm", 10, 1650 }, { "2.8 V", "1.650 ohm", 10, 0 },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            g_strdup_printf("[a]\nr = %s\nv = %s", cases[i].text, cases[i].other);
        g_autoptr(QcIni) ini = parse(text);
        double value = 0;
        gboolean read = qc_ini_get_quantity(ini, "a", "r", "ohm", cases[i].min, 1e6, &value, NULL);
        g_assert_cmpint(read, ==, cases[i].value != 0);
        g_assert_cmpfloat(value, ==, cases[i].value);
    }
}

static void test_sibling_key_is_not_called_a_slip(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcIni) ini = parse("[a]\npitch_y = 1");
    g_assert_false(qc_ini_require(ini, "a", "pitch_x", &error));
    g_assert_cmpstr(error->message, ==, "f:1: [a] lacks the key pitch_x");
}

static void test_edit_keeps_the_other_lines(void)
{
    const char *cases[][4] = {
        { "a", "x", "5", "# top\n[A]\nx = 5  # why\n\n[b]\n" },
        { "a", "x", NULL, "# top\n[A]\n\n[b]\n" },
        { "b", "y", "p #q", "# top\n[A]\nX = 1 # why\n  2\n\n[b]\ny = \"p #q\"\n" },
        { "c", "y", "1", "# top\n[A]\nX = 1 # why\n  2\n\n[b]\n\n[c]\ny = 1\n" },
        { "a", "x", "1\n[other]", NULL },
    };
    g_autoptr(QcIni) ini = parse("# top\n[A]\nX = 1 # why\n  2\n\n[b]");
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = qc_ini_edit(ini, cases[i][0], cases[i][1], cases[i][2], NULL);
        g_assert_cmpstr(text, ==, cases[i][3]);
    }
}

static void test_too_many_lines_are_refused(void)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = g_strnfill(20001, '\n');
    g_assert_null(qc_ini_parse("f", text, &error));
    qc_assert_refused(error, "f:20001: the limit is 20000 lines");
}

static void test_a_tilde_is_home_unless_the_file_is_there(void)
{
    g_autofree char *name = g_build_filename(g_get_user_cache_dir(), "station.ini", NULL);
    g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "~", NULL);
    g_autofree char *beside = g_build_filename(folder, "old.db", NULL);
    g_autofree char *at_home = g_build_filename(g_get_home_dir(), "token", NULL);
    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(g_file_set_contents(beside, "", 0, NULL));
    g_autoptr(QcIni) ini = qc_ini_parse(name, "", NULL);
    g_autofree char *token = qc_ini_resolve_path(ini, "~/token");
    g_autofree char *database = qc_ini_resolve_path(ini, "~/old.db");
    g_assert_cmpstr(token, ==, at_home);
    g_assert_cmpstr(database, ==, beside);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/ini/liberties", test_liberties_change_nothing);
    g_test_add_func("/ini/text", test_text_values_stay_as_written);
    g_test_add_func("/ini/faults", test_faults_name_line_and_cause);
    g_test_add_func("/ini/marks", test_file_and_range_settle_a_doubtful_mark);
    g_test_add_func("/ini/sibling", test_sibling_key_is_not_called_a_slip);
    g_test_add_func("/ini/edit", test_edit_keeps_the_other_lines);
    g_test_add_func("/ini/limit", test_too_many_lines_are_refused);
    g_test_add_func("/ini/tilde", test_a_tilde_is_home_unless_the_file_is_there);
    return g_test_run();
}
