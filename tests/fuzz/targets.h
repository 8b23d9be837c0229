/* One function for each parser. Each aborts if the parser breaks a promise of its header. */
#pragma once

#include <glib.h>

typedef struct {
    const char *name; /* also its folder under corpus/ */
    void (*run)(GBytes *input);
} QcFuzzTarget;

/* Ends with a NULL name. */
extern const QcFuzzTarget qc_fuzz_targets[];
