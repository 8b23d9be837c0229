/* The live check against the virtual camera, and against cameras that misbehave. */
#include "tests/support/camera_rig.h"
#include "tests/support/paths.h"
#include "tests_seq/controllers/controller.h"
#include "tests_seq/optics/capture/frame_gaps.h"

#include <math.h>

#define MODULE "UT-0206-P05"
#define WIDTH 128
#define WEBCAM "model = webcam"
#define FAST "model = industrial\nframe_rate = 117 Hz"

/* A unit takes four times as long under the sanitizers, so they get every third case. */
#ifdef __SANITIZE_ADDRESS__
#define STEP 3
#else
#define STEP 1
#endif

static const char *const modules[] = { MODULE, "12864-03-KSWG30P096-A", "N096-2864KLPG01-H30",
                                       "OED130-12864W003-C16", "HG-7240HW04216P01" };

static const QcMeasurement *measured(const QcRecord *record, const char *name)
{
    const QcMeasurement *measurement = qc_record_find_measurement(record, name);
    g_assert_nonnull(measurement);
    return measurement;
}

static QcRecord *judge(QcCameraRig *rig)
{
    g_autoptr(GError) error = NULL;
    QcRecord *record = qc_camera_rig_test(rig, &error);
    g_assert_no_error(error);
    g_assert_nonnull(record);
    return record;
}

static void assert_good(const QcRecord *record)
{
    if (record->defects->len > 0)
        g_error("a good unit has %s", g_array_index(record->defects, QcDefect, 0).detail);
}

static void assert_only_defect(const QcRecord *record, const char *kind_name, int x, int y)
{
    if (record->defects->len > 1)
        g_error("also: %s", g_array_index(record->defects, QcDefect, 1).detail);
    g_assert_cmpuint(record->defects->len, ==, 1);
    const QcDefect *defect = &g_array_index(record->defects, QcDefect, 0);
    g_assert_cmpstr(defect->kind_name, ==, kind_name);
    g_assert_cmpint(defect->x, ==, x);
    g_assert_cmpint(defect->y, ==, y);
}

static void assert_camera_error(QcCameraRig *rig, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(qc_camera_rig_check(rig, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
    if (!strstr(error->message, words))
        g_error("\"%s\" lacks \"%s\"", error->message, words);
}

/* This is also what holds the virtual bench's shipped calibration to the truth. */
static void test_good_units_pass_with_their_true_light(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(modules); i += STEP) {
        g_autoptr(QcCameraRig) rig = qc_camera_rig_new(modules[i], NULL);
        rig->light =
            (QcLight){ 0.93 * rig->light.cd_m2, rig->light.cie_x + 0.01, rig->light.cie_y - 0.02 };
        g_autoptr(QcRecord) record = judge(rig);
        assert_good(record);
        g_assert_cmpfloat_with_epsilon(measured(record, "luminance")->value / rig->light.cd_m2, 1,
                                       0.02);
        g_assert_cmpfloat_with_epsilon(measured(record, "cie_x")->value, rig->light.cie_x, 0.002);
        g_assert_cmpfloat_with_epsilon(measured(record, "cie_y")->value, rig->light.cie_y, 0.002);
        g_assert_cmpint(measured(record, "cie_x")->result, ==, QC_OUTCOME_PASS);
        g_assert_cmpfloat(measured(record, "uniformity")->value, >, 0.87);
        g_assert_nonnull(qc_record_find_attachment(record, "luminance_map"));
        g_assert_null(qc_record_find_attachment(record, "annotated"));
    }
}

static void test_capture_keeps_to_its_floor(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    for (rig->write_ns = QC_MS; rig->write_ns < 60 * QC_MS; rig->write_ns += 24 * QC_MS) {
        qc_camera_rig_seat(rig, rig->write_ns / QC_MS);
        g_autoptr(QcRecord) record = judge(rig);
        gint64 floor_ns = qc_live_floor_ns(&rig->request, rig->write_ns);
        assert_good(record);
        g_assert_cmpuint(rig->shows, ==, 4);
        g_assert_cmpint(rig->capture_ns, >=, floor_ns);
        g_assert_cmpint(rig->capture_ns, <=, 1.1 * floor_ns);
        g_assert_cmpint(rig->capture_ns, <=, 720 * QC_MS);
    }
}

static void test_standing_bands_are_no_defect(void)
{
    /* Three scans to a frame exactly and nearly, and three and a half. */
    static const struct {
        const char *camera;
        gint64 scan_us;
    } cases[] = { { NULL, 11111 },   { NULL, 11090 },   { NULL, 11120 },   { NULL, 9524 },
                  { WEBCAM, 11111 }, { WEBCAM, 11130 }, { WEBCAM, 11220 }, { FAST, 12660 } };
    for (guint i = 0; i < G_N_ELEMENTS(cases); i += STEP) {
        g_autoptr(QcCameraRig) rig = qc_camera_rig_new(modules[i % 2], cases[i].camera);
        qc_camera_rig_seat(rig, i);
        rig->scan_ns = cases[i].scan_us * QC_US;
        g_autoptr(QcRecord) record = judge(rig);
        assert_good(record);
        g_assert_cmpfloat(measured(record, "uniformity")->value, >, 0.87);
        g_assert_cmpfloat_with_epsilon(measured(record, "luminance")->value / rig->light.cd_m2, 1,
                                       0.1);
    }
}

static void test_bands_may_run_along_the_columns(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->profile->controller = qc_controller_find("SH1107", NULL);
    for (guint seed = 0; seed < 3; seed += STEP) {
        qc_camera_rig_seat(rig, seed);
        rig->scan_ns = (11111 - 700 * seed) * QC_US;
        rig->efficiency[9 * WIDTH + 100] = 0.5F;
        g_autoptr(QcRecord) record = judge(rig);
        assert_only_defect(record, "darker_pixel", 100, 9);
    }
}

static void test_bands_hide_no_dim_row(void)
{
    const struct {
        gint64 scan_ns;
        float left;
    } cases[] = {
        { QC_S / 90, 0.5F }, { 10300 * QC_US, 0.62F }, { QC_S / 90, 0.8F }, { 11130 * QC_US, 1.2F }
    };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        qc_camera_rig_seat(rig, 4);
        rig->scan_ns = cases[i].scan_ns;
        for (guint x = 0; x < WIDTH; x++)
            rig->efficiency[20 * WIDTH + x] *= cases[i].left;
        g_autoptr(QcRecord) record = judge(rig);
        assert_only_defect(record, cases[i].left < 0.7F ? "missing_line" : "non_uniform", -1, 20);
    }
}

typedef struct {
    const char *module;
    gint64 nominal_us, first_us, step_us;
} Scans;

/* The gaps between a fast camera's frames keep to a few rows where four frames last three scans,
 * where one lasts one, and where four last seven. */
static const Scans in_step[] = { { MODULE, 11400, 11370, 10 },
                                 { MODULE, 9090, 8530, 18 },
                                 { "HG-7240HW04216P01", 4950, 4860, 10 } };

/* NULL if the station said that it cannot tell. */
static QcRecord *judge_in_step(const Scans *scans, guint unit, guint row, float left)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(scans->module, FAST);
    g_autoptr(GError) error = NULL;
    guint width = rig->profile->panel.width;
    rig->request.scan_period_ns = scans->nominal_us * QC_US;
    qc_camera_rig_seat(rig, unit);
    rig->scan_ns = (scans->first_us + unit * scans->step_us) * QC_US;
    for (guint x = 0; x < width; x++)
        rig->efficiency[row * width + x] *= left;
    QcRecord *record = qc_camera_rig_test(rig, &error);
    if (!record) {
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        g_assert_nonnull(strstr(error->message, "in step with the camera"));
    }
    return record;
}

static void test_gaps_between_frames_fail_no_good_unit(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(in_step); i++) {
        for (guint unit = 0; unit < 7; unit += STEP) {
            g_autoptr(QcRecord) record = judge_in_step(&in_step[i], unit, 0, 1);
            /* Only a scan that is within 5 us of the frame period is beyond telling. */
            g_assert_true(record || (i == 1 && unit == 1));
            if (record)
                assert_good(record);
        }
    }
}

static void test_gaps_between_frames_excuse_no_dim_row(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(in_step); i++) {
        for (guint unit = 0; unit < 4; unit += STEP) {
            guint row = 2 + 11 * unit;
            g_autoptr(QcRecord) record = judge_in_step(&in_step[i], unit, row, 0.8F);
            g_assert_true(record || i == 1);
            if (record)
                assert_only_defect(record, "non_uniform", -1, (int)row);
        }
    }
}

static void test_jpeg_ripple_of_mended_hot_pixels_is_no_mark(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("N096-2864KLPG01-H30", WEBCAM);
    rig->side_light = TRUE;
    g_autoptr(QcRecord) record = judge(rig);
    assert_good(record);
    g_assert_null(qc_record_find_attachment(record, "glass_marks"));
}

static void test_pixel_is_located_on_an_upside_down_module(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("12864-03-KSWG30P096-A", NULL);
    rig->efficiency[9 * WIDTH + 100] = 0.5F;
    g_autoptr(QcRecord) record = judge(rig);
    assert_only_defect(record, "darker_pixel", 100, 9);
    g_assert_nonnull(qc_record_find_attachment(record, "annotated"));
}

static void test_dead_rows_do_not_fail_the_luminance_too(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    for (guint y = 1; y < 64; y += 2)
        memset(&rig->efficiency[y * WIDTH], 0, WIDTH * sizeof(float));
    g_autoptr(QcRecord) record = judge(rig);
    g_assert_cmpstr(g_array_index(record->defects, QcDefect, 0).kind_name, ==, "missing_line");
    g_assert_cmpfloat_with_epsilon(measured(record, "luminance")->value / rig->light.cd_m2, 1,
                                   0.04);
}

static void test_far_off_light_is_measured_and_fails(void)
{
    static const double cd_m2[] = { 12, 40, 200, 400 };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("OED130-12864W003-C16", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cd_m2); i += STEP) {
        qc_camera_rig_seat(rig, i);
        rig->light.cd_m2 = cd_m2[i];
        g_autoptr(QcRecord) record = judge(rig);
        assert_only_defect(record, "out_of_limit", -1, -1);
        g_assert_cmpfloat_with_epsilon(measured(record, "luminance")->value / cd_m2[i], 1, 0.04);
    }
}

static void test_wrong_colour_fails(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("N096-2864KLPG01-H30", NULL);
    rig->light.cie_x = 0.09;
    g_autoptr(QcRecord) record = judge(rig);
    g_assert_cmpint(measured(record, "cie_x")->result, ==, QC_OUTCOME_FAIL);
}

static void test_margins_only_record_the_light(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->request.judge_light = FALSE;
    rig->light.cd_m2 = 35;
    g_autoptr(QcRecord) record = judge(rig);
    assert_good(record);
    g_assert_cmpint(measured(record, "luminance")->result, ==, QC_OUTCOME_RECORDED);
}

static void test_light_is_not_run_without_calibration(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->request.calibration = NULL;
    g_autoptr(QcRecord) record = judge(rig);
    assert_good(record);
    g_assert_cmpint(measured(record, "luminance")->result, ==, QC_OUTCOME_NOT_RUN);
    g_assert_cmpint(measured(record, "cie_y")->result, ==, QC_OUTCOME_NOT_RUN);
    g_assert_cmpint(measured(record, "uniformity")->result, ==, QC_OUTCOME_PASS);
}

static void test_blind_camera_is_nothing_lit(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(GError) error = NULL;
    rig->habits.blind = TRUE;
    qc_camera_rig_seat(rig, 1);
    g_assert_null(qc_camera_rig_test(rig, &error));
    g_assert_no_error(error);
}

static void test_deaf_module_is_not_blamed_on_the_camera(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->deaf = TRUE;
    g_autoptr(QcRecord) record = judge(rig);
    assert_only_defect(record, "wrong_display", -1, -1);
}

static void test_faint_steady_light_is_not_raised_into_a_picture(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    g_autoptr(GError) error = NULL;
    rig->deaf = TRUE;
    rig->light.cd_m2 /= 8;
    g_assert_null(qc_camera_rig_test(rig, &error));
    g_assert_no_error(error);
}

static void test_freezing_anywhere_is_an_error(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    /* The last frame arrives over 14 periods after the glass lights. */
    for (int frames = 14; frames >= -2; frames -= frames > 12 || g_test_thorough() ? 1 : 4 * STEP) {
        qc_camera_rig_seat(rig, 20 + frames);
        qc_camera_rig_light(rig);
        qc_virtual_camera_freeze(rig->lens, rig->request.all_on_since_ns + frames * rig->period_ns);
        assert_camera_error(rig, "frozen");
    }
}

static void test_lagging_camera_is_an_error(void)
{
    static const guint lags[] = { 1, 2, 3, 7, 12, 24 };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->write_ns = 25 * QC_MS;
    for (gsize i = 0; i < G_N_ELEMENTS(lags); i += STEP) {
        qc_camera_rig_seat(rig, i);
        qc_camera_rig_light(rig);
        /* Lit for so long that even the oldest picture is all-on. */
        for (guint frame = 0; frame < lags[i] + 4; frame++) {
            g_autoptr(QcFrame) unused = NULL;
            qc_clock_sleep(rig->clock, rig->period_ns);
            do {
                g_clear_pointer(&unused, qc_frame_free);
                g_assert_true(qc_camera_poll(&rig->seam, &unused, NULL));
            } while (unused);
        }
        rig->request.all_on_since_ns = qc_clock_now_ns(rig->clock);
        rig->lag_frames = lags[i];
        assert_camera_error(rig, "stale");
    }
}

static void test_one_stale_frame_is_never_a_defect(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    guint errors = 0;
    for (guint frame = g_test_thorough() ? 1 : 6; frame <= 13; frame += STEP) {
        qc_camera_rig_seat(rig, frame);
        rig->stale_frame = frame;
        g_autoptr(GError) error = NULL;
        g_autoptr(QcRecord) record = qc_camera_rig_test(rig, &error);
        if (record)
            assert_good(record);
        else
            g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        errors += !record;
    }
    g_assert_cmpuint(errors, >=, 4 / STEP);
}

static void test_dropped_frame_is_retaken(void)
{
    static const guint dropped[] = { 8, 4, 3, 12 };
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    guint repeats = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(dropped); i += STEP) {
        qc_camera_rig_seat(rig, i);
        rig->drop_frame = dropped[i];
        g_autoptr(QcRecord) record = judge(rig);
        assert_good(record);
        repeats += rig->shows - 4;
    }
    g_assert_cmpuint(repeats, >, 0);
}

static void test_silent_camera_times_out(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->silent = TRUE;
    qc_camera_rig_light(rig);
    assert_camera_error(rig, "no fresh frames");
    g_assert_cmpint(rig->capture_ns, <, QC_S);
}

static void test_slow_scan_takes_two_frames_for_each_picture(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->request.scan_period_ns = 20 * QC_MS;
    qc_camera_rig_seat(rig, 3);
    rig->efficiency[9 * WIDTH + 100] = 0.5F;
    g_autoptr(QcRecord) record = judge(rig);
    assert_only_defect(record, "darker_pixel", 100, 9);
}

static void test_dim_unit_costs_at_most_one_more_exposure(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    rig->light.cd_m2 /= 4;
    qc_record_free(judge(rig));
    gint64 usual_ns = qc_live_floor_ns(&rig->request, rig->write_ns) + rig->period_ns;
    g_assert_cmpint(rig->capture_ns, <=, usual_ns);
    qc_camera_rig_seat(rig, 2);
    rig->light.cd_m2 /= 15;
    g_autoptr(QcRecord) record = judge(rig);
    assert_only_defect(record, "out_of_limit", -1, -1);
    /* The new gain is asked for when the first frame has arrived, and holds three frames later. */
    g_assert_cmpint(rig->capture_ns, <=, usual_ns + 5 * rig->period_ns);
}

static void test_damaged_frame_is_retaken(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("HG-7240HW04216P01", WEBCAM);
    rig->habits.damaged_every = 11;
    qc_camera_rig_seat(rig, 1);
    g_autoptr(QcRecord) record = judge(rig);
    assert_good(record);
    rig->habits.damaged_every = 1;
    qc_camera_rig_seat(rig, 2);
    qc_camera_rig_light(rig);
    assert_camera_error(rig, "damaged frame");
}

static void test_fast_camera_that_freezes_is_an_error(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new("HG-7240HW04216P01", FAST);
    for (int frames = 28; frames >= 24; frames -= STEP) {
        qc_camera_rig_seat(rig, frames);
        qc_camera_rig_light(rig);
        qc_virtual_camera_freeze(rig->lens, rig->request.all_on_since_ns + frames * rig->period_ns);
        assert_camera_error(rig, "camera");
    }
}

static void test_stop_is_passed_on(void)
{
    g_autoptr(QcCameraRig) rig = qc_camera_rig_new(MODULE, NULL);
    for (gint64 after_ns = 10 * QC_MS; after_ns < 450 * QC_MS; after_ns += 190 * QC_MS) {
        g_autoptr(GError) error = NULL;
        qc_camera_rig_seat(rig, 1);
        qc_camera_rig_light(rig);
        rig->abort_ns = rig->request.all_on_since_ns + after_ns;
        g_assert_null(qc_camera_rig_check(rig, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_ABORTED);
    }
}

/* Each shot holds three and a half scans, and rows 6 and 26 are cut by the end of every one. */
static void test_row_at_the_end_of_every_shot(void)
{
    enum { ROWS = 40, SHOTS = 4 };
    for (int dim = 0; dim <= 1; dim++) {
        float light[ROWS * SHOTS], peaks[ROWS * SHOTS], levels[ROWS], factors[ROWS];
        QcGapDoubt doubts[ROWS];
        for (int i = 0; i < ROWS * SHOTS; i++) {
            int y = i / SHOTS;
            float own = dim && y == 6 ? 0.8F : 1;
            gboolean cut = y == 6 || y == 26;
            light[i] = own * (cut ? 3.3F : 3 + ((y > 6 && y < 26) == i % 2));
            peaks[i] = own * 4;
            levels[y] = cut ? light[i] : 4;
        }
        qc_gaps_measure(&(QcRowLight){ ROWS, SHOTS, light, peaks, levels, 0.57 }, factors, doubts);
        g_assert_cmpfloat_with_epsilon(levels[6] * factors[6] / 4, dim ? 0.78 : 0.97, 0.04);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/live/good-units-pass-with-their-true-light",
                    test_good_units_pass_with_their_true_light);
    g_test_add_func("/live/capture-keeps-to-its-floor", test_capture_keeps_to_its_floor);
    g_test_add_func("/live/standing-bands-are-no-defect", test_standing_bands_are_no_defect);
    g_test_add_func("/live/bands-along-the-columns", test_bands_may_run_along_the_columns);
    g_test_add_func("/live/bands-hide-no-dim-row", test_bands_hide_no_dim_row);
    g_test_add_func("/live/gaps-fail-no-good-unit", test_gaps_between_frames_fail_no_good_unit);
    g_test_add_func("/live/gaps-excuse-no-dim-row", test_gaps_between_frames_excuse_no_dim_row);
    g_test_add_func("/live/pixel-is-located-on-an-upside-down-module",
                    test_pixel_is_located_on_an_upside_down_module);
    g_test_add_func("/live/dead-rows-do-not-fail-the-luminance-too",
                    test_dead_rows_do_not_fail_the_luminance_too);
    g_test_add_func("/live/far-off-light-is-measured-and-fails",
                    test_far_off_light_is_measured_and_fails);
    g_test_add_func("/live/wrong-colour-fails", test_wrong_colour_fails);
    g_test_add_func("/live/margins-only-record-the-light", test_margins_only_record_the_light);
    g_test_add_func("/live/light-is-not-run-without-calibration",
                    test_light_is_not_run_without_calibration);
    g_test_add_func("/live/blind-camera-is-nothing-lit", test_blind_camera_is_nothing_lit);
    g_test_add_func("/live/deaf-module-is-not-blamed-on-the-camera",
                    test_deaf_module_is_not_blamed_on_the_camera);
    g_test_add_func("/live/freezing-anywhere-is-an-error", test_freezing_anywhere_is_an_error);
    g_test_add_func("/live/lagging-camera-is-an-error", test_lagging_camera_is_an_error);
    g_test_add_func("/live/one-stale-frame-is-never-a-defect",
                    test_one_stale_frame_is_never_a_defect);
    g_test_add_func("/live/dropped-frame-is-retaken", test_dropped_frame_is_retaken);
    g_test_add_func("/live/silent-camera-times-out", test_silent_camera_times_out);
    g_test_add_func("/live/slow-scan-takes-two-frames",
                    test_slow_scan_takes_two_frames_for_each_picture);
    g_test_add_func("/live/dim-unit-costs-one-exposure",
                    test_dim_unit_costs_at_most_one_more_exposure);
    g_test_add_func("/live/damaged-frame-is-retaken", test_damaged_frame_is_retaken);
    g_test_add_func("/live/fast-camera-that-freezes", test_fast_camera_that_freezes_is_an_error);
    g_test_add_func("/live/stop-is-passed-on", test_stop_is_passed_on);
    g_test_add_func("/live/faint-steady-light",
                    test_faint_steady_light_is_not_raised_into_a_picture);
    g_test_add_func("/live/jpeg-ripple-of-mended-hot-pixels-is-no-mark",
                    test_jpeg_ripple_of_mended_hot_pixels_is_no_mark);
    g_test_add_func("/live/row-at-the-end-of-every-shot", test_row_at_the_end_of_every_shot);
    return g_test_run();
}
