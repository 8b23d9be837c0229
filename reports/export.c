#include "reports/export.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

#include "common/language.h"
#include "reports/formats/writer.h"
#include "reports/labels/label.h"
#include "reports/pdf/lot_pdf.h"

typedef enum { PDF, XLSX, CSV, JSON, B2MML, B2MML_LOT, CFX, LABEL_PDF, LABEL_ZPL, NCR, END } Format;

const QcExportFormat qc_export_formats[] = {
    [PDF] = { "pdf", ".pdf", N_("PDF report") },
    [XLSX] = { "xlsx", ".xlsx", N_("Excel workbook") },
    [CSV] = { "csv", ".csv", N_("CSV table") },
    [JSON] = { "json", ".json", N_("JSON report") },
    [B2MML] = { "b2mml", ".xml", N_("B2MML test results") },
    [B2MML_LOT] = { "b2mml-lot", "-material.xml", N_("B2MML material lot") },
    [CFX] = { "cfx", "-cfx.json", N_("CFX-format messages") },
    [LABEL_PDF] = { "label-pdf", "-label.pdf", N_("Label (PDF)") },
    [LABEL_ZPL] = { "label-zpl", "-label.zpl", N_("Label (ZPL)") },
    [NCR] = { "ncr", "-ncr.pdf", N_("Nonconformance report") },
    [END] = { NULL },
};

static const QcReportWriter writers[END] = {
    [XLSX] = qc_xlsx_write,   [CSV] = qc_csv_write,         [JSON] = qc_native_json_write,
    [B2MML] = qc_b2mml_write, [B2MML_LOT] = qc_b2mml_write, [CFX] = qc_cfx_write,
};

const QcExportFormat *qc_export_format_find(const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (const QcExportFormat *format = qc_export_formats; format->name; format++) {
        if (g_ascii_strcasecmp(format->name, name) == 0)
            return format;
        g_string_append_printf(known, "%s%s", known->len ? ", " : "", format->name);
    }
    qc_fail(error, QC_ERROR_INPUT, _("unknown format \"%s\": choose from %s"), name, known->str);
    return NULL;
}

char *qc_export_scorecard_name(const char *supplier, const char *suffix)
{
    g_autofree char *name = qc_file_name_part(supplier ? supplier : "all");
    return g_strconcat("scorecard-", name, suffix, NULL);
}

char *qc_export_file_name(const char *lot, const QcExportFormat *format)
{
    g_autofree char *name = qc_file_name_part(lot);
    return g_strconcat("lot-", name, format->suffix, NULL);
}

static gboolean check_not_database(QcDb *db, const char *path, GError **error)
{
    static const char *const suffixes[] = { "", "-wal", "-shm" };
    struct stat target, own;
    if (stat(path, &target) != 0)
        return TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *own_path = g_strconcat(qc_db_path(db), suffixes[i], NULL);
        if (stat(own_path, &own) == 0 && own.st_dev == target.st_dev && own.st_ino == target.st_ino)
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("%s is the database: write the report somewhere else"), path);
    }
    return TRUE;
}

static gboolean write_data(QcDb *db, const QcLot *lot, Format format, const char *path,
                           GCancellable *stop, GError **error)
{
    g_autoptr(QcOutputFile) file = qc_output_file_new(path, error);
    g_auto(QcEnglish) english = qc_english_begin();
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) now =
        qc_stamp_now(lot->closed.station ? lot->closed.station : lot->opened.station, "");
    QcDataReport report = { .db = db,
                            .topic = format == B2MML_LOT ? QC_TOPIC_DISPOSITION : QC_TOPIC_LOT,
                            .id = id,
                            .stamp = now,
                            .lot = lot,
                            .with_results = TRUE };
    return file && writers[format](&report, &(QcSink){ text, file, stop }, error) &&
           qc_output_file_write(file, text->str, text->len, error) &&
           qc_output_file_commit(file, error);
}

static gboolean write_label(const QcLot *lot, guint dots_per_mm, const char *path, GError **error)
{
    g_autoptr(QcLabel) label = qc_label_of_lot(lot);
    return qc_label_save(label, dots_per_mm, path, error);
}

gboolean qc_export_lot(QcDb *db, const char *lot, const char *format, const char *path,
                       const QcExportOptions *options, GError **error)
{
    GCancellable *stop = options->stop;
    const QcExportFormat *found = qc_export_format_find(format, error);
    if (!found || !check_not_database(db, path, error))
        return FALSE;
    g_autoptr(QcTransaction) snapshot = qc_db_begin_read(db, error);
    g_autoptr(QcLot) loaded = snapshot ? qc_db_lot_load(db, lot, error) : NULL;
    if (!loaded)
        return FALSE;
    switch (found - qc_export_formats) {
    case PDF:
        return qc_pdf_write_lot(db, loaded, options->company, path, stop, error);
    case NCR:
        return qc_pdf_write_ncr(db, loaded, options->company, path, stop, error);
    case LABEL_PDF:
        return write_label(loaded, 0, path, error);
    case LABEL_ZPL:
        return write_label(loaded, MAX(options->dots_per_mm, 8), path, error);
    default:
        return write_data(db, loaded, (Format)(found - qc_export_formats), path, stop, error);
    }
}
