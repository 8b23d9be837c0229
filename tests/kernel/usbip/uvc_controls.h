/* The controls of a UVC camera, for uvc_device.c. They start automatic, as a webcam's do. */
#pragma once

#include "common/json_writer.h"
#include "fixtures/camera/camera.h"
#include "tests/kernel/usbip/usbip.h"

enum { UVC_SENSOR_UNIT = 1, UVC_PROCESSING_UNIT, UVC_OUTPUT_UNIT };

typedef struct UvcControls UvcControls;

/* A @stubborn camera accepts manual exposure, and stays automatic. Release with g_free(). */
UvcControls *uvc_controls_new(QcCamera *sensor, gboolean stubborn);
/* The bmControls of that unit's descriptor. */
guint32 uvc_controls_bitmap(guint8 unit);
int uvc_controls_answer(UvcControls *controls, UsbipTransfer *request);
/* The values in force, as an object. */
void uvc_controls_write_json(const UvcControls *controls, QcJson *json);
