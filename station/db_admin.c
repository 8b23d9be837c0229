#include "station/db_admin.h"

#include <glib/gi18n.h>

#include "db/chain/merge.h"
#include "db/core/share.h"
#include "db/lots/shared.h"
#include "station/plant_rules/settle.h"
#include "station/suppliers/lot_switching.h"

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
    g_autoptr(GError) failure = NULL;
    g_autoptr(QcDb) db = qc_db_open_read_only(path, &failure);
    g_autoptr(QcVerification) found = db ? qc_admin_verify(db, &failure) : NULL;
    if (qc_db_error_is_damage(failure))
        return qc_verification_new(failure->message);
    if (failure)
        g_propagate_error(error, g_steal_pointer(&failure));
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
    return qc_db_backup(path, copy, error) ? g_steal_pointer(&copy) : NULL;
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

static QcTransaction *begin_merge(QcDb *db, gint64 *first_entry, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    return transaction && qc_db_merge_begin(db, first_entry, error) ? g_steal_pointer(&transaction)
                                                                    : NULL;
}

/* A plant's lots are settled only once all has come, which one batch of a pull does not bring. */
static gboolean end_merge(QcStation *station, gint64 first_entry, gboolean all_came, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean in_plant = FALSE;
    if (!qc_switching_recount(db, first_entry, error) ||
        !qc_db_plant_member(db, &in_plant, NULL, error))
        return FALSE;
    if (!in_plant)
        return qc_switching_replan(station, error);
    return !all_came || qc_plant_settle(station, error);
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
    gint64 first_entry = 0;
    g_autoptr(QcTransaction) transaction = begin_merge(db, &first_entry, error);
    for (guint i = 0; transaction && paths[i]; i++) {
        if (!qc_db_merge(db, g_array_index(sources, Source, i).db, &added[i], error)) {
            g_prefix_error(error, _("nothing was merged, because of %s: "), paths[i]);
            return FALSE;
        }
    }
    return transaction && end_merge(station, first_entry, TRUE, error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_admin_merge_records(QcStation *station, const GPtrArray *records,
                                const char *const *texts, guint64 *added, GError **error)
{
    QcDb *db = qc_station_db(station);
    gint64 first_entry = 0;
    g_autoptr(QcTransaction) transaction = begin_merge(db, &first_entry, error);
    *added = 0;
    for (guint i = 0; transaction && i < records->len; i++) {
        gboolean is_new = FALSE;
        if (!qc_db_merge_record(db, records->pdata[i], &is_new, error))
            return FALSE;
        *added += is_new;
    }
    for (; transaction && texts && *texts; texts++) {
        if (!qc_db_merge_text(db, *texts, error))
            return FALSE;
    }
    return transaction && qc_db_merge_finish(db, first_entry, error) &&
           end_merge(station, first_entry, FALSE, error) &&
           qc_transaction_commit(transaction, error);
}

GPtrArray *qc_admin_disputed_lots(QcStation *station, GError **error)
{
    return qc_db_disputed_lots(qc_station_db(station), error);
}

char *qc_admin_share_warning(QcStation *station)
{
    g_autofree char *warning = qc_share_warning(qc_db_path(qc_station_db(station)));
    return warning ? g_strdup_printf("%s. %s.", warning, qc_share_remedy()) : NULL;
}

void qc_admin_show_migration(QcDbProgress progress)
{
    qc_db_show_migration(progress);
}
