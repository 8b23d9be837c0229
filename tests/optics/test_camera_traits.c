/* What `camera setup` learns from the pictures of cameras that do not do as they say. */
#include "tests/support/camera_rig.h"
#include "tests/support/paths.h"

#define MODULE "UT-0206-P05"

static QcCameraCalibration *set_up(QcCameraRig *rig, GError **error)
{
    qc_camera_rig_seat(rig, 5);
    rig->request.calibration = NULL;
    qc_camera_rig_light(rig);
    return qc_camera_set_up(&rig->host, &rig->request, error);
}

static QcCameraCalibration *set_up_soundly(QcCameraRig *rig)
{
    g_autoptr(GError) error = NULL;
    QcCameraCalibration *found = set_up(rig, &error);
    g_assert_no_error(error);
    return found;
}

/* A pixel at 80 % passes, and read by the wrong curve it would not. */
static void assert_judged_rightly(QcCameraRig *rig, const QcCameraCalibration *found)
{
    g_autoptr(GError) error = NULL;
    rig->request.calibration = found;
    qc_camera_rig_seat(rig, 6);
    rig->efficiency[1000] = 0.8F;
    rig->efficiency[2000] = 0.5F;
    g_autoptr(QcRecord) record = qc_camera_rig_test(rig, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(record->defects->len, ==, 1);
    g_assert_cmpint(g_array_index(record->defects, QcDefect, 0).x, ==, 2000 % 128);
}

static void test_each_model_is_measured_truly(gconstpointer keys)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, keys);
    g_autoptr(QcCameraCalibration) found = set_up_soundly(rig);
    const QcCameraTraits *seen = &found->traits, *truth = &rig->calibration->traits;
    gboolean rolling = truth->lag_ns > 0;
    g_assert_cmpfloat(seen->gamma, ==, truth->gamma);
    g_assert_cmpint(seen->period_ns, ==, truth->period_ns);
    g_assert_cmpfloat_with_epsilon((double)seen->exposure_ns / truth->exposure_ns, 1, 0.07);
    g_assert_cmpfloat_with_epsilon(seen->latency_ns, truth->latency_ns, (rolling ? 12 : 3) * QC_MS);
    g_assert_cmpint(seen->lag_ns, >=, truth->lag_ns - (rolling ? 3 * QC_MS : 0));
    g_assert_cmpint(seen->lag_ns, <=, truth->lag_ns + truth->period_ns / 2);
    g_autofree char *text = qc_camera_calibration_to_text(found);
    g_autoptr(QcCameraCalibration) read = qc_camera_calibration_parse("it", text, NULL);
    assert_judged_rightly(rig, read);
}

static void test_late_linear_camera_works_once_set_up(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(GError) error = NULL;
    rig->habits = (QcVirtualHabits){ .linear = TRUE, .lag_s = 0.15 };
    qc_camera_rig_seat(rig, 1);
    g_assert_null(qc_camera_rig_test(rig, &error));
    g_autoptr(QcCameraCalibration) found = set_up_soundly(rig);
    g_assert_cmpfloat(found->traits.gamma, ==, 1);
    g_assert_cmpfloat_with_epsilon(found->traits.lag_ns, 152 * QC_MS, 4 * QC_MS);
    assert_judged_rightly(rig, found);
}

static void test_what_the_camera_hides_is_named(void)
{
    static const struct {
        QcVirtualHabits habits;
        const char *words;
    } cases[] = {
        { { .automatic_gain = TRUE }, "exposure automatic" },
        { { .automatic_white = TRUE }, "white balance automatic" },
        { { .automatic_focus = TRUE }, "focus automatic" },
        { { .exposure_share = 0.62 }, "exposes for only" },
    };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("HG-7240HW04216P01", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        rig->habits = cases[i].habits;
        g_assert_null(set_up(rig, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        if (!strstr(error->message, cases[i].words))
            g_error("\"%s\" lacks \"%s\"", error->message, cases[i].words);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_data_func("/traits/standard", "", test_each_model_is_measured_truly);
    g_test_add_data_func("/traits/webcam", "model = webcam", test_each_model_is_measured_truly);
    g_test_add_data_func("/traits/industrial", "model = industrial\nframe_rate = 117 Hz",
                         test_each_model_is_measured_truly);
    g_test_add_func("/traits/late-linear-camera", test_late_linear_camera_works_once_set_up);
    g_test_add_func("/traits/what-the-camera-hides", test_what_the_camera_hides_is_named);
    return g_test_run();
}
