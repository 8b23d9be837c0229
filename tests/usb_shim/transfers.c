/* FTDI's vendor requests and bulk packets, on top of the virtual bench's links. */
#include "tests/usb_shim/devices.h"

#include <string.h>

enum {
    RESET = 0x00,
    MODEM_CONTROL,
    FLOW_CONTROL,
    BAUD_RATE,
    LINE_FORMAT,
    MODEM_STATUS,
    EVENT_CHARACTER,
    ERROR_CHARACTER,
    SET_LATENCY = 0x09,
    GET_LATENCY,
    SET_BITMODE,
    READ_PINS,
};
enum { RESET_ALL, DROP_COMMANDS, DROP_REPLIES };

#define NO_TIMEOUT_MS 60000
static const guint8 modem_status[2] = { 0x32, 0x60 };

static int failure(QcLink *link)
{
    return qc_sim_link_is_gone(link) ? LIBUSB_ERROR_NO_DEVICE : LIBUSB_ERROR_TIMEOUT;
}

static int give(unsigned char *data, guint room, const void *bytes, guint count)
{
    memcpy(data, bytes, MIN(room, count));
    return (int)MIN(room, count);
}

static int give_string(libusb_device_handle *handle, guint8 index, unsigned char *data, guint room)
{
    if (index == 0)
        return give(data, room, "\x04\x03\x09\x04", 4);
    unsigned char ascii[64], descriptor[2 + 2 * sizeof ascii] = { 0, LIBUSB_DT_STRING };
    int length = libusb_get_string_descriptor_ascii(handle, index, ascii, sizeof ascii);
    if (length < 0)
        return length;
    for (int i = 0; i < length; i++)
        descriptor[2 + 2 * i] = ascii[i];
    descriptor[0] = 2 + 2 * length;
    return give(data, room, descriptor, descriptor[0]);
}

static int vendor_request(QcLink *link, guint8 *latency_ms, guint8 request, guint16 value,
                          unsigned char *data, guint room)
{
    guint8 pins;
    if (request == SET_BITMODE)
        return link->ops->set_bitmode(link, value >> 8, NULL) ? 0 : failure(link);
    if (request == READ_PINS)
        return link->ops->read_pins(link, &pins, NULL) ? give(data, room, &pins, 1) : failure(link);
    if (!qc_sim_link_control(link, request == RESET && value != DROP_REPLIES,
                             request == RESET && value != DROP_COMMANDS, NULL))
        return failure(link);
    switch (request) {
    case MODEM_STATUS:
        return give(data, room, modem_status, sizeof modem_status);
    case GET_LATENCY:
        return give(data, room, latency_ms, 1);
    case SET_LATENCY:
        *latency_ms = MAX(value & 0xFF, 1);
        return 0;
    default:
        return request <= ERROR_CHARACTER ? 0 : LIBUSB_ERROR_PIPE;
    }
}

int libusb_control_transfer(libusb_device_handle *handle, uint8_t type, uint8_t request,
                            uint16_t value, uint16_t index, unsigned char *data, uint16_t length,
                            unsigned int timeout_ms)
{
    if (!(type & LIBUSB_REQUEST_TYPE_VENDOR)) {
        gboolean string =
            request == LIBUSB_REQUEST_GET_DESCRIPTOR && value >> 8 == LIBUSB_DT_STRING;
        return string ? give_string(handle, value, data, length) : LIBUSB_ERROR_PIPE;
    }
    guint channel = MAX(index & 0xFF, 1) - 1;
    QcLink *link = shim_link(handle->device, channel);
    if (!link)
        return LIBUSB_ERROR_PIPE;
    qc_sim_link_set_timeout(link, timeout_ms ?: NO_TIMEOUT_MS);
    return vendor_request(link, &handle->device->latency_ms[channel], request, value, data, length);
}

static int read_packets(QcLink *link, guint packet_size, unsigned char *data, guint length,
                        int *actual_length)
{
    const guint header = sizeof modem_status, payload = packet_size - header;
    guint8 bytes[QC_SIM_MAX_FIFO];
    if (length < header)
        return LIBUSB_ERROR_OVERFLOW;
    guint room = length / packet_size * payload + MAX(length % packet_size, header) - header;
    gsize count, done = 0;
    if (!link->ops->read(link, bytes, MIN(room, sizeof bytes), &count, NULL))
        return failure(link);
    do {
        gsize part = MIN(count - done, payload);
        memcpy(data + *actual_length, modem_status, header);
        memcpy(data + *actual_length + header, bytes + done, part);
        *actual_length += (int)(header + part);
        done += part;
    } while (done < count);
    return 0;
}

int libusb_bulk_transfer(libusb_device_handle *handle, unsigned char endpoint, unsigned char *data,
                         int length, int *actual_length, unsigned int timeout_ms)
{
    libusb_device *device = handle->device;
    guint channel = ((endpoint & 0x0F) - 1U) / 2;
    QcLink *link = shim_link(device, channel);
    *actual_length = 0;
    if (!link)
        return LIBUSB_ERROR_NO_DEVICE;
    qc_sim_link_set_timeout(link, timeout_ms ?: NO_TIMEOUT_MS);
    qc_sim_link_set_latency(link, device->latency_ms[channel]);
    if (endpoint & LIBUSB_ENDPOINT_IN)
        return read_packets(link, shim_packet_size(device), data, length, actual_length);
    if (!link->ops->write(link, data, length, NULL))
        return failure(link);
    *actual_length = length;
    return 0;
}

/* Neither the product nor pyftdi makes asynchronous transfers, so they are refused. */

struct libusb_transfer *libusb_alloc_transfer(int iso_packets)
{
    return NULL;
}

void libusb_free_transfer(struct libusb_transfer *transfer)
{
}

int libusb_submit_transfer(struct libusb_transfer *transfer)
{
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

int libusb_cancel_transfer(struct libusb_transfer *transfer)
{
    return LIBUSB_ERROR_NOT_FOUND;
}

int libusb_handle_events_timeout(libusb_context *ctx, struct timeval *tv)
{
    return LIBUSB_ERROR_NOT_SUPPORTED;
}

int libusb_handle_events_timeout_completed(libusb_context *ctx, struct timeval *tv, int *completed)
{
    return LIBUSB_ERROR_NOT_SUPPORTED;
}
