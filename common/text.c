#include "common/text.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <uchardet.h>

enum {
    SAMPLE_BYTES = 64 * 1024,
    /* With fewer bytes outside ASCII than this, uchardet's statistics are close to chance. */
    ENOUGH_FOR_STATISTICS = 48,
};

static const struct {
    const char *bytes;
    gsize size;
    const char *encoding;
} marks[] = {
    { "\xEF\xBB\xBF", 3, "UTF-8" },    { "\xFF\xFE\0\0", 4, "UTF-32LE" },
    { "\0\0\xFE\xFF", 4, "UTF-32BE" }, { "\xFF\xFE", 2, "UTF-16LE" },
    { "\xFE\xFF", 2, "UTF-16BE" },
};

static const char *marked_encoding(const guint8 *bytes, gsize size)
{
    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++)
        if (size >= marks[i].size && memcmp(bytes, marks[i].bytes, marks[i].size) == 0)
            return marks[i].encoding;
    return NULL;
}

/* Separators, digits and line ends put a zero into one half of their UTF-16 unit. */
static const char *unmarked_utf16(const guint8 *bytes, gsize size)
{
    gsize little = 0, big = 0, units = MIN(size, SAMPLE_BYTES) / 2;
    for (gsize i = 0; i < units; i++) {
        little += bytes[2 * i] != 0 && bytes[2 * i + 1] == 0;
        big += bytes[2 * i] == 0 && bytes[2 * i + 1] != 0;
    }
    if (MAX(little, big) * 8 <= units)
        return NULL;
    return little > big ? "UTF-16LE" : "UTF-16BE";
}

/* Damaged UTF-8 counts too: it must be refused at the damage, not read as something else. */
static gboolean is_mostly_utf8(const guint8 *bytes, gsize size)
{
    gsize sound = 0, broken = 0;
    for (gsize i = 0; i < size; i++) {
        if (bytes[i] < 0x80)
            continue;
        if ((gint32)g_utf8_get_char_validated((const char *)bytes + i, (gssize)(size - i)) < 0) {
            broken++;
            i += bytes[i] >= 0xE0 && i + 1 < size && (bytes[i + 1] & 0xC0) == 0x80;
        } else {
            sound++;
            i += g_utf8_skip[bytes[i]] - 1;
        }
    }
    return broken == 0 || sound >= 3 * broken;
}

static gboolean decodes_as(const guint8 *bytes, gsize size, const char *encoding)
{
    g_autofree char *utf8 =
        g_convert((const char *)bytes, (gssize)size, "UTF-8", encoding, NULL, NULL, NULL);
    return utf8 != NULL;
}

/* "µA" and the "öß" of "Größe" are valid GBK too. Western text has its high bytes singly or inside
 * a word; Chinese has them in pairs. */
static gboolean looks_chinese(const guint8 *bytes, gsize size)
{
    gsize chinese = 0, western = 0;
    for (gsize i = 0; i < size; i++) {
        gsize start = i;
        while (i < size && bytes[i] >= 0x80)
            i++;
        gsize length = i - start;
        if (length == 0)
            continue;
        gboolean after_letter = start > 0 && g_ascii_isalpha(bytes[start - 1]);
        gboolean two_letters =
            length == 2 && after_letter && bytes[start] >= 0xC0 && bytes[start + 1] >= 0xC0;
        if (length == 1 || two_letters || bytes[start] == 0xA0)
            western++;
        else
            chinese += length / 2;
    }
    return chinese > western && decodes_as(bytes, size, "GB18030");
}

/* uchardet's answer, where it names a script that is neither Western nor simplified Chinese. */
static char *other_script(const guint8 *bytes, gsize size)
{
    static const char *const trusted[] = { "BIG5", "SHIFT_JIS",    "EUC-JP", "EUC-KR",
                                           "UHC",  "WINDOWS-1251", "KOI8-R", NULL };
    gsize sample = MIN(size, SAMPLE_BYTES), high = 0;
    for (gsize i = 0; i < sample; i++)
        high += bytes[i] >= 0x80;
    if (high < ENOUGH_FOR_STATISTICS)
        return NULL;
    uchardet_t detector = uchardet_new();
    uchardet_handle_data(detector, (const char *)bytes, sample);
    uchardet_data_end(detector);
    g_autofree char *name = g_ascii_strup(uchardet_get_charset(detector), -1);
    uchardet_delete(detector);
    if (!g_strv_contains(trusted, name) || !decodes_as(bytes, size, name))
        return NULL;
    return g_steal_pointer(&name);
}

static char *guess_legacy(const guint8 *bytes, gsize size)
{
    char *other = other_script(bytes, size);
    if (other)
        return other;
    if (!looks_chinese(bytes, size))
        return g_strdup("Windows-1252");
    return g_strdup(decodes_as(bytes, size, "GBK") ? "GBK" : "GB18030");
}

static void choose_encoding(QcText *text, const guint8 *bytes, gsize size, const char *override)
{
    /* A byte-order mark is proof, so it outranks an override meant for other files. */
    const char *known = marked_encoding(bytes, size);
    if (!known && override && g_ascii_strcasecmp(override, "UTF-16") != 0)
        known = override;
    if (!known)
        known = unmarked_utf16(bytes, size);
    if (!known)
        known = override;
    if (!known && is_mostly_utf8(bytes, size))
        known = "UTF-8";
    text->guessed = known == NULL;
    text->encoding = known ? g_strdup(known) : guess_legacy(bytes, size);
}

static guint line_at(const char *text, gsize offset)
{
    guint line = 1;
    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'));
    return line;
}

static char *convert(const char *name, const char *bytes, gsize size, const char *encoding,
                     gsize *length, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gsize read = 0;
    g_autofree char *utf8 =
        g_convert(bytes, (gssize)size, "UTF-8", encoding, &read, length, &cause);
    if (!*encoding || g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)) {
        qc_fail(error, QC_ERROR_INPUT,
                _("%s: unknown encoding \"%s\"; try UTF-8, UTF-16, Windows-1252 or GBK"), name,
                encoding);
        return NULL;
    }
    if (utf8 && read == size)
        return g_steal_pointer(&utf8);
    gsize good_size = 0;
    g_autofree char *good =
        g_convert(bytes, (gssize)read, "UTF-8", encoding, NULL, &good_size, NULL);
    qc_fail(error, QC_ERROR_INPUT,
            _("%s:%u: this is not valid %s text; save the file as UTF-8, or name its encoding"),
            name, good ? line_at(good, good_size) : 1, encoding);
    return NULL;
}

/* In place: drops the byte-order mark and DOS's end-of-file mark, and makes every line end LF. */
static void tidy(char *text)
{
    const char *from = text;
    while (g_str_has_prefix(from, "\xEF\xBB\xBF"))
        from += 3;
    for (; *from && !(from[0] == '\x1A' && !from[1]); from++) {
        if (from[0] != '\r')
            *text++ = *from;
        else if (from[1] != '\n' && !(from[1] == '\r' && from[2] == '\n'))
            *text++ = '\n';
    }
    *text = '\0';
}

QcText *qc_text_decode(const char *name, const guint8 *bytes, gsize size, const char *encoding,
                       GError **error)
{
    g_autoptr(QcText) text = g_new0(QcText, 1);
    gsize length = 0;
    const char *end = NULL;
    choose_encoding(text, bytes, size, encoding);
    text->utf8 =
        convert(name, size ? (const char *)bytes : "", size, text->encoding, &length, error);
    if (!text->utf8)
        return NULL;
    if (!g_utf8_validate_len(text->utf8, length, &end)) {
        qc_fail(error, QC_ERROR_INPUT, _("%s:%u: this is not a text file: it holds binary data"),
                name, line_at(text->utf8, end - text->utf8));
        return NULL;
    }
    tidy(text->utf8);
    return g_steal_pointer(&text);
}

static gboolean read_stream(FILE *file, const char *path, gsize limit_bytes, GByteArray *bytes,
                            GError **error)
{
    struct stat status;
    guint8 block[16384];
    gsize count;
    gboolean too_large = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) &&
                         (guint64)status.st_size > limit_bytes;
    while (!too_large && (count = fread(block, 1, sizeof block, file)) > 0) {
        g_byte_array_append(bytes, block, count);
        too_large = bytes->len > limit_bytes;
    }
    if (ferror(file))
        return qc_fail(error, QC_ERROR_INPUT, "%s: %s", path, g_strerror(errno));
    if (!too_large)
        return TRUE;
    g_autofree char *limit = g_format_size_full(limit_bytes, G_FORMAT_SIZE_IEC_UNITS);
    return qc_fail(error, QC_ERROR_INPUT, _("%s: the file is larger than the limit of %s"), path,
                   limit);
}

GBytes *qc_file_load(const char *path, gsize limit_bytes, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        int cause = errno;
        qc_fail(error, cause == ENOENT ? QC_ERROR_NOT_FOUND : QC_ERROR_INPUT, "%s: %s", path,
                g_strerror(cause));
        return NULL;
    }
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    gboolean complete = read_stream(file, path, limit_bytes, bytes, error);
    fclose(file);
    return complete ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

QcText *qc_text_load(const char *path, gsize limit_bytes, const char *encoding, GError **error)
{
    g_autoptr(GBytes) bytes = qc_file_load(path, limit_bytes, error);
    if (!bytes)
        return NULL;
    return qc_text_decode(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), encoding,
                          error);
}

void qc_text_free(QcText *text)
{
    if (!text)
        return;
    g_free(text->utf8);
    g_free(text->encoding);
    g_free(text);
}
