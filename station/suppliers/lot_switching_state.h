/* The severity that a supplier's module has reached, for the files of station/lots/. A stored
 * history is that of one spelling; all the histories of one supplier are read as one. */
#pragma once

#include "db/lots/switching.h"

/* The part of @history before the supplier's spelling, and that spelling. */
char *qc_history_module_part(const char *history);
const char *qc_history_spelling(const char *history);

/* One supplier's histories of one module and mode. */
typedef struct {
    char *identity;       /* "" where no supplier was named */
    GPtrArray *histories; /* NULL-terminated */
} QcHistoryGroup;

/* QcHistoryGroup of every supplier that has the module and mode of @history. The first is its own,
 * and is empty before that supplier's first lot. */
GPtrArray *qc_history_groups(QcDb *db, const char *history, GError **error);

gboolean qc_history_state(QcDb *db, const QcHistoryGroup *group, guint class_index,
                          QcSwitchState *state, GError **error) QC_MUST_CHECK;
/* The state that a new lot of the first of @groups is planned by: its own or, if it names no
 * supplier, the strictest of them all. */
gboolean qc_history_state_in_force(QcDb *db, const GPtrArray *groups, guint class_index,
                                   QcSwitchState *state, GError **error) QC_MUST_CHECK;
/* Tightened or discontinued. */
gboolean qc_severity_is_strict(QcInspectionSeverity severity);

/* Inside a transaction. */
gboolean qc_history_add(QcDb *db, const char *history, guint class_index,
                        const QcSwitchEvent *event, const QcStamp *stamp, GError **error)
    QC_MUST_CHECK;
gboolean qc_history_rebuild(QcDb *db, const char *history, GError **error) QC_MUST_CHECK;
/* Sets @problem if a stored severity is not what the history's events give. */
gboolean qc_history_audit(QcDb *db, const char *history, char **problem, GError **error)
    QC_MUST_CHECK;
