/* A printer or a CUPS queue, through libcups. Nothing is looked for on the network. Calls block for
 * a few seconds at most. QC_ERROR_NETWORK means that a later try may work, and QC_ERROR_REFUSED
 * that the printer will not take this job. One thread. */
#pragma once

#include "common/error.h"

#include <gio/gio.h>

typedef struct QcIpp QcIpp;

gboolean qc_ipp_is_address(const char *address);

/* Borrows @stop, which may be NULL. */
QcIpp *qc_ipp_connect(const char *address, GCancellable *stop, GError **error);
void qc_ipp_free(QcIpp *printer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcIpp, qc_ipp_free)

/* Sets @job to the printer's number for it. @name must differ from that of any other job. */
gboolean qc_ipp_print(QcIpp *printer, const char *name, GBytes *document, gboolean is_zpl, int *job,
                      GError **error) QC_MUST_CHECK;
/* Sets @printed once the job is complete. One that was aborted, cancelled or forgotten is
 * QC_ERROR_REFUSED; one that the printer holds up, as for lack of labels, is QC_ERROR_NETWORK. */
gboolean qc_ipp_check_job(QcIpp *printer, const char *name, int job, gboolean *printed,
                          GError **error) QC_MUST_CHECK;
