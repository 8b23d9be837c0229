/* The records' English keys as the operator reads them, translated. */
#pragma once

#include "db/results/results.h"
#include "reports/text/names.h"
#include "station/lots/lot_picks.h"
#include "ui/widgets/mark.h"

/* A state, by shape and by word. */
typedef struct {
    QcShape shape;
    const char *word;
} QcBadge;

QcBadge qc_badge_of_verdict(QcVerdict verdict);
QcBadge qc_badge_of_lot(const QcLot *lot);
QcBadge qc_badge_of_result(const QcStoredRecord *result);
QcShape qc_shape_of_result(QcOutcome result);
const char *qc_words_mode(QcLotMode mode);
const char *qc_words_role(guint role);

/* The rest are the caller's to free. */

/* "UT-0206-P05 · 810 units · Supplier". */
char *qc_words_lot_summary(const QcLot *lot);
/* "Box 1 · tray 4 · no. 12". */
char *qc_words_pick(const QcPick *pick);
/* Appends @part, if it is not NULL or empty, with a dot between it and what is there. */
void qc_words_append(GString *text, const char *part);
/* The same for a verdict's caveats. "Simulated" is left to the window's bar while that says it. */
void qc_words_append_caveats(GString *text, QcCaveats caveats);
/* A test's caveats, and whether it is marginal. */
void qc_words_append_remarks(GString *text, const QcRecord *record);
