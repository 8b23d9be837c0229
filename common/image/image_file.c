#include "common/image/image_file.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <png.h>
#include <setjmp.h>
#include <stdio.h>
#include <zlib.h>

#include <jpeglib.h>

#include <jerror.h>

/* A progressive file can ask for endless passes over the picture; cameras write about ten. */
#define MAX_JPEG_SCANS 100

/* Both libraries leave by longjmp, so what must outlast that sits in the caller's frame. */
typedef struct {
    struct jpeg_error_mgr jpeg_errors; /* first: libjpeg's callbacks find the rest through it */
    jmp_buf escape;
    FILE *file;
    QcImage *image;
    char problem[JMSG_LENGTH_MAX + 64];
} Decoder;

G_GNUC_NORETURN static void give_up(Decoder *decoder, const char *cause)
{
    g_snprintf(decoder->problem, sizeof decoder->problem,
               "the picture is damaged or cut short (%s)", cause);
    longjmp(decoder->escape, 1);
}

static void check_size(Decoder *decoder, guint width, guint height)
{
    if (MAX(width, height) <= QC_IMAGE_MAX_SIDE && (guint64)width * height <= QC_IMAGE_MAX_PIXELS)
        return;
    g_snprintf(decoder->problem, sizeof decoder->problem,
               "the picture is too large at %u x %u; the limit is %u megapixels and %u on a side",
               width, height, QC_IMAGE_MAX_PIXELS / 1000000, QC_IMAGE_MAX_SIDE);
    longjmp(decoder->escape, 1);
}

static void on_png_error(png_structp png, const char *message)
{
    give_up(png_get_error_ptr(png), message);
}

static void on_png_warning(png_structp png, const char *message)
{
    /* Warnings concern ancillary chunks, which are not used. */
}

static void on_png_read(png_structp png, png_bytep out, size_t count)
{
    Decoder *decoder = png_get_io_ptr(png);
    if (fread(out, 1, count, decoder->file) != count)
        give_up(decoder, "the file ends early");
}

static void read_png(Decoder *decoder, png_structp png, png_infop info)
{
    png_set_read_fn(png, decoder, on_png_read);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, info);
    guint width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    check_size(decoder, width, height);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_background(png, &(png_color_16){ 0 }, PNG_BACKGROUND_GAMMA_SCREEN, 0, 1);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    guint channels = png_get_channels(png, info);
    if (channels != 1 && channels != 3)
        give_up(decoder, "neither grey nor RGB");
    decoder->image = qc_image_new(width, height, channels);
    for (int pass = 0; pass < passes; pass++)
        for (gsize y = 0; y < height; y++)
            png_read_row(png, decoder->image->pixels + y * width * channels, NULL);
    png_read_end(png, NULL);
}

static void decode_png(Decoder *decoder)
{
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_png_error, on_png_warning);
    png_infop info = png_create_info_struct(png);
    if (setjmp(decoder->escape) == 0)
        read_png(decoder, png, info);
    png_destroy_read_struct(&png, &info, NULL);
}

static void on_jpeg_error(j_common_ptr jpeg)
{
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, message);
    give_up((Decoder *)jpeg->err, message);
}

/* After a warning libjpeg makes up the missing part, which must never be judged. But many webcams
 * put filler bytes ahead of their markers, and skipping those loses nothing. */
static void on_jpeg_message(j_common_ptr jpeg, int level)
{
    if (level < 0 && jpeg->err->msg_code != JWRN_EXTRANEOUS_DATA)
        on_jpeg_error(jpeg);
}

static void on_jpeg_progress(j_common_ptr jpeg)
{
    if (((j_decompress_ptr)jpeg)->input_scan_number > MAX_JPEG_SCANS)
        give_up((Decoder *)jpeg->err, "more than " G_STRINGIFY(MAX_JPEG_SCANS) " scans");
}

static void read_jpeg(Decoder *decoder, j_decompress_ptr jpeg, struct jpeg_progress_mgr *progress)
{
    jpeg_create_decompress(jpeg);
    jpeg->progress = progress;
    jpeg_stdio_src(jpeg, decoder->file);
    jpeg_read_header(jpeg, TRUE);
    check_size(decoder, jpeg->image_width, jpeg->image_height);
    jpeg->out_color_space = jpeg->num_components == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_start_decompress(jpeg);
    decoder->image = qc_image_new(jpeg->output_width, jpeg->output_height, jpeg->output_components);
    gsize stride = (gsize)jpeg->output_width * jpeg->output_components;
    while (jpeg->output_scanline < jpeg->output_height) {
        JSAMPROW row = decoder->image->pixels + jpeg->output_scanline * stride;
        jpeg_read_scanlines(jpeg, &row, 1);
    }
    jpeg_finish_decompress(jpeg);
}

static void decode_jpeg(Decoder *decoder)
{
    struct jpeg_decompress_struct jpeg = { .err = jpeg_std_error(&decoder->jpeg_errors) };
    struct jpeg_progress_mgr progress = { .progress_monitor = on_jpeg_progress };
    decoder->jpeg_errors.error_exit = on_jpeg_error;
    decoder->jpeg_errors.emit_message = on_jpeg_message;
    if (setjmp(decoder->escape) == 0)
        read_jpeg(decoder, &jpeg, &progress);
    jpeg_destroy_decompress(&jpeg);
}

/* Closes @file. Reading as it goes keeps the file's bytes from adding to the peak of memory. */
static QcImage *decode(const char *name, FILE *file, GError **error)
{
    if (!file) {
        qc_fail(error, QC_ERROR_INPUT, "%s: %s", name, g_strerror(errno));
        return NULL;
    }
    Decoder decoder = { .file = file };
    guint8 start[8];
    gsize count = fread(start, 1, sizeof start, file);
    rewind(file);
    if (count == 0)
        g_strlcpy(decoder.problem, "the file is empty", sizeof decoder.problem);
    else if (png_sig_cmp(start, 0, count) == 0)
        decode_png(&decoder);
    else if (count >= 2 && start[0] == 0xFF && start[1] == 0xD8)
        decode_jpeg(&decoder);
    else
        g_strlcpy(decoder.problem, "not a PNG or JPEG picture", sizeof decoder.problem);
    fclose(file);
    if (decoder.problem[0] == '\0')
        return decoder.image;
    g_clear_pointer(&decoder.image, qc_image_unref);
    qc_fail(error, QC_ERROR_INPUT, "%s: %s", name, decoder.problem);
    return NULL;
}

QcImage *qc_image_decode(const char *name, GBytes *bytes, GError **error)
{
    gsize size = 0;
    gconstpointer data = g_bytes_get_data(bytes, &size);
    return decode(name, fmemopen((void *)data, size, "rb"), error);
}

static gboolean check_file(const char *path, const char *name, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0) {
        int cause = errno;
        return qc_fail(error, cause == ENOENT ? QC_ERROR_NOT_FOUND : QC_ERROR_INPUT, "%s: %s", name,
                       g_strerror(cause));
    }
    if (!S_ISREG(status.st_mode))
        return qc_fail(error, QC_ERROR_INPUT, "%s: not a regular file", name);
    if (status.st_size > QC_IMAGE_MAX_BYTES)
        return qc_fail(error, QC_ERROR_INPUT, "%s: the file is too large; the limit is %u MiB",
                       name, QC_IMAGE_MAX_BYTES >> 20);
    return TRUE;
}

QcImage *qc_image_load(const char *path, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    return check_file(path, name, error) ? decode(name, fopen(path, "rbe"), error) : NULL;
}

static void on_png_write(png_structp png, png_bytep data, size_t count)
{
    g_byte_array_append(png_get_io_ptr(png), data, count);
}

/* Writing a valid picture to memory fails only for lack of it, which ends the program as it does
 * everywhere in GLib; hence no error handlers in the encoders. */
GBytes *qc_image_encode_png(const QcImage *image)
{
    GByteArray *out = g_byte_array_new();
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, out, on_png_write, NULL);
    png_set_IHDR(png, info, image->width, image->height, 8,
                 image->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* Searching for matches gains next to nothing on camera noise, and takes most of the time. */
    png_set_compression_strategy(png, Z_RLE);
    png_set_filter(png, 0,
                   (gsize)image->width * image->height > 65536 ? PNG_FILTER_UP : PNG_FILTER_NONE);
    png_write_info(png, info);
    for (gsize y = 0; y < image->height; y++)
        png_write_row(png, image->pixels + y * image->width * image->channels);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return g_byte_array_free_to_bytes(out);
}

GBytes *qc_image_encode_jpeg(const QcImage *image, int quality)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = { .err = jpeg_std_error(&errors) };
    unsigned char *data = NULL;
    unsigned long size = 0;
    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &data, &size);
    jpeg.image_width = image->width;
    jpeg.image_height = image->height;
    jpeg.input_components = image->channels;
    jpeg.in_color_space = image->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, quality, TRUE);
    jpeg.restart_in_rows = 1;
    jpeg_start_compress(&jpeg, TRUE);
    for (gsize y = 0; y < image->height; y++) {
        JSAMPROW row = image->pixels + y * image->width * image->channels;
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return g_bytes_new_with_free_func(data, size, free, data);
}
