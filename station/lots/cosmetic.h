/* The datasheets' cosmetic rules. A finding is "crack", or "spot=0.3x0.2" in millimetres. */
#pragma once

#include "tests_seq/profile/profile.h"

typedef struct {
    const char *name;  /* "scratch" */
    const char *title; /* for the operator; pass it and the sizes through _() */
    /* What the two sizes are, such as "Width" and "Length"; NULL if it takes none. */
    const char *first_size, *second_size;
} QcCosmeticItem;

/* Ends with a NULL name. */
extern const QcCosmeticItem qc_cosmetic_items[];

/* Adds a Minor defect to @defects (see qc_defects_new()) for each finding that breaks a rule.
 * Returns the findings as they are stored, or NULL if one cannot be read. */
char *qc_cosmetic_judge(const QcCosmeticRules *rules, const char *const *findings, GArray *defects,
                        GError **error);
