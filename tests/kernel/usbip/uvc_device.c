#include "tests/kernel/usbip/uvc_device.h"

#include "common/image/image_file.h"

#include <linux/usb/ch9.h>
#include <linux/usb/video.h>

#define WIDTH 832
#define NARROW_WIDTH 640
#define HEIGHT 480
#define INTERVAL 333333 /* of 100 ns */
#define CLOCK_HZ 48000000
#define JPEG_QUALITY 85
#define POLL_US 2000
#define PAYLOAD_HEADER 2
#define ENDPOINT (USB_DIR_IN | 1)
#define GUID(a, b, c, d) a, b, c, d, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71

enum { CONTROL_INTERFACE, STREAM_INTERFACE };
enum { RAW = 1, MJPEG };
enum { NARROW = 1, WHOLE };

typedef struct {
    guint8 format, size;
} Mode;

struct UvcDevice {
    UsbipPlug *plug;
    QcCamera *sensor;
    UvcControls *controls;
    gboolean colour;
    Mode probed;

    GMutex lock; /* over the rest */
    Mode committed;
    GByteArray *payload; /* a whole frame; empty between frames */
    guint sent, frames;
};

/* Descriptors */

static guint width_of(guint8 size)
{
    return size == WHOLE ? WIDTH : NARROW_WIDTH;
}

static guint frame_bytes(const UvcDevice *camera, guint8 size)
{
    return width_of(size) * HEIGHT * (camera->colour ? 2 : 1);
}

static void describe_control_interface(GByteArray *all)
{
    guint32 sensor = uvc_controls_bitmap(UVC_SENSOR_UNIT);
    g_autoptr(GByteArray) units = g_byte_array_new();
    USBIP_DESCRIBE(units, USB_DT_CS_INTERFACE, UVC_VC_INPUT_TERMINAL, UVC_SENSOR_UNIT,
                   LE16(UVC_ITT_CAMERA), 0, 0, LE16(0), LE16(0), LE16(0), 3, LE16(sensor),
                   sensor >> 16);
    USBIP_DESCRIBE(units, USB_DT_CS_INTERFACE, UVC_VC_PROCESSING_UNIT, UVC_PROCESSING_UNIT,
                   UVC_SENSOR_UNIT, LE16(0), 2, LE16(uvc_controls_bitmap(UVC_PROCESSING_UNIT)), 0);
    USBIP_DESCRIBE(units, USB_DT_CS_INTERFACE, UVC_VC_OUTPUT_TERMINAL, UVC_OUTPUT_UNIT,
                   LE16(UVC_TT_STREAMING), 0, UVC_PROCESSING_UNIT, 0);
    USBIP_DESCRIBE(all, USB_DT_INTERFACE, CONTROL_INTERFACE, 0, 0, USB_CLASS_VIDEO,
                   UVC_SC_VIDEOCONTROL, 0, 0);
    USBIP_DESCRIBE(all, USB_DT_CS_INTERFACE, UVC_VC_HEADER, LE16(0x0100),
                   LE16(UVC_DT_HEADER_SIZE(1) + units->len), LE32(CLOCK_HZ), 1, STREAM_INTERFACE);
    g_byte_array_append(all, units->data, units->len);
}

static void describe_sizes(const UvcDevice *camera, GByteArray *formats, guint8 subtype)
{
    for (int size = NARROW; size <= WHOLE; size++) {
        guint bytes = frame_bytes(camera, size), bits_a_second = bytes * 8 * 30;
        USBIP_DESCRIBE(formats, USB_DT_CS_INTERFACE, subtype, size, 0, LE16(width_of(size)),
                       LE16(HEIGHT), LE32(bits_a_second), LE32(bits_a_second), LE32(bytes),
                       LE32(INTERVAL), 1, LE32(INTERVAL));
    }
}

static void describe_formats(const UvcDevice *camera, GByteArray *formats)
{
    const char *code = camera->colour ? "YUY2" : "Y800";
    USBIP_DESCRIBE(formats, USB_DT_CS_INTERFACE, UVC_VS_FORMAT_UNCOMPRESSED, RAW, WHOLE,
                   GUID(code[0], code[1], code[2], code[3]), camera->colour ? 16 : 8, NARROW, 0, 0,
                   0, 0);
    describe_sizes(camera, formats, UVC_VS_FRAME_UNCOMPRESSED);
    if (!camera->colour)
        return;
    USBIP_DESCRIBE(formats, USB_DT_CS_INTERFACE, UVC_VS_FORMAT_MJPEG, MJPEG, WHOLE, 0, NARROW, 0, 0,
                   0, 0);
    describe_sizes(camera, formats, UVC_VS_FRAME_MJPEG);
}

static void describe_stream_interface(const UvcDevice *camera, GByteArray *all)
{
    g_autoptr(GByteArray) formats = g_byte_array_new();
    describe_formats(camera, formats);
    USBIP_DESCRIBE(all, USB_DT_INTERFACE, STREAM_INTERFACE, 0, 1, USB_CLASS_VIDEO,
                   UVC_SC_VIDEOSTREAMING, 0, 0);
    USBIP_DESCRIBE(all, USB_DT_CS_INTERFACE, UVC_VS_INPUT_HEADER, camera->colour ? MJPEG : RAW,
                   LE16(UVC_DT_INPUT_HEADER_SIZE(0, 0) + formats->len), ENDPOINT, 0,
                   UVC_OUTPUT_UNIT, 0, 0, 0, 0);
    g_byte_array_append(all, formats->data, formats->len);
    USBIP_DESCRIBE(all, USB_DT_ENDPOINT, ENDPOINT, USB_ENDPOINT_XFER_BULK, LE16(USBIP_PACKET_SIZE),
                   0);
}

/* Frames */

/* The sensor's green. */
static void pack_grey(const guint8 *rgb, guint width, guint8 *out)
{
    for (guint x = 0; x < width; x++)
        out[x] = rgb[3 * x + 1];
}

/* BT.601 at video levels. Each pixel gives the one colour difference that its place carries. */
static void pack_yuyv(const guint8 *rgb, guint width, guint8 *out)
{
    for (guint x = 0; x < width; x++, rgb += 3) {
        int red = rgb[0], green = rgb[1], blue = rgb[2];
        int difference =
            x % 2 ? 112 * red - 94 * green - 18 * blue : 112 * blue - 38 * red - 74 * green;
        *out++ = (66 * red + 129 * green + 25 * blue + (16 << 8) + 128) >> 8;
        *out++ = (difference + (128 << 8) + 128) >> 8;
    }
}

static void append_picture(UvcDevice *camera, const QcImage *picture)
{
    guint width = width_of(camera->committed.size), left = (WIDTH - width) / 2;
    if (camera->committed.format == MJPEG) {
        g_autoptr(QcImage) part = qc_image_new(width, HEIGHT, 3);
        for (gsize y = 0; y < HEIGHT; y++)
            memcpy(part->pixels + y * width * 3, picture->pixels + (y * WIDTH + left) * 3,
                   (gsize)width * 3);
        g_autoptr(GBytes) jpeg = qc_image_encode_jpeg(part, JPEG_QUALITY);
        g_byte_array_append(camera->payload, g_bytes_get_data(jpeg, NULL), g_bytes_get_size(jpeg));
        return;
    }
    guint bytes = frame_bytes(camera, camera->committed.size);
    g_byte_array_set_size(camera->payload, PAYLOAD_HEADER + bytes);
    for (gsize y = 0; y < HEIGHT; y++)
        (camera->colour ? pack_yuyv
                        : pack_grey)(picture->pixels + (y * WIDTH + left) * 3, width,
                                     camera->payload->data + PAYLOAD_HEADER + y * (bytes / HEIGHT));
}

/* A camera keeps no frame that the host was too slow for. */
static QcFrame *newest_frame(QcCamera *sensor)
{
    for (QcFrame *newest = NULL;;) {
        QcFrame *frame = NULL;
        if (!qc_camera_poll(sensor, &frame, NULL) || !frame)
            return newest;
        g_clear_pointer(&newest, qc_frame_free);
        newest = frame;
    }
}

static gboolean take_frame(UvcDevice *camera)
{
    g_autoptr(QcFrame) frame = newest_frame(camera->sensor);
    if (!frame)
        return FALSE;
    g_autoptr(QcImage) picture = qc_frame_develop(frame, NULL);
    g_assert(picture->width == WIDTH && picture->height == HEIGHT && picture->channels == 3);
    guint8 flags = UVC_STREAM_EOH | UVC_STREAM_EOF | (camera->frames++ & UVC_STREAM_FID);
    g_byte_array_append(camera->payload, (guint8[]){ PAYLOAD_HEADER, flags }, PAYLOAD_HEADER);
    append_picture(camera, picture);
    camera->sent = 0;
    return TRUE;
}

/* A short transfer ends the payload. */
static int stream(UvcDevice *camera, UsbipTransfer *transfer)
{
    for (; !g_atomic_int_get(&transfer->cancelled); g_usleep(POLL_US)) {
        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&camera->lock);
        GByteArray *payload = camera->payload;
        if (payload->len == 0 && !take_frame(camera))
            continue;
        int count = usbip_give(transfer, payload->data + camera->sent, payload->len - camera->sent);
        camera->sent += count;
        if ((guint)count < transfer->length)
            g_byte_array_set_size(payload, 0);
        return count;
    }
    return 0;
}

/* Requests */

static int negotiate(UvcDevice *camera, UsbipTransfer *request)
{
    Mode *mode = &camera->probed;
    if (request->request != UVC_SET_CUR) {
        guint bytes = frame_bytes(camera, mode->size);
        struct uvc_streaming_control answer = {
            .bFormatIndex = mode->format,
            .bFrameIndex = mode->size,
            .dwFrameInterval = INTERVAL,
            .dwMaxVideoFrameSize = bytes,
            .dwMaxPayloadTransferSize = bytes + USBIP_PACKET_SIZE,
        };
        return usbip_give(request, &answer, sizeof answer);
    }
    *mode = (Mode){ request->data[2], request->data[3] };
    if (request->value >> 8 == UVC_VS_COMMIT_CONTROL) {
        G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&camera->lock);
        camera->committed = *mode;
        g_byte_array_set_size(camera->payload, 0);
    }
    return (int)request->length;
}

static int transfer_bytes(gpointer data, UsbipTransfer *transfer)
{
    UvcDevice *camera = data;
    if (transfer->endpoint == ENDPOINT)
        return stream(camera, transfer);
    return (transfer->index & 0xFF) == STREAM_INTERFACE
               ? negotiate(camera, transfer)
               : uvc_controls_answer(camera->controls, transfer);
}

UvcDevice *uvc_device_plug(QcCamera *sensor, UvcControls *controls, gboolean colour, guint port)
{
    UvcDevice *camera = g_new(UvcDevice, 1);
    *camera = (UvcDevice){ .sensor = sensor,
                           .controls = controls,
                           .colour = colour,
                           .probed = { RAW, NARROW },
                           .payload = g_byte_array_new() };
    /* The ids are those of Linux's own webcam gadget. */
    UsbipDevice device = { .vendor = 0x1D6B,
                           .product = 0x0102,
                           .strings = { "Virtual", "Camera", "1" },
                           .interfaces = 2,
                           .bus_powered = TRUE,
                           .descriptors = g_byte_array_new(),
                           .transfer = transfer_bytes,
                           .data = camera };
    describe_control_interface(device.descriptors);
    describe_stream_interface(camera, device.descriptors);
    camera->plug = usbip_plug(&device, port);
    return camera;
}

void uvc_device_unplug(UvcDevice *camera)
{
    usbip_unplug(camera->plug);
    g_byte_array_unref(camera->payload);
    g_free(camera);
}
