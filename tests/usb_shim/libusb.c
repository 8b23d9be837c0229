/* Enumeration, descriptors and claims. With transfers.c this defines every libusb function that
 * libftdi1 or pyusb uses, so that no handle of ours can reach the real library. */
#include "tests/usb_shim/devices.h"

#include <string.h>

enum { LANGUAGES, MANUFACTURER, PRODUCT, SERIAL };

static const struct {
    guint16 product_id, release;
    guint8 interfaces;
    const char *product;
} chips[] = {
    [QC_CHIP_FT2232D] = { 0x6010, 0x0500, 2, "Dual RS232" },
    [QC_CHIP_FT232H] = { 0x6014, 0x0900, 1, "Single RS232-HS" },
    [QC_CHIP_FT2232H] = { 0x6010, 0x0700, 2, "Dual RS232-HS" },
    [QC_CHIP_FT4232H] = { 0x6011, 0x0800, 4, "Quad RS232-HS" },
};

int libusb_init(libusb_context **ctx)
{
    static char only_context;
    if (ctx)
        *ctx = (libusb_context *)&only_context;
    return 0;
}

void libusb_exit(libusb_context *ctx)
{
}

ssize_t libusb_get_device_list(libusb_context *ctx, libusb_device ***list)
{
    gsize count;
    *list = shim_list_devices(&count);
    return (ssize_t)count;
}

void libusb_free_device_list(libusb_device **list, int unref_devices)
{
    g_free(list);
}

/* Devices last as long as the process. */
libusb_device *libusb_ref_device(libusb_device *device)
{
    return device;
}

void libusb_unref_device(libusb_device *device)
{
}

uint8_t libusb_get_bus_number(libusb_device *device)
{
    return 1;
}

uint8_t libusb_get_device_address(libusb_device *device)
{
    return device->address;
}

int libusb_get_device_descriptor(libusb_device *device, struct libusb_device_descriptor *descriptor)
{
    *descriptor = (struct libusb_device_descriptor){ .bLength = LIBUSB_DT_DEVICE_SIZE,
                                                     .bDescriptorType = LIBUSB_DT_DEVICE,
                                                     .bcdUSB = 0x0200,
                                                     .bMaxPacketSize0 = 64,
                                                     .idVendor = 0x0403,
                                                     .idProduct = chips[device->chip].product_id,
                                                     .bcdDevice = chips[device->chip].release,
                                                     .iManufacturer = MANUFACTURER,
                                                     .iProduct = PRODUCT,
                                                     .iSerialNumber = *device->serial ? SERIAL : 0,
                                                     .bNumConfigurations = 1 };
    return 0;
}

typedef struct {
    struct libusb_config_descriptor config;
    struct libusb_interface interfaces[SHIM_MAX_INTERFACES];
    struct libusb_interface_descriptor settings[SHIM_MAX_INTERFACES];
    struct libusb_endpoint_descriptor endpoints[SHIM_MAX_INTERFACES][2];
} Descriptors;

int libusb_get_config_descriptor(libusb_device *device, uint8_t config_index,
                                 struct libusb_config_descriptor **config)
{
    if (config_index != 0)
        return LIBUSB_ERROR_NOT_FOUND;
    Descriptors *all = g_new0(Descriptors, 1);
    all->config.bNumInterfaces = chips[device->chip].interfaces;
    all->config.bConfigurationValue = 1;
    all->config.bmAttributes = device->bus_powered ? 0x80 : 0xC0;
    all->config.interface = all->interfaces;
    for (guint i = 0; i < all->config.bNumInterfaces; i++) {
        all->interfaces[i] = (struct libusb_interface){ &all->settings[i], 1 };
        all->settings[i].bInterfaceNumber = i;
        all->settings[i].bInterfaceClass = LIBUSB_CLASS_VENDOR_SPEC;
        all->settings[i].bNumEndpoints = 2;
        all->settings[i].endpoint = all->endpoints[i];
        for (guint out = 0; out < 2; out++) {
            all->endpoints[i][out].bEndpointAddress = (out ? 0x02 : 0x81) + 2 * i;
            all->endpoints[i][out].bmAttributes = LIBUSB_TRANSFER_TYPE_BULK;
            all->endpoints[i][out].wMaxPacketSize = shim_packet_size(device);
        }
    }
    *config = &all->config;
    return 0;
}

void libusb_free_config_descriptor(struct libusb_config_descriptor *config)
{
    g_free(config);
}

int libusb_get_string_descriptor_ascii(libusb_device_handle *handle, uint8_t index,
                                       unsigned char *data, int length)
{
    const libusb_device *device = handle->device;
    const char *strings[] = { "", "FTDI", chips[device->chip].product, device->serial };
    if (index == LANGUAGES || length < 1)
        return LIBUSB_ERROR_INVALID_PARAM;
    if (index > SERIAL || !*strings[index])
        return LIBUSB_ERROR_PIPE;
    g_strlcpy((char *)data, strings[index], length);
    return (int)strlen((char *)data);
}

int libusb_open(libusb_device *device, libusb_device_handle **handle)
{
    if (device->denied)
        return LIBUSB_ERROR_ACCESS;
    *handle = g_new(libusb_device_handle, 1);
    (*handle)->device = device;
    return 0;
}

void libusb_close(libusb_device_handle *handle)
{
    for (int interface = 0; handle && interface < SHIM_MAX_INTERFACES; interface++)
        libusb_release_interface(handle, interface);
    g_free(handle);
}

int libusb_claim_interface(libusb_device_handle *handle, int interface)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&shim_lock);
    libusb_device *device = handle->device;
    if (interface < 0 || interface >= chips[device->chip].interfaces)
        return LIBUSB_ERROR_NOT_FOUND;
    if (device->busy || (device->claimed_by[interface] && device->claimed_by[interface] != handle))
        return LIBUSB_ERROR_BUSY;
    device->claimed_by[interface] = handle;
    return 0;
}

int libusb_release_interface(libusb_device_handle *handle, int interface)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&shim_lock);
    if (interface < 0 || interface >= SHIM_MAX_INTERFACES ||
        handle->device->claimed_by[interface] != handle)
        return LIBUSB_ERROR_NOT_FOUND;
    handle->device->claimed_by[interface] = NULL;
    return 0;
}

int libusb_get_configuration(libusb_device_handle *dev, int *config)
{
    *config = 1;
    return 0;
}

int libusb_set_configuration(libusb_device_handle *handle, int configuration)
{
    return configuration == 1 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

/* No kernel driver is ever bound. */

int libusb_kernel_driver_active(libusb_device_handle *handle, int interface)
{
    return 0;
}

int libusb_detach_kernel_driver(libusb_device_handle *handle, int interface)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

int libusb_attach_kernel_driver(libusb_device_handle *handle, int interface)
{
    return 0;
}

int libusb_set_auto_detach_kernel_driver(libusb_device_handle *handle, int enable)
{
    return 0;
}

/* Asked only by pyusb. */

uint8_t libusb_get_port_number(libusb_device *device)
{
    return device->address;
}

int libusb_get_port_numbers(libusb_device *device, uint8_t *port_numbers, int port_numbers_len)
{
    if (port_numbers_len < 1)
        return LIBUSB_ERROR_OVERFLOW;
    port_numbers[0] = device->address;
    return 1;
}

int libusb_get_device_speed(libusb_device *device)
{
    return device->chip == QC_CHIP_FT2232D ? LIBUSB_SPEED_FULL : LIBUSB_SPEED_HIGH;
}

int libusb_set_interface_alt_setting(libusb_device_handle *handle, int interface, int setting)
{
    return setting == 0 ? 0 : LIBUSB_ERROR_NOT_FOUND;
}

/* pyusb refuses a library without these, though pyftdi never gets as far as calling them. */
#define UNSUPPORTED(name, ...)                                                                     \
    int name(__VA_ARGS__)                                                                          \
    {                                                                                              \
        return LIBUSB_ERROR_NOT_SUPPORTED;                                                         \
    }

UNSUPPORTED(libusb_reset_device, libusb_device_handle *handle)
UNSUPPORTED(libusb_clear_halt, libusb_device_handle *handle, unsigned char endpoint)
UNSUPPORTED(libusb_handle_events, libusb_context *ctx)
UNSUPPORTED(libusb_get_max_iso_packet_size, libusb_device *device, unsigned char endpoint)
UNSUPPORTED(libusb_interrupt_transfer, libusb_device_handle *handle, unsigned char endpoint,
            unsigned char *data, int length, int *actual_length, unsigned int timeout_ms)

void libusb_set_debug(libusb_context *ctx, int level)
{
}

libusb_device *libusb_get_parent(libusb_device *device)
{
    return NULL;
}
