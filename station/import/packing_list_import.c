/* Opens the lots of a packing list, in one transaction. */
#include "common/text.h"
#include "station/import/packing_list_private.h"
#include "station/lots/lots.h"
#include "station/receiving/delivery.h"
#include "station/receiving/part_numbers.h"
#include "station/recipes/choice.h"

#include <glib/gi18n.h>
#include <string.h>

/* Reading a profile takes most of a lot's time, and testing waits for the write lock meanwhile. */
static const QcProfile *profile_of(QcStation *station, GHashTable *profiles, const char *part,
                                   GError **error)
{
    const QcProfile *profile = g_hash_table_lookup(profiles, part);
    if (!profile && (profile = qc_recipe_profile(station, part, error)))
        g_hash_table_insert(profiles, g_strdup(part), (gpointer)profile);
    return profile;
}

static void rename_entry(QcPackingEntry *entry, const char *name)
{
    g_free(entry->lot);
    entry->lot = g_strdup(name);
}

/* The stored lot of the same delivery, if it has the same size or may yet be corrected to it. */
static const QcLot *find_stored(const GPtrArray *namesakes, const QcPackingEntry *entry)
{
    QcDelivery delivery = { entry->part, entry->supplier, entry->date,
                            (const char *const *)entry->references };
    const QcLot *found = NULL;
    for (guint i = 0; i < namesakes->len; i++) {
        const QcLot *lot = namesakes->pdata[i];
        QcDelivery stored = qc_delivery_of_lot(lot);
        stored.supplier = *lot->supplier ? lot->supplier : NULL;
        if (!qc_same_delivery(&stored, &delivery))
            continue;
        if (lot->size == entry->quantity)
            return lot;
        if (!found && (lot->state == QC_LOT_OPEN || (lot->delivered && entry->date)))
            found = lot;
    }
    return found;
}

static gboolean import_one(QcStation *station, QcPackingList *list, QcPackingEntry *entry,
                           GHashTable *profiles, GError **error)
{
    g_autoptr(GPtrArray) namesakes = qc_lots_of_code(station, entry->lot, error);
    if (!namesakes)
        return FALSE;
    const QcLot *stored = find_stored(namesakes, entry);
    if (stored) {
        rename_entry(entry, stored->name);
        return stored->size == entry->quantity ||
               qc_fail(error, QC_ERROR_REFUSED,
                       _("lot %s is already stored with quantity %u, not %u: if this is another "
                         "delivery, give its --delivered date or --receipt; if that lot is wrong, "
                         "`oledqc lot correct` mends it"),
                       stored->name, stored->size, entry->quantity);
    }
    g_autofree char *name = qc_lot_free_name(station, entry->lot, error);
    QcLotRequest request = {
        .name = name,
        .code = entry->lot,
        .profile = name ? profile_of(station, profiles, entry->part, error) : NULL,
        .size = entry->quantity,
        .supplier = entry->supplier,
        .delivered = entry->date,
        .may_wait = TRUE, /* the goods are here, even if their inspection is discontinued */
    };
    memcpy(request.references, entry->references, sizeof request.references);
    g_autoptr(QcLot) lot = request.profile ? qc_lot_open(station, &request, error) : NULL;
    if (lot && !g_str_equal(name, entry->lot)) {
        qc_packing_note(list,
                        _("Line %u: %s is also the name of other goods or another delivery, "
                          "so this lot is called %s."),
                        entry->line, entry->lot, name);
        rename_entry(entry, name);
    }
    return entry->added = lot != NULL;
}

/* A stored lot that has no date or receipt fits any delivery of its code. Taken for two, it would
 * leave one of them uninspected. @claims: from a lot's name to the entry that it stands for. */
static gboolean claim_lot(GHashTable *claims, QcPackingEntry *entry, GError **error)
{
    const QcPackingEntry *earlier = g_hash_table_lookup(claims, entry->lot);
    if (earlier)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("this is another delivery than that of line %u, but lot %s fits both; "
                         "give each of the three its date or receipt (`oledqc lot correct`)"),
                       earlier->line, entry->lot);
    g_hash_table_insert(claims, entry->lot, entry);
    return TRUE;
}

static gboolean import_all(QcStation *station, QcPackingList *list, QcFaults *faults,
                           GError **error)
{
    g_autoptr(GHashTable) profiles = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) claims = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < list->deliveries->len; i++) {
        QcPackingEntry *entry = list->deliveries->pdata[i];
        g_autoptr(GError) cause = NULL;
        if (import_one(station, list, entry, profiles, &cause) &&
            claim_lot(claims, entry, &cause)) {
            list->added += entry->added ? 1 : 0;
        } else if (g_error_matches(cause, QC_ERROR, QC_ERROR_STORAGE)) {
            g_propagate_error(error, g_steal_pointer(&cause));
            return FALSE;
        } else {
            qc_faults_add(faults, entry->line, "%s", cause->message);
        }
    }
    return qc_faults_check(faults, list, error);
}

static gboolean remember_parts(QcPartNumbers *parts, const char *const *answers, GError **error)
{
    for (; answers && *answers; answers++) {
        const char *equals = strrchr(*answers, '=');
        g_autofree char *number = g_strndup(*answers, equals ? equals - *answers : 0);
        if (!*g_strstrip(number))
            return qc_fail(error, QC_ERROR_INPUT, _("\"%s\" is not NUMBER=MODULE"), *answers);
        if (!qc_part_numbers_remember(parts, number, equals + 1, error))
            return FALSE;
    }
    return TRUE;
}

static char *find_module(gpointer parts, const char *const *numbers, GError **error)
{
    return qc_part_numbers_find(parts, numbers, error);
}

static gboolean import(QcStation *station, QcPackingList *list, const QcImportOptions *options,
                       gboolean is_preview, GError **error)
{
    if (!qc_station_allows(station, QC_MAY_TEST, error))
        return FALSE;
    g_autoptr(GBytes) contents = qc_file_load(list->name, QC_TABLE_LIMIT_BYTES, error);
    g_autoptr(GPtrArray) choices = contents ? qc_column_choices_load(station, error) : NULL;
    g_autoptr(QcPartNumbers) parts = choices ? qc_part_numbers_load(station, error) : NULL;
    g_autoptr(GArray) faults = qc_faults_new();
    QcListReader reader = { list, faults, options, choices, find_module, parts, is_preview };
    if (!parts || !remember_parts(parts, options->parts, error) ||
        !qc_packing_list_read(&reader, contents, error))
        return FALSE;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    return transaction && import_all(station, list, faults, error) &&
           qc_column_choices_save(station, &reader, error) && qc_part_numbers_save(parts, error) &&
           (options->dry_run || qc_transaction_commit(transaction, error));
}

QcPackingList *qc_lots_import(QcStation *station, const char *path, const QcImportOptions *options,
                              GError **error)
{
    g_autoptr(QcPackingList) list = qc_packing_list_new(path);
    return import(station, list, options ? options : &(QcImportOptions){ 0 }, FALSE, error)
               ? g_steal_pointer(&list)
               : NULL;
}

QcPackingList *qc_lots_preview(QcStation *station, const char *path, const QcImportOptions *options)
{
    QcImportOptions dry = *options;
    QcPackingList *list = qc_packing_list_new(path);
    g_autoptr(GError) error = NULL;
    dry.dry_run = TRUE;
    if (!import(station, list, &dry, TRUE, &error))
        list->problem = g_strdup(error->message);
    return list;
}
