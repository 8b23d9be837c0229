/* The records' English keys as the operator reads them, translated. */
#pragma once

#include "db/results/results.h"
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
const char *qc_words_severity(QcInspectionSeverity severity);
const char *qc_words_class(QcDefectGrade severity);
const char *qc_words_mode(QcLotMode mode);
const char *qc_words_decision(QcDecision decision);
const char *qc_words_role(guint role);

/* The rest are the caller's to free. */

/* A step or a class of defect: "Missing line" for "missing_line". */
char *qc_words_key(const char *key);
char *qc_words_measurement(const char *name);
/* "≤ 32 mA", "1.65 – 3.3 V" or "". */
char *qc_words_limits(double min, double max, const char *unit);
/* Adds what qualifies a test's verdict, as qc_words_append() does. */
void qc_words_append_caveats(GString *text, const QcRecord *record);
/* The steps and measurements that were not run, or "". */
char *qc_words_not_run(const QcRecord *record);
/* "Missing line, row 12". */
char *qc_words_defect(const QcDefect *defect);
/* "2026-03-04 14:05", in the time of the station that noted it. */
char *qc_words_time(gint64 time_us, int utc_offset_s);
/* "UT-0206-P05 · 810 units · Supplier". */
char *qc_words_lot_summary(const QcLot *lot);
/* "Box 1 · tray 4 · no. 12". */
char *qc_words_pick(const QcPick *pick);
/* Appends @part, if it is not NULL or empty, with a dot between it and what is there. */
void qc_words_append(GString *text, const char *part);
