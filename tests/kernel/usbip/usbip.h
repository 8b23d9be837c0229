/* A high-speed USB device for the kernel's vhci_hcd, served in USB/IP over a socket pair. */
#pragma once

#include <errno.h>
#include <glib.h>

#define USBIP_STALL (-EPIPE)
#define USBIP_PACKET_SIZE 512

typedef struct {
    guint8 endpoint;      /* with 0x80 for IN */
    guint8 type, request; /* these four are a control transfer's */
    guint16 value, index;
    guint8 *data;
    guint length;
    gint cancelled; /* atomic: the host no longer waits for it */
} UsbipTransfer;

typedef struct {
    guint16 vendor, product, release;
    const char *strings[3]; /* maker, product, serial */
    guint8 interfaces;
    gboolean bus_powered;
    GByteArray *descriptors; /* all that follows the configuration's own */
    /* Takes all but the standard requests, on one thread for each endpoint. It may block. Returns
     * the bytes moved, or an errno below zero. */
    int (*transfer)(gpointer data, UsbipTransfer *transfer);
    gpointer data;
} UsbipDevice;

typedef struct UsbipPlug UsbipPlug;

/* Takes the descriptors. Ports count from 0. Ends the program if the kernel refuses. */
UsbipPlug *usbip_plug(const UsbipDevice *device, guint port);
/* On return the device's function is no longer running. */
void usbip_unplug(UsbipPlug *plug);

/* Answers an IN transfer with as much as it has room for. */
int usbip_give(UsbipTransfer *transfer, const void *bytes, gsize count);

/* Appends a descriptor, given all its bytes but the length. */
#define USBIP_DESCRIBE(array, ...)                                                                 \
    usbip_describe(array, (const guint8[]){ __VA_ARGS__ }, sizeof((const guint8[]){ __VA_ARGS__ }))
void usbip_describe(GByteArray *array, const guint8 *bytes, guint8 count);
#define LE16(number) (guint8)(number), (guint8)((number) >> 8)
#define LE32(number) LE16(number), LE16((number) >> 16)
