/* Runs a user's program in the middle of a test. */
#pragma once

#include "tests_seq/engine/context.h"

#define QC_CHILD_LIMIT_BYTES 65536

/* With no shell and no input. Keeps the watchdog fed, and returns what the program printed. It has
 * ended by then, with all that it started, whatever went wrong: a time-out, a signal, a status
 * other than 0, too much output, Stop. */
char *qc_child_run(QcTestContext *test, GStrv words, GStrv environment, const char *folder,
                   double timeout_s, GError **error);
