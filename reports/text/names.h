/* The stored English keys and sentences as a person reads them, in the user's language. */
#pragma once

#include "db/lots/nonconformance.h"
#include "reports/text/wording.h"

/* A kind of defect, a step, a sequence or another key: "Missing line" for "missing_line". */
QcWords qc_key_title(const char *key);
/* "Panel current (IBAT)" for "ibat"; any other name as qc_key_title() gives it. */
QcWords qc_measurement_title(const char *name);
/* The same, with the step where @record has that name more than once. */
QcWords qc_reading_title(const QcRecord *record, const QcMeasurement *reading);
/* A step inside a sentence: as the sequence spells it, unless it has a translation. */
QcWords qc_step_name(const char *step);
/* A word of ours inside a sentence, such as "pump", "pass" or a shipped sequence's name. */
const char *qc_word(const char *word);

const char *qc_grade_title(QcDefectGrade grade);
const char *qc_severity_title(QcInspectionSeverity severity);
const char *qc_decision_title(QcDecision decision);
/* "Overdue", "Answered" and so on. */
const char *qc_ncr_state_title(const QcNcr *ncr);
/* "2026-03-04 14:05 +08:00, Li Wei"; NULL for what has not happened. */
char *qc_stamp_text(const QcStamp *stamp);
/* A fixed sentence, perhaps followed by ": " and particulars, such as a severity's reason. */
char *qc_reason_text(const char *reason);

/* The steps and measurements that were not run; if @explained, with the reason where one is known.
 */
GStrv qc_checks_not_made(const QcRecord *record, gboolean explained);
/* "Missing line, row 12". */
QcWords qc_defect_title(const QcDefect *defect);
/* Its sentence, with a reading's title in place of its key; NULL if it has none. */
char *qc_defect_detail(const QcDefect *defect);
/* "Spot 0.3 × 0.2 mm; Crack" for the cosmetic findings "spot=0.3x0.2 crack". */
char *qc_findings_text(const char *findings);
/* Names and locates the first @most QcDefect, and counts the rest; "" for none. @detailed gives
 * each a line with its detail. */
char *qc_defects_text(const GArray *defects, guint most, gboolean detailed);
/* For machines and the terminal, in English: "missing_line y=12 (Row 12 is dark.)". */
void qc_defect_append_keys(GString *out, const QcDefect *defect);
