/* The kinds of defect: the words that a QcDefect's kind_name can hold. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name;
    const char *title; /* pass it through _() */
} QcDefectKind;

/* Ends with a NULL name. It starts with those that an operator can see in a pattern. */
extern const QcDefectKind qc_defect_kinds[];
#define QC_PATTERN_DEFECT_KINDS 6

/* NULL for a word that is not in the table, as from a later release. */
const QcDefectKind *qc_defect_kind_find(const char *name);
