/* `benchsrc`, a GStreamer source that films the first bridge's bench, with the properties of a
 * GenICam camera. The shim is its plug-in: name its folder in GST_PLUGIN_PATH. Real time only. */
#include "fixtures/virtual/camera/camera.h"
#include "tests/usb_shim/devices.h"

#include <gst/base/gstpushsrc.h>

#define GAIN_RANGE_DB 30.1
#define POLL_US 1000

G_DECLARE_FINAL_TYPE(BenchSource, bench_source, BENCH, SOURCE, GstPushSrc)

struct _BenchSource {
    GstPushSrc parent;
    QcCamera *camera;
    QcExposure exposure;
    gint flushing;
};

G_DEFINE_TYPE(BenchSource, bench_source, GST_TYPE_PUSH_SRC)

enum { PROP_EXPOSURE = 1, PROP_GAIN };

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    BenchSource *self = BENCH_SOURCE(object);
    if (id == PROP_EXPOSURE)
        self->exposure.time_ns = g_value_get_double(value) * QC_US;
    else
        self->exposure.gain = g_value_get_double(value) / GAIN_RANGE_DB;
    if (self->camera && !qc_camera_expose(self->camera, self->exposure, NULL))
        g_critical("the bench's camera refuses an exposure");
}

static gboolean start(GstBaseSrc *source)
{
    BenchSource *self = BENCH_SOURCE(source);
    gsize count;
    g_autofree libusb_device **devices = shim_list_devices(&count);
    self->camera = count > 0 ? qc_virtual_bench_camera(devices[0]->bench) : NULL;
    return self->camera != NULL;
}

static gboolean unlock(GstBaseSrc *source)
{
    g_atomic_int_set(&BENCH_SOURCE(source)->flushing, TRUE);
    return TRUE;
}

static gboolean unlock_stop(GstBaseSrc *source)
{
    g_atomic_int_set(&BENCH_SOURCE(source)->flushing, FALSE);
    return TRUE;
}

static void free_picture(gpointer picture)
{
    qc_image_unref(picture);
}

/* Frames are stamped with the end of their exposure. */
static GstFlowReturn create(GstPushSrc *source, GstBuffer **buffer)
{
    BenchSource *self = BENCH_SOURCE(source);
    gint64 base_ns = gst_element_get_base_time(GST_ELEMENT(source));
    while (!g_atomic_int_get(&self->flushing)) {
        g_autoptr(QcFrame) frame = NULL;
        if (!qc_camera_poll(self->camera, &frame, NULL))
            return GST_FLOW_ERROR;
        if (!frame || frame->times.end_ns < base_ns) {
            g_usleep(POLL_US);
            continue;
        }
        QcImage *picture = qc_frame_develop(frame, NULL);
        gsize size = (gsize)picture->width * picture->height * picture->channels;
        *buffer =
            gst_buffer_new_wrapped_full(0, picture->pixels, size, 0, size, picture, free_picture);
        GST_BUFFER_PTS(*buffer) = frame->times.end_ns - base_ns;
        return GST_FLOW_OK;
    }
    return GST_FLOW_FLUSHING;
}

static void bench_source_class_init(BenchSourceClass *class)
{
    GObjectClass *object = G_OBJECT_CLASS(class);
    object->set_property = set_property;
    g_object_class_install_property(
        object, PROP_EXPOSURE,
        g_param_spec_double("exposure", NULL, "Microseconds", 0, 1e6, 0, G_PARAM_WRITABLE));
    g_object_class_install_property(
        object, PROP_GAIN,
        g_param_spec_double("gain", NULL, "Decibels", 0, GAIN_RANGE_DB, 0, G_PARAM_WRITABLE));

    QcVirtualCameraFit fit;
    qc_virtual_camera_choose(NULL, &fit, NULL);
    g_autoptr(GstCaps) caps = gst_caps_new_simple(
        "video/x-raw", "format", G_TYPE_STRING, "RGB", "width", G_TYPE_INT, fit.mode.width,
        "height", G_TYPE_INT, fit.mode.height, "framerate", GST_TYPE_FRACTION, 30, 1, NULL);
    GstElementClass *element = GST_ELEMENT_CLASS(class);
    gst_element_class_add_pad_template(
        element, gst_pad_template_new("src", GST_PAD_SRC, GST_PAD_ALWAYS, caps));
    gst_element_class_set_static_metadata(element, "Virtual bench", "Source/Video",
                                          "Films the virtual bench", "oledqc");
    GST_BASE_SRC_CLASS(class)->start = start;
    GST_BASE_SRC_CLASS(class)->unlock = unlock;
    GST_BASE_SRC_CLASS(class)->unlock_stop = unlock_stop;
    GST_PUSH_SRC_CLASS(class)->create = create;
}

static void bench_source_init(BenchSource *self)
{
    gst_base_src_set_live(GST_BASE_SRC(self), TRUE);
    gst_base_src_set_format(GST_BASE_SRC(self), GST_FORMAT_TIME);
}

static gboolean register_source(GstPlugin *plugin)
{
    return gst_element_register(plugin, "benchsrc", GST_RANK_NONE, bench_source_get_type());
}

#define PACKAGE "oledqc"
GST_PLUGIN_DEFINE(GST_VERSION_MAJOR, GST_VERSION_MINOR, usb_shim, "The virtual bench's camera",
                  register_source, QC_VERSION, "MIT/X11", PACKAGE, PACKAGE)
