#include "station/db_admin.h"

#include <glib/gi18n.h>

#include "db/chain/merge.h"
#include "station/lots/lot_switching.h"

QcVerification *qc_admin_verify(QcDb *db, GError **error)
{
    g_autoptr(QcTransaction) view = qc_db_begin_read(db, error);
    g_autoptr(QcVerification) found = view ? qc_db_verify(db, error) : NULL;
    if (!found || (!found->problem && !qc_switching_audit(db, &found->problem, error)))
        return NULL;
    return g_steal_pointer(&found);
}

QcVerification *qc_admin_verify_file(const char *path, const char *const *heads, GError **error)
{
    g_autoptr(QcDb) db = qc_db_open_read_only(path, error);
    g_autoptr(QcVerification) found = db ? qc_admin_verify(db, error) : NULL;
    for (guint i = 0; found && !found->problem && heads && heads[i]; i++) {
        gboolean holds = FALSE;
        if (!qc_db_holds_hash(db, heads[i], &holds, error))
            return NULL;
        if (!holds)
            found->problem = g_strdup_printf(
                "no record has the hash %s: the chain was cut short or rewritten", heads[i]);
    }
    return g_steal_pointer(&found);
}

char *qc_admin_backup(const char *path, const char *target, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *name = g_date_time_format(now, "oledqc-%Y%m%dT%H%M%SZ.db");
    g_autofree char *copy = g_file_test(target, G_FILE_TEST_IS_DIR)
                                ? g_build_filename(target, name, NULL)
                                : g_strdup(target);
    g_autoptr(QcDb) db = qc_db_open_read_only(path, error);
    return db && qc_db_backup(db, copy, error) ? g_steal_pointer(&copy) : NULL;
}

/* A database, held as it was when it was verified. */
typedef struct {
    QcDb *db;
    QcTransaction *view;
} Source;

static void clear_source(gpointer data)
{
    Source *source = data;
    qc_transaction_free(source->view);
    qc_db_free(source->db);
}

static gboolean open_source(Source *source, const char *path, GError **error)
{
    source->db = qc_db_open_read_only(path, error);
    source->view = source->db ? qc_db_begin_read(source->db, error) : NULL;
    g_autoptr(QcVerification) found = source->view ? qc_db_verify(source->db, error) : NULL;
    return found &&
           (!found->problem ||
            qc_fail(error, QC_ERROR_REFUSED, _("%s fails verification, so nothing was merged: %s"),
                    path, found->problem));
}

gboolean qc_admin_merge(QcStation *station, const char *const *paths, guint64 *added,
                        GError **error)
{
    if (!qc_station_allows(station, QC_MAY_MANAGE, error))
        return FALSE;
    /* Verifying takes long, so it comes before the lock that holds up testing. */
    g_autoptr(GArray) sources = g_array_new(FALSE, TRUE, sizeof(Source));
    g_array_set_clear_func(sources, clear_source);
    g_array_set_size(sources, g_strv_length((char **)paths));
    for (guint i = 0; paths[i]; i++) {
        if (!open_source(&g_array_index(sources, Source, i), paths[i], error))
            return FALSE;
    }
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    for (guint i = 0; transaction && paths[i]; i++) {
        if (!qc_db_merge(db, g_array_index(sources, Source, i).db, &added[i], error)) {
            g_prefix_error(error, _("nothing was merged, because of %s: "), paths[i]);
            return FALSE;
        }
    }
    return transaction && qc_switching_rebuild(station, error) &&
           qc_transaction_commit(transaction, error);
}
