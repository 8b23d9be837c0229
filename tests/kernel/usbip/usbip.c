#include "tests/kernel/usbip/usbip.h"

#include <linux/usb/ch9.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define ATTACH "/sys/devices/platform/vhci_hcd.0/attach"
#define ENDPOINTS 32

enum { SUBMIT = 1, UNLINK, SUBMITTED, UNLINKED };

/* The words are big-endian. */
typedef struct {
    guint32 command, number, device, inward, endpoint;
    guint32 argument; /* flags of a SUBMIT, the victim of an UNLINK, the status of an answer */
    guint32 length, isochronous[3];
    struct usb_ctrlrequest setup;
} Header;
G_STATIC_ASSERT(sizeof(Header) == 48);

typedef struct {
    UsbipTransfer transfer;
    guint32 number;
} Request;

struct UsbipPlug {
    UsbipDevice device;
    int socket;
    GThread *reader;
    GThreadPool *endpoints[ENDPOINTS];
    GMutex lock; /* over the list, and over sending */
    GList *unanswered;
};

int usbip_give(UsbipTransfer *transfer, const void *bytes, gsize count)
{
    count = MIN(count, transfer->length);
    memcpy(transfer->data, bytes, count);
    return (int)count;
}

void usbip_describe(GByteArray *array, const guint8 *bytes, guint8 count)
{
    guint8 length = count + 1;
    g_byte_array_append(g_byte_array_append(array, &length, 1), bytes, count);
}

static void describe_string(GByteArray *answer, const char *text)
{
    guint8 bytes[128] = { USB_DT_STRING };
    for (gsize i = 0; text[i]; i++)
        bytes[1 + 2 * i] = text[i];
    usbip_describe(answer, bytes, 1 + 2 * strlen(text));
}

static int give_descriptor(const UsbipDevice *device, UsbipTransfer *transfer)
{
    g_autoptr(GByteArray) answer = g_byte_array_new();
    guint8 type = transfer->value >> 8, index = transfer->value;
    if (type == USB_DT_DEVICE) {
        USBIP_DESCRIBE(answer, type, LE16(0x0200), 0, 0, 0, 64, LE16(device->vendor),
                       LE16(device->product), LE16(device->release), 1, 2, 3, 1);
    } else if (type == USB_DT_CONFIG) {
        USBIP_DESCRIBE(answer, type, LE16(USB_DT_CONFIG_SIZE + device->descriptors->len),
                       device->interfaces, 1, 0, device->bus_powered ? 0x80 : 0xC0, 50);
        g_byte_array_append(answer, device->descriptors->data, device->descriptors->len);
    } else if (type == USB_DT_STRING && index == 0) {
        USBIP_DESCRIBE(answer, type, LE16(0x0409));
    } else if (type == USB_DT_STRING && index <= G_N_ELEMENTS(device->strings)) {
        describe_string(answer, device->strings[index - 1]);
    }
    return answer->len ? usbip_give(transfer, answer->data, answer->len) : USBIP_STALL;
}

static int carry_out(const UsbipDevice *device, UsbipTransfer *transfer)
{
    if (transfer->endpoint & USB_ENDPOINT_NUMBER_MASK || transfer->type & USB_TYPE_MASK)
        return device->transfer(device->data, transfer);
    switch (transfer->request) {
    case USB_REQ_GET_DESCRIPTOR:
        return give_descriptor(device, transfer);
    case USB_REQ_GET_STATUS:
        return usbip_give(transfer, (guint8[]){ !device->bus_powered, 0 }, 2);
    case USB_REQ_SET_CONFIGURATION:
    case USB_REQ_SET_INTERFACE:
    case USB_REQ_CLEAR_FEATURE:
        return 0;
    default:
        return USBIP_STALL;
    }
}

/* With the lock held. It fails only once unplugged, when nobody waits for it. */
static void answer(UsbipPlug *plug, guint32 command, guint32 number, int result, guint8 *data)
{
    Header header = { .command = g_htonl(command),
                      .number = number,
                      .argument = g_htonl(MIN(result, 0)),
                      .length = g_htonl(MAX(result, 0)) };
    struct iovec parts[] = { { &header, sizeof header }, { data, data ? MAX(result, 0) : 0 } };
    sendmsg(plug->socket, &(struct msghdr){ .msg_iov = parts, .msg_iovlen = 2 }, MSG_NOSIGNAL);
}

static void serve(gpointer item, gpointer data)
{
    UsbipPlug *plug = data;
    g_autofree Request *request = item;
    UsbipTransfer *transfer = &request->transfer;
    g_autofree guint8 *bytes = transfer->data;
    int result = g_atomic_int_get(&transfer->cancelled) ? 0 : carry_out(&plug->device, transfer);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&plug->lock);
    plug->unanswered = g_list_remove(plug->unanswered, request);
    if (!g_atomic_int_get(&transfer->cancelled))
        answer(plug, SUBMITTED, request->number, result,
               transfer->endpoint & USB_DIR_IN ? bytes : NULL);
}

static void submit(UsbipPlug *plug, const Header *header)
{
    guint endpoint = g_ntohl(header->endpoint), length = g_ntohl(header->length);
    Request *request = g_new(Request, 1);
    request->number = header->number;
    request->transfer = (UsbipTransfer){ .endpoint = endpoint | (header->inward ? USB_DIR_IN : 0),
                                         .type = header->setup.bRequestType,
                                         .request = header->setup.bRequest,
                                         .value = GUINT16_FROM_LE(header->setup.wValue),
                                         .index = GUINT16_FROM_LE(header->setup.wIndex),
                                         .data = g_malloc(length + 1),
                                         .length = length };
    if (!header->inward && length > 0)
        request->transfer.cancelled =
            recv(plug->socket, request->transfer.data, length, MSG_WAITALL) != length;
    GThreadPool **pool = &plug->endpoints[2 * endpoint + (endpoint && header->inward)];
    *pool = *pool ?: g_thread_pool_new(serve, plug, 1, TRUE, NULL);
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&plug->lock);
    plug->unanswered = g_list_prepend(plug->unanswered, request);
    g_thread_pool_push(*pool, request, NULL);
}

/* Without an UNLINK's @header, it cancels all. */
static void cancel(UsbipPlug *plug, const Header *header)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&plug->lock);
    int status = 0;
    for (GList *each = plug->unanswered; each; each = each->next) {
        Request *request = each->data;
        if (header && request->number != header->argument)
            continue;
        g_atomic_int_set(&request->transfer.cancelled, TRUE);
        status = -ECONNRESET;
    }
    if (header)
        answer(plug, UNLINKED, header->number, status, NULL);
}

static gpointer read_requests(gpointer data)
{
    UsbipPlug *plug = data;
    Header header;
    while (recv(plug->socket, &header, sizeof header, MSG_WAITALL) == sizeof header) {
        if (g_ntohl(header.command) == SUBMIT)
            submit(plug, &header);
        else
            cancel(plug, &header);
    }
    cancel(plug, NULL);
    return NULL;
}

UsbipPlug *usbip_plug(const UsbipDevice *device, guint port)
{
    int ends[2];
    FILE *attach = fopen(ATTACH, "we");
    if (!attach || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 ||
        fprintf(attach, "%u %d %u %d", port, ends[1], port + 1, USB_SPEED_HIGH) < 0 ||
        fclose(attach) != 0)
        g_error("cannot plug into port %u: %s", port, g_strerror(errno));
    close(ends[1]);
    UsbipPlug *plug = g_new0(UsbipPlug, 1);
    plug->device = *device;
    plug->socket = ends[0];
    plug->reader = g_thread_new("usbip", read_requests, plug);
    return plug;
}

void usbip_unplug(UsbipPlug *plug)
{
    shutdown(plug->socket, SHUT_RDWR);
    g_thread_join(plug->reader);
    for (guint i = 0; i < ENDPOINTS; i++) {
        if (plug->endpoints[i])
            g_thread_pool_free(plug->endpoints[i], FALSE, TRUE);
    }
    close(plug->socket);
    g_byte_array_unref(plug->device.descriptors);
    g_free(plug);
}
