/* A bridge of tests/usb_shim, as a device on the kernel's USB. */
#pragma once

#include "tests/kernel/usbip/usbip.h"
#include "tests/usb_shim/devices.h"

/* The chip starts afresh, in UART mode. */
UsbipPlug *ftdi_device_plug(libusb_device *bridge, guint port);
void ftdi_device_unplug(libusb_device *bridge, UsbipPlug *plug);
