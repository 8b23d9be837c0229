/* A lot's results as a table, one row each, for CSV and XLSX. */
#pragma once

#include "db/results/results.h"
#include "reports/formats/lot_facts.h"

typedef struct {
    QcValue value;
    gboolean alarming; /* a verdict other than pass, or a reading out of its limits */
} QcExportCell;

/* Which limits get columns. */
typedef enum { QC_ALL_LIMITS, QC_VARYING_LIMITS } QcLimitColumns;

typedef struct QcUnitTable QcUnitTable;

/* Finds the lot's measurement columns. Borrows @lot. Use inside one qc_db_begin_read(). */
QcUnitTable *qc_unit_table_new(QcDb *db, const QcLot *lot, QcLimitColumns limits, GError **error);
void qc_unit_table_free(QcUnitTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcUnitTable, qc_unit_table_free)

/* Of strings, one for each column; borrowed. */
const GPtrArray *qc_unit_table_titles(const QcUnitTable *table);
/* The limits that hold for the whole lot. */
void qc_unit_table_each_fixed_limit(const QcUnitTable *table, QcFactFunc visit, gpointer data);
/* A cell for each column. They borrow from @result, and hold until the next call. */
const QcExportCell *qc_unit_table_row(QcUnitTable *table, const QcStoredRecord *result);

/* "void" for a voided result, so that no filter on "pass" picks one up. */
const char *qc_shown_verdict(const QcStoredRecord *result);
