/* A test sequence: named steps in file order, each an INI section. */
#pragma once

#include "common/error.h"

typedef enum {
    QC_STEP_CONTACT,
    QC_STEP_POWER_UP,
    QC_STEP_VOLTAGES,
    QC_STEP_CURRENTS,
    QC_STEP_PATTERNS,
    QC_STEP_LINE_SCAN,
    QC_STEP_RAM,
    QC_STEP_TYPED_LIGHT,
    QC_STEP_SLEEP_CURRENTS,
    QC_STEP_WAIT,
    QC_STEP_POWER_DOWN,
    QC_STEP_KIND_COUNT,
} QcStepKind;
extern const char *const qc_step_kind_names[];

typedef enum { QC_CORNER_NOMINAL, QC_CORNER_LOW, QC_CORNER_HIGH } QcCorner;

typedef struct {
    char *name;
    QcStepKind kind;
    gboolean stop_on_fail;
    QcCorner corner;  /* power_up: which end of the supply ranges */
    double time_s;    /* the least averaging time of a reading, or the length of a wait */
    double threshold; /* line_scan: the share of a line's current that may be missing */
} QcStep;

typedef struct {
    char *name, *text;
    char *guessed_encoding;
    guint step_count;
    QcStep *steps;
} QcSequence;

/* Takes a name (the user's folder first, then the shipped ones) or a file's path. A sequence never
 * changes, so threads may share it. */
QcSequence *qc_sequence_load(const char *name_or_path, const char *encoding, GError **error);
QcSequence *qc_sequence_parse(const char *name, const char *utf8, GError **error);
void qc_sequence_free(QcSequence *sequence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSequence, qc_sequence_free)
GStrv qc_sequence_list(void);
