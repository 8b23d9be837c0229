/* A test sequence: named steps in file order, each an INI section. */
#pragma once

#include "common/error.h"

typedef struct QcStepClass QcStepClass;

typedef enum { QC_CORNER_NOMINAL, QC_CORNER_LOW, QC_CORNER_HIGH } QcCorner;

typedef struct {
    char *name;
    const QcStepClass *kind;
    gboolean stop_on_fail;
    QcCorner corner; /* power_up: which end of the supply ranges */
    double time_s;   /* the least averaging time of a reading, or the length of a wait */
    gpointer own;    /* the settings that only its class knows */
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

/* The first step that needs an operator's answer on a bench with or without a camera, or NULL. */
const QcStep *qc_sequence_find_question(const QcSequence *sequence, gboolean camera);
