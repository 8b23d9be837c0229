#include "station/sockets/camera_store.h"
#include "station/station.h"
#include "tests/support/camera_rig.h"
#include "tests/support/paths.h"
#include "tests_seq/optics/capture/live_view.h"

#include <math.h>

#define MODULE "UT-0206-P05"

static QcCameraCalibration *calibrate(QcCameraRig *rig, QcLight reference, GError **error)
{
    qc_camera_rig_light(rig);
    return qc_camera_calibrate(&rig->host, &rig->request, &reference, error);
}

static QcRecord *test_another_unit(QcCameraRig *rig, const QcCameraCalibration *calibration)
{
    qc_camera_rig_seat(rig, 8);
    rig->request.calibration = calibration;
    rig->light =
        (QcLight){ 1.1 * rig->light.cd_m2, rig->light.cie_x + 0.03, rig->light.cie_y + 0.02 };
    QcRecord *record = qc_camera_rig_test(rig, NULL);
    g_assert_nonnull(record);
    g_assert_cmpuint(record->defects->len, ==, 0);
    return record;
}

static void test_procedure_finds_the_shipped_constants(void)
{
    static const char *const modules[] = { MODULE, "N096-2864KLPG01-H30" };
    for (gsize i = 0; i < G_N_ELEMENTS(modules); i++) {
        g_autoptr(QcCameraRig) rig = qc_camera_rig_new(modules[i], NULL);
        g_autoptr(GError) error = NULL;
        g_autoptr(QcCameraCalibration) found = calibrate(rig, rig->light, &error);
        const QcCameraCalibration *shipped = rig->calibration;
        g_assert_no_error(error);
        g_assert_cmpint(found->exposure.time_ns, ==, shipped->exposure.time_ns);
        g_assert_cmpfloat_with_epsilon(found->exposure.gain, shipped->exposure.gain, 0.08);
        g_assert_cmpfloat_with_epsilon(found->falloff, shipped->falloff, 0.02);
        g_assert_cmpfloat_with_epsilon(found->dark[1], shipped->dark[1], 0.0005);
        g_assert_cmpmem(found->hot, 4 * found->hot_count, shipped->hot, 4 * shipped->hot_count);
        double gain =
            pow(qc_virtual_sensor()->most_gain, found->exposure.gain - shipped->exposure.gain);
        for (guint row = 0; row < 3; row++)
            g_assert_cmpfloat_with_epsilon(
                gain * found->rgb_to_xyz.at[row][row] / shipped->rgb_to_xyz.at[row][row], 1, 0.025);

        g_autoptr(QcRecord) record = test_another_unit(rig, found);
        g_assert_cmpfloat_with_epsilon(
            qc_record_find_measurement(record, "luminance")->value / rig->light.cd_m2, 1, 0.015);
        g_assert_cmpfloat_with_epsilon(qc_record_find_measurement(record, "cie_x")->value,
                                       rig->light.cie_x, 0.002);
    }
}

static void test_luminance_alone_leaves_colour_not_run(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(QcCameraCalibration) found =
        calibrate(rig, (QcLight){ rig->light.cd_m2, NAN, NAN }, NULL);
    g_assert_nonnull(found);
    g_autoptr(QcRecord) record = test_another_unit(rig, found);
    g_assert_cmpint(qc_record_find_measurement(record, "luminance")->result, ==, QC_OUTCOME_PASS);
    g_assert_cmpint(qc_record_find_measurement(record, "cie_x")->result, ==, QC_OUTCOME_NOT_RUN);
}

static void test_faulty_reference_is_refused(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(GError) error = NULL;
    rig->efficiency[1000] = 0;
    g_assert_null(calibrate(rig, rig->light, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_REFUSED);
    g_assert_nonnull(strstr(error->message, "darker_pixel"));
}

static void test_wrong_reference_colour_is_refused(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(GError) error = NULL;
    g_assert_null(calibrate(rig, (QcLight){ 180, 0.16, 0.26 }, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_REFUSED);
}

static void test_set_up_says_what_to_change(void)
{
    const struct {
        double cd_m2;
        const char *remedy;
    } cases[] = { { 0, "uncover the lens" }, { 5000, "close the iris" } };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        rig->light.cd_m2 = cases[i].cd_m2;
        qc_camera_rig_light(rig);
        g_assert_null(qc_camera_set_up(&rig->host, &rig->request, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        g_assert_nonnull(strstr(error->message, cases[i].remedy));
    }
}

static void test_text_reads_back_and_damage_is_refused(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autofree char *text = qc_camera_calibration_to_text(rig->calibration);
    g_autoptr(QcCameraCalibration) read = qc_camera_calibration_parse("it", text, NULL);
    g_assert_cmpmem(&read->rgb_to_xyz, sizeof(QcMatrix), &rig->calibration->rgb_to_xyz,
                    sizeof(QcMatrix));
    g_autofree char *again = qc_camera_calibration_to_text(read);
    g_assert_cmpstr(again, ==, text);

    static const char *const damage[][2] = {
        { "17203", "999999999" }, { "\"gain\"", "\"gian\"" }, { "0.07", "\"0.07\"" },
        { "0.07", "null" },       { "0.002,", "" },           { "}", "" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(damage); i++) {
        g_autoptr(GString) damaged = g_string_new(text);
        g_autoptr(GError) error = NULL;
        g_assert_cmpuint(g_string_replace(damaged, damage[i][0], damage[i][1], 1), ==, 1);
        g_assert_null(qc_camera_calibration_parse("it", damaged->str, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
    }
    g_autofree char *nested = g_strnfill(60000, '[');
    g_assert_null(qc_camera_calibration_parse("it", nested, NULL));
}

static QcCameraState state_of(QcStation *station, const QcProfile *profile, QcSupply supply)
{
    g_autoptr(QcCameraStatus) status = qc_station_camera_status(station, 1, profile, supply, NULL);
    g_assert_cmpint(status->calibration->photometric, ==,
                    status->state == QC_CAMERA_STATE_CALIBRATED);
    return status->state;
}

static void test_only_a_current_calibration_measures_light(void)
{
    const struct {
        int made_days, expires_days;
        QcCameraState state;
    } cases[] = {
        { -10, 1, QC_CAMERA_STATE_CALIBRATED },
        { -91, -1, QC_CAMERA_STATE_EXPIRED },
        { 30, 120, QC_CAMERA_STATE_EXPIRED },
    };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(QcSettings) settings = qc_settings_load(NULL, NULL, NULL);
    g_autoptr(QcStation) station = qc_station_open(settings, NULL, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        rig->calibration->time_us = g_get_real_time() + cases[i].made_days * G_TIME_SPAN_DAY;
        rig->calibration->expires_us = g_get_real_time() + cases[i].expires_days * G_TIME_SPAN_DAY;
        g_assert_true(qc_station_camera_save(station, 1, rig->profile, QC_SUPPLY_PUMP,
                                             rig->calibration, NULL));
        g_assert_cmpint(state_of(station, rig->profile, QC_SUPPLY_PUMP), ==, cases[i].state);
    }
    g_assert_cmpint(state_of(station, rig->profile, QC_SUPPLY_EXTERNAL), ==,
                    QC_CAMERA_STATE_CALIBRATED);
}

static gboolean keep_view(gpointer data, const QcView *view)
{
    *(QcView *)data = *view;
    qc_image_ref(view->picture);
    return FALSE;
}

static QcView look(QcCameraRig *rig)
{
    QcView view;
    qc_camera_rig_light(rig);
    g_assert_true(qc_live_view(&rig->host, &rig->request, keep_view, &view, NULL));
    return view;
}

static void test_view_shows_focus_clipping_and_pitch(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    QcView sharp = look(rig);
    g_autoptr(QcImage) picture = sharp.picture;
    g_assert_cmpfloat(sharp.clipped, <, 0.001);
    g_assert_cmpfloat_with_epsilon(sharp.pitch, 5.6, 0.3);

    gsize size = 3 * (gsize)picture->width * picture->height;
    for (gsize i = 0; i + 6 < size; i++)
        picture->pixels[i] =
            (picture->pixels[i] + picture->pixels[i + 3] + picture->pixels[i + 6]) / 3;
    g_assert_cmpfloat(qc_view_measure(picture, &rig->profile->panel).focus, <, 0.97 * sharp.focus);

    rig->light.cd_m2 *= 5;
    QcView glaring = look(rig);
    qc_image_unref(glaring.picture);
    g_assert_cmpfloat(glaring.clipped, >, 0.15);
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/calibration/procedure-finds-the-shipped-constants",
                    test_procedure_finds_the_shipped_constants);
    g_test_add_func("/calibration/luminance-alone-leaves-colour-not-run",
                    test_luminance_alone_leaves_colour_not_run);
    g_test_add_func("/calibration/faulty-reference-is-refused", test_faulty_reference_is_refused);
    g_test_add_func("/calibration/wrong-reference-colour-is-refused",
                    test_wrong_reference_colour_is_refused);
    g_test_add_func("/calibration/set-up-says-what-to-change", test_set_up_says_what_to_change);
    g_test_add_func("/calibration/text-reads-back-and-damage-is-refused",
                    test_text_reads_back_and_damage_is_refused);
    g_test_add_func("/calibration/only-a-current-calibration-measures-light",
                    test_only_a_current_calibration_measures_light);
    g_test_add_func("/calibration/view-shows-focus-clipping-and-pitch",
                    test_view_shows_focus_clipping_and_pitch);
    return g_test_run();
}
