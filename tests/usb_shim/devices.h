/* The bridges behind the stand-in for libusb. docs/reference/virtual-bench.md lists the variables
 * that set them up. */
#pragma once

#include "fixtures/virtual/bridge/bridge.h"

#include <libusb.h>

#define SHIM_MAX_INTERFACES 4

struct libusb_device {
    QcVirtualBench *bench;
    QcChip chip;
    char *serial; /* empty for none */
    guint8 address;
    gboolean denied, busy, replugs, bus_powered, started;
    /* Opened on first use and kept, as the chip keeps its state between programs. */
    QcLink *links[QC_SIM_CHANNELS];
    guint8 latency_ms[QC_SIM_CHANNELS];
    libusb_device_handle *claimed_by[SHIM_MAX_INTERFACES];
};

struct libusb_device_handle {
    libusb_device *device;
};

/* Guards the fields of every device. */
extern GMutex shim_lock;

/* Those that are plugged in, ended by NULL. Release the list with g_free(). */
libusb_device **shim_list_devices(gsize *count);
/* NULL if the bridge is unplugged or has no MPSSE engine on @channel. */
QcLink *shim_link(libusb_device *device, guint channel);
guint shim_packet_size(const libusb_device *device);
/* Plugs a bridge in again, if it has been unplugged. Nothing may be using its links. */
void shim_replug(libusb_device *device);
/* Seats another unit, described in the words of OLEDQC_SHIM_BRIDGES. */
void shim_seat(libusb_device *device, const char *description);

/* For a test that has loaded the shim itself. The report is valid until the next call. */
const char *oledqc_shim_report(void);
void oledqc_shim_sleep(gint64 duration_ns);
