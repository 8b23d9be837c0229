/* A kind of step. It is one file in steps/, and a line in the table of step_classes.c. */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/engine/context.h"

/* How far the module is powered between two steps. */
typedef enum {
    QC_STEP_OFF = 1,
    QC_STEP_CONTACTED = 2, /* the logic has power, and is held in reset */
    QC_STEP_ON = 4,
    QC_STEP_ANY = QC_STEP_OFF | QC_STEP_CONTACTED | QC_STEP_ON,
} QcStepState;

typedef enum { QC_STEP_NEVER_ASKS, QC_STEP_ASKS_WITHOUT_CAMERA, QC_STEP_ASKS } QcStepAsks;

struct QcStepClass {
    const char *name;  /* in a sequence file */
    const char *title; /* N_() */
    /* Where it may stand. One that needs just QC_STEP_ON is a check, and finds the display on. */
    QcStepState needs;
    QcStepState leaves;       /* 0: as it was */
    gboolean checks_anywhere; /* it is a check though it needs no power */
    QcStepAsks asks;          /* the operator */
    gboolean films; /* it judges the camera's pictures, so power-up takes the side-lit one */

    /* Its keys, in the section that the step is named after. These four are optional. */
    double average_s; /* the default of `average`, which goes to the step's time_s */
    gsize own_size;   /* of the step's `own`, which starts zeroed */
    gboolean (*read)(QcStep *step, QcIni *ini, GError **error);
    void (*clear)(gpointer own);
    /* Optional. Adds to @keys, static strings to new ones, what ties the step to the files that it
     * uses. They join the text of a sequence that is loaded from @folder, and so its recipe. */
    void (*seal)(const QcStep *step, const char *folder, GHashTable *keys);

    /* TRUE if it has run: what it found is in the record. It counts as passed unless it adds a
     * defect or a note says otherwise. */
    gboolean (*run)(QcTestContext *test, const QcStep *step, GError **error);
};
