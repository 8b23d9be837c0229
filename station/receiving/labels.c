/* Gathers what several scans say of one lot, and looks for that lot. */
#include "db/lots/store.h"
#include "station/receiving/delivery.h"
#include "station/receiving/part_numbers.h"
#include "station/receiving/receive.h"

#include <glib/gi18n.h>

void qc_labels_free(QcLabels *labels)
{
    if (!labels)
        return;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        g_free(labels->references[which]);
    g_array_unref(labels->boxes);
    g_ptr_array_unref(labels->notes);
    qc_lot_free(labels->stored);
    g_free(labels->code);
    g_free(labels->part);
    g_free(labels->module);
    g_free(labels->name);
    g_free(labels);
}

static void take_as_lot_name(QcScan *scan)
{
    for (QcScanField field = 0; field < QC_SCAN_FIELD_COUNT; field++)
        g_clear_pointer(&scan->fields[field], g_free);
    scan->fields[QC_SCAN_LOT] = g_strdup(scan->text);
    scan->quantity = 0;
}

/* With @lot_is_named, plain text that starts like a field is one. */
static QcScan *resolve(QcStation *station, const QcPartNumbers *parts, const char *text,
                       gboolean lot_is_named, char **module, GError **error)
{
    g_autoptr(QcScan) scan = qc_scan_parse(text, error);
    gboolean is_name = FALSE;
    if (!scan || (station && scan->format == QC_SCAN_PLAIN &&
                  !qc_db_lot_name_taken(qc_station_db(station), scan->text, &is_name, error)))
        return NULL;
    if (is_name)
        take_as_lot_name(scan);
    /* The linear code of a part often has no identifier. */
    if (!is_name && scan->format == QC_SCAN_PLAIN &&
        (*module = qc_part_numbers_find(parts, (const char *[]){ scan->text, NULL }, NULL))) {
        take_as_lot_name(scan);
        scan->fields[QC_SCAN_PART] = g_steal_pointer(&scan->fields[QC_SCAN_LOT]);
        return g_steal_pointer(&scan);
    }
    g_autofree const char **numbers = qc_scan_part_numbers(scan);
    g_autoptr(GError) cause = NULL;
    *module = *numbers ? qc_part_numbers_find(parts, numbers, &cause) : NULL;
    if (cause && !g_error_matches(cause, QC_ERROR, QC_ERROR_NOT_FOUND)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return NULL;
    }
    if (scan->doubtful && !*module && !lot_is_named)
        take_as_lot_name(scan);
    return g_steal_pointer(&scan);
}

QcScan *qc_scan_resolve(QcStation *station, const char *text, char **module, GError **error)
{
    g_autoptr(QcPartNumbers) parts = qc_part_numbers_load(station, error);
    *module = NULL;
    return parts ? resolve(station, parts, text, FALSE, module, error) : NULL;
}

static void fill(char **field, const char *value)
{
    if (!*field)
        *field = g_strdup(value);
}

static gboolean check_one_lot(const char *earlier, const char *now, GError **error)
{
    return !earlier || !now || g_str_equal(earlier, now) ||
           qc_fail(error, QC_ERROR_INPUT,
                   _("this label is of %s, but the one before of %s; each needs a lot of its own"),
                   now, earlier);
}

/* A barcode of the quantity alone names no box, and is often that of a label that was scanned. */
static void take_lone_quantity(QcLabels *labels, guint quantity)
{
    if (labels->size)
        g_ptr_array_add(labels->notes,
                        g_strdup(_("A barcode of the quantity alone is not added to the others. "
                                   "Check the lot's quantity.")));
    if (labels->boxes->len == 0)
        labels->size = quantity;
}

static void count_box(QcLabels *labels, const QcScan *scan)
{
    guint64 so_far = labels->boxes->len > 0 ? labels->size : 0;
    labels->repeated = FALSE;
    if (!scan->box && scan->quantity)
        take_lone_quantity(labels, scan->quantity);
    else if (scan->quantity && qc_lot_boxes_add(labels->boxes, scan->box, scan->quantity))
        labels->size = (guint)MIN(so_far + scan->quantity, QC_MAX_LOT_SIZE + 1);
    else if ((labels->repeated = scan->quantity > 0))
        g_ptr_array_add(labels->notes,
                        g_strdup(scan->fields[QC_SCAN_PACKAGE]
                                     ? _("That box was scanned before; it counts once.")
                                     : _("That label was scanned before; it counts once. If "
                                         "several boxes have the same label, give the lot's "
                                         "quantity yourself.")));
}

static gboolean add_scan(QcLabels *labels, const QcScan *scan, const char *module, GError **error)
{
    g_autofree const char **numbers = qc_scan_part_numbers(scan);
    gboolean both_known = labels->module && module;
    if (!check_one_lot(labels->code, scan->fields[QC_SCAN_LOT], error) ||
        !check_one_lot(both_known ? labels->module : labels->part, both_known ? module : numbers[0],
                       error))
        return FALSE;
    fill(&labels->code, scan->fields[QC_SCAN_LOT]);
    fill(&labels->part, numbers[0]);
    fill(&labels->module, module);
    fill(&labels->references[QC_REFERENCE_SUPPLIER_LOT], scan->fields[QC_SCAN_LOT]);
    fill(&labels->references[QC_REFERENCE_ORDER], qc_scan_order(scan));
    fill(&labels->references[QC_REFERENCE_RECEIPT], qc_scan_receipt(scan));
    fill(&labels->references[QC_REFERENCE_DATE_CODE], scan->fields[QC_SCAN_DATE_CODE]);
    count_box(labels, scan);
    return TRUE;
}

static guint count_new_boxes(const QcLabels *labels, const QcLot *lot)
{
    guint count = labels->boxes->len;
    for (guint i = 0; i < labels->boxes->len; i++)
        for (guint j = 0; j < lot->boxes->len; j++)
            count -= g_str_equal(g_array_index(labels->boxes, QcLotBox, i).id,
                                 g_array_index(lot->boxes, QcLotBox, j).id);
    return count;
}

/* A lot that came from a packing list has its whole size, and the labels only find it; its list
 * may give other numbers for the order and the receipt than they do. One that was opened from
 * labels takes further boxes until it has a verdict. */
static gboolean belongs_to(QcLabels *labels, const QcLot *lot, const QcDelivery *delivery)
{
    QcDelivery stored = qc_delivery_of_lot(lot);
    guint new_boxes = count_new_boxes(labels, lot);
    gboolean same = qc_same_delivery(&stored, delivery), open = lot->state == QC_LOT_OPEN;
    if (!qc_same_goods(&stored, delivery))
        return FALSE;
    if (lot->boxes->len == 0)
        return same || (open && !delivery->date);
    if (new_boxes == 0 || !same)
        return same;
    /* A size that the user gave beyond the scanned boxes already counts the others. */
    if (open && qc_lot_boxes_total(lot->boxes) < lot->size)
        return TRUE;
    return labels->adds_boxes = open && !lot->started;
}

static gboolean find_stored(QcStation *station, QcLabels *labels, const char *code,
                            const QcLotRequest *given, GError **error)
{
    QcDelivery delivery = { given->module ? given->module : labels->module, given->supplier,
                            given->delivered, (const char *const *)labels->references };
    /* An unknown part is not that of a stored lot, or it would have been remembered. */
    if (!code || labels->stored || (labels->part && !delivery.module))
        return TRUE;
    g_autoptr(GPtrArray) lots = qc_lots_of_code(station, code, error);
    for (guint i = 0; lots && i < lots->len && !labels->stored; i++) {
        const QcLot *lot = lots->pdata[i];
        gboolean other_code = labels->references[QC_REFERENCE_SUPPLIER_LOT] &&
                              lot->references[QC_REFERENCE_SUPPLIER_LOT] &&
                              !g_str_equal(code, labels->code);
        if (!other_code && (!given->name || g_str_equal(given->name, lot->name)) &&
            belongs_to(labels, lot, &delivery))
            labels->stored = g_ptr_array_steal_index(lots, i);
    }
    return lots != NULL;
}

static gboolean match_lot(QcStation *station, QcLabels *labels, const QcLotRequest *given,
                          GError **error)
{
    char **references = labels->references;
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++) {
        if (given->references[which]) {
            g_free(references[which]);
            references[which] =
                *given->references[which] ? g_strdup(given->references[which]) : NULL;
        }
    }
    fill(&labels->code, references[QC_REFERENCE_ORDER]);
    fill(&labels->code, references[QC_REFERENCE_RECEIPT]);
    fill(&labels->code, given->name);
    if (!find_stored(station, labels, labels->code, given, error) ||
        !find_stored(station, labels, references[QC_REFERENCE_ORDER], given, error))
        return FALSE;
    if (labels->stored || !labels->code)
        return TRUE;
    labels->name =
        given->name ? g_strdup(given->name) : qc_lot_free_name(station, labels->code, error);
    if (labels->name && !given->name && !g_str_equal(labels->name, labels->code))
        g_ptr_array_add(labels->notes,
                        g_strdup_printf(_("Lot %s is of other goods, another delivery, or is under "
                                          "way, so this one is called %s."),
                                        labels->code, labels->name));
    return labels->name != NULL;
}

QcLabels *qc_labels_read(QcStation *station, const char *const *scans, const QcLotRequest *given,
                         GError **error)
{
    static const QcLotRequest nothing = { 0 };
    given = given ? given : &nothing;
    g_autoptr(QcLabels) labels = g_new0(QcLabels, 1);
    labels->boxes = qc_lot_boxes_new();
    labels->notes = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QcPartNumbers) parts = qc_part_numbers_load(station, error);
    for (; parts && *scans; scans++) {
        g_autofree char *module = NULL;
        g_autoptr(QcScan) scan =
            resolve(station, parts, *scans, labels->code || given->name, &module, error);
        if (!scan || !add_scan(labels, scan, module, error))
            return NULL;
    }
    return parts && match_lot(station, labels, given, error) ? g_steal_pointer(&labels) : NULL;
}
