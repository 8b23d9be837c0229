/* What the parts behind packing_list.h share. */
#pragma once

#include "station/import/packing_list.h"
#include "station/import/table/table.h"

typedef enum {
    QC_COLUMN_LOT,
    QC_COLUMN_PART,
    QC_COLUMN_QUANTITY,
    QC_COLUMN_SUPPLIER,
    QC_COLUMN_DATE,
    QC_COLUMN_UNIT,
    QC_COLUMN_COUNT,
} QcPackingColumn;
extern const char *const qc_column_names[];

typedef struct {
    const QcSheet *sheet;
    guint heading;                /* index of the row */
    int columns[QC_COLUMN_COUNT]; /* -1 if absent */
    QcDateOrder date_order;       /* if the heading says, as in "Date (DD/MM/YYYY)" */
} QcLayout;

gboolean qc_packing_is_heading(const char *text);
/* The column that @text heads, or QC_COLUMN_COUNT. */
QcPackingColumn qc_packing_heading(const char *text);
/* "pcs" and its kind. */
gboolean qc_packing_means_pieces(const char *text);
gboolean qc_packing_means_total(const char *text);
gboolean qc_packing_find_layout(const QcWorkbook *book, QcLayout *layout, GError **error)
    QC_MUST_CHECK;

/* Faults are gathered, so that the user can mend a file in one go. */
typedef GArray QcFaults;
QcFaults *qc_faults_new(void);
void qc_faults_add(QcFaults *faults, guint line, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Fails, with the faults in the order of their lines, unless there are none. */
gboolean qc_faults_check(QcFaults *faults, const QcPackingList *list, GError **error) QC_MUST_CHECK;

/* Returns the sound rows and adds the others to @faults. NULL if the file holds no list at all. */
QcPackingList *qc_packing_list_read(const char *name, GBytes *contents,
                                    const QcImportOptions *options, QcFaults *faults,
                                    GError **error);

/* Evidence from a whole column on what "1.000" and "1,000" mean in it. */
typedef struct {
    gboolean marks_decimals[2], marks_thousands[2]; /* for the point and the comma */
} QcNotation;
QcNotation qc_packing_notation(const QcLayout *layout, char separator);
gboolean qc_packing_quantity(const QcCell *cell, const QcNotation *notation, guint *quantity,
                             GError **error) QC_MUST_CHECK;

/* What differs, as in `quantity 810, not 800`; NULL if nothing does. A missing date agrees with
 * any.
 */
char *qc_packing_difference(const QcPackingEntry *first, const QcPackingEntry *second);
