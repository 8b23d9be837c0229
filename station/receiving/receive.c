#include "station/receiving/receive.h"

#include "station/lots/lot_corrections.h"
#include "station/lots/lot_events.h"
#include "station/receiving/part_numbers.h"

#include <glib/gi18n.h>

static QcLot *add_boxes(QcStation *station, QcLabels *labels, const QcLotRequest *given,
                        GError **error)
{
    const QcLot *stored = labels->stored;
    g_autoptr(GArray) boxes = qc_lot_boxes_new();
    const GArray *both[] = { stored->boxes, labels->boxes };
    for (gsize from = 0; from < G_N_ELEMENTS(both); from++)
        for (guint i = 0; i < both[from]->len; i++)
            qc_lot_boxes_add(boxes, g_array_index(both[from], QcLotBox, i).id,
                             g_array_index(both[from], QcLotBox, i).quantity);
    guint total = (guint)MIN(qc_lot_boxes_total(boxes), QC_MAX_LOT_SIZE + 1);
    QcLotRequest changes = { .size = given->size ? given->size : total, .boxes = boxes };
    QcLot *lot =
        qc_lot_correct(station, stored->id, &changes, N_("Another box was scanned"), error);
    if (lot)
        g_ptr_array_add(labels->notes, g_strdup_printf(_("Lot %s now has %u boxes, and %u units."),
                                                       lot->name, boxes->len, lot->size));
    return lot;
}

static QcLot *find_only(QcLabels *labels, const QcLotRequest *given, GError **error)
{
    const QcLot *stored = labels->stored;
    if (!qc_lot_check_open(stored, error))
        return NULL;
    if (given->size && given->size != stored->size) {
        qc_fail(error, QC_ERROR_REFUSED,
                _("lot %s is already open with %u units; `oledqc lot correct` changes that"),
                stored->name, stored->size);
        return NULL;
    }
    g_ptr_array_add(labels->notes,
                    g_strdup_printf(_("These goods are in lot %s already, which has %u units; "
                                      "nothing was added."),
                                    stored->name, stored->size));
    return g_steal_pointer(&labels->stored);
}

static gboolean check_complete(const QcLabels *labels, const QcLotRequest *request, GError **error)
{
    if (!request->module && labels->part)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("part \"%s\" is among no profile's part_numbers; say once which module it "
                         "is (--module), and that is remembered"),
                       labels->part);
    if (!request->name)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the label has neither a lot code nor an order; give the lot a name"));
    return request->size ||
           qc_fail(error, QC_ERROR_INPUT, _("the label has no quantity; give it (--size)"));
}

/* Only a profile that the station lists can be remembered, and only for a part that none claims. */
static gboolean remember_part(QcStation *station, QcLabels *labels, const QcLot *lot,
                              GError **error)
{
    if (!labels->part || !g_strcmp0(labels->module, lot->module))
        return TRUE;
    g_autoptr(GError) cause = NULL;
    g_autoptr(QcPartNumbers) parts = qc_part_numbers_load(station, &cause);
    if (parts && qc_part_numbers_remember(parts, labels->part, lot->module, &cause) &&
        qc_part_numbers_save(parts, &cause))
        g_ptr_array_add(labels->notes, g_strdup_printf(_("From now on, part \"%s\" means %s."),
                                                       labels->part, lot->module));
    else if (g_error_matches(cause, QC_ERROR, QC_ERROR_REFUSED))
        g_ptr_array_add(labels->notes,
                        g_strdup_printf(_("The label is of %s, but the lot was opened for %s."),
                                        labels->module, lot->module));
    if (!g_error_matches(cause, QC_ERROR, QC_ERROR_STORAGE))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
}

QcLot *qc_lot_receive(QcStation *station, QcLabels *labels, const QcLotRequest *given,
                      GError **error)
{
    if (labels->stored)
        return labels->adds_boxes ? add_boxes(station, labels, given, error)
                                  : find_only(labels, given, error);
    QcLotRequest request = *given;
    request.name = labels->name;
    request.code = labels->code;
    request.module = given->module ? given->module : labels->module;
    request.size = given->size ? given->size : labels->size;
    request.boxes = labels->boxes;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        request.references[which] = labels->references[which];
    if (!check_complete(labels, &request, error))
        return NULL;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    g_autoptr(QcLot) lot = transaction ? qc_lot_open(station, &request, error) : NULL;
    return lot && remember_part(station, labels, lot, error) &&
                   qc_transaction_commit(transaction, error)
               ? g_steal_pointer(&lot)
               : NULL;
}
