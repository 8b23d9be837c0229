/* The V4L2 controls, against a model of a UVC camera that stands in for ioctl(). */
#include "fixtures/camera/camera_controls.h"

#include <errno.h>
#include <linux/videodev2.h>
#include <stdarg.h>
#include <sys/ioctl.h>

typedef struct {
    guint32 id;
    int minimum, maximum, value;
    gboolean stubborn; /* accepts a value and keeps its own */
} Control;

enum { EXPOSURE_AUTO, EXPOSURE, GAIN, FOCUS_AUTO, FOCUS, WHITE_AUTO, PRIORITY, CONTROL_COUNT };
static Control device[CONTROL_COUNT];
static gboolean unplugged;

static void plug_in(void)
{
    const Control fresh[] = {
        { V4L2_CID_EXPOSURE_AUTO, 0, 3, V4L2_EXPOSURE_APERTURE_PRIORITY },
        { V4L2_CID_EXPOSURE_ABSOLUTE, 3, 2047, 250 },
        { V4L2_CID_GAIN, 16, 216, 64 },
        { V4L2_CID_FOCUS_AUTO, 0, 1, 1 },
        { V4L2_CID_FOCUS_ABSOLUTE, 0, 250, 0 },
        { V4L2_CID_AUTO_WHITE_BALANCE, 0, 1, 1 },
        { V4L2_CID_EXPOSURE_AUTO_PRIORITY, 0, 1, 1 },
    };
    memcpy(device, fresh, sizeof device);
    unplugged = FALSE;
}

static int refuse(int cause)
{
    errno = cause;
    return -1;
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (unplugged || request == VIDIOC_QUERYCAP)
        return unplugged ? refuse(ENODEV) : 0;
    if (request != VIDIOC_QUERYCTRL && request != VIDIOC_G_CTRL && request != VIDIOC_S_CTRL)
        return refuse(ENOTTY);
    Control *control = device;
    while (control->id != *(guint32 *)argument) {
        if (++control == device + CONTROL_COUNT)
            return refuse(EINVAL);
    }
    struct v4l2_queryctrl *range = argument;
    struct v4l2_control *access = argument;
    if (request == VIDIOC_QUERYCTRL) {
        range->minimum = control->minimum;
        range->maximum = control->maximum;
    } else if (request == VIDIOC_G_CTRL) {
        access->value = control->value;
    } else if ((control == &device[EXPOSURE] &&
                device[EXPOSURE_AUTO].value != V4L2_EXPOSURE_MANUAL) ||
               (control == &device[FOCUS] && device[FOCUS_AUTO].value)) {
        return refuse(EACCES);
    } else if (!control->stubborn) {
        control->value = CLAMP(access->value, control->minimum, control->maximum);
    }
    return 0;
}

static QcCameraControls *open_device(QcCameraInfo *info)
{
    *info = (QcCameraInfo){ .name = "uvc", .frame_period_ns = QC_S / 30 };
    QcCameraControls *controls = qc_camera_controls_open_v4l2("/dev/null", 120, info, NULL);
    g_assert_nonnull(controls);
    return controls;
}

static void test_every_automatism_is_switched_off(void)
{
    QcCameraInfo info;
    plug_in();
    g_autoptr(QcCameraControls) controls = open_device(&info);
    g_assert_true(qc_camera_check_locks(&info, NULL));
    g_assert_cmpint(info.gain, ==, QC_LOCK_HELD);
    g_assert_cmpint(device[FOCUS_AUTO].value + device[WHITE_AUTO].value + device[PRIORITY].value,
                    ==, 0);
    g_assert_cmpint(device[FOCUS].value, ==, 120);

    QcExposure exposure = { info.most_exposure_ns, 0.25 };
    g_assert_true(qc_camera_controls_expose(controls, &exposure, NULL));
    g_assert_cmpint(device[EXPOSURE].value, ==, 333);
    g_assert_cmpint(exposure.time_ns, ==, 33300 * QC_US);
    g_assert_cmpint(device[GAIN].value, ==, 66);
}

static void test_lock_that_does_not_hold_is_named(void)
{
    QcCameraInfo info;
    g_autoptr(GError) error = NULL;
    plug_in();
    device[FOCUS_AUTO].stubborn = TRUE;
    qc_camera_controls_free(open_device(&info));
    g_assert_false(qc_camera_check_locks(&info, &error));
    g_assert_nonnull(strstr(error->message, "focus"));
}

static void test_fixed_focus_is_no_fault(void)
{
    QcCameraInfo info;
    plug_in();
    device[FOCUS_AUTO].id = device[FOCUS].id = 0;
    qc_camera_controls_free(open_device(&info));
    g_assert_cmpint(info.focus, ==, QC_LOCK_ABSENT);
    g_assert_true(qc_camera_check_locks(&info, NULL));
}

static void test_unplugged_camera_is_an_error(void)
{
    QcCameraInfo info;
    g_autoptr(GError) error = NULL;
    plug_in();
    g_autoptr(QcCameraControls) controls = open_device(&info);
    unplugged = TRUE;
    g_assert_false(qc_camera_controls_expose(controls, &(QcExposure){ QC_MS, 0 }, &error));
    g_assert_error(error, QC_ERROR, QC_ERROR_CAMERA);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/controls/every-automatism-is-switched-off",
                    test_every_automatism_is_switched_off);
    g_test_add_func("/controls/lock-that-does-not-hold-is-named",
                    test_lock_that_does_not_hold_is_named);
    g_test_add_func("/controls/fixed-focus-is-no-fault", test_fixed_focus_is_no_fault);
    g_test_add_func("/controls/unplugged-camera-is-an-error", test_unplugged_camera_is_an_error);
    return g_test_run();
}
