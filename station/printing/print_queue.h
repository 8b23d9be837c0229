/* Labels go into a queue in the database, and from there to the printer. Asking for one never waits
 * for the printer. One leaves the queue when the printer says that it came out, or when a person
 * cancels it. It is drawn when it is sent, so it shows the record as it is then. */
#pragma once

#include "db/print_jobs.h"
#include "db/results/results.h"
#include "station/station.h"

#define QC_MOST_LABEL_COPIES 200

/* These refuse where there is no printer. Asking again for a label that waits adds none. */
gboolean qc_print_lot(QcStation *station, const char *lot_name, guint copies, GError **error)
    QC_MUST_CHECK;
/* The tag of a failed test or cosmetic check. */
gboolean qc_print_result(QcStation *station, const char *result_id, GError **error) QC_MUST_CHECK;
/* Writes that tag to a file instead: ZPL if @path ends in .zpl, else PDF. */
gboolean qc_print_save_tag(QcStation *station, const char *result_id, const char *path,
                           GError **error) QC_MUST_CHECK;
/* The id of the latest failure of @serial that is not void. @lot may be NULL. */
char *qc_print_find_failure(QcStation *station, const char *serial, const char *lot_name,
                            GError **error);

/* For station/ itself, in the transaction that stores the event: what [printer] prints unasked. */
gboolean qc_print_on_result(QcStation *station, const QcRecord *record, GError **error)
    QC_MUST_CHECK;
gboolean qc_print_on_lot_event(QcStation *station, const QcLot *lot, QcLotEventKind kind,
                               GError **error) QC_MUST_CHECK;

/* QcPrintJob that are not printed yet, oldest first. */
GPtrArray *qc_print_jobs(QcStation *station, GError **error);
/* Job @id, or all for 0. Failed ones wait again. */
gboolean qc_print_retry(QcStation *station, gint64 id, guint *count, GError **error) QC_MUST_CHECK;
gboolean qc_print_cancel(QcStation *station, gint64 id, guint *count, GError **error) QC_MUST_CHECK;
