/* Files for tests. */
#pragma once

#include <glib.h>

/* g_test_init() with a private HOME and XDG folders for each test. */
void qc_test_init(int *argc, char ***argv);
/* The path of @name in the reference data beside the checkout. Where that is absent, marks the
 * test as skipped and returns NULL. */
char *qc_test_reference_file(const char *name);
/* The path of @name in the checkout. */
char *qc_test_source_file(const char *name);
/* A path in a folder that goes with the test. Writes @contents there unless it is NULL. */
char *qc_test_scratch_file(const char *name, const char *contents);
