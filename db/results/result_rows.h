/* A result to and from its rows, for the files of db/. */
#pragma once

#include "db/core/statement.h"
#include "db/results/results.h"

/* Leaves `counted` unset. */
QcStoredRecord *qc_result_rows_read(QcDb *db, gint64 entry, QcLoad load, GError **error);
/* Only its own fields, its lot's names and its void. */
QcStoredRecord *qc_result_rows_read_brief(QcDb *db, gint64 entry, GError **error);
/* Writes the record, kind, lot_id, late and findings of @result under @entry. */
gboolean qc_result_rows_write(QcDb *db, gint64 entry, const QcStoredRecord *result, GError **error)
    QC_MUST_CHECK;
