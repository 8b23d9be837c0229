#include "ui/forms/dialog.h"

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
