/* Asking a supplier for corrective action, and what follows. A report is named by its lot or its
 * number. Each change takes a supervisor, is one transaction, and returns the report as it then is.
 */
#pragma once

#include "db/lots/nonconformance.h"
#include "station/station.h"

QcNcr *qc_ncr_load(QcStation *station, const char *name, GError **error);
/* QcNcr of this bench's kind, real or simulated, newest first. */
GPtrArray *qc_ncr_list(QcStation *station, GError **error);

/* Asks, or asks again after a poor answer. @due is a date, or NULL for [company] answer_days from
 * today. @text, what is asked beyond the usual, may be NULL. */
QcNcr *qc_ncr_request(QcStation *station, const char *name, const char *due, const char *text,
                      GError **error);
/* Records the supplier's answer. @from may be NULL. */
QcNcr *qc_ncr_answer(QcStation *station, const char *name, const char *cause, const char *action,
                     const char *from, GError **error);
/* Accepts the answer, or gives the request up. */
QcNcr *qc_ncr_close(QcStation *station, const char *name, const char *reason, GError **error);

/* Resumes discontinued inspection, as qc_switching_order() does, with reference to a report: the
 * one that is @named, which must be answered, or else the history's latest. That one may lack its
 * answer, and then shows that inspection was resumed without. @referred, unless NULL, gets the
 * report, or NULL where the history has none. */
gboolean qc_ncr_resume_inspection(QcStation *station, const char *history, int class_index,
                                  const char *named, const char *reason, QcNcr **referred,
                                  GError **error) QC_MUST_CHECK;

/* For station/ itself, in the transaction that rejects @lot: the request that a supplier's lot gets
 * by itself. */
gboolean qc_ncr_on_rejection(QcStation *station, const QcLot *lot, GError **error) QC_MUST_CHECK;
