/* The real capture code, on GStreamer sources that play frames. */
#include "common/image_file.h"
#include "fixtures/camera/camera.h"
#include "tests/support/paths.h"

#include <gst/gst.h>

#define SMALL "width=322,height=240,framerate=60/1"

typedef struct {
    QcClock *clock;
    QcCameraSettings *settings;
    QcCamera *camera;
} Rig;

static QcCameraSettings *read_settings(const char *text, gboolean simulated, GError **error)
{
    g_autoptr(QcIni) ini = qc_ini_parse("station.ini", text, NULL);
    return qc_camera_settings_read(ini, "socket 2", simulated, error);
}

static Rig rig_of(const char *source)
{
    g_autofree char *text = g_strdup_printf("[camera]\nframe_rate = 60 Hz\nsource = %s\n", source);
    Rig rig = { qc_clock_new_real(), read_settings(text, FALSE, NULL) };
    rig.camera = qc_camera_new_gst(rig.settings, rig.clock);
    return rig;
}

static void clear_rig(Rig *rig)
{
    qc_camera_free(rig->camera);
    qc_camera_settings_free(rig->settings);
    qc_clock_free(rig->clock);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rig, clear_rig)

static void start(Rig *rig)
{
    g_autoptr(GError) error = NULL;
    gboolean started = qc_camera_start(rig->camera, &error);
    g_assert_no_error(error);
    g_assert_true(started);
}

static QcFrame *next_frame(Rig *rig, GError **error)
{
    QcFrame *frame = NULL;
    for (guint tries = 0; qc_camera_poll(rig->camera, &frame, error) && !frame; tries++) {
        g_assert_cmpuint(tries, <, 10000);
        qc_clock_sleep(rig->clock, 2 * QC_MS);
    }
    return frame;
}

static QcImage *next_picture(Rig *rig)
{
    g_autoptr(QcFrame) frame = next_frame(rig, NULL);
    QcImage *picture = qc_frame_develop(frame, NULL);
    g_assert_nonnull(picture);
    return picture;
}

static void test_every_format_gives_full_range_pixels(void)
{
    static const char *const formats[] = { "YUY2", "NV12", "BGRx", "RGB", "RGB ! jpegenc" };
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        g_autofree char *source =
            g_strconcat("videotestsrc is-live=true pattern=solid-color "
                        "foreground-color=0xfff08010 ! video/x-raw," SMALL ",format=",
                        formats[i], NULL);
        g_auto(Rig) rig = rig_of(source);
        start(&rig);
        g_autoptr(QcImage) picture = next_picture(&rig);
        g_assert_cmpuint(picture->width, ==, 322);
        /* 8-bit YUV rounds twice; video levels left as they are would be off by 14 or more. */
        const guint8 *last =
            &picture->pixels[3 * (322 * 239 + 300)]; /* jpegenc pads the last block with noise */
        g_assert_cmpfloat_with_epsilon(last[0], 0xf0, 6);
        g_assert_cmpfloat_with_epsilon(last[1], 0x80, 6);
        g_assert_cmpfloat_with_epsilon(last[2], 0x10, 6);
    }
}

static void test_frame_times_enclose_the_stamp_and_rise(void)
{
    g_auto(Rig) rig = rig_of("videotestsrc is-live=true ! video/x-raw,format=GRAY8," SMALL);
    start(&rig);
    QcCameraInfo info;
    qc_camera_describe(rig.camera, &info);
    g_assert_cmpint(info.frame_period_ns, ==, QC_S / 60);
    g_assert_cmpint(info.exposure, ==, QC_LOCK_UNKNOWN);

    gint64 written_ns = qc_clock_now_ns(rig.clock), last_begin_ns = 0;
    g_assert_cmpint(qc_camera_predict(rig.camera, written_ns).begin_ns, >=, written_ns);
    while (last_begin_ns < written_ns) {
        g_autoptr(QcFrame) frame = next_frame(&rig, NULL);
        g_assert_cmpint(frame->times.begin_ns, >, last_begin_ns);
        g_assert_cmpint(frame->times.end_ns, <=, frame->times.arrival_ns);
        g_assert_cmpint(frame->times.arrival_ns, <=, qc_clock_now_ns(rig.clock));
        /* An exposure, and two frames of latency that a pipeline is assumed to have. */
        g_assert_cmpint(frame->times.end_ns - frame->times.begin_ns, >=, 3 * info.frame_period_ns);
        last_begin_ns = frame->times.begin_ns;
    }
}

/* Plays frame-0 to frame-29, each of the grey 8 times its number; the last ten may be cut short. */
static char *write_film(gboolean damaged)
{
    const char *folder = g_get_user_data_dir();
    g_mkdir_with_parents(folder, 0700);
    for (guint i = 0; i < 30; i++) {
        g_autoptr(QcImage) image = qc_image_new(64, 48, 1);
        memset(image->pixels, 8 * i, 64 * 48);
        g_autoptr(GBytes) jpeg = qc_image_encode_jpeg(image, 95);
        g_autofree char *path = g_strdup_printf("%s/frame-%u.jpg", folder, i);
        gsize size = g_bytes_get_size(jpeg) - (damaged && i >= 20 ? 20 : 0);
        g_assert_true(
            g_file_set_contents_full(path, g_bytes_get_data(jpeg, NULL), size, 0, 0600, NULL));
    }
    return g_strdup_printf("imagesequencesrc location=%s/frame-%%d.jpg framerate=60/1", folder);
}

static void test_camera_reopens_after_its_stream_ends(void)
{
    g_autofree char *source = write_film(FALSE);
    g_auto(Rig) rig = rig_of(source);
    for (guint round = 0; round < 2; round++) {
        g_autoptr(GError) error = NULL;
        start(&rig);
        int last_grey = 8; /* the first frames are never handed on */
        for (QcFrame *frame; (frame = next_frame(&rig, &error)); qc_frame_free(frame)) {
            g_autoptr(QcImage) picture = qc_frame_develop(frame, NULL);
            g_assert_cmpint(picture->pixels[0], >, last_grey);
            last_grey = picture->pixels[0];
        }
        g_assert_cmpint(last_grey, >, 8);
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        g_assert_nonnull(strstr(error->message, "has stopped"));
    }
}

static void test_damaged_jpeg_is_a_camera_error(void)
{
    g_autofree char *source = write_film(TRUE);
    g_auto(Rig) rig = rig_of(source);
    g_autoptr(GError) error = NULL;
    start(&rig);
    while (!error) {
        g_autoptr(QcFrame) frame = next_frame(&rig, NULL);
        g_assert_nonnull(frame);
        G_GNUC_UNUSED g_autoptr(QcImage) picture = qc_frame_develop(frame, &error);
    }
    g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
}

static void test_bad_sources_say_why(void)
{
    g_autofree char *absent = g_build_filename(g_get_user_data_dir(), "video0", NULL);
    const char *const cases[][2] = {
        { absent, "plug the camera in" },
        { "/dev/null", "not a camera" },
        { "nosuchsrc", "nosuchsrc" },
        { "videotestsrc ! ! x", "cannot build" },
        { "audiotestsrc", "camera audiotestsrc" },
        { "videotestsrc ! video/x-raw,format=GRAY8,width=9000,height=16", "8192" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Rig) rig = rig_of(cases[i][0]);
        g_autoptr(GError) error = NULL;
        g_assert_false(qc_camera_start(rig.camera, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
        if (!strstr(error->message, cases[i][1]))
            g_error("%s", error->message);
    }
}

static void test_default_camera_follows_the_bench(void)
{
    g_autoptr(QcCameraSettings) real = read_settings("", FALSE, NULL);
    g_autoptr(QcCameraSettings) simulated = read_settings("", TRUE, NULL);
    g_autoptr(QcCameraSettings) none = read_settings("[camera]\nsource = None\n", TRUE, NULL);
    g_assert_cmpint(real->kind, ==, QC_CAMERA_NONE);
    g_assert_cmpint(simulated->kind, ==, QC_CAMERA_VIRTUAL);
    g_assert_cmpint(none->kind, ==, QC_CAMERA_NONE);
}

static void test_socket_overrides_the_shared_section(void)
{
    g_autoptr(QcCameraSettings) settings = read_settings(
        "[camera]\nsource = /dev/video0\nwidth = 1920\n[socket 2]\nsource = /dev/video2\n", FALSE,
        NULL);
    g_assert_cmpint(settings->kind, ==, QC_CAMERA_DEVICE);
    g_assert_cmpstr(settings->source, ==, "/dev/video2");
    g_assert_cmpuint(settings->width, ==, 1920);
    g_assert_cmpint(settings->focus, ==, -1);
}

static void test_bad_settings_name_their_line(void)
{
    static const char *const lines[] = {
        "source = virtual",
        "source =",
        "width = 3",
        "latency = 40",
        "format = h264",
        "rgb_to_xyz = 1 0 0 0 1 0",
        "rgb_to_xyz = 1 1 1 1 1 1 1 1 1",
        "rgb_to_xyz = nan 0 0 0 1 0 0 0 1",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *text = g_strdup_printf("[camera]\n%s\n", lines[i]);
        g_autoptr(GError) error = NULL;
        g_assert_null(read_settings(text, FALSE, &error));
        g_assert_error(error, QC_ERROR, QC_ERROR_INPUT);
        g_assert_true(g_str_has_prefix(error->message, "station.ini:2: "));
    }
}

int main(int argc, char **argv)
{
    /* Before the folders are isolated, so that the plug-ins are scanned once and not per test. */
    gst_init(NULL, NULL);
    qc_test_init(&argc, &argv);
    g_test_add_func("/camera/every-format-gives-full-range-pixels",
                    test_every_format_gives_full_range_pixels);
    g_test_add_func("/camera/frame-times-enclose-the-stamp-and-rise",
                    test_frame_times_enclose_the_stamp_and_rise);
    g_test_add_func("/camera/camera-reopens-after-its-stream-ends",
                    test_camera_reopens_after_its_stream_ends);
    g_test_add_func("/camera/damaged-jpeg-is-a-camera-error", test_damaged_jpeg_is_a_camera_error);
    g_test_add_func("/camera/bad-sources-say-why", test_bad_sources_say_why);
    g_test_add_func("/camera/default-camera-follows-the-bench",
                    test_default_camera_follows_the_bench);
    g_test_add_func("/camera/socket-overrides-the-shared-section",
                    test_socket_overrides_the_shared_section);
    g_test_add_func("/camera/bad-settings-name-their-line", test_bad_settings_name_their_line);
    return g_test_run();
}
