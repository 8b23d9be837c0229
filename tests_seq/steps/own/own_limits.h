/* The limits of a user's own step: each of its keys that means nothing else, as NAME = LIMIT. */
#pragma once

#include "common/ini/ini.h"
#include "tests_seq/record/record.h"

#define QC_MOST_OWN_MEASUREMENTS 100

typedef struct {
    char *name;
    const char *unit; /* SI, or "" */
    QcLimit limit;
} QcOwnLimit;

/* Of QcOwnLimit. @settings are the step's other keys, NULL-terminated. */
GArray *qc_own_limits_read(QcIni *ini, const char *section, const char *const *settings,
                           GError **error);
