#include "tests/kernel/usbip/uvc_controls.h"

#include <linux/usb/video.h>

#define EXPOSURE_UNIT_NS (100 * QC_US)
enum { MANUAL = 1, APERTURE_PRIORITY = 8 };
enum { WRONG_STATE = 2, OUT_OF_RANGE = 4, INVALID_CONTROL = 6, INVALID_REQUEST };
enum { EXPOSURE_MODE, EXPOSURE, FOCUS_AUTO, FOCUS, WHITE_AUTO, WHITE, GAIN, CONTRAST, CONTROLS };

#define SENSOR(name) UVC_SENSOR_UNIT, UVC_CT_##name##_CONTROL
#define PROCESSING(name) UVC_PROCESSING_UNIT, UVC_PU_##name##_CONTROL

static const struct {
    const char *name;
    guint8 unit, selector, bit, size;
    guint32 least, most, step, usual, at_first;
} table[CONTROLS] = {
    /* This one's step is the set of its modes. */
    { "exposure_mode", SENSOR(AE_MODE), 1, 1, 1, 8, MANUAL | APERTURE_PRIORITY, 8, 8 },
    { "exposure", SENSOR(EXPOSURE_TIME_ABSOLUTE), 3, 4, 1, 5000, 1, 110, 110 },
    { "focus_auto", SENSOR(FOCUS_AUTO), 17, 1, 0, 1, 1, 1, 1 },
    { "focus", SENSOR(FOCUS_ABSOLUTE), 5, 2, 0, 250, 5, 0, 0 },
    { "white_auto", PROCESSING(WHITE_BALANCE_TEMPERATURE_AUTO), 12, 1, 0, 1, 1, 1, 1 },
    { "white", PROCESSING(WHITE_BALANCE_TEMPERATURE), 6, 2, 2800, 6500, 1, 4600, 4600 },
    { "gain", PROCESSING(GAIN), 9, 2, 0, 255, 1, 0, 0 },
    /* As another program has left it. */
    { "contrast", PROCESSING(CONTRAST), 1, 2, 0, 100, 1, 50, 80 },
};

struct UvcControls {
    QcCamera *sensor;
    gboolean stubborn;
    guint32 values[CONTROLS];
    guint8 last_error;
};

static void expose(UvcControls *controls)
{
    QcExposure exposure = { controls->values[EXPOSURE] * EXPOSURE_UNIT_NS,
                            (double)controls->values[GAIN] / table[GAIN].most };
    if (!qc_camera_expose(controls->sensor, exposure, NULL))
        g_error("the bench's camera refuses an exposure");
}

UvcControls *uvc_controls_new(QcCamera *sensor, gboolean stubborn)
{
    UvcControls *controls = g_new(UvcControls, 1);
    *controls = (UvcControls){ sensor, stubborn };
    for (guint i = 0; i < CONTROLS; i++)
        controls->values[i] = table[i].at_first;
    expose(controls);
    return controls;
}

guint32 uvc_controls_bitmap(guint8 unit)
{
    guint32 bits = 0;
    for (guint i = 0; i < CONTROLS; i++)
        bits |= table[i].unit == unit ? 1U << table[i].bit : 0;
    return bits;
}

/* The host asks for the reason afterwards. */
static int refuse(UvcControls *controls, guint8 reason)
{
    controls->last_error = reason;
    return USBIP_STALL;
}

static gboolean is_automatic(const UvcControls *controls, guint control)
{
    const guint32 *values = controls->values;
    return (control == EXPOSURE && values[EXPOSURE_MODE] != MANUAL) ||
           (control == FOCUS && values[FOCUS_AUTO]) || (control == WHITE && values[WHITE_AUTO]);
}

static int set(UvcControls *controls, guint control, const UsbipTransfer *request)
{
    guint32 value = 0;
    for (guint i = 0; i < MIN(request->length, sizeof value); i++)
        value |= (guint32)request->data[i] << 8 * i;
    if (is_automatic(controls, control))
        return refuse(controls, WRONG_STATE);
    if (value < table[control].least || value > table[control].most ||
        (control != EXPOSURE_MODE && value % table[control].step))
        return refuse(controls, OUT_OF_RANGE);
    if (control != EXPOSURE_MODE || !controls->stubborn)
        controls->values[control] = value;
    expose(controls);
    return (int)request->length;
}

static int give(UsbipTransfer *request, guint32 value)
{
    return usbip_give(request, (guint8[]){ LE32(value) }, sizeof value);
}

int uvc_controls_answer(UvcControls *controls, UsbipTransfer *request)
{
    guint8 unit = request->index >> 8, selector = request->value >> 8;
    if (unit == 0 && selector == UVC_VC_REQUEST_ERROR_CODE_CONTROL)
        return give(request, controls->last_error);
    guint i = 0;
    while (i < CONTROLS && (table[i].unit != unit || table[i].selector != selector))
        i++;
    if (i == CONTROLS)
        return refuse(controls, INVALID_CONTROL);
    switch (request->request) {
    case UVC_SET_CUR:
        return set(controls, i, request);
    case UVC_GET_CUR:
        return give(request, controls->values[i]);
    case UVC_GET_MIN:
        return give(request, table[i].least);
    case UVC_GET_MAX:
        return give(request, table[i].most);
    case UVC_GET_RES:
        return give(request, table[i].step);
    case UVC_GET_DEF:
        return give(request, table[i].usual);
    case UVC_GET_INFO:
        return give(request, UVC_CONTROL_CAP_GET | UVC_CONTROL_CAP_SET);
    default:
        return refuse(controls, INVALID_REQUEST);
    }
}

void uvc_controls_write_json(const UvcControls *controls, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    for (guint i = 0; i < CONTROLS; i++)
        qc_json_int(json, table[i].name, controls->values[i]);
    qc_json_end_object(json);
}
