/* Opens the lots of a delivery list, in one transaction. */
#include "common/text.h"
#include "station/import/packing_list_private.h"
#include "station/lots/lots.h"

#include <glib/gi18n.h>

/* Only an id will do: a supplier's file must not name a path for the station to read. */
static gboolean resolve_part(QcPackingEntry *delivery, const char *const *modules, GError **error)
{
    for (const char *const *id = modules; *id; id++) {
        if (g_ascii_strcasecmp(*id, delivery->part) == 0) {
            g_free(delivery->part);
            delivery->part = g_strdup(*id);
            return TRUE;
        }
    }
    const char *nearest = qc_text_nearest(delivery->part, modules);
    if (nearest)
        return qc_fail(error, QC_ERROR_INPUT, _("part \"%s\" has no profile; the nearest is %s"),
                       delivery->part, nearest);
    return qc_fail(error, QC_ERROR_INPUT,
                   _("part \"%s\" has no profile; `oledqc modules` lists those that have"),
                   delivery->part);
}

static gboolean check_stored(const QcLot *lot, const QcPackingEntry *delivery, GError **error)
{
    QcPackingEntry stored = { .part = lot->module,
                              .supplier = lot->supplier,
                              .date = lot->delivered,
                              .quantity = lot->size };
    g_autofree char *difference = qc_packing_difference(&stored, delivery);
    return !difference || qc_fail(error, QC_ERROR_REFUSED, _("lot %s is already stored with %s"),
                                  delivery->lot, difference);
}

/* Reading a profile takes most of a lot's time, and testing waits for the write lock meanwhile. */
static const QcProfile *profile_of(GHashTable *profiles, const char *part, GError **error)
{
    QcProfile *profile = g_hash_table_lookup(profiles, part);
    if (!profile && (profile = qc_profile_load(part, NULL, error)))
        g_hash_table_insert(profiles, g_strdup(part), profile);
    return profile;
}

static gboolean import_one(QcStation *station, QcPackingEntry *delivery, GHashTable *profiles,
                           GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(QcLot) lot = qc_db_lot_load(qc_station_db(station), delivery->lot, &cause);
    if (lot)
        return check_stored(lot, delivery, error);
    if (!g_error_matches(cause, QC_ERROR, QC_ERROR_NOT_FOUND)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    QcLotRequest request = {
        .name = delivery->lot,
        .profile = profile_of(profiles, delivery->part, error),
        .size = delivery->quantity,
        .supplier = delivery->supplier,
        .delivered = delivery->date,
        .may_wait = TRUE, /* the goods are here, even if their inspection is discontinued */
    };
    lot = request.profile ? qc_lot_open(station, &request, error) : NULL;
    delivery->added = lot != NULL;
    return delivery->added;
}

static gboolean import_all(QcStation *station, QcPackingList *list, QcFaults *faults,
                           GError **error)
{
    g_auto(GStrv) modules = qc_profile_list();
    g_autoptr(GHashTable) profiles =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)qc_profile_free);
    for (guint i = 0; i < list->deliveries->len; i++) {
        QcPackingEntry *delivery = list->deliveries->pdata[i];
        g_autoptr(GError) cause = NULL;
        if (resolve_part(delivery, (const char *const *)modules, &cause) &&
            import_one(station, delivery, profiles, &cause)) {
            list->added += delivery->added ? 1 : 0;
        } else if (g_error_matches(cause, QC_ERROR, QC_ERROR_STORAGE)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        } else {
            qc_faults_add(faults, delivery->line, "%s", cause->message);
        }
    }
    return qc_faults_check(faults, list, error);
}

QcPackingList *qc_lots_import(QcStation *station, const char *path, const QcImportOptions *options,
                              GError **error)
{
    if (!qc_station_allows(station, QC_MAY_TEST, error))
        return NULL;
    g_autoptr(GBytes) contents = qc_file_load(path, QC_TABLE_LIMIT_BYTES, error);
    if (!contents)
        return NULL;
    g_autoptr(GArray) faults = qc_faults_new();
    g_autoptr(QcPackingList) list = qc_packing_list_read(path, contents, options, faults, error);
    if (!list)
        return NULL;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    if (!transaction || !import_all(station, list, faults, error))
        return NULL;
    if (!(options && options->dry_run) && !qc_transaction_commit(transaction, error))
        return NULL;
    return g_steal_pointer(&list);
}
