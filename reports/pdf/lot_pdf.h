/* The papers about a lot, for a quality manager to sign and send to the supplier. */
#pragma once

#include "db/lots/lot.h"
#include "reports/pdf/company.h"

#include <gio/gio.h>

/* "IQC-20260304-3F2A9C". */
char *qc_lot_report_number(const QcLot *lot);

/* Each writes @path whole or not at all, in the user's language. Load @lot and call this inside one
 * qc_db_begin_read(), so that all counts agree. Blocks; @company and @stop may be NULL. */
gboolean qc_pdf_write_lot(QcDb *db, const QcLot *lot, const QcCompany *company, const char *path,
                          GCancellable *stop, GError **error) QC_MUST_CHECK;
/* The nonconformance report of a rejected lot. */
gboolean qc_pdf_write_ncr(QcDb *db, const QcLot *lot, const QcCompany *company, const char *path,
                          GCancellable *stop, GError **error) QC_MUST_CHECK;
