#include "ui/forms/dialog.h"

#include <glib/gi18n.h>

const char *qc_field(QcFields *fields, const char *id)
{
    const char *value = g_hash_table_lookup(fields, id);
    return value ? value : "";
}

const char *qc_field_or_null(QcFields *fields, const char *id)
{
    const char *value = qc_field(fields, id);
    return *value ? value : NULL;
}

guint qc_field_index(QcFields *fields, const char *id)
{
    g_autofree char *key = g_strconcat(id, "#", NULL);
    return g_ascii_strtoull(qc_field(fields, key), NULL, 10);
}

void qc_field_set(QcFields *fields, const char *id, char *value)
{
    g_hash_table_insert(fields, g_strdup(id), value);
}

gboolean qc_field_count(QcFields *fields, const char *id, guint most, guint *count, GError **error)
{
    guint64 number = 0;
    if (!g_ascii_string_to_unsigned(qc_field(fields, id), 10, 1, most, &number, NULL))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("The quantity must be a whole number from 1 to %d."), (int)most);
    *count = number;
    return TRUE;
}
