#include "db/lots/references.h"

#include "db/core/statement.h"
#include "db/lots/shared.h"

#include <glib/gi18n.h>

const char *const qc_reference_names[] = { "order",     "receipt",    "supplier_lot",
                                           "date_code", "work_order", NULL };
const char *const qc_reference_titles[] = { N_("Order"), N_("Receipt"), N_("Supplier’s lot"),
                                            N_("Date code"), N_("Work order") };

static void box_clear(gpointer box)
{
    g_free(((QcLotBox *)box)->id);
}

GArray *qc_lot_boxes_new(void)
{
    GArray *boxes = g_array_new(FALSE, FALSE, sizeof(QcLotBox));
    g_array_set_clear_func(boxes, box_clear);
    return boxes;
}

gboolean qc_lot_boxes_add(GArray *boxes, const char *id, guint quantity)
{
    for (guint i = 0; i < boxes->len; i++)
        if (g_str_equal(g_array_index(boxes, QcLotBox, i).id, id))
            return FALSE;
    QcLotBox box = { g_strdup(id), quantity };
    g_array_append_val(boxes, box);
    return TRUE;
}

guint64 qc_lot_boxes_total(const GArray *boxes)
{
    guint64 total = 0;
    for (guint i = 0; i < boxes->len; i++)
        total += g_array_index(boxes, QcLotBox, i).quantity;
    return total;
}

gboolean qc_db_references_write(QcDb *db, gint64 entry, char *const *references,
                                const GArray *boxes, GError **error)
{
    for (guint i = 0; i < QC_REFERENCE_COUNT; i++)
        if (references[i] &&
            !qc_db_insert(db, error, "lot_references", "entry, position, kind, value", entry, i,
                          qc_reference_names[i], references[i]))
            return FALSE;
    for (guint i = 0; boxes && i < boxes->len; i++) {
        const QcLotBox *box = &g_array_index(boxes, QcLotBox, i);
        if (!qc_db_insert(db, error, "lot_boxes", "entry, position, box, quantity", entry, i,
                          box->id, box->quantity))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_db_references_read(QcDb *db, gint64 entry, char **references, GArray *boxes,
                               GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT kind, value FROM lot_references WHERE entry = ?", entry);
    while (qc_statement_next(rows)) {
        char **reference = &references[qc_statement_word(rows, 0, qc_reference_names)];
        g_free(*reference);
        *reference = qc_statement_dup(rows, 1);
    }
    g_autoptr(QcStatement) box_rows = qc_db_query(
        db, "SELECT box, quantity FROM lot_boxes WHERE entry = ? ORDER BY position", entry);
    while (qc_statement_next(box_rows))
        qc_lot_boxes_add(boxes, qc_statement_text(box_rows, 0),
                         (guint)qc_statement_int(box_rows, 1));
    return qc_statement_check(rows, error) && qc_statement_check(box_rows, error);
}

GPtrArray *qc_db_lots_of_code(QcDb *db, const char *code, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT id FROM lots l WHERE (name = ?1 OR code = ?1) AND id NOT IN (SELECT id "
                    "FROM duplicate_lots) AND NOT EXISTS "
                    "(SELECT 1 FROM cancelled_lots WHERE id = l.id) AND " QC_HAS_ARRIVED(
                        "l") " ORDER BY time_us DESC",
                    code);
    return qc_statement_strings(rows, error);
}
