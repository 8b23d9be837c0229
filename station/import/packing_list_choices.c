/* Remembers which columns a user chose for a supplier's lists. */
#include "common/json_reader.h"
#include "db/chain/documents.h"
#include "station/import/packing_list_private.h"

#define DOCUMENT_KIND "packing_columns"

static void choice_free(gpointer data)
{
    QcColumnChoice *choice = data;
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++)
        g_free(choice->columns[column]);
    g_free(choice->supplier);
    g_free(choice->heading_row);
    g_free(choice);
}

GPtrArray *qc_column_choices_load(QcStation *station, GError **error)
{
    g_autoptr(GPtrArray) documents =
        qc_db_document_list(qc_station_db(station), DOCUMENT_KIND, NULL,
                            qc_station_settings(station)->simulated, error);
    GPtrArray *choices = documents ? g_ptr_array_new_with_free_func(choice_free) : NULL;
    for (guint i = 0; choices && i < documents->len; i++) {
        const QcDocument *document = documents->pdata[i];
        g_autoptr(JsonObject) body = qc_json_parse_object(document->body);
        QcColumnChoice *choice = g_new0(QcColumnChoice, 1);
        choice->supplier = g_strdup(document->subject);
        choice->heading_row = g_strdup(qc_json_get_text(body, "heading_row", NULL));
        for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++)
            choice->columns[column] = g_strdup(qc_json_get_text(body, qc_column_key(column), NULL));
        g_ptr_array_add(choices, choice);
    }
    return choices;
}

gboolean qc_column_choices_save(QcStation *station, const QcListReader *reader, GError **error)
{
    const QcColumnChoice *earlier = reader->layout.remembered;
    const GPtrArray *lots = reader->list->deliveries;
    g_autofree char *heading_row = qc_packing_row_key(reader->list->headings);
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { body };
    gboolean is_new = FALSE;
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "heading_row", heading_row);
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        const char *now = reader->options->columns[column];
        const char *before = earlier ? earlier->columns[column] : NULL;
        is_new |= now && g_strcmp0(now, before) != 0;
        if (now || before)
            qc_json_string(&json, qc_column_key(column), now ? now : before);
    }
    qc_json_end_object(&json);
    return !is_new || lots->len == 0 ||
           qc_station_add_document(station, DOCUMENT_KIND,
                                   ((const QcPackingEntry *)lots->pdata[0])->supplier, body->str,
                                   NULL, error);
}
