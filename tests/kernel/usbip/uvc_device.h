/* The virtual bench's camera as a UVC 1.0 device with one bulk endpoint. Its first mode is the
 * middle of the picture at 640x480, too small for the station; the second is the whole. */
#pragma once

#include "tests/kernel/usbip/uvc_controls.h"

typedef struct UvcDevice UvcDevice;

/* It sends grey, or in @colour YUYV and MJPEG, which cost the emulator far more. Borrows
 * @sensor and @controls. */
UvcDevice *uvc_device_plug(QcCamera *sensor, UvcControls *controls, gboolean colour, guint port);
void uvc_device_unplug(UvcDevice *camera);
