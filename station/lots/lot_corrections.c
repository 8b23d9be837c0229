#include "station/lots/lot_corrections.h"

#include "db/lots/shared.h"
#include "station/entry_text.h"
#include "station/lots/claims.h"
#include "station/lots/lot_events.h"
#include "station/lots/serials.h"

#include <glib/gi18n.h>

/* Were a lot with a bad or a dead unit cancelled, its sample could be drawn again. */
static gboolean check_untouched(const QcLot *lot, GError **error)
{
    g_autofree char *unresolved = qc_serials_name(lot->unresolved);
    return qc_lot_check_open(lot, error) &&
           (!*unresolved ||
            qc_fail(
                error, QC_ERROR_REFUSED,
                _("lot %s has unresolved units: %s. Test each again, or have a supervisor set it "
                  "aside (oledqc lot set-aside)"),
                lot->name, unresolved)) &&
           (!lot->started ||
            qc_fail(error, QC_ERROR_REFUSED,
                    _("lot %s already has a unit with a verdict, so it can be neither corrected "
                      "nor cancelled"),
                    lot->name));
}

/* A duplicate of a cancelled lot takes its place. */
static gboolean release_duplicates(QcDb *db, const QcLot *lot, GError **error)
{
    g_autoptr(GPtrArray) ids = lot->also_opened_at ? qc_db_choose_lead(db, lot->id, error) : NULL;
    return ids || !lot->also_opened_at;
}

static QcLot *cancel(QcStation *station, const char *name, const char *detail, const char *reason,
                     QcTransaction **transaction, GError **error)
{
    g_autofree char *why = NULL;
    g_autoptr(QcLot) lot = qc_lot_begin_change(station, name, QC_MAY_TEST, transaction, error);
    return lot && qc_entry_note(reason, _("a reason"), &why, error) &&
                   check_untouched(lot, error) &&
                   qc_claims_check_none(qc_station_db(station), lot, error) &&
                   qc_lot_add_event(station, lot, QC_LOT_EVENT_CANCELLED, detail, why, error) &&
                   release_duplicates(qc_station_db(station), lot, error)
               ? g_steal_pointer(&lot)
               : NULL;
}

QcLot *qc_lot_cancel(QcStation *station, const char *name, const char *reason, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot = cancel(station, name, NULL, reason, &transaction, error);
    return lot && qc_transaction_commit(transaction, error)
               ? qc_db_lot_load(qc_station_db(station), lot->id, error)
               : NULL;
}

static void keep(const char **field, const char *value)
{
    if (!*field)
        *field = value;
}

/* The seed stays, so that a correction draws no other sample. */
static QcLotRequest merge_changes(const QcLot *lot, const QcLotRequest *changes)
{
    QcLotRequest request = *changes;
    gboolean code_was_name = !g_strcmp0(lot->code, lot->name) && changes->name;
    keep(&request.name, lot->name);
    keep(&request.code, code_was_name ? NULL : lot->code);
    keep(&request.supplier, lot->supplier);
    keep(&request.note, lot->note);
    keep(&request.delivered, lot->delivered);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        keep(&request.references[which], lot->references[which]);
    request.size = request.size ? request.size : lot->size;
    request.boxes = request.boxes ? request.boxes : lot->boxes;
    request.mode = request.has_mode ? request.mode : lot->mode;
    request.resubmits = lot->resubmits_id;
    request.resubmit_on_normal = lot->classes[0].plan.severity == QC_SEVERITY_NORMAL;
    request.source = lot->source_id;
    request.seed = lot->seed;
    request.has_seed = request.may_wait = TRUE;
    request.corrects = lot;
    return request;
}

QcLot *qc_lot_correct(QcStation *station, const char *name, const QcLotRequest *changes,
                      const char *reason, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) mistyped = cancel(station, name, "corrected", reason, &transaction, error);
    if (!mistyped)
        return NULL;
    QcLotRequest request = merge_changes(mistyped, changes);
    g_autoptr(QcLot) lot = qc_lot_open(station, &request, error);
    return lot && qc_transaction_commit(transaction, error) ? g_steal_pointer(&lot) : NULL;
}
