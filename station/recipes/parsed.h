/* Profiles and sequences, parsed once for each text. A recipe is consulted for every unit, and
 * parsing would cost more than the test's own work. What these return lives until the program ends,
 * and any thread may use it. */
#pragma once

#include "tests_seq/profile/profile.h"
#include "tests_seq/profile/sequence.h"

const QcProfile *qc_parsed_profile(const char *name, const char *text, GError **error);
const QcSequence *qc_parsed_sequence(const char *name, const char *text, GError **error);
/* These take one that was just loaded, or NULL. */
const QcProfile *qc_parsed_keep_profile(QcProfile *profile);
const QcSequence *qc_parsed_keep_sequence(QcSequence *sequence);
