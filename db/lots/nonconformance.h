/* A rejected lot's nonconformance report: the request for corrective action and what came of it.
 * Each step is a chained document under the lot's id. */
#pragma once

#include "db/lots/lot.h"

#define QC_NCR_DOCUMENT "nonconformance"

typedef enum { QC_NCR_NOT_REQUESTED, QC_NCR_OPEN, QC_NCR_ANSWERED, QC_NCR_CLOSED } QcNcrState;
typedef enum {
    QC_NCR_STEP_REQUESTED,
    QC_NCR_STEP_ANSWERED,
    QC_NCR_STEP_CLOSED,
    QC_NCR_STEP_RESUMED, /* discontinued inspection went on, with reference to this report */
    QC_NCR_STEP_COUNT,
} QcNcrStepKind;

/* The words of the JSON and the database, by value; NULL-terminated. */
extern const char *const qc_ncr_step_names[];

/* Members that a kind lacks are NULL. */
typedef struct {
    QcNcrStepKind kind;
    char *text;         /* what is asked, the corrective action, or a supervisor's reason */
    char *due;          /* requested: YYYY-MM-DD */
    char *cause, *from; /* answered: the root cause, and who wrote for the supplier */
    QcStamp stamp;
} QcNcrStep;

typedef struct {
    QcLot *lot;
    char *number;
    QcNcrState state;
    GPtrArray *steps; /* QcNcrStep, oldest first */
    /* Among those: the latest request, and the answer and the closing since. Each may be NULL. */
    const QcNcrStep *request, *answer, *closing;
} QcNcr;

void qc_ncr_free(QcNcr *ncr);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcNcr, qc_ncr_free)

/* By the lot's name or id, or the report's number. QC_ERROR_REFUSED unless the lot is rejected. */
QcNcr *qc_db_ncr_load(QcDb *db, const char *name, GError **error);
/* QcNcr of each lot for which corrective action was requested, newest first. */
GPtrArray *qc_db_ncr_list(QcDb *db, gboolean simulated, GError **error);
gboolean qc_db_ncr_add_step(QcDb *db, const QcLot *lot, const QcNcrStep *step, GError **error)
    QC_MUST_CHECK;

/* Unanswered after its due date, by this computer's calendar. */
gboolean qc_ncr_is_overdue(const QcNcr *ncr);
/* Writes an object. @key is NULL in an array and at the top. */
void qc_ncr_write_json(const QcNcr *ncr, QcJson *json, const char *key);

/* The number of a paper about @lot, the same at every station and in every printing:
 * "NCR-20260304-3F2A9C", from the day of opening and the lot's id. */
char *qc_lot_paper_number(const QcLot *lot, const char *prefix);
