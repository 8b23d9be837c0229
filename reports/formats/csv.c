/* RFC 4180 in UTF-8, with the byte-order mark that Excel needs to read it as such. */
#include <string.h>

#include "reports/formats/unit_table.h"
#include "reports/formats/writer.h"

typedef struct {
    QcUnitTable *table;
    QcSink *sink;
} Writer;

static void append_text(GString *out, const char *text)
{
    g_autofree char *mended = NULL;
    if (!g_utf8_validate(text, -1, NULL))
        text = mended = g_utf8_make_valid(text, -1);
    char first = text[strspn(text, " \n")];
    gboolean like_formula = first && strchr("=+-@\t\r", first);
    /* A German Excel splits at semicolons. */
    if (!like_formula && !strpbrk(text, ",;\"\t\r\n")) {
        g_string_append(out, text);
        return;
    }
    g_string_append(out, like_formula ? "\"'" : "\"");
    for (const char *quote; (quote = strchr(text, '"')); text = quote + 1) {
        g_string_append_len(out, text, quote + 1 - text);
        g_string_append_c(out, '"');
    }
    g_string_append(out, text);
    g_string_append_c(out, '"');
}

static gboolean write_row(const QcStoredRecord *result, gpointer data, GError **error)
{
    Writer *writer = data;
    GString *out = writer->sink->text;
    const QcExportCell *cells = qc_unit_table_row(writer->table, result);
    guint count = qc_unit_table_titles(writer->table)->len;
    for (guint i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(out, ',');
        if (cells[i].value.type == QC_VALUE_TEXT)
            append_text(out, cells[i].value.text);
        else
            qc_value_append(out, &cells[i].value);
    }
    g_string_append(out, "\r\n");
    return qc_sink_drain(writer->sink, error);
}

gboolean qc_csv_write(const QcDataReport *report, QcSink *sink, GError **error)
{
    g_autoptr(QcUnitTable) table = qc_unit_table_new(report->db, report->lot, QC_ALL_LIMITS, error);
    if (!table)
        return FALSE;
    const GPtrArray *titles = qc_unit_table_titles(table);
    g_string_append_unichar(sink->text, 0xfeff);
    for (guint i = 0; i < titles->len; i++) {
        append_text(sink->text, titles->pdata[i]);
        g_string_append(sink->text, i + 1 < titles->len ? "," : "\r\n");
    }
    return qc_db_lot_each_result(report->db, report->lot, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS,
                                 write_row, &(Writer){ table, sink }, error);
}
