/* Hands a file to the reader that its contents call for. */
#include "station/import/table/table_private.h"

#include <glib/gi18n.h>
#include <string.h>

static gboolean starts_with(GBytes *contents, const char *signature)
{
    gsize size = 0;
    const void *bytes = g_bytes_get_data(contents, &size);
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

static gboolean read_contents(QcWorkbook *book, GBytes *contents, const QcTableOptions *options,
                              GError **error)
{
    static const struct {
        const char *signature, *kind;
    } foreign[] = {
        { "\xD0\xCF\x11\xE0", N_("an old .xls workbook, or one with a password") },
        { "%PDF", N_("a PDF document") },
        { "\x1F\x8B", N_("a gzip archive") },
        { "<?xml", N_("an XML document") },
        { "<html", N_("a web page") },
    };
    if (g_bytes_get_size(contents) > QC_TABLE_LIMIT_BYTES)
        return qc_fail(error, QC_ERROR_INPUT, _("%s: the file is larger than the limit of %d MiB"),
                       book->name, QC_TABLE_LIMIT_BYTES >> 20);
    if (starts_with(contents, "PK\3\4"))
        return qc_xlsx_read(book, contents, options, error);
    for (gsize i = 0; i < G_N_ELEMENTS(foreign); i++)
        if (starts_with(contents, foreign[i].signature))
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s: this is %s; save the table as XLSX or CSV"), book->name,
                           _(foreign[i].kind));
    return qc_csv_read(book, contents, options, error);
}

QcWorkbook *qc_workbook_read(const char *name, GBytes *contents, const QcTableOptions *options,
                             GError **error)
{
    g_autoptr(QcWorkbook) book = qc_workbook_new(name);
    return read_contents(book, contents, options, error) ? g_steal_pointer(&book) : NULL;
}
