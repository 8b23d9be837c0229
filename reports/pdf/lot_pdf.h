/* The lot report, for a quality manager to sign and send to the supplier. */
#pragma once

#include "db/lots/lot.h"

#include <gio/gio.h>

/* Writes the report on @lot to @path, whole or not at all. Load @lot and call this inside one
 * qc_db_begin_read(), so that all counts agree. Blocks; @stop may be NULL. */
gboolean qc_pdf_write_lot(QcDb *db, const QcLot *lot, const char *path, GCancellable *stop,
                          GError **error) QC_MUST_CHECK;
