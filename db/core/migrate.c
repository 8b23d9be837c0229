#include "db/core/migrate.h"

#include <glib/gi18n.h>

#include "common/files/resource.h"
#include "db/core/backup.h"
#include "db/core/connection.h"

#define APPLICATION_ID 0x4f4c5143 /* "OLQC" */

static QcDbProgress show_progress;

/* NULL if there is no such version. */
static char *read_script(guint version)
{
    g_autofree char *folder = g_strdup_printf("schema/%u", version);
    g_auto(GStrv) names = qc_resource_list(folder);
    GString *script = g_string_new(NULL);
    for (guint i = 0; names[i]; i++) {
        g_autofree char *name = g_build_filename(folder, names[i], NULL);
        g_autofree char *text = qc_resource_text(name);
        g_string_append(script, text);
    }
    return g_string_free(script, !names[0]);
}

void qc_db_show_migration(QcDbProgress progress)
{
    show_progress = progress;
}

GStrv qc_db_schema_scripts(void)
{
    GPtrArray *scripts = g_ptr_array_new();
    do
        g_ptr_array_add(scripts, read_script(scripts->len + 1));
    while (scripts->pdata[scripts->len - 1]);
    return (GStrv)g_ptr_array_free(scripts, FALSE);
}

gboolean qc_db_read_version(QcDb *db, guint latest, guint *version, GError **error)
{
    g_autoptr(QcStatement) row =
        qc_db_query(db, "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) "
                        "FROM pragma_user_version, pragma_application_id");
    qc_statement_next(row);
    if (!qc_statement_check(row, error))
        return FALSE;
    gint64 found = qc_statement_int(row, 0);
    gboolean empty = found == 0 && qc_statement_int(row, 2) == 0;
    if (!empty && (found < 1 || qc_statement_int(row, 1) != APPLICATION_ID))
        return qc_fail(error, QC_ERROR_INPUT, _("%s is not an oledqc database"), db->path);
    if (found > latest)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("%s was written by a newer oledqc (schema %u; this one knows %u) and was "
                         "left untouched; update the program"),
                       db->path, (guint)found, latest);
    *version = (guint)found;
    return TRUE;
}

static gboolean back_up(QcDb *db, guint version, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%Y%m%dT%H%M%S.%fZ");
    g_autofree char *path = g_strdup_printf("%s.v%u-%s.backup", db->path, version, time);
    if (show_progress)
        show_progress(db->path, 0);
    /* A connection of its own, as @db holds the write lock. */
    g_autoptr(QcDb) source = qc_db_connect(db->path, SQLITE_OPEN_READONLY, error);
    return source && qc_db_write_copy(source, path, show_progress, error);
}

gboolean qc_db_migrate(QcDb *db, const char *const *scripts, QcMigrationStep last_step,
                       GError **error)
{
    guint latest = g_strv_length((char **)scripts);
    guint version = 0;
    /* Read again under the lock: another process may have done the work. */
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    if (!transaction || !qc_db_read_version(db, latest, &version, error))
        return FALSE;
    if (version == latest)
        return TRUE;
    gboolean has_records = version > 0;
    if (has_records && !db->is_copy && !back_up(db, version, error))
        return FALSE;
    for (; version < latest; version++) {
        if (!qc_db_script(db, scripts[version], error)) {
            g_prefix_error(error, "migrating to schema %u: ", version + 1);
            return FALSE;
        }
    }
    g_autofree char *mark = g_strdup_printf("PRAGMA application_id = %d; PRAGMA user_version = %u",
                                            APPLICATION_ID, latest);
    if ((has_records && !last_step(db, error)) || !qc_db_script(db, mark, error) ||
        !qc_transaction_commit(transaction, error))
        return FALSE;
    if (has_records && !db->is_copy && show_progress)
        show_progress(db->path, 1);
    return TRUE;
}
