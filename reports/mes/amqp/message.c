#include "reports/mes/amqp/message.h"

#include <proton/message.h>
#include <string.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(pn_message_t, pn_message_free)

static pn_bytes_t bytes_of(const char *text)
{
    return pn_bytes(strlen(text), text);
}

static pn_atom_t atom_of(const char *text)
{
    return text ? (pn_atom_t){ .type = PN_STRING, .u.as_bytes = bytes_of(text) }
                : (pn_atom_t){ .type = PN_NULL };
}

static void put_property(pn_data_t *map, const char *key, const char *value)
{
    pn_data_put_string(map, bytes_of(key));
    pn_data_put_atom(map, atom_of(value));
}

static void set_properties(pn_message_t *message, const QcCfxHeader *header, const char *reply_to)
{
    g_autofree char *subject = g_strconcat(header->source, ".", header->name, NULL);
    g_autofree char *topic = g_strndup(header->name, strrchr(header->name, '.') - header->name);
    pn_message_set_durable(message, true);
    pn_message_set_id(message, atom_of(header->id));
    pn_message_set_address(message, header->target);
    pn_message_set_reply_to(message, reply_to ? reply_to : header->source);
    pn_message_set_correlation_id(message, atom_of(header->request_id));
    pn_message_set_subject(message, subject);
    pn_message_set_content_type(message, "application/json; charset=\"utf-8\"");
    pn_message_set_creation_time(message, header->time_us / 1000);

    pn_data_t *map = pn_message_properties(message);
    pn_data_put_map(map);
    pn_data_enter(map);
    put_property(map, "cfx-topic", topic);
    put_property(map, "cfx-message", header->name);
    put_property(map, "cfx-handle", header->source);
    put_property(map, "cfx-target", header->target);
    pn_data_exit(map);
}

static GBytes *pack(const QcCfxEnvelope *envelope)
{
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, -1);
    gsize room = envelope->size + envelope->size / 100 + 64, read = 0, size = 0;
    g_autofree char *packed = g_malloc(room);
    if (g_converter_convert(G_CONVERTER(gzip), envelope->text, envelope->size, packed, room,
                            G_CONVERTER_INPUT_AT_END, &read, &size, NULL) != G_CONVERTER_FINISHED)
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&packed), size);
}

static void set_body(pn_message_t *message, const QcCfxEnvelope *envelope, gboolean gzip)
{
    g_autoptr(GBytes) packed = gzip ? pack(envelope) : NULL;
    pn_bytes_t body = pn_bytes(envelope->size, envelope->text);
    if (packed) {
        body.start = g_bytes_get_data(packed, &body.size);
        pn_message_set_content_encoding(message, "gzip");
    }
    pn_message_set_inferred(message, true); /* a data section, and not an AMQP value */
    pn_data_put_binary(pn_message_body(message), body);
}

pn_delivery_t *qc_amqp_put(pn_link_t *sender, const QcCfxEnvelope *envelope, gboolean gzip,
                           const char *reply_to)
{
    static gint tags;
    g_autoptr(pn_message_t) message = pn_message();
    set_properties(message, &envelope->header, reply_to);
    set_body(message, envelope, gzip);
    gint tag = g_atomic_int_add(&tags, 1);
    pn_delivery_t *delivery = pn_delivery(sender, pn_dtag((const char *)&tag, sizeof tag));
    if (pn_message_send(message, sender, NULL) < 0)
        g_error("encoding a message: %s", pn_error_text(pn_message_error(message)));
    return delivery;
}

GBytes *qc_amqp_take(pn_delivery_t *delivery, gboolean *gzipped)
{
    g_autoptr(pn_message_t) message = pn_message();
    gsize room = pn_delivery_pending(delivery);
    g_autofree char *encoded = g_malloc(room + 1);
    ssize_t size = pn_link_recv(pn_delivery_link(delivery), encoded, room);
    pn_bytes_t body = { 0 };
    if (size > 0 && pn_message_decode(message, encoded, (size_t)size) == 0) {
        pn_data_t *data = pn_message_body(message);
        pn_data_rewind(data);
        if (pn_data_next(data))
            body = pn_data_get_bytes(data);
    }
    const char *encoding = pn_message_get_content_encoding(message);
    *gzipped = encoding && g_ascii_strcasecmp(encoding, "gzip") == 0;
    return g_bytes_new(body.start, body.size);
}
