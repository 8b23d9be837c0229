/* The hub's schema. Each folder of db/plant/schema is one version, and never changes once released.
 */
#include <glib/gi18n.h>

#include "common/files/resource.h"
#include "db/plant/hub.h"

#define LATEST 1

gboolean qc_hub_version(QcHub *hub, guint *version, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_auto(QcHubRows) rows = { 0 };
    *version = 0;
    if (!qc_hub_query(hub, "SELECT max(version) FROM oledqc.versions", QC_HUB_VALUES(), &rows,
                      &failure)) {
        if (g_strcmp0(qc_error_cause(failure), QC_HUB_NO_TABLE) == 0)
            return TRUE;
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    *version = (guint)qc_hub_int(&rows, 0, 0);
    return *version <= LATEST ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("the hub was set up by a newer oledqc (schema %u; this one knows %u) and was "
                     "left untouched; update the program"),
                   *version, LATEST);
}

/* CREATE SCHEMA IF NOT EXISTS would need the right to create one even where it exists. */
static char *script_of(guint version)
{
    GString *sql =
        g_string_new("SET LOCAL lock_timeout = 0; DO $$ BEGIN IF to_regnamespace('oledqc') IS NULL "
                     "THEN CREATE SCHEMA oledqc; END IF; END $$;\n");
    g_autofree char *folder = g_strdup_printf("hub/%u", version);
    g_auto(GStrv) names = qc_resource_list(folder);
    for (char **name = names; *name; name++) {
        g_autofree char *path = g_build_path("/", folder, *name, NULL);
        g_autofree char *text = qc_resource_text(path);
        g_string_append(sql, text);
    }
    g_string_append_printf(sql, "INSERT INTO oledqc.versions VALUES (%u)", version);
    return g_string_free(sql, FALSE);
}

/* Of several stations that run one script at once, the others wait for the first and then fail on
 * what it made. So only the version afterwards tells. */
static gboolean migrate(QcHub *hub, guint *version, GError **error)
{
    g_autoptr(GError) failure = NULL;
    guint wanted = *version + 1;
    g_autofree char *sql = script_of(wanted);
    if (qc_hub_query(hub, sql, NULL, NULL, &failure)) {
        *version = wanted;
        return TRUE;
    }
    if (qc_hub_version(hub, version, NULL) && *version >= wanted)
        return TRUE;
    if (g_strcmp0(qc_error_cause(failure), QC_HUB_DENIED) == 0)
        return qc_fail_because(error, QC_ERROR_NETWORK, QC_HUB_DENIED,
                               "the hub lacks its schema, and this role may not make it; run one "
                               "sync as the database's owner");
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

gboolean qc_hub_prepare(QcHub *hub, GError **error)
{
    guint version = 0;
    gboolean sound = qc_hub_version(hub, &version, error);
    while (sound && version < LATEST)
        sound = migrate(hub, &version, error);
    return sound;
}

gboolean qc_hub_rights(QcHub *hub, QcHubRights *rights, GError **error)
{
    g_auto(QcHubRows) rows = { 0 };
    if (!qc_hub_query(
            hub,
            "SELECT bool_and(has_table_privilege(t, 'INSERT') AND has_table_privilege(t, 'SELECT'))"
            " AND has_table_privilege('oledqc.last_contacts', 'SELECT'), "
            "bool_or(has_table_privilege(t, 'UPDATE, DELETE, TRUNCATE')) "
            "FROM unnest('{oledqc.records, oledqc.texts, oledqc.contacts}'::text[]) t",
            QC_HUB_VALUES(), &rows, error))
        return FALSE;
    *rights = (QcHubRights){ qc_hub_int(&rows, 0, 0) != 0, qc_hub_int(&rows, 0, 1) != 0 };
    return TRUE;
}
