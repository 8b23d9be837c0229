#include "reports/pdf/pdf_file.h"

#include "common/files/output_file.h"

#include <cairo-pdf.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#define FLUSH_BYTES 65536

struct QcPdfFile {
    QcOutputFile *output;
    GByteArray *pending; /* cairo writes a few bytes at a time */
    GError *write_error;
    cairo_surface_t *surface;
    cairo_t *cr;
};

static gboolean flush(QcPdfFile *file)
{
    gboolean written =
        !file->write_error && qc_output_file_write(file->output, file->pending->data,
                                                   file->pending->len, &file->write_error);
    g_byte_array_set_size(file->pending, 0);
    return written;
}

static cairo_status_t take_bytes(void *data, const unsigned char *bytes, unsigned int count)
{
    QcPdfFile *file = data;
    g_byte_array_append(file->pending, bytes, count);
    /* A failure is kept for the commit, as cairo would lose its cause. */
    if (file->output && file->pending->len >= FLUSH_BYTES)
        flush(file);
    return CAIRO_STATUS_SUCCESS;
}

/* Cairo 1.16 loses 768 bytes in here whenever it embeds a part of a CJK font. */
static void finish(cairo_surface_t *surface)
{
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
    cairo_surface_finish(surface);
    __lsan_enable();
#else
    cairo_surface_finish(surface);
#endif
}

QcPdfFile *qc_pdf_file_new(const char *path, const char *title, double width, double height,
                           GError **error)
{
    QcOutputFile *output = path ? qc_output_file_new(path, error) : NULL;
    if (path && !output)
        return NULL;
    QcPdfFile *file = g_new0(QcPdfFile, 1);
    file->output = output;
    file->pending = g_byte_array_new();
    file->surface = cairo_pdf_surface_create_for_stream(take_bytes, file, width, height);
    file->cr = cairo_create(file->surface);
    g_autofree char *valid_title = g_utf8_make_valid(title, -1);
    cairo_pdf_surface_set_metadata(file->surface, CAIRO_PDF_METADATA_TITLE, valid_title);
    cairo_pdf_surface_set_metadata(file->surface, CAIRO_PDF_METADATA_CREATOR, "oledqc " QC_VERSION);
    return file;
}

cairo_t *qc_pdf_file_context(const QcPdfFile *file)
{
    return file->cr;
}

gboolean qc_pdf_file_commit(QcPdfFile *file, GError **error)
{
    cairo_status_t status = cairo_status(file->cr);
    finish(file->surface);
    if (status == CAIRO_STATUS_SUCCESS)
        status = cairo_surface_status(file->surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return qc_fail(error, QC_ERROR_STORAGE, "the PDF could not be drawn: %s",
                       cairo_status_to_string(status));
    if (!file->output)
        return TRUE;
    if (!flush(file)) {
        g_propagate_error(error, g_steal_pointer(&file->write_error));
        return FALSE;
    }
    return qc_output_file_commit(file->output, error);
}

GBytes *qc_pdf_file_bytes(const QcPdfFile *file)
{
    return g_bytes_new(file->pending->data, file->pending->len);
}

void qc_pdf_file_free(QcPdfFile *file)
{
    cairo_destroy(file->cr);
    finish(file->surface);
    cairo_surface_destroy(file->surface);
    g_byte_array_unref(file->pending);
    g_clear_error(&file->write_error);
    g_clear_pointer(&file->output, qc_output_file_free);
    g_free(file);
}
