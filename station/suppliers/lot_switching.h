/* The severity of each supplier's module, and the orders that change it. Closing a lot applies the
 * switching rules by itself. A history is named by QcLot.history, or by qc_switching_history(). */
#pragma once

#include "station/lots/lots.h"

/* The spellings of one supplier (suppliers.h) lead to the same severity. Simulated lots have
 * histories of their own, and so have outgoing samples. */
char *qc_switching_history(const char *supplier, const char *module, QcLotMode mode,
                           gboolean simulated);

typedef struct {
    char *history, *supplier, *module;
    QcLotMode mode;
    gboolean simulated;
    struct {
        QcInspectionSeverity severity;
        char *reason;
        char *outlook;           /* what would change it next */
        gboolean reduced_earned; /* offer qc_switching_order() to reduced */
    } classes[QC_GRADE_COUNT];
} QcSwitchingStatus;

void qc_switching_status_free(QcSwitchingStatus *status);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSwitchingStatus, qc_switching_status_free)

/* QC_ERROR_NOT_FOUND if no lot has that history. */
QcSwitchingStatus *qc_switching_status(QcStation *station, const char *history, GError **error);
/* QcSwitchingStatus of every history. */
GPtrArray *qc_switching_list(QcStation *station, GError **error);

/* A supervisor's order, with its reason. @to is QC_SEVERITY_REDUCED (consent, once earned; it
 * vouches that production is steady), QC_SEVERITY_NORMAL (from reduced) or QC_SEVERITY_TIGHTENED
 * (from discontinued, after corrective action). @class_index is a QcDefectGrade, or -1 for each
 * class that can take the order. */
gboolean qc_switching_order(QcStation *station, const char *history, int class_index,
                            QcInspectionSeverity to, const char *reason, GError **error)
    QC_MUST_CHECK;

/* Makes the suppliers @name and @other one, with one history; with @other NULL, gives @name its own
 * again. Takes a supervisor. */
gboolean qc_switching_join(QcStation *station, const char *name, const char *other,
                           const char *reason, GError **error) QC_MUST_CHECK;

/* For station/ itself, inside a transaction. */

/* Gives @classes the plans and reasons that the lot's history calls for; their AQLs are set. */
gboolean qc_switching_plan(QcStation *station, const QcLot *lot, QcLotClass classes[QC_GRADE_COUNT],
                           GError **error) QC_MUST_CHECK;
/* Adds a lot that has just been closed to its history. */
gboolean qc_switching_add_lot(QcStation *station, const QcLot *lot, GError **error) QC_MUST_CHECK;
/* After a merge: works out afresh the histories that have records from @first_entry on. */
gboolean qc_switching_recount(QcDb *db, gint64 first_entry, GError **error) QC_MUST_CHECK;
/* Gives each waiting lot that can be carried on here the plans that its history now calls for. */
gboolean qc_switching_replan(QcStation *station, GError **error) QC_MUST_CHECK;
/* Sets @problem if a stored severity is not what its history gives. */
gboolean qc_switching_audit(QcDb *db, char **problem, GError **error) QC_MUST_CHECK;
