/* How a lot is known on other people's papers and boxes. */
#pragma once

#include "db/core/db.h"

typedef enum {
    QC_REFERENCE_ORDER,
    QC_REFERENCE_RECEIPT, /* the goods receipt, delivery note or invoice */
    QC_REFERENCE_SUPPLIER_LOT,
    QC_REFERENCE_DATE_CODE,
    QC_REFERENCE_WORK_ORDER,
    QC_REFERENCE_COUNT,
} QcReference;

/* The words of the JSON and the database, NULL-terminated; and for people, marked with N_(). */
extern const char *const qc_reference_names[];
extern const char *const qc_reference_titles[];

typedef struct {
    char *id;
    guint quantity;
} QcLotBox;

/* Of QcLotBox. */
GArray *qc_lot_boxes_new(void);
/* FALSE, and adds nothing, if the box is there already. */
gboolean qc_lot_boxes_add(GArray *boxes, const char *id, guint quantity);
guint64 qc_lot_boxes_total(const GArray *boxes);

/* The rows of the lot that is stored under @entry. @boxes may be NULL when writing. */
gboolean qc_db_references_write(QcDb *db, gint64 entry, char *const *references,
                                const GArray *boxes, GError **error) QC_MUST_CHECK;
gboolean qc_db_references_read(QcDb *db, gint64 entry, char **references, GArray *boxes,
                               GError **error) QC_MUST_CHECK;
/* The ids of the lots that have @code as their name or code and are not cancelled, newest first. */
GPtrArray *qc_db_lots_of_code(QcDb *db, const char *code, GError **error);
