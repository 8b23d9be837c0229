/* The queue of labels. */
#pragma once

#include "db/core/db.h"

typedef enum { QC_PRINT_LOT, QC_PRINT_UNIT } QcPrintKind;
typedef enum {
    QC_PRINT_WAITING,
    QC_PRINT_SENT,   /* the printer has it, and has not yet said that it came out */
    QC_PRINT_FAILED, /* it stays until somebody sends it again or cancels it */
    QC_PRINT_PRINTED,
    QC_PRINT_CANCELLED,
} QcPrintState;

/* The words of the JSON and the database, by value; NULL-terminated. */
extern const char *const qc_print_kind_names[];
extern const char *const qc_print_state_names[];

typedef struct {
    gint64 id;
    QcPrintKind kind;
    char *subject; /* the lot's or the result's id */
    char *name;    /* the lot's name, or the serial */
    QcPrintState state;
    char *problem; /* a phrase, or NULL */
    int printer_job;
    char *who;
    gint64 time_us;
} QcPrintJob;

/* Takes the kind, subject, name and who of @job, and adds as many as it takes for @copies of that
 * label to be waiting. */
gboolean qc_db_print_add(QcDb *db, const QcPrintJob *job, guint copies, GError **error)
    QC_MUST_CHECK;
/* QcPrintJob that are waiting, sent or failed, oldest first. */
GPtrArray *qc_db_print_unfinished(QcDb *db, GError **error);
/* 0 if there has been none. */
gboolean qc_db_print_last_id(QcDb *db, gint64 *id, GError **error) QC_MUST_CHECK;

/* Keeps other programs off @job for a minute. @claimed is FALSE if one has it, or its state has
 * changed. */
gboolean qc_db_print_claim(QcDb *db, const QcPrintJob *job, gboolean *claimed, GError **error)
    QC_MUST_CHECK;
/* Stores its state, problem and printer's job, unless it was cancelled meanwhile, and lets it go.
 */
gboolean qc_db_print_update(QcDb *db, const QcPrintJob *job, GError **error) QC_MUST_CHECK;
/* Moves job @id, or all for 0: failed ones to waiting, or unfinished ones to cancelled. */
gboolean qc_db_print_move(QcDb *db, gint64 id, QcPrintState to, guint *count, GError **error)
    QC_MUST_CHECK;
