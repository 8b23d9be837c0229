#include "station/support/support_file.h"

#include "common/text.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <string.h>

#define FORMAT "oledqc-support"
#define VERSION 1
#define MIB ((gsize)1 << 20)
#define MOST_BYTES (1024 * MIB)
#define MOST_HEADER_BYTES (8 * MIB)
/* Calls shrink some twenty times, and pictures hardly at all. */
#define MOST_SHRINKING 200
#define MOST_LINES 2000000

void qc_support_header_begin(QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "format", FORMAT);
    qc_json_int(json, "version", VERSION);
    qc_json_string(json, "software", QC_VERSION);
}

/* NULL if @bytes are damaged, or give more than @most. */
static GString *convert(GConverter *converter, const char *bytes, gsize size, gsize most)
{
    g_autoptr(GString) out = g_string_new(NULL);
    char piece[65536];
    for (GConverterResult result = G_CONVERTER_CONVERTED; result != G_CONVERTER_FINISHED;) {
        gsize taken = 0, given = 0;
        result = g_converter_convert(converter, bytes, size, piece, sizeof piece,
                                     G_CONVERTER_INPUT_AT_END, &taken, &given, NULL);
        if (result == G_CONVERTER_ERROR || out->len + given > most)
            return NULL;
        g_string_append_len(out, piece, (gssize)given);
        bytes += taken;
        size -= taken;
    }
    return g_steal_pointer(&out);
}

gboolean qc_support_file_write(QcOutputFile *file, const char *header, QcRecording *recording,
                               GError **error)
{
    g_autoptr(GString) text = g_string_append_c(g_string_new(header), '\n');
    qc_recording_write(recording, text);
    g_autoptr(GZlibCompressor) gzip = g_zlib_compressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP, 1);
    g_autoptr(GString) packed = convert(G_CONVERTER(gzip), text->str, text->len, G_MAXSIZE);
    return qc_output_file_write(file, packed->str, packed->len, error) &&
           qc_output_file_commit(file, error);
}

static GString *unpack(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size < 2 || memcmp(data, "\x1F\x8B", 2) != 0)
        return g_string_new_len(data, (gssize)size);
    g_autoptr(GZlibDecompressor) gzip = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_GZIP);
    return convert(G_CONVERTER(gzip), data, size, MIN(MOST_BYTES, MIB + size * MOST_SHRINKING));
}

static gboolean has_too_many_lines(const char *text)
{
    guint count = 0;
    while (count <= MOST_LINES && (text = strchr(text, '\n'))) {
        count++;
        text++;
    }
    return count > MOST_LINES;
}

static gboolean read_text(QcSupportFile *file, const char *name, GString *text, GError **error)
{
    if (!text || has_too_many_lines(text->str))
        return qc_fail(error, QC_ERROR_INPUT, _("%s is damaged, cut short or too large"), name);
    gsize length = strcspn(text->str, "\n");
    g_autofree char *line = g_strndup(text->str, MIN(length, MOST_HEADER_BYTES));
    file->header = g_utf8_validate(line, -1, NULL) ? qc_json_parse_object(line) : NULL;
    if (!g_str_equal(qc_json_get_text(file->header, "format", ""), FORMAT) || !text->str[length])
        return qc_fail(error, QC_ERROR_INPUT, _("%s is not a support file"), name);
    if (qc_json_get_number(file->header, "version", 0) != VERSION)
        return qc_fail(error, QC_ERROR_INPUT, _("%s was made by a newer oledqc"), name);
    file->recording = qc_recording_parse(name, 2, text->str + length + 1, error);
    return file->recording != NULL;
}

QcSupportFile *qc_support_file_parse(const char *name, GBytes *bytes, GError **error)
{
    g_autoptr(QcSupportFile) file = g_new0(QcSupportFile, 1);
    g_autoptr(GString) text = unpack(bytes);
    return read_text(file, name, text, error) ? g_steal_pointer(&file) : NULL;
}

QcSupportFile *qc_support_file_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = qc_file_load(path, MOST_BYTES, error);
    return bytes ? qc_support_file_parse(path, bytes, error) : NULL;
}

void qc_support_file_free(QcSupportFile *file)
{
    g_clear_pointer(&file->header, json_object_unref);
    g_clear_pointer(&file->recording, qc_recording_unref);
    g_free(file);
}
