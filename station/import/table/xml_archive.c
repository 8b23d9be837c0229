#include "station/import/table/xml_archive.h"

#include <glib/gi18n.h>
#include <gsf/gsf.h>
#include <libxml/parser.h>
#include <string.h>
#include <zlib.h>

enum {
    LIMIT_UNPACKED_MIB = 32,
    LIMIT_MEMBERS = 2000,
    LIMIT_PATH_BYTES = 512,
    LIMIT_DEPTH = 64,
    LIMIT_ATTRIBUTES = 512,
    LIMIT_NAMES = 4096, /* libxml2's table of names slows to a crawl as it fills */
    CHUNK_BYTES = 65536,
    /* A member's entry in the zip directory. */
    ENTRY_SIZE = 46,
    ENTRY_CRC = 16,
    ENTRY_PATH_SIZE = 28,
    ENTRY_OFFSET = 42,
};

struct QcXmlArchive {
    const char *name;
    GsfInfile *zip;
    GHashTable *checksums; /* by member */
    gint64 allowance;      /* bytes that may still be unpacked */
};

struct QcXmlElement {
    const xmlChar **attributes; /* libxml2's five pointers for each */
    int count;
    GPtrArray *copies;
};

typedef struct {
    const QcXmlHandler *handler;
    gpointer data;
    xmlParserCtxt *parser;
    GString *text;
    GPtrArray *copies;
    guint depth;
    gboolean malformed;
    GError *error;
} Reader;

static gboolean fail_damaged(const QcXmlArchive *archive, const char *cause, GError **error)
{
    return qc_fail(error, QC_ERROR_INPUT, _("%s: the workbook is damaged: %s"), archive->name,
                   cause);
}

static gboolean has_local_header(const guint8 *entry, const guint8 *bytes, gsize size)
{
    gsize offset = GSF_LE_GET_GUINT32(entry + ENTRY_OFFSET);
    gboolean zip64 = offset == G_MAXUINT32;
    return zip64 || (offset < size - 4 && memcmp(bytes + offset, "PK\3\4", 4) == 0);
}

static guint count_folders(const char *path)
{
    guint count = 0;
    for (; *path; path++)
        count += *path == '/';
    return count;
}

/* libgsf checks no CRC, does not bound the directory that it builds, and prints warnings at a
 * member whose header is damaged. So the sound members are listed first. */
static gboolean scan_directory(QcXmlArchive *archive, const guint8 *bytes, gsize size,
                               GError **error)
{
    guint members = 0;
    for (gsize i = 0; i + ENTRY_SIZE <= size; i++) {
        const guint8 *entry = bytes + i;
        if (memcmp(entry, "PK\1\2", 4) != 0)
            continue;
        gsize path_size = MIN(GSF_LE_GET_GUINT16(entry + ENTRY_PATH_SIZE), size - i - ENTRY_SIZE);
        g_autofree char *path = g_strndup((const char *)entry + ENTRY_SIZE, path_size);
        if (++members > LIMIT_MEMBERS || count_folders(path) > LIMIT_DEPTH)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s: the workbook is past the limit of %d parts or %d levels"),
                           archive->name, LIMIT_MEMBERS, LIMIT_DEPTH);
        if (path_size <= LIMIT_PATH_BYTES && has_local_header(entry, bytes, size))
            g_hash_table_insert(archive->checksums, g_steal_pointer(&path),
                                GUINT_TO_POINTER(GSF_LE_GET_GUINT32(entry + ENTRY_CRC)));
    }
    return TRUE;
}

QcXmlArchive *qc_xml_archive_open(const char *name, GBytes *contents, GError **error)
{
    gsize size = 0;
    const guint8 *bytes = g_bytes_get_data(contents, &size);
    g_autoptr(QcXmlArchive) archive = g_new0(QcXmlArchive, 1);
    archive->name = name;
    archive->allowance = (gint64)LIMIT_UNPACKED_MIB << 20;
    archive->checksums = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (!scan_directory(archive, bytes, size, error))
        return NULL;
    GsfInput *input = gsf_input_memory_new(bytes, (gsf_off_t)size, FALSE);
    archive->zip = gsf_infile_zip_new(input, NULL);
    g_object_unref(input);
    if (!archive->zip) {
        fail_damaged(archive, _("its directory is missing; the file may have been cut short"),
                     error);
        return NULL;
    }
    return g_steal_pointer(&archive);
}

void qc_xml_archive_free(QcXmlArchive *archive)
{
    if (!archive)
        return;
    g_clear_object(&archive->zip);
    g_hash_table_unref(archive->checksums);
    g_free(archive);
}

static GsfInput *open_part(QcXmlArchive *archive, const char *part)
{
    if (!qc_xml_archive_has(archive, part))
        return NULL;
    g_auto(GStrv) path = g_strsplit(part, "/", -1);
    GsfInput *input = GSF_INPUT(g_object_ref(archive->zip));
    for (guint i = 0; input && path[i]; i++) {
        GsfInput *folder = input;
        input = gsf_infile_child_by_name(GSF_INFILE(folder), path[i]);
        g_object_unref(folder);
    }
    return input;
}

gboolean qc_xml_archive_has(QcXmlArchive *archive, const char *part)
{
    return g_hash_table_contains(archive->checksums, part);
}

static GBytes *unpack(QcXmlArchive *archive, const char *part, GError **error)
{
    g_autoptr(GObject) input = (GObject *)open_part(archive, part);
    gint64 size = input ? gsf_input_size(GSF_INPUT(input)) : 0;
    if (size <= 0) {
        fail_damaged(archive, _("one of its parts is missing"), error);
        return NULL;
    }
    if (size > archive->allowance) {
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: the workbook unpacks to more than the limit of %d MiB"), archive->name,
                LIMIT_UNPACKED_MIB);
        return NULL;
    }
    archive->allowance -= size;
    g_autofree guint8 *bytes = g_malloc0(size);
    if (!gsf_input_read(GSF_INPUT(input), size, bytes) ||
        crc32(0, bytes, size) != GPOINTER_TO_UINT(g_hash_table_lookup(archive->checksums, part))) {
        fail_damaged(archive, _("a part does not match its checksum"), error);
        return NULL;
    }
    return g_bytes_new_take(g_steal_pointer(&bytes), size);
}

const char *qc_xml_attribute(QcXmlElement *element, const char *name)
{
    for (int i = 0; i < element->count; i++) {
        const char *const *fields = (const char *const *)element->attributes + 5 * i;
        if (g_str_equal(fields[0], name)) {
            /* Unless it may expand entities, libxml2 hands over an ampersand still escaped. */
            GString *value = g_string_new_len(fields[3], fields[4] - fields[3]);
            if (value->len <= LIMIT_PATH_BYTES)
                g_string_replace(value, "&#38;", "&", 0);
            g_ptr_array_add(element->copies, value->str);
            return g_string_free(value, FALSE);
        }
    }
    return "";
}

static void stop_malformed(Reader *reader)
{
    reader->malformed = TRUE;
    xmlStopParser(reader->parser);
}

static void on_open(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                    int namespace_count, const xmlChar **namespaces, int count, int defaulted,
                    const xmlChar **attributes)
{
    Reader *reader = data;
    QcXmlElement element = { attributes, count, reader->copies };
    g_string_truncate(reader->text, 0);
    if (++reader->depth > LIMIT_DEPTH)
        stop_malformed(reader);
    else if (reader->handler->open &&
             !reader->handler->open(reader->data, (const char *)name, &element, &reader->error))
        xmlStopParser(reader->parser);
    g_ptr_array_set_size(reader->copies, 0);
}

static void on_close(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
    Reader *reader = data;
    reader->depth--;
    if (!g_utf8_validate(reader->text->str, (gssize)reader->text->len, NULL))
        stop_malformed(reader);
    else if (reader->handler->close && !reader->error &&
             !reader->handler->close(reader->data, (const char *)name, reader->text->str,
                                     &reader->error))
        xmlStopParser(reader->parser);
    g_string_truncate(reader->text, 0);
}

static void on_text(void *data, const xmlChar *text, int size)
{
    g_string_append_len(((Reader *)data)->text, (const char *)text, size);
}

/* No workbook has a DTD, and without one there are no entities to expand or fetch. */
static void on_doctype(void *data, const xmlChar *name, const xmlChar *id, const xmlChar *uri)
{
    stop_malformed(data);
}

/* Keeps libxml2 off standard error; the outcome is read from the parser. */
static void on_error(void *data, const char *format, ...)
{
}

/* libxml2 compares every attribute of an element with every other. */
static gboolean has_crowded_tag(const char *xml, gsize size)
{
    guint signs = 0;
    for (gsize i = 0; i < size && signs <= LIMIT_ATTRIBUTES; i++)
        signs = xml[i] == '<' ? 0 : signs + (xml[i] == '=');
    return signs > LIMIT_ATTRIBUTES;
}

gboolean qc_xml_archive_read(QcXmlArchive *archive, const char *part, const QcXmlHandler *handler,
                             gpointer data, GError **error)
{
    g_autoptr(GBytes) bytes = unpack(archive, part, error);
    if (!bytes)
        return FALSE;
    gsize size = 0;
    const char *xml = g_bytes_get_data(bytes, &size);
    xmlSAXHandler sax = {
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_open,
        .endElementNs = on_close,
        .characters = on_text,
        .cdataBlock = on_text,
        .internalSubset = on_doctype,
        .error = on_error,
    };
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GPtrArray) copies = g_ptr_array_new_with_free_func(g_free);
    Reader reader = { handler, data, .text = text, .copies = copies };
    reader.malformed = has_crowded_tag(xml, size);
    reader.parser = xmlCreatePushParserCtxt(&sax, &reader, NULL, 0, NULL);
    xmlCtxtUseOptions(reader.parser, XML_PARSE_NONET | XML_PARSE_IGNORE_ENC);
    for (gsize at = 0; at < size && !reader.malformed && !reader.error; at += CHUNK_BYTES) {
        int chunk = (int)MIN(CHUNK_BYTES, size - at);
        if (xmlParseChunk(reader.parser, xml + at, chunk, at + chunk == size) != XML_ERR_OK ||
            xmlDictSize(reader.parser->dict) > LIMIT_NAMES)
            reader.malformed = TRUE;
    }
    xmlFreeDoc(reader.parser->myDoc);
    xmlFreeParserCtxt(reader.parser);
    if (reader.error) {
        g_propagate_error(error, reader.error);
        return FALSE;
    }
    return !reader.malformed ||
           fail_damaged(archive, _("a part is not a spreadsheet's XML"), error);
}
