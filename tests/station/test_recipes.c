/* Releases, pins and deviations, by every way that a departure can come in. */
#include "station/accounts/accounts.h"
#include "station/db_admin.h"
#include "station/editing/edited_file.h"
#include "station/editing/figure_sheet.h"
#include "station/editing/trial.h"
#include "station/lots/lot_corrections.h"
#include "station/recipes/settings_pin.h"
#include "station/settings_save.h"
#include "station/sockets/golden_unit.h"
#include "tests/support/lot_rig.h"
#include "tests/support/made_up_bench.h"
#include "tests/support/paths.h"
#include "tests/support/station_rig.h"
#include "tests_seq/profile/search_path.h"

#include <stdio.h>

#define WEAK "[sequence]\nname = default\n[contact]\n[power_up]\n[voltages]\n"

/* One station as each role sees it. */
typedef struct {
    QcStation *engineer, *supervisor, *operator;
} Crew;

static void crew_clear(Crew *crew)
{
    qc_station_free(crew->engineer);
    qc_station_free(crew->supervisor);
    qc_station_free(crew->operator);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Crew, crew_clear)

static QcStation *join(QcStation *engineer, const char *name, QcRole role)
{
    QcStation *station = qc_station_reopen(engineer, NULL);
    qc_assert_works(qc_account_add(engineer, name, role, NULL, "2468", &error));
    qc_assert_works(qc_station_sign_in(station, name, "2468", &error));
    return station;
}

static Crew crew_new(void)
{
    QcStation *engineer = qc_rig_station("a.db", "");
    qc_assert_works(qc_account_add(engineer, "eve", QC_ROLE_ENGINEER, NULL, "2468", &error));
    return (Crew){ engineer, join(engineer, "sue", QC_ROLE_SUPERVISOR),
                   join(engineer, "otto", QC_ROLE_OPERATOR) };
}

static QcStation *with_settings(QcStation *user, const char *text)
{
    QcStation *station = qc_rig_station_at(qc_station_path(user), text);
    qc_station_copy_user(station, user);
    return station;
}

/* The shipped profile with @old replaced by @new. */
static char *profile_file(const char *name, const char *old, const char *new)
{
    g_autoptr(QcProfile) shipped = qc_profile_load(QC_RIG_MODULE, NULL, NULL);
    g_autoptr(GString) text = g_string_new(shipped->text);
    g_assert_cmpuint(g_string_replace(text, old, new, 0), >, 0);
    return qc_test_scratch_file(name, text->str);
}

static char *put_in_users_folder(const char *folder, const char *name, const char *path)
{
    g_autofree char *own = qc_catalogue_user_folder(folder);
    char *target = g_build_filename(own, name, NULL);
    g_mkdir_with_parents(own, 0700);
    g_assert_cmpint(rename(path, target), ==, 0);
    return target;
}

static gboolean try_open(QcStation *station, QcLotRequest request, GError **error)
{
    request.module = request.module ? request.module : QC_RIG_MODULE;
    request.size = 50;
    request.supplier = "S";
    g_autoptr(QcLot) lot = qc_lot_open(station, &request, error);
    return lot != NULL;
}

static gboolean try_test(QcStation *station, const char *lot, QcRecipeChoice choice, GError **error)
{
    return qc_made_up_test(station, (QcUnitEntry){ lot, "A" }, &choice, QC_MADE_UP_PASS, NULL,
                           error);
}

static void assert_lot(QcStation *station, const char *name, int revision, const char *sequence,
                       QcCaveats caveats)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    g_assert_cmpint(lot->recipe_revision, ==, revision);
    g_assert_cmpstr(lot->recipe_sequence, ==, sequence);
    g_assert_cmpuint(qc_lot_caveats(lot), ==, caveats | QC_CAVEAT_SIMULATED);
}

static guint release(QcStation *station, QcRecipeChoice choice, GError **error)
{
    g_autoptr(QcRecipe) draft = qc_recipe_draft(station, &choice, error);
    return draft ? qc_recipe_release(station, draft, "agreed", error) : 0;
}

static void test_an_operator_cannot_depart_by_any_way(void)
{
    g_auto(Crew) crew = crew_new();
    g_autofree char *weak = qc_test_scratch_file("weak.ini", WEAK);
    g_autofree char *loose = profile_file("loose.ini", "max 32 mA", "max 70 mA");
    g_autofree char *lower = profile_file("lower.ini", "= UT-0206-P05", "= ut-0206-p05");
    g_autofree char *remarked = profile_file("same.ini", "[both]", "# A remark.\n[BOTH]");
    const QcLotRequest requests[] = { { "X", loose },
                                      { "X", lower },
                                      { "X", .sequence = weak },
                                      { "X", .sequence = "line-scan" },
                                      { "X", .level = "S-1" },
                                      { "X", .minor_aql = "10" } };
    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++) {
        qc_assert_fails(try_open(crew.operator, requests[i], &error), QC_ERROR_REFUSED);
        qc_assert_fails(try_open(crew.engineer, requests[i], &error), QC_ERROR_REFUSED);
    }
    qc_assert_works(try_open(crew.operator,(QcLotRequest){ "L", remarked, .bus = "i2c" }, &error));
    qc_assert_fails(try_test(crew.operator, "L", (QcRecipeChoice){ .sequence = weak }, &error),
                    QC_ERROR_REFUSED);
    qc_assert_fails(try_test(crew.operator, "L", (QcRecipeChoice){ .bus = "spi4" }, &error),
                    QC_ERROR_REFUSED);
    qc_assert_fails(try_test(crew.operator, NULL, (QcRecipeChoice){ loose }, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(try_test(crew.engineer, NULL, (QcRecipeChoice){ loose }, &error));

    const char *const files[] = { "[lots]\nmajor_aql = 10\n", "[rails]\nvbat = 3.5 V\n",
                                  "[trust]\ngolden_drift = 50 %\n",
                                  "[meters]\nvbat_shunt = 0.2 ohm\n",
                                  "[mes]\nurl = file:///nowhere\n" };
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autoptr(QcStation) other = with_settings(crew.operator, files[i]);
        qc_assert_fails(try_open(other, (QcLotRequest){ "X" }, &error), QC_ERROR_REFUSED);
        qc_assert_fails(try_test(other, "L", (QcRecipeChoice){ 0 }, &error), QC_ERROR_REFUSED);
        qc_assert_fails(qc_unit_store_cosmetic(other, "L", "A", NULL, NULL, &error),
                        QC_ERROR_REFUSED);
        g_assert_cmpint(qc_settings_mes_is_pinned(other), ==, !strstr(files[i], "mes"));
    }

    g_autofree char *shadow = put_in_users_folder("sequences", "default.ini", weak);
    qc_assert_fails(try_open(crew.operator,(QcLotRequest){ "X" }, &error), QC_ERROR_REFUSED);
    qc_assert_works(try_test(crew.operator, "L", (QcRecipeChoice){ .supply = "external" }, &error));
    remove(shadow);
    g_free(put_in_users_folder("modules", QC_RIG_MODULE ".ini", loose));
    qc_assert_fails(try_open(crew.operator,(QcLotRequest){ "X" }, &error), QC_ERROR_REFUSED);
    assert_lot(crew.operator, "L", 0, "default", 0);
}

static void test_releases_deviations_and_withdrawals(void)
{
    g_auto(Crew) crew = crew_new();
    QcStation *operator= crew.operator;
    g_autofree char *weak = qc_test_scratch_file("weak.ini", WEAK);
    g_autofree char *loose = profile_file("loose.ini", "max 32 mA", "max 70 mA");
    qc_assert_works(try_open(operator,(QcLotRequest){ "OLD" }, &error));
    QcRecipeChoice choice = { loose, .sequence = "line-scan", .serials = "A|SN[0-9]+" };
    qc_assert_fails(release(crew.supervisor, choice, &error), QC_ERROR_REFUSED);
    g_assert_cmpuint(release(crew.engineer, choice, NULL), ==, 1);
    remove(loose);
    qc_assert_works(try_open(operator,(QcLotRequest){ "NEW" }, &error));
    qc_assert_works(try_test(operator, "NEW", (QcRecipeChoice){ 0 }, &error));
    assert_lot(operator, "NEW", 1, "line-scan", 0);
    qc_assert_fails(qc_unit_check(operator, "NEW", "SN12x", NULL, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_unit_next_serial(operator, "NEW", &error), QC_ERROR_INPUT);

    QcRecipeChoice scan = { .sequence = "line-scan" };
    g_autoptr(QcRecipe) varied =
        qc_recipe_choose(operator, &(QcRecipeChoice){ QC_RIG_MODULE }, NULL);
    qc_assert_fails(try_test(operator, "OLD", scan, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_lot_deviate(operator, "OLD", varied, "no camera", &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_lot_deviate(crew.supervisor, "OLD", varied, "no camera", &error));
    g_autoptr(QcRecord) record = NULL;
    qc_assert_works(qc_made_up_test(operator,(QcUnitEntry){ "OLD", "A" }, NULL, QC_MADE_UP_PASS,
                                    &record, &error));
    g_assert_cmpstr(record->deviation, ==, "sequence");
    g_assert_nonnull(strstr(record->profile_text, "max 32 mA"));
    qc_assert_fails(try_test(operator, "OLD", (QcRecipeChoice){ .sequence = weak }, &error),
                    QC_ERROR_REFUSED);
    assert_lot(operator, "OLD", 0, "line-scan", QC_CAVEAT_DEVIATION);

    qc_assert_fails(qc_recipe_withdraw(crew.supervisor, QC_RIG_MODULE, NULL, &error),
                    QC_ERROR_REFUSED);
    qc_assert_works(qc_recipe_withdraw(crew.engineer, QC_RIG_MODULE, NULL, &error));
    qc_assert_works(try_test(operator, "NEW", (QcRecipeChoice){ 0 }, &error));
    qc_assert_works(try_open(operator,(QcLotRequest){ "BACK" }, &error));
    assert_lot(operator, "BACK", 0, "default", 0);
    qc_assert_works(qc_recipe_withdraw(crew.engineer, QC_RIG_MODULE, "recalled", &error));
    qc_assert_fails(try_open(operator,(QcLotRequest){ "X" }, &error), QC_ERROR_REFUSED);
    g_assert_cmpuint(release(crew.engineer, (QcRecipeChoice){ QC_RIG_MODULE }, NULL), ==, 2);
    qc_rig_assert_sound(operator);
}

static void test_a_correction_keeps_the_deviation_and_drops_no_unit(void)
{
    g_auto(Crew) crew = crew_new();
    qc_assert_works(try_open(
        crew.supervisor, (QcLotRequest){ "A1", .sequence = "line-scan", .level = "I" }, &error));
    g_autoptr(QcLot) renamed = NULL, other = NULL;
    qc_assert_works(renamed =
                        qc_lot_correct(crew.operator, "A1", &(QcLotRequest){ "B1" }, NULL, &error));
    assert_lot(crew.operator, "B1", 0, "line-scan", QC_CAVEAT_DEVIATION);
    qc_assert_works(other = qc_lot_correct(crew.operator, "B1",
                                           &(QcLotRequest){ "C1", .supplier = "T" }, NULL, &error));
    assert_lot(crew.operator, "C1", 0, "default", 0);
    qc_assert_works(qc_made_up_test(crew.operator,(QcUnitEntry){ "C1", "A" }, NULL,
                                    QC_MADE_UP_LOOKS_DEAD, NULL, &error));
    qc_assert_fails(qc_lot_cancel(crew.operator, "C1", NULL, &error), QC_ERROR_REFUSED);
}

static void test_without_accounts_a_departure_is_a_caveat(void)
{
    g_autoptr(QcStation) station = qc_rig_station("a.db", "");
    g_autoptr(QcStation) lax = with_settings(station, "[lots]\nmajor_aql = 10\n");
    g_autoptr(QcStation) low = with_settings(station, "[rails]\nvbat = 3.5 V\n");
    g_autoptr(QcStation) same =
        with_settings(station, "[rails]\nvbat = 3.8 V\n[lots]\nlevel = II\n");
    g_autofree char *fresh = profile_file("new.ini", "UT-0206-P05", "OWN-1");
    qc_assert_works(try_open(lax, (QcLotRequest){ "LAX" }, &error) &&
                    try_open(low, (QcLotRequest){ "LOW" }, &error) &&
                    try_open(same, (QcLotRequest){ "SAME" }, &error) &&
                    try_open(station, (QcLotRequest){ "OWN", fresh }, &error));
    assert_lot(station, "LAX", 0, "default", QC_CAVEAT_DEVIATION);
    assert_lot(station, "LOW", 0, "default", QC_CAVEAT_DEVIATION);
    assert_lot(station, "SAME", 0, "default", 0);
    assert_lot(station, "OWN", 0, "default", QC_CAVEAT_NOT_REVIEWED);
    qc_assert_works(try_test(station, "OWN", (QcRecipeChoice){ .sequence = "margins" }, &error));
    assert_lot(station, "OWN", 0, "default", QC_CAVEAT_NOT_REVIEWED | QC_CAVEAT_DEVIATION);
    g_assert_cmpuint(release(station, (QcRecipeChoice){ "own-1" }, NULL), ==, 1);
    qc_assert_works(try_open(station, (QcLotRequest){ "REVIEWED", fresh }, &error));
    assert_lot(station, "REVIEWED", 1, "default", 0);
}

static void test_settings_and_other_databases(void)
{
    g_auto(Crew) crew = crew_new();
    g_autoptr(QcStation) elsewhere = qc_rig_station("b.db", "[lots]\nmajor_aql = 10\n");
    g_assert_cmpuint(
        release(elsewhere, (QcRecipeChoice){ QC_RIG_MODULE, .sequence = "line-scan" }, NULL), ==,
        1);
    qc_assert_works(qc_settings_release(elsewhere, "mine", &error));
    guint64 added = 0;
    qc_assert_works(qc_admin_merge(
        crew.engineer, (const char *[]){ qc_station_path(elsewhere), NULL }, &added, &error));
    qc_assert_works(try_open(crew.operator,(QcLotRequest){ "L" }, &error));
    assert_lot(crew.operator, "L", 0, "default", 0);

    g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(QcSettingChange));
    g_array_append_vals(changes, &(QcSettingChange){ "trust", "guard_band", "40 %" }, 1);
    g_autoptr(QcSettings) saved = NULL;
    qc_assert_works(saved = qc_settings_save(crew.engineer, changes, &error));
    g_autoptr(QcStation) after = with_settings(crew.operator, qc_ini_text(saved->ini));
    qc_assert_works(try_test(after, "L", (QcRecipeChoice){ 0 }, &error));
    qc_assert_fails(try_test(crew.operator, "L", (QcRecipeChoice){ 0 }, &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_settings_release(crew.engineer, "back again", &error));
    qc_assert_works(try_test(crew.operator, "L", (QcRecipeChoice){ 0 }, &error));
}

static void set_figure(QcEditedFile *file, const char *key, const char *value)
{
    g_autoptr(QcFigureSheet) sheet = qc_figure_sheet_new(file->text);
    for (guint i = 0; i < sheet->figures->len; i++)
        if (g_str_equal(((QcSheetFigure *)sheet->figures->pdata[i])->key, key))
            qc_sheet_figure_set(sheet->figures->pdata[i], value);
    g_free(file->text);
    qc_assert_works(file->text = qc_figure_sheet_text(sheet, &error));
}

/* The rows that a sheet has written before must not show in what it writes next. */
static void test_figures_are_set_in_any_order(void)
{
    const char *text = "[a]\n# first\np = 1\nq = 2 # second\n[b]\nr = 3\ns = 4\n";
    const char *const values[] = { "", "5", "6 mA" };
    g_autoptr(QcFigureSheet) sheet = qc_figure_sheet_new(text);
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    for (guint turn = 0; turn < 100; turn++) {
        g_autoptr(QcFigureSheet) fresh = qc_figure_sheet_new(text);
        qc_sheet_figure_set(sheet->figures->pdata[g_rand_int_range(dice, 0, 4)],
                            values[g_rand_int_range(dice, 0, 3)]);
        for (guint i = 0; i < sheet->figures->len; i++)
            qc_sheet_figure_set(fresh->figures->pdata[i],
                                ((QcSheetFigure *)sheet->figures->pdata[i])->value);
        g_autofree char *stepwise = qc_figure_sheet_text(sheet, NULL);
        g_autofree char *at_once = qc_figure_sheet_text(fresh, NULL);
        g_assert_nonnull(at_once);
        g_assert_cmpstr(stepwise, ==, at_once);
    }
}

static void test_only_an_engineer_saves_and_tries_a_sequence(void)
{
    g_auto(Crew) crew = crew_new();
    g_autoptr(QcEditedFile) file =
        qc_edited_open(crew.operator, QC_EDITED_SEQUENCE, "default", NULL);
    QcRecipeChoice choice = { QC_RIG_MODULE, .sequence = "default" };
    g_free(file->text);
    file->text = g_strdup(WEAK);
    qc_assert_fails(qc_edited_save(crew.supervisor, file, NULL, &error), QC_ERROR_REFUSED);
    qc_assert_fails(qc_trial_virtual(crew.operator, & choice, &error), QC_ERROR_REFUSED);
    qc_assert_works(qc_edited_save(crew.engineer, file, NULL, &error));
    g_autoptr(QcRecord) record = qc_trial_virtual(crew.engineer, &choice, NULL);
    g_assert_cmpstr(record->sequence_text, ==, WEAK);
    qc_assert_fails(qc_edited_open(crew.engineer, QC_EDITED_SEQUENCE, "../a", &error),
                    QC_ERROR_INPUT);
}

static void test_an_edited_station_file_keeps_its_comments(void)
{
    g_auto(Crew) crew = crew_new();
    g_autoptr(QcEditedFile) file = qc_edited_open(crew.engineer, QC_EDITED_STATION, "", NULL);
    g_autoptr(QcSettings) saved = NULL;
    guint line = 0;
    g_free(file->text);
    file->text = g_strdup("[trust]\n# as agreed\nguard_band = 5 %  # for now\n");
    set_figure(file, "guard_band", "wide");
    qc_assert_fails(qc_edited_check(file, &line, &error), QC_ERROR_INPUT);
    g_assert_cmpuint(line, ==, 3);
    qc_assert_fails(qc_edited_save(crew.engineer, file, &saved, &error), QC_ERROR_INPUT);
    set_figure(file, "guard_band", "10 %");
    qc_assert_works(qc_edited_save(crew.engineer, file, &saved, &error));
    g_assert_cmpfloat_with_epsilon(saved->guard_band, 0.1, 1e-9);
    g_autoptr(QcEditedFile) again = qc_edited_open(crew.engineer, QC_EDITED_STATION, "", NULL);
    g_assert_cmpstr(again->text, ==, "[trust]\n# as agreed\nguard_band = 10 %  # for now\n");
}

static void test_a_golden_unit_keeps_its_recipe(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", "HG-7240HW04216P01", QC_ELECTRICAL_SEQUENCE);
    g_autoptr(QcSequence) other = qc_sequence_parse("weak", WEAK, NULL);
    g_autoptr(QcRecord) enrolled = NULL, checked = NULL;
    qc_test_rig_seat(rig, "");
    qc_assert_works(enrolled = qc_golden_enrol(rig->station, rig->socket, &rig->request, &error));
    rig->request.sequence = other;
    qc_assert_works(checked = qc_golden_check(rig->station, rig->socket, &rig->request, &error));
    g_assert_cmpint(checked->verdict, ==, QC_VERDICT_PASS);
    g_assert_cmpstr(checked->sequence_text, ==, enrolled->sequence_text);
}

static void test_camera_noise_is_no_drift(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", "HG-7240HW04216P01", "default");
    for (guint round = 0; round < 5; round++) {
        g_autoptr(QcRecord) record = NULL;
        qc_test_rig_seat(rig, "");
        qc_assert_works(record = (round ? qc_golden_check : qc_golden_enrol)(
                            rig->station, rig->socket, &rig->request, &error));
        g_assert_cmpint(record->verdict, ==, QC_VERDICT_PASS);
    }
}

static void test_a_new_guard_band_holds_at_once(void)
{
    g_autoptr(QcTestRig) rig = qc_test_rig_new("", QC_RIG_MODULE, QC_ELECTRICAL_SEQUENCE);
    g_autoptr(QcStation) saved = with_settings(rig->station, "[trust]\nguard_band = 10 %\n");
    qc_test_rig_seat(rig, "ibat=31mA");
    g_autoptr(QcRecord) before = qc_socket_test(rig->socket, rig->station, &rig->request, NULL);
    g_autoptr(QcRecord) after = qc_socket_test(rig->socket, saved, &rig->request, NULL);
    g_assert_false(qc_record_find_measurement(before, "ibat")->marginal);
    g_assert_true(qc_record_find_measurement(after, "ibat")->marginal);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/recipes/no-way-round", test_an_operator_cannot_depart_by_any_way);
    g_test_add_func("/recipes/figures", test_figures_are_set_in_any_order);
    g_test_add_func("/recipes/life", test_releases_deviations_and_withdrawals);
    g_test_add_func("/recipes/correction", test_a_correction_keeps_the_deviation_and_drops_no_unit);
    g_test_add_func("/recipes/no-accounts", test_without_accounts_a_departure_is_a_caveat);
    g_test_add_func("/recipes/settings", test_settings_and_other_databases);
    g_test_add_func("/recipes/edit-sequence", test_only_an_engineer_saves_and_tries_a_sequence);
    g_test_add_func("/recipes/edit-station", test_an_edited_station_file_keeps_its_comments);
    g_test_add_func("/recipes/golden", test_a_golden_unit_keeps_its_recipe);
    g_test_add_func("/recipes/golden-noise", test_camera_noise_is_no_drift);
    g_test_add_func("/recipes/guard-band", test_a_new_guard_band_holds_at_once);
    return g_test_run();
}
