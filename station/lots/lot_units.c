#include "station/lots/lot_units.h"

#include <glib/gi18n.h>
#include <math.h>

#include "db/chain/documents.h"
#include "db/lots/shared.h"
#include "db/lots/store.h"
#include "db/lots/units.h"
#include "reports/mes/enqueue.h"
#include "station/entry_text.h"
#include "station/lots/cosmetic.h"
#include "station/lots/glass_offer.h"
#include "station/lots/lot_events.h"
#include "station/printing/print_queue.h"

#define TYPED_ROOM_HOLDS_US (12 * G_TIME_SPAN_HOUR)

static gboolean check_belongs(const QcLot *lot, const char *module, gboolean simulated,
                              GError **error)
{
    if (!lot->simulated != !simulated)
        return qc_fail(error, QC_ERROR_REFUSED,
                       simulated ? _("lot %s is real, and takes no simulated results")
                                 : _("lot %s is simulated, and takes no real results"),
                       lot->name);
    return !module || g_ascii_strcasecmp(module, lot->module) == 0 ||
           qc_fail(error, QC_ERROR_REFUSED, _("lot %s is of %s, not %s"), lot->name, lot->module,
                   module);
}

static gboolean check_takes_units(const QcLot *lot, GError **error)
{
    if (!qc_lot_check_open(lot, error) || !qc_lot_check_not_discontinued(lot, error))
        return FALSE;
    if (lot->stopped)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("lot %s has stopped after %u failures in a row; a supervisor must find the "
              "cause and resume it"),
            lot->name, lot->stop_after);
    return !lot->paused ||
           qc_fail(error, QC_ERROR_REFUSED, _("lot %s is paused; resume it first"), lot->name);
}

static gboolean check_is_released(QcDb *db, const QcLot *lot, const char *serial, GError **error)
{
    QcStanding standing = { 0 };
    if (!qc_db_standing(db, lot->source_id, serial, &standing, error))
        return FALSE;
    return (standing.last_passed && !standing.blemished) ||
           qc_fail(error, QC_ERROR_REFUSED, _("%s is not among the good units of lot %s"), serial,
                   lot->source);
}

static gboolean is_sample_complete(const QcLot *lot)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    return major->inspected >= major->plan.sample_size;
}

static gboolean check_unit(QcStation *station, const QcLot *lot, const char *serial,
                           gboolean new_unit, QcUnitStatus *status, GError **error)
{
    return check_takes_units(lot, error) &&
           (!serial ||
            ((!lot->source_id || check_is_released(qc_station_db(station), lot, serial, error)) &&
             qc_serial_check(station, lot, serial, new_unit, &status->doubt, &status->is_new,
                             error)));
}

static gboolean find_failure_elsewhere(QcDb *db, const char *serial, const char *module,
                                       QcUnitStatus *status, GError **error)
{
    g_autofree char *place = qc_db_failure_elsewhere(db, serial, module, error);
    g_strlcpy(status->failed_at, place ? place : "", sizeof status->failed_at);
    return place != NULL;
}

gboolean qc_unit_check_entry(QcStation *station, const QcUnitEntry *entry, const char *module,
                             QcUnitStatus *status, GError **error)
{
    QcDb *db = qc_station_db(station);
    *status = (QcUnitStatus){ 0 };
    g_autofree char *unit =
        entry->serial ? qc_entry_name(entry->serial, _("a serial"), error) : NULL;
    if ((entry->serial && !unit) || !qc_settings_check_bench(qc_station_settings(station), error) ||
        !qc_db_check_writable(db, error) || !qc_station_allows(station, QC_MAY_TEST, error))
        return FALSE;
    g_autoptr(QcLot) lot = entry->lot ? qc_db_lot_load(db, entry->lot, error) : NULL;
    if (entry->lot &&
        !(lot && check_belongs(lot, module, qc_station_settings(station)->simulated, error) &&
          check_unit(station, lot, unit, entry->new_unit, status, error)))
        return FALSE;
    QcStanding standing = { 0 };
    if (unit && !qc_db_standing(db, lot ? lot->id : NULL, unit, &standing, error))
        return FALSE;
    status->tested = standing.tested;
    status->first_verdict = !standing.tested        ? QC_VERDICT_ERROR
                            : standing.first_passed ? QC_VERDICT_PASS
                                                    : QC_VERDICT_FAIL;
    status->cosmetic_done = standing.seen;
    status->blemished = standing.blemished;
    status->sample_complete = lot && is_sample_complete(lot);
    return !unit || find_failure_elsewhere(db, unit, lot ? lot->module : module, status, error);
}

gboolean qc_unit_check(QcStation *station, const char *lot, const char *serial, const char *module,
                       QcUnitStatus *status, GError **error)
{
    QcUnitStatus unused;
    return qc_unit_check_entry(station, &(QcUnitEntry){ lot, serial }, module,
                               status ? status : &unused, error);
}

/* Stations that number the units of one lot while apart must not give two of them one serial. */
static char *serial_prefix(QcDb *db, const char *name, gboolean in_plant)
{
    g_autofree char *tag = in_plant ? qc_db_station_tag(db) : NULL;
    glong room =
        QC_MAX_NAME_CHARACTERS - (glong)(strlen("-100000000") + (tag ? 1 + strlen(tag) : 0));
    g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), room));
    return g_strjoin("-", start, tag, NULL);
}

char *qc_unit_next_serial(QcStation *station, const char *lot_name, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    g_autoptr(QcLot) lot = transaction && lot_name ? qc_db_lot_load(db, lot_name, error) : NULL;
    if (!transaction || (lot_name && !lot))
        return NULL;
    if (lot && lot->source_id) {
        qc_fail(error, QC_ERROR_INPUT,
                _("the units of an outgoing sample have serials; enter the one on the pick list"));
        return NULL;
    }
    if (lot && lot->serials) {
        qc_fail(error, QC_ERROR_INPUT, _("by its recipe, each unit of %s has a serial; scan it"),
                lot->module);
        return NULL;
    }
    const char *name = lot ? lot->name : qc_station_settings(station)->name;
    g_autofree char *prefix =
        serial_prefix(db, name, lot && (lot->in_plant || qc_station_settings(station)->plant->url));
    g_autofree char *serial = qc_db_take_serial(db, prefix, error);
    return serial && qc_transaction_commit(transaction, error) ? g_steal_pointer(&serial) : NULL;
}

void qc_unit_receipt_clear(QcUnitReceipt *receipt)
{
    qc_lot_free(receipt->lot);
    *receipt = (QcUnitReceipt){ 0 };
}

static void fill_in_room(QcRecord *record, const QcLot *lot)
{
    for (guint i = lot->events->len; i-- > 0;) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind != QC_LOT_EVENT_ROOM ||
            ABS(record->time_us - event->stamp.time_us) > TYPED_ROOM_HOLDS_US)
            continue;
        if (isnan(record->room_celsius))
            record->room_celsius = event->room_celsius;
        if (isnan(record->room_humidity_percent))
            record->room_humidity_percent = event->room_humidity_percent;
    }
    record->room_out_of_range |=
        qc_lot_room_out_of_range(lot, record->room_celsius, record->room_humidity_percent);
}

static gboolean complete_record(QcStation *station, const QcLot *lot, QcRecord *record,
                                GError **error)
{
    char *serial = qc_entry_name(record->serial, _("a serial"), error);
    if (!serial)
        return FALSE;
    g_free(record->serial);
    record->serial = serial;
    if (!record->station)
        record->station = g_strdup(qc_station_settings(station)->name);
    if (!record->operator_name)
        record->operator_name = g_strdup(qc_station_user(station));
    if (lot)
        fill_in_room(record, lot);
    return TRUE;
}

static gboolean stop_if_failing(QcStation *station, const QcLot *lot, GError **error)
{
    guint run = 0;
    if (lot->stop_after == 0 || lot->stopped)
        return TRUE;
    if (!qc_db_failure_run(qc_station_db(station), lot->id, lot->stop_after, &run, error))
        return FALSE;
    g_autofree char *reason = g_strdup_printf("%u failures in a row", run);
    return run < lot->stop_after ||
           qc_lot_add_event(station, lot, QC_LOT_EVENT_STOPPED, NULL, reason, error);
}

/* A failure that ends in a lot which has just become a duplicate still counts in its lead. */
static gboolean mark_drawn(QcDb *db, const QcLot *lot, QcStoredRecord *result, GError **error)
{
    const QcRecord *record = result->record;
    result->drawn = record->verdict < QC_VERDICT_FAIL && !is_sample_complete(lot);
    return record->verdict != QC_VERDICT_FAIL || (result->late && !lot->duplicate_of) ||
           qc_db_failure_would_count(
               db, lot, result->kind == QC_KIND_TEST ? QC_DEFECT_MAJOR : QC_DEFECT_MINOR,
               record->serial, &result->drawn, error);
}

/* Ends the transaction. Returns the result as it reads back. */
static QcStoredRecord *store(QcStation *station, QcTransaction *transaction, const QcLot *lot,
                             QcStoredRecord *result, QcUnitReceipt *receipt, GError **error)
{
    QcDb *db = qc_station_db(station);
    const QcMesSettings *mes = qc_station_settings(station)->mes;
    const char *id = result->record->id;
    gboolean is_test = result->kind == QC_KIND_TEST;
    result->lot_id = lot ? lot->id : NULL;
    result->late =
        lot && !(qc_lot_check_open(lot, NULL) && qc_lot_check_not_discontinued(lot, NULL));
    if (!complete_record(station, lot, result->record, error) ||
        (lot && !mark_drawn(db, lot, result, error)) || !qc_db_result_add(db, result, error) ||
        !qc_print_on_result(station, result->record, error) ||
        (lot && is_test && !result->late && !stop_if_failing(station, lot, error)) ||
        !(is_test ? qc_mes_enqueue_unit_stored : qc_mes_enqueue_cosmetic_stored)(db, mes, id,
                                                                                 error))
        return NULL;
    g_autoptr(QcStoredRecord) stored = qc_db_result_load(db, id, 0, error);
    g_autoptr(QcLot) after = stored && lot && receipt ? qc_db_lot_load(db, lot->id, error) : NULL;
    if (!stored || (lot && receipt && !after) || !qc_transaction_commit(transaction, error))
        return NULL;
    if (receipt)
        *receipt = (QcUnitReceipt){ stored->counted, stored->retest, g_steal_pointer(&after) };
    return g_steal_pointer(&stored);
}

gboolean qc_unit_store(QcStation *station, const char *lot_name, QcRecord *record,
                       QcUnitReceipt *receipt, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    if (!transaction)
        return FALSE;
    g_autoptr(QcLot) lot = lot_name ? qc_db_lot_load(db, lot_name, error) : NULL;
    if (lot_name && (!lot || !check_belongs(lot, record->module, record->simulated, error)))
        return FALSE;
    QcStoredRecord result = { .kind = QC_KIND_TEST, .record = record };
    g_autoptr(QcStoredRecord) stored = store(station, transaction, lot, &result, receipt, error);
    return stored != NULL;
}

QcStoredRecord *qc_unit_store_cosmetic(QcStation *station, const char *lot, const char *serial,
                                       const char *const *findings, QcUnitReceipt *receipt,
                                       GError **error)
{
    return qc_unit_store_cosmetic_entry(station, &(QcUnitEntry){ lot, serial }, findings, receipt,
                                        error);
}

QcStoredRecord *qc_unit_store_cosmetic_entry(QcStation *station, const QcUnitEntry *entry,
                                             const char *const *findings, QcUnitReceipt *receipt,
                                             GError **error)
{
    g_autoptr(QcRecord) record = qc_record_new();
    record->serial = qc_entry_name(entry->serial, _("a serial"), error);
    if (!record->serial || !qc_settings_check_bench(qc_station_settings(station), error))
        return NULL;
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot =
        qc_lot_begin_change(station, entry->lot, QC_MAY_TEST, &transaction, error);
    if (!lot || !check_belongs(lot, NULL, qc_station_settings(station)->simulated, error) ||
        !check_unit(station, lot, record->serial, entry->new_unit, &(QcUnitStatus){ 0 }, error))
        return NULL;
    const QcProfile *profile = qc_lot_profile(station, lot, error);
    g_autofree char *entered =
        profile ? qc_cosmetic_judge(&profile->cosmetic, findings, record->defects, error) : NULL;
    QcRecipeStanding recipe = { 0 };
    if (!entered || !qc_glass_offer_attach(qc_station_db(station), lot->id, record, error) ||
        !qc_lot_admit_recipe(station, lot, &(QcRecipe){ profile }, entry->reason, &recipe, error))
        return NULL;
    record->deviation = recipe.deviation;
    record->unreviewed = recipe.unreviewed;
    record->module = g_strdup(lot->module);
    record->profile_text = g_strdup(profile->text);
    record->socket = 0;
    record->simulated = lot->simulated;
    record->verdict = record->defects->len > 0 ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
    QcStoredRecord result = { .kind = QC_KIND_COSMETIC, .record = record, .findings = entered };
    return store(station, transaction, lot, &result, receipt, error);
}

gboolean qc_unit_last_test(QcStation *station, const char *lot_name, const char *serial,
                           QcStoredRecord **test, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autofree char *name = qc_entry_name(serial, _("a serial"), error);
    g_autoptr(QcLot) lot = name ? qc_db_lot_load(db, lot_name, error) : NULL;
    return lot && qc_glass_offer_load(db, lot->id, name, test, error);
}

gboolean qc_lot_draw_failures(QcDb *db, const QcLot *lot, const QcStamp *stamp, GError **error)
{
    if (!lot || lot->state != QC_LOT_OPEN || lot->mode == QC_MODE_PRODUCTION)
        return TRUE;
    g_autoptr(GPtrArray) ids = qc_db_undrawn_failures(db, lot->id, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        g_autoptr(QcStoredRecord) failure = qc_db_result_load(db, ids->pdata[i], 0, error);
        QcDocument mark = { .kind = (char *)QC_DRAWN_DOCUMENT,
                            .subject = ids->pdata[i],
                            .simulated = lot->simulated,
                            .stamp = *stamp,
                            .body = (char *)"{}" };
        if (!failure || (failure->counted && !qc_db_document_add(db, &mark, error)))
            return FALSE;
    }
    return ids != NULL;
}

gboolean qc_unit_void(QcStation *station, const char *result_id, const char *reason, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTransaction) transaction = why ? qc_db_begin(db, error) : NULL;
    if (!transaction || !qc_station_allows(station, QC_MAY_SUPERVISE, error))
        return FALSE;
    g_autoptr(QcStoredRecord) result = qc_db_result_load(db, result_id, 0, error);
    if (!result)
        return FALSE;
    if (result->void_id)
        return qc_fail(error, QC_ERROR_REFUSED, _("%s has already voided that result"),
                       result->voided.who);
    g_autoptr(QcLot) lot = result->lot_id ? qc_db_lot_load(db, result->lot_id, error) : NULL;
    gboolean late = lot && lot->state != QC_LOT_OPEN;
    if (result->lot_id && (!lot || (!late && !(lot->duplicate_of ? qc_lot_check_access
                                                                 : qc_lot_check_open)(lot, error))))
        return FALSE;
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    return qc_db_void_add(db, id, result, why, late, &stamp, error) &&
           qc_lot_draw_failures(db, lot, &stamp, error) &&
           qc_mes_enqueue_voided(db, qc_station_settings(station)->mes, id, error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_unit_set_aside(QcStation *station, const char *lot_name, const char *serial,
                           const char *reason, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot =
        qc_lot_begin_change(station, lot_name, QC_MAY_SUPERVISE, &transaction, error);
    g_autofree char *unit =
        lot && qc_lot_check_open(lot, error) ? qc_entry_name(serial, _("a serial"), error) : NULL;
    if (!unit)
        return FALSE;
    if (!qc_lot_is_unresolved(lot, unit))
        return qc_fail(error, QC_ERROR_REFUSED, _("%s is no unresolved unit of lot %s"), unit,
                       lot->name);
    g_autoptr(GPtrArray) tests = qc_db_unresolved_tests(qc_station_db(station), lot, unit, error);
    for (guint i = 0; tests && i < tests->len; i++)
        if (!qc_unit_void(station, tests->pdata[i], reason, error))
            return FALSE;
    return tests && qc_transaction_commit(transaction, error);
}
