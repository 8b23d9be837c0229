#include "station/lots/glass_offer.h"

#include "common/text.h"

#include <glib/gi18n.h>

gboolean qc_glass_offer_load(QcDb *db, const char *lot_id, const char *serial,
                             QcStoredRecord **test, GError **error)
{
    g_autoptr(GPtrArray) results = qc_db_results_of_serial(db, serial, lot_id, 0, error);
    *test = NULL;
    if (!results)
        return FALSE;
    for (guint i = results->len; i-- > 0;) {
        const QcStoredRecord *result = results->pdata[i];
        if (result->kind != QC_KIND_TEST || result->void_id)
            continue;
        *test = qc_db_result_load(db, result->record->id, QC_LOAD_ATTACHMENTS, error);
        return *test != NULL;
    }
    return TRUE;
}

gboolean qc_glass_offer_attach(QcDb *db, const char *lot_id, QcRecord *check, GError **error)
{
    g_autoptr(QcStoredRecord) test = NULL;
    if (!qc_glass_offer_load(db, lot_id, check->serial, &test, error))
        return FALSE;
    const QcAttachment *picture =
        test ? qc_record_find_attachment(test->record, QC_GLASS_PICTURE) : NULL;
    if (picture)
        qc_record_attach(check, picture->name, picture->media_type, picture->bytes);
    return TRUE;
}

static gboolean read_choice(const char *choice, guint count, gboolean *chosen, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(choice, -1);
    g_autofree char *text = qc_text_name(valid);
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    gboolean all = g_str_equal(text, "all"), read = *words != NULL;
    for (guint i = 0; i < count; i++)
        chosen[i] = all;
    for (char **word = words; read && !all && *word; word++) {
        guint64 number = 0;
        read = g_ascii_string_to_unsigned(g_strstrip(*word), 10, 1, count, &number, NULL);
        if (read)
            chosen[number - 1] = TRUE;
    }
    return read || qc_fail(error, QC_ERROR_INPUT,
                           _("name the marks by their numbers, from 1 to %u, or say all"), count);
}

gboolean qc_glass_offer_confirm(const QcGlassRecord *glass, const char *choice,
                                GStrvBuilder *findings, GError **error)
{
    if (!glass || glass->marks->len == 0)
        return qc_fail(error, QC_ERROR_NOT_FOUND, _("the camera has found no mark on this unit"));
    g_autofree gboolean *chosen = g_new0(gboolean, glass->marks->len);
    if (!read_choice(choice, glass->marks->len, chosen, error))
        return FALSE;
    for (guint i = 0; i < glass->marks->len; i++) {
        g_autofree char *finding =
            qc_glass_mark_finding(&g_array_index(glass->marks, QcGlassMark, i));
        if (chosen[i])
            g_strv_builder_add(findings, finding);
    }
    return TRUE;
}
