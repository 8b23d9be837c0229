/* A user's command line, and the file whose hash stands for it. */
#pragma once

#include "tests_seq/engine/context.h"

/* The path of what @words would run from @folder (NULL: the current one). Fails if there is none.
 */
char *qc_command_program(const char *const *words, const char *folder, GError **error);
/* The program; but for an interpreter of the system's, which its updates change, the script that it
 * is given. */
char *qc_command_subject(const char *const *words, const char *folder, GError **error);
/* SHA-256, in hexadecimal. Keeps the watchdog of @test fed, unless that is NULL. */
char *qc_command_hash(const char *path, QcTestContext *test, GError **error);
