#include "tests/kernel/usbip/ftdi_device.h"

#include <linux/usb/ch9.h>

/* Longer than libftdi1 is told to wait, so that it is the host which gives up. */
#define TIMEOUT_MS (2 * QC_LINK_TIMEOUT_MS)

static int transfer_bytes(gpointer bridge, UsbipTransfer *transfer)
{
    libusb_device_handle handle = { bridge };
    int moved = 0, status;
    if (transfer->endpoint & USB_ENDPOINT_NUMBER_MASK)
        status = libusb_bulk_transfer(&handle, transfer->endpoint, transfer->data,
                                      (int)transfer->length, &moved, TIMEOUT_MS);
    else
        status = moved =
            libusb_control_transfer(&handle, transfer->type, transfer->request, transfer->value,
                                    transfer->index, transfer->data, transfer->length, TIMEOUT_MS);
    return status >= 0 ? moved : status == LIBUSB_ERROR_PIPE ? USBIP_STALL : -EPROTO;
}

static GByteArray *describe_interfaces(const struct libusb_config_descriptor *config)
{
    GByteArray *all = g_byte_array_new();
    for (guint8 i = 0; i < config->bNumInterfaces; i++) {
        const struct libusb_interface_descriptor *setting = config->interface[i].altsetting;
        USBIP_DESCRIBE(all, USB_DT_INTERFACE, i, 0, setting->bNumEndpoints, 0xFF, 0xFF, 0xFF, 2);
        for (guint j = 0; j < setting->bNumEndpoints; j++)
            USBIP_DESCRIBE(all, USB_DT_ENDPOINT, setting->endpoint[j].bEndpointAddress,
                           USB_ENDPOINT_XFER_BULK, LE16(USBIP_PACKET_SIZE), 0);
    }
    return all;
}

UsbipPlug *ftdi_device_plug(libusb_device *bridge, guint port)
{
    shim_replug(bridge);
    struct libusb_device_descriptor chip;
    struct libusb_config_descriptor *config;
    libusb_get_device_descriptor(bridge, &chip);
    libusb_get_config_descriptor(bridge, 0, &config);
    UsbipDevice device = { .vendor = chip.idVendor,
                           .product = chip.idProduct,
                           .release = chip.bcdDevice,
                           .strings = { "FTDI", "RS232-HS", bridge->serial },
                           .interfaces = config->bNumInterfaces,
                           .bus_powered = bridge->bus_powered,
                           .descriptors = describe_interfaces(config),
                           .transfer = transfer_bytes,
                           .data = bridge };
    libusb_free_config_descriptor(config);
    return usbip_plug(&device, port);
}

void ftdi_device_unplug(libusb_device *bridge, UsbipPlug *plug)
{
    QcSimBridge *model = (QcSimBridge *)qc_virtual_bench_usb(bridge->bench);
    qc_sim_bridge_enter(model);
    QcSimMishap mishap = bridge->bus_powered ? QC_SIM_POWER_LOST : QC_SIM_UNPLUG;
    model->world.mishap_ns[mishap] = model->world.violations.now_ns;
    qc_sim_world_update(&model->world);
    qc_sim_bridge_leave(model);
    usbip_unplug(plug);
}
