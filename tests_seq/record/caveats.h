/* What must be said wherever a verdict is shown or sent. To add one: a flag here, a row in
 * caveats.c, and the line that sets it in qc_record_caveats() or qc_lot_caveats(). */
#pragma once

#include "tests_seq/record/record.h"

typedef enum {
    QC_CAVEAT_SIMULATED = 1 << 0,
    QC_CAVEAT_VISUAL_ONLY = 1 << 1,     /* from a bench without meters */
    QC_CAVEAT_CHECKED_IN_PART = 1 << 2, /* a pass that left a limit of the datasheet unjudged */
    QC_CAVEAT_DEVIATION = 1 << 3,       /* from the released recipe */
    QC_CAVEAT_NOT_REVIEWED = 1 << 4,    /* nobody has released the recipe */
    QC_CAVEAT_OFFLINE = 1 << 5,         /* tested with no answer from the MES */
    /* Of a lot whose own results do not show all its bad units. */
    QC_CAVEAT_FAILED_ELSEWHERE = 1 << 6,
} QcCaveat;
/* A set of QcCaveat. */
typedef guint QcCaveats;

QcCaveats qc_record_caveats(const QcRecord *record);

/* For a person, translated: "simulated, visual checks only", or "". */
char *qc_caveats_text(QcCaveats caveats, const char *separator);
/* For a program: "simulated visual_only", or "". */
char *qc_caveats_words(QcCaveats caveats, const char *separator);
/* Writes those words as the member "caveats". */
void qc_caveats_write_json(QcCaveats caveats, QcJson *json);

/* Visits each step and then each measurement that was not run. One of the two is NULL. */
typedef void (*QcNotRunFunc)(const QcStepRecord *step, const QcMeasurement *measurement,
                             gpointer data);
void qc_record_each_not_run(const QcRecord *record, QcNotRunFunc visit, gpointer data);
